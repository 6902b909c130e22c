//! Events: the forms that extend the world.
//!
//! An [`Admitter`] holds the world. `dispatch` hands each form to the module for its event, and
//! each of those adds methods to the admitter.

mod admitter;
mod books;
mod definition;
mod defun;
mod dispatch;
mod encapsulate;
mod formulas;
mod hints;
mod instances;
mod linear_rules;
mod macros;
mod options;
mod packages;
mod paths;
mod rejection;
mod rewrite_rules;
mod rules;
mod settings;
mod termination;
mod theorems;
mod theories;
mod type_rules;

pub use admitter::{Admitter, Mode};
#[cfg(test)]
pub use books::STAND_IN_BOOK;
