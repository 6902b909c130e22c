//! Opening a trace file safely: what it is, its version, its lock, and tidying after a crash.

use crate::error::{Error, ErrorKind, Result, refuse};
use rusqlite::{Connection, ErrorCode, OpenFlags};
use std::fs::{File, TryLockError};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// "PRVR", in the header of every trace.
const APPLICATION_ID: u32 = 0x5052_5652;
/// A trace's version is the number of these that it has had.
const MIGRATIONS: &[&str] = &[include_str!("../../migrations/0001_trace.sql")];
/// A larger trace is not checked all through before a run is added, as every recording would feel it.
const LARGEST_CHECKED: u64 = 128 << 20;
const PATIENCE: Duration = Duration::from_secs(5);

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

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path
        .canonicalize()
        .unwrap_or_else(|_| path.into())
        .into_os_string();
    name.push(suffix);
    name.into()
}

/// The right to write a trace. The system releases it however its holder ends.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Nothing, if another process holds it.
    fn take(trace: &Path) -> std::io::Result<Option<Self>> {
        let path = beside(trace, "-lock");
        let file = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(&path)?;
        match file.try_lock() {
            // The last holder may have removed the name between our opening and our locking.
            Ok(()) if !is_named(&file, &path) => Self::take(trace),
            Ok(()) => Ok(Some(Self { path, _file: file })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error),
        }
    }
}

fn is_named(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    file.metadata().ok().map(|it| it.ino()) == path.metadata().ok().map(|it| it.ino())
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.path);
    }
}

/// Checks the header before SQLite sees the file, as SQLite may write to what it opens.
/// Says whether the file is in write-ahead mode, as it is during a recording and after a crash.
fn inspect(path: &Path) -> Result<bool> {
    let name = path.display();
    let mut header = Vec::new();
    let length = File::open(path)
        .and_then(|file| {
            (&file)
                .take(100)
                .read_to_end(&mut header)
                .and_then(|_| file.metadata())
        })
        .map_err(|error| Error::new(ErrorKind::Io, format!("cannot read {name}: {error}.")))?
        .len();
    if header.is_empty() {
        return Ok(false);
    }
    if !header.starts_with(b"SQLite format 3\0") {
        refuse!(
            NotATrace,
            "{name} is not a trace: it is not an SQLite file. Name another with --db."
        );
    }
    let word = |at: usize| {
        header.get(at..at + 4).map_or(0, |bytes| {
            bytes.iter().fold(0, |n, &b| n << 8 | u32::from(b))
        })
    };
    let (page_size, write_ahead) = (u64::from(word(16) >> 16), header.get(18) == Some(&2));
    let unfinished = write_ahead || beside(path, "-journal").exists();
    if header.len() == 100 && word(68) != APPLICATION_ID {
        refuse!(
            NotATrace,
            "{name} is not a trace: it is another program's SQLite file. Name another with --db."
        );
    }
    if header.len() < 100 || !unfinished && length < page_size * u64::from(word(28)) {
        refuse!(
            Damaged,
            "{name} is truncated: it ends after {length} bytes. Copy it again, or record into a new file with --db."
        );
    }
    check_version(path, word(60))?;
    Ok(unfinished)
}

fn check_version(path: &Path, version: u32) -> Result<usize> {
    if version as usize > MIGRATIONS.len() {
        let (name, known) = (path.display(), MIGRATIONS.len());
        refuse!(
            NewerFormat,
            "{name} is from a newer version of prover: its format is {version}, and this one reads up to {known}. Upgrade prover."
        );
    }
    Ok(version as usize)
}

