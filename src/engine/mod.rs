//! The provers that can be recorded. Neither knows where its events go.

pub(crate) mod acl2;
pub(crate) mod builtin;
mod script;

pub(crate) use script::{Role, Script, ScriptForm};

use crate::trace::{Collect, Stop};

/// What an engine is to run.
pub(crate) struct Job<'a> {
    /// Absent for a live loop on standard input.
    pub script: Option<&'a Script>,
    /// The names, without packages, of the rules whose failed matches are wanted.
    pub monitored: &'a [String],
    /// ACL2's hooks leave out what an outline lacks. The built-in prover gives every event.
    pub collect: Collect,
    pub stop: &'a Stop,
}
