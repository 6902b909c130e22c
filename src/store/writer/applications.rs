//! The rows of applications, and of what happens among them.

use super::batches::Batches;
use super::rows::{NewApplication, NewNearMiss, NewProduct, NewReplacement, NewTried};
use super::{Writer, last_id};
use crate::error::Result;
use crate::lisp::Fingerprint;
use crate::logic::{Fingerprinted, Term};
use crate::store::cache::Cache;
use crate::store::insert::{self, Position};
use crate::store::{ApplicationId, NodeId};
use crate::trace::{Attempt, Exit, Outcome, Replacement, Tried};
use rusqlite::Connection;

/// Only format 1 has sets of rules.
const NO_RULE_SET: i64 = 0;

const TARGETS_REMEMBERED: usize = 220_000;

struct OpenApplication {
    row: NewApplication,
    subst: Fingerprint,
    /// How many frames there are down to its own.
    frames: u32,
    is_linear: bool,
    has_forced: bool,
}

pub(super) struct Applications {
    /// The last to have begun.
    pub last: ApplicationId,
    open: Vec<OpenApplication>,
    open_replacements: Vec<i64>,
    tried_in_proof: Cache<()>,
    /// Those that have begun since the last commit, in order.
    begun: Vec<NewApplication>,
    /// Those from before it that have changed.
    changed: Vec<NewApplication>,
    products: Vec<NewProduct>,
    tried: Vec<NewTried>,
    /// Absent outside a proof.
    pub batches: Option<Batches>,
}

impl Applications {
    pub fn new(db: &Connection) -> Result<Self> {
        Ok(Self {
            last: ApplicationId(last_id(db, "application_rows")?),
            open: Vec::new(),
            open_replacements: Vec::new(),
            tried_in_proof: Cache::new(TARGETS_REMEMBERED),
            begun: Vec::new(),
            changed: Vec::new(),
            products: Vec::new(),
            tried: Vec::new(),
            batches: None,
        })
    }

    pub fn next(&self) -> ApplicationId {
        ApplicationId(self.last.0 + 1)
    }

    /// Makes each target news again, as it is in a new proof or under a new theory.
    pub fn forget_targets(&mut self) {
        self.tried_in_proof.clear();
    }

    pub fn innermost(&self) -> Option<ApplicationId> {
        self.open.last().map(|open| open.row.id)
    }

    /// How many frames there are down to the innermost open application's own.
    pub fn frames_open(&self) -> u32 {
        self.open.last().map_or(0, |open| open.frames)
    }

    fn save(&mut self, mut row: NewApplication) {
        row.subsidiaries = self.last.0 - row.id.0;
        // Its subsidiaries are the rows after it.
        match self.begun.iter_mut().nth_back(row.subsidiaries as usize) {
            Some(unwritten) => *unwritten = row,
            None => self.changed.push(row),
        }
    }

    fn end(&mut self, mut ended: OpenApplication) {
        ended.row.subsidiaries = self.last.0 - ended.row.id.0;
        if let Some(batches) = &mut self.batches {
            batches.add(&ended.row, ended.has_forced);
        }
        self.save(ended.row);
    }

    /// Notes that the innermost open application has forced a hypothesis.
    pub fn note_forcing(&mut self) {
        if let Some(open) = self.open.last_mut() {
            open.has_forced = true;
        }
    }

    /// Leaves what is open as aborted.
    pub fn unwind(&mut self) {
        self.open_replacements.clear();
        while let Some(open) = self.open.pop() {
            self.end(open);
        }
    }

    pub fn flush(&mut self, db: &Connection) -> Result {
        for index in 0..self.open.len() {
            self.save(self.open[index].row);
        }
        insert::flush(db, &mut self.begun)?;
        for row in self.changed.drain(..) {
            let delete = "DELETE FROM application_rows WHERE id = ?";
            db.prepare_cached(delete)?.execute([row.id])?;
            insert::insert(db, &row)?;
        }
        self.products.sort_unstable_by_key(|row| row.application);
        insert::flush(db, &mut self.products)?;
        insert::flush(db, &mut self.tried)?;
        if let Some(batches) = &mut self.batches {
            batches.write_if_many(db)?;
        }
        Ok(())
    }
}

