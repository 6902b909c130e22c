//! What can be typed at a break.

use super::inspect::{Field, Inspection};
use crate::lisp::{Object, Reader, Style, near_names};
use crate::named::Named;
use crate::trace::{Directive, Monitor};

pub(crate) const NAMES: [&str; 39] = [
    ":eval",
    ":eval!",
    ":eval$",
    ":go",
    ":go!",
    ":go$",
    ":ok",
    ":ok!",
    ":ok$",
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
  :step              stop at the next application, monitored or not
  :back              return to the previous stop
  :a!                end the replay
The attempt
  :target  :lhs  :rhs  :hyps  :hyp N  :max-term  :unify-subst  :geneqv
  :type-alist  :ancestors  :explain-near-miss  :goal  :id
Its outcome, after :eval
  :wonp  :failure-reason  :rewritten-rhs  :poly-list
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

pub(super) enum Command {
    Proceed {
        action: Action,
        is_quiet: bool,
        also: Vec<Monitor>,
    },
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

pub(super) fn parse(line: &str, style: &Style) -> Result<Vec<Command>, String> {
    let forms = Reader::all(line.as_bytes(), style)
        .map_err(|error| format!("That cannot be read: {error}"))?;
    let (mut rest, mut commands) = (forms.as_slice(), Vec::new());
    while let Some((first, others)) = rest.split_first() {
        rest = others;
        if first.is_cons() {
            let directed = Directive::of(first)?.pop();
            commands.push(match directed {
                Some(Directive::Monitor(monitor)) => Command::Monitor(monitor),
                Some(Directive::Unmonitor(rule)) => Command::Unmonitor(rule),
                _ => Command::Evaluate(first.clone()),
            });
        } else {
            commands.push(keyword_command(first, &mut rest)?);
        }
    }
    Ok(commands)
}

fn keyword_command(keyword: &Object, rest: &mut &[Object]) -> Result<Command, String> {
    let name = keyword.keyword().unwrap_or("").trim_end_matches('+');
    let mut argument = |what: &str| {
        rest.split_off_first()
            .ok_or_else(|| format!("{keyword} takes {what}."))
    };
    let action = match name.trim_end_matches(['!', '$']) {
        "EVAL" => Some(Action::Break),
        "GO" => Some(Action::Print),
        "OK" => Some(Action::Silent),
        _ => None,
    };
    if let Some(action) = action {
        let rules = if name.ends_with('$') {
            argument("a list of rules")?.clone()
        } else {
            Object::NIL
        };
        let is_one = rules.car().keyword().is_some() || !rules.is_cons() && !rules.is_nil();
        let also = if is_one {
            vec![rules]
        } else {
            rules.iter().cloned().collect()
        };
        let also = also
            .into_iter()
            .map(|rule| Monitor::new(rule, &Object::T))
            .collect::<Result<_, _>>()?;
        return Ok(Command::Proceed {
            action,
            is_quiet: name.ends_with('!'),
            also,
        });
    }
    Ok(match name {
        "STEP" => Command::Step,
        "BACK" => Command::Back,
        "A!" | "Q" | "P!" => Command::Abort,
        "HELP" => Command::Help,
        "MONITORED-RUNES" => Command::MonitoredRunes,
        "UNMONITOR" => Command::Unmonitor(argument("a rule, or :all")?.clone()),
        "MONITOR" | "MONITOR!" => Command::Monitor(Monitor::from_forms(std::mem::take(rest))?),
        "HYP" | "FRAME" => {
            let number = argument("a number")?
                .natural()
                .ok_or_else(|| format!("{keyword} takes a number."))?
                as usize;
            Command::Inspect(if name == "HYP" {
                Inspection::Hyp(number)
            } else {
                Inspection::Frame(number)
            })
        }
        _ => Command::Inspect(Inspection::Field(Field::named(name).ok_or_else(|| {
            let near = near_names(&format!(":{}", keyword.name()), NAMES.into_iter())
                .into_iter()
                .next();
            format!(
                "{keyword} is not a command.{} :help lists them.",
                crate::lisp::suggestion(near.as_slice())
            )
        })?)),
    })
}
