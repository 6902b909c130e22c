//! A trace of format 1 is read as it is, and keeps its facts when a run is added.

use crate::support::{Lab, source};
use rusqlite::types::Value;
use rusqlite::{Connection, OpenFlags};
use serde_json::json;

/// The fixture's first run is of `examples/rev.lisp`, as the added one is.
const OLD_RUN: &str = "1";
const NEW_RUN: &str = "4";

/// Each command that reads a run, with a part of its answer about `examples/rev.lisp`.
const READERS: [(&[&str], &str); 12] = [
    (&["proofs"], "THM"),
    (&["checkpoints"], "(REV X)"),
    (
        &["query", "subterm", "(rev x)"],
        "(:REWRITE REVAPPEND-REMOVAL)",
    ),
    (&["origin", "(append (rev x) y)"], "REVAPPEND-REMOVAL"),
    (&["why", "revappend-removal"], "REVAPPEND-REMOVAL"),
    (
        &["break", "--monitor", "revappend-removal ''(:go)"],
        "Breaking",
    ),
    (&["loops"], "loop"),
    (&["profile"], "(:DEFINITION BINARY-APPEND)"),
    (
        &["sql", "--saved", "mentions", "(rev x)"],
        "REVAPPEND-REMOVAL",
    ),
    (&["report", "-o", "-"], "REVAPPEND-REMOVAL"),
    (&["export", "perfetto", "-o", "-"], "REVAPPEND-REMOVAL"),
    (&["export", "folded", "-o", "-"], "REVAPPEND-REMOVAL"),
];

/// A view of format 1, and its rows as plain SQLite reads them from the fixture.
struct View {
    name: String,
    columns: Vec<String>,
    rows: Vec<serde_json::Value>,
}

fn lab_with_fixture() -> (Lab, Vec<u8>) {
    let lab = Lab::builtin();
    let fixture = std::fs::read(source("tests/data/format-1.db")).unwrap();
    lab.write("trace.db", &fixture);
    (lab, fixture)
}

fn json_value(value: Value) -> serde_json::Value {
    match value {
        Value::Null => json!(null),
        Value::Integer(number) => json!(number),
        Value::Real(number) => json!(number),
        Value::Text(text) => json!(text),
        Value::Blob(_) => panic!("a view has a blob"),
    }
}

fn released_views(lab: &Lab) -> Vec<View> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY;
    let db = Connection::open_with_flags(lab.path("trace.db"), flags).unwrap();
    let read = |name: String| {
        let mut statement = db.prepare(&format!("SELECT * FROM {name}")).unwrap();
        let columns: Vec<String> = statement.column_names().map(Into::into).collect();
        let rows = statement.query_map([], |row| {
            let cell = |name: &String| (name.clone(), json_value(row.get_unwrap(name.as_str())));
            Ok(columns.iter().map(cell).collect())
        });
        let rows = rows.unwrap().map(Result::unwrap).collect();
        View {
            name,
            columns,
            rows,
        }
    };
    let names = lab.rows("SELECT name FROM sqlite_schema WHERE type = 'view'");
    assert_eq!(names.len(), 11);
    names.into_iter().map(read).collect()
}

#[track_caller]
fn assert_old_runs_have(lab: &Lab, views: &[View]) {
    for View {
        name,
        columns,
        rows,
    } in views
    {
        let run = match name.as_str() {
            "runs" => "id",
            "goals" => "(SELECT run FROM proofs WHERE proofs.id = goals.proof)",
            _ => "run",
        };
        let columns = columns.join(", ");
        let sql = format!("SELECT {columns} FROM {name} WHERE {run} < {NEW_RUN}");
        let found = lab.run(&["sql", &sql, "--format", "json"]).json();
        assert_eq!(found, json!(rows), "{name}");
    }
}

fn answers(lab: &Lab, run: &str) -> Vec<String> {
    let answer = |(args, part): (&[&str], &str)| {
        let said = lab.run(&[args, &["--run", run]].concat());
        assert!(matches!(said.status, Some(0 | 1)), "{args:?}: {said:?}");
        said.prints(&[part]).out
    };
    READERS.map(answer).into()
}

#[test]
fn format_1_is_read_whole_and_left_unchanged() {
    let (lab, fixture) = lab_with_fixture();
    assert_old_runs_have(&lab, &released_views(&lab));
    answers(&lab, OLD_RUN);
    for view in ["uses", "costs", "hints"] {
        let sql = format!("SELECT * FROM {view}");
        let found = lab.run(&["sql", &sql, "--format", "json"]).json();
        assert_eq!(found, json!([]));
    }
    assert!(std::fs::read(lab.path("trace.db")).unwrap() == fixture);
    assert_eq!(lab.listing(""), ["trace.db"]);
}

#[test]
fn a_new_run_changes_nothing_about_the_old() {
    let (lab, _) = lab_with_fixture();
    let views = released_views(&lab);
    let before = answers(&lab, OLD_RUN);
    lab.example("rev");
    assert_eq!(lab.count("PRAGMA user_version"), 2);
    assert_old_runs_have(&lab, &views);
    assert_eq!(answers(&lab, OLD_RUN), before);
    answers(&lab, NEW_RUN);
    assert_eq!(lab.rows("SELECT DISTINCT run FROM costs"), [NEW_RUN]);
    lab.run(&["runs"])
        .exits(0)
        .prints(&["examples/rev.lisp", "examples/rev.lisp"]);
    for run in [OLD_RUN, NEW_RUN] {
        let first = &lab.rows(&format!(
            "SELECT min(id) FROM applications WHERE run = {run}"
        ))[0];
        lab.run(&["show", first]).exits(0).prints(&["REVERSE"]);
    }
    for runs in [[OLD_RUN, NEW_RUN], [NEW_RUN, OLD_RUN]] {
        let said = lab.run(&["diff", runs[0], runs[1]]);
        assert!(matches!(said.status, Some(0 | 1)), "{said:?}");
    }
}
