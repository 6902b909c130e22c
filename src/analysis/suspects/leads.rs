//! Gathers what the trace shows of the rules that could have acted on a checkpoint.

use super::Evidence;
use super::scene::{Scene, Standing};
use super::weight;
use crate::analysis::diff::last_proved;
use crate::analysis::why::inquiry::{Inquiry, Match, Setting};
use crate::analysis::why::unmatched::{allows, argument_first, barrier, caller, forestalled};
use crate::analysis::why::{Meeting, Obstacle, forcing, furthest_failures, mismatch};
use crate::error::Result;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term};
use crate::store::{
    ApplicationId, ApplicationRow, NodeId, ProofRow, ReasonId, ReasonRow, Source, StepId, StepRow,
    UseRow, query, real_runes, row_types,
};
use crate::trace::near_miss::differences;
use crate::trace::{FailureKind, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};

// Bounds on the search, which must be quick however large the proof.
const MOST_APPLICATIONS: i64 = 60_000;
const MOST_STEPS: usize = 60;
const MOST_WANTED_SUBTERMS: usize = 30;
const MOST_TARGETS: usize = 20_000;
const MOST_STEPS_FOR_ARGUMENTS: usize = 6;
const MOST_APPLICATIONS_FOR_ARGUMENTS: i64 = 500;

pub(super) struct Lead {
    pub rune: Option<Rune>,
    pub weight: f32,
    /// The index of its scene.
    pub scene: usize,
    pub term: Option<Term>,
    pub wanted_by: Vec<Rune>,
    pub was_used_before: bool,
    pub clue: Clue,
}

/// An attempt is explained only if it becomes a suspect.
pub(super) enum Clue {
    Application(ApplicationId),
    Use(UseRow),
    Ready(Box<Evidence>),
}

/// A term that it would help to settle.
#[derive(Clone)]
struct Interest {
    term: Term,
    weight: f32,
    /// The rules whose hypotheses it is in, the nearest first.
    wanted_by: Vec<Rune>,
}

/// An application that the scan is under.
struct Open {
    last: ApplicationId,
    /// The weight that it passes down.
    weight: f32,
    /// What its failed hypothesis rewrote to.
    stuck_at: Option<Term>,
    /// Empty unless it failed at a hypothesis, or is under one that did.
    wanted_by: Vec<Rune>,
    has_failed_hyp: bool,
}

row_types! {
    struct HarmlessRow {
        rune: NodeId,
        proofs: i64,
    }
}

pub(super) struct Leads<'a> {
    inquiry: &'a Inquiry<'a>,
    proof: &'a ProofRow,
    /// Whether only the terms in question count, and not all that came up on the way.
    is_focused: bool,
    used_before: FxHashSet<Rune>,
    /// In how many of the run's earlier proofs, which succeeded, each rune was tried in vain.
    harmless: FxHashMap<Rune, i64>,
    /// The weightiest for each rune.
    best: FxHashMap<Option<Rune>, Lead>,
    wanted: FxHashMap<Term, Interest>,
    reasons: FxHashMap<ReasonId, ReasonRow>,
    steps_seen: FxHashSet<StepId>,
    applications_left: i64,
}

