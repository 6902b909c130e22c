//! A temporary folder with one trace in it, and `prover` on that trace.

use crate::measure::{Cost, measure, medians};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const QUESTION_ROUNDS: usize = 7;

pub struct Scratch {
    folder: TempDir,
    pub db: PathBuf,
}

impl Scratch {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let db = folder.path().join("trace.db");
        Self { folder, db }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.path(name);
        std::fs::write(&path, text).expect("the scratch folder is writable");
        path
    }

    pub fn prover(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_prover"));
        command.arg("--db").arg(&self.db).args(args);
        command
    }

    pub fn remove_trace(&self) {
        _ = std::fs::remove_file(&self.db);
    }

    pub fn record_builtin(&self, file: &Path) -> Cost {
        self.remove_trace();
        let mut command = self.prover(&["record", "--engine", "builtin"]);
        measure(command.arg(file), "")
    }

    pub fn count(&self, sql: &str) -> i64 {
        let db = rusqlite::Connection::open(&self.db).expect("the trace opens");
        let count = db.query_row(sql, [], |row| row.get(0));
        count.expect("the query gives a number")
    }

    /// A workload that stopped early would flatter the recorder.
    pub fn assert_admitted(&self) {
        let refused = self.count("SELECT count(*) FROM events WHERE status != 'ok'");
        assert_eq!(refused, 0, "some of the workload was not admitted");
    }

    pub fn applications(&self) -> i64 {
        self.count("SELECT coalesce(sum(applications), 0) FROM steps")
    }

    pub fn bytes(&self) -> f64 {
        self.db.metadata().expect("the trace exists").len() as f64
    }

    /// How long a command takes about all of the trace's proofs.
    pub fn milliseconds(&self, question: &[&str]) -> f64 {
        let ask = || measure(self.prover(question).args(["--proof", "all"]), "");
        medians(QUESTION_ROUNDS, &[&ask])[0].seconds * 1e3
    }
}
