//! A whole proof: forcing rounds, each of inductions, each of goals that go down the waterfall.

use super::failure::{Abort, ProofError, ProofFailure};
use super::goal::{Goal, HintSettings, History, InductionTerms};
use super::hints::Hint;
use super::irrelevance::eliminate_irrelevance;
use super::pool::Pool;
use crate::engine::builtin::clause::{Clause, is_subset, tidy};
use crate::engine::builtin::host::{Host, ProverResult};
use crate::engine::builtin::prover::{Assumption, Prover, Ttree};
use crate::engine::builtin::world::World;
use crate::lisp::Object;
use crate::logic::connectives::implication;
use crate::logic::{RuneClass, Term};
use crate::named::Named;
use crate::trace::{ClauseId, Event, Processor, ProofStatus, Step};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Inductions nest no deeper than this, as in ACL2.
const DEEPEST_INDUCTION: usize = 9;

/// Proves `conjecture`, or says why it could not. `otf_flg` is ACL2's `:otf-flg`.
pub fn prove(
    world: &World,
    host: &dyn Host,
    name: &str,
    conjecture: &Term,
    hints: &[Hint],
    otf_flg: bool,
) -> Result<(), ProofError> {
    host.tell_world(world);
    host.emit(Event::ProofBegin {
        name: name.into(),
        conjecture: conjecture.clone(),
    });
    let root_settings = HintSettings {
        theory: world.theory.clone(),
        ..HintSettings::default()
    };
    let mut proof = Proof {
        world,
        host,
        conjecture,
        unused_hints: hints.iter().collect(),
        may_revert: !otf_flg,
        pool: Pool::default(),
        forced: Vec::new(),
        checkpoints: Vec::new(),
        root_settings: Rc::new(root_settings),
    };
    proof.introduce_all(conjecture);
    let verdict = proof.rounds();
    if verdict.is_err() {
        proof.introduce_suspects();
    }
    let status = match verdict {
        Ok(()) => ProofStatus::Proved,
        Err(ProofError::Failed(_)) => ProofStatus::Failed,
        Err(ProofError::Halted(_)) => ProofStatus::Aborted,
    };
    host.emit(Event::ProofEnd(status));
    verdict
}

struct Proof<'a> {
    world: &'a World,
    host: &'a dyn Host,
    conjecture: &'a Term,
    unused_hints: Vec<&'a Hint>,
    /// Whether the goals so far may be dropped for an induction on the conjecture itself.
    may_revert: bool,
    pool: Pool,
    /// What the next round must prove.
    forced: Vec<Forced>,
    /// The goals that simplification has left, each as a sequence of literals.
    checkpoints: Vec<Term>,
    /// The settings of `Goal`, with its hint, which an induction on the conjecture keeps.
    root_settings: Rc<HintSettings>,
}

struct Forced {
    /// The goal in which it was forced.
    origin: ClauseId,
    assumption: Assumption,
}

/// What a processor made of a goal.
enum Signal {
    /// It leaves the goal to the next processor.
    Miss,
    /// The goal follows from these.
    Hit(Vec<Clause>),
    Abort(Abort),
}

