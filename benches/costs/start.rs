//! What `prover-acl2` adds to a session that does next to nothing: its start, and its end.

use crate::acl2::Acl2;
use crate::measure::{measure, medians};
use crate::scratch::Scratch;
use crate::table::{Target, Targets, Unit, heading};
use std::process::Command;

const ROUNDS: usize = 21;
/// Without a proof, no trace would be made.
const SESSION: &str = "(thm t) (good-bye)\n";
const MOST_MILLISECONDS: f64 = 100.0;

pub fn run(acl2: &Acl2, scratch: &Scratch, targets: &mut Targets) {
    let plain = || measure(&mut acl2.command(), SESSION);
    let wrapped = || {
        scratch.remove_trace();
        let mut command = Command::new(env!("CARGO_BIN_EXE_prover-acl2"));
        command.env("ACL2_CUSTOMIZATION", "NONE");
        command.env("PROVER_ACL2", &acl2.program);
        command.env("PROVER_DB", &scratch.db);
        measure(&mut command, SESSION)
    };
    let costs = medians(ROUNDS, &[&plain, &wrapped]);
    let complete = scratch.count("SELECT count(*) FROM runs WHERE status = 'complete'");
    assert_eq!(complete, 1, "the session was not recorded");

    let plain = costs[0].seconds * 1e3;
    let wrapped = costs[1].seconds * 1e3;
    heading("`(thm t)` in `acl2` | In `prover-acl2`");
    println!("| {plain:.0} ms | {wrapped:.0} ms |");
    targets.add(Target {
        what: format!("`prover-acl2`'s start over `acl2`'s, {}", acl2.version),
        unit: Unit::Milliseconds,
        measured: wrapped - plain,
        most: MOST_MILLISECONDS,
    });
}
