//! Executable counterparts: evaluation as a step in a proof.

use super::eval::{Evaluator, Stuck};
use super::host::ProverResult;
use super::prover::Prover;
use crate::lisp::{Object, Symbol, s};
use crate::logic::{Rune, Term};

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
        match self.evaluator().call(function, values) {
            Ok(value) => {
                self.push_lemma(&Rune::new(s::EXECUTABLE_COUNTERPART, function));
                Ok(Some(Term::quote(value)))
            }
            Err(Stuck::Halted(halt)) => Err(halt),
            Err(_) => Ok(None),
        }
    }

    /// The same, for a caller that cannot halt. The host says so again at its next poll.
    pub fn try_execute(&self, function: Symbol, args: &[Term]) -> Option<Term> {
        self.execute(function, args).ok().flatten()
    }
}
