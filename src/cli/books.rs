//! `prover books`, and `prover profile` of a folder.

use super::Status;
use super::output::{Format, hint};
use crate::analysis::books::{Skipped, library_profile, regression};
use crate::error::Result;
use crate::logic::Vocabulary;
use crate::view::Printer;
use crate::view::books::{Costliest, book_table};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder to search for books' traces [default: that of --db, if it is one, else .]
    folder: Option<PathBuf>,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, db: &Path) -> Result<Status> {
    let default = if db.is_dir() { db } else { Path::new(".") };
    let folder = arguments.folder.as_deref().unwrap_or(default);
    let regression = regression(folder)?;
    if arguments.format == Format::Csv {
        arguments.format.table(&book_table(&regression))?;
    } else if arguments.format == Format::Json || !regression.books.is_empty() {
        let vocabulary = Vocabulary::default();
        arguments
            .format
            .answer(&regression, Printer::new(&vocabulary))?;
    }
    Ok(conclude(
        folder,
        regression.books.len(),
        &regression.skipped,
    ))
}

/// `limit` is the most rows in a table.
pub fn profile(folder: &Path, format: Format, limit: usize) -> Result<Status> {
    let profile = library_profile(folder)?;
    let costliest = Costliest {
        profile: &profile,
        limit,
    };
    if format == Format::Csv {
        format.table(&costliest.rules())?;
    } else if format == Format::Json || profile.books > 0 {
        format.answer(&costliest, Printer::new(&Vocabulary::default()))?;
    }
    Ok(conclude(folder, profile.books, &profile.skipped))
}

fn conclude(folder: &Path, books: usize, skipped: &[Skipped]) -> Status {
    for Skipped { book, why } in skipped {
        hint(format_args!("Skipped {book}: {why}"));
    }
    if books == 0 {
        hint(format_args!(
            "No book under {} has a trace that can be read. Certify with prover-acl2 to make them.",
            folder.display()
        ));
    }
    Status::found(books > 0)
}
