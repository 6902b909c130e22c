//! The forms to run for a file: its portcullis, then its own, less those that would need a person.

use crate::error::{Error, Result};
use crate::lisp::source::{Form, Source};
use crate::lisp::{Reader, Style};
use std::path::{Path, PathBuf};

/// What can be typed at a break, without the `!`, `$` and `+` endings.
const BREAK_COMMANDS: [&str; 29] = [
    "EVAL",
    "GO",
    "OK",
    "A",
    "P",
    "TARGET",
    "LHS",
    "RHS",
    "HYPS",
    "HYP",
    "UNIFY-SUBST",
    "TYPE-ALIST",
    "ANCESTORS",
    "PATH",
    "FRAME",
    "TOP",
    "BTM",
    "GENEQV",
    "WONP",
    "FAILURE-REASON",
    "REWRITTEN-RHS",
    "MAX-TERM",
    "POLY-LIST",
    "POT-LIST",
    "EXPLAIN-NEAR-MISS",
    "INITIAL-TTREE",
    "FINAL-TTREE",
    "STANDARD-HELP",
    "MONITORED-RUNES",
];

pub(crate) struct ScriptForm {
    /// Absent for a form of the portcullis.
    pub line: Option<u32>,
    pub text: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct Script {
    pub folder: PathBuf,
    pub forms: Vec<ScriptForm>,
    /// What was passed over, for the user.
    pub notes: Vec<String>,
    /// Whether it ends by leaving ACL2.
    pub exits: bool,
}

/// A form's first token in upper case, after a parenthesis if it has one: `(DEFUN`, `:PE`.
fn head(form: &Form) -> String {
    let text = String::from_utf8_lossy(&form.text[..form.text.len().min(80)]).to_uppercase();
    let (open, rest) = text
        .strip_prefix('(')
        .map_or(("", text.as_str()), |rest| ("(", rest.trim_start()));
    let token = rest
        .split(|c: char| c.is_whitespace() || "();".contains(c))
        .next()
        .unwrap_or("");
    format!("{open}{}", token.trim_start_matches("ACL2::"))
}

fn leaves_the_loop(form: &Form, head: &str) -> bool {
    let is_value_q = || {
        Reader::one(&form.text, &Style::default())
            .is_ok_and(|form| form.nth(1).keyword() == Some("Q"))
    };
    head == ":Q" || head == "(VALUE" && is_value_q()
}

impl Script {
    /// A book, after its portcullis.
    pub fn load(path: &Path) -> Result<Self> {
        let candidates = [
            path.with_extension("acl2"),
            path.with_file_name("cert.acl2"),
        ];
        Self::after(
            candidates
                .iter()
                .find(|file| file.is_file())
                .filter(|_| !candidates.iter().any(|file| file == path)),
            path,
        )
    }

    /// A file with no portcullis, as `ld` reads it.
    pub fn alone(path: &Path) -> Result<Self> {
        Self::after(None, path)
    }

    pub fn from_text(text: &[u8]) -> Result<Self> {
        let mut script = Self::default();
        script.add(
            Path::new("-"),
            Source::new(text).map_err(|error| Error::input(error.cause))?,
            true,
        );
        Ok(script)
    }

    fn after(portcullis: Option<&PathBuf>, path: &Path) -> Result<Self> {
        let source = Source::load(path).map_err(Error::input)?;
        let folder = std::path::absolute(path)?
            .parent()
            .map(Path::to_owned)
            .unwrap_or_default();
        let mut script = Self {
            folder,
            ..Self::default()
        };
        if let Some(portcullis) = portcullis {
            script.add(
                portcullis,
                Source::load(portcullis).map_err(Error::input)?,
                false,
            );
        }
        script.add(path, source, true);
        Ok(script)
    }

    fn add(&mut self, path: &Path, source: Source, is_own: bool) {
        let mut forms = source.forms.into_iter();
        while let Some(mut form) = forms.next() {
            let head = head(&form);
            let mut note = |text: String| {
                self.notes
                    .push(format!("{}:{}: {text}", path.display(), form.line))
            };
            match head.as_str() {
                "(EXIT" | "(QUIT" | "(GOOD-BYE" | ":EXIT" | ":QUIT" | ":GOOD-BYE" => {
                    return self.exits = true;
                }
                "(CERTIFY-BOOK" | "(CERTIFY-BOOK!" if is_own => {
                    note("certify-book is passed over: it would write files.".into())
                }
                "(CERTIFY-BOOK" | "(CERTIFY-BOOK!" | "(LP" => {}
                _ if leaves_the_loop(&form, &head) => {
                    let raw = forms
                        .by_ref()
                        .take_while(|form| self::head(form) != "(LP")
                        .count();
                    if raw > 0 {
                        note(format!(
                            "{raw} form(s) for raw Lisp, after :q, are passed over."
                        ));
                    }
                }
                _ if head.strip_prefix(':').is_some_and(|name| {
                    BREAK_COMMANDS.contains(&name.trim_end_matches(['!', '$', '+']))
                }) =>
                {
                    if head.starts_with(":FRAME")
                        || matches!(head.as_str(), ":HYP" | ":HYP+")
                        || head.ends_with('$')
                    {
                        forms.next();
                    }
                    note(format!(
                        "the break command {head} is passed over. `prover break` takes it."
                    ));
                }
                _ => {
                    // The recorder's own keyword commands become calls, as ACL2 8.5 lacks some.
                    let (count, quote) = match head.as_str() {
                        ":MONITOR" | ":MONITOR!" => (2, "'"),
                        ":BRR" | ":UNMONITOR" => (1, "'"),
                        _ => (
                            usize::from(
                                head.starts_with(":CW-GSTACK-FOR-") || head == ":WITH-BRR-DATA",
                            ),
                            "",
                        ),
                    };
                    if count > 0 {
                        form.text = format!("(ACL2::{}", &head[1..]).into_bytes();
                        forms.by_ref().take(count).for_each(|arg| {
                            form.text
                                .extend([b" ", quote.as_bytes(), &arg.text].concat())
                        });
                        form.text.push(b')');
                    }
                    self.forms.push(ScriptForm {
                        line: is_own.then_some(form.line),
                        text: form.text,
                    });
                }
            }
        }
    }
}
