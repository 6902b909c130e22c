//! Translating hints and lemma instances.

use super::{Admitted, Admitter, options, unsupported};
use crate::engine::builtin::waterfall::{self, Hint, LemmaInstance};
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Lambda, Subst, Term};
use crate::trace::Processor;

const KEYWORDS: [&str; 8] = [
    "IN-THEORY",
    "USE",
    "BY",
    "EXPAND",
    "INDUCT",
    "CASES",
    "DO-NOT",
    "DO-NOT-INDUCT",
];

/// What stands for a function in a functional instance. The body may have other variables too.
type Replacement = (Symbol, Lambda);

fn processor(name: &Object) -> Admitted<Processor> {
    Ok(match name.name().trim_end_matches("-CLAUSE") {
        "PREPROCESS" => Processor::Preprocess,
        "SIMPLIFY" => Processor::Simplify,
        "ELIMINATE-DESTRUCTORS" => Processor::Eliminate,
        "FERTILIZE" => Processor::Fertilize,
        "GENERALIZE" => Processor::Generalize,
        "ELIMINATE-IRRELEVANCE" => Processor::Irrelevance,
        _ => {
            return Err(format!(
                "{name} is not a process that :do-not can turn off."
            ));
        }
    })
}

/// `term`, which has no lambda application, with each replacement's body for a call of its function.
fn replace_functions(term: &Term, replacements: &[Replacement]) -> Term {
    term.map(&mut |it| {
        let (_, lambda) = replacements
            .iter()
            .find(|(name, _)| it.function() == Some(*name))?;
        let args: Vec<Term> = it
            .args()
            .iter()
            .map(|arg| deep(|| replace_functions(arg, replacements)))
            .collect();
        Some(lambda.body.instance(&lambda.bind(&args)))
    })
}

