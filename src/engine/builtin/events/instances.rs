//! Lemma instances: what `:use` and `:by` hints name.

use super::admitter::Admitter;
use super::rejection::{Admitted, reject, unsupported};
use crate::engine::builtin::waterfall::LemmaInstance;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Lambda, RuneClass, Subst, Term};

/// One `(name value)` of an instance's substitution, as written.
struct Binding {
    name: Symbol,
    value: Object,
}

/// What stands for a function in a functional instance.
struct Replacement {
    function: Symbol,
    /// Its body may have other variables than its formals.
    lambda: Lambda,
}

impl Admitter<'_> {
    pub(super) fn lemma_instance(&self, form: &Object) -> Admitted<LemmaInstance> {
        let head = form.car();
        match head.keyword() {
            None => self.named_lemma(form),
            Some("THEOREM") => {
                let formula = self.logical(form.nth(1))?;
                Ok(LemmaInstance {
                    name: formula.to_object(),
                    constraints: vec![formula.clone()],
                    formula,
                })
            }
            Some("INSTANCE") => self.instance(form),
            Some("FUNCTIONAL-INSTANCE") => self.functional_instance(form),
            Some(_) if is_usable_rune(form) => {
                self.designated_rules(form)?;
                self.named_lemma(form.nth(1))
            }
            Some(_) => unsupported!("the lemma instance {head}"),
        }
    }

    /// A theorem, or the axiom that defines a function.
    fn named_lemma(&self, name: &Object) -> Admitted<LemmaInstance> {
        let symbol = match name.symbol() {
            Some(symbol) => self.world.vocabulary.unalias(symbol),
            None => s::NIL,
        };
        let defined = self.world.function(symbol).filter(|it| it.body.is_some());
        let definition = defined.and_then(|it| it.axioms.first());
        let Some(formula) = self.world.theorems.get(&symbol).or(definition) else {
            reject!("{name} is not the name of a theorem or a definition.");
        };
        Ok(LemmaInstance {
            name: symbol.into(),
            formula: formula.clone(),
            constraints: Vec::new(),
        })
    }

    /// `(:instance lemma (variable term) ...)`.
    fn instance(&self, form: &Object) -> Admitted<LemmaInstance> {
        let lemma = deep(|| self.lemma_instance(form.nth(1)))?;
        let variables = lemma.formula.variables();
        let mut subst = Subst::EMPTY;
        for Binding { name, value } in bindings(form)? {
            // The lemma may be from another package, so the same name there will do.
            let exact = variables.iter().find(|it| **it == name);
            let namesake = variables.iter().find(|it| it.name() == name.name());
            let Some(variable) = exact.or(namesake) else {
                reject!("{name} is not a variable of {}.", form.nth(1));
            };
            subst = subst.push((*variable, self.logical(&value)?));
        }
        Ok(LemmaInstance {
            formula: lemma.formula.instance(&subst),
            ..lemma
        })
    }

    /// `(:functional-instance lemma (function replacement) ...)`. The replacements must satisfy
    /// every axiom that the lemma's proof may have used about the functions that they replace.
    fn functional_instance(&self, form: &Object) -> Admitted<LemmaInstance> {
        let mut replacements = Vec::new();
        for binding in bindings(form)? {
            replacements.push(self.replacement(&binding)?);
        }
        let lemma = deep(|| self.lemma_instance(form.nth(1)))?;
        let axioms = self.axioms_under(&lemma);
        let free = free_variables(&replacements);
        let mut constraints = lemma.constraints;
        for axiom in axioms {
            let called = axiom.functions();
            if !replacements.iter().any(|it| called.contains(&it.function)) {
                continue;
            }
            let axiom = axiom.without_lambdas();
            if let Some(name) = axiom.variables().iter().find(|name| free.contains(name)) {
                reject!(
                    "{name} is free in a lambda of the substitution, and also a variable of a \
                     constraint. Rename it."
                );
            }
            let constraint = replace_functions(&axiom, &replacements);
            if !constraints.contains(&constraint) {
                constraints.push(constraint);
            }
        }
        Ok(LemmaInstance {
            name: lemma.name,
            formula: replace_functions(&lemma.formula.without_lambdas(), &replacements),
            constraints,
        })
    }

    fn replacement(&self, binding: &Binding) -> Admitted<Replacement> {
        let Binding { name, value } = binding;
        let function = self.world.vocabulary.unalias(*name);
        let formals = match self.world.function(function) {
            Some(replaced) if !replaced.is_system && !replaced.is_program => &replaced.formals,
            _ => reject!("{name} is not a function that can be instantiated."),
        };
        let lambda = if value.car().is(s::LAMBDA) {
            self.pseudo_lambda(value)?
        } else {
            let call = Object::cons(value.clone(), Object::symbols(formals));
            Lambda {
                formals: formals.clone(),
                body: self.logical(&call)?,
            }
        };
        if lambda.formals.len() != formals.len() {
            reject!("{value} does not take as many arguments as {name}.");
        }
        Ok(Replacement { function, lambda })
    }

    /// A lambda expression that need not be closed.
    fn pseudo_lambda(&self, form: &Object) -> Admitted<Lambda> {
        let names = form.nth(1).items().unwrap_or_default();
        let formals = self.distinct_variables(&names)?;
        let body = self.logical(form.iter().last().unwrap_or(form))?;
        Ok(Lambda { formals, body })
    }

    /// The definitions, constraints and user's axioms that a proof of `lemma` may rest on.
    fn axioms_under(&self, lemma: &LemmaInstance) -> Vec<Term> {
        let mut roots = vec![lemma.formula.clone()];
        roots.extend_from_slice(&lemma.constraints);
        roots.extend_from_slice(&self.world.axioms);
        let mut axioms = Vec::new();
        for name in self.world.supporters(&roots) {
            if let Some(function) = self.world.function(name) {
                axioms.extend_from_slice(&function.axioms);
            }
        }
        axioms.extend_from_slice(&self.world.axioms);
        axioms
    }
}

