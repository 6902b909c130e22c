//! What can be typed at a break.

use super::inspect::{Field, Inspection};
use crate::lisp::{Object, Reader, Style, near_names, suggestion};
use crate::named::Named;
use crate::trace::{Directive, Monitor};

pub(crate) const NAMES: &[&str] = &[
    ":eval",
    ":eval!",
    ":eval$",
    ":go",
    ":go!",
    ":go$",
    ":ok",
    ":ok!",
    ":ok$",
    ":ok-if",
    ":a!",
    ":step",
    ":back",
    ":monitor",
    ":unmonitor",
    ":monitored-runes",
    ":help",
    ":target",
    ":lhs",
    ":rhs",
    ":hyps",
    ":hyp",
    ":unify-subst",
    ":type-alist",
    ":ancestors",
    ":path",
    ":frame",
    ":top",
    ":btm",
    ":geneqv",
    ":pot-list",
    ":initial-ttree",
    ":final-ttree",
    ":wonp",
    ":failure-reason",
    ":rewritten-rhs",
    ":max-term",
    ":poly-list",
    ":explain-near-miss",
    ":goal",
    ":id",
    ":q",
    ":monitor!",
];

pub(super) const HELP: &str = "\
Moving on
  :eval              try the rule, and stop when it ends
  :go                try it, print how it ended, and go on
  :ok                try it and go on
  :eval! :go! :ok!   the same, with no breaks under this one
  :eval$ :go$ :ok$   the same, also monitoring a list of rules under it
  :ok-if FORM        :ok if the form is true, and else stay
  :step              stop at the next application, monitored or not
  :back              return to the previous stop
  :a!                end the replay
The attempt
  :target  :lhs  :rhs  :hyps  :hyp N  :max-term  :unify-subst  :geneqv
  :type-alist  :pot-list  :ancestors  :initial-ttree
  :explain-near-miss  :goal  :id
Its outcome, after :eval
  :wonp  :failure-reason  :rewritten-rhs  :poly-list  :final-ttree
The stack
  :path  :frame N  :top  :btm
Monitors
  :monitor RULE CRITERIA   :unmonitor RULE   :monitored-runes
A command may end in +. A form such as (car (brr@ :target)) is evaluated.
";

/// What happens when a break's application ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Break,
    Print,
    Silent,
}

/// How to go through a break's application.
#[derive(Clone)]
pub(super) struct Manner {
    pub action: Action,
    /// Whether breaks under it are off, as after `:go!`.
    pub is_quiet: bool,
    /// Rules monitored only under it, as after `:go$`.
    pub also: Vec<Monitor>,
}

impl Manner {
    pub fn plain(action: Action) -> Self {
        Self {
            action,
            is_quiet: false,
            also: Vec::new(),
        }
    }
}

pub(super) enum Command {
    Proceed(Manner),
    OkIf(Object),
    Step,
    Back,
    Abort,
    Monitor(Monitor),
    Unmonitor(Object),
    MonitoredRunes,
    Help,
    Inspect(Inspection),
    Evaluate(Object),
}

/// The commands on a line, or a hint about the first mistake.
pub(super) fn parse(line: &str, style: &Style) -> Result<Vec<Command>, String> {
    let forms = Reader::all(line.as_bytes(), style)
        .map_err(|error| format!("That cannot be read: {error}"))?;
    let mut rest = forms.as_slice();
    let mut commands = Vec::new();
    while let Some(first) = rest.split_off_first() {
        if first.is_cons() {
            commands.push(form_command(first)?);
        } else {
            commands.push(keyword_command(first, &mut rest)?);
        }
    }
    Ok(commands)
}

/// How many of the forms after it belong to the command that starts with `first`.
pub(super) fn arity(first: &Object) -> usize {
    match first.keyword().unwrap_or("").trim_end_matches('+') {
        "MONITOR" | "MONITOR!" => 2,
        "EVAL$" | "GO$" | "OK$" | "OK-IF" | "UNMONITOR" | "HYP" | "FRAME" => 1,
        _ => 0,
    }
}

fn form_command(form: &Object) -> Result<Command, String> {
    match form.car().name() {
        "OK-IF" => return Ok(Command::OkIf(form.nth(1).clone())),
        "MONITORED-RUNES" => return Ok(Command::MonitoredRunes),
        "A!" => return Ok(Command::Abort),
        _ => {}
    }
    Ok(match Directive::of(form)?.pop() {
        Some(Directive::Monitor(monitor)) => Command::Monitor(monitor),
        Some(Directive::Unmonitor(rule)) => Command::Unmonitor(rule),
        _ => Command::Evaluate(form.clone()),
    })
}

/// Takes the command's arguments off the front of `rest`.
fn keyword_command(keyword: &Object, rest: &mut &[Object]) -> Result<Command, String> {
    let name = keyword.keyword().unwrap_or("").trim_end_matches('+');
    if let Some(action) = action_of(name) {
        let mut manner = Manner::plain(action);
        manner.is_quiet = name.ends_with('!');
        if name.ends_with('$') {
            manner.also = monitors_of(argument(keyword, rest, "a list of rules")?)?;
        }
        return Ok(Command::Proceed(manner));
    }
    Ok(match name {
        "STEP" => Command::Step,
        "BACK" => Command::Back,
        "A!" | "Q" | "P!" => Command::Abort,
        "HELP" | "STANDARD-HELP" => Command::Help,
        "OK-IF" => Command::OkIf(argument(keyword, rest, "a form")?.clone()),
        "MONITORED-RUNES" => Command::MonitoredRunes,
        "UNMONITOR" => Command::Unmonitor(argument(keyword, rest, "a rule, or :all")?.clone()),
        "MONITOR" | "MONITOR!" => Command::Monitor(Monitor::from_forms(std::mem::take(rest))?),
        "HYP" => Command::Inspect(Inspection::Hyp(number(keyword, rest)?)),
        "FRAME" => Command::Inspect(Inspection::Frame(number(keyword, rest)?)),
        _ => match Field::named(name) {
            Some(field) => Command::Inspect(Inspection::Field(field)),
            None => return Err(no_such_command(keyword)),
        },
    })
}

fn action_of(name: &str) -> Option<Action> {
    match name.trim_end_matches(['!', '$']) {
        "EVAL" => Some(Action::Break),
        "GO" => Some(Action::Print),
        "OK" => Some(Action::Silent),
        _ => None,
    }
}

fn argument<'a>(
    keyword: &Object,
    rest: &mut &'a [Object],
    wanted: &str,
) -> Result<&'a Object, String> {
    rest.split_off_first()
        .ok_or_else(|| format!("{keyword} takes {wanted}."))
}

fn number(keyword: &Object, rest: &mut &[Object]) -> Result<usize, String> {
    match rest.split_off_first().and_then(Object::natural) {
        Some(number) => Ok(number as usize),
        None => Err(format!("{keyword} takes a number.")),
    }
}

/// `rules` is a name, a rune, or a list of them.
fn monitors_of(rules: &Object) -> Result<Vec<Monitor>, String> {
    let monitor = |rule: &Object| Monitor::new(rule.clone(), &Object::T);
    let is_rune = rules.car().keyword().is_some();
    let is_name = !rules.is_cons() && !rules.is_nil();
    if is_rune || is_name {
        return Ok(vec![monitor(rules)?]);
    }
    rules.iter().map(monitor).collect()
}

fn no_such_command(keyword: &Object) -> String {
    let mut near = near_names(&format!(":{}", keyword.name()), NAMES.iter().copied());
    near.truncate(1);
    let near = suggestion(&near);
    format!("{keyword} is not a command.{near} :help lists them.")
}
