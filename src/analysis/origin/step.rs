//! What, within one step of the waterfall, made a term.

use super::{Agent, Cause};
use crate::analysis::Lens;
use crate::analysis::query::{Found, Search};
use crate::error::Result;
use crate::lisp::{Object, deep, s};
use crate::logic::{Pattern, Term};
use crate::store::{ApplicationId, GoalRow, ReplacementRow, StepRow};
use crate::trace::{Outcome, Processor, ReplacementKind};
use std::ops::ControlFlow::Continue;

/// How many pairs of terms one search for a derivation may compare.
const EFFORT: u32 = 200_000;

pub(super) struct Transition<'a> {
    pub lens: Lens<'a>,
    pub step: &'a StepRow,
    pub from: &'a GoalRow,
    pub to: &'a GoalRow,
    pub before: Term,
    pub after: Term,
}

/// Something in the step that replaced one term by another.
struct Change {
    target: Term,
    result: Term,
    means: Means,
}

enum Means {
    Application(ApplicationId),
    Replacement(ReplacementRow),
    /// The goal assumes that the two are equal.
    Hypothesis(Term),
}

/// How a term can be had from another.
enum Derivation<'a> {
    Same,
    Branch,
    Changed(&'a Change),
}

impl Transition<'_> {
    fn cause(&self, kind: Agent) -> Cause {
        Cause::new(kind, &self.from.name, &self.to.name)
    }

    fn using(&self, kind: Agent, list: Object) -> Cause {
        Cause {
            using: (!list.is_nil()).then(|| self.lens.object(&list)),
            ..self.cause(kind)
        }
    }

    /// What made `term`, which the clause has after the step and not before.
    pub fn explain(&self, term: &Term) -> Result<Cause> {
        let runes = self.lens.trace.object(self.step.runes)?;
        let runes = Object::list(
            runes
                .iter()
                .filter(|rune| !rune.car().name().starts_with("FAKE-"))
                .cloned(),
        );
        let forced = self.to.name.starts_with('[')
            && self.to.name.split(']').next() != self.from.name.split(']').next();
        let kind = match self.step.processor {
            _ if forced => Agent::Forcing,
            Some(Processor::Hints) => {
                return Ok(self.using(Agent::Hint, self.lens.trace.object(self.step.hints)?));
            }
            Some(Processor::Eliminate) => Agent::Elimination,
            Some(Processor::Fertilize) => Agent::Fertilization,
            Some(Processor::Generalize) => Agent::Generalization,
            Some(Processor::Induct) => Agent::Induction,
            Some(Processor::Preprocess) => Agent::Preprocessing,
            _ => Agent::Simplification,
        };
        let found = if matches!(kind, Agent::Preprocessing | Agent::Simplification) {
            self.within(term, &self.changes()?)?
        } else {
            None
        };
        Ok(found.unwrap_or_else(|| self.using(kind, runes)))
    }

    fn within(&self, term: &Term, changes: &[Change]) -> Result<Option<Cause>> {
        if let Some(cause) = self.introduction(term)? {
            return Ok(Some(cause));
        }
        let mut effort = EFFORT;
        let sources = self
            .before
            .subterms()
            .chain(changes.iter().flat_map(|change| change.result.subterms()));
        for source in sources.filter(|source| source.same_head(term) && *source != term) {
            match derive(source, term, changes, &mut effort) {
                Some(Derivation::Changed(change)) => {
                    return Ok(Some(Cause {
                        part: Some(self.lens.spoken(&change.result)),
                        ..self.cause_of(change)?
                    }));
                }
                Some(Derivation::Branch) => {
                    return Ok(Some(Cause {
                        target: Some(self.lens.spoken(source)),
                        result: Some(self.lens.spoken(term)),
                        ..self.cause(Agent::CaseSplit)
                    }));
                }
                Some(Derivation::Same) | None => {}
            }
        }
        if let Some((s::NOT, [atom])) = term.call().filter(|_| self.after.args().contains(term)) {
            // Clausifying put the NOT there, to make a hypothesis of it.
            return if self.before.contains(atom) {
                Ok(Some(self.cause(Agent::CaseSplit)))
            } else {
                let with_part = |cause: Cause| Cause {
                    part: cause.part.or(Some(self.lens.spoken(atom))),
                    ..cause
                };
                Ok(self.within(atom, changes)?.map(with_part))
            };
        }
        for part in term
            .subterms()
            .skip(1)
            .filter(|part| !self.before.contains(part))
            .take(20)
        {
            if let Some(cause) = self.introduction(part)? {
                return Ok(Some(Cause {
                    part: Some(self.lens.spoken(part)),
                    ..cause
                }));
            }
        }
        Ok(None)
    }

    /// The application or move of this step whose result has `term` and whose target does not.
    pub fn introduction(&self, term: &Term) -> Result<Option<Cause>> {
        let (trace, pattern) = (self.lens.trace, Pattern::new(term.clone(), &[]));
        let found = if self.step.first <= self.step.last {
            Search::new(trace, &pattern, true, [(self.step.first, self.step.last)]).next()?
        } else {
            None
        };
        let mut moves = Vec::new();
        for row in trace.moves(self.step.id)? {
            let is_at_source = found
                .as_ref()
                .is_none_or(|found| row.inside == Some(found.source.id));
            if is_at_source
                && row
                    .result
                    .map(|result| trace.term(result))
                    .transpose()?
                    .is_some_and(|result| result.contains(term))
            {
                moves.extend(
                    self.change_of(row)?
                        .filter(|change| !change.target.contains(term)),
                );
            }
        }
        // Of nested ones, the innermost has the smallest result.
        let moved = moves
            .iter()
            .min_by_key(|change| change.result.size())
            .map(|change| self.cause_of(change))
            .transpose()?;
        let Some(found) = found else { return Ok(moved) };
        let stack = self.lens.answer(&found, false)?;
        let cause = moved.unwrap_or_else(|| Cause {
            rune: Some(stack.rune.clone()),
            ..self.cause(Agent::Rewrite)
        });
        Ok(Some(Cause {
            stack: Some(stack),
            ..cause
        }))
    }

    /// Whether what happened inside an application could reach the goal.
    fn survives(&self, inside: Option<ApplicationId>) -> Result<bool> {
        Ok(self
            .lens
            .trace
            .lineage(inside)?
            .iter()
            .all(|row| row.outcome == Outcome::Applied && !row.is_backchaining()))
    }

    fn change_of(&self, row: ReplacementRow) -> Result<Option<Change>> {
        let Some(result) = row
            .result
            .filter(|_| self.survives(row.inside).unwrap_or(false))
        else {
            return Ok(None);
        };
        Ok(Some(Change {
            target: self.lens.trace.term(row.target)?,
            result: self.lens.trace.term(result)?,
            means: Means::Replacement(row),
        }))
    }

    /// The changes made to the clause itself, outside any rule's body.
    fn changes(&self) -> Result<Vec<Change>> {
        let (trace, mut changes) = (self.lens.trace, Vec::new());
        trace.find::<()>((self.step.first, self.step.last), |row| {
            if let Some(result) = row.result.filter(|_| {
                row.parent.is_none() && row.outcome == Outcome::Applied && !row.is_backchaining()
            }) {
                changes.push(Change {
                    target: trace.term(row.target)?,
                    result: trace.term(result)?,
                    means: Means::Application(row.id),
                });
            }
            Ok(Continue(()))
        })?;
        for row in trace
            .moves(self.step.id)?
            .into_iter()
            .filter(|row| row.inside.is_none())
        {
            changes.extend(self.change_of(row)?);
        }
        for literal in self.before.args() {
            if let Some((s::EQUAL, [a, b])) = literal.negated().call() {
                let change = |target: &Term, result: &Term| Change {
                    target: target.clone(),
                    result: result.clone(),
                    means: Means::Hypothesis(literal.negated()),
                };
                changes.extend(
                    [change(a, b), change(b, a)]
                        .into_iter()
                        .filter(|change| change.target.variable().is_some()),
                );
            }
        }
        Ok(changes)
    }

    fn cause_of(&self, change: &Change) -> Result<Cause> {
        let (lens, trace) = (self.lens, self.lens.trace);
        let cause = match &change.means {
            Means::Application(id) => {
                let row = trace.application(*id)?;
                let stack = lens.answer(
                    &Found {
                        product: row.clone(),
                        source: row,
                        instance: change.result.clone(),
                    },
                    false,
                )?;
                return Ok(Cause {
                    rune: Some(stack.rune.clone()),
                    stack: Some(stack),
                    ..self.cause(Agent::Rewrite)
                });
            }
            Means::Hypothesis(equality) => Cause {
                assumption: Some(lens.spoken(equality)),
                ..self.cause(Agent::Equality)
            },
            Means::Replacement(row) => Cause {
                rune: row
                    .rune
                    .map(|rune| trace.object(rune))
                    .transpose()?
                    .map(|rune| lens.object(&rune)),
                assumption: row
                    .assumption
                    .map(|it| trace.term(it))
                    .transpose()?
                    .map(|it| lens.spoken(&it)),
                ..self.cause(match row.kind {
                    ReplacementKind::Preprocess => Agent::Preprocessing,
                    ReplacementKind::Equality => Agent::Equality,
                    ReplacementKind::Expansion => Agent::Expansion,
                })
            },
        };
        Ok(Cause {
            target: Some(lens.spoken(&change.target)),
            result: Some(lens.spoken(&change.result)),
            ..cause
        })
    }
}

