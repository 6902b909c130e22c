//! A trace's format, and bringing an older one up to date.

use crate::error::{Result, refuse};
use rusqlite::Connection;
use std::collections::BTreeMap;
use std::path::Path;

/// "PRVR", in the header of every trace.
pub const APPLICATION_ID: u32 = 0x5052_5652;

/// A trace's format is the number of these that it has had. Each after the first writes `main.`
/// before all that it makes or fills, so that [`emulate`] can put those elsewhere.
const MIGRATIONS: &[&str] = &[
    include_str!("../../../migrations/0001_trace.sql"),
    include_str!("../../../migrations/0002_reasoning.sql"),
];

pub fn check(path: &Path, format: usize) -> Result {
    let latest = MIGRATIONS.len();
    if format > latest {
        refuse!(
            NewerFormat,
            "{} is from a newer version of prover: its format is {format}, and this one reads up to {latest}. Upgrade prover.",
            path.display()
        );
    }
    Ok(())
}

/// It is 0 for a file with nothing in it.
pub fn of(db: &Connection, path: &Path) -> Result<usize> {
    let format: u32 = db.pragma_query_value(None, "user_version", |row| row.get("user_version"))?;
    check(path, format as usize)?;
    Ok(format as usize)
}

/// Runs the migrations that the file lacks, all or none.
pub fn migrate(db: &mut Connection, path: &Path) -> Result {
    run_migrations(db, path, MIGRATIONS)
}

fn run_migrations(db: &mut Connection, path: &Path, migrations: &[&str]) -> Result {
    let done = of(db, path)?;
    if done >= migrations.len() {
        return Ok(());
    }
    log::debug!(
        "{} goes from format {done} to {}",
        path.display(),
        migrations.len()
    );
    let transaction = db.transaction()?;
    for migration in &migrations[done..] {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", migrations.len() as u32)?;
    Ok(transaction.commit()?)
}

/// Makes a file of an older `format` look like the latest to this connection, without writing to it.
pub fn emulate(db: &Connection, format: usize) -> Result {
    if format >= MIGRATIONS.len() {
        return Ok(());
    }
    let mut added_columns = BTreeMap::<&str, String>::new();
    let mut statements = String::new();
    for line in MIGRATIONS[format..].iter().flat_map(|it| it.lines()) {
        if let Some((table, column)) = added_column(line) {
            *added_columns.entry(table).or_default() += &format!(", NULL AS {column}");
        } else {
            statements += &line.replace(" main.", " temp.");
            statements.push('\n');
        }
    }
    db.execute_batch("PRAGMA temp_store = MEMORY")?;
    // A table in `main` cannot gain a column, but a view of its name comes before it.
    for (table, columns) in added_columns {
        let view = format!("CREATE TEMP VIEW {table} AS SELECT *{columns} FROM main.{table}");
        db.execute_batch(&view)?;
    }
    Ok(db.execute_batch(&statements)?)
}

/// The table and the column, if a line of a migration adds one.
fn added_column(line: &str) -> Option<(&str, &str)> {
    let rest = line.strip_prefix("ALTER TABLE main.")?;
    let (table, definition) = rest.split_once(" ADD COLUMN ")?;
    Some((table, definition.split(' ').next()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_migration_changes_nothing() {
        let mut db = Connection::open_in_memory().unwrap();
        let path = Path::new("t");
        let migrations = ["CREATE TABLE a (x)", "CREATE TABLE b (x); NONSENSE"];
        assert!(run_migrations(&mut db, path, &migrations).is_err());
        assert_eq!(of(&db, path).unwrap(), 0);
        let count = "SELECT count(*) FROM sqlite_schema";
        let tables: i64 = db.query_row(count, [], |row| row.get(0)).unwrap();
        assert_eq!(tables, 0);
    }
}
