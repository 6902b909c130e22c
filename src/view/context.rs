//! What the rewriter assumed and what it was backchaining on, as break-rewrite prints them.

use super::{Printer, written};
use crate::engine::builtin::term_order;
use crate::logic::{Term, TypeAlist, TypeSet};
use crate::trace::Ancestors;
use std::fmt::Write;

/// ACL2 lists the terms of these types first.
const TRUTH_TYPES: [TypeSet; 3] = [TypeSet::T, TypeSet::NON_NIL, TypeSet::NIL];

/// The terms that have one type.
struct Group<'a> {
    types: TypeSet,
    terms: Vec<&'a Term>,
}

pub(crate) fn type_alist(printer: Printer, type_alist: &TypeAlist) -> String {
    written(|out| {
        writeln!(out, "\nDecoded type-alist:")?;
        for group in groups(type_alist) {
            writeln!(out, "-----\nTerms with type {}:", group.types.decoded())?;
            let only_truth_matters =
                TRUTH_TYPES.contains(&group.types) || group.types == TypeSet::BOOLEAN;
            for term in group.terms {
                let spelled = printer.vocabulary.untranslate(term, only_truth_matters);
                writeln!(out, "{}", printer.object(&spelled).at(0))?;
            }
        }
        Ok(())
    })
}

/// In ACL2's order: those about truth, and then each type before any that includes it.
fn groups(type_alist: &TypeAlist) -> Vec<Group<'_>> {
    let mut groups = Vec::<Group>::new();
    for &(ref term, types) in type_alist.current() {
        if let Some(group) = groups.iter_mut().find(|group| group.types == types) {
            group.terms.push(term);
            continue;
        }
        let wider = groups.iter().position(|group| types.is_within(group.types));
        let terms = vec![term];
        groups.insert(wider.unwrap_or(groups.len()), Group { types, terms });
    }
    groups.sort_by_key(|group| {
        let place = TRUTH_TYPES.iter().position(|it| *it == group.types);
        place.unwrap_or(TRUTH_TYPES.len())
    });
    for group in &mut groups {
        group.terms.sort_by(|one, other| term_order(one, other));
    }
    groups
}

pub(crate) fn ancestors(printer: Printer, ancestors: &Ancestors) -> String {
    if ancestors.is_empty() {
        return "Ancestors stack is empty.\n".into();
    }
    written(|out| {
        writeln!(out, "Ancestors stack (most recent entry on top):")?;
        for (index, ancestor) in ancestors.iter().enumerate() {
            let hyp = printer.term(&ancestor.hyp);
            writeln!(out, "{}", hyp.labelled(&format!("{index:2}. Hyp: ")))?;
            let runes = if ancestor.runes.cdr().is_nil() {
                printer
                    .object(ancestor.runes.car())
                    .labelled("     Rune:  ")
            } else {
                printer.object(&ancestor.runes).labelled("     Runes: ")
            };
            writeln!(out, "{runes}")?;
        }
        Ok(())
    })
}