impl<'a> Leads<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>, proof: &'a ProofRow, is_focused: bool) -> Result<Self> {
        let trace = inquiry.trace;
        let mut harmless = FxHashMap::default();
        for row in
            trace.rows::<HarmlessRow>(query!("harmless"), (inquiry.scope.run.id, proof.id))?
        {
            *harmless.entry(Rune(trace.object(row.rune)?)).or_default() += row.proofs;
        }
        let mut used_before = FxHashSet::default();
        if let Some(earlier) = last_proved(trace, proof)? {
            for step in trace.steps(earlier.id)? {
                used_before.extend(real_runes(&trace.object(step.runes)?));
            }
        }
        Ok(Self {
            inquiry,
            proof,
            is_focused,
            used_before,
            harmless,
            best: FxHashMap::default(),
            wanted: FxHashMap::default(),
            reasons: FxHashMap::default(),
            steps_seen: FxHashSet::default(),
            applications_left: MOST_APPLICATIONS,
        })
    }

    pub fn gather(&mut self, scenes: &[Scene]) -> Result {
        for (index, scene) in scenes.iter().enumerate() {
            let mut search = Search {
                leads: self,
                scene,
                index,
            };
            search.run()?;
        }
        if let (Some(scene), false) = (scenes.first(), self.is_focused) {
            Search {
                leads: self,
                scene,
                index: 0,
            }
            .disabled_elsewhere()?;
            self.add_gone();
        }
        Ok(())
    }

    fn add_gone(&mut self) {
        let Some(world) = self.inquiry.world.clone() else {
            return;
        };
        for rune in self.used_before.clone() {
            if world.nume(&rune).is_none() {
                self.add(Lead {
                    rune: Some(rune),
                    weight: weight::GONE,
                    scene: usize::MAX,
                    term: None,
                    wanted_by: Vec::new(),
                    was_used_before: false,
                    clue: Clue::Ready(Box::new(Evidence::Gone)),
                });
            }
        }
    }

    fn add(&mut self, mut lead: Lead) {
        if lead
            .rune
            .as_ref()
            .is_some_and(|it| self.used_before.contains(it))
        {
            lead.was_used_before = true;
            lead.weight *= weight::USED_BEFORE;
        }
        if self
            .best
            .get(&lead.rune)
            .is_none_or(|best| best.weight < lead.weight)
        {
            self.best.insert(lead.rune.clone(), lead);
        }
    }

    pub fn weightiest_first(self) -> Vec<Lead> {
        let mut leads: Vec<Lead> = self.best.into_values().collect();
        // About one term, even a rule that always fails is part of the answer.
        if !self.is_focused {
            leads.retain(|lead| lead.weight >= weight::WORTH_SHOWING);
        }
        let strong = leads
            .iter()
            .filter(|lead| lead.weight >= weight::STANDS_OUT);
        let explained: FxHashSet<Rune> = strong.flat_map(|lead| lead.wanted_by.clone()).collect();
        for lead in &mut leads {
            let is_explained = lead.rune.as_ref().is_some_and(|it| explained.contains(it));
            if is_explained && lead.wanted_by.is_empty() {
                lead.weight *= weight::HAS_DEEPER_CAUSE;
            }
        }
        leads.retain(|lead| lead.weight > 0.0);
        leads.sort_by_cached_key(|lead| lead.rune.as_ref().map(Rune::to_string));
        leads.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        for lead in &leads {
            log::debug!(
                "a lead of weight {:.3} to {:?}",
                lead.weight,
                lead.rune.as_ref().map(Rune::to_string)
            );
        }
        leads
    }

    /// How much a rule's author and pattern make of its match.
    fn merit(&self, rule: &Rule) -> f32 {
        let age = self
            .inquiry
            .world
            .as_ref()
            .and_then(|world| world.age(rule.rune.base()));
        weight::of_author(self.inquiry.source(&rule.rune), age) * weight::of_pattern(rule)
    }
}

/// The search of one scene.
struct Search<'s, 'a> {
    leads: &'s mut Leads<'a>,
    scene: &'s Scene,
    index: usize,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result {
        let scene = self.scene;
        self.leads.wanted.clear();
        for (term, nearness) in &scene.terms {
            self.want(term, *nearness, &[]);
        }
        for step in scene.steps.iter().take(MOST_STEPS) {
            self.forced(step)?;
            // Goals above several checkpoints are searched for the first.
            if self.leads.steps_seen.insert(step.id) {
                self.applications(step)?;
                self.uses(step)?;
                self.want_clause(step)?;
            }
        }
        let mut wanted: Vec<Interest> = self.leads.wanted.values().cloned().collect();
        wanted.sort_by_key(|interest| interest.term.fingerprint().short());
        for interest in &wanted {
            self.untried(interest, &scene.setting)?;
        }
        for (term, nearness) in &scene.terms {
            self.near_misses(term, *nearness)?;
        }
        Ok(())
    }

    fn lead(&mut self, rune: &Rune, interest: &Interest, weight: f32, clue: Clue) {
        self.leads.add(Lead {
            rune: (!rune.0.is_nil()).then(|| rune.clone()),
            weight: weight * interest.weight * self.scene.weight,
            scene: self.index,
            term: Some(interest.term.clone()),
            wanted_by: interest.wanted_by.clone(),
            was_used_before: false,
            clue,
        });
    }

    fn want(&mut self, term: &Term, weight: f32, wanted_by: &[Rune]) {
        let is_better = self
            .leads
            .wanted
            .get(term)
            .is_none_or(|it| it.weight < weight);
        if is_better && term.function().is_some() && weight >= weight::WORTH_FOLLOWING {
            let interest = Interest {
                term: term.clone(),
                weight,
                wanted_by: wanted_by.to_vec(),
            };
            self.leads.wanted.insert(term.clone(), interest);
        }
    }

    fn want_parts(&mut self, hyp: &Term, weight: f32, wanted_by: &[Rune]) {
        for part in hyp.subterms().take(MOST_WANTED_SUBTERMS) {
            self.want(part, weight * weight::LEFT_OF_HYPOTHESIS, wanted_by);
        }
    }

    fn on_the_way(&self) -> f32 {
        if self.leads.is_focused {
            0.0
        } else {
            weight::ON_THE_WAY
        }
    }

