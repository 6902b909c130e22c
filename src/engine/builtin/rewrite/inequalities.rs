//! The rewriter's use of linear arithmetic, and linear rules.

use super::lemmas::Ending;
use super::{Aim, Rewriter, Site};
use crate::engine::builtin::linear::{Linear, Poly, Pot, Support};
use crate::engine::builtin::prover::ProverResult;
use crate::engine::builtin::terms::order;
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, s};
use crate::logic::{Subst, Term};
use crate::trace::{FailureKind, Frame, FrameKind, Objective};
use std::rc::Rc;

/// After this many rules in a chain, one may bring in only smaller unknowns.
const LONGEST_CHAIN: u32 = 3;

/// A pot, or what shows that it is contradictory.
type Added = Result<Pot, Rc<Support>>;

impl Rewriter<'_> {
    /// Shows what is hoped of an inequality or equation, by refuting the opposite.
    pub(super) fn by_linear_arithmetic(
        &self,
        term: &Term,
        objective: Objective,
        site: &Site,
    ) -> ProverResult<Option<bool>> {
        if objective == Objective::Simplify
            || !matches!(term.strip_not().1.function(), Some(s::LESS | s::EQUAL))
        {
            return Ok(None);
        }
        let hoped = objective == Objective::Establish;
        Ok(self
            .add_literals(&[(term.clone(), Rc::default())], !hoped, objective, site)?
            .err()
            .map(|support| {
                self.rests_on(&support.ttree);
                hoped
            }))
    }

    /// Adds to the site's pot that each literal has that `truth`, and what linear rules then add.
    pub fn add_literals(
        &self,
        literals: &[(Term, Rc<Support>)],
        truth: bool,
        objective: Objective,
        site: &Site,
    ) -> ProverResult<Added> {
        let terms = Term::sequence(
            literals
                .iter()
                .map(|(literal, _)| literal.clone())
                .collect::<Vec<_>>(),
        );
        let site = &site.under(Frame {
            objective,
            ..Frame::new(FrameKind::Linear, terms)
        });
        let (mut polys, mut splits) = (Vec::new(), Vec::new());
        for (literal, support) in literals {
            match self.linearize(literal, truth, &site.type_alist, support) {
                Linear::All(more) => polys.extend(more),
                Linear::Either(a, b) => splits.push([a, b]),
            }
        }
        let mut added = self.add_polys(polys, Pot::clone(&site.pot), site)?;
        // A disequality helps once one of its two sides is refuted, and that may refute another's.
        let mut index = 0;
        while let (Ok(pot), Some(sides)) = (&added, splits.get(index)) {
            let mut survivor = None;
            for (side, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
                if survivor.is_none() {
                    let refutation = self.add_polys(vec![side.clone()], pot.clone(), site)?.err();
                    survivor = refutation.map(|support| other.clone().supported_by(&support));
                }
            }
            index += 1;
            if let Some(poly) = survivor {
                added = self.add_polys(vec![poly], pot.clone(), site)?;
                splits.remove(std::mem::take(&mut index) - 1);
            }
        }
        Ok(added)
    }

    fn add_polys(&self, polys: Vec<Poly>, mut pot: Pot, site: &Site) -> ProverResult<Added> {
        let mut pending = Vec::new();
        if let Some(support) = self.absorb(polys, 0, &mut pot, &mut pending, site) {
            return Ok(Err(support));
        }
        while !pending.is_empty() {
            let (unknown, chain) = pending.remove(0);
            for lemma in self
                .world
                .called(&unknown)
                .into_iter()
                .flat_map(|function| &function.linear)
                .filter(|it| self.theory.enables(&it.rule.rune))
            {
                let polys = self.linear_rule(
                    lemma,
                    &unknown,
                    chain,
                    &Site {
                        pot: Rc::new(pot.clone()),
                        ..site.clone()
                    },
                )?;
                if let Some(support) = self.absorb(polys, chain + 1, &mut pot, &mut pending, site) {
                    return Ok(Err(support));
                }
            }
        }
        Ok(Ok(pot))
    }

    /// Puts inequalities into the pot and their new unknowns into `pending`, unless they contradict it.
    fn absorb(
        &self,
        polys: Vec<Poly>,
        chain: u32,
        pot: &mut Pot,
        pending: &mut Vec<(Term, u32)>,
        site: &Site,
    ) -> Option<Rc<Support>> {
        let polys: Vec<Rc<Poly>> = polys
            .into_iter()
            .filter(|poly| poly.truth() != Some(true))
            .map(Rc::new)
            .collect();
        let refutation = self.refute(&polys, &pot.polys, &site.type_alist);
        let is_news = refutation.is_none() && !polys.is_empty();
        pot.polys.extend(polys);
        let awaits_rules = |it: &Term| {
            !pot.triggered.contains(it)
                && self
                    .world
                    .called(it)
                    .is_some_and(|function| !function.linear.is_empty())
        };
        if is_news
            && pot
                .polys
                .iter()
                .flat_map(|poly| poly.unknowns())
                .any(awaits_rules)
        {
            let new: Vec<Term> = self
                .leading_unknowns(pot, &site.type_alist)
                .into_iter()
                .filter(awaits_rules)
                .collect();
            pending.extend(new.iter().map(|unknown| (unknown.clone(), chain)));
            pot.triggered.extend(new);
        }
        refutation
    }

    /// The inequalities that a rule gives for one unknown.
    fn linear_rule(
        &self,
        lemma: &Lemma,
        unknown: &Term,
        chain: u32,
        site: &Site,
    ) -> ProverResult<Vec<Poly>> {
        let (mark, mut polys) = (self.mark(), Vec::new());
        self.attempt(lemma, unknown, &Object::NIL, site, |subst, site| {
            let subst = match self.relieve(lemma, 0, &subst, site)? {
                Ok(subst) => subst,
                Err(failure) => return Ok(Ending::failed(failure, subst)),
            };
            // The goal may have the conclusion's terms either as they rewrite or as they are.
            let mut conclusions = vec![self.rewrite_sides(&lemma.rule.rhs, &subst, site)?];
            conclusions.extend(Some(lemma.rule.rhs.instance(&subst)).filter(|plain| {
                (self.is_settled || conclusions[0].is_quote()) && *plain != conclusions[0]
            }));
            for conclusion in conclusions {
                match self.linearize(&conclusion, true, &site.type_alist, &Rc::default()) {
                    Linear::All(more) => polys.extend(more),
                    Linear::Either(..) => {
                        return Ok(Ending::rejected(
                            FailureKind::RewrittenDisjunction,
                            None,
                            subst,
                        ));
                    }
                }
            }
            if chain >= LONGEST_CHAIN
                && polys
                    .iter()
                    .flat_map(Poly::unknowns)
                    .any(|it| order(it, unknown).is_gt())
            {
                polys.clear();
                return Ok(Ending::rejected(FailureKind::LinearLoop, None, subst));
            }
            Ok(Ending::applied(
                Term::quote(Object::list(polys.iter().map(Poly::shown))),
                subst,
            ))
        })?
        .is_none()
        .then(|| polys.clear());
        // What the rule used counts only if one of these turns out to matter.
        let support = Rc::new(Support {
            parents: Vec::new(),
            ttree: self.retract(mark),
        });
        Ok(polys
            .into_iter()
            .map(|poly| poly.supported_by(&support))
            .collect())
    }

    fn rewrite_sides(&self, conclusion: &Term, subst: &Subst, site: &Site) -> ProverResult<Term> {
        let (is_negated, atom) = conclusion.strip_not();
        let sides = atom.args().iter().zip(1..).map(|(side, position)| {
            self.rewrite(
                side,
                subst,
                (FrameKind::Hypothesis, position),
                &Aim::equal(),
                site,
            )
        });
        let atom = Term::folded(
            atom.function().unwrap_or(s::LESS),
            sides.collect::<ProverResult<Vec<_>>>()?,
        );
        Ok(if is_negated { atom.negated() } else { atom })
    }
}
