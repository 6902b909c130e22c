//! The host that a run gives the prover: it passes events on, counts steps, and looks at the clock.

mod costs;
mod listings;
mod names;

use super::host::{Halt, Host, ProverResult};
use super::world::{Theory, World};
use crate::lisp::{Object, Symbol};
use crate::logic::{Declaration, Rune};
use crate::trace::{Directive, Event, Observer, Stop};
use costs::Costs;
use listings::ToldListings;
use names::ToldNames;
use std::cell::{Cell, RefCell};

const POLLS_BETWEEN_CLOCKS: u32 = 2048;

pub struct Watch<'a> {
    observer: RefCell<Option<&'a mut dyn Observer>>,
    is_watched: bool,
    pub stop: Stop,
    /// The names of the rules whose failed matches are wanted.
    monitored: RefCell<Vec<String>>,
    polls_until_clock: Cell<u32>,
    steps_left: Cell<u64>,
    is_in_proof: Cell<bool>,
    names: RefCell<ToldNames>,
    listings: RefCell<ToldListings>,
    hints: RefCell<Object>,
    costs: RefCell<Costs>,
}

impl<'a> Watch<'a> {
    pub fn new(observer: Option<&'a mut dyn Observer>, stop: Stop, monitored: &[String]) -> Self {
        Self {
            is_watched: observer.is_some(),
            observer: RefCell::new(observer),
            stop,
            monitored: RefCell::new(monitored.into()),
            polls_until_clock: Cell::new(0),
            steps_left: Cell::new(u64::MAX),
            is_in_proof: Cell::new(false),
            names: RefCell::default(),
            listings: RefCell::default(),
            hints: RefCell::default(),
            costs: RefCell::default(),
        }
    }

    /// A host that no one watches, and nothing stops.
    pub fn idle() -> Self {
        Self::new(None, Stop::default(), &[])
    }

    /// Tells the costs so far, at the start or the end of a proof, or at the end of a form.
    fn settle_costs(&self, is_in_proof: bool) {
        for cost in self.costs.take().totals() {
            self.emit(Event::Cost(cost));
        }
        self.is_in_proof.set(is_in_proof);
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
            Event::ProofBegin { .. } => self.settle_costs(true),
            Event::ProofEnd(_) | Event::FormEnd(_) => self.settle_costs(false),
            // Making a rule or a definition takes some reasoning too, which belongs to no step.
            Event::Use(_) if !self.is_in_proof.get() => return,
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

    fn is_watched(&self) -> bool {
        self.is_watched
    }

    fn tell_world(&self, world: &World) {
        if self.is_watched
            && let Some(change) = self.names.borrow_mut().world_change(world)
        {
            self.emit(Event::World(change));
        }
    }

    fn tell_context(&self, theory: &Theory, hints: &Object) {
        if !self.is_watched {
            return;
        }
        if let Some(changes) = self.names.borrow_mut().theory_change(theory) {
            self.emit(Event::Theory(changes));
        }
        if self.hints.replace(hints.clone()) != *hints {
            self.emit(Event::Hints(hints.clone()));
        }
    }

    fn introduce(&self, world: &World, function: Symbol) {
        if !self.is_watched {
            return;
        }
        let names = self.names.borrow();
        for change in self.listings.borrow_mut().changes(world, function, &names) {
            self.emit(Event::Listing(change));
        }
    }

    fn begin_try(&self, rune: &Rune) {
        if self.is_watched {
            self.costs.borrow_mut().begin_try(rune);
        }
    }

    fn end_try(&self, succeeded: bool) {
        if self.is_watched {
            self.costs.borrow_mut().end_try(succeeded);
        }
    }

    fn tried_runes(&self) -> Vec<Rune> {
        self.costs.borrow().runes().cloned().collect()
    }
}
