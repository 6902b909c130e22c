//! Sets of ACL2's primitive types.

use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, list, s};
use num_traits::{One, Signed, Zero};
use std::ops::{BitAnd, BitOr, Not};

/// A union of the fourteen disjoint types, with ACL2's bits. The fifteenth is every other object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeSet(pub u16);

/// Defines a constant for each set, with the name that ACL2 writes between `*TS-` and `*`.
macro_rules! type_sets {
    ($($constant:ident $name:literal = $bits:expr,)*) => {
        #[allow(dead_code, reason = "some are only for naming")]
        impl TypeSet {
            $(pub const $constant: Self = Self($bits);)*
            const NAMED: &[(Self, &str)] = &[$((Self::$constant, $name)),*];
        }
    };
}

// The disjoint types.
const ZERO: u16 = 1;
const ONE: u16 = 1 << 1;
const INTEGER_ABOVE_ONE: u16 = 1 << 2;
const POSITIVE_RATIO: u16 = 1 << 3;
const NEGATIVE_INTEGER: u16 = 1 << 4;
const NEGATIVE_RATIO: u16 = 1 << 5;
const COMPLEX: u16 = 1 << 6;
const NIL: u16 = 1 << 7;
const T: u16 = 1 << 8;
const OTHER_SYMBOL: u16 = 1 << 9;
const PROPER_CONS: u16 = 1 << 10;
const IMPROPER_CONS: u16 = 1 << 11;
const STRING: u16 = 1 << 12;
const CHARACTER: u16 = 1 << 13;
const OTHER: u16 = 1 << 14;

const ALL: u16 = (1 << 15) - 1;
const POSITIVE_INTEGER: u16 = ONE | INTEGER_ABOVE_ONE;
const POSITIVE: u16 = POSITIVE_INTEGER | POSITIVE_RATIO;
const NEGATIVE: u16 = NEGATIVE_INTEGER | NEGATIVE_RATIO;

// Unions come before their parts, so that decoding takes the largest name first.
type_sets! {
    UNKNOWN "UNKNOWN" = ALL,
    NON_NIL "NON-NIL" = ALL & !NIL,
    NUMBER "ACL2-NUMBER" = NEGATIVE | ZERO | POSITIVE | COMPLEX,
    RATIONAL "RATIONAL" = NEGATIVE | ZERO | POSITIVE,
    TRUE_LIST_OR_STRING "TRUE-LIST-OR-STRING" = NIL | PROPER_CONS | STRING,
    SYMBOL "SYMBOL" = NIL | T | OTHER_SYMBOL,
    INTEGER "INTEGER" = NEGATIVE_INTEGER | ZERO | POSITIVE_INTEGER,
    POSITIVE_RATIONAL "POSITIVE-RATIONAL" = POSITIVE,
    NEGATIVE_RATIONAL "NEGATIVE-RATIONAL" = NEGATIVE,
    NON_NEGATIVE_RATIONAL "NON-NEGATIVE-RATIONAL" = ZERO | POSITIVE,
    NON_POSITIVE_RATIONAL "NON-POSITIVE-RATIONAL" = NEGATIVE | ZERO,
    NATURAL "NON-NEGATIVE-INTEGER" = ZERO | POSITIVE_INTEGER,
    NON_POSITIVE_INTEGER "NON-POSITIVE-INTEGER" = NEGATIVE_INTEGER | ZERO,
    RATIO "RATIO" = NEGATIVE_RATIO | POSITIVE_RATIO,
    CONS "CONS" = PROPER_CONS | IMPROPER_CONS,
    BOOLEAN "BOOLEAN" = NIL | T,
    TRUE_LIST "TRUE-LIST" = NIL | PROPER_CONS,
    POSITIVE_INTEGER "POSITIVE-INTEGER" = POSITIVE_INTEGER,
    BIT "BIT" = ZERO | ONE,
    ZERO "ZERO" = ZERO,
    ONE "ONE" = ONE,
    INTEGER_ABOVE_ONE "INTEGER>1" = INTEGER_ABOVE_ONE,
    POSITIVE_RATIO "POSITIVE-RATIO" = POSITIVE_RATIO,
    NEGATIVE_INTEGER "NEGATIVE-INTEGER" = NEGATIVE_INTEGER,
    NEGATIVE_RATIO "NEGATIVE-RATIO" = NEGATIVE_RATIO,
    COMPLEX "COMPLEX-RATIONAL" = COMPLEX,
    NIL "NIL" = NIL,
    T "T" = T,
    OTHER_SYMBOL "NON-T-NON-NIL-SYMBOL" = OTHER_SYMBOL,
    PROPER_CONS "PROPER-CONS" = PROPER_CONS,
    IMPROPER_CONS "IMPROPER-CONS" = IMPROPER_CONS,
    STRING "STRING" = STRING,
    CHARACTER "CHARACTER" = CHARACTER,
    EMPTY "EMPTY" = 0,
}

impl TypeSet {
    /// The objects of no named type.
    pub const OTHER: Self = Self(OTHER);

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
            Object::Int(_) | Object::Number(_) => match value.rational() {
                Some(n) => Self::of_rational(&n),
                None => Self::COMPLEX,
            },
        }
    }

    fn of_rational(n: &Rational) -> Self {
        if n.is_zero() {
            return Self::ZERO;
        }
        if n.is_one() {
            return Self::ONE;
        }
        match (n.is_integer(), n.is_positive()) {
            (true, true) => Self::INTEGER_ABOVE_ONE,
            (true, false) => Self::NEGATIVE_INTEGER,
            (false, true) => Self::POSITIVE_RATIO,
            (false, false) => Self::NEGATIVE_RATIO,
        }
    }

    /// From ACL2's integer, in which a set with the unnamed objects is negative.
    pub fn from_acl2(bits: i64) -> Self {
        Self(bits as u16) & Self::UNKNOWN
    }

    pub fn to_acl2(self) -> i64 {
        let bits = i64::from(self.0);
        if self.meets(Self::OTHER) {
            bits | !i64::from(ALL)
        } else {
            bits
        }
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
        let union = Symbol::acl2("TS-UNION");
        let mut rest = self;
        let mut names = Vec::new();
        for &(set, name) in Self::NAMED {
            if set != Self::EMPTY && set.is_within(rest) {
                rest = rest & !set;
                names.push(named(name));
            }
        }
        Object::call(union, names)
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
