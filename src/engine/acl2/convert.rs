//! From ACL2's records, as the hooks send them, to ours.

use crate::lisp::{Fingerprint, Object, deep, list, s};
use crate::logic::{Chain, Rule, RuleClass, Rune, Subst, Term, TypeAlist, TypeSet};
use crate::named::Named;
use crate::trace::{
    Ancestor, Ancestors, Failure, FailureKind, Frame, FrameKind, Objective, RuleSet, polynomial,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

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
    rule_sets: Memo<Arc<RuleSet>>,
    failures: Memo<Arc<Failure>>,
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
            this.chain(rest, memo, item).push(item(this, first))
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
        self.chain(
            alist,
            |this| &mut this.substs,
            |this, pair| (pair.car().symbol().unwrap_or(s::NIL), this.term(pair.cdr())),
        )
    }

    pub fn type_alist(&mut self, alist: &Object) -> TypeAlist {
        let entry = |this: &mut Self, pair: &Object| {
            (
                this.term(pair.car()),
                TypeSet::from_acl2(if let Object::Int(bits) = pair.cdr() {
                    *bits
                } else {
                    -1
                }),
            )
        };
        self.chain(alist, |this| &mut this.type_alists, entry)
    }

    pub fn ancestors(&mut self, list: &Object) -> Ancestors {
        self.chain(
            list,
            |this| &mut this.ancestors,
            |this, pair| Ancestor {
                hyp: this.term(pair.car()),
                runes: pair.cdr().clone(),
            },
        )
    }

    /// From congruence rules, each `(nume equiv . rune)`.
    pub fn geneqv(&mut self, rules: &Object) -> Object {
        let shown = |rule: &Object| match (rule.nth(1), rule.nthcdr(2)) {
            (equiv, rune) if rune.car().name() == "CONGRUENCE" => list![equiv, rune.nth(1)],
            (equiv, rune)
                if rune.car().name().starts_with("FAKE-")
                    || rune.nth(1).name() == "IFF-IS-AN-EQUIVALENCE" =>
            {
                equiv.clone()
            }
            (equiv, rune) => list![equiv, rune],
        };
        if rules.is_nil() {
            Object::NIL
        } else {
            self.memoized(
                rules,
                |this| &mut this.geneqvs,
                |_| Object::list(rules.iter().map(shown)),
            )
        }
    }

    /// From `(rune class equiv hyps lhs rhs)`.
    pub fn rule(&mut self, rule: &Object) -> Arc<Rule> {
        self.memoized(
            rule,
            |this| &mut this.rules,
            |this| {
                let kind = (
                    RuleClass::named(rule.nth(1).name()).unwrap_or(RuleClass::Rewrite),
                    rule.nth(2).symbol().unwrap_or(s::EQUAL),
                );
                Arc::new(Rule::new(
                    Rune(rule.car().clone()),
                    kind,
                    this.terms(rule.nth(3)),
                    this.term(rule.nth(4)),
                    this.term(rule.nth(5)),
                ))
            },
        )
    }

    pub fn rule_set(&mut self, set: &Object) -> Arc<RuleSet> {
        self.memoized(
            set,
            |this| &mut this.rule_sets,
            |this| {
                RuleSet::new(
                    set.iter()
                        .map(|pair| (this.rule(pair.car()), !pair.cdr().is_nil()))
                        .collect(),
                )
            },
        )
    }

    /// From a list of `(relation constant . alist)`.
    pub fn polynomials(&self, polys: &Object) -> Term {
        let shown = polys.iter().map(|poly| {
            let sum: Vec<_> = poly
                .nthcdr(2)
                .iter()
                .map(|pair| {
                    (
                        pair.car().clone(),
                        pair.cdr().rational().unwrap_or_default(),
                    )
                })
                .collect();
            polynomial(
                poly.car().is(s::LESS),
                &poly.nth(1).rational().unwrap_or_default(),
                &sum,
            )
        });
        Term::quote(Object::list(shown))
    }

    pub fn failure(&mut self, reason: &Object) -> Arc<Failure> {
        self.memoized(
            reason,
            |this| &mut this.failures,
            |this| Arc::new(this.failure_under(reason, &mut 200)),
        )
    }

    /// `budget` bounds the attempts at free variables that are kept, as they may share their parts.
    fn failure_under(&mut self, reason: &Object, budget: &mut u32) -> Failure {
        if reason.car().name() == "CACHED" {
            return Failure {
                cached: true,
                ..deep(|| self.failure_under(reason.cdr(), budget))
            };
        }
        let (hyp, rest) = reason
            .car()
            .natural()
            .map_or((0, reason), |hyp| (hyp, reason.cdr()));
        let (name, detail) = rest.pair().unwrap_or((rest, rest.cdr()));
        let kind = FailureKind::named(name.name().trim_end_matches("-EXTENDED"))
            .unwrap_or(FailureKind::Other);
        let mut failure = Failure::new(kind, hyp);
        match kind {
            FailureKind::RewroteTo => {
                let term = self.term(detail);
                (failure.detail, failure.term) = (term.is_nil().into(), Some(term));
            }
            FailureKind::FreeVariables if detail.car().is_cons() => {
                for attempt in detail.iter() {
                    let Some(left) = budget.checked_sub(1) else {
                        break;
                    };
                    *budget = left;
                    failure.attempts.push((
                        self.subst(attempt.car()),
                        self.failure_under(attempt.cdr(), budget),
                    ));
                }
                failure.attempts.reverse();
            }
            FailureKind::FreeVariables => failure.detail = detail.cdr().clone(),
            FailureKind::Other => failure.detail = reason.clone(),
            _ => failure.detail = detail.clone(),
        }
        failure
    }

    pub fn frame(
        &mut self,
        caller: Option<&Frame>,
        [function, bkptr, term, alist, obj, geneqv, rule]: [&Object; 7],
    ) -> Frame {
        let mut position = bkptr.natural().or(bkptr.cdr().natural()).unwrap_or(0);
        let kind = match (function.name(), caller.map(|frame| frame.kind)) {
            ("REWRITE", _) if bkptr.is_cons() => FrameKind::HypothesisRhs,
            ("REWRITE", _) if bkptr.natural().is_none() => {
                FrameKind::named(bkptr.name()).unwrap_or(FrameKind::Other)
            }
            ("REWRITE", Some(FrameKind::Rule)) => FrameKind::Hypothesis,
            ("REWRITE", Some(FrameKind::Clause)) => FrameKind::Literal,
            ("REWRITE", _) => FrameKind::Argument,
            _ if !rule.is_nil() => {
                return Frame::of_rule(self.rule(rule), self.term(term), self.geneqv(geneqv));
            }
            ("SIMPLIFY-CLAUSE", _) => FrameKind::Clause,
            ("SETUP-SIMPLIFY-CLAUSE-POT-LST", _) => FrameKind::PotList,
            ("ADD-TERMS-AND-LEMMAS", _) => FrameKind::Linear,
            ("NON-LINEAR-ARITHMETIC", _) => FrameKind::NonLinear,
            ("SYNP", _) => FrameKind::Syntaxp,
            _ => FrameKind::Other,
        };
        let term = if kind >= FrameKind::Literal {
            self.term(term)
        } else {
            self.sequence(term)
        };
        // ACL2 8.5 calls the conclusion of an IMPLIES its first argument.
        if let (FrameKind::Argument, Some((s::IMPLIES, [hyp, conclusion]))) =
            (kind, caller.and_then(|frame| frame.term.call()))
        {
            position += u32::from(position == 1 && term == *conclusion && term != *hyp);
        }
        let objective = match obj.symbol() {
            Some(s::T) => Objective::Establish,
            Some(s::NIL) => Objective::Falsify,
            _ => Objective::Simplify,
        };
        Frame {
            kind,
            position,
            objective,
            term,
            alist: self.subst(alist),
            geneqv: self.geneqv(geneqv),
            rule: None,
        }
    }
}
