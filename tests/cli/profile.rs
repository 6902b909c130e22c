//! `profile`, with ACL2's `accumulated-persistence` as the oracle.

use crate::support::{Lab, source, squeezed, wait_until};
use serde_json::Value;
use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
struct Counts {
    frames: u64,
    tries: u64,
    useful: u64,
    useless: u64,
}

fn profile(lab: &Lab) -> Value {
    let args = ["profile", "--format", "json", "--proof", "all"];
    lab.run(&args).exits(0).json()
}

fn our_counts(lab: &Lab) -> BTreeMap<String, Counts> {
    let mut counts = BTreeMap::new();
    for rule in profile(lab)["rules"].as_array().unwrap() {
        let number = |key: &str| rule[key].as_u64().unwrap();
        let ours = Counts {
            frames: number("total"),
            tries: number("tries"),
            useful: number("useful"),
            useless: number("useless"),
        };
        counts.insert(rule["rune"].as_str().unwrap().to_owned(), ours);
    }
    counts
}

/// Each entry is `FRAMES TRIES (RATIO) RUNE FRAMES TRIES [useful] FRAMES TRIES [useless]`.
fn acl2s_counts(lab: &Lab) -> BTreeMap<String, Counts> {
    let sql =
        "SELECT group_concat(text, '') FROM output WHERE event = (SELECT max(id) FROM events)";
    let report = squeezed(&lab.rows(sql)[0]);
    let mut counts = BTreeMap::new();
    for entry in report.split("--------------------------------") {
        let words: Vec<&str> = entry.split_whitespace().collect();
        let [
            frames,
            tries,
            ..,
            useful,
            "[useful]",
            _,
            useless,
            "[useless]",
        ] = words[..]
        else {
            continue;
        };
        let rune = &entry[entry.find("(:").unwrap()..=entry.rfind(')').unwrap()];
        let theirs = Counts {
            frames: frames.parse().unwrap(),
            tries: tries.parse().unwrap(),
            useful: useful.parse().unwrap(),
            useless: useless.parse().unwrap(),
        };
        // ACL2's own procedures are no rules.
        if !rune.starts_with("(:FAKE-") {
            counts.insert(rune.to_owned(), theirs);
        }
    }
    counts
}

/// Records `forms`, checks that the counts agree, and gives the runes.
fn agreed_runes(forms: &str) -> Vec<String> {
    let lab = Lab::acl2();
    let text =
        format!("(accumulated-persistence t) {forms} (show-accumulated-persistence :frames)");
    lab.record_text(&text).exits(0);
    assert_eq!(
        lab.count("SELECT count(*) FROM events WHERE status <> 'ok'"),
        0
    );
    let ours = our_counts(&lab);
    let theirs = acl2s_counts(&lab);
    for rune in ours.keys().chain(theirs.keys()) {
        assert_eq!(ours.get(rune), theirs.get(rune), "{rune}");
    }
    ours.into_keys().collect()
}

#[test]
#[ignore = "needs ACL2"]
fn every_class_agrees_with_accumulated_persistence() {
    let runes = agreed_runes(
        "(defun total (xs) (if (consp xs) (+ (car xs) (total (cdr xs))) 0))
         (defthm total-natp (implies (nat-listp xs) (natp (total xs)))
           :rule-classes :type-prescription)
         (defthm total-bound (implies (nat-listp xs) (<= (total (cdr xs)) (total xs)))
           :rule-classes :linear)
         (defthm by-length t :rule-classes ((:induction :pattern (total xs) :scheme (len xs))))
         (defthm total-append (equal (total (append xs ys)) (+ (total xs) (total ys))))
         (thm (implies (and (nat-listp xs) (nat-listp ys))
                       (<= (total (cdr xs)) (total (append ys xs)))))
         (thm (implies (and (natp n) (< n (len x))) (equal (nth n (append x y)) (nth n x))))",
    );
    let classes = "REWRITE DEFINITION LINEAR TYPE-PRESCRIPTION FORWARD-CHAINING INDUCTION";
    for class in classes.split(' ') {
        let start = format!("(:{class} ");
        assert!(runes.iter().any(|it| it.starts_with(&start)), "{class}");
    }
}

#[test]
#[ignore = "needs ACL2 and its books"]
fn a_community_book_agrees_with_accumulated_persistence() {
    let runes = agreed_runes("(ld \"sorting/msort.lisp\" :dir :system)");
    assert!(runes.len() > 20, "{runes:?}");
}

