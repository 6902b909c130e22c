//! Why did two proofs part where they did?

use super::history::{self, Item};
use crate::analysis::designator::ids_where;
use crate::error::Result;
use crate::lisp::Fingerprint;
use crate::logic::Rune;
use crate::store::{ProofRow, RunId, Trace};
use std::collections::BTreeSet;

pub(crate) enum Blame {
    ConjectureChanged,
    Disabled {
        rune: Rune,
        run: RunId,
    },
    /// The rune's statement differs between the runs.
    Restated {
        rune: Rune,
    },
    /// The other run never met it, so the trace cannot say if it was disabled, absent or unreached.
    UsedInOnlyOne {
        rune: Rune,
        used_in: RunId,
        unused_in: RunId,
    },
    /// Nothing more is known against it than that one run used it there.
    UsedThere {
        rune: Rune,
        run: RunId,
    },
    NoRule,
}

/// How well a blame explains, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    KnownChange,
    LikelyChange,
    Circumstance,
    None,
}

impl Blame {
    pub fn rune(&self) -> Option<&Rune> {
        match self {
            Self::Disabled { rune, .. }
            | Self::Restated { rune }
            | Self::UsedInOnlyOne { rune, .. }
            | Self::UsedThere { rune, .. } => Some(rune),
            Self::ConjectureChanged | Self::NoRule => None,
        }
    }

    fn strength(&self) -> Strength {
        match self {
            Self::ConjectureChanged | Self::Disabled { .. } | Self::Restated { .. } => {
                Strength::KnownChange
            }
            Self::UsedInOnlyOne { .. } => Strength::LikelyChange,
            Self::UsedThere { .. } => Strength::Circumstance,
            Self::NoRule => Strength::None,
        }
    }
}

/// One of the two proofs, at the point where they part.
pub(super) struct Parting<'a> {
    pub run: RunId,
    pub proof: &'a ProofRow,
    /// Absent if the proof has ended.
    pub next: Option<&'a Item>,
}

struct Suspicion {
    blame: Blame,
    /// The rune's place among its side's suspects. The first is nearest to the difference.
    distance: usize,
}

/// A rune's rules as one proof met them.
struct Standing {
    was_enabled: bool,
    statements: BTreeSet<Fingerprint>,
}

pub(super) fn blame(trace: &Trace, old: &Parting, new: &Parting) -> Result<Blame> {
    let mut all = suspicions(trace, old, new)?;
    all.extend(suspicions(trace, new, old)?);
    let best = all
        .into_iter()
        .min_by_key(|it| (it.blame.strength(), it.distance));
    Ok(best.map_or(Blame::NoRule, |best| best.blame))
}

/// What can be said against each rune that was used `here`, from what became of it `there`.
fn suspicions(trace: &Trace, here: &Parting, there: &Parting) -> Result<Vec<Suspicion>> {
    let steps_there = history::outline(trace, there.proof)?;
    let mut suspicions = Vec::new();
    for (distance, rune) in suspects(trace, here)?.into_iter().enumerate() {
        let is_used_there = steps_there.iter().any(|step| step.runes.contains(&rune));
        let standing_here = standing(trace, here, &rune)?;
        let standing_there = standing(trace, there, &rune)?;
        let blame = match (standing_here, standing_there) {
            (_, Some(theirs)) if !theirs.was_enabled && !is_used_there => Blame::Disabled {
                rune,
                run: there.run,
            },
            (Some(ours), Some(theirs)) if ours.statements != theirs.statements => {
                Blame::Restated { rune }
            }
            (_, None) if !is_used_there => Blame::UsedInOnlyOne {
                rune,
                used_in: here.run,
                unused_in: there.run,
            },
            _ => Blame::UsedThere {
                rune,
                run: here.run,
            },
        };
        suspicions.push(Suspicion { blame, distance });
    }
    Ok(suspicions)
}

/// The rune of the next item, then those that its step used.
fn suspects(trace: &Trace, parting: &Parting) -> Result<Vec<Rune>> {
    let mut runes = Vec::new();
    if let Some(item) = parting.next {
        runes.extend(item.rune(trace)?);
        let step = trace.step(item.step())?;
        runes.extend(history::step_gist(trace, &step)?.runes);
    }
    Ok(runes)
}

/// Nothing, if no target of the proof had the function symbol of one of the rune's rules.
fn standing(trace: &Trace, parting: &Parting, rune: &Rune) -> Result<Option<Standing>> {
    let rules = ids_where(&trace.rules(parting.run)?, |it| it == rune);
    let encounters = trace.encounters(&rules, &trace.span(parting.proof)?)?;
    if encounters.is_empty() {
        return Ok(None);
    }
    let mut statements = BTreeSet::new();
    for encounter in &encounters {
        statements.insert(trace.rule(encounter.rule)?.fingerprint);
    }
    Ok(Some(Standing {
        was_enabled: encounters.iter().any(|encounter| encounter.enabled),
        statements,
    }))
}
