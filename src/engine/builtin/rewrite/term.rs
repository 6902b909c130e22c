//! Rewriting a term by its shape: the special forms, and the arguments of any other call.

use super::heuristics::test_objective;
use super::solidify::constant_of_type;
use super::state::{Aim, Bkptr, Context, Rewriter};
use crate::engine::builtin::host::{Halt, ProverResult};
use crate::engine::builtin::terms::{conditional, truth_of};
use crate::lisp::{deep, s};
use crate::logic::{Chain, Kind, Rune, Subst, Term, TypeAlist};
use crate::trace::{Frame, Objective};

/// An `MV-NTH` is not looked up this far down a constant, as each step takes time.
const TOO_FAR_IN_A_CONSTANT: usize = 1000;

impl Rewriter<'_> {
    /// Simplifies the instance of `term` under `alist`, whose values are simplified already.
    pub fn rewrite(
        &self,
        term: &Term,
        alist: &Subst,
        bkptr: Bkptr,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        self.host.step()?;
        let depth_limit = self.world.settings.depth_limit;
        if context.gstack.len() > depth_limit {
            return Err(Halt::RewriterDepth(depth_limit));
        }
        let context = &context.under(Frame {
            kind: bkptr.kind,
            position: bkptr.position,
            objective: aim.objective,
            term: term.clone(),
            alist: alist.clone(),
            geneqv: aim.geneqv.0.clone(),
            rule: None,
        });
        deep(|| match (term.kind(), term.args()) {
            (Kind::Var(name), _) => {
                let value = alist.get(*name).unwrap_or(term);
                self.solidify_plus(value, aim, context)
            }
            (Kind::Quote(_), _) => Ok(term.clone()),
            (Kind::Call(s::IF, _), [test, yes, no]) => {
                self.rewrite_if(test, yes, no, alist, aim, context)
            }
            (Kind::Call(s::HIDE, _), [inner]) => {
                let hidden = term.instance(alist);
                if self.has_expand_hint(&hidden) {
                    self.rewrite(inner, alist, Bkptr::argument(0), aim, context)
                } else {
                    self.rewrite_with_lemmas(&hidden, aim, context)
                }
            }
            (Kind::Call(s::IMPLIES, _), [hyp, conclusion]) => {
                self.rewrite_implies(hyp, conclusion, alist, aim, context)
            }
            (Kind::Call(s::DOUBLE_REWRITE, _), [inner]) => {
                let once = self.rewrite(inner, alist, Bkptr::argument(0), aim, context)?;
                self.rewrite(&once, &Subst::EMPTY, bkptr, aim, context)
            }
            _ => self.rewrite_call(term, alist, aim, context),
        })
    }

    /// A call of a lambda, or of a function that is not a special form.
    fn rewrite_call(
        &self,
        term: &Term,
        alist: &Subst,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        // An induction hypothesis stays as it is, for the opened conclusion to meet it.
        let is_this_call = |call: &Term| call.same_head(term) && *call == term.instance(alist);
        if let Some(call) = self
            .induction_hyp_terms
            .iter()
            .find(|call| is_this_call(call))
        {
            return Ok(self.solidify(call, aim, context));
        }
        // Only the value that is picked is rewritten, and not the others beside it.
        if let Some((s::MV_NTH, [index, list])) = term.call()
            && let Some(picked) = mv_nth(index, list, alist)
        {
            self.push_lemma(&Rune::new(s::DEFINITION, s::MV_NTH));
            return match picked {
                Picked::Rewritten(value) => self.solidify_plus(&value, aim, context),
                Picked::Unrewritten(value) => {
                    self.rewrite(&value, alist, Bkptr::argument(1), aim, context)
                }
            };
        }
        let mut args = Vec::with_capacity(term.args().len());
        for (index, arg) in term.args().iter().enumerate() {
            let arg_aim = Aim {
                objective: Objective::Simplify,
                geneqv: self.geneqv_at(term, index, &aim.geneqv),
            };
            args.push(self.rewrite(arg, alist, Bkptr::argument(index), &arg_aim, context)?);
        }
        let Some(function) = term.function() else {
            return self.open_lambda(&term.with_args(args), aim, context);
        };
        if let Some(value) = self.execute(function, &args)? {
            return Ok(value);
        }
        let simpler = self.rewrite_primitive(Term::folded(function, args), aim, context)?;
        self.rewrite_with_lemmas(&simpler, aim, context)
    }

    /// Uses what is built in about `EQUAL` and recognizers, before any rule is tried.
    fn rewrite_primitive(&self, call: Term, aim: &Aim, context: &Context) -> ProverResult<Term> {
        if let Some((s::EQUAL, [left, right])) = call.call() {
            return self.rewrite_equal(left, right, context, &Chain::EMPTY);
        }
        if self.recognizer(&call).is_none() {
            return Ok(call);
        }
        let constant =
            self.tentatively(|| constant_of_type(self.type_set(&call, &context.type_alist), aim));
        Ok(constant.unwrap_or(call))
    }

    /// Unlike an `IF`'s arm, the conclusion is rewritten without assuming the hypothesis.
    fn rewrite_implies(
        &self,
        hyp: &Term,
        conclusion: &Term,
        alist: &Subst,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        let iff = Aim::iff(Objective::Simplify);
        let hyp = self.rewrite(hyp, alist, Bkptr::argument(0), &iff, context)?;
        if hyp.is_nil() {
            return Ok(Term::truth(true));
        }
        let conclusion = self.rewrite(conclusion, alist, Bkptr::argument(1), &iff, context)?;
        Ok(if conclusion.is_true() || hyp == conclusion {
            Term::truth(true)
        } else if conclusion.is_nil() {
            Term::folded(s::NOT, [hyp])
        } else if !hyp.is_quote() {
            conditional(hyp, truth_of(conclusion), Term::truth(true))
        } else if aim.wants_only_truth() {
            conclusion
        } else {
            truth_of(conclusion)
        })
    }

    fn rewrite_if<'t>(
        &self,
        written_test: &Term,
        mut yes: &'t Term,
        mut no: &'t Term,
        alist: &Subst,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        if yes == no {
            return self.rewrite(yes, alist, Bkptr::argument(1), aim, context);
        }
        let test_aim = Aim::iff(test_objective(written_test, yes, no, aim.objective));
        let mut test = self.rewrite(written_test, alist, Bkptr::argument(0), &test_aim, context)?;
        // In an OR the first arm is the test, which is known true there.
        let mut is_or = written_test == yes && aim.wants_only_truth();
        // A negated test gives way to the test itself, with the arms exchanged.
        if let Some((s::IF, [inner, first, second])) = test.call()
            && first.is_nil()
            && second.is_t()
        {
            test = inner.clone();
            std::mem::swap(&mut yes, &mut no);
            is_or = false;
        }
        let rewrite_yes = |type_alist: TypeAlist| {
            if is_or {
                return Ok(Term::truth(true));
            }
            let context = context.assuming(type_alist);
            self.rewrite(yes, alist, Bkptr::argument(1), aim, &context)
        };
        let rewrite_no = |type_alist: TypeAlist| {
            let context = context.assuming(type_alist);
            self.rewrite(no, alist, Bkptr::argument(2), aim, &context)
        };
        let branches = self.assume(&test, &context.type_alist);
        match (branches.if_true, branches.if_false) {
            (Some(if_true), Some(if_false)) => {
                let yes = rewrite_yes(if_true)?;
                let no = rewrite_no(if_false)?;
                let joined = self.join_arms(test, yes, no, aim, &context.type_alist);
                self.rewrite_with_lemmas(&joined, aim, context)
            }
            (Some(if_true), None) => rewrite_yes(if_true),
            (None, Some(if_false)) => rewrite_no(if_false),
            // The context is contradictory, so either arm will do.
            (None, None) => rewrite_no(context.type_alist.clone()),
        }
    }

    /// The simplest term for an `IF` whose parts are rewritten.
    fn join_arms(
        &self,
        test: Term,
        yes: Term,
        no: Term,
        aim: &Aim,
        type_alist: &TypeAlist,
    ) -> Term {
        if yes == no {
            return yes;
        }
        if no.is_nil() && (yes == test || (yes.is_t() && self.is_boolean(&test, type_alist))) {
            return test;
        }
        let joined = conditional(test, yes, no);
        self.assumed_type(&joined, type_alist)
            .and_then(|set| constant_of_type(set, aim))
            .unwrap_or(joined)
    }
}

/// The value that an `MV-NTH` picks.
enum Picked {
    /// A constant, or a part of a value in the alist.
    Rewritten(Term),
    /// A part of the term itself.
    Unrewritten(Term),
}

/// Picks from a list that is made of visible `CONS`es and constants.
fn mv_nth(index: &Term, list: &Term, alist: &Subst) -> Option<Picked> {
    let index = index.instance(alist).value()?.natural()? as usize;
    let bound = list.variable().and_then(|name| alist.get(name));
    let mut rest = bound.unwrap_or(list);
    let mut to_skip = index;
    while let Some((s::CONS, [first, more])) = rest.call() {
        if to_skip == 0 {
            return Some(match bound {
                Some(_) => Picked::Rewritten(first.clone()),
                None => Picked::Unrewritten(first.clone()),
            });
        }
        rest = more;
        to_skip -= 1;
    }
    if index >= TOO_FAR_IN_A_CONSTANT {
        return None;
    }
    Some(Picked::Rewritten(Term::quote(rest.value()?.nth(to_skip))))
}
