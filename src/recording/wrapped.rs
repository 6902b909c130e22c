//! Recording the ACL2 that `prover-acl2` became, whose runs may go to several traces.
//!
//! A run opens its trace only when it has something to keep: a proof, a query or a book. So a
//! program that only asks ACL2 a question, as cert.pl does, leaves no file.

use super::certification;
use super::monitors::Monitors;
use super::recorder::{Mode, Notice, Recorder};
use crate::engine::Job;
use crate::engine::acl2::Connection;
use crate::engine::acl2::wrapper::{Assignment, Books, Settings};
use crate::error::{Error, ErrorKind, Result};
use crate::store::{LIVE_FILE, RunId, RunInfo, Writer, trace_of_book};
use crate::trace::{BookEnd, Collect, Collector, Directive, Ending, Event, Observer, Stop};
use std::path::{Path, PathBuf};

/// A session that has said this much is recorded, proof or no proof.
const MOST_EVENTS_WAITING: usize = 20_000;

/// Records the ACL2 that is this process's parent. `warn` hears why it goes on unrecorded, if it does.
pub(crate) fn serve(
    assignment: Assignment,
    settings: &Settings,
    session_db: &Path,
    stop: &Stop,
    warn: &dyn Fn(&Error),
) -> Result {
    let mut connection = Connection::to_parent(assignment)?;
    let mut runs = Runs {
        settings,
        session_db,
        stop,
        warn,
        version: None,
        waiting: Vec::new(),
        open: None,
        has_seen_book: false,
    };
    let job = Job {
        script: None,
        monitored: &[],
        collect: settings.collect,
        stop,
    };
    let ending = connection.listen(&job, &mut runs);
    let broke_down = ending.as_ref().is_ok_and(Ending::is_breakdown);
    let outcome = runs.finish(ending);
    let untold = if stop.is_unrecorded() {
        None
    } else {
        outcome.err()
    };
    if !broke_down && !connection.is_running() {
        return untold.map_or(Ok(()), Err);
    }
    if let Some(error) = untold {
        warn(&error);
    }
    connection.release(stop);
    Ok(())
}

struct Runs<'a> {
    settings: &'a Settings,
    session_db: &'a Path,
    stop: &'a Stop,
    warn: &'a dyn Fn(&Error),
    /// The [`Event::Version`] that each run starts with.
    version: Option<Event>,
    /// The events of a run that has no trace yet.
    waiting: Vec<Event>,
    open: Option<OpenRun<'a>>,
    has_seen_book: bool,
}

struct OpenRun<'a> {
    recorder: Recorder<'a>,
    collector: Option<Collector>,
    /// The trace of the book that it is for, unless it is a session.
    book_db: Option<PathBuf>,
}

impl Observer for OpenRun<'_> {
    fn observe(&mut self, event: &Event) {
        match &mut self.collector {
            Some(collector) => collector.pass(event, &mut self.recorder),
            None => self.recorder.observe(event),
        }
    }
}

impl Observer for Runs<'_> {
    fn observe(&mut self, event: &Event) {
        if self.stop.is_unrecorded() {
            return;
        }
        match event {
            Event::Version(_) => {
                self.version = Some(event.clone());
                if self.settings.books == Books::InSession {
                    self.open_session();
                }
            }
            Event::BookBegin(source) => {
                // What cert.pl does before the book, it has done without an error.
                self.end_run(BookEnd::Prepared);
                self.has_seen_book = true;
                if source.is_file() {
                    self.open_book(source);
                }
            }
            Event::BookEnd(end) => self.end_run(*end),
            _ => self.pass(event),
        }
    }
}

impl<'a> Runs<'a> {
    fn pass(&mut self, event: &Event) {
        let needs_trace = matches!(
            event,
            Event::ProofBegin { .. } | Event::Question(_) | Event::Directive(Directive::Ask(..))
        );
        if self.open.is_none() && (needs_trace || self.waiting.len() > MOST_EVENTS_WAITING) {
            match self.awaited_book() {
                Some(source) => self.open_book(source),
                None => self.open_session(),
            }
        }
        match (&mut self.open, event) {
            (Some(run), _) => run.observe(event),
            (None, Event::Tick) => {}
            (None, _) => self.waiting.push(event.clone()),
        }
    }

    /// The book that cert.pl started ACL2 for, until its certification begins.
    fn awaited_book(&self) -> Option<&'a Path> {
        match &self.settings.books {
            Books::Job(source) if !self.has_seen_book => Some(source),
            _ => None,
        }
    }

    fn open_session(&mut self) {
        let info = run_info(Path::new(LIVE_FILE), self.settings.collect);
        let writer = Writer::create(self.session_db, info);
        self.open(writer, self.settings.collect, None);
    }

    fn open_book(&mut self, source: &Path) {
        let db = trace_of_book(source);
        let collect = self.settings.book_collect;
        let writer = certification::begin(&db, run_info(source, collect));
        self.open(writer, collect, Some(db));
    }

    fn open(&mut self, writer: Result<Writer>, collect: Collect, book_db: Option<PathBuf>) {
        let warn = self.warn;
        let listener = move |notice: Notice| {
            if let Notice::Unrecorded(error) = notice {
                warn(error);
            }
        };
        let monitors = Monitors::default();
        let mut run = OpenRun {
            recorder: Recorder::new(writer, Mode::Live, monitors, self.stop, listener),
            collector: collect.policy().map(Collector::new),
            book_db,
        };
        for event in self.version.iter().chain(&self.waiting) {
            run.observe(event);
        }
        self.waiting.clear();
        self.open = Some(run);
    }

    fn end_run(&mut self, end: BookEnd) {
        if let Err(error) = self.close(&Ending::Complete, end) {
            self.stop.give_up_recording();
            (self.warn)(&error);
        }
    }

    fn close(&mut self, ending: &Ending, end: BookEnd) -> Result {
        self.waiting.clear();
        let Some(mut run) = self.open.take() else {
            return Ok(());
        };
        if let Some(collector) = &mut run.collector {
            collector.abort(&mut run.recorder);
        }
        let summary = run.recorder.finish(Ok(ending.clone()))?;
        match run.book_db {
            Some(db) => certification::conclude(&db, RunId(summary.run), end),
            None => Ok(()),
        }
    }

    /// Ends the last run. It is an error if the hooks never started, or failed.
    fn finish(mut self, ending: Result<Ending>) -> Result {
        let ending = ending?;
        let is_recorded = !ending.is_breakdown() && ending != Ending::Unwritable;
        if let Some(source) = self.awaited_book()
            && self.open.is_none()
            && is_recorded
        {
            self.open_book(source);
        }
        let end = match ending {
            Ending::Complete | Ending::Died { .. } => BookEnd::Failed,
            _ => BookEnd::Unknown,
        };
        self.close(&ending, end)?;
        if !is_recorded {
            return Err(Error::new(ErrorKind::Engine, format!("{ending}.")));
        }
        Ok(())
    }
}

fn run_info(file: &Path, collect: Collect) -> RunInfo {
    RunInfo {
        file: file.to_string_lossy().into_owned(),
        engine: "acl2",
        collect,
    }
}
