//! The public views as typed tables, for tools that want a column's type before its first row.

use super::file;
use super::reader::Trace;
use super::select::{self, row_types};
use crate::error::{Result, refuse};
use rusqlite::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ColumnType {
    Integer,
    Real,
    Text,
    /// Read as an integer: the milliseconds since 1970 began, in UTC.
    Time,
}

/// SQLite declares no type for a column that a view computes. Any that is not here is text.
const COMPUTED_COLUMNS: &[(&str, ColumnType)] = &[
    ("applications", ColumnType::Integer),
    ("backchaining", ColumnType::Integer),
    ("changed", ColumnType::Integer),
    ("last_id", ColumnType::Integer),
    ("result_id", ColumnType::Integer),
    ("seconds", ColumnType::Real),
    ("started", ColumnType::Time),
];

pub(crate) struct Column {
    pub name: String,
    pub holds: ColumnType,
}

pub(crate) struct SqlView {
    pub name: String,
    pub columns: Vec<Column>,
}

row_types! {
    struct ColumnRow {
        view: String,
        name: String,
        declared: String,
    }

    struct CheckRow {
        quick_check: String,
    }
}

impl Column {
    fn new(row: &ColumnRow) -> Self {
        let holds = match row.declared.as_str() {
            "INT" | "INTEGER" => ColumnType::Integer,
            "REAL" => ColumnType::Real,
            "TEXT" => ColumnType::Text,
            _ => {
                let computed = COMPUTED_COLUMNS.iter().find(|(name, _)| *name == row.name);
                computed.map_or(ColumnType::Text, |(_, holds)| *holds)
            }
        };
        Self {
            name: row.name.clone(),
            holds,
        }
    }

    /// SQL for its value, which is null or of its type whatever the file holds.
    fn expression(&self) -> String {
        let name = format!("`{}`", self.name);
        match self.holds {
            ColumnType::Integer => format!("CAST({name} AS INTEGER)"),
            ColumnType::Real => format!("CAST({name} AS REAL)"),
            ColumnType::Text => format!("CAST({name} AS TEXT)"),
            ColumnType::Time => format!("unixepoch({name}) * 1000"),
        }
    }
}

impl SqlView {
    /// Those of the latest format, which a trace of any format has once it is open.
    pub fn all() -> Result<Vec<Self>> {
        let sql = "SELECT v.name AS view, c.name, c.type AS declared
                   FROM sqlite_schema v, pragma_table_info(v.name) c
                   WHERE v.type = 'view' ORDER BY v.name, c.cid";
        let mut rows = Vec::new();
        select::find::<ColumnRow, ()>(&file::empty_in_memory()?, sql, [], |row| {
            rows.push(row);
            Ok(None)
        })?;
        let by_view = rows.chunk_by(|a, b| a.view == b.view);
        let views = by_view.map(|columns| Self {
            name: columns[0].view.clone(),
            columns: columns.iter().map(Column::new).collect(),
        });
        Ok(views.collect())
    }

    fn select(&self) -> String {
        let expressions = Vec::from_iter(self.columns.iter().map(Column::expression));
        format!("SELECT {} FROM `{}`", expressions.join(", "), self.name)
    }
}

impl Trace {
    /// Looks through the whole file for damage that would stop the reading of `views` halfway.
    pub fn check_views(&self, views: &[SqlView]) -> Result {
        let verdict: CheckRow = self.row("PRAGMA main.quick_check(1)", [])?;
        if verdict.quick_check != "ok" {
            refuse!(Damaged, "{} is damaged.", self.path.display());
        }
        for view in views {
            self.db.prepare_cached(&view.select())?;
        }
        Ok(())
    }

    /// Visits a view's rows. Their values are in the order, and of the types, of its columns.
    pub fn for_each_in_view(
        &self,
        view: &SqlView,
        mut visit: impl FnMut(&Row) -> Result,
    ) -> Result {
        let mut statement = self.db.prepare_cached(&view.select())?;
        let mut rows = statement.query([])?;
        while let Some(row) = rows.next()? {
            visit(row)?;
        }
        Ok(())
    }
}
