//! Changing a trace that is not being recorded: dropping runs, and noting a verdict.

mod nodes;

use super::file::{self, Lock};
use super::select::{self, json_array, query, row_types};
use super::verdicts::Verdict;
use super::{RunId, insert};
use crate::error::{Error, ErrorKind, Result};
use rusqlite::Connection;
use std::path::{Path, PathBuf};

row_types! {
    struct IdRow {
        id: RunId,
    }
}

/// Each change is one transaction, so a reader, or a crash, sees all of it or none.
pub(crate) struct Editor {
    db: Connection,
    path: PathBuf,
    has_dropped: bool,
    // Last, so that it outlives the connection.
    _lock: Lock,
}

impl Editor {
    pub fn open(path: &Path) -> Result<Self> {
        let (db, lock) = file::open_to_write(path)?;
        Ok(Self {
            db,
            path: path.into(),
            has_dropped: false,
            _lock: lock,
        })
    }

    /// Removes a whole trace, unless it is being recorded.
    pub fn remove(path: &Path) -> Result {
        file::remove(path)
    }

    pub fn add_verdict(&self, verdict: &Verdict) -> Result {
        insert::insert(&self.db, verdict)?;
        Ok(())
    }

    pub fn drop_runs(&mut self, runs: &[RunId]) -> Result {
        if runs.is_empty() {
            return Ok(());
        }
        let transaction = self.db.transaction()?;
        transaction.execute_batch("CREATE TEMP TABLE doomed (run INTEGER PRIMARY KEY)")?;
        let fill = "INSERT INTO doomed (run) SELECT value FROM json_each(?)";
        transaction.execute(fill, [json_array(runs)])?;
        nodes::drop_those_of_doomed_runs(&transaction)?;
        transaction.execute_batch(query!("drop_runs"))?;
        nodes::rebuild_edges(&transaction)?;
        transaction.execute_batch("DROP TABLE doomed")?;
        transaction.commit()?;
        self.has_dropped = true;
        Ok(())
    }

    /// Drops all of a book's runs but its latest good one, and `latest` if one is given.
    pub fn prune(&mut self, latest: Option<RunId>) -> Result {
        let mut outdated = self.runs(query!("outdated_runs"))?;
        outdated.retain(|run| Some(*run) != latest);
        self.drop_runs(&outdated)
    }

    pub fn is_empty(&self) -> Result<bool> {
        Ok(self.runs("SELECT id FROM run_rows")?.is_empty())
    }

    fn runs(&self, sql: &str) -> Result<Vec<RunId>> {
        let mut runs = Vec::new();
        select::find::<IdRow, ()>(&self.db, sql, [], |row| {
            runs.push(row.id);
            Ok(None)
        })?;
        Ok(runs)
    }

    /// Gives back the space of what was dropped, and leaves the trace as one file.
    pub fn close(self) -> Result {
        let mut shrunk = Ok(());
        if self.has_dropped {
            shrunk = self.db.execute_batch("VACUUM");
        }
        file::seal(self.db, &self.path);
        shrunk.map_err(|error| {
            let message = format!(
                "the runs are dropped, but the file could not be shrunk: {error}. Later runs will use their space."
            );
            Error::new(ErrorKind::Io, message).caused_by(error)
        })
    }
}
