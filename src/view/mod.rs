//! Answers as text and as JSON, with one module for each analysis.
//!
//! A view has the sentences and the layout. It reads nothing from the trace: all that it shows is
//! in the answer.

pub(crate) mod books;
mod checkpoints;
pub(crate) mod context;
pub(crate) mod diff;
pub(crate) mod failure;
pub(crate) mod gstack;
mod loops;
pub(crate) mod origin;
mod printer;
pub(crate) mod profile;
pub(crate) mod query;
pub(crate) mod question;
pub(crate) mod scope;
mod screen;
mod show;
pub(crate) mod suspects;
pub(crate) mod table;
mod why;

pub(crate) use printer::{Mark, Printer, Shown};

use crate::store::GoalName;
use serde_json::Value;
use std::fmt;

/// How an answer is shown.
pub(crate) trait View {
    /// Appends it as whole lines.
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result;

    /// Scripts rely on the keys, so a later version only adds to them.
    fn json(&self, printer: Printer) -> Value;

    fn text(&self, printer: Printer) -> String {
        written(|out| self.write(out, printer))
    }
}

/// What `write` appends to an empty text.
fn written(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    _ = write(&mut text);
    text
}

fn json_list(items: &[impl View], printer: Printer) -> Value {
    items.iter().map(|item| item.json(printer)).collect()
}

/// `1 rule`, `2,500 rules`.
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", indicatif::HumanCount(count))
}

/// ` in Subgoal 2`, or nothing outside any goal.
fn in_goal(goal: &Option<GoalName>) -> String {
    match goal {
        Some(goal) => format!(" in {goal}"),
        None => String::new(),
    }
}
