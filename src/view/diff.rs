//! The proofs that changed between two runs.

use super::{Printer, View, counted, in_goal};
use crate::analysis::diff::{
    Blame, Change, Culprit, Deed, Diff, Differences, Divergence, Extent, Fate, HintChange, Label,
    Side, Statement,
};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::{RuleClass, Rune, Term};
use crate::store::GoalName;
use serde_json::{Value, json};
use std::fmt::{self, Display, Write};

/// The most lines in an answer, and the most items in one of its lists, unless all are asked for.
const MOST_LINES: usize = 40;
const MOST_LISTED: usize = 4;
/// How many changes are explained. Of the rest there is one line each.
const MOST_EXPLAINED: usize = 3;

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Run(id) => write!(f, "run {id}"),
            Self::Proof(id) => write!(f, "proof {id}"),
        }
    }
}

fn capitalized(label: Label) -> String {
    match label {
        Label::Run(id) => format!("Run {id}"),
        Label::Proof(id) => format!("Proof {id}"),
    }
}

impl View for Diff {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let mut lines = vec![format!(
            "From run {} to run {}: {} changed, and {} did not.",
            self.runs.old,
            self.runs.new,
            counted(self.changes.len(), "proof"),
            self.unchanged
        )];
        let is_short = self.extent == Extent::Screenful;
        // The last line says what was left out.
        let room = if is_short { MOST_LINES - 1 } else { usize::MAX };
        let mut shown = 0;
        for (index, change) in self.changes.iter().enumerate() {
            if lines.len() + 1 >= room {
                break;
            }
            if !is_short || index <= MOST_EXPLAINED {
                lines.push(String::new());
            }
            if is_short && index >= MOST_EXPLAINED {
                lines.push(summary(printer, change));
            } else {
                lines.push(headline(change));
                lines.extend(explanation(printer, change, self.extent));
            }
            shown += 1;
        }
        if lines.len() > room || shown < self.changes.len() {
            lines.truncate(room);
            let left = counted(self.changes.len() - shown, "more proof");
            lines.push(format!("... and {left}. --all shows everything."));
        }
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }

    fn json(&self, printer: Printer) -> Value {
        let change_json = |change: &Change| {
            let old = change.sides.old.as_ref().map(side_json);
            let new = change.sides.new.as_ref().map(side_json);
            json!({
                "name": change.name,
                "sides": [old, new],
                "divergence": change.divergence.as_ref().map(|it| divergence_json(printer, it)),
            })
        };
        json!({
            "runs": [self.runs.old, self.runs.new],
            "unchanged": self.unchanged,
            "changes": Vec::from_iter(self.changes.iter().map(change_json)),
        })
    }
}

fn headline(change: &Change) -> String {
    let old = side_text(change.sides.old.as_ref());
    let new = side_text(change.sides.new.as_ref());
    format!("{}: {old} -> {new}", change.name)
}

fn summary(printer: Printer, change: &Change) -> String {
    let blame = change.divergence.as_ref().map(|it| &it.blame);
    match blame.and_then(Blame::rune) {
        Some(rune) => format!("{}, from {}", headline(change), printer.rune(rune)),
        None => headline(change),
    }
}

fn side_text(side: Option<&Side>) -> String {
    let Some(side) = side else {
        return "absent".into();
    };
    let goals = counted(side.goals, "goal");
    if !side.has_every_application {
        return format!("{} ({goals})", side.status);
    }
    let applications = counted(side.applications, "application");
    format!("{} ({applications}, {goals})", side.status)
}

fn side_json(side: &Side) -> Value {
    json!({
        "proof": side.proof,
        "status": side.status,
        "applications": side.applications,
        "goals": side.goals,
    })
}

/// The indented lines under a change's headline. The answer comes first.
pub(crate) fn explanation(printer: Printer, change: &Change, extent: Extent) -> Vec<String> {
    let Some(divergence) = &change.divergence else {
        return Vec::new();
    };
    let labels = &divergence.labels;
    let mut lines = blame_lines(printer, &divergence.blame, extent);
    if let Some(goal) = &divergence.goal {
        lines.push(format!("They part in {goal}."));
    }
    let old = deed(printer, &divergence.next.old);
    let new = deed(printer, &divergence.next.new);
    lines.push(format!("  {} {old}", capitalized(labels.old)));
    lines.push(format!("  {} {new}", capitalized(labels.new)));
    if let Some(differences) = &divergence.differences {
        lines.extend(difference_lines(printer, labels.new, differences, extent));
    }
    let lines = lines.iter().flat_map(|text| text.lines());
    lines.map(|line| format!("  {line}")).collect()
}

