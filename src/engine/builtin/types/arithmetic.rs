//! The types of sums, products and comparisons.
//!
//! Each numeric type has a few members that between them reach every type that an operation on it
//! can give, so the tables are worked out by doing the arithmetic on those.

use crate::lisp::{Object, Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet, primitive};
use std::sync::LazyLock;

/// The numeric types are the low bits of a type-set.
const NUMERIC_TYPES: usize = 7;

type Typed<'a> = (&'a Term, TypeSet);
type Table = [[TypeSet; NUMERIC_TYPES]; NUMERIC_TYPES];

fn apply(function: Symbol, args: &[Object]) -> Object {
    primitive::apply(function, args).unwrap_or_default()
}

/// Members of each rational type, by the type's bit.
static SAMPLES: LazyLock<[Vec<Object>; NUMERIC_TYPES - 1]> = LazyLock::new(|| {
    let ratios = |sign: i64| {
        [(1, 2), (1, 3), (3, 2), (2, 3), (5, 2), (4, 3), (7, 2)]
            .map(|(n, d)| crate::lisp::number::Rational::new((sign * n).into(), d.into()).into())
            .to_vec()
    };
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

fn table(function: Symbol, if_complex: impl Fn(TypeSet, TypeSet) -> TypeSet) -> Table {
    std::array::from_fn(|i| {
        std::array::from_fn(|j| match SAMPLES.get(i).zip(SAMPLES.get(j)) {
            Some((left, right)) => {
                let values = left.iter().flat_map(|a| {
                    right
                        .iter()
                        .map(move |b| apply(function, &[a.clone(), b.clone()]))
                });
                values.fold(TypeSet::EMPTY, |set, value| set | TypeSet::of(&value))
            }
            None => if_complex(TypeSet(1 << i), TypeSet(1 << j)),
        })
    })
}

/// Arithmetic takes anything else for zero.
fn numeric(set: TypeSet) -> TypeSet {
    set & TypeSet::NUMBER
        | if set.is_within(TypeSet::NUMBER) {
            TypeSet::EMPTY
        } else {
            TypeSet::ZERO
        }
}

fn bits(set: TypeSet) -> impl Iterator<Item = usize> + Clone {
    (0..NUMERIC_TYPES).filter(move |bit| numeric(set).meets(TypeSet(1 << bit)))
}

fn look_up(table: &Table, left: TypeSet, right: TypeSet) -> TypeSet {
    bits(left)
        .flat_map(|i| bits(right).map(move |j| table[i][j]))
        .fold(TypeSet::EMPTY, |all, set| all | set)
}

/// The union over `set`'s numeric types of their entries, in the order of the bits.
fn map(set: TypeSet, images: [TypeSet; NUMERIC_TYPES]) -> TypeSet {
    bits(set).fold(TypeSet::EMPTY, |all, bit| all | images[bit])
}

pub fn sum((left, a): Typed, (_, b): Typed) -> TypeSet {
    use TypeSet as T;
    static TABLE: LazyLock<Table> =
        LazyLock::new(|| table(s::PLUS, |a, b| if a == b { T::NUMBER } else { T::COMPLEX }));
    if left.value() == Some(&Object::Int(-1)) {
        return map(
            b,
            [
                T::NEGATIVE_INTEGER,
                T::ZERO,
                T::POSITIVE_INTEGER,
                T::RATIO,
                T::NEGATIVE_INTEGER,
                T::NEGATIVE_RATIO,
                T::COMPLEX,
            ],
        );
    }
    look_up(&TABLE, a, b)
}

pub fn product(a: TypeSet, b: TypeSet) -> TypeSet {
    use TypeSet as T;
    let if_complex = |a, b| match () {
        _ if a == T::ZERO || b == T::ZERO => T::ZERO,
        _ if a == b => T::NUMBER & !T::ZERO,
        _ => T::COMPLEX,
    };
    static TABLE: std::sync::OnceLock<Table> = std::sync::OnceLock::new();
    look_up(TABLE.get_or_init(|| table(s::TIMES, if_complex)), a, b)
}

pub fn negation(set: TypeSet) -> TypeSet {
    use TypeSet as T;
    map(
        set,
        [
            T::ZERO,
            T::NEGATIVE_INTEGER,
            T::NEGATIVE_INTEGER,
            T::NEGATIVE_RATIO,
            T::POSITIVE_INTEGER,
            T::POSITIVE_RATIO,
            T::COMPLEX,
        ],
    )
}

pub fn reciprocal(set: TypeSet) -> TypeSet {
    use TypeSet as T;
    map(
        set,
        [
            T::ZERO,
            T::ONE,
            T::POSITIVE_RATIO,
            T::INTEGER_ABOVE_ONE | T::POSITIVE_RATIO,
            T::NEGATIVE_RATIONAL,
            T::NEGATIVE_RATIONAL,
            T::COMPLEX,
        ],
    )
}

pub fn numerator(set: TypeSet) -> TypeSet {
    use TypeSet as T;
    map(
        set,
        [
            T::ZERO,
            T::ONE,
            T::INTEGER_ABOVE_ONE,
            T::POSITIVE_INTEGER,
            T::NEGATIVE_INTEGER,
            T::NEGATIVE_INTEGER,
            T::ZERO,
        ],
    )
}

/// Whether a value of the type with that bit can be below `other`, and whether it can fail to be.
fn compare(bit: usize, (other, set): Typed, is_left: bool) -> TypeSet {
    static TABLE: LazyLock<Table> = LazyLock::new(|| table(s::LESS, |_, _| TypeSet::BOOLEAN));
    let own = TypeSet(1 << bit);
    let by_types = if is_left {
        look_up(&TABLE, own, set)
    } else {
        look_up(&TABLE, set, own)
    };
    // Against a constant, the integers nearest zero are as far as their types reach.
    match (own, other.value(), is_left) {
        (TypeSet::INTEGER_ABOVE_ONE, Some(Object::Int(2)), true)
        | (TypeSet::NEGATIVE_INTEGER, Some(Object::Int(-1)), false) => TypeSet::NIL,
        _ => by_types,
    }
}

pub fn less(left: Typed, right: Typed) -> TypeSet {
    let from = |own: TypeSet, other, is_left| {
        bits(own).fold(TypeSet::EMPTY, |all, bit| {
            all | compare(bit, other, is_left)
        })
    };
    from(left.1, right, true) & from(right.1, left, false)
}

/// The type of a comparison with a constant, by what is assumed of the same term and other constants.
pub fn bounded(left: &Term, right: &Term, assumed: &TypeAlist) -> TypeSet {
    // The term, and the cut that it lies above or below: just over a constant, or just under it.
    let cut = |left: &Term, right: &Term| {
        let constant = |term: &Term| term.value()?.rational();
        let above = constant(left).map(|bound| (right.clone(), (bound, 1), true));
        above.or_else(|| Some((left.clone(), (constant(right)?, -1), false)))
    };
    let Some((term, asked, asks_above)) = cut(left, right) else {
        return TypeSet::BOOLEAN;
    };
    let settled = assumed.iter().find_map(|(known, set)| {
        let Some((s::LESS, [left, right])) = known.call() else {
            return None;
        };
        let (_, given, says_above) = cut(left, right).filter(|(it, ..)| *it == term)?;
        let is_above = says_above == super::verdict(*set)?;
        (if is_above {
            given >= asked
        } else {
            given <= asked
        })
        .then_some(is_above == asks_above)
    });
    settled.map_or(TypeSet::BOOLEAN, |truth| {
        if truth { TypeSet::T } else { TypeSet::NIL }
    })
}

/// The types that one side of a `<` can still have, if the comparison has the type `outcome`.
pub fn narrowed(own: TypeSet, other: Typed, is_left: bool, outcome: TypeSet) -> TypeSet {
    let possible = bits(TypeSet::NUMBER)
        .filter(|bit| compare(*bit, other, is_left).meets(outcome))
        .fold(TypeSet::EMPTY, |all, bit| all | TypeSet(1 << bit));
    own & if possible.meets(TypeSet::ZERO) {
        possible | !TypeSet::NUMBER
    } else {
        possible
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lisp::number::{Number, Rational};

    #[test]
    fn a_bound_settles_just_the_comparisons_that_follow_from_it() {
        let (x, holds) = (
            Term::var(Symbol::new("ACL2", "X")),
            |a: &Object, b: &Object| !apply(s::LESS, &[a.clone(), b.clone()]).is_nil(),
        );
        let values: Vec<Object> = (-1..=5)
            .map(|n| Rational::new(n.into(), 2.into()).into())
            .collect();
        let comparisons: Vec<([Term; 2], Vec<bool>)> = (0..=2)
            .map(Object::Int)
            .flat_map(|c| {
                [
                    (
                        [Term::quote(&c), x.clone()],
                        values.iter().map(|value| holds(&c, value)).collect(),
                    ),
                    (
                        [x.clone(), Term::quote(&c)],
                        values.iter().map(|value| holds(value, &c)).collect(),
                    ),
                ]
            })
            .collect();
        for (given, given_at) in &comparisons {
            for (truth, set) in [(true, TypeSet::T), (false, TypeSet::NIL)] {
                let assumed = TypeAlist::EMPTY.push((Term::apply(s::LESS, given.clone()), set));
                for ([left, right], asked_at) in &comparisons {
                    let can_be = |outcome| {
                        given_at
                            .iter()
                            .zip(asked_at)
                            .any(|pair| pair == (&truth, &outcome))
                    };
                    assert_eq!(
                        bounded(left, right, &assumed),
                        super::super::truth(can_be(true), can_be(false))
                    );
                }
            }
        }
    }

    /// The tables come from a few samples, so they are checked against many more.
    #[test]
    fn the_tables_hold_for_other_numbers() {
        let ratios =
            (-13..=13).flat_map(|n| (1..=6).map(move |d| Rational::new(n.into(), d.into())));
        let complex = [(0, 1), (1, 1), (1, -1), (-1, 1), (0, -1), (0, 2)].map(|(re, im)| {
            Number::new(
                Rational::from_integer(re.into()),
                Rational::from_integer(im.into()),
            )
            .into()
        });
        let values: Vec<Object> = ratios
            .map(Object::from)
            .chain(complex)
            .chain([Object::T])
            .collect();
        for a in &values {
            let (x, of) = (Term::quote(a), |function, args: &[Object]| {
                TypeSet::of(&apply(function, args))
            });
            let (typed, one) = ((&x, TypeSet::of(a)), std::slice::from_ref(a));
            assert!(of(s::NEGATE, one).is_within(negation(typed.1)), "{a}");
            assert!(of(s::RECIPROCAL, one).is_within(reciprocal(typed.1)), "{a}");
            assert!(of(s::NUMERATOR, one).is_within(numerator(typed.1)), "{a}");
            for b in &values {
                let (y, both) = (Term::quote(b), [a.clone(), b.clone()]);
                let other = (&y, TypeSet::of(b));
                assert!(of(s::PLUS, &both).is_within(sum(typed, other)), "{a} + {b}");
                assert!(
                    of(s::TIMES, &both).is_within(product(typed.1, other.1)),
                    "{a} * {b}"
                );
                assert!(
                    of(s::LESS, &both).is_within(less(typed, other)),
                    "{a} < {b}"
                );
                assert_eq!(
                    narrowed(typed.1, other, true, of(s::LESS, &both)),
                    typed.1,
                    "{a} < {b}"
                );
                assert_eq!(
                    narrowed(other.1, typed, false, of(s::LESS, &both)),
                    other.1,
                    "{a} < {b}"
                );
            }
        }
    }
}
