//! A group of attempts, with one of them explained.

use super::attempt::{INDENT, write_explanation};
use crate::analysis::why::{Forcing, Group, Way};
use crate::trace::{Outcome, UseKind};
use crate::view::{Mark, Printer, Shown, View, counted};
use serde_json::{Value, json};
use std::fmt::{self, Write};

const MOST_ASSUMPTIONS_IN_BRIEF: usize = 4;

/// `levels` of the failures under its example are shown.
pub(super) fn write_group(
    out: &mut String,
    printer: Printer,
    group: &Group,
    levels: usize,
) -> fmt::Result {
    let example = &group.example;
    write_heading(out, printer, group)?;
    let (target, result) = match (example.way, group.outcome) {
        (Way::Use(UseKind::CompoundRecognizer), _) => return Ok(()),
        (Way::Use(UseKind::ForwardChaining), Outcome::Applied) => ("trigger", "It gave"),
        (Way::Use(UseKind::ForwardChaining), _) => ("trigger", "As one that may loop, it dropped"),
        (Way::Use(UseKind::Meta), _) => ("target", "It returned"),
        (_, Outcome::Applied) => ("target", "The result was"),
        _ => ("target", "The rhs became"),
    };
    let shown = printer.marked(&example.target, Mark::InQuestion);
    writeln!(out, "{}.", shown.labelled(&format!("  The {target} was ")))?;
    if let Some(made) = &example.result {
        writeln!(
            out,
            "{}.",
            printer.result(made).sentence(&format!("  {result} "))
        )?;
    }
    if let Some(forcing) = &group.forced {
        write_forcing(out, printer, forcing)?;
    }
    write_explanation(out, printer, example, INDENT, levels)?;
    if example.needed.is_some() && example.application().is_some() {
        write_assumptions(out, printer, group)?;
    }
    if let Some(advice) = &example.advice {
        write!(out, "  {}", advice.text(printer))?;
    }
    Ok(())
}

fn write_forcing(out: &mut String, printer: Printer, forcing: &Forcing) -> fmt::Result {
    let label = if forcing.is_case_split {
        "  It applied only by a CASE-SPLIT on "
    } else {
        "  It applied only by forcing "
    };
    writeln!(
        out,
        "{}.",
        printer
            .marked(&forcing.needed, Mark::Failing)
            .sentence(label)
    )?;
    match &forcing.failed_goal {
        Some(goal) => writeln!(
            out,
            "  The goal to prove that failed, at the checkpoint {}.",
            goal.name
        ),
        None => Ok(()),
    }
}

impl View for Group {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        write_group(out, printer, self, usize::MAX)
    }

    fn json(&self, printer: Printer) -> Value {
        let forced = self.forced.as_ref().map(|forcing| {
            json!({
                "needed": printer.untranslated(&forcing.needed),
                "case_split": forcing.is_case_split,
                "failed_goal": forcing.failed_goal.as_ref().map(|goal| &goal.name),
            })
        });
        json!({
            "count": self.count,
            "outcome": self.outcome,
            "reason_kind": self.reason_kind,
            "hyp": self.hyp,
            "goal": self.goal,
            "in_checkpoint": self.is_in_checkpoint,
            "example": self.example.json(printer),
            "forced": forced,
            "assumptions": assumptions(printer, self),
            "other_assumptions": self.other_assumptions,
        })
    }
}

fn assumptions<'a>(printer: Printer<'a>, group: &Group) -> Vec<Shown<'a>> {
    let entries = group.assumptions.iter();
    entries
        .map(|(term, types)| printer.assumption(term, *types))
        .collect()
}

pub(super) fn write_heading(out: &mut String, printer: Printer, group: &Group) -> fmt::Result {
    let rune = printer.rune(&group.example.rune);
    let times = counted(group.count, "time");
    write!(out, "{rune} {} {times}", group.outcome)?;
    if let Some(hyp) = group.hyp {
        write!(out, " at :HYP {hyp}")?;
    }
    if let Some(kind) = group.reason_kind {
        write!(out, " ({kind})")?;
    }
    match (group.example.application(), &group.goal) {
        (Some(id), Some(goal)) => writeln!(out, ", as in application {id} of {goal}:"),
        (Some(id), None) => writeln!(out, ", as in application {id}:"),
        (None, Some(goal)) => writeln!(out, ", as in {goal}:"),
        (None, None) => writeln!(out, "."),
    }
}

fn write_assumptions(out: &mut String, printer: Printer, group: &Group) -> fmt::Result {
    let mut shown = assumptions(printer, group);
    if printer.is_brief {
        shown.truncate(MOST_ASSUMPTIONS_IN_BRIEF);
    }
    let others = group.other_assumptions + group.assumptions.len() - shown.len();
    let heading = match (shown.len(), others) {
        (0, 0) => "Nothing was known.".into(),
        (0, _) => format!("None of the {} bears on it.", counted(others, "assumption")),
        (_, 0) => "Only this was known:".into(),
        (_, _) => format!("Known, beside {}:", counted(others, "other assumption")),
    };
    writeln!(out, "  {heading}")?;
    for assumption in shown {
        writeln!(out, "{}", assumption.indented(2 * INDENT))?;
    }
    Ok(())
}
