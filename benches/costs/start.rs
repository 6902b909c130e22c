//! What `prover-acl2` adds to the shortest sessions.

use crate::acl2::Acl2;
use crate::measure::{measure, medians};
use crate::scratch::Scratch;
use crate::table::{Target, Targets, Unit, heading};
use std::process::Command;

const ROUNDS: usize = 21;
/// It loads the hooks and starts the recorder.
const EMPTY: &str = "(good-bye)";
/// It also makes the trace, and saves ACL2's world in it.
const ONE_PROOF: &str = "(thm t) (good-bye)";
const MOST_MILLISECONDS: f64 = 100.0;

pub fn run(acl2: &Acl2, scratch: &Scratch, targets: &mut Targets) {
    heading("Session | `acl2` | `prover-acl2`");
    targets.add(Target {
        what: format!("`prover-acl2`'s start over `acl2`'s, {}", acl2.version),
        unit: Unit::Milliseconds,
        measured: compare(EMPTY, acl2, scratch),
        most: MOST_MILLISECONDS,
    });
    compare(ONE_PROOF, acl2, scratch);
    let complete = scratch.count("SELECT count(*) FROM runs WHERE status = 'complete'");
    assert_eq!(complete, 1, "the session was not recorded");
}

/// Prints the session's row, and gives the milliseconds that are added.
fn compare(session: &str, acl2: &Acl2, scratch: &Scratch) -> f64 {
    let input = format!("{session}\n");
    let plain = || measure(&mut acl2.command(), &input);
    let wrapped = || {
        scratch.remove_trace();
        let mut command = Command::new(env!("CARGO_BIN_EXE_prover-acl2"));
        command.env("ACL2_CUSTOMIZATION", "NONE");
        command.env("PROVER_ACL2", &acl2.program);
        command.env("PROVER_DB", &scratch.db);
        measure(&mut command, &input)
    };
    let costs = medians(ROUNDS, &[&plain, &wrapped]);
    let plain = costs[0].seconds * 1e3;
    let wrapped = costs[1].seconds * 1e3;
    println!("| `{session}` | {plain:.0} ms | {wrapped:.0} ms |");
    wrapped - plain
}
