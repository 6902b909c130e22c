//! `diff`: what it blames, and what it will not.

use crate::support::{Lab, Said, on_both_engines};
use serde_json::{Value, json};

on_both_engines!(
    a_disabled_lemma_is_blamed,
    a_lemma_of_any_class_is_blamed,
    a_rule_that_merely_came_up_is_innocent,
    a_change_to_a_goal_that_was_still_proved_is_innocent,
    a_renamed_lemma_is_innocent,
    a_new_rule_is_blamed_and_so_is_one_that_mends,
    a_restated_lemma_is_shown_both_ways,
    hints_and_conjectures_are_compared,
    a_disabled_induction_scheme_is_blamed,
    guards_are_paired_with_guards,
    a_narrow_good_run_is_enough,
    many_changes_fit_a_screen,
);

const STUBS: &str = "(defstub f (x) t) (defstub g (x) t) (defstub h (x) t) (defstub p (x) t)
                     (in-theory (disable (tau-system)))";

/// Records a book twice, with `old` and then `new` in place of its `???`, and compares the runs.
fn compare(lab: &Lab, book: &str, old: &str, new: &str) -> Said {
    for version in [old, new] {
        let text = format!("{STUBS} {}", book.replace("???", version));
        lab.record_text(&text).exits(0);
    }
    let last = lab.count("SELECT max(id) FROM runs");
    lab.run(&["diff", &(last - 1).to_string()]).exits(0)
}

/// The first change between the last two runs.
fn divergence(lab: &Lab) -> Value {
    let old = (lab.count("SELECT max(id) FROM runs") - 1).to_string();
    let diff = lab.run(&["diff", &old, "--format", "json"]).exits(0).json();
    diff["changes"][0]["divergence"].clone()
}

fn a_disabled_lemma_is_blamed(lab: Lab) {
    lab.example("yesterday");
    lab.example("today");
    let named = lab.run(&["diff", "1", "2"]).exits(0).prints(&[
        "LEN-OF-FLIPPED-PAIR: proved",
        "-> failed",
        "responsible is (:REWRITE LEN-OF-APPEND). It was disabled in run 2.",
        "Disabled: (:REWRITE LEN-OF-APPEND)",
    ]);
    assert_eq!(lab.run(&["diff"]).exits(0).out, named.out);
    lab.run(&["diff", "2", "2"])
        .exits(0)
        .prints(&["0 proofs changed"]);
}

fn a_lemma_of_any_class_is_blamed(lab: Lab) {
    let book = "??? (defaxiom uses (implies (consp x) (g x))) (defthm it (g (f a)))";
    let forward = "((:forward-chaining :trigger-terms ((f x))))";
    for class in [":rewrite", ":type-prescription", forward] {
        let axiom = |formula: &str| format!("(defaxiom needed {formula} :rule-classes {class})");
        let good = axiom("(consp (f x))");
        let breakages = [
            (format!("{good} (in-theory (disable needed))"), "disabled"),
            (axiom("(implies (p x) (consp (f x)))"), "restated"),
            (String::new(), "absent"),
        ];
        lab.record_text(&format!("{STUBS} {}", book.replace("???", &good)));
        for (bad, kind) in breakages {
            lab.record_text(&format!("{STUBS} {}", book.replace("???", &bad)));
            let diff = lab.run(&["diff", "--format", "json"]).exits(0).json();
            let found = &diff["changes"][0]["divergence"];
            let rune = found["responsible"].as_str().unwrap_or_default();
            assert!(rune.ends_with(" NEEDED)"), "{class}: {diff}");
            assert_eq!(found["kind"], kind, "{class}: {diff}");
            assert_eq!(found["also"], json!([]), "{class}: {diff}");
        }
    }
}

fn a_rule_that_merely_came_up_is_innocent(lab: Lab) {
    let book = "(defaxiom f-is-natural (natp (f x)) :rule-classes :type-prescription)
                (defaxiom bystander (implies (p x) (acl2-numberp x)))
                (defaxiom idle (equal (h x) x))
                ???
                (defthm it (equal (+ 0 (f x)) (f x)))";
    compare(&lab, book, "", "(in-theory (disable f-is-natural idle))")
        .prints(&[
            "responsible is (:TYPE-PRESCRIPTION F-IS-NATURAL). It was disabled in run 2.",
            "Disabled: (:REWRITE IDLE), (:TYPE-PRESCRIPTION F-IS-NATURAL)",
        ])
        .omits("Also changed");
}

fn a_change_to_a_goal_that_was_still_proved_is_innocent(lab: Lab) {
    let rules = "(defaxiom detour (implies (p x) (equal (h x) (cons x x))))
                 (defaxiom direct (implies (p x) (equal (h x) (list x))))
                 (defaxiom needed (implies (p x) (g x)))
                 ???";
    let disabling = "(in-theory (disable direct needed))";
    let two_goals = "(thm (and (implies (p a) (h a)) (implies (p b) (g b))))";
    compare(&lab, &format!("{rules} {two_goals}"), "", disabling)
        .prints(&["responsible is (:REWRITE NEEDED)"])
        .omits("Also changed");
    // One step uses both, and the goal that fails shows which was missed.
    let one_goal = "(thm (implies (p a) (if b (h a) (g a))))";
    compare(&lab, &format!("{rules} {one_goal}"), "", disabling);
    let found = divergence(&lab);
    assert_eq!(found["responsible"], "(:REWRITE NEEDED)", "{found}");
}

