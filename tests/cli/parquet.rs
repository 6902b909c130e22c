//! `prover export parquet`.

use crate::support::{Lab, Said, read, source};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use rusqlite::types::Value;
use std::fs::File;
use std::path::Path;

/// A file's rows, each as the names and values of its columns.
fn rows(file: &Path) -> Vec<Vec<(String, Field)>> {
    let reader = SerializedFileReader::new(File::open(file).unwrap()).unwrap();
    let rows = reader.get_row_iter(None).unwrap();
    rows.map(|row| row.unwrap().into_columns()).collect()
}

/// What a value of SQLite's should be in the column of that name.
fn expected_field(db: &rusqlite::Connection, column: &str, value: Value) -> Field {
    match value {
        Value::Null => Field::Null,
        Value::Integer(integer) => Field::Long(integer),
        Value::Real(real) => Field::Double(real),
        Value::Text(time) if column == "started" => {
            let sql = "SELECT 1000 * strftime('%s', ?)";
            Field::TimestampMillis(db.query_row(sql, [time], |row| row.get(0)).unwrap())
        }
        Value::Text(text) => Field::Str(text),
        Value::Blob(_) => panic!("{column} holds a blob"),
    }
}

/// Compares the export of the lab's trace with its views, value by value and type by type.
fn assert_exports_every_view(lab: &Lab) {
    lab.run(&["export", "parquet", "-o", "out"]).exits(0);
    let views = lab.rows("SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY name");
    let files = Vec::from_iter(views.iter().map(|view| format!("{view}.parquet")));
    assert_eq!(lab.listing("out"), files);
    let db = rusqlite::Connection::open(lab.path("trace.db")).unwrap();
    for (view, file) in views.iter().zip(files) {
        let mut statement = db
            .prepare(&format!("SELECT 'trace' AS book, * FROM {view}"))
            .unwrap();
        let names = Vec::from_iter(statement.column_names().map(String::from));
        let expected = statement.query_map([], |row| {
            let field = |name: &String| {
                let value = row.get_unwrap(name.as_str());
                (name.clone(), expected_field(&db, name, value))
            };
            Ok(Vec::from_iter(names.iter().map(field)))
        });
        let expected = Vec::from_iter(expected.unwrap().map(Result::unwrap));
        assert_eq!(rows(&lab.path("out").join(file)), expected, "{view}");
    }
}

fn every_view_is_exported_with_its_types_and_nulls(lab: Lab) {
    for example in ["rev", "append", "hypothesis", "near-miss"] {
        lab.example(example);
    }
    lab.record(source("tests/data/features.lisp"));
    assert_exports_every_view(&lab);
}
crate::support::on_both_engines!(every_view_is_exported_with_its_types_and_nulls);

#[test]
fn a_view_may_be_larger_than_a_row_group() {
    let lab = Lab::builtin();
    lab.example("hypothesis");
    let db = rusqlite::Connection::open(lab.path("trace.db")).unwrap();
    let sql = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20)
               INSERT INTO output_rows (run, text) SELECT 1, i || hex(zeroblob(500000)) FROM n";
    db.execute(sql, []).unwrap();
    assert_exports_every_view(&lab);
    let file = File::open(lab.path("out/output.parquet")).unwrap();
    assert_eq!(SerializedFileReader::new(file).unwrap().num_row_groups(), 2);
}

/// Records an example as the book `books/BOOK`.
fn record_book(lab: &Lab, example: &str, book: &str) {
    let book = Path::new("books").join(book);
    let name = book.file_name().unwrap().to_str().unwrap();
    let trace = book.with_file_name(format!(".sys/{name}@trace.db"));
    lab.example(example);
    lab.write(
        trace.to_str().unwrap(),
        std::fs::read(lab.path("trace.db")).unwrap(),
    );
    std::fs::remove_file(lab.path("trace.db")).unwrap();
}

fn books_in(file: &Path) -> Vec<String> {
    let mut books = Vec::from_iter(rows(file).iter().map(|row| row[0].1.to_string()));
    books.dedup();
    books
}

#[test]
fn a_folder_is_exported_without_its_damaged_traces() {
    let lab = Lab::builtin();
    record_book(&lab, "rev", "lists/rev");
    record_book(&lab, "hypothesis", "top");
    let whole = std::fs::read(lab.path("books/lists/.sys/rev@trace.db")).unwrap();
    lab.write("books/.sys/cut@trace.db", &whole[..whole.len() / 2]);
    let mut smashed = whole.clone();
    smashed[whole.len() * 3 / 4..].fill(0xAB);
    lab.write("books/.sys/smashed@trace.db", smashed);
    let old = std::fs::read(source("tests/data/format-1.db")).unwrap();
    lab.write("books/.sys/old@trace.db", old);

    let said = lab.shell("$PROVER export parquet --db books -o out --format json");
    let said = said
        .exits(0)
        .warns("Skipped cut: ")
        .warns("Skipped smashed: ");
    assert_eq!(said.json()["books"], 3);
    assert_eq!(said.json()["skipped"][1]["book"], "smashed");
    for view in ["runs", "applications"] {
        let books = books_in(&lab.path(&format!("out/{view}.parquet")));
        assert_eq!(books, ["\"lists/rev\"", "\"old\"", "\"top\""]);
    }

    lab.shell("$PROVER export parquet --db books/top.lisp -o out")
        .exits(0);
    assert_eq!(books_in(&lab.path("out/runs.parquet")), ["\"top\""]);
    let said = lab.shell("$PROVER export parquet --db books/smashed.lisp -o out");
    said.exits(2).warns("damaged");
    assert_eq!(books_in(&lab.path("out/runs.parquet")), ["\"top\""]);
}

#[test]
fn what_cannot_be_exported_is_refused() {
    let lab = Lab::builtin();
    lab.example("rev");
    for (options, complaint) in [
        ("-o -", "Name a folder"),
        ("-o trace.db", "cannot write trace.db"),
        ("-o out --run 1", "--run and --proof do not apply"),
        ("-o out --db .", "no book under . has a trace"),
    ] {
        let said = lab.shell(&format!("$PROVER export parquet {options}"));
        said.exits(2).warns(complaint);
    }
    assert!(lab.listing("out").is_empty());
}

#[test]
#[ignore = "needs ACL2 and DuckDB"]
fn the_manuals_queries_run_in_duckdb() {
    let lab = Lab::acl2();
    record_book(&lab, "hypothesis", "a/first");
    record_book(&lab, "hypothesis", "second");
    record_book(&lab, "yesterday", "third");
    lab.shell("$PROVER export parquet --db books -o views")
        .exits(0);
    let manual = read(source("docs/parquet.md"));
    let blocks = manual.split("```sql\n").skip(1);
    let sql = String::from_iter(blocks.map(|rest| rest.split("```").next().unwrap()));
    let mut duckdb = lab.program(&std::env::var("DUCKDB").unwrap_or("duckdb".into()));
    duckdb.current_dir(lab.path("views"));
    duckdb.args(["-bail", "-csv", "-c", &sql]);
    Said::from(duckdb.output().expect("DuckDB runs"))
        .exits(0)
        .prints(&[
            "book,name,status a/first,THM,failed second,THM,failed rune,books,frames",
            "(:REWRITE P-RULE),2,12",
            "rune,failed_hyp,failures (:REWRITE P-RULE),1,4",
        ]);
}
