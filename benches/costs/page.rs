//! What the page costs to write and to open.

#[path = "../../tests/cli/browser.rs"]
#[allow(dead_code, reason = "the tests also click")]
mod browser;

use crate::acl2::Acl2;
use crate::measure::{Cost, FEWER_ROUNDS, measure, medians};
use crate::scratch::Scratch;
use crate::table::heading;
use crate::workloads::FLOOR_MOD;
use browser::Browser;
use std::cell::RefCell;
use std::time::Instant;

/// Opening is from the request for the file to its first frame, in a browser that is running.
pub fn run(acl2: &Acl2, scratch: &Scratch) {
    let file = scratch.path("page.html");
    let browser = RefCell::new(Browser::start());
    let record = || acl2.record(&acl2.book(FLOOR_MOD), scratch);
    let write = || measure(scratch.prover(&["report", "-o"]).arg(&file), "");
    let open = || {
        let mut browser = browser.borrow_mut();
        let start = Instant::now();
        browser.open(&file, "");
        let seconds = start.elapsed().as_secs_f64();
        assert!(browser.text("#main h2").contains("Proofs by cost"));
        Cost {
            seconds,
            ..Cost::default()
        }
    };
    let [recorded, written, opened] = medians(FEWER_ROUNDS, &[&record, &write, &open])[..] else {
        unreachable!("there is a cost for each job");
    };
    let megabytes = file.metadata().expect("the page exists").len() as f64 / 1e6;
    heading("Book | `record` | `report` | Share of `record` | `report`'s memory | Page | Opens in");
    println!(
        "| floor-mod | {:.1} s | {:.2} s | 1/{:.1} | {:.0} MB | {megabytes:.1} MB | {:.2} s |",
        recorded.seconds,
        written.seconds,
        recorded.seconds / written.seconds,
        written.own,
        opened.seconds
    );
}