/// Names the cause, if the record has one, with what there is to show for it.
pub(crate) fn blame_lines(printer: Printer, blame: &Blame, extent: Extent) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(rune) = blame.rune() {
        lines.push(format!("The rule responsible is {}.", printer.rune(rune)));
    }
    lines.push(because(printer, blame));
    match blame {
        Blame::Rule {
            culprit,
            accomplices,
        } => {
            if let Fate::Restated(restatement) = &culprit.fate {
                let ours = statement(printer, &restatement.ours);
                let theirs = statement(printer, &restatement.theirs);
                lines.push(format!("  In {}: {ours}", culprit.used_in));
                lines.push(format!("  In {}: {theirs}", culprit.other));
            }
            if !accomplices.is_empty() {
                let runes = accomplices.iter().map(|it| printer.rune(&it.rune));
                let runes = listed(runes, extent);
                lines.push(format!("Also changed, and used there: {runes}."));
            }
        }
        Blame::Hints(changes) => {
            lines.extend(changes.iter().map(|it| format!("  {}", hint(printer, it))));
        }
        Blame::NotRecorded { runes } if !runes.is_empty() => {
            let runes = listed(runes.iter().map(|it| printer.rune(it)), extent);
            lines.push(format!("Only one of them used {runes} where they part."));
        }
        _ => {}
    }
    lines
}

/// A sentence or two. If a rule is to blame, it is called "it".
pub(crate) fn because(printer: Printer, blame: &Blame) -> String {
    match blame {
        Blame::ConjectureChanged => "The conjecture itself changed.".into(),
        Blame::SameSteps => {
            "They took the same steps with the same runes; only the work differs.".into()
        }
        Blame::Rule { culprit, .. } => fate(printer, culprit),
        Blame::Hints(_) => "The hints differ where they part.".into(),
        Blame::NoEvidence { used_tau: None } => {
            "No rule can be blamed: none that they used where they part is known to have changed."
                .into()
        }
        Blame::NoEvidence {
            used_tau: Some(label),
        } => format!(
            "No rule can be blamed: {label} used the tau system, whose rules are not recorded."
        ),
        Blame::NotRecorded { .. } => {
            "No rule can be blamed: the worlds and theories of these proofs were not recorded."
                .into()
        }
    }
}

fn fate(printer: Printer, culprit: &Culprit) -> String {
    let other = culprit.other;
    let fate = match &culprit.fate {
        Fate::Absent => format!("It did not exist in {other}."),
        Fate::Unproved => format!("It did not exist in {other}, where its own proof failed."),
        Fate::Disabled => format!("It was disabled in {other}."),
        Fate::Restated(_) => "Its statement differs.".into(),
        Fate::HandsOff(function) => {
            let function = printer.symbol(*function);
            format!("In {other} a :HANDS-OFF hint kept it from {function}.")
        }
        Fate::Restricted => format!("In {other} a :RESTRICT hint held it back."),
    };
    format!("{fate} {} used it.", capitalized(culprit.used_in))
}

/// As a formula.
fn statement(printer: Printer, statement: &Statement) -> String {
    let rule = match statement {
        Statement::Theorem(formula) => return printer.untranslated(formula).to_string(),
        Statement::Rule(rule) => rule,
    };
    let spelled = |term: &Term| printer.vocabulary.untranslate(term, false);
    let conclusion = match rule.class {
        RuleClass::Linear | RuleClass::TypePrescription | RuleClass::ForwardChaining => {
            spelled(&rule.rhs)
        }
        _ => list![rule.equiv, spelled(&rule.lhs), spelled(&rule.rhs)],
    };
    let formula = match &rule.hyps[..] {
        [] => conclusion,
        [hyp] => list![s::IMPLIES, spelled(hyp), conclusion],
        hyps => {
            let hyps = Object::call(s::AND, hyps.iter().map(spelled));
            list![s::IMPLIES, hyps, conclusion]
        }
    };
    printer.object(&formula).to_string()
}

fn hint(printer: Printer, change: &HintChange) -> String {
    let mut parts = Vec::new();
    for it in &change.values {
        if it.value.is_nil() {
            parts.push(format!("in {}", it.label));
        } else {
            parts.push(format!("{} in {}", printer.object(&it.value), it.label));
        }
    }
    let only = if parts.len() == 1 { " only" } else { "" };
    let keyword = printer.object(&change.keyword);
    format!("{keyword} {}{only}", parts.join(", and "))
}

fn listed(items: impl ExactSizeIterator<Item = impl Display>, extent: Extent) -> String {
    let count = items.len();
    let most = match extent {
        Extent::Screenful => MOST_LISTED,
        Extent::All => count,
    };
    let list = Vec::from_iter(items.take(most).map(|it| it.to_string())).join(", ");
    if count > most {
        return format!("{list} and {} more", count - most);
    }
    list
}

