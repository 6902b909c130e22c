//! The equivalences that must be kept at a place in a term.

use super::prover::Prover;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::{Rune, Term};

/// Relations, each alone or with the congruence that allows it, as ACL2 shows them. `EQUAL` is
/// always among them, and never listed.
#[derive(Clone, Default)]
pub struct Geneqv(pub Object);

impl Geneqv {
    pub fn iff() -> Self {
        static IFF: std::sync::LazyLock<Object> = std::sync::LazyLock::new(|| list![s::IFF]);
        Self(IFF.clone())
    }

    pub fn allows(&self, equiv: Symbol) -> bool {
        equiv == s::EQUAL
            || self
                .0
                .iter()
                .any(|entry| entry.is(equiv) || entry.car().is(equiv))
    }
}

impl Prover<'_> {
    /// What to keep at one argument of `call`, so as to keep `outer` for the call.
    pub fn geneqv_at(&self, call: &Term, argument: usize, outer: &Geneqv) -> Geneqv {
        match (call.function(), self.world.called(call)) {
            (Some(s::IF), _) => {
                if argument == 0 {
                    Geneqv::iff()
                } else {
                    outer.clone()
                }
            }
            (Some(name), Some(function))
                if !function.congruences.is_empty() || function.is_equivalence =>
            {
                let mut inner = Geneqv(if function.is_equivalence {
                    list![name]
                } else {
                    Object::NIL
                });
                for rule in function
                    .congruences
                    .iter()
                    .filter(|rule| rule.argument == argument && outer.allows(rule.outside))
                {
                    if !inner.allows(rule.inside) && self.theory.enables(&rule.rune) {
                        inner.0 = Object::cons(list![rule.inside, rule.rune.base()], inner.0);
                    }
                }
                inner
            }
            _ => Geneqv::default(),
        }
    }

    /// Notes the congruence that lets `equiv` be used.
    pub fn uses_congruence(&self, equiv: Symbol, geneqv: &Geneqv) {
        if let Some(name) = geneqv
            .0
            .iter()
            .find(|entry| entry.car().is(equiv))
            .and_then(|entry| entry.nth(1).symbol())
        {
            self.uses(&Rune::new(s::CONGRUENCE, name));
        }
    }

    /// A literal with `new` for `old`, wherever their being `equiv` is enough.
    pub fn substitute(&self, literal: &Term, equiv: Symbol, old: &Term, new: &Term) -> Term {
        self.substitute_under(literal, &Geneqv::iff(), (equiv, old, new))
    }

    pub fn substitute_under(
        &self,
        term: &Term,
        geneqv: &Geneqv,
        change @ (equiv, old, new): (Symbol, &Term, &Term),
    ) -> Term {
        if term == old && geneqv.allows(equiv) {
            return new.clone();
        }
        // Even HIDE yields to a variable's value, or the variable could not be dropped.
        if !term.contains(old) || term.function() == Some(s::HIDE) && old.variable().is_none() {
            return term.clone();
        }
        let args = term.args().iter().enumerate().map(|(index, arg)| {
            deep(|| self.substitute_under(arg, &self.geneqv_at(term, index, geneqv), change))
        });
        let args: Vec<Term> = args.collect();
        match term.function() {
            Some(function) if args.iter().all(Term::is_quote) => self
                .execute(function, &args)
                .ok()
                .flatten()
                .unwrap_or_else(|| Term::folded(function, args)),
            _ => term.with_args(args),
        }
    }

    /// Whether `equiv` is enough at every occurrence of `old` in the literals.
    pub fn is_replaceable(&self, literals: &[Term], equiv: Symbol, old: &Term) -> bool {
        let mark = Term::var(Symbol::new("geneqv", "mark"));
        equiv == s::EQUAL
            || literals
                .iter()
                .all(|literal| !self.substitute(literal, equiv, old, &mark).contains(old))
    }
}
