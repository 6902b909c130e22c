//! The page's data, as tables that know their size in bytes. `page/data.js` reads them.

use crate::logic::Term;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::collections::BTreeMap;

/// No text is added past this, so one row that began within its allowance cannot pass 20 MB.
const MOST_BYTES: usize = 19_000_000;

/// A row of the table `NAME`. It serializes as an array of the values of `COLUMNS`.
pub(super) trait Row: Serialize {
    const NAME: &str;
    const COLUMNS: &[&str];
}

/// Defines rows. The names of their fields are written once for a table, not once for a row.
macro_rules! rows {
    ($(
        $(#[$meta:meta])*
        struct $row:ident in $table:literal {
            $($(#[$doc:meta])* $field:ident: $type:ty,)*
        }
    )*) => {$(
        $(#[$meta])*
        struct $row {
            $($(#[$doc])* $field: $type,)*
        }

        impl $crate::report::html::tables::Row for $row {
            const NAME: &str = $table;
            const COLUMNS: &[&str] = &[$(stringify!($field)),*];
        }

        impl serde::Serialize for $row {
            fn serialize<S: serde::Serializer>(
                &self,
                to: S,
            ) -> std::result::Result<S::Ok, S::Error> {
                ($(&self.$field,)*).serialize(to)
            }
        }
    )*};
}
pub(super) use rows;

/// The place of a row in its table.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Index(usize);

/// The text that stands for one with no room.
pub(super) const LEFT_OUT: Index = Index(0);

/// A number for a term, by which the page finds it in goals, suspects and targets.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(super) struct TermKey(usize);

rows! {
    struct Text in "texts" {
        text: String,
    }

    struct List in "lists" {
        items: Vec<Index>,
    }
}

#[derive(Default)]
struct Table {
    columns: &'static [&'static str],
    /// As JSON, with commas between them.
    rows: String,
    count: usize,
    /// The rows that are kept only once, by the hashes of their JSON.
    shared: FxHashMap<u128, Index>,
}

pub(super) struct Tables {
    tables: BTreeMap<&'static str, Table>,
    keys: FxHashMap<Term, TermKey>,
    bytes: usize,
    /// How many texts had no room.
    pub texts_left_out: usize,
}

/// JSON that is safe inside a `<script>` element.
pub(super) fn embedded(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).unwrap_or_default();
    json.replace('<', "\\u003c")
}

impl Tables {
    pub fn new() -> Self {
        let mut tables = Self {
            tables: BTreeMap::new(),
            keys: FxHashMap::default(),
            bytes: 0,
            texts_left_out: 0,
        };
        tables.text("(left out of this page)".into());
        tables
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn add<R: Row>(&mut self, row: &R) -> Index {
        self.append::<R>(&embedded(row))
    }

    /// Adds a row unless its table has one just like it.
    pub fn share<R: Row>(&mut self, row: &R) -> Index {
        self.share_json::<R>(&embedded(row))
    }

    pub fn text(&mut self, text: String) -> Index {
        let json = embedded(&Text { text });
        if self.bytes + json.len() > MOST_BYTES {
            self.texts_left_out += 1;
            return LEFT_OUT;
        }
        self.share_json::<Text>(&json)
    }

    pub fn list(&mut self, items: Vec<Index>) -> Index {
        self.share(&List { items })
    }

    pub fn key(&mut self, term: &Term) -> TermKey {
        let next = TermKey(self.keys.len());
        *self.keys.entry(term.clone()).or_insert(next)
    }

    fn share_json<R: Row>(&mut self, json: &str) -> Index {
        let hash = xxhash_rust::xxh3::xxh3_128(json.as_bytes());
        if let Some(index) = self.table::<R>().shared.get(&hash) {
            return *index;
        }
        let index = self.append::<R>(json);
        self.table::<R>().shared.insert(hash, index);
        index
    }

    fn append<R: Row>(&mut self, json: &str) -> Index {
        self.bytes += json.len() + ",".len();
        let table = self.table::<R>();
        if table.count > 0 {
            table.rows.push(',');
        }
        table.rows.push_str(json);
        table.count += 1;
        Index(table.count - 1)
    }

    fn table<R: Row>(&mut self) -> &mut Table {
        self.tables.entry(R::NAME).or_insert_with(|| Table {
            columns: R::COLUMNS,
            ..Table::default()
        })
    }

    /// An object with `{columns, rows}` for each table that has any.
    pub fn to_json(&self) -> String {
        let entry = |(name, table): (&&str, &Table)| {
            let columns = embedded(&table.columns);
            format!(
                r#""{name}":{{"columns":{columns},"rows":[{}]}}"#,
                table.rows
            )
        };
        let entries = Vec::from_iter(self.tables.iter().map(entry));
        format!("{{{}}}", entries.join(","))
    }
}

/// Turns offsets in a text's bytes into those of JavaScript, which counts in UTF-16.
pub(super) struct Utf16Offsets {
    /// One for each byte and for the end, unless the text is ASCII.
    offsets: Vec<usize>,
}

impl Utf16Offsets {
    pub fn of(text: &str) -> Self {
        let mut offsets = Vec::new();
        if !text.is_ascii() {
            let mut units = 0;
            for character in text.chars() {
                offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
                units += character.len_utf16();
            }
            offsets.push(units);
        }
        Self { offsets }
    }

    pub fn at(&self, byte: usize) -> usize {
        self.offsets.get(byte).copied().unwrap_or(byte)
    }
}
