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
mod guards;
mod hints;
mod instances;
mod linear_rules;
mod macros;
mod names;
mod options;
mod packages;
mod paths;
mod redundancy;
mod rejection;
mod relevance;
mod rewrite_rules;
mod rule_options;
mod rules;
mod settings;
mod signatures;
mod stand_ins;
mod termination;
mod theorems;
mod theories;
mod translation;
mod type_rules;
mod values;

pub use admitter::{Admitter, Mode};
#[cfg(test)]
pub use stand_ins::STAND_INS;
