//! One file for each question that a trace answers. An answer prints as text and serializes as JSON.

pub(crate) mod checkpoints;
pub(crate) mod diff;
pub(crate) mod gstack;
pub(crate) mod loops;
pub(crate) mod origin;
pub(crate) mod profile;
#[cfg(test)]
mod properties;
pub(crate) mod query;
pub(crate) mod show;
mod shown;
pub(crate) mod why;

pub(crate) use shown::{Lens, Shown, counted};
