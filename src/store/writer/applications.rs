//! The rows of applications, and of what happens among them.

use super::{Writer, last_id};
use crate::error::Result;
use crate::lisp::Fingerprint;
use crate::logic::{Fingerprinted, Rule, Subst, Term};
use crate::store::NodeId;
use crate::store::batch::Batch;
use crate::store::cache::Cache;
use crate::trace::{Attempt, Exit, Failure, Gstack, Outcome, Replacement, RuleSet, Tried};
use rusqlite::Connection;

/// The columns of `application_rows` that change when an application ends.
const SUBSIDIARIES: usize = 2;
const OUTCOME: usize = 6;
const REASON: usize = 7;
const RESULT: usize = 10;
const REASON_TERM: usize = 11;
const SUBST: usize = 13;
const FINAL_SUBST: usize = 14;
const COLUMNS: usize = 17;

struct Open {
    id: i64,
    row: [Option<i64>; COLUMNS],
    target: NodeId,
    subst: Fingerprint,
    /// How many frames there are down to its own.
    frames: u32,
    is_linear: bool,
    is_backchaining: bool,
}

pub(super) struct Applications {
    /// The id of the last to have begun.
    pub last: i64,
    open: Vec<Open>,
    open_replacements: Vec<i64>,
    /// The last stack written: each tail, where its application's frames start, and its row.
    stack: Vec<(Gstack, u32, i64)>,
    last_frame: i64,
    last_rule_set: i64,
    /// The rows of frames; and of rules, rule sets and reasons.
    frame_ids: Cache<i64>,
    other_ids: Cache<i64>,
    tried_in_proof: Cache<()>,
    /// The ids in `rows` count up from this one.
    first_unwritten: i64,
    rows: Batch<COLUMNS>,
    updates: Batch<COLUMNS>,
    frames: Batch<9>,
    products: Batch<4>,
    tried: Batch<8>,
    rule_sets: Batch<3>,
}

impl Applications {
    pub fn new(db: &Connection) -> Result<Self> {
        let last = last_id(db, "application_rows")?;
        Ok(Self {
            last,
            open: Vec::new(),
            open_replacements: Vec::new(),
            stack: Vec::new(),
            last_frame: last_id(db, "frame_rows")?,
            last_rule_set: last_id(db, "rule_sets")?,
            frame_ids: Cache::new(450_000),
            other_ids: Cache::new(110_000),
            tried_in_proof: Cache::new(220_000),
            first_unwritten: last + 1,
            rows: Batch::new("INSERT INTO application_rows"),
            updates: Batch::new("REPLACE INTO application_rows"),
            frames: Batch::new("INSERT INTO frame_rows"),
            products: Batch::new("INSERT INTO products"),
            tried: Batch::new("INSERT INTO tried_rows"),
            rule_sets: Batch::new("INSERT OR IGNORE INTO rule_sets"),
        })
    }

    pub fn forget(&mut self) {
        self.other_ids.clear();
    }

    pub fn begin_proof(&mut self) {
        self.tried_in_proof.clear();
    }

    fn save(&mut self, id: i64, mut row: [Option<i64>; COLUMNS]) {
        row[SUBSIDIARIES] = Some(self.last - id);
        match usize::try_from(id - self.first_unwritten)
            .ok()
            .and_then(|index| self.rows.rows.get_mut(index))
        {
            Some(unwritten) => *unwritten = row,
            None => self.updates.rows.push(row),
        }
    }

    /// Leaves what is open as aborted.
    pub fn unwind(&mut self) {
        self.open_replacements.clear();
        while let Some(open) = self.open.pop() {
            self.save(open.id, open.row);
        }
    }

    pub fn flush(&mut self, db: &Connection) -> Result {
        for index in 0..self.open.len() {
            self.save(self.open[index].id, self.open[index].row);
        }
        self.first_unwritten = self.last + 1;
        self.rows.flush(db)?;
        self.updates.flush(db)?;
        self.frames.flush(db)?;
        self.products.rows.sort_unstable();
        self.products.flush(db)?;
        self.tried.flush(db)?;
        Ok(self.rule_sets.flush(db)?)
    }

    fn inside(&self) -> Option<i64> {
        self.open.last().map(|open| open.id)
    }
}

fn number(node: impl Into<Option<NodeId>>) -> Option<i64> {
    node.into().map(|node| node.0)
}

impl Writer {
    /// The row that `insert` makes for `key`, the first time.
    fn once(
        &mut self,
        key: Fingerprint,
        insert: impl FnOnce(&mut Self) -> Result<i64>,
    ) -> Result<i64> {
        if let Some(id) = self.applications.other_ids.get(key) {
            return Ok(id);
        }
        let id = insert(self)?;
        self.applications.other_ids.insert(key, id);
        Ok(id)
    }

