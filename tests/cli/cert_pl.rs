//! `prover-acl2` under the cert.pl that is among ACL2's books.

use crate::regression::{DISABLING, LISTS, PAIRS, piped, rows};
use crate::support::{Lab, Said, WRAPPER, acl2_program};
use std::path::PathBuf;

fn installed_cert_pl(lab: &Lab) -> PathBuf {
    let question = "(cw \"~%>>~s0~%\" (include-book-dir :system state))";
    let said = piped(lab, &acl2_program(), question);
    let books = said.out.lines().find_map(|line| line.strip_prefix(">>"));
    PathBuf::from(books.unwrap()).join("build/cert.pl")
}

/// Two books, and a copy of cert.pl, so that it can change nothing in the installed ACL2.
fn lab_with_cert_pl() -> Lab {
    let lab = Lab::acl2();
    let build = installed_cert_pl(&lab).with_file_name("");
    std::fs::create_dir(lab.path("system")).unwrap();
    let mut copy = lab.program("cp");
    copy.arg("-R").arg(build).arg("system/build");
    Said::from(copy.output().unwrap()).exits(0);
    lab.write("books/lists.lisp", LISTS);
    lab.write("books/more/pairs.lisp", PAIRS);
    lab
}

fn cert_pl(lab: &Lab, arguments: &[&str]) -> Said {
    let mut command = lab.wrapper_through("perl");
    command.args(["system/build/cert.pl", "-j", "2", "--acl2-books", "system"]);
    command.args(["--acl2", WRAPPER]).args(arguments);
    command.output().unwrap().into()
}

#[test]
#[ignore = "needs ACL2 and cert.pl"]
fn under_cert_pl_each_command_names_the_lemma() {
    const DB: &str = "books/more/pairs.lisp";
    let lab = lab_with_cert_pl();
    cert_pl(&lab, &["books/more/pairs"]).exits(0);
    assert_eq!(lab.listing("books/.sys"), ["lists@trace.db"]);
    assert_eq!(lab.listing("books/more/.sys"), ["pairs@trace.db"]);
    assert_eq!(lab.shell("find . -name 'trace.db*'").out, "");
    let include = "(include-book \"books/more/pairs\" :ttags nil :uncertified-okp nil)";
    piped(&lab, &acl2_program(), include).omits("FAILED");

    // cert.pl compares times to the second.
    lab.write("books/lists.lisp", format!("{LISTS}{DISABLING}"));
    lab.shell("rm books/lists.cert books/more/pairs.cert");
    cert_pl(&lab, &["books/more/pairs"]).prints(&["CERTIFICATION FAILED", "pairs.lisp"]);
    assert_eq!(rows(&lab, "books/lists.lisp", "SELECT id FROM runs"), ["2"]);
    assert_eq!(
        rows(&lab, DB, "SELECT run, status, applications > 0 FROM proofs"),
        ["1,proved,0", "1,proved,0", "2,proved,0", "2,failed,1"]
    );
    lab.run(&["books", "books"]).exits(0).prints(&[
        "1 of 2 books failed.",
        "1 book: (:REWRITE LEN-OF-APPEND), which the last good run used, is disabled.",
        "more/pairs, at LEN-OF-FLIPPED-PAIR",
        "lists certified",
        "more/pairs failed",
    ]);
    lab.run(&["diff", "--db", DB])
        .exits(0)
        .prints(&["responsible is (:REWRITE LEN-OF-APPEND)", "disabled"]);
    lab.run(&["why", "len-of-append", "--db", DB])
        .prints(&["(:REWRITE LEN-OF-APPEND)", "disabled"]);
}

#[test]
#[ignore = "needs ACL2 and cert.pl"]
fn make_and_startjob_record_as_cert_pl_does() {
    let lab = lab_with_cert_pl();
    cert_pl(&lab, &["--static-makefile", "Makefile", "books/lists"]).exits(0);
    let startjob = lab.script("startjob", "touch started; exec sh \"$@\"");
    let mut make = lab.wrapper_through("make");
    make.arg(format!("ACL2={WRAPPER}")).arg("books/lists.cert");
    make.env("STARTJOB", startjob).env("PROVER_COLLECT", "all");
    Said::from(make.output().unwrap()).exits(0);
    assert!(lab.path("books/started").exists());
    let runs = rows(&lab, "books/lists.lisp", "SELECT collect, status FROM runs");
    assert_eq!(runs, ["all,complete"]);
}

#[test]
#[ignore = "needs ACL2 and cert.pl"]
fn a_failure_in_the_portcullis_is_the_books() {
    let lab = lab_with_cert_pl();
    lab.write(
        "books/lists.acl2",
        "(defthm early (natp (len (append x y))))",
    );
    cert_pl(&lab, &["books/lists"]).exits(0);
    lab.write("books/lists.acl2", "(defthm early (natp x))");
    lab.shell("rm books/lists.cert");
    cert_pl(&lab, &["books/lists"]).prints(&["CERTIFICATION FAILED"]);
    assert_eq!(
        rows(&lab, "books/lists.lisp", "SELECT name, status FROM proofs"),
        ["LEN-OF-APPEND,proved", "EARLY,failed"]
    );
    lab.run(&["books"]).prints(&["books/lists, at EARLY"]);
    assert_eq!(lab.shell("find . -name 'trace.db*'").out, "");
}

#[test]
#[ignore = "needs ACL2 and cert.pl"]
fn provisional_certification_keeps_the_step_that_proves() {
    let lab = lab_with_cert_pl();
    cert_pl(&lab, &["--pcert-all", "books/lists"]).exits(0);
    assert!(lab.path("books/lists.pcert1.out").exists());
    let proofs = rows(&lab, "books/lists.lisp", "SELECT name FROM proofs");
    assert_eq!(proofs, ["LEN-OF-APPEND"]);
}

#[test]
#[ignore = "needs ACL2 and cert.pl"]
fn a_saved_image_is_recorded_through_a_script() {
    let lab = lab_with_cert_pl();
    let saving = "(defmacro only-here (x) x)\n:q\n(save-exec \"real\" \"With a macro.\")";
    piped(&lab, WRAPPER, saving).exits(0);
    let real = lab.path("real");
    let line = format!("PROVER_ACL2='{}' exec '{WRAPPER}' \"$@\"", real.display());
    let image = lab.script("image", &line);
    lab.write("books/cert.image", image.to_str().unwrap());
    lab.write(
        "books/lists.lisp",
        format!("{LISTS}(only-here (defun f (x) x))"),
    );
    cert_pl(&lab, &["books/lists"]).exits(0);
    let proofs = rows(&lab, "books/lists.lisp", "SELECT name FROM proofs");
    assert_eq!(proofs, ["LEN-OF-APPEND"]);
}