impl Writer {
    pub(super) fn enter(&mut self, attempt: &Attempt) -> Result {
        let row = NewApplication {
            id: self.applications.next(),
            parent_id: self.applications.innermost(),
            subsidiaries: 0,
            step: self.step_id()?,
            depth: self.applications.open.len() as u32,
            rule: self.rule_id(&attempt.rule)?,
            outcome: Position(Outcome::Aborted),
            reason: None,
            frame: self.frame_id(&attempt.gstack)?,
            target: self.graph.shown_term(&attempt.target),
            ancestors: self.graph.ancestors(&attempt.ancestors),
            result: None,
            reason_term: None,
            subst: self.graph.subst(&attempt.subst),
            final_subst: None,
            type_alist: self.graph.type_alist(&attempt.type_alist),
            geneqv: self.graph.optional(&attempt.geneqv),
            pot_list: self.graph.optional(&attempt.pot_list),
            initial_ttree: self.graph.optional(&attempt.ttree),
            final_ttree: None,
        };
        self.applications.last = row.id;
        self.applications.begun.push(row);
        self.applications.open.push(OpenApplication {
            row,
            subst: attempt.subst.fingerprint(),
            frames: attempt.gstack.len() + 1,
            is_linear: attempt.rule.is_linear(),
            has_forced: false,
        });
        Ok(())
    }

    pub(super) fn exit(&mut self, exit: &Exit) -> Result {
        let Some(open) = self.applications.open.pop() else {
            return Ok(());
        };
        let mut row = open.row;
        row.outcome = Position(exit.outcome());
        row.final_ttree = self.graph.optional(&exit.ttree);
        if let Some(failure) = &exit.failure {
            row.reason = Some(self.reason_id(failure, &exit.subst)?);
            let term = failure.term.as_ref();
            row.reason_term = term.map(|term| self.graph.shown_term(term));
        }
        if let Some(result) = &exit.result {
            row.result = Some(self.result_node(&open, result, exit.outcome()));
        }
        if exit.subst.fingerprint() != open.subst {
            row.final_subst = self.graph.subst(&exit.subst);
        }
        self.applications.end(OpenApplication { row, ..open });
        Ok(())
    }

    /// Also indexes the result of a top-level success, for queries.
    fn result_node(&mut self, open: &OpenApplication, result: &Term, outcome: Outcome) -> NodeId {
        if open.is_linear
            && let Some(polynomials) = result.value()
        {
            return self.graph.shown_object(polynomials);
        }
        if outcome != Outcome::Applied {
            return self.graph.term(result);
        }
        let node = self.graph.shown_term(result);
        let is_backchaining = open.row.ancestors.is_some();
        if !is_backchaining {
            self.graph.index(result);
            self.applications.products.push(NewProduct {
                application: open.row.id,
                hash: result.fingerprint().short(),
                target: open.row.target,
                result: node,
            });
        }
        node
    }

    pub(super) fn tried(&mut self, tried: &Tried) -> Result {
        let Some(function) = tried.target.function() else {
            return Ok(());
        };
        let key = tried.target.fingerprint().then(tried.geneqv.fingerprint());
        if self.applications.tried_in_proof.get(key).is_some() {
            return Ok(());
        }
        self.applications.tried_in_proof.insert(key, ());
        let row = NewTried {
            step: self.step_id()?,
            inside: self.applications.innermost(),
            after: self.applications.last,
            rule_set: NO_RULE_SET,
            function: self.function_id(function)?,
            frame: self.frame_id(&tried.gstack)?,
            target: self.graph.term(&tried.target),
            geneqv: self.graph.optional(&tried.geneqv),
        };
        self.applications.tried.push(row);
        Ok(())
    }

    /// Keeps a failed match, with the sentences of the criteria that it meets.
    pub fn near_miss(&mut self, miss: &Attempt, criteria: &[String]) -> Result {
        let row = NewNearMiss {
            step: self.step_id()?,
            inside: self.applications.innermost(),
            after: self.applications.last,
            rule: self.rule_id(&miss.rule)?,
            frame: self.frame_id(&miss.gstack)?,
            target: self.graph.shown_term(&miss.target),
            geneqv: self.graph.optional(&miss.geneqv),
            type_alist: self.graph.type_alist(&miss.type_alist),
            ancestors: self.graph.ancestors(&miss.ancestors),
            criteria: criteria.join("\n"),
        };
        self.insert(&row)?;
        Ok(())
    }

    pub(super) fn begin_replacement(&mut self, begun: &Replacement) -> Result {
        let rune = begun.rune.as_ref();
        let assumption = begun.assumption.as_ref();
        let row = NewReplacement {
            parent_id: self.applications.open_replacements.last().copied(),
            step: self.step_id()?,
            inside: self.applications.innermost(),
            after: self.applications.last,
            kind: begun.kind,
            target: self.graph.shown_term(&begun.target),
            rune: rune.map(|rune| self.graph.shown_object(&rune.0)),
            assumption: assumption.map(|term| self.graph.shown_term(term)),
        };
        let id = self.insert(&row)?;
        self.applications.open_replacements.push(id);
        Ok(())
    }

    pub(super) fn end_replacement(&mut self, result: &Term) -> Result {
        let id = self.applications.open_replacements.pop();
        let result = self.graph.shown_term(result);
        self.execute("UPDATE move_rows SET result = ? WHERE id = ?", (result, id))
    }
}
