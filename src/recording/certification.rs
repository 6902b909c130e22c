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
    if db.exists() {
        match make_room(db) {
            // Nobody is there to mend it, so it starts over.
            Err(error) if error.kind() == ErrorKind::Damaged => Editor::remove(db)?,
            made => made?,
        }
    }
    Writer::create(db, info)
}

/// Done first, so that the trace stays bounded even if no run ever finishes.
fn make_room(db: &Path) -> Result {
    let mut editor = Editor::open(db)?;
    editor.prune(None)?;
    editor.close()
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
    match end {
        BookEnd::Prepared => editor.prune(None)?,
        _ => editor.prune(Some(run))?,
    }
    let is_empty = editor.is_empty()?;
    editor.close()?;
    if is_empty {
        Editor::remove(db)?;
    }
    Ok(())
}
