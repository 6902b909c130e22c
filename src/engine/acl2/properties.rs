//! Properties of the wire's decoder.

use super::decoder::{Decoder, Report};
use super::message::DESCRIPTION;
use crate::testing::seeded;
use crate::trace::Event;
use proptest::prelude::*;

/// A message's bytes, given its name in Rust.
fn message(name: &str, rest: &[u8]) -> Vec<u8> {
    let tag = DESCRIPTION.iter().position(|(known, _)| *known == name);
    [&[tag.unwrap() as u8], rest].concat()
}

/// The string "P", the symbol `P::P`, and `(P::P)`; then an application of that as a rule to itself.
fn preface() -> Vec<u8> {
    [
        message("Text", b"\x01P"),
        message("String", &[]),
        message("Text", b"\x01P"),
        message("Symbol", &[1]),
        message("Cons", &[1, 3]),
        message("Enter", &[0, 3, 3, 0, 0, 0, 0, 0, 0]),
    ]
    .concat()
}

/// What was reported, and whether all the bytes were messages.
fn decode(pieces: &[&[u8]]) -> (Vec<String>, bool) {
    let mut decoder = Decoder::default();
    let mut seen = Vec::new();
    let mut hear = |report| match report {
        Report::Event(Event::Enter(attempt)) => seen.push(attempt.target.to_string()),
        Report::Event(Event::Exit(exit)) => seen.push(exit.outcome().to_string()),
        _ => seen.push(String::new()),
    };
    let is_whole = pieces
        .iter()
        .all(|piece| decoder.feed(piece, &mut hear).is_ok());
    (seen, is_whole)
}

#[test]
fn a_pair_decodes_and_a_stray_end_does_not() {
    assert_eq!(
        decode(&[&preface(), &message("Applied", &[2, 0, 0])]),
        (vec!["(P::P)".into(), "applied".into()], true)
    );
    assert!(!decode(&[&message("Applied", &[0, 0, 0])]).1);
    assert!(!decode(&[&message("Cons", &[0xFF; 10])]).1);
}

fn noise() -> impl Strategy<Value = Vec<u8>> {
    let small_number = 0..4_u8;
    let tag = 4..DESCRIPTION.len() as u8;
    let byte = prop_oneof![12 => small_number, 6 => tag, 1 => any::<u8>()];
    prop::collection::vec(byte, 0..60)
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_bytes_decode_the_same_however_they_are_cut(
        noise in noise(),
        cut in any::<prop::sample::Index>(),
    ) {
        let bytes = [preface(), noise].concat();
        let (first, rest) = bytes.split_at(cut.index(bytes.len()));
        prop_assert_eq!(decode(&[&bytes]), decode(&[first, rest]));
    }
}
