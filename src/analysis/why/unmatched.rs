//! The terms that a rule was not tried on: what stood in its way?

use super::inquiry::{Inquiry, Setting, hider_of, shows};
use super::mismatch::{Mismatch, distance, mismatch};
use super::obstacle::{Meeting, Obstacle};
use crate::error::Result;
use crate::lisp::{Object, s};
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term, primitive};
use crate::store::{ApplicationRange, EncounterRow, Hints, RuleId, StepId, StepRow, Trace};
use crate::trace::{FrameKind, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::mem::discriminant;

/// How many of the targets that did not match are shown.
const CLOSEST: usize = 3;
/// How many steps' clauses are searched for a term that never became a target.
const MOST_STEPS_SEARCHED: usize = 400;

fn matches(rule: &Rule, term: &Term) -> bool {
    unify(&rule.lhs, term, &Subst::EMPTY).is_some()
}

fn meeting(rule: &Rule, target: &Term, setting: &Setting) -> Meeting {
    Meeting {
        rune: rule.rune.clone(),
        goal: setting.goal.clone(),
        target: target.clone(),
    }
}

/// What the theory, the hints or a `HIDE` did to keep a rule from a term of a step that it matches.
pub(crate) fn barrier(
    rule: &Rule,
    is_enabled: bool,
    target: &Term,
    setting: &Setting,
) -> Option<Obstacle> {
    let meeting = meeting(rule, target, setting);
    if !is_enabled {
        return Some(Obstacle::Disabled(meeting));
    }
    let clause = Term::sequence(setting.clause.clone());
    if rule.is_linear() && !setting.hints.is_nonlinear() && !is_addend(&setting.clause, target) {
        let product = clause
            .subterms()
            .find(|it| is_product_with(it, target))?
            .clone();
        return Some(Obstacle::Nonlinear { meeting, product });
    }
    if !rule.class.rewrites() {
        return None;
    }
    if setting.hints.is_hands_off(target.function()?) {
        return Some(Obstacle::HandsOff(meeting));
    }
    if let Some(substitutions) = setting.hints.restrictions(&rule.rune) {
        return Some(Obstacle::Restricted {
            meeting,
            substitutions: substitutions.clone(),
        });
    }
    let is_hidden = hider_of(&clause, target).is_some() && !shows(&clause, target);
    is_hidden.then_some(Obstacle::Hidden(meeting))
}

/// Whether `term` multiplies `factor` by something that is no constant.
fn is_product_with(term: &Term, factor: &Term) -> bool {
    match term.call() {
        Some((s::TIMES, args)) => args.contains(factor) && !args.iter().any(Term::is_quote),
        _ => false,
    }
}

/// Whether linear arithmetic has `target` as one of its unknowns, in these literals.
fn is_addend(literals: &[Term], target: &Term) -> bool {
    let mut pending = Vec::new();
    for literal in literals {
        if let Some((s::LESS | s::EQUAL, sides)) = literal.strip_not().1.call() {
            pending.extend(sides);
        }
    }
    let mut seen = FxHashSet::default();
    while let Some(term) = pending.pop() {
        match term.call() {
            _ if term == target => return true,
            _ if !seen.insert(term) => {}
            Some((s::PLUS | s::NEGATE, args)) => pending.extend(args),
            Some((s::TIMES, [constant, other])) if constant.is_quote() => pending.push(other),
            _ => {}
        }
    }
    false
}

/// Whether a geneqv lets a rule replace its target.
pub(crate) fn allows(geneqv: &Object, rule: &Rule) -> bool {
    // An entry is a relation, alone or with the congruence that allows it.
    let is_equiv = |entry: &Object| entry.is(rule.equiv) || entry.car().is(rule.equiv);
    rule.equiv == s::EQUAL || geneqv.iter().any(is_equiv)
}

/// One example of each kind of obstacle is enough.
#[derive(Default)]
pub(super) struct Obstacles(pub Vec<Obstacle>);

impl Obstacles {
    fn add(&mut self, obstacle: Obstacle) {
        let is_alike = |other: &Obstacle| discriminant(other) == discriminant(&obstacle);
        if !self.0.iter().any(is_alike) {
            self.0.push(obstacle);
        }
    }
}

/// A target that the pattern does not match, where it first came up.
struct Miss {
    encounter: EncounterRow,
    target: Term,
}

/// Searches the scope on behalf of one rune's rules.
pub(super) struct Search<'a> {
    inquiry: &'a Inquiry<'a>,
    /// The targets that it was tried on, which nothing kept it from.
    attempted: &'a FxHashSet<Term>,
    found: Obstacles,
    misses: Vec<Miss>,
    hints: FxHashMap<StepId, Hints>,
}

