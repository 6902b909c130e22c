//! Why a rule that matched was not applied, in ACL2's wording.

use crate::lisp::{Fingerprint, Object, Style};
use crate::logic::{Fingerprinted, Subst, Term};
use crate::named::named_enum;
use std::fmt::Write;

/// Where a reason's term goes in its wording, which many failures then share.
pub(crate) const TERM_MARK: &str = "<term>";
/// How the wording of a failure ends if ACL2 remembered it from an earlier attempt.
pub(crate) const CACHED_NOTE: &str = "\n*NOTE*: This failure was cached earlier.  \
    Use the hint :RW-CACHE-STATE NIL to disable failure caching.";
/// How the wording of a `SYNTAXP` or `BIND-FREE` test's failure goes on, if it met no error.
pub(crate) const EVALUATED_TO_NIL: &str = "evaluated to NIL.";
/// The longest term within a wording, in bytes.
const LONGEST_TERM: usize = 400;
/// How far each level of attempts is indented.
const INDENT: usize = 4;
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
    /// Whether the bindings that were tried came from a `BIND-FREE`.
    pub is_of_bind_free: bool,
}

/// A backchain limit that was reached, of a rule whose hypothesis was being relieved further out.
pub(crate) struct AncestorLimit {
    /// Among the ancestors, from 0 for the innermost.
    pub index: u32,
    pub limit: u32,
}

impl AncestorLimit {
    /// Reads the detail of a failure at a backchain limit, in which each is `(index . limit)`.
    pub fn all(detail: &Object) -> Vec<Self> {
        let read = |pair: &Object| {
            Some(Self {
                index: pair.car().natural()?,
                limit: pair.cdr().natural()?,
            })
        };
        detail.iter().filter_map(read).collect()
    }
}

