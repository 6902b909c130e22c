//! Can one term be had from another, by making a step's changes and deciding `IF`s?

use super::cause::{Agent, Making, Opening};
use super::changes::Change;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Kind, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many pairs of terms one search may compare.
const EFFORT: u32 = 200_000;

/// How a term can be had from another.
#[derive(Clone)]
pub(super) enum Derivation {
    Same,
    /// Of the changes that it takes, the one to name.
    Changed(Rc<Making>),
}

impl Derivation {
    fn by(agent: Agent, target: &Term, result: &Term) -> Self {
        Self::Changed(Rc::new(Making::replacing(agent, target, result)))
    }

    /// A split is named before all else, since only the split puts the term together.
    fn precedence(&self) -> u8 {
        let Self::Changed(making) = self else {
            return 0;
        };
        match making.agent {
            Agent::BuiltIn => 1,
            Agent::Let(_) => 2,
            Agent::Branch => 3,
            Agent::CaseSplit => 5,
            _ => 4,
        }
    }

    /// The one to name, of this and what came after it.
    fn then(self, later: Self) -> Self {
        if later.precedence() >= self.precedence() {
            later
        } else {
            self
        }
    }
}

/// Whether a search may take it that ACL2's own reasoning, which leaves no record, gave a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reasoning {
    Recorded,
    AlsoBuiltIn,
}

/// A search that gives up once it has spent its effort.
pub(super) struct Deriver<'a> {
    /// By the function that the target calls, or the variable that it is.
    changes: FxHashMap<Symbol, Vec<&'a Change>>,
    /// The atoms of the literals that the step added.
    new_atoms: &'a [Term],
    reasoning: Reasoning,
    derived: FxHashMap<(Term, Term), Derivation>,
    /// A pair that is asked for again has failed, unless it is in `derived`.
    asked: FxHashSet<(Term, Term)>,
    effort_left: u32,
}

fn head(term: &Term) -> Option<Symbol> {
    term.function().or(term.variable())
}

impl<'a> Deriver<'a> {
    pub fn new(changes: &[&'a Change], new_atoms: &'a [Term], reasoning: Reasoning) -> Self {
        let mut by_head = FxHashMap::<Symbol, Vec<&Change>>::default();
        let mut seen = FxHashSet::default();
        for change in changes {
            if let Some(head) = head(&change.target)
                && seen.insert((&change.target, &change.result))
            {
                by_head.entry(head).or_default().push(change);
            }
        }
        Self {
            changes: by_head,
            new_atoms,
            reasoning,
            derived: FxHashMap::default(),
            asked: FxHashSet::default(),
            effort_left: EFFORT,
        }
    }

    /// How `term` is `source` with its arguments changed, if it is.
    pub fn by_arguments(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        if let (Kind::Lambda(old, _), Kind::Lambda(new, _)) = (source.kind(), term.kind())
            && old.formals == new.formals
        {
            let args = self.each(source.args(), term.args().iter())?;
            return Some(args.then(self.derive(&old.body, &new.body)?));
        }
        if !source.same_head(term) {
            return None;
        }
        let straight = self.each(source.args(), term.args().iter());
        if straight.is_some() || term.function() != Some(s::EQUAL) {
            return straight;
        }
        // The prover commutes an equality freely.
        let crossed = self.each(source.args(), term.args().iter().rev())?;
        Some(Derivation::by(Agent::BuiltIn, source, term).then(crossed))
    }

    fn each<'t>(
        &mut self,
        sources: &[Term],
        terms: impl Iterator<Item = &'t Term>,
    ) -> Option<Derivation> {
        let mut named = Derivation::Same;
        for (source, term) in sources.iter().zip(terms) {
            named = named.then(self.derive(source, term)?);
        }
        Some(named)
    }

    fn derive(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        if source == term {
            return Some(Derivation::Same);
        }
        self.effort_left = self.effort_left.checked_sub(1)?;
        let pair = (source.clone(), term.clone());
        if !self.asked.insert(pair.clone()) {
            return self.derived.get(&pair).cloned();
        }
        let derivation = deep(|| {
            self.by_arguments(source, term)
                .or_else(|| self.by_change(source, term))
                .or_else(|| self.by_branch(source, term))
                .or_else(|| self.by_opening(source, term))
                .or_else(|| self.by_identity(source, term))
                .or_else(|| self.by_reasoning(source, term))
        })?;
        self.derived.insert(pair, derivation.clone());
        Some(derivation)
    }

