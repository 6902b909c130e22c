//! A definition's body as the rewriter sees it: `IF`s outermost, with no `IF` for a test, and with
//! the transparent functions opened.

use super::sets::verdict;
use super::type_set::type_alist_for_formals;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{conditional, is_transparent};
use crate::lisp::{deep, s};
use crate::logic::{Kind, Lambda, Subst, Term, TypeAlist};
use std::sync::Arc;

/// Lifting `IF`s can take exponential time, so past this the body stays as it was written.
const EFFORT: u32 = 50_000;

impl Prover<'_> {
    pub fn normalize(&self, body: &Term) -> Term {
        let mut normalizer = Normalizer {
            prover: self,
            effort: EFFORT,
        };
        let normal = normalizer.term(body, Keep::Equal, &TypeAlist::EMPTY);
        normal.unwrap_or_else(|| body.clone())
    }

    /// The body of a call of a function that is opened in any theory.
    pub fn open_transparent(&self, call: &Term) -> Option<Term> {
        if !is_transparent(call.function()?) {
            return None;
        }
        let function = self.world.called(call)?;
        let body = &function.definition.as_ref()?.rule.rhs;
        Some(body.instance(&Subst::pairs(&function.formals, call.args())))
    }

    /// With all the calls of transparent functions opened.
    pub fn opened(&self, term: &Term) -> Term {
        self.opened_except(term, &|_| false)
    }

    /// The same, but for the calls that are to stay shut.
    pub fn opened_except(&self, term: &Term, stays_shut: &dyn Fn(&Term) -> bool) -> Term {
        term.map(&mut |subterm| {
            if stays_shut(subterm) {
                return None;
            }
            let body = self.open_transparent(subterm)?;
            Some(deep(|| self.opened_except(&body, stays_shut)))
        })
    }
}

/// The equivalence that must hold between a term and its normal form.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    Equal,
    Iff,
}

/// Its methods give nothing once the effort is spent.
struct Normalizer<'a> {
    prover: &'a Prover<'a>,
    effort: u32,
}

/// Makes what comes under one outcome of a test, from that outcome and what is then known.
type MakeArm<'f, N> = &'f mut dyn FnMut(&mut N, bool, &TypeAlist) -> Option<Term>;

impl Normalizer<'_> {
    fn term(&mut self, term: &Term, keep: Keep, type_alist: &TypeAlist) -> Option<Term> {
        self.effort = self.effort.checked_sub(1)?;
        deep(|| match (term.kind(), term.args()) {
            (Kind::Var(_) | Kind::Quote(_), _) => Some(self.by_type(term, keep, type_alist)),
            (Kind::Call(s::HIDE, _), _) => Some(term.clone()),
            (Kind::Call(s::IF, _), [test, yes, no]) => {
                let test = self.term(test, Keep::Iff, type_alist)?;
                self.split(&test, keep, type_alist, &mut |this, truth, type_alist| {
                    this.term(if truth { yes } else { no }, keep, type_alist)
                })
            }
            (Kind::Call(function, _), args) => {
                let args = self.args(args, type_alist)?;
                self.distribute_ifs(&Term::folded(*function, args), keep, type_alist)
            }
            (Kind::Lambda(lambda, _), args) => self.lambda(lambda, args, keep, type_alist),
        })
    }

    fn args(&mut self, args: &[Term], type_alist: &TypeAlist) -> Option<Vec<Term>> {
        args.iter()
            .map(|arg| self.term(arg, Keep::Equal, type_alist))
            .collect()
    }

    fn lambda(
        &mut self,
        lambda: &Lambda,
        args: &[Term],
        keep: Keep,
        type_alist: &TypeAlist,
    ) -> Option<Term> {
        let args = self.args(args, type_alist)?;
        let type_of = |arg: &Term| self.prover.type_set(arg, type_alist);
        let inner = type_alist_for_formals(&lambda.formals, &args, &type_of);
        let normal = Lambda {
            formals: lambda.formals.clone(),
            body: self.term(&lambda.body, keep, &inner)?,
        };
        Some(Term::lambda(Arc::new(normal), args))
    }

    /// A constant for `term`, if its type settles which.
    fn by_type(&self, term: &Term, keep: Keep, type_alist: &TypeAlist) -> Term {
        let set = self.prover.type_set(term, type_alist);
        if keep == Keep::Iff && verdict(set) == Some(true) {
            return Term::truth(true);
        }
        set.sole_member().map_or_else(|| term.clone(), Term::quote)
    }

    /// Moves the `IF`s of a call's normal arguments outside it.
    fn distribute_ifs(&mut self, call: &Term, keep: Keep, type_alist: &TypeAlist) -> Option<Term> {
        self.effort = self.effort.checked_sub(1)?;
        for (index, arg) in call.args().iter().enumerate() {
            let Some((s::IF, [test, yes, no])) = arg.call() else {
                continue;
            };
            let function = call.function()?;
            return self.split(test, keep, type_alist, &mut |this, truth, type_alist| {
                let arm = if truth { yes } else { no };
                let mut args = call.args().to_vec();
                args[index] = arm.clone();
                deep(|| this.distribute_ifs(&Term::folded(function, args), keep, type_alist))
            });
        }
        match self.prover.open_transparent(call) {
            Some(body) => self.term(&body, keep, type_alist),
            None => Some(self.by_type(call, keep, type_alist)),
        }
    }

    /// Branches on a normal test.
    fn split(
        &mut self,
        test: &Term,
        keep: Keep,
        type_alist: &TypeAlist,
        make_arm: MakeArm<Self>,
    ) -> Option<Term> {
        if let Some((s::IF, [inner, yes, no])) = test.call() {
            let mut split_arm = |this: &mut Self, truth: bool, type_alist: &TypeAlist| {
                this.split(if truth { yes } else { no }, keep, type_alist, make_arm)
            };
            return deep(|| self.split(inner, keep, type_alist, &mut split_arm));
        }
        let branches = self.prover.assume(test, type_alist);
        let Some(if_true) = branches.if_true else {
            return make_arm(self, false, type_alist);
        };
        let Some(if_false) = branches.if_false else {
            return make_arm(self, true, type_alist);
        };
        let yes = make_arm(self, true, &if_true)?;
        let no = make_arm(self, false, &if_false)?;
        let t_will_do = || keep == Keep::Iff || self.prover.is_boolean(test, type_alist);
        let is_the_test = no.is_nil() && (yes == *test || (yes.is_t() && t_will_do()));
        if yes == no {
            Some(yes)
        } else if is_the_test {
            Some(test.clone())
        } else {
            Some(conditional(test.clone(), yes, no))
        }
    }
}