fn a_renamed_lemma_is_innocent(lab: Lab) {
    let book = "??? (defthm it (implies (p a) (g (f a))))";
    let old = "(defaxiom before (implies (p x) (equal (f x) (h x))))
               (defaxiom needed (implies (p x) (g (h x))))";
    let new = "(defaxiom after (implies (p y) (equal (f y) (h y))))";
    compare(&lab, book, old, new)
        .prints(&[
            "responsible is (:REWRITE NEEDED). It did not exist in run 2.",
            "Added: AFTER Removed: NEEDED, BEFORE",
        ])
        .omits("Also changed");
}

fn a_new_rule_is_blamed_and_so_is_one_that_mends(lab: Lab) {
    let book = "(defaxiom needed (implies (p x) (g (f x)))) ???
                (defthm it (implies (p a) (g (f a))))";
    let spoiler = "(defaxiom spoiler (implies (p x) (equal (f x) (h x))))";
    let blame = "responsible is (:REWRITE SPOILER). It did not exist in run 1. Run 2 used it.";
    compare(&lab, book, "", spoiler).prints(&["IT: proved", blame]);
    lab.run(&["diff", "2", "1"]).prints(&["IT: failed", blame]);
    let looping = "(defaxiom there (implies (p x) (equal (f x) (h x))))
                   (defaxiom back (implies (p x) (equal (h x) (f x))))";
    compare(&lab, book, "", looping).prints(&[
        "responsible is (:REWRITE THERE)",
        "Also changed, and used there: (:REWRITE BACK).",
    ]);
}

