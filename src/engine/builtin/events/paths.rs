//! The paths through a recursive function's body, which give both what must be proved for it to
//! terminate and the induction that it suggests.
//!
//! A test rules the calls in the branches of its `IF`, if that is reached from the top through
//! `IF`s, sequences and the bodies of lambdas. Any other call, such as one in the argument of a
//! lambda, is ruled only by the tests above the term that it is in.

use crate::engine::builtin::world::Case;
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Code, Kind, Marker, Subst, Term};

/// Past this many paths, only a branch with a recursive call in it makes more.
const MOST_CASES: usize = 200;

/// A recursive call, and the tests that rule it.
pub struct RuledCall {
    pub tests: Vec<Term>,
    pub call: Term,
}

pub struct Paths {
    /// Each call on one of them is among `calls`, with no test that the path lacks.
    pub cases: Vec<Case>,
    pub calls: Vec<RuledCall>,
}

impl Paths {
    /// The calls of `clique` are recursive.
    pub fn through(body: &Code, clique: &[Symbol]) -> Self {
        let mut walker = Walker {
            clique,
            calls: Vec::new(),
            splits: 0,
        };
        let start = Case {
            tests: Vec::new(),
            calls: Vec::new(),
        };
        let top = Place {
            alist: Subst::EMPTY,
            rulers: Vec::new(),
        };
        let body = body.evaluated();
        let mut cases = Vec::new();
        if walker.recurs(&body) {
            cases = walker.walk(&body, &top, vec![start]);
        }
        let calls = walker.calls;
        Self { cases, calls }
    }
}

/// Where a term is in the body.
#[derive(Clone)]
struct Place {
    /// What the enclosing lambdas have bound, in terms of the function's formals.
    alist: Subst,
    rulers: Vec<Term>,
}

impl Place {
    fn value(&self, term: &Term) -> Term {
        Code(term.clone()).value().instance(&self.alist)
    }

    /// The body of a lambda that is applied to `args` here.
    fn inside(&self, formals: &[Symbol], args: &[Term]) -> Self {
        let values: Vec<Term> = args.iter().map(|arg| self.value(arg)).collect();
        Self {
            alist: Subst::pairs(formals, &values),
            rulers: self.rulers.clone(),
        }
    }
}

struct Walker<'c> {
    clique: &'c [Symbol],
    calls: Vec<RuledCall>,
    /// How many `IF`s have made two paths of one.
    splits: usize,
}

impl Walker<'_> {
    /// Takes each of the `paths` that reach `term` on through it.
    fn walk(&mut self, term: &Term, place: &Place, mut paths: Vec<Case>) -> Vec<Case> {
        if self.splits >= MOST_CASES && !self.recurs(term) {
            return paths;
        }
        deep(|| match (term.kind(), term.args()) {
            (Kind::Call(s::IF, _), [test, yes, no]) => {
                let paths = self.walk_aside(test, place, paths);
                self.splits += paths.len();
                let value = place.value(test);
                // In an OR the first arm is the test, whose calls have been made.
                let is_done = yes == test && self.recurs(test);
                let yes = if is_done { &Term::truth(true) } else { yes };
                let mut both = self.walk_under(value.clone(), yes, place, paths.clone());
                both.extend(self.walk_under(value.negated(), no, place, paths));
                both
            }
            (_, [first, last]) if Marker::of(term) == Some(Marker::Sequence) => {
                let paths = self.walk_aside(first, place, paths);
                self.walk(last, place, paths)
            }
            (Kind::Lambda(lambda, _), args) => {
                for arg in args {
                    self.add_calls(arg, place, &mut paths);
                }
                self.walk(&lambda.body, &place.inside(&lambda.formals, args), paths)
            }
            _ => {
                self.add_calls(term, place, &mut paths);
                paths
            }
        })
    }

    fn walk_under(
        &mut self,
        ruler: Term,
        branch: &Term,
        place: &Place,
        mut paths: Vec<Case>,
    ) -> Vec<Case> {
        for path in &mut paths {
            path.tests.push(ruler.clone());
        }
        let mut place = place.clone();
        place.rulers.push(ruler);
        self.walk(branch, &place, paths)
    }

    /// For a term that is evaluated on the way to another. Its paths multiply with those that
    /// follow, so where there are many, the induction does without its calls.
    fn walk_aside(&mut self, term: &Term, place: &Place, paths: Vec<Case>) -> Vec<Case> {
        if !self.recurs(term) {
            return paths;
        }
        let longer = self.walk(term, place, paths.clone());
        if longer.len() > MOST_CASES {
            return paths;
        }
        longer
    }

    /// Adds every recursive call in `term`, with no regard to the tests inside it.
    fn add_calls(&mut self, term: &Term, place: &Place, paths: &mut [Case]) {
        for subterm in term.subterms() {
            match subterm.kind() {
                Kind::Lambda(lambda, args) if self.recurs(&lambda.body) => {
                    let inside = place.inside(&lambda.formals, args);
                    deep(|| self.add_calls(&lambda.body, &inside, paths));
                }
                Kind::Call(name, _) if self.clique.contains(name) => {
                    self.add_call(place.value(subterm), place, paths);
                }
                _ => {}
            }
        }
    }

    fn add_call(&mut self, call: Term, place: &Place, paths: &mut [Case]) {
        for path in paths {
            if !path.calls.contains(&call) {
                path.calls.push(call.clone());
            }
        }
        let is_covered =
            |known: &RuledCall| known.call == call && place.rulers.starts_with(&known.tests);
        if !self.calls.iter().any(is_covered) {
            let tests = place.rulers.clone();
            self.calls.push(RuledCall { tests, call });
        }
    }

    fn recurs(&self, term: &Term) -> bool {
        let called = term.functions();
        self.clique.iter().any(|name| called.contains(name))
    }
}
