//! The rows that many applications share: rules, reasons and frames. Each is written on first sight.

use super::rows::{NewFrame, NewReason, NewRule};
use super::{Writer, last_id};
use crate::error::Result;
use crate::logic::{Fingerprinted, Rule, Subst, Term};
use crate::store::bindings;
use crate::store::cache::Cache;
use crate::store::insert::{self, Position};
use crate::store::{FrameId, ReasonId, RuleId};
use crate::trace::{Failure, FailureKind, Frame, Gstack};
use rusqlite::Connection;

/// Each is just under a size that a hash table takes anyway.
const FRAMES_REMEMBERED: usize = 450_000;
const OTHERS_REMEMBERED: usize = 110_000;

pub(super) struct SharedRows {
    rules: Cache<RuleId>,
    reasons: Cache<ReasonId>,
    frames: Cache<FrameId>,
    /// The last stack written, by depth.
    stack: Vec<Option<WrittenFrame>>,
    last_frame: FrameId,
    new_frames: Vec<NewFrame>,
}

#[derive(Clone)]
struct WrittenFrame {
    /// It, and all above it.
    gstack: Gstack,
    /// How many of those belong to the applications around it.
    base: u32,
    id: FrameId,
}

impl SharedRows {
    pub fn new(db: &Connection) -> Result<Self> {
        Ok(Self {
            rules: Cache::new(OTHERS_REMEMBERED),
            reasons: Cache::new(OTHERS_REMEMBERED),
            frames: Cache::new(FRAMES_REMEMBERED),
            stack: Vec::new(),
            last_frame: FrameId(last_id(db, "frame_rows")?),
            new_frames: Vec::new(),
        })
    }

    /// Forgets the rows that have text in them.
    pub fn forget(&mut self) {
        self.rules.clear();
        self.reasons.clear();
    }

    pub fn flush(&mut self, db: &Connection) -> Result {
        Ok(insert::flush(db, &mut self.new_frames)?)
    }

    /// The row of the innermost frame of `gstack`, if it is still in the last stack written.
    fn written(&self, gstack: &Gstack, base: u32) -> Option<FrameId> {
        let written = self.stack.get(gstack.len() as usize - 1)?.as_ref()?;
        (written.gstack.is(gstack) && written.base == base).then_some(written.id)
    }
}

impl Writer {
    pub(super) fn rule_id(&mut self, rule: &Rule) -> Result<RuleId> {
        if let Some(id) = self.shared.rules.get(rule.fingerprint) {
            return Ok(id);
        }
        let row = NewRule {
            run: self.run,
            rune: self.graph.shown_object(&rule.rune.0),
            class: rule.class,
            equiv: self.graph.shown_object(&rule.equiv.into()),
            hyps: self.graph.shown_term(&Term::sequence(rule.hyps.clone())),
            lhs: self.graph.shown_term(&rule.lhs),
            rhs: self.graph.shown_term(&rule.rhs),
        };
        let id = RuleId(self.insert(&row)?);
        self.shared.rules.insert(rule.fingerprint, id);
        Ok(id)
    }

    /// `bound` is what the match bound.
    pub(super) fn reason_id(&mut self, failure: &Failure, bound: &Subst) -> Result<ReasonId> {
        let key = failure.wording_key();
        if let Some(id) = self.shared.reasons.get(key) {
            return Ok(id);
        }
        let bindings = self.graph.optional(&bindings::to_object(&failure.attempts));
        let limits = match failure.kind {
            FailureKind::BackchainLimit => self.graph.optional(&failure.detail),
            _ => None,
        };
        let id = ReasonId(self.insert(&NewReason {
            bindings,
            limits,
            kind: failure.kind,
            hyp: (failure.hyp > 0).then_some(failure.hyp),
            wording: failure.wording(&self.graph.style, bound),
        })?);
        self.shared.reasons.insert(key, id);
        Ok(id)
    }

    /// The innermost of the frames that `gstack` has below the open application's own.
    pub(super) fn frame_id(&mut self, gstack: &Gstack) -> Result<Option<FrameId>> {
        let base = self.applications.frames_open();
        let mut parent = None;
        let mut unwritten = Vec::new();
        for tail in gstack.tails().take_while(|tail| tail.len() > base) {
            parent = self.shared.written(tail, base);
            if parent.is_some() {
                break;
            }
            unwritten.push(tail);
        }
        for tail in unwritten.into_iter().rev() {
            let Some(frame) = tail.first() else {
                continue;
            };
            let id = self.frame_under(parent, frame)?;
            self.shared.stack.resize(tail.len() as usize - 1, None);
            self.shared.stack.push(Some(WrittenFrame {
                gstack: tail.clone(),
                base,
                id,
            }));
            parent = Some(id);
        }
        Ok(parent)
    }

    fn frame_under(&mut self, parent_id: Option<FrameId>, frame: &Frame) -> Result<FrameId> {
        let parent = parent_id.map_or(0, |id| id.0 as u64);
        let key = frame.fingerprint().with(parent);
        if let Some(id) = self.shared.frames.get(key) {
            return Ok(id);
        }
        let rule = match &frame.rule {
            Some(rule) => Some(self.rule_id(rule)?),
            None => None,
        };
        self.shared.last_frame.0 += 1;
        let id = self.shared.last_frame;
        self.shared.new_frames.push(NewFrame {
            id,
            parent_id,
            kind: Position(frame.kind),
            position: frame.position,
            objective: Position(frame.objective),
            term: self.graph.term(&frame.term),
            alist: self.graph.subst(&frame.alist),
            geneqv: self.graph.optional(&frame.geneqv),
            rule,
        });
        self.shared.frames.insert(key, id);
        Ok(id)
    }
}
