//! What to compare with, when nobody says.

use super::pairing::is_of_guards;
use crate::error::Result;
use crate::store::{ChosenAs, ProofChoice, ProofRow, RunRow, Scope, Trace};
use crate::trace::{EventStatus, ProofStatus, RunStatus};

/// The name of every proof that has none of its own.
const ANONYMOUS: &str = "THM";

/// The last run before `run` that ran to its end with no form rejected, and that is of the same file
/// or has a proof of the same name.
pub(crate) fn last_good_run(trace: &Trace, run: &RunRow) -> Result<Option<RunRow>> {
    let mut proofs = trace.proofs(run.id)?;
    if let Some(failed) = proofs.iter().position(|it| it.status.is_failure()) {
        proofs = vec![proofs.swap_remove(failed)];
    }
    for earlier in trace.runs()?.into_iter().rev() {
        if earlier.id >= run.id || earlier.status != RunStatus::Complete {
            continue;
        }
        let events = trace.events(earlier.id)?;
        if events.iter().any(|event| event.status != EventStatus::Ok) {
            continue;
        }
        let is_namesake = |old: &ProofRow| proofs.iter().any(|new| new.name == old.name);
        if earlier.file == run.file || trace.proofs(earlier.id)?.iter().any(is_namesake) {
            return Ok(Some(earlier));
        }
    }
    Ok(None)
}

/// The last earlier proof, in any run, that proved what `failed` does not: its very conjecture, or
/// else one of its name.
pub(crate) fn last_proved(trace: &Trace, failed: &ProofRow) -> Result<Option<ProofRow>> {
    let mut namesakes = Vec::new();
    for run in trace.runs()? {
        namesakes.extend(trace.proofs(run.id)?.into_iter().filter(|proof| {
            proof.id < failed.id && proof.name == failed.name && proof.status == ProofStatus::Proved
        }));
    }
    let conjecture = trace.term(failed.conjecture)?;
    for proof in namesakes.iter().rev() {
        if trace.term(proof.conjecture)? == conjecture {
            return Ok(Some(proof.clone()));
        }
    }
    if failed.name == ANONYMOUS {
        return Ok(None);
    }
    for proof in namesakes.into_iter().rev() {
        // Another proof of an event that failed, or of a function's termination, proved something else.
        if is_of_guards(trace, &proof)? == is_of_guards(trace, failed)?
            && proof.event != failed.event
        {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

/// The first of the chosen proofs to fail, or in a live run the latest, and the last proof of
/// the same before it. Each is in a scope of its own.
pub(crate) fn failure_and_last_success(
    trace: &Trace,
    run: &RunRow,
    choice: ProofChoice,
) -> Result<Option<super::Pair<Scope>>> {
    let mut failures = trace.scope(Some(run.id), choice)?.proofs;
    failures.retain(|proof| proof.status.is_failure());
    if run.is_live() {
        failures.reverse();
    }
    let Some(failed) = failures.into_iter().next() else {
        return Ok(None);
    };
    let Some(proved) = last_proved(trace, &failed)? else {
        return Ok(None);
    };
    let its_run = trace.run(Some(super::run_of(trace, &proved)?))?;
    Ok(Some(super::Pair {
        old: trace.scope_of(its_run, vec![proved], ChosenAs::Named)?,
        new: trace.scope_of(run.clone(), vec![failed], ChosenAs::Named)?,
    }))
}
