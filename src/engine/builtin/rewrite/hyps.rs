//! Relieving a rule's hypotheses.

use super::ancestors::{Ancestry, ancestors_check};
use super::state::{Aim, Bkptr, Context, Rewriter};
use crate::engine::builtin::clausify::is_tautology;
use crate::engine::builtin::eval::Stuck;
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::prover::Assumption;
use crate::engine::builtin::terms::{forced, free_variables, is_ground};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::matching::unify;
use crate::logic::{Subst, Term};
use crate::trace::{Ancestor, Failure, FailureKind, FrameKind, Objective, Use, UseKind};

/// The outer error halts the proof. The inner one says why a hypothesis was not relieved.
type Relief<T> = ProverResult<Result<T, Failure>>;

/// One hypothesis of a rule.
#[derive(Clone, Copy)]
struct Hyp<'a> {
    lemma: &'a Lemma,
    index: usize,
    /// Without any `FORCE`.
    term: &'a Term,
    is_forced: bool,
}

impl Hyp<'_> {
    fn failure(&self, kind: FailureKind) -> Failure {
        Failure::new(kind, self.index as u32 + 1)
    }

    /// The use that puts off `needed`, which is what is left of it. The rule's frame is the newest.
    fn forcing(&self, needed: &Term, context: &Context) -> Use {
        let rule = &self.lemma.rule;
        let kind = match rule.hyps[self.index].function() {
            Some(s::CASE_SPLIT) => UseKind::CaseSplit,
            _ => UseKind::Forced,
        };
        let target = context.gstack.first().map(|frame| frame.term.clone());
        Use {
            needed: Some(needed.clone()),
            ..Use::new(kind, Some(rule.rune.clone()), target)
        }
    }

    /// The backchain limit that the rule gives it.
    fn own_limit(&self) -> Option<u32> {
        *self.lemma.limits.get(self.index)?
    }

    /// How many ancestors there may be under it: the tighter of its own limit and the context's.
    fn backchain_limit(&self, context: &Context) -> Option<u32> {
        let Some(own) = self.own_limit() else {
            return context.backchain_limit;
        };
        let own = own.saturating_add(context.ancestors.len());
        match context.backchain_limit {
            Some(inherited) => Some(inherited.min(own)),
            None => Some(own),
        }
    }
}

/// A hypothesis that backchaining did not show.
struct Unrelieved {
    /// What is left of it, to be assumed if it is forced.
    remainder: Term,
    failure: Failure,
}

