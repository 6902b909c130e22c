//! Turns a statement's rows into structs, by the names of its columns.
//!
//! This is all that an analysis needs to run its own SQL:
//!
//! ```text
//! row_types! {
//!     struct Depth { depth: u32, applications: i64, }
//! }
//! let depths: Vec<Depth> = trace.rows(query!("depths"), (range.first, range.last))?;
//! ```

use crate::error::Result;
use rusqlite::{Connection, Params, Row, Statement};

/// The text of `queries/NAME.sql`.
macro_rules! query {
    ($name:literal) => {
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/queries/",
            $name,
            ".sql"
        ))
    };
}
pub(crate) use query;

/// A struct that holds one row. [`row_types`] implements it.
pub(crate) trait FromRow: Sized {
    /// The names of the columns that it needs.
    const COLUMNS: &[&str];

    /// `indices` says where each of [`Self::COLUMNS`] is in `row`.
    fn from_row(row: &Row, indices: &[usize]) -> rusqlite::Result<Self>;
}

/// Defines structs whose fields are read from the columns of the same names.
macro_rules! row_types {
    ($(
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$doc:meta])* $field:ident: $type:ty,)*
        }
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug)]
        $visibility struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl $crate::store::FromRow for $name {
            const COLUMNS: &[&str] = &[$(stringify!($field)),*];

            fn from_row(row: &rusqlite::Row, indices: &[usize]) -> rusqlite::Result<Self> {
                // Each index is bound to the name of its field.
                let &[$($field),*] = indices else {
                    return Err(rusqlite::Error::InvalidQuery);
                };
                Ok(Self {
                    $($field: row.get($field)?,)*
                })
            }
        }
    )*};
}
pub(crate) use row_types;

/// Many values as one parameter, for `json_each`.
pub(crate) fn json_array(values: &[impl serde::Serialize]) -> String {
    serde_json::to_string(values).unwrap_or_default()
}

/// Names are looked up once for a statement, as a scan may read millions of rows.
fn column_indices<T: FromRow>(statement: &Statement) -> rusqlite::Result<Vec<usize>> {
    T::COLUMNS
        .iter()
        .map(|name| statement.column_index(name))
        .collect()
}

/// The first row. To have none is an error.
pub(super) fn first<T: FromRow>(db: &Connection, sql: &str, params: impl Params) -> Result<T> {
    let mut statement = db.prepare_cached(sql)?;
    let indices = column_indices::<T>(&statement)?;
    Ok(statement.query_row(params, |row| T::from_row(row, &indices))?)
}

/// Visits the rows one at a time, until `visit` finds something.
pub(super) fn find<T: FromRow, Found>(
    db: &Connection,
    sql: &str,
    params: impl Params,
    mut visit: impl FnMut(T) -> Result<Option<Found>>,
) -> Result<Option<Found>> {
    let mut statement = db.prepare_cached(sql)?;
    let indices = column_indices::<T>(&statement)?;
    let mut rows = statement.query(params)?;
    while let Some(row) = rows.next()? {
        if let Some(found) = visit(T::from_row(row, &indices)?)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
