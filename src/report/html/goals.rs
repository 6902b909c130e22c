//! The page's proofs and goals, with the origin of each subterm of a checkpoint.

use super::texts::{LONGEST_TEXT, Texts};
use crate::analysis::origin::Origins;
use crate::error::Result;
use crate::lisp::{Object, Reader, source};
use crate::logic::{Term, Vocabulary};
use crate::store::{GoalId, GoalRow, ProofRow, Scope, Trace};
use crate::trace::ProofStatus;
use crate::view::{Printer, View};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

// Each is for the whole page.
const MOST_GOALS: usize = 15_000;
const MOST_CHECKPOINTS: usize = 60;
const MOST_ORIGINS: usize = 2_500;

/// The proofs that failed come first, and so are the last to be left out.
pub(super) fn proofs(trace: &Trace, scope: &Scope, texts: &mut Texts) -> Result<Vec<Value>> {
    let mut proofs = Vec::from_iter(&scope.proofs);
    proofs.sort_by_key(|proof| !proof.status.is_failure());
    texts.leave_out("proof", proofs.len().saturating_sub(MOST_GOALS));
    proofs.truncate(MOST_GOALS);
    let mut goals = Goals {
        trace,
        scope,
        printer: Printer::of(trace, scope)?,
        texts,
        goals_left: MOST_GOALS,
        checkpoints_left: MOST_CHECKPOINTS,
        origins_left: MOST_ORIGINS,
    };
    proofs.iter().map(|proof| goals.proof(proof)).collect()
}

struct Goals<'a> {
    trace: &'a Trace,
    scope: &'a Scope,
    printer: Printer<'a>,
    texts: &'a mut Texts,
    goals_left: usize,
    checkpoints_left: usize,
    origins_left: usize,
}

impl Goals<'_> {
    fn proof(&mut self, proof: &ProofRow) -> Result<Value> {
        let origins = Origins::new(self.trace, self.scope, proof)?;
        let all = &origins.goals;
        let kept = &all[..all.len().min(self.goals_left)];
        self.goals_left -= kept.len();
        self.texts.leave_out("goal", all.len() - kept.len());
        let mut marks = self.marks_of_checkpoints(&origins, kept)?;
        // The page opens at a key checkpoint, so a dropped proof has them only if it was chosen.
        let has_keys = match proof.status {
            ProofStatus::Dropped => !self.scope.is_whole_run(),
            status => status.is_failure(),
        };
        let all_are_key = !all.iter().any(|goal| goal.key);
        let mut goals = Vec::new();
        for goal in kept {
            let formula = self.printer.clause(&self.trace.term(goal.clause)?).at(0);
            goals.push(json!({
                "id": goal.id,
                "parent": goal.parent_id,
                "formula": self.texts.add(&formula),
                "name": self.texts.add(goal.name.as_str()),
                "processor": goal.processor,
                "checkpoint": goal.checkpoint,
                "key": has_keys && (goal.key || (all_are_key && goal.checkpoint)),
                "marks": marks.remove(&goal.id),
            }));
        }
        Ok(json!({
            "id": proof.id,
            "name": self.texts.add(&proof.name),
            "status": proof.status,
            "goals": goals,
        }))
    }

    fn marks_of_checkpoints(
        &mut self,
        origins: &Origins,
        goals: &[GoalRow],
    ) -> Result<FxHashMap<GoalId, Vec<Value>>> {
        let mut checkpoints = Vec::from_iter(goals.iter().filter(|goal| goal.checkpoint));
        checkpoints.sort_by_key(|goal| !goal.key);
        let mut marks = FxHashMap::default();
        for goal in checkpoints {
            if self.checkpoints_left == 0 {
                self.texts.leave_out("checkpoint's origin", 1);
                continue;
            }
            self.checkpoints_left -= 1;
            marks.insert(goal.id, self.marks(origins, goal)?);
        }
        Ok(marks)
    }

    /// For each subterm in a goal's printed formula: its start, its end, and its origin's text.
    fn marks(&mut self, origins: &Origins, goal: &GoalRow) -> Result<Vec<Value>> {
        let vocabulary = self.printer.vocabulary;
        let clause = self.trace.term(goal.clause)?;
        let terms = terms_by_form(vocabulary, &clause);
        let formula = self.printer.clause(&clause).at(0);
        let bytes = formula.as_bytes();
        let mut marks = Vec::new();
        let mut explained = FxHashMap::default();
        for span in source::spans(bytes).take_while(|span| span.end <= LONGEST_TEXT) {
            let form = Reader::one(&bytes[span.clone()], &vocabulary.style);
            let Some(term) = form.ok().and_then(|form| terms.get(&form)) else {
                continue;
            };
            if !explained.contains_key(term) && self.origins_left > 0 {
                self.origins_left -= 1;
                let origin = origins.origin(goal, term)?.text(self.printer);
                explained.insert(term, self.texts.add(&origin));
            }
            let Some(origin) = explained.get(term) else {
                self.texts.leave_out("subterm's origin", 1);
                continue;
            };
            let start = utf16_offset(&formula, span.start);
            let end = utf16_offset(&formula, span.end);
            marks.push(json!([start, end, origin]));
        }
        Ok(marks)
    }
}

/// The subterms of a clause, by each form that one may be printed as.
fn terms_by_form(vocabulary: &Vocabulary, clause: &Term) -> FxHashMap<Object, Term> {
    let mut terms = FxHashMap::default();
    let mut add = |printed: &Term, term: &Term| {
        for only_truth_matters in [true, false] {
            let form = vocabulary.untranslate(printed, only_truth_matters);
            terms.insert(form, term.clone());
        }
    };
    // A hypothesis is printed as its literal's negation.
    for literal in clause.args() {
        add(&literal.negated(), literal);
    }
    for term in clause.subterms().skip(1).take(MOST_ORIGINS) {
        add(term, term);
    }
    terms
}

/// JavaScript counts in UTF-16.
fn utf16_offset(text: &str, byte: usize) -> usize {
    let before = &text[..text.floor_char_boundary(byte)];
    before.encode_utf16().count()
}