impl Rewriter<'_> {
    /// Gives `subst` with the hypotheses' free variables bound too.
    pub(super) fn relieve_hyps(
        &self,
        lemma: &Lemma,
        subst: &Subst,
        context: &Context,
    ) -> Relief<Subst> {
        self.relieve_from(lemma, 0, subst, context)
    }

    fn relieve_from(
        &self,
        lemma: &Lemma,
        index: usize,
        subst: &Subst,
        context: &Context,
    ) -> Relief<Subst> {
        let Some(written) = lemma.rule.hyps.get(index) else {
            return Ok(Ok(subst.clone()));
        };
        let under_force = forced(written);
        let hyp = Hyp {
            lemma,
            index,
            term: under_force.unwrap_or(written),
            is_forced: under_force.is_some() && self.enables(s::EXECUTABLE_COUNTERPART, s::FORCE),
        };
        let verdict = if let Some((s::SYNP, [_, _, test])) = hyp.term.call() {
            self.relieve_syntaxp(hyp, test, subst)?
        } else if let Some(extended) = self.bind_variable(hyp, subst, context)? {
            return self.relieve_after(hyp, &extended, context);
        } else if free_variables(hyp.term, subst).is_empty() {
            self.relieve_bound_hyp(hyp, subst, context)?
        } else {
            return self.relieve_with_free_variables(hyp, subst, context);
        };
        match verdict {
            Ok(()) => self.relieve_after(hyp, subst, context),
            Err(failure) => Ok(Err(failure)),
        }
    }

    fn relieve_after(&self, hyp: Hyp, subst: &Subst, context: &Context) -> Relief<Subst> {
        deep(|| self.relieve_from(hyp.lemma, hyp.index + 1, subst, context))
    }

    /// If it is a binding hypothesis, `(EQUAL var term)`, binds the variable to the rewritten term.
    fn bind_variable(
        &self,
        hyp: Hyp,
        subst: &Subst,
        context: &Context,
    ) -> ProverResult<Option<Subst>> {
        let Some((s::EQUAL, [left, right])) = hyp.term.call() else {
            return Ok(None);
        };
        let Some(name) = left.variable() else {
            return Ok(None);
        };
        if subst.get(name).is_some() || !free_variables(right, subst).is_empty() {
            return Ok(None);
        }
        let ancestor = Ancestor {
            hyp: hyp.term.clone(),
            runes: Object::NIL,
        };
        let context = Context {
            ancestors: context.ancestors.push(ancestor),
            ..context.clone()
        };
        let bkptr = Bkptr::nth(FrameKind::HypothesisRhs, hyp.index);
        let value = self.rewrite(right, subst, bkptr, &Aim::equal(), &context)?;
        Ok(Some(subst.push((name, value))))
    }

    /// Tries each way to bind the free variables, until the later hypotheses are relieved too.
    fn relieve_with_free_variables(
        &self,
        hyp: Hyp,
        subst: &Subst,
        context: &Context,
    ) -> Relief<Subst> {
        let mut candidates = self.free_variable_bindings(hyp.term, subst, context);
        if hyp.lemma.match_once {
            candidates.truncate(1);
        }
        let mut failure = hyp.failure(FailureKind::FreeVariables);
        for candidate in candidates {
            let mark = self.mark();
            match self.relieve_after(hyp, &candidate, context)? {
                Ok(extended) => return Ok(Ok(extended)),
                Err(why) => failure.attempts.push((candidate, why)),
            }
            self.retract(mark);
        }
        let names = free_variables(hyp.term, subst);
        failure.detail = Object::list(names.into_iter().map(Object::from));
        Ok(Err(failure))
    }

    /// The bindings under which `hyp` is assumed, or is a rule with no variables.
    fn free_variable_bindings(&self, hyp: &Term, subst: &Subst, context: &Context) -> Vec<Subst> {
        let mut found: Vec<Subst> = self
            .search_type_alist(hyp, subst, &context.type_alist)
            .collect();
        let (is_negated, atom) = hyp.strip_not();
        for lemma in self.world.lemmas(atom) {
            let rule = &lemma.rule;
            let has_that_truth = rule.rhs.is_quote()
                && rule.rhs.is_nil() == is_negated
                && matches!(rule.equiv, s::EQUAL | s::IFF);
            let is_ground_unit = rule.hyps.is_empty() && is_ground(&rule.lhs);
            if has_that_truth
                && is_ground_unit
                && self.theory.enables(&rule.rune)
                && let Some(extended) = unify(atom, &rule.lhs, subst)
            {
                self.counted(&rule.rune, || found.push(extended), |()| true);
            }
        }
        found
    }

    /// The test is a quoted term, in which each variable stands for the term bound to it.
    fn relieve_syntaxp(&self, hyp: Hyp, test: &Term, subst: &Subst) -> Relief<()> {
        let quoted = test.value().unwrap_or(&Object::NIL);
        let test = Term::from_object(quoted, &mut Default::default());
        let (names, values): (Vec<Symbol>, Vec<Object>) = subst
            .iter()
            .map(|(name, value)| (*name, value.to_object()))
            .unzip();
        let mut failure = hyp.failure(FailureKind::Syntaxp);
        match self.evaluator().evaluate(&test, &names, &values) {
            Ok(value) if value.is_nil() => Ok(Err(failure)),
            Ok(_) => Ok(Ok(())),
            Err(Stuck::Halted(halt)) => Err(halt),
            Err(stuck) => {
                failure.detail = Object::string(&stuck.to_string());
                Ok(Err(failure))
            }
        }
    }

    /// Tries type reasoning, which is cheap, then backchaining, and last forcing.
    fn relieve_bound_hyp(&self, hyp: Hyp, subst: &Subst, context: &Context) -> Relief<()> {
        let instance = hyp.term.instance(subst);
        match self.decide(&instance, &context.type_alist) {
            Some(true) => return Ok(Ok(())),
            Some(false) => return Ok(Err(hyp.failure(FailureKind::KnownNil))),
            None => {}
        }
        let Some(unrelieved) = self.backchain(hyp, instance, subst, context)? else {
            return Ok(Ok(()));
        };
        // To force what is known false would doom the proof.
        if !hyp.is_forced || unrelieved.remainder.is_nil() {
            return Ok(Err(unrelieved.failure));
        }
        self.tell_use(|| hyp.forcing(&unrelieved.remainder, context));
        self.push_assumption(Assumption {
            term: unrelieved.remainder,
            type_alist: context.type_alist.clone(),
        });
        Ok(Ok(()))
    }

    /// Rewrites the hypothesis, if its ancestors and the limits allow. Gives nothing if it holds.
    fn backchain(
        &self,
        hyp: Hyp,
        instance: Term,
        subst: &Subst,
        context: &Context,
    ) -> ProverResult<Option<Unrelieved>> {
        let unrelieved = |remainder, failure| Ok(Some(Unrelieved { remainder, failure }));
        let rune = &hyp.lemma.rule.rune;
        match ancestors_check(&instance, rune, &context.ancestors) {
            Ancestry::Assumed => return Ok(None),
            Ancestry::Suspect => return unrelieved(instance, hyp.failure(FailureKind::Ancestors)),
            Ancestry::Fresh => {}
        }
        let backchain_limit = hyp.backchain_limit(context);
        if backchain_limit.is_some_and(|limit| context.ancestors.len() >= limit) {
            let mut failure = hyp.failure(FailureKind::BackchainLimit);
            failure.detail = self.limit_cause(hyp, context);
            return unrelieved(instance, failure);
        }

        let ancestor = Ancestor {
            hyp: instance,
            runes: list![&rune.0],
        };
        let context = Context {
            ancestors: context.ancestors.push(ancestor),
            backchain_limit,
            ..context.clone()
        };
        let (is_negated, atom) = hyp.term.strip_not();
        let objective = if is_negated {
            Objective::Falsify
        } else {
            Objective::Establish
        };
        let bkptr = Bkptr::nth(FrameKind::Hypothesis, hyp.index);
        let atom = self.rewrite(atom, subst, bkptr, &Aim::iff(objective), &context)?;
        let rewritten = if is_negated { atom.negated() } else { atom };
        if rewritten.is_true() || (!is_negated && is_tautology(&rewritten, self.host)?) {
            return Ok(None);
        }
        let mut failure = hyp.failure(FailureKind::RewroteTo);
        failure.detail = rewritten.is_nil().into();
        failure.term = Some(rewritten.clone());
        unrelieved(rewritten, failure)
    }

    /// Which limit was reached, as [`Failure`] wants it: `NIL` for the hypothesis's own,
    /// `(:GLOBAL limit)`, or pairs of an ancestor's index and its rule's limit.
    fn limit_cause(&self, hyp: Hyp, context: &Context) -> Object {
        if hyp.own_limit() == Some(0) {
            return Object::NIL;
        }
        if let Some(limit) = self.world.settings.backchain_limit
            && context.ancestors.len() >= limit
        {
            return list![Symbol::keyword("GLOBAL"), i64::from(limit)];
        }
        let mut enforcers = Vec::new();
        for (ancestor, index) in context.ancestors.iter().zip(0_u32..) {
            if let Some(limit) = self.least_limit(ancestor.runes.car(), context)
                && index + 1 >= limit
            {
                let pair = Object::cons(i64::from(index).into(), i64::from(limit).into());
                enforcers.push(pair);
            }
        }
        Object::list(enforcers)
    }

    /// The least backchain limit of a rule that is being applied, found by way of its frame.
    fn least_limit(&self, rune: &Object, context: &Context) -> Option<u32> {
        let frame = context.gstack.iter().find(|frame| match &frame.rule {
            Some(rule) => rule.rune.0 == *rune,
            None => false,
        })?;
        let function = self.world.called(&frame.term)?;
        let mut lemmas = function.lemmas.iter().chain(&function.linear);
        let lemma = lemmas.find(|lemma| lemma.rule.rune.0 == *rune)?;
        lemma.limits.iter().flatten().min().copied()
    }
}
