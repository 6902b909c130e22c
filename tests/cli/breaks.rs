//! Break-rewrite over a trace, near misses and `why`.

use crate::support::{Lab, data_files, on_both_engines, read, source, squeezed};

on_both_engines!(
    the_stops_are_acl2s,
    near_misses_are_kept_in_place_or_found_afterwards,
    why_follows_a_hypothesis_to_its_root,
    why_names_what_kept_a_rule_from_matching,
    a_linear_rule_has_its_own_commands,
);

/// Each banner, outcome and end of a break, up to the end of its sentence.
fn stops(transcript: &str) -> Vec<String> {
    let mut found: Vec<String> = Vec::new();
    for line in transcript.lines() {
        let rest = line
            .trim_start_matches('(')
            .trim_start_matches(|c: char| c.is_ascii_digit());
        let starts = rest.len() < line.trim_start_matches('(').len()
            && [" Breaking", "x (", "! (", " (:", ")"]
                .iter()
                .any(|it| rest.starts_with(it));
        match found.last_mut() {
            _ if starts => found.push(line.into()),
            Some(last)
                if !last.trim_end().ends_with(['.', ':']) && last.len() > 3
                    || last.ends_with(":HYP") =>
            {
                *last = format!("{last} {line}")
            }
            _ => {}
        }
    }
    // ACL2 abbreviates a lambda object, and we do not.
    found
        .iter()
        .map(|stop| squeezed(stop).split("'(LAMBDA").next().unwrap().into())
        .collect()
}

fn the_stops_are_acl2s(lab: Lab) {
    for file in data_files("breaks")
        .into_iter()
        .filter(|file| lab.can_run(file))
    {
        lab.record(&file);
        let typed = std::fs::read_to_string(file.with_extension("in")).unwrap_or_default();
        let said = lab.run_with_input(&["break"], &typed).exits(0);
        let expected = read(file.with_extension("txt"));
        assert!(!stops(&expected).is_empty());
        assert_eq!(stops(&said.out), stops(&expected), "{file:?}");
        if file.ends_with("hypothesis.lisp") && lab.has_geneqv() {
            let advice =
                |line: &&str| line.starts_with("Use (GET-BRR") || line.starts_with("=====");
            assert_eq!(
                squeezed(&said.out),
                squeezed(
                    &expected
                        .lines()
                        .filter(|line| !advice(line))
                        .collect::<Vec<_>>()
                        .join("\n")
                )
            );
        }
    }
}

fn near_misses_are_kept_in_place_or_found_afterwards(lab: Lab) {
    let file = source("examples/near-miss.lisp");
    let monitor = "peel :depth 2 :abstraction (f u)";
    lab.record_with(&file, &["--monitor", monitor]).exits(0);
    assert_eq!(
        lab.rows("SELECT rune, target FROM near_misses"),
        ["(:REWRITE PEEL)|(F (G (H B) A))"; 2]
    );
    assert_eq!(lab.count("SELECT count(*) FROM applications"), 0);
    let criteria = [
        "NEAR MISS",
        "criteria are satisfied",
        "(F (G GENSYM0 X)), matches",
        "(F U), matches",
    ];
    assert_eq!(
        lab.run_with_input(&["break"], ":go\n:go\n")
            .prints(&criteria)
            .out
            .matches("Breaking")
            .count(),
        2
    );
    lab.record(&file);
    let said = lab.run_with_input(
        &["break", "--monitor", monitor],
        ":explain-near-miss\n:path\n:go\n",
    );
    said.prints(&[
        criteria[3],
        "(F (G (H X) <PAT>))",
        "2. Rewriting (to simplify) the atom of the first literal",
        "did not match the :TARGET",
    ]);
    lab.run(&["break", "--monitor", "peel :lambda t"])
        .exits(1)
        .warns("There is no stop");
}

fn why_follows_a_hypothesis_to_its_root(lab: Lab) {
    lab.record(source("tests/data/breaks/hypothesis.lisp"));
    let steps = [
        "needed (Q U)",
        "Q-RULE2",
        "needed (S U)",
        "Q-RULE1",
        "needed (R U)",
        "Only this was known: (R V)",
    ];
    lab.run(&["why", "p-rule"]).exits(0).prints(&steps);
    assert_eq!(
        lab.run(&["why", "p-rule", "--format", "json"]).json()["groups"][0]["example"]["tried"][1]
            ["needed"],
        "(R U)"
    );
}

