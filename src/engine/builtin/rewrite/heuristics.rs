//! Judgements that keep the rewriter from looping or blowing up. None bears on soundness.

use crate::engine::builtin::terms::{bulk, count, occurs_in, order, same_atom};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{deep, s};
use crate::logic::{Rune, Subst, Term};
use crate::trace::{Ancestors, Objective};

/// What to hope of an `IF`'s test, when a constant arm shows which way serves `objective`.
pub fn test_objective(test: &Term, yes: &Term, no: &Term, objective: Objective) -> Objective {
    let agrees = match objective {
        Objective::Simplify => return objective,
        _ if test == yes || yes.is_quote() => !yes.is_nil(),
        _ if no.is_quote() => no.is_nil(),
        _ => return Objective::Simplify,
    };
    if agrees == (objective == Objective::Establish) {
        Objective::Establish
    } else {
        Objective::Falsify
    }
}

/// The value that an `MV-NTH` picks from a visible list, and whether it came out of `alist`.
pub fn nth_value(index: &Term, list: &Term, alist: &Subst) -> Option<(Term, bool)> {
    let index = index.instance(alist).value()?.natural()? as usize;
    let bound = list.variable().and_then(|name| alist.get(name));
    let mut rest = bound.unwrap_or(list);
    for skipped in 0..=index {
        match (rest.call(), rest.value()) {
            (Some((s::CONS, [first, _])), _) if skipped == index => {
                return Some((first.clone(), bound.is_some()));
            }
            (Some((s::CONS, [_, more])), _) => rest = more,
            (_, Some(constant)) if index < 1000 => {
                return Some((Term::quote(constant.nth(index - skipped)), true));
            }
            _ => break,
        }
    }
    None
}

/// Whether a permutative rule would move a smaller term forward.
pub fn permutes_well(lemma: &Lemma, subst: &Subst) -> bool {
    // A sum is ordered as if its negations were not there, so that X and (- X) come together.
    let invisible = match lemma.rule.lhs.function() {
        Some(s::PLUS) => Some(s::NEGATE),
        Some(s::TIMES) => Some(s::RECIPROCAL),
        _ => None,
    };
    let visible = |term: &Term| {
        if invisible.is_some() && term.function() == invisible {
            term.args()[0].clone()
        } else {
            term.clone()
        }
    };
    let mut pairs = lemma
        .loop_stopper
        .iter()
        .filter_map(|(before, after)| subst.get(*before).zip(subst.get(*after)));
    lemma.loop_stopper.is_empty()
        || pairs.find(|(a, b)| a != b).is_some_and(|(a, b)| {
            order(&visible(b), &visible(a))
                .then_with(|| order(b, a))
                .is_lt()
        })
}

fn ifs(term: &Term) -> i64 {
    count(term, &|it| it.function() == Some(s::IF)) as i64
}

/// Whether `body` has more of the `IF`s in `args` than the call had, where `parts` stand for the args.
pub fn multiplies_ifs(args: &[Term], parts: &[Term], body: &Term) -> bool {
    let extra = |(arg, part): (&Term, &Term)| match ifs(arg) {
        0 => 0,
        some => some * (count(body, &|it| it == part) as i64 - 1),
    };
    args.iter().zip(parts).map(extra).sum::<i64>() > 0
}

/// The calls on a term's longest path through its `IF`s.
fn complexity(term: &Term) -> u64 {
    match (term.call(), term.value()) {
        (_, Some(value)) => value.size().into(),
        _ if term.variable().is_some() || term.size() > 100_000 => u64::from(term.size()) - 1,
        (Some((s::IF, [_, yes, no])), _) => deep(|| complexity(yes).max(complexity(no))),
        _ => {
            1 + term
                .args()
                .iter()
                .map(|arg| deep(|| complexity(arg)))
                .sum::<u64>()
        }
    }
}

/// Whether the opening of a recursive call is progress: each recursive call left in `body` must be
/// about terms that the goal has already, or be simpler than `call`.
pub fn is_worth_opening(
    lemma: &Lemma,
    call: &Term,
    body: &Term,
    top_clause: &[Term],
    clause: &[Term],
) -> bool {
    let controllers = |call: &Term| {
        lemma
            .controllers
            .iter()
            .find(|(name, _)| Some(*name) == call.function())
            .map(|(_, flags)| flags)
    };
    let weigh = |call: &Term, controlling: bool| -> u64 {
        call.args()
            .iter()
            .zip(controllers(call).into_iter().flatten())
            .filter(|(_, flag)| **flag == controlling)
            .map(|(arg, _)| complexity(arg))
            .sum()
    };
    body.subterms().all(|inner| {
        controllers(inner).is_none_or(|flags| {
            let is_controlled_by_constants = || {
                inner
                    .args()
                    .iter()
                    .zip(flags)
                    .all(|(arg, flag)| !flag || arg.is_quote())
            };
            inner.args().iter().all(|arg| occurs_in(arg, top_clause))
                || occurs_in(inner, clause)
                || weigh(inner, true) < weigh(call, true)
                || is_controlled_by_constants() && weigh(inner, false) < weigh(call, false)
        })
    })
}

/// Whether `a` is `b` with something more wrapped around it or its arguments.
fn is_worse(a: &Term, b: &Term) -> bool {
    a.size() < 500
        && a.subterms().any(|part| {
            if part == a {
                grows(a, b)
            } else {
                part == b || grows(part, b)
            }
        })
}

fn grows(a: &Term, b: &Term) -> bool {
    let is_atomic = |term: &Term| term.args().is_empty();
    let pairs = || a.args().iter().zip(b.args());
    match () {
        _ if b.variable().is_some() => a != b && a.contains(b),
        _ if b.is_quote() => !a.is_quote() || bulk(a) > bulk(b),
        _ if !a.same_head(b) || a.size() == b.size() && bulk(a) == bulk(b) => false,
        _ => {
            pairs().all(|(a, b)| (is_atomic(b) || !is_atomic(a)) && !is_worse(b, a))
                && pairs().any(|(a, b)| is_worse(a, b))
        }
    }
}

pub enum Ancestry {
    /// Its negation is being relieved, so it may be assumed.
    Assumed,
    /// It looks like a step in a regress.
    Suspect,
    Fresh,
}

pub fn ancestry(hyp: &Term, rune: &Rune, ancestors: &Ancestors) -> Ancestry {
    let (is_negated, atom) = hyp.strip_not();
    let size = |atom: &Term| {
        let (variables, calls, constants) = bulk(atom);
        (calls, variables, constants)
    };
    for ancestor in ancestors.iter().filter(|ancestor| !ancestor.runes.is_nil()) {
        let (was_negated, earlier) = ancestor.hyp.strip_not();
        if same_atom(atom, earlier) {
            return if is_negated != was_negated {
                Ancestry::Assumed
            } else {
                Ancestry::Suspect
            };
        }
        let is_for_same_rule = *ancestor.runes.car() == rune.0;
        if size(atom) >= size(earlier)
            && if is_for_same_rule {
                atom.same_head(earlier)
            } else {
                is_worse(atom, earlier)
            }
        {
            return Ancestry::Suspect;
        }
    }
    Ancestry::Fresh
}
