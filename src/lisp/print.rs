//! Objects as one line of text.

use super::symbol::ACL2;
use super::{Object, Packages, Symbol, deep, number};
use num_traits::Zero;
use std::borrow::Cow;
use std::fmt::{self, Write};

/// What ends a text that was cut short.
pub const CUT: &str = " ...";

/// The bytes of an object that a message shows.
const LONGEST_IN_MESSAGE: usize = 400;

pub(super) const CHARACTER_NAMES: [(&str, u8); 6] = [
    ("Space", b' '),
    ("Newline", b'\n'),
    ("Tab", b'\t'),
    ("Page", 12),
    ("Rubout", 127),
    ("Return", b'\r'),
];

/// The package in which text is read and printed.
#[derive(Clone)]
pub struct Style {
    pub packages: Packages,
    pub package: String,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            packages: Packages::default(),
            package: ACL2.to_owned(),
        }
    }
}

/// Latin-1 text as a person should see it: decoded, if its characters are the bytes of UTF-8.
pub fn displayed(latin1: &str) -> Cow<'_, str> {
    if latin1.is_ascii() {
        return latin1.into();
    }
    let bytes: Option<Vec<u8>> = latin1.chars().map(|c| u8::try_from(c).ok()).collect();
    match bytes.map(String::from_utf8) {
        Some(Ok(decoded)) => decoded.into(),
        _ => latin1.into(),
    }
}

impl Style {
    pub fn symbol(&self, symbol: Symbol) -> String {
        let mut out = String::new();
        self.write_symbol(&mut out, symbol);
        out
    }

    /// One line of about `limit` bytes at most.
    pub fn flat(&self, object: &Object, limit: usize) -> String {
        Self::capped(limit, |out| self.write(out, object, limit))
    }

    /// Runs a writer that stops once past `limit`, and marks the cut.
    pub fn capped(limit: usize, write: impl FnOnce(&mut String)) -> String {
        let mut out = String::new();
        write(&mut out);
        if out.len() > limit {
            out.truncate(out.floor_char_boundary(limit));
            out.push_str(CUT);
        }
        out
    }

    pub fn write_symbol(&self, out: &mut String, symbol: Symbol) {
        if symbol.is_keyword() {
            out.push(':');
        } else if !self.packages.is_visible(&self.package, symbol) {
            write_name(out, symbol.package());
            out.push_str("::");
        }
        write_name(out, symbol.name());
    }

    /// Appends `object`, giving up once `out` is longer than `limit`.
    pub fn write(&self, out: &mut String, object: &Object, limit: usize) {
        if out.len() > limit {
            return;
        }
        match object {
            Object::Symbol(symbol) => self.write_symbol(out, *symbol),
            Object::Int(n) => append(out, format_args!("{n}")),
            Object::Number(n) if n.im.is_zero() => append(out, format_args!("{}", n.re)),
            Object::Number(n) => append(out, format_args!("#C({} {})", n.re, n.im)),
            Object::Char(code) => write_character(out, *code),
            Object::String(text) => write_delimited(out, text, '"'),
            Object::Cons(_) => deep(|| self.write_list(out, object, limit)),
        }
    }

    fn write_list(&self, out: &mut String, list: &Object, limit: usize) {
        if let Some(quoted) = list.unquoted() {
            out.push('\'');
            self.write(out, quoted, limit);
            return;
        }
        let mut rest = list;
        let mut separator = '(';
        while let Some((item, cdr)) = rest.pair() {
            if out.len() > limit {
                return;
            }
            out.push(separator);
            self.write(out, item, limit);
            rest = cdr;
            separator = ' ';
        }
        if !rest.is_nil() {
            out.push_str(" . ");
            self.write(out, rest, limit);
        }
        out.push(')');
    }
}

fn append(out: &mut String, text: fmt::Arguments) {
    // Writing to a string cannot fail.
    let _ = out.write_fmt(text);
}

fn write_character(out: &mut String, code: u8) {
    out.push_str("#\\");
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == code) {
        Some((name, _)) => out.push_str(name),
        None => out.push(char::from(code)),
    }
}

/// Writes a symbol's or package's name, between bars if it would not read back without them.
fn write_name(out: &mut String, name: &str) {
    if name.is_empty() || name.bytes().any(needs_escape) || reads_as_number_or_dots(name) {
        write_delimited(out, name, '|');
    } else {
        out.push_str(&displayed(name));
    }
}

fn needs_escape(c: u8) -> bool {
    c.is_ascii_lowercase() || c <= b' ' || b"\"#'(),:;\\`|".contains(&c)
}

fn reads_as_number_or_dots(name: &str) -> bool {
    if !name.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) {
        return false;
    }
    name.bytes().all(|c| c == b'.')
        || number::parse(name, 10).is_some()
        || number::looks_like_float(name)
}

fn write_delimited(out: &mut String, text: &str, delimiter: char) {
    out.push(delimiter);
    for c in displayed(text).chars() {
        if c == delimiter || c == '\\' {
            out.push('\\');
        }
        out.push(c);
    }
    out.push(delimiter);
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Style::default().symbol(*self))
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Style::default().flat(self, LONGEST_IN_MESSAGE))
    }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
