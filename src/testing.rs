//! What the property tests share: seeded runs, and random objects.

use crate::lisp::number::{Number, Rational};
use crate::lisp::{Object, Symbol};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// `PROVER_FUZZ=N` makes a long run: N times as many cases, from another seed.
pub fn seeded(cases: u32) -> Config {
    let scale: u32 = std::env::var("PROVER_FUZZ")
        .ok()
        .and_then(|n| n.parse().ok())
        .unwrap_or(1);
    Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(scale.into()),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    }
}

/// Any object: atoms of each kind, in true and dotted lists.
pub fn object() -> impl Strategy<Value = Object> {
    const DEPTH: u32 = 5;
    const ATOMS: u32 = 40;
    const LIST_LENGTH: usize = 6;
    atom().prop_recursive(DEPTH, ATOMS, LIST_LENGTH as u32, |inner| {
        let items = prop::collection::vec(inner.clone(), 0..LIST_LENGTH);
        let tail = prop::option::of(inner);
        (items, tail).prop_map(|(items, tail)| Object::dotted(items, tail.unwrap_or_default()))
    })
}

fn atom() -> impl Strategy<Value = Object> {
    prop_oneof![
        symbol().prop_map(Object::from),
        rational().prop_map(Object::from),
        (rational(), rational()).prop_map(|(re, im)| Number::new(re, im).into()),
        (0..128_u8).prop_map(Object::Char),
        "[ -~\n]{0,6}".prop_map(|text| Object::string(&text)),
    ]
}

/// Many of the names need escapes, or look like numbers.
fn symbol() -> impl Strategy<Value = Symbol> {
    let interners: Vec<fn(&str) -> Symbol> = vec![Symbol::acl2, Symbol::keyword];
    let name = "[ -~]{0,4}|[-+.0-9E/]{1,4}|QUOTE|NIL";
    (prop::sample::select(interners), name).prop_map(|(intern, name)| intern(&name))
}

fn rational() -> impl Strategy<Value = Rational> {
    (any::<i128>(), 1..9_i64).prop_map(|(bits, denominator)| {
        // Without the shift, nearly every numerator would be huge.
        let numerator = bits >> (bits as u8 % 128);
        Rational::new(numerator.into(), denominator.into())
    })
}
