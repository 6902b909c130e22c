//! `prover origin`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::origin::origin;
use crate::error::Result;
use crate::store::Trace;
use crate::view::Printer;
use crate::view::origin::NoOrigin;

#[derive(clap::Args)]
pub struct Arguments {
    /// A term as a checkpoint prints it, or (:free (v ...) term)
    #[arg(allow_negative_numbers = true)]
    term: String,
    /// The goal to start from [default: the first checkpoint that holds the term]
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let pattern = scope.read_printed_pattern(trace, &arguments.term)?;
    let goal = arguments.goal.as_deref();
    let format = arguments.scoping.format();
    let printer = Printer::of(trace, &scope)?;
    if let Some(found) = origin(trace, &scope, &pattern, goal)? {
        format.answer(&found, printer)?;
        return Ok(Status::Done);
    }
    format.answer(&NoOrigin { goal }, printer)?;
    if let Some(whole) = trace.wider_scope(&scope)?
        && let Some(elsewhere) = origin(trace, &whole, &pattern, goal)?
    {
        let id = elsewhere.proof.id;
        hint(format_args!(
            "But proof {id} has it: add --proof {id} or --proof all."
        ));
    }
    Ok(Status::Negative)
}