/// Whether `term` is `source` with some `changes` made and some `IF`s decided. A split is named
/// before a change, since only the split puts the term together.
fn derive<'a>(
    source: &Term,
    term: &Term,
    changes: &'a [Change],
    effort: &mut u32,
) -> Option<Derivation<'a>> {
    *effort = effort.checked_sub(1)?;
    if source == term {
        return Some(Derivation::Same);
    }
    let mut recur = |source, term, changes| deep(|| derive(source, term, changes, effort));
    if source.same_head(term) {
        let commuted =
            (term.function() == Some(s::EQUAL)).then(|| term.args().iter().rev().collect());
        for args in [Some(term.args().iter().collect::<Vec<_>>()), commuted]
            .into_iter()
            .flatten()
        {
            let parts: Option<Vec<_>> = source
                .args()
                .iter()
                .zip(args)
                .map(|(source, term)| recur(source, term, changes))
                .collect();
            let rank = |part: &Derivation| {
                usize::from(!matches!(part, Derivation::Same))
                    + usize::from(matches!(part, Derivation::Branch))
            };
            if let Some(parts) = parts {
                return parts.into_iter().max_by_key(rank);
            }
        }
    }
    if let Some((s::IF, [_, yes, no])) = source.call()
        && recur(yes, term, changes)
            .or_else(|| recur(no, term, changes))
            .is_some()
    {
        return Some(Derivation::Branch);
    }
    changes
        .iter()
        .filter(|change| change.target == *source)
        .find_map(|change| match recur(&change.result, term, &[])? {
            Derivation::Same => Some(Derivation::Changed(change)),
            other => Some(other),
        })
}
