//! What stood in a rule's way.

use crate::analysis::why::{Meeting, Obstacle};
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, RuneClass, Term};
use crate::store::GoalName;
use crate::view::{Mark, Printer, View, counted, in_goal, json_list, written};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// Where a term on lines of its own starts.
const INDENT: usize = 2;

/// An obstacle's text, ever shorter.
pub(super) fn versions(printer: Printer, obstacle: &Obstacle) -> Vec<String> {
    let Obstacle::NoMatch {
        rune,
        targets,
        closest,
    } = obstacle
    else {
        return vec![obstacle.text(printer)];
    };
    let with_closest = |count: usize| {
        written(|out| {
            let targets = counted(*targets, "target");
            write!(
                out,
                "{} matched none of {targets} with its function symbol.",
                printer.rune(rune)
            )?;
            writeln!(out, "{}", if count > 0 { " The closest:" } else { "" })?;
            for mismatch in &closest[..count] {
                writeln!(out)?;
                mismatch.write(out, printer)?;
            }
            Ok(())
        })
    };
    (0..=closest.len()).rev().map(with_closest).collect()
}

impl View for Obstacle {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        if let Some(meeting) = self.meeting() {
            write_meeting(out, printer, self, meeting)?;
        } else {
            write_absence(out, printer, self)?;
        }
        match self.advice() {
            Some(advice) => advice.write(out, printer),
            None => Ok(()),
        }
    }

    fn json(&self, printer: Printer) -> Value {
        let mut value = particulars(printer, self);
        if let Some(meeting) = self.meeting() {
            value["rune"] = json!(printer.rune(&meeting.rune));
            value["goal"] = json!(meeting.goal);
            value["target"] = json!(printer.term(&meeting.target));
        }
        value["try"] = json!(self.advice().map(|advice| advice.json(printer)));
        value
    }
}

fn write_meeting(
    out: &mut String,
    printer: Printer,
    obstacle: &Obstacle,
    meeting: &Meeting,
) -> fmt::Result {
    let rune = printer.rune(&meeting.rune);
    let goal = in_goal(&meeting.goal);
    match obstacle {
        Obstacle::Disabled(_) => writeln!(
            out,
            "{rune} was disabled{goal}, where it would have matched"
        )?,
        _ => writeln!(out, "{rune} would have matched{goal}")?,
    }
    writeln!(
        out,
        "{}",
        printer
            .marked(&meeting.target, Mark::InQuestion)
            .indented(INDENT)
    )?;
    match hindrance(printer, obstacle) {
        Some(hindrance) => writeln!(out, "but {hindrance}"),
        None => Ok(()),
    }
}

/// What follows "it would have matched, but".
pub(in crate::view) fn hindrance(printer: Printer, obstacle: &Obstacle) -> Option<String> {
    Some(match obstacle {
        Obstacle::Equivalence { equiv, geneqv, .. } => format!(
            "its equivalence, {}, was not allowed there: {} had to be kept.",
            printer.symbol(*equiv),
            allowed(printer, geneqv)
        ),
        Obstacle::HandsOff(_) => "a :HANDS-OFF hint kept every rule from that function.".into(),
        Obstacle::Restricted { substitutions, .. } => {
            format!(
                "a :RESTRICT hint held it to {}.",
                printer.object(substitutions)
            )
        }
        Obstacle::NotAsked(meeting) => match meeting.rune.known_class() {
            Some(RuneClass::ForwardChaining) => {
                "forward chaining takes its triggers only from a goal and from its own conclusions.".into()
            }
            Some(RuneClass::TypePrescription) => {
                "type reasoning did not try it: it had no need of that type, or knew as much already.".into()
            }
            _ => "no use of it was recorded there.".into(),
        },
        Obstacle::Hidden(_) => "that is under HIDE, where nothing is rewritten.".into(),
        Obstacle::Nonlinear { product, .. } => format!(
            "that is a factor of {}, which linear arithmetic takes as one unknown.",
            printer.marked(product, Mark::Failing)
        ),
        Obstacle::NotReached {
            winner: Some(winner),
            ..
        } => {
            format!("{} {} that first.", printer.rune(winner), verb(winner))
        }
        Obstacle::NotReached {
            is_linear: true, ..
        } => {
            "linear arithmetic did not take it up, as it does only with an addend of an inequality."
                .into()
        }
        Obstacle::NotReached { .. } => {
            "it was not tried there, and the trace does not show why.".into()
        }
        Obstacle::ArgumentFirst {
            argument, winner, ..
        } => format!(
            "{} {} its argument {} first, and then it did not match.",
            printer.rune(winner),
            verb(winner),
            printer.marked(argument, Mark::Failing)
        ),
        _ => return None,
    })
}

fn verb(rune: &Rune) -> &'static str {
    match rune.known_class() {
        Some(RuneClass::Definition) => "opened",
        _ => "rewrote",
    }
}

fn allowed(printer: Printer, geneqv: &Object) -> String {
    if geneqv.is_nil() {
        return "only EQUAL".into();
    }
    format!("the geneqv {}", printer.object(geneqv))
}

