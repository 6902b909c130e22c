//! `why` with no rule: for a failed proof, for a term, after `record`, and at ACL2's prompt.

use crate::support::{Lab, Said, on_both_engines};
use crate::terminal::Terminal;
use crate::why::record;

on_both_engines!(
    a_failed_hypothesis_is_followed_to_its_root,
    a_disabled_rule_comes_first_and_an_earlier_proof_leads_to_diff,
    each_kind_of_suspect_is_found,
    a_false_conjecture_or_a_missing_lemma_blames_no_rule,
    forms_that_follow_from_a_failure_get_one_line,
    a_term_may_be_pasted_with_colour_and_extra_parentheses,
    any_part_of_a_printed_checkpoint_may_be_asked_about,
);

const IDLE: &str = "(defaxiom idle (implies (p x) (equal (g (f x)) (g x))))";
const STUCK: &str = "(thm (equal (g (f a)) (g a)))";

fn first_suspect(lab: &Lab) -> (String, String) {
    let answer = lab.run(&["why", "--format", "json"]).exits(0).json();
    let text = |key: &str| answer["suspects"][0][key].as_str().unwrap_or("").to_owned();
    (text("rune"), text("kind"))
}

fn a_failed_hypothesis_is_followed_to_its_root(lab: Lab) {
    record(&lab, &format!("{IDLE} {STUCK}"))
        .prints(&[
            "Key checkpoint",
            "The first suspect: (:REWRITE IDLE)",
            "(P A)",
        ])
        .warns("Next, try: prover why");
    lab.run(&["why", "(g (f a))"])
        .exits(0)
        .prints(&["1. (:REWRITE IDLE)", "It needed (P A)."]);
    lab.run(&["why", "(g a)"])
        .exits(0)
        .omits("failed a hypothesis");
    lab.run(&["why", "(g b)"])
        .exits(1)
        .prints(&["is in no goal"]);
    record(
        &lab,
        &format!("(defaxiom p-if-q (implies (q x) (p x))) {IDLE} {STUCK}"),
    );
    lab.run(&["why"])
        .exits(0)
        .prints(&["(:REWRITE P-IF-Q)", "needed (Q A)"]);
}

fn any_part_of_a_printed_checkpoint_may_be_asked_about(lab: Lab) {
    record(
        &lab,
        "(defaxiom p-if-q (implies (q x) (p x)))
         (defun both (x) (and (not (p x)) (f x)))
         (thm (implies (both a) (g a)))",
    );
    for part in [
        "(not (p a))",
        "(:free (x) (not (p x)))",
        "(and (not (p a)) (f a))",
        "(implies (and (not (p a)) (f a)) (g a))",
    ] {
        lab.run(&["why", part])
            .exits(0)
            .prints(&["1. (:REWRITE P-IF-Q)", "It needed (Q A)."])
            .omits("2. ");
    }
    lab.run(&["why", "(not (g a))"]).exits(1);
}

fn a_disabled_rule_comes_first_and_an_earlier_proof_leads_to_diff(lab: Lab) {
    record(&lab, "(defaxiom all-p (p x)) (defthm goal (p a))");
    lab.run(&["why"]).exits(1).prints(&["No proof failed."]);
    record(
        &lab,
        "(defaxiom all-p (p x)) (in-theory (disable all-p)) (defthm goal (p a))",
    )
    .prints(&["(:REWRITE ALL-P) is disabled.", ":in-theory (ENABLE ALL-P)"])
    .warns("Next, try: prover diff");
    lab.run(&["why"])
        .prints(&["1. (:REWRITE ALL-P)", "that succeeded used it"]);
    record(&lab, "(defthm goal (p a))");
    assert_eq!(
        first_suspect(&lab),
        ("(:REWRITE ALL-P)".into(), "gone".into())
    );
}

fn each_kind_of_suspect_is_found(lab: Lab) {
    let cases = [
        (
            "(defaxiom it (implies (force (p x)) (equal (f x) x))) (thm (equal (f a) a))",
            "(:REWRITE IT)",
            "forced",
        ),
        (
            "(defaxiom it (implies (p x) (natp (f x))) :rule-classes :type-prescription) (thm (integerp (f a)))",
            "(:TYPE-PRESCRIPTION IT)",
            "blocked",
        ),
        (
            "(defaxiom it (implies (and (p x) (q x)) (g x)) :rule-classes :forward-chaining) (thm (implies (p a) (g a)))",
            "(:FORWARD-CHAINING IT)",
            "blocked",
        ),
        (
            "(defaxiom it (implies (p x) (< (f x) 9)) :rule-classes :linear) (thm (< (f a) 10))",
            "(:LINEAR IT)",
            "blocked",
        ),
        (
            "(defaxiom it (equal (g (r (f x) x)) x)) (thm (equal (g (r (f a) b)) a))",
            "(:REWRITE IT)",
            "near-miss",
        ),
        (
            "(defund it (x) (p x)) (thm (implies (p a) (it a)))",
            "(:DEFINITION IT)",
            "disabled",
        ),
        (
            "(defun top (x) (car x)) (defaxiom it (implies (p x) (equal (g (top x)) x))) (thm (implies (p a) (equal (g (top a)) a)))",
            "(:REWRITE IT)",
            "kept-off",
        ),
        (
            "(defaxiom it (implies (p x) (equal (f x) (g (f x))))) (thm (implies (p a) (q (f a))))",
            "(:REWRITE IT)",
            "loop",
        ),
    ];
    for (events, rune, kind) in cases {
        record(&lab, events);
        assert_eq!(first_suspect(&lab), (rune.into(), kind.into()), "{events}");
    }
}

