//! The events that set a mode or a limit.

use super::admitter::Admitter;
use super::rejection::{Admitted, Rejection, reject};
use crate::engine::builtin::world::Eagerness;
use crate::lisp::{Object, s};

/// The rewriter's depth has this bound even when the user asks for none, so that a loop ends
/// before memory does.
const DEEPEST_REWRITE: u32 = 200_000;

impl Admitter<'_> {
    /// Changes a setting, or gives `None` if `head` and `args` set nothing.
    pub(super) fn setting(&mut self, head: &Object, args: &[Object]) -> Option<Admitted> {
        if let ("SET-GAG-MODE", [_]) = (head.system_name(), args) {
            self.note(format!("{head} has no effect here."));
            return Some(Ok(()));
        }
        let result = self.change_setting(head.system_name(), args)?;
        // The two passes of an encapsulate would read the events after it in different ways.
        if self.scope.enclosure.is_local {
            let complaint =
                format_args!("{head} cannot be local: it ends with its encapsulate or book.");
            return Some(Err(Rejection::invalid(complaint)));
        }
        Some(result)
    }

    fn change_setting(&mut self, head: &str, args: &[Object]) -> Option<Admitted> {
        let settings = &mut self.world.settings;
        Some(match (head, args) {
            ("PROGRAM" | "LOGIC", []) => {
                settings.program_mode = head == "PROGRAM";
                Ok(())
            }
            ("SET-IGNORE-OK", [value]) => is_allowed(value).map(|it| settings.ignore_ok = it),
            ("SET-IRRELEVANT-FORMALS-OK", [value]) => {
                is_allowed(value).map(|it| settings.irrelevant_formals_ok = it)
            }
            ("SET-VERIFY-GUARDS-EAGERNESS", [level]) => {
                eagerness(level).map(|it| settings.eagerness = it)
            }
            ("SET-WELL-FOUNDED-RELATION", [relation]) => self
                .well_founded(relation)
                .map(|it| self.world.settings.well_founded = it),
            ("SET-REWRITE-STACK-LIMIT", [limit]) => self.set_depth_limit(limit),
            ("SET-BACKCHAIN-LIMIT", [limit]) => self.set_backchain_limit(limit),
            ("SET-PROVER-STEP-LIMIT", [limit]) => self.set_step_limit(limit),
            _ => return None,
        })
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

/// From `T`, `NIL`, or `:WARN`, which allows too.
fn is_allowed(value: &Object) -> Admitted<bool> {
    if !value.is_nil() && !value.is(s::T) && value.keyword() != Some("WARN") {
        reject!("the setting is T, NIL or :WARN, not {value}.");
    }
    Ok(!value.is_nil())
}

fn eagerness(level: &Object) -> Admitted<Eagerness> {
    Ok(match level.natural() {
        Some(0) => Eagerness::Never,
        Some(1) => Eagerness::IfGuarded,
        Some(2 | 3) => Eagerness::Always,
        _ => reject!("the eagerness is 0, 1, 2 or 3, not {level}."),
    })
}
