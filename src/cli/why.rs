//! `prover why`.

use super::output::hint;
use super::{Scoping, Status, wider};
use crate::analysis::{Lens, counted};
use crate::error::Result;
use crate::store::Trace;

#[derive(clap::Args)]
pub struct Arguments {
    /// A rule's name, or a rune such as '(:rewrite car-cons)'
    rule: String,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let lens = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    };
    let designator = lens.designator(&arguments.rule)?;
    let why = lens.why(&scope, &designator)?;
    arguments.scoping.reading.format.answer(&why, &why)?;
    if why.attempts == 0
        && let Some(whole) = wider(trace, &scope)?
    {
        let elsewhere = trace.applications_by(
            &lens.rules(scope.run.id, &designator)?,
            whole.spans[0].applications,
        )?;
        if !elsewhere.is_empty() {
            hint(format_args!(
                "It matched {} in other proofs: add --proof all.",
                counted(elsewhere.len(), "time")
            ));
        }
    }
    Ok(Status::found(why.is_known()))
}
