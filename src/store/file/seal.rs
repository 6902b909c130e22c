//! Leaving a finished trace as one file.

use super::beside;
use crate::error::Result;
use rusqlite::Connection;
use std::path::Path;
use std::time::{Duration, Instant};

/// Long enough for a command to finish reading. Whatever is still open then may stay so for hours.
const WAIT_FOR_READERS: Duration = Duration::from_millis(300);

/// Folds the write-ahead log in, and closes the file. The caller holds the trace's lock.
pub fn seal(db: Connection, path: &Path) {
    _ = db.busy_timeout(Duration::ZERO);
    let start = Instant::now();
    while start.elapsed() < WAIT_FOR_READERS {
        if db.execute_batch("PRAGMA journal_mode = DELETE").is_ok() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    // After a failure the files are as they were, and the next command tries again.
    if let Err(error) = replace_with_copy(&db, path) {
        log::debug!("{} keeps its log for now: {error}", path.display());
    }
}

/// SQLite gives up its log only when it has the file alone. So a whole copy takes the file's name,
/// and readers go on with the files that they have open.
fn replace_with_copy(db: &Connection, path: &Path) -> Result {
    let path = path.canonicalize()?;
    let copy = tempfile::Builder::new()
        .prefix(".prover-")
        .tempfile_in(path.parent().unwrap_or(&path))?;
    let name = copy.path().as_os_str().as_encoded_bytes();
    db.execute("VACUUM INTO CAST(? AS TEXT)", [name])?;
    copy.as_file()
        .set_permissions(path.metadata()?.permissions())?;
    copy.as_file().sync_all()?;
    // The log must go first, or a new reader would apply it to the copy.
    db.execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?;
    for suffix in ["-wal", "-shm"] {
        std::fs::remove_file(beside(&path, suffix))?;
    }
    copy.persist(&path).map_err(|error| error.error)?;
    Ok(())
}
