//! Extending a type-alist with the truth or falsity of a term.

use super::{arithmetic, verdict};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::order;
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Term, TypeAlist, TypeSet};

/// What is known on each side of a test. A side that cannot happen is absent.
pub struct Branches {
    pub if_true: Option<TypeAlist>,
    pub if_false: Option<TypeAlist>,
}

impl Prover<'_> {
    pub fn assume(&self, test: &Term, assumed: &TypeAlist) -> Branches {
        match self.decide(test, assumed) {
            Some(known) => Branches {
                if_true: known.then(|| assumed.clone()),
                if_false: (!known).then(|| assumed.clone()),
            },
            None => Branches {
                if_true: self.extend(test, true, assumed),
                if_false: self.extend(test, false, assumed),
            },
        }
    }

    /// Nothing, if `test` cannot have that truth.
    pub fn assume_one(&self, test: &Term, truth: bool, assumed: &TypeAlist) -> Option<TypeAlist> {
        match self.decide(test, assumed) {
            Some(known) => (known == truth).then(|| assumed.clone()),
            None => self.extend(test, truth, assumed),
        }
    }

    /// Adds that `term` has a type in `set`, unless that is known.
    fn restrict(&self, term: &Term, set: TypeSet, assumed: &TypeAlist) -> Option<TypeAlist> {
        self.narrow(term, set, assumed, true)
    }

    /// The same for a side of an equation, from which ACL2 learns nothing about the list of a `CDR`.
    fn restrict_side(&self, term: &Term, set: TypeSet, assumed: &TypeAlist) -> Option<TypeAlist> {
        self.narrow(term, set, assumed, false)
    }

    fn narrow(
        &self,
        term: &Term,
        set: TypeSet,
        assumed: &TypeAlist,
        through_cdr: bool,
    ) -> Option<TypeAlist> {
        let known = self.type_set(term, assumed);
        if known.is_within(set) || !known.meets(set) {
            return known.meets(set).then(|| assumed.clone());
        }
        let narrower = known & set;
        match (term.call(), verdict(narrower)) {
            (_, Some(truth)) if self.world.equivalence(term).is_some() => {
                self.extend(term, truth, assumed)
            }
            // A list is proper just when its cdr is.
            (Some((s::CDR, [list])), _) if through_cdr => {
                let when = |condition, set| if condition { set } else { TypeSet::EMPTY };
                let conses = when(narrower.meets(TypeSet::TRUE_LIST), TypeSet::PROPER_CONS)
                    | when(narrower.meets(!TypeSet::TRUE_LIST), TypeSet::IMPROPER_CONS);
                deep(|| {
                    self.restrict(
                        list,
                        conses | when(narrower.meets(TypeSet::NIL), !TypeSet::CONS),
                        &assumed.push((term.clone(), narrower)),
                    )
                })
            }
            _ => Some(assumed.push((term.clone(), narrower))),
        }
    }

    fn extend(&self, test: &Term, truth: bool, assumed: &TypeAlist) -> Option<TypeAlist> {
        let wanted = if truth {
            TypeSet::NON_NIL
        } else {
            TypeSet::NIL
        };
        if let (true, atom) = test.strip_not() {
            return deep(|| self.assume_one(atom, !truth, assumed));
        }
        if let Some((equiv, left, right)) = self.world.equivalence(test) {
            return self.extend_equivalence(equiv, [left, right], truth, assumed);
        }
        match (self.recognizer(test), test.call()) {
            (Some(recognizer), Some((_, [arg]))) => {
                recognizer.rune.iter().for_each(|rune| self.uses(rune));
                let narrowed = self.restrict(
                    arg,
                    if truth {
                        recognizer.if_true
                    } else {
                        recognizer.if_false
                    },
                    assumed,
                )?;
                self.restrict(test, wanted, &narrowed)
            }
            (_, Some((s::LESS, [left, right]))) => {
                let (outcome, [a, b]) = (
                    wanted & TypeSet::BOOLEAN,
                    [left, right].map(|side| self.type_set(side, assumed)),
                );
                let narrowed = self.restrict(
                    left,
                    arithmetic::narrowed(a, (right, b), true, outcome),
                    &assumed.push((test.clone(), outcome)),
                )?;
                self.restrict(
                    right,
                    arithmetic::narrowed(b, (left, a), false, outcome),
                    &narrowed,
                )
            }
            (_, Some((s::IF, [inner, yes, no]))) => deep(|| {
                let through = |inner_truth, arm: &Term| {
                    let arm = if inner_truth && arm == inner {
                        &Term::truth(true)
                    } else {
                        arm
                    };
                    // A constant arm settles it with no work, which keeps a long AND or OR linear.
                    if arm.is_quote() && arm.is_true() != truth {
                        None
                    } else {
                        self.assume_one(arm, truth, &self.assume_one(inner, inner_truth, assumed)?)
                    }
                };
                match (through(true, yes), through(false, no)) {
                    (Some(_), Some(_)) => self.restrict(test, wanted, assumed),
                    (only, None) | (None, only) => only,
                }
            }),
            _ => self.restrict(test, wanted, assumed),
        }
    }

    fn extend_equivalence(
        &self,
        equiv: Symbol,
        sides: [&Term; 2],
        truth: bool,
        assumed: &TypeAlist,
    ) -> Option<TypeAlist> {
        let mut ends = sides.map(|side| self.representative(equiv, side, assumed).clone());
        if ends[0] == ends[1] {
            return truth.then(|| assumed.clone());
        }
        if order(&ends[0], &ends[1]).is_lt() {
            ends.reverse();
        }
        let [a, b] = sides.map(|side| self.type_set(side, assumed));
        let mut extended = assumed.clone();
        if equiv == s::EQUAL {
            let without = |other: TypeSet| {
                if other.sole_member().is_some() {
                    !other
                } else {
                    TypeSet::UNKNOWN
                }
            };
            let sets = if truth {
                [a & b; 2]
            } else {
                [without(b), without(a)]
            };
            for (side, set) in sides.into_iter().zip(sets) {
                extended = self.narrow(
                    side,
                    set,
                    &extended,
                    !truth || a.sole_member().or(b.sole_member()).is_some(),
                )?;
            }
            if truth {
                extended = self.restrict_side(&ends[1], a & b, &extended)?;
            }
        }
        // Narrowing a side that is itself an equivalence may have moved these.
        if ends
            .iter()
            .any(|end| self.representative(equiv, end, &extended) != end)
        {
            return Some(extended);
        }
        Some(extended.push((
            Term::apply(equiv, ends),
            if truth { TypeSet::T } else { TypeSet::NIL },
        )))
    }

    /// What holds when every literal is false; nothing, if they cannot all be.
    pub fn deny<'t>(
        &self,
        literals: impl Iterator<Item = &'t Term> + Clone,
        assumed: &TypeAlist,
    ) -> Option<TypeAlist> {
        let mut assumed = literals
            .clone()
            .try_fold(assumed.clone(), |so_far, literal| {
                self.assume_one(literal, false, &so_far)
            })?;
        // A later literal may say more of the terms in an earlier one.
        for literal in literals {
            let (is_negated, atom) = literal.strip_not();
            match atom.call() {
                Some((s::EQUAL, [left, right])) if is_negated => {
                    let shared = self.type_set(left, &assumed) & self.type_set(right, &assumed);
                    assumed = self.restrict_side(
                        right,
                        shared,
                        &self.restrict_side(left, shared, &assumed)?,
                    )?;
                }
                Some((s::LESS, [left, right])) => {
                    let (outcome, [a, b]) = (
                        super::truth(is_negated, !is_negated),
                        [left, right].map(|side| self.type_set(side, &assumed)),
                    );
                    assumed = self.restrict(
                        left,
                        arithmetic::narrowed(a, (right, b), true, outcome),
                        &assumed,
                    )?;
                    assumed = self.restrict(
                        right,
                        arithmetic::narrowed(b, (left, a), false, outcome),
                        &assumed,
                    )?;
                }
                _ => {}
            }
        }
        let is_refuted = |(term, set): &(Term, TypeSet)| match term.call() {
            Some((equiv, [left, right]))
                if *set == TypeSet::NIL && self.world.is_equivalence(equiv) =>
            {
                self.representative(equiv, left, &assumed)
                    == self.representative(equiv, right, &assumed)
            }
            _ => self
                .tentatively(|| (self.type_set(term, &assumed) == TypeSet::EMPTY).then_some(()))
                .is_some(),
        };
        (!assumed.iter().any(is_refuted)).then(|| assumed.clone())
    }
}