    fn rule(&mut self, rule: &Rule) -> Result<i64> {
        self.once(rule.fingerprint, |writer| {
            let [rune, equiv] =
                [&rule.rune.0, &rule.equiv.into()].map(|object| writer.graph.shown_object(object));
            let [hyps, lhs, rhs] = [&Term::sequence(rule.hyps.clone()), &rule.lhs, &rule.rhs]
                .map(|term| writer.graph.shown_term(term));
            writer.execute(
                "INSERT INTO rule_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
                (writer.run, rune, rule.class, equiv, hyps, lhs, rhs),
            )
        })
    }

    fn reason(&mut self, failure: &Failure, bound: &Subst) -> Result<i64> {
        self.once(failure.wording_key(), |writer| {
            let (hyp, wording) = (
                Some(failure.hyp).filter(|&hyp| hyp > 0),
                failure.wording(&writer.graph.style, bound),
            );
            writer.execute(
                "INSERT INTO reasons VALUES (NULL, ?, ?, ?)",
                (failure.kind, hyp, wording),
            )
        })
    }

    fn rule_set(&mut self, set: &RuleSet) -> Result<i64> {
        self.once(set.fingerprint, |writer| {
            writer.applications.last_rule_set += 1;
            let id = writer.applications.last_rule_set;
            for (rule, enabled) in &set.rules {
                let row = [
                    Some(id),
                    Some(writer.rule(rule)?),
                    Some(i64::from(*enabled)),
                ];
                writer.applications.rule_sets.rows.push(row);
            }
            Ok(id)
        })
    }

    /// The innermost of the frames that `gstack` has below the open application's own.
    fn frame(&mut self, gstack: &Gstack) -> Result<Option<i64>> {
        let base = self.applications.open.last().map_or(0, |open| open.frames);
        let (mut parent, mut new) = (None, Vec::new());
        for tail in gstack.tails().take_while(|tail| tail.len() > base) {
            match self.applications.stack.get(tail.len() as usize - 1) {
                Some((written, its_base, id)) if written.is(tail) && *its_base == base => {
                    parent = Some(*id);
                    break;
                }
                _ => new.extend(tail.first().map(|frame| (tail, frame))),
            }
        }
        for (tail, frame) in new.into_iter().rev() {
            let key = frame.fingerprint().with(parent.unwrap_or(0) as u64);
            let id = match self.applications.frame_ids.get(key) {
                Some(id) => id,
                None => {
                    let rule = frame
                        .rule
                        .as_ref()
                        .map(|rule| self.rule(rule))
                        .transpose()?;
                    let [kind, position, objective] = [
                        frame.kind as i64,
                        frame.position.into(),
                        frame.objective as i64,
                    ]
                    .map(Some);
                    let (term, alist, geneqv) = (
                        self.graph.term(&frame.term),
                        self.graph.subst(&frame.alist),
                        self.graph.optional(&frame.geneqv),
                    );
                    let all = &mut self.applications;
                    all.last_frame += 1;
                    all.frames.rows.push([
                        Some(all.last_frame),
                        parent,
                        kind,
                        position,
                        objective,
                        number(term),
                        number(alist),
                        number(geneqv),
                        rule,
                    ]);
                    all.frame_ids.insert(key, all.last_frame);
                    all.last_frame
                }
            };
            self.applications
                .stack
                .resize(tail.len() as usize - 1, (Gstack::EMPTY, 0, 0));
            self.applications.stack.push((tail.clone(), base, id));
            parent = Some(id);
        }
        Ok(parent)
    }

    pub(super) fn enter(&mut self, attempt: &Attempt) -> Result {
        let (step, rule, frame) = (
            self.step_id()?,
            self.rule(&attempt.rule)?,
            self.frame(&attempt.gstack)?,
        );
        let (graph, all) = (&mut self.graph, &mut self.applications);
        all.last += 1;
        let target = graph.shown_term(&attempt.target);
        let row = [
            Some(all.last),
            all.inside(),
            Some(0),
            Some(step.0),
            Some(all.open.len() as i64),
            Some(rule),
            Some(Outcome::Aborted as i64),
            None,
            number(graph.ancestors(&attempt.ancestors)),
            number(target),
            None,
            None,
            frame,
            number(graph.subst(&attempt.subst)),
            None,
            number(graph.type_alist(&attempt.type_alist)),
            number(graph.optional(&attempt.geneqv)),
        ];
        all.rows.rows.push(row);
        let (is_linear, is_backchaining) =
            (attempt.rule.is_linear(), !attempt.ancestors.is_empty());
        let (subst, frames) = (attempt.subst.fingerprint(), attempt.gstack.len() + 1);
        all.open.push(Open {
            id: all.last,
            row,
            target,
            subst,
            frames,
            is_linear,
            is_backchaining,
        });
        Ok(())
    }

