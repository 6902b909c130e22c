//! The observer of a recording: it writes events, and answers the file's own queries.

use super::Summary;
use super::monitors::Monitors;
use crate::analysis::Lens;
use crate::analysis::query::{NO_MORE_RESULTS, NO_RESULTS, Search};
use crate::engine::Ending;
use crate::error::{Error, Result};
use crate::lisp::Object;
use crate::logic::{Translator, Vocabulary};
use crate::store::Writer;
use crate::trace::{Directive, Event, Observer, ProofStatus, QueryKind, Stop};
use std::sync::atomic::Ordering::Relaxed;

/// What the user may want to hear while a recording runs.
pub(crate) enum Notice<'a> {
    /// What the prover printed.
    Output(&'a str),
    Note(&'a str),
    /// The answer to a query in the file.
    Answer(&'a str),
    Progress {
        form: &'a str,
        summary: &'a Summary,
    },
}

pub(super) struct Recorder<'a> {
    writer: Writer,
    monitors: Monitors,
    vocabulary: Vocabulary,
    stop: &'a Stop,
    listener: &'a mut dyn FnMut(Notice),
    summary: Summary,
    form: String,
    in_proof: bool,
    /// Why the current form, a query, cannot be answered.
    bad_query: Option<String>,
    failure: Option<Error>,
}

impl Observer for Recorder<'_> {
    fn observe(&mut self, event: &Event) {
        if self.failure.is_none() {
            self.failure = self.record(event).err();
            if self.failure.is_some() {
                self.stop.shutdown.store(true, Relaxed);
            }
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(
        writer: Writer,
        monitors: Monitors,
        stop: &'a Stop,
        listener: &'a mut dyn FnMut(Notice),
    ) -> Self {
        let (summary, vocabulary) = (
            Summary {
                run: writer.run.0,
                ..Summary::default()
            },
            Vocabulary::default(),
        );
        Self {
            writer,
            monitors,
            vocabulary,
            stop,
            listener,
            summary,
            form: String::new(),
            in_proof: false,
            bad_query: None,
            failure: None,
        }
    }

    fn note(&mut self, note: &str) {
        (self.listener)(Notice::Note(&format!("{}: {note}", self.form)));
    }

    fn record(&mut self, event: &Event) -> Result {
        match event {
            Event::Enter(_) => self.summary.applications += 1,
            Event::Miss(miss) => {
                let criteria = self.monitors.judge(miss, &self.vocabulary);
                if !criteria.is_empty() {
                    self.summary.near_misses += 1;
                    self.writer.near_miss(miss, &criteria)?;
                }
            }
            Event::Declare(kind, entries) => entries
                .iter()
                .for_each(|entry| self.vocabulary.declare(*kind, entry.car(), entry.cdr())),
            Event::FormBegin { line, name } => {
                self.form = line.map_or_else(|| name.clone(), |line| format!("line {line}, {name}"))
            }
            Event::FormEnd(None) if self.bad_query.is_some() => {
                return self.writer.write(&Event::FormEnd(self.bad_query.take()));
            }
            Event::ProofBegin { .. } => {
                self.in_proof = true;
                for monitor in self.monitors.take_unread(&self.vocabulary.style) {
                    self.record(&Event::Directive(Directive::Monitor(monitor)))?;
                }
            }
            Event::ProofEnd(status) => {
                self.in_proof = false;
                *if *status == ProofStatus::Proved {
                    &mut self.summary.proved
                } else {
                    &mut self.summary.failed
                } += 1;
            }
            Event::Directive(Directive::Monitor(monitor)) => self
                .monitors
                .add(monitor, &self.vocabulary)
                .unwrap_or_else(|why| self.note(&why)),
            Event::Directive(Directive::Unmonitor(rule)) => self.monitors.remove(rule),
            Event::Directive(Directive::Ask(kind, form)) => self.ask(*kind, form)?,
            Event::Note(note) => self.note(note),
            Event::Output(text) => (self.listener)(Notice::Output(text)),
            Event::Tick => (self.listener)(Notice::Progress {
                form: &self.form,
                summary: &self.summary,
            }),
            _ => {}
        }
        self.writer.write(event)
    }

    fn ask(&mut self, kind: QueryKind, form: &Object) -> Result {
        let pattern = match Translator::new(&self.vocabulary).pattern(form) {
            Ok(pattern) => pattern,
            Err(why) => {
                self.bad_query = Some(why.to_string());
                return Ok(());
            }
        };
        let trace = self.writer.snapshot()?;
        let (scope, lens) = (
            trace.scope(Some(self.summary.run), None)?,
            Lens {
                trace: &trace,
                vocabulary: &self.vocabulary,
            },
        );
        let (mut search, mut answers) = (
            Search::in_scope(&trace, &pattern, kind.seeks_subterm(), &scope),
            Vec::new(),
        );
        while let Some(found) = if answers.is_empty() || kind.is_starred() {
            search.next()?
        } else {
            None
        } {
            answers.push(lens.answer(&found, false)?.to_string());
        }
        if answers.is_empty() || kind.is_starred() {
            answers.push(format!(
                "{}\n",
                if answers.is_empty() {
                    NO_RESULTS
                } else {
                    NO_MORE_RESULTS
                }
            ));
        }
        (self.listener)(Notice::Answer(&answers.join("\n")));
        Ok(())
    }

    pub fn finish(mut self, ending: Result<Ending>) -> Result<Summary> {
        if let Some(failure) = self.failure {
            // The first error is the one to tell.
            _ = self.writer.close(Some(&failure.to_string()));
            return Err(failure);
        }
        match ending {
            Ok(stopped) => self.writer.finish(stopped.as_deref()).map(|()| {
                self.summary.failed += u64::from(self.in_proof);
                Summary {
                    stopped,
                    ..self.summary
                }
            }),
            Err(error) => self.writer.abandon().and(Err(error)),
        }
    }
}
