//! Reading a trace from Rust, checked against the command and the SQL views.

use prover::{Engine, ErrorKind, Introduction, Outcome, Proof, Recording, Term, Trace};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A trace with one run of a file.
struct Recorded {
    trace: Trace,
    db: PathBuf,
    _folder: tempfile::TempDir,
}

impl Recorded {
    fn new(file: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let db = folder.path().join("trace.db");
        let recording = Recording::new(file, &db).engine(Engine::Builtin);
        recording.run().unwrap();
        Self {
            trace: Trace::open(&db).unwrap(),
            db,
            _folder: folder,
        }
    }

    fn proofs(&self) -> Vec<Proof> {
        self.trace.proofs(&self.trace.runs().unwrap()[0]).unwrap()
    }

    fn failed_proof(&self) -> Proof {
        self.proofs().into_iter().find(Proof::has_failed).unwrap()
    }

    /// What the `prover` command prints.
    fn command(&self, args: &[&str]) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_prover"));
        let output = command.arg("--db").arg(&self.db).args(args).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    }

    fn json(&self, args: &[&str]) -> serde_json::Value {
        serde_json::from_str(&self.command(&[args, &["--format", "json"]].concat())).unwrap()
    }
}

#[test]
fn it_lists_runs_and_proofs() {
    let recorded = Recorded::new("examples/rev.lisp");
    let runs = recorded.trace.runs().unwrap();
    assert_eq!(runs.len(), 1);
    assert_eq!(runs[0].file, "examples/rev.lisp");
    assert!(runs[0].is_complete);
    let listed = recorded.json(&["proofs"]);
    let proofs = recorded.proofs();
    assert_eq!(proofs.len(), listed.as_array().unwrap().len());
    for (proof, row) in proofs.iter().zip(listed.as_array().unwrap()) {
        assert_eq!(row["id"], proof.id());
        assert_eq!(row["name"], proof.name());
        assert_eq!(row["line"], serde_json::json!(proof.line()));
        assert_eq!(row["status"] == "proved", proof.is_proved());
        assert_eq!(row["status"] == "failed", proof.has_failed());
    }
}

#[test]
fn its_key_checkpoints_are_the_commands() {
    let recorded = Recorded::new("examples/rev.lisp");
    let all = recorded.trace.checkpoints(&recorded.failed_proof());
    let key = Vec::from_iter(all.unwrap().into_iter().filter(|it| it.is_key));
    let listed = recorded.json(&["checkpoints"]);
    assert_eq!(key.len(), listed.as_array().unwrap().len());
    let printed = recorded.command(&["checkpoints"]);
    for checkpoint in &key {
        let text = format!("{}\n{}\n", checkpoint.goal, checkpoint.formula);
        assert!(printed.contains(&text), "{text}");
    }
    let rev: Term = "(rev x)".parse().unwrap();
    assert!(key[0].clause.iter().any(|literal| literal.contains(&rev)));
}

#[test]
fn its_applications_are_the_views() {
    for file in ["examples/rev.lisp", "tests/data/cases/linear-rules.lisp"] {
        let recorded = Recorded::new(file);
        let mut rows = Vec::new();
        for proof in recorded.proofs() {
            for application in recorded.trace.applications(&proof) {
                let application = application.unwrap();
                rows.push(serde_json::json!({
                    "id": application.id,
                    "parent_id": application.parent,
                    "depth": application.depth,
                    "rune": application.rule.rune().to_string(),
                    "target": application.target.to_string(),
                    "backchaining": i32::from(application.is_backchaining),
                    "applied": i32::from(application.outcome == Outcome::Applied),
                    "result": application.result.map(|term| term.to_string()),
                }));
            }
        }
        let sql = "SELECT id, parent_id, depth, rune, target, backchaining,
                          outcome = 'applied' AS applied,
                          iif(rune LIKE '(:LINEAR %', NULL, result) AS result
                   FROM applications WHERE proof IS NOT NULL ORDER BY id";
        assert!(!rows.is_empty());
        assert_eq!(recorded.json(&["sql", sql]), serde_json::json!(rows));
    }
}

/// As a starred query prints them.
fn printed(results: impl Iterator<Item = Result<Introduction, prover::Error>>) -> String {
    let texts = Vec::from_iter(results.map(|result| result.unwrap().to_string()));
    assert!(!texts.is_empty());
    texts.join("\n") + "\nThere are no more results.\n"
}

#[test]
fn its_queries_are_the_commands() {
    let recorded = Recorded::new("examples/rev.lisp");
    let trace = &recorded.trace;
    let proof = recorded.failed_proof();
    for term in ["(rev x)", "(:free (a b c) (if a b c))"] {
        let subterms = printed(trace.query_subterm(&proof, term).unwrap());
        assert_eq!(subterms, recorded.command(&["query", "subterm*", term]));
    }
    let term = "(:free (a b c) (if a b c))";
    let terms = printed(trace.query_term(&proof, term).unwrap());
    assert_eq!(terms, recorded.command(&["query", "term*", term]));
    assert_eq!(
        trace.query_term(&proof, "(rev (rev y))").unwrap().count(),
        0
    );
}

#[test]
fn an_error_has_a_kind() {
    let kind = |path: &Path| Trace::open(path).unwrap_err().kind();
    let recorded = Recorded::new("examples/rev.lisp");
    assert_eq!(
        kind(&recorded.db.with_extension("absent")),
        ErrorKind::NotFound
    );
    assert_eq!(kind(Path::new("examples/rev.lisp")), ErrorKind::NotATrace);
    let unreadable = recorded.trace.query_term(&recorded.failed_proof(), "(rev");
    assert_eq!(unreadable.err().unwrap().kind(), ErrorKind::Input);
}

#[test]
fn it_reads_a_trace_of_the_first_format() {
    let folder = tempfile::tempdir().unwrap();
    let db = folder.path().join("trace.db");
    std::fs::copy("tests/data/format-1.db", &db).unwrap();
    let trace = Trace::open(&db).unwrap();
    let mut read = 0;
    for run in trace.runs().unwrap() {
        for proof in trace.proofs(&run).unwrap() {
            read += trace.applications(&proof).map(Result::unwrap).count();
        }
    }
    let sql = "SELECT count(*) FROM applications WHERE proof IS NOT NULL";
    let plain = rusqlite::Connection::open(&db).unwrap();
    let stored: i64 = plain.query_row(sql, [], |row| row.get(0)).unwrap();
    assert!(read > 0);
    assert_eq!(read as i64, stored);
}
