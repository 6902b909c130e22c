//! One self-contained page. The data goes in as JSON, and `page.js` makes only text nodes of it.

use super::flame::Flame;
use crate::analysis::origin::Origins;
use crate::analysis::{Lens, counted};
use crate::error::Result;
use crate::lisp::{Object, Reader, source};
use crate::logic::Term;
use crate::store::{GoalRow, ProofRow, Scope};
use crate::trace::{Outcome, ProofStatus};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::ops::ControlFlow::Continue;

/// These keep the page under 20 MB and quick to open.
const MOST_APPLICATIONS: usize = 50_000;
const MOST_GOALS: usize = 15_000;
const MOST_CHECKPOINTS: usize = 60;
const MOST_ORIGINS: usize = 2_500;
const MOST_FLAMES: usize = 4_000;
const LONGEST_TERM: usize = 300;
const LONGEST_FORMULA: usize = 20_000;
/// The bytes of text for goals and origins, and then for everything.
const GOAL_TEXT: usize = 6 << 20;
const ALL_TEXT: usize = 13 << 20;

/// JSON that is safe inside a `<script>` element.
fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

struct Page<'a> {
    lens: Lens<'a>,
    /// Each text once; the data names them by index.
    texts: Vec<String>,
    indices: FxHashMap<String, usize>,
    bytes: usize,
    budget: usize,
    origins: usize,
    goals: usize,
    checkpoints: usize,
    left_out: FxHashMap<&'static str, usize>,
}

impl Page<'_> {
    fn leave_out(&mut self, what: &'static str, count: usize) {
        *self.left_out.entry(what).or_default() += count;
    }

    fn text(&mut self, mut text: String) -> usize {
        if !self.indices.contains_key(&text) && self.bytes > self.budget {
            self.leave_out("text", 1);
            text = "(left out)".into();
        }
        if !self.indices.contains_key(&text) {
            text.truncate(text.floor_char_boundary(LONGEST_FORMULA));
            self.bytes += embedded(&text.as_str().into()).len();
            self.indices.insert(text.clone(), self.texts.len());
            self.texts.push(text.clone());
        }
        self.indices[&text]
    }

    fn proof(&mut self, proof: &ProofRow) -> Result<Value> {
        let origins = Origins::new(self.lens, proof)?;
        let has_key = origins.goals.iter().any(|goal| goal.key);
        let kept = origins.goals.len().min(MOST_GOALS - self.goals);
        self.goals += kept;
        self.leave_out("goal", origins.goals.len() - kept);
        let mut marks = FxHashMap::default();
        let mut checkpoints: Vec<&GoalRow> = origins.goals[..kept]
            .iter()
            .filter(|goal| goal.checkpoint)
            .collect();
        checkpoints.sort_by_key(|goal| !goal.key);
        for goal in checkpoints {
            self.checkpoints += 1;
            if self.checkpoints <= MOST_CHECKPOINTS {
                marks.insert(goal.id, self.marks(&origins, goal)?);
            } else {
                self.leave_out("checkpoint's origin", 1);
            }
        }
        let mut goals = Vec::new();
        for goal in &origins.goals[..kept] {
            let formula = self.text(self.lens.clause(goal.clause)?.at(0));
            let is_key =
                goal.key || !has_key && goal.checkpoint && proof.status != ProofStatus::Proved;
            goals.push(json!({
                "id": goal.id, "parent": goal.parent, "name": self.text(goal.name.clone()), "processor": goal.processor,
                "checkpoint": goal.checkpoint, "key": is_key, "formula": formula, "marks": marks.remove(&goal.id),
            }));
        }
        Ok(
            json!({"id": proof.id, "name": self.text(proof.name.clone()), "status": proof.status, "goals": goals}),
        )
    }

    /// For each subterm in a goal's printed formula: its start, its end, and its origin's text.
    fn marks(&mut self, origins: &Origins, goal: &GoalRow) -> Result<Vec<[usize; 3]>> {
        let (vocabulary, clause) = (self.lens.vocabulary, self.lens.trace.term(goal.clause)?);
        let mut terms = FxHashMap::<Object, Term>::default();
        let hyps = clause
            .args()
            .iter()
            .map(|literal| (literal.negated(), literal));
        for (printed, term) in hyps.chain(
            clause
                .subterms()
                .skip(1)
                .take(MOST_ORIGINS)
                .map(|term| (term.clone(), term)),
        ) {
            terms.extend(
                [true, false].map(|iff| (vocabulary.untranslate(&printed, iff), term.clone())),
            );
        }
        let (text, mut marks, mut known) = (
            self.lens.clause(goal.clause)?.at(0),
            Vec::new(),
            FxHashMap::default(),
        );
        for span in source::spans(text.as_bytes()).take_while(|span| span.end <= LONGEST_FORMULA) {
            let Some(term) = Reader::one(&text.as_bytes()[span.clone()], &vocabulary.style)
                .ok()
                .and_then(|form| terms.get(&form))
            else {
                continue;
            };
            if !known.contains_key(term) && self.origins < MOST_ORIGINS {
                self.origins += 1;
                known.insert(
                    term.clone(),
                    self.text(origins.origin(goal, term)?.to_string()),
                );
            }
            // JavaScript counts in UTF-16.
            let offset = |at: usize| text[..text.floor_char_boundary(at)].encode_utf16().count();
            match known.get(term) {
                Some(origin) => marks.push([offset(span.start), offset(span.end), *origin]),
                None => self.leave_out("subterm's origin", 1),
            }
        }
        Ok(marks)
    }

    /// The applications with the most under them, which keeps every one's parent.
    fn applications(&mut self, scope: &Scope) -> Result<Vec<Value>> {
        let (lens, mut sizes) = (self.lens, Vec::new());
        for proof in &scope.proofs {
            lens.trace.tallies((proof.first, proof.last), |tally| {
                sizes.push(tally.subsidiaries)
            })?;
        }
        self.leave_out("application", sizes.len().saturating_sub(MOST_APPLICATIONS));
        sizes.sort_unstable_by_key(|size| std::cmp::Reverse(*size));
        sizes.truncate(MOST_APPLICATIONS);
        let least = sizes.last().copied().unwrap_or(0);
        let (mut ties, mut rows, mut goals) = (
            sizes.iter().filter(|size| **size == least).count(),
            Vec::new(),
            FxHashMap::default(),
        );
        for proof in &scope.proofs {
            goals.extend(
                lens.trace
                    .steps(proof.id)?
                    .into_iter()
                    .map(|step| (step.id, step.goal)),
            );
            lens.trace.find::<()>((proof.first, proof.last), |row| {
                if row.subsidiaries > least || row.subsidiaries == least && ties > 0 {
                    ties -= usize::from(row.subsidiaries == least);
                    let mut end = match row.result.filter(|_| row.outcome == Outcome::Applied) {
                        Some(result) => lens.trace.text(result, LONGEST_TERM)?,
                        None => lens.reason(&row)?.unwrap_or_default(),
                    };
                    end.truncate(end.floor_char_boundary(2 * LONGEST_TERM));
                    let texts = [
                        lens.rune(row.rule)?.to_string(),
                        lens.trace.text(row.target, LONGEST_TERM)?,
                        end,
                    ]
                    .map(|text| self.text(text));
                    rows.push(json!([
                        row.id,
                        row.parent,
                        goals.get(&row.step),
                        row.outcome as u8,
                        row.subsidiaries,
                        texts[0],
                        texts[1],
                        texts[2]
                    ]));
                }
                Ok(Continue(()))
            })?;
        }
        Ok(rows)
    }

    /// The widest paths, each as its index, its parent's, its rune and its width.
    fn flames(&mut self, scope: &Scope) -> Result<Vec<Value>> {
        let mut flame = Flame::new(self.lens, scope)?;
        scope
            .proofs
            .iter()
            .try_for_each(|proof| flame.add(self.lens, proof))?;
        let mut nodes: Vec<_> = flame.nodes.iter().enumerate().collect();
        nodes.sort_by_key(|(_, node)| std::cmp::Reverse(node.total));
        self.leave_out("narrow flame", nodes.len().saturating_sub(MOST_FLAMES));
        Ok(nodes
            .iter()
            .take(MOST_FLAMES)
            .map(|(index, node)| {
                json!([
                    index,
                    node.parent,
                    self.text(flame.runes[node.rune].clone()),
                    node.total
                ])
            })
            .collect())
    }
}

