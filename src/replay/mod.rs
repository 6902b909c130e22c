//! Break-rewrite over a stored trace: the same dialogue, with monitors chosen afterwards.

mod command;
mod condition;
mod inspect;
mod timeline;

pub(crate) use command::NAMES as COMMAND_NAMES;

use crate::analysis::Lens;
use crate::error::{Error, Result};
use crate::lisp::Object;
use crate::store::Scope;
use crate::trace::{Directive, Monitor, Outcome};
use command::{Action, Command};
use condition::{Conditions, Decision};
use std::collections::VecDeque;
use timeline::{Moment, Position, Timeline};

/// One open break.
#[derive(Clone)]
struct Break {
    moment: Moment,
    /// What to do when its application ends; absent until the user has said.
    action: Option<Action>,
    has_ended: bool,
    /// Whether breaks under it are off, as after `:go!`.
    is_quiet: bool,
    /// Rules monitored only under it, as after `:go$`.
    also: Vec<Monitor>,
}

/// Where the replay is. ProverResult back is restoring an earlier one.
#[derive(Clone, Default)]
struct State {
    position: Position,
    breaks: Vec<Break>,
}

pub(crate) struct Replay<'a> {
    lens: Lens<'a>,
    timeline: Timeline<'a>,
    conditions: Conditions,
    state: State,
    history: Vec<State>,
    /// Commands that a break condition gave, to run before any typed.
    queued: VecDeque<Object>,
    stepping: bool,
    /// What has been printed and not yet collected.
    out: String,
    pub stops: usize,
}

impl<'a> Replay<'a> {
    /// With no `monitors`, the recorded file's hold. With none at all, it stops at the first application.
    pub fn new(lens: Lens<'a>, scope: &'a Scope, monitors: Vec<Monitor>) -> Result<Self> {
        let timeline = Timeline::new(lens, scope, monitors)?;
        let (stepping, queued) = (timeline.has_no_monitors(), VecDeque::new());
        let (conditions, state) = (Conditions::default(), State::default());
        let mut replay = Self {
            lens,
            timeline,
            conditions,
            state,
            history: Vec::new(),
            queued,
            stepping,
            out: String::new(),
            stops: 0,
        };
        replay.advance()?;
        Ok(replay)
    }

    pub fn has_no_monitors(&self) -> bool {
        self.timeline.has_no_monitors()
    }

    /// Nothing, once the replay is over.
    pub fn prompt(&self) -> Option<String> {
        (!self.state.breaks.is_empty()).then(|| format!("{} ACL2 >", self.state.breaks.len()))
    }

