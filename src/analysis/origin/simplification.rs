//! What made a term, within a step that rewrote or preprocessed a clause.

use super::cause::{Agent, Extent, Making};
use super::changes::{Change, Changes};
use super::derivation::{Derivation, Deriver, Reasoning, crediting};
use super::occurrence::Sought;
use super::sources::{Provenance, Source, Sources};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::Term;
use std::rc::Rc;

/// Only the outermost few new subterms are asked about.
const MOST_PARTS_SOUGHT: usize = 20;

pub(super) struct Simplification<'a> {
    pub changes: &'a Changes<'a>,
    pub before: &'a Term,
    pub after: &'a Term,
    pub sources: &'a Sources,
    /// The hypotheses that the step may have substituted by, which leaves no record.
    pub substitutions: Vec<Change>,
    /// Whether every use of a rule was recorded, so that what is left was ACL2's own reasoning.
    pub is_fully_recorded: bool,
}

/// The terms that a step worked on, those of its goal first.
pub(super) fn sources(before: &Term, changes: &Changes) -> Sources {
    let mut sources = Sources::default();
    sources.add(before, &Provenance::Goal);
    for making in &changes.assumed {
        if let Some(hyp) = &making.assumption {
            sources.add(hyp, &Provenance::Added(Rc::new(making.clone())));
        }
    }
    for change in changes.top.replacements.iter().chain(&changes.top.rewrites) {
        let making = Rc::new(change.making.clone());
        match making.agent {
            // Its result is in the equality, and so has a source already.
            Agent::Equality => {}
            Agent::Expansion => sources.add(&change.result, &Provenance::Added(making)),
            _ => sources.add(&change.result, &Provenance::Rewritten(making)),
        }
    }
    sources.add_bodies(before, &Provenance::Goal);
    sources
}

/// The recorded change whose result has the term, and whose target does not.
pub(super) fn introduction(
    changes: &Changes,
    sought: &Sought,
    is_eligible: impl Fn(&Agent) -> bool,
) -> Result<Option<Making>> {
    let rewrite = changes.top.lasting_rewrite(sought);
    let change = rewrite.or_else(|| changes.top.replacement(sought, is_eligible));
    change.map(|it| changes.innermost(it, sought)).transpose()
}

