//! A book's own trace, which keeps the latest certification and the latest that succeeded.

use crate::analysis::books::judge;
use crate::error::{Error, ErrorKind, Result};
use crate::store::{Editor, RunId, RunInfo, Trace, Writer};
use crate::trace::BookEnd;
use std::path::Path;

/// Starts a run in the book's trace at `db`.
pub(super) fn begin(db: &Path, info: RunInfo) -> Result<Writer> {
    if let Some(folder) = db.parent()
        && let Err(error) = std::fs::create_dir_all(folder)
    {
        let message = format!("cannot write {}: {error}.", db.display());
        return Err(Error::new(ErrorKind::Io, message).caused_by(error));
    }
    // A recorder that died has not pruned. Nobody is there to mend a damaged trace, so it starts over.
    if db.exists() {
        match Editor::open(db).and_then(Editor::prune) {
            Err(error) if error.kind() == ErrorKind::Damaged => Editor::remove(db)?,
            pruned => pruned?,
        }
    }
    Writer::create(db, info)
}

/// Notes how the finished `run` ended, and drops the runs that it outdates.
pub(super) fn conclude(db: &Path, run: RunId, end: BookEnd) -> Result {
    let verdict = match end {
        BookEnd::Certified | BookEnd::Failed => {
            Some(judge(&Trace::open(db)?, run, end == BookEnd::Certified)?)
        }
        BookEnd::Prepared | BookEnd::Unknown => None,
    };
    let mut editor = Editor::open(db)?;
    if let Some(verdict) = verdict {
        editor.add_verdict(&verdict)?;
    }
    if end == BookEnd::Prepared {
        editor.drop_runs(&[run])?;
    }
    editor.prune()
}
