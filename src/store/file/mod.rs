//! Opening a trace file safely, to write or to read, and tidying after a crash.

mod format;
mod header;
mod lock;
mod seal;

pub use lock::Lock;
pub use seal::seal;

use super::books::is_of_book;
use crate::error::{Error, ErrorKind, Result, refuse};
use header::Condition;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A larger trace is not checked all through before a run is added, as every recording would feel it.
const LARGEST_CHECKED: u64 = 128 << 20;
/// How long SQLite waits for another program's transaction.
const PATIENCE: Duration = Duration::from_secs(5);
/// A reader holds the lock for a moment when it tidies up.
const WAIT_FOR_LOCK: Duration = Duration::from_millis(200);
const CACHED_STATEMENTS: usize = 128;

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let described = match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::new(
                ErrorKind::DiskFull,
                "the disk is full. What was recorded before that is kept.",
            ),
            Some(ErrorCode::SystemIoFailure) => Self::new(
                ErrorKind::Io,
                format!("cannot use the trace's disk, which may be full: {error}."),
            ),
            Some(ErrorCode::DatabaseBusy) => Self::new(
                ErrorKind::Busy,
                "the trace is busy: another program has locked it.",
            ),
            Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) => Self::new(
                ErrorKind::Io,
                format!("cannot open or write the trace: {error}."),
            ),
            _ => Self::new(
                ErrorKind::Damaged,
                format!("the trace is damaged: {error}. Record into a new file with --db."),
            ),
        };
        described.caused_by(error)
    }
}

/// The name of one of the files that go with the trace at `path`.
fn beside(path: &Path, suffix: &str) -> PathBuf {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    let mut name = path.into_os_string();
    name.push(suffix);
    name.into()
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection> {
    // An absolute path is never taken for a URI or for `:memory:`.
    let path = std::path::absolute(path)?;
    let db = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    db.busy_timeout(PATIENCE)?;
    db.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
    db.execute_batch(
        "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -24000",
    )?;
    Ok(db)
}

/// With the lock held, any run that says it is running has lost its recorder.
fn close_dead_runs(db: &Connection) -> Result {
    db.execute_batch(
        "UPDATE run_rows SET status = 'interrupted', message = 'the recorder died'
         WHERE status = 'running'",
    )?;
    Ok(())
}

fn lock_to_write(path: &Path) -> Result<Lock> {
    let name = path.display();
    let start = Instant::now();
    while start.elapsed() < WAIT_FOR_LOCK {
        match Lock::take(path) {
            Ok(Some(lock)) => return Ok(lock),
            Ok(None) => std::thread::sleep(Duration::from_millis(10)),
            Err(error) => {
                let message = format!("cannot write {name}: {error}. {NAME_ANOTHER}");
                return Err(Error::new(ErrorKind::Io, message).caused_by(error));
            }
        }
    }
    refuse!(
        Busy,
        "{name} is busy: another recorder is writing it. {NAME_ANOTHER}"
    );
}

const NAME_ANOTHER: &str = "Name another trace with --db or $PROVER_DB.";

fn check_for_damage(db: &Connection, path: &Path) -> Result {
    if path.metadata()?.len() > LARGEST_CHECKED {
        return Ok(());
    }
    let verdict: String =
        db.query_row("PRAGMA quick_check(1)", [], |row| row.get("quick_check"))?;
    if verdict != "ok" {
        let name = path.display();
        refuse!(
            Damaged,
            "{name} is damaged, so nothing is added to it. {NAME_ANOTHER}"
        );
    }
    Ok(())
}

pub fn open_to_write(path: &Path) -> Result<(Connection, Lock)> {
    let is_unfinished = path.exists() && header::inspect(path)? == Condition::Unfinished;
    let lock = lock_to_write(path)?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE;
    let mut db = connect(path, flags)?;
    // Waiting for the disk would slow a quick book by a tenth. Its trace is as safe from a loss of
    // power as its certificate is, and is replaced if it is damaged.
    let synchronous = if is_of_book(path) { "OFF" } else { "NORMAL" };
    db.pragma_update(None, "synchronous", synchronous)?;
    check_for_damage(&db, path)?;
    format::migrate(&mut db, path)?;
    // Small checkpoints leave little to copy once the proof has ended.
    db.execute_batch("PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 250")?;
    if is_unfinished {
        close_dead_runs(&db)?;
    }
    Ok((db, lock))
}

/// Removes a trace, whatever its state, and the files that SQLite has beside it.
pub fn remove(path: &Path) -> Result {
    let _lock = lock_to_write(path)?;
    for suffix in ["-wal", "-shm", "-journal"] {
        _ = std::fs::remove_file(beside(path, suffix));
    }
    Ok(std::fs::remove_file(path)?)
}

pub fn open_to_read(path: &Path) -> Result<Connection> {
    if path.is_dir() {
        refuse!(
            NotATrace,
            "{} is a folder, and this command reads one trace. Name one, or a book's .lisp file, with --db.",
            path.display()
        );
    }
    if !path.metadata().is_ok_and(|file| file.len() > 0) {
        refuse!(
            NotFound,
            "there is no trace at {}. Make one with `prover record FILE`, or name one with --db.",
            path.display()
        );
    }
    if header::inspect(path)? == Condition::Unfinished {
        // A failure here, as in a read-only folder, leaves the file as readable as it was.
        _ = tidy(path);
    }
    reopen(path)
}

/// Another connection to a file that this process has checked. Checking again would close a
/// descriptor of it, and with that the system drops every lock that SQLite holds on it.
pub fn reopen(path: &Path) -> Result<Connection> {
    let db = connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    match format::of(&db, path)? {
        0 => refuse!(
            NotFound,
            "there is no trace at {}: its recorder died before it wrote anything.",
            path.display()
        ),
        format => format::emulate(&db, format)?,
    }
    Ok(db)
}

/// A trace of the latest format, with no rows and no file.
pub fn empty_in_memory() -> Result<Connection> {
    let mut db = Connection::open_in_memory()?;
    format::migrate(&mut db, Path::new(":memory:"))?;
    Ok(db)
}

fn tidy(path: &Path) -> Result {
    let Some(_lock) = Lock::take(path)? else {
        return Ok(());
    };
    let db = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    format::of(&db, path)?;
    close_dead_runs(&db)?;
    seal(db, path);
    Ok(())
}
