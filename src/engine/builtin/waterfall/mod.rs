//! The waterfall: each goal goes to the first processor that can do something with it, and what
//! none can do waits in a pool for induction.
//!
//! Each module uses only those listed before it.
//!
//! | Modules | Job |
//! |---|---|
//! | `goal`, `failure` | A goal and its history; why a proof stops short |
//! | `hints` | `:use`, `:by` and `:cases` |
//! | `abbreviations`, `preprocess` | Preprocessing |
//! | `trivial_equivalences`, `rewrite_clause`, `simplify` | Simplification |
//! | `variables` | New variables for terms |
//! | `eliminate`, `fertilize`, `generalize`, `irrelevance` | The later processors |
//! | `candidate`, `selection`, `induct` | Induction |
//! | `pool` | The goals that wait for induction |
//! | `proof` | Drives them all. Start at [`prove`] |

mod abbreviations;
mod candidate;
mod eliminate;
mod failure;
mod fertilize;
mod generalize;
mod goal;
mod hints;
mod induct;
mod irrelevance;
mod pool;
mod preprocess;
mod proof;
mod rewrite_clause;
mod selection;
mod simplify;
mod trivial_equivalences;
mod variables;

pub use hints::{Hint, LemmaInstance};
pub use proof::prove;
