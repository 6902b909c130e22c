//! What the rewriter assumed and what it was backchaining on, as break-rewrite prints them.

use super::{Printer, Shown, written};
use crate::logic::{TypeAlist, TypeSet};
use crate::trace::Ancestors;
use std::fmt::Write;

/// The terms that have one type.
struct Group<'a> {
    types: TypeSet,
    terms: Vec<Shown<'a>>,
}

pub(crate) fn type_alist(printer: Printer, type_alist: &TypeAlist) -> String {
    written(|out| {
        writeln!(out, "\nDecoded type-alist:")?;
        for group in groups(printer, type_alist) {
            writeln!(out, "-----\nTerms with type {}:", group.types.decoded())?;
            for term in group.terms {
                writeln!(out, "{}", term.at(0))?;
            }
        }
        Ok(())
    })
}

fn groups<'a>(printer: Printer<'a>, type_alist: &TypeAlist) -> Vec<Group<'a>> {
    let mut groups = Vec::<Group>::new();
    for (term, types) in type_alist.current() {
        let only_truth_matters = matches!(
            *types,
            TypeSet::T | TypeSet::NIL | TypeSet::NON_NIL | TypeSet::BOOLEAN
        );
        let shown = printer.object(&printer.vocabulary.untranslate(term, only_truth_matters));
        match groups.iter_mut().find(|group| group.types == *types) {
            Some(group) => group.terms.push(shown),
            None => groups.push(Group {
                types: *types,
                terms: vec![shown],
            }),
        }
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