#[test]
#[ignore = "needs ACL2"]
fn type_reasoning_is_counted_with_its_failed_hypotheses() {
    let lab = Lab::acl2();
    lab.record_text(
        "(in-theory (disable (tau-system)))
         (defstub wrap (a) t)
         (defaxiom wrap-cons (implies (consp a) (consp (wrap a))) :rule-classes :type-prescription)
         (thm (consp (wrap (wrap (wrap (wrap x))))))",
    )
    .exits(0);
    let profile = lab.run(&["profile", "--format", "json"]).exits(0).json();
    let first = &profile["rules"][0];
    assert_eq!(first["rune"], "(:TYPE-PRESCRIPTION WRAP-CONS)");
    assert_eq!(first["failed_hyps"]["1"], first["tries"]);
    assert_eq!(
        profile["disable"],
        "(DISABLE (:TYPE-PRESCRIPTION WRAP-CONS))"
    );
    assert_eq!(profile["costs_not_recorded"], serde_json::json!([]));
}

#[test]
#[ignore = "needs ACL2"]
fn forward_chaining_is_advised_against_only_if_it_concluded_nothing() {
    let lab = Lab::acl2();
    let rules = "(in-theory (disable (tau-system)))
         (defstub p (x) t) (defstub q (x) t) (defstub r (x) t) (defstub never (x) t)
         (defaxiom helps (implies (p x) (q x)) :rule-classes :forward-chaining)
         (defaxiom idles (implies (and (p x) (never x)) (r x)) :rule-classes :forward-chaining)";
    let theorem = "(thm (implies (p a) (q a)))";
    lab.record_text(&format!("{rules} {theorem}")).exits(0);
    assert!(our_counts(&lab)["(:FORWARD-CHAINING IDLES)"].useful > 0);
    let advice = profile(&lab)["disable"].as_str().unwrap().to_owned();
    assert_eq!(advice, "(DISABLE (:FORWARD-CHAINING IDLES))");
    lab.record_text(&format!("{rules} (in-theory {advice}) {theorem}"))
        .exits(0);
    assert_eq!(
        lab.rows("SELECT status FROM proofs WHERE run = 2"),
        ["proved"]
    );
}

#[test]
#[ignore = "needs ACL2"]
fn runaway_type_reasoning_shows_in_a_proof_that_was_killed() {
    let lab = Lab::acl2();
    let forms = "(in-theory (disable (tau-system)))
         (defstub wrap (a) t)
         (defaxiom wrap-cons (implies (consp a) (consp (wrap a))) :rule-classes :type-prescription)
         (defaxiom wrap-natp (implies (natp a) (natp (wrap a))) :rule-classes :type-prescription)
         (defmacro nest (n) (if (zp n) 'x (list 'wrap (list 'nest (- n 1)))))
         (thm (consp (nest 40)))";
    let mut recorder = lab.start(lab.write("book.lisp", forms), &[]);
    wait_until("it has reasoned a while", || {
        let rows = lab.try_rows("SELECT 1 FROM uses WHERE kind = 'type-prescription'");
        rows.is_ok_and(|rows| !rows.is_empty())
    });
    recorder.kill().unwrap();
    recorder.wait().unwrap();
    lab.run(&["profile"])
        .exits(0)
        .prints(&["were not recorded", "(:TYPE-PRESCRIPTION WRAP-"]);
}

#[test]
fn a_format_1_trace_is_counted_in_applications() {
    let lab = Lab::builtin();
    std::fs::copy(source("tests/data/format-1.db"), lab.path("trace.db")).unwrap();
    lab.run(&["profile", "--proof", "all"])
        .exits(0)
        .prints(&["were not recorded. Only applications are counted"]);
    let profile = profile(&lab);
    assert_eq!(profile["tries"], profile["applications"]);
    assert_ne!(profile["tries"], 0);
}

#[test]
fn a_narrow_collection_says_what_it_lacks() {
    let lab = Lab::builtin();
    lab.record_with(source("examples/rev.lisp"), &["--collect", "failures"])
        .exits(0);
    lab.run(&["profile"])
        .exits(0)
        .prints(&["--collect left out were not recorded"]);
    let advice = profile(&lab)["disable"].to_string();
    assert!(!advice.contains("(:DEFINITION LEN)"), "{advice}");
}
