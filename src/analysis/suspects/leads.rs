//! The evidence against each rune, of which the weightiest is kept.

use super::Evidence;
use super::scene::Scene;
use super::search::{Interest, MOST_APPLICATIONS, Search};
use super::weight;
use crate::analysis::diff::last_proved;
use crate::analysis::why::inquiry::Inquiry;
use crate::error::Result;
use crate::logic::{Rule, Rune, Term};
use crate::store::{
    ApplicationId, NodeId, ProofRow, ReasonId, ReasonRow, StepId, UseRow, query, real_runes,
    row_types,
};
use rustc_hash::{FxHashMap, FxHashSet};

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

row_types! {
    struct HarmlessRow {
        rune: NodeId,
        proofs: i64,
    }
}

pub(super) struct Leads<'a> {
    pub inquiry: &'a Inquiry<'a>,
    pub proof: &'a ProofRow,
    /// Whether only the terms in question count, and not all that came up on the way.
    pub is_focused: bool,
    pub used_before: FxHashSet<Rune>,
    /// In how many of the run's earlier proofs, which succeeded, each rune was tried in vain.
    pub harmless: FxHashMap<Rune, i64>,
    /// The weightiest for each rune.
    pub best: FxHashMap<Option<Rune>, Lead>,
    pub wanted: FxHashMap<Term, Interest>,
    pub reasons: FxHashMap<ReasonId, ReasonRow>,
    pub steps_seen: FxHashSet<StepId>,
    pub applications_left: i64,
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

    pub fn add(&mut self, mut lead: Lead) {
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
        let least = if self.is_focused {
            weight::WORTH_SHOWING_OF_TERM
        } else {
            weight::WORTH_SHOWING
        };
        leads.retain(|lead| lead.weight >= least);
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
    pub fn merit(&self, rule: &Rule) -> f32 {
        let age = self
            .inquiry
            .world
            .as_ref()
            .and_then(|world| world.age(rule.rune.base()));
        weight::of_author(self.inquiry.source(&rule.rune), age) * weight::of_pattern(rule)
    }
}
