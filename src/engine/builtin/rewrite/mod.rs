//! The rewriter: inside-out, under assumptions, keeping an equivalence.

mod equality;
mod heuristics;
mod hyps;
mod inequalities;
mod lemmas;

use super::geneqv::Geneqv;
use super::linear::Pot;
use super::prover::{Halt, Prover, ProverResult};
use super::terms::conditional;
use super::types::verdict;
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Chain, Kind, Pattern, Rune, Subst, Term, TypeAlist, TypeSet};
use crate::trace::{
    Ancestors, Event, Frame, FrameKind, Gstack, Objective, Replacement, ReplacementKind,
};
use std::rc::Rc;

/// The rewriter as it is set up for one clause.
pub struct Rewriter<'a> {
    pub prover: &'a Prover<'a>,
    /// The clause as it came, and after its trivial equalities were used.
    pub top_clause: &'a [Term],
    pub clause: &'a [Term],
    /// Calls to leave closed: those of an induction hypothesis.
    pub ignored: &'a [Term],
    /// Calls to open whatever the heuristics say: those of an induction's conclusion, and of hints.
    pub opened: &'a [Term],
    pub expand: &'a [Pattern],
    /// Whether this is the last try at a clause that has stopped changing.
    pub is_settled: bool,
}

/// Something whose body is being rewritten.
#[derive(Clone, PartialEq)]
enum Opening {
    /// A function, or a clique by its first member.
    Function {
        name: Symbol,
        is_recursive: bool,
    },
    Call(Term),
}

/// Where in the proof a term is.
#[derive(Clone, Default)]
pub struct Site {
    pub type_alist: TypeAlist,
    pub pot: Rc<Pot>,
    pub gstack: Gstack,
    ancestors: Ancestors,
    opening: Chain<Opening>,
    /// How many ancestors there may be.
    backchain_limit: Option<u32>,
}

/// What is wanted of a term.
#[derive(Clone)]
pub struct Aim {
    pub objective: Objective,
    pub geneqv: Geneqv,
}

/// A frame's kind and position.
type Slot = (FrameKind, usize);

impl Aim {
    pub fn truth(objective: Objective) -> Self {
        Self {
            objective,
            geneqv: Geneqv::iff(),
        }
    }

    fn equal() -> Self {
        Self {
            objective: Objective::Simplify,
            geneqv: Geneqv::default(),
        }
    }

    fn wants_only_truth(&self) -> bool {
        self.geneqv.allows(s::IFF)
    }
}

impl Site {
    pub fn new(
        frame: Frame,
        type_alist: TypeAlist,
        pot: Rc<Pot>,
        backchain_limit: Option<u32>,
    ) -> Self {
        Self {
            type_alist,
            pot,
            gstack: Gstack::EMPTY.push(frame),
            backchain_limit,
            ..Self::default()
        }
    }

    fn under(&self, frame: Frame) -> Self {
        Self {
            gstack: self.gstack.push(frame),
            ..self.clone()
        }
    }

    fn assuming(&self, type_alist: TypeAlist) -> Self {
        Self {
            type_alist,
            ..self.clone()
        }
    }
}

impl<'a> std::ops::Deref for Rewriter<'a> {
    type Target = Prover<'a>;

    fn deref(&self) -> &Prover<'a> {
        self.prover
    }
}

