//! Relieving a rule's hypotheses.

use super::heuristics::{Ancestry, ancestry};
use super::{Aim, Rewriter, Site};
use crate::engine::builtin::clause::is_tautology;
use crate::engine::builtin::eval::Stuck;
use crate::engine::builtin::prover::{Assumption, ProverResult, Ttree};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::matching::unify;
use crate::logic::{Subst, Term};
use crate::trace::{Ancestor, Failure, FailureKind, FrameKind, Objective};

type Relief<T = Subst> = ProverResult<Result<T, Failure>>;

impl Rewriter<'_> {
    /// Relieves the hypotheses from `index` on, binding their free variables.
    pub(super) fn relieve(
        &self,
        lemma: &Lemma,
        index: usize,
        subst: &Subst,
        site: &Site,
    ) -> Relief {
        let Some(written) = lemma.rule.hyps.get(index) else {
            return Ok(Ok(subst.clone()));
        };
        let (hyp, is_forced) = match written.call() {
            Some((s::FORCE | s::CASE_SPLIT, [hyp])) => {
                (hyp, self.enables(s::EXECUTABLE_COUNTERPART, s::FORCE))
            }
            _ => (written, false),
        };
        let unbound = |term: &Term| -> Vec<Symbol> {
            term.variables()
                .into_iter()
                .filter(|name| subst.get(*name).is_none())
                .collect()
        };
        let rest = |subst: &Subst| deep(|| self.relieve(lemma, index + 1, subst, site));
        let verdict = match hyp.call() {
            Some((s::SYNP, [_, _, test])) => self.syntaxp(test, index, subst)?,
            Some((s::EQUAL, [left, right]))
                if unbound(right).is_empty()
                    && let Some(name) =
                        left.variable().filter(|name| subst.get(*name).is_none()) =>
            {
                let ancestors = site.ancestors.push(Ancestor {
                    hyp: hyp.clone(),
                    runes: Object::NIL,
                });
                let value = self.rewrite(
                    right,
                    subst,
                    (FrameKind::HypothesisRhs, index + 1),
                    &Aim::equal(),
                    &Site {
                        ancestors,
                        ..site.clone()
                    },
                )?;
                return rest(&subst.push((name, value)));
            }
            _ if unbound(hyp).is_empty() => {
                self.backchain(lemma, index, (hyp, is_forced), subst, site)?
            }
            _ => {
                let mut failure = Failure::new(FailureKind::FreeVariables, index as u32 + 1);
                for candidate in self
                    .candidates(hyp, subst, site)
                    .into_iter()
                    .take(if lemma.match_once { 1 } else { usize::MAX })
                {
                    let mark = self.mark();
                    match rest(&candidate)? {
                        Ok(subst) => return Ok(Ok(subst)),
                        Err(why) => failure.attempts.push((candidate, why)),
                    }
                    self.retract(mark);
                }
                failure.detail = Object::list(unbound(hyp).into_iter().map(Object::from));
                Err(failure)
            }
        };
        verdict.map_or_else(|failure| Ok(Err(failure)), |()| rest(subst))
    }

    /// The bindings under which `hyp` is assumed, or is a rule with no variables.
    fn candidates(&self, hyp: &Term, subst: &Subst, site: &Site) -> Vec<Subst> {
        let (is_negated, atom) = hyp.strip_not();
        let facts = self
            .world
            .called(atom)
            .into_iter()
            .flat_map(|function| &function.lemmas)
            .map(|lemma| &lemma.rule)
            .filter(|rule| {
                let says_so = rule.rhs.is_quote()
                    && rule.rhs.is_nil() == is_negated
                    && matches!(rule.equiv, s::EQUAL | s::IFF);
                says_so
                    && rule.hyps.is_empty()
                    && rule.lhs.counts().0 == 0
                    && self.theory.enables(&rule.rune)
            });
        self.bindings(hyp, subst, &site.type_alist)
            .chain(facts.filter_map(|rule| unify(atom, &rule.lhs, subst)))
            .collect()
    }

    /// The test is a quoted term, in which each variable stands for the term bound to it.
    fn syntaxp(&self, test: &Term, index: usize, subst: &Subst) -> Relief<()> {
        let test = Term::from_object(
            test.value().unwrap_or(&Object::NIL),
            &mut Default::default(),
        );
        let (names, values): (Vec<Symbol>, Vec<Object>) = subst
            .iter()
            .map(|(name, value)| (*name, value.to_object()))
            .unzip();
        let failure = Failure::new(FailureKind::Syntaxp, index as u32 + 1);
        match self.evaluator().evaluate(&test, &names, &values) {
            Ok(value) => Ok(if value.is_nil() { Err(failure) } else { Ok(()) }),
            Err(Stuck::Halted(halt)) => Err(halt),
            Err(stuck) => Ok(Err(Failure {
                detail: Object::string(&stuck.to_string()),
                ..failure
            })),
        }
    }

    fn backchain(
        &self,
        lemma: &Lemma,
        index: usize,
        (hyp, is_forced): (&Term, bool),
        subst: &Subst,
        site: &Site,
    ) -> Relief<()> {
        let (instance, rune, depth) = (hyp.instance(subst), &lemma.rule.rune, site.ancestors.len());
        let failure = |kind| Failure::new(kind, index as u32 + 1);
        if let Some(truth) = self.decide(&instance, &site.type_alist) {
            return Ok(if truth {
                Ok(())
            } else {
                Err(failure(FailureKind::KnownNil))
            });
        }
        let own_limit = lemma.limits.get(index).copied().flatten();
        let backchain_limit = own_limit
            .map(|limit| limit.saturating_add(depth))
            .into_iter()
            .chain(site.backchain_limit)
            .min();
        let (left, failure) = match ancestry(&instance, rune, &site.ancestors) {
            Ancestry::Assumed => return Ok(Ok(())),
            Ancestry::Suspect => (instance, failure(FailureKind::Ancestors)),
            Ancestry::Fresh if backchain_limit.is_some_and(|limit| depth >= limit) => (
                instance,
                Failure {
                    detail: self.limit_cause(own_limit, site),
                    ..failure(FailureKind::BackchainLimit)
                },
            ),
            Ancestry::Fresh => {
                let (is_negated, atom) = hyp.strip_not();
                let ancestors = site.ancestors.push(Ancestor {
                    hyp: instance.clone(),
                    runes: list![&rune.0],
                });
                let aim = Aim::truth(if is_negated {
                    Objective::Falsify
                } else {
                    Objective::Establish
                });
                let atom = self.rewrite(
                    atom,
                    subst,
                    (FrameKind::Hypothesis, index + 1),
                    &aim,
                    &Site {
                        ancestors,
                        backchain_limit,
                        ..site.clone()
                    },
                )?;
                let left = if is_negated { atom.negated() } else { atom };
                if left.is_true() || !is_negated && is_tautology(&left, self.host)? {
                    return Ok(Ok(()));
                }
                (
                    left.clone(),
                    Failure {
                        detail: left.is_nil().into(),
                        term: Some(left),
                        ..failure(FailureKind::RewroteTo)
                    },
                )
            }
        };
        if !is_forced || left.is_nil() {
            return Ok(Err(failure));
        }
        self.rests_on(&Ttree {
            runes: Vec::new(),
            forced: vec![Assumption {
                term: left,
                type_alist: site.type_alist.clone(),
            }],
        });
        Ok(Ok(()))
    }

    /// Which limit was reached, as [`Failure`] wants it.
    fn limit_cause(&self, own_limit: Option<u32>, site: &Site) -> Object {
        let global = self
            .world
            .settings
            .backchain_limit
            .filter(|limit| site.ancestors.len() >= *limit);
        match (own_limit, global) {
            (Some(0), _) => Object::NIL,
            (_, Some(limit)) => list![Symbol::keyword("GLOBAL"), i64::from(limit)],
            _ => {
                let limit_of = |runes: &Object| {
                    let frame = site.gstack.iter().find(|frame| {
                        frame
                            .rule
                            .as_ref()
                            .is_some_and(|rule| rule.rune.0 == *runes.car())
                    })?;
                    let function = self.world.called(&frame.term)?;
                    function
                        .lemmas
                        .iter()
                        .chain(&function.linear)
                        .find(|it| it.rule.rune.0 == *runes.car())?
                        .limits
                        .iter()
                        .flatten()
                        .min()
                        .copied()
                };
                let enforcers = site
                    .ancestors
                    .iter()
                    .zip(0..)
                    .filter_map(|(ancestor, index)| {
                        Some((
                            index,
                            limit_of(&ancestor.runes).filter(|limit| index + 1 >= *limit)?,
                        ))
                    });
                Object::list(enforcers.map(|(index, limit)| {
                    Object::cons(i64::from(index).into(), i64::from(limit).into())
                }))
            }
        }
    }
}
