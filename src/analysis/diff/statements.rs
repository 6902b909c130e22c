//! What the record has of the statements of a proof's rules.

use crate::error::Result;
use crate::lisp::Symbol;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term, matching::unify};
use crate::store::{FunctionId, ProofRow, RuleId, RunId, Trace, json_array, query, row_types};
use crate::trace::ProofStatus;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A rune's statement in the proof that used it, and in the other.
#[derive(Clone)]
pub(crate) struct Restatement {
    pub ours: Statement,
    pub theirs: Statement,
}

#[derive(Clone)]
pub(crate) enum Statement {
    Rule(Arc<Rule>),
    Theorem(Term),
}

row_types! {
    struct Lister {
        function: FunctionId,
    }
}

pub(super) struct Statements<'a> {
    trace: &'a Trace,
    proof: &'a ProofRow,
    /// Those of the whole run.
    rules: FxHashMap<Rune, Vec<RuleId>>,
    /// The run's last proof before this one, of each name without its package.
    earlier: FxHashMap<String, ProofRow>,
}

impl<'a> Statements<'a> {
    pub fn new(trace: &'a Trace, run: RunId, proof: &'a ProofRow) -> Result<Self> {
        let mut rules = FxHashMap::<Rune, Vec<RuleId>>::default();
        for rule in trace.rules(run)? {
            rules.entry(rule.rune).or_default().push(rule.id);
        }
        let mut earlier = FxHashMap::default();
        for other in trace.proofs(run)? {
            if other.id < proof.id && other.status != ProofStatus::Dropped {
                earlier.insert(other.bare_name().to_owned(), other);
            }
        }
        Ok(Self {
            trace,
            proof,
            rules,
            earlier,
        })
    }

    fn ids(&self, rune: &Rune) -> &[RuleId] {
        self.rules.get(rune).map_or(&[], Vec::as_slice)
    }

    /// The rules of `rune` whose function symbols had come up by the end of the proof. A run may
    /// also have those of an event that it undid, or had yet to admit.
    pub fn of(&self, rune: &Rune) -> Result<Vec<Arc<Rule>>> {
        let mut ids = self.ids(rune).to_vec();
        if ids.len() > 1 {
            let listers: Vec<Lister> = self
                .trace
                .rows(query!("rule_listers"), [json_array(&ids)])?;
            let mut listed = Vec::new();
            for lister in &listers {
                listed.extend(self.trace.listed_rules(lister.function, self.proof.id)?);
            }
            if !listers.is_empty() {
                ids.retain(|id| listed.iter().any(|rule| rule.id == *id));
            }
        }
        ids.into_iter().map(|id| self.trace.rule(id)).collect()
    }

    /// The function symbols whose calls `rune` rewrites.
    pub fn rewritten_functions(&self, rune: &Rune) -> Result<Vec<Symbol>> {
        let mut rules = self.of(rune)?;
        rules.retain(|rule| {
            matches!(
                rule.class,
                RuleClass::Rewrite | RuleClass::Abbreviation | RuleClass::Definition
            )
        });
        Ok(rules.iter().filter_map(|it| it.lhs.function()).collect())
    }

    /// For a run with no theories. Absent unless every target that met the rune says the same.
    pub fn was_met_enabled(&self, rune: &Rune) -> Result<Option<bool>> {
        let span = self.trace.span(self.proof)?;
        let encounters = self.trace.encounters(self.ids(rune), &span)?;
        if encounters.is_empty() {
            return Ok(None);
        }
        Ok(Some(encounters.iter().any(|it| it.enabled)))
    }

    fn last_proof_of(&self, name: Symbol) -> Option<&ProofRow> {
        self.earlier.get(name.name())
    }

    pub fn has_failed(&self, name: Symbol) -> bool {
        let proof = self.last_proof_of(name);
        proof.is_some_and(|it| it.status.is_failure())
    }

    /// Absent if the statements agree, or if the record lacks one of them.
    pub fn restatement(
        &self,
        rune: &Rune,
        there: &Statements,
        is_theorem: impl Fn() -> bool,
    ) -> Result<Option<Restatement>> {
        let theirs = there.of(rune)?;
        let mut has_compared = false;
        for ours in self.of(rune)? {
            // A rune's rules for another function symbol may be in only one record.
            let rivals = theirs.iter().filter(|it| it.lhs.same_head(&ours.lhs));
            let Some(rival) = rivals.clone().next() else {
                continue;
            };
            has_compared = true;
            if !rivals.clone().any(|it| says_the_same(it, &ours)) {
                return Ok(Some(Restatement {
                    ours: Statement::Rule(ours.clone()),
                    theirs: Statement::Rule(rival.clone()),
                }));
            }
        }
        // The rule of a compound recognizer is recorded without its formula.
        let is_whole = has_compared && theirs[0].class != RuleClass::CompoundRecognizer;
        if is_whole || self.last_proof_of(rune.base()).is_none() || !is_theorem() {
            return Ok(None);
        }
        self.restated_theorem(rune.base(), there)
    }

    /// Compares what the two runs set out to prove under that name.
    fn restated_theorem(&self, name: Symbol, there: &Statements) -> Result<Option<Restatement>> {
        let (Some(ours), Some(theirs)) = (self.last_proof_of(name), there.last_proof_of(name))
        else {
            return Ok(None);
        };
        let ours = self.trace.term(ours.conjecture)?;
        let theirs = self.trace.term(theirs.conjecture)?;
        if are_variants(&ours, &theirs) {
            return Ok(None);
        }
        Ok(Some(Restatement {
            ours: Statement::Theorem(ours),
            theirs: Statement::Theorem(theirs),
        }))
    }
}

/// Whether two rules differ only in their names and those of their variables.
pub(super) fn says_the_same(one: &Rule, other: &Rule) -> bool {
    let parts = |rule: &Rule| {
        let sides = [rule.lhs.clone(), rule.rhs.clone()];
        Term::sequence([&rule.hyps[..], &sides].concat())
    };
    one.class == other.class
        && one.equiv == other.equiv
        && one.hyps.len() == other.hyps.len()
        && are_variants(&parts(one), &parts(other))
}

/// The matcher commutes an `EQUAL`, but the direction of one is what a rewrite rule says.
fn are_variants(one: &Term, other: &Term) -> bool {
    if one == other {
        return true;
    }
    let is_instance = |pattern: &Term, term: &Term| {
        unify(pattern, term, &Subst::EMPTY).is_some_and(|subst| pattern.instance(&subst) == *term)
    };
    is_instance(one, other) && is_instance(other, one)
}
