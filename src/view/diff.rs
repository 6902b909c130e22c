//! The proofs that changed between two runs.

use super::{Printer, View, counted};
use crate::analysis::diff::{Blame, Change, Deed, Diff, Divergence, Pair, Side};
use crate::store::{GoalName, RunId};
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Diff {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        writeln!(
            out,
            "From run {} to run {}: {} changed, and {} did not.",
            self.runs.old,
            self.runs.new,
            counted(self.changes.len(), "proof"),
            self.unchanged
        )?;
        for change in &self.changes {
            let old = side_text(change.sides.old.as_ref());
            let new = side_text(change.sides.new.as_ref());
            writeln!(out, "\n{}: {old} -> {new}", change.name)?;
            if let Some(divergence) = &change.divergence {
                write_divergence(out, printer, &self.runs, divergence)?;
            }
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        let change_json = |change: &Change| {
            let old = change.sides.old.as_ref().map(side_json);
            let new = change.sides.new.as_ref().map(side_json);
            json!({
                "name": change.name,
                "sides": [old, new],
                "divergence": change.divergence.as_ref().map(|it| divergence_json(printer, it)),
            })
        };
        json!({
            "runs": [self.runs.old, self.runs.new],
            "unchanged": self.unchanged,
            "changes": Vec::from_iter(self.changes.iter().map(change_json)),
        })
    }
}

fn side_text(side: Option<&Side>) -> String {
    let Some(side) = side else {
        return "absent".into();
    };
    let applications = counted(side.applications, "application");
    let goals = counted(side.goals, "goal");
    format!("{} ({applications}, {goals})", side.status)
}

fn side_json(side: &Side) -> Value {
    json!({
        "proof": side.proof,
        "status": side.status,
        "applications": side.applications,
        "goals": side.goals,
    })
}

fn write_divergence(
    out: &mut String,
    printer: Printer,
    runs: &Pair<RunId>,
    divergence: &Divergence,
) -> fmt::Result {
    if let Some(goal) = &divergence.goal {
        writeln!(out, "  They first differ in {goal}.")?;
    }
    let next = &divergence.next;
    writeln!(out, "  Run {} {}", runs.old, deed(printer, &next.old))?;
    writeln!(out, "  Run {} {}", runs.new, deed(printer, &next.new))?;
    if let Some(rune) = divergence.blame.rune() {
        writeln!(out, "  The rule responsible is {}.", printer.rune(rune))?;
    }
    writeln!(out, "  {}", because(&divergence.blame))
}

fn divergence_json(printer: Printer, divergence: &Divergence) -> Value {
    let next = &divergence.next;
    json!({
        "goal": divergence.goal,
        "next": [deed(printer, &next.old), deed(printer, &next.new)],
        "responsible": divergence.blame.rune().map(|rune| printer.rune(rune)),
        "because": because(&divergence.blame),
    })
}

/// What follows "Run 1".
fn deed(printer: Printer, deed: &Deed) -> String {
    match deed {
        Deed::SetOutToProve(term) => format!("set out to prove {}", printer.untranslated(term)),
        Deed::Tried {
            application,
            rune,
            target,
        } => format!(
            "tried {} on {} (application {application})",
            printer.rune(rune),
            printer.term(target)
        ),
        Deed::GaveUp {
            application,
            rune,
            reason,
        } => format!(
            "gave up {} (application {application}) because {}",
            printer.rune(rune),
            printer.reason(reason)
        ),
        Deed::Got {
            application,
            rune,
            result,
        } => format!(
            "got {} from {} (application {application})",
            printer.result(result),
            printer.rune(rune)
        ),
        Deed::WasCutShort { application, rune } => format!(
            "was cut short in {} (application {application})",
            printer.rune(rune)
        ),
        Deed::Preprocessed { rune, target } => format!(
            "used {} on {} in preprocessing",
            printer.rune(rune),
            printer.term(target)
        ),
        Deed::FinishedGoal {
            goal,
            processor,
            runes,
        } => format!(
            "finished {} by {processor}, using {}",
            goal.as_ref().map_or("", GoalName::as_str),
            printer.object(runes)
        ),
        Deed::Nothing => "did no more".into(),
    }
}

fn because(blame: &Blame) -> String {
    match blame {
        Blame::ConjectureChanged => "The conjecture itself changed.".into(),
        Blame::Disabled { run, .. } => format!("It was disabled in run {run}."),
        Blame::Restated { .. } => "Its statement differs between the runs.".into(),
        Blame::UsedInOnlyOne {
            used_in, unused_in, ..
        } => format!(
            "Run {used_in} used it there, and run {unused_in} never did: \
             it was disabled, absent or not reached."
        ),
        Blame::UsedThere { run, .. } => format!("It is what run {run} used where the two part."),
        Blame::NoRule => "No rule was involved; compare the hints.".into(),
    }
}
