//! What is in the way of a failed proof, or of one term?
//!
//! Each key checkpoint is a [`Scene`](scene::Scene). The leads are what the trace shows of rules
//! that could have acted there and did not. Each is weighed, and the weightiest for each rune
//! becomes a suspect.

mod counterexample;
mod failures;
mod leads;
mod scene;
mod search;
mod untried;
mod weight;

pub(crate) use counterexample::Counterexample;

use super::checkpoints::{self, Selection};
use super::diff::is_of_guards;
use super::loops::{self, Loop};
use super::printed;
use super::why::inquiry::Inquiry;
use super::why::{Advice, Attempt, Explainer, Forcing, Mismatch, Obstacle};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::{Rune, Term};
use crate::store::{GoalId, GoalName, ProofRow, Scope, Trace};
use leads::{Clue, Lead, Leads};
use rustc_hash::FxHashSet;
use scene::Scene;

const MOST_CHECKPOINTS: usize = 8;
const MOST_SUSPECTS: usize = 5;
const MOST_STUCK_TERMS: usize = 4;

/// What a proof was to show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Theorem,
    /// That a measure decreases, as when a function is admitted.
    Termination,
    Guards,
}

/// The calls of a checkpoint that nothing simplified.
pub(crate) struct Stuck {
    pub goal: GoalName,
    pub terms: Vec<Term>,
    /// Whether a hint chose the induction that it is under.
    pub has_induct_hint: bool,
    /// Whether a hint forbade an induction.
    pub may_not_induct: bool,
}

pub(crate) struct Diagnosis {
    pub purpose: Purpose,
    pub proof: ProofRow,
    /// The term that was asked about, if one was.
    pub term: Option<Term>,
    /// The goals that were looked at. For a term that no goal has, there are none.
    pub goals: Vec<GoalName>,
    /// Whether the run has the worlds and theories, and the proof all the applications, to look in.
    pub is_recorded: bool,
    /// Values that make the conjecture false, so that no rule is to blame.
    pub counterexample: Option<Counterexample>,
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
    /// Absent if there is no goal to look at.
    pub stuck: Option<Stuck>,
}

pub(crate) struct Suspect {
    pub rune: Option<Rune>,
    /// The checkpoint that it bears on.
    pub goal: Option<(GoalId, GoalName)>,
    /// The term that the rule matched, or nearly did.
    pub term: Option<Term>,
    /// Whether the checkpoint has that term.
    pub is_in_goal: bool,
    /// The rules that wanted that term settled, the nearest first.
    pub wanted_by: Vec<Rune>,
    pub evidence: Evidence,
    pub advice: Option<Advice>,
    /// Whether the last proof of the same theorem that succeeded used the rune.
    pub was_used_before: bool,
    /// Whether the evidence is strong enough to call it a likely cause.
    pub stands_out: bool,
}

pub(crate) enum Evidence {
    Loop(Box<Loop>),
    Forced(Forcing),
    /// It matched, and failed.
    Blocked(Attempt),
    /// It matches, and is disabled.
    Disabled {
        /// The instance of its right-hand side or conclusion.
        gives: Term,
        /// Those of its hypotheses that the checkpoint does not plainly give.
        unknown_hyps: Vec<Term>,
    },
    /// It matches, and something else kept it off.
    Kept(Obstacle),
    NearMiss(Mismatch),
    /// An earlier proof used it, and the world no longer has it.
    Gone,
}

/// Looks at the key checkpoints of `proof`, which is in `scope`.
pub(crate) fn of_proof(trace: &Trace, scope: &Scope, proof: &ProofRow) -> Result<Diagnosis> {
    let found = checkpoints::of_proof(trace, proof, Selection::Key)?;
    let goals: Vec<GoalId> = found.checkpoints.iter().map(|it| it.goal).collect();
    let mut diagnosis = diagnose(trace, scope, proof, &goals, None)?;
    if let Some(cycle) = loops::of_proof(trace, proof)? {
        diagnosis.suspects.insert(0, Suspect::of_loop(cycle));
        diagnosis.suspects.truncate(MOST_SUSPECTS);
    }
    Ok(diagnosis)
}

/// Looks at `term` in the key checkpoints that have it, or else in the last goal that does.
pub(crate) fn of_term(
    trace: &Trace,
    scope: &Scope,
    proof: &ProofRow,
    term: &Term,
) -> Result<Diagnosis> {
    let mut key = Vec::new();
    let mut last = None;
    for goal in trace.goals(proof.id)? {
        let clause = trace.term(goal.clause)?;
        if clause.contains(term) || printed::terms_of(&clause).contains(term) {
            last = Some(goal.id);
            key.extend(goal.key.then_some(goal.id));
        }
    }
    if key.is_empty() {
        key.extend(last.or(scene::last_goal_with_target(trace, scope, proof, term)?));
    }
    diagnose(trace, scope, proof, &key, Some(term))
}

