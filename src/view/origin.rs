//! Where a term came from: the step that made it, with before and after.

use super::{Printer, Shown, View, counted, written};
use crate::analysis::origin::{Agent, Cause, Extent, Making, Opening, Origin, Process};
use crate::lisp::{Object, Symbol, suggestion};
use crate::logic::{Rune, Term};
use crate::store::GoalName;
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// An answer fits a screen.
const MOST_LINES: usize = 40;
const MOST_LINES_OF_A_TERM: usize = 6;
/// Of a larger result, only the part around the term is shown.
const LARGEST_RESULT: u32 = 40;
const MOST_RULES_AROUND: usize = 3;

/// The answer when no goal holds the term.
pub(crate) enum NoOrigin<'a> {
    Nowhere,
    NotIn(&'a str),
    /// It is a goal's implication, or the conjunction of its hypotheses.
    OnlyPrinted(GoalName),
    UnknownGoal {
        name: &'a str,
        near: Vec<String>,
    },
}

impl View for NoOrigin<'_> {
    fn write(&self, out: &mut String, _: Printer) -> fmt::Result {
        match self {
            Self::Nowhere => writeln!(out, "No goal holds that term."),
            Self::NotIn(goal) => writeln!(out, "{goal} does not hold that term."),
            Self::OnlyPrinted(goal) => writeln!(
                out,
                "That is how {goal} is printed, and no one step made it. Ask about a hypothesis, \
                 the conclusion, or a term in them."
            ),
            Self::UnknownGoal { name, near } => {
                writeln!(out, "There is no goal {name}.{}", suggestion(near))
            }
        }
    }

    fn json(&self, _: Printer) -> Value {
        Value::Null
    }
}

/// An origin with every cause, its stack, and nothing cut.
pub(crate) struct InFull<'a>(pub &'a Origin);

impl View for InFull<'_> {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let teller = Teller {
            printer,
            origin: self.0,
            is_brief: false,
        };
        teller.heading(out)?;
        for (index, cause) in self.0.causes.iter().enumerate() {
            let again = if index > 0 { "It was made again. " } else { "" };
            write!(out, "\n{again}")?;
            teller.cause(out, cause)?;
            if let Some(stack) = &cause.stack {
                writeln!(out)?;
                stack.write(out, printer)?;
            }
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        self.0.json(printer)
    }
}

impl View for Origin {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let teller = Teller {
            printer,
            origin: self,
            is_brief: true,
        };
        let Some((first, later)) = self.causes.split_first() else {
            return Ok(());
        };
        let answer = written(|out| {
            teller.heading(out)?;
            writeln!(out)?;
            teller.cause(out, first)
        });
        out.write_str(&answer)?;
        let Some(last) = later.last() else {
            return Ok(());
        };
        let again = written(|out| {
            match later.len() {
                1 => write!(out, "\nIt was made again. ")?,
                count => write!(out, "\nIt was made again {count} times. The last:\n")?,
            }
            teller.cause(out, last)
        });
        if answer.lines().count() + again.lines().count() <= MOST_LINES {
            return out.write_str(&again);
        }
        let steps = counted(later.len(), "later step");
        writeln!(out, "\nIt was made again in {steps}: see --stack.")
    }

    fn json(&self, printer: Printer) -> Value {
        let term = |term: Option<&Term>| term.map(|term| printer.untranslated(term));
        let cause_json = |cause: &Cause| {
            let making = &cause.making;
            let from = match &cause.from {
                Some(goal) => goal.as_str(),
                None => &self.proof.name,
            };
            let lemma = match &making.agent {
                Agent::Hint { lemma, .. } => lemma.as_ref(),
                _ => None,
            };
            let variables = match &making.agent {
                Agent::Let(Opening::ValueOf(name)) => std::slice::from_ref(name),
                Agent::Let(Opening::Body(names)) => names,
                _ => &[],
            };
            json!({
                "kind": kind(&making.agent),
                "from": from,
                "to": cause.to,
                "part": term(making.part()),
                "rune": making.rune.as_ref().map(|rune| printer.rune(rune)),
                "target": term(making.target.as_ref()),
                "result": term(making.result.as_ref()),
                "assumption": term(making.assumption.as_ref()),
                "is_induction_hypothesis": making.is_induction_hypothesis,
                "using": using(printer, &making.agent),
                "stack": cause.stack.as_ref().map(|stack| stack.json(printer)),
                "was": term(was(making)),
                "lemma": lemma.map(|name| printer.object(name)),
                "variables": Vec::from_iter(variables.iter().map(|name| printer.symbol(*name))),
                "under": Vec::from_iter(cause.under.iter().map(|rune| printer.rune(rune))),
            })
        };
        json!({
            "term": printer.untranslated(&self.shown),
            "proof": self.proof.id,
            "goal": self.goal,
            "causes": Vec::from_iter(self.causes.iter().map(cause_json)),
        })
    }
}

