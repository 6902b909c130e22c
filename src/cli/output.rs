//! Printing: answers to standard output, and everything else to standard error.

use crate::error::{Error, ErrorKind, Result, refuse};
use crate::store::{Table, Trace};
use crate::view::{Printer, View, table};
use serde::Serialize;
use std::fmt::Display;
use std::fs::{File, Permissions};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// That of any new file, before the umask. A temporary file would be private.
const NEW_FILE_MODE: u32 = 0o666;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
}

impl Format {
    /// Whether an answer that is no table is wanted as JSON.
    pub fn is_json(self) -> Result<bool> {
        if self == Self::Csv {
            refuse!(
                Input,
                "this answer is not a table, so it has no CSV. Use --format text or json."
            );
        }
        Ok(self == Self::Json)
    }

    pub fn answer(self, answer: &impl View, printer: Printer) -> Result {
        if self.is_json()? {
            print_json(&answer.json(printer))
        } else {
            print(answer.text(printer))
        }
    }

    pub fn table(self, rows: &Table) -> Result {
        match self {
            Self::Text => print(table::text(rows)),
            Self::Json => print_json(&table::json(rows)),
            Self::Csv => print(table::csv(rows)?),
        }
    }
}

pub fn print(text: impl Display) -> Result {
    buffered(io::stdout().lock(), |out| Ok(write!(out, "{text}")?))
}

pub fn print_json(value: &impl Serialize) -> Result {
    let text = serde_json::to_string_pretty(value).map_err(io::Error::from)?;
    print(text + "\n")
}

pub fn hint(text: impl Display) {
    // There is nowhere to report that this failed.
    _ = writeln!(io::stderr(), "{text}");
}

/// Whether standard output is a terminal that wants colour. This heeds `NO_COLOR`.
pub fn has_colour() -> bool {
    anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn is_interactive() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Writes a file whole or not at all; or to standard output for `-`.
pub fn write_file(
    path: &Path,
    trace: &Trace,
    write: impl FnOnce(&mut dyn Write) -> Result,
) -> Result {
    if path == Path::new("-") {
        return buffered(io::stdout().lock(), write);
    }
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    if trace.path.canonicalize().is_ok_and(|it| it == target) {
        refuse!(
            Input,
            "{} is the trace itself. Name another file with -o.",
            path.display()
        );
    }
    // A device or a pipe is written to, not replaced.
    if target.metadata().is_ok_and(|it| !it.is_file()) {
        let file = File::create(path);
        let file = file.map_err(|error| cannot_write(path, &error).caused_by(error))?;
        return buffered(file, write);
    }
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(NEW_FILE_MODE))
        .tempfile_in(target.parent().unwrap_or(&target))
        // The whole error would name the temporary file.
        .map_err(|error| cannot_write(path, error.kind()).caused_by(error))?;
    buffered(&mut file, write)?;
    file.persist(&target)
        .map_err(|error| cannot_write(path, &error).caused_by(error.error))?;
    Ok(())
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> Result) -> Result {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    Ok(out.flush()?)
}

fn cannot_write(path: &Path, why: impl Display) -> Error {
    let message = format!("cannot write {}: {why}", path.display());
    Error::new(ErrorKind::Io, message)
}
