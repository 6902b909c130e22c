//! Preprocessing: the simplest rules, and the propositional structure at the top of a goal.

use super::goal::Goal;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::geneqv::Geneqv;
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::linear::Linear;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::without_implies;
use crate::lisp::{deep, s};
use crate::logic::connectives::disjunction;
use crate::logic::{Kind, Rule, Subst, Term};
use crate::trace::Processor;
use std::rc::Rc;

/// ACL2 tries its tau system on a goal with fewer steps behind it, and on one that has settled.
const EARLY_STEPS: usize = 3;

/// Whether `term` has that `truth` as soon as one part has: an `OR` for true, an `AND` for false.
fn is_junction(term: &Term, truth: bool) -> bool {
    let Some((s::IF, [_, yes, no])) = term.call() else {
        return false;
    };
    let constant = Term::truth(truth);
    *yes == constant || *no == constant
}

impl Prover<'_> {
    pub(super) fn preprocess(&self, goal: &Goal) -> ProverResult<Vec<Clause>> {
        let history = &goal.history;
        let has_just_settled = history.last == Some(Processor::SettledDown);
        // The simplifier has already looked for a contradiction in what it made.
        let is_simplified = has_just_settled || history.last == Some(Processor::Simplify);
        if !is_simplified && self.forward_chain(&goal.clause, None).is_none() {
            return Ok(Vec::new());
        }
        // The rewriter could use a lemma on the very instance that a hint has added, and lose it.
        if history.last == Some(Processor::Hints) && self.is_trivial(&goal.clause) {
            return Ok(Vec::new());
        }
        let mut literals = goal.clause.clone();
        if let Some(conclusion) = literals.last_mut() {
            *conclusion = without_implies(conclusion);
        }
        let whole = disjunction(&literals);
        let expanded = self.expand_abbreviations(&whole, &Subst::EMPTY, &Geneqv::iff(), 0)?;
        let mut clauses = self.clausify_input(&expanded)?;
        // In place of the tau system, drop the goals that types and plain inequalities prove.
        if history.steps < EARLY_STEPS || has_just_settled {
            clauses.retain(|clause| !self.holds(|| self.is_evident(clause)));
        }
        Ok(clauses)
    }

    /// Takes `term` as a conjunction of disjunctions. Other `IF`s are left to the simplifier, which
    /// may decide them without a split.
    fn clausify_input(&self, term: &Term) -> ProverResult<Vec<Clause>> {
        let mut denied_conjuncts = Vec::new();
        self.flatten(term, false, &mut denied_conjuncts, 0)?;
        // Two conjuncts that deny each other leave the empty clause to prove.
        let denied_conjuncts = tidy(denied_conjuncts).unwrap_or_else(|| vec![Term::truth(true)]);
        let mut clauses = Vec::new();
        for denied in denied_conjuncts {
            let mut literals = Vec::new();
            self.flatten(&denied.negated(), true, &mut literals, 0)?;
            if let Some(clause) = tidy(literals)
                && !clauses.contains(&clause)
            {
                clauses.push(clause);
            }
        }
        Ok(clauses)
    }

    /// Adds literals whose disjunction says that `term` has that `truth`. `depth` is how many rules
    /// have been used on the way to it.
    fn flatten(
        &self,
        term: &Term,
        truth: bool,
        literals: &mut Clause,
        depth: u32,
    ) -> ProverResult<()> {
        let mut flatten_part =
            |part: &Term, truth: bool| deep(|| self.flatten(part, truth, literals, depth));
        let constant = Term::truth(truth);
        let geneqv = Geneqv::iff();
        match (term.kind(), term.args()) {
            (Kind::Call(s::NOT, _), [atom]) => flatten_part(atom, !truth),
            (Kind::Call(s::IF, _), [test, yes, no]) if *no == constant => {
                flatten_part(test, false)?;
                flatten_part(yes, truth)
            }
            (Kind::Call(s::IF, _), [test, yes, no]) if *yes == constant => {
                flatten_part(test, true)?;
                flatten_part(no, truth)
            }
            (Kind::Lambda(lambda, _), args) if is_junction(&lambda.body, truth) => {
                let alist = lambda.bind(args);
                let body = self.expand_abbreviations(&lambda.body, &alist, &geneqv, depth)?;
                flatten_part(&body, truth)
            }
            _ => {
                // A rule that gives more literals for this clause is used, though no abbreviation.
                let gives_literals = |rule: &Rule| is_junction(&rule.rhs, truth);
                let Some(found) = self.matching_rule(term, &geneqv, gives_literals) else {
                    literals.push(if truth { term.clone() } else { term.negated() });
                    return Ok(());
                };
                let opened = self.use_rule(&found, term, &geneqv, depth)?;
                deep(|| self.flatten(&opened, truth, literals, depth + 1))
            }
        }
    }

    /// Whether types, forward chaining and linear arithmetic without rules prove the clause.
    fn is_evident(&self, clause: &Clause) -> bool {
        let Some(known) = self.forward_chain(clause, None) else {
            return true;
        };
        let mut polys = Vec::new();
        for literal in clause {
            let linear = self.linearize(literal, false, &known.type_alist, &Rc::default());
            if let Linear::All(more) = linear {
                polys.extend(more.into_iter().map(Rc::new));
            }
        }
        self.refute(&polys, &[], &known.type_alist).is_some()
    }
}
