//! Searches one checkpoint for the terms that it would help to settle, and the rules about them.

use super::leads::{Clue, Lead, Leads};
use super::scene::Scene;
use super::weight;
use crate::error::Result;
use crate::logic::{Rule, Rune, Subst, Term};
use crate::store::StepRow;

// Bounds on the search, which must be quick however large the proof.
pub(super) const MOST_APPLICATIONS: i64 = 60_000;
pub(super) const MOST_STEPS: usize = 60;
pub(super) const MOST_WANTED_SUBTERMS: usize = 30;
pub(super) const MOST_TARGETS: usize = 20_000;
pub(super) const MOST_STEPS_FOR_ARGUMENTS: usize = 6;
pub(super) const MOST_APPLICATIONS_FOR_ARGUMENTS: i64 = 500;

/// A term that it would help to settle.
#[derive(Clone)]
pub(super) struct Interest {
    pub term: Term,
    pub weight: f32,
    /// The rules whose hypotheses it is in, the nearest first.
    pub wanted_by: Vec<Rune>,
}

/// The search of one scene.
pub(super) struct Search<'s, 'a> {
    pub leads: &'s mut Leads<'a>,
    pub scene: &'s Scene,
    pub index: usize,
}

impl Search<'_, '_> {
    pub fn run(&mut self) -> Result {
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

    pub fn lead(&mut self, rune: &Rune, interest: &Interest, weight: f32, clue: Clue) {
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

    pub fn want(&mut self, term: &Term, weight: f32, wanted_by: &[Rune]) {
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

    pub fn want_parts(&mut self, hyp: &Term, weight: f32, wanted_by: &[Rune]) {
        for part in hyp.subterms().take(MOST_WANTED_SUBTERMS) {
            self.want(part, weight * weight::LEFT_OF_HYPOTHESIS, wanted_by);
        }
    }

    pub fn on_the_way(&self) -> f32 {
        if self.leads.is_focused {
            0.0
        } else {
            weight::ON_THE_WAY
        }
    }

    pub fn want_clause(&mut self, step: &StepRow) -> Result {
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

    /// How much a rule would settle.
    pub fn effect(&self, rule: &Rule, subst: &Subst) -> f32 {
        let gives = rule.rhs.instance(subst);
        let settles = if rule.class.rewrites() {
            self.scene.is_settled_by(&rule.lhs.instance(subst), &gives)
        } else {
            self.scene.is_settled_with(&gives)
        };
        if settles { weight::SETTLES } else { 1.0 }
    }
}
