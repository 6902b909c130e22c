//! All that differs between the settings of two proofs, whether or not it mattered.

use super::Label;
use super::setting::Setting;
use crate::error::Result;
use crate::lisp::{Object, Symbol};
use crate::logic::Rune;
use crate::store::{Hints, Name, World};

/// What the new proof had that the old one did not, and the reverse. The latest names come first.
#[derive(Default)]
pub(crate) struct Differences {
    pub added: Vec<Symbol>,
    pub removed: Vec<Symbol>,
    /// Those with other runes, or with a rule whose statements were both recorded and differ.
    pub restated: Vec<Symbol>,
    pub enabled: Vec<Rune>,
    pub disabled: Vec<Rune>,
    pub hints: Vec<HintChange>,
}

/// A hint that one proof lacks, or has with another value.
pub(crate) struct HintChange {
    pub keyword: Object,
    /// For each proof that has it. The value is `NIL` if it was not recorded.
    pub values: Vec<HintValue>,
}

pub(crate) struct HintValue {
    pub label: Label,
    pub value: Object,
}

/// Absent if a world was not recorded.
pub(super) fn differences(old: &Setting, new: &Setting) -> Result<Option<Differences>> {
    let (Some(old_world), Some(new_world)) = (&old.world, &new.world) else {
        return Ok(None);
    };
    let mut differences = Differences {
        added: only_in(new_world, old_world),
        removed: only_in(old_world, new_world),
        hints: hint_changes(old, new),
        ..Differences::default()
    };
    for new_name in new_world.names.iter().rev() {
        if let Some(old_name) = old_world.name(new_name.symbol()) {
            differences.compare(old, old_name, new, new_name)?;
        }
    }
    Ok(Some(differences))
}

impl Differences {
    fn compare(
        &mut self,
        old: &Setting,
        old_name: &Name,
        new: &Setting,
        new_name: &Name,
    ) -> Result {
        let old_runes = old_name.runes();
        let new_runes = new_name.runes();
        let mut is_restated = old_runes.len() != new_runes.len();
        for after in new_runes {
            let Some(before) = old_runes.iter().find(|it| it.rune == after.rune) else {
                is_restated = true;
                continue;
            };
            is_restated |= old.restatement(&after.rune, new)?.is_some();
            let (Some(old), Some(new)) = (old.theories.last(), new.theories.last()) else {
                continue;
            };
            match (old.is_enabled(before.nume), new.is_enabled(after.nume)) {
                (false, true) => self.enabled.push(after.rune),
                (true, false) => self.disabled.push(after.rune),
                _ => {}
            }
        }
        if is_restated {
            self.restated.push(new_name.symbol());
        }
        Ok(())
    }
}

fn only_in(world: &World, other: &World) -> Vec<Symbol> {
    let symbols = world.names.iter().rev().map(Name::symbol);
    symbols.filter(|it| other.name(*it).is_none()).collect()
}

pub(super) fn hint_changes(one: &Setting, other: &Setting) -> Vec<HintChange> {
    let (Some(ours), Some(theirs)) = (one.hints.last(), other.hints.last()) else {
        return Vec::new();
    };
    let mut changes = Vec::<HintChange>::new();
    for hint in ours.0.iter().chain(theirs.0.iter()) {
        let keyword = hint.car();
        let is_known = changes.iter().any(|it| it.keyword == *keyword);
        if is_known || ours.get(keyword.name()) == theirs.get(keyword.name()) {
            continue;
        }
        let value_in = |hints: &Hints, label| {
            let value = hints.get(keyword.name())?.clone();
            Some(HintValue { label, value })
        };
        let values = [value_in(ours, one.label()), value_in(theirs, other.label())];
        changes.push(HintChange {
            keyword: keyword.clone(),
            values: values.into_iter().flatten().collect(),
        });
    }
    changes
}
