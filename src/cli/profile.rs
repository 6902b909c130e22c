//! `prover profile`.

use super::output::Format;
use super::{Scoping, Status};
use crate::analysis::profile::profile;
use crate::error::Result;
use crate::store::Trace;
use crate::view::Printer;
use crate::view::profile::rule_table;

const ROWS_IN_TEXT: usize = 15;

#[derive(clap::Args)]
pub struct Arguments {
    /// The rows in each table [default: 15 in text, else all]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let format = arguments.scoping.format();
    let mut profile = profile(trace, &scope)?;
    if let Some(limit) = arguments.limit {
        profile.truncate(limit);
    } else if format == Format::Text {
        profile.truncate(ROWS_IN_TEXT);
    }
    let printer = Printer::of(trace, &scope)?;
    if format == Format::Csv {
        format.table(&rule_table(printer, &profile))?;
    } else {
        format.answer(&profile, printer)?;
    }
    Ok(Status::found(profile.rules_tried > 0))
}
