//! What changed from a goal's parent to the goal, as the two are printed.

use crate::lisp::{Object, s};
use rustc_hash::FxHashSet;

pub(crate) struct GoalChange {
    /// The parent's hypotheses and conclusion that the goal no longer has.
    pub gone: Vec<Object>,
    /// The goal's that the parent did not have, though it may have had them inside another.
    added: FxHashSet<Object>,
    /// Every form in the parent, and the connectives around the goal's parts.
    familiar: FxHashSet<Object>,
}

impl GoalChange {
    /// Both are formulas, as [`crate::logic::Vocabulary::prettify`] gives them.
    pub fn between(parent: &Object, goal: &Object) -> Self {
        let before = parts(parent);
        let after = parts(goal);
        let mut familiar = forms_in(parent);
        if goal.car().is(s::IMPLIES) {
            familiar.insert(goal.clone());
            familiar.insert(goal.nth(1).clone());
        }
        Self {
            gone: lacking(&before, &after).collect(),
            added: lacking(&after, &before).collect(),
            familiar,
        }
    }

    /// Whether a form of the goal is new.
    pub fn is_new(&self, form: &Object) -> bool {
        self.added.contains(form) || !self.familiar.contains(form)
    }
}

/// The hypotheses, and then the conclusion.
fn parts(formula: &Object) -> Vec<&Object> {
    if !formula.car().is(s::IMPLIES) {
        return vec![formula];
    }
    let hyps = formula.nth(1);
    let mut parts = vec![hyps];
    if hyps.car().is(s::AND) {
        parts = hyps.cdr().iter().collect();
    }
    parts.push(formula.nth(2));
    parts
}

/// Those of `parts` that are not among `others`.
fn lacking(parts: &[&Object], others: &[&Object]) -> impl Iterator<Item = Object> {
    let others = FxHashSet::from_iter(others);
    let lacked = parts.iter().filter(move |part| !others.contains(part));
    lacked.map(|part| (*part).clone())
}

fn forms_in(formula: &Object) -> FxHashSet<Object> {
    let mut forms = FxHashSet::default();
    let mut pending = vec![formula];
    while let Some(form) = pending.pop() {
        if forms.insert(form.clone()) && form.unquoted().is_none() {
            pending.extend(form.iter());
        }
    }
    forms
}

#[cfg(test)]
mod tests {
    use super::GoalChange;
    use crate::lisp::{Object, Reader, Style};

    fn form(text: &str) -> Object {
        Reader::one(text.as_bytes(), &Style::default()).unwrap()
    }

    #[test]
    fn a_case_split_adds_its_test_and_drops_what_it_split() {
        let parent = form("(implies (p x) (q (if (consp x) (f x) y)))");
        let goal = form("(implies (and (p x) (consp x)) (q (f x)))");
        let change = GoalChange::between(&parent, &goal);
        assert_eq!(change.gone, [form("(q (if (consp x) (f x) y))")]);
        for new in ["(consp x)", "(q (f x))"] {
            assert!(change.is_new(&form(new)), "{new}");
        }
        for old in ["(p x)", "(f x)", "x", "(and (p x) (consp x))"] {
            assert!(!change.is_new(&form(old)), "{old}");
        }
    }
}
