//! `prover query`.

use super::output::{hint, is_interactive, print, print_json};
use super::{Scoping, Status, wider};
use crate::analysis::Lens;
use crate::analysis::query::{NO_MORE_RESULTS, NO_RESULTS, Search};
use crate::error::{Error, Result};
use crate::logic::{Pattern, Translator};
use crate::named::Named;
use crate::store::{Scope, Trace};
use crate::trace::QueryKind;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::Write;
use std::num::NonZeroUsize;

#[derive(clap::Args)]
pub struct Arguments {
    /// `term` seeks a whole result, `subterm` any part of one; a star gives every answer
    #[arg(value_parser = PossibleValuesParser::new(QueryKind::ALL.iter().map(|kind| kind.name())).try_map(|name| QueryKind::named(&name).ok_or("no such query")))]
    kind: QueryKind,
    /// A term as a checkpoint prints it, or (:free (v ...) term)
    #[arg(allow_negative_numbers = true)]
    term: String,
    /// Give every answer, as the star does
    #[arg(long)]
    all: bool,
    /// Give at most this many answers
    #[arg(long, value_name = "N")]
    limit: Option<NonZeroUsize>,
    /// Print each frame's equivalences, as ACL2 8.6 does
    #[arg(long)]
    geneqv: bool,
    /// Also look in backchaining, and under applications that failed
    #[arg(long)]
    everywhere: bool,
    #[command(flatten)]
    scoping: Scoping,
}

fn wants_another() -> Result<bool> {
    write!(std::io::stderr(), "\nShow the next result? [Y/n] ")?;
    let mut reply = String::new();
    Ok(std::io::stdin().read_line(&mut reply)? > 0
        && !reply.trim().to_lowercase().starts_with(['n', 'q']))
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let (is_json, scope) = (
        arguments.scoping.reading.format.is_json()?,
        arguments.scoping.scope(trace)?,
    );
    let vocabulary = trace.reading(&scope, &arguments.term)?;
    let pattern = Translator::new(&vocabulary)
        .read_pattern(&arguments.term)
        .map_err(Error::input)?;
    let lens = Lens {
        trace,
        vocabulary: &vocabulary,
    };
    let is_starred = arguments.kind.is_starred() || arguments.all || arguments.limit.is_some();
    let limit = arguments
        .limit
        .map_or(if is_starred { usize::MAX } else { 1 }, NonZeroUsize::get);
    let mut search = Search::in_scope(trace, &pattern, arguments.kind.seeks_subterm(), &scope)
        .everywhere(arguments.everywhere);
    let (mut count, mut answers, mut has_more) = (0, Vec::new(), false);
    while let Some(found) = if count == 0 || is_starred {
        search.next()?
    } else {
        None
    } {
        has_more = count == limit
            || count > 0
                && !is_json
                && arguments.limit.is_none()
                && is_interactive()
                && !wants_another()?;
        if has_more {
            break;
        }
        let answer = lens.answer(&found, arguments.geneqv)?;
        if is_json {
            answers.push(answer);
        } else {
            print(format_args!(
                "{}{answer}",
                if count == 0 { "" } else { "\n" }
            ))?;
        }
        count += 1;
    }
    match (count, has_more) {
        _ if is_json => print_json(
            &serde_json::json!({"results": answers, "more": is_starred.then_some(has_more)}),
        )?,
        (0, _) => print(format_args!("{NO_RESULTS}\n"))?,
        (_, false) if is_starred => print(format_args!("\n{NO_MORE_RESULTS}\n"))?,
        (_, true) if count == limit => hint("There are more results; raise --limit to see them."),
        _ => {}
    }
    if count == 0 {
        suggest(arguments, lens, &scope, &pattern)?;
    }
    Ok(Status::found(count > 0))
}

fn suggest(
    arguments: &Arguments,
    Lens { trace, vocabulary }: Lens,
    scope: &Scope,
    pattern: &Pattern,
) -> Result {
    let printed = Translator::new(vocabulary)
        .trusting_printing()
        .read_pattern(&arguments.term)
        .ok();
    if let Some(printed) = printed.filter(|printed| printed.term() != pattern.term()) {
        let term = printed.term().flat(&vocabulary.style, 2000);
        hint(format_args!(
            "As in ACL2, LAMBDA$ reads as a constant other than the one that the checkpoint prints so. Ask for\n  {term}"
        ));
    } else if let Some(whole) = wider(trace, scope)?
        && let Some(found) =
            Search::in_scope(trace, pattern, arguments.kind.seeks_subterm(), &whole)
                .everywhere(arguments.everywhere)
                .next()?
        && let Some(proof) = whole
            .proofs
            .iter()
            .find(|proof| (proof.first..=proof.last).contains(&found.product.id))
    {
        hint(format_args!(
            "But {} has one: add --proof {} or --proof all.",
            proof.label(),
            proof.id
        ));
    } else {
        hint("No rewrite introduced it. If it is in a goal, `prover origin` says what did.");
    }
    Ok(())
}
