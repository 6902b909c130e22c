//! `prover export`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::error::{Result, refuse};
use crate::report::{ParquetFolder, folded, perfetto};
use crate::store::{Scope, Trace, book_traces};
use crate::view::counted;
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The tool's format
    kind: Kind,
    /// The file to write, or - for standard output; for parquet, the folder
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    scoping: Scoping,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Trace Event JSON, for the Perfetto UI
    Perfetto,
    /// Folded stacks, for flame graph tools
    Folded,
    /// A file for each SQL view, for DuckDB and Spark. --db may name a folder of books
    Parquet,
}

pub fn run(arguments: &Arguments, db: &Path) -> Result<Status> {
    match arguments.kind {
        Kind::Perfetto => export_tree(arguments, db, perfetto)?,
        Kind::Folded => export_tree(arguments, db, folded)?,
        Kind::Parquet => export_views(arguments, db)?,
    }
    Ok(Status::Done)
}

fn export_tree(
    arguments: &Arguments,
    db: &Path,
    write: fn(&Trace, &Scope, &mut dyn Write) -> Result,
) -> Result {
    let trace = Trace::open(db)?;
    let is_json = arguments.scoping.format().is_json()?;
    let scope = arguments.scoping.scope(&trace)?;
    let path = &arguments.output;
    write_file(path, &trace, |out| write(&trace, &scope, out))?;
    if is_json {
        return print_json(&json!({"file": path.to_string_lossy()}));
    }
    hint(format_args!("Wrote {}.", path.display()));
    Ok(())
}

#[derive(Default)]
struct Books {
    exported: usize,
    /// For JSON: each with its error.
    skipped: Vec<Value>,
}

fn export_views(arguments: &Arguments, db: &Path) -> Result {
    let is_json = arguments.scoping.format().is_json()?;
    let output = &arguments.output;
    if output == Path::new("-") {
        refuse!(
            Input,
            "Parquet takes a file for each view. Name a folder with -o."
        );
    }
    if arguments.scoping.names_a_part() {
        refuse!(
            Input,
            "the Parquet files have every run and proof, so --run and --proof do not apply."
        );
    }
    let mut folder = ParquetFolder::create(output)?;
    let mut books = Books::default();
    if db.is_dir() {
        books = add_books(&mut folder, db)?;
    } else {
        folder.add(&book_of(db), &folder.open_whole(db)?)?;
        books.exported = 1;
    }
    let files = folder.finish()?;
    if is_json {
        let files = files.iter();
        let files = files.map(|it| json!({"file": it.path.to_string_lossy(), "rows": it.rows}));
        return print_json(&json!({
            "books": books.exported,
            "skipped": books.skipped,
            "files": Vec::from_iter(files),
        }));
    }
    hint(format_args!(
        "Wrote {} of {} to {} in {}.",
        counted(files.iter().map(|file| file.rows).sum::<u64>(), "row"),
        counted(books.exported, "trace"),
        counted(files.len(), "file"),
        output.display()
    ));
    Ok(())
}

fn add_books(folder: &mut ParquetFolder, root: &Path) -> Result<Books> {
    let mut books = Books::default();
    for found in book_traces(root)? {
        match folder.open_whole(&found.path) {
            Ok(trace) => {
                folder.add(&found.book, &trace)?;
                books.exported += 1;
            }
            Err(error) => {
                hint(format_args!("Skipped {}: {error}", found.book));
                let error = error.to_string();
                books
                    .skipped
                    .push(json!({"book": found.book, "error": error}));
            }
        }
    }
    if books.exported == 0 {
        refuse!(
            NotFound,
            "no book under {} has a trace that can be read. Certify with prover-acl2 to make them.",
            root.display()
        );
    }
    Ok(books)
}

/// `BOOK` for `BOOK@trace.db`, and else the file's name without its extension.
fn book_of(trace: &Path) -> String {
    let stem = trace.file_stem().unwrap_or_default().to_string_lossy();
    stem.strip_suffix("@trace").unwrap_or(&stem).into()
}
