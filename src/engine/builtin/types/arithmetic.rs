//! The types of sums, products and comparisons.
//!
//! Each numeric type has a few members that between them reach every type that an operation on it
//! can give, so the tables are worked out by doing the arithmetic on those.

use super::sets::{as_number, of_truth, union, verdict, when};
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet, primitive};
use std::sync::LazyLock;

/// The numeric types are the low bits of a type-set: zero, one, the integers above one, the
/// positive ratios, the negative integers, the negative ratios and the complex rationals.
const NUMERIC_TYPES: usize = 7;

/// An operation's result for each numeric type, in the order of the bits.
type Row = [TypeSet; NUMERIC_TYPES];
type Table = [Row; NUMERIC_TYPES];

/// A term and its type.
#[derive(Clone, Copy)]
pub struct Typed<'t> {
    pub term: &'t Term,
    pub set: TypeSet,
}

/// A side of a `<`.
#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

fn apply(function: Symbol, args: &[Object]) -> Object {
    primitive::apply(function, args).unwrap_or_default()
}

fn ratio(numerator: i64, denominator: i64) -> Object {
    Rational::new(numerator.into(), denominator.into()).into()
}

/// Members of each rational type, by the type's bit.
static SAMPLES: LazyLock<[Vec<Object>; NUMERIC_TYPES - 1]> = LazyLock::new(|| {
    const RATIOS: [(i64, i64); 7] = [(1, 2), (1, 3), (3, 2), (2, 3), (5, 2), (4, 3), (7, 2)];
    let ratios = |sign: i64| RATIOS.map(|(n, d)| ratio(sign * n, d)).to_vec();
    let integers = |all: &[i64]| all.iter().copied().map(Object::Int).collect();
    [
        integers(&[0]),
        integers(&[1]),
        integers(&[2, 3, 4]),
        ratios(1),
        integers(&[-1, -2, -3, -4]),
        ratios(-1),
    ]
});

fn single(bit: usize) -> TypeSet {
    TypeSet(1 << bit)
}

/// There are no complex samples, so `if_complex` gives the entries that have a complex argument.
fn table(function: Symbol, if_complex: impl Fn(TypeSet, TypeSet) -> TypeSet) -> Table {
    let entry = |i: usize, j: usize| {
        let Some((lefts, rights)) = SAMPLES.get(i).zip(SAMPLES.get(j)) else {
            return if_complex(single(i), single(j));
        };
        let mut set = TypeSet::EMPTY;
        for left in lefts {
            for right in rights {
                set = set | TypeSet::of(&apply(function, &[left.clone(), right.clone()]));
            }
        }
        set
    };
    std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j)))
}

/// The numeric types that arithmetic may take a value of that type for.
fn bits(set: TypeSet) -> impl Iterator<Item = usize> {
    let set = as_number(set);
    (0..NUMERIC_TYPES).filter(move |bit| set.meets(single(*bit)))
}

fn image(row: &Row, set: TypeSet) -> TypeSet {
    union(bits(set).map(|bit| row[bit]))
}

fn look_up(table: &Table, left: TypeSet, right: TypeSet) -> TypeSet {
    union(bits(left).map(|bit| image(&table[bit], right)))
}

pub fn sum(left: Typed, right: TypeSet) -> TypeSet {
    const DECREMENT: Row = [
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::ZERO,
        TypeSet::POSITIVE_INTEGER,
        TypeSet::RATIO,
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::NEGATIVE_RATIO,
        TypeSet::COMPLEX,
    ];
    static TABLE: LazyLock<Table> = LazyLock::new(|| table(s::PLUS, complex_sum));
    // Recursions count down by one, and must be seen to stay among the naturals.
    if left.term.value() == Some(&Object::Int(-1)) {
        return image(&DECREMENT, right);
    }
    look_up(&TABLE, left.set, right)
}

/// The imaginary parts can cancel only if both arguments have one.
fn complex_sum(left: TypeSet, right: TypeSet) -> TypeSet {
    if left == right {
        TypeSet::NUMBER
    } else {
        TypeSet::COMPLEX
    }
}

pub fn product(left: TypeSet, right: TypeSet) -> TypeSet {
    static TABLE: LazyLock<Table> = LazyLock::new(|| table(s::TIMES, complex_product));
    look_up(&TABLE, left, right)
}

