//! A checkpoint: its terms, what it assumes, and the steps that led to it.

use super::weight;
use crate::analysis::why::inquiry::{Inquiry, Setting, instance_apart, unforced};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Subst, Term, primitive};
use crate::store::{GoalId, GoalRow, ProofRow, Scope, StepId, StepRow, Trace};
use crate::trace::{Processor, UseKind, UseOutcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::rc::Rc;

const MOST_SUBTERMS: usize = 3000;
/// How many rules deep a hypothesis is sought among the assumptions.
const DEEPEST_SEARCH: u32 = 2;
const MOST_RULES_SEARCHED: usize = 12;

pub(super) struct Scene {
    pub goal: GoalRow,
    /// Its literals.
    pub clause: Vec<Term>,
    /// Of the last step that simplified it, or tried to.
    pub setting: Rc<Setting>,
    /// That step and those before it on the way from the first goal, the latest first.
    pub steps: Vec<StepRow>,
    /// The calls in question, outermost first, each with how near it is to the conclusion.
    pub terms: Vec<(Term, f32)>,
    nearness: FxHashMap<Term, f32>,
    /// Its hypotheses, and what forward chaining drew from them.
    facts: FxHashSet<Term>,
    /// How much it counts, beside the other checkpoints.
    pub weight: f32,
}

/// What a scene's facts say of a hypothesis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    False,
    Unknown,
    Holds,
}

impl Scene {
    /// With a `focus`, only that term and those in it are in question.
    pub fn all(
        inquiry: &Inquiry,
        proof: &ProofRow,
        goals: &[GoalId],
        focus: Option<&Term>,
    ) -> Result<Vec<Self>> {
        let mut steps_by_goal = FxHashMap::<GoalId, Vec<StepRow>>::default();
        for step in inquiry.trace.steps(proof.id)? {
            if let Some(goal) = step.goal {
                steps_by_goal.entry(goal).or_default().push(step);
            }
        }
        let mut scenes = Vec::new();
        for &id in goals {
            let goal = inquiry.trace.goal(id)?;
            let steps = steps_to(inquiry.trace, &goal, &steps_by_goal)?;
            if !steps.is_empty() {
                let weight = weight::of_checkpoint(scenes.len());
                scenes.push(Self::new(inquiry, goal, steps, focus, weight)?);
            }
        }
        Ok(scenes)
    }

    fn new(
        inquiry: &Inquiry,
        goal: GoalRow,
        steps: Vec<StepRow>,
        focus: Option<&Term>,
        weight: f32,
    ) -> Result<Self> {
        let clause = inquiry.trace.term(goal.clause)?.args().to_vec();
        let mut scene = Self {
            setting: inquiry.setting(steps[0].id)?,
            facts: clause.iter().map(Term::negated).collect(),
            goal,
            clause,
            steps,
            terms: Vec::new(),
            nearness: FxHashMap::default(),
            weight,
        };
        match focus {
            Some(term) => {
                scene.add_term(term, weight::IN_CONCLUSION);
                scene.add_subterms(term, weight::IN_HYPOTHESIS);
            }
            None => {
                for (index, literal) in scene.clause.clone().iter().rev().enumerate() {
                    scene.add_subterms(literal, weight::of_literal(literal, index == 0));
                }
            }
        }
        for used in inquiry.uses_in(scene.steps[0].id)?.iter() {
            if used.kind == UseKind::ForwardChaining && used.outcome == UseOutcome::Applied {
                scene
                    .facts
                    .extend(inquiry.trace.optional_term(used.result)?);
            }
        }
        Ok(scene)
    }

    fn add_term(&mut self, term: &Term, nearness: f32) {
        if term.function().is_some() && !self.nearness.contains_key(term) {
            self.nearness.insert(term.clone(), nearness);
            self.terms.push((term.clone(), nearness));
        }
    }

    fn add_subterms(&mut self, term: &Term, nearness: f32) {
        for subterm in term.subterms().take(MOST_SUBTERMS) {
            self.add_term(subterm, nearness);
        }
    }

    /// Absent for a term that is not in question.
    pub fn nearness(&self, term: &Term) -> Option<f32> {
        self.nearness.get(term).copied()
    }

    pub fn is_last_step(&self, step: StepId) -> bool {
        self.setting.step.id == step
    }

    /// The calls of the user's functions that are not inside another, from the conclusion back.
    pub fn stuck_terms(&self, most: usize) -> Vec<Term> {
        let mut stuck: Vec<&Term> = Vec::new();
        // A conclusion about primitives alone is stuck as a whole.
        if let Some(conclusion) = self.clause.last()
            && self.nearness(conclusion).is_some()
            && conclusion
                .subterms()
                .all(|it| it.function().is_none() || is_primitive(it))
        {
            stuck.push(conclusion);
        }
        for (term, _) in &self.terms {
            if !is_primitive(term) && !stuck.iter().any(|outer| outer.contains(term)) {
                stuck.push(term);
            }
        }
        stuck.into_iter().take(most).cloned().collect()
    }

    /// Whether to replace `target` by `result` would make a literal true.
    pub fn is_settled_by(&self, target: &Term, result: &Term) -> bool {
        self.clause
            .iter()
            .filter(|it| it.contains(target))
            .any(|literal| {
                let literal = literal.replaced(target, result);
                match literal.strip_not() {
                    (true, atom) => atom.is_nil(),
                    (false, atom) => {
                        atom.is_true() || is_reflexive(atom) || self.facts.contains(atom)
                    }
                }
            })
    }

