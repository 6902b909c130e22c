//! The host that a run gives the prover: it passes events on, counts steps, and looks at the clock.

use super::host::{Halt, Host, ProverResult};
use crate::lisp::Object;
use crate::logic::{Declaration, Rune};
use crate::trace::{Directive, Event, Observer, Stop};
use std::cell::{Cell, RefCell};

const POLLS_BETWEEN_CLOCKS: u32 = 2048;

pub struct Watch<'a> {
    observer: RefCell<Option<&'a mut dyn Observer>>,
    pub stop: Stop,
    /// The names of the rules whose failed matches are wanted.
    monitored: RefCell<Vec<String>>,
    polls_until_clock: Cell<u32>,
    steps_left: Cell<u64>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: Option<&'a mut dyn Observer>, stop: Stop, monitored: &[String]) -> Self {
        Self {
            observer: RefCell::new(observer),
            stop,
            monitored: RefCell::new(monitored.into()),
            polls_until_clock: Cell::new(0),
            steps_left: Cell::new(u64::MAX),
        }
    }

    /// A host that no one watches, and nothing stops.
    pub fn idle() -> Self {
        Self::new(None, Stop::default(), &[])
    }

    /// A monitored name may be a macro that stands for a function.
    fn monitor_aliases(&self, aliases: &Object) {
        let mut monitored = self.monitored.borrow_mut();
        for alias in aliases.iter() {
            if monitored.iter().any(|name| name == alias.car().name()) {
                monitored.push(alias.cdr().name().into());
            }
        }
    }
}

impl Host for Watch<'_> {
    fn emit(&self, event: Event) {
        match &event {
            Event::Directive(Directive::Monitor(monitor)) => {
                self.monitored.borrow_mut().push(monitor.rule_name().into());
            }
            Event::Declare(Declaration::Alias, aliases) => self.monitor_aliases(aliases),
            _ => {}
        }
        if let Some(observer) = self.observer.borrow_mut().as_mut() {
            observer.observe(&event);
        }
    }

    fn poll(&self) -> ProverResult<()> {
        if let Some(left) = self.polls_until_clock.get().checked_sub(1) {
            self.polls_until_clock.set(left);
            return Ok(());
        }
        self.emit(Event::Tick);
        // Once told to stop, every poll says so, as some callers go on without the answer.
        if let Some(reason) = self.stop.reason() {
            return Err(Halt::Stopped(reason));
        }
        self.polls_until_clock.set(POLLS_BETWEEN_CLOCKS);
        Ok(())
    }

    fn step(&self) -> ProverResult<()> {
        let left = self.steps_left.get().checked_sub(1).ok_or(Halt::Steps)?;
        self.steps_left.set(left);
        self.poll()
    }

    fn allow_steps(&self, limit: Option<u64>) {
        self.steps_left.set(limit.unwrap_or(u64::MAX));
    }

    fn is_monitored(&self, rune: &Rune) -> bool {
        let monitored = self.monitored.borrow();
        monitored.iter().any(|name| name == rune.name())
    }
}
