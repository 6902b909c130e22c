//! The frames of the rewriter's stack.

use super::Attempt;
use crate::lisp::{Fingerprint, Object};
use crate::logic::{Chain, Fingerprinted, Rule, Subst, Term};
use crate::named::named_enum;
use std::sync::Arc;

named_enum! {
    /// What a frame is doing. From `Literal` on it is rewriting, and the kind says what.
    pub(crate) enum FrameKind {
        Clause = "clause",
        PotList = "pot-list",
        Rule = "rule",
        Linear = "linear",
        NonLinear = "non-linear",
        Syntaxp = "syntaxp",
        Literal = "literal",
        Argument = "argument",
        Hypothesis = "hypothesis",
        HypothesisRhs = "hypothesis-rhs",
        Body = "body",
        LambdaBody = "lambda-body",
        LambdaObjectBody = "lambda-object-body",
        RewrittenBody = "rewritten-body",
        Expansion = "expansion",
        Cars = "equal-consp-hack-car",
        Cdrs = "equal-consp-hack-cdr",
        Rhs = "rhs",
        Meta = "meta",
        NthUpdate = "nth-update",
        Product = "multiply-alists2",
        Forced = "forced-assumption",
        ProofBuilder = "proof-builder",
        Other = "other",
    }
}

impl FrameKind {
    /// Whether the frame is a call of the rewriter on one term.
    pub fn is_rewriting(self) -> bool {
        self >= Self::Literal
    }
}

named_enum! {
    /// What the rewriter hopes to make of a term: ACL2's `obj`.
    pub(crate) enum Objective {
        Simplify = "simplify",
        Establish = "establish",
        Falsify = "falsify",
    }
}

#[derive(Clone)]
pub(crate) struct Frame {
    pub kind: FrameKind,
    /// Which literal, argument or hypothesis, from 1.
    pub position: u32,
    pub objective: Objective,
    pub term: Term,
    pub alist: Subst,
    pub geneqv: Object,
    pub rule: Option<Arc<Rule>>,
}

pub(crate) type Gstack = Chain<Frame>;

impl Frame {
    pub fn new(kind: FrameKind, term: Term) -> Self {
        Self {
            kind,
            position: 0,
            objective: Objective::Simplify,
            term,
            alist: Subst::EMPTY,
            geneqv: Object::NIL,
            rule: None,
        }
    }

    /// The frame in which `rule` is tried on `target`.
    pub fn of_rule(rule: Arc<Rule>, target: Term, geneqv: Object) -> Self {
        Self {
            rule: Some(rule),
            geneqv,
            ..Self::new(FrameKind::Rule, target)
        }
    }

    pub fn of_attempt(attempt: &Attempt) -> Self {
        Self::of_rule(
            attempt.rule.clone(),
            attempt.target.clone(),
            attempt.geneqv.clone(),
        )
    }
}

impl Fingerprinted for Frame {
    fn fingerprint(&self) -> Fingerprint {
        let place =
            u64::from(self.position) << 16 | (self.kind as u64) << 8 | self.objective as u64;
        let rule = self
            .rule
            .as_ref()
            .map_or_else(|| self.alist.fingerprint(), |rule| rule.fingerprint);
        self.term
            .fingerprint()
            .with(place)
            .then(rule)
            .then(self.geneqv.fingerprint())
    }
}
