//! What a break prints when it opens and when its application ends, in ACL2's words.

use super::moment::{MissKind, Moment};
use crate::error::Result;
use crate::lisp::{Object, Style};
use crate::logic::Subst;
use crate::store::Trace;
use crate::trace::{Failure, FailureKind, Outcome};
use crate::view::Printer;

pub(super) fn opening(
    trace: &Trace,
    printer: Printer,
    moment: &Moment,
    depth: usize,
) -> Result<String> {
    let rune = printer.rune(&trace.rune(moment.row.rule)?);
    let target = printer.term(&trace.term(moment.row.target)?);
    let mut text = target.after(&format!("({depth} Breaking {rune} on")) + ":";
    match moment.miss.as_ref().map(|miss| &miss.kind) {
        Some(MissKind::Near {
            criteria,
            sentences,
        }) => text += &near_miss_note(criteria, sentences),
        Some(MissKind::Refinement) => text += &refinement_note(trace, printer, moment)?,
        None => {}
    }
    Ok(text)
}

fn refinement_note(trace: &Trace, printer: Printer, moment: &Moment) -> Result<String> {
    let equiv = printer.symbol(trace.rule(moment.row.rule)?.equiv);
    // Here ACL2 leaves out the congruence rules.
    let shown = trace.object(moment.row.geneqv)?;
    let relation = |entry: &Object| entry.pair().map_or(entry, |(equiv, _)| equiv).clone();
    let geneqv = printer.object(&Object::list(shown.iter().map(relation)));
    Ok(format!(
        "\n\nThe equivalence relation, {equiv}, of this rule is not a refinement of\n\
         the current geneqv, {geneqv}.  Use :path or :path+ to see how the geneqv\n\
         evolved.  See :DOC refinement-failure for advice about how to deal\n\
         with this kind of problem.\n"
    ))
}

fn near_miss_note(criteria: &Object, sentences: &[String]) -> String {
    let criteria_are = match sentences.len() {
        1 => "criterion is",
        _ => "criteria are",
    };
    let mut note = format!(
        "\n\nThe pattern in this rule failed to match the target.  However, this\n\
         is considered a NEAR MISS under the break criteria,\n\
         {criteria}, specified when this rule was monitored.\n\
         The following {criteria_are} satisfied.\n"
    );
    for sentence in sentences {
        note += &format!("\n* {sentence}\n");
    }
    note
}

/// With `waits`, a prompt comes next.
pub(super) fn outcome(
    trace: &Trace,
    printer: Printer,
    moment: &Moment,
    depth: usize,
    waits: bool,
) -> Result<String> {
    let row = &moment.row;
    let rune = printer.rune(&trace.rune(row.rule)?);
    let text = match (row.outcome, trace.result(row)?) {
        (Outcome::Applied, Some(result)) => {
            let mark = if waits { "!" } else { "" };
            let words = format!("{depth}{mark} {rune} produced");
            printer.result(&result).after(&words) + "."
        }
        (Outcome::Aborted, _) => {
            format!("{depth}x {rune} was aborted: the proof was cut short inside it.")
        }
        _ => {
            let reason = failure_reason(trace, printer, moment)?;
            format!("{depth}x {rune} failed because {reason}")
        }
    };
    Ok(if waits { text + "\n" } else { text })
}

pub(super) fn failure_reason(trace: &Trace, printer: Printer, moment: &Moment) -> Result<String> {
    if let Some(wording) = trace.wording(&moment.row)? {
        return Ok(printer.reason(&wording));
    }
    if let Some(MissKind::Refinement) = moment.miss.as_ref().map(|miss| &miss.kind) {
        return Ok("the rule's equivalence relation is not a refinement of the geneqv.".into());
    }
    let near_miss = Failure::new(FailureKind::NearMiss, 0);
    Ok(near_miss.wording(&Style::default(), &Subst::EMPTY))
}
