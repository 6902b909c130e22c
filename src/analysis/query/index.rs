//! The index of top-level successes, which spares a query from reading every application.

use crate::error::Result;
use crate::logic::Term;
use crate::store::{ApplicationId, ApplicationRange, NodeId, Trace, json_array, query, row_types};

/// Past these, a term is so common that a scan will meet it sooner than the index can list it.
const MOST_HOLDERS: usize = 3000;
const MOST_CANDIDATES: usize = 8 * MOST_HOLDERS;

row_types! {
    /// An application that may have introduced a term.
    pub(super) struct Candidate {
        application: ApplicationId,
        target: NodeId,
        result: NodeId,
    }

    struct Holder {
        hash: i64,
    }
}

/// Visits the top-level successes in order, until `visit` finds something.
pub(super) fn scan<Found>(
    trace: &Trace,
    range: ApplicationRange,
    visit: impl FnMut(Candidate) -> Result<Option<Found>>,
) -> Result<Option<Found>> {
    trace.find_row(query!("products"), (range.first, range.last), visit)
}

/// The top-level successes whose results may be `term`, in order; nothing if there are too many.
pub(super) fn with_result(
    trace: &Trace,
    range: ApplicationRange,
    term: &Term,
) -> Result<Option<Vec<Candidate>>> {
    with_hashes(trace, range, &[term.fingerprint().short()])
}

/// Likewise, those whose results may have `term` anywhere in them.
pub(super) fn with_subterm(
    trace: &Trace,
    range: ApplicationRange,
    term: &Term,
) -> Result<Option<Vec<Candidate>>> {
    let params = (term.fingerprint().short(), MOST_HOLDERS as i64);
    let holders: Vec<Holder> = trace.rows(query!("holders"), params)?;
    if holders.len() == MOST_HOLDERS {
        return Ok(None);
    }
    let hashes: Vec<i64> = holders.iter().map(|holder| holder.hash).collect();
    with_hashes(trace, range, &hashes)
}

fn with_hashes(
    trace: &Trace,
    range: ApplicationRange,
    hashes: &[i64],
) -> Result<Option<Vec<Candidate>>> {
    let limit = MOST_CANDIDATES as i64;
    let params = (json_array(hashes), range.first, range.last, limit);
    let mut candidates: Vec<Candidate> = trace.rows(query!("products_by_hash"), params)?;
    if candidates.len() == MOST_CANDIDATES {
        return Ok(None);
    }
    candidates.sort_unstable_by_key(|candidate| candidate.application);
    Ok(Some(candidates))
}
