//! `origin`, `loops`, `profile` and `diff`.

use crate::support::{Lab, on_both_engines};

on_both_engines!(
    origin_names_each_kind_of_cause,
    loops_names_the_cycle_wherever_it_is,
    profile_adds_up
);

#[test]
fn the_log_says_which_scope_was_chosen() {
    let lab = Lab::builtin();
    lab.example("rev");
    let said = lab.shell("PROVER_LOG=debug $PROVER checkpoints").exits(0);
    let said = said.warns("of run 1, because it is in the last with-brr-data form");
    let quiet = lab.shell("PROVER_LOG= $PROVER checkpoints").exits(0);
    assert_eq!(quiet.out, said.out);
    assert_eq!(quiet.err.lines().count(), 1, "{}", quiet.err);
    lab.shell("PROVER_LOG=loud $PROVER checkpoints")
        .exits(0)
        .warns("no level");
}

#[test]
#[ignore = "needs ACL2"]
fn origin_and_checkpoints_follow_the_proof_builder() {
    let lab = Lab::acl2();
    lab.record_text(
        "(defstub p (x) t)
         (defun twice (x) (list x x))
         (defthm unproved (p (twice x)) :instructions ((:dive 1) :expand :top))",
    )
    .exits(0);
    lab.run(&["checkpoints"])
        .exits(0)
        .prints(&["Goal left by the proof-builder", "MAIN (P (LIST X X))"]);
    lab.run(&["origin", "(list x x)"])
        .exits(0)
        .prints(&["made by an instruction of the proof-builder"]);
}

fn origin_names_each_kind_of_cause(lab: Lab) {
    lab.example("rev");
    lab.run(&["query", "subterm", "(append (rev x) y)"])
        .exits(1);
    lab.run(&["origin", "(append (rev x) y)"])
        .exits(0)
        .prints(&["preprocessing with (:REWRITE REVAPPEND-REMOVAL)"]);
    let kind = |term: &str| {
        lab.run(&["origin", term, "--format", "json"])
            .exits(0)
            .json()["causes"][0]["kind"]
            .clone()
    };
    let kinds = [
        ("(len x)", "conjecture"),
        ("(nth n (rev x))", "case-split"),
        ("(+ 1 (len (cdr x)))", "rewrite"),
        ("(:free (v) (rev (cdr v)))", "induction"),
        ("x2", "destructor-elimination"),
        ("rv", "generalization"),
    ];
    kinds
        .into_iter()
        .for_each(|(term, expected)| assert_eq!(kind(term), expected, "{term}"));
    lab.run(&["origin", "(rev y)"]).exits(1);

    lab.example("append");
    let equality = "an assumed equality, the induction hypothesis. Assumed: (EQUAL (APPEND (CDR X) Y) (APPEND Y (CDR X)))";
    lab.run(&["origin", "(append y (cdr x))"])
        .prints(&[equality, "(:DEFINITION BINARY-APPEND)"]);
    lab.record(crate::support::source(
        "tests/data/cases/successful-induction.lisp",
    ));
    assert_eq!(kind("(cons x1 (flip (flip x2)))"), "fertilization");
    lab.record_text("(defstub f (x) t) (thm (equal (len x) 7) :hints ((\"Goal\" :cases ((f x)) :expand ((len x)) :do-not-induct t)))");
    assert_eq!([kind("(f x)"), kind("(consp x)")], ["hint", "expansion"]);
}

fn loops_names_the_cycle_wherever_it_is(lab: Lab) {
    lab.example("loop")
        .prints(&["in a loop in rewriting through (:REWRITE UNFOLD), (:REWRITE FOLD)"])
        .warns("prover loops");
    let said = lab.run(&["loops"]).exits(0).prints(&[
        "(:REWRITE UNFOLD)",
        "(FOLDED A)",
        "(:REWRITE FOLD)",
        "(UNFOLDED A)",
    ]);
    assert!(said.out.lines().count() < 30);
    let stubs = "(defstub f (x) t) (defstub g (x) t) (defstub p (n) t)";
    lab.record_text(&format!(
        "{stubs} (defaxiom fg (equal (f x) (g x))) (defaxiom gf (equal (g x) (f x))) (thm (consp (f a)))"
    ))
    .exits(0);
    lab.run(&["loops"])
        .exits(0)
        .prints(&["a loop in preprocessing through (:REWRITE FG), (:REWRITE GF)"]);
    lab.record_text(&format!(
        "{stubs} (defaxiom down (implies (and (equal m (- n 1)) (p m)) (p n))) (thm (p 5000))"
    ))
    .exits(0);
    lab.run(&["loops"])
        .exits(0)
        .prints(&["a loop in backchaining through (:REWRITE DOWN)"]);
    lab.example("append");
    lab.run(&["loops"]).exits(1).prints(&["There is no loop"]);
}

fn profile_adds_up(lab: Lab) {
    lab.example("hypothesis");
    let profile = lab.run(&["profile", "--format", "json"]).exits(0).json();
    let first = serde_json::json!({"rune": "(:REWRITE P-RULE)", "tries": 2, "useful": 0, "useless": 2, "own": 6, "total": 6, "failed_hyps": {"1": 2}});
    assert_eq!(
        (
            &profile["rules"][0],
            &profile["applications"],
            &profile["goals"][0]["name"]
        ),
        (&first, &6.into(), &"Goal".into())
    );
    lab.run(&["profile"])
        .prints(&["never helped: (DISABLE (:REWRITE P-RULE) (:REWRITE Q-RULE"]);
    lab.run(&["profile", "--format", "csv"]).prints(&[
        "total,own,tries,useful,useless,rune,failed_hyps 6,6,2,0,2,(:REWRITE P-RULE),#1: 2",
    ]);
}
