//! Printing: answers to standard output, and everything else to standard error.

use crate::error::{Error, ErrorKind, Result, refuse};
use crate::store::{Table, Trace};
use serde::Serialize;
use serde_json::Value;
use std::fmt::Display;
use std::io::{BufWriter, IsTerminal, Write};
use std::path::Path;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
}

pub fn print(text: impl Display) -> Result {
    let mut out = BufWriter::new(std::io::stdout().lock());
    Ok(write!(out, "{text}").and_then(|()| out.flush())?)
}

pub fn hint(text: impl Display) {
    // There is nowhere to report that this failed.
    _ = writeln!(std::io::stderr(), "{text}");
}

pub fn is_interactive() -> bool {
    std::io::stdin().is_terminal() && std::io::stdout().is_terminal()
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

    pub fn answer(self, json: &impl Serialize, text: impl Display) -> Result {
        if self.is_json()? {
            print_json(json)
        } else {
            print(text)
        }
    }

    pub fn table(self, table: &Table) -> Result {
        match self {
            Self::Text => print(text_table(table)),
            Self::Json => print_json(
                &table
                    .rows
                    .iter()
                    .map(|row| JsonRow(&table.columns, row))
                    .collect::<Vec<_>>(),
            ),
            Self::Csv => {
                let mut csv = csv::Writer::from_writer(Vec::new());
                let header = table
                    .columns
                    .iter()
                    .map(|name| name.as_str().into())
                    .collect();
                [&header]
                    .into_iter()
                    .chain(&table.rows)
                    .try_for_each(|row| csv.write_record(row.iter().map(csv_cell)))
                    .map_err(std::io::Error::from)?;
                print(String::from_utf8_lossy(
                    &csv.into_inner().map_err(|error| error.into_error())?,
                ))
            }
        }
    }
}

/// An object with the columns in their order.
struct JsonRow<'a>(&'a [String], &'a [Value]);

impl Serialize for JsonRow<'_> {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1))
    }
}

pub fn print_json(value: &impl Serialize) -> Result {
    print(serde_json::to_string_pretty(value).map_err(std::io::Error::from)? + "\n")
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe first.
fn csv_cell(value: &Value) -> String {
    let looks_like_formula = |text: &str| {
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
    };
    format!(
        "{}{}",
        if value.as_str().is_some_and(looks_like_formula) {
            "'"
        } else {
            ""
        },
        cell(value)
    )
}

pub fn text_table(table: &Table) -> String {
    use comfy_table::{CellAlignment, ContentArrangement, presets};
    let mut text = comfy_table::Table::new();
    text.load_style(presets::NOTHING)
        .set_header(&table.columns)
        .add_rows(
            table
                .rows
                .iter()
                .map(|row| row.iter().map(cell).collect::<Vec<_>>()),
        );
    if std::io::stdout().is_terminal() {
        text.set_content_arrangement(ContentArrangement::Dynamic);
    }
    for (index, column) in text.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        if table.rows.iter().any(|row| row[index].is_number()) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    text.trim_fmt() + "\n"
}

/// Writes a file whole or not at all; or to standard output for `-`.
pub fn write_file(
    path: &Path,
    trace: &Trace,
    write: impl FnOnce(&mut dyn Write) -> Result,
) -> Result {
    let buffered = |out: &mut dyn Write| {
        let mut out = BufWriter::new(out);
        write(&mut out)?;
        Ok(out.flush()?)
    };
    let cannot = |error: &dyn Display| {
        Error::new(
            ErrorKind::Io,
            format!("cannot write {}: {error}", path.display()),
        )
    };
    if path == Path::new("-") {
        return buffered(&mut std::io::stdout().lock());
    }
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    if Some(&target) == trace.path.canonicalize().ok().as_ref() {
        refuse!(
            Input,
            "{} is the trace itself. Name another file with -o.",
            path.display()
        );
    }
    if target.metadata().is_ok_and(|it| !it.is_file()) {
        return buffered(&mut std::fs::File::create(path).map_err(|error| cannot(&error))?);
    }
    let permissions = std::os::unix::fs::PermissionsExt::from_mode(0o666);
    let file = tempfile::Builder::new()
        .permissions(permissions)
        .tempfile_in(target.parent().unwrap_or(&target));
    let mut file = file.map_err(|error| cannot(&error.kind()))?;
    buffered(&mut file)?;
    file.persist(&target)
        .map(drop)
        .map_err(|error| cannot(&error))
}
