//! Trace files: old ones, damaged ones, and ones that are not traces.

use crate::support::{Lab, source};

/// Every command that reads, with arguments that the fixture answers.
const READERS: [&[&str]; 15] = [
    &["runs"],
    &["proofs"],
    &["checkpoints", "--run", "1"],
    &["show", "12"],
    &["query", "subterm", "(rev x)", "--run", "1"],
    &["query", "subterm*", "(:free (v) (cdr v))", "--run", "1"],
    &["origin", "(append (rev x) y)", "--run", "1"],
    &["why", "p-rule"],
    &["break", "--monitor", "p-rule ''(:go)"],
    &["loops", "--run", "2"],
    &["profile", "--run", "1"],
    &["diff", "1", "2"],
    &["sql", "--saved", "mentions", "(rev x)", "--run", "1"],
    &["report", "-o", "-", "--run", "1"],
    &["export", "perfetto", "-o", "-"],
];

fn fixture() -> Vec<u8> {
    std::fs::read(source("tests/data/format-1.db")).unwrap()
}

#[test]
fn every_command_opens_format_1_and_a_run_can_be_added() {
    let lab = Lab::builtin();
    lab.write("trace.db", fixture());
    for args in READERS {
        assert!(!lab.run(args).exits(0).out.is_empty());
        assert!(
            args.contains(&"-o")
                || !lab
                    .run(&[args, &["--format", "json"]].concat())
                    .exits(0)
                    .json()
                    .is_null()
        );
    }
    lab.run(READERS[4])
        .prints(&["(:REWRITE APPEND-ATOM-UNDER-LIST-EQUIV)", "is at frame 5"]);
    let before = lab.rows("SELECT * FROM applications");
    lab.example("append");
    assert_eq!(
        lab.rows("SELECT * FROM applications WHERE run <= 3"),
        before
    );
}

#[test]
fn a_file_that_is_no_good_is_named_and_left_alone() {
    let lab = Lab::builtin();
    rusqlite::Connection::open(lab.path("other.db"))
        .unwrap()
        .execute_batch("CREATE TABLE runs (id)")
        .unwrap();
    let mut newer = fixture();
    newer[63] = 99;
    let files = [
        (b"(defun f (x) x)".to_vec(), "not an SQLite file"),
        (
            std::fs::read(lab.path("other.db")).unwrap(),
            "another program's SQLite file",
        ),
        (newer, "newer version"),
        (fixture()[..40_000].to_vec(), "truncated"),
        (fixture()[..50].to_vec(), "truncated"),
        (
            [&fixture()[..100], &vec![0xAB; fixture().len() - 100]].concat(),
            "damaged",
        ),
        (
            [&fixture()[..fixture().len() - 8192], &[0xAB; 8192]].concat(),
            "damaged",
        ),
    ];
    for (index, (bytes, message)) in files.into_iter().enumerate() {
        lab.write("trace.db", &bytes);
        if index < 6 {
            lab.run(&["runs"]).exits(2).warns(message);
        }
        lab.record_with(source("examples/append.lisp"), &[])
            .exits(2)
            .warns(message);
        assert!(
            std::fs::read(lab.path("trace.db")).unwrap() == bytes,
            "{message}"
        );
        assert_eq!(lab.listing(""), ["other.db", "trace.db"]);
    }
    lab.run(&["runs", "--db", "absent.db"])
        .exits(2)
        .warns("there is no trace at absent.db");
    lab.write("trace.db", fixture());
    lab.run(&["report", "-o", "./trace.db"])
        .exits(2)
        .warns("the trace itself");
}

#[test]
fn damage_anywhere_never_causes_a_panic() {
    let lab = Lab::builtin();
    let mut seed = 7_u64;
    let mut noticed = 0;
    for round in 0..12 {
        let mut bytes = fixture();
        for _ in 0..[3, 40, 400][round % 3] {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            let at = 20_000 + (seed >> 33) as usize % (bytes.len() - 20_000);
            bytes[at] = (seed >> 20) as u8;
        }
        lab.write("trace.db", &bytes);
        for said in READERS.map(|args| lab.run(args)) {
            assert!(matches!(said.status, Some(0..=2)), "{said:?}");
            noticed += usize::from(said.err.contains("damaged"));
        }
        assert!(std::fs::read(lab.path("trace.db")).unwrap() == bytes);
    }
    assert!(noticed > 20);
}

#[test]
fn a_finished_trace_is_read_without_writing_and_head_is_no_error() {
    use std::os::unix::fs::PermissionsExt;
    let lab = Lab::builtin();
    lab.example("rev");
    let modified = || lab.path("").metadata().unwrap().modified().unwrap();
    let before = modified();
    let set_mode =
        |mode| std::fs::set_permissions(lab.path(""), PermissionsExt::from_mode(mode)).unwrap();
    set_mode(0o555);
    let said = lab.shell(
        "{ \"$PROVER\" sql 'SELECT * FROM applications'; echo \"status $?\" >&2; } | head -1",
    );
    set_mode(0o755);
    assert_eq!(
        (said.err.as_str(), said.out.lines().count(), modified()),
        ("status 0\n", 1, before)
    );
    lab.shell("mv trace.db moved.db; PROVER_DB=moved.db \"$PROVER\" runs")
        .exits(0);
}
