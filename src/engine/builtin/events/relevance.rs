//! Irrelevant formals: those that are only passed round a recursion, and so hint at a slip.

use super::definition::Translated;
use super::rejection::{Admitted, reject};
use crate::lisp::Symbol;
use crate::logic::Term;
use rustc_hash::FxHashSet;

/// A function of the clique, and the formals that are so far known to matter.
struct Member<'d> {
    name: Symbol,
    formals: &'d [Symbol],
    /// With no lambda application.
    body: Term,
    relevant: FxHashSet<Symbol>,
}

impl<'d> Member<'d> {
    /// A formal that the guard or the measure has, or that is declared ignored, is never blamed.
    fn new(function: &Translated<'d>) -> Self {
        let definition = function.definition;
        let declared = &definition.declared.variables;
        let mut relevant = FxHashSet::from_iter(function.guard.0.variables());
        relevant.extend(function.measure.iter().flat_map(|it| it.code.0.variables()));
        relevant.extend(declared.ignored.iter().chain(&declared.ignorable));
        Self {
            name: definition.name,
            formals: &definition.formals,
            body: function.body.code.0.without_lambdas(),
            relevant,
        }
    }
}

/// Checks that just the formals that are declared irrelevant are so.
pub fn check_relevance(clique: &[Translated]) -> Admitted {
    let mut members: Vec<Member> = clique.iter().map(Member::new).collect();
    while grow(&mut members) {}
    for (
        Member {
            name,
            formals,
            relevant,
            ..
        },
        function,
    ) in members.iter().zip(clique)
    {
        for formal in *formals {
            let is_declared = function.definition.declared.irrelevant.contains(formal);
            match (relevant.contains(formal), is_declared) {
                (true, true) => reject!("the formal {formal} of {name} is not irrelevant."),
                (false, false) => reject!(
                    "the formal {formal} of {name} has no bearing on its value, \
                     and is not declared irrelevant."
                ),
                _ => {}
            }
        }
    }
    Ok(())
}

/// Says whether any more formals were found to matter.
fn grow(members: &mut [Member]) -> bool {
    let mut has_grown = false;
    for index in 0..members.len() {
        for variable in relevant_variables(&members[index].body, members) {
            has_grown |= members[index].relevant.insert(variable);
        }
    }
    has_grown
}

/// The variables of `body`, but for those that are only in arguments for irrelevant formals.
fn relevant_variables(body: &Term, members: &[Member]) -> Vec<Symbol> {
    let mut variables = Vec::new();
    let mut pending = vec![body];
    let mut seen = FxHashSet::default();
    while let Some(term) = pending.pop() {
        variables.extend(term.variable());
        let callee = members.iter().find(|it| term.function() == Some(it.name));
        for (index, arg) in term.args().iter().enumerate() {
            let matters = callee.is_none_or(|it| it.relevant.contains(&it.formals[index]));
            if matters && seen.insert(arg) {
                pending.push(arg);
            }
        }
    }
    variables
}
