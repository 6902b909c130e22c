//! The changes to terms that a step recorded, read once for any number of questions.

use super::cause::{Agent, Making, Opening};
use super::occurrence::{Sought, written_subterms};
use crate::error::Result;
use crate::lisp::{Fingerprint, s};
use crate::logic::{Rune, Term};
use crate::store::{
    ApplicationId, ApplicationRow, NodeId, ReplacementRow, StepRow, Trace, UseRow, query,
};
use crate::trace::{Outcome, ReplacementKind, UseKind, UseOutcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

/// Something that replaced one term by another.
pub(super) struct Change {
    pub making: Making,
    pub target: Term,
    pub result: Term,
    target_parts: OnceCell<FxHashSet<Fingerprint>>,
    result_parts: OnceCell<FxHashSet<Fingerprint>>,
}

impl Change {
    pub fn new(agent: Agent, target: Term, result: Term) -> Self {
        Self {
            making: Making::replacing(agent, &target, &result),
            target,
            result,
            target_parts: OnceCell::new(),
            result_parts: OnceCell::new(),
        }
    }

    pub fn target_has(&self, term: &Term) -> bool {
        has_part(&self.target, &self.target_parts, term)
    }

    fn result_has(&self, term: &Term) -> bool {
        has_part(&self.result, &self.result_parts, term)
    }

    /// Whether its result has the term, and its target does not.
    pub fn introduces(&self, sought: &Sought) -> bool {
        let term = &sought.term;
        self.result_has(term) && !self.target_has(term) && sought.is_in(&self.result)
    }
}

fn has_part(whole: &Term, parts: &OnceCell<FxHashSet<Fingerprint>>, term: &Term) -> bool {
    if whole.size() < term.size() {
        return false;
    }
    let parts = parts.get_or_init(|| written_subterms(whole).map(Term::fingerprint).collect());
    parts.contains(&term.fingerprint())
}

/// The changes directly inside an application, or outside all of a step's.
pub(super) struct Level {
    /// In order, so those that rewrote a target's arguments come before it.
    pub rewrites: Vec<Change>,
    pub replacements: Vec<Change>,
}

impl Level {
    pub fn rewrites_introducing(&self, sought: &Sought) -> impl Iterator<Item = (usize, &Change)> {
        let rewrites = self.rewrites.iter().enumerate();
        rewrites.filter(|(_, change)| change.introduces(sought))
    }

    /// The first rewrite to make the term and not have it taken away by a later one.
    pub fn lasting_rewrite(&self, sought: &Sought) -> Option<&Change> {
        let mut introducing = self.rewrites_introducing(sought);
        let (_, change) = introducing.find(|(index, _)| self.lasts(*index, &sought.term))?;
        Some(change)
    }

    fn lasts(&self, index: usize, term: &Term) -> bool {
        let result = &self.rewrites[index].result;
        let later = self.rewrites[index + 1..].iter();
        let takers = Vec::from_iter(later.filter(|change| change.target_has(result)));
        let takes = |part| takers.iter().any(|it| it.target.function() == Some(part));
        // To compare two conses, ACL2 rewrites their CARs and CDRs and then keeps the conses.
        let was_only_compared = takes(s::CAR) && takes(s::CDR);
        takers.is_empty() || was_only_compared || takers.iter().any(|it| it.result_has(term))
    }

    pub fn replacement(
        &self,
        sought: &Sought,
        is_eligible: impl Fn(&Agent) -> bool,
    ) -> Option<&Change> {
        let introduces = |it: &&Change| is_eligible(&it.making.agent) && it.introduces(sought);
        let introducing = self.replacements.iter().filter(introduces);
        // Of nested ones, the innermost has the smallest result.
        introducing.min_by_key(|change| change.result.size())
    }
}

/// What one step did.
pub(super) struct Changes<'a> {
    trace: &'a Trace,
    pub top: Level,
    pub evaluations: Vec<Change>,
    /// The rewriter's openings of lambdas, outside any application.
    pub openings: Vec<Change>,
    /// The hypotheses that were forced or split on, each as the `assumption` of a making.
    pub assumed: Vec<Making>,
    replacement_rows: Vec<ReplacementRow>,
    inner: RefCell<FxHashMap<ApplicationId, Rc<Level>>>,
}

impl<'a> Changes<'a> {
    pub fn read(trace: &'a Trace, step: &StepRow) -> Result<Self> {
        let range = step.applications();
        let sql = concat!(query!("applications"), query!("outermost"));
        let outermost = trace.rows(sql, (range.first, range.last))?;
        let replacement_rows = trace.replacements(step.id)?;
        let mut changes = Self {
            trace,
            top: Level {
                rewrites: rewrites(trace, outermost)?,
                replacements: replacements(trace, &replacement_rows, None)?,
            },
            evaluations: Vec::new(),
            openings: Vec::new(),
            assumed: Vec::new(),
            replacement_rows,
            inner: RefCell::default(),
        };
        for row in trace.uses_in(step.id)? {
            if row.outcome == UseOutcome::Applied {
                changes.add_use(&row)?;
            }
        }
        Ok(changes)
    }