    fn changes_to(&self, source: &Term) -> Vec<&'a Change> {
        let changes = head(source).and_then(|head| self.changes.get(&head));
        changes.cloned().unwrap_or_default()
    }

    /// The rewriter works on a term's arguments first, so those of a target may have changed.
    fn by_change(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        for change in self.changes_to(source) {
            let mut earlier = Some(Derivation::Same);
            if change.target != *source {
                earlier = self.by_arguments(source, &change.target);
            }
            let Some(earlier) = earlier else {
                continue;
            };
            let Some(rest) = self.derive(&change.result, term) else {
                continue;
            };
            let own = Derivation::Changed(Rc::new(change.making.clone()));
            return Some(match rest {
                Derivation::Changed(later) if matches!(later.agent, Agent::CaseSplit) => {
                    Derivation::Changed(Rc::new(crediting(&later, &change.making)))
                }
                // An expansion is recorded before its result is rewritten.
                _ if matches!(change.making.agent, Agent::Expansion) => own,
                // An evaluation only follows from whatever made the arguments constant.
                rest if matches!(change.making.agent, Agent::Evaluation) => {
                    own.then(earlier).then(rest)
                }
                rest => own.then(rest),
            });
        }
        None
    }

    fn by_branch(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        let Some((s::IF, [test, yes, no])) = source.call() else {
            return None;
        };
        for branch in [yes, no] {
            let Some(rest) = self.derive(branch, term) else {
                continue;
            };
            let agent = if self.became_hypothesis(test) {
                Agent::CaseSplit
            } else {
                Agent::Branch
            };
            return Some(Derivation::by(agent, source, branch).then(rest));
        }
        None
    }

    fn became_hypothesis(&mut self, test: &Term) -> bool {
        let new_atoms = self.new_atoms;
        if let Some((s::IF | s::NOT, parts)) = test.call() {
            let mut parts = parts.iter().filter(|part| !part.is_quote());
            return parts.any(|part| deep(|| self.became_hypothesis(part)));
        }
        new_atoms.iter().any(|it| self.derive(test, it).is_some())
    }

    fn by_opening(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        let Kind::Lambda(lambda, args) = source.kind() else {
            return None;
        };
        let rest = self.derive(&lambda.body.instance(&lambda.bind(args)), term)?;
        let bindings = lambda.formals.iter().zip(args);
        let bound = bindings.filter(|(formal, arg)| arg.variable() != Some(**formal));
        let opening = Opening::Body(bound.map(|(formal, _)| *formal).collect());
        Some(Derivation::by(Agent::Let(opening), source, term).then(rest))
    }

    fn by_identity(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        let rest = self.derive(&simplified_by_acl2(source)?, term)?;
        Some(Derivation::by(Agent::BuiltIn, source, term).then(rest))
    }

    /// Type reasoning gives one of four constants. A primitive of constants may give any.
    fn by_reasoning(&mut self, source: &Term, term: &Term) -> Option<Derivation> {
        if self.reasoning == Reasoning::Recorded || source.is_quote() {
            return None;
        }
        let value = term.value()?;
        let is_a_type = term.is_t() || term.is_nil() || matches!(value, Object::Int(0 | 1));
        if !is_a_type && !self.folds_to(source, term) {
            return None;
        }
        // A rule may have done it, in a way that this search does not follow.
        let changes = self.changes_to(source);
        if changes.iter().any(|change| change.result == *term) {
            return None;
        }
        Some(Derivation::by(Agent::BuiltIn, source, term))
    }

    fn folds_to(&self, source: &Term, constant: &Term) -> bool {
        let value_of = |part: &Term| {
            let mut changes = self.changes_to(part).into_iter();
            let change = changes.find(|it| it.target == *part && it.result.is_quote())?;
            Some(change.result.clone())
        };
        source.map(&mut { value_of }) == *constant
    }
}

/// A split, with the rule in whose result the `IF` was.
pub(super) fn crediting(split: &Making, maker: &Making) -> Making {
    let mut split = split.clone();
    if split.rune.is_none() {
        split.rune = maker.rune.clone();
    }
    split
}

/// What ACL2 makes of a call with no rule, whatever is assumed.
fn simplified_by_acl2(term: &Term) -> Option<Term> {
    let (function, args) = term.call()?;
    let choice = |test: &Term, yes: Term, no: Term| Term::apply(s::IF, [test.clone(), yes, no]);
    let truth = |test: &Term| choice(test, Term::truth(true), Term::truth(false));
    let falsity = |test: &Term| choice(test, Term::truth(false), Term::truth(true));
    match (function.system_name(), args) {
        ("IF", [test, yes, no]) if yes.is_t() && no.is_nil() => Some(test.clone()),
        ("NOT", [atom]) => Some(falsity(atom)),
        ("IMPLIES", [hyp, conclusion]) => Some(choice(hyp, truth(conclusion), Term::truth(true))),
        ("IFF", [left, right]) => Some(choice(left, truth(right), falsity(right))),
        ("EQUAL", [other, nil] | [nil, other]) if nil.is_nil() => Some(falsity(other)),
        ("EQUAL", [other, t] | [t, other]) if t.is_t() => Some(other.clone()),
        ("FORCE" | "CASE-SPLIT" | "DOUBLE-REWRITE" | "MV-LIST" | "RETURN-LAST", [.., value]) => {
            Some(value.clone())
        }
        ("MV-NTH", [index, list]) => element(index.value()?.natural()?, list),
        _ => None,
    }
}

fn element(index: u32, list: &Term) -> Option<Term> {
    let mut rest = list;
    for _ in 0..index {
        let (s::CONS, [_, cdr]) = rest.call()? else {
            return None;
        };
        rest = cdr;
    }
    match rest.call()? {
        (s::CONS, [car, _]) => Some(car.clone()),
        _ => None,
    }
}
