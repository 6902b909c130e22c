//! Certifying books with `prover-acl2`, and asking about their traces.

use crate::faults::ENDLESS;
use crate::support::{Lab, Said, WRAPPER, wait_until};
use crate::terminal::Terminal;

pub const LISTS: &str = "(in-package \"ACL2\")
(defun flip (x) (if (endp x) nil (append (flip (cdr x)) (list (car x)))))
(defthm len-of-append (equal (len (append x y)) (+ (len x) (len y))))
";
pub const PAIRS: &str = "(in-package \"ACL2\")
(include-book \"../lists\")
(defthm easy (natp (len (flip x))))
(defthm len-of-flipped-pair
  (equal (len (append (flip x) y)) (+ (len y) (len (flip x))))
  :hints ((\"Goal\" :do-not-induct t)))
";
pub const DISABLING: &str = "(in-theory (disable len-of-append))";

pub fn piped(lab: &Lab, program: &str, input: &str) -> Said {
    let input = std::fs::File::open(lab.write("input", input)).unwrap();
    let output = lab.wrapper_through(program).stdin(input).output();
    output.unwrap().into()
}

fn certify(lab: &Lab, book: &str) -> Said {
    let mut said = piped(lab, WRAPPER, &format!("(certify-book \"{book}\" ? nil)"));
    // Plain ACL2 on GCL prints this too.
    let lines = said.err.split_inclusive('\n');
    said.err = lines.filter(|line| !line.starts_with("[GC for ")).collect();
    said
}

/// The rows of a book's trace, as lines of CSV.
pub fn rows(lab: &Lab, book: &str, sql: &str) -> Vec<String> {
    let said = lab.run(&["sql", "--format", "csv", "--db", book, sql]);
    said.out.lines().skip(1).map(String::from).collect()
}

#[test]
#[ignore = "needs ACL2"]
fn a_question_leaves_no_trace() {
    let lab = Lab::acl2();
    piped(&lab, WRAPPER, "(cw \"~x0~%\" (+ 20 22))").prints(&["42"]);
    assert_eq!(lab.listing(""), ["input"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_keeps_its_latest_run_and_its_latest_good_one() {
    let lab = Lab::acl2();
    let broken = format!("{LISTS}(defthm wrong (consp x))");
    let mut kept = Vec::new();
    for text in [LISTS, &broken, &broken, LISTS] {
        lab.write("lists.lisp", text);
        certify(&lab, "lists");
        kept.push(rows(&lab, "lists.lisp", "SELECT id FROM runs").join(" "));
    }
    assert_eq!(kept, ["1", "1 2", "1 3", "4"]);

    let trace = std::fs::read(lab.path(".sys/lists@trace.db")).unwrap();
    lab.write(".sys/lists@trace.db", &trace[..trace.len() / 2]);
    assert_eq!(certify(&lab, "lists").err, "");
    assert_eq!(rows(&lab, "lists.lisp", "SELECT id FROM runs"), ["1"]);
}

#[test]
#[ignore = "needs ACL2"]
fn each_book_of_one_script_has_its_own_trace() {
    let lab = Lab::acl2();
    lab.write("lists.lisp", format!("{LISTS}{DISABLING}"));
    lab.write("more/pairs.lisp", PAIRS);
    let script = "(certify-book \"lists\" 0 nil) :u (certify-book \"more/pairs\" 0 nil)";
    piped(&lab, WRAPPER, script);
    let proofs = "SELECT name FROM proofs";
    assert_eq!(rows(&lab, "lists.lisp", proofs), ["LEN-OF-APPEND"]);
    lab.run(&["why", "len-of-append", "--db", "more/pairs.lisp"])
        .prints(&["disabled"]);
    assert!(!lab.path("trace.db").exists());
}

#[test]
#[ignore = "needs ACL2"]
fn a_session_that_certifies_keeps_its_own_trace() {
    let lab = Lab::acl2();
    lab.write("lists.lisp", LISTS);
    let input = "(thm (natp (len x))) (certify-book \"lists\" 0 nil)";
    piped(&lab, WRAPPER, input);
    assert_eq!(
        lab.rows("SELECT name FROM proofs"),
        ["THM", "LEN-OF-APPEND"]
    );
    assert!(!lab.path(".sys").exists());
}

#[test]
#[ignore = "needs ACL2"]
fn a_user_at_a_terminal_keeps_the_sessions_trace() {
    let lab = Lab::acl2();
    lab.write("lists.lisp", LISTS);
    let mut terminal = Terminal::run(lab.wrapper());
    terminal.sees("ACL2 !>");
    terminal.types("(certify-book \"lists\" 0 nil)", &["ACL2 !>"]);
    terminal.types("(exit)", &[]);
    terminal.ends();
    assert_eq!(lab.rows("SELECT name FROM proofs"), ["LEN-OF-APPEND"]);
    assert!(!lab.path(".sys").exists());
}

#[test]
#[ignore = "needs ACL2"]
fn a_trace_that_cannot_be_written_costs_one_warning() {
    let lab = Lab::acl2();
    lab.write("lists.lisp", LISTS);
    // Unlike a folder's permissions, this stops root too.
    lab.write(".sys", "");
    let said = certify(&lab, "lists").warns("lists@trace.db");
    assert_eq!(said.err.lines().count(), 1, "{said:?}");
    assert!(lab.path("lists.cert").exists());
}

#[test]
#[ignore = "needs ACL2"]
fn books_groups_failures_by_cause_and_skips_bad_traces() {
    let lab = Lab::acl2();
    let users = ["more/pairs", "more/twins"];
    for library in [LISTS.into(), format!("{LISTS}{DISABLING}")] {
        lab.write("lists.lisp", library);
        certify(&lab, "lists");
        for book in users {
            lab.write(&format!("{book}.lisp"), PAIRS);
            certify(&lab, book);
        }
    }
    lab.write("typo.lisp", "(in-package \"ACL2\") (defun f (x) (g x))");
    certify(&lab, "typo");
    let trace = std::fs::read(lab.path(".sys/lists@trace.db")).unwrap();
    lab.write(".sys/cut@trace.db", &trace[..trace.len() / 2]);
    let half = rusqlite::Connection::open(lab.write(".sys/half@trace.db", trace)).unwrap();
    let as_if_killed = "DELETE FROM verdict_rows; UPDATE run_rows SET status = 'running';
                        PRAGMA journal_mode = WAL";
    half.execute_batch(as_if_killed).unwrap();
    drop(half);

    lab.run(&["books"])
        .exits(0)
        .prints(&[
            "3 of 4 books failed.",
            "2 books: (:REWRITE LEN-OF-APPEND), which the last good run used, is disabled.
               more/pairs, at LEN-OF-FLIPPED-PAIR
               more/twins, at LEN-OF-FLIPPED-PAIR",
            "1 book: ACL2 Error",
            "The symbol G",
            "typo",
        ])
        .warns("Skipped cut: ")
        .warns("Skipped half: its trace is half-written");
    let answer = lab.run(&["books", "--format", "json"]).json();
    assert_eq!(answer["causes"][0]["books"], serde_json::json!(users));
    assert_eq!(answer["books"][3]["cause"], "error");
    assert_eq!(answer["skipped"][0]["book"], "cut");
}

#[test]
#[ignore = "needs ACL2"]
fn a_book_that_never_certified_is_judged_by_its_failure_alone() {
    let lab = Lab::acl2();
    lab.write("lists.lisp", format!("{LISTS}{DISABLING}"));
    lab.write("more/pairs.lisp", PAIRS);
    lab.write(
        "wrong.lisp",
        "(in-package \"ACL2\") (defthm wrong (consp x))",
    );
    for book in ["lists", "more/pairs", "wrong"] {
        certify(&lab, book);
    }
    lab.run(&["books"]).exits(0).prints(&[
        "(:REWRITE LEN-OF-APPEND) is the likeliest suspect",
        "the theorem is false. wrong, at WRONG",
    ]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_job_that_is_killed_in_a_proof_is_cut_short() {
    let lab = Lab::acl2();
    lab.write("slow.lisp", format!("(in-package \"ACL2\") {ENDLESS}"));
    let input = lab.write("input", "(certify-book \"slow\" 0 nil :defaxioms-okp t)");
    let input = std::fs::File::open(input).unwrap();
    let mut acl2 = lab.wrapper().stdin(input).spawn().unwrap();
    wait_until("the proof begins", || {
        rows(&lab, "slow.lisp", "SELECT name FROM proofs") == ["ENDLESS"]
    });
    let while_running = lab.run(&["books"]);
    acl2.kill().unwrap();
    // The recorder holds standard error until it ends.
    acl2.wait_with_output().unwrap();
    while_running.warns("Skipped slow: it is being certified.");
    lab.run(&["books"])
        .exits(0)
        .prints(&["cut short. slow, at ENDLESS"]);
}

#[test]
#[ignore = "needs ACL2"]
fn a_folders_profile_names_the_library_rule_that_never_helps() {
    let lab = Lab::acl2();
    let library = "(in-package \"ACL2\") (defstub odd (x) t) (defund size (x) (len x))
        (defthm helps (equal (size x) (len x)) :hints ((\"Goal\" :in-theory (enable size))))
        (defthm idle (implies (and (odd x) (atom x)) (equal (len x) 0)))";
    lab.write("library.lisp", library);
    certify(&lab, "library");
    for book in ["one", "two"] {
        let text = "(in-package \"ACL2\") (include-book \"library\")
            (defthm size-of-cons (equal (size (cons a x)) (+ 1 (len x))))";
        lab.write(&format!("{book}.lisp"), text);
        certify(&lab, book);
    }
    let answer = lab
        .run(&["profile", "--db", ".", "--format", "json"])
        .json();
    let find = |table: &str, rune: &str| {
        let mut rules = answer[table].as_array().unwrap().iter();
        rules.find(|rule| rule["rune"] == rune).cloned()
    };
    assert_eq!(answer["books"], 3);
    let idle = find("never_helped", "(:REWRITE IDLE)").unwrap();
    assert_eq!(idle["books"], 2);
    assert!(idle["from"].as_str().unwrap().ends_with("/library.lisp"));
    assert!(find("rules", "(:REWRITE HELPS)").is_some());
    assert!(find("never_helped", "(:REWRITE HELPS)").is_none());
    lab.run(&["profile", "--db", "."]).exits(0).prints(&[
        "in 3 books.",
        "helped in no book:",
        "(:REWRITE IDLE)",
    ]);
}

#[test]
fn a_folder_without_traces_has_no_books() {
    let lab = Lab::builtin();
    lab.run(&["books"]).exits(1).warns("No book under .");
    lab.run(&["books", "absent"]).exits(2).warns("absent");
    lab.run(&["profile", "--db", "."]).exits(1);
    lab.run(&["proofs", "--db", "."]).exits(2).warns("folder");
    lab.run(&["proofs", "--db", "lists.lisp"])
        .exits(2)
        .warns(".sys/lists@trace.db");
}

#[test]
fn an_unknown_collect_is_named_and_ignored() {
    let lab = Lab::builtin();
    let mut command = lab.wrapper();
    command.env("PROVER_ACL2", "true");
    let output = command.env("PROVER_COLLECT", "most").output();
    Said::from(output.unwrap())
        .exits(0)
        .warns("`most`")
        .warns("unproved, outline");
}
