//! The waterfall: each goal goes to the first processor that can do something with it, and what none
//! can do waits in a pool for induction.

mod eliminate;
mod fertilize;
mod generalize;
mod hints;
mod induct;
mod irrelevance;
mod preprocess;
mod schemes;
mod simplify;

pub use hints::{Hint, LemmaInstance};

use super::clause::{Clause, subsumes, tidy};
use super::prover::{Assumption, Host, Prover, ProverResult};
use super::world::{Theory, World};
use crate::lisp::{Object, Symbol};
use crate::logic::{Pattern, Term};
use crate::named::Named;
use crate::trace::{ClauseId, Event, Processor, ProofStatus, Step};
use std::rc::Rc;

/// Inductions nest no deeper than this, as in ACL2.
const DEEPEST_INDUCTION: usize = 9;

/// What hints have set for a goal and its descendants.
#[derive(Clone, Default)]
struct Settings {
    theory: Theory,
    expand: Vec<Pattern>,
    do_not: Vec<Processor>,
    do_not_induct: bool,
    keywords: Object,
}

/// The calls that an induction was on, in its conclusion and its hypotheses.
#[derive(Default)]
struct InductionTerms {
    conclusion: Vec<Term>,
    hyps: Vec<Term>,
}

/// What happened to a goal's ancestors in this waterfall.
#[derive(Clone, Default)]
struct History {
    steps: usize,
    last: Option<Processor>,
    has_settled: bool,
    /// Whether anything but simplification has been done.
    is_transformed: bool,
    /// Whether a rewrite has changed it, and whether that was after the induction's calls were gone.
    was_rewritten: bool,
    is_past_induction: bool,
    /// Variables that elimination and generalization made, and those of elimination alone.
    made: Vec<Symbol>,
    made_by_elimination: Vec<Symbol>,
    /// Equations that fertilization has used or linear arithmetic has added.
    equations: Vec<Term>,
}

#[derive(Clone)]
struct Goal {
    id: ClauseId,
    parent: Option<ClauseId>,
    clause: Clause,
    history: History,
    settings: Rc<Settings>,
    induction: Rc<InductionTerms>,
}

/// A goal that waits for induction.
struct Pushed {
    id: ClauseId,
    clause: Clause,
    settings: Rc<Settings>,
    on: Option<Term>,
}

/// Why a proof stops short.
enum Setback {
    Fails(String),
    /// Induction on the conjecture itself looks better than on what it has become.
    Reverts,
}

struct Proof<'a> {
    world: &'a World,
    host: &'a dyn Host,
    conjecture: &'a Term,
    /// Each is used once.
    hints: Vec<&'a Hint>,
    onward_through_failure: bool,
    pool: Vec<Pushed>,
    /// The inductions under way, outermost first.
    inductions: Vec<Pushed>,
    forced: Vec<(ClauseId, Assumption)>,
    root_settings: Rc<Settings>,
}

/// Proves `conjecture`, or says why it could not.
pub fn prove(
    world: &World,
    host: &dyn Host,
    name: &str,
    conjecture: &Term,
    hints: &[Hint],
    onward_through_failure: bool,
) -> Result<(), String> {
    host.emit(Event::ProofBegin {
        name: name.into(),
        conjecture: conjecture.clone(),
    });
    let root_settings = Rc::new(Settings {
        theory: world.theory.clone(),
        ..Settings::default()
    });
    let (pool, inductions, forced) = Default::default();
    let mut proof = Proof {
        world,
        host,
        conjecture,
        hints: hints.iter().collect(),
        onward_through_failure,
        pool,
        inductions,
        forced,
        root_settings,
    };
    let (status, verdict) = match proof.rounds() {
        Ok(None) => (ProofStatus::Proved, Ok(())),
        Ok(Some(why)) => (
            ProofStatus::Failed,
            Err(format!("the proof failed: {why}.")),
        ),
        Err(halt) => (ProofStatus::Aborted, Err(format!("{halt}."))),
    };
    host.emit(Event::ProofEnd(status));
    verdict
}

fn children(like: &Goal, parent: Option<&ClauseId>, clauses: Vec<Clause>) -> Vec<Goal> {
    let count = clauses.len();
    let child = |(index, clause)| {
        // The only goal of a round or an induction has no number.
        let id = if parent.is_none() && count == 1 {
            like.id.clone()
        } else {
            like.id.child(index, count)
        };
        Goal {
            id,
            parent: parent.cloned(),
            clause,
            ..like.clone()
        }
    };
    clauses.into_iter().enumerate().map(child).collect()
}

