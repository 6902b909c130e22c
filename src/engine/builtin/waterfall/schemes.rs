//! The inductions that a goal's calls suggest, and the choice among them.

use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::same_literal;
use crate::engine::builtin::world::Function;
use crate::lisp::{Symbol, s};
use crate::logic::{Subst, Term};
use num_rational::Ratio;

/// One case of an induction: its tests, and a substitution for each hypothesis.
#[derive(Clone)]
pub(super) struct Step {
    pub tests: Vec<Term>,
    pub hyps: Vec<Vec<(Symbol, Term)>>,
}

/// An induction that is sound because it is an instance of a function's own recursion. Substituting
/// for more variables keeps it so, as long as none of them is `measured`.
#[derive(Clone)]
pub(super) struct Scheme {
    pub steps: Vec<Step>,
    /// The calls that suggest it, its own first.
    pub calls: Vec<Term>,
    measured: Vec<Symbol>,
    changed: Vec<Symbol>,
    /// The variables in arguments that it leaves as they are.
    fixed: Vec<Symbol>,
    score: Ratio<u32>,
}

fn meet(a: &[Symbol], b: &[Symbol]) -> bool {
    a.iter().any(|name| b.contains(name))
}

fn within(a: &[Symbol], b: &[Symbol]) -> bool {
    a.iter().all(|name| b.contains(name))
}

fn value(hyp: &[(Symbol, Term)], name: Symbol) -> Option<&Term> {
    hyp.iter().find(|(bound, _)| *bound == name).map(|(_, value)| value)
}

fn changes(function: &Function, index: usize) -> bool {
    function
        .cases
        .iter()
        .flat_map(|case| &case.calls)
        .any(|call| call.args()[index].variable() != Some(function.formals[index]))
}

impl Scheme {
    fn of(call: &Term, function: &Function) -> Option<Self> {
        let (args, positions) = (call.args(), 0..function.formals.len());
        let (controlling, resting): (Vec<usize>, Vec<usize>) =
            positions.clone().filter(|at| function.measured[*at]).partition(|at| changes(function, *at));
        let mut fixed =
            Term::sequence(resting.iter().map(|at| args[*at].clone()).collect::<Vec<_>>()).variables();
        let mut changed: Vec<(usize, Symbol)> = Vec::new();
        let is_free = |name: &Symbol, changed: &[(usize, Symbol)], fixed: &[Symbol]| {
            !fixed.contains(name) && changed.iter().all(|(_, it)| it != name)
        };
        for &at in &controlling {
            changed.push((at, args[at].variable().filter(|name| is_free(name, &changed, &fixed))?));
        }
        let measured = changed.iter().map(|(_, name)| *name).chain(fixed.clone()).collect();
        let mut accounted = controlling.len() + resting.len();
        for at in positions.filter(|at| !function.measured[*at]) {
            match args[at].variable().filter(|name| is_free(name, &changed, &fixed)) {
                Some(name) if changes(function, at) => changed.push((at, name)),
                _ if !changes(function, at)
                    && args[at].variables().iter().all(|name| is_free(name, &changed, &[])) =>
                {
                    fixed.extend(args[at].variables())
                }
                _ => continue,
            }
            accounted += 1;
        }
        let actuals = Subst::pairs(&function.formals, args);
        let steps = function.cases.iter().map(|case| {
            let mut hyps = Vec::new();
            for call in &case.calls {
                let hyp: Vec<_> =
                    changed.iter().map(|(at, name)| (*name, call.args()[*at].instance(&actuals))).collect();
                hyps.extend((!hyps.contains(&hyp)).then_some(hyp));
            }
            Step { tests: case.tests.iter().map(|test| test.instance(&actuals)).collect(), hyps }
        });
        let (steps, score) = (steps.collect(), Ratio::new(accounted as u32, args.len().max(1) as u32));
        Some(Self {
            steps,
            calls: vec![call.clone()],
            measured,
            changed: changed.iter().map(|(_, name)| *name).collect(),
            fixed,
            score,
        })
    }

    fn credited_with(mut self, other: &Self) -> Self {
        self.calls.extend(
            other.calls.iter().filter(|call| !self.calls.contains(call)).cloned().collect::<Vec<_>>(),
        );
        self.score += other.score;
        self
    }

    /// This scheme, if it does all that `other` does, perhaps in longer strides.
    fn subsuming(&self, other: &Self) -> Option<Self> {
        let covers = |mine: &Step, theirs: &Step| {
            let extends = |my_hyp: &Vec<_>, their_hyp: &Vec<(Symbol, Term)>| {
                their_hyp.iter().all(|(name, term)| value(my_hyp, *name).is_some_and(|it| it.contains(term)))
            };
            theirs.tests.iter().all(|test| mine.tests.iter().any(|it| same_literal(it, test)))
                && theirs.hyps.iter().all(|hyp| mine.hyps.iter().any(|it| extends(it, hyp)))
        };
        let is_covered =
            |theirs: &Step| theirs.hyps.is_empty() || self.steps.iter().any(|mine| covers(mine, theirs));
        (within(&other.changed, &self.changed)
            && within(&other.fixed, &self.fixed)
            && other.steps.iter().all(is_covered))
        .then(|| self.clone().credited_with(other))
    }

