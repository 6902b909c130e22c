//! The user's own ACL2, as a child process with hooks loaded into it.

mod convert;
mod decoder;
mod output;
mod process;
#[cfg(test)]
mod properties;

use super::{Ending, Job};
use crate::error::{Result, refuse};
use crate::trace::{Event, Observer, StopReason};
use decoder::{Decoder, Message};
use output::Output;
use process::Process;
use std::path::{Path, PathBuf};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(40);
/// How long ACL2 has to unwind and send what it holds, once it is told to stop.
const GRACE: Duration = Duration::from_millis(1500);

/// The ACL2 that `named`, `$ACL2` or the `PATH` gives, if any does.
pub(crate) fn find(named: Option<&Path>) -> Result<Option<PathBuf>> {
    let from_environment = std::env::var_os("ACL2")
        .filter(|name| !name.is_empty())
        .map(PathBuf::from);
    let (name, source) = match (named, &from_environment) {
        (Some(name), _) => (name, "--acl2"),
        (None, Some(name)) => (name.as_path(), "$ACL2"),
        (None, None) => return Ok(which::which("acl2").ok()),
    };
    match which::which(name) {
        Ok(program) => Ok(Some(std::path::absolute(program)?)),
        Err(_) => refuse!(
            Engine,
            "{source} names {}, which is not a program. Name ACL2's script, or use --engine builtin.",
            name.display()
        ),
    }
}

pub(crate) fn run(program: &Path, job: &Job, observer: &mut dyn Observer) -> Result<Ending> {
    let (mut process, wire, output) = Process::start(program, job)?;
    let mut session = Session {
        job,
        observer,
        output: Output::new(output),
        started: false,
        in_form: false,
        finished: false,
        stopping: None,
    };
    let mut decoder = Decoder::default();
    while !session.finished {
        match wire.recv_timeout(TICK) {
            Ok(bytes) => {
                if decoder
                    .feed(&bytes, &mut |message| session.receive(message))
                    .is_err()
                {
                    session.stopping.get_or_insert((
                        "ACL2 sent a message that cannot be read".into(),
                        Instant::now(),
                    ));
                    break;
                }
            }
            Err(RecvTimeoutError::Timeout) if !process.has_ended() => {}
            Err(_) => break,
        }
        // Output can be ahead of the wire, so it waits for its form. A live session's prompt cannot wait.
        if session.in_form || job.script.is_none() {
            session.pass_output(false);
        }
        session.observer.observe(&Event::Tick);
        match (&session.stopping, job.stop.reason()) {
            (Some((_, since)), _) if since.elapsed() > GRACE => break,
            // In a proof, ACL2 takes the first interrupt as a request, and the second as an order.
            (Some((_, since)), _) if since.elapsed() > GRACE / 4 => process.interrupt_again(),
            (None, Some(StopReason::Interrupt)) if job.script.is_none() => {
                job.stop.forget_interrupt();
                process.interrupt();
            }
            (None, Some(reason)) => {
                session.stopping = Some((reason.to_string(), Instant::now()));
                process.interrupt();
            }
            _ => {}
        }
    }
    session.started.then(|| process.cache_hooks());
    let fate = process.end(!session.finished && session.stopping.is_none());
    let last_words = session.output.rest();
    if !session.started && session.stopping.is_none() {
        refuse!(
            Engine,
            "{} did not start as ACL2 8.5 or later does ({fate}). It said:\n{}",
            program.display(),
            output::tail(&last_words)
        );
    }
    if !last_words.is_empty() {
        session.observer.observe(&Event::Output(last_words.clone()));
    }
    let died = || {
        format!(
            "ACL2 {fate}{}",
            if output::is_out_of_memory(&last_words) {
                ", out of memory"
            } else {
                ""
            }
        )
    };
    let ended_itself = session.finished || job.script.is_none() && fate == "exited";
    Ok(session
        .stopping
        .map(|(reason, _)| reason)
        .or_else(|| (!ended_itself).then(died)))
}

struct Session<'a> {
    job: &'a Job<'a>,
    observer: &'a mut dyn Observer,
    output: Output,
    started: bool,
    in_form: bool,
    finished: bool,
    stopping: Option<(String, Instant)>,
}

impl Session<'_> {
    fn pass_output(&mut self, to_the_end_of_the_form: bool) {
        let text = if self.started {
            self.output.take(to_the_end_of_the_form)
        } else {
            String::new()
        };
        if !text.is_empty() {
            self.observer.observe(&Event::Output(text));
        }
    }

    fn receive(&mut self, message: Message) {
        let event = match message {
            _ if self.finished => return,
            Message::Event(event) => event,
            Message::Version(version) => {
                // The banner, and the compiler's remarks on the hooks.
                self.output.take(true);
                self.output.complaint();
                self.started = true;
                Event::Version(version)
            }
            Message::FormBegin { index, name } => {
                let line = self
                    .job
                    .script
                    .zip(index)
                    .and_then(|(script, index)| script.forms.get(index as usize)?.line);
                self.in_form = true;
                Event::FormBegin { line, name }
            }
            Message::FormEnd { accepted } => {
                self.pass_output(true);
                self.in_form = false;
                self.finished = self.stopping.is_some();
                let complaint = self.output.complaint();
                let complaint = self
                    .stopping
                    .as_ref()
                    .map_or(complaint, |(reason, _)| reason.clone());
                Event::FormEnd((!accepted).then_some(complaint))
            }
            Message::Finished => return self.finished = true,
        };
        self.observer.observe(&event);
    }
}
