//! Why a rule that matched was not applied, in ACL2's wording.

use crate::lisp::{Fingerprint, Object, Style};
use crate::logic::{Fingerprinted, Subst, Term};
use crate::named::named_enum;
use std::fmt::Write;

/// Where a reason's term goes in its wording, which many failures then share.
pub(crate) const TERM_MARK: &str = "<term>";
/// The longest account of attempts to bind free variables.
const LONGEST_DISPLAY: usize = 4000;

named_enum! {
    /// The names are ACL2's own symbols, where it has one.
    pub(crate) enum FailureKind {
        RewroteTo = "rewrote-to",
        KnownNil = "known-nil",
        Ancestors = "ancestors",
        BackchainLimit = "backchain-limit",
        FreeVariables = "free-vars",
        Syntaxp = "syntaxp",
        BindFree = "bind-free",
        LoopStopper = "loop-stopper",
        TooManyIfsBefore = "too-many-ifs-pre-rewrite",
        TooManyIfsAfter = "too-many-ifs-post-rewrite",
        Unattractive = "rewrite-fncallp",
        RewrittenDisjunction = "linearize-rewritten-produced-disjunction",
        UnrewrittenDisjunction = "linearize-unrewritten-produced-disjunction",
        LinearLoop = "linear-possible-loop",
        NormalizerStuck = "normalizer-failed-to-evaluate",
        NormalizerIdle = "normalizer-returned-same-constant",
        TimeOut = "time-out",
        NearMiss = "near-miss",
        Other = "other",
    }
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub kind: FailureKind,
    /// The hypothesis at fault, from 1; else 0.
    pub hyp: u32,
    /// What the hypothesis rewrote to.
    pub term: Option<Term>,
    /// By kind: the free variables, the backchain limit's cause, an error, the normalizer's terms.
    pub detail: Object,
    /// The bindings of free variables that were tried, each with why it was no good.
    pub attempts: Vec<(Subst, Failure)>,
    /// Whether ACL2 remembered the failure from an earlier attempt.
    pub cached: bool,
}

impl Failure {
    pub fn new(kind: FailureKind, hyp: u32) -> Self {
        Self {
            kind,
            hyp,
            term: None,
            detail: Object::NIL,
            attempts: Vec::new(),
            cached: false,
        }
    }

    /// Equal for failures that have the same wording but for their own term.
    pub fn wording_key(&self) -> Fingerprint {
        let start = self
            .detail
            .fingerprint()
            .with(u64::from(self.hyp) << 9 | (self.kind as u64) << 1 | u64::from(self.cached));
        self.attempts.iter().fold(start, |so_far, (subst, inner)| {
            let term = inner
                .term
                .as_ref()
                .map(Term::fingerprint)
                .unwrap_or_default();
            so_far
                .then(subst.fingerprint())
                .then(inner.wording_key())
                .then(term)
        })
    }

    /// What follows "failed because", with [`TERM_MARK`] for its term. `bound` is what the match bound.
    pub fn wording(&self, style: &Style, bound: &Subst) -> String {
        let mut text = self.sentence(style);
        self.display_attempts(&mut text, style, 4, bound);
        if self.cached {
            text.push_str("\n*NOTE*: This failure was cached earlier.  Use the hint :RW-CACHE-STATE NIL to disable failure caching.");
        }
        text
    }

