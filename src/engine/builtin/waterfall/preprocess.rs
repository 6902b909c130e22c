//! Preprocessing: the simplest rules, and the propositional structure at the top of a goal.

use super::Goal;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::geneqv::Geneqv;
use crate::engine::builtin::linear::Linear;
use crate::engine::builtin::prover::{Halt, Prover, ProverResult};
use crate::engine::builtin::terms::{conditional, disjunction, is_abbreviation};
use crate::engine::builtin::types::Context;
use crate::lisp::{deep, s};
use crate::logic::matching::unify;
use crate::logic::{Kind, Lambda, Rule, RuleClass, Subst, Term};
use crate::trace::{Event, Processor, Replacement, ReplacementKind};
use std::rc::Rc;
use std::sync::Arc;

/// Whether `term` is a disjunction, or with `is_or` false a conjunction.
fn is_junction(term: &Term, is_or: bool) -> bool {
    matches!(term.call(), Some((s::IF, [_, yes, no])) if [yes, no].contains(&&Term::truth(is_or)))
}

impl Prover<'_> {
    pub(super) fn preprocess(&self, goal: &Goal) -> ProverResult<Option<Vec<Clause>>> {
        let is_simplified = matches!(
            goal.history.last,
            Some(Processor::Simplify | Processor::SettledDown)
        );
        if !is_simplified && self.context(&goal.clause, None).is_none() {
            return Ok(Some(Vec::new()));
        }
        let mut literals = goal.clause.clone();
        literals
            .last_mut()
            .into_iter()
            .for_each(|conclusion| *conclusion = self.without_implies(conclusion));
        let whole = self.abbreviate(&disjunction(&literals), &Subst::EMPTY, &Geneqv::iff(), 0)?;
        let (mut denials, mut clauses) = (Vec::new(), Vec::new());
        self.flatten(&whole, false, &mut denials, 0)?;
        // Two conjuncts that deny each other leave the empty clause to prove.
        for denial in tidy(denials).unwrap_or_else(|| vec![Term::truth(true)]) {
            let mut literals = Vec::new();
            self.flatten(&denial.negated(), true, &mut literals, 0)?;
            clauses.extend(tidy(literals).filter(|clause| !clauses.contains(clause)));
        }
        // Early on, ACL2's tau system drops the goals that types and plain inequalities prove.
        if goal.history.steps < 3 || goal.history.last == Some(Processor::SettledDown) {
            clauses.retain(|clause| {
                self.tentatively(|| self.is_evident(clause).then_some(()))
                    .is_none()
            });
        }
        Ok(Some(clauses))
    }

    fn is_evident(&self, clause: &Clause) -> bool {
        self.context(clause, None)
            .is_none_or(|Context { type_alist, .. }| {
                let polys = clause.iter().flat_map(|literal| {
                    match self.linearize(literal, false, &type_alist, &Rc::default()) {
                        Linear::All(polys) => polys,
                        Linear::Either(..) => Vec::new(),
                    }
                });
                self.refute(&polys.map(Rc::new).collect::<Vec<_>>(), &[], &type_alist)
                    .is_some()
            })
    }

    pub(super) fn without_implies(&self, term: &Term) -> Term {
        term.map(&mut |it| match it.call() {
            Some((s::IMPLIES, [hyp, conclusion])) => deep(|| {
                let conclusion = conditional(
                    self.without_implies(conclusion),
                    Term::truth(true),
                    Term::truth(false),
                );
                Some(conditional(
                    self.without_implies(hyp),
                    conclusion,
                    Term::truth(true),
                ))
            }),
            Some((s::HIDE, _)) => Some(it.clone()),
            _ => None,
        })
    }

    /// Uses a rule, and tells the observer.
    fn use_rule(
        &self,
        rule: &Rule,
        target: &Term,
        subst: &Subst,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        self.uses(&rule.rune);
        self.host.emit(Event::ReplacementBegin(Replacement {
            kind: ReplacementKind::Preprocess,
            rune: Some(rule.rune.clone()),
            target: target.clone(),
            assumption: None,
        }));
        let result = self.abbreviate(&rule.rhs, subst, geneqv, depth + 1)?;
        self.host.emit(Event::ReplacementEnd(result.clone()));
        Ok(result)
    }

    /// The newest enabled rule for `term` that is `suitable` and matches.
    fn matching_rule(
        &self,
        term: &Term,
        geneqv: &Geneqv,
        suitable: impl Fn(&Rule) -> bool,
    ) -> Option<(&Rule, Subst)> {
        let lemmas = self
            .world
            .called(term)?
            .lemmas
            .iter()
            .filter(|it| it.loop_stopper.is_empty() && it.controllers.is_empty());
        let mut rules = lemmas.map(|it| &*it.rule).filter(|rule| {
            rule.hyps.is_empty()
                && suitable(rule)
                && geneqv.allows(rule.equiv)
                && self.theory.enables(&rule.rune)
        });
        rules.find_map(|rule| Some((rule, unify(&rule.lhs, term, &Subst::EMPTY)?)))
    }

    fn abbreviate(
        &self,
        term: &Term,
        alist: &Subst,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        self.host.step()?;
        if depth > self.world.settings.depth_limit {
            return Err(Halt::Depth(self.world.settings.depth_limit, "preprocessor"));
        }
        if term.args().is_empty() && term.function().is_none() || term.function() == Some(s::HIDE) {
            return Ok(term.instance(alist));
        }
        let each = term.args().iter().enumerate().map(|(index, arg)| {
            deep(|| self.abbreviate(arg, alist, &self.geneqv_at(term, index, geneqv), depth))
        });
        let args = each.collect::<ProverResult<Vec<Term>>>()?;
        let function = match term.kind() {
            Kind::Lambda(lambda, _) => {
                return deep(|| self.abbreviate_lambda(lambda, args, geneqv, depth));
            }
            _ => term.function().unwrap_or(s::NIL),
        };
        if let Some(value) = self.execute(function, &args)? {
            return Ok(value);
        }
        let call = Term::folded(function, args);
        Ok(match call.call() {
            Some((s::IF, [test, yes, no])) if yes == no || test.is_quote() => {
                if test.is_nil() { no } else { yes }.clone()
            }
            Some((s::IF, [test, yes, no]))
                if yes.is_t() && no.is_nil() && geneqv.allows(s::IFF) =>
            {
                test.clone()
            }
            Some((s::EQUAL, [left, right])) if left == right => Term::truth(true),
            Some((s::IFF | s::SYNP | s::FORCE | s::CASE_SPLIT | s::DOUBLE_REWRITE, args))
                if let Some(function) = self.world.called(&call)
                    && let Some(definition) = &function.definition =>
            {
                deep(|| {
                    self.use_rule(
                        &definition.rule,
                        &call,
                        &Subst::pairs(&function.formals, args),
                        geneqv,
                        depth,
                    )
                })?
            }
            _ => match self
                .matching_rule(&call, geneqv, |rule| rule.class == RuleClass::Abbreviation)
            {
                Some((rule, subst)) => deep(|| self.use_rule(rule, &call, &subst, geneqv, depth))?,
                None => call,
            },
        })
    }

    fn abbreviate_lambda(
        &self,
        lambda: &Lambda,
        args: Vec<Term>,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        let is_simple = |body: &Term| {
            is_abbreviation(lambda.formals.len() as u32, body) || args.iter().all(Term::is_quote)
        };
        let body = if is_simple(&lambda.body) {
            lambda.body.clone()
        } else {
            self.abbreviate(&lambda.body, &Subst::EMPTY, geneqv, depth)?
        };
        if is_simple(&body) {
            return self.abbreviate(&body, &lambda.bind(&args), geneqv, depth);
        }
        Ok(Term::lambda(
            Arc::new(Lambda {
                formals: lambda.formals.clone(),
                body,
            }),
            args,
        ))
    }

    /// Adds literals whose disjunction says that `term` has that `truth`.
    fn flatten(
        &self,
        term: &Term,
        truth: bool,
        literals: &mut Clause,
        depth: u32,
    ) -> ProverResult<()> {
        let (settles, geneqv) = (Term::truth(truth), Geneqv::iff());
        let parts = match (term.call(), term.kind()) {
            (Some((s::NOT, [atom])), _) => vec![(atom.clone(), !truth)],
            (Some((s::IF, [test, yes, no])), _) if *no == settles => {
                vec![(test.clone(), false), (yes.clone(), truth)]
            }
            (Some((s::IF, [test, yes, no])), _) if *yes == settles => {
                vec![(test.clone(), true), (no.clone(), truth)]
            }
            (_, Kind::Lambda(lambda, args)) if is_junction(&lambda.body, truth) => {
                vec![(
                    self.abbreviate(&lambda.body, &lambda.bind(args), &geneqv, depth)?,
                    truth,
                )]
            }
            _ => match self.matching_rule(term, &geneqv, |rule| is_junction(&rule.rhs, truth)) {
                Some((rule, subst)) => {
                    let opened = self.use_rule(rule, term, &subst, &geneqv, depth)?;
                    return deep(|| self.flatten(&opened, truth, literals, depth + 1));
                }
                None => {
                    literals.push(if truth { term.clone() } else { term.negated() });
                    return Ok(());
                }
            },
        };
        parts
            .iter()
            .try_for_each(|(part, truth)| deep(|| self.flatten(part, *truth, literals, depth)))
    }
}
