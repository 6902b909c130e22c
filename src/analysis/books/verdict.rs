//! Judging a certification as it ends, so that a report on thousands need analyse nothing.

use crate::analysis::diff::{self, Blame, Fate};
use crate::analysis::suspects::{self, Evidence};
use crate::error::Result;
use crate::logic::Rune;
use crate::store::{Cause, ProofChoice, ProofRow, RunId, Scope, Trace, Verdict, row_types};
use crate::trace::{ProofStatus, RunStatus};

row_types! {
    struct Total {
        frames: i64,
    }
}

struct Finding {
    cause: Cause,
    culprit: Option<Rune>,
}

impl From<Cause> for Finding {
    fn from(cause: Cause) -> Self {
        Self {
            cause,
            culprit: None,
        }
    }
}

pub(crate) fn judge(trace: &Trace, run: RunId, is_certified: bool) -> Result<Verdict> {
    let scope = trace.scope(Some(run), ProofChoice::All)?;
    let sql = "SELECT coalesce(sum(tries), 0) AS frames FROM cost_rows WHERE run = ?";
    let mut verdict = Verdict {
        run,
        is_certified,
        proofs: scope.proofs.len() as i64,
        frames: trace.row::<Total>(sql, [run])?.frames,
        theorem: None,
        culprit: None,
        cause: None,
    };
    if is_certified {
        return Ok(verdict);
    }
    // Certification stops at the failure that counts.
    let failed = scope.proofs.last().filter(|it| it.status.is_failure());
    let finding = match failed {
        Some(proof) => explain(trace, &scope, proof)?,
        None if scope.run.status == RunStatus::Complete => Cause::Error.into(),
        None => Cause::CutShort.into(),
    };
    verdict.theorem = failed.map(|proof| proof.name.clone());
    // In no book's package, so that a rune has one name in all of them.
    verdict.culprit = finding.culprit.map(|rune| rune.to_string());
    verdict.cause = Some(finding.cause);
    Ok(verdict)
}

/// Any other run of a book's trace is the last good one.
fn explain(trace: &Trace, scope: &Scope, failed: &ProofRow) -> Result<Finding> {
    if let Some(proved) = diff::last_proved(trace, failed)?
        && scope.proofs.iter().all(|it| it.id != proved.id)
        && let Some(finding) = of_blame(diff::cause(trace, &proved, failed)?)
    {
        return Ok(finding);
    }
    if let Some(finding) = of_failure_alone(trace, scope, failed)? {
        return Ok(finding);
    }
    Ok(match failed.status {
        ProofStatus::Aborted => Cause::CutShort.into(),
        _ => Cause::Unknown.into(),
    })
}

fn of_blame(blame: Blame) -> Option<Finding> {
    match blame {
        Blame::Rule { culprit, .. } => Some(Finding {
            cause: match culprit.fate {
                Fate::Disabled => Cause::Disabled,
                Fate::Absent | Fate::Unproved => Cause::Absent,
                Fate::Restated(_) => Cause::Restated,
                Fate::HandsOff(_) | Fate::Restricted => Cause::HeldBack,
            },
            culprit: Some(culprit.rune),
        }),
        Blame::ConjectureChanged => Some(Cause::Conjecture.into()),
        Blame::Hints(_) => Some(Cause::Hints.into()),
        Blame::SameSteps | Blame::NoEvidence { .. } | Blame::NotRecorded { .. } => None,
    }
}

fn of_failure_alone(trace: &Trace, scope: &Scope, failed: &ProofRow) -> Result<Option<Finding>> {
    let scope = trace.scope(Some(scope.run.id), ProofChoice::Id(failed.id))?;
    let diagnosis = suspects::of_proof(trace, &scope, failed)?;
    if diagnosis.counterexample.is_some() {
        return Ok(Some(Cause::False.into()));
    }
    let mut suspects = diagnosis.suspects.into_iter();
    let likeliest = suspects.find(|it| it.stands_out && it.rune.is_some());
    Ok(likeliest.map(|suspect| Finding {
        cause: match suspect.evidence {
            Evidence::Loop(_) => Cause::Loop,
            _ => Cause::Suspect,
        },
        culprit: suspect.rune,
    }))
}
