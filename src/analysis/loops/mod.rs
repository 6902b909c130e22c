//! The cycle of rules that a proof was in when it was cut short.

mod levels;

use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::named::named_enum;
use crate::store::{ApplicationId, GoalName, ProofRow, Scope, Trace};
use crate::trace::ProofStatus;
use levels::Level;

/// Fewer turns than this are more likely a recursion that would have ended.
const FEWEST_TURNS: usize = 6;
/// The record does not show whether forward chaining had ended, so it takes more.
const FEWEST_FORWARD_TURNS: usize = 50;
const LONGEST_CYCLE: usize = 60;

named_enum! {
    /// The part of the prover that looped.
    pub(crate) enum Site {
        Rewriting = "rewriting",
        Backchaining = "backchaining",
        Preprocessing = "preprocessing",
        ForwardChaining = "forward chaining",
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
    /// Whether an `:expand` hint asked for it, which it may do of a disabled definition.
    pub is_expansion: bool,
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
    // A step with no goal may follow, to hold the counts of the whole proof.
    let with_goal = steps.iter().rfind(|step| step.goal.is_some());
    let Some(last) = with_goal.or(steps.last()) else {
        return Ok(None);
    };
    let stacks = [
        levels::rewriters_stack(trace, proof, last)?,
        levels::nested_replacements(trace, last)?,
        levels::forward_chain(trace, last)?,
        levels::last_branch(trace, proof, &steps)?,
    ];
    for levels in stacks {
        let Some(cycle) = longest_cycle(&levels) else {
            continue;
        };
        let is_forward = levels[cycle.start].site == Site::ForwardChaining;
        if is_forward && cycle.turns < FEWEST_FORWARD_TURNS {
            continue;
        }
        let levels = &levels[cycle.start..];
        return Ok(Some(Loop {
            proof: proof.clone(),
            goal: trace.goal_name(last.id)?,
            // A cycle may begin outside backchaining, so its last level says where it is.
            site: levels[cycle.period * cycle.turns - 1].site,
            turns: cycle.turns,
            runes: distinct_runes(&levels[..cycle.period]),
            turn: links(trace, &levels[..=cycle.period])?,
        }));
    }
    Ok(None)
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
            is_expansion: level.is_expansion,
        });
    }
    Ok(links)
}