fn complex_product(left: TypeSet, right: TypeSet) -> TypeSet {
    if left == TypeSet::ZERO || right == TypeSet::ZERO {
        TypeSet::ZERO
    } else if left == right {
        TypeSet::NUMBER & !TypeSet::ZERO
    } else {
        TypeSet::COMPLEX
    }
}

pub fn negation(set: TypeSet) -> TypeSet {
    let row = [
        TypeSet::ZERO,
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::NEGATIVE_RATIO,
        TypeSet::POSITIVE_INTEGER,
        TypeSet::POSITIVE_RATIO,
        TypeSet::COMPLEX,
    ];
    image(&row, set)
}

pub fn reciprocal(set: TypeSet) -> TypeSet {
    let row = [
        TypeSet::ZERO,
        TypeSet::ONE,
        TypeSet::POSITIVE_RATIO,
        TypeSet::INTEGER_ABOVE_ONE | TypeSet::POSITIVE_RATIO,
        TypeSet::NEGATIVE_RATIONAL,
        TypeSet::NEGATIVE_RATIONAL,
        TypeSet::COMPLEX,
    ];
    image(&row, set)
}

pub fn numerator(set: TypeSet) -> TypeSet {
    let row = [
        TypeSet::ZERO,
        TypeSet::ONE,
        TypeSet::INTEGER_ABOVE_ONE,
        TypeSet::POSITIVE_INTEGER,
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::NEGATIVE_INTEGER,
        TypeSet::ZERO,
    ];
    image(&row, set)
}

/// The type of a `<` that has a value of one numeric type on that `side`, and `other` opposite.
fn compare(own: TypeSet, side: Side, other: Typed) -> TypeSet {
    static TABLE: LazyLock<Table> = LazyLock::new(|| table(s::LESS, |_, _| TypeSet::BOOLEAN));
    match (side, own, other.term.value()) {
        // Against a constant, the integers nearest zero are as far as their types reach.
        (Side::Left, TypeSet::INTEGER_ABOVE_ONE, Some(Object::Int(2)))
        | (Side::Right, TypeSet::NEGATIVE_INTEGER, Some(Object::Int(-1))) => TypeSet::NIL,
        (Side::Left, ..) => look_up(&TABLE, own, other.set),
        (Side::Right, ..) => look_up(&TABLE, other.set, own),
    }
}

pub fn less(left: Typed, right: Typed) -> TypeSet {
    let from_left = bits(left.set).map(|bit| compare(single(bit), Side::Left, right));
    let from_right = bits(right.set).map(|bit| compare(single(bit), Side::Right, left));
    union(from_left) & union(from_right)
}

/// The types that one side of a `<` can still have, if the comparison has the type `outcome`.
pub fn narrowed(own: TypeSet, side: Side, other: Typed, outcome: TypeSet) -> TypeSet {
    let singles = (0..NUMERIC_TYPES).map(single);
    let numbers = union(singles.filter(|set| compare(*set, side, other).meets(outcome)));
    let non_numbers = when(numbers.meets(TypeSet::ZERO), !TypeSet::NUMBER);
    own & (numbers | non_numbers)
}

/// A place on the number line that is next to a constant, so that no number is on it.
#[derive(PartialEq, PartialOrd)]
struct Cut {
    constant: Rational,
    /// Just over the constant, or else just under it.
    is_over: bool,
}

/// What a `<` with a constant says: that `term` lies above a cut, or below it.
struct Bound<'t> {
    term: &'t Term,
    is_above: bool,
    cut: Cut,
}

impl<'t> Bound<'t> {
    fn of(left: &'t Term, right: &'t Term) -> Option<Self> {
        let rational = |term: &Term| term.value()?.rational();
        let (term, constant, is_above) = match rational(left) {
            Some(constant) => (right, constant, true),
            None => (left, rational(right)?, false),
        };
        let cut = Cut {
            constant,
            is_over: is_above,
        };
        Some(Self {
            term,
            is_above,
            cut,
        })
    }

    /// Its truth, if that follows from the type-alist's entry for `known`.
    fn truth_given(&self, known: &Term, set: TypeSet) -> Option<bool> {
        let Some((s::LESS, [left, right])) = known.call() else {
            return None;
        };
        let given = Bound::of(left, right)?;
        if given.term != self.term {
            return None;
        }
        let is_above = given.is_above == verdict(set)?;
        let is_settled = if is_above {
            given.cut >= self.cut
        } else {
            given.cut <= self.cut
        };
        is_settled.then_some(is_above == self.is_above)
    }
}

