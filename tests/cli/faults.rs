//! Runs that loop, crash or are killed.

use crate::support::{Lab, Said, on_both_engines, source, wait_until};
use std::process::Child;

on_both_engines!(
    a_signal_or_a_timeout_keeps_what_was_open,
    rows_nest_again_after_a_limit,
    a_second_recorder_is_told_and_readers_go_on,
    a_full_disk_keeps_the_file_whole,
);

/// A proof that would take for ever, with a few dozen applications open at any time.
pub const ENDLESS: &str = "(progn (defstub deep (n x) t) (defstub left (x) t) (defstub right (x) t)
    (defaxiom deeper (implies (syntaxp (quotep n))
      (equal (deep n x) (or (zp n) (and (deep (- n 1) (left x)) (deep (- n 1) (right x)))))))
    (defthm endless (deep 60 x)))";

pub fn signal(pid: u32, name: &str) {
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -{name} {pid}")])
            .status()
            .unwrap()
            .success()
    );
}

fn applications(lab: &Lab) -> i64 {
    lab.try_rows("SELECT coalesce(max(id), 0) FROM application_rows")
        .map_or(0, |rows| rows[0].parse().unwrap())
}

fn start_endless(lab: &Lab) -> Child {
    let before = applications(lab);
    let child = lab.start(lab.write("endless.lisp", ENDLESS), &[]);
    wait_until("it is under way", || applications(lab) > before + 200);
    child
}

fn assert_whole(lab: &Lab) {
    assert_eq!(lab.rows("PRAGMA integrity_check"), ["ok"]);
    assert_eq!(lab.rows("PRAGMA foreign_key_check"), [""; 0]);
}

fn assert_interrupted_and_readable(lab: &Lab) {
    let runs = lab.run(&["runs", "--format", "json"]).json();
    assert_eq!(
        runs.as_array().unwrap().last().unwrap()["status"],
        "interrupted"
    );
    let open = lab
        .rows("SELECT id FROM applications WHERE outcome = 'aborted' AND run = (SELECT max(id) FROM runs)");
    assert!(open.len() > 30);
    lab.run(&["show", open.last().unwrap()]).exits(0).prints(&[
        "aborted",
        "1. Simplifying the clause",
        "61. ",
    ]);
    lab.run(&["loops"]).exits(0).prints(&["(:REWRITE DEEPER)"]);
    for args in [
        &["why", "deeper"][..],
        &["profile"],
        &["proofs"],
        &["origin", "(deep 60 x)"],
        &["break"],
    ] {
        lab.run(args).exits(0);
    }
    assert_whole(lab);
}

fn a_signal_or_a_timeout_keeps_what_was_open(lab: Lab) {
    for (name, cause) in [
        ("INT", "stopped by Ctrl-C"),
        ("TERM", "stopped by a signal"),
    ] {
        let child = start_endless(&lab);
        signal(child.id(), name);
        Said::from(child.wait_with_output().unwrap())
            .exits(2)
            .warns(cause)
            .prints(&["Cut short", "a loop"]);
        assert_interrupted_and_readable(&lab);
    }
    // An evaluation that never calls the rewriter must stop too.
    let spinning = "(defun spin (n) (if (zp n) 1 (+ (spin (- n 1)) (spin (+ -1 n))))) (thm (equal (spin 99) 7)) (defun after (x) x)";
    lab.record_with(lab.write("book.lisp", spinning), &["--timeout", "1"])
        .exits(2)
        .warns("stopped by the timeout");
    assert_eq!(
        lab.count("SELECT count(*) FROM events WHERE name = 'AFTER'"),
        0
    );
}

fn rows_nest_again_after_a_limit(lab: Lab) {
    let after = "(thm (equal (len (cons a b)) (+ 1 (len b))))";
    let limited = format!("(with-prover-step-limit 3000 {ENDLESS})");
    for first in [crate::support::read(source("examples/loop.lisp")), limited] {
        lab.record_text(&format!("{first}\n{after}"))
            .exits(0)
            .prints(&["1 proof passed and 1 failed", "Cut short"]);
        assert_eq!(
            lab.rows("SELECT status FROM proofs ORDER BY id DESC LIMIT 2"),
            ["proved", "aborted"]
        );
        assert_eq!(lab.rows("SELECT parent_id, depth, outcome FROM applications WHERE proof = (SELECT max(id) FROM proofs) LIMIT 1"), ["|0|applied"]);
    }
}

fn a_second_recorder_is_told_and_readers_go_on(lab: Lab) {
    let child = start_endless(&lab);
    lab.record_with(source("examples/append.lisp"), &[])
        .exits(2)
        .warns("is busy");
    lab.run(&["runs"]).exits(0).prints(&["running"]);
    lab.run(&["show", "1"]).exits(0);
    signal(child.id(), "INT");
    child.wait_with_output().unwrap();
    assert_eq!(lab.rows("SELECT count(*) FROM runs"), ["1"]);
    assert_eq!(lab.listing(""), ["endless.lisp", "trace.db"]);
}

