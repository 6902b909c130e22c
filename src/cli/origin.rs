//! `prover origin`.

use super::output::hint;
use super::{Scoping, Status, wider};
use crate::analysis::Lens;
use crate::error::{Error, Result};
use crate::logic::Translator;
use crate::store::Trace;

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
    let (scope, goal) = (arguments.scoping.scope(trace)?, arguments.goal.as_deref());
    let vocabulary = trace.reading(&scope, &arguments.term)?;
    let pattern = Translator::new(&vocabulary)
        .trusting_printing()
        .read_pattern(&arguments.term)
        .map_err(Error::input)?;
    let lens = Lens {
        trace,
        vocabulary: &vocabulary,
    };
    let origin = lens.origin(&scope.proofs, &pattern, goal)?;
    let absent = || {
        goal.map_or_else(
            || "No goal holds that term.\n".into(),
            |goal| format!("No goal named {goal} holds that term.\n"),
        )
    };
    arguments.scoping.reading.format.answer(
        &origin,
        origin.as_ref().map_or_else(absent, ToString::to_string),
    )?;
    if origin.is_none()
        && let Some(whole) = wider(trace, &scope)?
        && let Some(elsewhere) = lens.origin(&whole.proofs, &pattern, goal)?
    {
        hint(format_args!(
            "But proof {0} has it: add --proof {0} or --proof all.",
            elsewhere.proof
        ));
    }
    Ok(Status::found(origin.is_some()))
}
