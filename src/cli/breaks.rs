//! `prover break`.

use super::output::{hint, is_interactive, print, print_json};
use super::{Scoping, Status, wider};
use crate::analysis::Lens;
use crate::error::{Error, ErrorKind, Result};
use crate::replay::{COMMAND_NAMES, Replay};
use crate::store::Trace;
use crate::trace::Monitor;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use std::io::BufRead;

#[derive(clap::Args)]
pub struct Arguments {
    /// A rule to stop at; may be repeated [default: the recorded file's monitors]
    #[arg(long, value_name = "RULE [CRITERIA]")]
    monitor: Vec<String>,
    #[command(flatten)]
    scoping: Scoping,
}

/// Completes commands and the names of the run's rules.
struct Words(Vec<String>);

impl rustyline::completion::Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..at]
            .rfind([' ', '(', '\''])
            .map_or(0, |before| before + 1);
        let prefix = line[start..at].to_lowercase();
        Ok((
            start,
            self.0
                .iter()
                .filter(|word| {
                    word.starts_with(&prefix)
                        && word.starts_with(':') == (start == 0 || prefix.starts_with(':'))
                })
                .cloned()
                .collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

type Terminal = Editor<Words, DefaultHistory>;

fn terminal(names: impl Iterator<Item = String>) -> Option<Terminal> {
    let mut words: Vec<String> = COMMAND_NAMES
        .map(String::from)
        .into_iter()
        .chain(names)
        .collect();
    words.sort();
    words.dedup();
    let mut editor = Editor::with_config(
        Config::builder()
            .auto_add_history(true)
            .completion_type(CompletionType::List)
            .build(),
    )
    .ok()?;
    editor.set_helper(Some(Words(words)));
    Some(editor)
}

/// The next line, or nothing at the end of the input.
fn read(terminal: Option<&mut Terminal>, prompt: &str) -> Result<Option<String>> {
    let Some(terminal) = terminal else {
        let line = std::io::stdin().lock().split(b'\n').next().transpose()?;
        return Ok(line.map(|line| {
            String::from_utf8_lossy(&line)
                .trim_start_matches('\u{FEFF}')
                .trim_end()
                .into()
        }));
    };
    match terminal.readline(prompt) {
        Ok(line) => Ok(Some(line)),
        Err(ReadlineError::Interrupted) => Ok(Some(String::new())),
        Err(ReadlineError::Eof) => Ok(None),
        Err(error) => Err(Error::new(
            ErrorKind::Io,
            format!("cannot read the terminal: {error}."),
        )),
    }
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let (is_json, scope) = (
        arguments.scoping.reading.format.is_json()?,
        arguments.scoping.scope(trace)?,
    );
    let lens = Lens {
        trace,
        vocabulary: &trace.reading(&scope, "**")?,
    };
    let monitors = arguments
        .monitor
        .iter()
        .map(|text| Monitor::read(text, &lens.vocabulary.style).map_err(Error::input))
        .collect::<Result<Vec<_>>>()?;
    let mut replay = Replay::new(lens, &scope, monitors.clone())?;
    if replay.has_no_monitors() && replay.stops > 0 {
        hint(
            "No rule is monitored, so this is the first application. Try :step, :monitor RULE or :help.",
        );
    }
    let names = trace
        .runes(scope.run.id)?
        .into_iter()
        .map(|(_, rune)| lens.vocabulary.style.symbol(rune.base()).to_lowercase());
    let mut terminal = if is_interactive() && !is_json {
        terminal(names)
    } else {
        None
    };
    let (mut goal, mut command, mut transcript) = (None, None::<String>, Vec::new());
    let mut was_typed = false;
    loop {
        let (output, now) = (replay.take_output(), replay.goal()?);
        if is_json {
            transcript.push(serde_json::json!({"command": command, "output": output, "goal": now}));
        } else {
            // The goal's name goes between the end of one break and the banner of the next.
            let (before, banner) = output.split_at(output.rfind("\n(1 Breaking").unwrap_or(0));
            print(before)?;
            now.iter().filter(|_| now != goal).for_each(hint);
            print(banner)?;
        }
        goal = now;
        // One step too many is no reason to start over.
        let at_the_end = || {
            (was_typed && replay.can_return())
                .then(|| "The proof has ended. Type :back, or :q to leave >".to_owned())
        };
        let Some(prompt) = replay.prompt().or_else(at_the_end) else {
            break;
        };
        let queued = replay.take_queued();
        let is_echoed = !is_json && (queued.is_some() || terminal.is_none());
        was_typed = queued.is_none();
        command = if was_typed {
            read(terminal.as_mut(), &prompt)?
        } else {
            queued
        };
        if replay.can_return()
            && !command
                .as_ref()
                .is_some_and(|line| line.trim().eq_ignore_ascii_case(":back"))
        {
            break;
        }
        if is_echoed {
            print(format_args!(
                "{prompt}{}\n",
                command.as_deref().unwrap_or("")
            ))?;
        }
        let Some(line) = &command else { break };
        replay.enter(line)?;
    }
    if is_json {
        print_json(&transcript)?;
    }
    if replay.stops == 0 {
        let whole = wider(trace, &scope)?;
        let elsewhere = whole.as_ref().map_or(Ok(0), |whole| {
            Replay::new(lens, whole, monitors).map(|replay| replay.stops)
        })? > 0;
        hint(if elsewhere {
            "There is no stop here, but another proof has one: add --proof all."
        } else {
            "There is no stop. `prover why RULE` says what kept a rule from matching."
        });
    }
    Ok(Status::found(replay.stops > 0))
}
