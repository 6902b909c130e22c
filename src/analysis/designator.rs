//! Which rules does a name or a rune stand for? ACL2 calls either a runic designator.

use crate::error::{Error, Result};
use crate::lisp::{Object, Reader, Symbol};
use crate::logic::{Rune, RuneClass, Vocabulary};
use crate::store::{NamedRule, RuleId, Scope, Trace, World};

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
    let meant = |name: Symbol| Object::from(vocabulary.unalias(name));
    match (designator.symbol(), designator.nth(1).symbol()) {
        (Some(name), _) => rune.answers_to(&meant(name)),
        (None, Some(name)) => {
            let parts = [designator.car().clone(), meant(name)];
            rune.answers_to(&Object::dotted(parts, designator.nthcdr(2).clone()))
        }
        (None, None) => false,
    }
}

/// The name in `designator`, or the function that it is a macro alias of.
pub(crate) fn name(trace: &Trace, scope: &Scope, designator: &Object) -> Result<Option<Symbol>> {
    let vocabulary = scope.vocabulary(trace)?;
    let name = designator.symbol().or(designator.nth(1).symbol());
    Ok(name.map(|name| vocabulary.unalias(name)))
}

/// A rune, and those of its rules whose function symbols came up in the run.
pub(crate) struct Designated {
    pub rune: Rune,
    pub rules: Vec<RuleId>,
}

/// The runes that `designator` stands for, in `world` or elsewhere in the run; failing any, those of
/// its name in any package. As in a theory, a function's name stands for its definition.
pub(crate) fn runes(
    trace: &Trace,
    scope: &Scope,
    world: Option<&World>,
    designator: &Object,
) -> Result<Vec<Designated>> {
    let Some(sought) = name(trace, scope, designator)? else {
        return Ok(Vec::new());
    };
    let vocabulary = scope.vocabulary(trace)?;
    let mut rules = trace.rules(scope.run.id)?;
    rules.retain(|rule| rule.rune.name() == sought.name());
    let mut runes = Vec::new();
    for name in world.iter().flat_map(|world| &world.names) {
        if name.symbol().name() == sought.name() {
            runes.extend(name.runes().into_iter().map(|it| it.rune));
        }
    }
    for rule in &rules {
        if !runes.contains(&rule.rune) {
            runes.push(rule.rune.clone());
        }
    }
    if designator.is_cons() || runes.iter().any(|rune| rune.base() == sought) {
        runes.retain(|rune| designates(vocabulary, designator, rune));
    }
    let is_definition = |rune: &Rune| rune.known_class() == Some(RuneClass::Definition);
    if !designator.is_cons() && runes.first().is_some_and(is_definition) {
        runes.retain(is_definition);
    }
    let with_rules = |rune: Rune| Designated {
        rules: ids_where(&rules, |it| *it == rune),
        rune,
    };
    Ok(runes.into_iter().map(with_rules).collect())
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
