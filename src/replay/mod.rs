//! Break-rewrite over a stored trace: the same dialogue, with monitors chosen afterwards.

mod banner;
mod command;
mod condition;
mod inspect;
mod locals;
mod misses;
mod moment;
mod monitors;
mod records;
mod timeline;

pub(crate) use command::NAMES as COMMAND_NAMES;

use crate::error::Result;
use crate::lisp::Object;
use crate::store::{GoalName, Scope, Trace};
use crate::trace::Monitor;
use crate::view::Printer;
use command::{Action, Command, Manner};
use condition::{Conditions, Decision, Evaluation};
use inspect::Inspector;
use locals::{Locals, Stage};
use moment::Moment;
use std::collections::VecDeque;
use timeline::{Candidate, Lookout, Position, Timeline};

/// One open break.
#[derive(Clone)]
struct Break {
    moment: Moment,
    /// Silent until the user has said otherwise.
    manner: Manner,
    has_ended: bool,
    /// Commands that its break condition gave, to run before any typed.
    queued: VecDeque<Object>,
}

/// Where the replay is. Going back is restoring an earlier one.
#[derive(Clone)]
struct State {
    position: Position,
    /// Outermost first.
    breaks: Vec<Break>,
}

/// What a replay has printed.
#[derive(Default)]
pub(crate) struct Output {
    pub text: String,
    /// Where in `text` an outermost break last opens.
    pub outermost_banner: Option<usize>,
}

pub(crate) struct Replay<'a> {
    trace: &'a Trace,
    printer: Printer<'a>,
    timeline: Timeline<'a>,
    conditions: Conditions,
    state: State,
    /// The state at each stop so far.
    history: Vec<State>,
    is_stepping: bool,
    has_stopped: bool,
    output: Output,
}

impl<'a> Replay<'a> {
    /// With no `monitors`, the recorded file's hold. With none at all, it stops at the first
    /// application.
    pub fn new(trace: &'a Trace, scope: &'a Scope, monitors: Vec<Monitor>) -> Result<Self> {
        let timeline = Timeline::new(trace, scope, monitors)?;
        let mut replay = Self {
            trace,
            printer: Printer::of(trace, scope)?,
            is_stepping: timeline.monitors.is_empty(),
            timeline,
            conditions: Conditions::default(),
            state: State {
                position: Position::START,
                breaks: Vec::new(),
            },
            history: Vec::new(),
            has_stopped: false,
            output: Output::default(),
        };
        replay.advance()?;
        Ok(replay)
    }

    pub fn has_no_monitors(&self) -> bool {
        self.timeline.monitors.is_empty()
    }

    /// Whether there has been any stop.
    pub fn has_stopped(&self) -> bool {
        self.has_stopped
    }

    /// Nothing, once the replay is over.
    pub fn prompt(&self) -> Option<String> {
        match self.depth() {
            0 => None,
            depth => Some(format!("{depth} ACL2 >")),
        }
    }

    /// Whether it has run to the end of the proof, from where `:back` can still return.
    pub fn can_return(&self) -> bool {
        self.state.breaks.is_empty() && !self.history.is_empty()
    }

    pub fn take_output(&mut self) -> Output {
        std::mem::take(&mut self.output)
    }

    /// The goal that the current break is in.
    pub fn goal(&self) -> Result<Option<GoalName>> {
        match self.state.breaks.last() {
            Some(open) => self.trace.goal_name(open.moment.row.step),
            None => Ok(None),
        }
    }

    /// The next command that a break condition gave, as text.
    pub fn take_queued(&mut self) -> Option<String> {
        let style = &self.printer.vocabulary.style;
        let queued = &mut self.state.breaks.last_mut()?.queued;
        let length = queued.len().min(1 + command::arity(queued.front()?));
        let words = queued.drain(..length).map(|it| style.flat(&it, usize::MAX));
        Some(Vec::from_iter(words).join(" "))
    }

    /// Runs the commands on a line. A mistake gets a hint, and the break goes on.
    pub fn enter(&mut self, line: &str) -> Result {
        match command::parse(line, &self.printer.vocabulary.style) {
            Ok(commands) => {
                for command in commands {
                    self.run(command)?;
                }
            }
            Err(hint) => self.say(&hint),
        }
        Ok(())
    }

    fn depth(&self) -> usize {
        self.state.breaks.len()
    }

    fn say(&mut self, line: &str) {
        self.output.text += line;
        self.output.text.push('\n');
    }
}

