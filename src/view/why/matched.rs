//! A group of attempts, with one of them followed to its root cause.

use crate::analysis::why::{Attempt, Group};
use crate::trace::Outcome;
use crate::view::{Printer, Shown, View, counted};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// How much further in each level of an explanation starts.
const INDENT: usize = 2;

impl View for Group {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let example = &self.example;
        write_heading(out, printer, self)?;
        let target = printer.untranslated(&example.target);
        writeln!(out, "{}.", target.labelled("  The target was "))?;
        if let Some(result) = &example.result {
            let label = match self.outcome {
                Outcome::Applied => "  The result was ",
                _ => "  The rhs became ",
            };
            writeln!(out, "{}.", printer.result(result).labelled(label))?;
        }
        write_explanation(out, printer, example, INDENT)?;
        if example.needed.is_some() {
            write_assumptions(out, printer, self)?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        json!({
            "count": self.count,
            "outcome": self.outcome,
            "reason_kind": self.reason_kind,
            "hyp": self.hyp,
            "goal": self.goal,
            "example": attempt_json(printer, &self.example),
            "assumptions": assumptions(printer, self),
            "other_assumptions": self.other_assumptions,
        })
    }
}

fn attempt_json(printer: Printer, attempt: &Attempt) -> Value {
    json!({
        "application": attempt.application,
        "rune": printer.rune(&attempt.rune),
        "target": printer.untranslated(&attempt.target),
        "result": attempt.result.as_ref().map(|result| printer.result(result)),
        "reason": attempt.reason.as_ref().map(|reason| printer.reason(reason)),
        "needed": attempt.needed.as_ref().map(|needed| printer.untranslated(needed)),
        "tried": Vec::from_iter(attempt.tried.iter().map(|it| attempt_json(printer, it))),
        "omitted": attempt.omitted,
    })
}

fn assumptions<'a>(printer: Printer<'a>, group: &Group) -> Vec<Shown<'a>> {
    let entries = group.assumptions.iter();
    entries
        .map(|(term, types)| printer.assumption(term, *types))
        .collect()
}

fn write_heading(out: &mut String, printer: Printer, group: &Group) -> fmt::Result {
    let rune = printer.rune(&group.example.rune);
    let times = counted(group.count, "time");
    write!(out, "{rune} {} {times}", group.outcome)?;
    if let Some(hyp) = group.hyp {
        write!(out, " at :HYP {hyp}")?;
    }
    if let Some(kind) = group.reason_kind {
        write!(out, " ({kind})")?;
    }
    write!(out, ", as in application {}", group.example.application)?;
    if let Some(goal) = &group.goal {
        write!(out, " of {goal}")?;
    }
    writeln!(out, ":")
}

fn write_explanation(
    out: &mut String,
    printer: Printer,
    attempt: &Attempt,
    indent: usize,
) -> fmt::Result {
    let margin = " ".repeat(indent);
    if let Some(needed) = &attempt.needed {
        let label = format!("{margin}It needed ");
        writeln!(out, "{}.", printer.untranslated(needed).labelled(&label))?;
    }
    if let Some(reason) = &attempt.reason {
        let reason = printer.reason(reason).replace('\n', &format!("\n{margin}"));
        writeln!(out, "{margin}It failed because {reason}")?;
    }
    for tried in &attempt.tried {
        writeln!(
            out,
            "{margin}- {} was tried on {} (application {}).",
            printer.rune(&tried.rune),
            printer.untranslated(&tried.target),
            tried.application
        )?;
        write_explanation(out, printer, tried, indent + INDENT)?;
    }
    if attempt.omitted > 0 {
        let more = counted(attempt.omitted, "more failure");
        let id = attempt.application;
        writeln!(out, "{margin}- ... and {more}: see `prover show {id}`.")?;
    }
    Ok(())
}

fn write_assumptions(out: &mut String, printer: Printer, group: &Group) -> fmt::Result {
    let others = group.other_assumptions;
    let heading = match (group.assumptions.len(), others) {
        (0, 0) => "Nothing was known.".into(),
        (0, _) => format!("None of the {} bears on it.", counted(others, "assumption")),
        (_, 0) => "Only this was known:".into(),
        (_, _) => format!("Known, beside {}:", counted(others, "other assumption")),
    };
    writeln!(out, "  {heading}")?;
    for assumption in assumptions(printer, group) {
        writeln!(out, "{}", assumption.indented(2 * INDENT))?;
    }
    Ok(())
}
