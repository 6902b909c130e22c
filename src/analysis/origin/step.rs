//! What, within one step of the waterfall, made a term.

use super::cause::{Agent, Cause, Extent, Making, Process};
use super::changes::{Change, Changes};
use super::derivation::{Derivation, Deriver, Reasoning};
use super::occurrence::Sought;
use super::simplification::{self, Simplification, introduction};
use super::sources::Sources;
use crate::error::Result;
use crate::lisp::{Object, s};
use crate::logic::{Rune, RuneClass, Term};
use crate::store::{GoalRow, ProofRow, RunRow, StepRow, Trace, real_runes};
use crate::trace::{Collect, Processor};
use std::cell::OnceCell;

/// The hints that put terms into a goal.
const ADDING_HINTS: [&str; 6] = ["USE", "BY", "CASES", "CLAUSE-PROCESSOR", "BDD", "OR"];

/// A step that changed a goal, and what has been read of it.
pub(super) struct Step<'a> {
    pub row: StepRow,
    changes: OnceCell<Changes<'a>>,
    sources: OnceCell<Sources>,
}

impl Step<'_> {
    pub fn new(row: StepRow) -> Self {
        Self {
            row,
            changes: OnceCell::new(),
            sources: OnceCell::new(),
        }
    }
}

/// A step on the way to a goal, with the clause on each side of it.
pub(super) struct Transition<'g, 'a> {
    pub trace: &'a Trace,
    pub run: &'a RunRow,
    pub proof: &'a ProofRow,
    pub step: &'g Step<'a>,
    pub from: &'g GoalRow,
    pub to: &'g GoalRow,
    pub before: Term,
    pub after: Term,
}

impl<'g, 'a> Transition<'g, 'a> {
    /// What made the term, which the clause has after the step and not before.
    pub fn explain(&self, sought: &Sought) -> Result<Cause> {
        let process = self.process()?;
        let making = match process {
            _ if self.step.row.processor == Some(Processor::Hints) => Some(self.hint(sought)?),
            Process::Fertilization => self.fertilization(&sought.term),
            _ if self.proof.is_outline => None,
            Process::Preprocessing => self.simplification(sought)?,
            Process::Simplification if self.has_all_rewrites() => self.simplification(sought)?,
            // Such a step starts as any other does, by substituting with the goal's own equalities.
            Process::Equation => self
                .simplification(sought)?
                .filter(|making| matches!(making.agent, Agent::Equality)),
            Process::Forcing => self.forcing(sought)?,
            // An instruction rearranges terms in ways of its own, so only a record counts.
            Process::Instruction => introduction(self.changes()?, sought, |_| true)?,
            _ => None,
        };
        match making {
            Some(making) => self.cause(making),
            None => {
                let runes = real_runes(&self.trace.object(self.step.row.runes)?);
                self.cause(Making::by(Agent::Step { process, runes }))
            }
        }
    }

    /// The change that made the term again, if one did.
    pub fn remaking(&self, sought: &Sought) -> Result<Option<Cause>> {
        let making = introduction(self.changes()?, sought, |_| true)?;
        making.map(|making| self.cause(making)).transpose()
    }

    fn cause(&self, making: Making) -> Result<Cause> {
        let mut around = self.trace.lineage(making.application)?;
        if matches!(making.agent, Agent::Rewrite) {
            around.pop();
        }
        let under = around.iter().map(|row| self.trace.rune(row.rule));
        Ok(Cause {
            making,
            from: Some(self.from.name.clone()),
            to: self.to.name.clone(),
            under: under.collect::<Result<_>>()?,
            stack: None,
        })
    }

    fn process(&self) -> Result<Process> {
        let round = self.to.name.forcing_round;
        if round > 0 && round != self.from.name.forcing_round {
            return Ok(Process::Forcing);
        }
        if self.used(|rune| rune.class() == "FAKE-RUNE-FOR-LINEAR-EQUALITIES")? {
            return Ok(Process::Equation);
        }
        Ok(match self.step.row.processor {
            Some(Processor::ProofBuilder) => Process::Instruction,
            Some(Processor::Eliminate) => Process::Elimination,
            Some(Processor::Fertilize) => Process::Fertilization,
            Some(Processor::Generalize) => Process::Generalization,
            Some(Processor::Induct) => Process::Induction,
            Some(Processor::Preprocess) => Process::Preprocessing,
            _ => Process::Simplification,
        })
    }

    fn used(&self, is_it: impl Fn(&Rune) -> bool) -> Result<bool> {
        let runes = self.trace.object(self.step.row.runes)?;
        Ok(runes.iter().any(|rune| is_it(&Rune(rune.clone()))))
    }

    /// Whether `--collect` kept the applications that reached the goal.
    fn has_all_rewrites(&self) -> bool {
        self.run.kept_every_application_of(self.proof) || self.run.collect == Collect::TopLevel
    }

    fn changes(&self) -> Result<&'g Changes<'a>> {
        if let Some(changes) = self.step.changes.get() {
            return Ok(changes);
        }
        let changes = Changes::read(self.trace, &self.step.row)?;
        Ok(self.step.changes.get_or_init(|| changes))
    }

