//! Joins an engine to a trace file.

mod monitors;
mod recorder;

use crate::engine::{Job, Script, acl2, builtin};
use crate::error::{Error, Result, refuse};
use crate::store::{RunInfo, Writer};
use crate::trace::{Collector, Criterion, Policy, Stop};
use monitors::Monitors;
pub(crate) use recorder::Notice;
use recorder::Recorder;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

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
    /// The policy's name, for the trace.
    pub(crate) collect: &'static str,
    pub(crate) stop: Stop,
}

/// What a recording came to.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) run: i64,
    pub(crate) proved: u64,
    pub(crate) failed: u64,
    pub(crate) applications: u64,
    pub(crate) near_misses: u64,
    pub(crate) stopped: Option<String>,
}

impl Summary {
    /// The run's id in the trace.
    pub fn run(&self) -> i64 {
        self.run
    }

    /// The proofs that succeeded.
    pub fn proofs_proved(&self) -> u64 {
        self.proved
    }

    /// The proofs that failed or were cut short.
    pub fn proofs_failed(&self) -> u64 {
        self.failed
    }

    /// The applications that were kept.
    pub fn applications(&self) -> u64 {
        self.applications
    }

    /// The near misses of monitored rules.
    pub fn near_misses(&self) -> u64 {
        self.near_misses
    }

    /// Why the run stopped before the end of its file, if it did.
    pub fn stopped(&self) -> Option<&str> {
        self.stopped.as_deref()
    }
}

impl Recording {
    /// Records `file`, or standard input for `-`, as a new run in the trace `db`.
    pub fn new(file: impl Into<PathBuf>, db: impl Into<PathBuf>) -> Self {
        let (file, db, stop) = (file.into(), db.into(), Stop::default());
        Self {
            file,
            db,
            engine: Engine::Auto,
            acl2: None,
            policy: None,
            monitors: Vec::new(),
            criteria: Vec::new(),
            timeout: None,
            collect: "all",
            stop,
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
            collect: "custom",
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
    pub fn run(self) -> std::result::Result<Summary, Error> {
        self.run_telling(&mut |_| {})
    }

    pub(crate) fn run_telling(mut self, listener: &mut dyn FnMut(Notice)) -> Result<Summary> {
        let script = (self.file != Path::new("-"))
            .then(|| Script::load(&self.file))
            .transpose()?;
        let program = if self.engine == Engine::Builtin {
            None
        } else {
            acl2::find(self.acl2.as_deref())?
        };
        if self.engine == Engine::Acl2 && program.is_none() {
            refuse!(
                Engine,
                "there is no `acl2` on the PATH. Name it with --acl2 or $ACL2, or use --engine builtin."
            );
        }
        let monitors = Monitors::new(self.monitors, self.criteria)?;
        let info = RunInfo {
            file: &self.file.to_string_lossy(),
            engine: if program.is_some() { "acl2" } else { "builtin" },
            collect: self.collect,
        };
        let writer = Writer::create(&self.db, &info)?;
        script
            .iter()
            .flat_map(|script| &script.notes)
            .for_each(|note| listener(Notice::Note(note)));

        self.stop.deadline = self
            .timeout
            .and_then(|timeout| Instant::now().checked_add(timeout));
        let job = Job {
            script: script.as_ref(),
            monitored: &monitors.names(),
            stop: &self.stop,
        };
        let mut recorder = Recorder::new(writer, monitors, &self.stop, listener);
        let mut collector = self.policy.map(Collector::new);
        let mut observer = |event: &crate::trace::Event| match &mut collector {
            Some(collector) => collector.pass(event, &mut recorder),
            None => crate::trace::Observer::observe(&mut recorder, event),
        };
        let ending = match &program {
            Some(program) => acl2::run(program, &job, &mut observer),
            None => builtin::run(&job, &mut observer),
        };
        collector
            .iter_mut()
            .for_each(|collector| collector.abort(&mut recorder));
        recorder.finish(ending)
    }
}