fn version(db: &Connection, path: &Path) -> Result<usize> {
    check_version(
        path,
        db.pragma_query_value(None, "user_version", |row| row.get(0))?,
    )
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection> {
    // An absolute path is never taken for a URI or for `:memory:`.
    let db = Connection::open_with_flags(
        std::path::absolute(path)?,
        flags | OpenFlags::SQLITE_OPEN_NO_MUTEX,
    )?;
    db.busy_timeout(PATIENCE)?;
    db.set_prepared_statement_cache_capacity(64);
    db.execute_batch(
        "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -24000",
    )?;
    Ok(db)
}

/// Runs the migrations that the file lacks, all or none.
fn migrate(db: &mut Connection, path: &Path, migrations: &[&str]) -> Result {
    let done = version(db, path)?;
    if done < migrations.len() {
        let transaction = db.transaction()?;
        migrations[done..]
            .iter()
            .try_for_each(|migration| transaction.execute_batch(migration))?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", migrations.len() as u32)?;
        transaction.commit()?;
    }
    Ok(())
}

/// With the lock held, any run that says it is running has lost its recorder.
fn close_dead_runs(db: &Connection) -> Result {
    db.execute(
        "UPDATE run_rows SET status = 'interrupted', message = 'the recorder died' WHERE status = 'running'",
        [],
    )?;
    Ok(())
}

pub fn open_to_write(path: &Path) -> Result<(Connection, Lock)> {
    let unfinished = path.exists() && inspect(path)?;
    let start = Instant::now();
    let lock = loop {
        match Lock::take(path) {
            Ok(Some(lock)) => break lock,
            // A reader holds the lock for a moment when it tidies up.
            Ok(None) if start.elapsed() < Duration::from_millis(200) => {
                std::thread::sleep(Duration::from_millis(10))
            }
            Ok(None) => refuse!(
                Busy,
                "{} is busy: another `prover record` is writing it. Wait, or name another with --db.",
                path.display()
            ),
            Err(error) => refuse!(
                Io,
                "cannot write {}: {error}. Name another file with --db.",
                path.display()
            ),
        }
    };
    let mut db = connect(
        path,
        OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE,
    )?;
    if path.metadata()?.len() <= LARGEST_CHECKED {
        let verdict: String = db.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        if verdict != "ok" {
            refuse!(
                Damaged,
                "{} is damaged, so nothing is added to it. Record into a new file with --db.",
                path.display()
            );
        }
    }
    migrate(&mut db, path, MIGRATIONS)?;
    // Small checkpoints leave little to copy once the proof has ended.
    db.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 250",
    )?;
    if unfinished {
        close_dead_runs(&db)?;
    }
    Ok((db, lock))
}

/// Folds the write-ahead log in, leaving one file. While a reader is open that must wait, and the
/// next command to find the file idle does it.
pub fn seal(db: &Connection, wait: Duration) {
    let start = Instant::now();
    _ = db.busy_timeout(Duration::ZERO);
    while db.execute_batch("PRAGMA journal_mode = DELETE").is_err() && start.elapsed() < wait {
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub fn open_to_read(path: &Path) -> Result<Connection> {
    if path.metadata().map_or(true, |file| file.len() == 0) {
        refuse!(
            NotFound,
            "there is no trace at {}. Make one with `prover record FILE`, or name one with --db.",
            path.display()
        );
    }
    if inspect(path)? {
        // A failure here, as in a read-only folder, leaves the file as readable as it was.
        _ = tidy(path);
    }
    reopen(path)
}

/// Another connection to a file that this process has checked. Checking again would close a
/// descriptor of it, and with that the system drops every lock that SQLite holds on it.
pub fn reopen(path: &Path) -> Result<Connection> {
    let db = connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    if version(&db, path)? == 0 {
        refuse!(
            NotFound,
            "there is no trace at {}: its recorder died before it wrote anything.",
            path.display()
        );
    }
    Ok(db)
}

fn tidy(path: &Path) -> Result {
    if let Some(_lock) = Lock::take(path)? {
        let db = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        version(&db, path)?;
        close_dead_runs(&db)?;
        seal(&db, Duration::ZERO);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_migration_changes_nothing() {
        let mut db = Connection::open_in_memory().unwrap();
        assert!(
            migrate(
                &mut db,
                Path::new("t"),
                &["CREATE TABLE a (x)", "CREATE TABLE b (x); NONSENSE"]
            )
            .is_err()
        );
        assert_eq!(version(&db, Path::new("t")).unwrap(), 0);
        assert_eq!(
            db.query_row("SELECT count(*) FROM sqlite_schema", [], |row| row
                .get::<_, i64>(0))
                .unwrap(),
            0
        );
    }
}
