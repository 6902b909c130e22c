//! One attempt to use a rule, followed down to what stopped it.

use super::advice::Advice;
use super::blocks::{self, Block};
use super::inquiry::{Inquiry, Setting, instance_apart, unforced};
use crate::error::Result;
use crate::lisp::Symbol;
use crate::logic::{Rule, Rune, Subst, Term};
use crate::store::{ApplicationId, ApplicationRow, ReasonRow, RuleResult, Trace, UseRow, Wording};
use crate::trace::{AncestorLimit, Failure, FailureKind, FrameKind, Outcome, UseKind, UseOutcome};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

// Bounds on an explanation, which is for reading.
const DEEPEST: usize = 6;
const WIDEST: usize = 5;
const MOST_HYPS_EXPLAINED: usize = 24;
const MOST_BINDINGS: usize = 3;

/// An application or another use, with the failures that explain its own.
pub(crate) struct Attempt {
    pub way: Way,
    pub rune: Rune,
    pub target: Term,
    pub result: Option<RuleResult>,
    pub reason: Option<Wording>,
    /// The instance of the hypothesis that was not relieved.
    pub needed: Option<Term>,
    /// What was left of that after rewriting, if it differs.
    pub stuck_at: Option<Term>,
    /// Whether rewriting left it as it was.
    pub is_plainly_stuck: bool,
    /// The values that were tried for its free variables.
    pub bindings: Vec<Binding>,
    /// The rules that failed while it was being relieved.
    pub tried: Vec<Attempt>,
    /// How many more of those there were.
    pub omitted: usize,
    /// What kept other rules from relieving it.
    pub blocks: Vec<Block>,
    /// The rules further out whose backchain limits kept it from being rewritten.
    pub limited_by: Vec<Limit>,
    pub advice: Option<Advice>,
}

#[derive(Clone, Copy)]
pub(crate) enum Way {
    Application(ApplicationId),
    Use(UseKind),
}

/// Values for free variables, and the later hypothesis that failed under them.
pub(crate) struct Binding {
    pub values: Vec<(Symbol, Term)>,
    pub needed: Term,
}

/// A rule's backchain limit.
pub(crate) struct Limit {
    pub rune: Rune,
    pub depth: u32,
}

impl Attempt {
    /// With nothing yet said of how it ended.
    fn new(way: Way, rune: Rune, target: Term) -> Self {
        Self {
            way,
            rune,
            target,
            result: None,
            reason: None,
            needed: None,
            stuck_at: None,
            is_plainly_stuck: false,
            bindings: Vec::new(),
            tried: Vec::new(),
            omitted: 0,
            blocks: Vec::new(),
            limited_by: Vec::new(),
            advice: None,
        }
    }

    pub fn application(&self) -> Option<ApplicationId> {
        match self.way {
            Way::Application(id) => Some(id),
            Way::Use(_) => None,
        }
    }

    /// The term that stood in the way in the end.
    pub fn obstacle(&self) -> Option<&Term> {
        let bound = self.bindings.first().map(|binding| &binding.needed);
        bound.or(self.stuck_at.as_ref()).or(self.needed.as_ref())
    }

    /// A cause that has been found is a better thing to mend than the hypothesis that it blocks.
    fn advise(&mut self, otherwise: Option<Advice>) {
        let below = self.tried.iter().find(|it| it.has_cause());
        self.advice = match (self.blocks.first(), below) {
            (Some(block), _) => Some(block.advice(&self.rune)),
            (None, Some(below)) => below.advice.clone(),
            (None, None) => otherwise,
        };
    }

    fn has_cause(&self) -> bool {
        !self.blocks.is_empty() || self.tried.iter().any(Self::has_cause)
    }

    /// The failure under it that leads to a cause; else the first that was for its very hypothesis.
    pub fn next_cause(&self) -> Option<&Self> {
        let atom = self.obstacle()?.strip_not().1;
        let is_for_it = |tried: &&Self| tried.target == *atom && tried.needed.is_some();
        let with_cause = self.tried.iter().find(|it| it.has_cause());
        with_cause.or(self.tried.iter().find(is_for_it))
    }
}

/// Explains attempts, within one budget for them all.
pub(crate) struct Explainer<'a> {
    inquiry: &'a Inquiry<'a>,
    /// Each hypothesis that has been explained.
    pub needs: Vec<Term>,
    depth: usize,
}

