//! Can one term be had from another, by making known changes and deciding `IF`s?

use crate::lisp::{deep, s};
use crate::logic::Term;
use crate::store::{ApplicationId, ReplacementRow};

/// How many pairs of terms one search may compare.
const EFFORT: u32 = 200_000;

/// Something in a step that replaced one term by another.
pub(super) struct Change {
    pub target: Term,
    pub result: Term,
    pub means: Means,
}

pub(super) enum Means {
    Application(ApplicationId),
    Replacement(ReplacementRow),
    /// The goal assumes this equality of the two.
    Hypothesis(Term),
}

/// How a term can be had from another.
pub(super) enum Derivation<'a> {
    Same,
    Changed(&'a Change),
    Branch,
}

impl Derivation<'_> {
    /// A split is named before a change, since only the split puts the term together.
    fn precedence(&self) -> u8 {
        match self {
            Self::Same => 0,
            Self::Changed(_) => 1,
            Self::Branch => 2,
        }
    }
}

/// A search that gives up once it has spent its effort.
pub(super) struct Deriver {
    effort_left: u32,
}

impl Deriver {
    pub fn new() -> Self {
        Self {
            effort_left: EFFORT,
        }
    }

    /// How `term` is `source` with some of `changes` made and some `IF`s decided, if it is.
    pub fn derive<'a>(
        &mut self,
        source: &Term,
        term: &Term,
        changes: &'a [Change],
    ) -> Option<Derivation<'a>> {
        self.effort_left = self.effort_left.checked_sub(1)?;
        if source == term {
            return Some(Derivation::Same);
        }
        deep(|| {
            self.by_arguments(source, term, changes)
                .or_else(|| self.by_branch(source, term, changes))
                .or_else(|| self.by_change(source, term, changes))
        })
    }

    fn by_arguments<'a>(
        &mut self,
        source: &Term,
        term: &Term,
        changes: &'a [Change],
    ) -> Option<Derivation<'a>> {
        if !source.same_head(term) {
            return None;
        }
        let straight = self.each(source.args(), term.args().iter(), changes);
        if straight.is_some() || term.function() != Some(s::EQUAL) {
            return straight;
        }
        // The prover commutes an equality freely.
        self.each(source.args(), term.args().iter().rev(), changes)
    }

    /// Derives each of `terms` from its source, and gives the derivation to name.
    fn each<'a, 't>(
        &mut self,
        sources: &[Term],
        terms: impl Iterator<Item = &'t Term>,
        changes: &'a [Change],
    ) -> Option<Derivation<'a>> {
        let mut parts = Vec::new();
        for (source, term) in sources.iter().zip(terms) {
            parts.push(self.derive(source, term, changes)?);
        }
        parts.into_iter().max_by_key(Derivation::precedence)
    }

    fn by_branch<'a>(
        &mut self,
        source: &Term,
        term: &Term,
        changes: &'a [Change],
    ) -> Option<Derivation<'a>> {
        let Some((s::IF, [_, yes, no])) = source.call() else {
            return None;
        };
        for branch in [yes, no] {
            if self.derive(branch, term, changes).is_some() {
                return Some(Derivation::Branch);
            }
        }
        None
    }

    fn by_change<'a>(
        &mut self,
        source: &Term,
        term: &Term,
        changes: &'a [Change],
    ) -> Option<Derivation<'a>> {
        for change in changes.iter().filter(|change| change.target == *source) {
            // A result is not rewritten again within the step.
            match self.derive(&change.result, term, &[]) {
                Some(Derivation::Same) => return Some(Derivation::Changed(change)),
                Some(other) => return Some(other),
                None => {}
            }
        }
        None
    }
}
