//! An attempt, followed to its root cause.

use crate::analysis::why::{Attempt, Block, Way};
use crate::trace::UseKind;
use crate::view::{Mark, Printer, View, counted, written};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// How much further in each level of an explanation starts.
pub(super) const INDENT: usize = 2;

/// Why it failed, with its lines at `indent`. `levels` of the failures under it are shown.
pub(in crate::view) fn write_explanation(
    out: &mut String,
    printer: Printer,
    attempt: &Attempt,
    indent: usize,
    levels: usize,
) -> fmt::Result {
    let margin = " ".repeat(indent);
    if let Some(needed) = &attempt.needed {
        let label = format!("{margin}It needed ");
        writeln!(
            out,
            "{}.",
            printer.marked(needed, Mark::Failing).labelled(&label)
        )?;
    }
    write_reason(out, printer, attempt, &margin)?;
    for cause in causes(printer, attempt) {
        writeln!(out, "{margin}{cause}")?;
    }
    let shown = if levels > 0 {
        attempt.tried.as_slice()
    } else {
        &[]
    };
    for tried in shown {
        let rune = printer.rune(&tried.rune);
        write!(
            out,
            "{margin}- {rune} was tried on {}",
            printer.untranslated(&tried.target)
        )?;
        match tried.application() {
            Some(id) => writeln!(out, " (application {id}).")?,
            None => writeln!(out, ".")?,
        }
        write_explanation(out, printer, tried, indent + INDENT, levels - 1)?;
    }
    let omitted = attempt.omitted + attempt.tried.len() - shown.len();
    if let (1.., Some(id)) = (omitted, attempt.application()) {
        let more = counted(omitted, "more failure");
        writeln!(out, "{margin}- ... and {more}: see `prover show {id}`.")?;
    }
    Ok(())
}

pub(in crate::view) fn write_reason(
    out: &mut String,
    printer: Printer,
    attempt: &Attempt,
    margin: &str,
) -> fmt::Result {
    for binding in &attempt.bindings {
        let value = |(name, value): &(_, _)| {
            format!(
                "{} as {}",
                printer.symbol(*name),
                printer.untranslated(value)
            )
        };
        let values: Vec<String> = binding.values.iter().map(value).collect();
        let label = format!("{margin}With {}, it needed ", values.join(" and "));
        writeln!(
            out,
            "{}.",
            printer
                .marked(&binding.needed, Mark::Failing)
                .sentence(&label)
        )?;
    }
    if let Some(reason) = &attempt.reason {
        if attempt.bindings.is_empty() || !printer.is_brief {
            let reason = printer.reason(reason).replace('\n', &format!("\n{margin}"));
            writeln!(out, "{margin}It failed because {reason}")?;
        }
        return Ok(());
    }
    match attempt.way {
        Way::Use(UseKind::TypePrescription) if attempt.needed.is_some() => {
            writeln!(
                out,
                "{margin}Type reasoning did not show that, and it does not rewrite."
            )
        }
        Way::Use(UseKind::ForwardChaining) if attempt.needed.is_some() => {
            writeln!(
                out,
                "{margin}Forward chaining never came to know that, and it does not rewrite."
            )
        }
        _ => Ok(()),
    }
}

/// What kept its hypothesis from being relieved, a sentence for each.
pub(in crate::view) fn causes(printer: Printer, attempt: &Attempt) -> Vec<String> {
    let mut causes = Vec::new();
    for block in &attempt.blocks {
        causes.push(block_sentence(printer, block));
    }
    for limit in &attempt.limited_by {
        causes.push(format!(
            "{} has a backchain limit of {}, so that was not rewritten.",
            printer.rune(&limit.rune),
            limit.depth
        ));
    }
    causes
}

fn block_sentence(printer: Printer, block: &Block) -> String {
    match block {
        Block::Disabled { rune, target } => {
            format!(
                "{} matches {}, and is disabled.",
                printer.rune(rune),
                printer.untranslated(target)
            )
        }
        Block::Hidden => "That is under HIDE, where nothing is rewritten.".into(),
        Block::NotRewrittenAgain {
            variable,
            value,
            rewriter,
            ..
        } => format!(
            "{} is {}, which is not rewritten again there. With DOUBLE-REWRITE, {} could act on it.",
            printer.symbol(*variable),
            printer.untranslated(value),
            printer.rune(&rewriter.rune)
        ),
        Block::OnlyByRewriting { rewriter, .. } => {
            format!(
                "{} matches it, but only the rewriter uses that.",
                printer.rune(rewriter)
            )
        }
        Block::MatchedOnce => {
            "Only the first match was tried, since it has :MATCH-FREE :ONCE.".into()
        }
    }
}

impl View for Attempt {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        write_explanation(out, printer, self, 0, usize::MAX)
    }

    fn json(&self, printer: Printer) -> Value {
        let term = |term: &_| printer.untranslated(term);
        let bindings = self.bindings.iter().map(|binding| {
            let values = binding.values.iter();
            let values = values.map(|(name, value)| json!([printer.symbol(*name), term(value)]));
            json!({ "values": Vec::from_iter(values), "needed": term(&binding.needed) })
        });
        let reason = match &self.reason {
            Some(reason) => printer.reason(reason),
            None => written(|out| write_reason(out, printer, self, ""))
                .trim_end()
                .into(),
        };
        json!({
            "application": self.application(),
            "rune": printer.rune(&self.rune),
            "target": term(&self.target),
            "result": self.result.as_ref().map(|result| printer.result(result)),
            "reason": (!reason.is_empty()).then_some(reason),
            "needed": self.needed.as_ref().map(term),
            "bindings": Vec::from_iter(bindings),
            "tried": Vec::from_iter(self.tried.iter().map(|it| it.json(printer))),
            "omitted": self.omitted,
            "causes": causes(printer, self),
            "try": self.advice.as_ref().map(|advice| advice.json(printer)),
        })
    }
}