impl<'a> Explainer<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>) -> Self {
        Self {
            inquiry,
            needs: Vec::new(),
            depth: 0,
        }
    }

    fn may_go_deeper(&self) -> bool {
        self.depth < DEEPEST && self.needs.len() < MOST_HYPS_EXPLAINED
    }

    pub fn application(&mut self, row: &ApplicationRow) -> Result<Attempt> {
        let trace = self.inquiry.trace;
        let rule = trace.rule(row.rule)?;
        let mut attempt = Attempt {
            result: trace.result(row)?,
            reason: trace.wording(row)?,
            ..Attempt::new(
                Way::Application(row.id),
                rule.rune.clone(),
                trace.term(row.target)?,
            )
        };
        let Some(reason_id) = row.reason else {
            return Ok(attempt);
        };
        let reason = trace.reason(reason_id)?;
        let subst = trace.graph().subst(row.last_subst())?;
        if let Some(number) = reason.hyp
            && let Some(hyp) = nth_hyp(&rule, number)
        {
            let needed = instance_apart(unforced(hyp), &subst);
            attempt.stuck_at = trace.optional_term(row.reason_term)?;
            attempt.is_plainly_stuck = attempt.stuck_at.take_if(|it| *it == needed).is_some();
            self.needs.push(needed.clone());
            attempt.needed = Some(needed);
            attempt.limited_by = limits_reached(trace, row, &reason)?;
            let tried = trace.bindings_tried(reason_id)?;
            add_bindings(&rule, &tried, &subst, &mut attempt.bindings);

            let setting = self.inquiry.setting(row.step)?;
            self.follow_rewriting(row, number, &mut attempt)?;
            if is_about_truth(reason.kind) {
                self.follow_typing(&setting, &mut attempt)?;
                attempt.blocks =
                    blocks::of_rewriting(self.inquiry, &setting, &attempt, hyp, &subst)?;
            }
        }
        let advice = advice_for(reason.kind, &attempt, &rule, &subst, reason.hyp);
        attempt.advise(advice);
        Ok(attempt)
    }

    fn follow_rewriting(
        &mut self,
        row: &ApplicationRow,
        hyp: u32,
        attempt: &mut Attempt,
    ) -> Result {
        let failures = failures_under(self.inquiry.trace, row, hyp)?;
        self.depth += 1;
        for failure in failures.iter().take(WIDEST) {
            if self.may_go_deeper() {
                attempt.tried.push(self.application(failure)?);
            }
        }
        self.depth -= 1;
        attempt.omitted = failures.len() - attempt.tried.len();
        Ok(())
    }

    /// Adds a type-prescription rule that was blocked on the term whose type was needed.
    fn follow_typing(&mut self, setting: &Setting, attempt: &mut Attempt) -> Result {
        let Some(obstacle) = attempt.obstacle() else {
            return Ok(());
        };
        let atom = obstacle.strip_not().1.clone();
        let uses = self.inquiry.uses_in(setting.step.id)?;
        for used in furthest_failures(self.inquiry, &uses)? {
            let Some(target) = self.inquiry.trace.optional_term(used.target)? else {
                continue;
            };
            let is_typed = target == atom || atom.args().contains(&target);
            if used.kind == UseKind::TypePrescription
                && is_typed
                && target != attempt.target
                && attempt.tried.len() < WIDEST
                && self.may_go_deeper()
            {
                self.depth += 1;
                attempt.tried.push(self.other_use(used)?);
                self.depth -= 1;
            }
        }
        Ok(())
    }

    pub fn other_use(&mut self, row: &UseRow) -> Result<Attempt> {
        let trace = self.inquiry.trace;
        let target = trace.optional_term(row.target)?;
        let needed = trace.optional_term(row.needed)?;
        let rune = Rune(trace.object(row.rune)?);
        let mut attempt = Attempt {
            result: trace.optional_term(row.result)?.map(RuleResult::Term),
            needed: needed.map(|needed| unforced(&needed).clone()),
            ..Attempt::new(
                Way::Use(row.kind),
                rune,
                target.unwrap_or(Term::truth(true)),
            )
        };
        let (UseOutcome::Failed, Some(needed)) = (row.outcome, attempt.needed.clone()) else {
            return Ok(attempt);
        };
        self.needs.push(needed.clone());
        let setting = self.inquiry.setting(row.step)?;
        self.follow_typing(&setting, &mut attempt)?;
        attempt.blocks = blocks::of_use(self.inquiry, &setting, &attempt, row.kind)?;
        attempt.advise(Some(Advice::Establish(needed)));
        Ok(attempt)
    }
}

