//! The reasoning that does not pass through `brkpt1`: the views `uses`, `expansions`, `costs` and
//! `hints`.

use crate::support::{Lab, on_both_engines, squeezed};

on_both_engines!(
    a_type_prescription_names_the_hypothesis_that_failed,
    forward_chaining_has_its_conclusions_and_what_blocked_it,
    a_conclusion_that_would_never_end_is_dropped,
    forced_hypotheses_belong_to_their_application,
    evaluation_and_lambdas_are_uses,
    an_induction_is_a_use,
    a_compound_recognizer_is_counted,
    an_expand_hint_is_an_expansion,
    costs_count_tries_and_the_frames_under_them,
    hints_have_their_values_and_last_as_they_do_in_acl2,
    an_application_has_its_pot_list_and_ttrees,
    a_trace_grows_with_the_work_alone,
);

const STUBS: &str = "(defstub f (x) t) (defstub g (x) t) (defstub p (x) t) (defstub q (x) t)
                     (defstub r (x) t) (defstub s (x) t)";

const CHAINING: &str = "
    (defaxiom p-q (implies (p x) (q x)) :rule-classes :forward-chaining)
    (defaxiom q-r (implies (q x) (r (f x))) :rule-classes :forward-chaining)
    (defaxiom p-s (implies (and (p x) (s x)) (r x)) :rule-classes :forward-chaining)
    (defaxiom p-late (implies (and (p x) (r (f x))) (q (g x))) :rule-classes :forward-chaining)";

fn record(lab: &Lab, events: &str) {
    lab.record_text(&format!("{STUBS} {events}")).exits(0);
}

/// The distinct values of `columns` among the last proof's uses of one kind.
fn uses(lab: &Lab, kind: &str, columns: &str) -> Vec<String> {
    let mut rows = lab.rows(&format!(
        "SELECT DISTINCT {columns} FROM uses
         WHERE kind = '{kind}' AND proof = (SELECT max(id) FROM proofs)"
    ));
    rows.sort();
    rows
}

#[track_caller]
fn assert_has(rows: &[String], row: &str) {
    assert!(rows.iter().any(|it| it == row), "no `{row}` in {rows:#?}");
}

fn a_type_prescription_names_the_hypothesis_that_failed(lab: Lab) {
    record(
        &lab,
        "(defaxiom typed (implies (and (p x) (q x)) (integerp (f x))) :rule-classes :type-prescription)
         (thm (implies (and (p a) (q a) (p b)) (and (integerp (f a)) (integerp (f b)))))",
    );
    let columns = "rune, outcome, target, failed_hyp, needed";
    let rows = uses(&lab, "type-prescription", columns);
    assert_has(&rows, "(:TYPE-PRESCRIPTION TYPED)|applied|(F A)||");
    assert_has(&rows, "(:TYPE-PRESCRIPTION TYPED)|failed|(F B)|2|(Q B)");
    assert!(!rows.iter().any(|row| row.contains("applied|(F B)")));
}

fn forward_chaining_has_its_conclusions_and_what_blocked_it(lab: Lab) {
    record(&lab, &format!("{CHAINING} (thm (implies (p a) (s b)))"));
    let columns = "rune, outcome, target, failed_hyp, needed, result";
    let rows = uses(&lab, "forward-chaining", columns);
    assert_has(&rows, "(:FORWARD-CHAINING P-Q)|applied|(P A)|||(Q A)");
    assert_has(&rows, "(:FORWARD-CHAINING Q-R)|applied|(Q A)|||(R (F A))");
    assert_has(&rows, "(:FORWARD-CHAINING P-S)|failed|(P A)|2|(S A)|");
    // It waited for its second hypothesis, which a later round derived.
    assert_has(
        &rows,
        "(:FORWARD-CHAINING P-LATE)|applied|(P A)|||(Q (G A))",
    );
    assert!(
        !rows
            .iter()
            .any(|row| row.contains("P-LATE)|failed|(P A)|2"))
    );
}

