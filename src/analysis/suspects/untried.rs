//! Leads from the rules that were never tried: disabled, kept off, or nearly matching.

use super::Evidence;
use super::leads::Clue;
use super::scene::Standing;
use super::weight;
use crate::analysis::why::inquiry::{Match, Setting};
use crate::analysis::why::unmatched::{allows, argument_first, barrier, caller, forestalled};
use crate::analysis::why::{Meeting, Obstacle, mismatch};
use crate::error::Result;
use crate::logic::{RuleClass, Rune, Term};
use crate::store::Source;
use crate::trace::near_miss::differences;

use super::search::{
    Interest, MOST_APPLICATIONS_FOR_ARGUMENTS, MOST_STEPS_FOR_ARGUMENTS, MOST_TARGETS, Search,
};

impl Search<'_, '_> {
    /// The user's rules about a term that a definition opened before they were tried.
    pub(super) fn opened_first(&mut self, term: &Term, setting: &Setting) -> Result {
        let inquiry = self.leads.inquiry;
        if self.scene.nearness(term).is_some() {
            return Ok(());
        }
        for found in inquiry.matches(term, setting)? {
            let merit = self.leads.merit(&found.rule);
            let is_theorem = found.rule.rune.class() == "REWRITE" || found.rule.is_linear();
            if !found.is_enabled || !is_theorem || merit < weight::STANDS_OUT {
                continue;
            }
            let Some(obstacle) = forestalled(inquiry.trace, &found.rule, term, setting)? else {
                continue;
            };
            if obstacle
                .winner()
                .is_some_and(|winner| winner.class() == "DEFINITION")
            {
                let interest = Interest {
                    term: term.clone(),
                    weight: weight::ARGUMENT_FIRST,
                    wanted_by: Vec::new(),
                };
                let is_assumed = |hyp: &&Term| setting.assumes(&hyp.instance(&found.subst));
                let unknown = found.rule.hyps.iter().filter(|hyp| !is_assumed(hyp));
                let weight = merit * weight::of_hyps(unknown.map(|_| &Standing::Unknown));
                self.lead(
                    &found.rule.rune,
                    &interest,
                    weight,
                    Clue::Ready(Box::new(Evidence::Kept(obstacle))),
                );
            }
        }
        Ok(())
    }

    /// The rules that match a term, and that something kept from it.
    pub(super) fn untried(&mut self, interest: &Interest, setting: &Setting) -> Result {
        let is_in_question = self.scene.nearness(&interest.term).is_some();
        for found in self.leads.inquiry.matches(&interest.term, setting)? {
            if !found.is_enabled {
                self.disabled(&found, interest)?;
            } else if is_in_question
                && let Some(obstacle) = self.obstacle(&found, &interest.term)?
            {
                let hyps = self
                    .scene
                    .hyps(self.leads.inquiry, &found.rule, &found.subst)?;
                let weight = self.leads.merit(&found.rule)
                    * weight::of_hyps(hyps.iter().map(|(_, standing)| standing))
                    * self.effect(&found.rule, &found.subst)
                    * weight::of_obstacle(&obstacle);
                self.lead(
                    &found.rule.rune,
                    interest,
                    weight,
                    Clue::Ready(Box::new(Evidence::Kept(obstacle))),
                );
            }
        }
        Ok(())
    }

    pub(super) fn obstacle(&self, found: &Match, term: &Term) -> Result<Option<Obstacle>> {
        let setting = &self.scene.setting;
        if let Some(barrier) = barrier(&found.rule, true, term, setting) {
            return Ok(Some(barrier));
        }
        let is_users = self.leads.merit(&found.rule) >= weight::STANDS_OUT;
        if !found.rule.class.rewrites() || allows(&Default::default(), &found.rule) || !is_users {
            return Ok(None);
        }
        let trace = self.leads.inquiry.trace;
        let mut refusal = None;
        for encounter in trace.encounters(&[found.listed.id], &trace.span(self.leads.proof)?)? {
            if trace.term(encounter.target)? != *term {
                continue;
            }
            let geneqv = trace.object(encounter.geneqv)?;
            if allows(&geneqv, &found.rule) {
                return Ok(None);
            }
            refusal.get_or_insert(Obstacle::Equivalence {
                meeting: Meeting {
                    rune: found.rule.rune.clone(),
                    goal: setting.goal.clone(),
                    target: term.clone(),
                },
                equiv: found.rule.equiv,
                geneqv,
                caller: caller(trace, &encounter)?,
            });
        }
        Ok(refusal)
    }

