//! What the rewriter carries: what is fixed for a clause, and what changes on the way down a term.

use crate::engine::builtin::geneqv::Geneqv;
use crate::engine::builtin::linear::PotList;
use crate::engine::builtin::prover::Prover;
use crate::lisp::{Symbol, s};
use crate::logic::{Chain, Pattern, Term, TypeAlist};
use crate::trace::{Ancestors, Frame, FrameKind, Gstack, Objective};
use std::rc::Rc;

/// The rewriter as it is set up for one clause: ACL2's `rcnst`.
pub struct Rewriter<'a> {
    pub prover: &'a Prover<'a>,
    /// The clause as it came.
    pub top_clause: &'a [Term],
    /// The clause after its trivial equivalences were used.
    pub current_clause: &'a [Term],
    /// Calls to leave closed: those of an induction hypothesis.
    pub induction_hyp_terms: &'a [Term],
    /// Calls to open whatever the heuristics say: those of an induction's conclusion.
    pub induction_concl_terms: &'a [Term],
    /// What `:expand` hints ask to have opened.
    pub expand: &'a [Pattern],
    /// Whether this is the last try at a clause that has stopped changing.
    pub is_settled: bool,
}

impl<'a> std::ops::Deref for Rewriter<'a> {
    type Target = Prover<'a>;

    fn deref(&self) -> &Prover<'a> {
        self.prover
    }
}

impl Rewriter<'_> {
    pub(super) fn has_expand_hint(&self, term: &Term) -> bool {
        self.expand.iter().any(|pattern| pattern.matches(term))
    }
}

/// Something whose body is being rewritten, and which must not be opened again inside that.
#[derive(Clone, PartialEq)]
pub(super) enum FnstackEntry {
    /// A function, or a clique by its first member.
    Function { name: Symbol, is_recursive: bool },
    /// One recursive call, whose rewritten body is being rewritten again.
    Call(Term),
}

/// What is known where a term stands, and how the rewriter got there. It is cheap to clone.
#[derive(Clone, Default)]
pub struct Context {
    pub type_alist: TypeAlist,
    pub(super) pot_list: Rc<PotList>,
    pub(super) gstack: Gstack,
    pub(super) ancestors: Ancestors,
    pub(super) fnstack: Chain<FnstackEntry>,
    /// How many ancestors there may be.
    pub(super) backchain_limit: Option<u32>,
}

impl Context {
    /// The context at the top of a clause, with `frame` as its only frame.
    pub fn new(
        frame: Frame,
        type_alist: TypeAlist,
        pot_list: Rc<PotList>,
        backchain_limit: Option<u32>,
    ) -> Self {
        Self {
            type_alist,
            pot_list,
            gstack: Gstack::EMPTY.push(frame),
            backchain_limit,
            ..Self::default()
        }
    }

    pub(super) fn under(&self, frame: Frame) -> Self {
        Self {
            gstack: self.gstack.push(frame),
            ..self.clone()
        }
    }

    pub(super) fn assuming(&self, type_alist: TypeAlist) -> Self {
        Self {
            type_alist,
            ..self.clone()
        }
    }

    pub(super) fn opening(&self, entry: FnstackEntry) -> Self {
        Self {
            fnstack: self.fnstack.push(entry),
            ..self.clone()
        }
    }

    pub(super) fn is_opening(&self, entry: &FnstackEntry) -> bool {
        self.fnstack.iter().any(|other| other == entry)
    }

    /// Whether a recursive function is being opened.
    pub(super) fn is_in_recursion(&self) -> bool {
        self.fnstack.iter().any(|entry| match entry {
            FnstackEntry::Function { is_recursive, .. } => *is_recursive,
            FnstackEntry::Call(_) => true,
        })
    }
}

/// What is wanted of a term: ACL2's `obj` and `geneqv`, which always travel together.
#[derive(Clone)]
pub struct Aim {
    pub objective: Objective,
    pub geneqv: Geneqv,
}

impl Aim {
    /// For a term of which only the truth matters.
    pub fn iff(objective: Objective) -> Self {
        Self {
            objective,
            geneqv: Geneqv::iff(),
        }
    }

    /// For a term whose very value matters.
    pub(super) fn equal() -> Self {
        Self {
            objective: Objective::Simplify,
            geneqv: Geneqv::default(),
        }
    }

    pub(super) fn wants_only_truth(&self) -> bool {
        self.geneqv.allows(s::IFF)
    }
}

/// Which part of its parent a term is, as its frame shows it.
#[derive(Clone, Copy)]
pub struct Bkptr {
    pub(super) kind: FrameKind,
    /// From 1, or 0 for a part of which there is only one.
    pub(super) position: u32,
}

impl Bkptr {
    /// The literal, argument or hypothesis at `index`, from 0.
    pub fn nth(kind: FrameKind, index: usize) -> Self {
        Self {
            kind,
            position: index as u32 + 1,
        }
    }

    pub(super) fn argument(index: usize) -> Self {
        Self::nth(FrameKind::Argument, index)
    }

    /// The body, the right-hand side or the like.
    pub(super) fn the(kind: FrameKind) -> Self {
        Self { kind, position: 0 }
    }
}
