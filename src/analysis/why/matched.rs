//! A rule that matched: its attempts in groups, each failure followed to its root cause.

use crate::error::Result;
use crate::logic::{Rune, Term, TypeAlist, TypeSet};
use crate::store::{
    ApplicationId, ApplicationRow, GoalName, ReasonId, ReasonRow, RuleResult, Trace, Wording,
};
use crate::trace::{FailureKind, FrameKind, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

// Bounds on an explanation, which is for reading.
const DEEPEST: usize = 6;
const WIDEST: usize = 5;
const MOST_HYPS_EXPLAINED: usize = 24;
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
    /// What was assumed about the function symbols and variables of what was needed.
    pub assumptions: Vec<(Term, TypeSet)>,
    pub other_assumptions: usize,
}

/// An application, with the failures that explain its own.
pub(crate) struct Attempt {
    pub application: ApplicationId,
    pub rune: Rune,
    pub target: Term,
    pub result: Option<RuleResult>,
    pub reason: Option<Wording>,
    /// The instance of the hypothesis that was not relieved.
    pub needed: Option<Term>,
    /// The rules that failed while it was being relieved.
    pub tried: Vec<Attempt>,
    /// How many more of those there were.
    pub omitted: usize,
}

/// What the attempts of a group have in common.
#[derive(PartialEq, Eq, Hash)]
struct Ending {
    rune: Rune,
    outcome: Outcome,
    reason: Option<ReasonRow>,
}

struct Members<'a> {
    count: usize,
    example: &'a ApplicationRow,
}

/// The commonest first.
pub(super) fn groups(trace: &Trace, rows: &[ApplicationRow]) -> Result<Vec<Group>> {
    let mut reasons = FxHashMap::<ReasonId, ReasonRow>::default();
    let mut by_ending = FxHashMap::<Ending, Members>::default();
    for row in rows {
        if let Some(id) = row.reason
            && !reasons.contains_key(&id)
        {
            reasons.insert(id, trace.reason(id)?);
        }
        let ending = Ending {
            rune: trace.rune(row.rule)?,
            outcome: row.outcome,
            reason: row.reason.and_then(|id| reasons.get(&id).copied()),
        };
        let members = by_ending.entry(ending).or_insert(Members {
            count: 0,
            example: row,
        });
        members.count += 1;
        // One in the goal itself is the one that the user had in mind.
        if members.example.is_backchaining() && !row.is_backchaining() {
            members.example = row;
        }
    }
    let mut sorted = Vec::from_iter(by_ending);
    sorted.sort_by_key(|(_, members)| (Reverse(members.count), members.example.id));
    sorted
        .iter()
        .map(|(ending, members)| group(trace, ending, members))
        .collect()
}

fn group(trace: &Trace, ending: &Ending, members: &Members) -> Result<Group> {
    let row = members.example;
    let mut needs = Vec::new();
    let example = explain(trace, row, 0, &mut needs)?;
    let type_alist = trace.graph().type_alist(row.type_alist)?;
    let assumptions = assumptions_bearing_on(&Term::sequence(needs), &type_alist);
    Ok(Group {
        count: members.count,
        outcome: ending.outcome,
        reason_kind: ending.reason.map(|reason| reason.kind),
        hyp: ending.reason.and_then(|reason| reason.hyp),
        example,
        goal: trace.goal_name(row.step)?,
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

/// Follows a failed hypothesis down, and adds to `needs` each one that it explains.
fn explain(
    trace: &Trace,
    row: &ApplicationRow,
    depth: usize,
    needs: &mut Vec<Term>,
) -> Result<Attempt> {
    let mut needed = None;
    let mut failures = Vec::new();
    if let Some(reason) = row.reason
        && let Some(hyp) = trace.reason(reason)?.hyp
    {
        needed = instance_of_hyp(trace, row, hyp)?;
        failures = failures_under(trace, row, hyp)?;
    }
    needs.extend(needed.clone());
    let mut tried = Vec::new();
    for failure in failures.iter().take(WIDEST) {
        if depth >= DEEPEST || needs.len() >= MOST_HYPS_EXPLAINED {
            break;
        }
        tried.push(explain(trace, failure, depth + 1, needs)?);
    }
    Ok(Attempt {
        application: row.id,
        rune: trace.rune(row.rule)?,
        target: trace.term(row.target)?,
        result: trace.result(row)?,
        reason: trace.wording(row)?,
        needed,
        omitted: failures.len() - tried.len(),
        tried,
    })
}

fn instance_of_hyp(trace: &Trace, row: &ApplicationRow, number: u32) -> Result<Option<Term>> {
    let rule = trace.rule(row.rule)?;
    let index = (number as usize).checked_sub(1);
    let Some(hyp) = index.and_then(|index| rule.hyps.get(index)) else {
        return Ok(None);
    };
    let subst = trace.graph().subst(row.last_subst())?;
    Ok(Some(hyp.instance(&subst)))
}

struct Failure {
    row: ApplicationRow,
    /// Whether its target is in what the hypothesis rewrote to.
    remains: bool,
    target_size: u32,
}

/// The distinct failures directly under `row` that bear on hypothesis `hyp`, the weightiest first.
fn failures_under(trace: &Trace, row: &ApplicationRow, hyp: u32) -> Result<Vec<ApplicationRow>> {
    let stuck_at = trace.optional_term(row.reason_term)?;
    let mut seen = FxHashSet::default();
    let mut failures = Vec::new();
    for child in trace.children(row.id)? {
        if child.outcome == Outcome::Applied
            || !seen.insert((child.rule, child.target))
            || is_for_earlier_hyp(trace, &child, hyp)?
        {
            continue;
        }
        let target = trace.term(child.target)?;
        failures.push(Failure {
            row: child,
            remains: stuck_at.as_ref().is_some_and(|it| it.contains(&target)),
            target_size: target.size(),
        });
    }
    // What is left of the hypothesis matters most, and its outermost part above all.
    failures.sort_by_key(|failure| Reverse((failure.remains, failure.target_size)));
    Ok(failures.into_iter().map(|failure| failure.row).collect())
}

/// An earlier hypothesis was relieved in the end, so what failed on the way did no harm.
fn is_for_earlier_hyp(trace: &Trace, child: &ApplicationRow, hyp: u32) -> Result<bool> {
    let frames = trace.frames_above(child)?;
    let Some(outermost) = frames.first() else {
        return Ok(false);
    };
    let is_hyp = matches!(
        outermost.kind,
        FrameKind::Hypothesis | FrameKind::HypothesisRhs
    );
    Ok(is_hyp && outermost.position < hyp)
}
