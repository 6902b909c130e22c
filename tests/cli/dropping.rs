//! `prover drop`.

use crate::faults::ENDLESS;
use crate::support::{Lab, on_both_engines, source, wait_until};
use std::time::Duration;

const QUESTIONS: [&[&str]; 4] = [
    &["query", "subterm", "(rev x)"],
    &["query", "subterm*", "(:free (a b) (append a b))"],
    &["profile", "--proof", "all"],
    &["checkpoints"],
];

fn answers(lab: &Lab, run: &str) -> Vec<String> {
    let ask = |question: &[&str]| lab.run(&[question, &["--run", run]].concat()).exits(0).out;
    QUESTIONS.map(ask).into()
}

/// Each table's name, with how many rows it has.
fn row_counts(lab: &Lab) -> Vec<(String, i64)> {
    let mut counts = Vec::new();
    for table in lab.rows("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY 1") {
        let count = lab.count(&format!("SELECT count(*) FROM {table}"));
        if count > 0 && table != "last_dropped_run" {
            counts.push((table, count));
        }
    }
    counts
}

fn size(lab: &Lab) -> u64 {
    lab.path("trace.db").metadata().unwrap().len()
}

on_both_engines!(a_dropped_run_leaves_nothing_and_harms_no_other);

fn a_dropped_run_leaves_nothing_and_harms_no_other(lab: Lab) {
    let monitoring = ["--monitor", "peel :depth 2"];
    lab.record_with(source("examples/near-miss.lisp"), &monitoring);
    lab.example("rev");
    lab.example("append");
    lab.example("rev");
    let before = answers(&lab, "2");
    let size_before = size(&lab);

    lab.run(&["drop", "1", "3", "4"])
        .exits(0)
        .prints(&["Dropped 3 runs."]);
    assert_eq!(lab.rows("SELECT id FROM runs"), ["2"]);
    assert_eq!(answers(&lab, "2"), before);
    assert_eq!(lab.rows("PRAGMA foreign_key_check"), [""; 0]);
    assert_eq!(lab.count("PRAGMA freelist_count"), 0);
    assert!(size(&lab) < size_before * 2 / 3);
    assert_eq!(lab.listing(""), ["trace.db"]);
    let edges = lab.count("SELECT count(*) FROM edges");

    lab.run(&["drop", "2"]).exits(0);
    assert_eq!(row_counts(&lab), []);
    lab.example("rev");
    assert_eq!(lab.rows("SELECT id FROM runs"), ["5"]);
    assert_eq!(lab.count("SELECT count(*) FROM edges"), edges);
}

#[test]
fn a_run_that_is_not_there_drops_none() {
    let lab = Lab::builtin();
    lab.run(&["drop", "1"]).exits(2).warns("there is no trace");
    assert!(lab.listing("").is_empty());
    lab.example("rev");
    lab.run(&["drop", "1", "2"]).exits(2).warns("no run 2");
    assert_eq!(lab.rows("SELECT id FROM runs"), ["1"]);
}

#[test]
fn runs_are_dropped_from_format_1() {
    let lab = Lab::builtin();
    let old = std::fs::read(source("tests/data/format-1.db")).unwrap();
    lab.write("trace.db", old);
    let old_runs = lab.rows("SELECT id FROM runs");
    let (last, earlier) = old_runs.split_last().unwrap();
    let applications = format!("SELECT * FROM applications WHERE run = {last}");
    let before = lab.rows(&applications);
    for run in earlier {
        lab.run(&["drop", run]).exits(0);
    }
    assert_eq!(lab.rows(&applications), before);
    lab.run(&["drop", last]).exits(0);
    assert_eq!(row_counts(&lab), []);
}

#[test]
fn nothing_is_dropped_under_a_recorder() {
    let lab = Lab::builtin();
    lab.example("rev");
    let mut recorder = lab.start(lab.write("endless.lisp", ENDLESS), &[]);
    wait_until("it records", || {
        lab.try_rows("SELECT id FROM runs")
            .is_ok_and(|it| it.len() == 2)
    });
    let said = lab.run(&["drop", "1"]);
    recorder.kill().unwrap();
    recorder.wait().unwrap();
    said.exits(2).warns("is busy");
    lab.run(&["drop", "2"]).exits(0);
    assert_eq!(lab.rows("SELECT id FROM runs"), ["1"]);
}

#[test]
fn a_killed_drop_has_dropped_all_or_nothing() {
    let lab = Lab::builtin();
    lab.example("append");
    lab.example("rev");
    let whole = std::fs::read(lab.path("trace.db")).unwrap();
    let kept_answers = answers(&lab, "2");
    let with_both = row_counts(&lab);
    lab.run(&["drop", "1"]).exits(0);
    let with_one = row_counts(&lab);

    for milliseconds in [5, 10, 15, 20, 30, 45, 70] {
        lab.write("trace.db", &whole);
        let mut child = lab.command(&["drop", "1"]).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(milliseconds));
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(answers(&lab, "2"), kept_answers);
        let counts = row_counts(&lab);
        assert!(counts == with_both || counts == with_one, "{counts:?}");
    }
}

#[test]
fn a_reader_loses_nothing_under_it() {
    let lab = Lab::builtin();
    lab.example("append");
    lab.example("rev");
    let reader = rusqlite::Connection::open(lab.path("trace.db")).unwrap();
    // As a reader that began during a recording has it.
    reader
        .execute_batch("PRAGMA journal_mode = WAL; BEGIN")
        .unwrap();
    let applications = || -> i64 {
        let sql = "SELECT count(target) FROM applications WHERE run = 1";
        reader.query_row(sql, [], |row| row.get(0)).unwrap()
    };
    let before = applications();
    lab.run(&["drop", "1"]).exits(0);
    assert!(before > 0 && applications() == before);
    assert_eq!(lab.run(&["proofs", "--run", "1"]).status, Some(2));
    assert_eq!(lab.listing(""), ["trace.db"]);
}
