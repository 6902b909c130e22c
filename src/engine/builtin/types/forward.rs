//! Forward chaining: what follows from a goal's hypotheses by `:forward-chaining` rules.

use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::occurs_in;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist};

const MOST_ROUNDS: usize = 6;
const MOST_BINDINGS: usize = 50;

/// What may be assumed when some literals are all false.
pub struct Context {
    pub type_alist: TypeAlist,
    /// What forward chaining added to it.
    pub derived: Vec<Term>,
}

impl Prover<'_> {
    /// Nothing, if the literals cannot all be false. Rules are also triggered by terms in `focus`.
    pub fn context(&self, literals: &[Term], focus: Option<&Term>) -> Option<Context> {
        let mut context = Context {
            type_alist: self.deny(literals.iter(), &TypeAlist::EMPTY)?,
            derived: Vec::new(),
        };
        let given: Vec<Term> = literals.iter().chain(focus).cloned().collect();
        for round in 0..MOST_ROUNDS {
            let count = context.derived.len();
            let sources = Term::sequence([given.as_slice(), &context.derived].concat());
            for term in sources.subterms() {
                for rule in self
                    .world
                    .called(term)
                    .into_iter()
                    .flat_map(|function| &function.forward)
                    .filter(|rule| self.theory.enables(&rule.rune))
                {
                    let mut substs = Vec::from_iter(unify(&rule.trigger, term, &Subst::EMPTY));
                    for hyp in &rule.hyps {
                        substs = substs
                            .iter()
                            .flat_map(|subst| self.establish(hyp, subst, &context.type_alist, 0))
                            .take(MOST_BINDINGS)
                            .collect();
                    }
                    for conclusion in substs
                        .iter()
                        .flat_map(|subst| rule.conclusions.iter().map(|it| it.instance(subst)))
                    {
                        // After a while only facts about the goal's own terms are wanted, or it might not end.
                        let is_wanted = round < 3
                            || conclusion
                                .strip_not()
                                .1
                                .args()
                                .iter()
                                .all(|arg| occurs_in(arg, &given));
                        if is_wanted
                            && self.decide(&conclusion, &context.type_alist) != Some(true)
                            && !context.derived.contains(&conclusion)
                        {
                            self.uses(&rule.rune);
                            context.type_alist =
                                self.assume_one(&conclusion, true, &context.type_alist)?;
                            context.derived.push(conclusion);
                        }
                    }
                }
            }
            if context.derived.len() == count {
                break;
            }
        }
        if !context.derived.is_empty() {
            context.type_alist = self.deny(literals.iter(), &context.type_alist)?;
        }
        Some(context)
    }
}
