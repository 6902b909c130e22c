//! Type-prescriptions, stated or deduced from a definition, and compound recognizers.

use super::rules::implications;
use super::{Admitted, Admitter};
use crate::engine::builtin::terms::{conjunction, equality};
use crate::engine::builtin::world::{Recognizer, TypeRule};
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Rune, Subst, Term, TypeAlist, TypeSet};
use std::rc::Rc;

/// What a function may return: a value of a type in the set, or one of these formals.
type Returns = (TypeSet, Vec<Symbol>);

fn unknown() -> Term {
    Term::var(Symbol::new("type", "it"))
}

impl Admitter<'_> {
    /// The term that a conclusion seems to be about.
    fn typed_term<'t>(&self, mut conclusion: &'t Term) -> &'t Term {
        loop {
            conclusion = match conclusion.call() {
                Some((s::NOT | s::IF, [first, ..])) => first,
                Some((s::EQUAL | s::LESS, [a, b])) => {
                    return if a.function().is_some() { a } else { b };
                }
                Some((_, [arg]))
                    if self.prover().recognizer(conclusion).is_some()
                        && arg.function().is_some() =>
                {
                    return arg;
                }
                _ => return conclusion,
            };
        }
    }

    pub(super) fn add_type_rule(
        &mut self,
        rune: &Rune,
        formula: &Term,
        typed: Option<&Object>,
    ) -> Admitted {
        let parts = implications(formula);
        let hyps = parts
            .first()
            .map(|(hyps, _)| hyps.clone())
            .filter(|hyps| parts.iter().all(|(others, _)| others == hyps));
        let hyps = hyps.ok_or("a :type-prescription rule has one list of hypotheses.")?;
        let conclusion = conjunction(
            &parts
                .into_iter()
                .map(|(_, conclusion)| conclusion)
                .collect::<Vec<_>>(),
        );
        let term = typed.map_or_else(
            || Ok(self.typed_term(&conclusion).clone()),
            |form| self.logical(form),
        )?;
        // The rule allows the term to be one of its variables, so the set is for when it is none.
        let mut claim = conclusion.replaced(&term, &unknown());
        let mut variables = term.variables();
        variables.retain(|name| {
            let either_way = [
                equality(&unknown(), &Term::var(*name)),
                equality(&Term::var(*name), &unknown()),
            ];
            let without = claim.map(&mut |it| either_way.contains(it).then(|| Term::truth(false)));
            std::mem::replace(&mut claim, without) != claim
        });
        let set = self.prover().types_allowed(
            &self.prover().opened(&claim),
            &unknown(),
            &TypeAlist::EMPTY,
        );
        let function = term
            .function()
            .filter(|_| set != TypeSet::UNKNOWN)
            .ok_or_else(|| format!("{conclusion} says nothing of the type of {term}."))?;
        self.world.function_mut(function).types.insert(
            0,
            Rc::new(TypeRule {
                rune: rune.clone(),
                hyps,
                term,
                set,
                variables,
            }),
        );
        Ok(())
    }

    pub(super) fn add_recognizer(&mut self, rune: &Rune, formula: &Term) -> Admitted {
        let is_candidate = |it: &&Term| {
            matches!(it.args(), [arg] if arg.variable().is_some())
                && it.function() != Some(s::NOT)
                && self.prover().recognizer(it).is_none()
        };
        let call = formula
            .subterms()
            .find(is_candidate)
            .ok_or("a :compound-recognizer rule relates a call (f x) to the type of x.")?;
        let claim = self.prover().opened(&formula.replaced(call, &unknown()));
        let allowed = |truth: TypeSet| {
            self.prover().types_allowed(
                &claim,
                &call.args()[0],
                &TypeAlist::EMPTY.push((unknown(), truth)),
            )
        };
        let recognizer = Recognizer {
            rune: Some(rune.clone()),
            if_true: allowed(TypeSet::NON_NIL),
            if_false: allowed(TypeSet::NIL),
        };
        self.world
            .function_mut(call.function().unwrap_or(s::NIL))
            .recognizers
            .insert(0, recognizer);
        Ok(())
    }

    /// Grows a guess at what each function of a clique returns until the bodies bear it out, which
    /// is a proof by the induction that their termination gives.
    pub(super) fn deduce_types(&mut self, clique: &[(Symbol, Term)]) {
        let mut guesses: Vec<Returns> = vec![(TypeSet::EMPTY, Vec::new()); clique.len()];
        loop {
            for ((name, _), (set, variables)) in clique.iter().zip(guesses.clone()) {
                let function = self.world.function_mut(*name);
                let term = Term::apply(
                    *name,
                    function
                        .formals
                        .iter()
                        .copied()
                        .map(Term::var)
                        .collect::<Vec<_>>(),
                );
                let rule = TypeRule {
                    rune: Rune::new(s::TYPE_PRESCRIPTION, *name),
                    hyps: Vec::new(),
                    term,
                    set,
                    variables,
                };
                function.types = Vec::from_iter((set != TypeSet::UNKNOWN).then(|| Rc::new(rule)));
            }
            let before = guesses.clone();
            clique
                .iter()
                .zip(&mut guesses)
                .for_each(|((_, body), guess)| self.add_returns(body, &TypeAlist::EMPTY, guess));
            if guesses == before {
                return;
            }
        }
    }

    fn add_returns(&self, term: &Term, assumed: &TypeAlist, returns: &mut Returns) {
        let prover = self.prover();
        if let Some((s::IF, [test, yes, no])) = term.call() {
            let branches = prover.assume(test, assumed);
            for (arm, assumed) in [(yes, branches.if_true), (no, branches.if_false)] {
                assumed
                    .iter()
                    .for_each(|assumed| deep(|| self.add_returns(arm, assumed, returns)));
            }
            return;
        }
        let set = prover.type_set(term, assumed);
        let function = self.world.called(term);
        let own_rule = function.and_then(|function| {
            function.types.iter().find(|rule| {
                Some(rule.rune.base()) == term.function() && !rule.variables.is_empty()
            })
        });
        match (term.variable(), own_rule.zip(function)) {
            _ if !set.meets(TypeSet::OTHER) => returns.0 = returns.0 | set,
            (Some(name), _) => returns
                .1
                .extend((!returns.1.contains(&name)).then_some(name)),
            (_, Some((rule, function))) => {
                returns.0 = returns.0 | rule.set;
                let actuals = Subst::pairs(&function.formals, term.args());
                rule.variables
                    .iter()
                    .filter_map(|name| actuals.get(*name))
                    .for_each(|arg| deep(|| self.add_returns(arg, assumed, returns)));
            }
            _ if matches!(term.kind(), crate::logic::Kind::Lambda(..)) && term.size() < 2_000 => {
                deep(|| self.add_returns(&term.without_lambdas(), assumed, returns))
            }
            _ => returns.0 = returns.0 | set,
        }
    }
}