/// A limit on the size of files fails writes as a full disk does, and needs no privilege.
fn a_full_disk_keeps_the_file_whole(lab: Lab) {
    lab.example("append");
    let earlier = lab.rows("SELECT * FROM applications");
    lab.write("endless.lisp", ENDLESS);
    lab.shell(&format!(
        "ulimit -f 40000; exec \"$PROVER\" record endless.lisp --engine {}",
        lab.engine
    ))
    .exits(2)
    .warns("full");
    assert_interrupted_and_readable(&lab);
    assert_eq!(
        lab.rows("SELECT * FROM applications WHERE run = 1"),
        earlier
    );
}

#[test]
fn kill_9_at_a_hundred_moments_harms_nothing() {
    let original = Lab::builtin();
    original.example("append");
    let earlier = original.rows("SELECT * FROM applications");
    let mut seed = 0x9E37_79B9_u64;
    let delays: Vec<u64> = (0..100)
        .map(|_| {
            seed = seed
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) % 600_000
        })
        .collect();
    let kill_after = |microseconds: &u64| {
        let lab = Lab::builtin();
        std::fs::copy(original.path("trace.db"), lab.path("trace.db")).unwrap();
        let mut child = lab.start(lab.write("endless.lisp", ENDLESS), &[]);
        std::thread::sleep(std::time::Duration::from_micros(*microseconds));
        let seen = applications(&lab);
        child.kill().unwrap();
        child.wait().unwrap();
        let statuses = lab
            .run(&[
                "sql",
                "SELECT group_concat(status) AS s FROM runs",
                "--format",
                "json",
            ])
            .exits(0)
            .json();
        assert!(
            statuses[0]["s"] == "complete" || statuses[0]["s"] == "complete,interrupted",
            "{statuses}"
        );
        assert_whole(&lab);
        assert_eq!(
            lab.rows("SELECT * FROM applications WHERE run = 1"),
            earlier
        );
        assert!(applications(&lab) >= seen);
    };
    std::thread::scope(|scope| {
        delays
            .chunks(50)
            .for_each(|half| _ = scope.spawn(|| half.iter().for_each(kill_after)))
    });
}

/// The processes that `pid` has started: its watchdog, then ACL2.
pub fn children(pid: u32) -> Vec<u32> {
    crate::support::read(format!("/proc/{pid}/task/{pid}/children"))
        .split_whitespace()
        .map(|child| child.parse().unwrap())
        .collect()
}

fn is_gone(pid: &u32) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z "))
}

#[test]
#[ignore = "needs ACL2, and Linux"]
fn acl2_does_not_outlive_a_killed_recorder() {
    let lab = Lab::acl2();
    let mut child = start_endless(&lab);
    let started = children(child.id());
    assert_eq!(started.len(), 2);
    child.kill().unwrap();
    child.wait().unwrap();
    wait_until("ACL2 is gone", || started.iter().all(is_gone));
    assert_interrupted_and_readable(&lab);
}

#[test]
#[ignore = "needs ACL2, and Linux"]
fn a_killed_acl2_ends_the_run() {
    let lab = Lab::acl2();
    let child = start_endless(&lab);
    signal(children(child.id())[1], "KILL");
    Said::from(child.wait_with_output().unwrap())
        .exits(2)
        .warns("ACL2 was killed");
    assert_interrupted_and_readable(&lab);
}

#[test]
#[ignore = "needs ACL2"]
fn a_raw_lisp_error_or_exhausted_memory_spoils_only_its_form() {
    let faults = [
        ("(error \"broken\")", "broken"),
        ("(make-array #+gcl 2000000000 #-gcl (expt 2 42))", ""),
    ];
    for (fault, cause) in faults {
        let lab = Lab::acl2();
        let text = format!(
            "(defstub f (x) t) (defun boom (x) (declare (xargs :guard t)) x)
             (defttag t) (progn! (set-raw-mode t) (defun boom (x) (declare (ignore x)) {fault}))
             (defaxiom trap (implies (equal (boom 7) 7) (equal (f x) x)))
             (thm (equal (f a) a))
             (thm (equal (len (cons a b)) (+ 1 (len b))))"
        );
        lab.write("book.lisp", text);
        // GCL's heap is a share of the machine's memory, which might hold the array.
        let said = lab.shell("GCL_MEM_MULTIPLE=0.05 \"$PROVER\" record --engine acl2 book.lisp");
        said.exits(0)
            .prints(&["Cut short", "ABORTING from raw Lisp: ", cause]);
        assert_eq!(
            lab.rows("SELECT rune, parent_id, outcome FROM applications LIMIT 2"),
            ["(:REWRITE TRAP)||aborted", "(:DEFINITION LEN)||applied"]
        );
    }
}
