//! From an event's forms to terms and values, with ACL2's checks on the way.

use super::admitter::Admitter;
use super::rejection::{Admitted, Reason, reject};
use crate::engine::builtin::eval::Stuck;
use crate::engine::builtin::exports::EXPORTS;
use crate::lisp::{Object, Symbol};
use crate::logic::{Code, Term, TranslateError, Translator};

/// A form, both as it is executed and as the logic sees it.
pub struct Translation {
    pub code: Code,
    pub term: Term,
}

impl Admitter<'_> {
    /// Lends `translate` a translator that knows the world's macros.
    pub(super) fn with_translator<T>(
        &self,
        translate: impl FnOnce(Translator) -> Result<T, TranslateError>,
    ) -> Admitted<T> {
        let expand = |form: &Object| {
            let expansion = self.expand(form)?;
            Some(expansion.map_err(|rejection| TranslateError::UserMacro(rejection.into())))
        };
        let translator = Translator::new(&self.world.vocabulary).with_macros(&expand);
        Ok(translate(translator)?)
    }

    pub(super) fn distinct_variables(&self, forms: &[Object]) -> Admitted<Vec<Symbol>> {
        self.with_translator(|translator| translator.distinct_variables(forms))
    }

    /// It may call a function of ACL2's that the prelude lacks, since code is only checked.
    pub(super) fn code(&self, form: &Object) -> Admitted<Code> {
        let ignore_ok = self.world.settings.ignore_ok;
        let is_acl2s = |name| EXPORTS.is_taken(name);
        self.with_translator(|it| it.for_code(ignore_ok).accepting(is_acl2s).term(form))
            .map(Code)
    }

    pub(super) fn translate(&self, form: &Object) -> Admitted<Translation> {
        let term = self.with_translator(|translator| translator.term(form))?;
        let code = self.code(form)?;
        Ok(Translation { code, term })
    }

    /// A term of the logic, which calls no `:program` mode function.
    pub(super) fn logical(&self, form: &Object) -> Admitted<Term> {
        let Translation { code, term } = self.translate(form)?;
        self.check_logic_mode(&code)?;
        Ok(term)
    }

    pub(super) fn check_logic_mode(&self, code: &Code) -> Admitted {
        for name in code.functions() {
            if self.world.function(name).is_some_and(|it| it.is_program) {
                reject!("{name} is in :program mode, so the logic cannot use it.");
            }
        }
        Ok(())
    }

    /// The one value of a form that has no variables.
    pub(super) fn evaluate(&self, form: &Object) -> Admitted<Object> {
        let translation = self.translate(form)?;
        self.check_values(&translation.code, 1)?;
        self.execute(form, &translation)
    }

    /// The same for a form with any number of values, which come as a list.
    pub(super) fn evaluate_all(&self, form: &Object) -> Admitted<Object> {
        let translation = self.translate(form)?;
        let count = self.value_count(&translation.code, &[]).unwrap_or(1);
        self.check_values(&translation.code, count)?;
        self.execute(form, &translation)
    }

    /// The value of a form that has no variables, or a sentence on why it has none.
    pub fn value(&self, form: &Object) -> Result<Object, String> {
        self.evaluate(form).map_err(|why| why.to_string())
    }

    fn execute(&self, form: &Object, translation: &Translation) -> Admitted<Object> {
        let value = match translation.code.0.variables().first() {
            Some(name) => Err(Stuck::Unbound(*name)),
            None => self
                .prover()
                .evaluator()
                .evaluate(&translation.term, &[], &[]),
        };
        value.map_err(|source| {
            let form = form.clone();
            Reason::Evaluation { form, source }.into()
        })
    }
}

/// Checks that `code`, which is that `part` of the definition of `name`, has no other variables
/// than its `formals`.
pub fn check_closed(code: &Code, formals: &[Symbol], part: &str, name: Symbol) -> Admitted {
    match code.0.variables().iter().find(|it| !formals.contains(it)) {
        Some(free) => reject!("the {part} of {name} has the free variable {free}."),
        None => Ok(()),
    }
}