/// The type of a `<` with a constant, by what is assumed of the same term and other constants.
pub fn bounded(left: &Term, right: &Term, type_alist: &TypeAlist) -> TypeSet {
    let Some(asked) = Bound::of(left, right) else {
        return TypeSet::BOOLEAN;
    };
    let truth = type_alist
        .iter()
        .find_map(|(known, set)| asked.truth_given(known, *set));
    truth.map_or(TypeSet::BOOLEAN, of_truth)
}

#[cfg(test)]
mod tests {
    use super::super::sets::boolean;
    use super::*;
    use crate::lisp::number::Number;

    /// A comparison of `X` with a constant, and its truth at each of some values of `X`.
    struct Comparison {
        sides: [Term; 2],
        truths: Vec<bool>,
    }

    fn comparisons() -> Vec<Comparison> {
        let x = Term::var(Symbol::new("ACL2", "X"));
        let holds = |a: &Object, b: &Object| !apply(s::LESS, &[a.clone(), b.clone()]).is_nil();
        let values: Vec<Object> = (-1..=5).map(|n| ratio(n, 2)).collect();
        let mut comparisons = Vec::new();
        for constant in (0..=2).map(Object::Int) {
            comparisons.push(Comparison {
                sides: [Term::quote(&constant), x.clone()],
                truths: values.iter().map(|value| holds(&constant, value)).collect(),
            });
            comparisons.push(Comparison {
                sides: [x.clone(), Term::quote(&constant)],
                truths: values.iter().map(|value| holds(value, &constant)).collect(),
            });
        }
        comparisons
    }

    #[test]
    fn a_bound_settles_just_the_comparisons_that_follow_from_it() {
        let comparisons = comparisons();
        for given in &comparisons {
            for (truth, set) in [(true, TypeSet::T), (false, TypeSet::NIL)] {
                let known = Term::apply(s::LESS, given.sides.clone());
                let type_alist = TypeAlist::EMPTY.push((known, set));
                for asked in &comparisons {
                    let can_be = |outcome| {
                        let mut pairs = given.truths.iter().zip(&asked.truths);
                        pairs.any(|pair| pair == (&truth, &outcome))
                    };
                    let [left, right] = &asked.sides;
                    let expected = boolean(can_be(true), can_be(false));
                    assert_eq!(bounded(left, right, &type_alist), expected);
                }
            }
        }
    }

    fn many_values() -> Vec<Object> {
        let mut values = Vec::new();
        for numerator in -13..=13 {
            values.extend((1..=6).map(|denominator| ratio(numerator, denominator)));
        }
        for (real, imaginary) in [(0, 1), (1, 1), (1, -1), (-1, 1), (0, -1), (0, 2)] {
            let real = Rational::from_integer(real.into());
            let imaginary = Rational::from_integer(imaginary.into());
            values.push(Number::new(real, imaginary).into());
        }
        values.push(Object::T);
        values
    }

    /// The tables come from a few samples, so they are checked against many more.
    #[test]
    fn the_tables_hold_for_other_numbers() {
        let values = many_values();
        for a in &values {
            let left = Typed {
                term: &Term::quote(a),
                set: TypeSet::of(a),
            };
            let of = |function| TypeSet::of(&apply(function, std::slice::from_ref(a)));
            assert!(of(s::NEGATE).is_within(negation(left.set)), "{a}");
            assert!(of(s::RECIPROCAL).is_within(reciprocal(left.set)), "{a}");
            assert!(of(s::NUMERATOR).is_within(numerator(left.set)), "{a}");
            for b in &values {
                let right = Typed {
                    term: &Term::quote(b),
                    set: TypeSet::of(b),
                };
                let of = |function| TypeSet::of(&apply(function, &[a.clone(), b.clone()]));
                assert!(of(s::PLUS).is_within(sum(left, right.set)), "{a} + {b}");
                let products = product(left.set, right.set);
                assert!(of(s::TIMES).is_within(products), "{a} * {b}");
                let outcome = of(s::LESS);
                assert!(outcome.is_within(less(left, right)), "{a} < {b}");
                let lefts = narrowed(left.set, Side::Left, right, outcome);
                assert_eq!(lefts, left.set, "{a} < {b}");
                let rights = narrowed(right.set, Side::Right, left, outcome);
                assert_eq!(rights, right.set, "{a} < {b}");
            }
        }
    }
}
