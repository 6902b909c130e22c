//! The costs of runes, which add up over proofs, runs and traces.

use crate::lisp::s;
use crate::logic::Rune;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A rule is worth disabling if it wasted one part in this many of all the work.
const COSTLY: u64 = 100;
const MOST_TO_DISABLE: usize = 12;

#[derive(Clone)]
pub(crate) struct RuleCost {
    pub rune: Rune,
    pub tries: u64,
    /// Applied, and not inside anything that was then given up.
    pub useful: u64,
    pub useless: u64,
    /// Its tries, and those directly under them.
    pub own: u64,
    /// Its tries and everything under them, each counted once: ACL2's `:frames`.
    pub total: u64,
    /// How often each hypothesis failed, by its number.
    pub failed_hyps: BTreeMap<u32, u64>,
    /// False only if the record shows that it never did.
    pub may_have_helped: bool,
}

impl RuleCost {
    pub fn new(rune: Rune) -> Self {
        Self {
            rune,
            tries: 0,
            useful: 0,
            useless: 0,
            own: 0,
            total: 0,
            failed_hyps: BTreeMap::new(),
            may_have_helped: false,
        }
    }

    pub fn add(&mut self, cost: &Self) {
        self.tries = self.tries.saturating_add(cost.tries);
        self.useful = self.useful.saturating_add(cost.useful);
        self.useless = self.useless.saturating_add(cost.useless);
        self.own = self.own.saturating_add(cost.own);
        self.total = self.total.saturating_add(cost.total);
        self.may_have_helped |= cost.may_have_helped;
        for (hyp, count) in &cost.failed_hyps {
            let failures = self.failed_hyps.entry(*hyp).or_default();
            *failures = failures.saturating_add(*count);
        }
    }
}

/// One cost for each rune.
#[derive(Clone, Default)]
pub(crate) struct Ledger {
    costs: Vec<RuleCost>,
    places: FxHashMap<Rune, usize>,
}

impl Ledger {
    pub(super) fn entry(&mut self, rune: &Rune) -> &mut RuleCost {
        let place = *self.places.entry(rune.clone()).or_insert_with(|| {
            self.costs.push(RuleCost::new(rune.clone()));
            self.costs.len() - 1
        });
        &mut self.costs[place]
    }

    pub fn add(&mut self, cost: &RuleCost) {
        self.entry(&cost.rune).add(cost);
    }

    /// Every rune, with those that helped and were never tried. A sum of ledgers needs them all.
    pub fn costs(&self) -> &[RuleCost] {
        &self.costs
    }

    pub fn tries(&self) -> u64 {
        let tries = self.costs().iter().map(|cost| cost.tries);
        tries.fold(0, u64::saturating_add)
    }

    /// The runes that were tried, the costliest first.
    pub fn ranked(&self) -> Vec<RuleCost> {
        let mut ranked = self.costs.clone();
        ranked.retain(|cost| cost.tries > 0);
        ranked.sort_by_key(|cost| Reverse(cost.total));
        ranked
    }

    /// The costly rules that never helped.
    pub fn worth_disabling(&self) -> Vec<Rune> {
        let all_tries = self.tries();
        let is_worth_it = |cost: &RuleCost| {
            let is_costly = cost.total.saturating_mul(COSTLY) >= all_tries;
            // ACL2 opens NOT whether it is enabled or not.
            is_costly && !cost.may_have_helped && cost.rune.base() != s::NOT
        };
        let worth_it = self.ranked().into_iter().filter(is_worth_it);
        let runes = worth_it.map(|cost| cost.rune);
        runes.take(MOST_TO_DISABLE).collect()
    }
}
