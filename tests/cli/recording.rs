//! What `record` keeps, and what it says.

use crate::support::{Lab, on_both_engines, source, wait_until};
use std::io::Write;

on_both_engines!(
    the_summary_has_the_checkpoints_and_the_files_own_query,
    rows_nest_and_keep_failures,
    narrower_policies_keep_less,
    a_failed_proof_is_normal_and_a_rejected_form_is_not,
    a_book_brings_its_package_and_writes_nothing_beside_itself,
    forcing_rounds_and_inductions_have_parents,
    a_live_loop_records_as_it_goes_and_survives_ctrl_c,
);

fn the_summary_has_the_checkpoints_and_the_files_own_query(lab: Lab) {
    let answer = "Attempting to apply (:REWRITE APPEND-ATOM-UNDER-LIST-EQUIV) to (BINARY-APPEND (REV X) 'NIL) The resulting (translated) term is (REV X).";
    let checkpoint = "*** Key checkpoint at the top level: *** Subgoal 1 (IMPLIES (AND (INTEGERP N) (<= 0 N) (< N (LEN X)) (NOT (STRINGP X)))";
    let under = [
        "*** Key checkpoints under a top-level induction: *** Subgoal *1/3' (",
        "Subgoal *1/1''' (",
    ];
    lab.example("rev")
        .prints(&[
            answer,
            "is at frame 5",
            "0 proofs passed and 1 failed",
            checkpoint,
            under[0],
            under[1],
        ])
        .warns("prover origin '(REV X)'");
    assert_eq!(
        lab.rows("SELECT id, engine, status FROM runs"),
        [format!("1|{}|complete", lab.engine)]
    );
    assert_eq!(
        lab.rows("SELECT line, status FROM events"),
        ["7|ok", "9|failed", "14|ok"]
    );
    assert!(lab.count("SELECT count(*) FROM output") > 0);
    assert_eq!(lab.listing(""), ["trace.db"]);
}

fn rows_nest_and_keep_failures(lab: Lab) {
    lab.example("hypothesis");
    let expected = [
        "1||0|(:REWRITE P-RULE)|(P (F U V))|failed|:HYP 1 rewrote to (Q U).|0",
        "2|1|1|(:REWRITE Q-RULE2)|(Q U)|failed|:HYP 1 rewrote to (S U).|1",
        "3|1|1|(:REWRITE Q-RULE1)|(Q U)|failed|:HYP 1 rewrote to (R U).|1",
    ];
    assert_eq!(lab.rows("SELECT id, parent_id, depth, rune, target, outcome, reason, backchaining FROM applications WHERE id <= 3"), expected);
    lab.run(&["show", "3"]).prints(&[
        "Hyps: ((R X))",
        "X : U",
        "Assumptions: (R V)",
        "Ancestors: (Q U)",
        "5. Attempting to apply (:REWRITE Q-RULE1)",
    ]);
    lab.record(source("tests/data/cases/linear-rules.lisp"));
    assert_eq!(
        lab.rows("SELECT result FROM applications WHERE rune = '(:LINEAR DEPTH-BOUND)' LIMIT 1"),
        ["(((DEPTH X) <= (NODES X)))"]
    );
}

fn narrower_policies_keep_less(lab: Lab) {
    for policy in ["all", "top-level", "failures"] {
        lab.record_with(source("examples/rev.lisp"), &["--collect", policy])
            .exits(0)
            .prints(&["applications"]);
    }
    let count = |condition: &str| {
        lab.count(&format!(
            "SELECT count(*) FROM applications WHERE {condition}"
        ))
    };
    assert_eq!(
        count("run = 2 AND (backchaining OR outcome <> 'applied')"),
        0
    );
    assert_eq!(
        count("run = 3 AND (outcome <> 'failed' OR backchaining AND parent_id IS NULL)"),
        0
    );
    assert_eq!(
        count("run = 3 AND NOT backchaining"),
        count("run = 1 AND outcome = 'failed' AND NOT backchaining")
    );
    assert!(count("run = 3 AND backchaining") > 0 && count("run = 2") > 0);
    let answer = |run| {
        lab.run(&["query", "subterm*", "(rev x)", "--run", run])
            .exits(0)
            .out
    };
    assert_eq!(answer("1"), answer("2"));
}

fn a_failed_proof_is_normal_and_a_rejected_form_is_not(lab: Lab) {
    let failing = "(defthm wrong (equal (len x) 0))\n(defthm right (natp (len x)))";
    lab.record_text(failing).exits(0).prints(&[
        "1 proof passed and 1 failed",
        "Failed: proof 1 (WRONG, line 1)",
    ]);
    lab.record_with("book.lisp", &["--strict"]).exits(1);
    lab.record_text("\n(defun f (x) (nowhere x))\n(thm (equal x nosuch::y))\n(defun g (x) x)\n:go\n(exit)\n(defun h (x) x)").exits(1).warns("book.lisp:2: F was rejected").warns("NOWHERE").warns(":GO is passed over");
    assert_eq!(
        lab.rows("SELECT line, status FROM events WHERE run = 3"),
        ["2|error", "3|error", "4|ok"]
    );
    lab.record_text("(include-book \"absent\")")
        .exits(1)
        .warns("absent");
}

