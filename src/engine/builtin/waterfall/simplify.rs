//! Simplification: each literal is rewritten with the others assumed false.

use super::{Goal, History};
use crate::engine::builtin::clause::{Clause, clausify, tidy_from_the_end};
use crate::engine::builtin::linear::{Pot, Support};
use crate::engine::builtin::prover::{Prover, ProverResult};
use crate::engine::builtin::rewrite::{Aim, Rewriter, Site};
use crate::engine::builtin::terms::{
    equality, has_lambda, is_transparent, occurs_in, order, same_atom, same_literal,
};
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Rune, Subst, Term, TypeAlist};
use crate::trace::{Frame, FrameKind, Objective, Processor};
use std::rc::Rc;

/// One pass over a clause.
struct Pass<'a> {
    rewriter: Rewriter<'a>,
    pot: Pot,
    frame: Frame,
}

impl Prover<'_> {
    pub(super) fn simplify(
        &self,
        goal: &Goal,
        history: &mut History,
    ) -> ProverResult<Option<Vec<Clause>>> {
        let Some(clause) = self.without_trivial_equivalences(goal.clause.clone(), true) else {
            return Ok(Some(Vec::new()));
        };
        let Some(context) = self.context(&clause, None) else {
            return Ok(Some(Vec::new()));
        };
        // At first the induction's calls open in the conclusion and not in the hypotheses, so that
        // the two can meet.
        history.is_past_induction |= history.was_rewritten
            && !goal
                .induction
                .conclusion
                .iter()
                .any(|call| occurs_in(call, &goal.clause));
        let (ignored, opened): (&[Term], &[Term]) =
            if history.has_settled || history.is_past_induction {
                (&[], &[])
            } else {
                (&goal.induction.hyps, &goal.induction.conclusion)
            };
        let is_settled = history.last == Some(Processor::SettledDown);
        let rewriter = Rewriter {
            prover: self,
            top_clause: &goal.clause,
            clause: &clause,
            ignored,
            opened,
            expand: &goal.settings.expand,
            is_settled,
        };

        let (whole, limit) = (
            Term::sequence(clause.clone()),
            self.world.settings.backchain_limit,
        );
        let site = Site::new(
            Frame::new(FrameKind::PotList, whole.clone()),
            context.type_alist.clone(),
            Rc::default(),
            limit,
        );
        let own = clause.iter().enumerate().map(|(index, literal)| {
            (
                literal.clone(),
                Rc::new(Support {
                    parents: vec![index],
                    ..Support::default()
                }),
            )
        });
        let derived = context
            .derived
            .iter()
            .map(|fact| (fact.negated(), Rc::default()));
        let pot = match rewriter.add_literals(
            &own.chain(derived).collect::<Vec<_>>(),
            false,
            Objective::Simplify,
            &site,
        )? {
            Ok(pot) => pot,
            Err(support) => {
                self.rests_on(&support.ttree);
                return Ok(Some(Vec::new()));
            }
        };
        let is_new = |equation: &Term| {
            !history.equations.iter().any(|it| same_atom(it, equation))
                && self.assumed_type(equation, &context.type_alist).is_none()
        };
        let unequal =
            pot.without(|parent| clause[parent].strip_not().1.function() == Some(s::EQUAL));
        if let Some(equation) = self.implied_equation(&unequal, &context.type_alist, is_new) {
            history.equations.push(equation.clone());
            return Ok(Some(Vec::from_iter(self.without_trivial_equivalences(
                [&[equation.negated()], &clause[..]].concat(),
                true,
            ))));
        }
        let (pass, mut clauses) = (
            Pass {
                rewriter,
                pot,
                frame: Frame::new(FrameKind::Clause, whole),
            },
            Vec::new(),
        );
        pass.literals(&[], &clause, 0, &mut clauses)?;
        clauses.reverse();
        history.was_rewritten = true;
        if clauses == [goal.clause.clone()] {
            return Ok(self.unhide(&goal.clause, history));
        }
        Ok(Some(clauses))
    }

    /// Brings back a hypothesis that fertilization hid, now that the rest has been simplified.
    fn unhide(&self, clause: &Clause, history: &History) -> Option<Vec<Clause>> {
        let hidden = |equation: &Term| Term::apply(s::HIDE, [equation.clone()]).negated();
        let equation = history
            .equations
            .iter()
            .find(|equation| clause.contains(&hidden(equation)))?;
        Some(vec![
            clause
                .iter()
                .map(|literal| {
                    if *literal == hidden(equation) {
                        equation.negated()
                    } else {
                        literal.clone()
                    }
                })
                .collect(),
        ])
    }

    /// Puts each constant for the term that is assumed equivalent to it, and `disposing` substitutes
    /// away each variable that is equated with a term. Gives nothing if that proves the clause.
    fn without_trivial_equivalences(&self, mut clause: Clause, disposing: bool) -> Option<Clause> {
        let mut kept: Vec<Term> = Vec::new();
        loop {
            let others = |index: usize| [&clause[..index], &clause[index + 1..]].concat();
            let found = clause
                .iter()
                .enumerate()
                .filter(|(_, literal)| !kept.contains(literal))
                .find_map(|(index, literal)| {
                    let assumed = match literal.strip_not() {
                        (false, atom) if atom.variable().is_some() => {
                            equality(atom, &Term::truth(false))
                        }
                        (true, atom) if atom.variable().is_some() => {
                            Term::apply(s::IFF, [atom.clone(), Term::truth(true)])
                        }
                        (true, atom) => atom.clone(),
                        _ => return None,
                    };
                    self.world
                        .equivalence(&assumed)
                        .filter(|(_, a, b)| disposing || a.is_quote() || b.is_quote())?;
                    self.substitution(&assumed, &others(index), disposing)
                        .map(|change| (index, change))
                });
            let Some((index, (equiv, old, new, is_disposable))) = found else {
                return Some(clause);
            };
            kept.extend((!is_disposable).then(|| clause[index].clone()));
            let literals = clause
                .iter()
                .enumerate()
                .filter(|(at, _)| *at != index || !is_disposable);
            clause = tidy_from_the_end(literals.map(|(at, literal)| {
                if at == index {
                    literal.clone()
                } else {
                    self.substitute(literal, equiv, &old, &new)
                }
            }))?;
        }
    }

    /// The relation, what to replace and with what, and whether the hypothesis is then of no use.
    fn substitution(
        &self,
        assumed: &Term,
        others: &[Term],
        disposing: bool,
    ) -> Option<(Symbol, Term, Term, bool)> {
        let (equiv, left, right) = self.world.equivalence(assumed)?;
        let is_flipped =
            left.variable().is_some() && right.variable().is_some() && order(left, right).is_lt();
        let ways = if is_flipped {
            [(right, left), (left, right)]
        } else {
            [(left, right), (right, left)]
        };
        let disposes = |(old, new): &&(&Term, &Term)| {
            old.variable().is_some()
                && !new.contains(old)
                && self.is_replaceable(others, equiv, old)
        };
        let helps = |(old, new): &&(&Term, &Term)| {
            new.is_quote()
                && !old.is_quote()
                && others
                    .iter()
                    .any(|it| self.substitute(it, equiv, old, new) != *it)
        };
        let way = ways
            .iter()
            .filter(|_| disposing)
            .find(disposes)
            .map(|way| (way, true))
            .or_else(|| ways.iter().find(helps).map(|way| (way, false)));
        way.map(|((old, new), is_disposable)| {
            (equiv, (*old).clone(), (*new).clone(), is_disposable)
        })
    }
}