fn a_conclusion_that_would_never_end_is_dropped(lab: Lab) {
    record(
        &lab,
        "(defaxiom onward (implies (p x) (p (f x))) :rule-classes :forward-chaining)
         (thm (implies (p a) (s b)))",
    );
    let rows = uses(&lab, "forward-chaining", "outcome, result");
    assert_has(&rows, "applied|(P (F A))");
    assert!(rows.iter().any(|row| row.starts_with("dropped|(P (F (F ")));
}

/// The rows are those of ACL2's own report on the same proof. The built-in prover drops a conclusion
/// later than ACL2 does, and agrees on the rest.
#[test]
#[ignore = "needs ACL2"]
fn forward_chaining_is_as_fc_report_has_it() {
    let proof = "(thm (implies (p a) (s b)) :hints ((\"Goal\" :do-not '(simplify))))";
    let acl2 = Lab::acl2();
    record(
        &acl2,
        &format!("{CHAINING} (set-fc-criteria t) {proof} (fc-report 1)"),
    );
    let output = squeezed(&acl2.rows("SELECT text FROM output ORDER BY id").concat());
    let (_, report) = output
        .rsplit_once("Forward Chaining Report")
        .expect(&output);
    let builtin = Lab::builtin();
    record(&builtin, &format!("{CHAINING} {proof}"));
    let columns = "rune, target, outcome, coalesce(result, needed)";
    let rows = uses(&acl2, "forward-chaining", columns);
    assert_eq!(rows, reported_uses(report), "{report}");
    let builtin_rows = uses(&builtin, "forward-chaining", columns);
    for row in rows.iter().filter(|row| !row.contains("|dropped|")) {
        assert_has(&builtin_rows, row);
    }
}

/// Each end of each activation in a report, as `rune|trigger|outcome|term`.
fn reported_uses(report: &str) -> Vec<String> {
    let mut rows = Vec::new();
    for (start, _) in report.match_indices("((:FORWARD-CHAINING") {
        let activation = first_list(&report[start..]);
        let rune = first_list(&activation[1..]);
        let after = |keyword: &str| activation.split_once(keyword).map(|(_, rest)| rest);
        let trigger = first_list(after(":TRIGGER").unwrap());
        for (marker, outcome) in [
            ("SUCCESS APPROVED", "applied"),
            ("SUCCESS REJECTED", "dropped"),
            ("BLOCKED UNRELIEVED-HYP", "failed"),
        ] {
            if let Some(rest) = after(marker) {
                rows.push(format!("{rune}|{trigger}|{outcome}|{}", first_list(rest)));
            }
        }
    }
    rows.sort();
    rows
}

/// The first balanced list in `text`.
fn first_list(text: &str) -> &str {
    let text = &text[text.find('(').unwrap()..];
    let mut depth = 0;
    for (index, character) in text.char_indices() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        if depth == 0 {
            return &text[..=index];
        }
    }
    panic!("an open list: {text}");
}

fn forced_hypotheses_belong_to_their_application(lab: Lab) {
    record(
        &lab,
        "(defaxiom pushy (implies (force (p x)) (equal (f x) x)))
         (defaxiom splitter (implies (case-split (q x)) (equal (g x) x)))
         (thm (equal (f a) (g a)))",
    );
    let columns = "rune, target, needed, (SELECT rune FROM applications WHERE id = application)";
    assert_eq!(
        uses(&lab, "forced", columns),
        ["(:REWRITE PUSHY)|(F A)|(P A)|(:REWRITE PUSHY)"]
    );
    assert_has(
        &uses(&lab, "case-split", columns),
        "(:REWRITE SPLITTER)|(G A)|(Q A)|(:REWRITE SPLITTER)",
    );
}