    fn sentence(&self, style: &Style) -> String {
        use FailureKind::*;
        let (n, show) = (self.hyp, |object: &Object| style.flat(object, 400));
        let disjunction = "term generated a disjunction of two conjunctions of polynomials.";
        match self.kind {
            RewroteTo if self.detail.is_nil() => format!(":HYP {n} rewrote to {TERM_MARK}."),
            RewroteTo => format!(":HYP {n} rewrote to {TERM_MARK}.  (See :DOC tail-biting if this surprises you.)"),
            KnownNil => format!(":HYP {n} is known nil by type-set."),
            Ancestors => format!(
                ":HYP {n} is judged more complicated than its ancestors (type :ANCESTORS to see the ancestors and \
                 :PATH to see how we got to this point)."
            ),
            BackchainLimit => {
                // `(:global limit)`, or pairs of an ancestor's index and its limit.
                let cause = match self.detail.nth(1).natural() {
                    Some(limit) => format!("  This appears to be due to the global backchain-limit of {limit}."),
                    None if self.detail.car().is_cons() => {
                        let (index, limit) = (self.detail.car().car(), self.detail.car().cdr());
                        format!("  The entry at index {index} of :ANCESTORS shows a rune whose backchain limit of {limit} has been reached.")
                    }
                    None => "  Note that the limit is 0 for that :HYP.".into(),
                };
                format!("a backchain limit was reached while processing :HYP {n}.{cause}")
            }
            FreeVariables if !self.attempts.is_empty() => format!(
                ":HYP {n} contains free variables.  The following display summarizes the attempts to relieve \
                 hypotheses by binding free variables; see :DOC free-variables."
            ),
            FreeVariables => match self.detail.iter().map(show).collect::<Vec<_>>().as_slice() {
                [one] => format!(":HYP {n} contains free variable {one}, for which no suitable binding was found."),
                [others @ .., last] => {
                    let names = others.join(", ");
                    format!(":HYP {n} contains free variables {names} and {last}, for which no suitable bindings were found.")
                }
                [] => format!(":HYP {n} contains free variables, for which no suitable bindings were found."),
            },
            Syntaxp | BindFree => {
                let test = self.kind.to_string().to_uppercase();
                match self.detail.text() {
                    None => format!("the {test} test in :HYP {n} evaluated to NIL."),
                    Some(error) => format!("the evaluation of the {test} test in :HYP {n} produced the error ``{error}''"),
                }
            }
            LoopStopper => "it permutes a big term forward.".into(),
            TooManyIfsBefore => "the unrewritten :RHS contains too many IFs for the given args.".into(),
            TooManyIfsAfter => "the rewritten :RHS contains too many IFs for the given args.".into(),
            Unattractive => "the :REWRITTEN-RHS is judged heuristically unattractive.".into(),
            RewrittenDisjunction => format!("the REWRITTEN {disjunction}"),
            UnrewrittenDisjunction => format!("the UNREWRITTEN {disjunction}"),
            LinearLoop => "the rewritten term was judged to have the potential to cause a loop related to linear arithmetic.".into(),
            NormalizerStuck | NormalizerIdle => {
                let what = if self.kind == NormalizerStuck { "a non-constant" } else { "the same constant" };
                format!("the normalizer, {}, simplified to {what}, {}.", show(self.detail.nth(0)), show(self.detail.nth(1)))
            }
            TimeOut if n == 0 => "we ran out of time.".into(),
            TimeOut => format!("we ran out of time while processing :HYP {n}."),
            NearMiss => "the pattern (:LHS or :MAX-TERM) did not match the :TARGET.".into(),
            Other => format!("ACL2 gave the reason {}.", show(&self.detail)),
        }
    }

    fn display_attempts(&self, out: &mut String, style: &Style, indent: usize, bound: &Subst) {
        for (subst, inner) in &self.attempts {
            if out.len() > LONGEST_DISPLAY {
                return out.push_str(if out.ends_with("...") { "" } else { "\n..." });
            }
            let mut label = format!("[{}]", self.hyp);
            for (name, value) in subst.iter().filter(|(name, _)| bound.get(*name).is_none()) {
                _ = write!(
                    out,
                    "\n{:indent$}{label} {} : {}",
                    "",
                    style.symbol(*name),
                    value.flat(style, 400)
                );
                label = " ".repeat(label.len());
            }
            if inner.attempts.is_empty() {
                let term = inner
                    .term
                    .as_ref()
                    .map(|term| term.flat(style, 400))
                    .unwrap_or_default();
                _ = write!(
                    out,
                    "\nFailed because {}",
                    inner.sentence(style).replace(TERM_MARK, &term)
                );
            }
            inner.display_attempts(out, style, indent + 4, subst);
        }
    }
}