impl<'a> Proof<'a> {
    fn prover(&self, settings: &HintSettings) -> Prover<'a> {
        Prover::new(self.world, &settings.theory, self.host)
    }

    /// Has the observer know the rules for each function in `term`.
    fn introduce_all(&self, term: &Term) {
        if !self.host.is_watched() {
            return;
        }
        let mut functions = Vec::from_iter(term.functions());
        functions.sort_by(|a, b| a.order(*b));
        for function in functions {
            self.host.introduce(self.world, function);
        }
    }

    /// The functions that someone may ask about after a failure: those in the checkpoints, and in
    /// the rules of type reasoning and forward chaining, whose terms the rewriter may never see.
    fn introduce_suspects(&self) {
        let mut terms = self.checkpoints.clone();
        for rune in self.host.tried_runes() {
            if let Some(RuneClass::TypePrescription | RuneClass::ForwardChaining) =
                rune.known_class()
            {
                terms.extend(self.world.theorems.get(&rune.base()).cloned());
            }
        }
        self.introduce_all(&Term::sequence(terms));
    }

    /// The conjecture, then what was forced in proving it, and so on.
    fn rounds(&mut self) -> Result<(), ProofError> {
        let settings = self.root_settings.clone();
        let mut clauses = vec![vec![self.conjecture.clone()]];
        let mut id = ClauseId::default();
        while !clauses.is_empty() {
            let goals = Goal::roots(&id, &settings, InductionTerms::default(), clauses);
            self.round(goals)?;
            clauses = self.take_forced_clauses(&settings);
            // A forced hypothesis is not the conjecture, so there is nothing to revert to.
            self.may_revert = false;
            id.round += 1;
        }
        Ok(())
    }

    /// The goals of the next forcing round, which it announces if there are any.
    fn take_forced_clauses(&mut self, settings: &HintSettings) -> Vec<Clause> {
        let prover = self.prover(settings);
        let mut clauses: Vec<Clause> = Vec::new();
        let mut origins = Vec::new();
        for Forced { origin, assumption } in std::mem::take(&mut self.forced) {
            let hyps = prover.hyps_about(&assumption.term, &assumption.type_alist);
            let literals = hyps.iter().map(Term::negated).chain([assumption.term]);
            if let Some(clause) = tidy(literals)
                && !clauses.iter().any(|known| is_subset(known, &clause))
            {
                clauses.push(clause);
                origins.push(origin);
            }
        }
        if !clauses.is_empty() {
            self.host.emit(Event::Forced(origins));
        }
        clauses
    }

    /// Proves the goals, and by induction all that they leave in the pool.
    fn round(&mut self, mut goals: Vec<Goal>) -> Result<(), ProofError> {
        self.pool = Pool::default();
        loop {
            match self.waterfall(goals) {
                Ok(()) => {}
                Err(Abort::Fail(why)) => return Err(why.into()),
                Err(Abort::Halt(halt)) => return Err(halt.into()),
                Err(Abort::Revert) => {
                    self.pool.revert(self.conjecture, &self.root_settings);
                    self.forced.clear();
                }
            }
            let Some(next) = self.pool.pop() else {
                return Ok(());
            };
            self.host
                .tell_context(&next.settings.theory, &next.settings.described);
            self.host.emit(Event::Induct {
                pool: next.id.clone(),
                pushed_by: None,
                clause: Term::sequence(next.clause.clone()),
            });
            if self.pool.is_subsumed_by_parent(&next) {
                return Err(ProofFailure::SubsumedByParent(next.id).into());
            }
            let prover = self.prover(&next.settings);
            let Some(induction) = prover.induct(&next.clause, next.induct_hint.as_ref()) else {
                return Err(ProofFailure::NoInductionScheme(next.id).into());
            };
            goals = Goal::roots(&next.id, &next.settings, induction.terms, induction.cases);
            self.pool.begin_induction(next);
        }
    }

    /// Works on the goals and their subgoals, depth first, until each is proved or in the pool.
    fn waterfall(&mut self, mut pending: Vec<Goal>) -> Result<(), Abort> {
        pending.reverse();
        while let Some(mut goal) = pending.pop() {
            let hint = self.take_hint(&goal.id);
            if let Some(hint) = hint {
                goal.settings = Rc::new(hint.applied_to(&goal.settings));
                if goal.id == ClauseId::default() {
                    self.root_settings = goal.settings.clone();
                }
            }
            let subgoals = self.process(&goal, hint)?;
            pending.extend(subgoals.into_iter().rev());
        }
        Ok(())
    }

    /// Each hint is used once, though a goal may come by again under the same name.
    fn take_hint(&mut self, id: &ClauseId) -> Option<&'a Hint> {
        let name = id.to_string();
        let is_for_goal = |hint: &&Hint| hint.goal.eq_ignore_ascii_case(&name);
        let index = self.unused_hints.iter().position(is_for_goal)?;
        Some(self.unused_hints.remove(index))
    }

    /// Gives the goal to each processor in turn, until one does something with it.
    fn process(&mut self, goal: &Goal, hint: Option<&Hint>) -> Result<Vec<Goal>, Abort> {
        let prover = self.prover(&goal.settings);
        let start = prover.mark();
        let clause = Term::sequence(goal.clause.clone());
        let hints = match hint {
            Some(hint) => hint.described(&goal.settings),
            None => goal.settings.described.clone(),
        };
        self.host.tell_context(&goal.settings.theory, &hints);
        for &processor in Processor::ALL {
            if !may_try(processor, goal, hint) {
                continue;
            }
            if processor.is_past_simplification() && self.checkpoints.last() != Some(&clause) {
                self.checkpoints.push(clause.clone());
            }
            self.host.step()?;
            self.host.emit(Event::StepBegin {
                goal: goal.id.clone(),
                parent: goal.parent.clone(),
                clause: clause.clone(),
                processor,
            });
            let mut history = goal.history.clone();
            let signal = self.apply(processor, &prover, goal, hint, &mut history)?;
            let ttree = prover.retract(start);
            self.end_step(goal, &signal, ttree);
            match signal {
                Signal::Miss => {}
                Signal::Hit(clauses) => {
                    return Ok(self.successors(goal, processor, history, clauses));
                }
                Signal::Abort(abort) => return Err(abort),
            }
        }
        Err(Abort::Fail(ProofFailure::NoProcessor(goal.id.clone())))
    }

    fn apply(
        &mut self,
        processor: Processor,
        prover: &Prover,
        goal: &Goal,
        hint: Option<&Hint>,
        history: &mut History,
    ) -> ProverResult<Signal> {
        let clauses = match processor {
            Processor::Hints => match hint {
                Some(hint) if hint.makes_goals() => match prover.apply_hint(hint, &goal.clause) {
                    Ok(clauses) => Some(clauses),
                    Err(why) => return Ok(Signal::Abort(Abort::Fail(why))),
                },
                _ => None,
            },
            Processor::Preprocess => Some(prover.preprocess(goal)?),
            Processor::Simplify => prover.simplify(goal, history)?,
            // The first time that a goal stops changing, it goes round again with less held back.
            Processor::SettledDown if !history.has_settled => {
                history.has_settled = true;
                return Ok(Signal::Hit(vec![goal.clause.clone()]));
            }
            Processor::SettledDown => None,
            Processor::Eliminate => prover.eliminate_destructors(&goal.clause, history),
            Processor::Fertilize => prover.fertilize(goal, history),
            // These can make a theorem false, so the user's own conjecture gets an induction first.
            Processor::Generalize | Processor::Irrelevance if !goal.is_under_induction() => None,
            Processor::Generalize => prover.generalize(&goal.clause, history),
            Processor::Irrelevance => eliminate_irrelevance(&goal.clause),
            Processor::Push | Processor::Induct | Processor::ProofBuilder => {
                return Ok(self.push(goal, induct_hint(hint)));
            }
        };
        Ok(match clauses {
            // A step that gives the goal back has done nothing.
            Some(clauses) if !clauses.contains(&goal.clause) => Signal::Hit(clauses),
            _ => Signal::Miss,
        })
    }

    /// Reports what a step used, and keeps what it forced for the next round.
    fn end_step(&mut self, goal: &Goal, signal: &Signal, mut ttree: Ttree) {
        if matches!(signal, Signal::Miss) {
            self.host.emit(Event::StepEnd(None));
            return;
        }
        let mut seen = FxHashSet::default();
        ttree.runes.retain(|rune| seen.insert(rune.0.fingerprint()));
        self.host.emit(Event::StepEnd(Some(Step {
            runes: Object::list(ttree.runes.into_iter().map(|rune| rune.0)),
            hints: goal.settings.keywords.clone(),
            reverts: matches!(signal, Signal::Abort(Abort::Revert)),
        })));
        for assumption in ttree.forced {
            let origin = goal.id.clone();
            self.forced.push(Forced { origin, assumption });
        }
    }

    /// The goals for the `clauses` that `processor` made of `goal`.
    fn successors(
        &self,
        goal: &Goal,
        processor: Processor,
        mut history: History,
        clauses: Vec<Clause>,
    ) -> Vec<Goal> {
        history.steps += 1;
        history.last = Some(processor);
        if processor == Processor::Hints || processor.is_past_simplification() {
            history.is_transformed = true;
        }
        // ACL2 gives no new name to a goal that would print just as it did before.
        let only_clausifies = processor == Processor::Preprocess
            && goal.history.steps == 0
            && matches!(&clauses[..], [only] if implication(only) == *self.conjecture);
        if only_clausifies || processor == Processor::SettledDown {
            let restate = |clause| goal.restated(&history, clause);
            return clauses.into_iter().map(restate).collect();
        }
        goal.subgoals(&history, clauses)
    }

    /// Puts the goal in the pool, unless an induction on it is ruled out.
    fn push(&mut self, goal: &Goal, induct_hint: Option<&Term>) -> Signal {
        let fail = |why| Signal::Abort(Abort::Fail(why));
        if goal.clause.is_empty() {
            return fail(ProofFailure::EmptyClause(goal.id.clone()));
        }
        if induct_hint.is_none() {
            if goal.settings.do_not_induct || goal.id.pool.len() >= DEEPEST_INDUCTION {
                return fail(ProofFailure::InductionForbidden(goal.id.clone()));
            }
            // The conjecture as the user stated it is likelier to suit induction than its pieces.
            let is_a_piece = goal.history.is_transformed || self.pool.has_waiting();
            if self.may_revert && !goal.is_under_induction() && is_a_piece {
                return Signal::Abort(Abort::Revert);
            }
        }
        self.pool.push(goal, induct_hint);
        Signal::Hit(Vec::new())
    }
}

fn induct_hint(hint: Option<&Hint>) -> Option<&Term> {
    hint?.induct.as_ref()
}

fn may_try(processor: Processor, goal: &Goal, hint: Option<&Hint>) -> bool {
    if goal.settings.do_not.contains(&processor) {
        return false;
    }
    if induct_hint(hint).is_some() || goal.clause.is_empty() {
        return processor == Processor::Push;
    }
    match processor {
        Processor::Hints => hint.is_some(),
        Processor::Induct | Processor::ProofBuilder => false,
        _ => true,
    }
}
