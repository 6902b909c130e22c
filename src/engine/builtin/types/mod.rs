//! Type-set reasoning: the types that a term may have, under what is assumed.
//!
//! In order, each using only those before it: `sets`, `arithmetic`, `type_alist`, `primitives`,
//! `type_set` with `assume`, and then `formula`, `forward` and `normalize`. `type_set` and `assume`
//! are one recursion, because the type of an `IF` needs its test assumed.

mod arithmetic;
mod assume;
mod formula;
mod forward;
mod normalize;
mod primitives;
mod sets;
mod type_alist;
mod type_set;

pub use formula::{type_formula, type_hyps};
pub use forward::ForwardChained;
pub use sets::{as_number, verdict};