    /// Whether `conclusion` is what a literal says.
    pub fn is_settled_with(&self, conclusion: &Term) -> bool {
        self.clause.contains(conclusion)
    }

    /// The instances of a rule's hypotheses, each with its standing. A free variable takes the
    /// first value that a fact gives it.
    pub fn hyps(
        &self,
        inquiry: &Inquiry,
        rule: &Rule,
        subst: &Subst,
    ) -> Result<Vec<(Term, Standing)>> {
        self.hyps_after(inquiry, rule, subst, 0)
    }

    /// The same, without the first `count`.
    pub fn hyps_after(
        &self,
        inquiry: &Inquiry,
        rule: &Rule,
        subst: &Subst,
        count: u32,
    ) -> Result<Vec<(Term, Standing)>> {
        let hyps = rule.hyps.get(count as usize..).unwrap_or_default();
        self.hyps_within(inquiry, hyps, subst, DEEPEST_SEARCH)
    }

    fn hyps_within(
        &self,
        inquiry: &Inquiry,
        wanted: &[Term],
        subst: &Subst,
        depth: u32,
    ) -> Result<Vec<(Term, Standing)>> {
        let mut subst = subst.clone();
        let mut hyps = Vec::new();
        for hyp in wanted.iter().map(unforced) {
            if hyp.function() == Some(s::SYNP) {
                continue;
            }
            if hyp
                .variables()
                .iter()
                .any(|name| subst.get(*name).is_none())
            {
                let mut facts = self.clause.iter().map(Term::negated);
                match facts.find_map(|fact| unify(hyp, &fact, &subst)) {
                    Some(extended) => subst = extended,
                    None => {
                        hyps.push((instance_apart(hyp, &subst), Standing::Unknown));
                        continue;
                    }
                }
            }
            let instance = hyp.instance(&subst);
            let standing = self.standing(inquiry, &instance, depth)?;
            hyps.push((instance, standing));
        }
        Ok(hyps)
    }

    fn standing(&self, inquiry: &Inquiry, hyp: &Term, depth: u32) -> Result<Standing> {
        if hyp.is_true() || self.facts.contains(hyp) {
            return Ok(Standing::Holds);
        }
        if hyp.is_nil() || self.facts.contains(&hyp.negated()) {
            return Ok(Standing::False);
        }
        let Some(depth) = depth.checked_sub(1) else {
            return Ok(Standing::Unknown);
        };
        let mut matches = inquiry.matches(hyp, &self.setting)?;
        matches.retain(|it| {
            it.is_enabled && it.rule.class != RuleClass::Definition && it.rule.rhs.is_true()
        });
        matches.sort_by_key(|it| Reverse(it.rule.lhs.size()));
        for found in matches.iter().take(MOST_RULES_SEARCHED) {
            let hyps = self.hyps_within(inquiry, &found.rule.hyps, &found.subst, depth)?;
            if found.rule.class.rewrites() && hyps.iter().all(|(_, it)| *it == Standing::Holds) {
                return Ok(Standing::Holds);
            }
        }
        Ok(Standing::Unknown)
    }
}

fn is_reflexive(term: &Term) -> bool {
    matches!(term.call(), Some((s::EQUAL | s::IFF, [left, right])) if left == right)
}

/// Whether it is a call of one of ACL2's primitives or connectives.
pub(super) fn is_primitive(term: &Term) -> bool {
    term.function().is_some_and(|function| {
        matches!(function, s::NOT | s::IFF | s::IMPLIES)
            || primitive::with_arities().any(|(name, _)| name == function)
    })
}

/// The steps that simplified `goal` and those above it, the latest first.
fn steps_to(
    trace: &Trace,
    goal: &GoalRow,
    by_goal: &FxHashMap<GoalId, Vec<StepRow>>,
) -> Result<Vec<StepRow>> {
    let mut steps = Vec::new();
    let mut next = Some(goal.clone());
    while let Some(goal) = next {
        steps.extend(by_goal.get(&goal.id).into_iter().flatten().rev().cloned());
        // A parent's id is less than its child's, so this ends even in a damaged file.
        let parent = goal.parent_id.filter(|parent| *parent < goal.id);
        next = parent.map(|parent| trace.goal(parent)).transpose()?;
    }
    let is_rewriting = |step: &StepRow| {
        matches!(
            step.processor,
            Some(Processor::Simplify | Processor::ProofBuilder)
        )
    };
    let first = steps.iter().position(is_rewriting).unwrap_or(0);
    Ok(steps.split_off(first))
}

/// The goal in which the rewriter last took up `term` anew, though no goal may show it.
pub(super) fn last_goal_with_target(
    trace: &Trace,
    scope: &Scope,
    proof: &ProofRow,
    term: &Term,
) -> Result<Option<GoalId>> {
    let functions = trace.functions(scope.run.id)?;
    let Some(&function) = term.function().and_then(|it| functions.get(&it)) else {
        return Ok(None);
    };
    for row in trace
        .targets(&[function], &trace.span(proof)?)?
        .iter()
        .rev()
    {
        if trace.term(row.target)? == *term {
            return Ok(trace.step(row.step)?.goal);
        }
    }
    Ok(None)
}
