//! Fertilization: using an equivalence among the hypotheses, usually the induction's.

use super::{Goal, History};
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::geneqv::Geneqv;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{occurs_in, same_atom};
use crate::lisp::{Symbol, deep, s};
use crate::logic::Term;
use crate::trace::Processor;

/// Whether it is a constant, or is built of constants and variables by `CONS` alone.
fn is_explicit(term: &Term) -> bool {
    term.variable().is_none()
        && term
            .subterms()
            .all(|it| it.is_quote() || it.variable().is_some() || it.function() == Some(s::CONS))
}

impl Prover<'_> {
    fn elaborateness(&self, term: &Term) -> u32 {
        let below = if term.size() < 10_000 {
            term.args()
        } else {
            &[]
        };
        self.world.level(term)
            + below
                .iter()
                .map(|arg| deep(|| self.elaborateness(arg)))
                .max()
                .unwrap_or(0)
    }

    pub(super) fn fertilize(&self, goal: &Goal, history: &mut History) -> Option<Vec<Clause>> {
        let clause = &goal.clause;
        let (index, equiv, old, new, old_is_left) =
            clause.iter().enumerate().find_map(|(index, literal)| {
                let (true, assumed) = literal.strip_not() else {
                    return None;
                };
                let (equiv, left, right) = self.world.equivalence(assumed).filter(|_| {
                    !history
                        .equations
                        .iter()
                        .any(|used| same_atom(used, assumed))
                })?;
                let others = [&clause[..index], &clause[index + 1..]].concat();
                let is_destructor = |side: &Term| {
                    self.elim_rule(side).is_some()
                        && side.args().iter().all(|arg| arg.variable().is_some())
                };
                let can_go = |side: &Term| {
                    !is_explicit(side)
                        && !is_destructor(side)
                        && occurs_in(side, &others)
                        && self.is_replaceable(&others, equiv, side)
                };
                match (can_go(left), can_go(right)) {
                    (true, true) if self.elaborateness(left) < self.elaborateness(right) => {
                        Some((index, equiv, right, left, false))
                    }
                    (true, _) => Some((index, equiv, left, right, true)),
                    (false, true) => Some((index, equiv, right, left, false)),
                    (false, false) => None,
                }
            })?;
        let assumed = clause[index].strip_not().1;
        history.equations.push(assumed.clone());
        let is_spent = !goal.id.pool.is_empty() && !new.is_quote();
        let side = usize::from(!old_is_left);
        let is_crossed = is_spent
            && !goal.settings.do_not.contains(&Processor::Generalize)
            && self.can_cross(clause, equiv, old);
        let literals =
            clause
                .iter()
                .enumerate()
                .filter_map(|(at, literal)| match literal.strip_not() {
                    _ if at == index => {
                        (!is_spent).then(|| Term::apply(s::HIDE, [assumed.clone()]).negated())
                    }
                    (false, _) if is_crossed && literal.function() == Some(equiv) => {
                        let mut sides = literal.args().to_vec();
                        sides[side] = self.substitute_under(
                            &sides[side],
                            &self.geneqv_at(literal, side, &Geneqv::iff()),
                            (equiv, old, new),
                        );
                        Some(Term::folded(equiv, sides))
                    }
                    (_, atom) if is_crossed && atom.function() != Some(equiv) => {
                        Some(literal.clone())
                    }
                    _ => Some(self.substitute(literal, equiv, old, new)),
                });
        Some(Vec::from_iter(tidy(literals)))
    }

    /// Whether both sides of the conclusion have `old`. Changing it on one side only is then what
    /// gives generalization a common term to take away.
    fn can_cross(&self, clause: &Clause, equiv: Symbol, old: &Term) -> bool {
        let is_on = |side: usize| {
            clause.iter().any(|literal| {
                literal.function() == Some(equiv) && literal.args()[side].contains(old)
            })
        };
        is_on(0) && is_on(1)
    }
}
