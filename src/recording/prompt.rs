//! Answers to `:why` and `:origin` at ACL2's prompt, about the last proof that failed.

use crate::analysis::origin::{Asked, origin};
use crate::analysis::printed;
use crate::analysis::question::{self, Question, is_designator};
use crate::error::{Error, Result, refuse};
use crate::lisp::{Object, s};
use crate::logic::{Pattern, Translator, Vocabulary};
use crate::store::{ChosenAs, RunId, Scope, Trace};
use crate::trace::{PromptCommand, Prompted};
use crate::view::origin::NoOrigin;
use crate::view::question::afterword;
use crate::view::scope::description;
use crate::view::{Printer, View};

/// A question that cannot be answered gets a sentence too, and recording goes on.
pub(super) fn reply(
    trace: &Trace,
    run: RunId,
    vocabulary: &Vocabulary,
    asked: &Prompted,
) -> String {
    match answer(trace, run, vocabulary, asked) {
        Ok(text) => format!("\n{text}"),
        Err(error) => format!("\nprover: {error}\n"),
    }
}

fn answer(trace: &Trace, run: RunId, vocabulary: &Vocabulary, asked: &Prompted) -> Result<String> {
    let mut proofs = trace.proofs(run)?.into_iter();
    let Some(proof) = proofs.rfind(|proof| proof.status.is_failure()) else {
        return Ok("No proof has failed in this session.\n".into());
    };
    let scope = trace.scope_of(trace.run(Some(run))?, vec![proof], ChosenAs::LatestFailed)?;
    let text = answer_in(trace, &scope, vocabulary, asked)?;
    Ok(format!("In {}.\n\n{text}", description(&scope)))
}

fn answer_in(
    trace: &Trace,
    scope: &Scope,
    vocabulary: &Vocabulary,
    asked: &Prompted,
) -> Result<String> {
    let printer = Printer::new(vocabulary).brief(true);
    let question = match (asked.command, &asked.argument) {
        (PromptCommand::Origin, None) => refuse!(Input, ":origin takes a term, on the same line."),
        (PromptCommand::Origin, Some(form)) => {
            let pattern = pattern(vocabulary, asked, form)?;
            let sought = Asked {
                form: form.clone(),
                pattern: Some(pattern.clone()),
            };
            if let Some(found) = origin(trace, scope, &sought, None)? {
                return Ok(found.text(printer));
            }
            let absence = match printed::goal_with(trace, scope, &pattern)? {
                Some(goal) => NoOrigin::OnlyPrinted(goal),
                None => NoOrigin::Nowhere,
            };
            return Ok(absence.text(printer));
        }
        (PromptCommand::Why, None) => Question::Proof,
        (PromptCommand::Why, Some(form)) => match form.unquoted().unwrap_or(form) {
            rule if is_designator(rule) => Question::Rule(rule.clone()),
            _ => Question::Term(pattern(vocabulary, asked, form)?),
        },
    };
    let answer = question::answer(trace, scope, &question)?;
    let mut text = answer.text(printer);
    if let Some(afterword) = afterword(&answer) {
        text += &format!("\n{afterword}\n");
    }
    Ok(text)
}

/// ACL2's translation knows the user's macros. Where it failed, ours says why.
fn pattern(vocabulary: &Vocabulary, asked: &Prompted, form: &Object) -> Result<Pattern> {
    let Some(term) = &asked.term else {
        let translator = Translator::new(vocabulary).trusting_printing();
        return translator.pattern(form).map_err(Error::input);
    };
    let mut free = Vec::new();
    if form.car().is(s::FREE) {
        free.extend(form.nth(1).iter().filter_map(Object::symbol));
    }
    Ok(Pattern::new(term.clone(), &free))
}
