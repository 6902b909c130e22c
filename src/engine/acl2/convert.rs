//! From ACL2's records, as the hooks send them, to ours.

use crate::lisp::{Fingerprint, Object, deep, list, s};
use crate::logic::{Chain, Rule, RuleClass, Rune, Subst, Term, TypeAlist, TypeSet};
use crate::named::Named;
use crate::trace::{
    Ancestor, Ancestors, Failure, FailureKind, Frame, FrameKind, Objective, shown_polynomial,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The attempts at free variables that one failure keeps. They may share their parts, so there can
/// be exponentially many.
const MOST_ATTEMPTS: u32 = 200;
/// ACL2's type-set of anything at all.
const UNKNOWN_TYPE: i64 = -1;

type Memo<T> = FxHashMap<Fingerprint, T>;

/// Remembers each conversion until the wire's tables are reset.
#[derive(Default)]
pub struct Converter {
    terms: Memo<Term>,
    substs: Memo<Subst>,
    type_alists: Memo<TypeAlist>,
    ancestors: Memo<Ancestors>,
    geneqvs: Memo<Object>,
    rules: Memo<Arc<Rule>>,
    failures: Memo<Arc<Failure>>,
}

/// The fields of a `frame` message.
pub struct FrameParts<'a> {
    pub function: &'a Object,
    pub bkptr: &'a Object,
    pub term: &'a Object,
    pub alist: &'a Object,
    pub obj: &'a Object,
    pub geneqv: &'a Object,
    pub rule: &'a Object,
}

impl Converter {
    fn memoized<T: Clone>(
        &mut self,
        object: &Object,
        memo: fn(&mut Self) -> &mut Memo<T>,
        make: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if let Some(known) = memo(self).get(&object.fingerprint()) {
            return known.clone();
        }
        let made = deep(|| make(self));
        memo(self).insert(object.fingerprint(), made.clone());
        made
    }

    /// Converts a list item by item, sharing the tails that were converted before.
    fn chain<T>(
        &mut self,
        list: &Object,
        memo: fn(&mut Self) -> &mut Memo<Chain<T>>,
        item: fn(&mut Self, &Object) -> T,
    ) -> Chain<T> {
        let Some((first, rest)) = list.pair() else {
            return Chain::EMPTY;
        };
        self.memoized(list, memo, |this| {
            let rest = this.chain(rest, memo, item);
            rest.push(item(this, first))
        })
    }

    pub fn term(&mut self, object: &Object) -> Term {
        Term::from_object(object, &mut self.terms)
    }

    fn terms(&mut self, list: &Object) -> Vec<Term> {
        list.iter().map(|term| self.term(term)).collect()
    }

    pub fn sequence(&mut self, list: &Object) -> Term {
        Term::sequence(self.terms(list))
    }

    pub fn subst(&mut self, alist: &Object) -> Subst {
        let binding = |this: &mut Self, pair: &Object| {
            let variable = pair.car().symbol().unwrap_or(s::NIL);
            (variable, this.term(pair.cdr()))
        };
        self.chain(alist, |this| &mut this.substs, binding)
    }

    pub fn type_alist(&mut self, alist: &Object) -> TypeAlist {
        let entry = |this: &mut Self, pair: &Object| (this.term(pair.car()), type_set(pair.cdr()));
        self.chain(alist, |this| &mut this.type_alists, entry)
    }

    pub fn ancestors(&mut self, list: &Object) -> Ancestors {
        let ancestor = |this: &mut Self, pair: &Object| Ancestor {
            hyp: this.term(pair.car()),
            runes: pair.cdr().clone(),
        };
        self.chain(list, |this| &mut this.ancestors, ancestor)
    }

    /// From a list of congruence rules.
    pub fn geneqv(&mut self, rules: &Object) -> Object {
        if rules.is_nil() {
            return Object::NIL;
        }
        let make = |_: &mut Self| Object::list(rules.iter().map(shown_congruence));
        self.memoized(rules, |this| &mut this.geneqvs, make)
    }

    /// From `(rune class equiv hyps lhs rhs)`.
    pub fn rule(&mut self, rule: &Object) -> Arc<Rule> {
        let make = |this: &mut Self| {
            let rune = Rune(rule.car().clone());
            let class = RuleClass::named(rule.nth(1).name()).unwrap_or(RuleClass::Rewrite);
            let equiv = rule.nth(2).symbol().unwrap_or(s::EQUAL);
            let hyps = this.terms(rule.nth(3));
            let lhs = this.term(rule.nth(4));
            let rhs = this.term(rule.nth(5));
            Arc::new(Rule::new(rune, (class, equiv), hyps, lhs, rhs))
        };
        self.memoized(rule, |this| &mut this.rules, make)
    }

    /// What an application gave. A linear rule's polynomials become a quoted list.
    pub fn result(&mut self, result: &Object, is_linear: bool) -> Term {
        if is_linear {
            Term::quote(Object::list(result.iter().map(shown_polynomial)))
        } else {
            self.term(result)
        }
    }

    pub fn failure(&mut self, reason: &Object) -> Arc<Failure> {
        let mut attempts_left = MOST_ATTEMPTS;
        let make = |this: &mut Self| Arc::new(this.failure_within(reason, &mut attempts_left));
        self.memoized(reason, |this| &mut this.failures, make)
    }