/// The page, and what it says that it left out.
pub(crate) fn page(lens: Lens, scope: &Scope) -> Result<(String, Vec<String>)> {
    let (texts, indices, left_out) = Default::default();
    let mut page = Page {
        lens,
        texts,
        indices,
        bytes: 0,
        budget: GOAL_TEXT,
        origins: 0,
        goals: 0,
        checkpoints: 0,
        left_out,
    };
    let flames = page.flames(scope)?;
    let mut proofs: Vec<&ProofRow> = scope.proofs.iter().collect();
    proofs.sort_by_key(|proof| proof.status == ProofStatus::Proved);
    page.leave_out("proof", proofs.len().saturating_sub(MOST_GOALS));
    let proofs = proofs
        .into_iter()
        .take(MOST_GOALS)
        .map(|proof| page.proof(proof))
        .collect::<Result<Vec<_>>>()?;
    page.budget = ALL_TEXT;
    let applications = page.applications(scope)?;
    let mut left_out: Vec<String> = page
        .left_out
        .iter()
        .filter(|(_, count)| **count > 0)
        .map(|(what, count)| counted(*count, what))
        .collect();
    left_out.sort();
    let data = json!({
        "file": scope.run.file, "engine": scope.run.version, "scope": scope.description, "leftOut": left_out,
        "texts": page.texts, "proofs": proofs, "applications": applications, "flames": flames,
    });
    let html = format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        data = embedded(&data),
        script = include_str!("page.js"),
    );
    Ok((html, left_out))
}
