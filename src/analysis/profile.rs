//! What each rule, proof and goal cost, counted in applications.

use crate::error::Result;
use crate::lisp::{Object, s};
use crate::logic::Rune;
use crate::store::{
    ApplicationId, GoalId, NamedRule, ProofId, ProofRow, ReasonId, RuleId, Scope, StepRow, Tally,
    Trace,
};
use crate::trace::Outcome;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A rule is worth disabling if it wasted one part in this many of all the work.
const COSTLY: u64 = 100;
const MOST_TO_DISABLE: usize = 12;

/// Each list has the costliest first.
pub(crate) struct Profile {
    pub applications: u64,
    /// How many rules were tried, even once `rules` has been cut.
    pub rules_tried: usize,
    pub rules: Vec<RuleCost>,
    pub proofs: Vec<PartCost>,
    pub goals: Vec<PartCost>,
    /// The costly rules that never helped.
    pub to_disable: Vec<Rune>,
}

impl Profile {
    /// Cuts each list of costs to its first few.
    pub fn truncate(&mut self, most: usize) {
        self.rules.truncate(most);
        self.proofs.truncate(most);
        self.goals.truncate(most);
    }
}

pub(crate) struct RuleCost {
    pub rune: Rune,
    pub tries: u64,
    /// Applied, and not inside anything that was then given up.
    pub useful: u64,
    pub useless: u64,
    /// Its tries, and those directly under them.
    pub own: u64,
    /// Its tries and everything under them, each counted once.
    pub total: u64,
    /// How often each hypothesis failed, by its number.
    pub failed_hyps: BTreeMap<u32, u64>,
}

/// The cost of a proof, or of a goal in it.
pub(crate) struct PartCost {
    pub proof: ProofId,
    pub name: String,
    pub applications: i64,
}

pub(crate) fn profile(trace: &Trace, scope: &Scope) -> Result<Profile> {
    let mut counter = Counter::new(trace.rules(scope.run.id)?);
    // A rule may help with no application to show it: in preprocessing, induction or a hint.
    let mut helpful = FxHashSet::default();
    for span in &scope.spans {
        trace.for_each_tally(span.applications, |tally| counter.count(&tally))?;
        for row in trace.preprocessing(span)? {
            helpful.insert(trace.object(row.rune)?);
        }
    }
    let mut proofs = Vec::new();
    let mut goals = Vec::new();
    for proof in &scope.proofs {
        let steps = trace.steps(proof.id)?;
        for step in &steps {
            helpful.extend(trace.object(step.runes)?.iter().cloned());
        }
        proofs.push(PartCost {
            proof: proof.id,
            name: proof.name.clone(),
            applications: proof.applications().len(),
        });
        goals.extend(goal_costs(trace, proof, &steps)?);
    }
    let mut rules = counter.finish(trace)?;
    rules.sort_by_key(|rule| Reverse(rule.total));
    proofs.sort_by_key(|proof| Reverse(proof.applications));
    goals.sort_by_key(|goal| Reverse(goal.applications));
    let applications = rules.iter().map(|rule| rule.tries).sum();
    Ok(Profile {
        applications,
        rules_tried: rules.len(),
        to_disable: worth_disabling(&rules, applications, &helpful),
        rules,
        proofs,
        goals,
    })
}

fn goal_costs(trace: &Trace, proof: &ProofRow, steps: &[StepRow]) -> Result<Vec<PartCost>> {
    let mut sums = FxHashMap::<GoalId, i64>::default();
    for step in steps {
        if let Some(goal) = step.goal {
            let sum = sums.entry(goal).or_default();
            *sum = sum.saturating_add(step.applications().len());
        }
    }
    let mut costs = Vec::new();
    for goal in trace.goals(proof.id)? {
        let applications = sums.get(&goal.id).copied().unwrap_or(0);
        if applications > 0 {
            costs.push(PartCost {
                proof: proof.id,
                name: goal.name.to_string(),
                applications,
            });
        }
    }
    Ok(costs)
}

