//! The forms to run for a file: its portcullis, then its own, each with its line and its role.

mod calls;
mod head;
mod ports;

use crate::error::{Error, Result};
use crate::lisp::source::{Form, Source};
use head::Head;
use std::path::{Path, PathBuf};

/// What is done with a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Run,
    /// It is run, and the script stops if it fails.
    InPackage,
    /// It loads the portcullis of an included book, as cert.pl does. It is not the user's form.
    Port,
    /// Where it means nothing else it is passed over, with that many forms after it.
    BreakCommand {
        arguments: usize,
    },
    /// It would write files, or it is for raw Lisp.
    PassOver,
}

#[derive(Clone)]
pub(crate) struct ScriptForm {
    /// Absent for a form of the portcullis.
    pub line: Option<u32>,
    pub text: Vec<u8>,
    pub role: Role,
    /// What to tell the user if it is passed over.
    pub note: Option<String>,
}

impl ScriptForm {
    /// The name in upper case, if the form is a symbol or a keyword and nothing more.
    pub fn word(&self) -> Option<String> {
        match Head::of(&self.text) {
            Head::Symbol(name) | Head::Keyword(name) => Some(name),
            Head::Call(_) => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct Script {
    pub folder: PathBuf,
    pub forms: Vec<ScriptForm>,
    /// Whether it ends by leaving ACL2.
    pub exits: bool,
    /// What to tell the user if its `in-package` fails.
    pub package_advice: String,
}

/// Whether a file is the one that was asked for, or its portcullis.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Portcullis,
    Own,
}

impl Script {
    /// A book, after its portcullis.
    pub fn load(path: &Path) -> Result<Self> {
        let source = Source::load(path).map_err(Error::input)?;
        let mut script = Self::beside(path)?;
        if let Some(portcullis) = portcullis_of(path) {
            log::debug!("the portcullis is {}", portcullis.display());
            let commands = Source::load(&portcullis).map_err(Error::input)?;
            script.add(&portcullis, commands, Part::Portcullis);
        }
        script.forms.extend(ports::loaders(&source));
        script.add(path, source, Part::Own);
        Ok(script)
    }

    /// A file with no portcullis, as `ld` reads it.
    pub fn alone(path: &Path) -> Result<Self> {
        let source = Source::load(path).map_err(Error::input)?;
        let mut script = Self::beside(path)?;
        script.add(path, source, Part::Own);
        Ok(script)
    }

    pub fn from_text(text: &[u8]) -> Result<Self> {
        let source = Source::new(text).map_err(|error| Error::input(error.cause))?;
        let mut script = Self::default();
        script.add(Path::new("-"), source, Part::Own);
        Ok(script)
    }

    fn beside(path: &Path) -> Result<Self> {
        let absolute = std::path::absolute(path)?;
        let own_portcullis = path.with_extension("acl2");
        Ok(Self {
            folder: absolute.parent().unwrap_or(&absolute).to_owned(),
            package_advice: format!(
                "the rest of the file is not run. A book's package is defined in {}, \
                 or else in cert.acl2 beside it.",
                own_portcullis.display()
            ),
            ..Self::default()
        })
    }

    fn add(&mut self, path: &Path, source: Source, part: Part) {
        let mut forms = source.forms.into_iter();
        while let Some(form) = forms.next() {
            let head = Head::of(&form.text);
            if head.exits() {
                self.exits = true;
                if forms.len() > 0 && part == Part::Own {
                    let place = format!("{}:{}", path.display(), form.line);
                    self.forms.push(ScriptForm {
                        line: Some(form.line),
                        text: form.text,
                        role: Role::PassOver,
                        note: Some(format!(
                            "{place}: the file ends at {head}, and the rest is not run."
                        )),
                    });
                }
                return;
            }
            let (role, remark) = if head.leaves_the_loop(&form.text) {
                (Role::PassOver, skip_raw_lisp(&mut forms))
            } else {
                role_of(&head, part)
            };
            self.forms.push(ScriptForm {
                line: (part == Part::Own).then_some(form.line),
                text: form.text,
                role,
                note: remark.map(|remark| format!("{}:{}: {remark}", path.display(), form.line)),
            });
        }
    }
}

/// The file of commands that cert.pl would run before it certifies `book`.
fn portcullis_of(book: &Path) -> Option<PathBuf> {
    let candidates = [
        book.with_extension("acl2"),
        book.with_file_name("cert.acl2"),
    ];
    if candidates.iter().any(|candidate| candidate == book) {
        return None;
    }
    candidates.into_iter().find(|candidate| candidate.is_file())
}

/// A form's role, and why it is passed over if the user should know.
fn role_of(head: &Head, part: Part) -> (Role, Option<String>) {
    if let Some(arguments) = head.break_command_arguments() {
        let remark = format!("the break command {head} is passed over. `prover break` takes it.");
        return (Role::BreakCommand { arguments }, Some(remark));
    }
    match head.operator() {
        Some("IN-PACKAGE") => (Role::InPackage, None),
        Some("CERTIFY-BOOK" | "CERTIFY-BOOK!") if part == Part::Own => {
            let remark = "certify-book is passed over: it would write files.";
            (Role::PassOver, Some(remark.into()))
        }
        Some("CERTIFY-BOOK" | "CERTIFY-BOOK!" | "LP") => (Role::PassOver, None),
        _ => (Role::Run, None),
    }
}

/// Takes the forms as far as `(lp)`, and says so if there were any.
fn skip_raw_lisp(forms: &mut impl Iterator<Item = Form>) -> Option<String> {
    let is_raw = |form: &Form| Head::of(&form.text).operator() != Some("LP");
    match forms.take_while(is_raw).count() {
        0 => None,
        count => Some(format!(
            "{count} form(s) for raw Lisp, after :q, are passed over."
        )),
    }
}
