//! Simplification: trivial equivalences, forward chaining and linear arithmetic, then rewriting.

use super::goal::{Goal, History};
use super::rewrite_clause::rewrite_clause;
use super::trivial_equivalences::Trivial;
use crate::engine::builtin::clause::Clause;
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::linear::{PotList, Support};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::rewrite::{Context, LinearLiteral, Rewriter};
use crate::engine::builtin::terms::{atom, occurs_in, same_atom};
use crate::engine::builtin::types::ForwardChained;
use crate::lisp::s;
use crate::logic::{Term, TypeAlist};
use crate::trace::{Frame, FrameKind, Objective, Processor};
use std::rc::Rc;

impl Prover<'_> {
    /// The goals that `goal` comes to, which are none if it is proved; nothing, if it is unchanged.
    pub(super) fn simplify(
        &self,
        goal: &Goal,
        history: &mut History,
    ) -> ProverResult<Option<Vec<Clause>>> {
        let proved = Ok(Some(Vec::new()));
        let which = Trivial::ConstantsAndVariables;
        let Some(clause) = self.remove_trivial_equivalences(goal.clause.clone(), which) else {
            return proved;
        };
        let Some(known) = self.forward_chain(&clause, None) else {
            return proved;
        };
        let is_present = |call: &Term| occurs_in(call, &goal.clause);
        if history.was_rewritten && !goal.induction.conclusion.iter().any(is_present) {
            history.is_past_induction = true;
        }
        let rewriter = self.rewriter(goal, &clause, history);
        let Some(pot_list) = set_up_pot_list(&rewriter, &known)? else {
            return proved;
        };
        // The rewriter can substitute with an equation, but not with two inequalities.
        if let Some(equation) = self.new_equation(&clause, &pot_list, &known.type_alist, history) {
            let extended = [&[equation.negated()], &clause[..]].concat();
            history.equations.push(equation);
            let simpler = self.remove_trivial_equivalences(extended, which);
            return Ok(Some(Vec::from_iter(simpler)));
        }
        let clauses = rewrite_clause(&rewriter, &pot_list)?;
        history.was_rewritten = true;
        if clauses == std::slice::from_ref(&goal.clause) {
            return Ok(unhide(&goal.clause, history).map(|clause| vec![clause]));
        }
        Ok(Some(clauses))
    }

    fn rewriter<'r>(
        &'r self,
        goal: &'r Goal,
        clause: &'r [Term],
        history: &History,
    ) -> Rewriter<'r> {
        let mut rewriter = Rewriter {
            prover: self,
            top_clause: &goal.clause,
            current_clause: clause,
            induction_hyp_terms: &[],
            induction_concl_terms: &[],
            expand: &goal.settings.expand,
            is_settled: history.last == Some(Processor::SettledDown),
        };
        // At first the induction's calls open in the conclusion and not in the hypotheses, so that
        // the two can meet.
        if !history.has_settled && !history.is_past_induction {
            rewriter.induction_hyp_terms = &goal.induction.hyps;
            rewriter.induction_concl_terms = &goal.induction.conclusion;
        }
        rewriter
    }

    /// An equation that the clause's inequalities force, and that no ancestor has had.
    fn new_equation(
        &self,
        clause: &[Term],
        pot_list: &PotList,
        type_alist: &TypeAlist,
        history: &History,
    ) -> Option<Term> {
        // What came from an equation would only give that equation back.
        let is_equation = |parent: usize| atom(&clause[parent]).function() == Some(s::EQUAL);
        let is_new = |equation: &Term| {
            !history.equations.iter().any(|old| same_atom(old, equation))
                && self.assumed_type(equation, type_alist).is_none()
        };
        self.implied_equation(&pot_list.without(is_equation), type_alist, is_new)
    }
}

/// The inequalities that hold if the clause is false; nothing, if they contradict each other.
fn set_up_pot_list(rewriter: &Rewriter, known: &ForwardChained) -> ProverResult<Option<PotList>> {
    let clause = rewriter.current_clause;
    let mut false_literals = Vec::with_capacity(clause.len() + known.derived.len());
    for (index, literal) in clause.iter().enumerate() {
        let support = Support {
            parents: vec![index],
            ..Support::default()
        };
        false_literals.push(LinearLiteral {
            term: literal.clone(),
            support: Rc::new(support),
        });
    }
    for fact in &known.derived {
        false_literals.push(LinearLiteral {
            term: fact.negated(),
            support: Rc::default(),
        });
    }
    let context = Context::new(
        Frame::new(FrameKind::PotList, Term::sequence(clause)),
        known.type_alist.clone(),
        Rc::default(),
        rewriter.world.settings.backchain_limit,
    );
    match rewriter.add_literals(&false_literals, false, Objective::Simplify, &context)? {
        Ok(pot_list) => Ok(Some(pot_list)),
        Err(contradiction) => {
            rewriter.push_ttree(&contradiction.ttree);
            Ok(None)
        }
    }
}

/// Brings back a hypothesis that fertilization hid, now that the rest has been simplified.
fn unhide(clause: &Clause, history: &History) -> Option<Clause> {
    for equation in &history.equations {
        let hidden = Term::apply(s::HIDE, [equation.clone()]).negated();
        if !clause.contains(&hidden) {
            continue;
        }
        let mut clause = clause.clone();
        for literal in &mut clause {
            if *literal == hidden {
                *literal = equation.negated();
            }
        }
        return Some(clause);
    }
    None
}
