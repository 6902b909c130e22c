//! The Trace Event JSON that the Perfetto UI opens. One application is one microsecond.

use crate::analysis::Lens;
use crate::error::Result;
use crate::store::{ApplicationId, Scope};
use serde_json::{Value, json};
use std::io::Write;
use std::ops::ControlFlow::Continue;

const LONGEST_TEXT: usize = 200;

pub(crate) fn perfetto(lens: Lens, scope: &Scope, out: &mut dyn Write) -> Result {
    let trace = lens.trace;
    let name = json!({"ph": "M", "pid": 1, "tid": 1, "name": "thread_name", "args": {"name": scope.run.file}});
    write!(out, "{{\"traceEvents\": [\n{name}")?;
    let mut slice = |category: &str,
                     name: &str,
                     (first, last): (ApplicationId, ApplicationId),
                     args: Value| {
        let duration = last.0.saturating_sub(first.0).saturating_add(1);
        write!(
            out,
            ",\n{}",
            json!({"ph": "X", "pid": 1, "tid": 1, "cat": category, "name": name, "ts": first, "dur": duration, "args": args})
        )
    };
    for proof in scope
        .proofs
        .iter()
        .filter(|proof| proof.first <= proof.last)
    {
        slice(
            "proof",
            &proof.name,
            (proof.first, proof.last),
            json!({"id": proof.id, "status": proof.status}),
        )?;
        for step in trace
            .steps(proof.id)?
            .into_iter()
            .filter(|step| step.first <= step.last)
        {
            let goal = trace
                .goal_name(step.id)?
                .unwrap_or_else(|| "outside any goal".into());
            slice(
                "goal",
                &goal,
                (step.first, step.last),
                json!({"processor": step.processor}),
            )?;
            trace.find::<()>((step.first, step.last), |row| {
                let args = json!({"id": row.id, "target": trace.text(row.target, LONGEST_TEXT)?, "outcome": row.outcome});
                slice("application", &lens.rune(row.rule)?.to_string(), (row.id, row.last()), args)?;
                Ok(Continue(()))
            })?;
        }
    }
    Ok(writeln!(out, "\n]}}")?)
}
