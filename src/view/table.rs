//! Tables as text, JSON and CSV.

use crate::store::Table;
use comfy_table::{CellAlignment, ContentArrangement, presets};
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::io::{self, IsTerminal};

/// The spaces after each column.
const GAP: u16 = 2;

/// In aligned columns. On a terminal, long cells wrap to fit it.
pub(crate) fn text(table: &Table) -> String {
    let mut layout = comfy_table::Table::new();
    layout.load_style(presets::NOTHING);
    layout.set_header(&table.columns);
    for row in &table.rows {
        layout.add_row(Vec::from_iter(row.iter().map(cell)));
    }
    if io::stdout().is_terminal() {
        layout.set_content_arrangement(ContentArrangement::Dynamic);
    }
    for (index, column) in layout.column_iter_mut().enumerate() {
        column.set_padding((0, GAP));
        if table.rows.iter().any(|row| row[index].is_number()) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    layout.trim_fmt() + "\n"
}

/// A list with an object for each row.
pub(crate) fn json(table: &Table) -> impl Serialize {
    let columns = &table.columns;
    Vec::from_iter(table.rows.iter().map(|cells| JsonRow { columns, cells }))
}

/// It is no map, because a statement may give two columns one name.
struct JsonRow<'a> {
    columns: &'a [String],
    cells: &'a [Value],
}

impl Serialize for JsonRow<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.columns.iter().zip(self.cells))
    }
}

pub(crate) fn csv(table: &Table) -> io::Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(table.columns.iter().map(|name| inert(name)))?;
    for row in &table.rows {
        writer.write_record(row.iter().map(|value| match value {
            Value::String(text) => inert(text),
            other => cell(other),
        }))?;
    }
    let bytes = writer.into_inner().map_err(|error| error.into_error())?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// A spreadsheet would run text that starts like a formula, so that gets an apostrophe first.
fn inert(text: &str) -> String {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
