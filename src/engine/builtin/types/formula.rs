//! Between formulas and type-sets.

use super::sets::union;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{equality, is_ground};
use crate::lisp::{Symbol, s};
use crate::logic::connectives::{conjunction, disjunction};
use crate::logic::{Term, TypeAlist, TypeSet};

/// Conjuncts that say just that `term` has a type in `set`, if there is a usual phrase for it.
pub fn type_hyps(term: &Term, set: TypeSet) -> Option<Vec<Term>> {
    use TypeSet as T;
    let is = |recognizer: Symbol| Term::apply(recognizer, [term.clone()]);
    let above = |bound: i64| Term::apply(s::LESS, [Term::quote(bound), term.clone()]);
    let positive = above(0);
    let negative = Term::apply(s::LESS, [term.clone(), Term::quote(0_i64)]);
    let integer = is(s::INTEGERP);
    let rational = is(s::RATIONALP);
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
        T::INTEGER_ABOVE_ONE => vec![integer, above(1)],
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

/// The disjoint types that make up `set`.
fn single_types(set: TypeSet) -> impl Iterator<Item = TypeSet> {
    let bits = 0..TypeSet::UNKNOWN.0.count_ones();
    bits.map(|bit| TypeSet(1 << bit))
        .filter(move |single| single.meets(set))
}

/// A disjunction with a part for each of the types in `set` that can be named.
fn any_type_of(term: &Term, set: TypeSet) -> Term {
    let parts: Vec<Term> = single_types(set)
        .filter_map(|single| type_hyps(term, single))
        .map(|hyps| conjunction(&hyps))
        .collect();
    disjunction(&parts)
}

/// Conjuncts that say exactly that `term` has a type in `set`.
pub fn type_formula(term: &Term, set: TypeSet) -> Vec<Term> {
    if let Some(hyps) = type_hyps(term, set) {
        hyps
    } else if let Some(opposite) = type_hyps(term, !set) {
        vec![conjunction(&opposite).negated()]
    } else if set.meets(TypeSet::OTHER) {
        // The other objects have no recognizer, so it must say what `term` is not.
        vec![any_type_of(term, !set).negated()]
    } else {
        vec![any_type_of(term, set)]
    }
}

fn is_linked(term: &Term, variables: &[Symbol]) -> bool {
    is_ground(term) || term.variables().iter().any(|name| variables.contains(name))
}

/// The variables of `term`, and those that the assumptions connect with them.
fn linked_variables(term: &Term, type_alist: &TypeAlist) -> Vec<Symbol> {
    let brings_more = |term: &Term, variables: &[Symbol]| {
        is_linked(term, variables)
            && term
                .variables()
                .iter()
                .any(|name| !variables.contains(name))
    };
    let mut variables = term.variables();
    while let Some((known, _)) = type_alist
        .iter()
        .find(|(known, _)| brings_more(known, &variables))
    {
        variables.extend(known.variables());
    }
    variables
}

impl Prover<'_> {
    /// The types that `variable` may have when `formula` is true.
    pub fn types_allowed(
        &self,
        formula: &Term,
        variable: &Term,
        type_alist: &TypeAlist,
    ) -> TypeSet {
        let is_possible = |single: &TypeSet| {
            let type_alist = type_alist.push((variable.clone(), *single));
            self.decide(formula, &type_alist) != Some(false)
        };
        union(single_types(TypeSet::UNKNOWN).filter(is_possible))
    }

    /// The assumptions that are linked to `term` by shared variables, as hypotheses, oldest first.
    /// The others could only clutter its proof.
    pub fn hyps_about(&self, term: &Term, type_alist: &TypeAlist) -> Vec<Term> {
        let variables = linked_variables(term, type_alist);
        let mut newest_first = Vec::new();
        for (known, set) in type_alist.current() {
            if !is_linked(known, &variables) {
                continue;
            }
            if *set == TypeSet::T && self.is_boolean(known, &TypeAlist::EMPTY) {
                newest_first.push(vec![known.clone()]);
            } else {
                newest_first.push(type_formula(known, *set));
            }
        }
        newest_first.into_iter().rev().flatten().collect()
    }
}