/// Writes the parts of one answer.
struct Teller<'a> {
    printer: Printer<'a>,
    origin: &'a Origin,
    is_brief: bool,
}

impl Teller<'_> {
    fn heading(&self, out: &mut String) -> fmt::Result {
        let origin = self.origin;
        let term = self.cut(self.printer.untranslated(&origin.shown).at(0));
        let proof = origin.proof.id;
        writeln!(out, "{term} is in {} of proof {proof}.", origin.goal)?;
        if origin.shown != origin.term {
            let atom = self.printer.untranslated(&origin.term);
            writeln!(out, "What follows is about {atom}, which it negates.")?;
        }
        Ok(())
    }

    fn cause(&self, out: &mut String, cause: &Cause) -> fmt::Result {
        let printer = self.printer;
        let to = &cause.to;
        match &cause.from {
            None => return writeln!(out, "It is in the conjecture itself, as {to} states it."),
            Some(from) if from == to => write!(out, "Within {to}, ")?,
            Some(from) => write!(out, "From {from} to {to}, ")?,
        }
        let making = &cause.making;
        let agent = phrase(printer, making);
        match &making.extent {
            Extent::Whole => writeln!(out, "it was made by {agent}.")?,
            Extent::Argument { .. } => writeln!(out, "an argument of it was changed by {agent}.")?,
            Extent::Part(part) | Extent::Atom(part) => {
                let part = printer.untranslated(part);
                writeln!(out, "its subterm {part} was made by {agent}.")?;
            }
        }
        self.field(out, "  It was:  ", was(making))?;
        self.field(out, "  Assumed: ", making.assumption.as_ref())?;
        if making.result.is_none() {
            self.field(out, "  Target:  ", making.target.as_ref())?;
        } else {
            self.field(out, "  Before:  ", making.target.as_ref())?;
        }
        if let Some(result) = &making.result {
            self.result(out, result)?;
        }
        if let Agent::Step { process, .. } = making.agent
            && matches!(process, Process::Elimination | Process::Induction)
            && let Some(runes) = using(printer, &making.agent)
        {
            writeln!(out, "{}", self.cut(runes.labelled("  Using:   ")))?;
        }
        self.under(out, &cause.under)
    }

    fn result(&self, out: &mut String, result: &Term) -> fmt::Result {
        let term = &self.origin.term;
        let is_near = |part: &&Term| {
            let is_small = part.size() <= LARGEST_RESULT || *part == term;
            is_small && part.contains(term)
        };
        match result.subterms().find(is_near) {
            Some(part) if self.is_brief && part != result => {
                let text = self.printer.untranslated(part).labelled("  After:   ... ");
                writeln!(out, "{}", self.cut(text + " ..."))
            }
            _ => self.field(out, "  After:   ", Some(result)),
        }
    }

    /// The rules around a cause, from the nearest outwards.
    fn under(&self, out: &mut String, runes: &[Rune]) -> fmt::Result {
        if runes.is_empty() {
            return Ok(());
        }
        let nearest = runes.iter().rev().take(MOST_RULES_AROUND);
        let mut names = Vec::from_iter(nearest.map(|rune| self.printer.rune(rune).to_string()));
        if runes.len() > names.len() {
            names.push(format!("{} more", runes.len() - names.len()));
        }
        writeln!(out, "  Under:   {}", names.join(", under "))
    }

    fn field(&self, out: &mut String, label: &str, term: Option<&Term>) -> fmt::Result {
        let Some(term) = term else {
            return Ok(());
        };
        let text = self.printer.untranslated(term).labelled(label);
        writeln!(out, "{}", self.cut(text))
    }

    fn cut(&self, text: String) -> String {
        if !self.is_brief || text.lines().count() <= MOST_LINES_OF_A_TERM {
            return text;
        }
        let first_lines: Vec<&str> = text.lines().take(MOST_LINES_OF_A_TERM).collect();
        first_lines.join("\n") + " ..."
    }
}

fn was(making: &Making) -> Option<&Term> {
    match &making.extent {
        Extent::Argument { was } => Some(was),
        _ => None,
    }
}