fn diagnose(
    trace: &Trace,
    scope: &Scope,
    proof: &ProofRow,
    goals: &[GoalId],
    term: Option<&Term>,
) -> Result<Diagnosis> {
    let inquiry = Inquiry::of_proof(trace, scope, proof)?;
    let scenes = Scene::all(
        &inquiry,
        proof,
        &goals[..goals.len().min(MOST_CHECKPOINTS)],
        term,
    )?;
    let mut diagnosis = Diagnosis {
        proof: proof.clone(),
        term: term.cloned(),
        goals: scenes.iter().map(|scene| scene.goal.name.clone()).collect(),
        is_recorded: inquiry.world.is_some() && scope.run.kept_every_application_of(proof),
        counterexample: None,
        suspects: Vec::new(),
        stuck: stuck(&inquiry, &scenes)?,
        purpose: purpose(trace, proof)?,
    };
    if term.is_none() {
        diagnosis.counterexample = counterexample::seek(&inquiry, proof)?;
    }
    if diagnosis.counterexample.is_some() {
        return Ok(diagnosis);
    }
    let mut leads = Leads::new(&inquiry, proof, term.is_some())?;
    leads.gather(&scenes)?;
    let mut runes = FxHashSet::default();
    for lead in leads.weightiest_first() {
        if diagnosis.suspects.len() < MOST_SUSPECTS && runes.insert(lead.rune.clone()) {
            diagnosis.suspects.push(suspect(&inquiry, &scenes, lead)?);
        }
    }
    Ok(diagnosis)
}

fn purpose(trace: &Trace, proof: &ProofRow) -> Result<Purpose> {
    if is_of_guards(trace, proof)? {
        return Ok(Purpose::Guards);
    }
    let functions = trace.term(proof.conjecture)?.functions();
    let has_measure = functions.contains(&s::O_P) || functions.contains(&s::ACL2_COUNT);
    if has_measure && functions.contains(&s::O_LESS) {
        return Ok(Purpose::Termination);
    }
    Ok(Purpose::Theorem)
}

/// A checkpoint under an induction says more than the one that the induction was for.
fn stuck(inquiry: &Inquiry, scenes: &[Scene]) -> Result<Option<Stuck>> {
    let under_induction = scenes.iter().find(|scene| scene.goal.name.is_in_induction);
    let Some(scene) = under_induction.or(scenes.first()) else {
        return Ok(None);
    };
    let mut stuck = Stuck {
        goal: scene.goal.name.clone(),
        terms: scene.stuck_terms(MOST_STUCK_TERMS),
        has_induct_hint: false,
        may_not_induct: false,
    };
    for step in scene
        .steps
        .iter()
        .filter(|step| step.hint_settings.is_some())
    {
        let hints = &inquiry.setting(step.id)?.hints;
        if under_induction.is_some() {
            stuck.has_induct_hint |= hints.get("INDUCT").is_some();
        } else {
            stuck.may_not_induct |= hints.get("DO-NOT-INDUCT").is_some_and(|it| !it.is_nil());
        }
    }
    Ok(Some(stuck))
}

fn suspect(inquiry: &Inquiry, scenes: &[Scene], lead: Lead) -> Result<Suspect> {
    let evidence = match lead.clue {
        Clue::Application(id) => {
            let row = inquiry.trace.application(id)?;
            Evidence::Blocked(Explainer::new(inquiry).application(&row)?)
        }
        Clue::Use(row) => Evidence::Blocked(Explainer::new(inquiry).other_use(&row)?),
        Clue::Ready(evidence) => *evidence,
    };
    let advice = match &evidence {
        Evidence::Blocked(attempt) => attempt.advice.clone(),
        Evidence::Forced(forcing) => Some(Advice::Establish(forcing.needed.clone())),
        Evidence::Disabled { .. } => lead.rune.clone().map(Advice::Enable),
        Evidence::Kept(obstacle) => obstacle.advice(),
        Evidence::NearMiss(mismatch) => lead.rune.clone().map(|rune| Advice::RestatePattern {
            rune,
            target: mismatch.target.clone(),
        }),
        Evidence::Loop(_) | Evidence::Gone => None,
    };
    let goal = scenes.get(lead.scene).map(|scene| &scene.goal);
    Ok(Suspect {
        rune: lead.rune,
        goal: goal.map(|goal| (goal.id, goal.name.clone())),
        is_in_goal: scenes
            .get(lead.scene)
            .zip(lead.term.as_ref())
            .is_some_and(|(scene, term)| scene.nearness(term).is_some()),
        term: lead.term,
        wanted_by: lead.wanted_by,
        evidence,
        advice,
        was_used_before: lead.was_used_before,
        stands_out: lead.weight >= weight::STANDS_OUT,
    })
}

impl Suspect {
    /// A definition seldom loops but by another rule, so that is the one to disable.
    fn of_loop(cycle: Loop) -> Self {
        let is_theorem = |rune: &&Rune| rune.class() != "DEFINITION";
        let rune = cycle
            .runes
            .iter()
            .find(is_theorem)
            .or(cycle.runes.first())
            .cloned();
        Self {
            advice: rune.clone().map(Advice::Disable),
            rune,
            goal: None,
            term: None,
            is_in_goal: false,
            wanted_by: Vec::new(),
            evidence: Evidence::Loop(Box::new(cycle)),
            was_used_before: false,
            stands_out: true,
        }
    }
}
