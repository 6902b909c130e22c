//! "Why?", asked of a failed proof, of a rule or of a term.

use super::suspects::{self, Diagnosis};
use super::why::{Why, count_attempts, why};
use super::{designator, diff, printed};
use crate::error::Result;
use crate::lisp::{Object, s};
use crate::logic::{Pattern, Term};
use crate::store::{ProofRow, Scope, Trace};
use crate::trace::ProofStatus;

pub(crate) enum Question {
    Proof,
    /// A name or a rune.
    Rule(Object),
    Term(Pattern),
}

pub(crate) enum Answer {
    NoFailure,
    Diagnosis {
        diagnosis: Box<Diagnosis>,
        was_proved_before: bool,
    },
    Rule {
        why: Why,
        /// How often it matched outside the scope, if it never did inside.
        attempts_elsewhere: usize,
    },
}

impl Question {
    pub fn read(trace: &Trace, scope: &Scope, text: Option<&str>) -> Result<Self> {
        let Some(text) = text else {
            return Ok(Self::Proof);
        };
        let form = designator::read(trace, scope, text)?;
        if is_designator(&form) {
            return Ok(Self::Rule(form));
        }
        Ok(Self::Term(scope.read_printed_pattern(trace, text)?))
    }
}

/// Whether `form` is a name or a rune, and so no call.
pub(crate) fn is_designator(form: &Object) -> bool {
    !form.is_cons() || (form.car().keyword().is_some() && !form.car().is(s::FREE))
}

impl Answer {
    pub fn is_found(&self) -> bool {
        match self {
            Self::NoFailure => false,
            Self::Diagnosis { diagnosis, .. } => {
                diagnosis.term.is_none() || !diagnosis.goals.is_empty()
            }
            Self::Rule { why, .. } => why.is_known(),
        }
    }
}

/// The scope's first failure, or else a proof that was dropped, if that was asked for.
fn failed_proof(scope: &Scope) -> Option<&ProofRow> {
    let is_dropped =
        |proof: &&ProofRow| proof.status == ProofStatus::Dropped && !scope.is_whole_run();
    let failure = scope.proofs.iter().find(|proof| proof.status.is_failure());
    failure.or(scope.proofs.iter().find(is_dropped))
}

pub(crate) fn answer(trace: &Trace, scope: &Scope, question: &Question) -> Result<Answer> {
    match question {
        Question::Rule(designator) => about_rule(trace, scope, designator),
        Question::Proof => {
            let Some(proof) = failed_proof(scope) else {
                return Ok(Answer::NoFailure);
            };
            Ok(Answer::Diagnosis {
                diagnosis: Box::new(suspects::of_proof(trace, scope, proof)?),
                was_proved_before: diff::last_proved(trace, proof)?.is_some(),
            })
        }
        Question::Term(pattern) => {
            let Some((proof, term)) = place_of(trace, scope, pattern)? else {
                return Ok(Answer::NoFailure);
            };
            Ok(Answer::Diagnosis {
                diagnosis: Box::new(suspects::of_term(trace, scope, proof, &term)?),
                was_proved_before: false,
            })
        }
    }
}

fn about_rule(trace: &Trace, scope: &Scope, designator: &Object) -> Result<Answer> {
    let why = why(trace, scope, designator)?;
    let mut attempts_elsewhere = 0;
    if why.attempts == 0
        && let Some(whole) = trace.wider_scope(scope)?
    {
        attempts_elsewhere = count_attempts(trace, &whole, designator)?;
    }
    Ok(Answer::Rule {
        why,
        attempts_elsewhere,
    })
}

/// The proof to look in and the term to look at: an instance in a goal, the failed proof's first.
fn place_of<'a>(
    trace: &Trace,
    scope: &'a Scope,
    pattern: &Pattern,
) -> Result<Option<(&'a ProofRow, Term)>> {
    let proofs = || {
        failed_proof(scope)
            .into_iter()
            .chain(scope.proofs.iter().rev())
    };
    for proof in proofs() {
        let mut goals = trace.goals(proof.id)?;
        goals.sort_by_key(|goal| !goal.key);
        for goal in goals {
            let clause = trace.term(goal.clause)?;
            let mut instances = clause
                .args()
                .iter()
                .flat_map(|literal| pattern.instances(literal));
            if let Some(term) = instances.next() {
                return Ok(Some((proof, term.clone())));
            }
            let mut printed = printed::terms_of(&clause).into_iter();
            if let Some(term) = printed.find(|term| pattern.matches(term)) {
                return Ok(Some((proof, term)));
            }
        }
    }
    Ok(proofs().next().map(|proof| (proof, pattern.term().clone())))
}
