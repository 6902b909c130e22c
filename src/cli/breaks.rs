//! `prover break`.

use super::output::{hint, is_interactive, print, print_json};
use super::terminal::Input;
use super::{Scoping, Status};
use crate::error::{Error, Result};
use crate::replay::{COMMAND_NAMES, Output, Replay};
use crate::store::{GoalName, Scope, Trace};
use crate::trace::Monitor;
use serde::Serialize;

/// One step too many is no reason to start over.
const PROMPT_AT_THE_END: &str = "The proof has ended. Type :back, or :q to leave >";

#[derive(clap::Args)]
pub struct Arguments {
    /// A rule to stop at; may be repeated [default: the recorded file's monitors]
    #[arg(long, value_name = "RULE [CRITERIA]")]
    monitor: Vec<String>,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let is_json = arguments.scoping.format().is_json()?;
    let scope = arguments.scoping.scope(trace)?;
    scope.require_applications()?;
    let style = &scope.vocabulary(trace)?.style;
    let mut monitors = Vec::new();
    for text in &arguments.monitor {
        monitors.push(Monitor::read(text, style).map_err(Error::input)?);
    }
    let mut replay = Replay::new(trace, &scope, monitors.clone())?;
    if replay.has_no_monitors() && replay.has_stopped() {
        hint(
            "No rule is monitored, so this is the first application. \
             Try :step, :monitor RULE or :help.",
        );
    }
    if is_json {
        let mut transcript = Transcript::default();
        converse(&mut replay, Input::Plain, &mut transcript)?;
        print_json(&transcript.exchanges)?;
    } else if is_interactive() {
        let input = Input::terminal(completions(trace, &scope)?);
        converse(&mut replay, input, &mut Screen::default())?;
    } else {
        converse(&mut replay, Input::Plain, &mut Screen::default())?;
    }
    if !replay.has_stopped() {
        hint(suggestion(trace, &scope, monitors)?);
    }
    Ok(Status::found(replay.has_stopped()))
}

/// The commands, and the names of the run's rules.
fn completions(trace: &Trace, scope: &Scope) -> Result<Vec<String>> {
    let style = &scope.vocabulary(trace)?.style;
    let mut words: Vec<String> = COMMAND_NAMES.iter().map(|&name| name.into()).collect();
    for rule in trace.rules(scope.run.id)? {
        words.push(style.symbol(rule.rune.base()).to_lowercase());
    }
    Ok(words)
}

fn suggestion(trace: &Trace, scope: &Scope, monitors: Vec<Monitor>) -> Result<&'static str> {
    if let Some(whole) = trace.wider_scope(scope)?
        && Replay::new(trace, &whole, monitors)?.has_stopped()
    {
        return Ok("There is no stop here, but another proof has one: add --proof all.");
    }
    if scope.run.had_policy() || scope.outlines() > 0 {
        return Ok(
            "There is no stop in what was kept, and the other applications were not recorded.",
        );
    }
    Ok("There is no stop. `prover why RULE` says what kept a rule from matching.")
}

/// Gives the replay commands until it or the input ends.
fn converse(replay: &mut Replay, mut input: Input, audience: &mut impl Audience) -> Result {
    let mut was_typed = false;
    loop {
        audience.output(replay.take_output(), replay.goal()?)?;
        let prompt = match replay.prompt() {
            Some(prompt) => prompt,
            None if was_typed && replay.can_return() => PROMPT_AT_THE_END.into(),
            None => return Ok(()),
        };
        let mut command = replay.take_queued();
        was_typed = command.is_none();
        if was_typed {
            command = input.read(&prompt)?;
        }
        let line = command.as_deref().unwrap_or("");
        if replay.can_return() && !line.trim().eq_ignore_ascii_case(":back") {
            return Ok(());
        }
        let is_on_screen = was_typed && input.shows_typing();
        if !is_on_screen {
            audience.command(&prompt, line)?;
        }
        if command.is_none() {
            return Ok(());
        }
        replay.enter(line)?;
    }
}

/// Where the dialogue goes.
trait Audience {
    fn command(&mut self, prompt: &str, line: &str) -> Result;

    /// `goal` is that of the break that is now open.
    fn output(&mut self, output: Output, goal: Option<GoalName>) -> Result;
}

#[derive(Default)]
struct Screen {
    goal: Option<GoalName>,
}

impl Audience for Screen {
    fn command(&mut self, prompt: &str, line: &str) -> Result {
        print(format_args!("{prompt}{line}\n"))
    }

    fn output(&mut self, output: Output, goal: Option<GoalName>) -> Result {
        // The goal's name goes between the end of one break and the banner of the next.
        let (before, banner) = output.text.split_at(output.outermost_banner.unwrap_or(0));
        print(before)?;
        if goal != self.goal
            && let Some(name) = &goal
        {
            hint(name);
        }
        self.goal = goal;
        print(banner)
    }
}

#[derive(Default)]
struct Transcript {
    exchanges: Vec<Exchange>,
    /// The command whose output comes next.
    pending: Option<String>,
}

#[derive(Serialize)]
struct Exchange {
    command: Option<String>,
    goal: Option<GoalName>,
    output: String,
}

impl Audience for Transcript {
    fn command(&mut self, _prompt: &str, line: &str) -> Result {
        self.pending = Some(line.into());
        Ok(())
    }

    fn output(&mut self, output: Output, goal: Option<GoalName>) -> Result {
        self.exchanges.push(Exchange {
            command: self.pending.take(),
            goal,
            output: output.text,
        });
        Ok(())
    }
}