fn evaluation_and_lambdas_are_uses(lab: Lab) {
    record(
        &lab,
        "(defun copy (x) (if (consp x) (cons (car x) (copy (cdr x))) x))
         (thm (let ((y (copy x)))
                (and (equal y x) (equal (len '(a b)) 2)))
           :hints ((\"Goal\" :do-not '(preprocess))))",
    );
    assert_has(
        &uses(&lab, "evaluation", "rune, outcome, target, result"),
        "(:EXECUTABLE-COUNTERPART LEN)|applied|(LEN '(A B))|'2",
    );
    assert_has(
        &uses(&lab, "lambda", "rune, outcome, target_id <> result_id"),
        "|applied|1",
    );
}

/// ACL2 gives those of `:induction` theorems, and the built-in prover those of definitions.
fn an_induction_is_a_use(lab: Lab) {
    let mut events = "(defun copy (x) (if (consp x) (cons (car x) (copy (cdr x))) x))".to_owned();
    let mut name = "COPY";
    if lab.is_acl2() {
        events +=
            "(defthm by-len t :rule-classes ((:induction :pattern (copy x) :scheme (len x))))";
        name = "BY-LEN";
    }
    record(&lab, &format!("{events} (thm (equal (copy x) x))"));
    assert_eq!(
        uses(&lab, "induction", "rune, outcome, target"),
        [format!("(:INDUCTION {name})|applied|(COPY X)")]
    );
}

fn a_compound_recognizer_is_counted(lab: Lab) {
    record(
        &lab,
        "(defun pairp (x) (consp x))
         (defthm pairp-is-consp (equal (pairp x) (consp x)) :rule-classes :compound-recognizer)
         (in-theory (disable pairp))
         (defaxiom typed (implies (pairp x) (integerp (f x))) :rule-classes :type-prescription)
         (thm (implies (pairp a) (equal (cons (car a) (cdr a)) (f a))))",
    );
    assert_eq!(
        uses(
            &lab,
            "compound-recognizer",
            "rune, outcome, target, count > 0"
        ),
        ["(:COMPOUND-RECOGNIZER PAIRP-IS-CONSP)|applied||1"]
    );
}

fn an_expand_hint_is_an_expansion(lab: Lab) {
    record(
        &lab,
        "(defund twice (x) (cons x x))
         (thm (equal (cdr (twice a)) a) :hints ((\"Goal\" :expand ((twice a)))))",
    );
    assert_eq!(
        lab.rows("SELECT goal IS NOT NULL, kind, rune, target, result FROM expansions"),
        ["1|expansion|(:DEFINITION TWICE)|(TWICE A)|(CONS A A)"]
    );
}

#[test]
#[ignore = "needs ACL2"]
fn a_metafunction_is_a_use_and_an_expansion() {
    let lab = Lab::acl2();
    record(
        &lab,
        "(defund same (x) x)
         (defevaluator meaning meanings ((same x)))
         (defun unwrap (term) (if (and (consp term) (eq (car term) 'same)) (cadr term) term))
         (defthm unwrap-is-right (equal (meaning x a) (meaning (unwrap x) a))
           :hints ((\"Goal\" :in-theory (enable same)))
           :rule-classes ((:meta :trigger-fns (same))))
         (thm (equal (f (same a)) (f a)))",
    );
    assert_eq!(
        uses(&lab, "meta", "rune, outcome, target, result"),
        ["(:META UNWRAP-IS-RIGHT)|applied|(SAME A)|A"]
    );
    assert_eq!(
        lab.rows("SELECT rune, target, result FROM expansions WHERE kind = 'meta'"),
        ["(:META UNWRAP-IS-RIGHT)|(SAME A)|A"]
    );
}

fn costs_count_tries_and_the_frames_under_them(lab: Lab) {
    record(
        &lab,
        "(defaxiom inner (implies (r x) (p x)))
         (defaxiom outer (implies (and (p x) (q x)) (equal (f x) x)))
         (thm (implies (and (r a) (q a) (r b)) (if (equal (f b) c) t (equal (f a) a))))",
    );
    // OUTER fails on (F B), and takes INNER's success there with it.
    assert_eq!(
        lab.rows(
            "SELECT rune, tries, useful, frames, own FROM costs
             WHERE proof IS NOT NULL AND rune LIKE '%ER)' ORDER BY rune"
        ),
        ["(:REWRITE INNER)|2|1|2|2", "(:REWRITE OUTER)|2|1|4|4"]
    );
}

fn hints_have_their_values_and_last_as_they_do_in_acl2(lab: Lab) {
    record(
        &lab,
        "(defaxiom fact (p x) :rule-classes nil)
         (defun copy (x) (if (consp x) (cons (car x) (copy (cdr x))) x))
         (thm (q (copy a))
           :hints ((\"Goal\" :use (:instance fact (x a)) :in-theory (disable copy)
                    :expand ((copy b)) :do-not '(generalize) :do-not-induct t)))
         (thm (equal (copy x) x) :hints ((\"Goal\" :induct (copy x))))
         (thm (q a) :hints ((\"Goal\" :cases ((p a)))))
         (thm (p (f a)) :hints ((\"Goal\" :by fact)))",
    );
    let hints =
        lab.rows("SELECT hints FROM hints WHERE hints IS NOT NULL GROUP BY 1 ORDER BY min(step)");
    let [first, inherited, others @ ..] = &hints[..] else {
        panic!("{hints:#?}");
    };
    for setting in [
        "(:IN-THEORY)",
        "(:EXPAND (COPY B))",
        "(:DO-NOT GENERALIZE-CLAUSE)",
        "(:DO-NOT-INDUCT . T)",
    ] {
        assert!(
            first.contains(setting) && inherited.contains(setting),
            "{hints:#?}"
        );
    }
    assert!(first.contains("(:USE (FACT P A))") && !inherited.contains(":USE"));
    assert_eq!(
        others,
        ["((:INDUCT COPY X))", "((:CASES (P A)))", "((:BY FACT))"]
    );
    // The hint's, and then the world's.
    assert_eq!(
        lab.count("SELECT count(DISTINCT theory) FROM hints WHERE hints IS NOT NULL"),
        2
    );
}

fn an_application_has_its_pot_list_and_ttrees(lab: Lab) {
    record(
        &lab,
        "(defaxiom inner (implies (r x) (p x)))
         (defaxiom outer (implies (p x) (equal (f x) x)))
         (defaxiom later (implies (r x) (equal (g x) x)))
         (thm (implies (and (r a) (< a b)) (s (g (f a)))))",
    );
    assert_eq!(
        lab.rows(
            "SELECT a.rune, r.pot_list IS NOT NULL, r.initial_ttree IS NOT NULL, r.final_ttree IS NOT NULL
             FROM applications a JOIN application_rows r USING (id)
             WHERE a.depth = 0 AND a.outcome = 'applied' ORDER BY id"
        ),
        ["(:REWRITE OUTER)|1|0|1", "(:REWRITE LATER)|1|1|1"]
    );
}

/// Each pair adds a rule for `LEN`, a disabled function and a theory.
fn a_trace_grows_with_the_work_alone(lab: Lab) {
    const TABLES: [&str; 6] = ["world", "theory", "listing", "rule", "cost", "tried"];
    let rows_for = |pairs: usize| {
        let pair = |n| {
            format!(
                "(defund f{n} (x) (list x {n}))
                 (defthm len-f{n} (equal (len (f{n} x)) 2) :hints ((\"Goal\" :in-theory (enable f{n}))))"
            )
        };
        _ = std::fs::remove_file(lab.path("trace.db"));
        lab.record_text(&(0..pairs).map(pair).collect::<String>())
            .exits(0);
        TABLES.map(|table| lab.count(&format!("SELECT count(*) FROM {table}_rows")))
    };
    let few = rows_for(10);
    let many = rows_for(100);
    for (index, table) in TABLES.iter().enumerate() {
        assert!(few[index] > 0, "{table}");
        assert!(many[index] <= 11 * few[index], "{table}: {few:?} {many:?}");
    }
}
