//! Sums up a long proof's applications by rule, so that a question about one need not read them all.

use super::rows::{NewApplication, NewBatch};
use crate::error::Result;
use crate::store::{ApplicationId, NodeId, ReasonId, RuleId, codec, insert};
use crate::trace::Outcome;
use rusqlite::Connection;
use rustc_hash::FxHashMap;

/// A shorter proof is read about as fast as its batches would be.
const SHORTEST_BATCHED: usize = 1000;
/// Batches are written once they have so many applications, to bound the memory that they take.
const MOST_UNWRITTEN: usize = 1_000_000;

/// What the applications of a batch have in common.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    rule: RuleId,
    outcome: Outcome,
    reason: Option<ReasonId>,
    is_backchaining: bool,
    has_subsidiaries: bool,
    /// One that forced a hypothesis is like no other.
    forcer: Option<ApplicationId>,
}

struct Members {
    first: ApplicationId,
    /// One for each.
    targets: Vec<NodeId>,
}

/// Those of one proof.
#[derive(Default)]
pub(super) struct Batches {
    members: FxHashMap<Likeness, Members>,
    applications: usize,
    unwritten: usize,
}

impl Batches {
    /// Adds an application that has ended.
    pub fn add(&mut self, row: &NewApplication, has_forced: bool) {
        let likeness = Likeness {
            rule: row.rule,
            outcome: row.outcome.0,
            reason: row.reason,
            is_backchaining: row.ancestors.is_some(),
            has_subsidiaries: row.subsidiaries > 0,
            forcer: has_forced.then_some(row.id),
        };
        let members = self.members.entry(likeness).or_insert(Members {
            first: row.id,
            targets: Vec::new(),
        });
        members.first = members.first.min(row.id);
        members.targets.push(row.target);
        self.applications += 1;
        self.unwritten += 1;
    }

    pub fn write_if_many(&mut self, db: &Connection) -> Result {
        if self.unwritten >= MOST_UNWRITTEN {
            self.write(db)?;
        }
        Ok(())
    }

    /// Writes the rest if the proof was long enough, and says whether it was.
    pub fn finish(mut self, db: &Connection) -> Result<bool> {
        if self.applications < SHORTEST_BATCHED {
            return Ok(false);
        }
        self.write(db)?;
        Ok(true)
    }

    fn write(&mut self, db: &Connection) -> Result {
        self.unwritten = 0;
        let mut rows = Vec::new();
        for (likeness, members) in self.members.drain() {
            rows.push(NewBatch {
                application: members.first,
                rule: likeness.rule,
                count: members.targets.len() as i64,
                targets: codec::encode_set(members.targets),
            });
        }
        rows.sort_unstable_by_key(|row| row.application);
        Ok(insert::flush(db, &mut rows)?)
    }
}
