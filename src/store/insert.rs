//! Inserting rows: one at a time, or many to a statement.

use crate::named::Named;
use rusqlite::types::{Assign, ToSql};
use rusqlite::{Connection, Result, Statement};

const ROWS_AT_ONCE: usize = 32;

/// A row to insert. [`new_rows`] implements it.
pub trait NewRow {
    /// `INSERT INTO table (column, ...)`. Where many go in at once, `OR FAIL` spares SQLite a journal
    /// for undoing the statement: after any error the whole transaction is undone.
    const INSERT: &str;
    const COLUMNS: usize;

    /// Binds its values to the parameters after the first `taken`.
    fn bind(&self, statement: &mut Statement, taken: usize) -> Result<()>;
}

/// Defines structs whose fields go into the columns of the same names.
macro_rules! new_rows {
    ($(
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident: $insert:literal {
            $($(#[$doc:meta])* $field:ident: $type:ty,)*
        }
    )*) => {$(
        $(#[$meta])*
        $visibility struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl $crate::store::insert::NewRow for $name {
            const INSERT: &str = concat!($insert, " (", stringify!($($field),*), ")");
            const COLUMNS: usize = [$(stringify!($field)),*].len();

            fn bind(
                &self,
                statement: &mut rusqlite::Statement,
                mut taken: usize,
            ) -> rusqlite::Result<()> {
                $(
                    taken += 1;
                    statement.raw_bind_parameter(taken, &self.$field)?;
                )*
                Ok(())
            }
        }
    )*};
}
pub(super) use new_rows;

/// A variant as its position, which the large tables hold in place of its name.
#[derive(Clone, Copy)]
pub struct Position<T>(pub T);

impl<T: Named + PartialEq> ToSql for Position<T> {
    fn to_sql(&self, to: Assign<'_>) -> Result<()> {
        let position = T::ALL.iter().position(|variant| *variant == self.0);
        position.map(|position| position as i64).to_sql(to)
    }
}

/// Gives the new row's id.
pub fn insert<R: NewRow>(db: &Connection, row: &R) -> Result<i64> {
    insert_all(db, std::slice::from_ref(row), 1)?;
    Ok(db.last_insert_rowid())
}

/// The length of `rows` is a multiple of `at_once`.
fn insert_all<R: NewRow>(db: &Connection, rows: &[R], at_once: usize) -> Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let values = format!("({})", vec!["?"; R::COLUMNS].join(","));
    let sql = format!("{} VALUES {}", R::INSERT, vec![values; at_once].join(","));
    let mut statement = db.prepare_cached(&sql)?;
    for chunk in rows.chunks(at_once) {
        for (index, row) in chunk.iter().enumerate() {
            row.bind(&mut statement, index * R::COLUMNS)?;
        }
        statement.raw_execute()?;
    }
    Ok(())
}

/// Inserts the rows, and takes them out of `rows`.
pub fn flush<R: NewRow>(db: &Connection, rows: &mut Vec<R>) -> Result<()> {
    let (many, rest) = rows.split_at(rows.len() - rows.len() % ROWS_AT_ONCE);
    insert_all(db, many, ROWS_AT_ONCE)?;
    insert_all(db, rest, 1)?;
    rows.clear();
    Ok(())
}
