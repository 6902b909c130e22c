//! The paths through a recursive function's body, which give both what must be proved for it to
//! terminate and the induction that it suggests.

use crate::engine::builtin::world::Case;
use crate::lisp::{Symbol, deep, s};
use crate::logic::Term;

/// Past this many paths, an `IF` with no recursive call in it makes no more.
const MOST_CASES: usize = 200;

/// A recursive call, and the tests that rule it.
pub struct RuledCall {
    pub tests: Vec<Term>,
    pub call: Term,
}

#[derive(Default)]
pub struct Paths {
    pub cases: Vec<Case>,
    /// Each recursive call on them.
    pub calls: Vec<RuledCall>,
}

impl Paths {
    /// The paths through `body` by its outermost `IF`s. The calls of `clique` are recursive.
    pub fn through(body: &Term, clique: &[Symbol]) -> Self {
        let mut paths = Self::default();
        if !clique.is_empty() {
            let start = Case {
                tests: Vec::new(),
                calls: Vec::new(),
            };
            paths.walk(&body.without_lambdas(), start, clique);
        }
        paths
    }

    fn walk(&mut self, term: &Term, mut path: Case, clique: &[Symbol]) {
        if let Some((s::IF, [test, yes, no])) = term.call()
            && (self.cases.len() < MOST_CASES || recursive_calls(term, clique).next().is_some())
        {
            self.add_calls(test, &mut path, clique);
            for (ruler, branch) in [(test.clone(), yes), (test.negated(), no)] {
                let mut longer = path.clone();
                longer.tests.push(ruler);
                deep(|| self.walk(branch, longer, clique));
            }
        } else {
            self.add_calls(term, &mut path, clique);
            self.cases.push(path);
        }
    }

    fn add_calls(&mut self, term: &Term, path: &mut Case, clique: &[Symbol]) {
        for call in recursive_calls(term, clique) {
            if !path.calls.contains(call) {
                path.calls.push(call.clone());
                self.calls.push(RuledCall {
                    tests: path.tests.clone(),
                    call: call.clone(),
                });
            }
        }
    }
}

fn recursive_calls<'t>(term: &'t Term, clique: &[Symbol]) -> impl Iterator<Item = &'t Term> {
    term.subterms()
        .filter(|it| it.function().is_some_and(|name| clique.contains(&name)))
}
