//! Extending a type-alist with the truth or falsity of a term: ACL2's `assume-true-false`.
//!
//! Where a function here gives no type-alist, the assumption is a contradiction.

use super::arithmetic::{self, Side, Typed};
use super::sets::{cons_with_cdr, of_truth, verdict, when, with_truth};
use super::type_alist::canonical_representative;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::order;
use crate::engine::builtin::world::Recognizer;
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Term, TypeAlist, TypeSet};

/// What is known on each side of a test. A side that cannot happen is absent.
pub struct Branches {
    pub if_true: Option<TypeAlist>,
    pub if_false: Option<TypeAlist>,
}

/// Whether a type learnt of `(CDR X)` narrows that of `X` too.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    ThroughCdr,
    /// For a side of an equation, from which ACL2 learns nothing about the list.
    TermOnly,
}

impl Prover<'_> {
    pub fn assume(&self, test: &Term, type_alist: &TypeAlist) -> Branches {
        match self.decide(test, type_alist) {
            Some(true) => Branches {
                if_true: Some(type_alist.clone()),
                if_false: None,
            },
            Some(false) => Branches {
                if_true: None,
                if_false: Some(type_alist.clone()),
            },
            None => Branches {
                if_true: self.extend(test, true, type_alist),
                if_false: self.extend(test, false, type_alist),
            },
        }
    }

    /// Just the branch on which `test` has that truth.
    pub fn assume_one(
        &self,
        test: &Term,
        truth: bool,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        match self.decide(test, type_alist) {
            Some(known) if known == truth => Some(type_alist.clone()),
            Some(_) => None,
            None => self.extend(test, truth, type_alist),
        }
    }

    /// What holds when every literal is false.
    pub fn deny<'t>(
        &self,
        literals: impl Iterator<Item = &'t Term> + Clone,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        let mut type_alist = type_alist.clone();
        for literal in literals.clone() {
            type_alist = self.assume_one(literal, false, &type_alist)?;
        }
        // A later literal may say more of the terms in an earlier one.
        for literal in literals {
            type_alist = self.reconsider(literal, type_alist)?;
        }
        for (term, set) in type_alist.iter() {
            if self.is_refuted(term, *set, &type_alist) {
                return None;
            }
        }
        Some(type_alist)
    }

    /// Passes types between the sides of a false literal that is an equation or an inequality.
    fn reconsider(&self, literal: &Term, type_alist: TypeAlist) -> Option<TypeAlist> {
        let (is_true, atom) = literal.strip_not();
        match atom.call() {
            Some((s::EQUAL, [left, right])) if is_true => {
                let shared = self.type_set(left, &type_alist) & self.type_set(right, &type_alist);
                let type_alist = self.narrow(left, shared, &type_alist, Reach::TermOnly)?;
                self.narrow(right, shared, &type_alist, Reach::TermOnly)
            }
            Some((s::LESS, [left, right])) => {
                let left = self.typed(left, &type_alist);
                let right = self.typed(right, &type_alist);
                self.restrict_comparison(left, right, is_true, &type_alist)
            }
            _ => Some(type_alist),
        }
    }

    /// Whether an entry contradicts the type-alist that it is in.
    fn is_refuted(&self, term: &Term, set: TypeSet, type_alist: &TypeAlist) -> bool {
        if set == TypeSet::NIL
            && let Some((equiv, left, right)) = self.world.equivalence(term)
        {
            return canonical_representative(equiv, left, type_alist)
                == canonical_representative(equiv, right, type_alist);
        }
        self.holds(|| self.type_set(term, type_alist) == TypeSet::EMPTY)
    }

    fn typed<'t>(&self, term: &'t Term, type_alist: &TypeAlist) -> Typed<'t> {
        Typed {
            term,
            set: self.type_set(term, type_alist),
        }
    }

    /// Adds that `term` has a type in `set`, unless that is known.
    fn restrict(&self, term: &Term, set: TypeSet, type_alist: &TypeAlist) -> Option<TypeAlist> {
        self.narrow(term, set, type_alist, Reach::ThroughCdr)
    }

    fn narrow(
        &self,
        term: &Term,
        set: TypeSet,
        type_alist: &TypeAlist,
        reach: Reach,
    ) -> Option<TypeAlist> {
        let known = self.type_set(term, type_alist);
        if !known.meets(set) {
            return None;
        }
        if known.is_within(set) {
            return Some(type_alist.clone());
        }
        let narrower = known & set;
        // An equivalence must be entered with its sides in order.
        if let Some(truth) = verdict(narrower)
            && self.world.equivalence(term).is_some()
        {
            return self.extend(term, truth, type_alist);
        }
        let extended = type_alist.push((term.clone(), narrower));
        if reach == Reach::ThroughCdr
            && let Some((s::CDR, [list])) = term.call()
        {
            let atoms = when(narrower.meets(TypeSet::NIL), !TypeSet::CONS);
            return deep(|| self.restrict(list, cons_with_cdr(narrower) | atoms, &extended));
        }
        Some(extended)
    }

    /// Assumes a test whose truth is not yet known.
    fn extend(&self, test: &Term, truth: bool, type_alist: &TypeAlist) -> Option<TypeAlist> {
        let (is_negated, atom) = test.strip_not();
        if is_negated {
            return deep(|| self.assume_one(atom, !truth, type_alist));
        }
        if let Some((equiv, left, right)) = self.world.equivalence(test) {
            return self.extend_equivalence(equiv, left, right, truth, type_alist);
        }
        if let Some(recognizer) = self.recognizer(test)
            && let [arg] = test.args()
        {
            let narrowed = self.restrict_recognized(recognizer, arg, truth, type_alist)?;
            return self.restrict(test, with_truth(truth), &narrowed);
        }
        match test.call() {
            Some((s::LESS, [left, right])) => {
                let left = self.typed(left, type_alist);
                let right = self.typed(right, type_alist);
                let extended = type_alist.push((test.clone(), of_truth(truth)));
                self.restrict_comparison(left, right, truth, &extended)
            }
            Some((s::IF, [inner, yes, no])) => {
                // In an OR the first arm is the test, which is true there.
                let yes = if yes == inner {
                    &Term::truth(true)
                } else {
                    yes
                };
                let through_yes = deep(|| self.assume_arm(inner, true, yes, truth, type_alist));
                let through_no = deep(|| self.assume_arm(inner, false, no, truth, type_alist));
                match (through_yes, through_no) {
                    // A type-alist cannot say "one or the other", so only the whole is noted.
                    (Some(_), Some(_)) => {
                        deep(|| self.restrict(test, with_truth(truth), type_alist))
                    }
                    (only, None) | (None, only) => only,
                }
            }
            _ => self.restrict(test, with_truth(truth), type_alist),
        }
    }

    /// Assumes that an `IF` takes one arm, and that the arm has that `truth`.
    fn assume_arm(
        &self,
        test: &Term,
        test_truth: bool,
        arm: &Term,
        truth: bool,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        // A constant arm settles it with no work, which keeps a long AND or OR linear.
        if arm.is_quote() && arm.is_true() != truth {
            return None;
        }
        let type_alist = self.assume_one(test, test_truth, type_alist)?;
        self.assume_one(arm, truth, &type_alist)
    }

    fn restrict_recognized(
        &self,
        recognizer: &Recognizer,
        arg: &Term,
        truth: bool,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        if let Some(rune) = &recognizer.rune {
            self.push_lemma(rune);
        }
        let set = if truth {
            recognizer.if_true
        } else {
            recognizer.if_false
        };
        self.restrict(arg, set, type_alist)
    }

    /// Narrows each side of a `<` that has that `truth` by the type of the other.
    fn restrict_comparison(
        &self,
        left: Typed,
        right: Typed,
        truth: bool,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        let outcome = of_truth(truth);
        let left_set = arithmetic::narrowed(left.set, Side::Left, right, outcome);
        let type_alist = self.restrict(left.term, left_set, type_alist)?;
        let right_set = arithmetic::narrowed(right.set, Side::Right, left, outcome);
        self.restrict(right.term, right_set, &type_alist)
    }

    fn extend_equivalence(
        &self,
        equiv: Symbol,
        left: &Term,
        right: &Term,
        truth: bool,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        let mut larger = canonical_representative(equiv, left, type_alist);
        let mut smaller = canonical_representative(equiv, right, type_alist);
        if larger == smaller {
            return if truth {
                Some(type_alist.clone())
            } else {
                None
            };
        }
        if order(larger, smaller).is_lt() {
            std::mem::swap(&mut larger, &mut smaller);
        }
        let left = self.typed(left, type_alist);
        let right = self.typed(right, type_alist);
        let extended = if equiv != s::EQUAL {
            type_alist.clone()
        } else if truth {
            self.restrict_equal(left, right, smaller, type_alist)?
        } else {
            self.restrict_unequal(left, right, type_alist)?
        };
        // Narrowing a side that is itself an equivalence may have moved the representatives.
        let has_moved = |term: &Term| canonical_representative(equiv, term, &extended) != term;
        if has_moved(larger) || has_moved(smaller) {
            return Some(extended);
        }
        let entry = Term::apply(equiv, [larger.clone(), smaller.clone()]);
        Some(extended.push((entry, of_truth(truth))))
    }

    /// Equal terms share their type, with each other and with their new `representative`.
    fn restrict_equal(
        &self,
        left: Typed,
        right: Typed,
        representative: &Term,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        let shared = left.set & right.set;
        // Being equal to the only member of a type is a test of type, like a recognizer's.
        let is_type_test = left.set.sole_member().is_some() || right.set.sole_member().is_some();
        let reach = if is_type_test {
            Reach::ThroughCdr
        } else {
            Reach::TermOnly
        };
        let type_alist = self.narrow(left.term, shared, type_alist, reach)?;
        let type_alist = self.narrow(right.term, shared, &type_alist, reach)?;
        self.narrow(representative, shared, &type_alist, Reach::TermOnly)
    }

    /// A term that differs from the only member of a type is not of that type.
    fn restrict_unequal(
        &self,
        left: Typed,
        right: Typed,
        type_alist: &TypeAlist,
    ) -> Option<TypeAlist> {
        let unlike = |other: Typed| !when(other.set.sole_member().is_some(), other.set);
        let type_alist = self.restrict(left.term, unlike(right), type_alist)?;
        self.restrict(right.term, unlike(left), &type_alist)
    }
}
