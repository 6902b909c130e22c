//! The type of a term, by its structure and by type-prescription rules.

use super::primitives::TypeOf;
use super::sets::verdict;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{forced, free_variables};
use crate::engine::builtin::world::TypeRule;
use crate::lisp::{Symbol, deep, s};
use crate::logic::matching::unify;
use crate::logic::{Kind, Subst, Term, TypeAlist, TypeSet};
use crate::trace::{Use, UseKind};

/// How deep the hypotheses of type-prescription rules are followed. Nothing else stops a loop.
const DEEPEST_HYP: u32 = 3;
/// A larger term gets only the type of its function, so that a small graph never takes long.
const LARGEST: u32 = 5_000;

// Throughout, `depth` is how many hypotheses are being relieved.
impl Prover<'_> {
    pub fn type_set(&self, term: &Term, type_alist: &TypeAlist) -> TypeSet {
        self.type_set_at(term, type_alist, 0)
    }

    pub fn is_boolean(&self, term: &Term, type_alist: &TypeAlist) -> bool {
        self.type_set(term, type_alist).is_within(TypeSet::BOOLEAN)
    }

    /// Whether `term` is sure to be true, or false.
    pub fn decide(&self, term: &Term, type_alist: &TypeAlist) -> Option<bool> {
        self.tentatively(|| verdict(self.type_set(term, type_alist)))
    }

    fn type_set_at(&self, term: &Term, type_alist: &TypeAlist, depth: u32) -> TypeSet {
        if let Some(value) = term.value() {
            return TypeSet::of(value);
        }
        let assumed = self.assumed_type(term, type_alist);
        let is_small = term.size() <= LARGEST;
        let type_of = |arg: &Term| {
            if is_small {
                deep(|| self.type_set_at(arg, type_alist, depth))
            } else {
                TypeSet::UNKNOWN
            }
        };
        let computed = match term.kind() {
            Kind::Lambda(lambda, args) if is_small => {
                let inner = type_alist_for_formals(&lambda.formals, args, &type_of);
                deep(|| self.type_set_at(&lambda.body, &inner, depth))
            }
            Kind::Call(s::IF, args) if is_small && let [test, yes, no] = &args[..] => {
                deep(|| self.type_set_if(test, yes, no, type_alist, depth))
            }
            Kind::Call(function, args) => {
                let set = match (self.recognizer(term), &args[..]) {
                    (Some(recognizer), [arg]) => self.type_set_recognizer(recognizer, type_of(arg)),
                    _ => self.type_set_primitive(*function, args, type_alist, &type_of),
                };
                self.type_set_with_rules(term, set, type_alist, depth, &type_of)
            }
            _ => TypeSet::UNKNOWN,
        };
        assumed.unwrap_or(TypeSet::UNKNOWN) & computed
    }

    fn type_set_if(
        &self,
        test: &Term,
        yes: &Term,
        no: &Term,
        type_alist: &TypeAlist,
        depth: u32,
    ) -> TypeSet {
        let branches = self.assume(test, type_alist);
        let mut set = TypeSet::EMPTY;
        if let Some(if_true) = branches.if_true {
            set = self.type_set_at(yes, &if_true, depth);
            // In an OR the first arm is the test, which is true there.
            if test == yes {
                set = set & TypeSet::NON_NIL;
            }
        }
        if let Some(if_false) = branches.if_false {
            set = set | self.type_set_at(no, &if_false, depth);
        }
        set
    }

    /// Narrows `set` by each type-prescription rule that applies to `call`.
    fn type_set_with_rules(
        &self,
        call: &Term,
        mut set: TypeSet,
        type_alist: &TypeAlist,
        depth: u32,
        type_of: TypeOf,
    ) -> TypeSet {
        let Some(function) = self.world.called(call) else {
            return set;
        };
        for rule in &function.types {
            let is_too_deep = depth >= DEEPEST_HYP && !rule.hyps.is_empty();
            if set.is_within(rule.set) || is_too_deep || !self.theory.enables(&rule.rune) {
                continue;
            }
            let mark = self.mark();
            match self.prescribed_type(rule, call, type_alist, depth, type_of) {
                Some(prescribed) if !set.is_within(prescribed) => {
                    self.push_lemma(&rule.rune);
                    set = set & prescribed;
                }
                _ => {
                    self.retract(mark);
                }
            }
        }
        set
    }

    /// The type that the rule gives `call`, if it matches and its hypotheses hold.
    fn prescribed_type(
        &self,
        rule: &TypeRule,
        call: &Term,
        type_alist: &TypeAlist,
        depth: u32,
        type_of: TypeOf,
    ) -> Option<TypeSet> {
        let subst = unify(&rule.term, call, &Subst::EMPTY)?;
        let prescribe = || {
            let subst = self.relieve_type_hyps(rule, call, subst, type_alist, depth + 1)?;
            let mut set = rule.set;
            for name in &rule.variables {
                set = set | type_of(subst.get(*name)?);
            }
            Some(set)
        };
        let says_something = |set: &Option<TypeSet>| set.is_some_and(|it| it != TypeSet::UNKNOWN);
        self.counted(&rule.rune, prescribe, says_something)
    }

    /// Gives `subst` with the hypotheses' free variables bound too.
    fn relieve_type_hyps(
        &self,
        rule: &TypeRule,
        call: &Term,
        mut subst: Subst,
        type_alist: &TypeAlist,
        depth: u32,
    ) -> Option<Subst> {
        let used = || Use::of_rule(UseKind::TypePrescription, &rule.rune, call);
        for (index, hyp) in rule.hyps.iter().enumerate() {
            let Some(first) = self.relieve_by_type(hyp, &subst, type_alist, depth).next() else {
                self.tell_use(|| used().blocked(index, needed(hyp, &subst)));
                return None;
            };
            subst = first;
        }
        if !rule.hyps.is_empty() {
            self.tell_use(used);
        }
        Some(subst)
    }

    /// The extensions of `subst` under which type reasoning alone shows `hyp`. It never forces.
    pub(super) fn relieve_by_type<'s>(
        &'s self,
        hyp: &'s Term,
        subst: &'s Subst,
        type_alist: &'s TypeAlist,
        depth: u32,
    ) -> Box<dyn Iterator<Item = Subst> + 's> {
        let hyp = forced(hyp).unwrap_or(hyp);
        if !free_variables(hyp, subst).is_empty() {
            return Box::new(self.search_type_alist(hyp, subst, type_alist));
        }
        let mut instance = hyp.instance(subst);
        if let Some((function, args)) = instance.call()
            && let Some(value) = self.try_execute(function, args)
        {
            instance = value;
        }
        if verdict(self.type_set_at(&instance, type_alist, depth)) == Some(true) {
            Box::new(std::iter::once(subst.clone()))
        } else {
            Box::new(std::iter::empty())
        }
    }
}

/// What type reasoning must show to relieve `hyp`.
pub(super) fn needed(hyp: &Term, subst: &Subst) -> Term {
    forced(hyp).unwrap_or(hyp).instance(subst)
}

/// What is known inside a lambda's body: it is closed, so only the types of its arguments.
pub(super) fn type_alist_for_formals(
    formals: &[Symbol],
    args: &[Term],
    type_of: TypeOf,
) -> TypeAlist {
    let mut type_alist = TypeAlist::EMPTY;
    for (formal, arg) in formals.iter().zip(args) {
        type_alist = type_alist.push((Term::var(*formal), type_of(arg)));
    }
    type_alist
}
