//! The `.port` files of the books that a book includes.
//!
//! cert.pl loads them before it certifies, so a book may use their packages before the
//! `include-book`, even in its `in-package`.

use super::head::Head;
use super::{Role, ScriptForm};
use crate::lisp::source::Source;

const INCLUDE_BOOK: &str = "include-book";

/// Forms that load each such file that exists, if `source` is a book.
pub(super) fn loaders(source: &Source) -> Vec<ScriptForm> {
    let Some(first) = source.forms.first() else {
        return Vec::new();
    };
    if Head::of(&first.text).operator() != Some("IN-PACKAGE") {
        return Vec::new();
    }
    let mut loaders: Vec<ScriptForm> = Vec::new();
    for form in &source.forms {
        let text = String::from_utf8_lossy(&form.text);
        for inclusion in text.lines().filter_map(Inclusion::on_line) {
            let loader = inclusion.loader();
            if !loaders.iter().any(|known| known.text == loader.text) {
                loaders.push(loader);
            }
        }
    }
    loaders
}

#[derive(Debug, PartialEq)]
struct Inclusion<'a> {
    book: &'a str,
    /// The name of the keyword after `:dir`.
    dir: Option<&'a str>,
}

impl<'a> Inclusion<'a> {
    /// Like cert.pl, this sees only an `include-book` that is written on one line.
    fn on_line(line: &'a str) -> Option<Self> {
        let code = line.split(';').next()?;
        let at = code.to_ascii_lowercase().find(INCLUDE_BOOK)?;
        if !code[..at].trim_end().ends_with('(') {
            return None;
        }
        let arguments = code[at + INCLUDE_BOOK.len()..].trim_start();
        let (book, options) = arguments.strip_prefix('"')?.split_once('"')?;
        if book.contains('\\') {
            return None;
        }
        Some(Self {
            book,
            dir: dir_in(options),
        })
    }

    fn loader(&self) -> ScriptForm {
        let dir = match self.dir {
            Some(dir) => format!(" :dir :{dir}"),
            None => String::new(),
        };
        let book = self.book;
        let text = format!("(acl2::ld \"{book}.port\"{dir} :ld-missing-input-ok acl2::t)");
        ScriptForm {
            line: None,
            text: text.into_bytes(),
            role: Role::Port,
            note: None,
        }
    }
}

fn dir_in(options: &str) -> Option<&str> {
    let mut words = options.split(|c: char| c.is_whitespace() || c == ')');
    words.find(|word| word.eq_ignore_ascii_case(":dir"))?;
    let name = words.find(|word| !word.is_empty())?.strip_prefix(':')?;
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    name.chars().all(is_plain).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_real_inclusion_counts() {
        assert_eq!(
            Inclusion::on_line(r#"  (local (INCLUDE-BOOK "std/top"  :dir  :system))"#),
            Some(Inclusion {
                book: "std/top",
                dir: Some("system")
            })
        );
        assert_eq!(Inclusion::on_line(r#"; (include-book "old")"#), None);
        assert_eq!(Inclusion::on_line(r#"(include-book \"quoted\")"#), None);
        assert_eq!(Inclusion::on_line(r#"(my-include-book "other")"#), None);
    }
}
