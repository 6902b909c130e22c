//! Running a file, or a live loop, form by form.

use super::events::{Admitter, Mode};
use super::prelude;
use super::prover::{Halt, Host, ProverResult};
use super::world::World;
use crate::engine::{Ending, Job, Script, ScriptForm};
use crate::error::{Error, Result};
use crate::lisp::source::Source;
use crate::lisp::{Object, Reader};
use crate::logic::Rune;
use crate::trace::{Directive, Event, Observer, Stop, StopReason, event_name};
use std::cell::{Cell, RefCell};
use std::io::BufRead;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The clock is read once in this many polls.
const POLLS_AT_ONCE: u32 = 2048;

/// The host of a recording.
pub struct Watch<'a> {
    observer: RefCell<Option<&'a mut dyn Observer>>,
    stop: Stop,
    monitored: RefCell<Vec<String>>,
    polls: Cell<u32>,
    steps_left: Cell<u64>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: Option<&'a mut dyn Observer>, stop: Stop, monitored: &[String]) -> Self {
        Self {
            observer: RefCell::new(observer),
            stop,
            monitored: RefCell::new(monitored.into()),
            polls: Cell::new(0),
            steps_left: Cell::new(u64::MAX),
        }
    }
}

impl Host for Watch<'_> {
    fn emit(&self, event: Event) {
        if let Event::Directive(Directive::Monitor(monitor)) = &event {
            self.monitored.borrow_mut().push(
                if monitor.rule.is_cons() {
                    monitor.rule.nth(1)
                } else {
                    &monitor.rule
                }
                .name()
                .into(),
            );
        }
        if let Event::Declare(crate::logic::Declaration::Alias, aliases) = &event {
            let mut monitored = self.monitored.borrow_mut();
            let meant: Vec<String> = aliases
                .iter()
                .filter(|it| monitored.iter().any(|name| name == it.car().name()))
                .map(|it| it.cdr().name().into())
                .collect();
            monitored.extend(meant);
        }
        self.observer
            .borrow_mut()
            .iter_mut()
            .for_each(|observer| observer.observe(&event));
    }

    fn poll(&self) -> ProverResult<()> {
        if !self
            .polls
            .replace(self.polls.get().wrapping_add(1))
            .is_multiple_of(POLLS_AT_ONCE)
        {
            return Ok(());
        }
        self.emit(Event::Tick);
        // Once told to stop, every poll says so, as some callers go on without the answer.
        self.stop
            .reason()
            .inspect(|_| self.polls.set(0))
            .map_or(Ok(()), |reason| Err(Halt::Stopped(reason)))
    }

    fn step(&self) -> ProverResult<()> {
        self.steps_left
            .set(self.steps_left.get().checked_sub(1).ok_or(Halt::Steps)?);
        self.poll()
    }

    fn allow_steps(&self, limit: Option<u64>) {
        self.steps_left.set(limit.unwrap_or(u64::MAX));
    }

    fn is_monitored(&self, rune: &Rune) -> bool {
        self.monitored
            .borrow()
            .iter()
            .any(|name| name == rune.name())
    }
}

pub(crate) fn run(job: &Job, observer: &mut dyn Observer) -> Result<Ending> {
    let world =
        prelude::world(&Watch::new(None, Stop::default(), &[]), false).map_err(Error::input)?;
    let host = Watch::new(Some(observer), job.stop.clone(), job.monitored);
    host.emit(Event::Version("the built-in prover".into()));
    let mut admitter = Admitter::new(
        world,
        &host,
        Mode::Proving,
        job.script
            .map(|script| script.folder.clone())
            .unwrap_or_default(),
    );
    admitter.publish();
    let Some(script) = job.script else {
        return Ok(live(&mut admitter, &host));
    };
    for form in &script.forms {
        let was_accepted = run_form(&mut admitter, &host, form);
        if let Some(reason) = job
            .stop
            .reason()
            .filter(|_| !was_accepted || !std::ptr::eq(form, &script.forms[script.forms.len() - 1]))
        {
            return Ok(Some(reason.to_string()));
        }
    }
    Ok(None)
}

fn run_form(admitter: &mut Admitter, host: &Watch, form: &ScriptForm) -> bool {
    let style = admitter.world.vocabulary.style.clone();
    let read = Reader::all(&form.text, &style).map_err(|error| error.cause);
    // A form that `#+` leaves out reads as nothing.
    let Some(read) = read.map(|mut forms| forms.pop()).transpose() else {
        return true;
    };
    let name = read
        .as_ref()
        .map_or_else(|_| "(unreadable)".into(), |form| event_name(form, &style));
    host.emit(Event::FormBegin {
        line: form.line,
        name: name.clone(),
    });
    let result = read.and_then(|form| admitter.event(&form));
    admitter.publish();
    host.emit(Event::Output(match &result {
        Ok(Some(value)) => format!("{}\n", style.pretty(value, 0)),
        Ok(None) => format!(" {name}\n"),
        Err(why) => format!("Error in {name}: {why}\n"),
    }));
    host.emit(Event::FormEnd(result.clone().err()));
    result.is_ok()
}

/// Standard input's lines, read on a thread so that the trace is kept up while we wait.
fn lines() -> Receiver<Vec<u8>> {
    let (send, receive) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        std::io::stdin()
            .lock()
            .split(b'\n')
            .map_while(std::io::Result::ok)
            .try_for_each(|line| send.send(line))
    });
    receive
}

fn live(admitter: &mut Admitter, host: &Watch) -> Ending {
    let (lines, mut typed) = (lines(), Vec::new());
    let prompt = |admitter: &Admitter| {
        host.emit(Event::Output(format!(
            "{} !>",
            admitter.world.vocabulary.style.package
        )))
    };
    prompt(admitter);
    loop {
        match host.stop.reason() {
            Some(StopReason::Interrupt) => host.stop.forget_interrupt(),
            Some(reason) => return Some(reason.to_string()),
            None => host.emit(Event::Tick),
        }
        match lines.recv_timeout(Duration::from_millis(50)) {
            Ok(line) => typed.extend([line, vec![b'\n']].concat()),
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => {
                return (!typed.is_empty()).then(|| "the input ended inside a form".into());
            }
        }
        match Script::from_text(&typed) {
            _ if Source::new(&typed).is_err_and(|error| error.wants_more()) => continue,
            Err(error) => host.emit(Event::Output(format!("Error: {error}\n"))),
            Ok(script) => {
                script.forms.into_iter().for_each(|form| {
                    _ = run_form(admitter, host, &ScriptForm { line: None, ..form })
                });
                if script.exits {
                    return None;
                }
            }
        }
        typed.clear();
        prompt(admitter);
    }
}

/// Evaluates forms with the prelude's functions, and no others.
pub(crate) struct Calculator(std::result::Result<World, String>);

impl Calculator {
    pub fn new() -> Self {
        Self(prelude::world(
            &Watch::new(None, Stop::default(), &[]),
            false,
        ))
    }

    pub fn evaluate(&self, form: &Object) -> std::result::Result<Object, String> {
        let host = Watch::new(
            None,
            Stop {
                deadline: Some(Instant::now() + Duration::from_secs(5)),
                ..Stop::default()
            },
            &[],
        );
        Admitter::new(self.0.clone()?, &host, Mode::Including, Default::default()).value(form)
    }
}
