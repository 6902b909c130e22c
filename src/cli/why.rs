//! `prover why`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::designator;
use crate::analysis::why::{count_attempts, why};
use crate::error::Result;
use crate::store::Trace;
use crate::view::{Printer, counted};

#[derive(clap::Args)]
pub struct Arguments {
    /// A rule's name, or a rune such as '(:rewrite car-cons)'
    rule: String,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let designator = designator::read(trace, &scope, &arguments.rule)?;
    let why = why(trace, &scope, &designator)?;
    let printer = Printer::of(trace, &scope)?;
    arguments.scoping.format().answer(&why, printer)?;
    if why.attempts == 0
        && let Some(whole) = trace.wider_scope(&scope)?
    {
        let elsewhere = count_attempts(trace, &whole, &designator)?;
        if elsewhere > 0 {
            let times = counted(elsewhere, "time");
            hint(format_args!(
                "It matched {times} in other proofs: add --proof all."
            ));
        }
    }
    Ok(Status::found(why.is_known()))
}
