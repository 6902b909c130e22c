//! A regression's verdicts and causes, and what libraries' rules cost it.

use super::{Printer, View, counted, table};
use crate::analysis::books::{Group, LibraryProfile, LibraryRule, Regression, Skipped};
use crate::store::{Cause, Source, Table};
use serde_json::{Value, json};
use std::fmt::{self, Write};

const MOST_BOOKS_IN_GROUP: usize = 5;

impl View for Regression {
    fn write(&self, out: &mut String, _: Printer) -> fmt::Result {
        let books = counted(self.books.len(), "book");
        match self.failed().count() {
            0 => writeln!(out, "{books} certified, and none failed.")?,
            failed => writeln!(out, "{failed} of {books} failed.")?,
        }
        for group in self.groups() {
            write_group(out, &group)?;
        }
        let mut books = book_table(self);
        // The groups have the complaints, which are long.
        books.columns.pop();
        for row in &mut books.rows {
            row.pop();
        }
        write!(out, "\n{}", table::text(&books))
    }

    fn json(&self, _: Printer) -> Value {
        let group_json = |group: &Group| {
            json!({
                "cause": group.cause,
                "rune": group.culprit,
                "complaint": group.complaint,
                "books": Vec::from_iter(group.books.iter().map(|book| &book.name)),
            })
        };
        json!({
            "causes": Vec::from_iter(self.groups().iter().map(group_json)),
            "books": table::json(&book_table(self)),
            "skipped": skipped_json(&self.skipped),
        })
    }
}

fn write_group(out: &mut String, group: &Group) -> fmt::Result {
    let books = counted(group.books.len(), "book");
    writeln!(out, "\n{books}: {}", reason(group))?;
    for book in group.books.iter().take(MOST_BOOKS_IN_GROUP) {
        match &book.latest.theorem {
            Some(theorem) => writeln!(out, "  {}, at {theorem}", book.name)?,
            None => writeln!(out, "  {}", book.name)?,
        }
    }
    match group.books.len().saturating_sub(MOST_BOOKS_IN_GROUP) {
        0 => Ok(()),
        more => writeln!(out, "  and {more} more"),
    }
}

fn reason(group: &Group) -> String {
    if let Some(complaint) = group.complaint {
        return complaint.into();
    }
    let rune = group.culprit.unwrap_or("a rule");
    let used = format!("{rune}, which the last good run used,");
    match group.cause {
        Cause::Disabled => format!("{used} is disabled."),
        Cause::Absent => format!("{used} is gone."),
        Cause::Restated => format!("{used} has been restated."),
        Cause::HeldBack => format!("{used} is held back by a hint."),
        Cause::Loop => format!("{rune} is in a loop."),
        Cause::Suspect => format!("{rune} is the likeliest suspect, by the failed proof alone."),
        Cause::False => "the theorem is false.".into(),
        Cause::Conjecture => "the conjecture is not the one that was last proved.".into(),
        Cause::Hints => "the hints are not those of the last good run.".into(),
        Cause::CutShort => "the proof was cut short.".into(),
        Cause::Error => "ACL2 refused an event.".into(),
        Cause::Unknown => "the trace shows no likely cause.".into(),
    }
}

pub(crate) fn book_table(regression: &Regression) -> Table {
    let mut table = Table::new(&[
        "book",
        "verdict",
        "started",
        "seconds",
        "proofs",
        "frames",
        "theorem",
        "cause",
        "rune",
        "complaint",
    ]);
    for book in &regression.books {
        let latest = &book.latest;
        let verdict = if latest.is_certified {
            "certified"
        } else {
            "failed"
        };
        table.rows.push(vec![
            json!(book.name),
            json!(verdict),
            json!(latest.started),
            json!(latest.seconds),
            json!(latest.proofs),
            json!(latest.frames),
            json!(latest.theorem),
            json!(latest.cause),
            json!(latest.culprit),
            json!(latest.complaint),
        ]);
    }
    table
}

fn skipped_json(skipped: &[Skipped]) -> Value {
    let one = |it: &Skipped| json!({"book": it.book, "error": it.why.to_string()});
    skipped.iter().map(one).collect()
}

/// A profile, and how many rows each of its tables may have.
pub(crate) struct Costliest<'a> {
    pub profile: &'a LibraryProfile,
    pub limit: usize,
}

impl Costliest<'_> {
    pub fn rules(&self) -> Table {
        rule_table(self.profile.rules.iter().take(self.limit))
    }

    fn never_helped(&self) -> Table {
        rule_table(self.profile.never_helped().take(self.limit))
    }
}

impl View for Costliest<'_> {
    fn write(&self, out: &mut String, _: Printer) -> fmt::Result {
        let frames = counted(self.profile.tries, "frame");
        writeln!(out, "{frames} in {}.", counted(self.profile.books, "book"))?;
        if self.profile.rules.is_empty() {
            return writeln!(out, "No library's rule was tried.");
        }
        if self.profile.never_helped().next().is_none() {
            writeln!(out, "\nEach library rule that was tried helped somewhere.")?;
        } else {
            writeln!(out, "\nThe costliest library rules that helped in no book:")?;
            write!(out, "{}", table::text(&self.never_helped()))?;
        }
        writeln!(out, "\nThe costliest library rules of all:")?;
        write!(out, "{}", table::text(&self.rules()))
    }

    fn json(&self, _: Printer) -> Value {
        json!({
            "books": self.profile.books,
            "tries": self.profile.tries,
            "never_helped": table::json(&self.never_helped()),
            "rules": table::json(&self.rules()),
            "skipped": skipped_json(&self.profile.skipped),
        })
    }
}

fn rule_table<'a>(rules: impl Iterator<Item = &'a LibraryRule>) -> Table {
    let mut table = Table::new(&["total", "own", "tries", "useful", "books", "rune", "from"]);
    for rule in rules {
        let source = match &rule.source {
            Source::Book { path, .. } => path,
            Source::Own | Source::Acl2 => "ACL2",
        };
        table.rows.push(vec![
            json!(rule.cost.total),
            json!(rule.cost.own),
            json!(rule.cost.tries),
            json!(rule.cost.useful),
            json!(rule.books),
            json!(rule.cost.rune.to_string()),
            json!(source),
        ]);
    }
    table
}
