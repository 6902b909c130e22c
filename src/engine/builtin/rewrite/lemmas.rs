//! Applying rewrite rules and definitions, with the calls of `brkpt1` and `brkpt2` around each.

use super::heuristics::{is_worth_opening, multiplies_ifs, permutes_well};
use super::{Aim, Opening, Rewriter, Site};
use crate::engine::builtin::prover::ProverResult;
use crate::engine::builtin::terms::conditional;
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, s};
use crate::logic::matching::unify;
use crate::logic::{Kind, RuleClass, Subst, Term};
use crate::trace::{
    Attempt, Event, Exit, Failure, FailureKind, Frame, FrameKind, Objective, Replacement,
    ReplacementKind, Tried,
};
use std::sync::Arc;

/// How an application ends.
pub(super) struct Ending {
    pub result: Option<Term>,
    pub failure: Option<Failure>,
    pub subst: Subst,
}

impl Ending {
    pub fn applied(result: Term, subst: Subst) -> Self {
        Self {
            result: Some(result),
            failure: None,
            subst,
        }
    }

    pub fn failed(failure: Failure, subst: Subst) -> Self {
        Self {
            result: None,
            failure: Some(failure),
            subst,
        }
    }

    pub fn rejected(kind: FailureKind, result: Option<Term>, subst: Subst) -> Self {
        Self {
            result,
            failure: Some(Failure::new(kind, 0)),
            subst,
        }
    }
}

impl Site {
    fn is_in_recursion(&self) -> bool {
        self.opening.iter().any(|opening| {
            matches!(
                opening,
                Opening::Function {
                    is_recursive: true,
                    ..
                } | Opening::Call(_)
            )
        })
    }

    fn opening(&self, opening: Opening) -> Self {
        Self {
            opening: self.opening.push(opening),
            ..self.clone()
        }
    }

    fn is_opening(&self, opening: &Opening) -> bool {
        self.opening.iter().any(|it| it == opening)
    }
}