fn write_absence(out: &mut String, printer: Printer, obstacle: &Obstacle) -> fmt::Result {
    match obstacle {
        Obstacle::NotInWorld => writeln!(
            out,
            "It was not in this proof's world: it came later in the run, or had been local or undone."
        ),
        Obstacle::OtherClass { classes, .. } if classes.is_nil() => {
            writeln!(
                out,
                "It makes no rule, so only a :USE or :BY hint brings it in."
            )
        }
        Obstacle::OtherClass { classes, runes } if runes.is_empty() => {
            writeln!(
                out,
                "There is no such rune: its rule classes are {}.",
                printer.object(classes)
            )
        }
        Obstacle::OtherClass { runes, .. } => {
            let runes: Vec<String> = runes
                .iter()
                .map(|it| printer.rune(it).to_string())
                .collect();
            writeln!(
                out,
                "There is no such rune. That name has {}.",
                runes.join(", ")
            )
        }
        Obstacle::NotRecorded { rune } => {
            writeln!(
                out,
                "What became of {} was not recorded in this run.",
                printer.rune(rune)
            )
        }
        Obstacle::NeverCameUp { pattern, functions } => {
            write_never_came_up(out, printer, pattern.as_ref(), functions)
        }
        Obstacle::Preprocessing {
            count,
            first,
            result,
        } => write_preprocessing(out, printer, *count, first, result.as_ref()),
        Obstacle::Used {
            rune,
            tries,
            helped,
        } => write_used(out, printer, rune, *tries, helped),
        Obstacle::Metafunction { rune, tries } => writeln!(
            out,
            "The metafunction of {} ran {}, and changed no target.",
            printer.rune(rune),
            counted(*tries, "time")
        ),
        Obstacle::AlwaysDisabled { rune } => writeln!(out, "{} was disabled.", printer.rune(rune)),
        Obstacle::NoMatch { .. } => out.write_str(&versions(printer, obstacle)[0]),
        // `Why` says that there is no such rule, and the rest have meetings.
        _ => Ok(()),
    }
}

fn write_never_came_up(
    out: &mut String,
    printer: Printer,
    pattern: Option<&Term>,
    functions: &[Symbol],
) -> fmt::Result {
    write!(out, "Its function symbol never came up")?;
    let names: Vec<String> = functions
        .iter()
        .map(|it| printer.symbol(*it).to_string())
        .collect();
    match pattern {
        Some(pattern) => writeln!(
            out,
            ": no target had the form of {}.",
            printer.untranslated(pattern)
        ),
        None if names.is_empty() => writeln!(out, " as a target while it was a rule."),
        None => writeln!(out, ": no target was a call of {}.", names.join(" or ")),
    }
}

fn write_used(
    out: &mut String,
    printer: Printer,
    rune: &Rune,
    tries: Option<i64>,
    helped: &Option<GoalName>,
) -> fmt::Result {
    let rune = printer.rune(rune);
    if let Some(tries) = tries {
        writeln!(
            out,
            "{rune} was used or tried {}, on terms that were not recorded.",
            counted(tries, "time")
        )?;
    }
    match helped {
        Some(goal) => writeln!(out, "{rune} is among the runes that changed {goal}."),
        None => writeln!(
            out,
            "{rune} is among the runes of no step that changed a goal."
        ),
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
        printer
            .marked(&first.target, Mark::InQuestion)
            .indented(INDENT)
    )?;
    if let Some(result) = result {
        writeln!(
            out,
            "giving\n{}",
            printer.untranslated(result).indented(INDENT)
        )?;
    }
    writeln!(
        out,
        "Preprocessing makes no applications. \
         The hint :do-not '(preprocess) leaves the rule to the rewriter."
    )
}

/// Its kind, and what it has beside a meeting.
fn particulars(printer: Printer, obstacle: &Obstacle) -> Value {
    match obstacle {
        Obstacle::NoSuchRule { near_names } => {
            json!({ "kind": "no-such-rule", "near_names": near_names })
        }
        Obstacle::NotInWorld => json!({ "kind": "not-in-world" }),
        Obstacle::OtherClass { classes, .. } => {
            json!({ "kind": "other-class", "classes": printer.object(classes) })
        }
        Obstacle::NotRecorded { rune } => {
            json!({ "kind": "not-recorded", "rune": printer.rune(rune) })
        }
        Obstacle::NeverCameUp { pattern, .. } => json!({
            "kind": "never-came-up",
            "pattern": pattern.as_ref().map(|pattern| printer.untranslated(pattern)),
        }),
        Obstacle::Preprocessing {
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
        Obstacle::Used {
            rune,
            tries,
            helped,
        } => json!({
            "kind": "used",
            "rune": printer.rune(rune),
            "tries": tries,
            "goal": helped,
        }),
        Obstacle::Metafunction { rune, tries } => json!({
            "kind": "metafunction",
            "rune": printer.rune(rune),
            "tries": tries,
        }),
        Obstacle::AlwaysDisabled { rune } => json!({
            "kind": "disabled",
            "rune": printer.rune(rune),
            "goal": null,
            "target": null,
        }),
        Obstacle::Disabled(_) => json!({ "kind": "disabled" }),
        Obstacle::Equivalence { equiv, geneqv, .. } => json!({
            "kind": "equivalence",
            "equiv": printer.symbol(*equiv),
            "geneqv": printer.object(geneqv),
        }),
        Obstacle::HandsOff(_) => json!({ "kind": "hands-off" }),
        Obstacle::Restricted { substitutions, .. } => json!({
            "kind": "restricted",
            "substitutions": printer.object(substitutions),
        }),
        Obstacle::NotAsked(_) => json!({ "kind": "not-asked" }),
        Obstacle::Hidden(_) => json!({ "kind": "hidden" }),
        Obstacle::Nonlinear { product, .. } => {
            json!({ "kind": "nonlinear", "product": printer.term(product) })
        }
        Obstacle::NotReached {
            winner, is_linear, ..
        } => json!({
            "kind": "not-reached",
            "winner": winner.as_ref().map(|winner| printer.rune(winner)),
            "linear": is_linear,
        }),
        Obstacle::ArgumentFirst {
            argument, winner, ..
        } => json!({
            "kind": "argument-first",
            "argument": printer.term(argument),
            "winner": printer.rune(winner),
        }),
        Obstacle::NoMatch {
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