impl<'a> Proof<'a> {
    fn prover(&self, settings: &Settings) -> Prover<'a> {
        Prover::new(self.world, &settings.theory, self.host)
    }

    fn start(
        id: ClauseId,
        settings: &Rc<Settings>,
        induction: InductionTerms,
        clauses: Vec<Clause>,
    ) -> Vec<Goal> {
        let like = Goal {
            id,
            parent: None,
            clause: Clause::new(),
            history: History::default(),
            settings: settings.clone(),
            induction: Rc::new(induction),
        };
        children(&like, None, clauses)
    }

    /// The conjecture, then what was forced in proving it, and so on. Gives the reason for a failure.
    fn rounds(&mut self) -> ProverResult<Option<String>> {
        let (mut clauses, settings) = (
            vec![vec![self.conjecture.clone()]],
            self.root_settings.clone(),
        );
        for round in 0.. {
            let goals = Self::start(
                ClauseId {
                    round,
                    ..ClauseId::default()
                },
                &settings,
                InductionTerms::default(),
                clauses,
            );
            if let Some(why) = self.round(goals)? {
                return Ok(Some(why));
            }
            let (prover, mut origins) = (self.prover(&settings), Vec::new());
            clauses = Vec::new();
            for (origin, Assumption { term, type_alist }) in std::mem::take(&mut self.forced) {
                let clause = tidy(
                    prover
                        .hyps_about(&term, &type_alist)
                        .iter()
                        .map(Term::negated)
                        .chain([term]),
                );
                if let Some(clause) =
                    clause.filter(|clause| !clauses.iter().any(|known| subsumes(known, clause)))
                {
                    clauses.push(clause);
                    origins.push(origin);
                }
            }
            if clauses.is_empty() {
                break;
            }
            self.host.emit(Event::Forced(origins));
            self.onward_through_failure = true;
        }
        Ok(None)
    }

    fn round(&mut self, mut goals: Vec<Goal>) -> ProverResult<Option<String>> {
        self.inductions.clear();
        loop {
            match self.waterfall(goals)? {
                Some(Setback::Fails(why)) => return Ok(Some(why)),
                Some(Setback::Reverts) => {
                    let id = ClauseId {
                        pool: vec![1],
                        ..ClauseId::default()
                    };
                    self.pool = vec![Pushed {
                        id,
                        clause: vec![self.conjecture.clone()],
                        settings: self.root_settings.clone(),
                        on: None,
                    }];
                    self.forced.clear();
                }
                None => {}
            }
            // A goal that an earlier one in the pool subsumes is proved with that.
            let pushed = loop {
                let Some(pushed) = self.pool.pop() else {
                    return Ok(None);
                };
                if !self
                    .pool
                    .iter()
                    .any(|earlier| induct::generalizes(&earlier.clause, &pushed.clause))
                {
                    break pushed;
                }
            };
            self.inductions
                .retain(|outer| pushed.id.pool.starts_with(&outer.id.pool));
            self.host.emit(Event::Induct {
                pool: pushed.id.clone(),
                clause: Term::sequence(pushed.clause.clone()),
            });
            let name = pushed.id.pool_name();
            if self
                .inductions
                .iter()
                .any(|outer| induct::generalizes(&outer.clause, &pushed.clause))
            {
                return Ok(Some(format!(
                    "{name} is an instance of a goal that it is meant to prove"
                )));
            }
            let Some((clauses, terms)) = self
                .prover(&pushed.settings)
                .induct(&pushed.clause, pushed.on.as_ref())
            else {
                return Ok(Some(format!("no induction scheme is suggested by {name}")));
            };
            goals = Self::start(pushed.id.clone(), &pushed.settings, terms, clauses);
            self.inductions.push(pushed);
        }
    }

    fn waterfall(&mut self, mut pending: Vec<Goal>) -> ProverResult<Option<Setback>> {
        pending.reverse();
        while let Some(mut goal) = pending.pop() {
            let name = goal.id.to_string();
            let hint = self
                .hints
                .iter()
                .position(|hint| hint.goal.eq_ignore_ascii_case(&name))
                .map(|index| self.hints.remove(index));
            if let Some(hint) = hint {
                goal.settings = Rc::new(hint.applied_to(&goal.settings));
                if goal.id == ClauseId::default() {
                    self.root_settings = goal.settings.clone();
                }
            }
            match self.process(&goal, hint)? {
                Ok(children) => pending.extend(children.into_iter().rev()),
                Err(setback) => return Ok(Some(setback)),
            }
        }
        Ok(None)
    }

    /// Gives the goal to each processor in turn.
    fn process(
        &mut self,
        goal: &Goal,
        hint: Option<&Hint>,
    ) -> ProverResult<Result<Vec<Goal>, Setback>> {
        let (prover, on) = (
            self.prover(&goal.settings),
            hint.and_then(|hint| hint.induct.as_ref()),
        );
        let (clause, start) = (Term::sequence(goal.clause.clone()), prover.mark());
        for &processor in Processor::ALL
            .iter()
            .filter(|it| **it != Processor::Induct && !goal.settings.do_not.contains(it))
        {
            let is_for_push = on.is_some() || goal.clause.is_empty();
            if is_for_push && processor != Processor::Push
                || processor == Processor::Hints && hint.is_none()
            {
                continue;
            }
            self.host.step()?;
            self.host.emit(Event::StepBegin {
                goal: goal.id.clone(),
                parent: goal.parent.clone(),
                clause: clause.clone(),
                processor,
            });
            let (mut history, mut setback, in_induction) =
                (goal.history.clone(), None, !goal.id.pool.is_empty());
            let clauses = match processor {
                Processor::Hints => hint
                    .and_then(|hint| prover.apply_hint(hint, &goal.clause))
                    .map(|result| {
                        result.unwrap_or_else(|why| {
                            setback = Some(Setback::Fails(why));
                            Vec::new()
                        })
                    }),
                Processor::Preprocess => prover.preprocess(goal)?,
                Processor::Simplify => prover.simplify(goal, &mut history)?,
                Processor::SettledDown => (!std::mem::replace(&mut history.has_settled, true))
                    .then(|| vec![goal.clause.clone()]),
                Processor::Eliminate => prover.eliminate_destructors(&goal.clause, &mut history),
                Processor::Fertilize => prover.fertilize(goal, &mut history),
                Processor::Generalize => in_induction
                    .then(|| prover.generalize(&goal.clause, &mut history))
                    .flatten(),
                Processor::Irrelevance => in_induction
                    .then(|| irrelevance::eliminate(&goal.clause))
                    .flatten(),
                Processor::Push | Processor::Induct => {
                    setback = self.push(goal, on);
                    Some(Vec::new())
                }
            };
            let mut ttree = prover.retract(start);
            // A step that gives the goal back has done nothing.
            let Some(clauses) = clauses.filter(|clauses| {
                processor == Processor::SettledDown || !clauses.contains(&goal.clause)
            }) else {
                self.host.emit(Event::StepEnd(None));
                continue;
            };
            let mut seen = rustc_hash::FxHashSet::default();
            ttree.runes.retain(|rune| seen.insert(rune.0.fingerprint()));
            let (runes, reverts) = (
                Object::list(ttree.runes.into_iter().map(|rune| rune.0)),
                matches!(setback, Some(Setback::Reverts)),
            );
            self.host.emit(Event::StepEnd(Some(Step {
                runes,
                hints: goal.settings.keywords.clone(),
                reverts,
            })));
            self.forced.extend(
                ttree
                    .forced
                    .into_iter()
                    .map(|assumption| (goal.id.clone(), assumption)),
            );
            return Ok(setback.map_or_else(
                || Ok(self.successors(goal, processor, history, clauses)),
                Err,
            ));
        }
        Ok(Err(Setback::Fails(format!(
            "no processor may work on {}",
            goal.id
        ))))
    }

    fn successors(
        &self,
        goal: &Goal,
        processor: Processor,
        mut history: History,
        clauses: Vec<Clause>,
    ) -> Vec<Goal> {
        let only_clausifies = processor == Processor::Preprocess
            && !history.was_rewritten
            && matches!(&clauses[..], [only] if super::terms::implication(only) == *self.conjecture);
        history.is_transformed |=
            processor == Processor::Hints || processor.is_past_simplification();
        (history.steps, history.last) = (history.steps + 1, Some(processor));
        let like = Goal {
            history,
            ..goal.clone()
        };
        if processor == Processor::SettledDown || only_clausifies && goal.history.steps == 0 {
            return clauses
                .into_iter()
                .map(|clause| Goal {
                    clause,
                    ..like.clone()
                })
                .collect();
        }
        children(&like, Some(&goal.id), clauses)
    }

    fn push(&mut self, goal: &Goal, on: Option<&Term>) -> Option<Setback> {
        let (is_top_level, is_free) = (goal.id.pool.is_empty(), on.is_none());
        if goal.clause.is_empty() {
            return Some(Setback::Fails(format!("{} is NIL", goal.id)));
        }
        if is_free && (goal.settings.do_not_induct || goal.id.pool.len() >= DEEPEST_INDUCTION) {
            return Some(Setback::Fails(format!(
                "{} needs an induction, and none is allowed there",
                goal.id
            )));
        }
        if is_free
            && is_top_level
            && !self.onward_through_failure
            && (goal.history.is_transformed || !self.pool.is_empty())
        {
            return Some(Setback::Reverts);
        }
        let mut id = goal.id.pool_goal();
        let siblings = self
            .pool
            .iter()
            .filter(|other| {
                other
                    .id
                    .pool
                    .split_last()
                    .is_some_and(|(_, parent)| parent == id.pool)
            })
            .count();
        id.pool.push(siblings as u32 + 1);
        self.pool.push(Pushed {
            id,
            clause: goal.clause.clone(),
            settings: goal.settings.clone(),
            on: on.cloned(),
        });
        None
    }
}
