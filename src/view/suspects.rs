//! What is in the way: the suspects, each with its evidence and the next thing to try.

use super::screen::Screen;
use super::why::attempt::{causes, write_reason};
use super::why::obstacle::hindrance;
use super::{Mark, Printer, View, loops, written};
use crate::analysis::suspects::{Counterexample, Diagnosis, Evidence, Purpose, Suspect};
use crate::analysis::why::{Attempt, Way};
use crate::lisp::Object;
use crate::logic::Term;
use crate::trace::{ProofStatus, UseKind};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// Under a suspect's number.
const MARGIN: &str = "   ";
/// A lead that does not stand out gets one line, and only so many do.
const MOST_WEAK_LEADS: usize = 3;
const MOST_UNKNOWN_HYPS: usize = 2;
/// A larger right-hand side is not worth the lines.
const LARGEST_RESULT_SHOWN: u32 = 25;

impl View for Diagnosis {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let mut screen = Screen::new(printer);
        if let (Some(term), true) = (&self.term, self.goals.is_empty()) {
            return writeln!(
                out,
                "{} is in no goal of the proof, and was no target.",
                printer.untranslated(term)
            );
        }
        if let Some(counterexample) = &self.counterexample {
            screen.add([written(|out| {
                write_counterexample(out, printer, self.purpose, counterexample)
            })]);
        }
        let is_strong = |suspect: &&Suspect| suspect.stands_out || self.term.is_some();
        let (strong, weak): (Vec<_>, Vec<_>) = self.suspects.iter().partition(is_strong);
        if strong.is_empty() && self.counterexample.is_none() {
            screen.add([written(|out| write_nothing_stands_out(out, printer, self))]);
        }
        for (suspect, number) in strong.iter().zip(1..) {
            let whole = written(|out| write_suspect(out, printer, suspect, number));
            screen.add([whole, format!("{number}. {}\n", headline(printer, suspect))]);
        }
        if !weak.is_empty() && strong.len() < MOST_WEAK_LEADS {
            let mut text = "Less likely:\n".to_owned();
            for suspect in weak.iter().take(MOST_WEAK_LEADS - strong.len()) {
                writeln!(text, "- {}", headline(printer, suspect))?;
            }
            screen.add([text]);
        }
        if !self.is_recorded {
            screen.add(["Some of what could show a cause was not recorded in this run.\n".into()]);
        }
        screen.write(out)
    }

    fn json(&self, printer: Printer) -> Value {
        let counterexample = self.counterexample.as_ref().map(|found| {
            let pair =
                |(name, value): &(_, Object)| json!([printer.symbol(*name), printer.object(value)]);
            Vec::from_iter(found.0.iter().map(pair))
        });
        json!({
            "proof": self.proof.id,
            "term": self.term.as_ref().map(|term| printer.untranslated(term)),
            "goals": self.goals,
            "recorded": self.is_recorded,
            "counterexample": counterexample,
            "suspects": super::json_list(&self.suspects, printer),
            "stuck": Vec::from_iter(self.stuck.iter().flat_map(|it| &it.terms).map(|term| printer.untranslated(term))),
        })
    }
}

impl View for Suspect {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        writeln!(out, "{}", headline(printer, self))?;
        write_evidence(out, printer, self)
    }

    fn json(&self, printer: Printer) -> Value {
        let attempt = match &self.evidence {
            Evidence::Blocked(attempt) => Some(attempt.json(printer)),
            _ => None,
        };
        json!({
            "rune": self.rune.as_ref().map(|rune| printer.rune(rune)),
            "kind": kind(&self.evidence),
            "likely": self.stands_out,
            "goal": self.goal.as_ref().map(|(_, name)| name),
            "term": self.term.as_ref().map(|term| printer.untranslated(term)),
            "wanted_by": Vec::from_iter(self.wanted_by.iter().map(|rune| printer.rune(rune))),
            "used_before": self.was_used_before,
            "evidence": self.text(printer),
            "attempt": attempt,
            "try": self.advice.as_ref().map(|advice| advice.json(printer)),
        })
    }
}

fn kind(evidence: &Evidence) -> &'static str {
    match evidence {
        Evidence::Loop(_) => "loop",
        Evidence::Forced(_) => "forced",
        Evidence::Blocked(_) => "blocked",
        Evidence::Disabled { .. } => "disabled",
        Evidence::Kept(_) => "kept-off",
        Evidence::NearMiss(_) => "near-miss",
        Evidence::Gone => "gone",
    }
}

