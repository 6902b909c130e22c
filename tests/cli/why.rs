//! `why RULE`, for each class of rule and each cause.

use crate::support::{Lab, Said, on_both_engines};

on_both_engines!(
    each_backchain_limit_that_was_reached_is_named_with_its_rule,
    a_type_prescription_rule_is_blocked_used_or_disabled,
    a_forward_chaining_rule_is_blocked_or_gives_its_conclusion,
    a_hypothesis_is_stuck_on_a_disabled_definition,
    free_variables_show_the_values_that_were_tried,
    a_forced_hypothesis_leads_to_its_failed_goal,
    hide_keeps_a_rule_off,
    a_function_or_an_argument_was_opened_first,
    runes_may_be_abbreviated_and_a_wrong_one_is_called_that,
    a_long_answer_fits_a_screen_unless_all_is_asked_for,
    a_long_proofs_batches_give_the_answer_that_its_rows_do,
);

const STUBS: &str = "(defstub f (x) t) (defstub g (x) t) (defstub p (x) t) (defstub q (x) t)
    (defstub r (x y) t)\n";

#[track_caller]
pub fn record(lab: &Lab, events: &str) -> Said {
    let no_tau = if lab.is_acl2() {
        "(in-theory (disable (tau-system)))"
    } else {
        ""
    };
    lab.record_text(&format!("{no_tau}{STUBS}{events}"))
        .exits(0)
}

#[track_caller]
fn why(lab: &Lab, args: &[&str]) -> Said {
    let said = lab.run(&[&["why"], args].concat()).exits(0);
    assert!(
        said.out.lines().count() + said.err.lines().count() <= 40,
        "{}",
        said.out
    );
    said
}

/// The theorem is proved under the hint that `why RULE` suggests.
#[track_caller]
fn assert_hint_proves(lab: &Lab, events: &str, conjecture: &str, rule: &str) {
    record(lab, &format!("{events} (thm {conjecture})")).prints(&["1 failed"]);
    let text = why(lab, &[rule]).out;
    let (_, hint) = text.split_once("Try the hint").expect(&text);
    let hint = hint.lines().next().unwrap();
    record(
        lab,
        &format!("{events} (thm {conjecture} :hints ((\"Goal\" {hint})))"),
    )
    .prints(&["and 0 failed"]);
}