/// The step's runes, or its hints.
fn using<'a>(printer: Printer<'a>, agent: &Agent) -> Option<Shown<'a>> {
    let list = match agent {
        Agent::Hint { keywords, .. } => Object::list(keywords.iter().cloned()),
        Agent::Step { runes, .. } => Object::list(runes.iter().map(|rune| rune.0.clone())),
        _ => Object::NIL,
    };
    (!list.is_nil()).then(|| printer.object(&list))
}

/// What follows "made by".
fn phrase(printer: Printer, making: &Making) -> String {
    let rune = |words: &str| match &making.rune {
        Some(rune) => format!("{words} {}", printer.rune(rune)),
        None => String::new(),
    };
    let equality = if making.is_induction_hypothesis {
        "an assumed equality, the induction hypothesis"
    } else {
        "an assumed equality"
    };
    match &making.agent {
        Agent::Conjecture => "the conjecture".into(),
        Agent::Hint { keywords, lemma } => hint_phrase(printer, keywords, lemma.as_ref()),
        Agent::Rewrite => format!("a rewrite{}", rune(" with")),
        Agent::Preprocessing => format!("preprocessing{}", rune(" with")),
        Agent::Equality => match making.target.as_ref().and_then(Term::variable) {
            Some(name) => format!("substituting for {} by {equality}", printer.symbol(name)),
            None => equality.into(),
        },
        Agent::Expansion => {
            let asker = "asked for by an :expand hint or by the induction";
            format!("an expansion{}, {asker}", rune(" with"))
        }
        Agent::Meta => format!("the metafunction{}", rune(" of")),
        Agent::Evaluation => format!("evaluation{}", rune(" with")),
        Agent::Let(opening) => opening_phrase(printer, opening),
        Agent::ForcedHypothesis => format!("forcing a hypothesis{}", rune(" of")),
        Agent::CaseSplitHypothesis => format!("assuming a CASE-SPLIT hypothesis{}", rune(" of")),
        Agent::CaseSplit => format!("a case split on an IF{}", rune(" from")),
        Agent::Branch => "taking one branch of an IF".into(),
        Agent::Negation => "negating a term, as the goal was split into clauses".into(),
        Agent::BuiltIn => "ACL2's built-in simplification, with no rewrite rule".into(),
        Agent::Fertilization => format!("fertilization with {equality}"),
        Agent::Step { process, .. } => process_phrase(*process).into(),
    }
}

fn hint_phrase(printer: Printer, keywords: &[Object], lemma: Option<&Object>) -> String {
    let keywords = Vec::from_iter(keywords.iter().map(|it| printer.object(it).to_string()));
    match (keywords.as_slice(), lemma) {
        ([], _) => "a hint".into(),
        ([keyword], Some(lemma)) => format!("the {keyword} of {}", printer.object(lemma)),
        ([keyword], None) => format!("a {keyword} hint"),
        (several, _) => format!("the hint with {}", several.join(" and ")),
    }
}

fn opening_phrase(printer: Printer, opening: &Opening) -> String {
    let name = |variable: &Symbol| printer.symbol(*variable).to_string();
    match opening {
        Opening::ValueOf(variable) => {
            format!(
                "opening a LET, in which it was the value of {}",
                name(variable)
            )
        }
        Opening::Body(variables) if variables.is_empty() => "opening a LET".into(),
        Opening::Body(variables) => {
            let names = Vec::from_iter(variables.iter().map(name));
            format!("opening a LET that binds {}", names.join(", "))
        }
    }
}

fn process_phrase(process: Process) -> &'static str {
    match process {
        Process::Preprocessing => "preprocessing. Which part of it did so was not recorded",
        Process::Simplification => "simplification. Which part of it did so was not recorded",
        Process::Equation => "assuming and using an equation that linear arithmetic derived",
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
        Agent::Rewrite => "rewrite",
        Agent::Preprocessing => "preprocessing",
        Agent::Equality => "equality",
        Agent::Expansion => "expansion",
        Agent::Meta => "meta",
        Agent::Evaluation => "evaluation",
        Agent::Let(_) => "let",
        Agent::ForcedHypothesis => "forcing",
        Agent::CaseSplitHypothesis => "case-split-hypothesis",
        Agent::CaseSplit | Agent::Branch | Agent::Negation => "case-split",
        Agent::BuiltIn => "built-in",
        Agent::Fertilization => "fertilization",
        Agent::Step { process, .. } => match process {
            Process::Preprocessing => "preprocessing",
            Process::Simplification => "simplification",
            Process::Equation => "linear-equation",
            Process::Forcing => "forcing",
            Process::Elimination => "destructor-elimination",
            Process::Fertilization => "fertilization",
            Process::Generalization => "generalization",
            Process::Induction => "induction",
            Process::Instruction => "proof-builder",
        },
    }
}