/// The one thing that `record` says of a failure's cause, if there is any.
pub(crate) fn first_word(printer: Printer, diagnosis: &Diagnosis) -> Option<String> {
    if let Some(counterexample) = &diagnosis.counterexample {
        return Some(written(|out| {
            write_counterexample(out, printer, diagnosis.purpose, counterexample)
        }));
    }
    let first = diagnosis.suspects.first().filter(|it| it.stands_out)?;
    Some(format!("The first suspect: {}", first.text(printer)))
}

fn write_counterexample(
    out: &mut String,
    printer: Printer,
    purpose: Purpose,
    found: &Counterexample,
) -> fmt::Result {
    let value = |(name, value): &(_, Object)| {
        let value = printer.marked(&Term::quote(value), Mark::Failing);
        format!("{} is {value}", printer.symbol(*name))
    };
    let values: Vec<String> = found.0.iter().map(value).collect();
    let (claim, remedy) = match purpose {
        Purpose::Theorem => ("conjecture", "It may lack a hypothesis."),
        Purpose::Termination => (
            "measure conjecture",
            "Give a :MEASURE that decreases in each recursive call, or change the test that ends the recursion.",
        ),
        Purpose::Guards => ("guard conjecture", "The function's :GUARD may be too weak."),
    };
    if values.is_empty() {
        return writeln!(out, "The {claim} is false: it evaluates to NIL.");
    }
    writeln!(out, "The {claim} is false when {}.", values.join(" and "))?;
    writeln!(out, "No rule can prove it as it stands.\n{remedy}")
}

fn write_nothing_stands_out(
    out: &mut String,
    printer: Printer,
    diagnosis: &Diagnosis,
) -> fmt::Result {
    if let Some(term) = &diagnosis.term {
        let term = printer.marked(term, Mark::InQuestion);
        return writeln!(
            out,
            "No likely rule was blocked or disabled on {term}, or nearly matches it."
        );
    }
    let Some(stuck) = &diagnosis.stuck else {
        return match diagnosis.proof.status {
            ProofStatus::Aborted => writeln!(
                out,
                "The proof was cut short before any checkpoint, in no loop."
            ),
            _ => writeln!(
                out,
                "The proof left no checkpoint, as when a :BY hint or an error ends it."
            ),
        };
    };
    if stuck.terms.is_empty() {
        return writeln!(
            out,
            "Nothing stands out. {} has no call left, so see whether it is true.",
            stuck.goal
        );
    }
    writeln!(
        out,
        "Nothing stands out. In {}, these terms are stuck:",
        stuck.goal
    )?;
    for term in &stuck.terms {
        writeln!(
            out,
            "{}",
            printer.marked(term, Mark::InQuestion).indented(2)
        )?;
    }
    let otherwise = match diagnosis.purpose {
        Purpose::Termination => "another :MEASURE",
        Purpose::Guards => "a stronger :GUARD",
        Purpose::Theorem if stuck.may_not_induct => "the induction that :DO-NOT-INDUCT forbade",
        Purpose::Theorem if stuck.has_induct_hint => "another induction than the :INDUCT hint's",
        Purpose::Theorem => "a more general theorem or another induction",
    };
    writeln!(
        out,
        "If that goal is true, it may need a lemma about them, or {otherwise}."
    )
}

fn write_suspect(
    out: &mut String,
    printer: Printer,
    suspect: &Suspect,
    number: usize,
) -> fmt::Result {
    write!(out, "{number}. ")?;
    suspect.write(out, printer)
}

/// The rule and what went wrong, in one line.
pub(crate) fn headline(printer: Printer, suspect: &Suspect) -> String {
    let rune = match &suspect.rune {
        Some(rune) => printer.rune(rune).to_string(),
        None => "ACL2".into(),
    };
    match &suspect.evidence {
        Evidence::Loop(cycle) => format!("The proof is in {}.", loops::headline(printer, cycle)),
        Evidence::Forced(forcing) if forcing.is_case_split => {
            format!("{rune} split on a hypothesis, and that case failed.")
        }
        Evidence::Forced(_) => format!("{rune} forced a hypothesis that was then not proved."),
        Evidence::Blocked(attempt) if attempt.needed.is_some() => {
            format!("{rune} failed a hypothesis.")
        }
        Evidence::Blocked(_) => format!("{rune} matched, and was turned down."),
        Evidence::Disabled { .. } => format!("{rune} is disabled."),
        Evidence::Kept(_) => format!("{rune} was kept from a term that it matches."),
        Evidence::NearMiss(_) => format!("{rune} nearly matches."),
        Evidence::Gone => format!("{rune} is no longer in the world."),
    }
}

