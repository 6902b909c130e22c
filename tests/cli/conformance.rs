//! Traces and answers against ACL2 8.6's own.

use crate::support::{Lab, data_files, on_both_engines, read, source};
use serde_json::Value;

on_both_engines!(
    the_answers_are_acl2s,
    every_subterm_of_every_checkpoint_has_an_origin
);

/// Without the layout, and with `geneqv` false without the lines that only 8.6 has.
fn tokens(text: &str, geneqv: bool) -> Vec<String> {
    let mut in_geneqv = false;
    let lines = text.lines().filter(|line| {
        in_geneqv = line.starts_with("   Geneqv:")
            || line.starts_with("   Preserving:")
            || in_geneqv && line.starts_with("      ");
        geneqv || !in_geneqv
    });
    lines
        .flat_map(|line| {
            line.replace('(', " ( ")
                .replace(')', " ) ")
                .split_whitespace()
                .map(String::from)
                .collect::<Vec<_>>()
        })
        .collect()
}

fn the_answers_are_acl2s(lab: Lab) {
    let geneqv = lab.has_geneqv();
    for case in data_files("cases")
        .into_iter()
        .filter(|case| lab.can_run(case))
    {
        let expected: Value = serde_json::from_str(&read(
            source("tests/data/expected")
                .join(case.file_name().unwrap())
                .with_extension("json"),
        ))
        .unwrap();
        lab.record_with(&case, &["--collect", "top-level"]).exits(0);
        let name = |rune: &str| tokens(rune, true)[2].rsplit(':').next().unwrap().to_owned();
        let rows = lab.rows(
            "SELECT depth, rune FROM applications WHERE proof = (SELECT max(id) FROM proofs) ORDER BY id",
        );
        let kept: Vec<_> = rows
            .iter()
            .map(|row| row.split_once('|').unwrap())
            .map(|(depth, rune)| format!("{depth} {}", name(rune)))
            .collect();
        if let Some(theirs) = expected["applications"].as_array() {
            assert_eq!(
                kept,
                theirs
                    .iter()
                    .map(|it| format!("{} {}", it[0], name(it[1].as_str().unwrap())))
                    .collect::<Vec<_>>(),
                "{case:?}"
            );
        }
        lab.record(&case);
        // The built-in prover's equivalences are compared in the breaks.
        let geneqv = geneqv && lab.is_acl2();
        for query in expected["queries"].as_array().unwrap() {
            let [kind, term, answer] =
                ["kind", "term", "answer"].map(|key| query[key].as_str().unwrap());
            let said = lab.run(
                &[
                    &["query", kind, term][..],
                    if geneqv { &["--geneqv"][..] } else { &[] },
                ]
                .concat(),
            );
            assert_eq!(
                tokens(&said.out, true),
                tokens(answer, geneqv),
                "{case:?}: {kind} {term}\n{}",
                said.err
            );
        }
    }
}

/// The calls and variables in a translated clause's text.
fn subterms(clause: &str) -> Vec<&str> {
    let mut open = Vec::new();
    let mut found = Vec::new();
    let mut quoted_from = None;
    let mut in_string = None;
    let mut escaped = false;
    for (at, c) in clause.char_indices() {
        match c {
            _ if std::mem::take(&mut escaped) => {}
            '\\' => escaped = true,
            '"' | '|' if in_string.is_none_or(|it| it == c) => in_string = in_string.xor(Some(c)),
            _ if in_string.is_some() => {}
            '(' => {
                let is_opaque =
                    clause[..at].ends_with(['\'', 'C']) || clause[at..].starts_with("(LAMBDA ");
                quoted_from = quoted_from.or(is_opaque.then_some(open.len()));
                open.push(at);
            }
            ')' => {
                let start = open.pop().unwrap();
                found.extend(
                    (quoted_from.is_none() && !open.is_empty()).then(|| &clause[start..=at]),
                );
                quoted_from = quoted_from.filter(|depth| *depth < open.len());
            }
            ' ' if quoted_from.is_none() && clause[at + 1..].starts_with(char::is_alphabetic) => {
                found.extend(clause[at + 1..].split([' ', ')']).next())
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// Each answer is checked against the goal tree: the goal that it names as the first to have the term
/// must have it, and the one before must not.
fn every_subterm_of_every_checkpoint_has_an_origin(lab: Lab) {
    let mut asked = 0;
    let mut vague = 0;
    for case in data_files("cases")
        .into_iter()
        .filter(|case| lab.can_run(case))
    {
        lab.record(&case);
        let sql = "SELECT id, name, proof, term_text(clause_id) AS clause FROM goals WHERE proof = (SELECT max(id) FROM proofs)";
        let goals = lab.run(&["sql", sql, "--format", "json"]).json();
        let clause = |name: &Value| {
            goals
                .as_array()
                .unwrap()
                .iter()
                .find(|goal| goal["name"] == *name)
                .map(|goal| subterms(goal["clause"].as_str().unwrap()))
        };
        for name in lab.rows(
            "SELECT name FROM goals WHERE checkpoint AND proof = (SELECT max(id) FROM proofs)",
        ) {
            for term in clause(&name.as_str().into()).unwrap() {
                let cause = &lab
                    .run(&["origin", term, "--goal", &name, "--format", "json"])
                    .exits(0)
                    .json()["causes"][0];
                let context = format!("{case:?}, {name}, {term}: {cause}");
                if cause["kind"] == "conjecture" {
                    assert!(
                        lab.rows("SELECT conjecture FROM proofs ORDER BY id DESC")[0]
                            .contains(term),
                        "{context}"
                    );
                } else if cause["from"] != cause["to"]
                    && !cause["to"].as_str().unwrap().ends_with('\'')
                {
                    assert!(
                        !clause(&cause["from"]).unwrap().contains(&term),
                        "{context}"
                    );
                } else {
                    assert!(clause(&cause["to"]).unwrap().contains(&term), "{context}");
                }
                if let Some(result) = cause["stack"]["product"]["result"].as_str()
                    && cause["part"].is_null()
                {
                    assert!(result.contains(term), "{context}");
                }
                asked += 1;
                vague += usize::from(cause["kind"] == "simplification");
            }
        }
    }
    println!("{asked} subterms, {vague} of them put down to simplification alone");
    assert!(asked > 500 && vague * 10 < asked);
}
