//! The values of ACL2's primitive functions, on every input.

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

/// The value of a primitive, with the completion axioms deciding outside its guard.
pub fn apply(function: Symbol, args: &[Object]) -> Option<Object> {
    use Object::{Char, Int};
    let fix = |x: &Object| x.number().unwrap_or_else(Number::zero);
    let rfix = |x: &Object| x.rational().unwrap_or_else(Rational::zero);
    Some(match (function, args) {
        (s::CONS, [a, b]) => Object::cons(a.clone(), b.clone()),
        (s::CAR, [x]) => x.car().clone(),
        (s::CDR, [x]) => x.cdr().clone(),
        (s::CONSP, [x]) => x.is_cons().into(),
        (s::EQUAL, [a, b]) => (a == b).into(),
        (s::NOT, [x]) => x.is_nil().into(),
        (s::IF, [test, yes, no]) => if test.is_nil() { no } else { yes }.clone(),
        (s::PLUS, [Int(a), Int(b)]) if a.checked_add(*b).is_some() => Int(a + b),
        (s::PLUS, [a, b]) => (fix(a) + fix(b)).into(),
        (s::TIMES, [Int(a), Int(b)]) if a.checked_mul(*b).is_some() => Int(a * b),
        (s::TIMES, [a, b]) => (fix(a) * fix(b)).into(),
        (s::NEGATE, [x]) => (-fix(x)).into(),
        (s::RECIPROCAL, [x]) => x
            .number()
            .filter(|n| !n.is_zero())
            .map_or(Int(0), |n| n.inv().into()),
        (s::LESS, [Int(a), Int(b)]) => (a < b).into(),
        (s::LESS, [a, b]) => compare_numbers(&fix(a), &fix(b)).is_lt().into(),
        (s::ACL2_NUMBERP, [x]) => matches!(x, Int(_) | Object::Number(_)).into(),
        (s::RATIONALP, [x]) => x.rational().is_some().into(),
        (s::INTEGERP, [x]) => {
            (matches!(x, Int(_)) || x.rational().is_some_and(|n| n.is_integer())).into()
        }
        (s::COMPLEX_RATIONALP, [x]) => (!fix(x).im.is_zero()).into(),
        (s::COMPLEX, [re, im]) => Number::new(rfix(re), rfix(im)).into(),
        (s::REALPART, [x]) => fix(x).re.into(),
        (s::IMAGPART, [x]) => fix(x).im.into(),
        (s::NUMERATOR, [x]) => Rational::from(rfix(x).numer().clone()).into(),
        (s::DENOMINATOR, [x]) => Rational::from(rfix(x).denom().clone()).into(),
        (s::CHARACTERP, [x]) => matches!(x, Char(_)).into(),
        (s::CHAR_CODE, [x]) => Int(code(x).into()),
        (s::CODE_CHAR, [x]) => Char(x.natural().and_then(|n| u8::try_from(n).ok()).unwrap_or(0)),
        (s::STRINGP, [x]) => x.text().is_some().into(),
        (s::COERCE, [x, to]) if to.is(s::LIST) => {
            Object::list(x.text().unwrap_or("").chars().map(|c| Char(c as u8)))
        }
        (s::COERCE, [x, _]) => {
            Object::string(&x.iter().map(|c| char::from(code(c))).collect::<String>())
        }
        (s::SYMBOLP, [x]) => x.symbol().is_some().into(),
        (s::SYMBOL_NAME, [x]) => Object::string(x.name()),
        (s::SYMBOL_PACKAGE_NAME, [x]) => Object::string(x.symbol().map_or("", Symbol::package)),
        _ => return None,
    })
}

fn code(object: &Object) -> u8 {
    if let Object::Char(c) = object { *c } else { 0 }
}

fn compare_numbers(a: &Number, b: &Number) -> Ordering {
    (&a.re, &a.im).cmp(&(&b.re, &b.im))
}

/// ACL2's total order: rationals, complex rationals, characters, strings, symbols, conses.
pub fn lexorder(mut a: &Object, mut b: &Object) -> Ordering {
    while let (Some((a_car, a_cdr)), Some((b_car, b_cdr))) = (a.pair(), b.pair()) {
        if a.fingerprint() == b.fingerprint() {
            return Ordering::Equal;
        }
        (a, b) = if a_car == b_car {
            (a_cdr, b_cdr)
        } else {
            (a_car, b_car)
        };
    }
    let rank = |x: &Object| match x {
        Object::Number(n) if !n.im.is_zero() => 1,
        Object::Int(_) | Object::Number(_) => 0,
        Object::Char(_) => 2,
        Object::String(_) => 3,
        Object::Symbol(_) => 4,
        Object::Cons(_) => 5,
    };
    rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
        (Object::Char(a), Object::Char(b)) => a.cmp(b),
        (Object::String(a), Object::String(b)) => a.cmp(b),
        (Object::Symbol(a), Object::Symbol(b)) => a.order(*b),
        _ => a
            .number()
            .zip(b.number())
            .map_or(Ordering::Equal, |(a, b)| compare_numbers(&a, &b)),
    })
}
