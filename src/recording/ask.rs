//! Answering a file's own queries from the trace, for an engine that cannot.

use crate::analysis::query;
use crate::error::Result;
use crate::logic::{Pattern, Vocabulary};
use crate::store::{ProofChoice, RunId, Trace};
use crate::trace::QueryKind;
use crate::view::{Printer, View};

pub(super) fn answer(
    trace: &Trace,
    run: RunId,
    vocabulary: &Vocabulary,
    kind: QueryKind,
    pattern: &Pattern,
) -> Result<String> {
    let scope = trace.scope(Some(run), ProofChoice::Default)?;
    let results = query::ask(trace, &scope, kind, pattern.clone())?;
    Ok(results.text(Printer::new(vocabulary)))
}
