//! The rewriter's use of linear arithmetic, and linear rules.

use super::brkpt::{applied, failed, rejected};
use super::state::{Aim, Bkptr, Context, Rewriter};
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::linear::{Linear, Poly, PotList, Support};
use crate::engine::builtin::terms::{atom, order};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, s};
use crate::logic::{Subst, Term};
use crate::trace::{FailureKind, Frame, FrameKind, Objective};
use std::collections::VecDeque;
use std::rc::Rc;

/// After this many rules in a chain, one may bring in only smaller unknowns, so the chain ends.
const LONGEST_CHAIN: u32 = 3;

/// A larger pot list, or what a contradiction in it rests on.
type Added = Result<PotList, Rc<Support>>;

/// A literal for the pot list, and what it rests on.
pub struct LinearLiteral {
    pub term: Term,
    pub support: Rc<Support>,
}

/// An unknown that linear rules are still to be tried on.
struct Trigger {
    unknown: Term,
    /// How many rules in a row it took to bring it in.
    chain: u32,
}

impl Rewriter<'_> {
    /// Shows what is hoped of an inequality or equation, by refuting the opposite.
    pub(super) fn rewrite_with_linear(
        &self,
        term: &Term,
        objective: Objective,
        context: &Context,
    ) -> ProverResult<Option<bool>> {
        // With no hope either way both would have to be tried, which costs too much.
        if objective == Objective::Simplify
            || !matches!(atom(term).function(), Some(s::LESS | s::EQUAL))
        {
            return Ok(None);
        }
        let hoped = objective == Objective::Establish;
        let literal = LinearLiteral {
            term: term.clone(),
            support: Rc::default(),
        };
        let Err(contradiction) = self.add_literals(&[literal], !hoped, objective, context)? else {
            return Ok(None);
        };
        self.push_ttree(&contradiction.ttree);
        Ok(Some(hoped))
    }

    /// Adds to the context's pot list that each literal has that `truth`, and what linear rules
    /// then add.
    pub fn add_literals(
        &self,
        literals: &[LinearLiteral],
        truth: bool,
        objective: Objective,
        context: &Context,
    ) -> ProverResult<Added> {
        let terms: Vec<Term> = literals
            .iter()
            .map(|literal| literal.term.clone())
            .collect();
        let frame = Frame {
            objective,
            ..Frame::new(FrameKind::Linear, Term::sequence(terms))
        };
        let context = &context.under(frame);
        let mut polys = Vec::new();
        let mut disjunctions = Vec::new();
        for literal in literals {
            match self.linearize(&literal.term, truth, &context.type_alist, &literal.support) {
                Linear::All(more) => polys.extend(more),
                Linear::Either(a, b) => disjunctions.push([a, b]),
            }
        }
        let mut added = self.add_polys(polys, PotList::clone(&context.pot_list), context)?;
        // A disequality helps once one of its two sides is refuted, and that may refute another's.
        let mut index = 0;
        while let Ok(pot_list) = &mut added
            && let Some([a, b]) = disjunctions.get(index)
        {
            let Some(survivor) = self.surviving_disjunct(a, b, pot_list, context)? else {
                index += 1;
                continue;
            };
            added = self.add_polys(vec![survivor], std::mem::take(pot_list), context)?;
            disjunctions.remove(index);
            index = 0;
        }
        Ok(added)
    }

    /// One of two inequalities, if the other is refuted.
    fn surviving_disjunct(
        &self,
        a: &Poly,
        b: &Poly,
        pot_list: &PotList,
        context: &Context,
    ) -> ProverResult<Option<Poly>> {
        for (tried, other) in [(a, b), (b, a)] {
            let added = self.add_polys(vec![tried.clone()], pot_list.clone(), context)?;
            if let Err(contradiction) = added {
                return Ok(Some(other.clone().supported_by(&contradiction)));
            }
        }
        Ok(None)
    }

    /// Adds inequalities, and those that linear rules give for the unknowns that they bring in.
    fn add_polys(
        &self,
        polys: Vec<Poly>,
        mut pot_list: PotList,
        context: &Context,
    ) -> ProverResult<Added> {
        let mut pending = VecDeque::new();
        if let Err(contradiction) = self.absorb(polys, 0, &mut pot_list, &mut pending, context) {
            return Ok(Err(contradiction));
        }
        while let Some(trigger) = pending.pop_front() {
            for lemma in self.world.linear_lemmas(&trigger.unknown) {
                if !self.theory.enables(&lemma.rule.rune) {
                    continue;
                }
                let so_far = Context {
                    pot_list: Rc::new(pot_list.clone()),
                    ..context.clone()
                };
                let polys = self.apply_linear_lemma(lemma, &trigger, &so_far)?;
                let chain = trigger.chain + 1;
                let absorbed = self.absorb(polys, chain, &mut pot_list, &mut pending, context);
                if let Err(contradiction) = absorbed {
                    return Ok(Err(contradiction));
                }
            }
        }
        Ok(Ok(pot_list))
    }

    /// Puts inequalities into the pot list and their new unknowns into `pending`, unless they
    /// contradict it.
    fn absorb(
        &self,
        polys: Vec<Poly>,
        chain: u32,
        pot_list: &mut PotList,
        pending: &mut VecDeque<Trigger>,
        context: &Context,
    ) -> Result<(), Rc<Support>> {
        let polys: Vec<Rc<Poly>> = polys
            .into_iter()
            .filter(|poly| poly.truth() != Some(true))
            .map(Rc::new)
            .collect();
        if polys.is_empty() {
            return Ok(());
        }
        if let Some(contradiction) = self.refute(&polys, pot_list.polys(), &context.type_alist) {
            return Err(contradiction);
        }
        pot_list.extend(polys);
        let awaits_rules = |unknown: &Term| {
            !pot_list.triggered.contains(unknown) && !self.world.linear_lemmas(unknown).is_empty()
        };
        // Finding the labels takes a whole elimination, so first see whether any could matter.
        let has_work = pot_list
            .polys()
            .iter()
            .any(|poly| poly.unknowns().any(awaits_rules));
        if !has_work {
            return Ok(());
        }
        let mut labels = self.pot_labels(pot_list, &context.type_alist);
        labels.retain(awaits_rules);
        for unknown in labels {
            pot_list.triggered.push(unknown.clone());
            pending.push_back(Trigger { unknown, chain });
        }
        Ok(())
    }

    /// The inequalities that a rule gives for one unknown.
    fn apply_linear_lemma(
        &self,
        lemma: &Lemma,
        trigger: &Trigger,
        context: &Context,
    ) -> ProverResult<Vec<Poly>> {
        let unknown = &trigger.unknown;
        let mark = self.mark();
        let mut accepted = Vec::new();
        self.attempt(lemma, unknown, &Object::NIL, context, |subst, context| {
            let subst = match self.relieve_hyps(lemma, &subst, context)? {
                Ok(extended) => extended,
                Err(failure) => return Ok(failed(failure, subst)),
            };
            let Some(polys) = self.linearize_conclusion(&lemma.rule.rhs, &subst, context)? else {
                return Ok(rejected(FailureKind::RewrittenDisjunction, None, subst));
            };
            let is_larger = |other: &Term| order(other, unknown).is_gt();
            if trigger.chain >= LONGEST_CHAIN
                && polys.iter().flat_map(Poly::unknowns).any(is_larger)
            {
                return Ok(rejected(FailureKind::LinearLoop, None, subst));
            }
            let shown = Object::list(polys.iter().map(Poly::shown));
            accepted = polys;
            Ok(applied(Term::quote(shown), subst))
        })?;
        // What the rule used counts only if one of these turns out to matter.
        let support = Rc::new(Support {
            parents: Vec::new(),
            ttree: self.retract(mark),
        });
        let supported = accepted.into_iter().map(|poly| poly.supported_by(&support));
        Ok(supported.collect())
    }

    /// The inequalities of a rule's conclusion; nothing, if it comes to a disjunction.
    fn linearize_conclusion(
        &self,
        conclusion: &Term,
        subst: &Subst,
        context: &Context,
    ) -> ProverResult<Option<Vec<Poly>>> {
        let linearize =
            |term: &Term| self.linearize(term, true, &context.type_alist, &Rc::default());
        let rewritten = self.rewrite_sides(conclusion, subst, context)?;
        let Linear::All(mut polys) = linearize(&rewritten) else {
            return Ok(None);
        };
        // The goal may have the terms as they are, and not as they rewrite. That is a last resort.
        if self.is_settled || rewritten.is_quote() {
            let unrewritten = conclusion.instance(subst);
            if unrewritten != rewritten {
                let Linear::All(more) = linearize(&unrewritten) else {
                    return Ok(None);
                };
                polys.extend(more);
            }
        }
        Ok(Some(polys))
    }

    /// Only the sides are rewritten, since the whole is true and might rewrite to just that.
    fn rewrite_sides(
        &self,
        conclusion: &Term,
        subst: &Subst,
        context: &Context,
    ) -> ProverResult<Term> {
        let (is_negated, atom) = conclusion.strip_not();
        let mut sides = Vec::with_capacity(atom.args().len());
        for (index, side) in atom.args().iter().enumerate() {
            let bkptr = Bkptr::nth(FrameKind::Hypothesis, index);
            sides.push(self.rewrite(side, subst, bkptr, &Aim::equal(), context)?);
        }
        let atom = Term::folded(atom.function().unwrap_or(s::LESS), sides);
        Ok(if is_negated { atom.negated() } else { atom })
    }
}
