//! `defun` and `mutual-recursion`. The functions that one event defines are its clique.

use super::admitter::Admitter;
use super::definition::{Definition, Translated, clique_xarg};
use super::formulas::call_on_formals;
use super::paths::Paths;
use super::redundancy::{Repetition, signature};
use super::rejection::{Admitted, reject};
use super::relevance::check_relevance;
use crate::engine::builtin::terms::{equality, is_abbreviation};
use crate::engine::builtin::world::{Function, Lemma};
use crate::lisp::{Object, Symbol, s};
use crate::logic::{Code, Rule, RuleClass, Rune, Term};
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
        let names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
        let Some(&first) = names.first() else {
            return Ok(());
        };
        if names
            .iter()
            .enumerate()
            .any(|(index, name)| names[..index].contains(name))
        {
            reject!("a mutual-recursion cannot define one name twice.");
        }
        let mode = self.defun_mode(&clique)?;
        let verifies_guards = mode == DefunMode::Logic && self.verifies_guards(&clique)?;
        let repetition = self.repetition(&clique, mode == DefunMode::Program)?;
        if repetition == Repetition::Redundant {
            let is_verified = self
                .world
                .function(first)
                .is_some_and(|it| it.has_verified_guards);
            if verifies_guards && !is_verified {
                reject!("{first} is defined already, with unverified guards. Use verify-guards.");
            }
        } else {
            self.declare_functions(&clique, mode, repetition)?;
            self.define(&clique, &names, mode)?;
            if verifies_guards || self.is_in_prelude() {
                self.accept_guards(&names)?;
            }
            if clique.iter().any(|it| it.declared.has_guard()) {
                self.note(format!(
                    "the guard of {first} is accepted, and not verified."
                ));
            }
        }
        for definition in clique.iter().filter(|it| it.is_disabled) {
            self.disable_event(definition.name);
        }
        Ok(())
    }

    fn defun_mode(&self, clique: &[Definition]) -> Admitted<DefunMode> {
        let mode = match clique_xarg(clique, "MODE")? {
            None if self.world.settings.program_mode => DefunMode::Program,
            None => DefunMode::Logic,
            Some(mode) => match mode.keyword() {
                Some("PROGRAM") => DefunMode::Program,
                Some("LOGIC") => DefunMode::Logic,
                _ => reject!("the mode {mode} is neither :logic nor :program."),
            },
        };
        let verifies = clique_xarg(clique, "VERIFY-GUARDS")?.is_some_and(|it| !it.is_nil());
        if mode == DefunMode::Program && verifies {
            reject!("the guards of a :program mode function cannot be verified.");
        }
        Ok(mode)
    }

    /// Makes the names and arities known, and no more, so that the bodies can be translated and
    /// their termination proved.
    fn declare_functions(
        &mut self,
        clique: &[Definition],
        mode: DefunMode,
        repetition: Repetition,
    ) -> Admitted {
        for definition in clique {
            if repetition == Repetition::New {
                self.introduce_new(&definition.name.into(), signature(definition, clique))?;
            }
            let function = Function {
                formals: definition.formals.clone(),
                is_program: mode == DefunMode::Program,
                is_system: self.is_in_prelude(),
                given_measure: definition.declared.xargs.get("MEASURE").cloned(),
                ..Function::default()
            };
            self.world.add_function(definition.name, function);
        }
        Ok(())
    }

    /// Checks a clique that has been declared, and gives its functions their meaning.
    fn define(&mut self, clique: &[Definition], names: &[Symbol], mode: DefunMode) -> Admitted {
        let functions: Vec<Translated> = clique
            .iter()
            .map(|definition| self.translate_definition(definition))
            .collect::<Admitted<_>>()?;
        self.check_code(&functions, names, mode)?;
        let paths: Vec<Paths> = functions
            .iter()
            .map(|function| Paths::through(&function.body.code, names))
            .collect();
        let mut recursive: &[Symbol] = &[];
        if names.len() == 1 && paths[0].calls.is_empty() {
            check_no_termination_advice(&clique[0], mode)?;
        } else if mode == DefunMode::Logic {
            self.admit_recursion(clique, &functions, &paths)?;
            recursive = names;
        }
        for Translated {
            definition,
            body,
            guard,
            ..
        } in &functions
        {
            self.install_body(definition.name, &body.term, recursive);
            let mut callees = Vec::from_iter(body.code.unchecked_functions());
            callees.extend(guard.unchecked_functions());
            self.world.function_mut(definition.name).unchecked_callees = callees;
        }
        if mode == DefunMode::Logic {
            self.add_definition_rules(&functions, paths, recursive);
        }
        Ok(())
    }

    /// What ACL2 asks of a clique as a program.
    fn check_code(&mut self, clique: &[Translated], names: &[Symbol], mode: DefunMode) -> Admitted {
        let bodies: Vec<(Symbol, &Code)> = clique
            .iter()
            .map(|it| (it.definition.name, &it.body.code))
            .collect();
        self.count_values(&bodies)?;
        for function in clique {
            self.check_values(&function.guard, 1)?;
            if mode == DefunMode::Logic {
                for part in function.parts() {
                    self.check_logic_mode(part)?;
                }
            }
            let callees = function.body.code.functions();
            if names.len() > 1 && !names.iter().any(|name| callees.contains(name)) {
                let name = function.definition.name;
                reject!("{name} calls no function of its mutual-recursion. Define it apart.");
            }
        }
        if self.world.settings.irrelevant_formals_ok {
            return Ok(());
        }
        check_relevance(clique)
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
        clique: &[Translated],
        paths: Vec<Paths>,
        recursive: &[Symbol],
    ) {
        let mut normal_bodies = Vec::new();
        for Translated {
            definition, body, ..
        } in clique
        {
            normal_bodies.push((definition.name, self.prover().normalize(&body.term)));
        }
        let is_subversive = self.is_subversive(&paths);
        for ((function, paths), (name, normal)) in clique.iter().zip(paths).zip(&normal_bodies) {
            let lhs = call_on_formals(*name, &function.definition.formals);
            let axiom = equality(&lhs, &function.body.term);
            let rune = self.add_definition_runes(*name, recursive);
            let lemma = Rc::new(self.definition_lemma(rune, lhs, normal, recursive));
            let function = self.world.function_mut(*name);
            function.axioms = vec![axiom.clone()];
            function.definition = Some(lemma.clone());
            function.lemmas = vec![lemma];
            if is_subversive {
                self.constrain_by(&axiom);
            } else if recursive.len() == 1 {
                function.cases = paths.cases;
            }
        }
        if !is_subversive {
            self.deduce_types(&normal_bodies);
        }
    }

    /// Whether termination may have rested on a local witness, so that nothing may be concluded
    /// from it: neither an induction nor a type.
    fn is_subversive(&self, paths: &[Paths]) -> bool {
        paths
            .iter()
            .flat_map(|it| &it.calls)
            .any(|ruled| self.is_constrained(&[&ruled.tests[..], ruled.call.args()].concat()))
    }

    /// Adds a function's runes, and gives the one for its definition.
    fn add_definition_runes(&mut self, name: Symbol, recursive: &[Symbol]) -> Rune {
        let rune = self.world.add_rune(s::DEFINITION, name);
        if !recursive.is_empty() {
            self.world.add_rune(s::INDUCTION, name);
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

fn check_no_termination_advice(definition: &Definition, mode: DefunMode) -> Admitted {
    let keys: &[&str] = match mode {
        DefunMode::Logic => &["MEASURE", "HINTS"],
        DefunMode::Program => &["MEASURE"],
    };
    for key in keys {
        if definition.declared.xargs.get(key).is_some() {
            let name = definition.name;
            reject!("{name} is not recursive, so it has no use for :{key}.");
        }
    }
    Ok(())
}