impl Rewriter<'_> {
    /// Simplifies the instance of `term` under `alist`, whose values are simplified already.
    pub fn rewrite(
        &self,
        term: &Term,
        alist: &Subst,
        (kind, position): Slot,
        aim: &Aim,
        site: &Site,
    ) -> ProverResult<Term> {
        self.host.step()?;
        if site.gstack.len() > self.world.settings.depth_limit {
            return Err(Halt::Depth(self.world.settings.depth_limit, "rewriter"));
        }
        let (position, objective, geneqv) = (position as u32, aim.objective, aim.geneqv.0.clone());
        let site = &site.under(Frame {
            kind,
            position,
            objective,
            term: term.clone(),
            alist: alist.clone(),
            geneqv,
            rule: None,
        });
        let arg = |index: usize, aim: &Aim| {
            self.rewrite(
                &term.args()[index],
                alist,
                (FrameKind::Argument, index + 1),
                aim,
                site,
            )
        };
        deep(|| match (term.kind(), term.args()) {
            (Kind::Var(name), _) => self.revisit(alist.get(*name).unwrap_or(term), aim, site),
            (Kind::Quote(_), _) => Ok(term.clone()),
            (Kind::Call(s::IF, _), [_, yes, no]) if yes == no => arg(1, aim),
            (Kind::Call(s::IF, _), [test, yes, no]) => {
                let rewritten = arg(
                    0,
                    &Aim::truth(heuristics::test_objective(test, yes, no, aim.objective)),
                )?;
                self.branch(rewritten, [test, yes, no], alist, aim, site)
            }
            (Kind::Call(s::HIDE, _), [_]) => {
                let hidden = term.instance(alist);
                if self.expand.iter().any(|pattern| pattern.matches(&hidden)) {
                    arg(0, aim)
                } else {
                    self.with_lemmas(&hidden, aim, site)
                }
            }
            (Kind::Call(s::IMPLIES, _), [_, _]) => {
                let hyp = arg(0, &Aim::truth(Objective::Simplify))?;
                let conclusion = if hyp.is_nil() {
                    Term::truth(true)
                } else {
                    arg(1, &Aim::truth(Objective::Simplify))?
                };
                let truth_of =
                    |term: Term| conditional(term, Term::truth(true), Term::truth(false));
                Ok(match () {
                    _ if conclusion.is_true() || hyp == conclusion => Term::truth(true),
                    _ if conclusion.is_nil() => Term::folded(s::NOT, [hyp]),
                    _ if hyp.is_quote() => {
                        if aim.wants_only_truth() {
                            conclusion
                        } else {
                            truth_of(conclusion)
                        }
                    }
                    _ => conditional(hyp, truth_of(conclusion), Term::truth(true)),
                })
            }
            (Kind::Call(s::DOUBLE_REWRITE, _), [_]) => self.rewrite(
                &arg(0, aim)?,
                &Subst::EMPTY,
                (kind, position as usize),
                aim,
                site,
            ),
            _ if self
                .ignored
                .iter()
                .any(|it| it.same_head(term) && *it == term.instance(alist)) =>
            {
                Ok(self.solidify(&term.instance(alist), aim, site))
            }
            (Kind::Call(s::MV_NTH, _), [index, list])
                if let Some((value, is_bound)) = heuristics::nth_value(index, list, alist) =>
            {
                self.uses(&Rune::new(s::DEFINITION, s::MV_NTH));
                if is_bound {
                    self.revisit(&value, aim, site)
                } else {
                    self.rewrite(&value, alist, (FrameKind::Argument, 2), aim, site)
                }
            }
            (_, args) => {
                let each = (0..args.len()).map(|index| {
                    arg(
                        index,
                        &Aim {
                            objective: Objective::Simplify,
                            geneqv: self.geneqv_at(term, index, &aim.geneqv),
                        },
                    )
                });
                self.call(term, each.collect::<ProverResult<_>>()?, aim, site)
            }
        })
    }

    /// Simplifies a call like `like`, of simplified arguments.
    fn call(&self, like: &Term, args: Vec<Term>, aim: &Aim, site: &Site) -> ProverResult<Term> {
        let Some(function) = like.function() else {
            return self.open_lambda(&like.with_args(args), aim, site);
        };
        if let Some(value) = self.execute(function, &args)? {
            return Ok(value);
        }
        let call = Term::folded(function, args);
        let simpler = match (call.call(), self.recognizer(&call)) {
            (Some((s::EQUAL, [left, right])), _) => {
                self.equality(left, right, site, &Chain::EMPTY)?
            }
            (_, Some(_)) => self
                .tentatively(|| self.of_type(self.type_set(&call, &site.type_alist), aim))
                .unwrap_or(call),
            _ => call,
        };
        self.with_lemmas(&simpler, aim, site)
    }

    /// An `IF` whose test has been rewritten.
    fn branch(
        &self,
        test: Term,
        [written, yes, no]: [&Term; 3],
        alist: &Subst,
        aim: &Aim,
        site: &Site,
    ) -> ProverResult<Term> {
        // In an OR the first arm is the test, which is known true there.
        let mut is_or = written == yes && aim.wants_only_truth();
        let (test, yes, no) = match test.call() {
            Some((s::IF, [inner, first, second])) if first.is_nil() && second.is_t() => {
                is_or = false;
                (inner.clone(), no, yes)
            }
            _ => (test, yes, no),
        };
        let arm = |truth: bool, type_alist| match truth {
            true if is_or => Ok(Term::truth(true)),
            _ => self.rewrite(
                if truth { yes } else { no },
                alist,
                (FrameKind::Argument, if truth { 2 } else { 3 }),
                aim,
                &site.assuming(type_alist),
            ),
        };
        let branches = self.assume(&test, &site.type_alist);
        let (yes, no) = match (branches.if_true, branches.if_false) {
            (Some(if_true), Some(if_false)) => (arm(true, if_true)?, arm(false, if_false)?),
            (Some(if_true), None) => return arm(true, if_true),
            (None, if_false) => {
                return arm(false, if_false.unwrap_or_else(|| site.type_alist.clone()));
            }
        };
        let is_boolean = || {
            self.type_set(&test, &site.type_alist)
                .is_within(TypeSet::BOOLEAN)
        };
        let joined = match () {
            _ if yes == no => yes,
            _ if no.is_nil() && (yes == test || yes.is_t() && is_boolean()) => test,
            _ => {
                let joined = conditional(test, yes, no);
                self.assumed_type(&joined, &site.type_alist)
                    .and_then(|set| self.of_type(set, aim))
                    .unwrap_or(joined)
            }
        };
        self.with_lemmas(&joined, aim, site)
    }

    /// The constant that any value of that type can be replaced by.
    fn of_type(&self, set: TypeSet, aim: &Aim) -> Option<Term> {
        let constant = set
            .sole_member()
            .filter(|_| set != TypeSet::ONE)
            .map(Term::quote);
        constant.or_else(|| {
            (aim.wants_only_truth() && verdict(set) == Some(true)).then(|| Term::truth(true))
        })
    }

    /// A simplified term met again. Rules that keep only truth may not have had their chance at it.
    fn revisit(&self, term: &Term, aim: &Aim, site: &Site) -> ProverResult<Term> {
        let solid = self.solidify(term, aim, site);
        if solid == *term && aim.objective != Objective::Simplify && aim.wants_only_truth() {
            return Ok(self.first_lemma(term, aim, site)?.unwrap_or(solid));
        }
        Ok(solid)
    }

    /// Uses what is assumed about the term as a whole: an equivalent term, or its type.
    fn solidify(&self, term: &Term, aim: &Aim, site: &Site) -> Term {
        match term.call() {
            _ if term.is_true() && aim.wants_only_truth() => return Term::truth(true),
            _ if term.is_quote() => return term.clone(),
            Some((s::IF, _)) => return term.clone(),
            _ => {}
        }
        let replaces = |(known, set): &&(Term, TypeSet)| {
            *set == TypeSet::T
                && known.args().first() == Some(term)
                && self
                    .world
                    .equivalence(known)
                    .is_some_and(|(equiv, ..)| aim.geneqv.allows(equiv))
        };
        if let Some((assumption, _)) = site.type_alist.iter().find(replaces) {
            let equivalent = &assumption.args()[1];
            self.moved(
                Replacement {
                    kind: ReplacementKind::Equality,
                    rune: None,
                    target: term.clone(),
                    assumption: Some(assumption.clone()),
                },
                equivalent,
            );
            return deep(|| self.solidify(equivalent, aim, site));
        }
        let constant = self.tentatively(|| match aim.objective {
            Objective::Simplify => self.of_type(self.assumed_type(term, &site.type_alist)?, aim),
            _ => self.of_type(self.type_set(term, &site.type_alist), aim),
        });
        constant.unwrap_or_else(|| term.clone())
    }
}

impl Prover<'_> {
    pub fn moved(&self, change: Replacement, result: &Term) {
        self.host.emit(Event::ReplacementBegin(change));
        self.host.emit(Event::ReplacementEnd(result.clone()));
    }
}
