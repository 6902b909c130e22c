//! Where a term came from, a step at a time.

use super::{Printer, Shown, View};
use crate::analysis::origin::{Agent, Cause, Origin, Process, Replacement};
use crate::analysis::query::Introduction;
use crate::lisp::Object;
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// The answer when no goal holds the term.
pub(crate) struct NoOrigin<'a> {
    /// The goal that was asked for, if one was.
    pub goal: Option<&'a str>,
}

impl View for NoOrigin<'_> {
    fn write(&self, out: &mut String, _: Printer) -> fmt::Result {
        match self.goal {
            Some(goal) => writeln!(out, "No goal named {goal} holds that term."),
            None => writeln!(out, "No goal holds that term."),
        }
    }

    fn json(&self, _: Printer) -> Value {
        Value::Null
    }
}

impl View for Origin {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let term = printer.untranslated(&self.term).at(0);
        writeln!(
            out,
            "{term} is in {} of proof {}.",
            self.goal, self.proof.id
        )?;
        for (index, cause) in self.causes.iter().enumerate() {
            writeln!(out)?;
            if index > 0 {
                write!(out, "It was made again. ")?;
            }
            write_cause(out, printer, cause)?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        let cause_json = |cause: &Cause| {
            let evidence = Evidence::of(printer, &cause.agent);
            let from = match &cause.from {
                Some(goal) => goal.as_str(),
                None => &self.proof.name,
            };
            json!({
                "kind": kind(&cause.agent),
                "from": from,
                "to": cause.to,
                "part": cause.part.as_ref().map(|part| printer.untranslated(part)),
                "rune": evidence.rune,
                "target": evidence.target,
                "result": evidence.result,
                "assumption": evidence.assumption,
                "is_induction_hypothesis": evidence.is_induction_hypothesis,
                "using": evidence.using,
                "stack": evidence.stack.map(|stack| stack.json(printer)),
            })
        };
        json!({
            "term": printer.untranslated(&self.term),
            "proof": self.proof.id,
            "goal": self.goal,
            "causes": Vec::from_iter(self.causes.iter().map(cause_json)),
        })
    }
}

/// What there is to show of any agent.
#[derive(Default)]
struct Evidence<'a> {
    rune: Option<Shown<'a>>,
    target: Option<Shown<'a>>,
    result: Option<Shown<'a>>,
    assumption: Option<Shown<'a>>,
    is_induction_hypothesis: bool,
    /// The step's runes, or its hints.
    using: Option<Shown<'a>>,
    stack: Option<&'a Introduction>,
}

impl<'a> Evidence<'a> {
    fn of(printer: Printer<'a>, agent: &'a Agent) -> Self {
        match agent {
            Agent::Conjecture | Agent::CaseSplit(None) => Self::default(),
            Agent::Hint { hints } => Self::using(printer, hints),
            Agent::Step { runes, .. } => {
                let runes = Object::list(runes.iter().map(|rune| rune.0.clone()));
                Self::using(printer, &runes)
            }
            Agent::Rewrite(rewrite) => Self {
                rune: Some(printer.rune(&rewrite.rune)),
                stack: Some(rewrite),
                ..Self::default()
            },
            Agent::Preprocessing(replacement)
            | Agent::Equality(replacement)
            | Agent::Expansion(replacement) => Self::of_replacement(printer, replacement),
            Agent::CaseSplit(Some(branch)) => Self {
                target: Some(printer.untranslated(&branch.whole)),
                result: Some(printer.untranslated(&branch.case)),
                ..Self::default()
            },
        }
    }

    fn using(printer: Printer<'a>, list: &Object) -> Self {
        if list.is_nil() {
            return Self::default();
        }
        Self {
            using: Some(printer.object(list)),
            ..Self::default()
        }
    }

