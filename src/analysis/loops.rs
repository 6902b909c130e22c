//! The cycle of rules that a proof was in when it was cut short.

use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::named::named_enum;
use crate::store::{
    ApplicationId, GoalId, GoalName, GoalRow, NodeId, ProofRow, Scope, StepRow, Trace,
};
use crate::trace::{Outcome, Processor, ProofStatus};
use rustc_hash::FxHashSet;

/// Fewer turns than this are more likely a recursion that would have ended.
const FEWEST_TURNS: usize = 6;
const LONGEST_CYCLE: usize = 60;

named_enum! {
    /// The part of the prover that looped.
    pub(crate) enum Site {
        Rewriting = "rewriting",
        Backchaining = "backchaining",
        Preprocessing = "preprocessing",
        /// Each goal gives way to another like it.
        Waterfall = "the waterfall",
    }
}

pub(crate) struct Loops<'a> {
    pub scope: &'a Scope,
    pub loops: Vec<Loop>,
    /// The proofs that were cut short, but not in a cycle.
    pub without_cycle: Vec<&'a ProofRow>,
}

pub(crate) struct Loop {
    pub proof: ProofRow,
    pub goal: Option<GoalName>,
    pub site: Site,
    pub turns: usize,
    /// Those of one turn, each once.
    pub runes: Vec<Rune>,
    /// The first turn, and the start of the second.
    pub turn: Vec<Link>,
}

pub(crate) struct Link {
    /// A rune; or in the waterfall, a step's list of them.
    pub used: Object,
    /// A term; or in the waterfall, a clause.
    pub target: Term,
    pub application: Option<ApplicationId>,
}

/// One level of what was under way: a [`Link`] whose target has not been read.
struct Level {
    used: Object,
    target: NodeId,
    application: Option<ApplicationId>,
    site: Site,
}

/// A stretch of levels that repeats.
#[derive(Clone, Copy)]
struct Cycle {
    start: usize,
    period: usize,
    turns: usize,
}

pub(crate) fn loops<'a>(trace: &Trace, scope: &'a Scope) -> Result<Loops<'a>> {
    let mut loops = Vec::new();
    let mut without_cycle = Vec::new();
    for proof in &scope.proofs {
        if let Some(found) = of_proof(trace, proof)? {
            loops.push(found);
        } else if proof.status == ProofStatus::Aborted {
            without_cycle.push(proof);
        }
    }
    Ok(Loops {
        scope,
        loops,
        without_cycle,
    })
}

pub(crate) fn of_proof(trace: &Trace, proof: &ProofRow) -> Result<Option<Loop>> {
    if !matches!(proof.status, ProofStatus::Aborted | ProofStatus::Dropped) {
        return Ok(None);
    }
    let steps = trace.steps(proof.id)?;
    let stacks = [
        open_applications(trace, proof)?,
        open_replacements(trace, &steps)?,
        last_branch(trace, proof, &steps)?,
    ];
    for levels in stacks {
        let Some(cycle) = longest_cycle(&levels) else {
            continue;
        };
        let goal = match steps.last() {
            Some(step) => trace.goal_name(step.id)?,
            None => None,
        };
        let levels = &levels[cycle.start..];
        return Ok(Some(Loop {
            proof: proof.clone(),
            goal,
            // A cycle may begin outside backchaining, so its last level says where it is.
            site: levels[cycle.period * cycle.turns - 1].site,
            turns: cycle.turns,
            runes: distinct_runes(&levels[..cycle.period]),
            turn: links(trace, &levels[..=cycle.period])?,
        }));
    }
    Ok(None)
}

/// The applications that never ended, outermost first.
fn open_applications(trace: &Trace, proof: &ProofRow) -> Result<Vec<Level>> {
    let mut levels = Vec::new();
    if proof.applications().is_empty() {
        return Ok(levels);
    }
    for row in trace.lineage(proof.last_application)? {
        if row.outcome != Outcome::Aborted {
            continue;
        }
        let site = if row.is_backchaining() {
            Site::Backchaining
        } else {
            Site::Rewriting
        };
        levels.push(Level {
            used: trace.rune(row.rule)?.0,
            target: row.target,
            application: Some(row.id),
            site,
        });
    }
    Ok(levels)
}

/// The replacements of the last step that never ended, outermost first.
fn open_replacements(trace: &Trace, steps: &[StepRow]) -> Result<Vec<Level>> {
    let mut levels = Vec::new();
    let Some(step) = steps.last() else {
        return Ok(levels);
    };
    for row in trace.replacements(step.id)? {
        if row.result.is_none() {
            levels.push(Level {
                used: trace.object(row.rune)?,
                target: row.target,
                application: None,
                site: Site::Preprocessing,
            });
        }
    }
    Ok(levels)
}

/// The steps that led to the last goal. Only its own ancestors count, as siblings are often alike.
fn last_branch(trace: &Trace, proof: &ProofRow, steps: &[StepRow]) -> Result<Vec<Level>> {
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
            levels.push(Level {
                used: trace.object(step.runes)?,
                target: clause,
                application: None,
                site: Site::Waterfall,
            });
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

fn longest_cycle(levels: &[Level]) -> Option<Cycle> {
    let mut best = None;
    // A multiple of a period repeats too, so a later cycle must gain more than a turn on the best.
    let mut length_to_beat = 0;
    let longest_period = LONGEST_CYCLE.min(levels.len() / FEWEST_TURNS);
    for period in 1..=longest_period {
        let mut start = 0;
        for end in period..=levels.len() {
            let repeats = end < levels.len() && levels[end].used == levels[end - period].used;
            if repeats {
                continue;
            }
            let turns = (end - start) / period;
            if turns >= FEWEST_TURNS && turns * period > length_to_beat {
                length_to_beat = (turns + 1) * period;
                best = Some(Cycle {
                    start,
                    period,
                    turns,
                });
            }
            start = end - period + 1;
        }
    }
    best
}

fn distinct_runes(levels: &[Level]) -> Vec<Rune> {
    let mut distinct = Vec::new();
    for level in levels {
        let used: Vec<&Object> = match level.site {
            Site::Waterfall => level.used.iter().collect(),
            _ => vec![&level.used],
        };
        for rune in used {
            let rune = Rune(rune.clone());
            if !distinct.contains(&rune) {
                distinct.push(rune);
            }
        }
    }
    distinct
}

fn links(trace: &Trace, levels: &[Level]) -> Result<Vec<Link>> {
    let mut links = Vec::new();
    for level in levels {
        links.push(Link {
            used: level.used.clone(),
            target: trace.term(level.target)?,
            application: level.application,
        });
    }
    Ok(links)
}
