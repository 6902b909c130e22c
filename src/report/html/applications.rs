//! The tree of applications: which of them the page keeps, and a short row for each.

use super::tables::{Index, TermKey, rows};
use super::writer::Writer;
use crate::error::Result;
use crate::store::{
    ApplicationId, ApplicationRange, ApplicationRow, GoalId, RuleId, RuleResult, StepId,
};
use crate::trace::Outcome;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// No row takes fewer bytes, so this bounds how many can fit.
const SMALLEST_ROW: usize = 30;
/// Each rule keeps this many of its tries of each outcome, however little is under them.
const EXAMPLES: usize = 2;

rows! {
    struct Application in "applications" {
        id: ApplicationId,
        parent: Option<ApplicationId>,
        goal: Option<GoalId>,
        rule: RuleId,
        outcome: Outcome,
        /// How many are under it, kept or not.
        subsidiaries: u32,
        target: Index,
        term: TermKey,
        /// Also a right-hand side that was rejected.
        result: Option<Index>,
        reason: Option<Index>,
    }
}

#[derive(Default)]
pub(super) struct KeptApplications {
    /// In the order that they were added, so each comes after its parent.
    pub rows: Vec<ApplicationRow>,
    /// Where each is in `rows`.
    places: FxHashMap<ApplicationId, usize>,
    goal_of: FxHashMap<StepId, Option<GoalId>>,
}

impl KeptApplications {
    pub fn get(&self, id: ApplicationId) -> Option<&ApplicationRow> {
        self.rows.get(*self.places.get(&id)?)
    }
}

/// The lesser is the better one to keep. An application is less than any under it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    subsidiaries: Reverse<u32>,
    id: ApplicationId,
}

impl Writer<'_> {
    /// Adds some tries of each rule, and then the applications with the most under them.
    pub fn add_applications(&mut self, ranges: &[ApplicationRange]) -> Result {
        let most = self.applications.rows.len() + self.room() / SMALLEST_ROW;
        let mut examples = Vec::new();
        let mut tries = FxHashMap::<(RuleId, Outcome), usize>::default();
        let mut heaviest = BinaryHeap::new();
        for range in ranges {
            self.trace.for_each_tally(*range, |tally| {
                let tries = tries.entry((tally.rule, tally.outcome)).or_default();
                *tries += 1;
                if *tries <= EXAMPLES {
                    examples.push(tally.id);
                }
                let candidate = Candidate {
                    subsidiaries: Reverse(tally.subsidiaries),
                    id: tally.id,
                };
                if heaviest.len() < most {
                    heaviest.push(candidate);
                } else if let Some(mut lightest) = heaviest.peek_mut()
                    && candidate < *lightest
                {
                    *lightest = candidate;
                }
            })?;
        }
        let mut heaviest = heaviest.into_vec();
        heaviest.sort_unstable();
        for id in examples.into_iter().chain(heaviest.iter().map(|it| it.id)) {
            if !self.has_room() {
                break;
            }
            self.keep(id)?;
        }
        Ok(())
    }

    /// Adds an application and those around it.
    pub fn keep(&mut self, id: ApplicationId) -> Result {
        let mut missing = Vec::new();
        let mut next = Some(id);
        while let Some(id) = next
            && self.applications.get(id).is_none()
        {
            let row = self.trace.application(id)?;
            // Ids only fall, so even in a damaged file the walk ends.
            next = row.parent_id.filter(|parent| *parent < id);
            missing.push(row);
        }
        for row in missing.into_iter().rev() {
            self.add_application(row)?;
        }
        Ok(())
    }

    fn add_application(&mut self, row: ApplicationRow) -> Result {
        self.rune(&self.trace.rune(row.rule)?)?;
        let target = self.trace.term(row.target)?;
        let result = self.trace.result(&row)?.map(|result| match &result {
            RuleResult::Term(term) => self.term(term),
            RuleResult::Polynomials(_) => self.shown(&self.printer.result(&result)),
        });
        let wording = self.trace.wording(&row)?;
        let application = Application {
            id: row.id,
            parent: row.parent_id.filter(|parent| *parent < row.id),
            goal: self.goal_of(row.step)?,
            rule: row.rule,
            outcome: row.outcome,
            subsidiaries: row.subsidiaries,
            target: self.term(&target),
            term: self.tables.key(&target),
            result,
            reason: wording.map(|wording| self.tables.text(self.printer.reason(&wording))),
        };
        self.tables.add(&application);
        let kept = &mut self.applications;
        kept.places.insert(row.id, kept.rows.len());
        kept.rows.push(row);
        Ok(())
    }

    fn goal_of(&mut self, step: StepId) -> Result<Option<GoalId>> {
        if let Some(goal) = self.applications.goal_of.get(&step) {
            return Ok(*goal);
        }
        let goal = self.trace.step(step)?.goal;
        self.applications.goal_of.insert(step, goal);
        Ok(goal)
    }
}
