//! Was a theorem that now fails proved before?

use crate::error::Result;
use crate::logic::Rune;
use crate::store::{ProofId, ProofRow, Trace, query, real_runes, row_types};
use rustc_hash::FxHashSet;

row_types! {
    pub(crate) struct EarlierProof {
        id: ProofId,
    }
}

/// The last proof of the same theorem that succeeded, in any run.
pub(crate) fn proved_before(trace: &Trace, proof: &ProofRow) -> Result<Option<EarlierProof>> {
    Ok(trace.rows(query!("proved_before"), [proof.id])?.pop())
}

/// The runes that changed that proof's goals.
pub(crate) fn runes_used(trace: &Trace, proof: &ProofRow) -> Result<FxHashSet<Rune>> {
    let mut runes = FxHashSet::default();
    if let Some(earlier) = proved_before(trace, proof)? {
        for step in trace.steps(earlier.id)? {
            runes.extend(real_runes(&trace.object(step.runes)?));
        }
    }
    Ok(runes)
}
