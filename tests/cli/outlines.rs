//! `--collect unproved` and `--collect outline`.

use crate::faults::ENDLESS;
use crate::support::{Lab, on_both_engines, read, source};

const GOALS: &str = "SELECT p.name, g.name, g.processor, g.key_checkpoint, g.clause
                     FROM goals g JOIN proofs p ON p.id = g.proof WHERE p.run = ?";
const STEPS: &str = "SELECT processor, runes FROM steps WHERE changed AND run = ?";
const COSTS: &str = "SELECT rune, tries, useful, frames, own FROM costs WHERE run = ?";
const FAILED_APPLICATIONS: &str = "SELECT rune, target, result, reason, depth FROM applications
    WHERE proof IN (SELECT id FROM proofs WHERE status <> 'proved' AND run = ?)";
const FAILED_USES: &str = "SELECT DISTINCT kind, rune, target, outcome FROM uses
    WHERE proof IN (SELECT id FROM proofs WHERE status <> 'proved' AND run = ?) ORDER BY 1, 2, 3, 4";
const OTHER_APPLICATIONS: &str = "SELECT id FROM applications WHERE run = ?
    AND (proof IS NULL OR proof IN (SELECT id FROM proofs WHERE status = 'proved'))";

fn of_run(lab: &Lab, sql: &str, run: u32) -> Vec<String> {
    lab.rows(&sql.replace('?', &run.to_string()))
}

#[track_caller]
fn assert_same(lab: &Lab, sql: &str, run: u32) {
    let whole = of_run(lab, sql, 1);
    assert!(!whole.is_empty());
    assert_eq!(of_run(lab, sql, run), whole);
}

on_both_engines!(an_outline_lacks_only_the_details);

fn an_outline_lacks_only_the_details(lab: Lab) {
    for collect in ["all", "unproved", "outline"] {
        lab.record_with(source("examples/today.lisp"), &["--collect", collect])
            .exits(0);
    }
    for sql in [GOALS, STEPS, COSTS] {
        assert_same(&lab, sql, 2);
        assert_same(&lab, sql, 3);
    }
    assert_same(&lab, FAILED_APPLICATIONS, 2);
    assert_same(&lab, FAILED_USES, 2);
    assert!(!of_run(&lab, OTHER_APPLICATIONS, 1).is_empty());
    assert!(of_run(&lab, OTHER_APPLICATIONS, 2).is_empty());
    assert_eq!(lab.count("SELECT max(run) FROM applications"), 2);

    let why = |run| lab.run(&["why", "len-of-append", "--run", run]).exits(0);
    why("2").prints(&["disabled"]);
    let query = ["query", "subterm", "(len x)", "--run"];
    lab.run(&[&query[..], &["2", "--proof", "len-of-append"]].concat())
        .exits(2)
        .warns("not recorded");
    lab.run(&[&query[..], &["3"]].concat())
        .exits(2)
        .warns("not recorded");
}

/// ACL2 hands a proof as long as the first two over to the recorder.
#[test]
#[ignore = "needs ACL2"]
fn a_long_proof_is_outlined_or_kept_like_any_other() {
    let lab = Lab::acl2();
    let axiom = read(source("benches/costs/one-goal.lisp"));
    let book = format!(
        "{axiom} (defthm long (sound 40000 x))
         (defthm long-and-false (equal (sound 40000 x) (consp y)))
         (thm (equal (car (append x y)) y))"
    );
    lab.record_with(lab.write("book.lisp", book), &["--collect", "unproved"])
        .exits(0);
    let proofs = "SELECT name, status, min(applications, 79999) FROM proofs WHERE name <> 'THM'";
    assert_eq!(
        lab.rows(proofs),
        ["LONG|proved|0", "LONG-AND-FALSE|failed|79999"]
    );
    assert!(lab.count("SELECT count(*) FROM steps WHERE proof = 1 AND changed") > 0);
    lab.run(&["query", "subterm", "(car x)", "--proof", "thm"])
        .exits(0);
}

on_both_engines!(a_proof_that_is_cut_short_is_whole);

fn a_proof_that_is_cut_short_is_whole(lab: Lab) {
    let book = format!("(with-prover-step-limit 3000 {ENDLESS})");
    lab.record_with(lab.write("book.lisp", book), &["--collect", "unproved"])
        .exits(0);
    assert_eq!(lab.rows("SELECT status FROM proofs"), ["aborted"]);
    assert!(lab.count("SELECT count(*) FROM applications WHERE outcome = 'aborted'") > 0);
}
