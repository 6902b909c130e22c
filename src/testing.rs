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

pub fn object() -> impl Strategy<Value = Object> {
    let ratio = || {
        (any::<i128>(), 1..9_i64)
            .prop_map(|(n, d)| Rational::new((n >> (n as u8 % 128)).into(), d.into()))
    };
    let package = prop::sample::select(vec!["ACL2", "KEYWORD"]);
    let symbol = |(package, name): (&str, String)| {
        if package == "ACL2" {
            Symbol::acl2(&name)
        } else {
            Symbol::keyword(&name)
        }
        .into()
    };
    let atom = prop_oneof![
        (package, "[ -~]{0,4}|[-+.0-9E/]{1,4}|QUOTE|NIL").prop_map(symbol),
        ratio().prop_map(Object::from),
        (ratio(), ratio()).prop_map(|(re, im)| Number::new(re, im).into()),
        (0..128_u8).prop_map(Object::Char),
        "[ -~\n]{0,6}".prop_map(|text| Object::string(&text)),
    ];
    atom.prop_recursive(5, 40, 6, |inner| {
        (
            prop::collection::vec(inner.clone(), 0..6),
            prop::option::of(inner),
        )
            .prop_map(|(items, tail)| Object::dotted(items, tail.unwrap_or_default()))
    })
}
