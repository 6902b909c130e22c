//! What a question about a large trace costs.

use crate::acl2::Acl2;
use crate::scratch::Scratch;
use crate::table::{Target, Targets, Unit, heading};
use crate::workloads::FLOOR_MOD;

pub const GROUND_MISS: &[&str] = &["query", "subterm", "(floor x (floor y y))"];

/// Those that should feel instant. The rules are among the most tried.
const QUICK: [&[&str]; 6] = [
    &["origin", "(mod x y)"],
    &["origin", "(mod x (mod y y))"],
    &["why", "default-plus-1"],
    &["why", "|(+ y x)|"],
    &["query", "subterm", "(floor x y)"],
    GROUND_MISS,
];
const MOST_MILLISECONDS: f64 = 50.0;

const OTHERS: [&[&str]; 4] = [
    &["query", "subterm", "(:free (a b) (mod a b))"],
    &["query", "subterm", "(:free (a) (floor a (mod a a)))"],
    &["loops"],
    &["profile"],
];

pub fn run(acl2: &Acl2, scratch: &Scratch, targets: &mut Targets) {
    acl2.record(&acl2.book(FLOOR_MOD), scratch);
    scratch.assert_admitted();
    heading("On floor-mod, with `--proof all` | Time");
    let mut slowest: f64 = 0.0;
    for question in QUICK {
        slowest = slowest.max(ask(question, scratch));
    }
    for question in OTHERS {
        ask(question, scratch);
    }
    targets.add(Target {
        what: "The slowest `origin`, `why RULE` or ground query on floor-mod".into(),
        unit: Unit::Milliseconds,
        measured: slowest,
        most: MOST_MILLISECONDS,
    });
}

fn ask(question: &[&str], scratch: &Scratch) -> f64 {
    let milliseconds = scratch.milliseconds(question);
    let cell = question.join(" ").replace('|', "\\|");
    println!("| `{cell}` | {milliseconds:.0} ms |");
    milliseconds
}
