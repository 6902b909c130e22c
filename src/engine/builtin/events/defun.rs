//! `defun` and `mutual-recursion`. The functions that one event defines are its clique.

use super::admitter::Admitter;
use super::definition::{Definition, clique_xarg};
use super::formulas::call_on_formals;
use super::paths::Paths;
use super::rejection::{Admitted, reject};
use crate::engine::builtin::terms::{equality, is_abbreviation};
use crate::engine::builtin::world::{Function, Lemma};
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::{Rule, RuleClass, Rune, Term};
use std::rc::Rc;
use std::sync::Arc;

/// The `:mode` of a definition. The logic knows nothing of a `:program` mode function.
#[derive(Clone, Copy, PartialEq)]
enum DefunMode {
    Logic,
    Program,
}

impl Admitter<'_> {
    pub(super) fn defuns(&mut self, forms: &[Object]) -> Admitted {
        let clique: Vec<Definition> = forms
            .iter()
            .map(|form| self.parse_defun(form))
            .collect::<Admitted<_>>()?;
        let mode = self.defun_mode(&clique);
        let new = self.declare_functions(&clique, mode)?;
        if new == 0 {
            return Ok(());
        }
        if new < clique.len() {
            reject!("some of these functions are defined already, and others are not.");
        }
        let bodies: Vec<Term> = clique
            .iter()
            .map(|definition| self.body(definition, mode))
            .collect::<Admitted<_>>()?;

        let names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
        let calls_clique = |body: &Term| body.functions().iter().any(|name| names.contains(name));
        let mut recursive: &[Symbol] = &[];
        if mode == DefunMode::Logic && bodies.iter().any(calls_clique) {
            self.admit_recursion(&clique, &bodies)?;
            recursive = &names;
        }
        if clique.iter().any(|it| it.declared.has_guard) {
            let first = names[0];
            self.note(format!(
                "the guard of {first} is accepted, and not verified."
            ));
        }

        for (name, body) in names.iter().zip(&bodies) {
            self.install_body(*name, body, recursive);
        }
        if mode == DefunMode::Logic {
            self.add_definition_rules(&clique, &bodies, recursive);
        }
        Ok(())
    }

    fn defun_mode(&self, clique: &[Definition]) -> DefunMode {
        let is_program = match clique_xarg(clique, "MODE") {
            Some(mode) => mode.keyword() == Some("PROGRAM"),
            None => self.world.settings.program_mode,
        };
        if is_program {
            DefunMode::Program
        } else {
            DefunMode::Logic
        }
    }

    /// Makes the names and arities known, and no more, so that the bodies can be translated and
    /// their termination proved. Gives how many of the definitions are not redundant.
    fn declare_functions(&mut self, clique: &[Definition], mode: DefunMode) -> Admitted<usize> {
        let is_program = mode == DefunMode::Program;
        let mut new = 0;
        for definition in clique {
            let formals = Object::symbols(&definition.formals);
            let signature = list![formals, &definition.body, is_program];
            if let Some(name) = self.introduce(&definition.name.into(), signature)? {
                let function = Function {
                    formals: definition.formals.clone(),
                    is_program,
                    is_system: self.is_in_prelude(),
                    ..Function::default()
                };
                self.world.add_function(name, function);
                new += 1;
            }
        }
        Ok(new)
    }

    /// The translated body, which must use the formals and no other variables.
    fn body(&self, definition: &Definition, mode: DefunMode) -> Admitted<Term> {
        let Definition { name, formals, .. } = definition;
        let body = match mode {
            DefunMode::Program => self.translate(&definition.body)?,
            DefunMode::Logic => self.logical(&definition.body)?,
        };
        let used = body.variables();
        if let Some(free) = used.iter().find(|it| !formals.contains(it)) {
            reject!("the body of {name} has the free variable {free}.");
        }
        if self.world.settings.ignore_ok {
            return Ok(body);
        }
        for formal in formals {
            // A formal that is used only for execution is gone from the translated body.
            let is_used = used.contains(formal) || mentions(&definition.body, *formal);
            if !is_used && !definition.declared.ignorable.contains(formal) {
                reject!("the formal {formal} of {name} is not used, and is not declared ignored.");
            }
        }
        Ok(body)
    }

    /// `recursive` has the clique's names, or none if it is not recursive.
    fn install_body(&mut self, name: Symbol, body: &Term, recursive: &[Symbol]) {
        let callees = body
            .functions()
            .into_iter()
            .filter_map(|callee| self.world.function(callee));
        let highest_callee = callees.map(|it| it.level).max().unwrap_or(0);
        let function = self.world.function_mut(name);
        function.body = Some(body.clone());
        function.level = highest_callee + 1;
        function.clique = recursive.to_vec();
    }

    /// Makes the rules of an admitted clique.
    fn add_definition_rules(
        &mut self,
        clique: &[Definition],
        bodies: &[Term],
        recursive: &[Symbol],
    ) {
        let mut normal_bodies = Vec::new();
        for (definition, body) in clique.iter().zip(bodies) {
            normal_bodies.push((definition.name, self.prover().normalize(body)));
        }
        let is_subversive = self.is_subversive(bodies, recursive);
        for ((definition, body), (name, normal)) in clique.iter().zip(bodies).zip(&normal_bodies) {
            let lhs = call_on_formals(*name, &definition.formals);
            let axiom = equality(&lhs, body);
            let rune = self.add_definition_runes(definition, recursive);
            let lemma = Rc::new(self.definition_lemma(rune, lhs, normal, recursive));
            let function = self.world.function_mut(*name);
            function.axioms = vec![axiom.clone()];
            function.definition = Some(lemma.clone());
            function.lemmas = vec![lemma];
            if is_subversive {
                self.constrain_by(&axiom);
            } else if recursive.len() == 1 {
                function.cases = Paths::through(body, recursive).cases;
            }
        }
        if !is_subversive {
            self.deduce_types(&normal_bodies);
        }
    }

    /// Whether termination may have rested on a local witness, so that nothing may be concluded
    /// from it: neither an induction nor a type.
    fn is_subversive(&self, bodies: &[Term], recursive: &[Symbol]) -> bool {
        bodies
            .iter()
            .flat_map(|body| Paths::through(body, recursive).calls)
            .any(|ruled| self.is_constrained(&[&ruled.tests[..], ruled.call.args()].concat()))
    }

    /// Adds a function's runes, and gives the one for its definition.
    fn add_definition_runes(&mut self, definition: &Definition, recursive: &[Symbol]) -> Rune {
        let name = definition.name;
        let rune = self.world.add_rune(s::DEFINITION, name);
        if definition.is_disabled {
            self.world.theory.disable(&rune);
        }
        if !recursive.is_empty() {
            let induction = self.world.add_rune(s::INDUCTION, name);
            if definition.is_disabled {
                self.world.theory.disable(&induction);
            }
        }
        self.world.add_rune(s::EXECUTABLE_COUNTERPART, name);
        self.world.add_rune(s::TYPE_PRESCRIPTION, name);
        rune
    }

    fn definition_lemma(&self, rune: Rune, lhs: Term, rhs: &Term, recursive: &[Symbol]) -> Lemma {
        let class = if recursive.is_empty() && is_abbreviation(lhs.variable_count(), rhs) {
            RuleClass::Abbreviation
        } else {
            RuleClass::Definition
        };
        let mut controllers = Vec::new();
        for &name in recursive {
            if let Some(function) = self.world.function(name) {
                controllers.push((name, function.measured.clone()));
            }
        }
        let rule = Rule::new(rune, (class, s::EQUAL), Vec::new(), lhs, rhs.clone());
        Lemma {
            rule: Arc::new(rule),
            loop_stopper: Vec::new(),
            limits: Vec::new(),
            match_once: false,
            controllers,
        }
    }
}

/// Whether `name` occurs in `form`, outside quotations.
fn mentions(form: &Object, name: Symbol) -> bool {
    if form.is(name) {
        return true;
    }
    !form.car().is(s::QUOTE) && form.iter().any(|part| deep(|| mentions(part, name)))
}
