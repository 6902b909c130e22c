//! What a break prints when it opens and when its application ends, in ACL2's words.

use super::moment::{Miss, Moment};
use crate::error::Result;
use crate::lisp::Style;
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
    if let Some(miss) = &moment.miss {
        text += &near_miss_note(miss);
    }
    Ok(text)
}

fn near_miss_note(miss: &Miss) -> String {
    let criteria_are = match miss.sentences.len() {
        1 => "criterion is",
        _ => "criteria are",
    };
    let mut note = format!(
        "\n\nThe pattern in this rule failed to match the target.  However, this\n\
         is considered a NEAR MISS under the break criteria,\n\
         {}, specified when this rule was monitored.\n\
         The following {criteria_are} satisfied.\n",
        miss.criteria
    );
    for sentence in &miss.sentences {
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
    let near_miss = Failure::new(FailureKind::NearMiss, 0);
    Ok(near_miss.wording(&Style::default(), &Subst::EMPTY))
}
