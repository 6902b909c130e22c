//! `break` against ACL2's own break-rewrite, and the commands that read the rest of the record.

use crate::support::{
    Lab, Said, acl2_program, data_files, on_both_engines, read, source, squeezed,
};

on_both_engines!(
    the_top_frame_is_the_first,
    the_pot_list_and_the_ttrees_are_there,
    a_refinement_failure_is_found_afterwards,
);

const PROMPT: &str = " ACL2 >";

/// What was printed between prompts, whatever the layout, from the first banner on.
fn answers(transcript: &str, is_command_echoed: bool) -> Vec<String> {
    let is_advice = |line: &&str| line.starts_with("Use (GET-BRR") || line.starts_with("=====");
    let start = transcript.find("(1 Breaking").expect(transcript);
    let mut answers = Vec::new();
    for (index, part) in transcript[start..].split(PROMPT).enumerate() {
        let echoed = usize::from(is_command_echoed && index > 0);
        let lines = part.lines().skip(echoed).filter(|line| !is_advice(line));
        // ACL2 may break a line after a hyphen.
        let answer = squeezed(&Vec::from_iter(lines).join(" "));
        answers.push(answer.replace("- ", "-"));
    }
    answers
}

#[test]
#[ignore = "needs ACL2"]
fn each_command_answers_as_acl2_does() {
    let lab = Lab::acl2();
    let mut differences = Vec::new();
    for file in data_files("live") {
        if !lab.can_run(&file) {
            continue;
        }
        let typed = read(file.with_extension("in"));
        let quiet = "(set-gag-mode nil) (set-inhibit-output-lst '(prove proof-tree summary))";
        let input = lab.write("live.in", format!("{quiet}\n{}{typed}", read(&file)));
        let mut acl2 = lab.program(&acl2_program());
        acl2.stdin(std::fs::File::open(input).unwrap());
        let theirs = Said::from(acl2.output().unwrap()).out;
        lab.record(&file);
        let ours = lab.run_with_input(&["break"], &typed).exits(0).out;

        // ACL2 echoes only the commands that a condition gave.
        let mut theirs = answers(&theirs, typed.is_empty());
        // 8.5 says that it aborts with no full stop.
        let ours = answers(ours.trim_end().trim_end_matches('.'), true);
        // Its last answer runs on into the rest of the session.
        if let (Some(theirs), Some(ours)) = (theirs.last_mut(), ours.last()) {
            theirs.truncate(ours.len());
        }
        if theirs.len() != ours.len() {
            differences.push(format!(
                "{file:?}: {} prompts, not {}",
                ours.len(),
                theirs.len()
            ));
        }
        for (theirs, ours) in theirs.iter().zip(&ours) {
            if theirs != ours {
                differences.push(format!("{file:?}\n  ACL2: {theirs}\n  ours: {ours}"));
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

const ROAD: &str = "(in-theory (disable (tau-system)))
    (defstub damp (x) t) (defstub slippery (x) t) (defstub sign (x) t)
    (defaxiom when-damp (implies (damp x) (slippery x)))";

fn replay(lab: &Lab, monitor: &str, commands: &[&str]) -> Said {
    lab.run_with_input(&["break", "--monitor", monitor], &commands.join("\n"))
}

fn the_top_frame_is_the_first(lab: Lab) {
    lab.record_text(&format!("{ROAD} (thm (implies (damp a) (slippery a)))"));
    replay(&lab, "(:r when-damp)", &[":top", ":btm"])
        .exits(0)
        .prints(&[
            ":top 1. Simplifying the clause",
            ":btm 3. Attempting to apply",
        ]);
}

fn the_pot_list_and_the_ttrees_are_there(lab: Lab) {
    let theorem = "(defaxiom by-sign (implies (sign x) (damp x)))
                   (thm (implies (and (< i j) (sign a)) (or (slippery b) (slippery a))))";
    lab.record_text(&format!("{ROAD} {theorem}"));
    let commands = [
        ":pot-list",
        "(brr@ :failure-reason)",
        ":eval",
        "(brr@ :failure-reason)",
        ":ok-if (brr@ :wonp)",
        ":ok-if t",
        ":eval",
        ":final-ttree",
        "(brr@ :nothing)",
    ];
    replay(&lab, "when-damp", &commands).exits(0).prints(&[
        "For maximal term J the list of polynomials is: ((I < J))",
        ":failure-reason) NIL",
        "(1 REWROTE-TO DAMP B)",
        ":wonp) NIL",
        ":ok-if t 1) (1 Breaking (:REWRITE WHEN-DAMP) on (SLIPPERY A)",
        ":final-ttree",
        "(:REWRITE BY-SIGN)",
        ":NOTHING is no key of brr@",
    ]);
    let id = lab.count("SELECT min(id) FROM applications WHERE rune = '(:REWRITE WHEN-DAMP)'");
    lab.run(&["show", &id.to_string()])
        .prints(&["Polynomials: (I < J)"]);
}

fn a_refinement_failure_is_found_afterwards(lab: Lab) {
    lab.record_text(&format!(
        "{ROAD} (defaxiom sooner (implies (damp x) (equal (slippery x) (sign x))))
         (thm (implies (damp a) (equal (sign (slippery a)) (sign (slippery b)))))"
    ));
    // The later rule rewrites one of the targets before this one is tried.
    replay(&lab, "when-damp :rf t", &[":type-alist", ":go"])
        .exits(0)
        .prints(&[
            "(1 Breaking (:REWRITE WHEN-DAMP) on (SLIPPERY B):",
            "The equivalence relation, IFF, of this rule is not a refinement",
            "not recorded",
            "failed because the rule's equivalence relation is not a refinement of the geneqv.",
        ])
        .omits("(SLIPPERY A)");
    replay(&lab, "when-damp :depth 1", &[]).exits(1);
}

#[test]
fn what_a_trace_lacks_is_said_to_be_not_recorded() {
    let lab = Lab::builtin();
    lab.write(
        "trace.db",
        std::fs::read(source("tests/data/format-1.db")).unwrap(),
    );
    let commands = [":pot-list", ":initial-ttree", "(brr@ :pot-list)"];
    replay(&lab, "p-rule", &commands).exits(0).prints(&[
        ":pot-list That was not recorded",
        ":initial-ttree That was not recorded",
        ":NOT-RECORDED",
    ]);
    let file = source("examples/hypothesis.lisp");
    lab.record_with(file, &["--collect", "top-level"]).exits(0);
    replay(&lab, "p-rule", &[]).exits(1).warns("not recorded");
}
