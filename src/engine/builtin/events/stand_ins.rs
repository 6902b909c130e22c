//! The small books that are included in place of some of the community books.

use crate::engine::builtin::world::WellFounded;
use crate::lisp::Symbol;

pub struct StandIn {
    /// The system books that it stands for.
    pub names: &'static [&'static str],
    pub text: &'static str,
    /// What to tell a user who may expect the whole book.
    pub caveat: Option<&'static str>,
    /// A relation that it defines, and its domain, on which the community book proves it well
    /// founded.
    order: Option<[&'static str; 2]>,
}

pub const STAND_INS: &[StandIn] = &[
    StandIn {
        names: &["std/lists/rev"],
        text: include_str!("../lisp/rev.lisp"),
        caveat: None,
        order: None,
    },
    StandIn {
        names: &["arithmetic/top", "arithmetic/top-with-meta"],
        text: include_str!("../lisp/arithmetic.lisp"),
        caveat: Some("has only a few rules, for sums and products"),
        order: None,
    },
    StandIn {
        names: &["ordinals/e0-ordinal"],
        text: include_str!("../lisp/e0-ordinal.lisp"),
        caveat: Some("has only E0-ORD-< and E0-ORDINALP"),
        order: Some(["E0-ORD-<", "E0-ORDINALP"]),
    },
];

impl StandIn {
    pub fn well_founded(&self) -> Option<WellFounded> {
        let [relation, domain] = self.order?.map(Symbol::acl2);
        Some(WellFounded { relation, domain })
    }
}
