//! Destructor elimination: `X` becomes `(CONS X1 X2)`, and its `CAR` and `CDR` become variables.

use super::goal::History;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::world::ElimRule;
use crate::lisp::{Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist};
use rustc_hash::FxHashSet;

/// An `:elim` rule, and its instance for one call of a destructor.
pub(super) struct ElimInstance<'a> {
    rule: &'a ElimRule,
    subst: Subst,
}

impl ElimInstance<'_> {
    /// The term that the destructor takes apart.
    fn whole(&self) -> Option<&Term> {
        self.subst.get(self.rule.variable)
    }

    fn instances(&self, terms: &[Term]) -> Vec<Term> {
        terms
            .iter()
            .map(|term| term.instance(&self.subst))
            .collect()
    }
}

/// What one elimination makes of a clause.
struct Eliminated {
    /// A case for each of the rule's hypotheses, in which it is the first to fail.
    side_cases: Vec<Clause>,
    /// The case in which they all hold, unless that is plainly true.
    main_case: Option<Clause>,
    old_variable: Symbol,
    new_variables: Vec<Symbol>,
}

/// A destructor that could be eliminated, and how much that would help.
struct Nomination {
    destructor: Term,
    votes: u32,
}

impl Prover<'_> {
    /// The rule for `call`, if it is a destructor.
    pub(super) fn elim_rule(&self, call: &Term) -> Option<ElimInstance<'_>> {
        let rules = &self.world.called(call)?.elims;
        let rule = rules.iter().find(|rule| self.theory.enables(&rule.rune))?;
        let matches = |destructor: &Term| unify(destructor, call, &Subst::EMPTY);
        let subst = rule.destructors.iter().find_map(matches)?;
        Some(ElimInstance { rule, subst })
    }

    pub(super) fn eliminate_destructors(
        &self,
        clause: &Clause,
        history: &mut History,
    ) -> Option<Vec<Clause>> {
        // To take apart what an earlier elimination made could go on for ever.
        let mut eliminable = Term::sequence(clause.clone()).variables();
        eliminable.retain(|name| !history.elim_variables.contains(name));
        let mut clauses = Vec::new();
        let mut current = Some(clause.clone());
        let mut has_eliminated = false;
        while let Some(clause) = &current
            && let Some(type_alist) = self.deny(clause.iter(), &TypeAlist::EMPTY)
            && let Some(elim) = self.choose_elimination(clause, &eliminable, &type_alist)
        {
            let step = self.eliminate(clause, &elim, type_alist, &history.new_variables)?;
            clauses.extend(step.side_cases);
            current = step.main_case;
            // After the first, only the new variables are taken apart.
            if !has_eliminated {
                eliminable.clear();
                has_eliminated = true;
            }
            eliminable.retain(|name| *name != step.old_variable);
            eliminable.extend(&step.new_variables);
            history.new_variables.extend(&step.new_variables);
            history.elim_variables.extend(&step.new_variables);
        }
        if !has_eliminated {
            return None;
        }
        clauses.extend(current);
        Some(clauses)
    }

    fn eliminate(
        &self,
        clause: &Clause,
        elim: &ElimInstance,
        type_alist: TypeAlist,
        avoid: &[Symbol],
    ) -> Option<Eliminated> {
        self.push_lemma(&elim.rule.rune);
        let old_variable = elim.whole()?.variable()?;
        let hyps = elim.instances(&elim.rule.hyps);
        let denials: Vec<Term> = hyps.iter().map(Term::negated).collect();
        let mut side_cases = Vec::new();
        for (index, hyp) in hyps.iter().enumerate() {
            let literals = denials[..index].iter().chain([hyp]).chain(clause);
            side_cases.extend(tidy(literals.cloned()));
        }
        // The constructor rides along as a last literal, to get the same new variables.
        let constructor = elim.rule.constructor.instance(&elim.subst);
        let literals = [&denials[..], clause, &[constructor]].concat();
        let destructors = elim.instances(&elim.rule.destructors);
        let type_alist = self.deny(denials.iter(), &type_alist).unwrap_or(type_alist);
        let mut general = self.generalize_terms(&literals, &destructors, &type_alist, avoid);
        let constructor = general.literals.pop()?;
        let subst = Subst::EMPTY.push((old_variable, constructor));
        Some(Eliminated {
            side_cases,
            main_case: tidy(general.literals.iter().map(|term| term.instance(&subst))),
            old_variable,
            new_variables: general.variables,
        })
    }

    /// The destructor that the most elaborate others are stacked on, since eliminating it opens the
    /// way to those; of equals, the last to appear.
    fn choose_elimination(
        &self,
        clause: &Clause,
        eliminable: &[Symbol],
        type_alist: &TypeAlist,
    ) -> Option<ElimInstance<'_>> {
        let whole = Term::sequence(clause.clone());
        let mut seen = FxHashSet::default();
        let mut nominations: Vec<Nomination> = Vec::new();
        for call in whole.subterms() {
            if call.function() == Some(s::HIDE) || !seen.insert(call) {
                continue;
            }
            let Some((destructor, elim)) = self.innermost_destructor(call) else {
                continue;
            };
            if !self.may_eliminate(&destructor, &elim, eliminable, type_alist) {
                continue;
            }
            let votes = self.world.level(call);
            match nominations
                .iter_mut()
                .find(|known| known.destructor == destructor)
            {
                Some(known) => known.votes += votes,
                None => nominations.push(Nomination { destructor, votes }),
            }
        }
        let winner = nominations.iter().max_by_key(|nominee| nominee.votes)?;
        self.elim_rule(&winner.destructor)
    }

    /// The bottom of a stack of destructors: `(CDR X)` for `(CAR (CDR X))`.
    fn innermost_destructor(&self, call: &Term) -> Option<(Term, ElimInstance<'_>)> {
        let mut innermost = None;
        let mut term = call.clone();
        while let Some(elim) = self.elim_rule(&term)
            && let Some(inner) = elim.whole().cloned()
        {
            innermost = Some((term, elim));
            term = inner;
        }
        innermost
    }

    /// It must take apart an eliminable variable that is in none of its other arguments, and the
    /// rule's hypotheses must have a chance.
    fn may_eliminate(
        &self,
        destructor: &Term,
        elim: &ElimInstance,
        eliminable: &[Symbol],
        type_alist: &TypeAlist,
    ) -> bool {
        let Some(whole) = elim.whole() else {
            return false;
        };
        let is_eliminable = whole
            .variable()
            .is_some_and(|name| eliminable.contains(&name));
        let args_with_it = destructor.args().iter().filter(|arg| arg.contains(whole));
        let is_false =
            |hyp: &Term| self.decide(&hyp.instance(&elim.subst), type_alist) == Some(false);
        is_eliminable && args_with_it.count() == 1 && !elim.rule.hyps.iter().any(is_false)
    }
}
