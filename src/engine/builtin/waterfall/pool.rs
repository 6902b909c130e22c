//! The goals that wait for induction, and the inductions that are under way.

use super::goal::{Goal, HintSettings};
use crate::engine::builtin::clause::{Clause, subsumes};
use crate::logic::Term;
use crate::trace::ClauseId;
use std::rc::Rc;

pub(super) struct PoolElement {
    pub id: ClauseId,
    pub clause: Clause,
    pub settings: Rc<HintSettings>,
    /// The term of its `:induct` hint.
    pub induct_hint: Option<Term>,
}

#[derive(Default)]
pub(super) struct Pool {
    waiting: Vec<PoolElement>,
    /// Outermost first.
    being_proved: Vec<PoolElement>,
}

impl Pool {
    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Names the goal after the induction that it is under: `*1.2` is the second pushed in `*1`.
    pub fn push(&mut self, goal: &Goal, induct_hint: Option<&Term>) {
        let mut id = goal.id.pool_goal();
        let is_sibling = |other: &&PoolElement| match other.id.pool.split_last() {
            Some((_, parent)) => parent == id.pool,
            None => false,
        };
        let siblings = self.waiting.iter().filter(is_sibling).count();
        id.pool.push(siblings as u32 + 1);
        self.waiting.push(PoolElement {
            id,
            clause: goal.clause.clone(),
            settings: goal.settings.clone(),
            induct_hint: induct_hint.cloned(),
        });
    }

    /// Leaves the conjecture as the only goal that waits, named `*1`.
    pub fn revert(&mut self, conjecture: &Term, settings: &Rc<HintSettings>) {
        self.waiting = vec![PoolElement {
            id: ClauseId {
                pool: vec![1],
                ..ClauseId::default()
            },
            clause: vec![conjecture.clone()],
            settings: settings.clone(),
            induct_hint: None,
        }];
    }

    /// The next goal to induct on. The inductions that it is not under are then over.
    pub fn pop(&mut self) -> Option<PoolElement> {
        loop {
            let element = self.waiting.pop()?;
            // A goal that an earlier one subsumes is proved with that.
            if !is_subsumed(&element, &self.waiting) {
                self.being_proved
                    .retain(|outer| element.id.pool.starts_with(&outer.id.pool));
                return Some(element);
            }
        }
    }

    /// Whether an induction has led back to its own goal, so that another would do the same.
    pub fn is_subsumed_by_parent(&self, element: &PoolElement) -> bool {
        is_subsumed(element, &self.being_proved)
    }

    pub fn begin_induction(&mut self, element: PoolElement) {
        self.being_proved.push(element);
    }
}

fn is_subsumed(element: &PoolElement, others: &[PoolElement]) -> bool {
    others
        .iter()
        .any(|other| subsumes(&other.clause, &element.clause))
}
