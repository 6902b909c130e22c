//! How did a proof fail, and what is worth asking next?

use super::checkpoints::{self, ProofCheckpoints, Selection};
use super::diff;
use super::loops::{self, Loop};
use super::suspects::{self, Diagnosis};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::Term;
use crate::store::{ProofChoice, ProofRow, Scope, Trace};
use crate::trace::ProofStatus;
use std::ops::RangeInclusive;

/// A term to suggest should be more than a variable, and short enough to retype.
const SUGGESTED_SIZES: RangeInclusive<u32> = 2..=11;
const MOST_SUBTERMS_CONSIDERED: usize = 1000;

pub(crate) struct FailedProof {
    pub proof: ProofRow,
    pub ending: Ending,
    pub diagnosis: Diagnosis,
    /// Whether an earlier proof of the same theorem succeeded.
    pub was_proved_before: bool,
    /// Whether commands are about it when they are given no `--proof`.
    pub is_default: bool,
    /// A short subterm of its first checkpoint that the conjecture lacks, to ask about.
    pub new_subterm: Option<Term>,
}

pub(crate) enum Ending {
    Looped(Loop),
    CutShort { complaint: Option<String> },
    Failed(ProofCheckpoints),
}

/// Explains a proof of `scope` that did not succeed.
pub(crate) fn failure(trace: &Trace, scope: &Scope, proof: &ProofRow) -> Result<FailedProof> {
    let found = checkpoints::of_proof(trace, proof, Selection::Key)?;
    let new_subterm = match found.checkpoints.first() {
        Some(first) => new_subterm(&first.clause, &trace.term(proof.conjecture)?),
        None => None,
    };
    let ending = if let Some(cycle) = loops::of_proof(trace, proof)? {
        Ending::Looped(cycle)
    } else if proof.status == ProofStatus::Aborted {
        let mut events = trace.events(scope.run.id)?.into_iter();
        let event = events.find(|event| Some(event.id) == proof.event);
        Ending::CutShort {
            complaint: event.and_then(|event| event.message),
        }
    } else {
        Ending::Failed(found)
    };
    let default_scope = trace.scope(Some(scope.run.id), ProofChoice::Default)?;
    Ok(FailedProof {
        proof: proof.clone(),
        ending,
        diagnosis: suspects::of_proof(trace, scope, proof)?,
        was_proved_before: diff::last_proved(trace, proof)?.is_some(),
        is_default: default_scope.proofs.iter().any(|it| it.id == proof.id),
        new_subterm,
    })
}

/// The smallest new subterm of the conclusion. Calls of `CAR`, `CDR` and `NOT` are the last
/// choice, since they seldom surprise anyone.
fn new_subterm(clause: &Term, conjecture: &Term) -> Option<Term> {
    let is_dull = |term: &Term| matches!(term.function(), Some(s::CAR | s::CDR | s::NOT));
    let conclusion = clause.args().last()?;
    conclusion
        .subterms()
        .take(MOST_SUBTERMS_CONSIDERED)
        .filter(|term| SUGGESTED_SIZES.contains(&term.size()) && !conjecture.contains(term))
        .min_by_key(|term| (is_dull(term), term.size()))
        .cloned()
}