fn nth_hyp(rule: &Rule, number: u32) -> Option<&Term> {
    rule.hyps.get((number as usize).checked_sub(1)?)
}

fn limits_reached(trace: &Trace, row: &ApplicationRow, reason: &ReasonRow) -> Result<Vec<Limit>> {
    let mut limits = Vec::new();
    for reached in AncestorLimit::all(&trace.object(reason.limits)?) {
        let ancestors = trace.graph().ancestors(row.ancestors)?;
        if let Some(ancestor) = ancestors.iter().nth(reached.index as usize) {
            limits.push(Limit {
                rune: Rune(ancestor.runes.car().clone()),
                depth: reached.limit,
            });
        }
    }
    Ok(limits)
}

/// Whether the hypothesis was sought and not found, so that other rules could have helped.
fn is_about_truth(kind: FailureKind) -> bool {
    use FailureKind::*;
    matches!(kind, RewroteTo | FreeVariables | BackchainLimit | Ancestors)
}

/// `bound` is what the match bound.
fn add_bindings(rule: &Rule, tried: &[(Subst, Failure)], bound: &Subst, found: &mut Vec<Binding>) {
    for (subst, failure) in tried {
        if found.len() >= MOST_BINDINGS {
            return;
        }
        if !failure.attempts.is_empty() {
            add_bindings(rule, &failure.attempts, bound, found);
        } else if let Some(hyp) = nth_hyp(rule, failure.hyp) {
            let fresh = subst.iter().filter(|(name, _)| bound.get(*name).is_none());
            found.push(Binding {
                values: fresh.cloned().collect(),
                needed: unforced(hyp).instance(subst),
            });
        }
    }
}

fn advice_for(
    kind: FailureKind,
    attempt: &Attempt,
    rule: &Rule,
    subst: &Subst,
    hyp: Option<u32>,
) -> Option<Advice> {
    use FailureKind::*;
    let by_hand = Advice::Use {
        rune: rule.rune.clone(),
        subst: subst.clone(),
    };
    match kind {
        FreeVariables if attempt.bindings.is_empty() => {
            let mut free = nth_hyp(rule, hyp?)?.variables();
            free.retain(|name| subst.get(*name).is_none());
            Some(Advice::Bind {
                rune: rule.rune.clone(),
                subst: subst.clone(),
                free,
            })
        }
        RewroteTo | FreeVariables => {
            // A hypothesis that is false cannot be established.
            let obstacle = attempt.obstacle()?;
            (!obstacle.is_nil()).then(|| Advice::Establish(obstacle.clone()))
        }
        BackchainLimit | Ancestors | LoopStopper | Syntaxp | BindFree | LinearLoop => Some(by_hand),
        TooManyIfsBefore | TooManyIfsAfter | Unattractive => {
            Some(Advice::Expand(attempt.target.clone()))
        }
        _ => None,
    }
}

/// The failures among a step's uses that nothing else of the step got beyond. Type reasoning tries
/// a rule while it is still taking in the hypotheses, and again after.
pub(crate) fn furthest_failures<'u>(
    inquiry: &Inquiry,
    uses: &'u [UseRow],
) -> Result<Vec<&'u UseRow>> {
    let progress = |row: &UseRow| (row.outcome != UseOutcome::Failed, row.hyp);
    let mut furthest = rustc_hash::FxHashMap::default();
    for row in uses
        .iter()
        .filter(|row| row.kind == UseKind::TypePrescription)
    {
        let best = furthest
            .entry((row.rune, row.target))
            .or_insert(progress(row));
        *best = progress(row).max(*best);
    }
    let mut failures = Vec::new();
    for row in uses.iter().filter(|row| row.outcome == UseOutcome::Failed) {
        if furthest
            .get(&(row.rune, row.target))
            .is_some_and(|best| *best > progress(row))
        {
            continue;
        }
        if let Some(needed) = inquiry.trace.optional_term(row.needed)?
            && inquiry.setting(row.step)?.assumes(unforced(&needed))
        {
            continue;
        }
        failures.push(row);
    }
    Ok(failures)
}

struct FailureUnder {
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
        failures.push(FailureUnder {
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
