//! What the trace has, in the shapes of ACL2's own records, so that a user's forms can take them apart.
//! A field that the trace lacks is `:NOT-RECORDED`.

use crate::analysis::show::Pot;
use crate::lisp::{Object, Symbol, deep, list};
use crate::logic::{Rule, RuleClass, Subst, Term, TypeAlist};
use crate::trace::{Ancestors, Failure, FailureKind, Frame, FrameKind, Objective};

pub(super) fn not_recorded() -> Object {
    Symbol::keyword("NOT-RECORDED").into()
}

pub(super) fn symbol(name: &str) -> Object {
    Symbol::acl2(&name.to_uppercase()).into()
}

pub(super) fn terms(terms: &[Term]) -> Object {
    Object::list(terms.iter().map(Term::to_object))
}

pub(super) fn alist(subst: &Subst) -> Object {
    let pair = |(name, value): &(Symbol, Term)| Object::cons((*name).into(), value.to_object());
    Object::list(subst.iter().map(pair))
}

/// Each entry is `(term type-set . ttree)`.
pub(super) fn type_alist(type_alist: &TypeAlist) -> Object {
    Object::list(type_alist.iter().map(|(term, types)| {
        let known = [term.to_object(), Object::Int(types.to_acl2())];
        Object::dotted(known, not_recorded())
    }))
}

/// Each is `(literal atom variables functions pseudo-functions runes . hyp)`, with three counts.
pub(super) fn ancestors(ancestors: &Ancestors) -> Object {
    Object::list(ancestors.iter().map(|ancestor| {
        let (_, atom) = ancestor.hyp.strip_not();
        let fields = [
            ancestor.hyp.negated().to_object(),
            atom.to_object(),
            not_recorded(),
            not_recorded(),
            not_recorded(),
            ancestor.runes.clone(),
        ];
        Object::dotted(fields, not_recorded())
    }))
}

/// A list of congruence rules, each `(nume equiv . rune)`, from the geneqv as ACL2 shows it.
pub(super) fn geneqv(shown: &Object) -> Object {
    Object::list(shown.iter().map(|entry| {
        let Some([equiv, source]) = entry.exactly() else {
            return Object::dotted([not_recorded(), entry.clone()], not_recorded());
        };
        let rune = if source.is_cons() {
            source
        } else {
            list![Symbol::keyword("CONGRUENCE"), source]
        };
        Object::dotted([not_recorded(), equiv], rune)
    }))
}

/// Each is `((loop-stopper . negatives) term . positives)`.
pub(super) fn pot_list(pots: &[Pot]) -> Object {
    Object::list(pots.iter().map(|pot| {
        let negatives = Object::cons(not_recorded(), polynomials(&pot.negatives));
        Object::dotted([negatives, pot.term.clone()], polynomials(&pot.positives))
    }))
}

/// Each is `((alist parents . ttree) constant relation . flags)`.
fn polynomials(recorded: &Object) -> Object {
    Object::list(recorded.iter().map(|polynomial| {
        let sum = Object::cons(polynomial.nthcdr(2).clone(), not_recorded());
        let fields = [sum, polynomial.nth(1).clone(), polynomial.car().clone()];
        Object::dotted(fields, not_recorded())
    }))
}

pub(super) fn lemma(rule: &Rule) -> Object {
    let rune = rule.rune.0.clone();
    let hyps = terms(&rule.hyps);
    if rule.is_linear() {
        let fields = [
            symbol("linear-lemma"),
            Object::cons(not_recorded(), hyps),
            rule.lhs.to_object(),
            rule.rhs.to_object(),
            not_recorded(),
            rune,
        ];
        return Object::dotted(fields, not_recorded());
    }
    let subclass = match rule.class {
        RuleClass::Rewrite => symbol("backchain"),
        other => symbol(&other.to_string()),
    };
    let fields = [
        symbol("rewrite-rule"),
        rune,
        not_recorded(),
        hyps,
        rule.equiv.into(),
        rule.lhs.to_object(),
        rule.rhs.to_object(),
        subclass,
    ];
    Object::dotted(fields, not_recorded())
}

/// Innermost first. Each frame is `(function bkptr . arguments)`.
pub(super) fn gstack(frames: &[Frame]) -> Object {
    Object::list(frames.iter().rev().map(frame))
}

fn frame(frame: &Frame) -> Object {
    let call =
        |function: &str, arguments| Object::dotted([symbol(function), Object::NIL], arguments);
    let term = frame.term.to_object();
    if let Some(rule) = &frame.rule {
        if rule.is_linear() {
            return call("add-linear-lemma", Object::cons(term, lemma(rule)));
        }
        let arguments = Object::dotted([term, lemma(rule)], geneqv(&frame.geneqv));
        return call("rewrite-with-lemma", arguments);
    }
    let objective = match frame.objective {
        Objective::Simplify => symbol("?"),
        Objective::Establish => Object::T,
        Objective::Falsify => Object::NIL,
    };
    let position = Object::Int(frame.position.into());
    let literals = || terms(frame.term.args());
    let bkptr = match frame.kind {
        FrameKind::Clause => return call("simplify-clause", literals()),
        FrameKind::PotList => return call("setup-simplify-clause-pot-lst", literals()),
        FrameKind::NonLinear => return call("non-linear-arithmetic", literals()),
        FrameKind::Linear => {
            return call("add-terms-and-lemmas", Object::cons(literals(), objective));
        }
        FrameKind::Syntaxp => return Object::dotted([symbol("synp"), position], not_recorded()),
        FrameKind::Rule | FrameKind::Other => return not_recorded(),
        FrameKind::Literal | FrameKind::Argument | FrameKind::Hypothesis => position,
        FrameKind::HypothesisRhs => Object::cons(symbol("rhs"), position),
        named => symbol(&named.to_string()),
    };
    let fields = [
        symbol("rewrite"),
        bkptr,
        term,
        alist(&frame.alist),
        objective,
    ];
    Object::dotted(fields, geneqv(&frame.geneqv))
}

/// A kind, or for a hypothesis `(number kind . detail)`. `detail` is for kinds of which the trace has
/// no more than their names, and the caller may know better.
pub(super) fn failure_reason(failure: &Failure, detail: Object) -> Object {
    let kind = symbol(&failure.kind.to_string());
    let reason = match failure.kind {
        FailureKind::RewroteTo => {
            let term = failure.term.as_ref().map(Term::to_object);
            Object::cons(kind, term.unwrap_or_else(not_recorded))
        }
        FailureKind::FreeVariables if failure.attempts.is_empty() => {
            Object::dotted([kind, symbol("hyp-vars")], detail)
        }
        FailureKind::FreeVariables => {
            let latest_first = failure.attempts.iter().rev();
            let attempts = latest_first.map(|(subst, inner)| {
                Object::cons(alist(subst), deep(|| failure_reason(inner, not_recorded())))
            });
            Object::cons(kind, Object::list(attempts))
        }
        FailureKind::BackchainLimit
        | FailureKind::Syntaxp
        | FailureKind::BindFree
        | FailureKind::NormalizerStuck
        | FailureKind::NormalizerIdle => Object::cons(kind, detail),
        FailureKind::Other => not_recorded(),
        _ => kind,
    };
    match failure.hyp {
        0 => reason,
        hyp => Object::cons(Object::Int(hyp.into()), reason),
    }
}
