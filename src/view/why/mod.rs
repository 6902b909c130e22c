//! Why a rule did not fire.

mod matched;
mod mismatch;
mod unmatched;

use super::{Printer, View, counted, json_list};
use crate::analysis::why::{Obstacle, Why};
use crate::lisp::suggestion;
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Why {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let rule = printer.object(&self.designator);
        if let [Obstacle::NoSuchRule { near_names }] = self.obstacles.as_slice() {
            return writeln!(out, "There is no rule {rule}.{}", suggestion(near_names));
        }
        if self.attempts == 0 {
            writeln!(
                out,
                "The rewriter never tried {rule} on a target that it matched."
            )?;
        } else {
            writeln!(out, "{rule} matched {}.", counted(self.attempts, "time"))?;
        }
        for group in &self.groups {
            writeln!(out)?;
            group.write(out, printer)?;
        }
        for obstacle in &self.obstacles {
            writeln!(out)?;
            obstacle.write(out, printer)?;
        }
        Ok(())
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
