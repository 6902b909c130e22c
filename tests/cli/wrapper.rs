//! `prover-acl2`, beside plain ACL2.

use crate::faults::{ENDLESS, signal};
use crate::support::{Lab, Said, WRAPPER, acl2_program, wait_until};
use std::io::Write;
use std::process::{Command, Stdio};

const FAILS: &str = "(thm (equal (append x y) (append y x)))\n";
const PROVES: &str = "(defthm easy (natp (len (append x y))))\n";

fn typed(lab: &Lab, mut command: Command, input: &str) -> Said {
    let input = std::fs::File::open(lab.write("input", input)).unwrap();
    command.stdin(input).output().unwrap().into()
}

fn without_times(transcript: &str) -> Vec<&str> {
    let varies = |line: &str| line.contains("seconds") || line.contains("bytes allocated");
    transcript.lines().filter(|line| !varies(line)).collect()
}

/// Types `input` into both, and gives what the wrapper said.
#[track_caller]
fn same_as_acl2(lab: &Lab, input: &str) -> Said {
    let plain = typed(lab, lab.program(&acl2_program()), input);
    let ours = typed(lab, lab.wrapper(), input);
    assert_eq!(without_times(&ours.out), without_times(&plain.out));
    assert_eq!(ours.status, plain.status);
    ours
}

#[track_caller]
fn goes_on_unrecorded(said: Said, cause: &str) {
    let said = said.exits(7).prints(&["Q.E.D."]).warns(cause);
    assert!(said.err.ends_with("ACL2 goes on unrecorded.\n"), "{said:?}");
    assert_eq!(said.err.lines().count(), 1, "{said:?}");
}

#[test]
#[ignore = "needs ACL2"]
fn a_session_has_acl2s_transcript_and_status() {
    let lab = Lab::acl2();
    let input = format!(
        "(defun f (x) x)\n:u\n:redef\n(defun f (x) x)\n(defun f (x) (list x))\ny\n{FAILS}\
         :q\n(+ 1 2)\n(lp)\n(trace$ f)\n(f 1)\n(profile-fn '(prove) nil)\n\
         (wormhole 'w '(lambda (whs) whs) nil '(value :q))\n\
         (verify (natp (len x)))\nprove\nexit\n{PROVES}:pbt 0\n(exit 43)\n"
    );
    let said = same_as_acl2(&lab, &input).exits(43);
    assert_eq!(said.err, "");
    assert_eq!(
        lab.rows("SELECT status FROM proofs"),
        ["failed", "proved", "proved"]
    );
    assert_eq!(lab.rows("SELECT status FROM runs"), ["complete"]);
    assert_eq!(lab.listing(""), ["input", "trace.db"]);
}

