//! The built-in prover's verdicts.

use crate::support::{Lab, data_files, on_both_engines, read, source};

on_both_engines!(
    no_bad_event_is_admitted,
    just_the_marked_forms_are_refused,
    every_feature_is_admitted
);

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

/// In these files, a form that ACL2 refuses comes right after a line that says why.
fn just_the_marked_forms_are_refused(lab: Lab) {
    for file in data_files("admission") {
        let text = read(&file);
        let mut marked = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            if line.starts_with("; Refused:") {
                marked.push(format!("{}", number + 1));
            }
        }
        lab.record_with(&file, &[]).exits(1);
        let of_this_run = "FROM events WHERE run = (SELECT max(id) FROM runs)";
        let refused = lab.rows(&format!(
            "SELECT line {of_this_run} AND status != 'ok' ORDER BY line"
        ));
        assert_eq!(refused, marked, "{}", file.display());
        let forms = text.lines().filter(|line| line.starts_with('(')).count();
        assert_eq!(
            lab.count(&format!("SELECT count(*) {of_this_run}")),
            forms as i64
        );
    }
}

fn every_feature_is_admitted(lab: Lab) {
    lab.record_with(source("tests/data/features.lisp"), &["--strict"])
        .exits(0);
    assert!(lab.count("SELECT count(*) FROM goals WHERE name LIKE '[1]%'") > 0);
}

/// Each body is a small graph and a vast tree, or has a vast number of paths. In
/// `:program` mode it is checked, and no type is deduced.
#[test]
fn nested_tests_do_not_multiply_the_work() {
    let nest = |before: &str, inside: &str, after: &str| {
        format!("{}{inside}{}", before.repeat(30), after.repeat(30))
    };
    let bodies = [
        nest("(or ", "(f (cdr x))", " (f (car x)))"),
        nest("(if ", "(f (cdr x))", " (f (car x)) x)"),
        nest("(or (mbe :exec x :logic ", "x", ") x)"),
        nest("(or (let ((x (cdr x))) ", "x", ") x)"),
    ];
    for body in bodies {
        Lab::builtin()
            .record_text(&format!("(program) (defun f (x) (if (atom x) x {body}))"))
            .exits(0);
    }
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
    Lab::builtin()
        .record_text("(include-book \"arithmetic/top\" :dir :system)")
        .exits(0)
        .warns("not the community book");
    Lab::builtin()
        .record_text("(program) (defthm false nil)")
        .exits(0)
        .warns("passed over in :program mode");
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
        ("textbook/chap3", "programs"),
        ("textbook/chap5", "solutions"),
        (
            "textbook/chap10",
            "ac-example adder compiler fact insertion-sort tree",
        ),
        (
            "textbook/chap11",
            "compress encap finite-sets how-many-soln1 how-many-soln2 mergesort perm perm-append \
             qsort starters summations xtr xtr2",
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
