//! The rules that the page names: their statements, their costs, and `prover why` of each.

use super::answers::Answer;
use super::tables::{Index, rows};
use super::writer::Writer;
use crate::analysis::profile::profile;
use crate::analysis::why::why;
use crate::error::Result;
use crate::logic::{RuleClass, Rune};
use crate::store::{NamedRule, ProofId, RuleId, RunId};
use crate::view::Printer;
use rustc_hash::FxHashMap;

/// `why` reads every application in scope. This many are read for all the answers together.
const MOST_READ_FOR_WHYS: i64 = 3_500_000;
/// What one answer costs beside that reading, in the same unit.
const COST_OF_A_WHY: i64 = 10_000;

rows! {
    struct Statement in "statements" {
        id: RuleId,
        run: RunId,
        rune: Index,
        class: RuleClass,
        equiv: Index,
        hyps: Vec<Index>,
        lhs: Index,
        rhs: Index,
    }

    /// The costliest comes first.
    struct Cost in "costs" {
        run: RunId,
        rune: Index,
        total: u64,
        tries: u64,
        useful: u64,
    }

    /// The costliest comes first.
    struct ProofCost in "proofCosts" {
        proof: ProofId,
        /// Of rules of every class, if those were recorded.
        tries: Option<u64>,
    }

    struct Why in "whys" {
        run: RunId,
        rune: Index,
        answer: Answer,
    }
}

pub(super) struct KeptRules {
    /// The rules of each of the run's runes.
    ids: FxHashMap<Rune, Vec<RuleId>>,
    by_spelling: FxHashMap<String, Rune>,
    /// The text of each rune that the page names.
    texts: FxHashMap<Rune, Index>,
    /// The same runes, in the order of their first mention, which is that of their weight.
    named: Vec<Rune>,
    /// How many of those have their `why`.
    explained: usize,
    read_for_whys: i64,
}

impl KeptRules {
    pub fn new(rules: Vec<NamedRule>, printer: Printer) -> Self {
        let mut ids = FxHashMap::<Rune, Vec<RuleId>>::default();
        for rule in rules {
            ids.entry(rule.rune).or_default().push(rule.id);
        }
        let spelled = |rune: &Rune| (printer.rune(rune).to_string(), rune.clone());
        Self {
            by_spelling: ids.keys().map(spelled).collect(),
            ids,
            texts: FxHashMap::default(),
            named: Vec::new(),
            explained: 0,
            read_for_whys: 0,
        }
    }

    pub fn spelled(&self, spelling: &str) -> Option<Rune> {
        self.by_spelling.get(spelling).cloned()
    }

    pub fn unexplained(&self) -> usize {
        self.named.len() - self.explained
    }
}

impl Writer<'_> {
    /// The text of a rune, which is also its key. Its statements go into the page with it.
    pub fn rune(&mut self, rune: &Rune) -> Result<Index> {
        if let Some(text) = self.rules.texts.get(rune) {
            return Ok(*text);
        }
        let spelling = self.printer.rune(rune).to_string();
        let text = self.tables.text(spelling.clone());
        self.rules.by_spelling.insert(spelling, rune.clone());
        self.rules.texts.insert(rune.clone(), text);
        self.rules.named.push(rune.clone());
        for id in self.rules.ids.get(rune).cloned().unwrap_or_default() {
            self.add_statement(id, text)?;
        }
        Ok(text)
    }

    fn add_statement(&mut self, id: RuleId, rune: Index) -> Result {
        let rule = self.trace.rule(id)?;
        let statement = Statement {
            id,
            run: self.scope.run.id,
            rune,
            class: rule.class,
            equiv: self.shown(&self.printer.symbol(rule.equiv)),
            hyps: rule.hyps.iter().map(|hyp| self.untranslated(hyp)).collect(),
            lhs: self.untranslated(&rule.lhs),
            rhs: self.untranslated(&rule.rhs),
        };
        self.tables.add(&statement);
        Ok(())
    }

    /// Returns how many rules had no room.
    pub fn add_costs(&mut self) -> Result<usize> {
        let profile = profile(self.trace, self.scope)?;
        for cost in &profile.proofs {
            if self.has_room() {
                self.tables.add(&ProofCost {
                    proof: cost.proof,
                    tries: cost.tries,
                });
            }
        }
        let costs = profile.rules;
        for (added, cost) in costs.iter().enumerate() {
            if !self.has_room() {
                return Ok(costs.len() - added);
            }
            let cost = Cost {
                run: self.scope.run.id,
                rune: self.rune(&cost.rune)?,
                total: cost.total,
                tries: cost.tries,
                useful: cost.useful,
            };
            self.tables.add(&cost);
        }
        Ok(0)
    }

    /// Explains the rules that have been named so far, and those that the explanations name.
    pub fn add_whys(&mut self) -> Result {
        let in_scope = self.scope.spans.iter().map(|span| span.applications.len());
        let cost = in_scope.fold(COST_OF_A_WHY, i64::saturating_add);
        while let Some(rune) = self.rules.named.get(self.rules.explained).cloned()
            && self.rules.read_for_whys < MOST_READ_FOR_WHYS
            && self.has_room()
        {
            let answer = why(self.trace, self.scope, &rune.0)?;
            let row = Why {
                run: self.scope.run.id,
                rune: self.rune(&rune)?,
                answer: self.brief_answer(&answer, &[])?,
            };
            self.tables.add(&row);
            self.rules.explained += 1;
            self.rules.read_for_whys = self.rules.read_for_whys.saturating_add(cost);
        }
        Ok(())
    }
}