impl<'a> Search<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>, attempted: &'a FxHashSet<Term>) -> Self {
        Self {
            inquiry,
            attempted,
            found: Obstacles::default(),
            misses: Vec::new(),
            hints: FxHashMap::default(),
        }
    }

    pub fn run(mut self, rules: &[RuleId]) -> Result<Vec<Obstacle>> {
        let trace = self.inquiry.trace;
        for span in &self.inquiry.scope.spans {
            for encounter in trace.encounters(rules, span)? {
                self.meet(encounter)?;
            }
        }
        if !self.attempted.is_empty() {
            return Ok(self.found.0);
        }
        if self.found.0.is_empty() {
            self.search_goals(rules)?;
        }
        if self.found.0.is_empty() && !self.misses.is_empty() {
            self.explain_misses()?;
        }
        Ok(self.found.0)
    }

    /// Whether something not yet found would have kept `rule` from the target, if it matched.
    fn may_show_new_barrier(&mut self, rule: &Rule, encounter: &EncounterRow) -> Result<bool> {
        let trace = self.inquiry.trace;
        if !encounter.enabled {
            let is_disabled = |it: &Obstacle| matches!(it, Obstacle::Disabled(_));
            return Ok(!self.found.0.iter().any(is_disabled));
        }
        if !rule.class.rewrites() {
            return Ok(true);
        }
        let hints = match self.hints.entry(encounter.step) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let step = trace.step(encounter.step)?;
                unknown.insert(trace.hints(&step)?.unwrap_or_default())
            }
        };
        let is_hands_off = rule.lhs.function().is_some_and(|it| hints.is_hands_off(it));
        let is_restricted = hints.restrictions(&rule.rune).is_some();
        Ok(is_hands_off || is_restricted || !allows(&trace.object(encounter.geneqv)?, rule))
    }

    fn meet(&mut self, encounter: EncounterRow) -> Result {
        let trace = self.inquiry.trace;
        let rule = trace.rule(encounter.rule)?;
        if rule.class == RuleClass::Meta {
            return Ok(());
        }
        // Of a rule that was tried, only a barrier is news. Most targets then need not be read.
        if !self.attempted.is_empty() && !self.may_show_new_barrier(&rule, &encounter)? {
            return Ok(());
        }
        let target = trace.term(encounter.target)?;
        if !matches(&rule, &target) {
            self.misses.push(Miss { encounter, target });
            return Ok(());
        }
        if encounter.enabled && self.attempted.contains(&target) {
            return Ok(());
        }
        let setting = self.inquiry.setting(encounter.step)?;
        let geneqv = trace.object(encounter.geneqv)?;
        if let Some(barrier) = barrier(&rule, encounter.enabled, &target, &setting) {
            self.found.add(barrier);
        } else if !allows(&geneqv, &rule) {
            self.found.add(Obstacle::Equivalence {
                meeting: meeting(&rule, &target, &setting),
                equiv: rule.equiv,
                geneqv,
                caller: caller(trace, &encounter)?,
            });
        } else if self.attempted.is_empty() && self.found.0.is_empty() {
            // The rewriter's targets are not where type reasoning and forward chaining look.
            if !rule.class.rewrites() && !rule.is_linear() {
                let meeting = meeting(&rule, &target, &setting);
                self.found.add(Obstacle::NotAsked(meeting));
                return Ok(());
            }
            self.found.add(Obstacle::NotReached {
                meeting: meeting(&rule, &target, &setting),
                winner: winner(trace, &encounter, &setting.step)?,
                is_linear: rule.is_linear(),
            });
        }
        Ok(())
    }

    /// A term of a goal may never become a target, or not as it is written.
    fn search_goals(&mut self, rules: &[RuleId]) -> Result {
        let inquiry = self.inquiry;
        let mut steps = Vec::new();
        for proof in &inquiry.scope.proofs {
            steps.extend(inquiry.trace.steps(proof.id)?);
        }
        for step in steps.iter().take(MOST_STEPS_SEARCHED) {
            let Some(clause) = inquiry.trace.optional_term(step.clause)? else {
                continue;
            };
            let opened = clause.without_lambdas();
            // Preprocessing can make a term and replace it again, so that no goal shows it.
            let mut replaced = Vec::new();
            for row in inquiry.trace.replacements(step.id)? {
                replaced.push(inquiry.trace.term(row.target)?);
            }
            for &id in rules {
                let rule = inquiry.trace.rule(id)?;
                let mut terms = opened.subterms().chain(&replaced);
                if let Some(term) = terms.find(|term| matches(&rule, term)) {
                    self.meet_in_goal(&rule, term, step.id)?;
                }
            }
            if !self.found.0.is_empty() {
                break;
            }
        }
        Ok(())
    }

    fn meet_in_goal(&mut self, rule: &Rule, term: &Term, step: StepId) -> Result {
        let setting = self.inquiry.setting(step)?;
        let own = self.inquiry.match_of(&rule.rune, term, &setting)?;
        // The rule may be from later in the run. Format 1 has no lists to tell by.
        if own.is_none() && self.inquiry.world.is_some() {
            return Ok(());
        }
        let is_enabled = own.is_none_or(|own| own.is_enabled);
        let obstacle = match barrier(rule, is_enabled, term, &setting) {
            Some(barrier) => Some(barrier),
            None => forestalled(self.inquiry.trace, rule, term, &setting)?,
        };
        if let Some(obstacle) = obstacle {
            self.found.add(obstacle);
        }
        Ok(())
    }

    fn explain_misses(&mut self) -> Result {
        let trace = self.inquiry.trace;
        let rule = trace.rule(self.misses[0].encounter.rule)?;
        if self.misses.iter().all(|miss| !miss.encounter.enabled) {
            let rune = rule.rune.clone();
            self.found.add(Obstacle::AlwaysDisabled { rune });
        }
        let mut seen = FxHashSet::default();
        let mut ranked = Vec::new();
        for miss in std::mem::take(&mut self.misses) {
            let rule = trace.rule(miss.encounter.rule)?;
            if seen.insert((miss.encounter.rule, miss.target.clone())) {
                ranked.push((
                    distance(&rule.lhs, &miss.encounter, &miss.target),
                    rule,
                    miss,
                ));
            }
        }
        ranked.sort_by_key(|(distance, ..)| *distance);
        let mut closest = Vec::new();
        for (_, rule, miss) in ranked.iter().take(CLOSEST) {
            let setting = self.inquiry.setting(miss.encounter.step)?;
            let Some(mismatch) = mismatch(&rule.lhs, &miss.target, setting.goal.clone()) else {
                continue;
            };
            if let Some(obstacle) = argument_first(trace, rule, &mismatch, &setting)? {
                self.found.add(obstacle);
            }
            closest.push(mismatch);
        }
        self.found.add(Obstacle::NoMatch {
            rune: rule.rune.clone(),
            targets: ranked.len(),
            closest,
        });
        Ok(())
    }
}

