//! Linear arithmetic, by eliminating one unknown at a time.
//!
//! An unknown stands for a term's value as a number, so zero for anything else. ACL2 orders the
//! complex rationals too, in a way that addition and positive factors respect, which is all that
//! elimination needs.
//!
//! In order, each using only those before it: `poly`, `cancel`, `linearize`, `pot_list`.

mod cancel;
mod linearize;
mod poly;
mod pot_list;

pub use linearize::Linear;
pub use poly::{Poly, Support};
pub use pot_list::PotList;
