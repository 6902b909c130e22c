//! Sets of ACL2's primitive types.

use crate::lisp::{Object, Symbol, list, s};
use num_traits::{One, Signed, Zero};
use std::ops::{BitAnd, BitOr, Not};

/// A union of the fourteen disjoint types, with ACL2's bits. The fifteenth is every other object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TypeSet(pub u16);

macro_rules! type_sets {
    ($($constant:ident $name:literal = $bits:expr,)*) => {
        #[allow(dead_code, reason = "some are only for naming")]
        impl TypeSet {
            $(pub const $constant: Self = Self($bits);)*
            const NAMED: &[(Self, &str)] = &[$((Self::$constant, $name)),*];
        }
    };
}

// Unions come before their parts, so that decoding takes the largest name first.
type_sets! {
    UNKNOWN "UNKNOWN" = 0x7FFF,
    NON_NIL "NON-NIL" = 0x7FFF & !128,
    NUMBER "ACL2-NUMBER" = 127,
    RATIONAL "RATIONAL" = 63,
    TRUE_LIST_OR_STRING "TRUE-LIST-OR-STRING" = 128 | 1024 | 4096,
    SYMBOL "SYMBOL" = 128 | 256 | 512,
    INTEGER "INTEGER" = 1 | 2 | 4 | 16,
    POSITIVE_RATIONAL "POSITIVE-RATIONAL" = 2 | 4 | 8,
    NEGATIVE_RATIONAL "NEGATIVE-RATIONAL" = 16 | 32,
    NON_NEGATIVE_RATIONAL "NON-NEGATIVE-RATIONAL" = 15,
    NON_POSITIVE_RATIONAL "NON-POSITIVE-RATIONAL" = 1 | 16 | 32,
    NATURAL "NON-NEGATIVE-INTEGER" = 7,
    NON_POSITIVE_INTEGER "NON-POSITIVE-INTEGER" = 1 | 16,
    RATIO "RATIO" = 8 | 32,
    CONS "CONS" = 1024 | 2048,
    BOOLEAN "BOOLEAN" = 128 | 256,
    TRUE_LIST "TRUE-LIST" = 128 | 1024,
    POSITIVE_INTEGER "POSITIVE-INTEGER" = 2 | 4,
    BIT "BIT" = 3,
    ZERO "ZERO" = 1,
    ONE "ONE" = 2,
    INTEGER_ABOVE_ONE "INTEGER>1" = 4,
    POSITIVE_RATIO "POSITIVE-RATIO" = 8,
    NEGATIVE_INTEGER "NEGATIVE-INTEGER" = 16,
    NEGATIVE_RATIO "NEGATIVE-RATIO" = 32,
    COMPLEX "COMPLEX-RATIONAL" = 64,
    NIL "NIL" = 128,
    T "T" = 256,
    OTHER_SYMBOL "NON-T-NON-NIL-SYMBOL" = 512,
    PROPER_CONS "PROPER-CONS" = 1024,
    IMPROPER_CONS "IMPROPER-CONS" = 2048,
    STRING "STRING" = 4096,
    CHARACTER "CHARACTER" = 8192,
    EMPTY "EMPTY" = 0,
}

impl TypeSet {
    pub const OTHER: Self = Self(0x4000);

    pub fn of(value: &Object) -> Self {
        match value {
            Object::Symbol(s::NIL) => Self::NIL,
            Object::Symbol(s::T) => Self::T,
            Object::Symbol(_) => Self::OTHER_SYMBOL,
            Object::Char(_) => Self::CHARACTER,
            Object::String(_) => Self::STRING,
            Object::Cons(_) if value.final_cdr().is_nil() => Self::PROPER_CONS,
            Object::Cons(_) => Self::IMPROPER_CONS,
            Object::Int(2..) => Self::INTEGER_ABOVE_ONE,
            _ => match value.rational() {
                None => Self::COMPLEX,
                Some(n) if n.is_zero() => Self::ZERO,
                Some(n) if n.is_one() => Self::ONE,
                Some(n) => match (n.is_integer(), n.is_positive()) {
                    (true, true) => Self::INTEGER_ABOVE_ONE,
                    (true, false) => Self::NEGATIVE_INTEGER,
                    (false, true) => Self::POSITIVE_RATIO,
                    (false, false) => Self::NEGATIVE_RATIO,
                },
            },
        }
    }

    /// From ACL2's integer, in which a set with the unnamed objects is negative.
    pub fn from_acl2(bits: i64) -> Self {
        Self(bits as u16) & Self::UNKNOWN
    }

    pub fn to_acl2(self) -> i64 {
        i64::from(self.0) - if self.meets(Self::OTHER) { 0x8000 } else { 0 }
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::EMPTY
    }

    /// Its only member, if it has just one.
    pub fn sole_member(self) -> Option<Object> {
        match self {
            Self::NIL => Some(Object::NIL),
            Self::T => Some(Object::T),
            Self::ZERO => Some(Object::Int(0)),
            Self::ONE => Some(Object::Int(1)),
            _ => None,
        }
    }

    /// As ACL2 shows it: `*TS-CONS*`, `(TS-COMPLEMENT *TS-NIL*)`.
    pub fn decoded(self) -> Object {
        let named = |name: &str| Object::from(Symbol::acl2(&format!("*TS-{name}*")));
        if self.meets(Self::OTHER) && self != Self::UNKNOWN {
            return list![Symbol::acl2("TS-COMPLEMENT"), (!self).decoded()];
        }
        if let Some((_, name)) = Self::NAMED.iter().find(|(set, _)| *set == self) {
            return named(name);
        }
        let (mut rest, mut names) = (self, vec![Symbol::acl2("TS-UNION").into()]);
        for &(set, name) in Self::NAMED {
            if set != Self::EMPTY && set.is_within(rest) {
                rest = rest & !set;
                names.push(named(name));
            }
        }
        Object::list(names)
    }
}

impl BitAnd for TypeSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for TypeSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for TypeSet {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0) & Self::UNKNOWN
    }
}
