//! When a `defun` repeats an earlier one.

use super::admitter::Admitter;
use super::definition::Definition;
use super::rejection::{Admitted, reject};
use crate::lisp::{Object, Symbol, list};

/// How a clique stands to what is defined already.
#[derive(Clone, Copy, PartialEq)]
pub enum Repetition {
    New,
    /// It is in `:program` mode so far, and is to be admitted to the logic.
    Reclassifying,
    Redundant,
}

/// All that a repeat must keep, whatever its mode.
pub fn signature(definition: &Definition, clique: &[Definition]) -> Object {
    let mut names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
    names.sort_by(|a, b| a.order(*b));
    list![
        Symbol::acl2("DEFUN"),
        Object::symbols(&definition.formals),
        &definition.body,
        definition.declared.guard(),
        Object::symbols(&names),
    ]
}

impl Admitter<'_> {
    /// A signature has its clique's names, so the answer is the same for each function.
    pub(super) fn repetition(
        &self,
        clique: &[Definition],
        is_program: bool,
    ) -> Admitted<Repetition> {
        let mut repetition = Repetition::New;
        for definition in clique {
            let name = definition.name;
            let Some(old) = self.world.function(name).filter(|it| it.body.is_some()) else {
                continue;
            };
            if self.world.signatures.get(&name) != Some(&signature(definition, clique)) {
                reject!("the name {name} is in use, with another body, guard or clique.");
            }
            repetition = if old.is_program && !is_program {
                Repetition::Reclassifying
            } else {
                Repetition::Redundant
            };
            // A second pass believes the measure, and an induction is made of it.
            let measure = definition.declared.xargs.get("MEASURE");
            let is_measured = !is_program && !old.clique.is_empty();
            if is_measured && old.given_measure.as_ref() != measure {
                reject!("the name {name} is in use, with another measure.");
            }
        }
        Ok(repetition)
    }
}
