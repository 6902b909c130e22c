//! `prover profile`.

use super::output::Format;
use super::{Scoping, Status};
use crate::analysis::profile::profile;
use crate::error::{Result, refuse};
use crate::store::Trace;
use crate::view::Printer;
use crate::view::profile::rule_table;
use std::path::Path;

const ROWS_IN_TEXT: usize = 15;

#[derive(clap::Args)]
pub struct Arguments {
    /// The rows in each table [default: 15 in text, else all]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    scoping: Scoping,
}

impl Arguments {
    fn limit(&self) -> usize {
        self.limit.unwrap_or(match self.scoping.format() {
            Format::Text => ROWS_IN_TEXT,
            Format::Json | Format::Csv => usize::MAX,
        })
    }
}

pub fn run_on_folder(arguments: &Arguments, folder: &Path) -> Result<Status> {
    if arguments.scoping.names_a_part() {
        refuse!(
            Input,
            "a folder's profile is of whole books, so --run and --proof do not apply."
        );
    }
    super::books::profile(folder, arguments.scoping.format(), arguments.limit())
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let format = arguments.scoping.format();
    let mut profile = profile(trace, &scope)?;
    profile.truncate(arguments.limit());
    let printer = Printer::of(trace, &scope)?;
    if format == Format::Csv {
        format.table(&rule_table(printer, &profile))?;
    } else {
        format.answer(&profile, printer)?;
    }
    Ok(Status::found(profile.rules_tried > 0))
}
