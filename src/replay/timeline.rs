//! The moments of a scope in order, and which of them is the next to stop at.

use super::misses;
use super::moment::Moment;
use super::monitors::Monitors;
use crate::analysis::designator;
use crate::error::Result;
use crate::lisp::Object;
use crate::store::{ApplicationId, ApplicationRange, ProofId, ProofRow, RuleId, Scope, Trace};
use crate::trace::Monitor;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::rc::Rc;

/// The last moment passed.
#[derive(Clone)]
pub(super) struct Position {
    /// An index into the scope's proofs.
    proof: usize,
    application: ApplicationId,
    /// How many of the near misses that come just after that application have been passed too.
    misses: usize,
}

impl Position {
    pub const START: Self = Self::before_proof(0);

    const fn before_proof(proof: usize) -> Self {
        Self {
            proof,
            application: ApplicationId(0),
            misses: 0,
        }
    }
}

/// What to look for, and how far.
pub(super) struct Lookout<'a> {
    /// The search ends where this does.
    pub within: Option<&'a Moment>,
    /// Monitors besides the proof's own.
    pub also: &'a [Monitor],
    /// Whether any application will do.
    pub is_stepping: bool,
}

/// A moment that is a stop if its break condition holds, or if it has none.
pub(super) struct Candidate {
    pub moment: Moment,
    pub condition: Option<Object>,
}

/// A set of monitors as they bear on one proof.
struct Plan {
    proof: ProofId,
    monitors: Vec<Monitor>,
    conditions: FxHashMap<RuleId, Object>,
    /// In the order that they happened.
    misses: Vec<Moment>,
}

impl Plan {
    fn new(trace: &Trace, scope: &Scope, proof: &ProofRow, monitors: Vec<Monitor>) -> Result<Self> {
        let mut conditions = FxHashMap::default();
        let mut misses = Vec::new();
        // Of two monitors of one rule, the later holds.
        for monitor in monitors.iter().rev() {
            let mut rules = designator::rules(trace, scope, &monitor.rule)?;
            rules.retain(|rule| !conditions.contains_key(rule));
            let condition = monitor.criterion("CONDITION").cloned().unwrap_or(Object::T);
            for rule in &rules {
                conditions.insert(*rule, condition.clone());
            }
            misses.extend(misses::misses(trace, scope, proof, monitor, &rules)?);
        }
        misses.sort_by_key(|miss| (miss.row.id, miss.row.step, Reverse(miss.row.parent_id)));
        Ok(Self {
            proof: proof.id,
            monitors,
            conditions,
            misses,
        })
    }

    fn is_for(&self, proof: &ProofRow, monitors: &[Monitor]) -> bool {
        let ours = self.monitors.iter().map(|it| (&it.rule, &it.criteria));
        let theirs = monitors.iter().map(|it| (&it.rule, &it.criteria));
        self.proof == proof.id && ours.eq(theirs)
    }

    fn next_miss(&self, position: &Position) -> Option<&Moment> {
        let misses = &self.misses;
        let start = misses.partition_point(|miss| miss.row.id < position.application);
        let end = misses.partition_point(|miss| miss.row.id <= position.application);
        // The monitors may have changed, and left fewer than were passed.
        misses.get(end.min(start + position.misses))
    }
}

pub(super) struct Timeline<'a> {
    trace: &'a Trace,
    scope: &'a Scope,
    pub monitors: Monitors<'a>,
    /// The last one made, which most often serves again.
    plan: Option<Rc<Plan>>,
}

impl<'a> Timeline<'a> {
    pub fn new(trace: &'a Trace, scope: &'a Scope, monitors: Vec<Monitor>) -> Result<Self> {
        Ok(Self {
            trace,
            scope,
            monitors: Monitors::new(trace, scope, monitors)?,
            plan: None,
        })
    }

    pub fn monitors_at(&self, position: &Position) -> Vec<Monitor> {
        match self.scope.proofs.get(position.proof) {
            Some(proof) => self.monitors.in_proof(proof.id),
            None => Vec::new(),
        }
    }

    /// Moves `position` to the next moment that `lookout` wants.
    pub fn next(
        &mut self,
        position: &mut Position,
        lookout: &Lookout,
    ) -> Result<Option<Candidate>> {
        // Nothing happens under a near miss.
        if lookout.within.is_some_and(|open| open.miss.is_some()) {
            return Ok(None);
        }
        while let Some(proof) = self.scope.proofs.get(position.proof) {
            let found = self.next_in(proof, position, lookout)?;
            if found.is_some() || lookout.within.is_some() {
                return Ok(found);
            }
            *position = Position::before_proof(position.proof + 1);
        }
        Ok(None)
    }

    fn next_in(
        &mut self,
        proof: &ProofRow,
        position: &mut Position,
        lookout: &Lookout,
    ) -> Result<Option<Candidate>> {
        let plan = self.plan(proof, lookout.also)?;
        let is_in_reach = |miss: &&Moment| lookout.within.is_none_or(|open| miss.is_under(open));
        let miss = plan.next_miss(position).filter(is_in_reach);
        let last = match (miss, lookout.within) {
            (Some(miss), _) => miss.row.id,
            (None, Some(open)) => open.row.last(),
            (None, None) => proof.last_application,
        };
        let first = proof.first_application.max(position.application.plus(1));
        let application = self.first_wanted(ApplicationRange { first, last }, &plan, lookout)?;
        let Some(moment) = application.or(miss.cloned()) else {
            return Ok(None);
        };
        if moment.row.id != position.application {
            position.application = moment.row.id;
            position.misses = 0;
        }
        if moment.miss.is_some() {
            position.misses += 1;
        }
        let condition = if lookout.is_stepping {
            None
        } else {
            plan.conditions.get(&moment.row.rule).cloned()
        };
        Ok(Some(Candidate { moment, condition }))
    }

    fn first_wanted(
        &self,
        range: ApplicationRange,
        plan: &Plan,
        lookout: &Lookout,
    ) -> Result<Option<Moment>> {
        if !lookout.is_stepping && plan.conditions.is_empty() {
            return Ok(None);
        }
        self.trace.find_application(range, |row| {
            if lookout.is_stepping || plan.conditions.contains_key(&row.rule) {
                return Ok(Some(Moment { row, miss: None }));
            }
            Ok(None)
        })
    }

    fn plan(&mut self, proof: &ProofRow, also: &[Monitor]) -> Result<Rc<Plan>> {
        let mut monitors = self.monitors.in_proof(proof.id);
        monitors.extend_from_slice(also);
        if let Some(plan) = &self.plan
            && plan.is_for(proof, &monitors)
        {
            return Ok(plan.clone());
        }
        let plan = Rc::new(Plan::new(self.trace, self.scope, proof, monitors)?);
        self.plan = Some(plan.clone());
        Ok(plan)
    }

    /// Moves to the end of an application.
    pub fn skip_past(&self, position: &mut Position, moment: &Moment) {
        if moment.miss.is_some() {
            return;
        }
        let last = moment.row.last();
        let misses = self.plan.iter().flat_map(|plan| &plan.misses);
        let passed = misses.filter(|miss| miss.row.id == last && miss.is_under(moment));
        position.application = last;
        position.misses = passed.count();
    }
}
