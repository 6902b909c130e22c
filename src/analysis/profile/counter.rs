//! Costs counted from applications, for a proof whose own were not recorded.

use super::RuleCost;
use crate::store::{ApplicationId, NamedRule, RuleId, Tally};
use crate::trace::Outcome;
use rustc_hash::FxHashMap;

/// Adds up applications as they come, in `brkpt1` order.
pub(super) struct Counter {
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
}

struct Open {
    last: ApplicationId,
    account: usize,
    is_useful: bool,
}

impl Counter {
    pub fn new(rules: Vec<NamedRule>) -> Self {
        let mut account_of = FxHashMap::default();
        let mut accounts = Vec::new();
        let mut by_rune = FxHashMap::default();
        for rule in rules {
            let index = by_rune.entry(rule.rune).or_insert_with_key(|rune| {
                accounts.push(Account {
                    cost: RuleCost::new(rune.clone()),
                    counted_to: ApplicationId(0),
                });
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

    pub fn count(&mut self, tally: &Tally) {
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
            account.cost.may_have_helped = true;
        } else {
            account.cost.useless += 1;
        }
        // A try under another of the same rune is in the total already.
        if tally.id > account.counted_to {
            account.cost.total += u64::from(tally.subsidiaries) + 1;
            account.counted_to = tally.last();
        }
        self.open.push(Open {
            last: tally.last(),
            account: index,
            is_useful,
        });
    }

    /// The costs of the runes that were tried.
    pub fn finish(self) -> impl Iterator<Item = RuleCost> {
        let costs = self.accounts.into_iter().map(|account| account.cost);
        costs.filter(|cost| cost.tries > 0)
    }
}