/// What a step did to a term of its goal, or to an argument, before `rule` had its turn.
pub(crate) fn forestalled(
    trace: &Trace,
    rule: &Rule,
    term: &Term,
    setting: &Setting,
) -> Result<Option<Obstacle>> {
    let is_spoiling = |target: &Term| target == term || is_in_pattern(&rule.lhs, term, target);
    let Some(change) = changes(trace, &setting.step, is_spoiling)?
        .into_iter()
        .next()
    else {
        return Ok(None);
    };
    let had_turn = trace.find_application(setting.step.applications(), |row| {
        let is_it = trace.rule(row.rule)?.rune == rule.rune && trace.term(row.target)? == *term;
        Ok(is_it.then_some(()))
    })?;
    if had_turn.is_some() || change.rune == rule.rune {
        return Ok(None);
    }
    let meeting = meeting(rule, term, setting);
    if change.target == *term {
        return Ok(Some(Obstacle::NotReached {
            meeting,
            winner: Some(change.rune),
            is_linear: rule.is_linear(),
        }));
    }
    Ok(Some(Obstacle::ArgumentFirst {
        meeting,
        argument: change.target,
        winner: change.rune,
    }))
}

/// Whether `part` is where `pattern` has a call in `term`, which it matches.
fn is_in_pattern(pattern: &Term, term: &Term, part: &Term) -> bool {
    let mut places = pattern.args().iter().zip(term.args());
    places.any(|(pattern, term)| {
        let is_here = term == part && pattern.function().is_some();
        is_here || crate::lisp::deep(|| is_in_pattern(pattern, term, part))
    })
}

