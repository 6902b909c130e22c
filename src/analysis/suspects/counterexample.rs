//! Is the conjecture false? It is evaluated on small values, by the definitions in the trace.

use crate::analysis::why::inquiry::Inquiry;
use crate::error::Result;
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::{Kind, Rule, RuleClass, Term, primitive};
use crate::store::{ProofId, ProofRow};
use rustc_hash::FxHashMap;
use std::sync::Arc;

// A definition in a trace need not be quick, or even end.
const CALLS_IN_ALL: u32 = 150_000;
const CALLS_FOR_ONE_CASE: u32 = 3_000;
const MOST_CASES: usize = 4_000;
const LARGEST_NUMBER_BITS: u64 = 512;
const LARGEST_VALUE: u32 = 10_000;

/// A value for each variable of the conjecture.
pub(crate) struct Counterexample(pub Vec<(Symbol, Object)>);

/// The simplest first.
fn small_values() -> Vec<Object> {
    let int = Object::Int;
    vec![
        int(0),
        Object::NIL,
        int(1),
        list![int(1)],
        int(2),
        list![int(2)],
        list![int(1), int(2)],
        int(-1),
        list![int(2), int(1)],
        Object::T,
        list![int(1), int(1)],
        Object::cons(int(1), int(2)),
        Rational::new(1.into(), 2.into()).into(),
        int(3),
        list![Object::NIL],
        list![Object::cons(int(1), int(2))],
        list![int(1), int(2), int(3)],
        Object::string("a"),
    ]
}

/// Lists of `length` indices below `bound` that add up to `sum`, added to `found`.
fn add_choices(
    chosen: &mut Vec<usize>,
    length: usize,
    sum: usize,
    bound: usize,
    found: &mut Vec<Vec<usize>>,
) {
    let left = length - chosen.len();
    if found.len() >= MOST_CASES || sum > left * (bound - 1) {
        return;
    }
    if left == 0 {
        return found.push(chosen.clone());
    }
    for index in 0..bound.min(sum + 1) {
        chosen.push(index);
        deep(|| add_choices(chosen, length, sum - index, bound, found));
        chosen.pop();
    }
}

pub(super) fn seek(inquiry: &Inquiry, proof: &ProofRow) -> Result<Option<Counterexample>> {
    let conjecture = inquiry.trace.term(proof.conjecture)?;
    let variables = conjecture.variables();
    let values = small_values();
    let mut choices = Vec::new();
    for sum in 0..=variables.len() * (values.len() - 1) {
        add_choices(
            &mut Vec::new(),
            variables.len(),
            sum,
            values.len(),
            &mut choices,
        );
    }
    let mut evaluator = Evaluator {
        inquiry,
        proof: proof.id,
        definitions: FxHashMap::default(),
        calls_left: 0,
    };
    let mut calls = 0;
    for choice in choices {
        let chosen = choice.iter().map(|&index| values[index].clone());
        let case: Vec<(Symbol, Object)> = variables.iter().copied().zip(chosen).collect();
        evaluator.calls_left = CALLS_FOR_ONE_CASE;
        if evaluator
            .value(&conjecture, &case)
            .is_some_and(|it| it.is_nil())
        {
            return Ok(Some(Counterexample(case)));
        }
        calls += CALLS_FOR_ONE_CASE - evaluator.calls_left;
        if calls > CALLS_IN_ALL {
            break;
        }
    }
    Ok(None)
}

struct Evaluator<'a> {
    inquiry: &'a Inquiry<'a>,
    proof: ProofId,
    definitions: FxHashMap<Symbol, Option<Arc<Rule>>>,
    calls_left: u32,
}

impl Evaluator<'_> {
    /// Nothing, if it needs a function with no definition in the trace, or too much work.
    fn value(&mut self, term: &Term, env: &[(Symbol, Object)]) -> Option<Object> {
        self.calls_left = self.calls_left.checked_sub(1)?;
        match term.kind() {
            Kind::Var(name) => env
                .iter()
                .find(|(it, _)| it == name)
                .map(|(_, value)| value.clone()),
            Kind::Quote(value) => Some(value.clone()),
            Kind::Lambda(lambda, args) => {
                let values = self.values(args, env)?;
                let inner = Vec::from_iter(lambda.formals.iter().copied().zip(values));
                deep(|| self.value(&lambda.body, &inner))
            }
            Kind::Call(function, args) => deep(|| self.call(*function, args, env)),
        }
    }

    fn values(&mut self, terms: &[Term], env: &[(Symbol, Object)]) -> Option<Vec<Object>> {
        terms
            .iter()
            .map(|term| deep(|| self.value(term, env)))
            .collect()
    }

    fn call(
        &mut self,
        function: Symbol,
        args: &[Term],
        env: &[(Symbol, Object)],
    ) -> Option<Object> {
        match (function, args) {
            (s::IF, [test, yes, no]) => {
                let branch = if self.value(test, env)?.is_nil() {
                    no
                } else {
                    yes
                };
                return self.value(branch, env);
            }
            (s::IMPLIES, [hyp, conclusion]) => {
                let holds =
                    self.value(hyp, env)?.is_nil() || !self.value(conclusion, env)?.is_nil();
                return Some(holds.into());
            }
            (s::NOT, [term]) => return Some(self.value(term, env)?.is_nil().into()),
            _ => {}
        }
        let values = self.values(args, env)?;
        if let Some(value) = primitive::apply(function, &values) {
            return is_small(&value).then_some(value);
        }
        let definition = self.definition(function)?;
        let formals = definition.lhs.args().iter().filter_map(Term::variable);
        self.value(&definition.rhs, &Vec::from_iter(formals.zip(values)))
    }

    /// The function's own definition, which is true of every argument.
    fn definition(&mut self, function: Symbol) -> Option<Arc<Rule>> {
        let is_own = |rule: &&Arc<Rule>| {
            matches!(rule.class, RuleClass::Definition | RuleClass::Abbreviation)
                && rule.rune.class() == "DEFINITION"
                && rule.rune.base() == function
                && rule.hyps.is_empty()
        };
        let known = self.definitions.entry(function).or_insert_with(|| {
            let rules = self.inquiry.rules_on(function, self.proof).ok()?;
            rules.iter().map(|known| &known.rule).find(is_own).cloned()
        });
        known.clone()
    }
}

fn is_small(value: &Object) -> bool {
    let bits = |part: &Rational| part.numer().bits() + part.denom().bits();
    match value {
        Object::Number(number) => bits(&number.re) + bits(&number.im) <= LARGEST_NUMBER_BITS,
        _ => value.size() <= LARGEST_VALUE,
    }
}
