//! The page's application tree and flame graph.

use super::texts::Texts;
use crate::error::Result;
use crate::report::flame::Flame;
use crate::store::{ApplicationRow, Scope, Trace};
use crate::trace::Outcome;
use crate::view::Printer;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::cmp::{Ordering, Reverse};

const MOST_APPLICATIONS: usize = 50_000;
const MOST_FLAMES: usize = 4_000;
// In bytes.
const LONGEST_TERM: usize = 300;
const LONGEST_ENDING: usize = 2 * LONGEST_TERM;

/// Admits the applications with the most under them, which keeps every one's parent.
struct Cutoff {
    fewest_subsidiaries: u32,
    /// How many more there is room for that have just that many.
    ties_left: usize,
}

impl Cutoff {
    fn new(trace: &Trace, scope: &Scope, texts: &mut Texts) -> Result<Self> {
        let mut sizes = Vec::new();
        for proof in &scope.proofs {
            trace.for_each_tally(proof.applications(), |tally| sizes.push(tally.subsidiaries))?;
        }
        texts.leave_out("application", sizes.len().saturating_sub(MOST_APPLICATIONS));
        sizes.sort_unstable_by_key(|size| Reverse(*size));
        sizes.truncate(MOST_APPLICATIONS);
        let fewest = sizes.last().copied().unwrap_or(0);
        Ok(Self {
            fewest_subsidiaries: fewest,
            ties_left: sizes.iter().filter(|size| **size == fewest).count(),
        })
    }

    fn admits(&mut self, row: &ApplicationRow) -> bool {
        match row.subsidiaries.cmp(&self.fewest_subsidiaries) {
            Ordering::Greater => true,
            Ordering::Equal if self.ties_left > 0 => {
                self.ties_left -= 1;
                true
            }
            _ => false,
        }
    }
}

/// Each is an array, as names would be most of the page's bytes.
pub(super) fn applications(trace: &Trace, scope: &Scope, texts: &mut Texts) -> Result<Vec<Value>> {
    let printer = Printer::of(trace, scope)?;
    let mut cutoff = Cutoff::new(trace, scope, texts)?;
    let mut applications = Vec::new();
    for proof in &scope.proofs {
        let steps = trace.steps(proof.id)?;
        let goal_of = FxHashMap::from_iter(steps.iter().map(|step| (step.id, step.goal)));
        trace.for_each_application(proof.applications(), |row| {
            if !cutoff.admits(&row) {
                return Ok(());
            }
            let rune = printer.rune(&trace.rune(row.rule)?).to_string();
            applications.push(json!([
                row.id,
                row.parent_id,
                goal_of.get(&row.step),
                row.outcome as u8,
                row.subsidiaries,
                texts.add(&rune),
                texts.add(&trace.text(row.target, LONGEST_TERM)?),
                texts.add(&ending(trace, printer, &row)?),
            ]));
            Ok(())
        })?;
    }
    Ok(applications)
}

/// Its result, or why it failed.
fn ending(trace: &Trace, printer: Printer, row: &ApplicationRow) -> Result<String> {
    if row.outcome == Outcome::Applied
        && let Some(result) = row.result
    {
        return trace.text(result, LONGEST_TERM);
    }
    let Some(wording) = trace.wording(row)? else {
        return Ok(String::new());
    };
    let mut reason = printer.reason(&wording);
    reason.truncate(reason.floor_char_boundary(LONGEST_ENDING));
    Ok(reason)
}

/// The widest paths, each as its index, its parent's, its rune and its width.
pub(super) fn flames(trace: &Trace, scope: &Scope, texts: &mut Texts) -> Result<Vec<Value>> {
    let mut flame = Flame::new(trace, scope)?;
    for proof in &scope.proofs {
        flame.add(trace, proof)?;
    }
    let mut nodes = Vec::from_iter(flame.nodes.iter().enumerate());
    nodes.sort_by_key(|(_, node)| Reverse(node.total));
    texts.leave_out("narrow flame", nodes.len().saturating_sub(MOST_FLAMES));
    nodes.truncate(MOST_FLAMES);
    let mut flames = Vec::new();
    for (index, node) in nodes {
        let rune = texts.add(&flame.runes[node.path.rune]);
        flames.push(json!([index, node.path.parent, rune, node.total]));
    }
    Ok(flames)
}
