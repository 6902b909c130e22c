//! Joins an engine to a trace file.

mod ask;
mod certification;
mod monitors;
mod prompt;
mod recorder;
mod run;
mod summary;
mod wrapped;

pub(crate) use recorder::Notice;
pub use summary::Summary;
pub(crate) use wrapped::serve;

use crate::error::Error;
use crate::trace::{Collect, Criterion, Policy, Stop};
use std::path::PathBuf;
use std::time::Duration;

/// The prover to record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// ACL2 if one is named or on the PATH, else the built-in prover
    #[default]
    Auto,
    /// Your own ACL2, 8.5 or later
    Acl2,
    /// The built-in prover, for the core of ACL2's logic
    Builtin,
}

/// A file to run, and how to record it. Running a file runs its code, as loading it into ACL2 does.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let db = folder.path().join("trace.db");
/// let summary = prover::Recording::new("examples/rev.lisp", db).engine(prover::Engine::Builtin).run()?;
/// assert_eq!(summary.proofs_failed(), 1);
/// # Ok::<(), prover::Error>(())
/// ```
#[must_use]
pub struct Recording {
    file: PathBuf,
    db: PathBuf,
    engine: Engine,
    acl2: Option<PathBuf>,
    policy: Option<Box<dyn Policy>>,
    monitors: Vec<String>,
    criteria: Vec<Box<dyn Criterion>>,
    timeout: Option<Duration>,
    collect: Collect,
    pub(crate) stop: Stop,
}

impl Recording {
    /// Records `file`, or standard input for `-`, as a new run in the trace `db`.
    pub fn new(file: impl Into<PathBuf>, db: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            db: db.into(),
            engine: Engine::Auto,
            acl2: None,
            policy: None,
            monitors: Vec::new(),
            criteria: Vec::new(),
            timeout: None,
            collect: Collect::All,
            stop: Stop::default(),
        }
    }

    /// Chooses the prover.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Names ACL2's program, in place of `$ACL2` or `acl2` on the `PATH`.
    pub fn acl2(self, program: impl Into<PathBuf>) -> Self {
        Self {
            acl2: Some(program.into()),
            ..self
        }
    }

    /// Keeps only the applications that `policy` chooses.
    pub fn policy(self, policy: impl Policy + 'static) -> Self {
        Self {
            policy: Some(Box::new(policy)),
            collect: Collect::Custom,
            ..self
        }
    }

    pub(crate) fn collect(self, collect: Collect) -> Self {
        Self {
            policy: collect.policy(),
            collect,
            ..self
        }
    }

    /// Keeps every near miss of a rule, given as `RULE [CRITERIA]`.
    pub fn monitor(mut self, monitor: impl Into<String>) -> Self {
        self.monitors.push(monitor.into());
        self
    }

    /// Adds a criterion for the near misses of every monitored rule.
    pub fn criterion(mut self, criterion: impl Criterion + 'static) -> Self {
        self.criteria.push(Box::new(criterion));
        self
    }

    /// Stops the run after this long, keeping what was recorded.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self {
            timeout: Some(timeout),
            ..self
        }
    }

    /// Runs the file to its end. A failed proof is no error.
    pub fn run(self) -> Result<Summary, Error> {
        self.run_telling(&mut |_| {})
    }
}
