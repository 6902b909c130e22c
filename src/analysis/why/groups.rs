//! A rule that matched: its attempts in groups, each with one of them explained.

use super::attempt::{Attempt, Explainer, furthest_failures};
use super::forcing::{self, Forcing};
use super::inquiry::Inquiry;
use crate::error::Result;
use crate::logic::{Rune, Term, TypeAlist, TypeSet};
use crate::store::{ApplicationRow, Batch, GoalName, ReasonId, ReasonRow, RuleId, StepId, UseRow};
use crate::trace::{FailureKind, Outcome, ProofStatus, UseOutcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

const MOST_ASSUMPTIONS: usize = 12;

/// Attempts of one rune that ended alike.
pub(crate) struct Group {
    pub count: usize,
    pub outcome: Outcome,
    pub reason_kind: Option<FailureKind>,
    /// The hypothesis at fault, from 1.
    pub hyp: Option<u32>,
    /// The rest is about one of them.
    pub example: Attempt,
    pub goal: Option<GoalName>,
    pub is_in_checkpoint: bool,
    pub forced: Option<Forcing>,
    /// What was assumed about the function symbols and variables of what was needed.
    pub assumptions: Vec<(Term, TypeSet)>,
    pub other_assumptions: usize,
}

/// What the attempts of a group have in common.
#[derive(PartialEq, Eq, Hash)]
struct Ending {
    rune: Rune,
    outcome: Outcome,
    reason_kind: Option<FailureKind>,
    hyp: Option<u32>,
    /// Whether any value was found for its free variables.
    has_bound: bool,
    has_forced: bool,
}

#[derive(Clone, Copy)]
enum Row<'a> {
    Application(&'a ApplicationRow),
    Use(&'a UseRow),
}

/// How likely an attempt is to be the one that the user had in mind. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Interest {
    is_in_checkpoint: bool,
    is_top_level: bool,
    /// A failure that was remembered from before has nothing under it to explain.
    has_subsidiaries: bool,
}

struct Members<'a> {
    count: usize,
    example: Row<'a>,
    interest: Interest,
    /// How many groups began before it.
    order: usize,
}

struct Sorter<'a> {
    inquiry: &'a Inquiry<'a>,
    groups: FxHashMap<Ending, Members<'a>>,
    checkpoint_steps: FxHashMap<StepId, bool>,
}

impl<'a> Sorter<'a> {
    fn is_in_checkpoint(&mut self, step: StepId) -> Result<bool> {
        if let Some(&known) = self.checkpoint_steps.get(&step) {
            return Ok(known);
        }
        let trace = self.inquiry.trace;
        let goal = trace.step(step)?.goal.map(|goal| trace.goal(goal));
        let is_key = goal.transpose()?.is_some_and(|goal| goal.key);
        self.checkpoint_steps.insert(step, is_key);
        Ok(is_key)
    }

    fn add(&mut self, ending: Ending, example: Row<'a>, count: usize) -> Result {
        let interest = match example {
            Row::Application(row) => Interest {
                is_in_checkpoint: self.is_in_checkpoint(row.step)?,
                is_top_level: !row.is_backchaining(),
                has_subsidiaries: row.subsidiaries > 0,
            },
            Row::Use(row) => Interest {
                is_in_checkpoint: self.is_in_checkpoint(row.step)?,
                is_top_level: row.inside.is_none(),
                has_subsidiaries: false,
            },
        };
        let order = self.groups.len();
        let members = self.groups.entry(ending).or_insert(Members {
            count: 0,
            example,
            interest,
            order,
        });
        members.count = members.count.saturating_add(count);
        if interest > members.interest {
            members.example = example;
            members.interest = interest;
        }
        Ok(())
    }
}

/// The applications of `rules` in the key checkpoints of batched proofs. They make the best
/// examples, and may not be the first of their batches.
fn in_key_checkpoints(inquiry: &Inquiry, rules: &[RuleId]) -> Result<Vec<ApplicationRow>> {
    let trace = inquiry.trace;
    let mut rows = Vec::new();
    for proof in &inquiry.scope.proofs {
        if !proof.is_batched || proof.status == ProofStatus::Proved {
            continue;
        }
        let goals = trace.goals(proof.id)?;
        let keys = FxHashSet::from_iter(goals.iter().filter(|it| it.key).map(|it| it.id));
        for step in trace.steps(proof.id)? {
            if step.goal.is_some_and(|goal| keys.contains(&goal)) {
                rows.extend(trace.applications_by(rules, step.applications())?);
            }
        }
    }
    Ok(rows)
}