    fn of_replacement(printer: Printer<'a>, replacement: &'a Replacement) -> Self {
        let assumption = replacement.assumption.as_ref();
        Self {
            rune: replacement.rune.as_ref().map(|rune| printer.rune(rune)),
            target: Some(printer.untranslated(&replacement.target)),
            result: Some(printer.untranslated(&replacement.result)),
            assumption: assumption.map(|term| printer.untranslated(term)),
            is_induction_hypothesis: replacement.is_induction_hypothesis,
            using: None,
            stack: replacement.inside.as_deref(),
        }
    }
}

fn write_cause(out: &mut String, printer: Printer, cause: &Cause) -> fmt::Result {
    let to = &cause.to;
    match &cause.from {
        None => return writeln!(out, "It is in the conjecture itself, as {to} states it."),
        Some(from) if from == to => write!(out, "Within {to}, ")?,
        Some(from) => write!(out, "From {from} to {to}, ")?,
    }
    let evidence = Evidence::of(printer, &cause.agent);
    let agent = phrase(&cause.agent, &evidence);
    match &cause.part {
        Some(part) => {
            let part = printer.untranslated(part);
            writeln!(
                out,
                "it came of a change to its subterm {part}, by {agent}."
            )?;
        }
        None => writeln!(out, "it was made by {agent}.")?,
    }
    let fields = [
        ("  Assumed: ", &evidence.assumption),
        ("  Before:  ", &evidence.target),
        ("  After:   ", &evidence.result),
        ("  Using:   ", &evidence.using),
    ];
    for (label, shown) in fields {
        if let Some(shown) = shown {
            writeln!(out, "{}", shown.labelled(label))?;
        }
    }
    if let Some(stack) = evidence.stack {
        writeln!(out)?;
        stack.write(out, printer)?;
    }
    Ok(())
}

/// What follows "made by".
fn phrase(agent: &Agent, evidence: &Evidence) -> String {
    let with_rune = match &evidence.rune {
        Some(rune) => format!(" with {rune}"),
        None => String::new(),
    };
    match agent {
        Agent::Conjecture => "the conjecture".into(),
        Agent::Hint { .. } => "a hint".into(),
        Agent::Rewrite(_) => format!("a rewrite{with_rune}"),
        Agent::Preprocessing(_) => format!("preprocessing{with_rune}"),
        Agent::Equality(_) if evidence.is_induction_hypothesis => {
            "an assumed equality, the induction hypothesis".into()
        }
        Agent::Equality(_) => "an assumed equality".into(),
        Agent::Expansion(_) => {
            format!("an expansion{with_rune}, asked for by an :expand hint or by the induction")
        }
        Agent::CaseSplit(_) => "a case split".into(),
        Agent::Step { process, .. } => process_phrase(*process).into(),
    }
}

fn process_phrase(process: Process) -> &'static str {
    match process {
        Process::Preprocessing => "preprocessing",
        Process::Simplification => {
            "simplification, with no rule application of its own \
             (evaluation, type reasoning, a LET or a metafunction)"
        }
        Process::Forcing => "forcing a hypothesis",
        Process::Elimination => "destructor elimination",
        Process::Fertilization => "fertilization",
        Process::Generalization => "generalization",
        Process::Induction => "the induction scheme",
        Process::Instruction => "an instruction of the proof-builder",
    }
}

/// Its name in JSON.
fn kind(agent: &Agent) -> &'static str {
    match agent {
        Agent::Conjecture => "conjecture",
        Agent::Hint { .. } => "hint",
        Agent::Rewrite(_) => "rewrite",
        Agent::Preprocessing(_) => "preprocessing",
        Agent::Equality(_) => "equality",
        Agent::Expansion(_) => "expansion",
        Agent::CaseSplit(_) => "case-split",
        Agent::Step { process, .. } => match process {
            Process::Preprocessing => "preprocessing",
            Process::Simplification => "simplification",
            Process::Forcing => "forcing",
            Process::Elimination => "destructor-elimination",
            Process::Fertilization => "fertilization",
            Process::Generalization => "generalization",
            Process::Induction => "induction",
            Process::Instruction => "proof-builder",
        },
    }
}
