//! Applying a policy to a stream of events.

use super::{Application, Event, Exit, Observer, Policy, Verdict};

/// Holds events back until the outermost application ends, then passes on what a policy keeps.
pub(crate) struct Collector {
    policy: Box<dyn Policy>,
    held: Vec<Held>,
    /// The places in `held` of the applications that have not ended.
    open: Vec<usize>,
}

struct Held {
    event: Event,
    /// For an `Enter`, the place of its `Exit`.
    end: usize,
}

/// A kept application whose `Exit` is still to be passed on.
struct Kept<'a> {
    application: Application<'a>,
    end: usize,
}

impl Collector {
    pub fn new(policy: Box<dyn Policy>) -> Self {
        Self {
            policy,
            held: Vec::new(),
            open: Vec::new(),
        }
    }

    pub fn pass(&mut self, event: &Event, next: &mut impl Observer) {
        match event {
            Event::Enter(_) => self.open.push(self.held.len()),
            Event::Tick | Event::Output(_) | Event::SeenOutput(_) => return next.observe(event),
            _ if self.open.is_empty() => return next.observe(event),
            Event::Exit(_) => {
                if let Some(enter) = self.open.pop() {
                    self.held[enter].end = self.held.len();
                }
            }
            Event::StepEnd(_) | Event::ProofEnd(_) | Event::FormEnd(_) => {
                self.abort(next);
                return next.observe(event);
            }
            _ => {}
        }
        self.held.push(Held {
            event: event.clone(),
            end: 0,
        });
        if self.open.is_empty() {
            self.release(next);
        }
    }

    /// Ends the applications that are still open.
    pub fn abort(&mut self, next: &mut impl Observer) {
        while !self.open.is_empty() {
            self.pass(&Event::Exit(Exit::default()), next);
        }
    }

    fn release(&mut self, next: &mut impl Observer) {
        let mut kept: Vec<Kept> = Vec::new();
        let mut discarded_until = 0;
        for (index, Held { event, end }) in self.held.iter().enumerate() {
            match (event, &self.held[*end].event) {
                (Event::Enter(attempt), Event::Exit(exit)) if index >= discarded_until => {
                    let application = Application { attempt, exit };
                    let parent = kept.last().map(|parent| parent.application);
                    match self.policy.verdict(application, parent) {
                        Verdict::Keep => {
                            kept.push(Kept {
                                application,
                                end: *end,
                            });
                            next.observe(event);
                        }
                        Verdict::Splice => {}
                        Verdict::Discard => discarded_until = *end,
                    }
                }
                (Event::Enter(_), _) => {}
                (Event::Exit(_), _) => {
                    if kept.pop_if(|last| last.end == index).is_some() {
                        next.observe(event);
                    }
                }
                _ => next.observe(event),
            }
        }
        self.held.clear();
    }
}