/// The commands.
impl Replay<'_> {
    fn run(&mut self, command: Command) -> Result {
        let Some(open) = self.state.breaks.last().cloned() else {
            return match command {
                Command::Back => self.return_to_last_stop(),
                _ => Ok(()),
            };
        };
        match command {
            Command::Proceed(manner) if open.has_ended && manner.action == Action::Break => {
                self.say("You already have run some flavor of :eval.");
            }
            Command::Proceed(manner) => {
                self.is_stepping = false;
                self.proceed(manner)?;
            }
            Command::OkIf(form) => match self.evaluate(&form, &open)? {
                Ok(value) if value.is_nil() => self.say(" NIL"),
                Ok(_) => self.run(Command::Proceed(Manner::plain(Action::Silent)))?,
                Err(why) => self.say(&why),
            },
            Command::Step => {
                self.is_stepping = true;
                self.proceed(Manner::plain(Action::Print))?;
            }
            Command::Back if self.history.len() < 2 => self.say("This is the first stop."),
            Command::Back => {
                self.history.pop();
                self.return_to_last_stop()?;
            }
            Command::Abort => {
                self.state.breaks.clear();
                self.history.clear();
                self.say("Abort to ACL2 top-level.");
            }
            Command::Monitor(monitor) => {
                if let Err(why) = self.timeline.monitors.add(monitor) {
                    self.say(&why.to_string());
                }
            }
            Command::Unmonitor(rule) => self.timeline.monitors.remove(rule),
            Command::MonitoredRunes => self.list_monitors(),
            Command::Help => self.output.text += command::HELP,
            Command::Inspect(what) => {
                let inspector = Inspector {
                    trace: self.trace,
                    printer: self.printer,
                    moment: &open.moment,
                    has_ended: open.has_ended,
                };
                self.say(&inspector.inspect(what)?);
            }
            Command::Evaluate(form) => match self.evaluate(&form, &open)? {
                Ok(value) => self.say(&self.printer.object(&value).at(0)),
                Err(why) => self.say(&why),
            },
        }
        Ok(())
    }

    fn proceed(&mut self, manner: Manner) -> Result {
        match self.state.breaks.last_mut() {
            Some(open) if !open.has_ended => open.manner = manner,
            _ => self.close_innermost(),
        }
        self.advance()
    }

    fn return_to_last_stop(&mut self) -> Result {
        let Some(last) = self.history.last() else {
            return Ok(());
        };
        self.state = last.clone();
        // Running them again would undo the going back.
        for open in &mut self.state.breaks {
            open.queued.clear();
        }
        self.announce()
    }

    fn list_monitors(&mut self) {
        let monitors = self.timeline.monitors_at(&self.state.position).into_iter();
        let list = Object::list(monitors.map(|it| Object::cons(it.rule, it.criteria)));
        self.say(&self.printer.object(&list).at(0));
    }

    fn evaluate(&mut self, form: &Object, open: &Break) -> Result<Evaluation> {
        let stage = if open.has_ended {
            Stage::Ended
        } else {
            Stage::Open
        };
        let locals = Locals {
            trace: self.trace,
            moment: &open.moment,
            depth: self.depth(),
            stage,
        };
        self.conditions.evaluate(form, &locals)
    }
}

/// Moving on.
impl Replay<'_> {
    /// Goes on to the next stop, closing the breaks that end before it.
    fn advance(&mut self) -> Result {
        loop {
            if let Some(candidate) = self.next_candidate()? {
                if let Some(commands) = self.commands_at(&candidate)? {
                    return self.open(candidate.moment, commands);
                }
                continue;
            }
            let Some(open) = self.state.breaks.last_mut() else {
                return Ok(());
            };
            self.timeline
                .skip_past(&mut self.state.position, &open.moment);
            open.has_ended = true;
            match open.manner.action {
                Action::Break => return self.stop(),
                Action::Print => self.announce()?,
                Action::Silent => {}
            }
            self.close_innermost();
        }
    }

    /// The next one before the innermost break ends.
    fn next_candidate(&mut self) -> Result<Option<Candidate>> {
        let breaks = &self.state.breaks;
        if !self.is_stepping && breaks.iter().any(|open| open.manner.is_quiet) {
            return Ok(None);
        }
        let also = Vec::from_iter(breaks.iter().flat_map(|open| open.manner.also.clone()));
        let lookout = Lookout {
            within: breaks.last().map(|open| &open.moment),
            also: &also,
            is_stepping: self.is_stepping,
        };
        self.timeline.next(&mut self.state.position, &lookout)
    }

    /// Tests the break condition. If this is a stop, it returns the commands that the condition gives.
    fn commands_at(&mut self, candidate: &Candidate) -> Result<Option<Vec<Object>>> {
        let locals = Locals {
            trace: self.trace,
            moment: &candidate.moment,
            stage: Stage::Condition,
            depth: self.depth() + 1,
        };
        let decision = match &candidate.condition {
            Some(condition) => self.conditions.decide(condition, &locals)?,
            None => Decision::Stop(Vec::new()),
        };
        match decision {
            Decision::Pass => Ok(None),
            Decision::Stop(commands) => Ok(Some(commands)),
            Decision::Failed(why) => {
                self.say(&format!(
                    "\nThe break condition cannot be evaluated, so this is a stop: {why}"
                ));
                Ok(Some(Vec::new()))
            }
        }
    }

    fn open(&mut self, moment: Moment, commands: Vec<Object>) -> Result {
        self.state.breaks.push(Break {
            moment,
            manner: Manner::plain(Action::Silent),
            has_ended: false,
            queued: commands.into(),
        });
        self.is_stepping = false;
        self.stop()
    }

    fn close_innermost(&mut self) {
        self.say(&format!("{})", self.depth()));
        self.state.breaks.pop();
    }

    fn stop(&mut self) -> Result {
        self.has_stopped = true;
        self.history.push(self.state.clone());
        self.announce()
    }

    /// Prints the banner of the innermost break, or its outcome.
    fn announce(&mut self) -> Result {
        let Some(open) = self.state.breaks.last() else {
            return Ok(());
        };
        let depth = self.depth();
        let text = if open.has_ended {
            let waits = open.manner.action == Action::Break;
            banner::outcome(self.trace, self.printer, &open.moment, depth, waits)?
        } else {
            banner::opening(self.trace, self.printer, &open.moment, depth)?
        };
        if depth == 1 && !open.has_ended {
            self.output.outermost_banner = Some(self.output.text.len());
        }
        self.say(&format!("\n{text}"));
        Ok(())
    }
}
