//! What the rules of libraries, ACL2's own among them, cost all the books that include them.

use super::{Skipped, for_each_book};
use crate::analysis::profile::{RuleCost, profile};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::Rune;
use crate::store::{ProofChoice, RunId, Source, Trace};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::path::Path;

#[derive(Default)]
pub(crate) struct LibraryProfile {
    pub books: usize,
    /// Of every rule, the books' own too.
    pub tries: u64,
    /// The costliest first.
    pub rules: Vec<LibraryRule>,
    pub skipped: Vec<Skipped>,
}

pub(crate) struct LibraryRule {
    pub cost: RuleCost,
    /// Libraries may give one name to different rules.
    pub source: Source,
    /// How many books tried it.
    pub books: usize,
}

impl LibraryProfile {
    /// The costliest first.
    pub fn never_helped(&self) -> impl Iterator<Item = &LibraryRule> {
        // ACL2 opens NOT whether it is enabled or not.
        let is_useless = |cost: &RuleCost| !cost.may_have_helped && cost.rune.base() != s::NOT;
        self.rules.iter().filter(move |rule| is_useless(&rule.cost))
    }
}

pub(crate) fn library_profile(root: &Path) -> Result<LibraryProfile> {
    let mut whole = LibraryProfile::default();
    let mut rules = FxHashMap::<(Rune, Source), LibraryRule>::default();
    whole.skipped = for_each_book(root, |_, trace| {
        let scope = trace.scope(Some(telling_run(trace)?), ProofChoice::All)?;
        let ledger = profile(trace, &scope)?.ledger;
        let sources = trace.sources(scope.run.id)?;
        whole.books += 1;
        whole.tries = whole.tries.saturating_add(ledger.tries());
        for cost in ledger.costs() {
            let source = match sources.get(&cost.rune.base()) {
                None | Some(Source::Own) => continue,
                Some(source) => source,
            };
            let rule = rules.entry((cost.rune.clone(), source.clone()));
            let rule = rule.or_insert_with(|| LibraryRule {
                cost: RuleCost::new(cost.rune.clone()),
                source: source.clone(),
                books: 0,
            });
            rule.cost.add(cost);
            rule.books += usize::from(cost.tries > 0);
        }
        Ok(())
    })?;
    whole.rules = rules.into_values().filter(|it| it.books > 0).collect();
    let rank = |rule: &LibraryRule| (Reverse(rule.cost.total), rule.cost.rune.to_string());
    whole.rules.sort_by_cached_key(rank);
    Ok(whole)
}

/// A run that failed stopped short of proofs in which a rule may help, so a good one tells more.
fn telling_run(trace: &Trace) -> Result<RunId> {
    if let Some(good) = trace.latest_certified_run()? {
        return Ok(good);
    }
    trace.latest_certification()?;
    Ok(trace.run(None)?.id)
}
