//! The results of a query, as the paper prints them.

use super::{Printer, View, json_list};
use crate::analysis::query::{Introduction, Rest, Results};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// What follows `count` results.
pub(crate) fn closing(count: usize, rest: Rest) -> &'static str {
    if count == 0 {
        "There are no results.\n"
    } else if rest == Rest::Nothing {
        "\nThere are no more results.\n"
    } else {
        ""
    }
}

impl View for Results {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        for (index, introduction) in self.introductions.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            introduction.write(out, printer)?;
        }
        out.write_str(closing(self.introductions.len(), self.rest))
    }

    fn json(&self, printer: Printer) -> Value {
        let more = match self.rest {
            Rest::NotSought => None,
            Rest::Nothing => Some(false),
            Rest::More => Some(true),
        };
        let mut results = json!({
            "more": more,
            "results": json_list(&self.introductions, printer),
        });
        // This answer's keys are in alphabetical order, at every level.
        results.sort_all_objects();
        results
    }
}

impl View for Introduction {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        self.gstack.write(out, printer)?;
        writeln!(out, "The resulting (translated) term is")?;
        writeln!(out, "{}.", printer.term(&self.result).indented(2))?;
        let product = &self.product;
        if product.application == self.application {
            return Ok(());
        }
        writeln!(
            out,
            "Note: The first lemma application above that provides a suitable result"
        )?;
        write!(out, "is at frame {}, and ", product.frame)?;
        if product.result == self.result {
            return writeln!(out, "it's the same result as above.");
        }
        writeln!(out, "that result is")?;
        writeln!(out, "{}.", printer.term(&product.result).indented(2))
    }

    fn json(&self, printer: Printer) -> Value {
        json!({
            "application": self.application,
            "rune": printer.rune(&self.rune),
            "goal": self.goal,
            "instance": printer.term(&self.instance),
            "gstack": self.gstack.json(printer),
            "result": printer.term(&self.result),
            "product": {
                "application": self.product.application,
                "frame": self.product.frame,
                "result": printer.term(&self.product.result),
            },
        })
    }
}
