//! The rows of the uses that are no applications, and of what runes cost.

use super::Writer;
use super::rows::{NewCost, NewUse};
use crate::error::Result;
use crate::lisp::Fingerprint;
use crate::logic::Term;
use crate::store::insert::{self, Position};
use crate::trace::{Cost, Use, UseKind};
use rusqlite::Connection;
use rustc_hash::FxHashMap;

/// The rows since the last commit. A use that is like an earlier one of its step only adds to a count.
#[derive(Default)]
pub(super) struct Uses {
    rows: Vec<NewUse>,
    places: FxHashMap<Fingerprint, usize>,
    costs: Vec<NewCost>,
}

impl Uses {
    pub fn flush(&mut self, db: &Connection) -> Result {
        self.places.clear();
        insert::flush(db, &mut self.rows)?;
        insert::flush(db, &mut self.costs)?;
        Ok(())
    }
}

impl Writer {
    pub(super) fn add_use(&mut self, used: &Use) -> Result {
        let step = self.step_id()?;
        let inside = self.applications.innermost();
        let mut likeness = used.likeness().with(step.0 as u64);
        // What an application forced is part of what it did.
        if matches!(used.kind, UseKind::Forced | UseKind::CaseSplit) {
            likeness = likeness.with(inside.map_or(0, |id| id.0 as u64));
            self.applications.note_forcing();
        }
        if let Some(&place) = self.uses.places.get(&likeness) {
            self.uses.rows[place].count += used.count as i64;
            return Ok(());
        }
        let graph = &mut self.graph;
        let rune = used.rune.as_ref().map(|rune| graph.shown_object(&rune.0));
        // Nested lambdas have large terms that overlap, and their texts would be most of a trace.
        let mut node = |term: &Term| match used.kind {
            UseKind::Lambda => graph.term(term),
            _ => graph.shown_term(term),
        };
        let row = NewUse {
            step,
            inside,
            after: self.applications.last,
            kind: Position(used.kind),
            rune,
            outcome: Position(used.outcome),
            count: used.count as i64,
            target: used.target.as_ref().map(&mut node),
            hyp: used.hyp,
            needed: used.needed.as_ref().map(&mut node),
            result: used.result.as_ref().map(&mut node),
        };
        self.uses.places.insert(likeness, self.uses.rows.len());
        self.uses.rows.push(row);
        Ok(())
    }

    pub(super) fn add_cost(&mut self, cost: &Cost) -> Result {
        self.uses.costs.push(NewCost {
            run: self.run,
            proof: self.proof.as_ref().map(|proof| proof.id),
            rune: self.graph.shown_object(&cost.rune.0),
            tries: cost.tries as i64,
            useful: cost.useful as i64,
            frames: cost.frames as i64,
            own: cost.own as i64,
        });
        Ok(())
    }
}
