//! One application in full.

use super::gstack::TERM_COLUMN;
use super::{Printer, Shown, View};
use crate::analysis::show::{Brief, Details, Pot};
use crate::trace::Outcome;
use serde_json::{Value, json};
use std::fmt::{self, Write};

const MOST_SUBSIDIARIES: usize = 30;
const LABEL_WIDTH: usize = 10;

impl View for Details {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        write_heading(out, printer, self)?;
        if let Some(reason) = &self.reason {
            writeln!(out, "It failed because {}", printer.reason(reason))?;
        }
        write_field(out, "Target:", printer.term(&self.brief.target))?;
        if let Some(result) = &self.result {
            let label = match self.brief.outcome {
                Outcome::Applied => "Result:",
                _ => "Rejected:",
            };
            write_field(out, label, printer.result(result))?;
        }
        write_field(out, "Hyps:", printer.terms(&self.rule.hyps))?;
        write_field(out, "Lhs:", printer.term(&self.rule.lhs))?;
        write_field(out, "Rhs:", printer.term(&self.rule.rhs))?;
        writeln!(out, "Substitution:")?;
        self.substitution.write(out, printer)?;
        write_list(out, "Assumptions:", &assumptions(printer, self))?;
        write_list(out, "Ancestors:", &ancestors(printer, self))?;
        let known = polynomials(printer, self).unwrap_or_default();
        write_list(out, "Polynomials:", &known)?;
        writeln!(out)?;
        self.gstack.write(out, printer.with_geneqv())?;
        write_subsidiaries(out, printer, self)
    }

    fn json(&self, printer: Printer) -> Value {
        let reasoning = self.reasoning.as_ref();
        let brief_json = |brief: &Brief| {
            json!({
                "id": brief.id,
                "rune": printer.rune(&brief.rune),
                "target": printer.term(&brief.target),
                "outcome": brief.outcome,
            })
        };
        json!({
            "id": self.brief.id,
            "rune": printer.rune(&self.brief.rune),
            "target": printer.term(&self.brief.target),
            "outcome": self.brief.outcome,
            "parent_id": self.parent,
            "proof": self.proof,
            "goal": self.goal,
            "backchaining": self.is_backchaining,
            "hyps": printer.terms(&self.rule.hyps),
            "lhs": printer.term(&self.rule.lhs),
            "rhs": printer.term(&self.rule.rhs),
            "substitution": self.substitution.json(printer),
            "result": self.result.as_ref().map(|result| printer.result(result)),
            "reason": self.reason.as_ref().map(|reason| printer.reason(reason)),
            "geneqv": printer.object(&self.geneqv),
            "type_alist": assumptions(printer, self),
            "ancestors": ancestors(printer, self),
            "polynomials": polynomials(printer, self),
            "initial_ttree": reasoning.map(|it| printer.object(&it.initial_ttree)),
            "final_ttree": reasoning.map(|it| printer.object(&it.final_ttree)),
            "gstack": self.gstack.json(printer.with_geneqv()),
            "subsidiaries": Vec::from_iter(self.subsidiaries.iter().map(brief_json)),
        })
    }
}

fn assumptions<'a>(printer: Printer<'a>, details: &Details) -> Vec<Shown<'a>> {
    let entries = details.type_alist.current();
    entries
        .map(|(term, types)| printer.assumption(term, *types))
        .collect()
}

fn ancestors<'a>(printer: Printer<'a>, details: &Details) -> Vec<Shown<'a>> {
    let ancestors = details.ancestors.iter();
    ancestors
        .map(|ancestor| printer.term(&ancestor.hyp))
        .collect()
}

/// Those of the pot-list, if it was recorded.
fn polynomials<'a>(printer: Printer<'a>, details: &Details) -> Option<Vec<Shown<'a>>> {
    let pots = details.reasoning.as_ref()?.pots.iter();
    let polynomials = pots.flat_map(Pot::shown_polynomials);
    Some(polynomials.map(|it| printer.object(&it)).collect())
}

fn write_heading(out: &mut String, printer: Printer, details: &Details) -> fmt::Result {
    let brief = &details.brief;
    let rune = printer.rune(&brief.rune);
    write!(out, "Application {}: {rune} {}", brief.id, brief.outcome)?;
    if let Some(proof) = details.proof
        && let Some(goal) = &details.goal
    {
        write!(out, ", in {goal} of proof {proof}")?;
    }
    if let Some(parent) = details.parent {
        write!(out, ", under application {parent}")?;
    }
    writeln!(out, ".")
}

fn write_field(out: &mut String, label: &str, term: Shown) -> fmt::Result {
    writeln!(out, "{label:LABEL_WIDTH$}{}", term.at(LABEL_WIDTH))
}

fn write_list(out: &mut String, heading: &str, terms: &[Shown]) -> fmt::Result {
    if !terms.is_empty() {
        writeln!(out, "{heading}")?;
    }
    for term in terms {
        writeln!(out, "{}", term.indented(TERM_COLUMN))?;
    }
    Ok(())
}

fn write_subsidiaries(out: &mut String, printer: Printer, details: &Details) -> fmt::Result {
    let all = &details.subsidiaries;
    if !all.is_empty() {
        writeln!(out, "\nDirectly under it:")?;
    }
    for brief in all.iter().take(MOST_SUBSIDIARIES) {
        let rune = printer.rune(&brief.rune);
        let target = printer.term(&brief.target);
        writeln!(out, "  {}: {rune} {} on {target}", brief.id, brief.outcome)?;
    }
    if all.len() > MOST_SUBSIDIARIES {
        writeln!(
            out,
            "  ... and {} more: see `prover sql --saved subtree {}`.",
            all.len() - MOST_SUBSIDIARIES,
            details.brief.id
        )?;
    }
    Ok(())
}