fn a_restated_lemma_is_shown_both_ways(lab: Lab) {
    let book = "(defaxiom needed (implies ??? (equal (f x) x)))
                (defthm it (implies (p a) (equal (f a) a)))
                (defthm next (implies (p a) (equal (f a) a))
                  :hints ((\"Goal\" :in-theory (disable needed))))";
    compare(&lab, book, "(p x)", "(and (p x) (g x))").prints(&[
        "IT: proved",
        "responsible is (:REWRITE NEEDED). Its statement differs.",
        "In run 1: (IMPLIES (P X) (EQUAL (F X) X))",
        "In run 2: (IMPLIES (AND (P X) (G X)) (EQUAL (F X) X))",
        "Restated: NEEDED",
        "NEXT: proved",
        "(:REWRITE IT). It did not exist in run 2, where its own proof failed.",
    ]);
}

fn hints_and_conjectures_are_compared(lab: Lab) {
    let book = "(defaxiom fact (g a) :rule-classes nil) (defthm it ??? :rule-classes nil)";
    let hinted = "(g a) :hints ((\"Goal\" :use fact))";
    compare(&lab, book, hinted, "(g a)")
        .prints(&["The hints differ", ":USE ((FACT G A)) in run 1 only"])
        .omits("responsible");
    compare(&lab, book, hinted, &hinted.replace("(g a)", "(h a)"))
        .prints(&[
            "The conjecture itself changed.",
            "prove (G A)",
            "prove (H A)",
        ])
        .omits("responsible");
}

fn a_disabled_induction_scheme_is_blamed(lab: Lab) {
    let book = "(defun copy (x) (if (consp x) (cons (car x) (copy (cdr x))) x))
                ??? (defthm it (equal (copy x) x))";
    compare(&lab, book, "", "(in-theory (disable (:induction copy)))")
        .prints(&["responsible is (:INDUCTION COPY). It was disabled in run 2."]);
}

fn guards_are_paired_with_guards(lab: Lab) {
    let book = "(defaxiom smaller (implies (p x) (< (acl2-count (f x)) (acl2-count x)))
                  :rule-classes :linear)
                ???
                (defun walk (x)
                  (declare (xargs :hints ((\"Goal\" :do-not-induct t))))
                  (if (p x) (walk (f x)) x))";
    compare(&lab, book, "", "(in-theory (disable smaller))").prints(&[
        "WALK: proved",
        "-> failed",
        "is (:LINEAR SMALLER)",
    ]);
    if !lab.is_acl2() {
        return;
    }
    let book = "(defaxiom smaller (implies (p x) (< (acl2-count (f x)) (acl2-count x)))
                  :rule-classes :linear)
                (defaxiom is-list (implies (not (p x)) (consp (g x))))
                ???
                (defun walk (x) (declare (xargs :guard t)) (if (p x) (walk (f x)) (car (g x))))";
    compare(&lab, book, "", "(in-theory (disable is-list))").prints(&[
        "1 proof changed, and 1 did not",
        "WALK: proved",
        "-> failed",
        "is (:REWRITE IS-LIST)",
    ]);
}

fn a_narrow_good_run_is_enough(lab: Lab) {
    let book = "(defaxiom needed (implies ??? (consp (f x))) :rule-classes :type-prescription)
                (defthm it (implies (p a) (consp (f a))))";
    let version = |hyp| lab.write("book.lisp", format!("{STUBS} {}", book.replace("???", hyp)));
    for collect in ["unproved", "outline", "failures"] {
        for hyp in ["(p x)", "(g x)"] {
            lab.record_with(version(hyp), &["--collect", collect])
                .exits(0);
        }
        lab.run(&["diff"]).exits(0).prints(&[
            "1 proof changed",
            "IT: proved (1 goal)",
            "responsible is (:TYPE-PRESCRIPTION NEEDED). Its statement differs.",
        ]);
    }
}

fn many_changes_fit_a_screen(lab: Lab) {
    let theorem = |n| format!("(defthm it-{n} (g (cons {n} a)) :rule-classes nil)");
    let theorems = Vec::from_iter((0..50).map(theorem)).join("\n");
    let book = format!("??? {theorems}");
    let said = compare(&lab, &book, "(defaxiom needed (g x))", "");
    assert!(said.out.lines().count() <= 40, "{}", said.out);
    said.prints(&["IT-5: proved", "from (:REWRITE NEEDED)", "--all shows"]);
    let all = lab.run(&["diff", "--all"]).exits(0).out;
    assert_eq!(all.matches("What differs").count(), 50);
}

#[test]
fn with_no_good_run_the_last_proof_of_the_theorem_serves() {
    let lab = Lab::builtin();
    let text = "(defstub g (x) t) (defaxiom needed (g x)) (thm (g a)) (thm (g b))
                (in-theory (disable needed)) (thm (g a))";
    lab.record_text(text).exits(0);
    lab.run(&["diff"])
        .exits(0)
        .prints(&["It was disabled in proof 3. Proof 1 used it."]);
    lab.example("rev");
    lab.run(&["diff"])
        .exits(2)
        .warns("nothing to compare run 2 with");
}

#[test]
fn without_worlds_a_missing_rule_is_not_guessed_at() {
    let lab = Lab::builtin();
    let book = "??? (defthm it (implies (p a) (g a)))";
    compare(&lab, book, "(defaxiom needed (implies (p x) (g x)))", "");
    let as_format_1 = "UPDATE proof_rows SET world = NULL; UPDATE step_rows SET theory = NULL";
    let db = rusqlite::Connection::open(lab.path("trace.db")).unwrap();
    db.execute_batch(as_format_1).unwrap();
    drop(db);
    lab.run(&["diff"])
        .exits(0)
        .prints(&["not recorded", "Only one of them used (:REWRITE NEEDED)"])
        .omits("responsible");
}

#[test]
#[ignore = "needs ACL2"]
fn hints_that_hold_a_rule_back_are_named() {
    let lab = Lab::acl2();
    let book = "(defaxiom needed (implies (p x) (g x))) (defthm it (implies (p a) (g a)) ???)";
    compare(&lab, book, "", ":hints ((\"Goal\" :hands-off (g)))")
        .prints(&["(:REWRITE NEEDED). In run 2 a :HANDS-OFF hint kept it from G."]);
    let restricted = ":hints ((\"Goal\" :restrict ((needed ((x b))))))";
    compare(&lab, book, "", restricted).prints(&["(:REWRITE NEEDED). In run 4 a :RESTRICT hint"]);
}

#[test]
#[ignore = "needs ACL2"]
fn nothing_is_blamed_for_what_tau_did() {
    let lab = Lab::acl2();
    let book = "(in-theory (enable (tau-system)))
                (defun q (x) (and (g x) t)) (defun r (x) (and (h x) t))
                (in-theory (disable q r))
                ??? (defthm it (implies (q a) (r a)))";
    let rule = "(defaxiom silent (implies (q x) (r x)) :rule-classes :tau-system)";
    compare(&lab, book, rule, "")
        .prints(&["run 1 used the tau system", "Removed: SILENT"])
        .omits("responsible");
}

#[test]
#[ignore = "needs ACL2"]
fn a_type_that_tau_read_is_blamed_if_nothing_else_changed() {
    let lab = Lab::acl2();
    let book = "(in-theory (enable (tau-system)))
                (defaxiom whole (implies (p x) (integerp (f x))) :rule-classes :type-prescription)
                (defaxiom idle (equal (h x) x))
                ???
                (defthm it (implies (and (p a) (integerp n) (< (f a) n))
                                    (< (+ 1 (* 2 (f a))) (* 2 n)))
                  :rule-classes nil)";
    compare(&lab, book, "", "(in-theory (disable whole))")
        .prints(&["responsible is (:TYPE-PRESCRIPTION WHOLE)"]);
}