    fn want_clause(&mut self, step: &StepRow) -> Result {
        let setting = self.leads.inquiry.setting(step.id)?;
        for literal in &setting.clause {
            self.want_parts(literal, self.on_the_way(), &[]);
            if !self.leads.is_focused
                && step.applications().len() <= MOST_APPLICATIONS_FOR_ARGUMENTS
            {
                for term in literal.subterms().take(MOST_WANTED_SUBTERMS) {
                    self.opened_first(term, &setting)?;
                }
            }
        }
        Ok(())
    }

    /// The user's rules about a term that a definition opened before they were tried.
    fn opened_first(&mut self, term: &Term, setting: &Setting) -> Result {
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

    fn forced(&mut self, step: &StepRow) -> Result {
        let inquiry = self.leads.inquiry;
        for row in inquiry
            .uses_in(step.id)?
            .iter()
            .filter(|row| forcing::is_one(row))
        {
            let Some(forcing) = forcing::leading_to(inquiry, row, &self.scene.goal)? else {
                continue;
            };
            let is_in_question = forcing
                .needed
                .subterms()
                .any(|it| self.scene.nearness(it).is_some());
            if self.leads.is_focused && !is_in_question {
                continue;
            }
            let interest = Interest {
                term: inquiry
                    .trace
                    .optional_term(row.target)?
                    .unwrap_or(forcing.needed.clone()),
                weight: weight::IN_CONCLUSION,
                wanted_by: Vec::new(),
            };
            let rune = Rune(inquiry.trace.object(row.rune)?);
            self.lead(
                &rune,
                &interest,
                weight::FORCED,
                Clue::Ready(Box::new(Evidence::Forced(forcing))),
            );
        }
        Ok(())
    }

    fn applications(&mut self, step: &StepRow) -> Result {
        let mut range = step.applications();
        range.last.0 = range.last.0.min(
            range
                .first
                .0
                .saturating_add(self.leads.applications_left - 1),
        );
        self.leads.applications_left -= range.len().max(0);
        let mut open: Vec<Open> = Vec::new();
        let mut skipped_until = ApplicationId(0);
        self.leads.inquiry.trace.for_each_application(range, |row| {
            if row.id <= skipped_until {
                return Ok(());
            }
            while open.pop_if(|outer| outer.last < row.id).is_some() {}
            let opened = self.application(&row, open.last())?;
            if opened.weight < weight::WORTH_FOLLOWING {
                skipped_until = row.last();
            } else {
                open.push(opened);
            }
            Ok(())
        })
    }

    /// How much it would help to settle an application's target.
    fn interest_in(&self, row: &ApplicationRow, parent: Option<&Open>) -> Result<Interest> {
        let term = self.leads.inquiry.trace.term(row.target)?;
        let inherited = match parent {
            None => self.on_the_way(),
            Some(parent) if !parent.has_failed_hyp => parent.weight,
            Some(parent)
                if parent
                    .stuck_at
                    .as_ref()
                    .is_some_and(|it| it.contains(&term)) =>
            {
                parent.weight * weight::LEFT_OF_HYPOTHESIS
            }
            Some(parent) => parent.weight * weight::UNDER_HYPOTHESIS,
        };
        let wanted_by = parent.map(|it| it.wanted_by.clone()).unwrap_or_default();
        let interest = match self.scene.nearness(&term) {
            Some(weight) if !row.is_backchaining() && weight >= inherited => Interest {
                term,
                weight,
                wanted_by: Vec::new(),
            },
            // The hypothesis that it was for has been relieved.
            _ if row.is_backchaining() && wanted_by.is_empty() => Interest {
                term,
                weight: 0.0,
                wanted_by,
            },
            _ => Interest {
                term,
                weight: inherited,
                wanted_by,
            },
        };
        Ok(interest)
    }

    fn reason(&mut self, id: ReasonId) -> Result<ReasonRow> {
        if let Some(&reason) = self.leads.reasons.get(&id) {
            return Ok(reason);
        }
        let reason = self.leads.inquiry.trace.reason(id)?;
        self.leads.reasons.insert(id, reason);
        Ok(reason)
    }

    fn application(&mut self, row: &ApplicationRow, parent: Option<&Open>) -> Result<Open> {
        let trace = self.leads.inquiry.trace;
        let interest = self.interest_in(row, parent)?;
        let mut open = Open {
            last: row.last(),
            weight: interest.weight,
            stuck_at: None,
            wanted_by: interest.wanted_by.clone(),
            has_failed_hyp: false,
        };
        let (Outcome::Failed, Some(reason), true) =
            (row.outcome, row.reason, interest.weight > 0.0)
        else {
            return Ok(open);
        };
        let reason = self.reason(reason)?;
        let rule = trace.rule(row.rule)?;
        let Some(hyp) = reason.hyp else {
            open.weight = interest
                .weight
                .min(weight::ON_THE_WAY.max(self.on_the_way()));
            if self.scene.is_last_step(row.step) && parent.is_none() {
                let weight = self.leads.merit(&rule) * weight::of_heuristic(reason.kind);
                self.lead(&rule.rune, &interest, weight, Clue::Application(row.id));
            }
            return Ok(open);
        };
        let subst = trace.graph().subst(row.last_subst())?;
        open.stuck_at = trace.optional_term(row.reason_term)?;
        let is_false = reason.kind == FailureKind::KnownNil
            || open.stuck_at.as_ref().is_some_and(Term::is_nil);
        let promise = weight::of_failure(reason.kind, is_false)
            * self.promise(&rule, &subst, hyp, row.step)?;
        self.lead(
            &rule.rune,
            &interest,
            promise * self.novelty(&rule.rune),
            Clue::Application(row.id),
        );

        open.has_failed_hyp = true;
        open.weight = interest.weight * weight::passed_down(promise);
        open.wanted_by.insert(0, rule.rune.clone());
        if let Some(stuck_at) = &open.stuck_at {
            self.want_parts(stuck_at, open.weight, &open.wanted_by);
        }
        Ok(open)
    }

    /// How likely a rule that failed at `hyp` is to apply, once that holds.
    fn promise(&self, rule: &Rule, subst: &Subst, hyp: u32, step: StepId) -> Result<f32> {
        let mut promise = self.leads.merit(rule) * weight::of_relieved(hyp.saturating_sub(1));
        if !self.scene.is_last_step(step) {
            promise *= weight::IN_EARLIER_GOAL;
        }
        if promise >= weight::WORTH_SHOWING {
            let later = self
                .scene
                .hyps_after(self.leads.inquiry, rule, subst, hyp)?;
            promise *= weight::of_hyps(later.iter().map(|(_, standing)| standing));
            promise *= self.effect(rule, subst);
        }
        Ok(promise)
    }

    fn novelty(&self, rune: &Rune) -> f32 {
        weight::of_harmless_failures(self.leads.harmless.get(rune).copied().unwrap_or(0))
    }

    /// How much a rule would settle.
    fn effect(&self, rule: &Rule, subst: &Subst) -> f32 {
        let gives = rule.rhs.instance(subst);
        let settles = if rule.class.rewrites() {
            self.scene.is_settled_by(&rule.lhs.instance(subst), &gives)
        } else {
            self.scene.is_settled_with(&gives)
        };
        if settles { weight::SETTLES } else { 1.0 }
    }

    fn uses(&mut self, step: &StepRow) -> Result {
        let inquiry = self.leads.inquiry;
        let uses = inquiry.uses_in(step.id)?;
        let setting = inquiry.setting(step.id)?;
        for row in furthest_failures(inquiry, &uses)? {
            let target = inquiry.trace.optional_term(row.target)?;
            let (Some(target), Some(needed)) = (target, inquiry.trace.optional_term(row.needed)?)
            else {
                continue;
            };
            let interest = self.leads.wanted.get(&target).cloned().unwrap_or(Interest {
                term: target.clone(),
                weight: self.on_the_way(),
                wanted_by: Vec::new(),
            });
            let rune = Rune(inquiry.trace.object(row.rune)?);
            let is_minor = matches!(inquiry.source(&rune), Some(Source::Acl2))
                && interest.weight < weight::IN_HYPOTHESIS;
            if interest.weight == 0.0 || is_minor {
                continue;
            }
            let Some(own) = inquiry.match_of(&rune, &target, &setting)? else {
                continue;
            };
            let promise = self.promise(&own.rule, &own.subst, row.hyp.unwrap_or(1), step.id)?;
            self.lead(
                &rune,
                &interest,
                promise * self.novelty(&rune),
                Clue::Use(row.clone()),
            );
            let wanted_by = [&[rune], interest.wanted_by.as_slice()].concat();
            self.want_parts(
                &needed,
                interest.weight * weight::passed_down(promise),
                &wanted_by,
            );
        }
        Ok(())
    }

    /// The rules that match a term, and that something kept from it.
    fn untried(&mut self, interest: &Interest, setting: &Setting) -> Result {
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

    fn obstacle(&self, found: &Match, term: &Term) -> Result<Option<Obstacle>> {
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

    fn disabled(&mut self, found: &Match, interest: &Interest) -> Result {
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

    fn is_given_by_hint(&self, rune: &Rune) -> Result<bool> {
        for step in self.scene.steps.iter().filter(|step| step.hints.is_some()) {
            let used = self.leads.inquiry.setting(step.id)?.hints.used_lemmas();
            if used.iter().any(|lemma| lemma.name.is(rune.base())) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The disabled theorems of the user's that match anything that the rewriter took up.
    fn disabled_elsewhere(&mut self) -> Result {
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
    fn near_misses(&mut self, term: &Term, nearness: f32) -> Result {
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
