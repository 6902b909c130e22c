//! A definition's body as the rewriter sees it: `IF`s outermost, with no `IF` for a test.

use super::verdict;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{conditional, is_transparent};
use crate::lisp::{deep, s};
use crate::logic::{Kind, Lambda, Subst, Term, TypeAlist, TypeSet};
use std::sync::Arc;

/// Lifting `IF`s can take exponential time, so past this the body stays as it was written.
const EFFORT: u32 = 50_000;

struct Normalizer<'a> {
    prover: &'a Prover<'a>,
    effort: u32,
}

impl Prover<'_> {
    pub fn normalize(&self, body: &Term) -> Term {
        Normalizer {
            prover: self,
            effort: EFFORT,
        }
        .term(body, false, &TypeAlist::EMPTY)
        .unwrap_or_else(|| body.clone())
    }

    /// The body of a call of a function that is opened in any theory.
    pub fn open_transparent(&self, call: &Term) -> Option<Term> {
        let function = self
            .world
            .called(call)
            .filter(|_| call.function().is_some_and(is_transparent))?;
        Some(
            function
                .definition
                .as_ref()?
                .rule
                .rhs
                .instance(&Subst::pairs(&function.formals, call.args())),
        )
    }
}

impl Normalizer<'_> {
    /// With `iff`, only the truth of the result matters.
    fn term(&mut self, term: &Term, iff: bool, assumed: &TypeAlist) -> Option<Term> {
        self.effort = self.effort.checked_sub(1)?;
        deep(|| match term.kind() {
            Kind::Var(_) | Kind::Quote(_) => Some(self.by_type(term, iff, assumed)),
            Kind::Call(s::HIDE, _) => Some(term.clone()),
            Kind::Call(s::IF, args) => {
                let test = self.term(&args[0], true, assumed)?;
                self.split(&test, iff, assumed, &mut |this, truth, assumed| {
                    this.term(&args[if truth { 1 } else { 2 }], iff, assumed)
                })
            }
            Kind::Call(function, args) => {
                let args = self.terms(args, assumed)?;
                self.lift(&Term::folded(*function, args), iff, assumed)
            }
            Kind::Lambda(lambda, args) => {
                let args = self.terms(args, assumed)?;
                let types =
                    lambda.formals.iter().zip(&args).map(|(formal, arg)| {
                        (Term::var(*formal), self.prover.type_set(arg, assumed))
                    });
                let body = self.term(
                    &lambda.body,
                    iff,
                    &types.fold(TypeAlist::EMPTY, |so_far, entry| so_far.push(entry)),
                )?;
                Some(Term::lambda(
                    Arc::new(Lambda {
                        formals: lambda.formals.clone(),
                        body,
                    }),
                    args,
                ))
            }
        })
    }

    fn terms(&mut self, terms: &[Term], assumed: &TypeAlist) -> Option<Vec<Term>> {
        terms
            .iter()
            .map(|term| self.term(term, false, assumed))
            .collect()
    }

    fn by_type(&self, term: &Term, iff: bool, assumed: &TypeAlist) -> Term {
        let set = self.prover.type_set(term, assumed);
        if iff && verdict(set) == Some(true) {
            Term::truth(true)
        } else {
            set.sole_member().map_or_else(|| term.clone(), Term::quote)
        }
    }

    /// Moves the `IF`s of a call's normal arguments outside it.
    fn lift(&mut self, call: &Term, iff: bool, assumed: &TypeAlist) -> Option<Term> {
        self.effort = self.effort.checked_sub(1)?;
        let Some(index) = call
            .args()
            .iter()
            .position(|arg| arg.function() == Some(s::IF))
        else {
            return match self.prover.open_transparent(call) {
                Some(body) => self.term(&body, iff, assumed),
                None => Some(self.by_type(call, iff, assumed)),
            };
        };
        let (inner, function) = (call.args()[index].args(), call.function()?);
        self.split(&inner[0], iff, assumed, &mut |this, truth, assumed| {
            let mut args = call.args().to_vec();
            args[index] = inner[if truth { 1 } else { 2 }].clone();
            deep(|| this.lift(&Term::folded(function, args), iff, assumed))
        })
    }

    /// Branches on a normal test, with `arm` to make what comes under each outcome.
    fn split(
        &mut self,
        test: &Term,
        iff: bool,
        assumed: &TypeAlist,
        arm: &mut dyn FnMut(&mut Self, bool, &TypeAlist) -> Option<Term>,
    ) -> Option<Term> {
        if let Some((s::IF, [inner, yes, no])) = test.call() {
            return deep(|| {
                self.split(inner, iff, assumed, &mut |this, truth, assumed| {
                    this.split(if truth { yes } else { no }, iff, assumed, arm)
                })
            });
        }
        let branches = self.prover.assume(test, assumed);
        let (yes, no) = match (branches.if_true, branches.if_false) {
            (Some(if_true), Some(if_false)) => {
                (arm(self, true, &if_true)?, arm(self, false, &if_false)?)
            }
            (if_true, _) => return arm(self, if_true.is_some(), assumed),
        };
        let is_the_test = no.is_nil()
            && (yes == *test
                || yes.is_t()
                    && (iff
                        || self
                            .prover
                            .type_set(test, assumed)
                            .is_within(TypeSet::BOOLEAN)));
        Some(match () {
            _ if yes == no => yes,
            _ if is_the_test => test.clone(),
            _ => conditional(test.clone(), yes, no),
        })
    }
}
