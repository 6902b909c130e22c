//! Between formulas and type-sets.

use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{conjunction, disjunction, equality};
use crate::lisp::{Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet};

/// The conjuncts that say that `term` has a type in `set`, if one of the usual phrases says just that.
pub fn type_hyps(term: &Term, set: TypeSet) -> Option<Vec<Term>> {
    use TypeSet as T;
    let is = |recognizer: Symbol| Term::apply(recognizer, [term.clone()]);
    let constant = |n: i64| Term::quote(n);
    let (negative, positive) = (
        Term::apply(s::LESS, [term.clone(), constant(0)]),
        Term::apply(s::LESS, [constant(0), term.clone()]),
    );
    let (integer, rational) = (is(s::INTEGERP), is(s::RATIONALP));
    Some(match set {
        T::UNKNOWN => Vec::new(),
        T::NON_NIL => vec![term.clone()],
        T::NIL => vec![term.negated()],
        T::T | T::ZERO | T::ONE => vec![equality(term, &Term::quote(set.sole_member()?))],
        T::NUMBER => vec![is(s::ACL2_NUMBERP)],
        T::RATIONAL => vec![rational],
        T::INTEGER => vec![integer],
        T::NATURAL => vec![integer, negative.negated()],
        T::POSITIVE_INTEGER => vec![integer, positive],
        T::INTEGER_ABOVE_ONE => vec![integer, Term::apply(s::LESS, [constant(1), term.clone()])],
        T::NEGATIVE_INTEGER => vec![integer, negative],
        T::NON_POSITIVE_INTEGER => vec![integer, positive.negated()],
        T::POSITIVE_RATIONAL => vec![rational, positive],
        T::NEGATIVE_RATIONAL => vec![rational, negative],
        T::NON_NEGATIVE_RATIONAL => vec![rational, negative.negated()],
        T::NON_POSITIVE_RATIONAL => vec![rational, positive.negated()],
        T::POSITIVE_RATIO => vec![rational, integer.negated(), positive],
        T::NEGATIVE_RATIO => vec![rational, integer.negated(), negative],
        T::COMPLEX => vec![is(s::COMPLEX_RATIONALP)],
        T::BOOLEAN => vec![is(s::BOOLEANP)],
        T::SYMBOL => vec![is(s::SYMBOLP)],
        T::OTHER_SYMBOL => vec![is(s::SYMBOLP), is(s::BOOLEANP).negated()],
        T::CONS => vec![is(s::CONSP)],
        T::TRUE_LIST => vec![is(s::TRUE_LISTP)],
        T::PROPER_CONS => vec![is(s::CONSP), is(s::TRUE_LISTP)],
        T::IMPROPER_CONS => vec![is(s::CONSP), is(s::TRUE_LISTP).negated()],
        T::STRING => vec![is(s::STRINGP)],
        T::CHARACTER => vec![is(s::CHARACTERP)],
        _ => return None,
    })
}

fn single_types(set: TypeSet) -> impl Iterator<Item = TypeSet> {
    (0..15)
        .map(|bit| TypeSet(1 << bit))
        .filter(move |single| single.meets(set))
}

/// Conjuncts that say exactly that `term` has a type in `set`.
fn type_formula(term: &Term, set: TypeSet) -> Vec<Term> {
    let any_of = |set| {
        disjunction(
            &single_types(set)
                .filter_map(|single| Some(conjunction(&type_hyps(term, single)?)))
                .collect::<Vec<_>>(),
        )
    };
    match (type_hyps(term, set), type_hyps(term, !set)) {
        (Some(hyps), _) => hyps,
        (_, Some(hyps)) => vec![conjunction(&hyps).negated()],
        _ if set.meets(TypeSet::OTHER) => vec![any_of(!set).negated()],
        _ => vec![any_of(set)],
    }
}

impl Prover<'_> {
    /// The types that `variable` may have when `formula` is true.
    pub fn types_allowed(&self, formula: &Term, variable: &Term, assumed: &TypeAlist) -> TypeSet {
        let is_possible = |single: &TypeSet| {
            self.decide(formula, &assumed.push((variable.clone(), *single))) != Some(false)
        };
        single_types(TypeSet::UNKNOWN)
            .filter(is_possible)
            .fold(TypeSet::EMPTY, |all, single| all | single)
    }

    /// The assumptions that are linked to `term` by shared variables, as hypotheses.
    pub fn hyps_about(&self, term: &Term, assumed: &TypeAlist) -> Vec<Term> {
        let mut variables = term.variables();
        let is_linked = |term: &Term, variables: &[Symbol]| {
            term.counts().0 == 0 || term.variables().iter().any(|name| variables.contains(name))
        };
        while let Some((linked, _)) = assumed.iter().find(|(it, _)| {
            is_linked(it, &variables) && it.variables().iter().any(|name| !variables.contains(name))
        }) {
            variables.extend(linked.variables());
        }

        let newest = assumed
            .current()
            .filter(|(it, _)| is_linked(it, &variables));
        let hyps: Vec<Vec<Term>> = newest
            .map(|(it, set)| {
                if *set == TypeSet::T
                    && self
                        .type_set(it, &TypeAlist::EMPTY)
                        .is_within(TypeSet::BOOLEAN)
                {
                    vec![it.clone()]
                } else {
                    type_formula(it, *set)
                }
            })
            .collect();
        hyps.into_iter().rev().flatten().collect()
    }
}
