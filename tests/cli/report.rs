//! The formats of flame graph tools and Perfetto.

use crate::support::Lab;

#[test]
fn exports_hold_every_application() {
    let lab = Lab::builtin();
    lab.example("rev");
    let count = lab.count("SELECT count(*) FROM applications");
    let folded = lab
        .run(&["export", "folded", "-o", "-"])
        .exits(0)
        .prints(&["THM;(:DEFINITION REVERSE);(:REWRITE REVAPPEND-REMOVAL) "])
        .out;
    assert_eq!(
        folded
            .lines()
            .map(|line| line.rsplit(' ').next().unwrap().parse::<i64>().unwrap())
            .sum::<i64>(),
        count
    );
    let events = lab.run(&["export", "perfetto", "-o", "-"]).exits(0).json()["traceEvents"].take();
    let mut ends: Vec<i64> = Vec::new();
    for slice in events
        .as_array()
        .unwrap()
        .iter()
        .filter(|event| event["ph"] == "X")
    {
        let start = slice["ts"].as_i64().unwrap();
        let end = slice["ts"].as_i64().unwrap() + slice["dur"].as_i64().unwrap();
        ends.retain(|outer| *outer > start);
        assert!(
            ends.last().is_none_or(|outer| end <= *outer),
            "{slice} does not nest"
        );
        ends.push(end);
    }
    assert_eq!(
        events
            .as_array()
            .unwrap()
            .iter()
            .filter(|event| event["cat"] == "application")
            .count() as i64,
        count
    );
}
