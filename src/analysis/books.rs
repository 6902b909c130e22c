//! What came of certifying a book.

use crate::error::Result;
use crate::store::{RunId, Trace, Verdict, row_types};

row_types! {
    struct Total {
        frames: i64,
    }
}

/// The verdict on a finished certification.
pub(crate) fn judge(trace: &Trace, run: RunId, is_certified: bool) -> Result<Verdict> {
    let proofs = trace.proofs(run)?;
    let sql = "SELECT coalesce(sum(tries), 0) AS frames FROM cost_rows WHERE run = ?";
    let total: Total = trace.row(sql, [run])?;
    let failed = proofs.iter().rfind(|proof| proof.status.is_failure());
    Ok(Verdict {
        run,
        is_certified,
        proofs: proofs.len() as i64,
        frames: total.frames,
        theorem: failed.map(|proof| proof.name.clone()),
        culprit: None,
        cause: None,
    })
}