    /// This scheme, also changing the variables that `other` does, if they agree on those they share.
    fn merging(&self, other: &Self) -> Option<Self> {
        let added: Vec<Symbol> =
            other.changed.iter().copied().filter(|name| !self.changed.contains(name)).collect();
        let is_controlled = other.changed.iter().any(|name| {
            self.changed.contains(name) && (self.measured.contains(name) || other.measured.contains(name))
        });
        if !is_controlled
            || meet(&self.fixed, &other.changed)
            || meet(&other.fixed, &self.changed)
            || meet(&added, &self.measured)
        {
            return None;
        }
        let agree = |a: &[(Symbol, Term)], b: &[(Symbol, Term)]| {
            a.iter().all(|(name, term)| value(b, *name).is_none_or(|it| it == term))
        };
        let theirs: Vec<&Vec<_>> = other.steps.iter().flat_map(|step| &step.hyps).collect();
        if !theirs
            .iter()
            .all(|hyp| self.steps.iter().flat_map(|step| &step.hyps).any(|mine| agree(mine, hyp)))
        {
            return None;
        }
        let mut merged = self.clone().credited_with(other);
        for step in &mut merged.steps {
            for mine in std::mem::take(&mut step.hyps) {
                let extended = |hyp: &&Vec<(Symbol, Term)>| {
                    mine.iter()
                        .chain(hyp.iter().filter(|(name, _)| added.contains(name)))
                        .cloned()
                        .collect::<Vec<_>>()
                };
                let mates: Vec<_> = theirs.iter().filter(|hyp| agree(&mine, hyp)).map(extended).collect();
                for hyp in if mates.is_empty() { vec![mine.clone()] } else { mates } {
                    step.hyps.extend((!step.hyps.contains(&hyp)).then_some(hyp));
                }
            }
        }
        merged.changed.extend(added);
        merged.fixed.extend(&other.fixed);
        merged.measured.extend(&other.measured);
        Some(merged)
    }
}

/// Replaces pairs by what `join` makes of them, until it makes nothing.
fn combine(schemes: &mut Vec<Scheme>, join: fn(&Scheme, &Scheme) -> Option<Scheme>) {
    let pairs = |count: usize| (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)));
    while let Some((a, b, joined)) = pairs(schemes.len()).find_map(|(a, b)| {
        Some((a, b, join(&schemes[a], &schemes[b]).or_else(|| join(&schemes[b], &schemes[a]))?))
    }) {
        schemes[a] = joined;
        schemes.remove(b);
    }
}

impl Prover<'_> {
    pub(super) fn best_scheme(&self, terms: &[Term]) -> Option<Scheme> {
        let whole = Term::sequence(terms)
            .without_lambdas()
            .map(&mut |it| (it.function() == Some(s::HIDE)).then(|| Term::truth(true)));
        let suggested = |call: &Term| {
            Scheme::of(
                call,
                self.world.called(call).filter(|it| {
                    !it.cases.is_empty()
                        && call.function().is_some_and(|name| self.enables(s::INDUCTION, name))
                })?,
            )
        };
        let mut schemes: Vec<Scheme> = whole.subterms().filter_map(suggested).take(200).collect();
        combine(&mut schemes, Scheme::subsuming);
        combine(&mut schemes, Scheme::merging);
        // A scheme is flawed if it changes what another needs kept, or controls another differently.
        let others = |index: usize| {
            schemes.iter().enumerate().filter(move |(at, _)| *at != index).map(|(_, other)| other)
        };
        let flaws = |index: usize| {
            let Scheme { changed, measured, .. } = &schemes[index];
            let controllers: Vec<Symbol> =
                changed.iter().copied().filter(|name| measured.contains(name)).collect();
            let is_contested = others(index)
                .any(|other| meet(&controllers, &other.changed) || meet(&controllers, &other.fixed));
            if is_contested {
                1 + u8::from(others(index).any(|other| meet(changed, &other.fixed)))
            } else {
                0
            }
        };
        let hard_calls = |scheme: &Scheme| {
            scheme
                .calls
                .iter()
                .filter(|call| !self.world.called(call).is_some_and(is_primitive_recursive))
                .count()
        };
        let best = (0..schemes.len()).rev().max_by_key(|index| {
            (std::cmp::Reverse(flaws(*index)), hard_calls(&schemes[*index]), schemes[*index].score)
        })?;
        Some(schemes.swap_remove(best))
    }
}

/// Whether each argument of each recursive call is its formal, or a part or the predecessor of it.
fn is_primitive_recursive(function: &Function) -> bool {
    let is_descent = |arg: &Term, formal: &Symbol| {
        arg.subterms().all(|it| {
            it.variable() == Some(*formal)
                || matches!(it.function(), Some(s::CAR | s::CDR | s::PLUS))
                || *it == Term::quote(-1)
        })
    };
    function
        .cases
        .iter()
        .flat_map(|case| &case.calls)
        .all(|call| call.args().iter().zip(&function.formals).all(|(arg, formal)| is_descent(arg, formal)))
}