fn difference_lines(
    printer: Printer,
    new: Label,
    differences: &Differences,
    extent: Extent,
) -> Vec<String> {
    let names = |names: &[Symbol]| listed(names.iter().map(|it| printer.symbol(*it)), extent);
    let runes = |runes: &[Rune]| listed(runes.iter().map(|it| printer.rune(it)), extent);
    let hints = differences.hints.iter();
    let lists = [
        ("Added", names(&differences.added)),
        ("Removed", names(&differences.removed)),
        ("Restated", names(&differences.restated)),
        ("Enabled", runes(&differences.enabled)),
        ("Disabled", runes(&differences.disabled)),
        (
            "Other hints",
            listed(hints.map(|it| printer.object(&it.keyword)), extent),
        ),
    ];
    let mut lines = Vec::new();
    for (title, list) in lists {
        if !list.is_empty() {
            lines.push(format!("  {title}: {list}"));
        }
    }
    if lines.is_empty() {
        return vec!["The record has no difference in their worlds, theories or hints.".into()];
    }
    lines.insert(
        0,
        format!("What differs in {new}, whether or not it mattered:"),
    );
    lines
}

pub(crate) fn divergence_json(printer: Printer, divergence: &Divergence) -> Value {
    let next = &divergence.next;
    let blame = &divergence.blame;
    let also = match blame {
        Blame::Rule { accomplices, .. } => &accomplices[..],
        _ => &[],
    };
    let differences = divergence.differences.as_ref();
    json!({
        "goal": divergence.goal,
        "next": [deed(printer, &next.old), deed(printer, &next.new)],
        "responsible": blame.rune().map(|rune| printer.rune(rune)),
        "because": because(printer, blame),
        "kind": kind(blame),
        "also": Vec::from_iter(also.iter().map(|it| printer.rune(&it.rune))),
        "differences": differences.map(|it| differences_json(printer, it)),
    })
}

/// One word for the cause, for scripts.
pub(crate) fn kind(blame: &Blame) -> &'static str {
    match blame {
        Blame::ConjectureChanged => "conjecture",
        Blame::SameSteps => "same-steps",
        Blame::Rule { culprit, .. } => match culprit.fate {
            Fate::Absent => "absent",
            Fate::Unproved => "unproved",
            Fate::Disabled => "disabled",
            Fate::Restated(_) => "restated",
            Fate::HandsOff(_) => "hands-off",
            Fate::Restricted => "restricted",
        },
        Blame::Hints(_) => "hints",
        Blame::NoEvidence { .. } => "no-evidence",
        Blame::NotRecorded { .. } => "not-recorded",
    }
}

fn differences_json(printer: Printer, differences: &Differences) -> Value {
    let names = |names: &[Symbol]| Vec::from_iter(names.iter().map(|it| printer.symbol(*it)));
    let runes = |runes: &[Rune]| Vec::from_iter(runes.iter().map(|it| printer.rune(it)));
    json!({
        "added": names(&differences.added),
        "removed": names(&differences.removed),
        "restated": names(&differences.restated),
        "enabled": runes(&differences.enabled),
        "disabled": runes(&differences.disabled),
        "hints": Vec::from_iter(differences.hints.iter().map(|it| hint(printer, it))),
    })
}

/// What follows "Run 1".
pub(crate) fn deed(printer: Printer, deed: &Deed) -> String {
    match deed {
        Deed::SetOutToProve(term) => format!("set out to prove {}", printer.untranslated(term)),
        Deed::Tried {
            application,
            rune,
            target,
        } => format!(
            "tried {} on {} (application {application})",
            printer.rune(rune),
            printer.term(target)
        ),
        Deed::GaveUp {
            application,
            rune,
            reason,
        } => format!(
            "gave up {} (application {application}) because {}",
            printer.rune(rune),
            printer.reason(reason)
        ),
        Deed::Got {
            application,
            rune,
            result,
        } => format!(
            "got {} from {} (application {application})",
            printer.result(result),
            printer.rune(rune)
        ),
        Deed::WasCutShort { application, rune } => format!(
            "was cut short in {} (application {application})",
            printer.rune(rune)
        ),
        Deed::Preprocessed { rune, target } => format!(
            "used {} on {} in preprocessing",
            printer.rune(rune),
            printer.term(target)
        ),
        Deed::FinishedGoal {
            goal,
            processor,
            runes,
        } => format!(
            "finished {} by {processor}, using {}",
            goal.as_ref().map_or("", GoalName::as_str),
            printer.object(runes)
        ),
        Deed::Stopped { goal } => format!("stopped{}", in_goal(goal)),
        Deed::Nothing => "did no more".into(),
    }
}
