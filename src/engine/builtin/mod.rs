//! A prover for the core of ACL2's logic, whose traces are meant to be the ones ACL2 would give.
//!
//! The modules form layers. Each uses only those listed before it, whether by an import or by
//! calling a method that the other adds to `Prover`.
//!
//! | Module | Job |
//! |---|---|
//! | `terms` | Small questions about terms |
//! | `history` | The names of functions and theorems, in order |
//! | `exports` | The names that ACL2 has taken |
//! | `lambda_list` | A macro's formals |
//! | `world` | What has been defined and proved |
//! | `host` | The outside as a proof sees it, and why a proof halts |
//! | `clause` | Clauses, and subsumption |
//! | `clausify` | From a term with `IF`s to clauses |
//! | `prover` | `Prover`: a world, a theory, a host and a tag tree |
//! | `eval` | Evaluation of ground terms |
//! | `execute` | Executable counterparts |
//! | `geneqv` | The equivalences to keep at a place in a term |
//! | `types` | Type-set reasoning, forward chaining and normalization |
//! | `linear` | Linear arithmetic |
//! | `rewrite` | The rewriter |
//! | `waterfall` | The processors, induction and forcing rounds |
//! | `events` | Admits definitions, theorems and other events |
//! | `prelude` | The world that a run starts with |
//! | `watch` | The host that a run gives the prover, and what it has told the observer |
//! | `session` | Runs a file or a live loop |

mod clause;
mod clausify;
mod eval;
mod events;
mod execute;
mod exports;
mod geneqv;
mod history;
mod host;
mod lambda_list;
mod linear;
mod prelude;
mod prover;
mod rewrite;
mod session;
mod terms;
#[cfg(test)]
mod tests;
mod types;
mod watch;
mod waterfall;
mod world;

pub(crate) use session::{Calculator, run};
pub(crate) use terms::order as term_order;
