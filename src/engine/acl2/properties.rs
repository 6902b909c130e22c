//! Properties of the wire's decoder.

use super::decoder::{Decoder, Message};
use crate::testing::seeded;
use crate::trace::Event;
use proptest::prelude::*;

/// The string "P", the symbol `P::P`, and `(P::P)`; then an application of that as a rule to itself.
const PREFACE: &[u8] = b"\x0E\x01P\x04\x0E\x01P\x01\x01\x05\x01\x03\x07\0\x03\x03\0\0\0\0";

fn decode(pieces: &[&[u8]]) -> (Vec<String>, bool) {
    let (mut decoder, mut seen) = (Decoder::default(), Vec::new());
    let mut receive = |message| match message {
        Message::Event(Event::Enter(attempt)) => seen.push(attempt.target.to_string()),
        Message::Event(Event::Exit(exit)) => seen.push(exit.outcome().to_string()),
        _ => seen.push(String::new()),
    };
    let is_whole = pieces
        .iter()
        .all(|piece| decoder.feed(piece, &mut receive).is_ok());
    (seen, is_whole)
}

#[test]
fn a_pair_decodes_and_a_stray_end_does_not() {
    assert_eq!(
        decode(&[PREFACE, b"\x08\x02\0"]),
        (vec!["(P::P)".into(), "applied".into()], true)
    );
    assert!(!decode(&[b"\x08\0\0"]).1);
    assert!(!decode(&[b"\x05\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01"]).1);
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn any_bytes_decode_the_same_however_they_are_cut(
        noise in prop::collection::vec(prop_oneof![12 => 0..4_u8, 6 => 4..15_u8, 1 => any::<u8>()], 0..60),
        cut in any::<prop::sample::Index>(),
    ) {
        let bytes = [PREFACE, &noise].concat();
        let (first, rest) = bytes.split_at(cut.index(bytes.len()));
        prop_assert_eq!(decode(&[&bytes]), decode(&[first, rest]));
    }
}