    /// Whether it has run to the end of the proof, from where `:back` can still return.
    pub fn can_return(&self) -> bool {
        self.state.breaks.is_empty() && !self.history.is_empty()
    }

    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.out)
    }

    /// The name of the goal that the current break is in.
    pub fn goal(&self) -> Result<Option<String>> {
        self.state.breaks.last().map_or(Ok(None), |open| {
            self.lens.trace.goal_name(open.moment.row.step)
        })
    }

    /// The next command that a break condition gave, as text.
    pub fn take_queued(&mut self) -> Option<String> {
        let keyword = self.queued.pop_front()?;
        let args: Vec<Object> =
            std::iter::from_fn(|| self.queued.pop_front_if(|arg| arg.keyword().is_none()))
                .collect();
        Some(
            [keyword]
                .iter()
                .chain(&args)
                .map(|form| self.lens.vocabulary.style.flat(form, usize::MAX))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    /// Runs the commands on a line. A mistake gets a hint, and the break goes on.
    pub fn enter(&mut self, line: &str) -> Result {
        match command::parse(line, &self.lens.vocabulary.style) {
            Ok(commands) => commands
                .into_iter()
                .try_for_each(|command| self.run(command)),
            Err(hint) => {
                self.say(&hint);
                Ok(())
            }
        }
    }

    fn say(&mut self, line: &str) {
        self.out += line;
        self.out.push('\n');
    }

    fn run(&mut self, command: Command) -> Result {
        let depth = self.state.breaks.len();
        let Some(open) = self.state.breaks.last_mut() else {
            let Some(last) = self
                .history
                .last()
                .filter(|_| matches!(command, Command::Back))
            else {
                return Ok(());
            };
            self.state = last.clone();
            return self.announce();
        };
        match command {
            Command::Proceed {
                action: Action::Break,
                ..
            } if open.has_ended => self.say("It has been evaluated already. :go or :ok goes on."),
            Command::Proceed { .. } | Command::Step if open.has_ended => {
                self.stepping = matches!(command, Command::Step);
                self.state.breaks.pop();
                self.say(&format!("{depth})"));
                self.advance()?;
            }
            Command::Proceed {
                action,
                is_quiet,
                also,
            } => {
                (open.action, open.is_quiet, open.also) = (Some(action), is_quiet, also);
                self.advance()?;
            }
            Command::Step => {
                (open.action, self.stepping) = (Some(Action::Print), true);
                self.advance()?;
            }
            Command::Abort => {
                self.state.breaks.clear();
                self.history.clear();
                self.say("Abort to ACL2 top-level.");
            }
            Command::Back => match self.history.as_slice() {
                [.., previous, _] => {
                    self.state = previous.clone();
                    self.history.pop();
                    self.announce()?;
                }
                _ => self.say("This is the first stop."),
            },
            Command::Monitor(monitor) => match self.timeline.check(&monitor) {
                Ok(()) => self.timeline.direct(Directive::Monitor(monitor)),
                Err(why) => self.say(&why.to_string()),
            },
            Command::Unmonitor(rule) => self.timeline.direct(Directive::Unmonitor(rule)),
            Command::MonitoredRunes => {
                let monitors = self.timeline.monitors(&self.state.position);
                let list = Object::list(
                    monitors
                        .into_iter()
                        .map(|monitor| Object::cons(monitor.rule, monitor.criteria)),
                );
                self.say(&self.lens.object(&list).at(0));
            }
            Command::Help => self.out += command::HELP,
            Command::Inspect(what) => {
                self.out += &self.lens.inspect(what, &open.moment, open.has_ended)?
            }
            Command::Evaluate(form) => {
                let value = self
                    .conditions
                    .evaluate(self.lens, &form, &open.moment, depth)?;
                self.say(&value.map_or_else(|why| why, |value| self.lens.object(&value).at(0)));
            }
        }
        Ok(())
    }

    /// Goes on to the next stop, closing the breaks that end before it.
    fn advance(&mut self) -> Result {
        loop {
            let within = self.state.breaks.last().map(|open| open.moment.clone());
            let is_quiet = self.state.breaks.iter().any(|open| open.is_quiet) && !self.stepping;
            let also: Vec<Monitor> = self
                .state
                .breaks
                .iter()
                .flat_map(|open| open.also.clone())
                .collect();
            let next = if is_quiet {
                None
            } else {
                self.timeline.next(
                    &mut self.state.position,
                    within.as_ref(),
                    &also,
                    self.stepping,
                )?
            };
            let Some((moment, condition)) = next else {
                if within.is_none() || self.end_innermost()? {
                    return Ok(());
                }
                continue;
            };
            let depth = self.state.breaks.len() + 1;
            let decision = condition.map_or(Ok(Decision::Stop(Vec::new())), |form| {
                self.conditions.decide(self.lens, &form, &moment, depth)
            })?;
            match decision {
                Decision::Pass => continue,
                Decision::Stop(commands) => self.queued = commands.into(),
                Decision::Failed(why) => self.say(&format!(
                    "\nThe break condition cannot be evaluated, so this is a stop: {why}"
                )),
            }
            self.stepping = false;
            self.state.breaks.push(Break {
                moment,
                action: None,
                has_ended: false,
                is_quiet: false,
                also: Vec::new(),
            });
            return self.stop();
        }
    }

    /// Says whether the end of the innermost break is a stop.
    fn end_innermost(&mut self) -> Result<bool> {
        let depth = self.state.breaks.len();
        let Some(open) = self.state.breaks.last_mut() else {
            return Err(Error::input("no break is open."));
        };
        self.timeline
            .skip_past(&mut self.state.position, &open.moment);
        open.has_ended = true;
        match open.action {
            Some(Action::Break) => return self.stop().map(|()| true),
            Some(Action::Print) => self.announce()?,
            Some(Action::Silent) | None => {}
        }
        self.state.breaks.pop();
        self.say(&format!("{depth})"));
        Ok(false)
    }

    fn stop(&mut self) -> Result {
        self.stops += 1;
        self.history.push(self.state.clone());
        self.announce()
    }

    /// Prints the banner of the innermost break, or its outcome.
    fn announce(&mut self) -> Result {
        let (depth, lens) = (self.state.breaks.len(), self.lens);
        let Some(Break {
            moment,
            action,
            has_ended,
            ..
        }) = self.state.breaks.last()
        else {
            return Ok(());
        };
        let (rune, waits) = (lens.rune(moment.row.rule)?, *action == Some(Action::Break));
        let text = match (has_ended, moment.row.outcome, lens.result(&moment.row)?) {
            (false, ..) => format!(
                "{}:{}",
                lens.node(moment.row.target)?
                    .after(&format!("({depth} Breaking {rune} on")),
                inspect::near_miss_note(moment)
            ),
            (true, Outcome::Applied, Some(result)) => format!(
                "{}.",
                result.after(&format!(
                    "{depth}{} {rune} produced",
                    if waits { "!" } else { "" }
                ))
            ),
            (true, Outcome::Aborted, _) => {
                format!("{depth}x {rune} was aborted: the proof was cut short inside it.")
            }
            (true, ..) => format!(
                "{depth}x {rune} failed because {}",
                lens.failure_reason(moment)?
            ),
        };
        self.say(&format!(
            "\n{text}{}",
            if *has_ended && waits { "\n" } else { "" }
        ));
        Ok(())
    }
}
