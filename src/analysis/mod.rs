//! One module for each question that a trace answers.
//!
//! An analysis is a function from a trace and a scope to an answer. An answer holds terms, runes,
//! ids and enums. It has no sentence of ours and no layout: those are in [`crate::view`].

pub(crate) mod books;
pub(crate) mod checkpoints;
pub(crate) mod designator;
pub(crate) mod diff;
pub(crate) mod failure;
pub(crate) mod goal_change;
pub(crate) mod lists;
pub(crate) mod loops;
pub(crate) mod origin;
pub(crate) mod printed;
pub(crate) mod profile;
pub(crate) mod query;
pub(crate) mod question;
pub(crate) mod rejections;
pub(crate) mod show;
pub(crate) mod suspects;
#[cfg(test)]
mod tests;
pub(crate) mod why;
