//! Why an event is not admitted.

use crate::engine::builtin::eval::Stuck;
use crate::error::Error;
use crate::lisp::{Object, ReadError};
use crate::logic::TranslateError;
use std::fmt;

/// Done, or why the form is rejected.
pub type Admitted<T = ()> = Result<T, Rejection>;

/// What follows a complaint about a name that may be right in ACL2.
pub const MAY_BE_LACKING: &str =
    "If it is one of ACL2's own, the built-in prover lacks it: use --engine acl2.";

/// Why a form is rejected, and where inside it. It displays as a sentence for the user.
#[derive(Debug)]
pub struct Rejection {
    reason: Reason,
    /// The innermost first.
    locations: Vec<Location>,
}

#[derive(Debug, thiserror::Error)]
pub enum Reason {
    /// A sentence on what is wrong with the form.
    #[error("{0}")]
    Invalid(String),
    /// The words for something that ACL2 might accept.
    #[error("{0} is not supported by the built-in prover. Use --engine acl2.")]
    Unsupported(String),
    #[error(transparent)]
    Unreadable(ReadError),
    #[error(transparent)]
    Unloadable(Error),
    #[error(transparent)]
    Untranslatable(TranslateError),
    #[error("{0} {MAY_BE_LACKING}")]
    UnknownFunction(#[source] TranslateError),
    #[error("{form} cannot be evaluated: {source}.")]
    Evaluation { form: Object, source: Stuck },
    #[error("the macro {name} cannot expand: {source}.")]
    Expansion { name: Object, source: Stuck },
    #[error("its termination is not shown: {0}")]
    Termination(#[source] Box<Rejection>),
}

/// What a rejected form is part of.
#[derive(Debug)]
pub enum Location {
    /// An event inside another, by its name.
    Event(String),
    File {
        name: Object,
        line: Option<u32>,
    },
}

impl Rejection {
    pub fn invalid(complaint: impl fmt::Display) -> Self {
        Reason::Invalid(complaint.to_string()).into()
    }

    pub fn unsupported(what: impl fmt::Display) -> Self {
        Reason::Unsupported(what.to_string()).into()
    }

    pub fn inside(mut self, location: Location) -> Self {
        self.locations.push(location);
        self
    }

    pub fn is_located(&self) -> bool {
        !self.locations.is_empty()
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for location in self.locations.iter().rev() {
            match location {
                Location::Event(name) => write!(f, "in {name}, ")?,
                Location::File {
                    name,
                    line: Some(line),
                } => write!(f, "in {name}, line {line}: ")?,
                Location::File { name, line: None } => write!(f, "in {name}: ")?,
            }
        }
        self.reason.fmt(f)
    }
}

impl std::error::Error for Rejection {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.reason.source()
    }
}

impl From<Reason> for Rejection {
    fn from(reason: Reason) -> Self {
        Self {
            reason,
            locations: Vec::new(),
        }
    }
}

impl From<TranslateError> for Rejection {
    fn from(error: TranslateError) -> Self {
        match error {
            TranslateError::UnknownFunction { .. } => Reason::UnknownFunction(error).into(),
            _ => Reason::Untranslatable(error).into(),
        }
    }
}

/// Returns a [`Reason::Invalid`], with a formatted sentence.
macro_rules! reject {
    ($($sentence:tt)*) => {
        return Err($crate::engine::builtin::events::rejection::Rejection::invalid(
            format_args!($($sentence)*),
        ))
    };
}
pub(super) use reject;

/// Returns a [`Reason::Unsupported`], with formatted words for the thing.
macro_rules! unsupported {
    ($($what:tt)*) => {
        return Err($crate::engine::builtin::events::rejection::Rejection::unsupported(
            format_args!($($what)*),
        ))
    };
}
pub(super) use unsupported;
