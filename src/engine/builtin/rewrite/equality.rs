//! Simplifying an `EQUAL` of simplified terms.

use super::state::{Aim, Bkptr, Context, Rewriter};
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::terms::{conditional, equality};
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Chain, Subst, Term, TypeSet};

/// Rules may show each cdr to be a cons again, so conses are compared only this far down.
const DEEPEST_CONS: u32 = 100;

/// The sides of the equalities of conses that an equality is a part of.
type Enclosing = Chain<[Term; 2]>;

impl Rewriter<'_> {
    pub(super) fn rewrite_equal(
        &self,
        left: &Term,
        right: &Term,
        context: &Context,
        enclosing: &Enclosing,
    ) -> ProverResult<Term> {
        let whole = equality(left, right);
        if let Some(truth) = self.decide(&whole, &context.type_alist) {
            return Ok(Term::truth(truth));
        }
        let mark = self.mark();
        let left_set = self.type_set(left, &context.type_alist);
        let right_set = self.type_set(right, &context.type_alist);
        if let Some(simpler) = by_shape(left, left_set, right, right_set) {
            return Ok(simpler);
        }
        // A side that comes back as a part of itself would do so for ever.
        let is_repeated = enclosing.iter().any(|[a, b]| a == left || b == right);
        if left_set.is_within(TypeSet::CONS)
            && right_set.is_within(TypeSet::CONS)
            && !is_repeated
            && enclosing.len() < DEEPEST_CONS
            && let Some(truth) = self.compare_conses(left, right, context, enclosing)?
        {
            return Ok(Term::truth(truth));
        }
        self.retract(mark);
        Ok(whole)
    }

    /// Whether two conses are equal, if comparing their cars and their cdrs settles that.
    fn compare_conses(
        &self,
        left: &Term,
        right: &Term,
        context: &Context,
        enclosing: &Enclosing,
    ) -> ProverResult<Option<bool>> {
        // Under variables the sides count as simplified, and the frames read as ACL2's do.
        let names = [Symbol::acl2("LHS"), Symbol::acl2("RHS")];
        let sides = [left.clone(), right.clone()];
        let alist = Subst::pairs(&names, &sides);
        let enclosing = enclosing.push(sides);
        let part_of = |side: usize, selector: Symbol| {
            let part = Term::apply(selector, [Term::var(names[side])]);
            self.rewrite(&part, &alist, Bkptr::argument(side), &Aim::equal(), context)
        };
        let mut verdict = Some(true);
        for selector in [s::CAR, s::CDR] {
            let left = part_of(0, selector)?;
            let right = part_of(1, selector)?;
            let are_equal = deep(|| self.rewrite_equal(&left, &right, context, &enclosing))?;
            if are_equal.is_nil() {
                return Ok(Some(false));
            }
            if !are_equal.is_t() {
                verdict = None;
            }
        }
        Ok(verdict)
    }
}

/// What the look of the sides allows. Each case is tried both ways round before the next.
fn by_shape(left: &Term, left_set: TypeSet, right: &Term, right_set: TypeSet) -> Option<Term> {
    // A cons is larger than its parts.
    let is_part_of = |part: &Term, whole: &Term| {
        whole.function() == Some(s::CONS) && whole.args().contains(part)
    };
    if is_part_of(right, left) || is_part_of(left, right) {
        return Some(Term::truth(false));
    }
    if left_set.is_within(TypeSet::BOOLEAN) && right.is_t() {
        return Some(left.clone());
    }
    if right_set.is_within(TypeSet::BOOLEAN) && left.is_t() {
        return Some(right.clone());
    }
    let not = |term: &Term| conditional(term.clone(), Term::truth(false), Term::truth(true));
    let both_ways = [(left, right), (right, left)];
    for (side, other) in both_ways {
        if side.is_nil() {
            return Some(not(other));
        }
    }
    // An inner equality becomes a test, so that the goal splits on it.
    for (side, other) in both_ways {
        if side.function() == Some(s::EQUAL) {
            let is_t = equality(other, &Term::truth(true));
            return Some(conditional(side.clone(), is_t, not(other)));
        }
    }
    None
}
