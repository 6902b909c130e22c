//! Which applications a recording keeps.

use super::{Application, Outcome};
use crate::named::named_enum;

named_enum! {
    /// What a recording keeps. An outline is a proof's goals, steps, runes and costs.
    #[derive(Default, clap::ValueEnum)]
    pub(crate) enum Collect {
        /// Every application
        #[default]
        All = "all",
        /// Successes outside backchaining, as with-brr-data keeps
        TopLevel = "top-level",
        /// Top-level failures, and the failures under them
        Failures = "failures",
        /// Everything about the proofs that do not succeed, and an outline of the rest
        Unproved = "unproved",
        /// No application: only goals, runes and counts
        Outline = "outline",
        /// What a program's own policy chooses.
        #[value(skip)]
        Custom = "custom",
    }
}

impl Collect {
    pub fn has_outlines(self) -> bool {
        matches!(self, Self::Unproved | Self::Outline)
    }

    pub fn policy(self) -> Option<Box<dyn Policy>> {
        match self {
            Self::TopLevel => Some(Box::new(TopLevel)),
            Self::Failures => Some(Box::new(Failures)),
            Self::All | Self::Unproved | Self::Outline | Self::Custom => None,
        }
    }
}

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
