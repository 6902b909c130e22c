//! `prover profile`.

use super::output::{Format, print, print_json, text_table};
use super::{Scoping, Status};
use crate::analysis::profile::{PartCost, RuleCost};
use crate::analysis::{Lens, counted};
use crate::error::Result;
use crate::store::{Table, Trace};
use serde_json::Value;

const ROWS_IN_TEXT: usize = 15;

#[derive(clap::Args)]
pub struct Arguments {
    /// The rows in each table [default: 15 in text, else all]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    scoping: Scoping,
}

fn table<T>(columns: &[&str], rows: &[T], row: impl Fn(&T) -> Vec<Value>) -> Table {
    Table {
        columns: columns.iter().map(|name| (*name).into()).collect(),
        rows: rows.iter().map(row).collect(),
    }
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let (scope, format) = (
        arguments.scoping.scope(trace)?,
        arguments.scoping.reading.format,
    );
    let mut profile = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    }
    .profile(&scope)?;
    let (limit, rule_count) = (
        arguments.limit.unwrap_or(if format == Format::Text {
            ROWS_IN_TEXT
        } else {
            usize::MAX
        }),
        profile.rules.len(),
    );
    profile.rules.truncate(limit);
    profile.proofs.truncate(limit);
    profile.goals.truncate(limit);
    let rules = table(
        &[
            "total",
            "own",
            "tries",
            "useful",
            "useless",
            "rune",
            "failed_hyps",
        ],
        &profile.rules,
        |RuleCost { rune, cost }| {
            let hyps: Vec<String> = cost
                .failed_hyps
                .iter()
                .map(|(hyp, count)| format!("#{hyp}: {count}"))
                .collect();
            let counts =
                [cost.total, cost.own, cost.tries, cost.useful, cost.useless].map(Value::from);
            counts
                .into_iter()
                .chain([rune.to_string().into(), hyps.join(", ").into()])
                .collect()
        },
    );
    let parts = |name: &str, parts: &[PartCost]| {
        text_table(&table(&["applications", "proof", name], parts, |part| {
            vec![
                part.applications.into(),
                part.proof.0.into(),
                part.name.as_str().into(),
            ]
        }))
    };
    match format {
        Format::Json => print_json(&profile)?,
        Format::Csv => format.table(&rules)?,
        Format::Text if rule_count == 0 => print("The rewriter applied no rule.\n")?,
        Format::Text => {
            let advice = match &profile.disable {
                Some(form) => format!("These rules cost much and never helped:\n{}", form.at(0)),
                None => "No costly rule was useless.".into(),
            };
            let heading = format!(
                "{} of {}.",
                counted(profile.applications, "application"),
                counted(rule_count, "rule")
            );
            print(format_args!(
                "{heading}\n\n{}\n{}\n{}\n{advice}\n",
                text_table(&rules),
                parts("name", &profile.proofs),
                parts("goal", &profile.goals)
            ))?;
        }
    }
    Ok(Status::found(rule_count > 0))
}
