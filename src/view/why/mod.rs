//! Why a rule did not fire.

mod advice;
pub(super) mod attempt;
mod groups;
mod mismatch;
pub(super) mod obstacle;

use super::screen::Screen;
use super::{Printer, View, counted, json_list, written};
use crate::analysis::why::{Group, Obstacle, Why};
use crate::lisp::suggestion;
use crate::trace::Outcome;
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// How far down an explanation is shown, each time that the last does not fit.
const LEVELS: [usize; 5] = [usize::MAX, 3, 2, 1, 0];

impl View for Why {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let rule = printer.object(&self.designator);
        if let [Obstacle::NoSuchRule { near_names }] = self.obstacles.as_slice() {
            return writeln!(out, "There is no rule {rule}.{}", suggestion(near_names));
        }
        let mut screen = Screen::new(printer);
        if self.attempts > 0 {
            screen.add([format!(
                "{rule} matched {}.\n",
                counted(self.attempts, "time")
            )]);
        }
        let went_well =
            |group: &&Group| group.outcome == Outcome::Applied && group.forced.is_none();
        let (successes, failures): (Vec<_>, Vec<_>) = self.groups.iter().partition(went_well);
        let (first, others) = failures.split_at(failures.len().min(1));
        for group in first {
            screen.add(versions(printer, group));
        }
        for obstacle in &self.obstacles {
            screen.add(obstacle::versions(printer, obstacle));
        }
        for group in others.iter().chain(&successes) {
            screen.add(versions(printer, group));
        }
        screen.write(out)
    }

    fn json(&self, printer: Printer) -> Value {
        json!({
            "rule": printer.object(&self.designator),
            "attempts": self.attempts,
            "groups": json_list(&self.groups, printer),
            "obstacles": json_list(&self.obstacles, printer),
        })
    }
}

/// A group's text, ever shorter.
fn versions(printer: Printer, group: &Group) -> impl Iterator<Item = String> {
    let explained =
        LEVELS.map(|levels| written(|out| groups::write_group(out, printer, group, levels)));
    let heading = written(|out| groups::write_heading(out, printer, group));
    explained.into_iter().chain([heading.replace(":\n", ".\n")])
}
