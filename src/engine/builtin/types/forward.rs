//! Forward chaining: what follows from a goal's hypotheses by `:forward-chaining` rules.

use super::type_set::needed;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{atom, occurs_in};
use crate::engine::builtin::world::ForwardRule;
use crate::lisp::Fingerprint;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term, TypeAlist};
use crate::trace::{Use, UseKind, UseOutcome};
use rustc_hash::FxHashSet;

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

/// The uses of rules in one forward chaining. Each round fires them all again, and one that was
/// blocked may then go through, so the observer is told only at the end.
#[derive(Default)]
struct Firings {
    concluded: Vec<Use>,
    /// Of the conclusions, whatever became of them.
    likenesses: FxHashSet<Fingerprint>,
    /// In the latest round.
    blocked: Vec<Use>,
}

impl Firings {
    /// Only the first outcome of a conclusion counts.
    fn conclude(&mut self, rule: &ForwardRule, trigger: &Term, fact: &Term, outcome: UseOutcome) {
        let used = Use {
            result: Some(fact.clone()),
            ..Use::of_rule(UseKind::ForwardChaining, &rule.rune, trigger)
        };
        if self.likenesses.insert(used.likeness()) {
            self.concluded.push(Use { outcome, ..used });
        }
    }
}

/// Forward chaining that is under way.
struct Chaining {
    /// The literals and the focus.
    given: Vec<Term>,
    round: usize,
    known: ForwardChained,
    /// Absent if no one is watching.
    firings: Option<Firings>,
}

impl Chaining {
    fn wants(&self, fact: &Term) -> bool {
        let is_given = |arg: &Term| occurs_in(arg, &self.given);
        self.round < FREE_ROUNDS || atom(fact).args().iter().all(is_given)
    }
}

impl Prover<'_> {
    /// Nothing, if the literals cannot all be false. Rules are also triggered by terms in `focus`.
    pub fn forward_chain(&self, literals: &[Term], focus: Option<&Term>) -> Option<ForwardChained> {
        let mut chaining = Chaining {
            given: literals.iter().chain(focus).cloned().collect(),
            round: 0,
            known: ForwardChained {
                type_alist: self.deny(literals.iter(), &TypeAlist::EMPTY)?,
                derived: Vec::new(),
            },
            firings: self.host.is_watched().then(Firings::default),
        };
        let consistent = self.forward_rounds(&mut chaining);
        if let Some(firings) = chaining.firings {
            for used in firings.concluded.into_iter().chain(firings.blocked) {
                self.tell_use(|| used);
            }
        }
        consistent?;
        let mut known = chaining.known;
        // What was derived may say more of the terms in the literals.
        if !known.derived.is_empty() {
            known.type_alist = self.deny(literals.iter(), &known.type_alist)?;
        }
        Some(known)
    }

    /// Goes on until a round derives nothing. Gives nothing at a contradiction.
    fn forward_rounds(&self, chaining: &mut Chaining) -> Option<()> {
        while chaining.round < MOST_ROUNDS {
            let derived_before = chaining.known.derived.len();
            self.forward_round(chaining)?;
            if chaining.known.derived.len() == derived_before {
                break;
            }
            chaining.round += 1;
        }
        Some(())
    }

    /// Tries the rules on each term that is given or derived. Gives nothing at a contradiction.
    fn forward_round(&self, chaining: &mut Chaining) -> Option<()> {
        if let Some(firings) = &mut chaining.firings {
            firings.blocked.clear();
        }
        let sources = Term::sequence([&chaining.given[..], &chaining.known.derived].concat());
        for term in sources.subterms() {
            let Some(function) = self.world.called(term) else {
                continue;
            };
            for rule in &function.forward {
                if self.theory.enables(&rule.rune)
                    && let Some(subst) = unify(&rule.trigger, term, &Subst::EMPTY)
                {
                    // ACL2 counts all forward chaining as useful.
                    let fire = || self.fire(rule, term, subst, chaining);
                    self.counted(&rule.rune, fire, |_| true)?;
                }
            }
        }
        Some(())
    }

    /// Adds what is new among the rule's conclusions. Gives nothing at a contradiction.
    fn fire(
        &self,
        rule: &ForwardRule,
        trigger: &Term,
        subst: Subst,
        chaining: &mut Chaining,
    ) -> Option<()> {
        for subst in &self.relieve_forward_hyps(rule, trigger, subst, chaining) {
            for conclusion in &rule.conclusions {
                let fact = conclusion.instance(subst);
                let is_wanted = chaining.wants(&fact);
                if let Some(firings) = &mut chaining.firings {
                    let outcome = if is_wanted {
                        UseOutcome::Applied
                    } else {
                        UseOutcome::Dropped
                    };
                    firings.conclude(rule, trigger, &fact, outcome);
                }
                let known = &mut chaining.known;
                if is_wanted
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

    /// The extensions of `subst` under which all the rule's hypotheses are known.
    fn relieve_forward_hyps(
        &self,
        rule: &ForwardRule,
        trigger: &Term,
        subst: Subst,
        chaining: &mut Chaining,
    ) -> Vec<Subst> {
        let type_alist = &chaining.known.type_alist;
        let mut substs = vec![subst];
        for (index, hyp) in rule.hyps.iter().enumerate() {
            let extended: Vec<Subst> = substs
                .iter()
                .flat_map(|subst| self.relieve_by_type(hyp, subst, type_alist, 0))
                .take(MOST_BINDINGS)
                .collect();
            if extended.is_empty()
                && let Some(firings) = &mut chaining.firings
            {
                for subst in &substs {
                    let used = Use::of_rule(UseKind::ForwardChaining, &rule.rune, trigger);
                    firings
                        .blocked
                        .push(used.blocked(index, needed(hyp, subst)));
                }
            }
            substs = extended;
        }
        substs
    }
}
