//! The cycle of rules that a proof was in when it was cut short.

use super::{Lens, Shown, counted};
use crate::error::Result;
use crate::lisp::Object;
use crate::named::named_enum;
use crate::store::{ApplicationId, NodeId, ProofId, ProofRow};
use crate::trace::ProofStatus;
use serde::Serialize;
use std::fmt;

/// Fewer turns than this are more likely a recursion that would have ended.
const FEWEST_TURNS: usize = 6;
const LONGEST_CYCLE: usize = 60;
const MOST_SHOWN: usize = 10;

named_enum! {
    enum Site {
        Rewriting = "rewriting",
        Backchaining = "backchaining",
        Preprocessing = "preprocessing",
        /// Each goal gives way to another like it.
        Waterfall = "the waterfall",
    }
}

#[derive(Serialize)]
pub(crate) struct Loop {
    proof: ProofId,
    name: String,
    goal: Option<String>,
    site: Site,
    turns: usize,
    pub runes: Vec<Shown>,
    /// The first turn, and the start of the second.
    turn: Vec<Link>,
}

#[derive(Serialize)]
struct Link {
    rune: Shown,
    target: Shown,
    application: Option<ApplicationId>,
}

/// One level of what was under way.
struct Level {
    rune: Object,
    target: NodeId,
    application: Option<ApplicationId>,
    site: Site,
}

/// The start, period and turns of the longest stretch that repeats.
fn cycle(levels: &[Level]) -> Option<(usize, usize, usize)> {
    let mut best: Option<(usize, usize, usize)> = None;
    for period in 1..=LONGEST_CYCLE.min(levels.len() / FEWEST_TURNS) {
        let mut start = 0;
        for end in period..=levels.len() {
            if levels
                .get(end)
                .is_none_or(|level| level.rune != levels[end - period].rune)
            {
                let (turns, covered) = (
                    (end - start) / period,
                    best.map_or(0, |(_, period, turns)| period * (turns + 1)),
                );
                if turns >= FEWEST_TURNS && turns * period > covered {
                    best = Some((start, period, turns));
                }
                start = end - period + 1;
            }
        }
    }
    best
}

impl Lens<'_> {
    pub fn find_loop(&self, proof: &ProofRow) -> Result<Option<Loop>> {
        if proof.status != ProofStatus::Aborted {
            return Ok(None);
        }
        let (trace, steps) = (self.trace, self.trace.steps(proof.id)?);
        let (mut rewriting, mut preprocessing, mut waterfall) =
            (Vec::new(), Vec::new(), Vec::new());
        for row in trace.left_open(proof)? {
            let site = if row.is_backchaining() {
                Site::Backchaining
            } else {
                Site::Rewriting
            };
            rewriting.push(Level {
                rune: trace.rule(row.rule)?.rune.0.clone(),
                target: row.target,
                application: Some(row.id),
                site,
            });
        }
        for row in steps
            .last()
            .map_or(Ok(Vec::new()), |step| trace.moves(step.id))?
            .into_iter()
            .filter(|row| row.result.is_none())
        {
            preprocessing.push(Level {
                rune: trace.object(row.rune)?,
                target: row.target,
                application: None,
                site: Site::Preprocessing,
            });
        }
        // Only a goal's own ancestors count, as siblings are often alike.
        let goals = trace.goals(proof.id)?;
        let parent = |id: &_| {
            goals
                .binary_search_by_key(id, |goal| goal.id)
                .ok()
                .and_then(|at| goals[at].parent)
                .filter(|parent| parent < id)
        };
        let branch: rustc_hash::FxHashSet<_> =
            std::iter::successors(goals.last().map(|goal| goal.id), parent).collect();
        for step in steps.iter().filter(|step| {
            step.runes.is_some() && step.goal.is_some_and(|goal| branch.contains(&goal))
        }) {
            let rune = trace.object(step.runes)?;
            waterfall.extend(step.clause.map(|target| Level {
                rune,
                target,
                application: None,
                site: Site::Waterfall,
            }));
        }
        let Some((levels, (start, period, turns))) = [rewriting, preprocessing, waterfall]
            .into_iter()
            .find_map(|levels| cycle(&levels).map(|found| (levels, found)))
        else {
            return Ok(None);
        };
        let site = levels[start + period * turns - 1].site;
        let mut runes: Vec<Shown> = Vec::new();
        for level in &levels[start..start + period] {
            for rune in if site == Site::Waterfall {
                level.rune.iter().collect()
            } else {
                vec![&level.rune]
            } {
                if !runes.iter().any(|known| known.object == *rune) {
                    runes.push(self.object(rune));
                }
            }
        }
        let turn = levels[start..=start + period].iter().map(|level| {
            let target = if site == Site::Waterfall {
                self.clause(level.target)?
            } else {
                self.spoken(&trace.term(level.target)?)
            };
            Ok(Link {
                rune: self.object(&level.rune),
                target,
                application: level.application,
            })
        });
        let goal = steps
            .last()
            .map_or(Ok(None), |step| trace.goal_name(step.id))?;
        Ok(Some(Loop {
            proof: proof.id,
            name: proof.name.clone(),
            goal,
            site,
            turns,
            runes,
            turn: turn.collect::<Result<_>>()?,
        }))
    }
}

impl Loop {
    pub fn headline(&self) -> String {
        let runes: Vec<String> = self
            .runes
            .iter()
            .take(MOST_SHOWN)
            .map(Shown::to_string)
            .collect();
        format!(
            "a loop in {} through {}",
            self.site,
            if runes.is_empty() {
                "no rule".into()
            } else {
                runes.join(", ")
            }
        )
    }
}

impl fmt::Display for Loop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let goal = self
            .goal
            .as_ref()
            .map(|goal| format!(" at {goal}"))
            .unwrap_or_default();
        writeln!(
            f,
            "Proof {} ({}) was cut short{goal}, after {} of\n{}.\n\nOne turn:",
            self.proof,
            self.name,
            counted(self.turns, "turn"),
            self.headline()
        )?;
        for (index, link) in self.turn.iter().enumerate().take(MOST_SHOWN + 1) {
            let id = link
                .application
                .map(|id| format!(", in application {id},"))
                .unwrap_or_default();
            let again = if index + 1 == self.turn.len() {
                "and again "
            } else {
                ""
            };
            writeln!(f, "  {again}{}{id} on\n      {}", link.rune, link.target)?;
        }
        if self.turn.len() > MOST_SHOWN + 1 {
            writeln!(f, "  ... and {} more.", self.turn.len() - MOST_SHOWN - 1)?;
        }
        writeln!(f, "\nDisabling one of these rules breaks the loop.")
    }
}
