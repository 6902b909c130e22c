//! What stood in a rule's way.

use crate::analysis::why::{Meeting, Obstacle};
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, Term};
use crate::view::{Printer, View, counted, in_goal, json_list};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// Where a term on lines of its own starts.
const INDENT: usize = 2;

impl View for Obstacle {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        match self {
            // It is the whole answer, so `Why` says it.
            Self::NoSuchRule { .. } => Ok(()),
            Self::OtherClass { classes } => writeln!(
                out,
                "It makes no rewrite, definition or linear rule: its rule classes are {}.",
                printer.object(classes)
            ),
            Self::NeverCameUp {
                pattern: Some(pattern),
            } => writeln!(
                out,
                "Its function symbol never came up: no target had the form of {}.",
                printer.untranslated(pattern)
            ),
            Self::NeverCameUp { pattern: None } => writeln!(
                out,
                "Its function symbol never came up as a target while it was a rule."
            ),
            Self::Preprocessing {
                count,
                first,
                result,
            } => write_preprocessing(out, printer, *count, first, result.as_ref()),
            Self::Metafunction { rune } => writeln!(
                out,
                "{} is a metafunction. ACL2 runs those without break-rewrite, \
                 so they make no applications.",
                printer.rune(rune)
            ),
            Self::AlwaysDisabled { rune } => writeln!(out, "{} was disabled.", printer.rune(rune)),
            Self::Disabled(meeting) => writeln!(
                out,
                "{} was disabled{}, where it would have matched\n{}",
                printer.rune(&meeting.rune),
                in_goal(&meeting.goal),
                printer.term(&meeting.target).indented(INDENT)
            ),
            Self::Equivalence {
                meeting,
                equiv,
                geneqv,
            } => write_equivalence(out, printer, meeting, *equiv, geneqv),
            Self::NotReached {
                meeting,
                winner,
                is_linear,
            } => write_not_reached(out, printer, meeting, winner.as_ref(), *is_linear),
            Self::NoMatch {
                rune,
                targets,
                closest,
            } => {
                writeln!(
                    out,
                    "{} matched none of {} with its function symbol. The closest:",
                    printer.rune(rune),
                    counted(*targets, "target")
                )?;
                for mismatch in closest {
                    writeln!(out)?;
                    mismatch.write(out, printer)?;
                }
                Ok(())
            }
        }
    }

    fn json(&self, printer: Printer) -> Value {
        match self {
            Self::NoSuchRule { near_names } => json!({
                "kind": "no-such-rule",
                "near_names": near_names,
            }),
            Self::OtherClass { classes } => json!({
                "kind": "other-class",
                "classes": printer.object(classes),
            }),
            Self::NeverCameUp { pattern } => json!({
                "kind": "never-came-up",
                "pattern": pattern.as_ref().map(|pattern| printer.untranslated(pattern)),
            }),
            Self::Preprocessing {
                count,
                first,
                result,
            } => json!({
                "kind": "preprocessing",
                "count": count,
                "rune": printer.rune(&first.rune),
                "goal": first.goal,
                "target": printer.term(&first.target),
                "result": result.as_ref().map(|result| printer.term(result)),
            }),
            Self::Metafunction { rune } => json!({
                "kind": "metafunction",
                "rune": printer.rune(rune),
            }),
            Self::AlwaysDisabled { rune } => json!({
                "kind": "disabled",
                "rune": printer.rune(rune),
                "goal": null,
                "target": null,
            }),
            Self::Disabled(meeting) => json!({
                "kind": "disabled",
                "rune": printer.rune(&meeting.rune),
                "goal": meeting.goal,
                "target": printer.term(&meeting.target),
            }),
            Self::Equivalence {
                meeting,
                equiv,
                geneqv,
            } => json!({
                "kind": "equivalence",
                "rune": printer.rune(&meeting.rune),
                "goal": meeting.goal,
                "target": printer.term(&meeting.target),
                "equiv": printer.symbol(*equiv),
                "geneqv": printer.object(geneqv),
            }),
            Self::NotReached {
                meeting,
                winner,
                is_linear,
            } => json!({
                "kind": "not-reached",
                "rune": printer.rune(&meeting.rune),
                "goal": meeting.goal,
                "target": printer.term(&meeting.target),
                "winner": winner.as_ref().map(|winner| printer.rune(winner)),
                "linear": is_linear,
            }),
            Self::NoMatch {
                rune,
                targets,
                closest,
            } => json!({
                "kind": "no-match",
                "rune": printer.rune(rune),
                "targets": targets,
                "closest": json_list(closest, printer),
            }),
        }
    }
}

fn write_preprocessing(
    out: &mut String,
    printer: Printer,
    count: usize,
    first: &Meeting,
    result: Option<&Term>,
) -> fmt::Result {
    writeln!(
        out,
        "{} fired in preprocessing, {}, first{} on\n{}",
        printer.rune(&first.rune),
        counted(count, "time"),
        in_goal(&first.goal),
        printer.term(&first.target).indented(INDENT)
    )?;
    if let Some(result) = result {
        writeln!(out, "giving\n{}", printer.term(result).indented(INDENT))?;
    }
    writeln!(
        out,
        "Preprocessing makes no applications. \
         The hint :do-not '(preprocess) leaves the rule to the rewriter."
    )
}

fn write_equivalence(
    out: &mut String,
    printer: Printer,
    meeting: &Meeting,
    equiv: Symbol,
    geneqv: &Object,
) -> fmt::Result {
    let allowed = if geneqv.is_nil() {
        "only EQUAL".into()
    } else {
        format!("the geneqv {}", printer.object(geneqv))
    };
    writeln!(out, "{} would have matched", printer.rune(&meeting.rune))?;
    writeln!(out, "{}", printer.term(&meeting.target).indented(INDENT))?;
    writeln!(
        out,
        "but its equivalence, {}, was not allowed there{}: {allowed} had to be kept.",
        printer.symbol(equiv),
        in_goal(&meeting.goal)
    )?;
    writeln!(
        out,
        "A congruence rule for the function around that term would allow it."
    )
}

fn write_not_reached(
    out: &mut String,
    printer: Printer,
    meeting: &Meeting,
    winner: Option<&Rune>,
    is_linear: bool,
) -> fmt::Result {
    let rune = printer.rune(&meeting.rune);
    writeln!(out, "{rune} would have matched{}", in_goal(&meeting.goal))?;
    writeln!(out, "{}", printer.term(&meeting.target).indented(INDENT))?;
    match winner {
        Some(winner) => writeln!(out, "but {} rewrote that first.", printer.rune(winner)),
        None if is_linear => writeln!(
            out,
            "but that term was in no inequality that linear arithmetic worked on."
        ),
        None => writeln!(
            out,
            "but the rewriter did not try it there, as when the function is already being opened."
        ),
    }
}
