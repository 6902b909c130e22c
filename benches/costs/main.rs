//! What recording and asking cost, beside ACL2 alone. docs/performance.md says how to run it.

mod acl2;
mod builtin;
mod growth;
mod measure;
mod page;
mod questions;
mod recording;
mod scratch;
mod start;
mod table;
mod why;
mod workloads;

use acl2::Acl2;
use scratch::Scratch;
use table::Targets;

fn main() {
    // Cargo passes `--bench`.
    let parts = Vec::from_iter(std::env::args().skip(1).filter(|it| !it.starts_with('-')));
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|it| it == part);
    let programs = std::env::var_os("PROVER_ACL2S")
        .or(std::env::var_os("ACL2"))
        .unwrap_or_else(|| "acl2".into());

    let mut targets = Targets::default();
    for (index, program) in std::env::split_paths(&programs).enumerate() {
        let scratch = Scratch::new();
        let acl2 = Acl2::new(program, &scratch);
        println!("\n## ACL2 {}", acl2.version);
        if wants("record") {
            recording::run(&acl2, &scratch, &mut targets);
        }
        if wants("start") {
            start::run(&acl2, &scratch, &mut targets);
        }
        if wants("builtin") {
            builtin::run(&acl2, &scratch);
        }
        // The rest are about the trace, which either ACL2 writes alike.
        if index > 0 {
            continue;
        }
        if wants("theorems") {
            growth::with_theorems(&acl2, &scratch, &mut targets);
        }
        if wants("questions") {
            questions::run(&acl2, &scratch, &mut targets);
        }
        if wants("why") {
            why::run(&acl2, &scratch);
        }
        if wants("page") {
            page::run(&acl2, &scratch);
        }
        if wants("growth") {
            growth::with_applications(&acl2, &scratch);
        }
    }
    targets.print();
}
