//! Which applications a recording keeps.

use super::{Application, Event, Exit, Observer, Outcome};

/// Chooses the applications that a recording keeps. It is asked about each from the outermost in,
/// once that outermost one has ended, so every outcome is known.
///
/// ```
/// use prover::{Application, Engine, Policy, Recording, Verdict};
///
/// /// Keeps only the openings of definitions.
/// struct Definitions;
///
/// impl Policy for Definitions {
///     fn verdict(&self, application: Application, _kept_parent: Option<Application>) -> Verdict {
///         if application.rule().rune().class() == "DEFINITION" { Verdict::Keep } else { Verdict::Splice }
///     }
/// }
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let db = folder.path().join("trace.db");
/// let summary = Recording::new("examples/append.lisp", db).engine(Engine::Builtin).policy(Definitions).run()?;
/// assert!(summary.applications() > 0);
/// # Ok::<(), prover::Error>(())
/// ```
pub trait Policy {
    /// What to do with `application`, given the nearest kept one that it is under.
    fn verdict(&self, application: Application, kept_parent: Option<Application>) -> Verdict;
}

/// What a [`Policy`] does with an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Keep it.
    Keep,
    /// Leave it out, but ask about its subsidiaries.
    Splice,
    /// Leave it out, with everything under it.
    Discard,
}

/// What `with-brr-data` keeps: successes outside backchaining. Aborted ones stay too, to show a loop.
#[derive(Clone, Copy, Debug)]
pub struct TopLevel;

impl Policy for TopLevel {
    fn verdict(&self, application: Application, _: Option<Application>) -> Verdict {
        match application.outcome() {
            Outcome::Aborted => Verdict::Keep,
            _ if application.is_backchaining() => Verdict::Splice,
            Outcome::Applied => Verdict::Keep,
            Outcome::Failed => Verdict::Discard,
        }
    }
}

/// Top-level failures, and the failures under them.
#[derive(Clone, Copy, Debug)]
pub struct Failures;

impl Policy for Failures {
    fn verdict(&self, application: Application, kept_parent: Option<Application>) -> Verdict {
        let placed = !application.is_backchaining() || kept_parent.is_some();
        if placed && application.outcome() != Outcome::Applied {
            Verdict::Keep
        } else {
            Verdict::Splice
        }
    }
}

/// Holds events back until the outermost application ends, then passes on what a policy keeps.
pub(crate) struct Collector {
    policy: Box<dyn Policy>,
    /// Each event, and for an `Enter` the index of its `Exit`.
    held: Vec<(Event, usize)>,
    open: Vec<usize>,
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
            Event::Tick | Event::Output(_) => return next.observe(event),
            _ if self.open.is_empty() => return next.observe(event),
            Event::Exit(_) => self
                .open
                .pop()
                .into_iter()
                .for_each(|enter| self.held[enter].1 = self.held.len()),
            Event::StepEnd(_) | Event::ProofEnd(_) | Event::FormEnd(_) => {
                self.abort(next);
                return next.observe(event);
            }
            _ => {}
        }
        self.held.push((event.clone(), 0));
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
        let (mut kept, mut discarded_until): (Vec<(Application, usize)>, usize) = (Vec::new(), 0);
        for (index, (event, end)) in self.held.iter().enumerate() {
            match (event, &self.held[*end].0) {
                (Event::Enter(attempt), Event::Exit(exit)) if index >= discarded_until => {
                    let application = Application { attempt, exit };
                    match self
                        .policy
                        .verdict(application, kept.last().map(|(parent, _)| *parent))
                    {
                        Verdict::Keep => {
                            kept.push((application, *end));
                            next.observe(event);
                        }
                        Verdict::Splice => {}
                        Verdict::Discard => discarded_until = *end,
                    }
                }
                (Event::Enter(_), _) => {}
                (Event::Exit(_), _) if kept.pop_if(|(_, end)| *end == index).is_none() => {}
                _ => next.observe(event),
            }
        }
        self.held.clear();
    }
}
