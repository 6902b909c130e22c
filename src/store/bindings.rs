//! The bindings that were tried for a hypothesis's free variables, as the file holds them: a list of
//! `(alist kind hyp term . bindings)`, in the order of trying.

use super::ids::{NodeId, ReasonId};
use super::reader::Trace;
use super::select::row_types;
use crate::error::Result;
use crate::lisp::{Object, Symbol, deep};
use crate::logic::{Subst, Term};
use crate::named::Named;
use crate::trace::{Failure, FailureKind};
use rustc_hash::FxHashMap;

row_types! {
    struct BindingsRow {
        bindings: Option<NodeId>,
    }
}

pub(super) fn to_object(attempts: &[(Subst, Failure)]) -> Object {
    Object::list(attempts.iter().map(|(subst, failure)| {
        let pair = |(name, value): &(Symbol, Term)| Object::cons((*name).into(), value.to_object());
        let parts = [
            Object::list(subst.iter().map(pair)),
            Object::string(failure.kind.name()),
            Object::Int(failure.hyp.into()),
            failure
                .term
                .as_ref()
                .map(Term::to_object)
                .unwrap_or_default(),
        ];
        Object::dotted(parts, deep(|| to_object(&failure.attempts)))
    }))
}

fn from_object(attempts: &Object) -> Vec<(Subst, Failure)> {
    let term = |object: &Object| Term::from_object(object, &mut FxHashMap::default());
    let mut read = Vec::new();
    for attempt in attempts.iter() {
        let pairs: Vec<&Object> = attempt.car().iter().collect();
        let mut subst = Subst::EMPTY;
        for pair in pairs.into_iter().rev() {
            if let Some(name) = pair.car().symbol() {
                subst = subst.push((name, term(pair.cdr())));
            }
        }
        let kind = attempt.nth(1).text().and_then(FailureKind::named);
        let hyp = attempt.nth(2).natural().unwrap_or(0);
        let mut failure = Failure::new(kind.unwrap_or(FailureKind::Other), hyp);
        if !attempt.nth(3).is_nil() {
            failure.term = Some(term(attempt.nth(3)));
        }
        failure.attempts = deep(|| from_object(attempt.nthcdr(4)));
        read.push((subst, failure));
    }
    read
}

impl Trace {
    /// Each binding that a failure at free variables tried, with why it was no good. A run of
    /// format 1 has them only in the reason's wording.
    pub fn bindings_tried(&self, reason: ReasonId) -> Result<Vec<(Subst, Failure)>> {
        let row: BindingsRow = self.row("SELECT bindings FROM reasons WHERE id = ?", [reason])?;
        Ok(from_object(&self.object(row.bindings)?))
    }
}
