//! Keeping only the outlines of proofs, for an engine that gives every event.

use super::{Collect, Event, Observer, ProofStatus};

/// A proof with more events is kept whole, so that memory stays bounded.
const MOST_HELD: usize = 500_000;

pub(crate) struct Outliner {
    keeps_unproved: bool,
    state: State,
}

enum State {
    Outlining,
    /// The open proof's events wait for its end.
    Holding(Vec<Event>),
    /// The open proof was too long to hold.
    Passing,
}

impl Outliner {
    /// Absent if `collect` wants no outlines.
    pub fn of(collect: Collect) -> Option<Self> {
        collect.has_outlines().then_some(Self {
            keeps_unproved: collect == Collect::Unproved,
            state: State::Outlining,
        })
    }

    pub fn pass(&mut self, event: &Event, next: &mut impl Observer) {
        match event {
            Event::Tick | Event::Output(_) | Event::SeenOutput(_) => next.observe(event),
            Event::ProofBegin { .. } if self.keeps_unproved => {
                self.release(true, next);
                next.observe(event);
                self.state = State::Holding(Vec::new());
            }
            Event::ProofEnd(status) => {
                self.release(*status != ProofStatus::Proved, next);
                next.observe(event);
            }
            Event::FormEnd(_) => {
                self.release(true, next);
                next.observe(event);
            }
            _ => self.hold_or_pass(event, next),
        }
    }

    fn hold_or_pass(&mut self, event: &Event, next: &mut impl Observer) {
        match &mut self.state {
            State::Outlining if is_detail(event) => {}
            State::Outlining | State::Passing => next.observe(event),
            State::Holding(held) => {
                held.push(event.clone());
                if held.len() > MOST_HELD {
                    self.release(true, next);
                    self.state = State::Passing;
                }
            }
        }
    }

    /// Passes on what is held, with its details if `is_whole`.
    pub fn release(&mut self, is_whole: bool, next: &mut impl Observer) {
        let State::Holding(held) = std::mem::replace(&mut self.state, State::Outlining) else {
            return;
        };
        for event in held {
            if is_whole || !is_detail(&event) {
                next.observe(&event);
            }
        }
    }
}

fn is_detail(event: &Event) -> bool {
    matches!(
        event,
        Event::Enter(_)
            | Event::Exit(_)
            | Event::Miss(_)
            | Event::RefinementFailure(_)
            | Event::Tried(_)
            | Event::ReplacementBegin(_)
            | Event::ReplacementEnd(_)
            | Event::Use(_)
    )
}
