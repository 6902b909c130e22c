//! Properties of reading and printing.

use super::source::{Source, spans};
use super::{Reader, Style};
use crate::logic::{Translator, Vocabulary};
use crate::testing::{object, seeded};
use proptest::prelude::*;

/// What a reader or translator treats specially, with spaces between.
const PIECES: &str = "( ) ( ) ' ` , ,@ . # #\\ #| |# | \\ \" ; : :: #c #x #36r #+ #- #! #. \
    1 /0 / 1e9 - a nil let cond case mv-let lambda quote :free and cadr acl2:: \u{e9}";

/// Text made of those pieces and white space, with now and then any byte.
fn lispy() -> impl Strategy<Value = Vec<u8>> {
    let pieces: Vec<&str> = PIECES.split(' ').chain([" "; 12]).chain(["\n"]).collect();
    let piece = prop_oneof![
        8 => prop::sample::select(pieces).prop_map(Vec::from),
        1 => any::<[u8; 1]>().prop_map(Vec::from),
    ];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn what_is_printed_reads_back(object in object()) {
        let style = Style::default();
        for text in [style.flat(&object, usize::MAX), style.pretty(&object, 0)] {
            prop_assert_eq!(Reader::one(text.as_bytes(), &style), Ok(object.clone()), "{}", text);
        }
    }

    #[test]
    fn a_form_is_printed_where_it_is_placed(object in object()) {
        let style = Style::default();
        let printed = style.pretty_with_places(&object);
        prop_assert_eq!(&printed.text, &style.pretty(&object, 0));
        prop_assert_eq!(&printed.forms[0].form, &object);
        for placed in printed.forms {
            let text = &printed.text[placed.bytes];
            prop_assert_eq!(Reader::one(text.as_bytes(), &style), Ok(placed.form), "{}", text);
        }
    }

    #[test]
    fn any_bytes_are_read_or_refused_with_a_line(bytes in lispy()) {
        let vocabulary = Vocabulary::default();
        let lines = 1 + bytes.iter().filter(|c| b"\n\r".contains(c)).count() as u32;
        if let Err(error) = Source::new(&bytes) {
            prop_assert!(error.line <= lines);
        }
        prop_assert!(spans(&bytes).all(|span| span.end <= bytes.len()));
        for form in Reader::all(&bytes, &vocabulary.style).unwrap_or_default() {
            match Translator::new(&vocabulary).accepting_unknown().pattern(&form) {
                Ok(pattern) => prop_assert!(pattern.matches(pattern.term())),
                Err(why) => prop_assert!(!why.to_string().is_empty()),
            }
        }
    }
}
