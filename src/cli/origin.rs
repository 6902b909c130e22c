//! `prover origin`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::origin::{Asked, names_near_unknown_goal, origin};
use crate::analysis::printed;
use crate::error::{Error, Result};
use crate::lisp::Reader;
use crate::store::Trace;
use crate::view::Printer;
use crate::view::origin::{InFull, NoOrigin};

#[derive(clap::Args)]
pub struct Arguments {
    /// A term as a checkpoint prints it, or (:free (v ...) term)
    #[arg(allow_negative_numbers = true)]
    term: String,
    /// The goal to start from [default: the first checkpoint that holds the term]
    #[arg(long, value_name = "NAME")]
    goal: Option<String>,
    /// Also print the rewriter's stack, each step that made the term again, and terms in full
    #[arg(long)]
    stack: bool,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let goal = arguments.goal.as_deref();
    let format = arguments.scoping.format();
    let printer = Printer::of(trace, &scope)?;
    let pattern = scope.read_printed_pattern(trace, &arguments.term);
    let asked = match Reader::pasted(&arguments.term, &printer.vocabulary.style) {
        Ok(form) => Asked {
            form,
            pattern: pattern.clone().ok(),
        },
        Err(unreadable) => return Err(pattern.err().unwrap_or(Error::input(unreadable))),
    };
    if let Some(mut found) = origin(trace, &scope, &asked, goal)? {
        found.read_stacks(trace)?;
        if arguments.stack {
            format.answer(&InFull(&found), printer)?;
        } else {
            format.answer(&found, printer)?;
        }
        return Ok(Status::Done);
    }
    // No goal prints the form, so it matters after all that it is no term.
    let pattern = pattern?;
    let absence = match goal {
        None => match printed::goal_with(trace, &scope, &pattern)? {
            Some(goal) => NoOrigin::OnlyPrinted(goal),
            None => NoOrigin::Nowhere,
        },
        Some(name) => match names_near_unknown_goal(trace, &scope, name)? {
            Some(near) => NoOrigin::UnknownGoal { name, near },
            None => NoOrigin::NotIn(name),
        },
    };
    format.answer(&absence, printer)?;
    if let Some(whole) = trace.wider_scope(&scope)?
        && let Some(elsewhere) = origin(trace, &whole, &asked, goal)?
    {
        let id = elsewhere.proof.id;
        hint(format_args!(
            "But proof {id} has it: add --proof {id} or --proof all."
        ));
    }
    Ok(Status::Negative)
}
