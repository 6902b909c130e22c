//! Hints, once translated, and what `:use`, `:by` and `:cases` do to a goal.

use super::failure::ProofFailure;
use super::goal::HintSettings;
use crate::engine::builtin::clause::{Clause, subsumes, tidy};
use crate::engine::builtin::clausify::clausify;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::without_implies;
use crate::engine::builtin::world::Theory;
use crate::lisp::{Object, Symbol, list};
use crate::logic::connectives::{conjunction, disjunction};
use crate::logic::{Pattern, Term};
use crate::named::Named;
use crate::trace::Processor;

/// A formula that is a theorem if its `constraints` are.
#[derive(Clone)]
pub struct LemmaInstance {
    /// That of its theorem or definition, or else the formula of its `:theorem`.
    pub name: Object,
    pub formula: Term,
    pub constraints: Vec<Term>,
}

/// The fields are named for the keywords. An absent setting is inherited from the parent goal.
#[derive(Default)]
pub struct Hint {
    /// The name of the goal that it is for, as it was written.
    pub goal: String,
    /// The keywords that it has, for the trace.
    pub keywords: Object,
    pub theory: Option<Theory>,
    pub expand: Vec<Pattern>,
    pub do_not: Option<Vec<Processor>>,
    pub do_not_induct: Option<bool>,
    pub induct: Option<Term>,
    pub uses: Vec<LemmaInstance>,
    pub by: Option<LemmaInstance>,
    pub cases: Vec<Term>,
}

impl Hint {
    pub(super) fn applied_to(&self, inherited: &HintSettings) -> HintSettings {
        let expand = [self.expand.as_slice(), &inherited.expand].concat();
        HintSettings {
            described: self.described_settings(&expand),
            theory: self.theory.as_ref().unwrap_or(&inherited.theory).clone(),
            expand,
            do_not: self.do_not.as_ref().unwrap_or(&inherited.do_not).clone(),
            do_not_induct: self.do_not_induct.unwrap_or(inherited.do_not_induct),
            keywords: self.keywords.clone(),
        }
    }

    /// Its own settings, and all that is to be expanded.
    fn described_settings(&self, expand: &[Pattern]) -> Object {
        let mut hints = Vec::new();
        if let Some(flag) = self.do_not_induct {
            hints.push(described("DO-NOT-INDUCT", flag.into()));
        }
        if let Some(processors) = &self.do_not {
            let symbol = |it: &Processor| Symbol::acl2(&it.name().to_uppercase()).into();
            hints.push(described(
                "DO-NOT",
                Object::list(processors.iter().map(symbol)),
            ));
        }
        if self.theory.is_some() {
            hints.push(described("IN-THEORY", Object::NIL));
        }
        if !expand.is_empty() {
            let calls = expand.iter().map(|pattern| pattern.term().to_object());
            hints.push(described("EXPAND", Object::list(calls)));
        }
        Object::list(hints)
    }

    /// The hints of its own goal, which has these `settings`: see `Hints` in `store/hints.rs`.
    pub(super) fn described(&self, settings: &HintSettings) -> Object {
        let mut hints = Vec::new();
        if !self.uses.is_empty() {
            let pair = |it: &LemmaInstance| Object::cons(it.name.clone(), it.formula.to_object());
            hints.push(described("USE", Object::list(self.uses.iter().map(pair))));
        }
        if let Some(lemma) = &self.by {
            hints.push(described("BY", list![&lemma.name]));
        }
        if !self.cases.is_empty() {
            let cases = self.cases.iter().map(Term::to_object);
            hints.push(described("CASES", Object::list(cases)));
        }
        if let Some(term) = &self.induct {
            hints.push(described("INDUCT", term.to_object()));
        }
        Object::dotted(hints, settings.described.clone())
    }

    /// Whether it replaces its goal, and does not just change the settings.
    pub(super) fn makes_goals(&self) -> bool {
        self.by.is_some() || !self.uses.is_empty() || !self.cases.is_empty()
    }
}

fn described(keyword: &str, value: Object) -> Object {
    Object::cons(Symbol::keyword(keyword).into(), value)
}

/// The clause with more hypotheses; nothing, if it is then plainly true.
fn assuming<'t>(hyps: impl IntoIterator<Item = &'t Term>, clause: &Clause) -> Option<Clause> {
    let denials = hyps.into_iter().map(Term::negated);
    tidy(denials.chain(clause.iter().cloned()))
}

/// A goal in which none of the cases holds, then one for each case.
fn split_into_cases(clause: Clause, cases: &[Term]) -> Vec<Clause> {
    if cases.is_empty() {
        return vec![clause];
    }
    let mut clauses = Vec::from_iter(tidy(cases.iter().chain(&clause).cloned()));
    clauses.extend(cases.iter().filter_map(|case| assuming([case], &clause)));
    clauses
}

impl Prover<'_> {
    /// The goals that the hint makes of `clause`, with its lemmas' constraints last.
    pub(super) fn apply_hint(
        &self,
        hint: &Hint,
        clause: &Clause,
    ) -> Result<Vec<Clause>, ProofFailure> {
        let mut clauses = Vec::new();
        if let Some(lemma) = &hint.by {
            if !self.is_instance(clause, &lemma.formula) {
                return Err(ProofFailure::NotSubsumed(hint.goal.clone()));
            }
        } else {
            let formulas = hint.uses.iter().map(|lemma| &lemma.formula);
            if let Some(with_lemmas) = assuming(formulas, clause) {
                clauses = split_into_cases(with_lemmas, &hint.cases);
            }
        }
        let mut constraints = Vec::new();
        for lemma in hint.uses.iter().chain(&hint.by) {
            constraints.extend_from_slice(&lemma.constraints);
        }
        clauses.extend(tidy([conjunction(&constraints)]));
        Ok(clauses)
    }

    /// Whether the lemma subsumes the goal: as it stands, or once both are made into clauses.
    fn is_instance(&self, goal: &Clause, lemma: &Term) -> bool {
        if subsumes(std::slice::from_ref(lemma), goal) {
            return true;
        }
        let clauses_of = |term: &Term| {
            let plain = without_implies(&term.without_lambdas());
            clausify(&plain, &[], self.host)
        };
        let Ok(given) = clauses_of(lemma) else {
            return false;
        };
        let Ok(wanted) = clauses_of(&disjunction(goal)) else {
            return false;
        };
        wanted
            .iter()
            .all(|clause| given.iter().any(|known| subsumes(known, clause)))
    }
}
