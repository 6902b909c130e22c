//! Live sessions on a pseudo-terminal.

use crate::faults::ENDLESS;
use crate::support::{Lab, wait_until};
use rexpect::session::PtySession;
use std::process::{Command, Stdio};

const PATIENCE_MS: u64 = 60_000;
const PROMPT: &str = "ACL2 !>";

pub struct Terminal(PtySession);

impl Terminal {
    pub fn run(mut command: Command) -> Self {
        command.stdin(Stdio::inherit());
        command.stdout(Stdio::inherit()).stderr(Stdio::inherit());
        Self(rexpect::session::spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// Gives what came before `text`.
    #[track_caller]
    pub fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    /// Types a line, and waits for each of `replies` in turn.
    #[track_caller]
    pub fn types(&mut self, line: &str, replies: &[&str]) {
        self.0.send_line(line).unwrap();
        for reply in replies {
            self.sees(reply);
        }
    }

    /// Types Ctrl-D, which must end the program.
    #[track_caller]
    pub fn ends_input(mut self) {
        self.0.send_control('d').unwrap();
        self.ends();
    }

    /// Gives the rest of the output.
    #[track_caller]
    pub fn ends(mut self) -> String {
        self.0.exp_eof().unwrap()
    }
}

/// Runs `test` at the first prompt of `prover-acl2`, and then of `prover record -`.
fn at_both_prompts(test: fn(&Lab, &mut Terminal)) {
    let starts: [fn(&Lab) -> Command; 2] = [Lab::wrapper, |lab| {
        lab.command(&["record", "--engine", "acl2", "-"])
    }];
    for start in starts {
        let lab = Lab::acl2();
        let mut terminal = Terminal::run(start(&lab));
        terminal.sees(PROMPT);
        test(&lab, &mut terminal);
        terminal.types("(quit)", &[]);
        terminal.ends();
        assert_eq!(lab.rows("SELECT status FROM runs"), ["complete"]);
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_live_break_is_acl2s_own() {
    at_both_prompts(|lab, terminal| {
        terminal.types(
            "(progn (defstub p (x) t) (defstub q (x) t) (defaxiom q-if-p (implies (p x) (q x))))",
            &[PROMPT],
        );
        terminal.types(":brr t", &[PROMPT]);
        terminal.types(":monitor q-if-p t", &[PROMPT]);
        terminal.types(
            "(thm (q a))",
            &["(1 Breaking (:REWRITE Q-IF-P) on (Q A):", "1 ACL2 >"],
        );
        terminal.types(":eval", &[":HYP 1 rewrote to (P A).", "1 ACL2 >"]);
        terminal.types(":go", &["1)", "(1 Breaking", "1 ACL2 >"]);
        terminal.types(":a!", &["Abort to ACL2 top-level", PROMPT]);
        terminal.types("(thm (natp (len (cons a b))))", &["Q.E.D.", PROMPT]);
        wait_until("both proofs are in the trace", || {
            lab.rows("SELECT status FROM proofs") == ["aborted", "proved"]
        });
        assert_eq!(
            lab.rows("SELECT outcome FROM applications WHERE proof = 1"),
            ["failed", "aborted"]
        );
    });
}

#[test]
#[ignore = "needs ACL2"]
fn ctrl_c_stops_the_proof_and_not_the_session() {
    at_both_prompts(|lab, terminal| {
        terminal.types(ENDLESS, &[]);
        wait_until("the proof is under way", || {
            lab.count("SELECT count(*) FROM applications") > 1_000
        });
        terminal.0.send_control('c').unwrap();
        terminal.sees("Aborting due to an");
        terminal.sees("interrupt");
        terminal.sees(PROMPT);
        terminal.types("(thm (natp (len (cons a b))))", &["Q.E.D.", PROMPT]);
        wait_until("both proofs are in the trace", || {
            lab.rows("SELECT status FROM proofs") == ["aborted", "proved"]
        });
    });
}

#[test]
#[ignore = "needs ACL2"]
fn verify_reads_its_instructions_from_the_terminal() {
    at_both_prompts(|lab, terminal| {
        terminal.types("(verify (equal (len (append x nil)) (len x)))", &["->:"]);
        terminal.types("induct", &["->:"]);
        terminal.types("(repeat prove)", &["All goals have been proved!", "->:"]);
        terminal.types("exit", &[PROMPT]);
        wait_until("the proof is in the trace", || {
            lab.rows("SELECT status, applications > 0 FROM proofs") == ["proved|1"]
        });
    });
}
