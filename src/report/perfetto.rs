//! The Trace Event JSON that the Perfetto UI opens. One application is one microsecond.

use crate::error::Result;
use crate::store::{ApplicationRange, Scope, StepRow, Trace};
use crate::view::Printer;
use serde_json::{Value, json};
use std::io::Write;

const LONGEST_TEXT: usize = 200;
/// Everything is on one track: a thread of a process, each with this id.
const TRACK: u32 = 1;

/// A bar on the track.
struct Slice<'a> {
    category: &'a str,
    name: &'a str,
    applications: ApplicationRange,
    details: Value,
}

impl Slice<'_> {
    fn write(self, out: &mut dyn Write) -> Result {
        let event = json!({
            "args": self.details,
            "cat": self.category,
            "dur": self.applications.len(),
            "name": self.name,
            "ph": "X",
            "pid": TRACK,
            "tid": TRACK,
            "ts": self.applications.first,
        });
        Ok(write!(out, ",\n{event}")?)
    }
}

pub(crate) fn perfetto(trace: &Trace, scope: &Scope, out: &mut dyn Write) -> Result {
    let printer = Printer::of(trace, scope)?;
    let track_name = json!({
        "args": {"name": scope.run.file},
        "name": "thread_name",
        "ph": "M",
        "pid": TRACK,
        "tid": TRACK,
    });
    write!(out, "{{\"traceEvents\": [\n{track_name}")?;
    for proof in &scope.proofs {
        if proof.applications().is_empty() {
            continue;
        }
        let slice = Slice {
            category: "proof",
            name: &proof.name,
            applications: proof.applications(),
            details: json!({"id": proof.id, "status": proof.status}),
        };
        slice.write(out)?;
        for step in trace.steps(proof.id)? {
            if !step.applications().is_empty() {
                write_step(out, trace, printer, &step)?;
            }
        }
    }
    Ok(writeln!(out, "\n]}}")?)
}

fn write_step(out: &mut dyn Write, trace: &Trace, printer: Printer, step: &StepRow) -> Result {
    let goal = trace.goal_name(step.id)?;
    let slice = Slice {
        category: "goal",
        name: goal.as_ref().map_or("outside any goal", |it| it.as_str()),
        applications: step.applications(),
        details: json!({"processor": step.processor}),
    };
    slice.write(out)?;
    trace.for_each_application(step.applications(), |row| {
        let target = trace.text(row.target, LONGEST_TEXT)?;
        let slice = Slice {
            category: "application",
            name: &printer.rune(&trace.rune(row.rule)?).to_string(),
            applications: row.subtree(),
            details: json!({"id": row.id, "outcome": row.outcome, "target": target}),
        };
        slice.write(out)
    })
}
