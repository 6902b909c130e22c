//! What changed between two runs, and where each changed proof first went another way.

mod blame;
mod history;

pub(crate) use blame::Blame;
pub(crate) use history::Deed;

use crate::error::Result;
use crate::store::{GoalName, ProofId, ProofRow, RunId, Scope, Trace};
use crate::trace::ProofStatus;
use blame::Parting;
use history::{History, Item};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Something of each run.
pub(crate) struct Pair<T> {
    pub old: T,
    pub new: T,
}

pub(crate) struct Diff {
    pub runs: Pair<RunId>,
    /// How many proofs went the same way.
    pub unchanged: usize,
    /// Changed verdicts come first.
    pub changes: Vec<Change>,
}

pub(crate) struct Change {
    pub name: String,
    /// As it went in each run, if it is there.
    pub sides: Pair<Option<Side>>,
    pub divergence: Option<Divergence>,
}

pub(crate) struct Side {
    pub proof: ProofId,
    pub status: ProofStatus,
    pub applications: i64,
    pub goals: usize,
}

/// The first point at which two proofs differ.
pub(crate) struct Divergence {
    pub goal: Option<GoalName>,
    /// What each run did next.
    pub next: Pair<Deed>,
    pub blame: Blame,
}

pub(crate) fn diff(trace: &Trace, old: &Scope, new: &Scope) -> Result<Diff> {
    let runs = Pair {
        old: old.run.id,
        new: new.run.id,
    };
    let mut unchanged = 0;
    let mut changes = Vec::new();
    for namesakes in pair_by_name(&old.proofs, &new.proofs) {
        match compare(trace, &runs, &namesakes)? {
            Some(change) => changes.push(change),
            None => unchanged += 1,
        }
    }
    changes.sort_by_key(has_same_verdict);
    Ok(Diff {
        runs,
        unchanged,
        changes,
    })
}

fn has_same_verdict(change: &Change) -> bool {
    match (&change.sides.old, &change.sides.new) {
        (Some(old), Some(new)) => old.status == new.status,
        _ => false,
    }
}

/// Proofs of one name. One of the two may be absent.
struct Namesakes<'a> {
    name: &'a str,
    old: Option<&'a ProofRow>,
    new: Option<&'a ProofRow>,
}

/// Pairs the nth old proof of a name with the nth new one. Those that are only new come last.
///
/// How many proofs of an event are dropped may differ between runs, so like is paired with like
/// first.
fn pair_by_name<'a>(old: &'a [ProofRow], new: &'a [ProofRow]) -> Vec<Namesakes<'a>> {
    let mut pairs = Vec::from_iter(old.iter().map(|proof| Namesakes {
        name: &proof.name,
        old: Some(proof),
        new: None,
    }));
    let left = pair_off(&mut pairs, Vec::from_iter(new), |proof| {
        (&proof.name, proof.status == ProofStatus::Dropped)
    });
    for proof in pair_off(&mut pairs, left, |proof| &proof.name) {
        pairs.push(Namesakes {
            name: &proof.name,
            old: None,
            new: Some(proof),
        });
    }
    pairs
}

/// Gives each of `new` to the first lone old proof with its key, and returns those left over.
fn pair_off<'a, Key: Eq + Hash>(
    pairs: &mut [Namesakes<'a>],
    new: Vec<&'a ProofRow>,
    key: impl Fn(&'a ProofRow) -> Key,
) -> Vec<&'a ProofRow> {
    // Where the lone proofs of each key are, the first on top.
    let mut lone = FxHashMap::<Key, Vec<usize>>::default();
    for (index, pair) in pairs.iter().enumerate().rev() {
        if let (Some(old), None) = (pair.old, pair.new) {
            lone.entry(key(old)).or_default().push(index);
        }
    }
    let mut left = Vec::new();
    for proof in new {
        match lone.get_mut(&key(proof)).and_then(Vec::pop) {
            Some(index) => pairs[index].new = Some(proof),
            None => left.push(proof),
        }
    }
    left
}

fn compare(trace: &Trace, runs: &Pair<RunId>, proofs: &Namesakes) -> Result<Option<Change>> {
    let sides = Pair {
        old: side(trace, proofs.old)?,
        new: side(trace, proofs.new)?,
    };
    let look_alike = look_alike(&sides);
    let mut divergence = None;
    if let Some(old) = proofs.old
        && let Some(new) = proofs.new
    {
        // Comparing application by application is slow, so it needs a sign of a difference.
        if look_alike && history::outline(trace, old)? == history::outline(trace, new)? {
            return Ok(None);
        }
        divergence = find_divergence(trace, runs, old, new)?;
    }
    if look_alike && divergence.is_none() {
        return Ok(None);
    }
    Ok(Some(Change {
        name: proofs.name.to_owned(),
        sides,
        divergence,
    }))
}

fn side(trace: &Trace, proof: Option<&ProofRow>) -> Result<Option<Side>> {
    let Some(proof) = proof else {
        return Ok(None);
    };
    Ok(Some(Side {
        proof: proof.id,
        status: proof.status,
        applications: proof.applications().len(),
        goals: trace.goals(proof.id)?.len(),
    }))
}

/// Whether both are there, with the same verdict and size.
fn look_alike(sides: &Pair<Option<Side>>) -> bool {
    let (Some(old), Some(new)) = (&sides.old, &sides.new) else {
        return false;
    };
    old.status == new.status && old.applications == new.applications && old.goals == new.goals
}

fn find_divergence(
    trace: &Trace,
    runs: &Pair<RunId>,
    old: &ProofRow,
    new: &ProofRow,
) -> Result<Option<Divergence>> {
    let old_conjecture = trace.term(old.conjecture)?;
    let new_conjecture = trace.term(new.conjecture)?;
    if old_conjecture != new_conjecture {
        return Ok(Some(Divergence {
            goal: None,
            next: Pair {
                old: Deed::SetOutToProve(old_conjecture),
                new: Deed::SetOutToProve(new_conjecture),
            },
            blame: Blame::ConjectureChanged,
        }));
    }
    let Some(next) = first_difference(trace, old, new)? else {
        return Ok(None);
    };
    let goal = match next.old.as_ref().or(next.new.as_ref()) {
        Some(item) => trace.goal_name(item.step())?,
        None => None,
    };
    let old = Parting {
        run: runs.old,
        proof: old,
        next: next.old.as_ref(),
    };
    let new = Parting {
        run: runs.new,
        proof: new,
        next: next.new.as_ref(),
    };
    Ok(Some(Divergence {
        goal,
        next: Pair {
            old: history::deed(trace, old.next)?,
            new: history::deed(trace, new.next)?,
        },
        blame: blame::blame(trace, &old, &new)?,
    }))
}

/// What each proof did where they first differ. One of them may have ended.
fn first_difference(
    trace: &Trace,
    old: &ProofRow,
    new: &ProofRow,
) -> Result<Option<Pair<Option<Item>>>> {
    let mut old_history = History::new(trace, old)?;
    let mut new_history = History::new(trace, new)?;
    loop {
        let old = old_history.next()?;
        let new = new_history.next()?;
        let agree = match (&old, &new) {
            (None, None) => return Ok(None),
            (Some(old), Some(new)) => old.gist(trace)? == new.gist(trace)?,
            _ => false,
        };
        if !agree {
            return Ok(Some(Pair { old, new }));
        }
    }
}
