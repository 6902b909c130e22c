use super::{Ending, Job};
pub(crate) fn run(_: &Job, _: &mut dyn crate::trace::Observer) -> crate::error::Result<Ending> {
    crate::error::refuse!("the built-in prover is not written yet.")
}
pub(crate) struct Calculator;
impl Calculator {
    pub fn new() -> Self {
        Self
    }
    pub fn evaluate(&self, _: &crate::lisp::Object) -> Result<crate::lisp::Object, String> {
        Err("the built-in prover is not written yet.".into())
    }
}
