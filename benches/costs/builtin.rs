//! The built-in prover, recording, beside ACL2 alone.

use crate::acl2::{Acl2, Settings, ld};
use crate::measure::{Cost, Job, ROUNDS, medians};
use crate::scratch::Scratch;
use crate::table::heading;

const BOOKS: &str = "textbook/chap10/adder textbook/chap10/fact textbook/chap10/insertion-sort \
    textbook/chap10/tree textbook/chap10/ac-example textbook/chap11/perm textbook/chap11/perm-append \
    textbook/chap11/qsort textbook/chap11/mergesort textbook/chap11/compress textbook/chap11/xtr \
    sorting/perm sorting/ordered-perms sorting/convert-perm-to-how-many sorting/isort sorting/msort";

#[derive(Default)]
struct Totals {
    plain_seconds: f64,
    builtin_seconds: f64,
    worst_ratio: f64,
    megabytes: f64,
    events: i64,
    admitted: i64,
}

pub fn run(acl2: &Acl2, scratch: &Scratch) {
    let mut totals = Totals::default();
    for book in BOOKS.split_whitespace().map(|name| acl2.book(name)) {
        let jobs: [Job; 3] = [
            &|| scratch.record_builtin(&book),
            &|| acl2.plain(&ld(&book), Settings::Acl2s),
            &|| acl2.plain(&ld(&book), Settings::Ours),
        ];
        let costs = medians(ROUNDS, &jobs);
        let builtin = costs[0];
        let plain = Cost::least(costs[1], costs[2]);
        totals.plain_seconds += plain.seconds;
        totals.builtin_seconds += builtin.seconds;
        totals.worst_ratio = totals.worst_ratio.max(builtin.seconds / plain.seconds);
        totals.megabytes = totals.megabytes.max(builtin.own);
        totals.events += scratch.count("SELECT count(*) FROM events");
        totals.admitted += scratch.count("SELECT count(*) FROM events WHERE status = 'ok'");
    }
    heading("Events admitted | Plain ACL2 | Built-in, recording | Worst ratio | Peak memory");
    println!(
        "| {} of {} | {:.2} s | {:.2} s | {:.2}x | {:.0} MB |",
        totals.admitted,
        totals.events,
        totals.plain_seconds,
        totals.builtin_seconds,
        totals.worst_ratio,
        totals.megabytes,
    );
}