fn a_book_brings_its_package_and_writes_nothing_beside_itself(lab: Lab) {
    lab.write(
        "books/package.lsp",
        "(defpkg \"MINE\" (union-eq *acl2-exports* *common-lisp-symbols-from-main-lisp-package*))",
    );
    lab.write(
        "books/cert.acl2",
        "(value :q)\n(lp)\n(ld \"package.lsp\")\n(certify-book \"top\" ?)",
    );
    lab.write(
        "books/lib/base.lisp",
        "(in-package \"ACL2\") (defun pair (x) (cons x x))",
    );
    let book = "(in-package \"MINE\") (include-book \"lib/base\") (local (defun both (x) (list (acl2::pair x) x))) (thm (equal (both a) b))";
    lab.record(lab.write("books/top.lisp", book));
    lab.run(&["query", "subterm", "(cons a a)"])
        .exits(0)
        .prints(&["(:DEFINITION BOTH)", "(:DEFINITION ACL2::PAIR)"]);
    assert_eq!(
        lab.listing("books"),
        ["cert.acl2", "lib", "package.lsp", "top.lisp"]
    );
}

fn forcing_rounds_and_inductions_have_parents(lab: Lab) {
    let text = "(defstub f (x) t) (defaxiom f-idle (implies (force (consp (car x))) (equal (f x) x))) (thm (equal (f a) a))";
    lab.record_text(text)
        .exits(0)
        .prints(&["Key checkpoint at the top level: *** [1]Goal"]);
    let tree = "SELECT g.name, p.name FROM goals g JOIN goals p ON p.id = g.parent_id WHERE g.proof = (SELECT max(id) FROM proofs) ORDER BY g.id";
    assert_eq!(lab.rows(tree)[0], "[1]Goal|Goal");
    lab.run(&["origin", "(car a)"])
        .prints(&["forcing a hypothesis"]);
    lab.example("append");
    assert_eq!(
        lab.rows(tree)[..3],
        ["*1|Goal", "Subgoal *1/2|*1", "Subgoal *1/2'|Subgoal *1/2"]
    );
}

fn a_live_loop_records_as_it_goes_and_survives_ctrl_c(lab: Lab) {
    let mut live = lab.start("-", &[]);
    let mut input = live.stdin.take().unwrap();
    let pid = live.id();
    let statuses = || {
        lab.try_rows("SELECT p.status FROM proofs p JOIN events e ON e.id = p.event WHERE e.message IS NOT 'it did not finish'").unwrap_or_default()
    };
    writeln!(input, "(thm (equal (append x y)\n(append y x)))").unwrap();
    wait_until("the first proof is in the trace", || {
        statuses() == ["failed"]
    });
    lab.run(&["query", "subterm", "(append y (cdr x))"])
        .exits(0)
        .warns("The run is running");
    writeln!(input, "{}", crate::faults::ENDLESS).unwrap();
    wait_until("the second proof is under way", || {
        lab.count("SELECT count(*) FROM applications") > 5_000
    });
    wait_until("Ctrl-C stops it", || {
        crate::faults::signal(pid, "INT");
        std::thread::sleep(std::time::Duration::from_millis(700));
        statuses() == ["failed", "aborted"]
    });
    writeln!(input, "(thm (natp (len x)))\n(+ 40 2)").unwrap();
    drop(input);
    crate::support::Said::from(live.wait_with_output().unwrap())
        .exits(0)
        .prints(&["ACL2 !>", "42", "1 proof passed and 2 failed"]);
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_runs_what_only_it_can() {
    let lab = Lab::acl2();
    lab.write("inner.lsp", "(with-brr-data (thm (equal (twice a) b)))");
    let text = "(make-event '(defun twice (x) (list x x)))\n:pe twice\n(ld \"inner.lsp\")\n(cw-gstack-for-subterm (cons a nil))\n(thm (equal x y))";
    lab.record_text(text)
        .exits(0)
        .prints(&["(:DEFINITION TWICE)", "0 proofs passed and 2 failed"]);
    lab.run(&["checkpoints"])
        .warns("the last with-brr-data form");
    lab.record_with("book.lisp", &["--verbose"])
        .warns("(DEFUN TWICE (X)");
}

#[test]
#[ignore = "needs ACL2"]
fn there_is_a_row_for_each_call_of_brkpt1() {
    let lab = Lab::acl2();
    let book = "(ld \"sorting/qsort.lisp\" :dir :system)";
    lab.record_text(book)
        .exits(0)
        .prints(&["14 proofs passed and 0 failed"]);
    let count = format!(
        ":q\n(defvar *calls* 0)\n(setf (symbol-function 'brkpt1) (lambda (&rest args) (declare (ignore args)) (incf *calls*) nil))\n(lp)\n{book}\n:q\n(format t \"~%calls ~a~%\" *calls*)"
    );
    lab.write("count.lsp", count);
    lab.shell("\"${ACL2:-acl2}\" < count.lsp")
        .prints(&[&format!(
            "calls {}",
            lab.count("SELECT count(*) FROM applications")
        )]);
}

#[test]
fn a_missing_or_false_acl2_is_named_and_leaves_no_trace() {
    let lab = Lab::acl2();
    let book = source("examples/rev.lisp");
    lab.record_with(&book, &["--acl2", "/no/such/acl2"])
        .exits(2)
        .warns("--acl2 names /no/such/acl2");
    lab.record_with(&book, &["--acl2", "true"])
        .exits(2)
        .warns("did not start as ACL2");
    let without_acl2 = |args: &[&str]| {
        crate::support::Said::from(
            lab.command(args)
                .arg(&book)
                .env_remove("ACL2")
                .env("PATH", "")
                .output()
                .unwrap(),
        )
    };
    without_acl2(&["record", "--engine", "acl2"])
        .exits(2)
        .warns("--engine builtin");
    assert!(lab.listing("").is_empty());
    without_acl2(&["record"])
        .exits(0)
        .prints(&["with the built-in prover"]);
}
