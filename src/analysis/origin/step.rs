//! What, within one step of the waterfall, made a term.

use super::cause::{Agent, Branch, Cause, Process, Replacement};
use super::derivation::{Change, Derivation, Deriver, Means};
use crate::analysis::query::{Found, Query, Reach, Search, Sought};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::{Pattern, Rune, Term};
use crate::store::{ApplicationId, GoalRow, ReplacementRow, StepRow, Trace, real_runes};
use crate::trace::{Outcome, Processor, ReplacementKind};

/// Each new subterm costs a query, so only the outermost few are asked about.
const MOST_PARTS_SOUGHT: usize = 20;

/// A step on the way to a goal, with the clause on each side of it.
pub(super) struct Transition<'a> {
    pub trace: &'a Trace,
    pub step: &'a StepRow,
    pub from: &'a GoalRow,
    pub to: &'a GoalRow,
    pub before: Term,
    pub after: Term,
}

impl Transition<'_> {
    fn cause(&self, agent: Agent) -> Cause {
        Cause {
            agent,
            from: Some(self.from.name.clone()),
            to: self.to.name.clone(),
            part: None,
        }
    }

    /// What made `term`, which the clause has after the step and not before.
    pub fn explain(&self, term: &Term) -> Result<Cause> {
        let round = self.to.name.forcing_round;
        if round > 0 && round != self.from.name.forcing_round {
            return self.whole_step(Process::Forcing);
        }
        let process = match self.step.processor {
            Some(Processor::Hints) => {
                let hints = self.trace.object(self.step.hints)?;
                return Ok(self.cause(Agent::Hint { hints }));
            }
            // An instruction rearranges terms in ways of its own, so only a record counts.
            Some(Processor::ProofBuilder) => match self.introduction(term)? {
                Some(cause) => return Ok(cause),
                None => Process::Instruction,
            },
            Some(Processor::Eliminate) => Process::Elimination,
            Some(Processor::Fertilize) => Process::Fertilization,
            Some(Processor::Generalize) => Process::Generalization,
            Some(Processor::Induct) => Process::Induction,
            Some(Processor::Preprocess) => Process::Preprocessing,
            _ => Process::Simplification,
        };
        if matches!(process, Process::Preprocessing | Process::Simplification)
            && let Some(cause) = self.look_within(term, &self.changes()?)?
        {
            return Ok(cause);
        }
        self.whole_step(process)
    }

    fn whole_step(&self, process: Process) -> Result<Cause> {
        let runes = real_runes(&self.trace.object(self.step.runes)?);
        Ok(self.cause(Agent::Step { process, runes }))
    }

    /// Tries the explanations in order, the most direct first.
    fn look_within(&self, term: &Term, changes: &[Change]) -> Result<Option<Cause>> {
        if let Some(cause) = self.introduction(term)? {
            return Ok(Some(cause));
        }
        if let Some(cause) = self.derivation(term, changes)? {
            return Ok(Some(cause));
        }
        if let Some((s::NOT, [atom])) = term.call()
            && self.after.args().contains(term)
        {
            return self.negation(atom, changes);
        }
        self.introduction_of_part(term)
    }

    /// The application or replacement of this step whose result has `term` and whose target does
    /// not.
    pub fn introduction(&self, term: &Term) -> Result<Option<Cause>> {
        let Some(found) = self.introducing_application(term)? else {
            let agent = self.introducing_replacement(term, |_| true)?;
            return Ok(agent.map(|agent| self.cause(agent)));
        };
        let rewrite = Box::new(found.read(self.trace)?);
        // The application may only have passed on what a replacement inside it made.
        let is_inside = |row: &ReplacementRow| row.inside == Some(found.source.id);
        let Some(mut agent) = self.introducing_replacement(term, is_inside)? else {
            return Ok(Some(self.cause(Agent::Rewrite(rewrite))));
        };
        if let Some(replacement) = agent.replacement_mut() {
            replacement.inside = Some(rewrite);
        }
        Ok(Some(self.cause(agent)))
    }

    fn introducing_application(&self, term: &Term) -> Result<Option<Found>> {
        let range = self.step.applications();
        if range.is_empty() {
            return Ok(None);
        }
        let query = Query {
            pattern: Pattern::new(term.clone(), &[]),
            sought: Sought::Subterm,
            reach: Reach::TopLevel,
        };
        Search::new(self.trace, query, [range]).next()
    }

    fn introducing_replacement(
        &self,
        term: &Term,
        is_eligible: impl Fn(&ReplacementRow) -> bool,
    ) -> Result<Option<Agent>> {
        let mut introducing = Vec::new();
        for row in self.trace.replacements(self.step.id)? {
            if is_eligible(&row)
                && let Some(result) = self.trace.optional_term(row.result)?
                && result.contains(term)
                && let Some(change) = self.change_by(row)?
                && !change.target.contains(term)
            {
                introducing.push(change);
            }
        }
        // Of nested ones, the innermost has the smallest result.
        let innermost = introducing.iter().min_by_key(|change| change.result.size());
        innermost.map(|change| self.agent_of(change)).transpose()
    }

    /// Looks for an earlier term of the same function that became `term`.
    fn derivation(&self, term: &Term, changes: &[Change]) -> Result<Option<Cause>> {
        let mut deriver = Deriver::new();
        let in_results = changes.iter().flat_map(|change| change.result.subterms());
        for source in self.before.subterms().chain(in_results) {
            if !source.same_head(term) || source == term {
                continue;
            }
            match deriver.derive(source, term, changes) {
                Some(Derivation::Changed(change)) => {
                    let mut cause = self.cause(self.agent_of(change)?);
                    cause.part = Some(change.result.clone());
                    return Ok(Some(cause));
                }
                Some(Derivation::Branch) => {
                    let branch = Branch {
                        whole: source.clone(),
                        case: term.clone(),
                    };
                    return Ok(Some(self.cause(Agent::CaseSplit(Some(branch)))));
                }
                Some(Derivation::Same) | None => {}
            }
        }
        Ok(None)
    }

    /// For the literal `(NOT atom)`. Clausifying put the `NOT` there, to make a hypothesis of it.
    fn negation(&self, atom: &Term, changes: &[Change]) -> Result<Option<Cause>> {
        if self.before.contains(atom) {
            return Ok(Some(self.cause(Agent::CaseSplit(None))));
        }
        let Some(mut cause) = self.look_within(atom, changes)? else {
            return Ok(None);
        };
        if cause.part.is_none() {
            cause.part = Some(atom.clone());
        }
        Ok(Some(cause))
    }

    fn introduction_of_part(&self, term: &Term) -> Result<Option<Cause>> {
        let proper_subterms = term.subterms().skip(1);
        let new_parts = proper_subterms.filter(|part| !self.before.contains(part));
        for part in new_parts.take(MOST_PARTS_SOUGHT) {
            if let Some(mut cause) = self.introduction(part)? {
                cause.part = Some(part.clone());
                return Ok(Some(cause));
            }
        }
        Ok(None)
    }

    /// The changes made to the clause itself, outside any rule's body.
    fn changes(&self) -> Result<Vec<Change>> {
        let trace = self.trace;
        let mut changes = Vec::new();
        trace.for_each_application(self.step.applications(), |row| {
            if row.parent_id.is_none()
                && row.outcome == Outcome::Applied
                && !row.is_backchaining()
                && let Some(result) = row.result
            {
                changes.push(Change {
                    target: trace.term(row.target)?,
                    result: trace.term(result)?,
                    means: Means::Application(row.id),
                });
            }
            Ok(())
        })?;
        for row in trace.replacements(self.step.id)? {
            if row.inside.is_none() {
                changes.extend(self.change_by(row)?);
            }
        }
        for literal in self.before.args() {
            changes.extend(substitutions(&literal.negated()));
        }
        Ok(changes)
    }

    /// A replacement as a change, if it ended and could reach the goal.
    fn change_by(&self, row: ReplacementRow) -> Result<Option<Change>> {
        let Some(result) = row.result else {
            return Ok(None);
        };
        if !self.reaches_goal(row.inside)? {
            return Ok(None);
        }
        Ok(Some(Change {
            target: self.trace.term(row.target)?,
            result: self.trace.term(result)?,
            means: Means::Replacement(row),
        }))
    }

    /// Whether what happened inside an application could reach the goal.
    fn reaches_goal(&self, inside: Option<ApplicationId>) -> Result<bool> {
        let around = self.trace.lineage(inside)?;
        Ok(around
            .iter()
            .all(|row| row.outcome == Outcome::Applied && !row.is_backchaining()))
    }

    fn agent_of(&self, change: &Change) -> Result<Agent> {
        let trace = self.trace;
        let replacement = |rune, assumption| Replacement {
            rune,
            assumption,
            is_induction_hypothesis: false,
            target: change.target.clone(),
            result: change.result.clone(),
            inside: None,
        };
        match &change.means {
            Means::Application(id) => {
                let row = trace.application(*id)?;
                let found = Found {
                    product: row.clone(),
                    source: row,
                    instance: change.result.clone(),
                };
                Ok(Agent::Rewrite(Box::new(found.read(trace)?)))
            }
            Means::Hypothesis(equality) => {
                Ok(Agent::Equality(replacement(None, Some(equality.clone()))))
            }
            Means::Replacement(row) => {
                let rune = match row.rune {
                    Some(rune) => Some(Rune(trace.object(rune)?)),
                    None => None,
                };
                let replacement = replacement(rune, trace.optional_term(row.assumption)?);
                Ok(match row.kind {
                    ReplacementKind::Preprocess => Agent::Preprocessing(replacement),
                    ReplacementKind::Equality => Agent::Equality(replacement),
                    ReplacementKind::Expansion | ReplacementKind::Meta => {
                        Agent::Expansion(replacement)
                    }
                })
            }
        }
    }
}

/// The prover substitutes for a variable that a hypothesis equates, and leaves no record of it.
fn substitutions(hypothesis: &Term) -> Vec<Change> {
    let mut changes = Vec::new();
    let Some((s::EQUAL, [left, right])) = hypothesis.call() else {
        return changes;
    };
    for (target, result) in [(left, right), (right, left)] {
        if target.variable().is_some() {
            changes.push(Change {
                target: target.clone(),
                result: result.clone(),
                means: Means::Hypothesis(hypothesis.clone()),
            });
        }
    }
    changes
}