    pub(super) fn disabled(&mut self, found: &Match, interest: &Interest) -> Result {
        let rule = &found.rule;
        let mut weight = self.leads.merit(rule) * weight::of_disabled(rule);
        if weight * interest.weight * weight::SETTLES < weight::WORTH_SHOWING
            && !self.leads.is_focused
            && !self.leads.used_before.contains(&rule.rune)
        {
            return Ok(());
        }
        let hyps = self.scene.hyps(self.leads.inquiry, rule, &found.subst)?;
        weight *= weight::of_hyps(hyps.iter().map(|(_, standing)| standing));
        weight *= self.effect(rule, &found.subst);
        if self.is_given_by_hint(&rule.rune)? {
            weight *= weight::GIVEN_BY_HINT;
        }
        let unknown = hyps
            .into_iter()
            .filter(|(_, standing)| *standing != Standing::Holds);
        let evidence = Evidence::Disabled {
            gives: rule.rhs.instance(&found.subst),
            unknown_hyps: unknown.map(|(hyp, _)| hyp).collect(),
        };
        self.lead(
            &rule.rune,
            interest,
            weight,
            Clue::Ready(Box::new(evidence)),
        );
        Ok(())
    }

    pub(super) fn is_given_by_hint(&self, rune: &Rune) -> Result<bool> {
        for step in self.scene.steps.iter().filter(|step| step.hints.is_some()) {
            let used = self.leads.inquiry.setting(step.id)?.hints.used_lemmas();
            if used.iter().any(|lemma| lemma.name.is(rune.base())) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The disabled theorems of the user's that match anything that the rewriter took up.
    pub(super) fn disabled_elsewhere(&mut self) -> Result {
        let inquiry = self.leads.inquiry;
        let mut functions = Vec::new();
        for name in inquiry.world.iter().flat_map(|world| &world.names) {
            let is_suspect = |it: &crate::store::NumberedRune| {
                !self.scene.setting.enables(Some(it.nume))
                    && (name.source() == Source::Own || self.leads.used_before.contains(&it.rune))
            };
            let triggers = name.triggers();
            if !triggers.is_empty() && name.runes().iter().any(is_suspect) {
                functions.extend(triggers.into_iter().filter_map(|it| inquiry.function(it)));
            }
        }
        let targets = inquiry
            .trace
            .targets(&functions, &inquiry.trace.span(self.leads.proof)?)?;
        for row in targets.iter().rev().take(MOST_TARGETS) {
            let is_on_the_way = self.leads.steps_seen.contains(&row.step);
            let interest = Interest {
                term: inquiry.trace.term(row.target)?,
                weight: if is_on_the_way {
                    weight::ON_THE_WAY * 0.7
                } else {
                    weight::ELSEWHERE
                },
                wanted_by: Vec::new(),
            };
            let setting = &self.scene.setting;
            for found in inquiry.matches(&interest.term, setting)? {
                if !found.is_enabled && found.rule.class != RuleClass::Definition {
                    self.disabled(&found, &interest)?;
                }
            }
        }
        Ok(())
    }

    /// The enabled rules whose patterns differ from a term in one place.
    pub(super) fn near_misses(&mut self, term: &Term, nearness: f32) -> Result {
        let inquiry = self.leads.inquiry;
        let Some(function) = term.function() else {
            return Ok(());
        };
        let setting = &self.scene.setting;
        for known in inquiry.rules_on(function, self.leads.proof.id)?.iter() {
            let rule = &known.rule;
            let merit = self.leads.merit(rule);
            let is_patterned = !matches!(rule.class, RuleClass::Meta | RuleClass::Congruence);
            if !is_patterned || merit < weight::STANDS_OUT || !setting.enables(known.listed.nume) {
                continue;
            }
            let (found, agreeing_calls) = differences(&rule.lhs, term);
            let (1, Some(mismatch)) =
                (found.len(), mismatch(&rule.lhs, term, setting.goal.clone()))
            else {
                continue;
            };
            let interest = Interest {
                term: term.clone(),
                weight: nearness,
                wanted_by: Vec::new(),
            };
            let mut weight = merit * weight::of_near_miss(agreeing_calls, rule);
            let mut evidence = None;
            for step in self.scene.steps.iter().take(MOST_STEPS_FOR_ARGUMENTS) {
                if evidence.is_none()
                    && step.applications().len() <= MOST_APPLICATIONS_FOR_ARGUMENTS
                {
                    let setting = inquiry.setting(step.id)?;
                    evidence = argument_first(inquiry.trace, rule, &mismatch, &setting)?
                        .map(Evidence::Kept);
                }
            }
            if evidence.is_some() {
                weight = merit * weight::ARGUMENT_FIRST;
            }
            let evidence = evidence.unwrap_or(Evidence::NearMiss(mismatch));
            self.lead(
                &rule.rune,
                &interest,
                weight,
                Clue::Ready(Box::new(evidence)),
            );
        }
        Ok(())
    }
}