impl Rewriter<'_> {
    /// Simplifies a term whose arguments are simplified.
    pub(super) fn with_lemmas(&self, term: &Term, aim: &Aim, site: &Site) -> ProverResult<Term> {
        let function = match term.kind() {
            Kind::Var(_) => return self.revisit(term, aim, site),
            Kind::Quote(_) => return Ok(term.clone()),
            Kind::Lambda(..) => return self.open_lambda(term, aim, site),
            Kind::Call(function, _) => *function,
        };
        let (target, geneqv, gstack) = (term.clone(), aim.geneqv.0.clone(), site.gstack.clone());
        self.host.emit(Event::Tried(Tried {
            target,
            geneqv,
            gstack,
            rules: self.rule_set(function),
        }));
        if let Some(truth) = self.by_linear_arithmetic(term, aim.objective, site)? {
            return Ok(Term::truth(truth));
        }
        if let Some(result) = self.first_lemma(term, aim, site)? {
            return Ok(result);
        }
        Ok(self
            .expansion(term, aim, site)?
            .unwrap_or_else(|| self.solidify(term, aim, site)))
    }

    pub(super) fn first_lemma(
        &self,
        term: &Term,
        aim: &Aim,
        site: &Site,
    ) -> ProverResult<Option<Term>> {
        for lemma in self
            .world
            .called(term)
            .into_iter()
            .flat_map(|function| &function.lemmas)
        {
            if self.theory.enables(&lemma.rule.rune) && aim.geneqv.allows(lemma.rule.equiv) {
                let result = if lemma.rule.class == RuleClass::Definition {
                    self.open(lemma, term, aim, site)?
                } else {
                    self.replace(lemma, term, aim, site)?
                };
                if result.is_some() {
                    self.uses_congruence(lemma.rule.equiv, &aim.geneqv);
                    return Ok(result);
                }
            }
        }
        Ok(None)
    }

    /// If the rule matches, runs `body` between `brkpt1` and `brkpt2`, and gives a successful result.
    pub(super) fn attempt(
        &self,
        lemma: &Lemma,
        target: &Term,
        geneqv: &Object,
        site: &Site,
        body: impl FnOnce(Subst, &Site) -> ProverResult<Ending>,
    ) -> ProverResult<Option<Term>> {
        let describe = |subst| {
            let Site {
                type_alist,
                ancestors,
                gstack,
                ..
            } = site.clone();
            Attempt {
                rule: lemma.rule.clone(),
                target: target.clone(),
                subst,
                type_alist,
                geneqv: geneqv.clone(),
                ancestors,
                gstack,
            }
        };
        let Some(subst) = unify(&lemma.rule.lhs, target, &Subst::EMPTY) else {
            if self.host.is_monitored(&lemma.rule.rune) {
                self.host.emit(Event::Miss(describe(Subst::EMPTY)));
            }
            return Ok(None);
        };
        let (attempt, mark) = (describe(subst.clone()), self.mark());
        let inner = site.under(Frame::of_attempt(&attempt));
        self.host.emit(Event::Enter(attempt));
        let Ending {
            result,
            failure,
            subst,
        } = body(subst, &inner)?;
        let success = result.clone().filter(|_| failure.is_none());
        match success {
            Some(_) => self.uses(&lemma.rule.rune),
            None => _ = self.retract(mark),
        }
        self.host.emit(Event::Exit(Exit {
            result,
            failure: failure.map(Arc::new),
            subst,
        }));
        Ok(success)
    }

    /// How the function that `term` calls is known on the stack of openings.
    fn opening_of(&self, term: &Term) -> Option<Opening> {
        let clique = &self.world.called(term)?.clique;
        Some(Opening::Function {
            name: clique.first().copied().or(term.function())?,
            is_recursive: !clique.is_empty(),
        })
    }

    fn replace(
        &self,
        lemma: &Lemma,
        term: &Term,
        aim: &Aim,
        site: &Site,
    ) -> ProverResult<Option<Term>> {
        let rule = &lemma.rule;
        let is_counterproductive =
            aim.objective == Objective::Establish && rule.rhs.is_nil() && !rule.hyps.is_empty();
        let would_reopen = || {
            self.opening_of(term).is_some_and(|it| site.is_opening(&it))
                && rule
                    .rhs
                    .subterms()
                    .any(|it| it.function() == term.function())
        };
        if is_counterproductive || would_reopen() {
            return Ok(None);
        }
        self.attempt(lemma, term, &aim.geneqv.0, site, |subst, site| {
            if !permutes_well(lemma, &subst) {
                return Ok(Ending::rejected(FailureKind::LoopStopper, None, subst));
            }
            Ok(match self.relieve(lemma, 0, &subst, site)? {
                Ok(subst) => Ending::applied(
                    self.rewrite(&rule.rhs, &subst, (FrameKind::Rhs, 0), aim, site)?,
                    subst,
                ),
                Err(failure) => Ending::failed(failure, subst),
            })
        })
    }

    /// Opens a definition, and keeps the result if it looks like progress.
    fn open(
        &self,
        lemma: &Lemma,
        term: &Term,
        aim: &Aim,
        site: &Site,
    ) -> ProverResult<Option<Term>> {
        let (rule, is_recursive) = (&lemma.rule, !lemma.controllers.is_empty());
        let Some(name) = lemma
            .controllers
            .first()
            .map(|(name, _)| *name)
            .or(term.function())
        else {
            return Ok(None);
        };
        let opening = Opening::Function { name, is_recursive };
        if site.is_opening(&opening) || site.is_opening(&Opening::Call(term.clone())) {
            return Ok(None);
        }
        let counts_ifs = !is_recursive && !site.is_in_recursion();
        let result = self.attempt(lemma, term, &aim.geneqv.0, site, |subst, site| {
            if counts_ifs && multiplies_ifs(term.args(), rule.lhs.args(), &rule.rhs) {
                return Ok(Ending::rejected(FailureKind::TooManyIfsBefore, None, subst));
            }
            let subst = match self.relieve(lemma, 0, &subst, site)? {
                Ok(subst) => subst,
                Err(failure) => return Ok(Ending::failed(failure, subst)),
            };
            let body = self.rewrite(
                &rule.rhs,
                &subst,
                (FrameKind::Body, 0),
                aim,
                &site.opening(opening),
            )?;
            if counts_ifs && multiplies_ifs(term.args(), term.args(), &body) {
                return Ok(Ending::rejected(
                    FailureKind::TooManyIfsAfter,
                    Some(body),
                    subst,
                ));
            }
            if is_recursive && !is_worth_opening(lemma, term, &body, self.top_clause, self.clause) {
                return Ok(Ending::rejected(
                    FailureKind::Unattractive,
                    Some(body),
                    subst,
                ));
            }
            // The recursive calls were held shut, and may open in their turn.
            let may_open = |it: &Term| {
                lemma
                    .controllers
                    .iter()
                    .any(|(name, _)| it.function() == Some(*name))
                    && !self.ignored.contains(it)
            };
            if !body.subterms().any(may_open) {
                return Ok(Ending::applied(body, subst));
            }
            let again = self.rewrite(
                &body,
                &Subst::EMPTY,
                (FrameKind::RewrittenBody, 0),
                aim,
                &site.opening(Opening::Call(term.clone())),
            )?;
            Ok(Ending::applied(again, subst))
        })?;
        Ok(result.filter(|result| result != term))
    }

    pub(super) fn open_lambda(&self, term: &Term, aim: &Aim, site: &Site) -> ProverResult<Term> {
        let Kind::Lambda(lambda, args) = term.kind() else {
            return Ok(term.clone());
        };
        let counts_ifs =
            !site.is_in_recursion() && !self.expand.iter().any(|pattern| pattern.matches(term));
        let formals: Vec<Term> = lambda.formals.iter().copied().map(Term::var).collect();
        if !counts_ifs || !multiplies_ifs(args, &formals, &lambda.body) {
            let mark = self.mark();
            let body = self.rewrite(
                &lambda.body,
                &lambda.bind(args),
                (FrameKind::LambdaBody, 0),
                aim,
                site,
            )?;
            if !counts_ifs || !multiplies_ifs(args, args, &body) {
                return Ok(body);
            }
            self.retract(mark);
        }
        Ok(self.solidify(term, aim, site))
    }

    /// Whether `term` is `call`, perhaps with constants for variables that do not control its recursion.
    fn is_induction_call(&self, call: &Term, term: &Term) -> bool {
        let Some((name, args)) = call.call().filter(|_| call.same_head(term)) else {
            return false;
        };
        let definition = self
            .world
            .called(call)
            .and_then(|function| function.definition.as_ref());
        let flags =
            definition.and_then(|lemma| lemma.controllers.iter().find(|(it, _)| *it == name));
        let keeps_controllers = || {
            flags.is_some_and(|(_, flags)| {
                args.iter()
                    .zip(term.args())
                    .zip(flags)
                    .all(|((before, now), flag)| !flag || before == now)
            })
        };
        let binds_constants = |subst: Subst| {
            subst
                .iter()
                .all(|(name, value)| value.is_quote() || value.variable() == Some(*name))
        };
        self.enables(s::DEFINITION, name)
            && (call == term
                || keeps_controllers()
                    && unify(call, term, &Subst::EMPTY).is_some_and(binds_constants))
    }

    /// Opens a call that a hint or the induction asked to have opened.
    fn expansion(&self, term: &Term, aim: &Aim, site: &Site) -> ProverResult<Option<Term>> {
        let asked = self.expand.iter().any(|pattern| pattern.matches(term))
            || self
                .opened
                .iter()
                .any(|call| self.is_induction_call(call, term));
        let Some(rule) = self
            .world
            .called(term)
            .filter(|_| asked)
            .and_then(|function| function.definition.as_ref())
            .map(|lemma| &lemma.rule)
        else {
            return Ok(None);
        };
        let Some(subst) = unify(&rule.lhs, term, &Subst::EMPTY) else {
            return Ok(None);
        };
        let hidden = || Term::apply(s::HIDE, [rule.lhs.clone()]);
        let body = rule.hyps.iter().rfold(rule.rhs.clone(), |body, hyp| {
            conditional(hyp.clone(), body, hidden())
        });
        self.uses(&rule.rune);
        self.moved(
            Replacement {
                kind: ReplacementKind::Expansion,
                rune: Some(rule.rune.clone()),
                target: term.clone(),
                assumption: None,
            },
            &body.instance(&subst),
        );
        self.rewrite(&body, &subst, (FrameKind::Expansion, 0), aim, site)
            .map(Some)
    }
}
