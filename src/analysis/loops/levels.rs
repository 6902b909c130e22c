//! What was under way when a proof was cut short. Each list has the outermost first.

use super::Site;
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Term;
use crate::store::{
    ApplicationId, FrameId, GoalId, GoalRow, NodeId, ProofRow, ReplacementRow, StepRow, Trace,
    query, row_types,
};
use crate::trace::{
    Frame, FrameKind, Outcome, Processor, ProofStatus, ReplacementKind, UseKind, UseOutcome,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// A [`super::Link`] whose target has not been read.
pub(super) struct Level {
    pub used: Object,
    pub target: NodeId,
    pub application: Option<ApplicationId>,
    pub is_expansion: bool,
    pub site: Site,
}

impl Level {
    fn new(used: Object, target: NodeId, site: Site) -> Self {
        Self {
            used,
            target,
            application: None,
            is_expansion: false,
            site,
        }
    }

    fn of_replacement(trace: &Trace, row: &ReplacementRow, site: Site) -> Result<Self> {
        Ok(Self {
            is_expansion: row.kind == ReplacementKind::Expansion,
            ..Self::new(trace.object(row.rune)?, row.target, site)
        })
    }
}

row_types! {
    struct LastTargetRow {
        inside: Option<ApplicationId>,
        frame: Option<FrameId>,
    }
}

/// The applications that never ended, and the metafunctions and expansions among them.
pub(super) fn rewriters_stack(
    trace: &Trace,
    proof: &ProofRow,
    last: &StepRow,
) -> Result<Vec<Level>> {
    let mut open = Vec::new();
    if !proof.applications().is_empty() {
        open = trace.lineage(proof.last_application)?;
        open.retain(|row| row.outcome == Outcome::Aborted);
    }
    let replacements = Replacements::read(trace, last)?;
    let mut levels = Vec::new();
    let mut site = Site::Rewriting;
    for row in &open {
        if row.is_backchaining() {
            site = Site::Backchaining;
        }
        levels.extend(replacements.levels(trace, row.frame, site)?);
        levels.push(Level {
            application: Some(row.id),
            ..Level::new(trace.rune(row.rule)?.0, row.target, site)
        });
    }
    for target in trace.rows::<LastTargetRow>(query!("last_target"), [last.id])? {
        if target.inside == open.last().map(|row| row.id) && !last.changed_goal() {
            levels.extend(replacements.levels(trace, target.frame, site)?);
        }
    }
    Ok(levels)
}

/// A step's replacements, by the terms that the rewriter's frames have for them.
#[derive(Default)]
struct Replacements {
    expansions_by_result: FxHashMap<Term, ReplacementRow>,
    open_metas_by_target: FxHashMap<Term, ReplacementRow>,
}

impl Replacements {
    fn read(trace: &Trace, step: &StepRow) -> Result<Self> {
        let mut found = Self::default();
        for row in trace.replacements(step.id)? {
            match (row.kind, row.result) {
                (ReplacementKind::Expansion, Some(result)) => {
                    found.expansions_by_result.insert(trace.term(result)?, row);
                }
                (ReplacementKind::Meta, None) => {
                    found
                        .open_metas_by_target
                        .insert(trace.term(row.target)?, row);
                }
                _ => {}
            }
        }
        Ok(found)
    }

    /// Those that were open at a frame, and inside the application around it.
    fn levels(&self, trace: &Trace, innermost: Option<FrameId>, site: Site) -> Result<Vec<Level>> {
        if self.expansions_by_result.is_empty() && self.open_metas_by_target.is_empty() {
            return Ok(Vec::new());
        }
        let frames = trace.frames(innermost)?;
        let rows = frames.iter().filter_map(|frame| self.of_frame(frame));
        rows.map(|row| Level::of_replacement(trace, row, site))
            .collect()
    }

    fn of_frame(&self, frame: &Frame) -> Option<&ReplacementRow> {
        match frame.kind {
            FrameKind::Rule => self.open_metas_by_target.get(&frame.term),
            FrameKind::Expansion => {
                let result = frame.term.instance(&frame.alist);
                self.expansions_by_result.get(&result)
            }
            _ => None,
        }
    }
}

/// The replacements that never ended, and the expansions that each gave the next its target. This
/// sees a loop that comes back to the same term, whose later turns leave no frames.
pub(super) fn nested_replacements(trace: &Trace, last: &StepRow) -> Result<Vec<Level>> {
    let mut levels: Vec<Level> = Vec::new();
    for row in trace.replacements(last.id)?.iter().rev() {
        let is_open = match (row.result, levels.last()) {
            (None, _) => true,
            _ if row.kind != ReplacementKind::Expansion => false,
            (Some(_), None) => row.after >= last.last_application && !last.changed_goal(),
            (Some(result), Some(next)) => trace.term(result)?.contains(&trace.term(next.target)?),
        };
        if is_open {
            let site = match row.kind {
                ReplacementKind::Preprocess => Site::Preprocessing,
                _ => Site::Rewriting,
            };
            levels.push(Level::of_replacement(trace, row, site)?);
        }
    }
    levels.reverse();
    Ok(levels)
}

/// The conclusions that each triggered the next, if the rewriter began nothing after the last.
pub(super) fn forward_chain(trace: &Trace, last: &StepRow) -> Result<Vec<Level>> {
    let mut levels: Vec<Level> = Vec::new();
    for row in trace.uses_in(last.id)?.iter().rev() {
        if row.kind != UseKind::ForwardChaining || row.outcome != UseOutcome::Applied {
            continue;
        }
        let (Some(trigger), Some(conclusion)) = (row.target, row.result) else {
            continue;
        };
        let leads_on = match levels.last() {
            None => row.after >= last.last_application && !last.changed_goal(),
            Some(next) => trace.term(conclusion)?.contains(&trace.term(next.target)?),
        };
        if leads_on {
            levels.push(Level::new(
                trace.object(row.rune)?,
                trigger,
                Site::ForwardChaining,
            ));
        }
    }
    levels.reverse();
    Ok(levels)
}

/// The steps that led to the last goal. Only its own ancestors count, as siblings are often alike.
pub(super) fn last_branch(
    trace: &Trace,
    proof: &ProofRow,
    steps: &[StepRow],
) -> Result<Vec<Level>> {
    let goals = trace.goals(proof.id)?;
    let mut levels = Vec::new();
    // A dropped proof may just have failed. One that was cut short left its last goal untouched.
    let has_ended = goals.last().is_some_and(|goal| goal.processor.is_some());
    if proof.status == ProofStatus::Dropped && has_ended {
        return Ok(levels);
    }
    let branch = last_goal_and_ancestors(&goals);
    for step in steps {
        // The proof-builder repeats only what it is told to.
        if step.changed_goal()
            && step.processor != Some(Processor::ProofBuilder)
            && step.goal.is_some_and(|goal| branch.contains(&goal))
            && let Some(clause) = step.clause
        {
            levels.push(Level::new(
                trace.object(step.runes)?,
                clause,
                Site::Waterfall,
            ));
        }
    }
    Ok(levels)
}

fn last_goal_and_ancestors(goals: &[GoalRow]) -> FxHashSet<GoalId> {
    let mut branch = FxHashSet::default();
    let mut wanted = goals.last().map(|goal| goal.id);
    // A goal comes after its parent, so one pass backwards meets them all.
    for goal in goals.iter().rev() {
        if wanted == Some(goal.id) {
            branch.insert(goal.id);
            wanted = goal.parent_id;
        }
    }
    branch
}