    /// A reason is `kind` or `(kind . detail)`, perhaps after a hypothesis's number and marks.
    fn failure_within(&mut self, reason: &Object, attempts_left: &mut u32) -> Failure {
        if reason.car().name() == "CACHED" {
            let mut failure = deep(|| self.failure_within(reason.cdr(), attempts_left));
            failure.cached = true;
            return failure;
        }
        if reason.car().keyword() == Some("BINDINGS-LISTED") {
            let mut failure = deep(|| self.failure_within(reason.cdr(), attempts_left));
            failure.is_of_bind_free = true;
            return failure;
        }
        let hyp = reason.car().natural();
        let rest = if hyp.is_some() { reason.cdr() } else { reason };
        let name = if rest.is_cons() { rest.car() } else { rest };
        let detail = rest.cdr();
        let kind = FailureKind::named(name.name().trim_end_matches("-EXTENDED"));

        let mut failure = Failure::new(kind.unwrap_or(FailureKind::Other), hyp.unwrap_or(0));
        match failure.kind {
            FailureKind::RewroteTo => {
                let term = self.term(detail);
                failure.detail = term.is_nil().into();
                failure.term = Some(term);
            }
            FailureKind::FreeVariables if detail.car().is_cons() => {
                failure.attempts = self.attempts(detail, attempts_left);
            }
            FailureKind::FreeVariables => failure.detail = detail.cdr().clone(),
            FailureKind::Other => failure.detail = reason.clone(),
            _ => failure.detail = detail.clone(),
        }
        failure
    }

    /// From a list of `(subst . reason)`, the latest first.
    fn attempts(&mut self, list: &Object, attempts_left: &mut u32) -> Vec<(Subst, Failure)> {
        let mut attempts = Vec::new();
        for attempt in list.iter() {
            if *attempts_left == 0 {
                break;
            }
            *attempts_left -= 1;
            let subst = self.subst(attempt.car());
            attempts.push((subst, self.failure_within(attempt.cdr(), attempts_left)));
        }
        attempts.reverse();
        attempts
    }

    pub fn frame(&mut self, caller: Option<&Frame>, parts: &FrameParts) -> Frame {
        if !parts.rule.is_nil() {
            let rule = self.rule(parts.rule);
            return Frame::of_rule(rule, self.term(parts.term), self.geneqv(parts.geneqv));
        }
        let kind = frame_kind(caller, parts);
        let term = if kind.is_rewriting() {
            self.term(parts.term)
        } else {
            self.sequence(parts.term)
        };
        let bkptr = parts.bkptr;
        let mut position = bkptr.natural().or(bkptr.cdr().natural()).unwrap_or(0);
        // ACL2 8.5 calls the conclusion of an IMPLIES its first argument.
        if kind == FrameKind::Argument && position == 1 && is_conclusion_of(caller, &term) {
            position = 2;
        }
        let objective = match parts.obj.symbol() {
            Some(s::T) => Objective::Establish,
            Some(s::NIL) => Objective::Falsify,
            _ => Objective::Simplify,
        };
        Frame {
            kind,
            position,
            objective,
            term,
            alist: self.subst(parts.alist),
            geneqv: self.geneqv(parts.geneqv),
            rule: None,
        }
    }
}

fn type_set(bits: &Object) -> TypeSet {
    match bits {
        Object::Int(bits) => TypeSet::from_acl2(*bits),
        _ => TypeSet::from_acl2(UNKNOWN_TYPE),
    }
}

/// A congruence rule, `(nume equiv . rune)`, as ACL2 shows it in a geneqv.
fn shown_congruence(rule: &Object) -> Object {
    let equiv = rule.nth(1);
    let rune = rule.nthcdr(2);
    if rune.car().name() == "CONGRUENCE" {
        return list![equiv, rune.nth(1)];
    }
    let is_built_in =
        rune.car().name().starts_with("FAKE-") || rune.nth(1).name() == "IFF-IS-AN-EQUIVALENCE";
    if is_built_in {
        return equiv.clone();
    }
    list![equiv, rune]
}

fn frame_kind(caller: Option<&Frame>, parts: &FrameParts) -> FrameKind {
    match parts.function.name() {
        "REWRITE" => rewriting_kind(caller, parts.bkptr),
        "SIMPLIFY-CLAUSE" => FrameKind::Clause,
        "SETUP-SIMPLIFY-CLAUSE-POT-LST" => FrameKind::PotList,
        "ADD-TERMS-AND-LEMMAS" => FrameKind::Linear,
        "NON-LINEAR-ARITHMETIC" => FrameKind::NonLinear,
        "SYNP" => FrameKind::Syntaxp,
        _ => FrameKind::Other,
    }
}

/// A bkptr is a symbol, `(rhs . n)`, or a number whose meaning depends on the caller.
fn rewriting_kind(caller: Option<&Frame>, bkptr: &Object) -> FrameKind {
    if bkptr.is_cons() {
        return FrameKind::HypothesisRhs;
    }
    if bkptr.natural().is_none() {
        return FrameKind::named(bkptr.name()).unwrap_or(FrameKind::Other);
    }
    match caller.map(|frame| frame.kind) {
        Some(FrameKind::Rule) => FrameKind::Hypothesis,
        Some(FrameKind::Clause) => FrameKind::Literal,
        _ => FrameKind::Argument,
    }
}

fn is_conclusion_of(caller: Option<&Frame>, term: &Term) -> bool {
    match caller.and_then(|frame| frame.term.call()) {
        Some((s::IMPLIES, [hyp, conclusion])) => term == conclusion && term != hyp,
        _ => false,
    }
}
