//! Objects as one line of text.

use super::symbol::ACL2;
use super::{Object, Packages, Symbol, deep, number};
use num_traits::Zero;
use std::borrow::Cow;
use std::fmt::Write;

/// What ends a text that was cut short.
pub const CUT: &str = " ...";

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
    bytes
        .and_then(|bytes| String::from_utf8(bytes).ok())
        .map_or(latin1.into(), Cow::Owned)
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
        match object {
            _ if out.len() > limit => {}
            Object::Symbol(symbol) => self.write_symbol(out, *symbol),
            Object::Int(n) => _ = write!(out, "{n}"),
            Object::Number(n) if n.im.is_zero() => _ = write!(out, "{}", n.re),
            Object::Number(n) => _ = write!(out, "#C({} {})", n.re, n.im),
            Object::Char(c) => {
                out.push_str("#\\");
                match CHARACTER_NAMES.iter().find(|(_, code)| code == c) {
                    Some((name, _)) => out.push_str(name),
                    None => out.push(char::from(*c)),
                }
            }
            Object::String(text) => write_delimited(out, text, '"'),
            Object::Cons(_) => deep(|| self.write_list(out, object, limit)),
        }
    }

    fn write_list(&self, out: &mut String, list: &Object, limit: usize) {
        if let Some(quoted) = list.unquoted() {
            out.push('\'');
            return self.write(out, quoted, limit);
        }
        let (mut rest, mut before) = (list, '(');
        while let Some((item, cdr)) = rest.pair() {
            if out.len() > limit {
                return;
            }
            out.push(before);
            self.write(out, item, limit);
            (rest, before) = (cdr, ' ');
        }
        if !rest.is_nil() {
            out.push_str(" . ");
            self.write(out, rest, limit);
        }
        out.push(')');
    }
}

fn write_name(out: &mut String, name: &str) {
    let special = |c: u8| c.is_ascii_lowercase() || c <= b' ' || b"\"#'(),:;\\`|".contains(&c);
    let numeric = || {
        name.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && (name.bytes().all(|c| c == b'.')
                || number::parse(name, 10).is_some()
                || number::looks_like_float(name))
    };
    if name.is_empty() || name.bytes().any(special) || numeric() {
        write_delimited(out, name, '|');
    } else {
        out.push_str(&displayed(name));
    }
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
