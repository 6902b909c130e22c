//! The built-in prover's verdicts.

use crate::support::{Lab, on_both_engines, source};

on_both_engines!(no_bad_event_is_admitted, every_feature_is_admitted);

fn no_bad_event_is_admitted(lab: Lab) {
    for file in ["must-fail", "unsound"] {
        lab.record_with(source("tests/data").join(file).with_extension("lisp"), &[])
            .exits(1);
    }
    assert!(lab.count("SELECT count(*) FROM events WHERE name LIKE 'BAD-%'") > 30);
    assert_eq!(
        lab.rows("SELECT name, message FROM events WHERE (name LIKE 'BAD-%') = (status = 'ok')"),
        [""; 0]
    );
}

fn every_feature_is_admitted(lab: Lab) {
    lab.record_with(source("tests/data/features.lisp"), &["--strict"])
        .exits(0);
    assert!(lab.count("SELECT count(*) FROM goals WHERE name LIKE '[1]%'") > 0);
}

#[test]
fn the_rest_is_refused_by_name_and_line() {
    let refusals = [
        ("(make-event '(defun f (x) x))", "MAKE-EVENT"),
        ("(defstobj st field)", "DEFSTOBJ"),
        ("(defun f (xs) (loop$ for x in xs collect x))", "LOOP$"),
        (
            "(defthm m (equal (car (list x)) x) :rule-classes ((:meta :trigger-fns (car))))",
            ":META",
        ),
        (
            "(include-book \"arithmetic-5/top\" :dir :system)",
            "arithmetic-5/top",
        ),
        (
            "(thm (equal x x) :hints ((\"Goal\" :nonlinearp t)))",
            ":NONLINEARP",
        ),
        ("(defun f (st) (declare (xargs :stobjs st)) st)", ":STOBJS"),
        (
            "(skip-proofs (defthm no nil :rule-classes nil))",
            "SKIP-PROOFS",
        ),
        (":pe car", ":PE"),
    ];
    for (form, name) in refusals {
        Lab::builtin()
            .record_text(&format!("(in-package \"ACL2\")\n{form}"))
            .exits(1)
            .warns("book.lisp:2: ")
            .warns(name)
            .warns("--engine acl2");
    }
    Lab::builtin()
        .record_text("(defun f (x) (declare (xargs :guard (consp x))) (car x))")
        .exits(0)
        .warns("not verified");
}

#[test]
#[ignore = "needs ACL2, for its books"]
fn the_textbooks_are_admitted() {
    let (acl2, lab) = (Lab::acl2(), Lab::builtin());
    acl2.record_text("(cw \"~%>~s0~%\" (include-book-dir :system state))")
        .exits(0);
    let said = acl2
        .rows("SELECT group_concat(text, '') FROM output")
        .remove(0);
    let folder = said
        .lines()
        .find_map(|line| line.strip_prefix('>'))
        .unwrap();
    let books = [
        (
            "textbook/chap10",
            "adder fact insertion-sort tree ac-example",
        ),
        (
            "textbook/chap11",
            "perm perm-append qsort mergesort compress xtr",
        ),
        (
            "sorting",
            "perm ordered-perms convert-perm-to-how-many isort msort",
        ),
    ];
    for (chapter, name) in books
        .iter()
        .flat_map(|(chapter, names)| names.split(' ').map(move |name| (chapter, name)))
    {
        lab.record_with(format!("{folder}/{chapter}/{name}.lisp"), &["--strict"])
            .exits(0);
    }
}