    pub(super) fn exit(&mut self, exit: &Exit) -> Result {
        let Some(mut open) = self.applications.open.pop() else {
            return Ok(());
        };
        let applied = exit.outcome() == Outcome::Applied;
        open.row[OUTCOME] = Some(exit.outcome() as i64);
        if let Some(failure) = &exit.failure {
            open.row[REASON] = Some(self.reason(failure, &exit.subst)?);
            open.row[REASON_TERM] = number(
                failure
                    .term
                    .as_ref()
                    .map(|term| self.graph.shown_term(term)),
            );
        }
        if let Some(result) = &exit.result {
            open.row[RESULT] = number(match result.value() {
                Some(polynomials) if open.is_linear => self.graph.shown_object(polynomials),
                _ if applied => self.graph.shown_term(result),
                _ => self.graph.term(result),
            });
            if applied && !open.is_linear && !open.is_backchaining {
                self.graph.index(result);
                self.applications.products.rows.push([
                    Some(open.id),
                    Some(result.fingerprint().short()),
                    number(open.target),
                    open.row[RESULT],
                ]);
            }
        }
        if exit.subst.fingerprint() != open.subst {
            open.row[FINAL_SUBST] =
                number(self.graph.subst(&exit.subst)).filter(|node| Some(*node) != open.row[SUBST]);
        }
        self.applications.save(open.id, open.row);
        Ok(())
    }

    pub(super) fn tried(&mut self, tried: &Tried) -> Result {
        let key = tried
            .target
            .fingerprint()
            .then(tried.rules.fingerprint)
            .then(tried.geneqv.fingerprint());
        if self.applications.tried_in_proof.get(key).is_none() {
            self.applications.tried_in_proof.insert(key, ());
            let (step, rules, frame) = (
                self.step_id()?,
                self.rule_set(&tried.rules)?,
                self.frame(&tried.gstack)?,
            );
            let (target, geneqv, all) = (
                self.graph.term(&tried.target),
                self.graph.optional(&tried.geneqv),
                &mut self.applications,
            );
            all.tried.rows.push([
                None,
                Some(step.0),
                all.inside(),
                Some(all.last),
                Some(rules),
                number(target),
                frame,
                number(geneqv),
            ]);
        }
        Ok(())
    }

    /// Keeps a failed match, with the sentences of the criteria that it meets.
    pub fn near_miss(&mut self, miss: &Attempt, criteria: &[String]) -> Result {
        let (step, rule, frame) = (
            self.step_id()?,
            self.rule(&miss.rule)?,
            self.frame(&miss.gstack)?,
        );
        let (target, geneqv) = (
            self.graph.shown_term(&miss.target),
            self.graph.optional(&miss.geneqv),
        );
        let (type_alist, ancestors) = (
            self.graph.type_alist(&miss.type_alist),
            self.graph.ancestors(&miss.ancestors),
        );
        let (inside, after) = (self.applications.inside(), self.applications.last);
        let row = (
            step,
            inside,
            after,
            rule,
            target,
            frame,
            geneqv,
            type_alist,
            ancestors,
            criteria.join("\n"),
        );
        self.execute(
            "INSERT INTO near_miss_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            row,
        )
        .map(drop)
    }

    pub(super) fn begin_replacement(&mut self, begun: &Replacement) -> Result {
        let (step, target) = (self.step_id()?, self.graph.shown_term(&begun.target));
        let rune = begun
            .rune
            .as_ref()
            .map(|rune| self.graph.shown_object(&rune.0));
        let assumption = begun
            .assumption
            .as_ref()
            .map(|term| self.graph.shown_term(term));
        let all = &self.applications;
        let row = (
            all.open_replacements.last(),
            step,
            all.inside(),
            all.last,
            begun.kind,
            rune,
            target,
            assumption,
        );
        let id = self.execute(
            "INSERT INTO move_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, NULL, ?)",
            row,
        )?;
        self.applications.open_replacements.push(id);
        Ok(())
    }

    pub(super) fn end_replacement(&mut self, result: &Term) -> Result {
        let (id, result) = (
            self.applications.open_replacements.pop(),
            self.graph.shown_term(result),
        );
        self.execute("UPDATE move_rows SET result = ? WHERE id = ?", (result, id))
            .map(drop)
    }
}
