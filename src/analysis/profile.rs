//! What each rule, proof and goal cost, counted in applications.

use super::{Lens, Shown};
use crate::error::Result;
use crate::lisp::{Object, Symbol};
use crate::logic::Rune;
use crate::store::{ApplicationId, ProofId, ReasonId, RuleId, Scope, Tally};
use crate::trace::Outcome;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::collections::BTreeMap;

/// A rule is worth disabling if it wasted one part in this many of all the work.
const COSTLY: u64 = 100;
const MOST_TO_DISABLE: usize = 12;

#[derive(Clone, Default, Serialize)]
pub(crate) struct Cost {
    pub tries: u64,
    /// Applied, and not inside anything that was then given up.
    pub useful: u64,
    pub useless: u64,
    /// Its tries, and those directly under them.
    pub own: u64,
    /// Its tries and everything under them, each counted once.
    pub total: u64,
    /// By the number of the hypothesis.
    pub failed_hyps: BTreeMap<u32, u64>,
}

#[derive(Serialize)]
pub(crate) struct RuleCost {
    pub rune: Shown,
    #[serde(flatten)]
    pub cost: Cost,
}

#[derive(Serialize)]
pub(crate) struct PartCost {
    pub proof: ProofId,
    pub name: String,
    pub applications: i64,
}

#[derive(Serialize)]
pub(crate) struct Profile {
    pub applications: u64,
    /// Each list has the costliest first.
    pub rules: Vec<RuleCost>,
    pub proofs: Vec<PartCost>,
    pub goals: Vec<PartCost>,
    /// A form that disables the costly rules that never helped.
    pub disable: Option<Shown>,
}

struct Open {
    last: ApplicationId,
    rune: usize,
    useful: bool,
}

#[derive(Default)]
struct Counter {
    /// Rules of one rune, such as a linear rule's for each trigger, share an index.
    indices: FxHashMap<RuleId, usize>,
    costs: Vec<Cost>,
    /// How far each rune's total already reaches.
    counted_to: Vec<i64>,
    reasons: FxHashMap<(usize, ReasonId), u64>,
    open: Vec<Open>,
}

impl Counter {
    fn count(&mut self, tally: Tally) {
        let Some(&rune) = self.indices.get(&tally.rule) else {
            return;
        };
        while self.open.pop_if(|open| open.last < tally.id).is_some() {}
        let useful = tally.outcome == Outcome::Applied
            && self.open.last().is_none_or(|parent| parent.useful);
        if let Some(parent) = self.open.last().filter(|parent| parent.rune != rune) {
            self.costs[parent.rune].own += 1;
        }
        let (cost, last) = (
            &mut self.costs[rune],
            tally.id.0.saturating_add(tally.subsidiaries.into()),
        );
        cost.tries += 1;
        cost.own += 1;
        *if useful {
            &mut cost.useful
        } else {
            &mut cost.useless
        } += 1;
        if tally.id.0 > self.counted_to[rune] {
            cost.total += u64::from(tally.subsidiaries) + 1;
            self.counted_to[rune] = last;
        }
        tally
            .reason
            .into_iter()
            .for_each(|reason| *self.reasons.entry((rune, reason)).or_default() += 1);
        self.open.push(Open {
            last: ApplicationId(last),
            rune,
            useful,
        });
    }
}

impl Lens<'_> {
    pub fn profile(&self, scope: &Scope) -> Result<Profile> {
        let (mut counter, mut runes) = (Counter::default(), FxHashMap::<Rune, usize>::default());
        for (id, rune) in self.trace.runes(scope.run.id)? {
            let next = runes.len();
            counter
                .indices
                .insert(id, *runes.entry(rune).or_insert(next));
        }
        (counter.costs, counter.counted_to) =
            (vec![Cost::default(); runes.len()], vec![0; runes.len()]);
        // A rule that preprocessing used has helped, though no application shows it.
        let mut preprocessed = rustc_hash::FxHashSet::default();
        for span in &scope.spans {
            self.trace
                .tallies(span.applications, |tally| counter.count(tally))?;
            for row in self.trace.preprocessing(span, |_| true)? {
                preprocessed.insert(self.trace.object(row.rune)?);
            }
        }
        for ((rune, reason), count) in counter.reasons {
            self.trace
                .reason(reason)?
                .hyp
                .into_iter()
                .for_each(|hyp| *counter.costs[rune].failed_hyps.entry(hyp).or_default() += count);
        }
        let mut runes: Vec<_> = runes
            .into_iter()
            .filter(|(_, index)| counter.costs[*index].tries > 0)
            .collect();
        runes.sort_by_key(|(_, index)| (std::cmp::Reverse(counter.costs[*index].total), *index));
        let rules: Vec<_> = runes
            .iter()
            .map(|(rune, index)| RuleCost {
                rune: self.object(&rune.0),
                cost: counter.costs[*index].clone(),
            })
            .collect();
        let applications = rules.iter().map(|rule| rule.cost.tries).sum();
        let (proofs, goals) = self.part_costs(scope, &mut preprocessed)?;
        let idle = rules.iter().filter(|rule| {
            rule.cost.useful == 0
                && !rule.rune.object.nth(1).is(crate::lisp::s::NOT)
                && rule.cost.total * COSTLY >= applications
                && !preprocessed.contains(&rule.rune.object)
        });
        let idle: Vec<Object> = idle
            .take(MOST_TO_DISABLE)
            .map(|rule| rule.rune.object.clone())
            .collect();
        let disable = (!idle.is_empty()).then(|| {
            self.object(&Object::cons(
                Symbol::acl2("DISABLE").into(),
                Object::list(idle),
            ))
        });
        Ok(Profile {
            applications,
            rules,
            proofs,
            goals,
            disable,
        })
    }

    /// Also adds to `helpful` the runes that the steps report, which count induction's and hints'.
    fn part_costs(
        &self,
        scope: &Scope,
        helpful: &mut rustc_hash::FxHashSet<Object>,
    ) -> Result<(Vec<PartCost>, Vec<PartCost>)> {
        let (mut proofs, mut goals) = (Vec::new(), Vec::new());
        let size = |first: ApplicationId, last: ApplicationId| {
            last.0.saturating_sub(first.0).saturating_add(1)
        };
        for proof in &scope.proofs {
            proofs.push(PartCost {
                proof: proof.id,
                name: proof.name.clone(),
                applications: size(proof.first, proof.last),
            });
            let mut by_goal = FxHashMap::<_, i64>::default();
            for step in self.trace.steps(proof.id)? {
                let sum = by_goal.entry(step.goal).or_default();
                *sum = sum.saturating_add(size(step.first, step.last));
                helpful.extend(self.trace.object(step.runes)?.iter().cloned());
            }
            let cost = |goal: crate::store::GoalRow| {
                Some(PartCost {
                    proof: proof.id,
                    applications: *by_goal.get(&Some(goal.id))?,
                    name: goal.name,
                })
            };
            goals.extend(
                self.trace
                    .goals(proof.id)?
                    .into_iter()
                    .filter_map(cost)
                    .filter(|goal| goal.applications > 0),
            );
        }
        proofs.sort_by_key(|part| std::cmp::Reverse(part.applications));
        goals.sort_by_key(|part| std::cmp::Reverse(part.applications));
        Ok((proofs, goals))
    }
}