fn a_type_prescription_rule_is_blocked_used_or_disabled(lab: Lab) {
    let rules = "(defaxiom p-if-q (implies (q x) (p x)))
        (defaxiom f-type (implies (p x) (natp (f x))) :rule-classes :type-prescription)";
    record(
        &lab,
        &format!(
            "{rules}
        (defthm blocked (implies (q a) (integerp (f a))) :rule-classes nil)
        (defthm used (implies (p a) (integerp (f a))) :rule-classes nil)
        (defthm off (implies (p a) (integerp (f a))) :rule-classes nil
          :hints ((\"Goal\" :in-theory (disable f-type))))"
        ),
    );
    why(&lab, &["f-type", "--proof", "blocked"]).prints(&[
        "It needed (P A).",
        "(:REWRITE P-IF-Q) matches it, but only the rewriter uses that.",
    ]);
    why(&lab, &["f-type", "--proof", "used"])
        .prints(&["applied"])
        .omits("failed");
    why(&lab, &["f-type", "--proof", "off"]).prints(&["was disabled", "(F A)"]);
    assert_hint_proves(&lab, rules, "(implies (q a) (integerp (f a)))", "f-type");
}

fn a_forward_chaining_rule_is_blocked_or_gives_its_conclusion(lab: Lab) {
    record(
        &lab,
        "(defaxiom chain (implies (and (p x) (q x)) (g x)) :rule-classes :forward-chaining)
        (defthm blocked (implies (p a) (g a)) :rule-classes nil)
        (defthm used (implies (and (p a) (q a)) (g a)) :rule-classes nil)",
    );
    why(&lab, &["chain"]).prints(&["at :HYP 2", "The trigger was (P A).", "It needed (Q A)."]);
    why(&lab, &["chain", "--proof", "used"]).prints(&["It gave (G A)."]);
}

fn a_hypothesis_is_stuck_on_a_disabled_definition(lab: Lab) {
    let rules = "(defund both (x) (and (p x) (q x)))
        (defaxiom cap (implies (both x) (< (f x) 9)) :rule-classes :linear)";
    assert_hint_proves(
        &lab,
        rules,
        "(implies (and (p a) (q a)) (< (f a) 10))",
        "cap",
    );
    why(&lab, &["cap", "--run", "1"])
        .prints(&["(:DEFINITION BOTH) matches (BOTH A), and is disabled."]);
}

fn free_variables_show_the_values_that_were_tried(lab: Lab) {
    record(
        &lab,
        "(defaxiom via (implies (and (r x y) (q y)) (p x)))
        (thm (implies (r b c) (or (p a) (p b))))",
    );
    why(&lab, &["via"]).prints(&["With Y as C, it needed (Q C).", "(P A)", "(Y ???)"]);
}

fn a_forced_hypothesis_leads_to_its_failed_goal(lab: Lab) {
    record(
        &lab,
        "(defaxiom idle (implies (force (p x)) (equal (f x) x))) (thm (equal (f a) a))",
    );
    why(&lab, &["idle"]).prints(&[
        "only by forcing (P A).",
        "failed, at the checkpoint [1]Goal",
    ]);
}

fn hide_keeps_a_rule_off(lab: Lab) {
    record(
        &lab,
        "(defaxiom idle (implies (p x) (equal (f x) x))) (thm (implies (p a) (equal (hide (f a)) a)))",
    );
    why(&lab, &["idle"])
        .prints(&["(F A)", "under HIDE"])
        .omits("never came up");
}

fn a_function_or_an_argument_was_opened_first(lab: Lab) {
    let rules = "(defun top (x) (car x)) (defaxiom outer (implies (p x) (equal (top (f x)) x)))
        (defaxiom inner (implies (p x) (equal (g (top x)) x)))";
    assert_hint_proves(
        &lab,
        rules,
        "(implies (p a) (equal (top (f a)) a))",
        "outer",
    );
    why(&lab, &["outer", "--run", "1"]).prints(&["but (:DEFINITION TOP) opened that first."]);
    assert_hint_proves(
        &lab,
        rules,
        "(implies (p a) (equal (g (top a)) a))",
        "inner",
    );
    why(&lab, &["inner", "--run", "3"]).prints(&["opened its argument (TOP A) first"]);

    // Preprocessing makes the term and opens it, so that no goal has it.
    let wrapped = "(defun wrap (x) (top (f x))) (thm (implies (p a) (equal (wrap a) a)))";
    record(&lab, &format!("{rules} {wrapped}"));
    why(&lab, &["outer"]).prints(&["but (:DEFINITION TOP) opened that first."]);
}

fn runes_may_be_abbreviated_and_a_wrong_one_is_called_that(lab: Lab) {
    record(
        &lab,
        "(defaxiom idle (implies (p x) (equal (f x) x))) (defaxiom plain (q x) :rule-classes nil)
        (defaxiom unmet (implies (q x) (p x)) :rule-classes ((:forward-chaining :trigger-terms ((r x x)))))
        (thm (equal (f a) a)) (defaxiom late (equal (g x) x))",
    );
    why(&lab, &["(:r idle)"]).prints(&["It needed (P A)."]);
    why(&lab, &["(:linear idle)"]).prints(&["no such rune", "(:REWRITE IDLE)"]);
    why(&lab, &["unmet"]).prints(&["no target was a call of R."]);
    why(&lab, &["plain"]).prints(&["It makes no rule"]);
    why(&lab, &["late", "--proof", "all"]).omits("would have matched");
    why(&lab, &["late"]).prints(&["not in this proof's world"]);
}

fn a_long_answer_fits_a_screen_unless_all_is_asked_for(lab: Lab) {
    let mut rules = String::from("(defaxiom top (implies (p x) (equal (f x) x)))");
    for n in 0..5 {
        rules += &format!(
            "(defaxiom p{n} (implies (q (cons {n} x)) (p x))) (defaxiom q{n} (implies (r {n} x) (q x)))"
        );
    }
    record(&lab, &format!("{rules} (thm (equal (f a) a))"));
    why(&lab, &["top"]).prints(&["It needed (P A).", "add --all"]);
    assert!(lab.run(&["why", "top", "--all"]).out.lines().count() > 40);
}

#[test]
#[ignore = "needs ACL2"]
fn hints_and_heuristics_are_named_with_what_overcomes_them() {
    let lab = Lab::acl2();
    let idle = "(defaxiom idle (implies (p x) (equal (f x) x)))";
    let hints = [
        (":hands-off (f)", ":HANDS-OFF hint kept"),
        (":restrict ((idle ((x b))))", "held it to (((X . B)))"),
    ];
    for (hint, cause) in hints {
        record(
            &lab,
            &format!("{idle} (thm (implies (p a) (equal (f a) a)) :hints ((\"Goal\" {hint})))"),
        );
        why(&lab, &["idle"]).prints(&[cause]);
    }
    assert_hint_proves(&lab, idle, "(implies (p a) (equal (hide (f a)) a))", "idle");
    assert_hint_proves(
        &lab,
        "(defaxiom f-positive (< 0 (f x)) :rule-classes :linear)",
        "(implies (and (rationalp (f a)) (rationalp (f b))) (< 0 (* (f a) (f b))))",
        "f-positive",
    );
    assert_hint_proves(
        &lab,
        "(defaxiom p-if-q (implies (q x) (p x)))
         (defaxiom shallow (implies (p x) (equal (f x) x)) :rule-classes ((:rewrite :backchain-limit-lst 0)))",
        "(implies (q a) (equal (f a) a))",
        "shallow",
    );
}

#[test]
#[ignore = "needs ACL2"]
fn a_missing_double_rewrite_is_named_only_where_a_congruence_allows_it() {
    let lab = Lab::acl2();
    let rules = "(defund like (a b) (equal (len a) (len b)))
        (defequiv like :hints ((\"Goal\" :in-theory (enable like))))
        (defaxiom g-is-like (like (g x) x))
        (defaxiom f-is-0 (implies (p x) (equal (f x) 0)))";
    let congruence =
        "(defaxiom p-like (implies (like a b) (equal (p a) (p b))) :rule-classes :congruence)";
    let theorem = "(thm (implies (p l) (equal (f (g l)) 0)))";
    record(&lab, &format!("{rules} {congruence} {theorem}"));
    why(&lab, &["f-is-0"]).prints(&["restated as (P (DOUBLE-REWRITE X))"]);
    record(&lab, &format!("{rules} {theorem}"));
    why(&lab, &["f-is-0"]).omits("DOUBLE-REWRITE");
    why(&lab, &["g-is-like"]).prints(&["(DEFCONG LIKE EQUAL (F X1) 1)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_rule_that_matches_once_and_a_metafunction_are_explained() {
    let lab = Lab::acl2();
    record(&lab, "(defaxiom via (implies (and (r x y) (q y)) (p x)) :rule-classes ((:rewrite :match-free :once)))
        (thm (implies (and (r a b) (r a c) (r a d) (q c)) (p a)))");
    why(&lab, &["via"]).prints(&[
        ":MATCH-FREE :ONCE",
        "(ADD-MATCH-FREE-OVERRIDE :ALL (:REWRITE VIA))",
    ]);
    record(&lab, "(defevaluator f-eval f-eval-list ((f x) (p x) (if x y z)))
        (defun peel (tm) (if (and (consp tm) (eq (car tm) 'f)) `(if (p ,(cadr tm)) ,(cadr tm) ,tm) tm))
        (skip-proofs (defthm peeled (equal (f-eval tm al) (f-eval (peel tm) al)) :rule-classes ((:meta :trigger-fns (f)))))
        (thm (equal (f a) a))");
    why(&lab, &["peeled"]).prints(&["(:META PEELED) failed", "It needed (P A)."]);
}

fn a_long_proofs_batches_give_the_answer_that_its_rows_do(lab: Lab) {
    let calls = |function: &str| -> String {
        let call = |n| format!(" ({function} (r {n} a))");
        (0..400).map(call).collect()
    };
    let (fs, gs) = (calls("f"), calls("g"));
    let events = format!(
        "(defaxiom drop-f (implies (p x) (equal (f x) x)))
         (defaxiom drop-g (implies (force (q x)) (equal (g x) (f x))))
         (defaxiom p-if-q (implies (q x) (p x)))
         (defaxiom p-if-r (implies (r x x) (p x)))
         (thm (implies (p a) (equal (f a) a)))
         (thm (implies (p (r 7 a)) (consp (list (f a){fs}))) :hints ((\"Goal\" :do-not '(preprocess))))
         (thm (implies (q (r 9 a)) (r (g b) (list{fs}))))
         (thm (implies (p a) (equal (f a) a)))
         (thm (r (list{fs}) (list{gs})))"
    );
    record(&lab, &events);
    assert!(lab.count("SELECT count(*) FROM proof_rows WHERE batched") >= 2);
    let answers = || {
        let mut answers = Vec::new();
        for rule in ["drop-f", "drop-g", "p-if-q"] {
            for proof in ["all", "3"] {
                let args = ["why", rule, "--proof", proof, "--format", "json"];
                answers.push(lab.run(&args).exits(0).json());
            }
        }
        answers
    };
    let from_batches = answers();
    let db = rusqlite::Connection::open(lab.path("trace.db")).unwrap();
    db.execute_batch("UPDATE proof_rows SET batched = NULL")
        .unwrap();
    assert_eq!(from_batches, answers());

    record(&lab, "");
    lab.run(&["drop", "1"]).exits(0);
    assert_eq!(lab.count("SELECT count(*) FROM batch_rows"), 0);
}

fn each_backchain_limit_that_was_reached_is_named_with_its_rule(lab: Lab) {
    record(
        &lab,
        "(defaxiom outer (implies (p x) (equal (f x) x))
           :rule-classes ((:rewrite :backchain-limit-lst 2)))
         (defaxiom middle (implies (q x) (p x)) :rule-classes ((:rewrite :backchain-limit-lst 1)))
         (defaxiom inner (implies (r x x) (q x)))
         (thm (equal (f a) a))",
    );
    why(&lab, &["inner"]).prints(&[
        "The entries at index 0 and 1 of :ANCESTORS each show a rune whose respective backchain \
         limit of 1 or 2 has been reached.",
        "(:REWRITE MIDDLE) has a backchain limit of 1",
        "(:REWRITE OUTER) has a backchain limit of 2",
    ]);
    why(&lab, &[]).prints(&["(:REWRITE MIDDLE) has a backchain limit of 1"]);
}

#[test]
#[ignore = "needs ACL2"]
fn each_failure_names_the_backchain_limit_that_it_reached() {
    let lab = Lab::acl2();
    let events = "(defaxiom p-if-q (implies (q x) (p x)))
        (defaxiom drop-f (implies (p x) (equal (f x) x))
          :rule-classes ((:rewrite :backchain-limit-lst 1)))
        (defaxiom drop-g (implies (p x) (equal (g x) x)))
        (thm (r (f a) a))
        (set-backchain-limit 1)
        (thm (r (g a) (f b)))
        (set-backchain-limit 0)
        (thm (r (g a) a))";
    record(&lab, events);
    let reasons = lab.rows(
        "SELECT reason FROM applications WHERE reason LIKE '%backchain limit%'
         GROUP BY proof, target ORDER BY min(id)",
    );
    let of_rule = "a rune whose backchain limit of 1 has been reached.";
    let endings = [
        of_rule,
        "global backchain-limit of 1.",
        of_rule,
        "global backchain-limit of 0.",
    ];
    assert_eq!(reasons.len(), endings.len());
    for (reason, ending) in reasons.iter().zip(endings) {
        assert!(reason.ends_with(ending), "{reason}");
    }
}
