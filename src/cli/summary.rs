//! What `record` says when a run has ended.

use super::output::{has_colour, hint, print};
use crate::analysis::failure::failure;
use crate::analysis::rejections::{KnockOn, rejections};
use crate::error::{ErrorKind, Result};
use crate::lisp::source::Source;
use crate::recording::Summary;
use crate::store::{EventRow, ProofChoice, ProofRow, RunId, Scope, Trace};
use crate::view::failure::{next_command, paragraph};
use crate::view::{Printer, counted};
use std::path::Path;

const MOST_FAILURES_SHOWN: usize = 5;
const MOST_ERRORS_SHOWN: usize = 10;
const MOST_KNOCK_ONS_NAMED: usize = 3;

/// Gives whether the prover took every form of `file`, apart from those whose proofs failed.
pub fn tell(summary: &Summary, trace: &Trace, file: &Path) -> Result<bool> {
    let scope = trace.scope(Some(RunId(summary.run)), ProofChoice::All)?;
    say(&counts(summary, trace, &scope))?;
    let next = tell_failures(trace, &scope)?;
    let mut events = trace.events(scope.run.id)?;
    if summary.stopped.is_some() {
        // It was cut off, and not rejected.
        events.pop();
    }
    // A live session's user has seen its errors.
    let is_clean = scope.run.is_live() || tell_rejections(&events, file);
    if let Some(why) = &summary.stopped {
        hint(format_args!(
            "\nThe run is incomplete: {why}. What was recorded until then is kept."
        ));
    }
    // A rejected form is the thing to mend first.
    if !is_clean && summary.proofs.failed == 0 {
        return Ok(false);
    }
    let mut words: Vec<String> = next.iter().map(|word| quoted(word)).collect();
    if trace.path != super::default_db() {
        words.extend(["--db".into(), quoted(&trace.path.to_string_lossy())]);
    }
    hint(format_args!("\nNext, try: prover {}", words.join(" ")));
    Ok(is_clean)
}

/// A reader that has gone away does not change how the run went.
fn say(text: &str) -> Result {
    match print(text) {
        Err(error) if error.kind() == ErrorKind::ClosedPipe => Ok(()),
        outcome => outcome,
    }
}

fn counts(summary: &Summary, trace: &Trace, scope: &Scope) -> String {
    let proofs = summary.proofs;
    let mut text = format!(
        "Recorded run {} in {}, with {}.\n{} passed and {} failed",
        summary.run,
        trace.path.display(),
        scope.run.version,
        counted(proofs.proved, "proof"),
        proofs.failed
    );
    if proofs.dropped > 0 {
        text += &format!(", beside {} tried and dropped", proofs.dropped);
    }
    text += &format!("; {}", counted(summary.applications, "application"));
    if summary.near_misses > 0 {
        text += &format!(", {} near missed", summary.near_misses);
    }
    text + ".\n"
}

/// Gives the arguments of the command to run next.
fn tell_failures(trace: &Trace, whole: &Scope) -> Result<Vec<String>> {
    let has_failed = |proof: &&ProofRow| proof.status.is_failure();
    let failed: Vec<&ProofRow> = whole.proofs.iter().filter(has_failed).collect();
    if failed.is_empty() {
        return Ok(vec!["profile".into()]);
    }
    if whole.run.is_live() {
        return Ok(vec!["why".into()]);
    }
    let mut next = Vec::new();
    for proof in failed.iter().take(MOST_FAILURES_SHOWN) {
        let scope = trace.scope(Some(whole.run.id), ProofChoice::Id(proof.id))?;
        let printer = Printer::of(trace, &scope)?.with_colour(has_colour());
        let failure = failure(trace, &scope, proof)?;
        say(&format!("\n{}\n", paragraph(printer, &failure)))?;
        if next.is_empty() {
            next = next_command(printer, &failure);
        }
    }
    if failed.len() > MOST_FAILURES_SHOWN {
        let more = failed.len() - MOST_FAILURES_SHOWN;
        say(&format!("\n... and {more} more: see `prover proofs`.\n"))?;
    }
    Ok(next)
}

fn place(file: &Path, event: &EventRow) -> String {
    match event.line {
        Some(line) => format!("{}:{line}", file.display()),
        None => format!("{} (portcullis)", file.display()),
    }
}

/// Gives whether there were none.
fn tell_rejections(events: &[EventRow], file: &Path) -> bool {
    // A pipe cannot be read again. Without the text, every rejection counts as its own.
    let source = if file.is_file() {
        Source::load(file).unwrap_or_default()
    } else {
        Source::default()
    };
    let found = rejections(events, &source);
    for event in found.own.iter().take(MOST_ERRORS_SHOWN) {
        let complaint = event.message.as_deref().unwrap_or_default();
        hint(format_args!(
            "\n{}: {} was rejected: {complaint}",
            place(file, event),
            event.name
        ));
    }
    if found.own.len() > MOST_ERRORS_SHOWN {
        let more = found.own.len() - MOST_ERRORS_SHOWN;
        hint(format_args!(
            "\n... and {more} more: see the view `events`."
        ));
    }
    for knock_on in found.knock_ons.iter().take(MOST_ERRORS_SHOWN) {
        hint(format_args!(
            "\n{}: {}",
            place(file, knock_on.cause),
            sentence(knock_on)
        ));
    }
    found.is_empty()
}

fn sentence(knock_on: &KnockOn) -> String {
    let named = knock_on.forms.iter().take(MOST_KNOCK_ONS_NAMED);
    let mut names: Vec<&str> = named.map(|form| form.name.as_str()).collect();
    if knock_on.forms.len() > names.len() {
        names.push("...");
    }
    format!(
        "without {}, {} could not get in: {}.",
        knock_on.cause.name,
        counted(knock_on.forms.len(), "later form"),
        names.join(", ")
    )
}

/// One word for a shell.
fn quoted(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    if text.chars().all(is_plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
