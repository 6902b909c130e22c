//! How much each piece of evidence counts. A lead's weight is a product of these factors.
//!
//! A weight of 1 is that of a rule of the user's, about just the conclusion's functions, for which
//! only one thing is wrong.

use super::scene::{Standing, is_primitive};
use crate::analysis::why::Obstacle;
use crate::logic::{Rule, RuleClass, Term};
use crate::store::Source;
use crate::trace::FailureKind;

/// A lead of this weight is a likely cause.
pub const STANDS_OUT: f32 = 0.2;
/// A lead of less is not worth its lines.
pub const WORTH_SHOWING: f32 = 0.03;
/// About one term, a rule of the user's whose hypothesis is false is part of the answer too.
pub const WORTH_SHOWING_OF_TERM: f32 = 0.012;
/// Nothing under a failure of less is followed.
pub const WORTH_FOLLOWING: f32 = 0.02;

// Where the term is.
pub const IN_CONCLUSION: f32 = 1.0;
pub const IN_HYPOTHESIS: f32 = 0.6;
/// It came up on the way to the checkpoint, which no longer has it.
pub const ON_THE_WAY: f32 = 0.3;
/// It came up elsewhere in the proof.
pub const ELSEWHERE: f32 = 0.12;
/// It is in what a failed hypothesis rewrote to, or else only came up in rewriting that.
pub const LEFT_OF_HYPOTHESIS: f32 = 0.9;
pub const UNDER_HYPOTHESIS: f32 = 0.4;

// What happened.
pub const FORCED: f32 = 4.0;
pub const GONE: f32 = 2.0;
/// It would have matched, had an argument not been rewritten first.
pub const ARGUMENT_FIRST: f32 = 0.5;
/// Its hypothesis failed in an earlier goal, where less may have been known.
pub const IN_EARLIER_GOAL: f32 = 0.8;
/// It would make a literal true.
pub const SETTLES: f32 = 3.0;
pub const USED_BEFORE: f32 = 6.0;
/// A hint that uses a lemma often disables it, on purpose.
pub const GIVEN_BY_HINT: f32 = 0.1;
/// A cause was found under it, which is the better suspect.
pub const HAS_DEEPER_CAUSE: f32 = 0.6;

pub fn of_checkpoint(index: usize) -> f32 {
    0.95_f32.powi(index as i32)
}

/// A hypothesis that is negated may be the goal, turned about.
pub fn of_literal(literal: &Term, is_last: bool) -> f32 {
    match (is_last, literal.strip_not().0) {
        (true, _) => IN_CONCLUSION,
        (false, false) => (IN_CONCLUSION + IN_HYPOTHESIS) / 2.0,
        (false, true) => IN_HYPOTHESIS,
    }
}

/// A library has many rules that are meant to fail, or to stay disabled. `age` is how many names
/// came after the rule's: a lemma is mostly proved just before it is needed.
pub fn of_author(source: Option<Source>, age: Option<usize>) -> f32 {
    let recency = 1.0 + 1.0 / (1.0 + age.unwrap_or(usize::MAX) as f32 / 6.0);
    match source {
        Some(Source::Own) | None => 0.7 * recency,
        Some(Source::Book {
            is_system: false, ..
        }) => 0.5,
        Some(Source::Book { .. }) => 0.11,
        Some(Source::Acl2) => 0.09,
    }
}

/// A pattern such as `(CONSP X)` matches everywhere, so its match says little.
pub fn of_pattern(rule: &Rule) -> f32 {
    let is_particular = |term: &&Term| term.function().is_some() && !is_primitive(term);
    let particular = rule.lhs.subterms().take(100).filter(is_particular).count();
    let calls = rule.lhs.call_count();
    // These classes conclude more than their pattern.
    let has_conclusion = !rule.class.rewrites();
    match (particular, calls) {
        (0, 0..=1) => 0.12,
        (0, _) => 0.4,
        (1, 0..=1) if has_conclusion => 0.6,
        (1, 0..=1) => 0.5,
        (1, _) => 0.9,
        _ => 1.1,
    }
}

/// Functions are disabled on purpose more often than theorems are, and a recursive one may not open.
pub fn of_disabled(rule: &Rule) -> f32 {
    if rule.class != RuleClass::Definition {
        return 1.3;
    }
    let function = rule.lhs.function();
    let is_recursive = function.is_some_and(|it| rule.rhs.functions().contains(&it));
    if is_recursive { 0.35 } else { 0.6 }
}

/// For hypotheses that the rewriter has not tried.
pub fn of_hyps<'a>(standings: impl Iterator<Item = &'a Standing>) -> f32 {
    let factor = |standing: &Standing| match standing {
        Standing::Holds => 1.1,
        Standing::Unknown => 0.45,
        Standing::False => 0.0,
    };
    standings.map(factor).product()
}

/// Each hypothesis that was relieved shows that the rule was meant for such a case.
pub fn of_relieved(count: u32) -> f32 {
    1.0 + 0.3 * count.min(3) as f32
}

/// A rule that failed in proofs which then succeeded fails as a matter of course.
pub fn of_harmless_failures(proofs: i64) -> f32 {
    1.0 / (1.0 + 0.25 * proofs as f32)
}

/// A hypothesis that is false shows that the rule is for another case. One about syntax, or about
/// the depth of the search, is doing what its author meant.
pub fn of_failure(kind: FailureKind, is_false: bool) -> f32 {
    match kind {
        _ if is_false => 0.025,
        FailureKind::RewroteTo => 1.0,
        FailureKind::FreeVariables => 0.6,
        FailureKind::BackchainLimit => 0.4,
        _ => 0.15,
    }
}

/// For a failure at no hypothesis. Most calls of a recursive function are rightly left closed.
pub fn of_heuristic(kind: FailureKind) -> f32 {
    match kind {
        FailureKind::Unattractive => 0.04,
        FailureKind::LoopStopper => 0.1,
        _ => 0.4,
    }
}

pub fn of_obstacle(obstacle: &Obstacle) -> f32 {
    match obstacle {
        Obstacle::Equivalence { .. } => 0.35,
        _ => 1.0,
    }
}

/// The more of a pattern agrees, the likelier that it was meant for the term.
pub fn of_near_miss(agreeing_calls: u32, rule: &Rule) -> f32 {
    let share = agreeing_calls as f32 / rule.lhs.call_count().max(1) as f32;
    if agreeing_calls < 2 {
        0.02
    } else {
        0.25 * share
    }
}

/// What a failed rule's hypothesis is worth, given the rule's `promise`. A library's general rule
/// often leads to the user's particular one, so a poor promise is not passed down in full.
pub fn passed_down(promise: f32) -> f32 {
    promise.sqrt().min(1.2)
}