impl Admitter<'_> {
    /// Proves `conjecture`, unless events are being taken at their word.
    pub(super) fn prove(
        &mut self,
        name: &str,
        conjecture: &Term,
        hints: Option<&Object>,
        onward: Option<&Object>,
    ) -> Admitted {
        if !self.is_proving() {
            return Ok(());
        }
        let hints = hints
            .map_or(Some(Vec::new()), Object::items)
            .ok_or("the hints are not a list.")?;
        let hints = hints
            .iter()
            .map(|hint| self.hint(hint))
            .collect::<Admitted<Vec<Hint>>>()?;
        self.publish();
        self.host.allow_steps(self.world.settings.step_limit);
        let verdict = waterfall::prove(
            &self.world,
            self.host,
            name,
            conjecture,
            &hints,
            onward.is_some_and(|flag| !flag.is_nil()),
        );
        self.host.allow_steps(None);
        verdict.map_err(|error| error.to_string())
    }

    fn hint(&self, form: &Object) -> Admitted<Hint> {
        let (goal, list) = form
            .car()
            .text()
            .zip(form.cdr().items())
            .ok_or_else(|| unsupported(format_args!("the computed hint {form}")))?;
        let mut hint = Hint {
            goal: goal.into(),
            keywords: Object::list(list.iter().step_by(2).cloned()),
            ..Hint::default()
        };
        let each = |value: &Object, is_one: bool| {
            if is_one {
                Ok(vec![value.clone()])
            } else {
                value
                    .items()
                    .ok_or_else(|| format!("{value} is not a list."))
            }
        };
        for (key, value) in
            options(&list, &KEYWORDS).map_err(|why| why.replace("the option", "the hint"))?
        {
            match key {
                "IN-THEORY" => hint.theory = Some(self.theory(value)?),
                "INDUCT" => hint.induct = Some(self.logical(value)?),
                "DO-NOT-INDUCT" => hint.do_not_induct = Some(!value.is_nil()),
                "BY" => hint.by = Some(self.lemma_instance(value)?),
                "DO-NOT" => {
                    hint.do_not = Some(
                        each(&self.value(value)?, false)?
                            .iter()
                            .map(processor)
                            .collect::<Admitted<_>>()?,
                    )
                }
                "CASES" => {
                    hint.cases = each(value, false)?
                        .iter()
                        .map(|case| self.logical(case))
                        .collect::<Admitted<_>>()?
                }
                "USE" => {
                    let is_one =
                        value.car().keyword().is_some() || !value.is_cons() && !value.is_nil();
                    hint.uses = each(value, is_one)?
                        .iter()
                        .map(|it| self.lemma_instance(it))
                        .collect::<Admitted<_>>()?;
                }
                _ => {
                    let is_one = value.is_cons()
                        && value.car().symbol().is_some()
                        && value.car().keyword() != Some("LAMBDAS");
                    for call in each(value, is_one)? {
                        if call
                            .keyword()
                            .or(call.car().keyword())
                            .is_some_and(|key| key != "FREE")
                        {
                            return Err(unsupported(format_args!("{call} in an :expand hint")));
                        }
                        hint.expand
                            .push(self.with_translator(|translator| translator.pattern(&call))?);
                    }
                }
            }
        }
        let actions = [
            hint.by.is_some(),
            hint.induct.is_some(),
            !hint.uses.is_empty() || !hint.cases.is_empty(),
        ];
        if actions.iter().filter(|is_given| **is_given).count() > 1 {
            return Err(format!(
                "the hint for {goal} may have only one of :by, :induct, and :use with :cases."
            ));
        }
        Ok(hint)
    }

    fn formula(&self, name: &Object) -> Admitted<Term> {
        let symbol = name
            .symbol()
            .map(|name| self.world.vocabulary.unalias(name))
            .unwrap_or(s::NIL);
        let definition = self
            .world
            .function(symbol)
            .filter(|it| it.body.is_some())
            .and_then(|it| it.axioms.first());
        self.world
            .theorems
            .get(&symbol)
            .or(definition)
            .cloned()
            .ok_or_else(|| format!("{name} is not the name of a theorem or a definition."))
    }

    fn lemma_instance(&self, form: &Object) -> Admitted<LemmaInstance> {
        let pairs = || {
            form.nthcdr(2).items().filter(|all| {
                all.iter().all(|it| {
                    it.car().symbol().is_some() && it.items().is_some_and(|it| it.len() == 2)
                })
            })
        };
        let pairs = || {
            pairs().ok_or_else(|| {
                format!("the substitution in {form} is not a list of (name term) pairs.")
            })
        };
        let plain = |formula| LemmaInstance {
            formula,
            constraints: Vec::new(),
        };
        match form.car().keyword() {
            None => self.formula(form).map(plain),
            Some(
                "REWRITE" | "DEFINITION" | "LINEAR" | "TYPE-PRESCRIPTION" | "FORWARD-CHAINING",
            ) => self.formula(form.nth(1)).map(plain),
            Some("THEOREM") => self.logical(form.nth(1)).map(|formula| LemmaInstance {
                constraints: vec![formula.clone()],
                formula,
            }),
            Some("INSTANCE") => {
                let (lemma, mut subst) = (deep(|| self.lemma_instance(form.nth(1)))?, Subst::EMPTY);
                let variables = lemma.formula.variables();
                for pair in pairs()? {
                    let named = variables
                        .iter()
                        .find(|it| pair.car().is(**it))
                        .or_else(|| variables.iter().find(|it| it.name() == pair.car().name()));
                    subst = subst.push((
                        *named.ok_or_else(|| {
                            format!("{} is not a variable of {}.", pair.car(), form.nth(1))
                        })?,
                        self.logical(pair.nth(1))?,
                    ));
                }
                Ok(LemmaInstance {
                    formula: lemma.formula.instance(&subst),
                    ..lemma
                })
            }
            Some("FUNCTIONAL-INSTANCE") => {
                let replacements = pairs()?
                    .iter()
                    .map(|pair| self.replacement(pair.car(), pair.nth(1)))
                    .collect::<Admitted<Vec<_>>>()?;
                self.functional_instance(deep(|| self.lemma_instance(form.nth(1)))?, &replacements)
            }
            Some(_) => Err(unsupported(format_args!(
                "the lemma instance {}",
                form.car()
            ))),
        }
    }

    fn replacement(&self, name: &Object, with: &Object) -> Admitted<Replacement> {
        let symbol = self
            .world
            .vocabulary
            .unalias(name.symbol().unwrap_or(s::NIL));
        let function = self
            .world
            .function(symbol)
            .filter(|it| !it.is_system && !it.is_program)
            .ok_or_else(|| format!("{name} is not a function that can be instantiated."))?;
        let lambda = if with.car().is(s::LAMBDA) {
            let formals = self.with_translator(|translator| {
                translator.distinct_variables(&with.nth(1).items().unwrap_or_default())
            })?;
            Lambda {
                formals,
                body: self.logical(with.iter().last().unwrap_or(with))?,
            }
        } else {
            let call = Object::cons(
                with.clone(),
                Object::list(function.formals.iter().map(|&formal| formal.into())),
            );
            Lambda {
                formals: function.formals.clone(),
                body: self.logical(&call)?,
            }
        };
        if lambda.formals.len() != function.formals.len() {
            return Err(format!("{with} does not take as many arguments as {name}."));
        }
        Ok((symbol, lambda))
    }

    /// The replacements must satisfy every axiom that the lemma's proof may have used about the
    /// functions that they replace.
    fn functional_instance(
        &self,
        lemma: LemmaInstance,
        replacements: &[Replacement],
    ) -> Admitted<LemmaInstance> {
        let roots = [
            &[lemma.formula.clone()][..],
            &lemma.constraints,
            &self.world.axioms,
        ]
        .concat();
        let definitions = self.world.supporters(&roots).into_iter().flat_map(|name| {
            self.world
                .function(name)
                .map(|it| it.axioms.clone())
                .unwrap_or_default()
        });
        let mentions = |axiom: &Term| {
            axiom
                .functions()
                .iter()
                .any(|name| replacements.iter().any(|(replaced, _)| replaced == name))
        };
        let free: Vec<Symbol> = replacements
            .iter()
            .flat_map(|(_, it)| {
                it.body
                    .variables()
                    .into_iter()
                    .filter(|name| !it.formals.contains(name))
            })
            .collect();
        let mut constraints = lemma.constraints;
        for axiom in definitions
            .chain(self.world.axioms.clone())
            .filter(mentions)
            .map(|axiom| axiom.without_lambdas())
        {
            if let Some(name) = axiom
                .variables()
                .into_iter()
                .find(|name| free.contains(name))
            {
                return Err(format!(
                    "{name} is free in a lambda of the substitution, and also a variable of a constraint. Rename it."
                ));
            }
            let constraint = replace_functions(&axiom, replacements);
            constraints.extend((!constraints.contains(&constraint)).then_some(constraint));
        }
        Ok(LemmaInstance {
            formula: replace_functions(&lemma.formula.without_lambdas(), replacements),
            constraints,
        })
    }
}