fn worth_disabling(
    rules: &[RuleCost],
    applications: u64,
    helpful: &FxHashSet<Object>,
) -> Vec<Rune> {
    let is_worth_it = |rule: &&RuleCost| {
        let never_helped = rule.useful == 0 && !helpful.contains(&rule.rune.0);
        let is_costly = rule.total * COSTLY >= applications;
        // ACL2 opens NOT whether it is enabled or not.
        never_helped && is_costly && rule.rune.base() != s::NOT
    };
    rules
        .iter()
        .filter(is_worth_it)
        .take(MOST_TO_DISABLE)
        .map(|rule| rule.rune.clone())
        .collect()
}

/// Adds up applications as they come, in `brkpt1` order.
struct Counter {
    /// Where in `accounts` each rule is counted. The rules of one rune share an account.
    account_of: FxHashMap<RuleId, usize>,
    accounts: Vec<Account>,
    /// The applications around the next one, outermost first.
    open: Vec<Open>,
}

struct Account {
    cost: RuleCost,
    /// The last application that its total includes.
    counted_to: ApplicationId,
    failures: FxHashMap<ReasonId, u64>,
}

struct Open {
    last: ApplicationId,
    account: usize,
    is_useful: bool,
}

impl Account {
    fn new(rune: Rune) -> Self {
        Self {
            cost: RuleCost {
                rune,
                tries: 0,
                useful: 0,
                useless: 0,
                own: 0,
                total: 0,
                failed_hyps: BTreeMap::new(),
            },
            counted_to: ApplicationId(0),
            failures: FxHashMap::default(),
        }
    }
}

impl Counter {
    fn new(rules: Vec<NamedRule>) -> Self {
        let mut account_of = FxHashMap::default();
        let mut accounts = Vec::new();
        let mut by_rune = FxHashMap::default();
        for rule in rules {
            let index = by_rune.entry(rule.rune).or_insert_with_key(|rune| {
                accounts.push(Account::new(rune.clone()));
                accounts.len() - 1
            });
            account_of.insert(rule.id, *index);
        }
        Self {
            account_of,
            accounts,
            open: Vec::new(),
        }
    }

    fn count(&mut self, tally: &Tally) {
        let Some(&index) = self.account_of.get(&tally.rule) else {
            return;
        };
        while self.open.last().is_some_and(|open| open.last < tally.id) {
            self.open.pop();
        }
        let mut is_useful = tally.outcome == Outcome::Applied;
        if let Some(parent) = self.open.last() {
            is_useful = is_useful && parent.is_useful;
            if parent.account != index {
                self.accounts[parent.account].cost.own += 1;
            }
        }
        let account = &mut self.accounts[index];
        account.cost.tries += 1;
        account.cost.own += 1;
        if is_useful {
            account.cost.useful += 1;
        } else {
            account.cost.useless += 1;
        }
        // A try under another of the same rune is in the total already.
        if tally.id > account.counted_to {
            account.cost.total += u64::from(tally.subsidiaries) + 1;
            account.counted_to = tally.last();
        }
        if let Some(reason) = tally.reason {
            *account.failures.entry(reason).or_default() += 1;
        }
        self.open.push(Open {
            last: tally.last(),
            account: index,
            is_useful,
        });
    }

    /// The costs of the runes that were tried.
    fn finish(self, trace: &Trace) -> Result<Vec<RuleCost>> {
        let mut costs = Vec::new();
        for account in self.accounts {
            let mut cost = account.cost;
            for (reason, count) in account.failures {
                if let Some(hyp) = trace.reason(reason)?.hyp {
                    *cost.failed_hyps.entry(hyp).or_default() += count;
                }
            }
            if cost.tries > 0 {
                costs.push(cost);
            }
        }
        Ok(costs)
    }
}
