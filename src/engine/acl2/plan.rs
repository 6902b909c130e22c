//! What the hooks are asked to do. `lisp/boot/load.lisp` reads it as a property list.

use super::wrapper::{Books, Settings};
use crate::engine::{Role, Script, ScriptForm};
use crate::trace::Collect;
use std::os::fd::RawFd;
use std::path::PathBuf;

/// Each field is the key of the same name.
pub struct Plan<'a> {
    /// The descriptor that the hooks write messages to.
    pub wire: RawFd,
    /// The descriptor that they read the recorder's replies from.
    pub replies: RawFd,
    /// The start of the name of the compiled hooks.
    pub cache: Option<PathBuf>,
    /// GCL compiles with gcc.
    pub has_gcc: bool,
    /// The variables of the environment that we set, which the hooks put back as they were.
    pub variables: Vec<&'static str>,
    /// The names of the rules whose failed matches are wanted.
    pub monitored: &'a [String],
    /// Whether ACL2 8.5 is to be given `with-brr-data` and the queries.
    pub stand_ins: bool,
    pub collect: Collect,
    /// Absent unless a book's certification may be a run of its own. It gives the keys
    /// `:parts-books` and `:book-collect`.
    pub settings: Option<&'a Settings>,
    /// It gives the keys `:is-script` and `:forms`, a list of `(length role word)`. A break
    /// command's role is the number of its arguments. [`forms_text`] has the forms themselves.
    pub script: Option<&'a Script>,
}

impl Plan<'_> {
    pub fn to_lisp(&self) -> Vec<u8> {
        let cache = match &self.cache {
            Some(prefix) => string(&prefix.to_string_lossy()),
            None => "nil".into(),
        };
        let forms = self.script.iter().flat_map(|script| &script.forms);
        let parts_books = match self.settings.map(|it| &it.books) {
            None | Some(Books::InSession) => "nil",
            Some(Books::ApartUntilProof) => ":until-proof",
            Some(Books::Job(_)) => ":always",
        };
        let book_collect = self.settings.map_or(self.collect, |it| it.book_collect);
        let entries = [
            (":wire", self.wire.to_string()),
            (":replies", self.replies.to_string()),
            (":cache", cache),
            (":has-gcc", boolean(self.has_gcc)),
            (
                ":variables",
                list(self.variables.iter().map(|it| string(it))),
            ),
            (
                ":monitored",
                list(self.monitored.iter().map(|it| string(it))),
            ),
            (":stand-ins", boolean(self.stand_ins)),
            (":collect", format!(":{}", self.collect)),
            (":parts-books", parts_books.into()),
            (":book-collect", format!(":{book_collect}")),
            (":is-script", boolean(self.script.is_some())),
            (":forms", list(forms.map(describe))),
        ];
        let text = list(entries.iter().map(|(key, value)| format!("{key} {value}")));
        // ACL2 reads Latin-1, and a name that it does not know matches nothing.
        text.chars()
            .map(|c| u8::try_from(c).unwrap_or(b'?'))
            .collect()
    }
}

/// The texts of the forms, one after another.
pub fn forms_text(script: &Script) -> Vec<u8> {
    let texts = script.forms.iter().flat_map(|form| &form.text);
    texts.copied().collect()
}

fn describe(form: &ScriptForm) -> String {
    let role = match form.role {
        Role::Run | Role::Port => ":run".to_owned(),
        Role::InPackage => ":in-package".to_owned(),
        Role::PassOver => ":pass-over".to_owned(),
        Role::BreakCommand { arguments } => arguments.to_string(),
    };
    let word = match form.word() {
        Some(word) => string(&word),
        None => "nil".into(),
    };
    format!("({} {role} {word})", form.text.len())
}

fn boolean(value: bool) -> String {
    if value { "t" } else { "nil" }.into()
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join("\n"))
}
