//! The inequalities that hold in a goal, and the questions that are asked of them.

use super::cancel::{cancel, find_contradiction};
use super::poly::{Filed, Poly, Support};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{equality, order};
use crate::lisp::Object;
use crate::logic::{Term, TypeAlist};
use std::cell::OnceCell;
use std::rc::Rc;

/// Unlike ACL2's, it has only the inequalities that were added. Each question cancels them anew.
#[derive(Clone, Default)]
pub struct PotList {
    polys: Vec<Rc<Poly>>,
    /// The polynomials as the observer gets them, once it has.
    shown: OnceCell<Object>,
    /// The unknowns that linear rules have been tried on.
    pub triggered: Vec<Term>,
}

impl PotList {
    pub fn polys(&self) -> &[Rc<Poly>] {
        &self.polys
    }

    pub fn extend(&mut self, polys: Vec<Rc<Poly>>) {
        self.polys.extend(polys);
        self.shown.take();
    }

    /// As ACL2 files them: a pot `(unknown negatives . positives)` for each largest unknown, with
    /// the smallest of those first.
    fn pots(&self) -> Object {
        let mut filed: Vec<Filed> = self.polys.iter().filter_map(|poly| poly.filed()).collect();
        filed.sort_by(|a, b| order(&a.label, &b.label));
        let mut pots = Vec::new();
        for pot in filed.chunk_by(|a, b| a.label == b.label) {
            let with_sign = |is_positive: bool| {
                let polys = pot.iter().filter(|it| it.is_positive == is_positive);
                Object::list(polys.rev().map(|it| it.poly.clone()))
            };
            let label = pot[0].label.to_object();
            pots.push(Object::dotted([label, with_sign(false)], with_sign(true)));
        }
        Object::list(pots)
    }

    /// Without what came from the literals at the positions for which `is_gone` holds.
    pub fn without(&self, is_gone: impl Fn(usize) -> bool) -> Self {
        let stays = |poly: &&Rc<Poly>| !poly.support.parents.iter().any(|parent| is_gone(*parent));
        Self {
            polys: self.polys.iter().filter(stays).cloned().collect(),
            shown: OnceCell::new(),
            triggered: self.triggered.clone(),
        }
    }
}

fn largest_unknown(polys: &[Rc<Poly>]) -> Option<Term> {
    let unknowns = polys.iter().flat_map(|poly| poly.unknowns());
    unknowns.max_by(|a, b| order(a, b)).cloned()
}

impl Prover<'_> {
    /// The pot list as [`Attempt`](crate::trace::Attempt) has it, if anyone is watching.
    pub fn shown_pot_list(&self, pot_list: &PotList) -> Object {
        if !self.host.is_watched() {
            return Object::NIL;
        }
        pot_list.shown.get_or_init(|| pot_list.pots()).clone()
    }

    /// What a contradiction rests on, if `new` contradicts itself or `known`.
    pub fn refute(
        &self,
        new: &[Rc<Poly>],
        known: &[Rc<Poly>],
        type_alist: &TypeAlist,
    ) -> Option<Rc<Support>> {
        self.tentatively(|| {
            // Only inequalities linked to the new ones by shared unknowns can matter.
            let mut linked = new.to_vec();
            let mut unlinked = known.to_vec();
            let mut unknowns: Vec<Term> = Vec::new();
            let mut next = 0;
            while let Some(poly) = linked.get(next).cloned() {
                next += 1;
                for unknown in poly.unknowns() {
                    if !unknowns.contains(unknown) {
                        unknowns.push(unknown.clone());
                        linked.extend(unlinked.extract_if(.., |other| other.has(unknown)));
                        self.add_type_bounds(unknown, type_alist, &mut linked);
                    }
                }
            }
            let is_integer = |unknown: &&Term| self.is_integer(unknown, type_alist);
            let integers: Vec<Term> = unknowns.iter().filter(is_integer).cloned().collect();
            find_contradiction(linked, unknowns, &integers)
        })
    }

    /// The unknowns that would label ACL2's pots, smallest first. Linear rules are tried only on
    /// these. Each is the largest in one of the inequalities, or in one that comes of eliminating
    /// larger unknowns.
    pub fn pot_labels(&self, pot_list: &PotList, type_alist: &TypeAlist) -> Vec<Term> {
        let mark = self.mark();
        let mut polys = pot_list.polys.clone();
        let mut labels = Vec::new();
        while let Some(largest) = largest_unknown(&polys) {
            self.add_type_bounds(&largest, type_alist, &mut polys);
            cancel(&mut polys, &largest, &[]);
            labels.push(largest);
        }
        self.retract(mark);
        labels.reverse();
        labels
    }

    /// An equation that the inequalities force between one or two numbers, and that `is_new`.
    pub fn implied_equation(
        &self,
        pot_list: &PotList,
        type_alist: &TypeAlist,
        is_new: impl Fn(&Term) -> bool,
    ) -> Option<Term> {
        for poly in &pot_list.polys {
            // One that came from no literal is a general fact, and no news about this goal.
            if poly.support.parents.is_empty() {
                continue;
            }
            let Some((left, right)) = poly.as_equation() else {
                continue;
            };
            let equation = equality(&left, &right);
            let is_about_numbers = poly.unknowns().all(|term| self.is_number(term, type_alist));
            if !is_about_numbers || !is_new(&equation) {
                continue;
            }
            // If `<=` holds and `<` cannot, the sides are equal.
            let strict = Rc::new(self.tightened(poly.strictly(), type_alist));
            if let Some(support) = self.refute(&[strict], &pot_list.polys, type_alist) {
                self.push_ttree(&support.ttree);
                self.push_ttree(&poly.support.ttree);
                return Some(equation);
            }
        }
        None
    }
}
