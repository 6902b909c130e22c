//! Looking terms up in a type-alist, with no reasoning about their structure.
//!
//! An assumed equivalence is kept with its larger side first, so following them leads to the least
//! term of a class, and never in a circle.

use super::sets::with_truth;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::world::Recognizer;
use crate::lisp::Symbol;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist, TypeSet};

/// The least term that is assumed `equiv` to `term`.
pub fn canonical_representative<'t>(
    equiv: Symbol,
    mut term: &'t Term,
    type_alist: &'t TypeAlist,
) -> &'t Term {
    while let Some(smaller) = smaller_equivalent(equiv, term, type_alist) {
        term = smaller;
    }
    term
}

fn smaller_equivalent<'t>(
    equiv: Symbol,
    term: &Term,
    type_alist: &'t TypeAlist,
) -> Option<&'t Term> {
    for (known, set) in type_alist.iter() {
        if *set == TypeSet::T
            && let Some((relation, [larger, smaller])) = known.call()
            && relation == equiv
            && larger == term
        {
            return Some(smaller);
        }
    }
    None
}

/// Whether two terms' classes are assumed to be the same, or to differ.
fn assumed_equivalence(
    equiv: Symbol,
    left: &Term,
    right: &Term,
    type_alist: &TypeAlist,
) -> Option<TypeSet> {
    let left = canonical_representative(equiv, left, type_alist);
    let right = canonical_representative(equiv, right, type_alist);
    if left == right {
        return Some(TypeSet::T);
    }
    for (known, set) in type_alist.iter() {
        if *set == TypeSet::NIL
            && let Some((relation, [a, b])) = known.call()
            && relation == equiv
        {
            let a = canonical_representative(equiv, a, type_alist);
            let b = canonical_representative(equiv, b, type_alist);
            if (a == left && b == right) || (a == right && b == left) {
                return Some(TypeSet::NIL);
            }
        }
    }
    None
}

impl Prover<'_> {
    /// What the type-alist itself says of `term`.
    pub fn assumed_type(&self, term: &Term, type_alist: &TypeAlist) -> Option<TypeSet> {
        if let Some((equiv, left, right)) = self.world.equivalence(term) {
            return assumed_equivalence(equiv, left, right, type_alist);
        }
        let (_, set) = type_alist.iter().find(|(known, _)| known == term)?;
        Some(*set)
    }

    /// What the function that `term` calls recognizes, by its newest enabled rule.
    pub fn recognizer(&self, term: &Term) -> Option<&Recognizer> {
        let recognizers = &self.world.called(term)?.recognizers;
        recognizers
            .iter()
            .find(|recognizer| match &recognizer.rune {
                Some(rune) => self.theory.enables(rune),
                None => true,
            })
    }

    /// The extensions of `subst` under which `hyp` is among the assumptions.
    pub fn search_type_alist<'s>(
        &'s self,
        hyp: &'s Term,
        subst: &'s Subst,
        type_alist: &'s TypeAlist,
    ) -> impl Iterator<Item = Subst> + 's {
        let (is_negated, atom) = hyp.strip_not();
        // What a recognizer says is kept as the type of its argument.
        let (pattern, wanted) = match (self.recognizer(atom), atom.args()) {
            (Some(recognizer), [arg]) if is_negated => (arg, !recognizer.if_true),
            (Some(recognizer), [arg]) => (arg, !recognizer.if_false),
            _ => (atom, with_truth(!is_negated)),
        };
        let equivalence = self.world.equivalence(pattern);
        let flipped = equivalence
            .map(|(_, left, right)| pattern.with_args(vec![right.clone(), left.clone()]));
        let entries = type_alist
            .iter()
            .filter(move |(_, set)| set.is_within(wanted));
        entries.filter_map(move |(term, _)| {
            unify(pattern, term, subst).or_else(|| unify(flipped.as_ref()?, term, subst))
        })
    }
}