impl Simplification<'_> {
    /// Tries the explanations in order, the most direct first.
    pub fn explain(&self, sought: &Sought) -> Result<Option<Making>> {
        // An equality only passes on a term that something else put into it.
        let is_maker = |agent: &Agent| !matches!(agent, Agent::Equality);
        if let Some(making) = introduction(self.changes, sought, is_maker)? {
            return Ok(Some(making));
        }
        let term = &sought.term;
        let mut like = self.sources.like(term).iter();
        if let Some(source) = like.find(|source| source.term == *term)
            && let Some(making) = self.unchanged(source, term)
        {
            return Ok(Some(making));
        }
        if let Some((s::NOT, [atom])) = term.call()
            && self.after.args().contains(term)
        {
            return self.negation(atom, term);
        }
        if let Some(making) = self.derivation(term, Reasoning::Recorded) {
            return Ok(Some(making));
        }
        if let Some(making) = self.indirect_introduction(sought)? {
            return Ok(Some(making));
        }
        if self.is_fully_recorded
            && let Some(making) = self.derivation(term, Reasoning::AlsoBuiltIn)
        {
            return Ok(Some(making));
        }
        let mut openings = self.changes.openings.iter();
        match openings.find(|opening| opening.introduces(sought)) {
            Some(opening) => Ok(Some(opening.making.clone())),
            None => self.introduction_of_part(term),
        }
    }

    /// For a source that is the term, once the `LET`s around it and in it have been opened.
    fn unchanged(&self, source: &Source, term: &Term) -> Option<Making> {
        match &source.provenance {
            Provenance::Goal if source.written == *term => None,
            Provenance::Goal => {
                let agent = Agent::Let(self.sources.opening(source));
                Some(Making::replacing(agent, &source.written, term))
            }
            Provenance::Added(making) if !was_given(making, term) => Some(Making::clone(making)),
            Provenance::Added(_) | Provenance::Rewritten(_) => None,
        }
    }

    /// For the literal `(NOT atom)`.
    fn negation(&self, atom: &Term, literal: &Term) -> Result<Option<Making>> {
        let sought = Sought::new(atom, self.after);
        if sought.is_in(self.before) {
            return Ok(Some(Making::replacing(Agent::Negation, atom, literal)));
        }
        let Some(mut making) = self.explain(&sought)? else {
            return Ok(None);
        };
        if matches!(making.extent, Extent::Whole) {
            making.extent = Extent::Atom(atom.clone());
        }
        Ok(Some(making))
    }

    /// Looks for an earlier call of the same function that became `term`.
    fn derivation(&self, term: &Term, reasoning: Reasoning) -> Option<Making> {
        let top = &self.changes.top;
        let recorded = top.rewrites.iter().chain(&top.replacements);
        let changes = recorded.chain(&self.changes.evaluations);
        let mut changes: Vec<&Change> = self.substitutions.iter().chain(changes).collect();
        changes.retain(|change| !change.target_has(term));
        let new_atoms = self.new_atoms();
        let mut deriver = Deriver::new(&changes, &new_atoms, reasoning);
        let like = self.sources.like(term).iter();
        // One that is still there is less likely to have become something else.
        let (kept, gone): (Vec<&Source>, Vec<&Source>) =
            like.partition(|source| self.after.contains(&source.term));
        let mut candidates = gone;
        if reasoning == Reasoning::Recorded {
            candidates.extend(kept);
        }
        // What is built in shows no evidence, so it is named only if nothing else fits.
        let mut built_in = None;
        for source in candidates {
            let Some(Derivation::Changed(change)) = deriver.by_arguments(&source.term, term) else {
                continue;
            };
            let making = changed(source, &change, term);
            if !matches!(making.agent, Agent::BuiltIn) {
                return Some(making);
            }
            built_in.get_or_insert(making);
        }
        built_in
    }

    fn new_atoms(&self) -> Vec<Term> {
        let literals = self.after.args().iter();
        let new = literals.filter(|literal| !self.before.args().contains(literal));
        new.map(|literal| literal.strip_not().1.clone()).collect()
    }

    /// Changes that had the term in their results, though they seldom are where it came from.
    fn indirect_introduction(&self, sought: &Sought) -> Result<Option<Making>> {
        let top = &self.changes.top;
        let mut evaluations = self.changes.evaluations.iter();
        let change = top
            .rewrites_introducing(sought)
            .map(|(_, change)| change)
            .next()
            .or_else(|| evaluations.find(|change| change.introduces(sought)))
            .or_else(|| top.replacement(sought, |_| true));
        change
            .map(|it| self.changes.innermost(it, sought))
            .transpose()
    }

    fn introduction_of_part(&self, term: &Term) -> Result<Option<Making>> {
        let proper_subterms = term.subterms().skip(1);
        let new_parts = proper_subterms.filter(|it| !it.is_quote() && !self.before.contains(it));
        for part in new_parts.take(MOST_PARTS_SOUGHT) {
            let sought = Sought::new(part, term);
            if let Some(mut making) = introduction(self.changes, &sought, |_| true)? {
                making.extent = Extent::Part(part.clone());
                return Ok(Some(making));
            }
        }
        Ok(None)
    }
}

fn was_given(making: &Making, term: &Term) -> bool {
    making.target.as_ref().is_some_and(|it| it.contains(term))
}

/// What to name, when `change` to one of its arguments made `term` of `source`.
fn changed(source: &Source, change: &Making, term: &Term) -> Making {
    let is_split = matches!(change.agent, Agent::CaseSplit);
    let mut making = match &source.provenance {
        Provenance::Added(maker) | Provenance::Rewritten(maker) if is_split => {
            crediting(change, maker)
        }
        // Rewriting what a rule added is part of applying the rule.
        Provenance::Added(maker) if !was_given(maker, term) => return Making::clone(maker),
        _ => change.clone(),
    };
    if making.target.as_ref() != Some(&source.term) {
        let was = source.term.clone();
        making.extent = Extent::Argument { was };
    }
    making
}
