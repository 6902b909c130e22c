//! `record FILE` runs a file as `ld` would, and a book as it certifies.

use crate::support::Lab;

const FLIP: &str = "(defun flip (x) (if (consp x) (append (flip (cdr x)) (list (car x))) nil))\n";
const TWO_SOURCES: &str = "(defstub root (x) t)
    (defun east (x) (if (consp x) (list (root x) 1) 0))
    (defun west (x) (if (consp x) (list (root x) 2) 0))\n";

#[test]
#[ignore = "needs ACL2"]
fn an_ld_of_a_list_runs_each_form_once() {
    let lab = Lab::acl2();
    lab.record_text("(ld '((thm (natp (len x))) (thm (equal (car (cons a b)) a))))")
        .exits(0)
        .prints(&["2 proofs passed and 0 failed"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_failure_inside_an_ld_is_a_failure() {
    let lab = Lab::acl2();
    lab.write(
        "inner.lsp",
        "(defun two (x) (list x x)) (thm (equal (two a) b))",
    );
    lab.record_with(lab.write("book.lisp", "(ld \"inner.lsp\")"), &["--strict"])
        .exits(1)
        .prints(&["(EQUAL (LIST A A) B)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_proof_that_is_tried_and_dropped_is_no_failure() {
    let lab = Lab::acl2();
    let text = "(make-event '(:or (defthm hope (equal (len x) 1)) (defthm fact (natp (len x)))))
        (encapsulate () (defthm real (equal (car x) x) :rule-classes nil))";
    lab.record_text(text)
        .exits(0)
        .prints(&["1 proof passed and 1 failed"])
        .omits("HOPE");
    assert_eq!(
        lab.rows("SELECT name, status FROM proofs"),
        ["HOPE|dropped", "FACT|proved", "REAL|failed"]
    );
    lab.run(&["checkpoints"]).prints(&["(CAR X)"]).omits("LEN");
    lab.run(&["checkpoints", "--proof", "hope"])
        .prints(&["(LEN X)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn the_proof_builders_proofs_are_recorded() {
    let lab = Lab::acl2();
    let text = format!(
        "{FLIP}(defthm by-hand (equal (flip (flip x)) x) :instructions (:induct :bash :prove))
         (defthm by-hint (true-listp (flip (cons a b))) :hints ((\"Goal\" :instructions (:prove))))"
    );
    lab.record_text(&text).exits(0);
    assert_eq!(
        lab.rows("SELECT name, status FROM proofs WHERE name LIKE 'BY-%'"),
        ["BY-HAND|failed", "BY-HINT|proved"]
    );
    lab.run(&["checkpoints"])
        .prints(&["(IMPLIES (NOT (CONSP X)) (NOT X))"]);
}

#[test]
#[ignore = "needs ACL2"]
fn the_branches_of_an_or_hint_that_were_given_up_have_no_key_checkpoints() {
    let lab = Lab::acl2();
    let text = format!(
        "{FLIP}(thm (equal (flip (flip x)) (cons x x))
           :hints ((\"Goal\" :or ((:in-theory (disable flip)) (:expand ((flip x)))))))"
    );
    lab.record_text(&text).exits(0);
    let output = lab
        .rows("SELECT group_concat(text, '') FROM output")
        .concat();
    let (_, summary) = output.split_once("*** Key checkpoint").unwrap();
    let is_goal = |line: &&str| line.starts_with("Subgoal") || line.starts_with("Goal");
    let mut printed: Vec<&str> = summary.lines().filter(is_goal).collect();
    printed.sort_unstable();
    assert_eq!(
        lab.rows("SELECT name FROM goals WHERE key_checkpoint ORDER BY name"),
        printed
    );
}

#[test]
#[ignore = "needs ACL2"]
fn data_that_only_looks_like_with_brr_data_is_left_alone() {
    let text = "(defmacro note (words) `(table notes 'mine ',words))
        (note (with-brr-data tips))
        (assert-event (equal (table-alist 'notes (w state)) '((mine with-brr-data tips))))";
    Lab::acl2().record_text(text).exits(0);
}

#[test]
#[ignore = "needs ACL2"]
fn monitors_and_with_brr_data_count_inside_a_macro() {
    let lab = Lab::acl2();
    let text = "(defstub p (x) t) (defstub q (x) t) (defaxiom q-if-p (implies (p x) (q x)))
        (defmacro watch (rule) `(er-progn (brr t) (monitor ',rule ''(:go))))
        (defmacro try (term) `(with-brr-data (thm ,term)))
        (thm (q a))
        (watch q-if-p)
        (try (q b))";
    lab.record_text(text).exits(0);
    lab.run(&["break"])
        .prints(&["Breaking (:REWRITE Q-IF-P) on (Q B)"])
        .omits("(Q A)");
}

#[test]
#[ignore = "needs ACL2"]
fn the_options_of_with_brr_data_are_acl2s_own() {
    let lab = Lab::acl2();
    let text = format!(
        "{TWO_SOURCES}(with-brr-data (thm (equal (east a) b)) :global-var kept)
         (with-brr-data (thm (equal (west a) b)))
         (cw-gstack-for-subterm (root a) :global-var kept)"
    );
    let said = lab.record_text(&text).exits(0);
    // ACL2 8.5 has no such options, and our stand-in answers about the last form.
    let source = if lab.has_geneqv() { "EAST" } else { "WEST" };
    said.prints(&[&format!("Attempting to apply (:DEFINITION {source})")]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_reply_to_a_query_is_no_form_and_a_missing_one_is_not_waited_for() {
    let lab = Lab::acl2();
    let text = "(set-ld-redefinition-action '(:query . :overwrite) state)
        (defun f (x) x)
        (defun f (x) (list x))
        y
        (thm (equal (f a) (list a)))
        (defun f (x) (list x x))
        (thm (equal (f a) (list a)))";
    lab.record_text(text).prints(&["2 proofs passed"]);
    assert_eq!(
        lab.rows("SELECT line, status FROM events WHERE line > 2"),
        ["3|ok", "5|ok", "6|error", "7|ok"]
    );
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_is_not_customized_and_stops_at_a_bad_package() {
    let lab = Lab::acl2();
    lab.write("acl2-customization.lsp", "(defun taken (x) (list x))");
    lab.record_text("(in-package \"ACL2\") (defun taken (x) x)")
        .exits(0);
    lab.record_text("(in-package \"NOWHERE\")\n(defun later (x) x)")
        .exits(1)
        .warns("cert.acl2");
    assert_eq!(lab.count("SELECT count(*) FROM events WHERE run = 2"), 1);
}

#[test]
#[ignore = "needs ACL2"]
fn a_large_constant_is_stored_once() {
    let size_after = |steps: u32| {
        let lab = Lab::acl2();
        let text = format!(
            "(defun upto (n acc) (declare (xargs :guard (natp n)))
               (if (zp n) acc (upto (- n 1) (cons n acc))))
             (comp 'upto)
             (defconst *big* (upto 200000 nil))
             (defstub turn (n table) t)
             (defaxiom turns (implies (and (syntaxp (quotep n)) (posp n))
                                      (equal (turn n table) (turn (- n 1) table))))
             (defaxiom stops (turn 0 table))
             (with-output :off :all (thm (turn {steps} *big*)))"
        );
        lab.record_text(&text).exits(0).prints(&["0 failed"]);
        lab.path("trace.db").metadata().unwrap().len()
    };
    assert!(size_after(60) < size_after(2) * 3 / 2);
}

#[test]
fn a_file_ends_at_i_am_here_and_says_so() {
    Lab::builtin()
        .record_text("(thm (equal x x))\n(i-am-here)\n(thm nil)")
        .exits(0)
        .prints(&["1 proof passed and 0 failed"])
        .warns("book.lisp:2: the file ends at (I-AM-HERE ...)");
}
