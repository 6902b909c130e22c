//! Judgements that keep the rewriter from looping or blowing up. None bears on soundness.

use super::state::Rewriter;
use crate::engine::builtin::terms::{LARGEST_TO_WALK, count, occurs_in, order};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{deep, s};
use crate::logic::{Subst, Term};
use crate::trace::Objective;

/// What to hope of an `IF`'s test, when a constant arm shows which way serves `objective`.
pub fn test_objective(test: &Term, yes: &Term, no: &Term, objective: Objective) -> Objective {
    if objective == Objective::Simplify {
        return Objective::Simplify;
    }
    let true_test_favours_truth = if test == yes || yes.is_quote() {
        !yes.is_nil()
    } else if no.is_quote() {
        no.is_nil()
    } else {
        return Objective::Simplify;
    };
    if true_test_favours_truth == (objective == Objective::Establish) {
        Objective::Establish
    } else {
        Objective::Falsify
    }
}

/// A permutative rule would undo itself for ever, so it must move a smaller term forward.
pub fn passes_loop_stopper(lemma: &Lemma, subst: &Subst) -> bool {
    if lemma.loop_stopper.is_empty() {
        return true;
    }
    let lhs = &lemma.rule.lhs;
    for (first, second) in &lemma.loop_stopper {
        if let Some(first) = subst.get(*first)
            && let Some(second) = subst.get(*second)
            && first != second
        {
            let by_visible_parts = order(visible(second, lhs), visible(first, lhs));
            return by_visible_parts.then_with(|| order(second, first)).is_lt();
        }
    }
    false
}

/// A sum is ordered as if its negations were not there, so that `X` and `(- X)` come together and
/// can cancel. The same goes for a product and its reciprocals.
fn visible<'t>(term: &'t Term, parent: &Term) -> &'t Term {
    match (parent.function(), term.call()) {
        (Some(s::PLUS), Some((s::NEGATE, [arg]))) => arg,
        (Some(s::TIMES), Some((s::RECIPROCAL, [arg]))) => arg,
        _ => term,
    }
}

/// Whether `body` has more of the `IF`s in `args` than the call had, where `parts` stand for the
/// args in it. Each copy would be split on again, so it is better to split first and open later.
pub fn too_many_ifs(args: &[Term], parts: &[Term], body: &Term) -> bool {
    let mut extra_ifs = 0;
    for (arg, part) in args.iter().zip(parts) {
        let ifs = count(arg, &|term| term.function() == Some(s::IF)) as i64;
        if ifs > 0 {
            let copies = count(body, &|term| term == part) as i64;
            extra_ifs += ifs * (copies - 1);
        }
    }
    extra_ifs > 0
}

/// The calls on a term's longest path through its `IF`s.
fn complexity(term: &Term) -> u64 {
    if let Some(value) = term.value() {
        return value.size().into();
    }
    if term.variable().is_some() {
        return 0;
    }
    if term.size() > LARGEST_TO_WALK {
        return u64::from(term.size()) - 1;
    }
    deep(|| match term.call() {
        Some((s::IF, [_, yes, no])) => complexity(yes).max(complexity(no)),
        _ => 1 + term.args().iter().map(complexity).sum::<u64>(),
    })
}

/// The arguments of a recursive call: those that control the recursion, or the others.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Controller,
    Other,
}

fn args_in_role<'t>(
    lemma: &'t Lemma,
    call: &'t Term,
    role: Role,
) -> impl Iterator<Item = &'t Term> {
    let flags = lemma.controllers_of(call).unwrap_or_default();
    let wanted = role == Role::Controller;
    let args = call.args().iter().zip(flags);
    args.filter(move |(_, flag)| **flag == wanted)
        .map(|(arg, _)| arg)
}

/// Whether the opening of a recursive call is progress: each recursive call left in `body` must be
/// about terms that the goal has already, or be simpler than `call`. Neither can go on for ever.
pub fn is_worth_opening(rewriter: &Rewriter, lemma: &Lemma, call: &Term, body: &Term) -> bool {
    let weigh =
        |call: &Term, role: Role| args_in_role(lemma, call, role).map(complexity).sum::<u64>();
    let is_familiar = |inner: &Term| {
        let mut args = inner.args().iter();
        args.all(|arg| occurs_in(arg, rewriter.top_clause))
            || occurs_in(inner, rewriter.current_clause)
    };
    let is_simpler = |inner: &Term| {
        if weigh(inner, Role::Controller) < weigh(call, Role::Controller) {
            return true;
        }
        // Constant controllers bound the recursion, so any other gain is enough.
        args_in_role(lemma, inner, Role::Controller).all(Term::is_quote)
            && weigh(inner, Role::Other) < weigh(call, Role::Other)
    };
    body.subterms()
        .filter(|inner| lemma.controllers_of(inner).is_some())
        .all(|inner| is_familiar(inner) || is_simpler(inner))
}
