//! Executable counterparts: evaluation as a step in a proof.

use super::eval::{Evaluator, Stuck};
use super::host::ProverResult;
use super::prover::Prover;
use crate::lisp::{Object, Symbol, s};
use crate::logic::{Rune, Term};
use crate::trace::{Use, UseKind, UseOutcome};

impl Prover<'_> {
    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(self.world, self.host)
    }

    /// The value of a call on constants, if its executable counterpart is enabled and gives one.
    pub fn execute(&self, function: Symbol, args: &[Term]) -> ProverResult<Option<Term>> {
        let values: Option<Vec<Object>> = args.iter().map(|arg| arg.value().cloned()).collect();
        let Some(values) = values else {
            return Ok(None);
        };
        if !self.enables(s::EXECUTABLE_COUNTERPART, function) {
            return Ok(None);
        }
        let result = match self.evaluator().call(function, values) {
            Ok(value) => Some(Term::quote(value)),
            Err(Stuck::Halted(halt)) => return Err(halt),
            // A constrained function has no executable counterpart to speak of.
            Err(_)
                if self
                    .world
                    .function(function)
                    .is_none_or(|it| it.body.is_none()) =>
            {
                return Ok(None);
            }
            Err(_) => None,
        };
        let rune = Rune::new(s::EXECUTABLE_COUNTERPART, function);
        if result.is_some() {
            self.push_lemma(&rune);
        }
        self.tell_use(|| Use {
            outcome: UseOutcome::of_success(result.is_some()),
            result: result.clone(),
            ..Use::new(
                UseKind::Evaluation,
                Some(rune),
                Some(Term::apply(function, args)),
            )
        });
        Ok(result)
    }

    /// The same, for a caller that cannot halt. The host says so again at its next poll.
    pub fn try_execute(&self, function: Symbol, args: &[Term]) -> Option<Term> {
        self.execute(function, args).ok().flatten()
    }
}
