//! The equivalences that must be kept at a place in a term, and substitution that keeps them.

use super::prover::Prover;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::{Rune, Term};
use std::sync::LazyLock;

/// Relations, each alone or with the congruence that allows it, as ACL2 shows them. `EQUAL` is
/// always among them, and never listed.
#[derive(Clone, Default)]
pub struct Geneqv(pub Object);

impl Geneqv {
    pub fn iff() -> Self {
        static IFF: LazyLock<Object> = LazyLock::new(|| list![s::IFF]);
        Self(IFF.clone())
    }

    /// Whether a term here may be replaced by one that is `equiv` to it.
    pub fn allows(&self, equiv: Symbol) -> bool {
        let is_for_equiv = |entry: &Object| entry.is(equiv) || entry.car().is(equiv);
        equiv == s::EQUAL || self.0.iter().any(is_for_equiv)
    }
}

/// Putting `new` for `old`, which is `equiv` to it.
#[derive(Clone, Copy)]
pub struct EquivSubst<'t> {
    pub equiv: Symbol,
    pub old: &'t Term,
    pub new: &'t Term,
}

impl EquivSubst<'_> {
    pub fn flipped(self) -> Self {
        Self {
            equiv: self.equiv,
            old: self.new,
            new: self.old,
        }
    }
}

impl Prover<'_> {
    /// What to keep at one argument of `call`, so as to keep `outer` for the call.
    pub fn geneqv_at(&self, call: &Term, argument: usize, outer: &Geneqv) -> Geneqv {
        let Some(name) = call.function() else {
            return Geneqv::default();
        };
        if name == s::IF {
            return if argument == 0 {
                Geneqv::iff()
            } else {
                outer.clone()
            };
        }
        let Some(function) = self.world.function(name) else {
            return Geneqv::default();
        };
        // An equivalence is its own congruence, at both arguments.
        let mut inner = if function.is_equivalence {
            Geneqv(list![name])
        } else {
            Geneqv::default()
        };
        for rule in &function.congruences {
            if rule.argument == argument
                && outer.allows(rule.outside)
                && !inner.allows(rule.inside)
                && self.theory.enables(&rule.rune)
            {
                inner.0 = Object::cons(list![rule.inside, rule.rune.base()], inner.0);
            }
        }
        inner
    }

    /// Notes in the tag tree the congruence that lets `equiv` be used.
    pub fn push_congruence(&self, equiv: Symbol, geneqv: &Geneqv) {
        if let Some(entry) = geneqv.0.iter().find(|entry| entry.car().is(equiv))
            && let Some(name) = entry.nth(1).symbol()
        {
            self.push_lemma(&Rune::new(s::CONGRUENCE, name));
        }
    }

    /// Makes the `change` in a literal, wherever its equivalence is enough.
    pub fn substitute(&self, literal: &Term, change: EquivSubst) -> Term {
        self.substitute_under(literal, &Geneqv::iff(), change)
    }

    /// The same in any term, of which `geneqv` is to be kept.
    pub fn substitute_under(&self, term: &Term, geneqv: &Geneqv, change: EquivSubst) -> Term {
        if term == change.old && geneqv.allows(change.equiv) {
            return change.new.clone();
        }
        // Even HIDE yields to a variable's value, or the variable could not be dropped.
        let is_hidden = term.function() == Some(s::HIDE) && change.old.variable().is_none();
        if is_hidden || !term.contains(change.old) {
            return term.clone();
        }
        let mut args = Vec::with_capacity(term.args().len());
        for (index, arg) in term.args().iter().enumerate() {
            let inner = self.geneqv_at(term, index, geneqv);
            args.push(deep(|| self.substitute_under(arg, &inner, change)));
        }
        match term.function() {
            Some(function) if args.iter().all(Term::is_quote) => {
                let value = self.try_execute(function, &args);
                value.unwrap_or_else(|| Term::folded(function, args))
            }
            _ => term.with_args(args),
        }
    }

    /// Whether `equiv` is enough at every occurrence of `old` in the literals.
    pub fn is_replaceable(&self, literals: &[Term], equiv: Symbol, old: &Term) -> bool {
        if equiv == s::EQUAL {
            return true;
        }
        let placeholder = Term::var(Symbol::new("geneqv", "mark"));
        let change = EquivSubst {
            equiv,
            old,
            new: &placeholder,
        };
        literals
            .iter()
            .all(|literal| !self.substitute(literal, change).contains(old))
    }
}