    fn hint(&self, sought: &Sought) -> Result<Making> {
        let given = self.trace.object(self.step.row.hints)?;
        let by = |names: &[&str], lemma, assumption| {
            let is_named = |it: &&Object| it.keyword().is_some_and(|it| names.contains(&it));
            let keywords = given.iter().filter(is_named).cloned().collect();
            Making {
                assumption,
                ..Making::by(Agent::Hint { keywords, lemma })
            }
        };
        let hints = self.trace.hints(&self.step.row)?.unwrap_or_default();
        for used in hints.used_lemmas() {
            if sought.is_in(&used.instance) || sought.term == used.instance.negated() {
                let name = used.name.symbol().is_some().then_some(used.name);
                return Ok(by(&["USE"], name, Some(used.instance)));
            }
        }
        for case in hints.cases() {
            if sought.is_in(&case) || sought.term == case.negated() {
                return Ok(by(&["CASES"], None, Some(case)));
            }
        }
        Ok(by(&ADDING_HINTS, None, None))
    }

    fn forcing(&self, sought: &Sought) -> Result<Option<Making>> {
        for making in &self.changes()?.assumed {
            if let Some(hyp) = &making.assumption
                && sought.is_in(hyp)
                && !making.target.as_ref().is_some_and(|it| sought.is_in(it))
            {
                return Ok(Some(making.clone()));
            }
        }
        if !self.has_all_rewrites() {
            return Ok(None);
        }
        self.simplification(sought)
    }

    fn simplification(&self, sought: &Sought) -> Result<Option<Making>> {
        let changes = self.changes()?;
        let read_sources = || simplification::sources(&self.before, changes);
        let simplification = Simplification {
            changes,
            before: &self.before,
            after: &self.after,
            sources: self.step.sources.get_or_init(read_sources),
            substitutions: self.substitutions()?,
            is_fully_recorded: self.step.row.theory.is_some(),
        };
        simplification.explain(sought)
    }

    /// The simplifier starts by substituting for a variable, or for a term that equals a constant.
    fn substitutions(&self) -> Result<Vec<Change>> {
        let mut changes = Vec::new();
        if self.step.row.processor != Some(Processor::Simplify) {
            return Ok(changes);
        }
        let is_congruence = |rune: &Rune| rune.known_class() == Some(RuneClass::Congruence);
        let used_congruence = self.used(is_congruence)?;
        for literal in self.before.args() {
            let hyp = literal.negated();
            if literal.variable().is_some() {
                changes.push(assumed(Agent::Equality, &hyp, literal, &Term::truth(false)));
            }
            for (target, result) in sides(&hyp) {
                let is_variable = target.variable().is_some() && !result.contains(target);
                let is_substituted = if hyp.function() == Some(s::EQUAL) {
                    is_variable || result.is_quote()
                } else {
                    // Only an equivalence makes its variable vanish.
                    is_variable && used_congruence && !self.after.contains(target)
                };
                if is_substituted {
                    changes.push(assumed(Agent::Equality, &hyp, target, result));
                }
            }
        }
        changes.extend(self.constants_of_case());
        Ok(changes)
    }

    /// In splitting a goal, ACL2 puts the constant that a case gives a term into the case's other
    /// tests.
    fn constants_of_case(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for literal in self.after.args() {
            let hyp = literal.negated();
            if hyp.function() != Some(s::EQUAL) || self.before.args().contains(literal) {
                continue;
            }
            for (target, result) in sides(&hyp) {
                if result.is_quote() {
                    changes.push(assumed(Agent::Equality, &hyp, target, result));
                }
            }
        }
        changes
    }

    /// Finds the equality by which an earlier term became `term`.
    fn fertilization(&self, term: &Term) -> Option<Making> {
        for literal in self.before.args() {
            let hyp = literal.negated();
            if hyp.function() != Some(s::EQUAL) {
                continue;
            }
            for (target, result) in sides(&hyp) {
                let change = assumed(Agent::Fertilization, &hyp, target, result);
                let mut deriver = Deriver::new(&[&change], &[], Reasoning::Recorded);
                for was in self.before.subterms().filter(|it| it.contains(target)) {
                    if let Some(Derivation::Changed(by)) = deriver.by_arguments(was, term)
                        && matches!(by.agent, Agent::Fertilization)
                    {
                        let extent = Extent::Argument { was: was.clone() };
                        return Some(Making {
                            extent,
                            ..Making::clone(&by)
                        });
                    }
                }
            }
        }
        None
    }
}

/// The arguments of a binary relation, both ways round.
fn sides(hyp: &Term) -> Vec<(&Term, &Term)> {
    match hyp.args() {
        [left, right] => vec![(left, right), (right, left)],
        _ => Vec::new(),
    }
}

fn assumed(agent: Agent, hyp: &Term, target: &Term, result: &Term) -> Change {
    let mut change = Change::new(agent, target.clone(), result.clone());
    change.making.assumption = Some(hyp.clone());
    change
}
