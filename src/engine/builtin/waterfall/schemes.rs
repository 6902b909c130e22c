//! The inductions that a goal's calls suggest, and the choice among them.

use crate::engine::builtin::prover::Prover;

use crate::engine::builtin::world::Function;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::primitive::PRIMITIVES;
use crate::logic::{Subst, Term};
use num_rational::Ratio;
use num_traits::Signed;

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
    hyp.iter()
        .find(|(bound, _)| *bound == name)
        .map(|(_, value)| value)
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
        let (controlling, resting): (Vec<usize>, Vec<usize>) = positions
            .clone()
            .filter(|at| function.measured[*at])
            .partition(|at| changes(function, *at));
        let mut fixed = Term::sequence(
            resting
                .iter()
                .map(|at| args[*at].clone())
                .collect::<Vec<_>>(),
        )
        .variables();
        let mut changed: Vec<(usize, Symbol)> = Vec::new();
        let is_free = |name: &Symbol, changed: &[(usize, Symbol)], fixed: &[Symbol]| {
            !fixed.contains(name) && changed.iter().all(|(_, it)| it != name)
        };
        for &at in &controlling {
            changed.push((
                at,
                args[at]
                    .variable()
                    .filter(|name| is_free(name, &changed, &fixed))?,
            ));
        }
        let measured = changed
            .iter()
            .map(|(_, name)| *name)
            .chain(fixed.clone())
            .collect();
        let mut accounted = controlling.len() + resting.len();
        for at in positions.filter(|at| !function.measured[*at]) {
            match args[at]
                .variable()
                .filter(|name| is_free(name, &changed, &fixed))
            {
                Some(name) if changes(function, at) => changed.push((at, name)),
                Some(name) => fixed.push(name),
                None if !changes(function, at)
                    && args[at]
                        .variable()
                        .is_some_and(|name| fixed.contains(&name)) => {}
                None => continue,
            }
            accounted += 1;
        }
        let actuals = Subst::pairs(&function.formals, args);
        let steps = function.cases.iter().map(|case| {
            let mut hyps = Vec::new();
            for call in &case.calls {
                let hyp: Vec<_> = changed
                    .iter()
                    .map(|(at, name)| (*name, call.args()[*at].instance(&actuals)))
                    .collect();
                hyps.extend((!hyps.contains(&hyp)).then_some(hyp));
            }
            Step {
                tests: case
                    .tests
                    .iter()
                    .map(|test| test.instance(&actuals))
                    .collect(),
                hyps,
            }
        });
        let (steps, score) = (
            steps.collect(),
            Ratio::new(accounted as u32, args.len().max(1) as u32),
        );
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
            other
                .calls
                .iter()
                .filter(|call| !self.calls.contains(call))
                .cloned()
                .collect::<Vec<_>>(),
        );
        self.score += other.score;
        self
    }

    /// This scheme, if it does all that `other` does, perhaps in longer strides.
    fn subsuming(&self, other: &Self) -> Option<Self> {
        let extends = |mine: &Vec<(Symbol, Term)>, theirs: &Vec<(Symbol, Term)>| {
            theirs
                .iter()
                .all(|(name, term)| value(mine, *name).is_some_and(|it| it.contains(term)))
        };
        let covers = |mine: &Step, theirs: &Step| {
            theirs.tests.iter().all(|test| mine.tests.contains(test))
                && embeds(&theirs.hyps, &mine.hyps, &extends, &mut Vec::new())
        };
        let is_subsumed =
            within(&other.changed, &self.changed) && within(&other.fixed, &self.fixed);
        (is_subsumed && embeds(&other.steps, &self.steps, &covers, &mut Vec::new()))
            .then(|| self.clone().credited_with(other))
    }

    /// This scheme, also changing the variables that `other` does, if they agree on those they share.
    fn merging(&self, other: &Self) -> Option<Self> {
        let added: Vec<Symbol> = other
            .changed
            .iter()
            .copied()
            .filter(|name| !self.changed.contains(name))
            .collect();
        if added.len() == other.changed.len()
            || meet(&self.fixed, &other.changed)
            || meet(&other.fixed, &self.changed)
            || meet(&added, &self.measured)
        {
            return None;
        }
        let agree = |a: &[(Symbol, Term)], b: &[(Symbol, Term)]| {
            a.iter()
                .all(|(name, term)| value(b, *name).is_none_or(|it| it == term))
        };
        let theirs: Vec<&Vec<_>> = other.steps.iter().flat_map(|step| &step.hyps).collect();
        if !theirs.iter().all(|hyp| {
            self.steps
                .iter()
                .flat_map(|step| &step.hyps)
                .any(|mine| agree(mine, hyp))
        }) {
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
                let mates: Vec<_> = theirs
                    .iter()
                    .filter(|hyp| agree(&mine, hyp))
                    .map(extended)
                    .collect();
                for hyp in if mates.is_empty() {
                    vec![mine.clone()]
                } else {
                    mates
                } {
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

/// Whether each of `small` fits a different one of `large`, not counting those `taken`.
fn embeds<T>(
    small: &[T],
    large: &[T],
    fits: &impl Fn(&T, &T) -> bool,
    taken: &mut Vec<usize>,
) -> bool {
    const MOST: usize = 12;
    let Some((first, rest)) = small.split_first() else {
        return true;
    };
    (0..large.len())
        .filter(|_| small.len() <= MOST)
        .any(|index| {
            if taken.contains(&index) || !fits(&large[index], first) {
                return false;
            }
            taken.push(index);
            embeds(rest, large, fits, taken) || taken.pop().is_none()
        })
}

/// Joins pairs for as long as `join` can. Where either could absorb the other, the later does.
fn combine(schemes: &mut Vec<Scheme>, join: fn(&Scheme, &Scheme) -> Option<Scheme>) {
    let pairs = |count: usize| (0..count).flat_map(move |a| (a + 1..count).map(move |b| (a, b)));
    let joined = |a: &Scheme, b: &Scheme| join(b, a).or_else(|| join(a, b));
    while let Some((a, b, both)) =
        pairs(schemes.len()).find_map(|(a, b)| Some((a, b, joined(&schemes[a], &schemes[b])?)))
    {
        schemes[a] = both;
        schemes.remove(b);
    }
}

/// One scheme for each largest set of `schemes` that can all be merged. Sets may overlap.
fn mergers(mut schemes: Vec<Scheme>) -> Vec<Scheme> {
    if schemes.len() >= 10 {
        combine(&mut schemes, Scheme::merging);
        return schemes;
    }
    let mut found: Vec<(u32, Scheme)> = Vec::new();
    for set in (1..1 << schemes.len()).rev() {
        if !found.iter().any(|(larger, _)| larger & set == set) {
            let members = schemes
                .iter()
                .enumerate()
                .filter(|(index, _)| set >> index & 1 == 1);
            let mut members = members.map(|(_, scheme)| scheme.clone()).collect();
            combine(&mut members, Scheme::merging);
            found.extend(
                members
                    .pop()
                    .filter(|_| members.is_empty())
                    .map(|scheme| (set, scheme)),
            );
        }
    }
    found.into_iter().rev().map(|(_, scheme)| scheme).collect()
}

/// Adds the calls in `term`, innermost and leftmost first.
fn calls<'t>(term: &'t Term, found: &mut Vec<&'t Term>) {
    if term.function().is_some_and(|name| name != s::HIDE) && found.len() < 20_000 {
        term.args()
            .iter()
            .for_each(|arg| deep(|| calls(arg, found)));
        found.push(term);
    }
}

impl Prover<'_> {
    pub(super) fn best_scheme(&self, terms: &[Term]) -> Option<Scheme> {
        let (whole, mut all) = (Term::sequence(terms).without_lambdas(), Vec::new());
        calls(&whole, &mut all);
        let suggested = |call: &Term| {
            Scheme::of(
                call,
                self.world.called(call).filter(|it| {
                    !it.cases.is_empty()
                        && call
                            .function()
                            .is_some_and(|name| self.enables(s::INDUCTION, name))
                })?,
            )
        };
        let mut schemes: Vec<Scheme> = all.into_iter().filter_map(suggested).take(200).collect();
        combine(&mut schemes, Scheme::subsuming);
        let mut schemes = mergers(schemes);
        // A scheme is flawed if it changes what another needs kept, or controls another differently.
        let others = |index: usize| {
            schemes
                .iter()
                .enumerate()
                .filter(move |(at, _)| *at != index)
                .map(|(_, other)| other)
        };
        let flaws = |index: usize| {
            let Scheme {
                changed, measured, ..
            } = &schemes[index];
            let controllers: Vec<Symbol> = changed
                .iter()
                .copied()
                .filter(|name| measured.contains(name))
                .collect();
            let is_contested = others(index).any(|other| {
                meet(&controllers, &other.changed) || meet(&controllers, &other.fixed)
            });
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
            (
                std::cmp::Reverse(flaws(*index)),
                hard_calls(&schemes[*index]),
                schemes[*index].score,
            )
        })?;
        Some(schemes.swap_remove(best))
    }
}

/// Whether each argument of each recursive call is its formal, or a part or the predecessor of it.
fn is_primitive_recursive(function: &Function) -> bool {
    let is_descent = |arg: &Term, formal: &Symbol| {
        arg.subterms().all(|it| {
            it.variable() == Some(*formal)
                || it
                    .function()
                    .is_some_and(|name| name == s::PLUS || PRIMITIVES.contains(&(name, 1)))
                || it
                    .value()
                    .and_then(Object::rational)
                    .is_some_and(|n| n.is_negative())
        })
    };
    function
        .cases
        .iter()
        .flat_map(|case| &case.calls)
        .all(|call| {
            call.args()
                .iter()
                .zip(&function.formals)
                .all(|(arg, formal)| is_descent(arg, formal))
        })
}
