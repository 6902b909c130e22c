//! Simplifying an `EQUAL` of simplified terms.

use super::{Aim, Rewriter, Site};
use crate::engine::builtin::prover::ProverResult;
use crate::engine::builtin::terms::{conditional, equality};
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Chain, Subst, Term, TypeSet};
use crate::trace::FrameKind;

impl Rewriter<'_> {
    /// `above` has the sides of the equalities of conses that this one is a part of.
    pub(super) fn equality(
        &self,
        left: &Term,
        right: &Term,
        site: &Site,
        above: &Chain<[Term; 2]>,
    ) -> ProverResult<Term> {
        let whole = equality(left, right);
        if let Some(truth) = self.decide(&whole, &site.type_alist) {
            return Ok(Term::truth(truth));
        }
        let mark = self.mark();
        let sides = [(left, right), (right, left)]
            .map(|(this, other)| (this, self.type_set(this, &site.type_alist), other));
        let either = |rule: &dyn Fn(&Term, TypeSet, &Term) -> Option<Term>| {
            sides
                .iter()
                .find_map(|(this, set, other)| rule(this, *set, other))
        };
        let not = |term: &Term| conditional(term.clone(), Term::truth(false), Term::truth(true));
        let simpler = either(&|this, _, other| {
            (this.function() == Some(s::CONS) && this.args().contains(other))
                .then(|| Term::truth(false))
        })
        .or_else(|| {
            either(&|this, set, other| {
                (set.is_within(TypeSet::BOOLEAN) && other.is_t()).then(|| this.clone())
            })
        })
        .or_else(|| either(&|this, _, other| this.is_nil().then(|| not(other))))
        .or_else(|| {
            either(&|this, _, other| {
                (this.function() == Some(s::EQUAL)).then(|| {
                    conditional(
                        this.clone(),
                        equality(other, &Term::truth(true)),
                        not(other),
                    )
                })
            })
        });
        let is_new = !above.iter().any(|[a, b]| a == left || b == right) && above.len() < 100;
        let simpler = match simpler {
            None if is_new && sides.iter().all(|(_, set, _)| set.is_within(TypeSet::CONS)) => {
                self.conses([left, right], site, above)?.map(Term::truth)
            }
            _ => simpler,
        };
        Ok(simpler.unwrap_or_else(|| {
            self.retract(mark);
            whole
        }))
    }

    /// Whether two conses are equal, if comparing their cars and their cdrs settles that.
    fn conses(
        &self,
        sides: [&Term; 2],
        site: &Site,
        above: &Chain<[Term; 2]>,
    ) -> ProverResult<Option<bool>> {
        let (names, sides) = (["LHS", "RHS"].map(Symbol::acl2), sides.map(Term::clone));
        let (alist, above, mut all_equal) = (Subst::pairs(&names, &sides), above.push(sides), true);
        for selector in [s::CAR, s::CDR] {
            let part = |index: usize| {
                self.rewrite(
                    &Term::apply(selector, [Term::var(names[index])]),
                    &alist,
                    (FrameKind::Argument, index + 1),
                    &Aim::equal(),
                    site,
                )
            };
            let (left, right) = (part(0)?, part(1)?);
            let parts = deep(|| self.equality(&left, &right, site, &above))?;
            if parts.is_nil() {
                return Ok(Some(false));
            }
            all_equal &= parts.is_t();
        }
        Ok(all_equal.then_some(true))
    }
}
