//! `prover sql`.

use super::output::print;
use super::{Reading, Status};
use crate::error::Result;
use crate::store::{SAVED_QUERIES, Trace, saved_query};
use std::path::Path;

const NAME_WIDTH: usize = 11;

#[derive(clap::Args)]
pub struct Arguments {
    /// One statement, or with --saved a query's name. In SQL, :run is the run
    #[arg(value_name = "SQL|NAME", required_unless_present = "saved")]
    statement: Option<String>,
    /// Values for ?1, ?2 and so on
    #[arg(value_name = "PARAMETER", allow_negative_numbers = true)]
    parameters: Vec<String>,
    /// Run the saved query of that name; with no name, list them
    #[arg(long)]
    saved: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments, db: &Path) -> Result<Status> {
    let Some(statement) = &arguments.statement else {
        return list_saved();
    };
    let sql = if arguments.saved {
        saved_query(statement)?.sql
    } else {
        statement
    };
    let table = Trace::open(db)?.sql(arguments.reading.run(), sql, &arguments.parameters)?;
    arguments.reading.format.table(&table)?;
    Ok(Status::found(!table.rows.is_empty()))
}

fn list_saved() -> Result<Status> {
    for saved in SAVED_QUERIES {
        print(format_args!(
            "{:NAME_WIDTH$}{}\n",
            saved.name,
            saved.purpose()
        ))?;
    }
    Ok(Status::Done)
}
