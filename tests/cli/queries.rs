//! The queries and SQL, beyond the answers that ACL2 gives too.

use crate::support::{Lab, on_both_engines};

on_both_engines!(
    a_bad_term_is_an_error_that_names_the_cause,
    a_huge_tree_with_a_small_graph_is_no_trouble
);

fn a_bad_term_is_an_error_that_names_the_cause(lab: Lab) {
    lab.example("rev");
    let errors = [
        ("(revv x)", "Did you mean REV"),
        ("(rev x y)", "REV takes 1 argument"),
        ("(:free x (rev x))", "not a list"),
        ("(:free (x x) (rev x))", "duplicate"),
        ("(:free (z) (rev x))", "Z is not in the term"),
        ("(rev x", "unbalanced parentheses"),
        ("(rev *nothing*)", "unknown constant"),
    ];
    for (term, cause) in errors {
        assert_eq!(
            lab.run(&["query", "subterm", term])
                .exits(2)
                .warns(cause)
                .out,
            ""
        );
    }
    // On 8.6 the query, and so the complaint, is ACL2's own.
    let complaint = if lab.is_acl2() && lab.has_geneqv() {
        "CARS (in package \"ACL2\") has neither a function nor macro definition"
    } else {
        "unknown function CARS"
    };
    lab.record_text(
        "(with-brr-data (thm (equal (len (cons a b)) c)))\n(cw-gstack-for-term (cars x))",
    )
    .exits(1)
    .warns(complaint);
}

fn a_huge_tree_with_a_small_graph_is_no_trouble(lab: Lab) {
    let text = "(defstub f (x y) t) (defstub g (x) t) (defstub h (x) t) (defstub twice (n x) t)
        (defaxiom grow (implies (and (syntaxp (quotep n)) (posp n)) (equal (twice n x) (twice (- n 1) (f x x)))))
        (defaxiom stop (equal (twice 0 x) (h x)))
        (defaxiom drop (equal (g (h x)) t))
        (thm (g (twice 60 a)) :hints ((\"Goal\" :do-not '(preprocess))))";
    lab.record_text(text).exits(0);
    lab.run(&["query", "subterm", "(:free (x) (h (f x x)))"])
        .exits(0)
        .prints(&["(:REWRITE STOP)", "(F # #)"]);
    lab.run(&["query", "subterm", "(f a a)"]).exits(0);
    assert!(
        lab.rows("SELECT target FROM applications WHERE rune = '(:REWRITE DROP)'")[0]
            .ends_with(" ...")
    );
    for args in [
        &["show", "61"][..],
        &["why", "drop"],
        &["report", "-o", "page.html"],
        &["sql", "--saved", "mentions", "(f a a)"],
    ] {
        lab.run(args).exits(0);
    }
}

#[test]
fn the_scope_is_the_first_failure_and_other_proofs_are_pointed_out() {
    let lab = Lab::builtin();
    lab.record_text("(defun pair (x) (list x x)) (defthm first-one (equal (len x) 0)) (defthm second-one (equal (pair a) b) :rule-classes nil)");
    lab.run(&["query", "subterm", "(list a)"])
        .exits(1)
        .prints(&["There are no results."])
        .warns("the first that failed")
        .warns("--proof 2");
    for proof in ["2", "second-one", "all"] {
        lab.run(&["query", "subterm", "(list a)", "--proof", proof])
            .exits(0);
    }
    lab.run(&["checkpoints", "--proof", "second-on"])
        .exits(2)
        .warns("Did you mean SECOND-ONE?");
    lab.run(&["proofs", "--run", "9"])
        .exits(2)
        .warns("there is no run 9");
}

#[test]
fn limits_json_and_everywhere() {
    let lab = Lab::builtin();
    lab.example("rev");
    let results = |options: &[&str]| {
        lab.run(
            &[
                &[
                    "query",
                    "subterm",
                    "(:free (x) (cdr x))",
                    "--format",
                    "json",
                ],
                options,
            ]
            .concat(),
        )
        .json()
    };
    let count = |options: &[&str]| results(options)["results"].as_array().unwrap().len();
    assert_eq!(
        (
            count(&[]),
            count(&["--limit", "2"]),
            &results(&["--limit", "2"])["more"]
        ),
        (1, 2, &true.into())
    );

    assert_eq!(
        lab.run(&["query", "subterm*", "(rev x)"]).out,
        lab.run(&["query", "subterm", "--all", "(rev x)"]).out
    );
    lab.run(&["query", "term", "x", "--format", "csv"])
        .exits(2)
        .warns("not a table");
    lab.record_text("(defstub q (x) t) (defstub f (x) t) (defun p (x) (if (q x) 1 nil)) (defaxiom r (implies (p x) (f x))) (thm (f a))");
    lab.run(&["query", "subterm", "(q a)"]).exits(1);
    lab.run(&["query", "subterm", "(q a)", "--everywhere"])
        .exits(0)
        .prints(&["the atom of the first hypothesis"]);
}

#[test]
fn sql_only_reads_and_sees_whole_terms() {
    let lab = Lab::builtin();
    lab.example("rev");
    let before = std::fs::read(lab.path("trace.db")).unwrap();
    for sql in [
        "DELETE FROM application_rows",
        "ATTACH 'other.db' AS other",
        "VACUUM INTO 'copy.db'",
        "PRAGMA user_version = 7",
        "SELECT 1; DROP TABLE texts",
    ] {
        lab.run(&["sql", sql]).exits(2);
    }
    assert_eq!(
        (
            std::fs::read(lab.path("trace.db")).unwrap(),
            lab.listing("")
        ),
        (before, vec!["trace.db".into()])
    );
    let sql = "SELECT rune, term_text(result_id) AS result FROM applications WHERE term_matches(target_id, ?1) AND term_contains(result_id, ?2) LIMIT 1";
    let rows = lab
        .run(&[
            "sql",
            sql,
            "(:free (a) (revappend a nil))",
            "(rev x)",
            "--format",
            "json",
        ])
        .json();
    assert_eq!(
        rows,
        serde_json::json!([{"rune": "(:REWRITE REVAPPEND-REMOVAL)", "result": "(REV X)"}])
    );
    lab.run(&[
        "sql",
        "SELECT term_contains(target_id, '(revv x)') FROM applications",
    ])
    .exits(2)
    .warns("unknown function REVV");
    let saved = [
        &["hot-rules"][..],
        &["failures"],
        &["rule", "nth"],
        &["mentions", "(rev x)"],
        &["subtree", "3"],
        &["goal-tree", "1"],
    ];
    assert_eq!(
        lab.run(&["sql", "--saved"]).out.lines().count(),
        saved.len()
    );
    for query in saved {
        lab.run(&[&["sql", "--saved"], query].concat()).exits(0);
    }
    lab.run(&["sql", "--saved", "rule", "x'); DROP TABLE texts; --"])
        .exits(1);
    lab.run(&["sql", "--saved", "rule"])
        .exits(2)
        .warns("takes 1 parameter");
}

#[test]
fn a_csv_cell_is_never_a_formula() {
    let lab = Lab::builtin();
    lab.example("append");
    let said = lab.run(&[
        "sql",
        "SELECT '=1+1' AS a, '+X' AS b, ' @Y' AS c, -5 AS d, 'p,\"q' AS e",
        "--format",
        "csv",
    ]);
    assert_eq!(said.out, "a,b,c,d,e\n'=1+1,'+X,' @Y,-5,\"p,\"\"q\"\n");
}
