//! The rest of what `prover show` prints of an application. Most of it is shared with others.

use super::tables::{Index, rows};
use super::writer::Writer;
use crate::analysis::show;
use crate::analysis::why::instance_apart;
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Subst, Term, TypeSet};
use crate::store::{ApplicationId, ApplicationRow, FrameId, NodeId};
use crate::trace::Frame;
use crate::view::gstack;
use rustc_hash::{FxHashMap, FxHashSet};

rows! {
    struct Details in "details" {
        application: ApplicationId,
        /// The hypothesis at fault, from 1, and the text of its instance.
        hyp: Option<u32>,
        needed: Option<Index>,
        /// This and the rest are lists.
        substitution: Index,
        assumptions: Index,
        polynomials: Index,
        ancestors: Index,
        /// Those between it and its parent.
        frames: Index,
        /// The text of the equivalences that it could use.
        geneqv: Option<Index>,
    }

    struct Binding in "bindings" {
        variable: Index,
        value: Index,
    }

    struct StackFrame in "frames" {
        description: Index,
        term: Option<Index>,
        substitution: Index,
        preserving: Option<Index>,
        geneqv: Option<Index>,
    }
}

/// Each map gives the list or the text that was made for something in the trace.
#[derive(Default)]
pub(super) struct KeptDetails {
    of: FxHashSet<ApplicationId>,
    assumptions: FxHashMap<Option<NodeId>, Index>,
    assumed: FxHashMap<(Term, TypeSet), Index>,
    /// By the negative and the positive polynomials of a pot.
    pots: FxHashMap<[Object; 2], Vec<Index>>,
    ancestors: FxHashMap<Option<NodeId>, Index>,
    frames: FxHashMap<Option<FrameId>, Index>,
}

impl KeptDetails {
    pub fn count(&self) -> usize {
        self.of.len()
    }
}

impl Writer<'_> {
    /// Adds the details of the applications that are kept, in the order that they were.
    pub fn add_details(&mut self) -> Result {
        for place in 0..self.applications.rows.len() {
            if !self.has_room() {
                break;
            }
            self.add_details_of(&self.applications.rows[place].clone())?;
        }
        Ok(())
    }

    /// Adds an application with all that its stack needs, if there is room for that.
    pub fn keep_with_details(&mut self, id: ApplicationId) -> Result {
        if self.details.of.contains(&id) || !self.has_room() {
            return Ok(());
        }
        self.keep(id)?;
        for row in self.trace.lineage(id)? {
            if !self.has_room() {
                break;
            }
            self.add_details_of(&row)?;
        }
        Ok(())
    }

    fn add_details_of(&mut self, row: &ApplicationRow) -> Result {
        if !self.details.of.insert(row.id) {
            return Ok(());
        }
        let substitution = self.trace.graph().subst(row.last_subst())?;
        let hyp = match row.reason {
            Some(reason) => self.trace.reason(reason)?.hyp,
            None => None,
        };
        let rule = self.trace.rule(row.rule)?;
        let at_fault = hyp.and_then(|number| rule.hyps.get((number as usize).checked_sub(1)?));
        let geneqv = self.trace.object(row.geneqv)?;
        let details = Details {
            application: row.id,
            hyp,
            needed: at_fault.map(|hyp| self.untranslated(&instance_apart(hyp, &substitution))),
            substitution: self.substitution(&substitution),
            assumptions: self.assumptions(row.type_alist)?,
            polynomials: self.polynomials(row)?,
            ancestors: self.ancestors(row.ancestors)?,
            frames: self.frames(row)?,
            geneqv: (!geneqv.is_nil()).then(|| self.shown(&self.printer.object(&geneqv))),
        };
        self.tables.add(&details);
        Ok(())
    }

    fn substitution(&mut self, substitution: &Subst) -> Index {
        let mut bindings = Vec::new();
        for (variable, value) in substitution.iter() {
            let binding = Binding {
                variable: self.shown(&self.printer.symbol(*variable)),
                value: self.term(value),
            };
            bindings.push(self.tables.share(&binding));
        }
        self.tables.list(bindings)
    }

    fn assumptions(&mut self, node: Option<NodeId>) -> Result<Index> {
        if let Some(list) = self.details.assumptions.get(&node) {
            return Ok(*list);
        }
        let mut texts = Vec::new();
        for entry @ (term, types) in self.trace.graph().type_alist(node)?.current() {
            let text = match self.details.assumed.get(entry) {
                Some(text) => *text,
                None => self.shown(&self.printer.assumption(term, *types)),
            };
            self.details.assumed.insert(entry.clone(), text);
            texts.push(text);
        }
        let list = self.tables.list(texts);
        self.details.assumptions.insert(node, list);
        Ok(list)
    }

    fn polynomials(&mut self, row: &ApplicationRow) -> Result<Index> {
        let mut texts = Vec::new();
        for pot in show::reasoning(self.trace, row)?
            .iter()
            .flat_map(|it| &it.pots)
        {
            let key = [pot.negatives.clone(), pot.positives.clone()];
            if !self.details.pots.contains_key(&key) {
                let polynomials = pot.shown_polynomials();
                let shown = polynomials
                    .iter()
                    .map(|it| self.shown(&self.printer.object(it)));
                let shown = shown.collect();
                self.details.pots.insert(key.clone(), shown);
            }
            texts.extend(&self.details.pots[&key]);
        }
        Ok(self.tables.list(texts))
    }

    fn ancestors(&mut self, node: Option<NodeId>) -> Result<Index> {
        if let Some(list) = self.details.ancestors.get(&node) {
            return Ok(*list);
        }
        let ancestors = self.trace.graph().ancestors(node)?;
        let texts = ancestors.iter().map(|it| self.term(&it.hyp)).collect();
        let list = self.tables.list(texts);
        self.details.ancestors.insert(node, list);
        Ok(list)
    }

    fn frames(&mut self, row: &ApplicationRow) -> Result<Index> {
        if let Some(list) = self.details.frames.get(&row.frame) {
            return Ok(*list);
        }
        let frames = self.trace.frames_above(row)?;
        let frames = frames.iter().map(|frame| self.frame(frame)).collect();
        let list = self.tables.list(frames);
        self.details.frames.insert(row.frame, list);
        Ok(list)
    }

    fn frame(&mut self, frame: &Frame) -> Index {
        let printer = self.printer.with_geneqv();
        let row = StackFrame {
            description: self.tables.text(gstack::description(printer, frame)),
            term: gstack::shown_term(frame).map(|term| self.term(term)),
            substitution: self.substitution(&frame.alist),
            preserving: gstack::preserving(printer, frame).map(|it| self.shown(&it)),
            geneqv: gstack::geneqv(printer, frame).map(|it| self.shown(&it)),
        };
        self.tables.share(&row)
    }
}