    fn add_use(&mut self, row: &UseRow) -> Result {
        let trace = self.trace;
        match row.kind {
            UseKind::Evaluation => {
                let evaluation = change_by_use(trace, Agent::Evaluation, row)?;
                self.evaluations.extend(evaluation);
            }
            UseKind::Lambda if row.inside.is_none() => {
                let agent = Agent::Let(Opening::Body(Vec::new()));
                self.openings.extend(change_by_use(trace, agent, row)?);
            }
            UseKind::Forced => self.add_assumed(Agent::ForcedHypothesis, row)?,
            UseKind::CaseSplit => self.add_assumed(Agent::CaseSplitHypothesis, row)?,
            _ => {}
        }
        Ok(())
    }

    fn add_assumed(&mut self, agent: Agent, row: &UseRow) -> Result {
        let trace = self.trace;
        let around = trace.lineage(row.inside)?;
        // What was assumed on behalf of a rule that then failed is dropped with it.
        if around.iter().all(|it| it.outcome == Outcome::Applied) {
            self.assumed.push(Making {
                rune: optional_rune(trace, row.rune)?,
                target: trace.optional_term(row.target)?,
                assumption: trace.optional_term(row.needed)?,
                ..Making::by(agent)
            });
        }
        Ok(())
    }

    /// Follows a change that introduced a term down to the innermost one that did.
    pub fn innermost(&self, change: &Change, sought: &Sought) -> Result<Making> {
        let mut making = change.making.clone();
        while let (Agent::Rewrite, Some(id)) = (&making.agent, making.application) {
            let level = self.level_inside(id)?;
            let rewrite = level.lasting_rewrite(sought);
            match rewrite.or_else(|| level.replacement(sought, |_| true)) {
                Some(inner) => making = inner.making.clone(),
                None => break,
            }
        }
        Ok(making)
    }

    fn level_inside(&self, id: ApplicationId) -> Result<Rc<Level>> {
        if let Some(level) = self.inner.borrow().get(&id) {
            return Ok(level.clone());
        }
        let level = Rc::new(Level {
            rewrites: rewrites(self.trace, self.trace.children(id)?)?,
            replacements: replacements(self.trace, &self.replacement_rows, Some(id))?,
        });
        self.inner.borrow_mut().insert(id, level.clone());
        Ok(level)
    }
}

fn optional_rune(trace: &Trace, node: Option<NodeId>) -> Result<Option<Rune>> {
    node.map(|node| trace.object(node).map(Rune)).transpose()
}

/// Those of `rows` whose results took the place of their targets.
fn rewrites(trace: &Trace, rows: Vec<ApplicationRow>) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for row in rows {
        if row.outcome != Outcome::Applied || row.is_backchaining() {
            continue;
        }
        let rule = trace.rule(row.rule)?;
        if !rule.is_linear()
            && let Some(result) = trace.optional_term(row.result)?
        {
            let mut change = Change::new(Agent::Rewrite, trace.term(row.target)?, result);
            change.making.rune = Some(rule.rune.clone());
            change.making.application = Some(row.id);
            changes.push(change);
        }
    }
    Ok(changes)
}

fn replacements(
    trace: &Trace,
    rows: &[ReplacementRow],
    inside: Option<ApplicationId>,
) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    for row in rows.iter().filter(|row| row.inside == inside) {
        let Some(result) = trace.optional_term(row.result)? else {
            continue;
        };
        let agent = match row.kind {
            ReplacementKind::Preprocess => Agent::Preprocessing,
            ReplacementKind::Equality => Agent::Equality,
            ReplacementKind::Expansion => Agent::Expansion,
            ReplacementKind::Meta => Agent::Meta,
        };
        let mut change = Change::new(agent, trace.term(row.target)?, result);
        change.making.rune = optional_rune(trace, row.rune)?;
        change.making.assumption = trace.optional_term(row.assumption)?;
        change.making.application = inside;
        changes.push(change);
    }
    Ok(changes)
}

fn change_by_use(trace: &Trace, agent: Agent, row: &UseRow) -> Result<Option<Change>> {
    let (Some(target), Some(result)) = (row.target, row.result) else {
        return Ok(None);
    };
    let mut change = Change::new(agent, trace.term(target)?, trace.term(result)?);
    change.making.rune = optional_rune(trace, row.rune)?;
    Ok(Some(change))
}