fn why_names_what_kept_a_rule_from_matching(lab: Lab) {
    let text = "(defstub f (x) t) (defstub g (x) t) (defstub h (x) t) (defstub k (x) t) (defstub p (x) t) (defstub far (x) t)
        (defaxiom off (implies (p x) (equal (f x) x))) (in-theory (disable off))
        (defaxiom only-true (g x))
        (defaxiom early (equal (h x) (k x)))
        (defaxiom absent (equal (far x) x))
        (defaxiom typed (natp (k x)) :rule-classes :type-prescription)
        (defaxiom late (implies (p x) (equal (k x) (len x)))) (defaxiom eager (implies (p x) (equal (k x) (cons x x))))
        (thm (implies (p a) (equal (list (f a) (g a) (h a)) b)))";
    lab.record_text(text).exits(0);
    let answers = [
        (
            "off",
            "was disabled in Goal', where it would have matched (F A)",
        ),
        ("only-true", "its equivalence, IFF, was not allowed there"),
        ("early", "fired in preprocessing"),
        ("absent", "function symbol never came up"),
        ("typed", "(:TYPE-PRESCRIPTION TYPED) w"),
        ("late", "but (:REWRITE EAGER) rewrote that first"),
    ];
    for (rule, answer) in answers {
        lab.run(&["why", rule]).exits(0).prints(&[answer]);
    }
    lab.run(&["why", "eagre"])
        .exits(1)
        .prints(&["There is no rule EAGRE. Did you mean EAGER?"]);
}

fn a_linear_rule_has_its_own_commands(lab: Lab) {
    lab.record(source("tests/data/cases/linear-rules.lisp"));
    let said = lab.run_with_input(
        &["break", "--monitor", "depth-bound"],
        ":max-term\n:poly-list\n:eval\n:poly-list\n",
    );
    said.exits(0).prints(&[
        "(:LINEAR DEPTH-BOUND) on (DEPTH X)",
        ">:max-term (DEPTH X)",
        "not yet been :EVALed",
        ">:poly-list (((DEPTH X) <= (NODES X)))",
    ]);
}

#[test]
#[ignore = "needs ACL2"]
fn why_shows_two_lambda_bodies() {
    let lab = Lab::acl2();
    let text = read(source("tests/data/breaks/near-miss-lambda.lisp"));
    lab.record_text(
        &text
            .lines()
            .filter(|line| !line.starts_with("(monitor"))
            .collect::<Vec<_>>()
            .join("\n"),
    )
    .exits(0);
    lab.run(&["why", "lemma-a"]).prints(&[
        "<PAT> is '(LAMBDA (LOOP$-IVAR) (ATOM LOOP$-IVAR))",
        "<TAR> is '(LAMBDA (LOOP$-IVAR) (IF (CONSP LOOP$-IVAR) 'NIL 'T))",
    ]);
}

#[test]
fn a_replay_steps_and_goes_back() {
    let lab = Lab::builtin();
    lab.example("hypothesis");
    let replay = |typed: &str| {
        lab.run_with_input(
            &["break", "--monitor", "p-rule"],
            &typed.replace(", ", "\n"),
        )
        .exits(0)
    };
    replay(":step, :step, :back, :target+, :back, :back").prints(&[
        "(2 Breaking (:REWRITE Q-RULE2)",
        "(2 Breaking (:REWRITE Q-RULE1)",
        "(2 Breaking (:REWRITE Q-RULE2)",
        "(Q U)",
        "(1 Breaking",
        "the first stop",
    ]);
    replay(":go, :go, :back, :hyp 1").prints(&[
        "1x",
        "1x",
        "The proof has ended",
        "(1 Breaking (:REWRITE P-RULE)",
        "(Q X)",
    ]);
    replay(":eval$ (q-rule1), :top, :btm, :frame 9, :ok").prints(&[
        "(2 Breaking (:REWRITE Q-RULE1)",
        "1. Simplifying",
        "5. Attempting",
        "1 to 5",
        "2) 1x",
    ]);
    let said = replay(":monitor q-rule2 t, :monitored-runes, :go!, :unmonitor p-rule, :go, :a!");
    said.prints(&[
        "(Q-RULE2 :CONDITION 'T)",
        ">:go! 1x",
        "(1 Breaking (:REWRITE P-RULE)",
        "(2 Breaking (:REWRITE Q-RULE2)",
        "Abort",
    ]);
    replay(":tarjet, :hyp, (oops, (cadr (brr@ :target)), :help").prints(&[
        "Did you mean :target?",
        "takes a number",
        "cannot be read",
        "(F U V)",
        ":back",
    ]);
    lab.run(&["break", "--monitor", "p-rul"])
        .exits(2)
        .warns("Did you mean P-RULE");
    lab.run(&["break", "--monitor", "p-rule :deep 1"])
        .exits(2)
        .warns("not a criterion");
    lab.run(&["break", "--monitor", "p-rule (nowhere 1)"])
        .prints(&["cannot be evaluated"]);
    for commands in ["'(:target :go)", "''(:target :go)"] {
        lab.run(&["break", "--monitor", &format!("p-rule {commands}")])
            .prints(&["(F U V)", "failed because"])
            .omits("not a command");
    }
    lab.run(&["break"]).exits(0).warns("No rule is monitored");
}
