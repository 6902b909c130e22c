//! Translating the forms that bind variables, each of which becomes a closed lambda application.

use super::translate::{Purpose, Translated};
use super::{Declarations, Lambda, Marker, Term, TranslateError, Translator};
use crate::lisp::{Object, Symbol, s};
use std::sync::Arc;

/// The bindings of a `LET` or `LET*`, as written.
#[derive(Default)]
struct Bindings {
    names: Vec<Object>,
    values: Vec<Object>,
}

impl Bindings {
    fn parse(form: &Object) -> Option<Self> {
        let mut bindings = Self::default();
        for binding in form.items()? {
            let [name, value] = binding.exactly()?;
            bindings.names.push(name);
            bindings.values.push(value);
        }
        Some(bindings)
    }
}

/// What follows the bindings.
struct Body {
    declared: Declarations,
    term: Term,
}

impl Translator<'_> {
    /// A `LET`, `LET*` or `MV-LET`.
    pub(super) fn binding_form(&self, head: Symbol, args: &[Object], form: &Object) -> Translated {
        let malformed = || self.malformed(form);
        let (first, rest) = args.split_first().ok_or_else(malformed)?;
        if head == s::MV_LET {
            let names = first.items().filter(|names| names.len() > 1);
            let (value, rest) = rest.split_first().ok_or_else(malformed)?;
            return self.mv_let(&names.ok_or_else(malformed)?, value, rest, form);
        }
        let bindings = Bindings::parse(first).ok_or_else(malformed)?;
        if head == s::LET_STAR {
            return self.bind_in_turn(&bindings, rest, form);
        }
        self.bind(&bindings, rest, form)
    }

    /// `((lambda names ... body) . args)`.
    pub(super) fn lambda_application(&self, form: &Object, args: &[Object]) -> Translated {
        if let Some([lambda, names, rest @ ..]) = form.car().items().as_deref()
            && lambda.is(s::LAMBDA)
            && let Some(names) = names.items()
            && names.len() == args.len()
        {
            let values = args.to_vec();
            return self.bind(&Bindings { names, values }, rest, form);
        }
        Err(self.malformed(form))
    }

    fn bind(&self, bindings: &Bindings, rest: &[Object], form: &Object) -> Translated {
        let formals = self.distinct_variables(&bindings.names)?;
        let args = self.terms(&bindings.values)?;
        let Body { declared, term } = self.body(rest, &formals, form)?;
        self.enclose(formals, args, &declared, term)
    }

    fn bind_in_turn(&self, bindings: &Bindings, rest: &[Object], form: &Object) -> Translated {
        let mut formals = Vec::new();
        for name in &bindings.names {
            formals.push(self.variable(name)?);
        }
        let args = self.terms(&bindings.values)?;
        let Body { declared, mut term } = self.body(rest, &formals, form)?;
        for (formal, arg) in formals.into_iter().zip(args).rev() {
            term = self.enclose(vec![formal], vec![arg], &declared, term)?;
        }
        Ok(term)
    }

    /// Binds one variable to the list of values, and then each name to an element of that.
    fn mv_let(
        &self,
        names: &[Object],
        value: &Object,
        rest: &[Object],
        form: &Object,
    ) -> Translated {
        let formals = self.distinct_variables(names)?;
        let mut value = self.term(value)?;
        if self.purpose != Purpose::Logic {
            value = Marker::ValueList.on([Term::quote(names.len() as i64), value]);
        }
        let Body { declared, term } = self.body(rest, &formals, form)?;
        let list = list_variable(&term.variables());
        let element = |index| Term::apply(s::MV_NTH, [Term::quote(index as i64), Term::var(list)]);
        let elements = (0..formals.len()).map(element).collect();
        let inner = self.enclose(formals, elements, &declared, term)?;
        // The two lambdas have their other variables in one order.
        let others = inner.variables();
        Ok(closed(vec![list], vec![value], inner, others))
    }

    fn body(&self, forms: &[Object], bound: &[Symbol], form: &Object) -> Translated<Body> {
        let (body, declarations) = forms.split_last().ok_or_else(|| self.malformed(form))?;
        let declared = if self.purpose == Purpose::Logic {
            if !declarations.iter().all(|it| it.car().is(s::DECLARE)) {
                return Err(self.malformed(form));
            }
            Declarations::default()
        } else {
            Declarations::parse(declarations, bound)?
        };
        if let Some(other) = declared.others.first() {
            let declaration = self.show(other);
            return Err(TranslateError::MisplacedDeclaration { declaration });
        }
        let term = self.term(body)?;
        Ok(Body { declared, term })
    }

    /// Puts one lambda application around `body`.
    fn enclose(
        &self,
        formals: Vec<Symbol>,
        args: Vec<Term>,
        declared: &Declarations,
        mut body: Term,
    ) -> Translated {
        if let Purpose::Code { ignore_ok } = self.purpose {
            for (variable, test) in &declared.types {
                if formals.contains(variable) {
                    body = Marker::Sequence.on([self.term(test)?, body]);
                }
            }
            declared.check_use(&formals, &body.variables(), ignore_ok)?;
        }
        if formals.is_empty() {
            return Ok(body);
        }
        // ACL2 adds the other variables in reverse.
        let mut others = body.variables();
        others.reverse();
        Ok(closed(formals, args, body, others))
    }
}

/// A lambda application that also binds each of the body's `others` to itself.
fn closed(mut formals: Vec<Symbol>, mut args: Vec<Term>, body: Term, others: Vec<Symbol>) -> Term {
    for other in others {
        if !formals.contains(&other) {
            formals.push(other);
            args.push(Term::var(other));
        }
    }
    Term::lambda(Arc::new(Lambda { formals, body }), args)
}

/// The first of `MV`, `MV0`, `MV1` and so on that is not `taken`.
fn list_variable(taken: &[Symbol]) -> Symbol {
    let mut variable = s::MV;
    let mut number = 0;
    while taken.contains(&variable) {
        variable = Symbol::acl2(&format!("MV{number}"));
        number += 1;
    }
    variable
}
