//! A rule that matched: its attempts in groups, each failure followed to its root cause.

use crate::analysis::{Lens, Shown, counted};
use crate::error::Result;
use crate::logic::Term;
use crate::store::{ApplicationId, ApplicationRow};
use crate::trace::{FailureKind, FrameKind, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::fmt;

/// Bounds on an explanation, which is for reading.
const DEEPEST: usize = 6;
const WIDEST: usize = 5;
const MOST_CAUSES: usize = 24;
const MOST_ASSUMPTIONS: usize = 12;

#[derive(Serialize)]
pub(super) struct Group {
    count: usize,
    outcome: Outcome,
    reason_kind: Option<FailureKind>,
    hyp: Option<u32>,
    goal: Option<String>,
    example: Cause,
    /// What was assumed about the function symbols and variables of what was needed.
    assumptions: Vec<Shown>,
    other_assumptions: usize,
}

#[derive(Serialize)]
struct Cause {
    application: ApplicationId,
    rune: Shown,
    target: Shown,
    result: Option<Shown>,
    reason: Option<String>,
    /// The instance of the hypothesis that was not relieved.
    needed: Option<Shown>,
    /// The rules that failed while it was being relieved.
    tried: Vec<Cause>,
    omitted: usize,
}

impl Lens<'_> {
    pub(super) fn groups(&self, rows: &[ApplicationRow]) -> Result<Vec<Group>> {
        let (mut reasons, mut groups) = (
            FxHashMap::default(),
            FxHashMap::<_, (usize, &ApplicationRow)>::default(),
        );
        for row in rows {
            if let Some(id) = row.reason.filter(|id| !reasons.contains_key(id)) {
                let reason = self.trace.reason(id)?;
                reasons.insert(id, (reason.kind, reason.hyp));
            }
            let reason = row.reason.and_then(|id| reasons.get(&id).copied());
            let (count, example) = groups
                .entry((self.trace.rule(row.rule)?.rune.clone(), row.outcome, reason))
                .or_insert((0, row));
            *count += 1;
            // One in the goal itself is the one that the user had in mind.
            if example.is_backchaining() && !row.is_backchaining() {
                *example = row;
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(_, (count, example))| (std::cmp::Reverse(*count), example.id));
        groups
            .into_iter()
            .map(|((_, _, reason), (count, example))| self.group(count, example, reason))
            .collect()
    }

    fn group(
        &self,
        count: usize,
        row: &ApplicationRow,
        reason: Option<(FailureKind, Option<u32>)>,
    ) -> Result<Group> {
        let mut needs = Vec::new();
        let example = self.cause(row, 0, &mut needs)?;
        let needs = Term::sequence(needs);
        let (functions, variables) = (needs.functions(), needs.variables());
        let type_alist = self.trace.graph().type_alist(row.type_alist)?;
        let bearing = |term: &Term| {
            let shares_function = term
                .function()
                .is_some_and(|function| functions.contains(&function));
            u8::from(needs.contains(term)) * 4
                + u8::from(shares_function) * 2
                + u8::from(term.variables().iter().any(|name| variables.contains(name)))
        };
        let mut entries: Vec<_> = type_alist
            .current()
            .map(|entry| (bearing(&entry.0), entry))
            .filter(|(bearing, _)| *bearing > 0)
            .collect();
        entries.sort_by_key(|(bearing, _)| std::cmp::Reverse(*bearing));
        let assumptions: Vec<Shown> = entries
            .iter()
            .take(MOST_ASSUMPTIONS)
            .map(|(_, entry)| self.assumption(entry))
            .collect();
        Ok(Group {
            count,
            outcome: row.outcome,
            reason_kind: reason.map(|(kind, _)| kind),
            hyp: reason.and_then(|(_, hyp)| hyp),
            goal: self.trace.goal_name(row.step)?,
            other_assumptions: type_alist.current().count() - assumptions.len(),
            assumptions,
            example,
        })
    }

    fn cause(&self, row: &ApplicationRow, depth: usize, needs: &mut Vec<Term>) -> Result<Cause> {
        let (trace, rule) = (self.trace, self.trace.rule(row.rule)?);
        let hyp = row
            .reason
            .map(|id| trace.reason(id))
            .transpose()?
            .and_then(|reason| reason.hyp);
        let subst = trace.graph().subst(row.final_subst.or(row.subst))?;
        let needed = hyp
            .and_then(|hyp| rule.hyps.get((hyp as usize).checked_sub(1)?))
            .map(|hyp| hyp.instance(&subst));
        needs.extend(needed.clone());
        let stuck = row.reason_term.map(|id| trace.term(id)).transpose()?;
        let (mut failures, mut seen) = (Vec::new(), FxHashSet::default());
        for child in hyp.map_or(Ok(Vec::new()), |_| trace.children(row.id))? {
            if child.outcome != Outcome::Applied && seen.insert((child.rule, child.target)) {
                let is_hypothesis =
                    |kind| matches!(kind, FrameKind::Hypothesis | FrameKind::HypothesisRhs);
                if trace
                    .frames(child.frame)?
                    .first()
                    .is_none_or(|frame| !is_hypothesis(frame.kind) || Some(frame.position) >= hyp)
                {
                    let target = trace.term(child.target)?;
                    // What is left of the hypothesis matters most, and its outermost part above all.
                    let remains = stuck.as_ref().is_some_and(|stuck| stuck.contains(&target));
                    failures.push((std::cmp::Reverse((remains, target.size())), child));
                }
            }
        }
        failures.sort_by_key(|(rank, _)| *rank);
        let mut tried = Vec::new();
        for (_, child) in failures
            .iter()
            .take(if depth < DEEPEST { WIDEST } else { 0 })
        {
            if needs.len() < MOST_CAUSES {
                tried.push(self.cause(child, depth + 1, needs)?);
            }
        }
        Ok(Cause {
            application: row.id,
            rune: self.rune(row.rule)?,
            target: self.spoken(&trace.term(row.target)?),
            result: self.result(row)?,
            reason: self.reason(row)?,
            needed: needed.map(|needed| self.spoken(&needed)),
            omitted: failures.len() - tried.len(),
            tried,
        })
    }
}

impl Cause {
    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        let margin = " ".repeat(indent);
        self.needed
            .iter()
            .try_for_each(|needed| writeln!(f, "{margin}It needed {}.", needed.at(indent + 10)))?;
        self.reason.iter().try_for_each(|reason| {
            writeln!(
                f,
                "{margin}It failed because {}",
                reason.replace('\n', &format!("\n{margin}"))
            )
        })?;
        for cause in &self.tried {
            writeln!(
                f,
                "{margin}- {} was tried on {} (application {}).",
                cause.rune, cause.target, cause.application
            )?;
            cause.write(f, indent + 2)?;
        }
        match self.omitted {
            0 => Ok(()),
            more => writeln!(
                f,
                "{margin}- ... and {}: see `prover show {}`.",
                counted(more, "more failure"),
                self.application
            ),
        }
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cause {
            application,
            rune,
            target,
            result,
            needed,
            ..
        } = &self.example;
        write!(f, "{rune} {} {}", self.outcome, counted(self.count, "time"))?;
        self.hyp
            .iter()
            .try_for_each(|hyp| write!(f, " at :HYP {hyp}"))?;
        self.reason_kind
            .iter()
            .try_for_each(|kind| write!(f, " ({kind})"))?;
        write!(f, ", as in application {application}")?;
        self.goal
            .iter()
            .try_for_each(|goal| write!(f, " of {goal}"))?;
        writeln!(f, ":\n  The target was {}.", target.at(17))?;
        if let Some(result) = result {
            writeln!(
                f,
                "  {} {}.",
                if self.outcome == Outcome::Applied {
                    "The result was"
                } else {
                    "The rhs became"
                },
                result.at(17)
            )?;
        }
        self.example.write(f, 2)?;
        match (needed, self.assumptions.len(), self.other_assumptions) {
            (None, ..) => return Ok(()),
            (_, 0, 0) => writeln!(f, "  Nothing was known.")?,
            (_, 0, others) => writeln!(
                f,
                "  None of the {} bears on it.",
                counted(others, "assumption")
            )?,
            (_, _, 0) => writeln!(f, "  Only this was known:")?,
            (_, _, others) => writeln!(
                f,
                "  Known, beside {}:",
                counted(others, "other assumption")
            )?,
        }
        self.assumptions
            .iter()
            .try_for_each(|assumption| writeln!(f, "    {}", assumption.at(4)))
    }
}
