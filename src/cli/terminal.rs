//! Reading commands a line at a time: with history and completion on a terminal, else plainly.

use crate::error::{Error, ErrorKind, Result};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use std::io::BufRead;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub enum Input {
    Plain,
    Terminal(Box<Editor<Words, DefaultHistory>>),
}

impl Input {
    /// It completes `words`. If the terminal cannot be edited on, it is plain.
    pub fn terminal(mut words: Vec<String>) -> Self {
        words.sort();
        words.dedup();
        let config = Config::builder()
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .build();
        let Ok(mut editor) = Editor::with_config(config) else {
            return Self::Plain;
        };
        editor.set_helper(Some(Words(words)));
        Self::Terminal(Box::new(editor))
    }

    /// Whether reading a line leaves it on the screen, after its prompt.
    pub fn shows_typing(&self) -> bool {
        matches!(self, Self::Terminal(_))
    }

    /// The next line, or nothing at the end of the input.
    pub fn read(&mut self, prompt: &str) -> Result<Option<String>> {
        let Self::Terminal(editor) = self else {
            return read_plainly();
        };
        match editor.readline(prompt) {
            Ok(line) => Ok(Some(line)),
            Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
            Err(ReadlineError::Eof) => Ok(None),
            Err(error) => {
                let message = format!("cannot read the terminal: {error}.");
                Err(Error::new(ErrorKind::Io, message).caused_by(error))
            }
        }
    }
}

fn read_plainly() -> Result<Option<String>> {
    let mut bytes = Vec::new();
    if std::io::stdin().lock().read_until(b'\n', &mut bytes)? == 0 {
        return Ok(None);
    }
    let line = String::from_utf8_lossy(&bytes);
    Ok(Some(
        line.trim_start_matches(BYTE_ORDER_MARK).trim_end().into(),
    ))
}

/// What can be completed. Commands start with a colon.
pub struct Words(Vec<String>);

impl rustyline::completion::Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let delimiter = line[..cursor].rfind([' ', '(', '\'']);
        let start = delimiter.map_or(0, |at| at + 1);
        let prefix = line[start..cursor].to_lowercase();
        let wants_command = start == 0 || prefix.starts_with(':');
        let fits =
            |word: &&String| word.starts_with(&prefix) && word.starts_with(':') == wants_command;
        Ok((start, self.0.iter().filter(fits).cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
