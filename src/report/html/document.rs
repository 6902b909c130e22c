//! The HTML around the data, with the style and the script's modules inside it.

use super::tables::{Tables, embedded};
use serde_json::{Map, Value, json};
use std::fmt::Write;

macro_rules! modules {
    ($($name:literal),* $(,)?) => {
        &[$((concat!("page/", $name), include_str!(concat!("../page/", $name)))),*]
    };
}

/// Each with the name that the others import it by.
const MODULES: &[(&str, &str)] = modules![
    "answer.js",
    "application.js",
    "applications.js",
    "costs.js",
    "data.js",
    "diff.js",
    "dom.js",
    "failure.js",
    "flame.js",
    "formula.js",
    "goal.js",
    "keyboard.js",
    "links.js",
    "main.js",
    "outline.js",
    "rule.js",
    "search.js",
    "subterm.js",
];

pub(super) fn html(tables: &Tables) -> String {
    format!(
        include_str!("../page/page.html"),
        style = include_str!("../page/page.css"),
        data = tables.to_json(),
        import_map = import_map(),
    )
}

/// One file can hold modules that import each other only as `data:` URLs.
fn import_map() -> String {
    let mut imports = Map::new();
    for (name, source) in MODULES {
        imports.insert((*name).into(), Value::String(data_url(source)));
    }
    embedded(&json!({"imports": imports}))
}

fn data_url(source: &str) -> String {
    let mut url = String::from("data:text/javascript;charset=utf-8,");
    for byte in source.bytes() {
        if (b' '..=b'~').contains(&byte) && !b"%#?".contains(&byte) {
            url.push(byte.into());
        } else {
            // Writing to a string cannot fail.
            _ = write!(url, "%{byte:02X}");
        }
    }
    url
}
