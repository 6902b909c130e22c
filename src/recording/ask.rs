//! Answering a file's own queries from the trace, for an engine that cannot.

use crate::analysis::Lens;
use crate::analysis::query::{NO_MORE_RESULTS, NO_RESULTS, Search};
use crate::error::Result;
use crate::logic::{Pattern, Vocabulary};
use crate::store::{RunId, Trace};
use crate::trace::QueryKind;

pub(super) fn answer(
    trace: &Trace,
    run: RunId,
    vocabulary: &Vocabulary,
    kind: QueryKind,
    pattern: &Pattern,
) -> Result<String> {
    let scope = trace.scope(Some(run.0), None)?;
    let lens = Lens { trace, vocabulary };
    let mut search = Search::in_scope(trace, pattern, kind.seeks_subterm(), &scope);
    let mut answers = Vec::new();
    while let Some(found) = search.next()? {
        answers.push(lens.answer(&found, false)?.to_string());
        if !kind.is_starred() {
            return Ok(answers.join("\n"));
        }
    }
    let last_words = if answers.is_empty() {
        NO_RESULTS
    } else {
        NO_MORE_RESULTS
    };
    answers.push(format!("{last_words}\n"));
    Ok(answers.join("\n"))
}
