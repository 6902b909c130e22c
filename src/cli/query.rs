//! `prover query`.

use super::output::{hint, is_interactive, print, print_json};
use super::{Scoping, Status};
use crate::analysis::query::{Query, Reach, Rest, Wanted, results, search};
use crate::error::Result;
use crate::named::Named;
use crate::store::{Scope, Trace};
use crate::trace::QueryKind;
use crate::view::query::closing;
use crate::view::scope::proof_label;
use crate::view::{Printer, View};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;

/// In bytes.
const LONGEST_TERM_SUGGESTED: usize = 2000;

#[derive(clap::Args)]
pub struct Arguments {
    /// `term` seeks a whole result, `subterm` any part of one; a star gives every answer
    #[arg(value_parser = kind_parser())]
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

fn kind_parser() -> impl TypedValueParser<Value = QueryKind> {
    let names = QueryKind::ALL.iter().map(|kind| kind.name());
    PossibleValuesParser::new(names).try_map(|name| QueryKind::named(&name).ok_or("no such query"))
}

impl Arguments {
    fn query(&self, trace: &Trace, scope: &Scope) -> Result<Query> {
        let reach = if self.everywhere {
            Reach::Everywhere
        } else {
            Reach::TopLevel
        };
        Ok(Query {
            pattern: scope.read_pattern(trace, &self.term)?,
            sought: self.kind.into(),
            reach,
        })
    }

    fn wanted(&self) -> Wanted {
        match self.limit {
            Some(limit) => Wanted::AtMost(limit.get()),
            None if self.all || self.kind.is_starred() => Wanted::All,
            None => Wanted::First,
        }
    }
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let is_json = arguments.scoping.format().is_json()?;
    let scope = arguments.scoping.scope(trace)?;
    scope.require_applications()?;
    let query = arguments.query(trace, &scope)?;
    let mut printer = Printer::of(trace, &scope)?;
    if arguments.geneqv {
        printer = printer.with_geneqv();
    }
    let count = if is_json {
        let results = results(trace, &scope, query.clone(), arguments.wanted())?;
        print_json(&results.json(printer))?;
        results.introductions.len()
    } else {
        print_as_found(trace, &scope, query.clone(), arguments.wanted(), printer)?
    };
    if count == 0 {
        hint(suggestion(trace, &scope, query, &arguments.term)?);
    }
    Ok(Status::found(count > 0))
}

/// Prints each result without waiting for the next, and says how many there were.
fn print_as_found(
    trace: &Trace,
    scope: &Scope,
    query: Query,
    wanted: Wanted,
    printer: Printer,
) -> Result<usize> {
    let asks = wanted == Wanted::All && is_interactive();
    let mut count = 0;
    let rest = search(trace, scope, query).take(wanted, |found| {
        if count > 0 {
            if asks && !wants_another()? {
                return Ok(ControlFlow::Break(()));
            }
            print("\n")?;
        }
        print(found.read(trace)?.text(printer))?;
        count += 1;
        Ok(ControlFlow::Continue(()))
    })?;
    print(closing(count, rest))?;
    if rest == Rest::More && wanted == Wanted::AtMost(count) {
        hint("There are more results; raise --limit to see them.");
    }
    Ok(count)
}

fn wants_another() -> Result<bool> {
    write!(std::io::stderr(), "\nShow the next result? [Y/n] ")?;
    let mut reply = String::new();
    let has_replied = std::io::stdin().read_line(&mut reply)? > 0;
    Ok(has_replied && !reply.trim().to_lowercase().starts_with(['n', 'q']))
}

/// What to try after a query that has no result.
fn suggestion(trace: &Trace, scope: &Scope, query: Query, typed: &str) -> Result<String> {
    if let Ok(printed) = scope.read_printed_pattern(trace, typed)
        && printed.term() != query.pattern.term()
    {
        let style = &scope.vocabulary(trace)?.style;
        let term = printed.term().flat(style, LONGEST_TERM_SUGGESTED);
        return Ok(format!(
            "As in ACL2, LAMBDA$ reads as a constant other than the one that the checkpoint \
             prints so. Ask for\n  {term}"
        ));
    }
    if let Some(whole) = trace.wider_scope(scope)?
        && let Some(found) = search(trace, &whole, query).next()?
        && let Some(proof) = whole.proof_with(found.product.id)
    {
        return Ok(format!(
            "But {} has one: add --proof {} or --proof all.",
            proof_label(proof),
            proof.id
        ));
    }
    Ok("No rewrite introduced it. If it is in a goal, `prover origin` says what did.".into())
}
