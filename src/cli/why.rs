//! `prover why`.

use super::output::{has_colour, hint};
use super::{Scoping, Status};
use crate::analysis::question::{Answer, Question, answer};
use crate::error::Result;
use crate::store::Trace;
use crate::view::Printer;
use crate::view::question::afterword;

#[derive(clap::Args)]
pub struct Arguments {
    /// A rule's name, a rune such as '(:rewrite car-cons)', or a term [default: the failed proof]
    #[arg(value_name = "RULE|TERM")]
    subject: Option<String>,
    /// Show all of the answer, however long
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let question = Question::read(trace, &scope, arguments.subject.as_deref())?;
    let answer: Answer = answer(trace, &scope, &question)?;
    let format = arguments.scoping.format();
    let is_text = !format.is_json()?;
    let printer = Printer::of(trace, &scope)?
        .brief(is_text && !arguments.all)
        .with_colour(is_text && has_colour());
    format.answer(&answer, printer)?;
    if let Some(afterword) = afterword(&answer) {
        hint(afterword);
    }
    Ok(Status::found(answer.is_found()))
}
