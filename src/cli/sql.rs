//! `prover sql`.

use super::output::print;
use super::{Reading, Status};
use crate::error::{Result, refuse};
use crate::lisp::{near_names, suggestion};
use crate::store::{SAVED_QUERIES, Trace};
use std::path::Path;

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
    let Some(mut sql) = arguments.statement.as_deref() else {
        let lines = SAVED_QUERIES.map(|(name, sql)| {
            format!(
                "{name:11}{}\n",
                sql.lines().next().unwrap_or("").trim_start_matches("-- ")
            )
        });
        return print(lines.concat()).map(|()| Status::Done);
    };
    if arguments.saved {
        let Some((_, saved)) = SAVED_QUERIES.iter().find(|(name, _)| *name == sql) else {
            let near = suggestion(&near_names(
                sql,
                SAVED_QUERIES.iter().map(|(name, _)| *name),
            ));
            refuse!(
                NotFound,
                "there is no saved query {sql}.{near} `prover sql --saved` lists them."
            );
        };
        sql = saved;
    }
    let table = Trace::open(db)?.sql(arguments.reading.run, sql, &arguments.parameters)?;
    arguments.reading.format.table(&table)?;
    Ok(Status::found(!table.rows.is_empty()))
}
