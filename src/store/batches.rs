//! The applications of a few rules, read in batches where a proof has them.

use super::codec;
use super::ids::{ApplicationId, ApplicationRange, NodeId, RuleId};
use super::reader::Trace;
use super::rows::ApplicationRow;
use super::scope::Scope;
use super::select::{json_array, query, row_types};
use crate::error::{Result, refuse};

row_types! {
    struct BatchRow {
        application: ApplicationId,
        count: u32,
        targets: Vec<u8>,
    }
}

/// Applications of one rule with the same outcome and reason. All are backchaining or none is, and
/// the same for having subsidiaries. One that forced a hypothesis is alone.
pub(crate) struct Batch {
    pub first: ApplicationRow,
    pub count: usize,
    pub targets: Vec<NodeId>,
}

impl Trace {
    /// Each application of `rules` in the scope is in one of these. They are in order of their first.
    pub fn batches(&self, rules: &[RuleId], scope: &Scope) -> Result<Vec<Batch>> {
        let mut batches = Vec::new();
        if rules.is_empty() {
            return Ok(batches);
        }
        let mut batched = Vec::from_iter(scope.proofs.iter().filter(|proof| proof.is_batched))
            .into_iter()
            .peekable();
        for span in &scope.spans {
            let mut rest = span.applications;
            while let Some(proof) = batched.next_if(|proof| rest.contains(proof.first_application))
            {
                let before = ApplicationRange {
                    first: rest.first,
                    last: ApplicationId(proof.first_application.0.saturating_sub(1)),
                };
                batches.extend(self.singles(rules, before)?);
                batches.extend(self.stored_batches(rules, proof.applications())?);
                rest.first = proof.last_application.plus(1);
            }
            batches.extend(self.singles(rules, rest)?);
        }
        Ok(batches)
    }

    fn singles(&self, rules: &[RuleId], range: ApplicationRange) -> Result<Vec<Batch>> {
        let alone = |row: ApplicationRow| Batch {
            count: 1,
            targets: vec![row.target],
            first: row,
        };
        let rows = self.applications_by(rules, range)?;
        Ok(rows.into_iter().map(alone).collect())
    }

    fn stored_batches(&self, rules: &[RuleId], range: ApplicationRange) -> Result<Vec<Batch>> {
        let params = (json_array(rules), range.first, range.last);
        let mut batches = Vec::new();
        for row in self.rows::<BatchRow>(query!("batches"), params)? {
            let Some(targets) = codec::decode_set(&row.targets) else {
                refuse!(
                    Damaged,
                    "the trace is damaged: its batch {} cannot be read. Record into a new file with --db.",
                    row.application
                );
            };
            batches.push(Batch {
                first: self.application(row.application)?,
                count: row.count as usize,
                targets,
            });
        }
        Ok(batches)
    }
}
