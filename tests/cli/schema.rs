//! `docs/schema.md` against the views of a real trace.

use crate::support::{Lab, read, source};
use std::collections::BTreeMap;

/// The columns of each view, in order.
type Views = BTreeMap<String, Vec<String>>;

/// A view has a heading, ``### `name` ``, and a table with a row for each column.
fn documented_views() -> Views {
    let mut views = Views::new();
    let page = read(source("docs/schema.md"));
    for section in page.split("\n#") {
        let Some(section) = section.strip_prefix("## `") else {
            continue;
        };
        let (view, body) = section.split_once('`').unwrap();
        let mut columns = Vec::new();
        for row in body.lines().filter_map(|line| line.strip_prefix("| `")) {
            let (column, meaning) = row.split_once("` |").unwrap();
            let has_meaning = meaning.contains(char::is_alphabetic);
            assert!(has_meaning, "{view}.{column} has no meaning");
            columns.push(column.to_owned());
        }
        views.insert(view.to_owned(), columns);
    }
    views
}

#[test]
fn every_column_of_every_view_has_its_meaning() {
    let lab = Lab::builtin();
    lab.example("rev");
    let mut views = Views::new();
    for view in lab.rows("SELECT name FROM sqlite_schema WHERE type = 'view'") {
        let columns = lab.rows(&format!("SELECT name FROM pragma_table_info('{view}')"));
        views.insert(view, columns);
    }
    assert!(views.contains_key("applications"));
    assert_eq!(documented_views(), views);
}