impl Pass<'_> {
    /// Rewrites the literals that are `waiting`, after the `count` that have become `done`.
    fn literals(
        &self,
        done: &[Term],
        waiting: &[Term],
        count: usize,
        clauses: &mut Vec<Clause>,
    ) -> ProverResult<()> {
        let rewriter = &self.rewriter;
        let Some((literal, rest)) = waiting.split_first() else {
            clauses.push(done.to_vec());
            return Ok(());
        };
        let (others, mark) = ([done, rest].concat(), rewriter.mark());
        let Some(context) = rewriter.context(&others, Some(literal)) else {
            return Ok(());
        };
        rewriter.retract(mark);
        // A literal must not be rewritten away by what came from itself, or from one already gone.
        let pot = Rc::new(
            self.pot
                .without(|parent| !others.contains(&rewriter.clause[parent])),
        );
        let site = Site::new(
            self.frame.clone(),
            context.type_alist,
            pot,
            rewriter.world.settings.backchain_limit,
        );
        let segments = clausify(
            &self.literal(literal, count, &others, &site)?,
            &others,
            rewriter.host,
        )?;
        if segments == [vec![literal.clone()]] {
            rewriter.retract(mark);
        }
        let divider = Term::apply(Symbol::new("simplify", "divider"), []);
        for segment in segments.iter().rev() {
            let Some(whole) =
                tidy_from_the_end([rest, std::slice::from_ref(&divider), done, segment].concat())
            else {
                continue;
            };
            let Some(whole) = rewriter.without_trivial_equivalences(whole, false) else {
                continue;
            };
            let (waiting, done) =
                whole.split_at(whole.iter().position(|it| *it == divider).unwrap_or(0));
            deep(|| self.literals(&done[1..], waiting, count + 1, clauses))?;
        }
        Ok(())
    }

    fn literal(
        &self,
        literal: &Term,
        index: usize,
        others: &[Term],
        site: &Site,
    ) -> ProverResult<Term> {
        let (rewriter, (is_negated, atom)) = (&self.rewriter, literal.strip_not());
        if rewriter
            .tentatively(|| {
                rewriter
                    .decide(atom, &site.type_alist)
                    .filter(|truth| *truth != is_negated)
            })
            .is_some()
        {
            return Ok(Term::truth(true));
        }
        let mark = rewriter.mark();
        let value = rewriter.rewrite(
            atom,
            &Subst::EMPTY,
            (FrameKind::Literal, index + 1),
            &Aim::truth(Objective::Simplify),
            site,
        )?;
        let (value, ttree) = (
            if is_negated { value.negated() } else { value },
            rewriter.retract(mark),
        );
        // A hypothesis that only type reasoning finds true stays, as it may help to relieve others.
        let is_about_types =
            |rune: &Rune| rune.class() == "TYPE-PRESCRIPTION" || is_transparent(rune.base());
        let is_telling = || {
            rewriter.world.equivalence(atom).is_none()
                && !has_lambda(atom)
                && atom.function() != Some(s::IMPLIES)
                && atom.function() != Some(s::IF)
        };
        let is_idle = || {
            let is_compound = |it: &&Term| {
                rewriter
                    .recognizer(it.strip_not().1)
                    .is_some_and(|it| it.rune.is_some())
            };
            let recognized = rewriter
                .deny(others.iter().filter(is_compound), &TypeAlist::EMPTY)
                .unwrap_or_default();
            rewriter.decide(atom, &recognized).is_some()
                || others.iter().any(|other| same_literal(other, literal))
                || rewriter.open_transparent(atom).is_some()
        };
        let is_chained = || {
            let unchained = rewriter
                .deny(others.iter(), &TypeAlist::EMPTY)
                .unwrap_or_default();
            rewriter.decide(atom, &site.type_alist).is_some()
                && rewriter.decide(atom, &unchained).is_none()
        };
        if value.is_nil()
            && ttree.runes.iter().all(is_about_types)
            && is_telling()
            && !is_idle()
            && !is_chained()
        {
            return Ok(literal.clone());
        }
        rewriter.rests_on(&ttree);
        Ok(value)
    }
}
