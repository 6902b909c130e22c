//! `origin` names the one step that made a term.

use crate::support::{Lab, Said, on_both_engines, source};

on_both_engines!(
    a_rule_that_was_handed_the_term_is_not_named,
    a_deep_rewrite_takes_a_few_lines,
    a_hint_names_its_lemma_or_its_case,
    a_let_names_its_variable,
    a_hypothesis_is_spelled_as_it_is_printed,
    a_rewritten_argument_is_called_that,
    a_substitution_names_its_equality,
    a_split_shows_its_if,
    a_narrow_collection_is_not_guessed_at,
    a_whole_goal_is_called_that,
);

const STUBS: &str = "(defstub p (x) t) (defstub q (x) t) (defstub f (x) t) (defstub g (x) t)";
const NO_PREPROCESSING: &str = ":hints ((\"Goal\" :do-not '(preprocess)))";

fn record(lab: &Lab, forms: &str) {
    lab.record_text(&format!("{STUBS} {forms}")).exits(0);
}

#[track_caller]
fn origin(lab: &Lab, term: &str) -> Said {
    let said = lab.run(&["origin", term]).exits(0);
    assert!(said.out.lines().count() <= 40, "{}", said.out);
    said
}

fn first_cause(lab: &Lab, term: &str) -> serde_json::Value {
    let said = lab.run(&["origin", term, "--format", "json"]).exits(0);
    said.json()["causes"][0].clone()
}

fn a_rule_that_was_handed_the_term_is_not_named(lab: Lab) {
    record(
        &lab,
        &format!(
            "(defun inner (y) (if (p y) (q y) nil))
             (defun outer (x) (if (consp x) (inner (f x)) t))
             (thm (outer a) {NO_PREPROCESSING})"
        ),
    );
    origin(&lab, "(f a)")
        .prints(&["made by a rewrite with (:DEFINITION OUTER). Before: (OUTER A)"])
        .omits("INNER");
    let cause = first_cause(&lab, "(f a)");
    assert_eq!(cause["stack"]["rune"], "(:DEFINITION OUTER)");
    let cause = first_cause(&lab, "(p (f a))");
    assert_eq!(cause["rune"], "(:DEFINITION INNER)");
}

fn a_deep_rewrite_takes_a_few_lines(lab: Lab) {
    let clauses = String::from_iter((0..12).map(|n| format!("((p (cons {n} x)) t)")));
    record(
        &lab,
        &format!(
            "(defun leaf (x) (if (consp x) (q (cdr x)) t))
             (defun sieve (x) (cond {clauses} (t (leaf x))))
             (thm (sieve a) {NO_PREPROCESSING})"
        ),
    );
    let said = origin(&lab, "(q (cdr a))").prints(&[
        "a rewrite with (:DEFINITION LEAF). Before: (LEAF A) After:",
        "(Q (CDR A))",
        "Under: (:DEFINITION SIEVE)",
    ]);
    assert!(said.out.lines().count() < 10, "{}", said.out);
    lab.run(&["origin", "(q (cdr a))", "--stack"]).prints(&[
        "Attempting to apply (:DEFINITION SIEVE)",
        "Attempting to apply (:DEFINITION LEAF)",
    ]);
}

fn a_hint_names_its_lemma_or_its_case(lab: Lab) {
    record(
        &lab,
        "(defaxiom about-f (p (f x)) :rule-classes nil)
         (defaxiom about-g (p (g x)) :rule-classes nil)
         (thm (q n) :hints ((\"Goal\" :in-theory (disable len)
                             :use ((:instance about-f (x n)) (:instance about-g (x n))))))",
    );
    origin(&lab, "(g n)")
        .prints(&["made by the :USE of ABOUT-G. Assumed: (P (G N))"])
        .omits("IN-THEORY");
    record(&lab, "(thm (q n) :hints ((\"Goal\" :cases ((p (f n))))))");
    origin(&lab, "(f n)").prints(&["made by a :CASES hint. Assumed: (P (F N))"]);
}

fn a_let_names_its_variable(lab: Lab) {
    record(
        &lab,
        "(defstub halves (x) (mv t t))
         (thm (mv-let (low high) (halves x) (if (p low) (p high) (q (cons high low)))))",
    );
    origin(&lab, "(mv-nth 1 (halves x))").prints(&["a LET, in which it was the value of HIGH"]);
    record(&lab, "(thm (let ((y (f x))) (p y)))");
    origin(&lab, "(p (f x))").prints(&["a LET that binds Y. Before: (P Y) After: (P (F X))"]);
}

fn a_hypothesis_is_spelled_as_it_is_printed(lab: Lab) {
    record(&lab, "(thm (implies (<= 3 n) (p n)))");
    origin(&lab, "(<= 3 n)")
        .prints(&["(<= 3 N) is in Goal", "It is in the conjecture"])
        .omits("(< N 3)");
}

fn a_rewritten_argument_is_called_that(lab: Lab) {
    record(
        &lab,
        "(defaxiom f-is-g (implies (consp x) (equal (f x) (g x))))
         (thm (implies (consp a) (p (f (car (cons a b))))))",
    );
    origin(&lab, "(p (g a))").prints(&[
        "an argument of it was changed by a rewrite with (:REWRITE F-IS-G).",
        "It was: (P (F A)) Before: (F A) After: (G A)",
    ]);
}

