//! The induction that one call suggests, and the ways in which two such candidates become one.

use crate::engine::builtin::world::{Case, Function};
use crate::lisp::Symbol;
use crate::logic::{Subst, Term};
use num_rational::Ratio;

/// Pairing off can take factorial time, so it is not tried on more steps or hypotheses than this.
const MOST_TO_PAIR_OFF: usize = 12;

/// The substitution that makes one induction hypothesis of the goal.
pub(super) type Alist = Vec<(Symbol, Term)>;

/// One step of an induction: under its tests, there is a hypothesis for each alist.
#[derive(Clone)]
pub(super) struct TestsAndAlists {
    pub tests: Vec<Term>,
    pub alists: Vec<Alist>,
}

/// An induction that is sound because it is an instance of a function's own recursion. Substituting
/// for more variables keeps it so, as long as none of them is `measured`.
#[derive(Clone)]
pub(super) struct Candidate {
    pub steps: Vec<TestsAndAlists>,
    /// The calls that suggest it, its own first.
    pub calls: Vec<Term>,
    /// The variables that its measure is of.
    pub measured: Vec<Symbol>,
    /// The variables that it substitutes for.
    pub changed: Vec<Symbol>,
    /// The variables in arguments that it leaves as they are.
    pub unchangeable: Vec<Symbol>,
    /// For each of its calls, the share of the arguments that it treats as the recursion does.
    pub score: Ratio<u32>,
}

pub(super) fn intersect(a: &[Symbol], b: &[Symbol]) -> bool {
    a.iter().any(|name| b.contains(name))
}

fn is_within(a: &[Symbol], b: &[Symbol]) -> bool {
    a.iter().all(|name| b.contains(name))
}

fn push_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}

fn value(alist: &Alist, name: Symbol) -> Option<&Term> {
    let (_, value) = alist.iter().find(|(bound, _)| *bound == name)?;
    Some(value)
}

/// Whether they are the same on the variables that both bind.
fn agree(a: &Alist, b: &Alist) -> bool {
    a.iter()
        .all(|(name, term)| value(b, *name).is_none_or(|other| other == term))
}

/// Whether some recursive call passes anything but the formal itself at that position.
fn changes(function: &Function, position: usize) -> bool {
    let formal = function.formals[position];
    let mut calls = function.cases.iter().flat_map(|case| &case.calls);
    calls.any(|call| call.args()[position].variable() != Some(formal))
}

/// An argument that is a variable for the induction to substitute for.
struct Changeable {
    position: usize,
    variable: Symbol,
}

/// The parts that a call's variables have been given so far. None may have two.
#[derive(Default)]
struct Roles {
    changeables: Vec<Changeable>,
    unchangeable: Vec<Symbol>,
}

impl Roles {
    /// For the measured arguments. Nothing, unless each that changes is a variable of its own,
    /// since only then does the measure go down.
    fn of_measured(args: &[Term], function: &Function) -> Option<Self> {
        let measured = (0..function.formals.len()).filter(|position| function.measured[*position]);
        let (changing, resting): (Vec<usize>, Vec<usize>) =
            measured.partition(|position| changes(function, *position));
        let mut roles = Self::default();
        for position in resting {
            for variable in args[position].variables() {
                push_new(&mut roles.unchangeable, variable);
            }
        }
        for position in changing {
            let variable = args[position].variable()?;
            if !roles.is_free(variable) {
                return None;
            }
            roles.changeables.push(Changeable { position, variable });
        }
        Some(roles)
    }

    /// Has an unmeasured argument follow the recursion, and says whether it can.
    fn add_unmeasured(&mut self, arg: &Term, position: usize, function: &Function) -> bool {
        let Some(variable) = arg.variable() else {
            return false;
        };
        let is_changing = changes(function, position);
        if !self.is_free(variable) {
            return !is_changing && self.unchangeable.contains(&variable);
        }
        if is_changing {
            self.changeables.push(Changeable { position, variable });
        } else {
            self.unchangeable.push(variable);
        }
        true
    }

    fn changed(&self) -> impl Iterator<Item = Symbol> {
        self.changeables.iter().map(|arg| arg.variable)
    }

    fn is_free(&self, variable: Symbol) -> bool {
        !self.unchangeable.contains(&variable) && self.changed().all(|other| other != variable)
    }

    /// The step for one path through the function's body, where `actuals` binds its formals.
    fn step(&self, case: &Case, actuals: &Subst) -> TestsAndAlists {
        let mut alists = Vec::new();
        for call in &case.calls {
            let binding =
                |arg: &Changeable| (arg.variable, call.args()[arg.position].instance(actuals));
            push_new(&mut alists, self.changeables.iter().map(binding).collect());
        }
        let tests = case.tests.iter().map(|test| test.instance(actuals));
        TestsAndAlists {
            tests: tests.collect(),
            alists,
        }
    }
}

