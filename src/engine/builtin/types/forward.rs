//! Forward chaining: what follows from a goal's hypotheses by `:forward-chaining` rules.

use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{atom, occurs_in};
use crate::engine::builtin::world::ForwardRule;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist};

/// Conclusions can trigger rules for ever, so the rounds are counted.
const MOST_ROUNDS: usize = 6;
/// After this many rounds only facts about the goal's own terms are kept: others suggest a loop.
const FREE_ROUNDS: usize = 3;
/// The bindings of free variables multiply with each hypothesis, so only this many are kept.
const MOST_BINDINGS: usize = 50;

/// What may be assumed when some literals are all false.
pub struct ForwardChained {
    pub type_alist: TypeAlist,
    /// What forward chaining added to it.
    pub derived: Vec<Term>,
}

impl Prover<'_> {
    /// Nothing, if the literals cannot all be false. Rules are also triggered by terms in `focus`.
    pub fn forward_chain(&self, literals: &[Term], focus: Option<&Term>) -> Option<ForwardChained> {
        let mut known = ForwardChained {
            type_alist: self.deny(literals.iter(), &TypeAlist::EMPTY)?,
            derived: Vec::new(),
        };
        let given: Vec<Term> = literals.iter().chain(focus).cloned().collect();
        for round in 0..MOST_ROUNDS {
            let derived_before = known.derived.len();
            self.forward_round(round, &given, &mut known)?;
            if known.derived.len() == derived_before {
                break;
            }
        }
        // What was derived may say more of the terms in the literals.
        if !known.derived.is_empty() {
            known.type_alist = self.deny(literals.iter(), &known.type_alist)?;
        }
        Some(known)
    }

    /// Tries the rules on each term that is `given` or derived. Gives nothing at a contradiction.
    fn forward_round(
        &self,
        round: usize,
        given: &[Term],
        known: &mut ForwardChained,
    ) -> Option<()> {
        let is_wanted = |fact: &Term| {
            round < FREE_ROUNDS || atom(fact).args().iter().all(|arg| occurs_in(arg, given))
        };
        let sources = Term::sequence([given, &known.derived].concat());
        for term in sources.subterms() {
            let Some(function) = self.world.called(term) else {
                continue;
            };
            for rule in &function.forward {
                if self.theory.enables(&rule.rune) {
                    self.fire(rule, term, is_wanted, known)?;
                }
            }
        }
        Some(())
    }

    /// Adds what is new among the rule's conclusions for `term`. Gives nothing at a contradiction.
    fn fire(
        &self,
        rule: &ForwardRule,
        term: &Term,
        is_wanted: impl Fn(&Term) -> bool,
        known: &mut ForwardChained,
    ) -> Option<()> {
        let mut substs = Vec::from_iter(unify(&rule.trigger, term, &Subst::EMPTY));
        for hyp in &rule.hyps {
            substs = substs
                .iter()
                .flat_map(|subst| self.relieve_by_type(hyp, subst, &known.type_alist, 0))
                .take(MOST_BINDINGS)
                .collect();
        }
        for subst in &substs {
            for conclusion in &rule.conclusions {
                let fact = conclusion.instance(subst);
                if is_wanted(&fact)
                    && self.decide(&fact, &known.type_alist) != Some(true)
                    && !known.derived.contains(&fact)
                {
                    self.push_lemma(&rule.rune);
                    known.type_alist = self.assume_one(&fact, true, &known.type_alist)?;
                    known.derived.push(fact);
                }
            }
        }
        Some(())
    }
}