fn a_substitution_names_its_equality(lab: Lab) {
    record(&lab, "(thm (implies (equal x (f y)) (p x)))");
    origin(&lab, "(p (f y))").prints(&[
        "substituting for X by an assumed equality.",
        "It was: (P X) Assumed: (EQUAL X (F Y))",
    ]);
}

fn a_split_shows_its_if(lab: Lab) {
    record(
        &lab,
        "(defun pick (x) (if (q x) (f x) (g x))) (thm (p (pick a)))",
    );
    origin(&lab, "(p (f a))").prints(&[
        "a case split on an IF from (:DEFINITION PICK).",
        "Before: (IF (Q A) (F A) (G A)) After: (F A)",
    ]);
}

fn a_whole_goal_is_called_that(lab: Lab) {
    record(
        &lab,
        "(defun both (x) (and (q x) (f x))) (thm (implies (both a) (p a)))",
    );
    for whole in ["(and (q a) (f a))", "(implies (and (q a) (f a)) (p a))"] {
        lab.run(&["origin", whole])
            .exits(1)
            .prints(&["That is how Goal' is printed"]);
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_test_that_a_case_gave_a_constant_is_not_taken_for_one_in_another_branch() {
    let lab = Lab::acl2();
    record(
        &lab,
        "(defun pick (a b) (if (equal b a) (if (equal a 2) 0 1) (if (equal b 2) 3 4)))
         (thm (p (pick a b)) :otf-flg t :hints ((\"Goal\" :do-not-induct t)))",
    );
    origin(&lab, "(equal 2 a)")
        .prints(&["substituting for B", "(EQUAL B A)", "(EQUAL B 2)"])
        .omits("(EQUAL A 2)");
}

fn a_narrow_collection_is_not_guessed_at(lab: Lab) {
    for kept in ["failures", "outline"] {
        lab.record_with(source("examples/rev.lisp"), &["--collect", kept])
            .exits(0);
        origin(&lab, "(+ 1 (len (cdr x)))").prints(&["was not recorded"]);
    }
}

#[test]
fn an_unknown_goal_is_called_that() {
    let lab = Lab::builtin();
    lab.example("append");
    lab.run(&["origin", "(cdr x)", "--goal", "Subgoal *1/7"])
        .exits(1)
        .prints(&["There is no goal Subgoal *1/7. Did you mean Subgoal *1/1"]);
    lab.run(&["origin", "(cdr x)", "--goal", "goal"])
        .exits(1)
        .prints(&["does not hold that term"]);
}

#[test]
#[ignore = "needs ACL2"]
fn an_assumed_hypothesis_names_its_rule() {
    let lab = Lab::acl2();
    record(
        &lab,
        "(defaxiom drop-f (implies (case-split (p x)) (equal (f x) x))) (thm (equal (f a) a))",
    );
    origin(&lab, "(p a)").prints(&["a CASE-SPLIT hypothesis of (:REWRITE DROP-F)"]);
    record(
        &lab,
        "(defaxiom drop-f (implies (force (p x)) (equal (f x) x))) (thm (equal (f a) a))",
    );
    origin(&lab, "(p a)").prints(&["forcing a hypothesis of (:REWRITE DROP-F)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn reasoning_that_is_no_application_is_named() {
    let lab = Lab::acl2();
    record(&lab, "(thm (p (cons (len '(7 8 9)) a)))");
    origin(&lab, "(cons 3 a)").prints(&["evaluation with (:EXECUTABLE-COUNTERPART LEN)"]);
    record(&lab, "(thm (implies (stringp a) (p (consp a))))");
    origin(&lab, "(p nil)").prints(&["built-in simplification", "Before: (CONSP A) After: NIL"]);
    record(
        &lab,
        "(thm (implies (and (integerp a) (< 2 a) (< a 4)) (p a)))",
    );
    // ACL2 8.5 has no rune that tells such an equation from other linear arithmetic.
    let agent = if lab.has_geneqv() {
        "an equation that linear arithmetic derived"
    } else {
        "Which part of it did so was not recorded."
    };
    origin(&lab, "(p 3)").prints(&[agent]);
    record(
        &lab,
        "(defevaluator value-of values-of ((f x) (g x)))
         (defun f-to-g (term) (if (atom term) term (list 'g (cadr term))))
         (skip-proofs (defthm by-meta (equal (value-of term env) (value-of (f-to-g term) env))
                        :rule-classes ((:meta :trigger-fns (f)))))
         (thm (p (f a)))",
    );
    origin(&lab, "(g a)").prints(&["made by the metafunction of (:META BY-META)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_term_is_found_by_the_form_that_acl2_printed() {
    let lab = Lab::acl2();
    record(
        &lab,
        "(defmacro twice (x) `(f (f ,x)))
         (defun show-twice (term world)
           (declare (ignore world) (xargs :mode :program))
           (case-match term (('f ('f x)) (list 'twice x)) (& term)))
         (table user-defined-functions-table 'untranslate-preprocess 'show-twice)
         (thm (p (twice a)))",
    );
    origin(&lab, "(p (twice a))").prints(&["It is in the conjecture"]);
}
