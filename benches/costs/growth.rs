//! How time and size grow with ten times the work.

use crate::acl2::{Acl2, ld};
use crate::measure::{Cost, ROUNDS, medians};
use crate::questions::GROUND_MISS;
use crate::scratch::Scratch;
use crate::table::{Target, Targets, Unit, heading};
use crate::workloads::{self, FLOOR_MOD};
use std::path::Path;

const FEW_PAIRS: usize = 200;
const MANY_PAIRS: usize = 2000;
const MOST_GROWTH: f64 = 11.0;
/// It gives as many applications as floor-mod has.
const ONE_GOAL_SIZE: usize = 365_000;

type Record<'a> = &'a dyn Fn(&Path) -> Cost;

struct Recorded {
    seconds: f64,
    bytes: f64,
}

pub fn with_theorems(acl2: &Acl2, scratch: &Scratch, targets: &mut Targets) {
    heading("Engine | 200 pairs | 2,000 pairs | Time | Size");
    let engines: [(&str, Record); 2] = [
        (&acl2.version, &|file| acl2.record(file, scratch)),
        ("built-in", &|file| scratch.record_builtin(file)),
    ];
    for (engine, record) in engines {
        let [few, many] = [FEW_PAIRS, MANY_PAIRS].map(|pairs| {
            let file = scratch.write("pairs.lisp", &workloads::tiny_events(pairs));
            let seconds = medians(ROUNDS, &[&|| record(&file)])[0].seconds;
            scratch.assert_admitted();
            let bytes = scratch.bytes();
            Recorded { seconds, bytes }
        });
        let growth = many.bytes / few.bytes;
        println!(
            "| {engine} | {:.2} s, {:.1} MB | {:.2} s, {:.1} MB | {:.1}x | {growth:.1}x |",
            few.seconds,
            few.bytes / 1e6,
            many.seconds,
            many.bytes / 1e6,
            many.seconds / few.seconds,
        );
        targets.add(Target {
            what: format!("Trace size for ten times the theorems, {engine}"),
            unit: Unit::Times,
            measured: growth,
            most: MOST_GROWTH,
        });
    }
}

/// Each workload at floor-mod's size and at ten times that, run once.
pub fn with_applications(acl2: &Acl2, scratch: &Scratch) {
    heading("Workload | Applications | `record` | Bytes each | `prover`'s memory | Ground query");
    let floor_mod = format!("{} (ubu 'start)\n", ld(&acl2.book(FLOOR_MOD)));
    for times in [1, 10] {
        let text = format!("(deflabel start)\n{}", floor_mod.repeat(times));
        print_row("floor-mod, repeated", &text, GROUND_MISS, acl2, scratch);
    }
    for times in [1, 10] {
        let text = workloads::one_goal(ONE_GOAL_SIZE * times);
        let question = ["query", "subterm", "(left (left y))"];
        print_row("One goal", &text, &question, acl2, scratch);
    }
}

fn print_row(name: &str, text: &str, question: &[&str], acl2: &Acl2, scratch: &Scratch) {
    let cost = acl2.record(&scratch.write("growth.lisp", text), scratch);
    let applications = scratch.applications();
    println!(
        "| {name} | {applications} | {:.0} s | {:.0} | {:.0} MB | {:.0} ms |",
        cost.seconds,
        scratch.bytes() / applications as f64,
        cost.own,
        scratch.milliseconds(question)
    );
}