fn write_evidence(out: &mut String, printer: Printer, suspect: &Suspect) -> fmt::Result {
    write_term(out, printer, suspect)?;
    let line = |label: &str, term: &Term| {
        printer
            .marked(term, Mark::Failing)
            .sentence(&format!("{MARGIN}{label} "))
    };
    match &suspect.evidence {
        Evidence::Forced(forcing) => writeln!(out, "{}.", line("It needed", &forcing.needed))?,
        Evidence::Blocked(attempt) => write_blocked(out, printer, attempt)?,
        Evidence::Disabled {
            gives,
            unknown_hyps,
        } => {
            if gives.size() <= LARGEST_RESULT_SHOWN {
                let label = format!("{MARGIN}It would give ");
                writeln!(out, "{}.", printer.untranslated(gives).sentence(&label))?;
            }
            for hyp in unknown_hyps.iter().take(MOST_UNKNOWN_HYPS) {
                writeln!(out, "{}.", line("It would need", hyp))?;
            }
        }
        Evidence::Kept(obstacle) => {
            writeln!(
                out,
                "{MARGIN}But {}",
                hindrance(printer, obstacle).unwrap_or_default()
            )?;
        }
        Evidence::NearMiss(mismatch) => {
            let difference = &mismatch.first_difference;
            let wanted = printer.untranslated(&difference.wanted);
            let found = printer.marked(&difference.found, Mark::Failing);
            writeln!(
                out,
                "{MARGIN}Its pattern has {wanted} where the term has {found}."
            )?;
        }
        Evidence::Loop(_) | Evidence::Gone => {}
    }
    if suspect.was_used_before {
        writeln!(
            out,
            "{MARGIN}The last proof of this name that succeeded used it."
        )?;
    }
    match &suspect.advice {
        Some(advice) => write!(out, "{MARGIN}{}", advice.text(printer)),
        None => Ok(()),
    }
}

fn write_term(out: &mut String, printer: Printer, suspect: &Suspect) -> fmt::Result {
    let term = match &suspect.evidence {
        Evidence::Kept(obstacle) => obstacle.meeting().map(|meeting| &meeting.target),
        _ => suspect.term.as_ref(),
    };
    let Some(term) = term else {
        return Ok(());
    };
    let verb = match &suspect.evidence {
        Evidence::NearMiss(_) => "The term is",
        Evidence::Disabled { .. } | Evidence::Kept(_) => "It matches",
        Evidence::Blocked(Attempt {
            way: Way::Use(UseKind::ForwardChaining),
            ..
        }) => "Its trigger was",
        _ => "It matched",
    };
    let shown = printer.marked(term, Mark::InQuestion);
    write!(out, "{}", shown.sentence(&format!("{MARGIN}{verb} ")))?;
    match (suspect.wanted_by.first(), &suspect.goal) {
        (Some(wanter), _) => writeln!(
            out,
            ",\n{MARGIN}in a hypothesis of {}.",
            printer.rune(wanter)
        ),
        (None, Some((_, goal))) if suspect.is_in_goal => writeln!(out, ", in {goal}."),
        (None, _) => writeln!(out, ", which came up in the proof."),
    }
}

fn write_blocked(out: &mut String, printer: Printer, attempt: &Attempt) -> fmt::Result {
    let line = |label: &str, term: &Term| {
        printer
            .marked(term, Mark::Failing)
            .sentence(&format!("{MARGIN}{label} "))
    };
    if let Some(needed) = &attempt.needed {
        writeln!(out, "{}.", line("It needed", needed))?;
    }
    match &attempt.stuck_at {
        Some(stuck_at) => writeln!(out, "{}.", line("That rewrote to", stuck_at))?,
        None if attempt.is_plainly_stuck => {}
        None => write_reason(out, printer, attempt, MARGIN)?,
    }
    // The way down to the cause that the advice is for, or else one step of the way.
    let mut root = attempt;
    while root.blocks.is_empty()
        && let Some(next) = root.next_cause()
    {
        root = next;
        if let Some(needed) = root.obstacle() {
            writeln!(
                out,
                "{}.",
                line(
                    &format!("For that, {} needed", printer.rune(&root.rune)),
                    needed
                )
            )?;
        }
    }
    if let Some(cause) = causes(printer, root).first() {
        writeln!(out, "{MARGIN}{cause}")?;
    }
    Ok(())
}
