//! A prover for the core of ACL2's logic, whose traces are meant to be the ones ACL2 would give.

mod clause;
mod eval;
mod events;
mod geneqv;
mod linear;
mod prelude;
mod prover;
mod rewrite;
mod session;
mod terms;
#[cfg(test)]
mod tests;
mod types;
mod waterfall;
mod world;

pub(crate) use session::{Calculator, run};
