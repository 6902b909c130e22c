//! The observer of a recording: it writes events, and tells the user what they should hear.

use super::Summary;
use super::ask;
use super::monitors::Monitors;
use super::prompt;
use crate::error::{Error, Result};
use crate::lisp::Object;
use crate::logic::{Translator, Vocabulary};
use crate::store::Writer;
use crate::trace::near_miss::REFINEMENT_FAILURE;
use crate::trace::{Attempt, Directive, Ending, Event, Observer, QueryKind, Stop};
use std::sync::atomic::Ordering::Relaxed;

/// What the user may want to hear while a recording runs.
pub(crate) enum Notice<'a> {
    /// What the prover printed, which the user has not seen.
    Output(&'a str),
    Note(&'a str),
    /// The answer to a query in the file.
    Answer(&'a str),
    Progress {
        form: &'a str,
        summary: &'a Summary,
    },
    /// Why a live session goes on unrecorded.
    Unrecorded(&'a Error),
}

/// Whether a run can be run again, which decides what a failure to record does to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// The run stops.
    File,
    /// The prover goes on, since it holds the user's work.
    Live,
}

pub(super) struct Recorder<'a> {
    /// Or why there is none any more.
    writer: Result<Writer>,
    mode: Mode,
    monitors: Monitors,
    vocabulary: Vocabulary,
    stop: &'a Stop,
    listener: Box<dyn FnMut(Notice) + 'a>,
    summary: Summary,
    /// The current form's line and name.
    form: String,
    /// Why the current form, a query, cannot be answered.
    bad_query: Option<String>,
}

impl Observer for Recorder<'_> {
    fn observe(&mut self, event: &Event) {
        self.tell(event);
        if self.writer.is_ok()
            && let Err(error) = self.record(event)
        {
            self.give_up(error);
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(
        writer: Result<Writer>,
        mode: Mode,
        monitors: Monitors,
        stop: &'a Stop,
        mut listener: impl FnMut(Notice) + 'a,
    ) -> Self {
        let mut summary = Summary::default();
        match &writer {
            Ok(writer) => summary.run = writer.run.0,
            Err(error) => {
                stop.give_up_recording();
                listener(Notice::Unrecorded(error));
            }
        }
        Self {
            writer,
            mode,
            monitors,
            vocabulary: Vocabulary::default(),
            stop,
            listener: Box::new(listener),
            summary,
            form: String::new(),
            bad_query: None,
        }
    }

    fn writer(&mut self) -> Result<&mut Writer> {
        self.writer.as_mut().map_err(|error| error.clone())
    }

    fn give_up(&mut self, error: Error) {
        if let Ok(writer) = std::mem::replace(&mut self.writer, Err(error.clone())) {
            writer.give_up(&error.to_string());
        }
        match self.mode {
            Mode::File => self.stop.shutdown.store(true, Relaxed),
            Mode::Live => {
                self.stop.give_up_recording();
                (self.listener)(Notice::Unrecorded(&error));
            }
        }
    }

    fn note(&mut self, note: &str) {
        (self.listener)(Notice::Note(&format!("{}: {note}", self.form)));
    }

    fn tell(&mut self, event: &Event) {
        match event {
            Event::FormBegin { line, name } => {
                self.form = match line {
                    Some(line) => format!("line {line}, {name}"),
                    None => name.clone(),
                };
            }
            Event::Note(note) => self.note(note),
            Event::FileNote(note) => (self.listener)(Notice::Note(note)),
            Event::Output(text) => (self.listener)(Notice::Output(text)),
            Event::Answer(answer) => (self.listener)(Notice::Answer(answer)),
            Event::Tick => {
                if let Ok(writer) = &self.writer {
                    self.summary.proofs = writer.proof_counts;
                }
                (self.listener)(Notice::Progress {
                    form: &self.form,
                    summary: &self.summary,
                });
            }
            _ => {}
        }
    }

    fn record(&mut self, event: &Event) -> Result {
        match event {
            Event::Enter(_) => self.summary.applications += 1,
            Event::Miss(miss) => self.judge(miss)?,
            Event::RefinementFailure(miss)
                if self.monitors.wants_refinement(miss, &self.vocabulary) =>
            {
                self.writer()?
                    .near_miss(miss, &[REFINEMENT_FAILURE.into()])?;
            }
            Event::Declare(kind, entries) => {
                for entry in entries.iter() {
                    self.vocabulary.declare(*kind, entry.car(), entry.cdr());
                }
            }
            Event::FormEnd(None) if self.bad_query.is_some() => {
                let rejection = Event::FormEnd(self.bad_query.take());
                return self.writer()?.write(&rejection);
            }
            Event::ProofBegin { .. } => {
                for monitor in self.monitors.take_unread(&self.vocabulary.style) {
                    self.record(&Event::Directive(Directive::Monitor(monitor)))?;
                }
            }
            Event::Directive(Directive::Monitor(monitor)) => {
                if let Err(why) = self.monitors.add(monitor, &self.vocabulary) {
                    self.note(&why);
                }
            }
            Event::Question(question) => {
                let writer = self.writer()?;
                let run = writer.run;
                let trace = writer.snapshot()?;
                _ = question
                    .reply
                    .set(prompt::reply(&trace, run, &self.vocabulary, question));
            }
            Event::Directive(Directive::Unmonitor(rule)) => self.monitors.remove(rule),
            Event::Directive(Directive::Ask(kind, form)) => self.ask(*kind, form)?,
            _ => {}
        }
        self.writer()?.write(event)
    }

    fn judge(&mut self, miss: &Attempt) -> Result {
        let criteria = self.monitors.judge(miss, &self.vocabulary);
        if criteria.is_empty() {
            return Ok(());
        }
        self.summary.near_misses += 1;
        self.writer()?.near_miss(miss, &criteria)
    }

    fn ask(&mut self, kind: QueryKind, form: &Object) -> Result {
        let pattern = match Translator::new(&self.vocabulary).pattern(form) {
            Ok(pattern) => pattern,
            Err(why) => {
                self.bad_query = Some(why.to_string());
                return Ok(());
            }
        };
        let writer = self.writer()?;
        let run = writer.run;
        let answer = ask::answer(&writer.snapshot()?, run, &self.vocabulary, kind, &pattern)?;
        (self.listener)(Notice::Answer(&answer));
        Ok(())
    }

    /// Ends the run. `ending` is an error if the engine never started.
    pub fn finish(self, ending: Result<Ending>) -> Result<Summary> {
        let writer = self.writer?;
        let ending = match ending {
            Ok(ending) => ending,
            Err(error) => return writer.abandon().and(Err(error)),
        };
        Ok(Summary {
            proofs: writer.finish(&ending)?,
            stopped: (ending != Ending::Complete).then(|| ending.to_string()),
            ..self.summary
        })
    }
}