impl Candidate {
    /// The induction that follows the recursion of `function`, if that is sound for this `call`.
    pub fn suggested_by(call: &Term, function: &Function) -> Option<Self> {
        let args = call.args();
        let mut roles = Roles::of_measured(args, function)?;
        let mut measured: Vec<Symbol> = roles.changed().collect();
        measured.extend(&roles.unchangeable);
        let mut followed = 0;
        for (position, (arg, is_measured)) in args.iter().zip(&function.measured).enumerate() {
            if *is_measured || roles.add_unmeasured(arg, position, function) {
                followed += 1;
            }
        }
        let actuals = Subst::pairs(&function.formals, args);
        let steps = function.cases.iter().map(|case| roles.step(case, &actuals));
        Some(Self {
            steps: steps.collect(),
            calls: vec![call.clone()],
            measured,
            changed: roles.changed().collect(),
            unchangeable: roles.unchangeable,
            score: Ratio::new(followed, args.len().max(1) as u32),
        })
    }

    /// The alists of all its steps.
    pub fn alists(&self) -> impl Iterator<Item = &Alist> {
        self.steps.iter().flat_map(|step| &step.alists)
    }

    /// A copy that also stands for the calls of `other`, and has their score.
    fn credited_with(&self, other: &Self) -> Self {
        let mut both = self.clone();
        let new_calls = other.calls.iter().filter(|call| !self.calls.contains(call));
        both.calls.extend(new_calls.cloned());
        both.score += other.score;
        both
    }

    /// This candidate, if it does all that `other` does, perhaps in longer strides.
    pub fn flush(&self, other: &Self) -> Option<Self> {
        let goes_as_far = |mine: &Alist, theirs: &Alist| {
            theirs
                .iter()
                .all(|(name, term)| value(mine, *name).is_some_and(|own| own.contains(term)))
        };
        let covers = |mine: &TestsAndAlists, theirs: &TestsAndAlists| {
            theirs.tests.iter().all(|test| mine.tests.contains(test))
                && pairs_off(&theirs.alists, &mine.alists, &goes_as_far, &mut Vec::new())
        };
        let does_it_all = is_within(&other.changed, &self.changed)
            && is_within(&other.unchangeable, &self.unchangeable)
            && pairs_off(&other.steps, &self.steps, &covers, &mut Vec::new());
        if !does_it_all {
            return None;
        }
        Some(self.credited_with(other))
    }

    /// This candidate, also changing the variables that `other` does, if they agree on those that
    /// they share. One induction then suits the calls of both.
    pub fn merge(&self, other: &Self) -> Option<Self> {
        let mut added = other.changed.clone();
        added.retain(|name| !self.changed.contains(name));
        let has_mate = |theirs: &Alist| self.alists().any(|mine| agree(mine, theirs));
        let can_merge = intersect(&self.changed, &other.changed)
            && !intersect(&self.unchangeable, &other.changed)
            && !intersect(&other.unchangeable, &self.changed)
            && !intersect(&added, &self.measured)
            && other.alists().all(has_mate);
        if !can_merge {
            return None;
        }
        let mut merged = self.credited_with(other);
        for step in &mut merged.steps {
            for mine in std::mem::take(&mut step.alists) {
                for alist in other.extensions(mine, &added) {
                    push_new(&mut step.alists, alist);
                }
            }
        }
        merged.changed.extend(added);
        merged.unchangeable.extend(&other.unchangeable);
        merged.measured.extend(&other.measured);
        Some(merged)
    }

    /// `alist` with the `added` variables bound, once for each of its own alists that agrees; or
    /// just `alist`, if none does.
    fn extensions(&self, alist: Alist, added: &[Symbol]) -> Vec<Alist> {
        let mut extensions = Vec::new();
        for mate in self.alists().filter(|mate| agree(&alist, mate)) {
            let more = mate.iter().filter(|(name, _)| added.contains(name));
            extensions.push(alist.iter().chain(more).cloned().collect());
        }
        if extensions.is_empty() {
            extensions.push(alist);
        }
        extensions
    }
}

/// Whether each of `small` is covered by a different one of `large`, not counting those `taken`.
fn pairs_off<T>(
    small: &[T],
    large: &[T],
    covers: &impl Fn(&T, &T) -> bool,
    taken: &mut Vec<usize>,
) -> bool {
    let Some((first, rest)) = small.split_first() else {
        return true;
    };
    if small.len() > MOST_TO_PAIR_OFF {
        return false;
    }
    for (index, mate) in large.iter().enumerate() {
        if taken.contains(&index) || !covers(mate, first) {
            continue;
        }
        taken.push(index);
        if pairs_off(rest, large, covers, taken) {
            return true;
        }
        taken.pop();
    }
    false
}
