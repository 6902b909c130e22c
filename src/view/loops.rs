//! A loop, as its rules and one turn of it.

use super::scope::description;
use super::{Printer, Shown, View, counted, json_list};
use crate::analysis::loops::{Link, Loop, Loops, Site};
use serde_json::{Value, json};
use std::fmt::{self, Write};

const MOST_RUNES_SHOWN: usize = 10;
/// A turn of that many rules, and the start of the next.
const MOST_LINKS_SHOWN: usize = MOST_RUNES_SHOWN + 1;

impl View for Loops<'_> {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        if self.loops.is_empty() {
            return writeln!(out, "There is no loop in {}.", description(self.scope));
        }
        for (index, cycle) in self.loops.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            cycle.write(out, printer)?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        json_list(&self.loops, printer)
    }
}

impl View for Loop {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let proof = &self.proof;
        write!(out, "Proof {} ({}) was cut short", proof.id, proof.name)?;
        if let Some(goal) = &self.goal {
            write!(out, " at {goal}")?;
        }
        writeln!(out, ", after {} of", counted(self.turns, "turn"))?;
        writeln!(out, "{}.\n\nOne turn:", headline(printer, self))?;
        for (index, link) in self.turn.iter().enumerate().take(MOST_LINKS_SHOWN) {
            let is_last = index + 1 == self.turn.len();
            let again = if is_last { "and again " } else { "" };
            write!(out, "  {again}{}", printer.object(&link.used))?;
            if let Some(id) = link.application {
                write!(out, ", in application {id},")?;
            }
            if link.is_expansion {
                write!(out, ", by an :expand hint,")?;
            }
            writeln!(out, " on\n      {}", target(printer, self.site, link))?;
        }
        if self.turn.len() > MOST_LINKS_SHOWN {
            let more = self.turn.len() - MOST_LINKS_SHOWN;
            writeln!(out, "  ... and {more} more.")?;
        }
        if self.turn.iter().any(|link| link.is_expansion) {
            writeln!(
                out,
                "\nAn :expand hint opens a call even if its definition is disabled."
            )?;
            return writeln!(out, "Making the hint match fewer calls breaks the loop.");
        }
        writeln!(out, "\nDisabling one of these rules breaks the loop.")
    }

    fn json(&self, printer: Printer) -> Value {
        let link_json = |link: &Link| {
            json!({
                "rune": printer.object(&link.used),
                "target": target(printer, self.site, link),
                "application": link.application,
                "is_expansion": link.is_expansion,
            })
        };
        json!({
            "proof": self.proof.id,
            "name": self.proof.name,
            "goal": self.goal,
            "site": self.site,
            "turns": self.turns,
            "runes": Vec::from_iter(self.runes.iter().map(|rune| printer.rune(rune))),
            "turn": Vec::from_iter(self.turn.iter().map(link_json)),
        })
    }
}

/// `a loop in rewriting through (:REWRITE A), (:REWRITE B)`.
pub(super) fn headline(printer: Printer, cycle: &Loop) -> String {
    if cycle.runes.is_empty() {
        return format!("a loop in {} through no rule", cycle.site);
    }
    let shown = cycle.runes.iter().take(MOST_RUNES_SHOWN);
    let runes: Vec<String> = shown.map(|rune| printer.rune(rune).to_string()).collect();
    format!("a loop in {} through {}", cycle.site, runes.join(", "))
}

fn target<'a>(printer: Printer<'a>, site: Site, link: &Link) -> Shown<'a> {
    match site {
        Site::Waterfall => printer.clause(&link.target),
        _ => printer.untranslated(&link.target),
    }
}