fn a_false_conjecture_or_a_missing_lemma_blames_no_rule(lab: Lab) {
    let flip = "(defun flip (x) (if (consp x) (append (flip (cdr x)) (list (car x))) nil))";
    record(&lab, &format!("{flip} (thm (equal (flip (flip x)) x))"))
        .prints(&["The conjecture is false when X is 0."]);
    let accumulator = "(defun onto (x acc) (if (consp x) (onto (cdr x) (cons (car x) acc)) acc))";
    record(
        &lab,
        &format!("{flip} {accumulator} (thm (equal (onto x nil) (flip x)))"),
    )
    .omits("suspect");
    lab.run(&["why"]).exits(0).prints(&[
        "Nothing stands out. In Subgoal *1/",
        "(ONTO ",
        "a more general theorem",
    ]);
    record(
        &lab,
        "(defun upto (i n) (if (and (natp i) (natp n) (< i n)) (cons i (upto (+ i 1) n)) nil))",
    )
    .prints(&["The measure conjecture is false when", "Give a :MEASURE"]);
}

fn forms_that_follow_from_a_failure_get_one_line(lab: Lab) {
    let said = lab.record_text(
        "(defun spin (n) (if (equal n 7) 0 (spin (+ n 1))))
         (defun twice (n) (+ (spin n) (spin n)))
         (defthm twice-is-even (evenp (twice n)))
         (defun typo (n) (nowhere n))",
    );
    let said = said
        .exits(1)
        .warns("book.lisp:1: without SPIN, 2 later forms could not get in: TWICE, TWICE-IS-EVEN.");
    assert_eq!(
        said.warns("TYPO was rejected")
            .err
            .matches("was rejected")
            .count(),
        1
    );
}

fn a_term_may_be_pasted_with_colour_and_extra_parentheses(lab: Lab) {
    record(&lab, &format!("{IDLE} {STUCK}"));
    let pasted = "\x1b[1;36m(G\n (F A))\x1b[0m)) )";
    lab.run(&["why", pasted])
        .exits(0)
        .prints(&["(:REWRITE IDLE)"]);
    lab.run(&["origin", pasted]).exits(0);
    lab.run(&["why", "(g (f a)) b)"]).exits(2);
}

#[test]
fn colour_is_only_for_a_terminal_that_wants_it() {
    let lab = Lab::builtin();
    record(&lab, &format!("{IDLE} {STUCK}"));
    let on_terminal = |no_colour: &str| {
        let mut command = lab.command(&["why"]);
        command.env("TERM", "xterm").env("NO_COLOR", no_colour);
        Terminal::run(command).ends()
    };
    let coloured = on_terminal("");
    assert!(
        coloured.contains("\x1b[36m(G (F A))\x1b[0m"),
        "{coloured:?}"
    );
    assert!(coloured.contains("\x1b[31m(P A)\x1b[0m"));
    assert!(!on_terminal("1").contains('\x1b'));
    assert!(!lab.run(&["why"]).out.contains('\x1b'));
}

const SESSION: &str =
    "(defstub f (x) t) (defstub g (x) t) (defstub p (x) t) (defmacro gf (x) `(g (f ,x)))";

#[test]
#[ignore = "needs ACL2"]
fn the_prompt_answers_about_the_last_failure_and_changes_no_world() {
    let lab = Lab::acl2();
    let input = format!(
        ":why\n{SESSION}\n{IDLE}\n{STUCK}\n(thm (natp (len x)))\n:why\n(+ 40 2)\n:why idle\n:why (gf a) ; mine\n\
         :origin (gf a)\n:why (nowhere a)\n:why \n:pbt :x\n(ttags-seen)\n(defun why (x) (list 'mine x))\n:why 7\n"
    );
    let input = std::fs::File::open(lab.write("input", input)).unwrap();
    Said::from(lab.wrapper().stdin(input).output().unwrap())
        .exits(0)
        .prints(&[
            "No proof has failed",
            "1. (:REWRITE IDLE) failed a hypothesis.",
            "42",
            "IDLE matched",
            "1. (:REWRITE IDLE)",
            "conjecture",
            "unknown function NOWHERE",
            "1. (:REWRITE IDLE)",
            ":x(DEFAXIOM IDLE",
            "<no ttags seen>",
            "(MINE 7)",
        ]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_bare_why_on_a_terminal_does_not_wait_for_more() {
    let lab = Lab::acl2();
    let mut terminal = Terminal::run(lab.wrapper());
    terminal.types(&format!("{SESSION} {IDLE} {STUCK}"), &["FAILED", "ACL2 !>"]);
    terminal.types(":why", &["It needed (P A).", "ACL2 !>"]);
    terminal.ends_input();
}
