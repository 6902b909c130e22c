//! Running a file, or a live loop, form by form.

use super::events::{Admitter, Mode};
use super::host::Host;
use super::prelude;
use super::watch::Watch;
use super::world::World;
use crate::engine::{Job, Role, Script, ScriptForm};
use crate::error::{Error, Result};
use crate::lisp::source::Source;
use crate::lisp::{Object, Reader};
use crate::trace::{Ending, Event, Observer, Stop, StopReason, event_name};
use std::io::BufRead;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);
const LONGEST_CALCULATION: Duration = Duration::from_secs(5);

pub(crate) fn run(job: &Job, observer: &mut dyn Observer) -> Result<Ending> {
    let world = prelude::world(&Watch::idle(), false).map_err(Error::input)?;
    let host = Watch::new(Some(observer), job.stop.clone(), job.monitored);
    host.emit(Event::Version("the built-in prover".into()));
    let folder = job.script.map(|script| script.folder.clone());
    let mut admitter = Admitter::new(world, &host, Mode::Proving, folder.unwrap_or_default());
    admitter.publish();
    host.tell_world(&admitter.world);
    Ok(match job.script {
        Some(script) => run_script(&mut admitter, &host, script),
        None => run_live(&mut admitter, &host),
    })
}

fn run_script(admitter: &mut Admitter, host: &Watch, script: &Script) -> Ending {
    for note in script.notes() {
        host.emit(Event::FileNote(note.into()));
    }
    let forms = script.calls();
    for (index, form) in forms.iter().enumerate() {
        let was_accepted = run_form(admitter, host, form);
        let is_done = was_accepted && index + 1 == forms.len();
        if let Some(reason) = host.stop.reason()
            && !is_done
        {
            return Ending::Stopped(reason);
        }
        if form.role == Role::InPackage && !was_accepted {
            host.emit(Event::Note(script.package_advice.clone()));
            break;
        }
    }
    Ending::Complete
}

/// Says whether the form was accepted.
fn run_form(admitter: &mut Admitter, host: &Watch, form: &ScriptForm) -> bool {
    let style = admitter.world.vocabulary.style.clone();
    let read = match Reader::all(&form.text, &style) {
        Ok(mut objects) => match objects.pop() {
            Some(object) => Ok(object),
            // A form that `#+` leaves out reads as nothing.
            None => return true,
        },
        Err(error) => Err(error.cause),
    };
    let name = match &read {
        Ok(object) => event_name(object, &style),
        Err(_) => "(unreadable)".into(),
    };
    host.emit(Event::FormBegin {
        line: form.line,
        name: name.clone(),
    });
    let result = read.and_then(|object| admitter.event(&object).map_err(|why| why.to_string()));
    admitter.publish();
    host.tell_world(&admitter.world);
    host.emit(Event::Output(match &result {
        Ok(Some(value)) => format!("{}\n", style.pretty(value, 0)),
        Ok(None) => format!(" {name}\n"),
        Err(why) => format!("Error in {name}: {why}\n"),
    }));
    let was_accepted = result.is_ok();
    host.emit(Event::FormEnd(result.err()));
    was_accepted
}

/// Standard input's lines, read on a thread so that the trace is kept up while we wait.
fn input_lines() -> Receiver<Vec<u8>> {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut lines = std::io::stdin().lock().split(b'\n');
        while let Some(Ok(line)) = lines.next() {
            if sender.send(line).is_err() {
                return;
            }
        }
    });
    receiver
}

fn prompt(admitter: &Admitter, host: &Watch) {
    let package = &admitter.world.vocabulary.style.package;
    host.emit(Event::Output(format!("{package} !>")));
}

fn run_live(admitter: &mut Admitter, host: &Watch) -> Ending {
    let lines = input_lines();
    let mut typed = Vec::new();
    prompt(admitter, host);
    loop {
        match host.stop.reason() {
            Some(StopReason::Interrupt) => host.stop.forget_interrupt(),
            Some(reason) => return Ending::Stopped(reason),
            None => host.emit(Event::Tick),
        }
        match lines.recv_timeout(TICK) {
            Ok(line) => typed.extend(line),
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) if typed.is_empty() => return Ending::Complete,
            Err(RecvTimeoutError::Disconnected) => return Ending::InputEndedInForm,
        }
        typed.push(b'\n');
        if Source::new(&typed).is_err_and(|error| error.wants_more()) {
            continue;
        }
        match Script::from_text(&std::mem::take(&mut typed)) {
            Err(error) => host.emit(Event::Output(format!("Error: {error}\n"))),
            Ok(script) => {
                for form in script.calls() {
                    run_form(admitter, host, &ScriptForm { line: None, ..form });
                }
                if script.exits {
                    return Ending::Complete;
                }
            }
        }
        prompt(admitter, host);
    }
}

/// Evaluates forms with the prelude's functions, and no others.
pub(crate) struct Calculator(std::result::Result<World, String>);

impl Calculator {
    pub fn new() -> Self {
        Self(prelude::world(&Watch::idle(), false).map_err(|why| why.to_string()))
    }

    pub fn evaluate(&self, form: &Object) -> std::result::Result<Object, String> {
        let stop = Stop {
            deadline: Some(Instant::now() + LONGEST_CALCULATION),
            ..Stop::default()
        };
        let host = Watch::new(None, stop, &[]);
        let admitter = Admitter::new(self.0.clone()?, &host, Mode::Including, PathBuf::new());
        admitter.value(form).map_err(|why| why.to_string())
    }
}
