//! The one error type.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// Why something could not be done. It displays as a sentence for the user, which names the cause;
/// [`source`](std::error::Error::source) gives the error underneath, if there was one.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    #[source]
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
}

// A cause is only ever read, so a panic cannot leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A source file, term, monitor, statement or option cannot be used as it was given.
    Input,
    /// The trace, or the run, proof, rule or application that was named, does not exist.
    NotFound,
    /// The file is not a trace.
    NotATrace,
    /// The trace is truncated or damaged.
    Damaged,
    /// The trace was written by a later version.
    NewerFormat,
    /// Another program is writing the trace.
    Busy,
    /// The disk has no room for more of the trace.
    DiskFull,
    /// The prover cannot be found, started or recorded.
    Engine,
    /// The reader of the output has gone, as `head` does.
    ClosedPipe,
    /// Any other failure to read or write.
    Io,
}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            cause: None,
        }
    }

    /// A complaint about something that the user wrote.
    pub(crate) fn input(complaint: impl std::fmt::Display) -> Self {
        Self::new(ErrorKind::Input, complaint.to_string())
    }

    pub(crate) fn caused_by(self, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self {
            cause: Some(Arc::new(cause)),
            ..self
        }
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let kind = match error.kind() {
            std::io::ErrorKind::BrokenPipe => ErrorKind::ClosedPipe,
            std::io::ErrorKind::StorageFull => ErrorKind::DiskFull,
            _ => ErrorKind::Io,
        };
        Self::new(kind, error.to_string()).caused_by(error)
    }
}

/// Returns an error of that [`ErrorKind`], with a formatted message.
macro_rules! refuse {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::error::Error::new($crate::error::ErrorKind::$kind, format!($($message)*)))
    };
}
pub(crate) use refuse;
