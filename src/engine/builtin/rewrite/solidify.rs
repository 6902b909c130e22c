//! Using what is assumed about a term as a whole: an equivalent term, or its type.

use super::state::{Aim, Context, Rewriter};
use crate::engine::builtin::types::verdict;
use crate::lisp::{deep, s};
use crate::logic::{Term, TypeSet};
use crate::trace::{Objective, Replacement, ReplacementKind};

/// The constant that any value of that type can be replaced by.
pub(super) fn constant_of_type(set: TypeSet, aim: &Aim) -> Option<Term> {
    // ACL2 puts `NIL`, `T` and 0 for terms of their types, but not 1.
    if set != TypeSet::ONE
        && let Some(value) = set.sole_member()
    {
        return Some(Term::quote(value));
    }
    if aim.wants_only_truth() && verdict(set) == Some(true) {
        return Some(Term::truth(true));
    }
    None
}

impl Rewriter<'_> {
    pub(super) fn solidify(&self, term: &Term, aim: &Aim, context: &Context) -> Term {
        if term.is_true() && aim.wants_only_truth() {
            return Term::truth(true);
        }
        if term.is_quote() || term.function() == Some(s::IF) {
            return term.clone();
        }
        for (known, set) in context.type_alist.iter() {
            if *set == TypeSet::T
                && known.args().first() == Some(term)
                && let Some((equiv, _, smaller)) = self.world.equivalence(known)
                && aim.geneqv.allows(equiv)
            {
                let replacement = Replacement {
                    kind: ReplacementKind::Equality,
                    rune: None,
                    target: term.clone(),
                    assumption: Some(known.clone()),
                };
                self.report_replacement(replacement, smaller);
                return deep(|| self.solidify(smaller, aim, context));
            }
        }
        let constant = self.tentatively(|| {
            // Working out a type costs more than looking one up, so it takes a hope to be met.
            let set = if aim.objective == Objective::Simplify {
                self.assumed_type(term, &context.type_alist)?
            } else {
                self.type_set(term, &context.type_alist)
            };
            constant_of_type(set, aim)
        });
        constant.unwrap_or_else(|| term.clone())
    }
}
