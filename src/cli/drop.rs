//! `prover drop`.

use super::Status;
use super::output::print;
use crate::error::Result;
use crate::store::{Editor, RunId, Trace};
use crate::view::counted;
use indicatif::DecimalBytes;
use std::path::Path;

#[derive(clap::Args)]
pub struct Arguments {
    /// The runs to remove; the others keep their ids
    #[arg(required = true, value_name = "RUN")]
    runs: Vec<i64>,
}

pub fn run(arguments: &Arguments, db: &Path) -> Result<Status> {
    let mut runs = Vec::from_iter(arguments.runs.iter().copied().map(RunId));
    runs.sort();
    runs.dedup();
    // A mistake in the arguments leaves the file untouched.
    let trace = Trace::open(db)?;
    for run in &runs {
        trace.run(Some(*run))?;
    }
    drop(trace);

    let size_before = db.metadata()?.len();
    let mut editor = Editor::open(db)?;
    editor.drop_runs(&runs)?;
    editor.close()?;
    print(format_args!(
        "Dropped {}. {} went from {} to {}.\n",
        counted(runs.len(), "run"),
        db.display(),
        DecimalBytes(size_before),
        DecimalBytes(db.metadata()?.len())
    ))?;
    Ok(Status::Done)
}
