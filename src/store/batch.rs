//! Rows of integers, inserted many to a statement.

use rusqlite::{Connection, Result};

const ROWS_AT_ONCE: usize = 32;

pub struct Batch<const COLUMNS: usize> {
    /// The statement up to `VALUES`.
    insert: &'static str,
    pub rows: Vec<[Option<i64>; COLUMNS]>,
}

impl<const COLUMNS: usize> Batch<COLUMNS> {
    pub fn new(insert: &'static str) -> Self {
        Self {
            insert,
            rows: Vec::new(),
        }
    }

    pub fn flush(&mut self, db: &Connection) -> Result<()> {
        let (many, rest) = self
            .rows
            .split_at(self.rows.len() / ROWS_AT_ONCE * ROWS_AT_ONCE);
        for (rows, at_once) in [(many, ROWS_AT_ONCE), (rest, 1)]
            .into_iter()
            .filter(|(rows, _)| !rows.is_empty())
        {
            let row = format!("({})", ["?"; COLUMNS].join(","));
            let mut statement = db.prepare_cached(&format!(
                "{} VALUES {}",
                self.insert,
                vec![row; at_once].join(",")
            ))?;
            for chunk in rows.chunks(at_once) {
                for (index, value) in chunk.as_flattened().iter().enumerate() {
                    statement.raw_bind_parameter(index + 1, value)?;
                }
                statement.raw_execute()?;
            }
        }
        self.rows.clear();
        Ok(())
    }
}
