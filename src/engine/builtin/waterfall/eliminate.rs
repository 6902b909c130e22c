//! Destructor elimination: `X` becomes `(CONS X1 X2)`, and its `CAR` and `CDR` become variables.

use super::History;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::world::ElimRule;
use crate::lisp::{Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist};

impl Prover<'_> {
    /// The rule for `call`, if it is a destructor, and the rule's instance there.
    pub(super) fn elim_rule(&self, call: &Term) -> Option<(&ElimRule, Subst)> {
        let rule = self
            .world
            .called(call)?
            .elims
            .iter()
            .find(|rule| self.theory.enables(&rule.rune))?;
        rule.destructors
            .iter()
            .find_map(|destructor| unify(destructor, call, &Subst::EMPTY))
            .map(|subst| (&**rule, subst))
    }

    pub(super) fn eliminate_destructors(
        &self,
        clause: &Clause,
        history: &mut History,
    ) -> Option<Vec<Clause>> {
        let mut eliminable = Term::sequence(clause.clone()).variables();
        eliminable.retain(|name| !history.made_by_elimination.contains(name));
        let (mut clauses, mut current, mut is_first) = (Vec::new(), Some(clause.clone()), true);
        // After the first, only the new variables are taken apart.
        while let Some(clause) = &current
            && let Some(assumed) = self.deny(clause.iter(), &TypeAlist::EMPTY)
            && let Some((rule, subst)) = self.choose_elimination(clause, &eliminable, &assumed)
        {
            self.uses(&rule.rune);
            let (variable, hyps): (&Term, Vec<Term>) = (
                subst.get(rule.variable)?,
                rule.hyps.iter().map(|hyp| hyp.instance(&subst)).collect(),
            );
            let denials: Vec<Term> = hyps.iter().map(Term::negated).collect();
            clauses.extend((0..hyps.len()).filter_map(|index| {
                tidy(
                    denials[..index]
                        .iter()
                        .chain([&hyps[index]])
                        .chain(clause)
                        .cloned(),
                )
            }));
            let destructors: Vec<Term> = rule
                .destructors
                .iter()
                .map(|it| it.instance(&subst))
                .collect();
            // The constructor rides along as a last literal, to get the same new variables.
            let literals = [&denials[..], clause, &[rule.constructor.instance(&subst)]].concat();
            let assumed = self.deny(denials.iter(), &assumed).unwrap_or(assumed);
            let (mut literals, made) =
                self.name_terms(&literals, &destructors, &assumed, &history.made);
            let constructor = Subst::EMPTY.push((variable.variable()?, literals.pop()?));
            current = tidy(
                literals
                    .iter()
                    .map(|literal| literal.instance(&constructor)),
            );
            eliminable.retain(|name| !is_first && Some(*name) != variable.variable());
            is_first = false;
            [
                &mut eliminable,
                &mut history.made,
                &mut history.made_by_elimination,
            ]
            .into_iter()
            .for_each(|list| list.extend(&made));
        }
        clauses.extend(current);
        (!is_first).then_some(clauses)
    }

    /// The destructor that the most elaborate others are stacked on; of equals, the last to appear.
    fn choose_elimination(
        &self,
        clause: &Clause,
        eliminable: &[Symbol],
        assumed: &TypeAlist,
    ) -> Option<(&ElimRule, Subst)> {
        let (whole, mut seen) = (
            Term::sequence(clause.clone()),
            rustc_hash::FxHashSet::default(),
        );
        let mut nominations: Vec<(Term, u32)> = Vec::new();
        for call in whole
            .subterms()
            .filter(|it| it.function() != Some(s::HIDE) && seen.insert(*it))
        {
            let inwards = |call: &Term| {
                self.elim_rule(call)
                    .and_then(|(rule, subst)| subst.get(rule.variable).cloned())
            };
            let nest: Vec<Term> = std::iter::successors(Some(call.clone()), inwards).collect();
            let [.., destructor, variable] = &nest[..] else {
                continue;
            };
            let is_alone = destructor
                .args()
                .iter()
                .filter(|arg| arg.contains(variable))
                .count()
                == 1;
            let (rule, subst) = self.elim_rule(destructor)?;
            let is_hopeless =
                |hyp: &Term| self.decide(&hyp.instance(&subst), assumed) == Some(false);
            if is_alone
                && variable
                    .variable()
                    .is_some_and(|name| eliminable.contains(&name))
                && !rule.hyps.iter().any(is_hopeless)
            {
                match nominations
                    .iter_mut()
                    .find(|(known, _)| known == destructor)
                {
                    Some((_, votes)) => *votes += self.world.level(call),
                    None => nominations.push((destructor.clone(), self.world.level(call))),
                }
            }
        }
        self.elim_rule(&nominations.iter().max_by_key(|(_, votes)| *votes)?.0)
    }
}
