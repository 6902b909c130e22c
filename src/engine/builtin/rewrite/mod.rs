//! The rewriter: inside-out, under assumptions, keeping an equivalence.
//!
//! `state` has what it carries, and `heuristics`, `ancestors`, `solidify` and `brkpt` serve it
//! without calling it. The rest are one recursion, as rewriting is, and import nothing from each
//! other:
//!
//! | Module | Rewrites |
//! |---|---|
//! | `term` | Any term, by its shape. Start at [`Rewriter::rewrite`] |
//! | `equality` | An `EQUAL` |
//! | `lemmas` | A call, with rewrite rules |
//! | `definitions` | A call, by opening it |
//! | `inequalities` | An inequality, by linear arithmetic and linear rules |
//! | `hyps` | A rule's hypotheses |

mod ancestors;
mod brkpt;
mod definitions;
mod equality;
mod heuristics;
mod hyps;
mod inequalities;
mod lemmas;
mod solidify;
mod state;
mod term;

pub use inequalities::LinearLiteral;
pub use state::{Aim, Bkptr, Context, Rewriter};
