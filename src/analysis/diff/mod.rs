//! What changed between two runs, where each changed proof went another way, and why.
//!
//! Blame rests on worlds, theories, hints and the runes of steps, so a proof that was recorded only
//! in outline will do. Applications add detail where both proofs have them.

mod baseline;
mod blame;
mod comparison;
mod course;
mod differences;
mod history;
mod pairing;
mod setting;
mod statements;

pub(crate) use baseline::{failure_and_last_success, last_good_run, last_proved};
pub(crate) use blame::{Blame, Culprit};
pub(crate) use differences::{Differences, HintChange};
pub(crate) use history::Deed;
pub(crate) use pairing::is_of_guards;
pub(crate) use setting::Fate;
pub(crate) use statements::Statement;

use crate::error::Result;
use crate::store::{GoalName, ProofId, ProofRow, RunId, Scope, Trace, row_types};
use crate::trace::ProofStatus;
use comparison::Comparison;

/// Something of each run.
pub(crate) struct Pair<T> {
    pub old: T,
    pub new: T,
}

/// What tells a proof from the one that it is compared with: its run, unless they share one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Label {
    Run(RunId),
    Proof(ProofId),
}

/// How much of the answer is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// Only the first change has its [`Differences`].
    Screenful,
    All,
}

pub(crate) struct Diff {
    pub runs: Pair<RunId>,
    pub extent: Extent,
    /// How many proofs went the same way.
    pub unchanged: usize,
    /// New failures come first, and then other changed verdicts.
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
    /// False for an outline, or if the run was collected narrowly.
    pub has_every_application: bool,
    pub goals: usize,
}

/// The point at which two proofs part. If one failed, it is the one that led to the failure.
pub(crate) struct Divergence {
    pub labels: Pair<Label>,
    pub goal: Option<GoalName>,
    /// What each run did next.
    pub next: Pair<Deed>,
    pub blame: Blame,
    /// Absent unless they are wanted, and both worlds were recorded.
    pub differences: Option<Differences>,
}

pub(crate) fn diff(trace: &Trace, old: &Scope, new: &Scope, extent: Extent) -> Result<Diff> {
    let mut pairs = pairing::pair_by_name(trace, &old.proofs, &new.proofs)?;
    pairs.sort_by_key(|pair| urgency(pair.old, pair.new));
    let mut diff = Diff {
        runs: Pair {
            old: old.run.id,
            new: new.run.id,
        },
        extent,
        unchanged: 0,
        changes: Vec::new(),
    };
    for pair in pairs {
        let sides = Pair {
            old: side(trace, old, pair.old)?,
            new: side(trace, new, pair.new)?,
        };
        let mut divergence = None;
        if let (Some(old), Some(new)) = (pair.old, pair.new) {
            let comparison = Comparison::new(trace, old, new)?;
            if !comparison.has_changed()? {
                diff.unchanged += 1;
                continue;
            }
            let wants_differences = extent == Extent::All || diff.changes.is_empty();
            divergence = Some(comparison.divergence(wants_differences)?);
        }
        diff.changes.push(Change {
            name: pair.name.to_owned(),
            sides,
            divergence,
        });
    }
    Ok(diff)
}

/// Why `failed` failed where `proved` did not. They may be of any runs.
pub(crate) fn cause(trace: &Trace, proved: &ProofRow, failed: &ProofRow) -> Result<Blame> {
    let (_, blame) = Comparison::new(trace, proved, failed)?.judge()?;
    Ok(blame)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    NewFailure,
    OtherVerdict,
    InOneRun,
    SameVerdict,
}

fn urgency(old: Option<&ProofRow>, new: Option<&ProofRow>) -> Urgency {
    let has_failed = |proof: Option<&ProofRow>| proof.is_some_and(|it| it.status.is_failure());
    match (old, new) {
        _ if has_failed(new) && !has_failed(old) => Urgency::NewFailure,
        (Some(old), Some(new)) if old.status == new.status => Urgency::SameVerdict,
        (Some(_), Some(_)) => Urgency::OtherVerdict,
        _ => Urgency::InOneRun,
    }
}

fn side(trace: &Trace, scope: &Scope, proof: Option<&ProofRow>) -> Result<Option<Side>> {
    let Some(proof) = proof else {
        return Ok(None);
    };
    Ok(Some(Side {
        proof: proof.id,
        status: proof.status,
        applications: proof.applications().len(),
        has_every_application: scope.run.kept_every_application_of(proof),
        goals: trace.goals(proof.id)?.len(),
    }))
}

row_types! {
    struct RunOfProof {
        run: RunId,
    }
}

fn run_of(trace: &Trace, proof: &ProofRow) -> Result<RunId> {
    let row: RunOfProof = trace.row("SELECT run FROM proof_rows WHERE id = ?", [proof.id])?;
    Ok(row.run)
}