#[test]
#[ignore = "needs ACL2"]
fn the_users_customization_and_environment_are_kept() {
    let lab = Lab::acl2();
    lab.write("acl2-customization.lsp", "(defun mine (x) (list x))");
    let input = "(mine 1)\n(ttags-seen)\n:pbt 0
        (er-let* ((file (getenv$ \"ACL2_CUSTOMIZATION\" state))) (value (or file \"\")))";
    same_as_acl2(&lab, input).prints(&["(1)"]);
}

#[test]
#[ignore = "needs ACL2"]
fn tracing_the_provers_own_functions_shows_only_acl2s_calls() {
    let lab = Lab::acl2();
    let input = "(defttag t)\n(trace$ (waterfall-step :entry (car arglist) :exit 0))
        (thm (equal (len (cons a b)) (+ 1 (len b))))\n(untrace$)\n(thm (natp (len (cons a b))))\n";
    same_as_acl2(&lab, input);
    assert_eq!(lab.count("SELECT count(DISTINCT proof) FROM goals"), 2);
}

#[test]
#[ignore = "needs ACL2"]
fn a_certificate_is_plain_acl2s() {
    let lab = Lab::acl2();
    lab.write("book.lisp", format!("(in-package \"ACL2\")\n{PROVES}"));
    typed(&lab, lab.wrapper(), "(certify-book \"book\" 0 nil)").exits(0);
    let include = "(include-book \"book\" :ttags nil :uncertified-okp nil :load-compiled-file nil)";
    typed(&lab, lab.program(&acl2_program()), include).omits("FAILED");
    lab.run(&["proofs", "--db", "book.lisp"])
        .prints(&["EASY proved"]);
}

#[test]
#[ignore = "needs ACL2"]
fn in_a_live_run_the_default_is_the_latest_failure() {
    let lab = Lab::acl2();
    let input = format!("{FAILS}(thm (equal (car x) x))\n{PROVES}");
    typed(&lab, lab.wrapper(), &input).exits(0);
    lab.run(&["checkpoints"])
        .prints(&["(CAR X)"])
        .omits("APPEND");
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_goes_on_when_the_trace_cannot_be_had() {
    let lab = Lab::acl2();
    let input = format!("{PROVES}(exit 7)");
    let recording_to = |db: &str| {
        let mut command = lab.wrapper();
        command.env("PROVER_DB", db);
        typed(&lab, command, &input)
    };
    goes_on_unrecorded(recording_to("no/such/folder/trace.db"), "no/such/folder");
    lab.write("notes.txt", "These are my notes, and no trace.");
    goes_on_unrecorded(recording_to("notes.txt"), "not a");

    let mut first = lab.wrapper().stdin(Stdio::piped()).spawn().unwrap();
    write!(first.stdin.as_mut().unwrap(), "{PROVES}").unwrap();
    wait_until("it records", || {
        lab.try_rows("SELECT id FROM runs")
            .is_ok_and(|it| it == ["1"])
    });
    goes_on_unrecorded(recording_to("trace.db"), "is busy");
    drop(first.stdin.take());
    Said::from(first.wait_with_output().unwrap()).exits(0);
}

/// A limit on the size of files fails writes as a full disk does.
#[test]
#[ignore = "needs ACL2"]
fn acl2_goes_on_when_the_disk_fills() {
    let lab = Lab::acl2();
    typed(&lab, lab.wrapper(), PROVES).exits(0);
    let input =
        format!("(with-prover-step-limit 600000 {ENDLESS})\n(thm (natp (len x)))\n(exit 7)");
    let mut limited = lab.wrapper_through("sh");
    limited.args(["-c", "ulimit -f 4000; exec \"$0\"", WRAPPER]);
    goes_on_unrecorded(typed(&lab, limited, &input), "full");
    assert_eq!(
        lab.rows("SELECT status FROM runs"),
        ["complete", "interrupted"]
    );
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_goes_on_after_a_fault_in_a_hook() {
    let lab = Lab::acl2();
    let input = format!(":q\n(setq prover-hooks::*copy* 'sabotaged)\n(lp)\n{PROVES}(exit 7)");
    goes_on_unrecorded(typed(&lab, lab.wrapper(), &input), "SABOTAGED");
}

#[test]
#[ignore = "needs ACL2"]
fn acl2_goes_on_when_a_function_is_not_one_that_we_know() {
    let lab = Lab::acl2();
    let input = format!(
        "(defttag t)\n:redef!\n(set-state-ok t)
         (defun pc-single-step-primitive (instr other) (declare (xargs :mode :program)) (list instr other))
         {PROVES}(exit 7)"
    );
    goes_on_unrecorded(
        typed(&lab, lab.wrapper(), &input),
        "PC-SINGLE-STEP-PRIMITIVE",
    );
}

#[test]
#[ignore = "needs ACL2, and Linux"]
fn acl2_outlives_its_recorder() {
    let lab = Lab::acl2();
    let mut acl2 = lab.wrapper().stdin(Stdio::piped()).spawn().unwrap();
    write!(acl2.stdin.as_mut().unwrap(), "{FAILS}").unwrap();
    let has_started = || lab.try_rows("SELECT run FROM events WHERE status = 'failed'");
    wait_until("it records", || has_started().is_ok_and(|it| it == ["1"]));
    signal(crate::faults::children(acl2.id())[0], "KILL");
    write!(acl2.stdin.take().unwrap(), "{PROVES}(exit 7)").unwrap();
    let mut said = Said::from(acl2.wait_with_output().unwrap());
    // GCL's own handler of SIGPIPE prints the C library's last error, which we cannot prevent.
    if said.out.starts_with("GCL") {
        let ours = said
            .err
            .split_inclusive('\n')
            .filter(|line| line.starts_with("prover"));
        said.err = ours.collect();
    }
    goes_on_unrecorded(said, "the recorder has died");
}

#[test]
fn arguments_are_handed_on_and_the_status_comes_back() {
    let lab = Lab::builtin();
    let mut command = lab.wrapper();
    command.env("PROVER_ACL2", "sh");
    command.args(["-c", "echo \"$0 $1\"; exit 43", "--help", "two words"]);
    let said = Said::from(command.output().unwrap()).exits(43);
    assert_eq!(said.out, "--help two words\n");
    assert!(lab.listing("").is_empty());
}

#[test]
fn it_never_runs_itself() {
    let lab = Lab::builtin();
    std::fs::create_dir(lab.path("first")).unwrap();
    std::os::unix::fs::symlink(WRAPPER, lab.path("first/acl2")).unwrap();
    lab.script("second/acl2", &format!("exec '{WRAPPER}'"));
    lab.script("third/acl2", "echo the real one");
    let with_path = |folders: &[&str]| {
        let path = std::env::join_paths(folders.iter().map(|it| lab.path(it))).unwrap();
        let mut command = lab.wrapper();
        command.env_remove("PROVER_ACL2");
        command.env("ACL2", WRAPPER).env("PATH", path);
        Said::from(command.output().unwrap())
    };
    with_path(&["first", "second", "third"]).prints(&["the real one"]);
    with_path(&["first", "second"])
        .exits(127)
        .warns("no other `acl2`");
    let named = lab.wrapper().env("PROVER_ACL2", WRAPPER).output();
    Said::from(named.unwrap()).exits(127).warns("leads back");
}

#[test]
#[ignore = "needs ACL2"]
fn record_works_when_acl2_names_the_wrapper() {
    let lab = Lab::acl2();
    let mut command = lab.wrapper_through(env!("CARGO_BIN_EXE_prover"));
    command.env("ACL2", WRAPPER).arg("record");
    command.arg(lab.write("book.lisp", PROVES));
    Said::from(command.output().unwrap()).prints(&["1 proof passed"]);
    assert_eq!(lab.count("SELECT count(*) FROM runs"), 1);
}
