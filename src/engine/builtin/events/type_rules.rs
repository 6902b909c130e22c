//! Type-prescriptions, stated or deduced from a definition, and compound recognizers.

use super::admitter::Admitter;
use super::formulas::{call_on_formals, implications};
use super::options::Options;
use super::rejection::{Admitted, reject};
use crate::engine::builtin::terms::equality;
use crate::engine::builtin::world::{Recognizer, TypeRule};
use crate::lisp::{Symbol, deep, s};
use crate::logic::connectives::conjunction;
use crate::logic::{Kind, Rune, Subst, Term, TypeAlist, TypeSet};
use std::rc::Rc;

/// A lambda application of this size is not opened to find its type, since that may multiply it.
const TOO_LARGE_TO_OPEN: u32 = 2_000;

/// What a function may return: a value of a type in the set, or one of these formals.
#[derive(Clone, PartialEq)]
struct Returns {
    set: TypeSet,
    formals: Vec<Symbol>,
}

/// A variable that stands for the term whose type is asked. No formula can have it, since no real
/// package has a name in lower case.
fn placeholder() -> Term {
    Term::var(Symbol::new("type", "it"))
}

impl Admitter<'_> {
    pub(super) fn add_type_rule(
        &mut self,
        rune: &Rune,
        formula: &Term,
        options: &Options,
    ) -> Admitted {
        let parts = implications(formula);
        let hyps = match parts.first() {
            Some(first) if parts.iter().all(|part| part.hyps == first.hyps) => first.hyps.clone(),
            _ => reject!("a :type-prescription rule has one list of hypotheses."),
        };
        let conclusions: Vec<Term> = parts.into_iter().map(|part| part.conclusion).collect();
        let conclusion = conjunction(&conclusions);
        let term = match options.get("TYPED-TERM") {
            Some(form) => self.logical(form)?,
            None => self.typed_term(&conclusion).clone(),
        };
        // The rule may allow the term to be one of its variables. The set is for when it is none.
        let mut claim = conclusion.replaced(&term, &placeholder());
        let mut variables = Vec::new();
        for name in term.variables() {
            let if_different = assuming_different(&claim, &placeholder(), &Term::var(name));
            if if_different != claim {
                variables.push(name);
                claim = if_different;
            }
        }
        if claim
            .variables()
            .into_iter()
            .any(|name| Term::var(name) != placeholder())
        {
            reject!("{conclusion} says more than the type of {term}.");
        }
        let claim = self.prover().opened(&claim);
        let set = self
            .prover()
            .types_allowed(&claim, &placeholder(), &TypeAlist::EMPTY);
        let name = match term.function() {
            Some(name) if set != TypeSet::UNKNOWN => name,
            _ => reject!("{conclusion} says nothing of the type of {term}."),
        };
        let rule = TypeRule {
            rune: rune.clone(),
            hyps,
            term,
            set,
            variables,
            stated: Some(conclusion),
        };
        self.world.trigger_mut(name).types.insert(0, Rc::new(rule));
        Ok(())
    }

    /// The term that a conclusion seems to be about.
    fn typed_term<'t>(&self, mut conclusion: &'t Term) -> &'t Term {
        while let Some((s::NOT | s::IF, [first, ..])) = conclusion.call() {
            conclusion = first;
        }
        match conclusion.call() {
            Some((s::EQUAL | s::LESS, [a, _])) if a.function().is_some() => a,
            Some((s::EQUAL | s::LESS, [_, b])) => b,
            Some((_, [arg])) if self.is_recognizer_call(conclusion) && arg.function().is_some() => {
                arg
            }
            _ => conclusion,
        }
    }

    fn is_recognizer_call(&self, term: &Term) -> bool {
        self.prover().recognizer(term).is_some()
    }

    pub(super) fn add_recognizer(&mut self, rune: &Rune, formula: &Term, _: &Options) -> Admitted {
        let is_candidate = |term: &Term| {
            matches!(term.args(), [arg] if arg.variable().is_some())
                && term.function() != Some(s::NOT)
                && !self.is_recognizer_call(term)
        };
        let Some(call) = formula.subterms().find(|term| is_candidate(term)) else {
            reject!("a :compound-recognizer rule relates a call (f x) to the type of x.");
        };
        let variable = &call.args()[0];
        let claim = self
            .prover()
            .opened(&formula.replaced(call, &placeholder()));
        let types_when_call_is = |truth: TypeSet| {
            let assumed = TypeAlist::EMPTY.push((placeholder(), truth));
            self.prover().types_allowed(&claim, variable, &assumed)
        };
        let recognizer = Recognizer {
            rune: Some(rune.clone()),
            if_true: types_when_call_is(TypeSet::NON_NIL),
            if_false: types_when_call_is(TypeSet::NIL),
        };
        let function = self.world.trigger_mut(call.function().unwrap_or(s::NIL));
        function.recognizers.insert(0, recognizer);
        Ok(())
    }

    /// Grows a guess at what each function of a clique returns until the bodies bear it out, which
    /// is a proof by the induction that their termination gives.
    pub(super) fn deduce_types(&mut self, bodies: &[(Symbol, Term)]) {
        let nothing = Returns {
            set: TypeSet::EMPTY,
            formals: Vec::new(),
        };
        let mut guesses = vec![nothing; bodies.len()];
        loop {
            for ((name, _), guess) in bodies.iter().zip(&guesses) {
                self.install_guess(*name, guess);
            }
            let before = guesses.clone();
            for ((_, body), guess) in bodies.iter().zip(&mut guesses) {
                self.add_returns(body, &TypeAlist::EMPTY, guess);
            }
            if guesses == before {
                return;
            }
        }
    }

    /// Makes `guess` the function's only type-prescription.
    fn install_guess(&mut self, name: Symbol, guess: &Returns) {
        let function = self.world.function_mut(name);
        function.types.clear();
        if guess.set == TypeSet::UNKNOWN {
            return;
        }
        function.types.push(Rc::new(TypeRule {
            rune: Rune::new(s::TYPE_PRESCRIPTION, name),
            hyps: Vec::new(),
            term: call_on_formals(name, &function.formals),
            set: guess.set,
            variables: guess.formals.clone(),
            stated: None,
        }));
    }

    /// Widens `returns` to cover the values of `term`.
    fn add_returns(&self, term: &Term, assumed: &TypeAlist, returns: &mut Returns) {
        let prover = self.prover();
        if let Some((s::IF, [test, yes, no])) = term.call() {
            let branches = prover.assume(test, assumed);
            if let Some(assumed) = branches.if_true {
                deep(|| self.add_returns(yes, &assumed, returns));
            }
            if let Some(assumed) = branches.if_false {
                deep(|| self.add_returns(no, &assumed, returns));
            }
            return;
        }
        let set = prover.type_set(term, assumed);
        // A set of named types says enough. Otherwise it may say more to find the formal returned.
        if !set.meets(TypeSet::OTHER) {
            returns.set = returns.set | set;
        } else if let Some(name) = term.variable() {
            if !returns.formals.contains(&name) {
                returns.formals.push(name);
            }
        } else if let Some((rule, actuals)) = self.rule_returning_formals(term) {
            returns.set = returns.set | rule.set;
            for actual in rule.variables.iter().filter_map(|name| actuals.get(*name)) {
                deep(|| self.add_returns(actual, assumed, returns));
            }
        } else if matches!(term.kind(), Kind::Lambda(..)) && term.size() < TOO_LARGE_TO_OPEN {
            deep(|| self.add_returns(&term.without_lambdas(), assumed, returns));
        } else {
            returns.set = returns.set | set;
        }
    }

    /// The called function's own type-prescription, if that lets it return a formal; and the
    /// call's argument for each formal.
    fn rule_returning_formals(&self, call: &Term) -> Option<(&TypeRule, Subst)> {
        let name = call.function()?;
        let function = self.world.function(name)?;
        let mut rules = function.types.iter();
        let rule = rules.find(|rule| rule.rune.base() == name && !rule.variables.is_empty())?;
        Some((rule, Subst::pairs(&function.formals, call.args())))
    }
}

/// `claim`, with `NIL` for each equality of `a` and `b`.
fn assuming_different(claim: &Term, a: &Term, b: &Term) -> Term {
    let either_way = [equality(a, b), equality(b, a)];
    claim.map(&mut |term| either_way.contains(term).then(|| Term::truth(false)))
}
