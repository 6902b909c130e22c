//! The values of ACL2's primitive functions, on every input.

use crate::lisp::Object::{Char, Int};
use crate::lisp::number::{Number, Rational};
use crate::lisp::{Object, Symbol, s};
use num_traits::Zero;
use std::cmp::Ordering;

/// The primitives that [`apply`] evaluates, and their arities.
pub const PRIMITIVES: [(Symbol, u32); 28] = [
    (s::ACL2_NUMBERP, 1),
    (s::PLUS, 2),
    (s::TIMES, 2),
    (s::NEGATE, 1),
    (s::RECIPROCAL, 1),
    (s::LESS, 2),
    (s::CAR, 1),
    (s::CDR, 1),
    (s::CHAR_CODE, 1),
    (s::CHARACTERP, 1),
    (s::CODE_CHAR, 1),
    (s::COMPLEX, 2),
    (s::COMPLEX_RATIONALP, 1),
    (s::COERCE, 2),
    (s::CONS, 2),
    (s::CONSP, 1),
    (s::DENOMINATOR, 1),
    (s::EQUAL, 2),
    (s::IF, 3),
    (s::IMAGPART, 1),
    (s::INTEGERP, 1),
    (s::NUMERATOR, 1),
    (s::RATIONALP, 1),
    (s::REALPART, 1),
    (s::STRINGP, 1),
    (s::SYMBOL_NAME, 1),
    (s::SYMBOL_PACKAGE_NAME, 1),
    (s::SYMBOLP, 1),
];

/// Every primitive and its arity, with the one whose value depends on the world's packages.
pub fn with_arities() -> impl Iterator<Item = (Symbol, u32)> {
    PRIMITIVES
        .into_iter()
        .chain([(s::INTERN_IN_PACKAGE_OF_SYMBOL, 2)])
}

/// The value of a primitive, with the completion axioms deciding outside its guard.
pub fn apply(function: Symbol, args: &[Object]) -> Option<Object> {
    match args {
        [x] => apply_unary(function, x),
        [a, b] => apply_binary(function, a, b),
        [test, yes, no] if function == s::IF => {
            let chosen = if test.is_nil() { no } else { yes };
            Some(chosen.clone())
        }
        _ => None,
    }
}

fn apply_unary(function: Symbol, x: &Object) -> Option<Object> {
    Some(match function {
        s::CAR => x.car().clone(),
        s::CDR => x.cdr().clone(),
        s::CONSP => x.is_cons().into(),
        s::NOT => x.is_nil().into(),
        s::NEGATE => (-fix(x)).into(),
        s::RECIPROCAL => match x.number() {
            Some(n) if !n.is_zero() => n.inv().into(),
            _ => Int(0),
        },
        s::ACL2_NUMBERP => matches!(x, Int(_) | Object::Number(_)).into(),
        s::RATIONALP => x.rational().is_some().into(),
        s::INTEGERP => is_integer(x).into(),
        s::COMPLEX_RATIONALP => (!fix(x).im.is_zero()).into(),
        s::REALPART => fix(x).re.into(),
        s::IMAGPART => fix(x).im.into(),
        s::NUMERATOR => Rational::from(rfix(x).numer().clone()).into(),
        s::DENOMINATOR => Rational::from(rfix(x).denom().clone()).into(),
        s::CHARACTERP => matches!(x, Char(_)).into(),
        s::CHAR_CODE => Int(char_code(x).into()),
        s::CODE_CHAR => Char(x.natural().and_then(|n| u8::try_from(n).ok()).unwrap_or(0)),
        s::STRINGP => x.text().is_some().into(),
        s::SYMBOLP => x.symbol().is_some().into(),
        s::SYMBOL_NAME => Object::string(x.name()),
        s::SYMBOL_PACKAGE_NAME => Object::string(x.symbol().map_or("", Symbol::package)),
        _ => return None,
    })
}

/// Arithmetic on small integers goes first, since it needs no allocation.
fn apply_binary(function: Symbol, a: &Object, b: &Object) -> Option<Object> {
    Some(match (function, a, b) {
        (s::PLUS, Int(a), Int(b)) if let Some(sum) = a.checked_add(*b) => Int(sum),
        (s::TIMES, Int(a), Int(b)) if let Some(product) = a.checked_mul(*b) => Int(product),
        (s::LESS, Int(a), Int(b)) => (a < b).into(),
        (s::PLUS, ..) => (fix(a) + fix(b)).into(),
        (s::TIMES, ..) => (fix(a) * fix(b)).into(),
        (s::LESS, ..) => compare_numbers(&fix(a), &fix(b)).is_lt().into(),
        (s::COMPLEX, ..) => Number::new(rfix(a), rfix(b)).into(),
        (s::CONS, ..) => Object::cons(a.clone(), b.clone()),
        (s::EQUAL, ..) => (a == b).into(),
        (s::COERCE, ..) => coerce(a, b),
        _ => return None,
    })
}

fn fix(x: &Object) -> Number {
    x.number().unwrap_or_else(Number::zero)
}

fn rfix(x: &Object) -> Rational {
    x.rational().unwrap_or_else(Rational::zero)
}

fn is_integer(x: &Object) -> bool {
    matches!(x, Int(_)) || x.rational().is_some_and(|n| n.is_integer())
}

fn char_code(x: &Object) -> u8 {
    if let Char(code) = x { *code } else { 0 }
}

/// Any `to` but `LIST` means `STRING`.
fn coerce(x: &Object, to: &Object) -> Object {
    if to.is(s::LIST) {
        let text = x.text().unwrap_or("");
        return Object::list(text.chars().map(|c| Char(c as u8)));
    }
    let text: String = x.iter().map(|c| char::from(char_code(c))).collect();
    Object::string(&text)
}

fn compare_numbers(a: &Number, b: &Number) -> Ordering {
    (&a.re, &a.im).cmp(&(&b.re, &b.im))
}

/// The kinds of object, in ACL2's order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Rational,
    ComplexRational,
    Character,
    String,
    Symbol,
    Cons,
}

fn rank(x: &Object) -> Rank {
    match x {
        Object::Number(n) if !n.im.is_zero() => Rank::ComplexRational,
        Int(_) | Object::Number(_) => Rank::Rational,
        Char(_) => Rank::Character,
        Object::String(_) => Rank::String,
        Object::Symbol(_) => Rank::Symbol,
        Object::Cons(_) => Rank::Cons,
    }
}

/// ACL2's total order.
pub fn lexorder(mut a: &Object, mut b: &Object) -> Ordering {
    while let Some((a_car, a_cdr)) = a.pair()
        && let Some((b_car, b_cdr)) = b.pair()
    {
        if a.fingerprint() == b.fingerprint() {
            return Ordering::Equal;
        }
        if a_car == b_car {
            a = a_cdr;
            b = b_cdr;
        } else {
            a = a_car;
            b = b_car;
        }
    }
    rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
        (Char(a), Char(b)) => a.cmp(b),
        (Object::String(a), Object::String(b)) => a.cmp(b),
        (Object::Symbol(a), Object::Symbol(b)) => a.order(*b),
        _ => compare_numbers(&fix(a), &fix(b)),
    })
}
