//! Source files as people save them.

use crate::support::{Lab, on_both_engines};

on_both_engines!(
    every_way_of_saving_gives_one_trace,
    paths_are_never_code,
    large_inputs_work_and_larger_are_refused
);

const BOOK: &str = "; Caf\u{e9}\n#| nested #| comment |# ) |#\n(defun pair (x)\n  \"Na\u{ef}ve.\"\n  (list x x))\n(thm (equal (pair a)\n b))\n";
const CONTENT: &str = "SELECT line, name, status FROM events WHERE run = (SELECT max(id) FROM runs)
    UNION ALL SELECT rune, target, result FROM applications WHERE run = (SELECT max(id) FROM runs)";

fn every_way_of_saving_gives_one_trace(lab: Lab) {
    lab.record_text(BOOK).exits(0);
    let clean = lab.rows(CONTENT);
    assert_eq!(clean[..2], ["3|PAIR|ok", "6|THM|failed"]);
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{BOOK}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let variants: [Vec<u8>; 8] = [
        format!("\u{FEFF}{BOOK}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        BOOK.replace('\n', "\r\n").into(),
        BOOK.replace('\n', "\r").into(),
        BOOK.chars().map(|c| c as u8).collect(),
        BOOK.to_uppercase().into(),
        format!("{BOOK}; the end").into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        lab.record(lab.write("book.lisp", variant));
        assert_eq!(lab.rows(CONTENT), clean, "variant {index}");
    }
}

fn paths_are_never_code(lab: Lab) {
    for folder in [
        "with space",
        "it's \"quoted\" $(touch owned)",
        "caf\u{e9} \u{2603}",
    ] {
        lab.write(
            &format!("{folder}/base.lisp"),
            "(in-package \"ACL2\") (defun pair (x) (list x x))",
        );
        let book = lab.write(
            &format!("{folder}/a\") (quit) [*].lisp"),
            "(include-book \"base\") (thm (equal (pair a) b))",
        );
        let db = format!("{folder}/file:t'?mode=memory.db");
        lab.record_with(book, &["--db", &db])
            .exits(0)
            .prints(&["1 failed"]);
        lab.run(&["--db", &db, "query", "subterm", "(list a)"])
            .exits(0);
        assert_eq!(lab.listing(folder).len(), 3);
    }
    assert_eq!(lab.listing("").len(), 3);
}

fn large_inputs_work_and_larger_are_refused(lab: Lab) {
    let nested = |depth: usize| format!("{}x{}", "(f ".repeat(depth), ")".repeat(depth));
    let stubs = "(defstub f (x) t) (defstub g (x) t) (defstub p (x) t) (defaxiom g-holds (implies (p 0) (g x))) (set-rewrite-stack-limit 20000)";
    for term in [format!("'({})", "7 ".repeat(100_000)), nested(5_000)] {
        lab.record_text(&format!("{stubs} (thm (implies (p 0) (g {term})))"))
            .exits(0)
            .prints(&["1 proof passed"]);
        let sql = "SELECT length(term_text(target_id)) > 20000, id FROM applications ORDER BY id DESC LIMIT 1";
        let said = lab.run(&["sql", sql, "--format", "csv"]).prints(&["id 1,"]);
        lab.run(&["show", said.out.trim().rsplit(',').next().unwrap()])
            .exits(0);
    }
    lab.record_text(&format!("\n(thm {})", nested(1_000_000)))
        .exits(2)
        .warns("book.lisp:2:")
        .warns("limit");
}

#[test]
fn an_unreadable_file_gets_one_message_and_no_trace() {
    let lab = Lab::builtin();
    lab.record_with("absent.lisp", &[])
        .exits(2)
        .warns("cannot read absent.lisp");
    lab.record_with(".", &[]).exits(2).warns("cannot read .");
    let texts = [
        ("(a)\n\n(defun f (x)\n(b)", ":3: unbalanced"),
        ("(a)\n(b))", ":2: unbalanced"),
        ("\n(a \"b)", ":2: this \""),
        ("#| a", ":1: this #|"),
        ("(a)\0\0", "NUL"),
    ];
    for (text, message) in texts {
        assert_eq!(
            lab.record_text(text)
                .exits(2)
                .warns(message)
                .err
                .lines()
                .count(),
            1
        );
    }
    assert_eq!(lab.listing(""), ["book.lisp"]);
}
