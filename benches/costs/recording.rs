//! What recording costs, over the fastest run of the same file without it.

use crate::acl2::{Acl2, Settings, ld};
use crate::measure::{Cost, FEWER_ROUNDS, Job, ROUNDS, medians};
use crate::scratch::Scratch;
use crate::table::{Target, Targets, Unit, heading};
use crate::workloads::{self, FLOOR_MOD, QSORT, TAUTOLOGY};
use std::path::Path;

const TINY_PAIRS: usize = 2000;
const MOST_FOR_HARD_WORKLOAD: f64 = 2.0;

fn most_for_book(book: &str, acl2: &Acl2) -> Option<f64> {
    match (book, acl2.version.as_str()) {
        (TAUTOLOGY, "8.5") => Some(1.6),
        (_, "8.5") => None,
        (FLOOR_MOD, _) => Some(1.15),
        _ => Some(1.3),
    }
}

pub fn run(acl2: &Acl2, scratch: &Scratch, targets: &mut Targets) {
    heading(
        "Workload | Applications | Plain | `with-brr-data` | `record` | Its processor time \
         | ACL2's memory | `prover`'s | Trace",
    );
    let mut aim = |name: &str, measured: f64, most: f64| {
        targets.add(Target {
            what: format!("{name}, {}", acl2.version),
            unit: Unit::Times,
            measured,
            most,
        });
    };
    for book in [QSORT, TAUTOLOGY, FLOOR_MOD] {
        let name = book.rsplit('/').next().unwrap_or(book);
        let ratio = compare(name, &acl2.book(book), acl2, scratch);
        if let Some(most) = most_for_book(book, acl2) {
            aim(name, ratio, most);
        }
    }

    // The hard workloads have a target only on a current ACL2.
    if acl2.version == "8.5" {
        return;
    }
    let mut worst: f64 = 0.0;
    for (name, text) in [
        ("Backchain limit", workloads::backchain_limit("p")),
        ("The same, one level down", workloads::backchain_limit("h")),
        ("Large library", workloads::large_library()),
        ("Large constant", workloads::large_constant()),
        ("Tiny events", workloads::tiny_events(TINY_PAIRS)),
    ] {
        let file = scratch.write("workload.lisp", &text);
        worst = worst.max(compare(name, &file, acl2, scratch));
    }
    aim("The worst hard workload", worst, MOST_FOR_HARD_WORKLOAD);
}

/// Prints the workload's row, and gives the ratio of wall times.
fn compare(name: &str, file: &Path, acl2: &Acl2, scratch: &Scratch) -> f64 {
    let plain_form = ld(file);
    let brr_data_form = format!("(with-brr-data {plain_form})");
    let jobs: [Job; 5] = [
        &|| acl2.record(file, scratch),
        &|| acl2.plain(&plain_form, Settings::Acl2s),
        &|| acl2.plain(&plain_form, Settings::Ours),
        &|| acl2.plain(&brr_data_form, Settings::Acl2s),
        &|| acl2.plain(&brr_data_form, Settings::Ours),
    ];
    let possible = if acl2.has_brr_data { &jobs } else { &jobs[..3] };
    let is_long = file == acl2.book(FLOOR_MOD);
    let costs = medians(if is_long { FEWER_ROUNDS } else { ROUNDS }, possible);
    scratch.assert_admitted();

    let recorded = costs[0];
    let plain = Cost::least(costs[1], costs[2]);
    let brr_data = match costs[3..] {
        [one, other] => format!("{:.2}x", Cost::least(one, other).seconds / plain.seconds),
        _ => String::new(),
    };
    let ratio = recorded.seconds / plain.seconds;
    println!(
        "| {name} | {} | {:.2} s | {brr_data} | {ratio:.2}x | {:.2}x | {:.2}x | {:.0} MB | {:.1} MB |",
        scratch.applications(),
        plain.seconds,
        recorded.processor_seconds / plain.processor_seconds,
        recorded.child / plain.own.max(plain.child),
        recorded.own,
        scratch.bytes() / 1e6,
    );
    ratio
}