/// What a rule did to a term.
struct Change {
    rune: Rune,
    target: Term,
    result: Option<Term>,
}

/// A step's changes whose targets are `wanted`.
fn changes(trace: &Trace, step: &StepRow, wanted: impl Fn(&Term) -> bool) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for row in trace.replacements(step.id)? {
        let target = trace.term(row.target)?;
        if row.rune.is_some() && row.result != Some(row.target) && wanted(&target) {
            changes.push(Change {
                rune: Rune(trace.object(row.rune)?),
                target,
                result: trace.optional_term(row.result)?,
            });
        }
    }
    trace.for_each_application(step.applications(), |row| {
        if row.outcome != Outcome::Applied {
            return Ok(());
        }
        let rule = trace.rule(row.rule)?;
        let target = trace.term(row.target)?;
        if !rule.is_linear() && wanted(&target) {
            changes.push(Change {
                rune: rule.rune.clone(),
                target,
                result: trace.optional_term(row.result)?,
            });
        }
        Ok(())
    })?;
    Ok(changes)
}

/// Whether the target's one difference is what another rule made of an argument that did match.
pub(crate) fn argument_first(
    trace: &Trace,
    rule: &Rule,
    mismatch: &Mismatch,
    setting: &Setting,
) -> Result<Option<Obstacle>> {
    let difference = &mismatch.first_difference;
    let Some(function) = difference.wanted.function() else {
        return Ok(None);
    };
    for change in changes(trace, &setting.step, |it| it.function() == Some(function))? {
        let before = mismatch.target.replaced(&difference.found, &change.target);
        if change.result.as_ref() == Some(&difference.found) && matches(rule, &before) {
            return Ok(Some(Obstacle::ArgumentFirst {
                meeting: meeting(rule, &before, setting),
                argument: change.target,
                winner: change.rune,
            }));
        }
    }
    Ok(None)
}

/// The rule that rewrote the target there.
fn winner(trace: &Trace, encounter: &EncounterRow, step: &StepRow) -> Result<Option<Rune>> {
    let rest_of_step = ApplicationRange {
        first: encounter.after.plus(1),
        last: step.last_application,
    };
    trace.find_application(rest_of_step, |row| {
        let is_there = row.parent_id == encounter.inside && row.target == encounter.target;
        if is_there && row.outcome == Outcome::Applied && !trace.rule(row.rule)?.is_linear() {
            return trace.rune(row.rule).map(Some);
        }
        Ok(None)
    })
}

/// The call whose argument was being rewritten, and which argument.
pub(crate) fn caller(trace: &Trace, encounter: &EncounterRow) -> Result<Option<(Term, usize)>> {
    let frames = trace.frames(encounter.frame)?;
    let [.., outer, inner] = frames.as_slice() else {
        return Ok(None);
    };
    // No congruence can be proved of EQUAL, CONS and their like.
    let is_defined = |function| primitive::with_arities().all(|(name, _)| name != function);
    let is_argument =
        inner.kind == FrameKind::Argument && outer.term.function().is_some_and(is_defined);
    Ok(is_argument.then(|| (outer.term.clone(), inner.position as usize)))
}
