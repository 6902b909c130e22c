//! Running an engine into a trace.

use super::monitors::Monitors;
use super::recorder::{Mode, Notice, Recorder};
use super::{Engine, Recording, Summary};
use crate::engine::acl2::{self, Connection};
use crate::engine::{Job, Script, builtin};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::store::{LIVE_FILE, RunInfo, Writer};
use crate::trace::{Collector, Ending, Event, Observer, Outliner};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// What is to be recorded.
enum Prover {
    Builtin,
    /// An ACL2 to start.
    Acl2(PathBuf),
}

impl Recording {
    pub(crate) fn run_telling(self, listener: &mut dyn FnMut(Notice)) -> Result<Summary> {
        let script = if self.file == Path::new(LIVE_FILE) {
            None
        } else {
            Some(Script::load(&self.file)?)
        };
        let prover = self.choose_prover()?;
        self.record(prover, script.as_ref(), listener)
    }

    fn choose_prover(&self) -> Result<Prover> {
        if self.engine == Engine::Builtin {
            return Ok(Prover::Builtin);
        }
        match acl2::find(self.acl2.as_deref())? {
            Some(program) => Ok(Prover::Acl2(program)),
            None if self.engine == Engine::Auto => Ok(Prover::Builtin),
            None => refuse!(
                Engine,
                "there is no `acl2` on the PATH. Name it with --acl2 or $ACL2, or use --engine builtin."
            ),
        }
    }

    fn record(
        mut self,
        prover: Prover,
        script: Option<&Script>,
        listener: &mut dyn FnMut(Notice),
    ) -> Result<Summary> {
        let monitors = Monitors::new(self.monitors, self.criteria)?;
        let info = RunInfo {
            file: self.file.to_string_lossy().into_owned(),
            engine: match prover {
                Prover::Builtin => "builtin",
                Prover::Acl2(_) => "acl2",
            },
            collect: self.collect,
        };
        let (mode, writer) = match script {
            Some(_) => (Mode::File, Ok(Writer::create(&self.db, info)?)),
            None => (Mode::Live, Writer::create(&self.db, info)),
        };
        self.stop.deadline = self.timeout.and_then(|it| Instant::now().checked_add(it));
        let job = Job {
            script,
            monitored: &monitors.names(),
            collect: self.collect,
            stop: &self.stop,
        };

        let mut recorder = Recorder::new(writer, mode, monitors, &self.stop, &mut *listener);
        let mut collector = self.policy.map(Collector::new);
        let mut observer = |event: &Event| match &mut collector {
            Some(collector) => collector.pass(event, &mut recorder),
            None => recorder.observe(event),
        };
        let mut connection = None;
        let ending = match prover {
            Prover::Builtin => run_builtin(&job, &mut observer),
            Prover::Acl2(program) => Connection::start(&program, &job)
                .and_then(|started| connection.insert(started).listen(&job, &mut observer)),
        };
        if let Some(collector) = &mut collector {
            collector.abort(&mut recorder);
        }

        let was_stopped = matches!(ending, Ok(Ending::Stopped(_)));
        let hooks_failed = ending.as_ref().is_ok_and(Ending::is_breakdown);
        let summary = recorder.finish(ending);
        if let Some(connection) = connection
            && mode == Mode::Live
            && !was_stopped
        {
            if (hooks_failed || connection.is_running()) && !self.stop.is_unrecorded() {
                tell_if_unrecorded(&summary, hooks_failed, listener);
            }
            connection.release(&self.stop);
        }
        summary
    }
}

fn run_builtin(job: &Job, observer: &mut impl Observer) -> Result<Ending> {
    let Some(mut outliner) = Outliner::of(job.collect) else {
        return builtin::run(job, observer);
    };
    let ending = builtin::run(job, &mut |event: &Event| outliner.pass(event, observer));
    outliner.release(true, observer);
    ending
}

fn tell_if_unrecorded(
    summary: &Result<Summary>,
    hooks_failed: bool,
    listener: &mut dyn FnMut(Notice),
) {
    match summary {
        Err(error) => listener(Notice::Unrecorded(error)),
        Ok(Summary {
            stopped: Some(why), ..
        }) if hooks_failed => {
            let error = Error::new(ErrorKind::Engine, format!("{why}."));
            listener(Notice::Unrecorded(&error));
        }
        Ok(_) => {}
    }
}
