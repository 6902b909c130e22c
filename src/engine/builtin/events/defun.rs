//! `defun` and `mutual-recursion`.

use super::admission::paths;
use super::{Admitted, Admitter, Mode, option, options, unsupported};
use crate::engine::builtin::terms::{equality, is_abbreviation};
use crate::engine::builtin::world::{Function, Lemma};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::{Rule, RuleClass, Term};
use std::rc::Rc;
use std::sync::Arc;

const XARGS: [&str; 10] = [
    "MEASURE",
    "GUARD",
    "GUARD-HINTS",
    "VERIFY-GUARDS",
    "HINTS",
    "MODE",
    "OTF-FLG",
    "WELL-FOUNDED-RELATION",
    "GUARD-DEBUG",
    "MEASURE-DEBUG",
];

/// A `defun` taken apart.
pub(super) struct Definition {
    pub name: Symbol,
    pub formals: Vec<Symbol>,
    body: Object,
    /// Keywords and their values.
    xargs: Vec<Object>,
    ignorable: Vec<Symbol>,
    has_guard: bool,
    is_disabled: bool,
}

impl Definition {
    pub fn xarg(&self, key: &str) -> Option<&Object> {
        option(&options(&self.xargs, &XARGS).ok()?, key)
    }
}

impl Admitter<'_> {
    fn parse_defun(&self, form: &Object) -> Admitted<Definition> {
        let items = form
            .items()
            .filter(|_| matches!(form.car().system_name(), "DEFUN" | "DEFUND"))
            .unwrap_or_default();
        let [event, name, formals, middle @ .., body] = &items[..] else {
            return Err(format!(
                "{form} is not of the form (defun name formals body)."
            ));
        };
        let formals = formals
            .items()
            .ok_or_else(|| format!("the formals {formals} are not a list."))?;
        let formals = self.with_translator(|translator| translator.distinct_variables(&formals))?;
        let (mut xargs, mut ignorable, mut has_guard) = (Vec::new(), Vec::new(), false);
        for declaration in middle.iter().filter(|it| it.text().is_none()) {
            if !declaration.car().is(s::DECLARE) {
                return Err(format!("{name} has more than one form for its body."));
            }
            for item in declaration.cdr().iter() {
                match item.car().system_name() {
                    "XARGS" => xargs.extend(item.cdr().iter().cloned()),
                    "IGNORE" | "IGNORABLE" | "IRRELEVANT" => {
                        ignorable.extend(item.cdr().iter().filter_map(Object::symbol))
                    }
                    "TYPE" => has_guard = true,
                    "OPTIMIZE" => {}
                    _ => return Err(unsupported(format_args!("the declaration {item}"))),
                }
            }
        }
        let given = options(&xargs, &XARGS)?;
        has_guard |= option(&given, "GUARD").is_some();
        if let Some(relation) =
            option(&given, "WELL-FOUNDED-RELATION").filter(|relation| !relation.is(s::O_LESS))
        {
            return Err(unsupported(format_args!(
                "the well-founded relation {relation}"
            )));
        }
        if formals.iter().any(|formal| formal.system_name() == "STATE") {
            return Err(unsupported("STATE"));
        }
        let name = name
            .symbol()
            .ok_or_else(|| format!("{name} cannot be a name."))?;
        Ok(Definition {
            name,
            formals,
            body: body.clone(),
            xargs,
            ignorable,
            has_guard,
            is_disabled: event.name() == "DEFUND",
        })
    }

    pub(super) fn defuns(&mut self, forms: &[Object]) -> Admitted {
        let clique = forms
            .iter()
            .map(|form| self.parse_defun(form))
            .collect::<Admitted<Vec<_>>>()?;
        let mode = clique
            .iter()
            .find_map(|it| it.xarg("MODE"))
            .map(|mode| mode.keyword() == Some("PROGRAM"));
        let (is_program, is_system) = (
            mode.unwrap_or(self.world.settings.program_mode),
            matches!(self.mode, Mode::Booting(_)),
        );
        let mut new = 0;
        for Definition {
            name,
            formals,
            body,
            ..
        } in &clique
        {
            let signature = list![
                Object::list(formals.iter().map(|&formal| formal.into())),
                body,
                is_program
            ];
            if self.introduce(&(*name).into(), signature)?.is_some() {
                // Until it is admitted the prover knows nothing of it.
                self.world.add_function(
                    *name,
                    Function {
                        formals: formals.clone(),
                        is_program,
                        is_system,
                        ..Function::default()
                    },
                );
                new += 1;
            }
        }
        if new < clique.len() {
            return if new == 0 {
                Ok(())
            } else {
                Err("some of these functions are defined already, and others are not.".into())
            };
        }
        let bodies = clique
            .iter()
            .map(|definition| self.body(definition, is_program))
            .collect::<Admitted<Vec<Term>>>()?;
        let names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
        let is_recursive = !is_program
            && bodies
                .iter()
                .any(|body| body.functions().iter().any(|name| names.contains(name)));
        let measured = if is_recursive {
            self.admit(&clique, &bodies)?
        } else {
            vec![Vec::new(); clique.len()]
        };
        if clique.iter().any(|it| it.has_guard) {
            self.note(format!(
                "the guard of {} is accepted, and not verified.",
                names[0]
            ));
        }
        for ((definition, body), measured) in clique.iter().zip(&bodies).zip(measured) {
            let level = body
                .functions()
                .into_iter()
                .filter_map(|name| self.world.function(name))
                .map(|it| it.level)
                .max()
                .unwrap_or(0);
            let function = self.world.function_mut(definition.name);
            (function.body, function.measured, function.level) =
                (Some(body.clone()), measured, level + 1);
            function.clique = if is_recursive {
                names.clone()
            } else {
                Vec::new()
            };
        }
        if !is_program {
            self.define(&clique, &bodies);
        }
        Ok(())
    }

    fn body(&self, definition: &Definition, is_program: bool) -> Admitted<Term> {
        let Definition {
            name,
            formals,
            ignorable,
            ..
        } = definition;
        let body = if is_program {
            self.translate(&definition.body)?
        } else {
            self.logical(&definition.body)?
        };
        let used = body.variables();
        if let Some(free) = used.iter().find(|it| !formals.contains(it)) {
            return Err(format!("the body of {name} has the free variable {free}."));
        }
        // A formal that is used only for execution is gone from the translated body.
        let is_mentioned =
            |formal: &Symbol| used.contains(formal) || mentions(&definition.body, *formal);
        match formals
            .iter()
            .find(|it| !is_mentioned(it) && !ignorable.contains(it))
            .filter(|_| !self.world.settings.ignore_ok)
        {
            Some(unused) => Err(format!(
                "the formal {unused} of {name} is not used, and is not declared ignored."
            )),
            None => Ok(body),
        }
    }

    /// Makes the rules of an admitted clique.
    fn define(&mut self, clique: &[Definition], bodies: &[Term]) {
        let normal: Vec<(Symbol, Term)> = clique
            .iter()
            .zip(bodies)
            .map(|(it, body)| (it.name, self.prover().normalize(body)))
            .collect();
        let names = self.world.function_mut(clique[0].name).clique.clone();
        let controllers: Vec<_> = names
            .iter()
            .map(|name| (*name, self.world.function_mut(*name).measured.clone()))
            .collect();
        // If its termination rested on a local witness, nothing may be concluded from that.
        let is_subversive = bodies
            .iter()
            .flat_map(|body| paths(body, &names).1)
            .any(|call| self.is_constrained(&[&call.tests[..], call.call.args()].concat()));
        for ((definition, body), (name, rhs)) in clique.iter().zip(bodies).zip(&normal) {
            let lhs = Term::apply(
                *name,
                definition
                    .formals
                    .iter()
                    .copied()
                    .map(Term::var)
                    .collect::<Vec<_>>(),
            );
            let class = if names.is_empty() && is_abbreviation(lhs.counts().0, rhs) {
                RuleClass::Abbreviation
            } else {
                RuleClass::Definition
            };
            let rune = self.world.add_rune(s::DEFINITION, *name);
            let mut disabled = vec![rune.clone()];
            disabled.extend((!names.is_empty()).then(|| self.world.add_rune(s::INDUCTION, *name)));
            disabled
                .iter()
                .filter(|_| definition.is_disabled)
                .for_each(|rune| self.world.theory.disable(rune));
            self.world.add_rune(s::EXECUTABLE_COUNTERPART, *name);
            self.world.add_rune(s::TYPE_PRESCRIPTION, *name);
            let axiom = equality(&lhs, body);
            let rule = Arc::new(Rule::new(
                rune,
                (class, s::EQUAL),
                Vec::new(),
                lhs,
                rhs.clone(),
            ));
            let lemma = Rc::new(Lemma {
                rule,
                loop_stopper: Vec::new(),
                limits: Vec::new(),
                match_once: false,
                controllers: controllers.clone(),
            });
            let function = self.world.function_mut(*name);
            (function.axioms, function.definition, function.lemmas) =
                (vec![axiom.clone()], Some(lemma.clone()), vec![lemma]);
            function.cases = if names.len() == 1 && !is_subversive {
                paths(body, &names).0
            } else {
                Vec::new()
            };
            if is_subversive {
                self.constrain_by(&axiom);
            }
        }
        if !is_subversive {
            self.deduce_types(&normal);
        }
    }
}

fn mentions(form: &Object, name: Symbol) -> bool {
    form.is(name)
        || !form.car().is(s::QUOTE)
            && form
                .iter()
                .any(|part| crate::lisp::deep(|| mentions(part, name)))
}