/// Whether `form` is a rune that stands for its event's formula.
fn is_usable_rune(form: &Object) -> bool {
    use RuneClass::{Definition, ForwardChaining, Linear, Rewrite, TypePrescription};
    matches!(
        RuneClass::of(form.car()),
        Some(Rewrite | Definition | Linear | TypePrescription | ForwardChaining)
    )
}

/// The substitution that follows the lemma in an instance.
fn bindings(instance: &Object) -> Admitted<Vec<Binding>> {
    let parse = |pair: &Object| {
        let [name, value] = pair.exactly()?;
        let name = name.symbol()?;
        Some(Binding { name, value })
    };
    let pairs = instance.nthcdr(2).items();
    let Some(bindings) = pairs.and_then(|it| it.iter().map(parse).collect::<Option<Vec<_>>>())
    else {
        reject!("the substitution in {instance} is not a list of (name term) pairs.");
    };
    for (index, Binding { name, .. }) in bindings.iter().enumerate() {
        if bindings[..index]
            .iter()
            .any(|earlier| earlier.name == *name)
        {
            reject!("the substitution in {instance} has {name} twice.");
        }
    }
    Ok(bindings)
}

fn free_variables(replacements: &[Replacement]) -> Vec<Symbol> {
    let mut free = Vec::new();
    for Replacement { lambda, .. } in replacements {
        let variables = lambda.body.variables().into_iter();
        free.extend(variables.filter(|name| !lambda.formals.contains(name)));
    }
    free
}

/// `term`, which has no lambda application, with each replacement's body for a call of its
/// function.
fn replace_functions(term: &Term, replacements: &[Replacement]) -> Term {
    term.map(&mut |subterm| {
        let (function, args) = subterm.call()?;
        let Replacement { lambda, .. } = replacements.iter().find(|it| it.function == function)?;
        let args: Vec<Term> = args
            .iter()
            .map(|arg| deep(|| replace_functions(arg, replacements)))
            .collect();
        Some(lambda.body.instance(&lambda.bind(&args)))
    })
}
