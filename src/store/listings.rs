//! The rules that function symbols had, and the targets that those rules met.

use super::ids::{ApplicationId, FrameId, FunctionId, NodeId, ProofId, RuleId, RunId, StepId};
use super::reader::Trace;
use super::rows::EncounterRow;
use super::scope::Span;
use super::select::{json_array, query, row_types};
use crate::error::Result;
use crate::lisp::Symbol;
use crate::trace::RuleList;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

row_types! {
    struct FunctionRow {
        id: FunctionId,
        symbol: NodeId,
    }

    struct ListerRow {
        function: FunctionId,
    }

    struct ListingRow {
        list: RuleList,
        position: u32,
        rule: Option<RuleId>,
        nume: Option<u32>,
        once: bool,
    }

    /// A term that the rewriter was about to try rules on. A proof has one row for it under each
    /// geneqv, theory and set of hints.
    pub(crate) struct TargetRow {
        step: StepId,
        /// The application that was open.
        inside: Option<ApplicationId>,
        /// The last application to have begun.
        after: ApplicationId,
        function: FunctionId,
        target: NodeId,
        frame: Option<FrameId>,
        geneqv: Option<NodeId>,
    }
}

/// A rule in one of a function symbol's lists.
#[derive(Clone, Copy)]
pub(crate) struct ListedRule {
    pub id: RuleId,
    /// With none, it is always enabled.
    pub nume: Option<u32>,
    /// Whether only one match is tried for its free variables.
    pub once: bool,
}

impl Trace {
    /// The function symbols that came up in a run. Format 1 has none.
    pub fn functions(&self, run: RunId) -> Result<FxHashMap<Symbol, FunctionId>> {
        let sql = "SELECT id, symbol FROM function_rows WHERE run = ?";
        let mut functions = FxHashMap::default();
        for row in self.rows::<FunctionRow>(sql, [run])? {
            if let Some(symbol) = self.object(row.symbol)?.symbol() {
                functions.insert(symbol, row.id);
            }
        }
        Ok(functions)
    }

    /// A function's rules when it last came up, by `proof`. Each list's are in the order of trying.
    pub fn listed_rules(&self, function: FunctionId, proof: ProofId) -> Result<Vec<ListedRule>> {
        let mut lists = BTreeMap::<RuleList, Vec<ListedRule>>::new();
        for row in self.rows::<ListingRow>(query!("listings"), (function, proof))? {
            let list = lists.entry(row.list).or_default();
            list.truncate(row.position as usize);
            list.extend(row.rule.map(|id| ListedRule {
                id,
                nume: row.nume,
                once: row.once,
            }));
        }
        let newest_first = lists.into_values().flat_map(|list| list.into_iter().rev());
        Ok(newest_first.collect())
    }

    pub fn targets(&self, functions: &[FunctionId], span: &Span) -> Result<Vec<TargetRow>> {
        let params = (json_array(functions), span.first_step, span.last_step);
        self.rows(query!("targets"), params)
    }

    /// Each meeting of one of `rules` with a target that has its function symbol.
    pub fn encounters(&self, rules: &[RuleId], span: &Span) -> Result<Vec<EncounterRow>> {
        let wanted = json_array(rules);
        let sql = "SELECT DISTINCT function FROM listing_rows
                   WHERE rule IN (SELECT value FROM json_each(?))";
        let listers = self.rows::<ListerRow>(sql, [&wanted])?;
        if listers.is_empty() {
            // Format 1 has sets of rules in place of lists and theories.
            return self.rows(query!("tried"), (wanted, span.first_step, span.last_step));
        }
        let functions: Vec<FunctionId> = listers.iter().map(|row| row.function).collect();
        let mut lists = FxHashMap::default();
        let mut encounters = Vec::new();
        let targets = self.targets(&functions, span)?;
        for of_one_step in targets.chunk_by(|a, b| a.step == b.step) {
            let step = self.step(of_one_step[0].step)?;
            let (Some(proof), Some(theory)) = (step.proof, self.theory(&step)?) else {
                continue;
            };
            for target in of_one_step {
                let listed = match lists.entry((target.function, proof)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(unknown) => {
                        let mut listed = self.listed_rules(target.function, proof)?;
                        listed.retain(|rule| rules.contains(&rule.id));
                        unknown.insert(listed)
                    }
                };
                for rule in listed.iter() {
                    let enabled = rule.nume.is_none_or(|nume| theory.is_enabled(nume));
                    encounters.push(target.meeting(rule.id, enabled));
                }
            }
        }
        Ok(encounters)
    }
}

impl TargetRow {
    pub fn meeting(&self, rule: RuleId, enabled: bool) -> EncounterRow {
        EncounterRow {
            step: self.step,
            inside: self.inside,
            after: self.after,
            rule,
            enabled,
            target: self.target,
            frame: self.frame,
            geneqv: self.geneqv,
            type_alist: None,
            ancestors: None,
            criteria: None,
        }
    }
}