/// As in "A, B and C".
fn series(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let items = Vec::from_iter(items.into_iter().map(|item| item.to_string()));
    match items.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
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
            is_of_bind_free: false,
        }
    }

    /// Equal for failures that have the same wording but for their own term.
    pub fn wording_key(&self) -> Fingerprint {
        let mut key = self.detail.fingerprint();
        key = key.with(self.hyp.into()).with(self.kind as u64);
        key = key
            .with(self.cached.into())
            .with(self.is_of_bind_free.into());
        for (subst, inner) in &self.attempts {
            let term = inner.term.as_ref().map(Term::fingerprint);
            key = key.then(subst.fingerprint()).then(inner.wording_key());
            key = key.then(term.unwrap_or_default());
        }
        key
    }

    /// What follows "failed because", with [`TERM_MARK`] for its term. `bound` is what the match bound.
    pub fn wording(&self, style: &Style, bound: &Subst) -> String {
        let mut text = self.sentence(style);
        self.display_attempts(&mut text, style, INDENT, bound);
        if self.cached {
            text.push_str(CACHED_NOTE);
        }
        text
    }

    fn sentence(&self, style: &Style) -> String {
        use FailureKind::*;
        let hyp = self.hyp;
        let disjunction = "term generated a disjunction of two conjunctions of polynomials.";
        match self.kind {
            RewroteTo if self.detail.is_nil() => format!(":HYP {hyp} rewrote to {TERM_MARK}."),
            RewroteTo => format!(
                ":HYP {hyp} rewrote to {TERM_MARK}.  (See :DOC tail-biting if this surprises you.)"
            ),
            KnownNil => format!(":HYP {hyp} is known nil by type-set."),
            Ancestors => format!(
                ":HYP {hyp} is judged more complicated than its ancestors (type :ANCESTORS to see \
                 the ancestors and :PATH to see how we got to this point)."
            ),
            BackchainLimit => format!(
                "a backchain limit was reached while processing :HYP {hyp}.  {}",
                self.limit_reached()
            ),
            FreeVariables => format!(":HYP {hyp} {}", self.free_variables(style)),
            Syntaxp => self.failed_test("SYNTAXP"),
            BindFree => self.failed_test("BIND-FREE"),
            LoopStopper => "it permutes a big term forward.".into(),
            TooManyIfsBefore => {
                "the unrewritten :RHS contains too many IFs for the given args.".into()
            }
            TooManyIfsAfter => {
                "the rewritten :RHS contains too many IFs for the given args.".into()
            }
            Unattractive => "the :REWRITTEN-RHS is judged heuristically unattractive.".into(),
            RewrittenDisjunction => format!("the REWRITTEN {disjunction}"),
            UnrewrittenDisjunction => format!("the UNREWRITTEN {disjunction}"),
            LinearLoop => "the rewritten term was judged to have the potential to cause a loop \
                           related to linear arithmetic."
                .into(),
            NormalizerStuck => self.normalized_to("a non-constant", style),
            NormalizerIdle => self.normalized_to("the same constant", style),
            TimeOut if hyp == 0 => "we ran out of time.".into(),
            TimeOut => format!("we ran out of time while processing :HYP {hyp}."),
            NearMiss => "the pattern (:LHS or :MAX-TERM) did not match the :TARGET.".into(),
            Other => {
                let reason = style.flat(&self.detail, LONGEST_TERM);
                format!("ACL2 gave the reason {reason}.")
            }
        }
    }

    /// The detail is `(:global limit)`, or the limits of ancestors.
    fn limit_reached(&self) -> String {
        if let Some(limit) = self.detail.nth(1).natural() {
            return format!("This appears to be due to the global backchain-limit of {limit}.");
        }
        let reached = AncestorLimit::all(&self.detail);
        let indexes = series(reached.iter().map(|it| it.index), "and");
        let limits = series(reached.iter().map(|it| it.limit), "or");
        match reached.len() {
            0 => "Note that the limit is 0 for that :HYP.".into(),
            1 => format!(
                "The entry at index {indexes} of :ANCESTORS shows a rune whose backchain limit of \
                 {limits} has been reached."
            ),
            _ => format!(
                "The entries at index {indexes} of :ANCESTORS each show a rune whose respective \
                 backchain limit of {limits} has been reached."
            ),
        }
    }

    /// What follows the number of the hypothesis.
    fn free_variables(&self, style: &Style) -> String {
        if !self.attempts.is_empty() {
            let fault = if self.is_of_bind_free {
                "uses BIND-FREE to produce unsuccessful free variable bindings"
            } else {
                "contains free variables"
            };
            return format!(
                "{fault}.  The following display summarizes the attempts to relieve hypotheses by \
                 binding free variables; see :DOC free-variables."
            );
        }
        let names = Vec::from_iter(self.detail.iter().map(|it| style.flat(it, LONGEST_TERM)));
        match names.as_slice() {
            [] => "contains free variables, for which no suitable bindings were found.".into(),
            [one] => {
                format!("contains free variable {one}, for which no suitable binding was found.")
            }
            several => format!(
                "contains free variables {}, for which no suitable bindings were found.",
                series(several, "and")
            ),
        }
    }

    fn failed_test(&self, test: &str) -> String {
        let hyp = self.hyp;
        match self.detail.text() {
            None => format!("the {test} test in :HYP {hyp} {EVALUATED_TO_NIL}"),
            Some(error) => format!(
                "the evaluation of the {test} test in :HYP {hyp} produced the error ``{error}''"
            ),
        }
    }

    fn normalized_to(&self, what: &str, style: &Style) -> String {
        let normalizer = style.flat(self.detail.nth(0), LONGEST_TERM);
        let result = style.flat(self.detail.nth(1), LONGEST_TERM);
        format!("the normalizer, {normalizer}, simplified to {what}, {result}.")
    }

    fn display_attempts(&self, out: &mut String, style: &Style, indent: usize, bound: &Subst) {
        for (subst, inner) in &self.attempts {
            if out.len() > LONGEST_DISPLAY {
                if !out.ends_with("...") {
                    out.push_str("\n...");
                }
                return;
            }
            let mut label = format!("[{}]", self.hyp);
            for (name, value) in subst.iter().filter(|(name, _)| bound.get(*name).is_none()) {
                let name = style.symbol(*name);
                let value = value.flat(style, LONGEST_TERM);
                _ = write!(out, "\n{:indent$}{label} {name} : {value}", "");
                label = " ".repeat(label.len());
            }
            if inner.attempts.is_empty() {
                let mut sentence = inner.sentence(style);
                if let Some(term) = &inner.term {
                    sentence = sentence.replace(TERM_MARK, &term.flat(style, LONGEST_TERM));
                }
                _ = write!(out, "\nFailed because {sentence}");
            }
            inner.display_attempts(out, style, indent + INDENT, subst);
        }
    }
}