/// `batches` and `uses` are those of `rules` and their runes. What went wrong comes first: in a key
/// checkpoint before elsewhere, and at a later hypothesis before an earlier.
pub(super) fn groups(
    inquiry: &Inquiry,
    rules: &[RuleId],
    batches: &[Batch],
    uses: &[UseRow],
) -> Result<Vec<Group>> {
    let trace = inquiry.trace;
    let examples = in_key_checkpoints(inquiry, rules)?;
    let mut sorter = Sorter {
        inquiry,
        groups: FxHashMap::default(),
        checkpoint_steps: FxHashMap::default(),
    };
    let (forcings, others): (Vec<UseRow>, Vec<UseRow>) =
        uses.iter().cloned().partition(forcing::is_one);
    let forced_in: FxHashMap<_, _> = forcings.iter().rev().map(|row| (row.inside, row)).collect();

    let mut reasons = FxHashMap::<ReasonId, ReasonRow>::default();
    let counted = batches.iter().map(|batch| (&batch.first, batch.count));
    let counted_already = examples.iter().map(|row| (row, 0));
    let mut applications = Vec::from_iter(counted.chain(counted_already));
    applications.sort_by_key(|(row, _)| row.id);
    for (row, count) in applications {
        if let Some(id) = row.reason
            && !reasons.contains_key(&id)
        {
            reasons.insert(id, trace.reason(id)?);
        }
        let reason = row.reason.and_then(|id| reasons.get(&id));
        let ending = Ending {
            rune: trace.rune(row.rule)?,
            outcome: row.outcome,
            reason_kind: reason.map(|reason| reason.kind),
            hyp: reason.and_then(|reason| reason.hyp),
            has_bound: reason.is_some_and(|reason| reason.has_bindings),
            has_forced: row.outcome == Outcome::Applied && forced_in.contains_key(&Some(row.id)),
        };
        sorter.add(ending, Row::Application(row), count)?;
    }
    for of_one_step in others.chunk_by(|a, b| a.step == b.step) {
        let finished = of_one_step
            .iter()
            .filter(|row| row.outcome != UseOutcome::Failed);
        for row in finished.chain(furthest_failures(inquiry, of_one_step)?) {
            sorter.add(
                ending_of_use(inquiry, row)?,
                Row::Use(row),
                row.count as usize,
            )?;
        }
    }

    let mut sorted = Vec::from_iter(sorter.groups);
    sorted.sort_by_key(|(ending, members)| {
        let went_well = ending.outcome == Outcome::Applied && !ending.has_forced;
        let urgency = (
            members.interest.is_in_checkpoint,
            ending.hyp,
            ending.has_bound,
            members.count,
        );
        (went_well, Reverse(urgency), members.order)
    });
    let mut groups = Vec::new();
    for (ending, members) in &sorted {
        let forced = match members.example {
            Row::Application(row) if ending.has_forced => forced_in.get(&Some(row.id)).copied(),
            Row::Application(_) => None,
            Row::Use(row) => forcings.iter().find(|it| is_forcing_for(it, row)),
        };
        groups.push(group(inquiry, ending, members, forced)?);
    }
    Ok(groups)
}

fn is_forcing_for(forcing: &UseRow, used: &UseRow) -> bool {
    used.outcome == UseOutcome::Applied
        && forcing.rune == used.rune
        && forcing.target == used.target
}

fn ending_of_use(inquiry: &Inquiry, row: &UseRow) -> Result<Ending> {
    Ok(Ending {
        rune: Rune(inquiry.trace.object(row.rune)?),
        outcome: match row.outcome {
            UseOutcome::Applied => Outcome::Applied,
            UseOutcome::Failed | UseOutcome::Dropped => Outcome::Failed,
        },
        reason_kind: None,
        hyp: row.hyp,
        has_bound: false,
        has_forced: false,
    })
}

fn group(
    inquiry: &Inquiry,
    ending: &Ending,
    members: &Members,
    forced: Option<&UseRow>,
) -> Result<Group> {
    let mut explainer = Explainer::new(inquiry);
    let (example, step, type_alist) = match members.example {
        Row::Application(row) => {
            let type_alist = inquiry.trace.graph().type_alist(row.type_alist)?;
            (explainer.application(row)?, row.step, type_alist)
        }
        // A use has no type-alist of its own in the trace.
        Row::Use(row) => (explainer.other_use(row)?, row.step, TypeAlist::EMPTY),
    };
    let assumptions = assumptions_bearing_on(&Term::sequence(explainer.needs), &type_alist);
    Ok(Group {
        count: members.count,
        outcome: ending.outcome,
        reason_kind: ending.reason_kind,
        hyp: ending.hyp,
        example,
        goal: inquiry.trace.goal_name(step)?,
        is_in_checkpoint: members.interest.is_in_checkpoint,
        forced: forced
            .map(|row| forcing::explain(inquiry, row))
            .transpose()?,
        other_assumptions: type_alist.current().count() - assumptions.len(),
        assumptions,
    })
}

/// How much an assumption has to do with what was needed. The fields are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Bearing {
    occurs_in_it: bool,
    shares_function: bool,
    shares_variable: bool,
}

/// The assumptions that have most to do with `needs`, the closest first.
fn assumptions_bearing_on(needs: &Term, type_alist: &TypeAlist) -> Vec<(Term, TypeSet)> {
    let functions = needs.functions();
    let variables = needs.variables();
    let bearing = |term: &Term| Bearing {
        occurs_in_it: needs.contains(term),
        shares_function: term.function().is_some_and(|it| functions.contains(&it)),
        shares_variable: term.variables().iter().any(|it| variables.contains(it)),
    };
    let mut assumptions: Vec<(Term, TypeSet)> = type_alist
        .current()
        .filter(|(term, _)| bearing(term) > Bearing::default())
        .cloned()
        .collect();
    assumptions.sort_by_cached_key(|(term, _)| Reverse(bearing(term)));
    assumptions.truncate(MOST_ASSUMPTIONS);
    assumptions
}
