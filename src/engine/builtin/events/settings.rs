//! The events that set a mode or a limit.

use super::admitter::Admitter;
use super::rejection::{Admitted, reject};
use crate::lisp::Object;

/// The rewriter's depth has this bound even when the user asks for none, so that a loop ends
/// before memory does.
const DEEPEST_REWRITE: u32 = 200_000;

impl Admitter<'_> {
    /// Changes a setting, or gives `None` if `head` and `args` set nothing.
    pub(super) fn setting(&mut self, head: &Object, args: &[Object]) -> Option<Admitted> {
        let settings = &mut self.world.settings;
        match (head.system_name(), args) {
            ("PROGRAM", []) => settings.program_mode = true,
            ("LOGIC", []) => settings.program_mode = false,
            ("SET-IGNORE-OK", [value]) => settings.ignore_ok = !value.is_nil(),
            ("SET-IRRELEVANT-FORMALS-OK" | "SET-VERIFY-GUARDS-EAGERNESS" | "SET-GAG-MODE", [_]) => {
                self.note(format!("{head} has no effect here."));
            }
            ("SET-REWRITE-STACK-LIMIT", [limit]) => return Some(self.set_depth_limit(limit)),
            ("SET-BACKCHAIN-LIMIT", [limit]) => return Some(self.set_backchain_limit(limit)),
            ("SET-PROVER-STEP-LIMIT", [limit]) => return Some(self.set_step_limit(limit)),
            _ => return None,
        }
        Some(Ok(()))
    }

    pub(super) fn with_step_limit(
        &mut self,
        limit: &Object,
        event: &Object,
    ) -> Admitted<Option<Object>> {
        let outer = self.world.settings.step_limit;
        self.set_step_limit(limit)?;
        let result = self.run(event);
        self.world.settings.step_limit = outer;
        result
    }

    fn set_depth_limit(&mut self, form: &Object) -> Admitted {
        let limit = self.limit(form)?.unwrap_or(DEEPEST_REWRITE);
        self.world.settings.depth_limit = limit.min(DEEPEST_REWRITE);
        Ok(())
    }

    fn set_backchain_limit(&mut self, form: &Object) -> Admitted {
        self.world.settings.backchain_limit = self.limit(form)?;
        Ok(())
    }

    fn set_step_limit(&mut self, form: &Object) -> Admitted {
        self.world.settings.step_limit = self.limit(form)?.map(u64::from);
        Ok(())
    }

    /// The value of `form`, where `NIL` means no limit.
    fn limit(&self, form: &Object) -> Admitted<Option<u32>> {
        let value = self.evaluate(form)?;
        if value.is_nil() {
            return Ok(None);
        }
        match value.natural() {
            Some(limit) => Ok(Some(limit)),
            None => reject!("the limit {value} is not a natural number."),
        }
    }
}
