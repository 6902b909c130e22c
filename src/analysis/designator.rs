//! Which rules does a name or a rune stand for? ACL2 calls either a runic designator.

use crate::error::{Error, Result};
use crate::lisp::{Object, Reader};
use crate::logic::{Rune, Vocabulary};
use crate::store::{NamedRule, RuleId, Scope, Trace};

/// Reads a rule's name or a rune, as the user typed it, quoted or not.
pub(crate) fn read(trace: &Trace, scope: &Scope, text: &str) -> Result<Object> {
    let style = &scope.vocabulary(trace)?.style;
    let form = Reader::pasted(text, style)
        .map_err(|error| Error::input(format!("in the rule `{text}`: {error}")))?;
    Ok(form.unquoted().unwrap_or(&form).clone())
}

/// Whether `designator` stands for `rune`, itself or as a macro alias.
pub(crate) fn designates(vocabulary: &Vocabulary, designator: &Object, rune: &Rune) -> bool {
    if rune.answers_to(designator) {
        return true;
    }
    designator
        .symbol()
        .is_some_and(|name| rune.base() == vocabulary.unalias(name))
}

/// The rules that `designator` stands for; failing any, those of its name in any package.
pub(crate) fn rules(trace: &Trace, scope: &Scope, designator: &Object) -> Result<Vec<RuleId>> {
    let vocabulary = scope.vocabulary(trace)?;
    let all = trace.rules(scope.run.id)?;
    let exact = ids_where(&all, |rune| designates(vocabulary, designator, rune));
    if !exact.is_empty() {
        return Ok(exact);
    }
    Ok(ids_where(&all, |rune| rune.name() == designator.name()))
}

/// The ids of the rules whose runes are `wanted`.
pub(super) fn ids_where(rules: &[NamedRule], wanted: impl Fn(&Rune) -> bool) -> Vec<RuleId> {
    rules
        .iter()
        .filter(|rule| wanted(&rule.rune))
        .map(|rule| rule.id)
        .collect()
}
