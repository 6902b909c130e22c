//! From the forms that people write to terms.

use super::{Pattern, Term, TranslateError, Vocabulary, macros};
use crate::lisp::{COMMON_LISP, Object, Reader, Symbol, deep, list, near_names, s};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

/// The most macro expansions in one form, beyond which a macro is taken not to terminate.
const MOST_EXPANSIONS: u32 = 200_000;
/// The bytes of a form that an error shows.
const LONGEST_IN_ERROR: usize = 200;

/// A term, or why the form is not one.
pub(super) type Translated<T = Term> = Result<T, TranslateError>;

/// One step of expansion, or `None` for a form that calls none of the user's macros.
type Expander<'a> = &'a dyn Fn(&Object) -> Option<Translated<Object>>;

/// What a translation is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A term of the logic. What matters only to execution is dropped unseen.
    Logic,
    /// The term of a [`Code`](super::Code), with each bound variable used as it is declared.
    Code { ignore_ok: bool },
}

/// Makes terms of forms: it expands macros, quotes constants and checks arities.
pub(crate) struct Translator<'a> {
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) purpose: Purpose,
    /// Only the built-in prover has the definitions of macros. A trace has just their names.
    user_macros: Option<Expander<'a>>,
    /// Which unknown names to take for function symbols.
    accepts: fn(Symbol) -> bool,
    trusts_printing: bool,
    expansions: Cell<u32>,
    /// Macros such as `OR` repeat their arguments, which would take exponential time without this.
    done: RefCell<FxHashMap<Object, Term>>,
}

impl<'a> Translator<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            purpose: Purpose::Logic,
            user_macros: None,
            accepts: |_| false,
            trusts_printing: false,
            expansions: Cell::new(0),
            done: RefCell::default(),
        }
    }

    pub fn with_macros(self, expand: Expander<'a>) -> Self {
        Self {
            user_macros: Some(expand),
            ..self
        }
    }

    /// Keeps and checks what matters only to execution. With `ignore_ok`, a variable may go unused.
    pub fn for_code(self, ignore_ok: bool) -> Self {
        Self {
            purpose: Purpose::Code { ignore_ok },
            ..self
        }
    }

    /// Takes any unknown name for a function symbol.
    pub fn accepting_unknown(self) -> Self {
        self.accepting(|name| !name.is_keyword())
    }

    /// The same for just some names.
    pub fn accepting(self, accepts: fn(Symbol) -> bool) -> Self {
        Self { accepts, ..self }
    }

    /// Takes a `LAMBDA$` for the lambda object that a checkpoint printed so. ACL2 itself reads it
    /// as another constant, which has the source text inside.
    pub fn trusting_printing(self) -> Self {
        Self {
            trusts_printing: true,
            ..self
        }
    }

    /// Reads a term, or `(:free (v ...) term)`.
    pub fn read_pattern(&self, text: &str) -> Translated<Pattern> {
        let form = Reader::pasted(text, &self.vocabulary.style)?;
        self.pattern(&form)
    }

    /// Translates a term, or `(:free (v ...) term)`.
    pub fn pattern(&self, form: &Object) -> Translated<Pattern> {
        if !form.car().is(s::FREE) {
            return Ok(Pattern::new(self.term(form)?, &[]));
        }
        let [_, names, body] = form.exactly().ok_or(TranslateError::MalformedFree)?;
        let Some(names) = names.items() else {
            let names = self.show(&names);
            return Err(TranslateError::FreeVariablesNotAList { names });
        };
        let free = self.distinct_variables(&names)?;
        let term = self.term(&body)?;
        let present = term.variables();
        if let Some(absent) = free.iter().find(|name| !present.contains(name)) {
            return Err(TranslateError::AbsentFreeVariable {
                name: self.show_name(*absent),
                near: near_names(absent.name(), present.iter().map(|name| name.name())),
            });
        }
        Ok(Pattern::new(term, &free))
    }

    pub fn distinct_variables(&self, forms: &[Object]) -> Translated<Vec<Symbol>> {
        let mut variables = Vec::new();
        for form in forms {
            let variable = self.variable(form)?;
            if variables.contains(&variable) {
                let name = self.show(form);
                return Err(TranslateError::DuplicateVariable { name });
            }
            variables.push(variable);
        }
        Ok(variables)
    }

    pub(super) fn variable(&self, form: &Object) -> Translated<Symbol> {
        legal_variable(form).ok_or_else(|| {
            let form = self.show(form);
            TranslateError::NotAVariable { form }
        })
    }

    pub fn term(&self, form: &Object) -> Translated {
        if form.is_self_evaluating() {
            return Ok(Term::quote(form));
        }
        if let Some(name) = form.symbol() {
            return self.constant_or_variable(name);
        }
        if let Some(term) = self.spelled(form) {
            return Ok(term);
        }
        if let Some(term) = self.done.borrow().get(form) {
            return Ok(term.clone());
        }
        let term = deep(|| self.compound(form))?;
        self.done.borrow_mut().insert(form.clone(), term.clone());
        Ok(term)
    }

    pub(super) fn terms(&self, forms: &[Object]) -> Translated<Vec<Term>> {
        forms.iter().map(|form| self.term(form)).collect()
    }

    fn constant_or_variable(&self, name: Symbol) -> Translated {
        if !name.is_constant_name() {
            if self.purpose != Purpose::Logic {
                self.variable(&name.into())?;
            }
            return Ok(Term::var(name));
        }
        let constants = &self.vocabulary.constants;
        match constants.get(&name) {
            Some(value) => Ok(Term::quote(value)),
            None => Err(TranslateError::UnknownConstant {
                name: self.show_name(name),
                near: near_names(name.name(), constants.keys().map(|known| known.name())),
            }),
        }
    }

    /// The term that ACL2 printed as `form`, if the trace has one.
    fn spelled(&self, form: &Object) -> Option<Term> {
        let term = self.vocabulary.spelled.get(form)?;
        if !self.trusts_printing && term.subterms().any(Term::is_lambda_object) {
            return None;
        }
        Some(term.clone())
    }

    fn compound(&self, form: &Object) -> Translated {
        let args = form.cdr().items().ok_or_else(|| self.malformed(form))?;
        let Some(head) = form.car().symbol() else {
            return self.lambda_application(form, &args);
        };
        if self.purpose != Purpose::Logic
            && let Some(code) = self.marked(form, &args)?
        {
            return Ok(code);
        }
        let is_lambda_dollar = head.system_name() == "LAMBDA$" && self.user_macros.is_none();
        match (head, args.as_slice()) {
            (s::QUOTE, [value]) => Ok(Term::quote(value)),
            (s::LET | s::LET_STAR | s::MV_LET, _) => self.binding_form(head, &args, form),
            (s::QUOTE | s::LAMBDA, _) => Err(self.malformed(form)),
            (s::SYNTAXP, [test]) => self.syntaxp(form, test),
            (_, [formals, .., body]) if is_lambda_dollar => self.lambda_object(form, formals, body),
            _ => self.call(head, &args, form),
        }
    }

    /// A call of `SYNP`, which quotes the form as written and the translated test.
    fn syntaxp(&self, form: &Object, test: &Object) -> Translated {
        let test = self.term(test)?;
        let boolean = Term::apply(s::IF, [test, Term::truth(true), Term::truth(false)]);
        let no_variables = Term::truth(false);
        let args = [
            no_variables,
            Term::quote(form),
            Term::quote(boolean.to_object()),
        ];
        Ok(Term::apply(s::SYNP, args))
    }

    /// The constant that ACL2 makes of a `LAMBDA$`, whose body is tagged with the source.
    fn lambda_object(&self, form: &Object, formals: &Object, body: &Object) -> Translated {
        let progn = list![s::QUOTE, Symbol::acl2("PROGN")];
        let source = list![s::QUOTE, form];
        let body = self.term(body)?.to_object();
        let tagged = list![Symbol::acl2("RETURN-LAST"), progn, source, body];
        Ok(Term::quote(list![s::LAMBDA, formals, tagged]))
    }

    /// A call of a function or a macro.
    fn call(&self, name: Symbol, args: &[Object], form: &Object) -> Translated {
        let vocabulary = self.vocabulary;
        let given = args.len() as u32;
        if let Some(arity) = vocabulary.arity(name) {
            if arity == given || vocabulary.former_arities.contains(&(name, given)) {
                return Ok(Term::folded(name, self.terms(args)?));
            }
            if !vocabulary.is_macro(name) {
                return Err(TranslateError::WrongArity {
                    name: self.show_name(name),
                    arity,
                    given,
                    form: self.show(form),
                });
            }
        }
        if let Some(expansion) = self.expand(name, args, form)? {
            return self.term(&expansion);
        }
        if (self.accepts)(name) {
            return Ok(Term::apply(name, self.terms(args)?));
        }
        if vocabulary.is_macro(name) {
            let name = self.show_name(name);
            return Err(TranslateError::UnrecordedMacro { name });
        }
        Err(TranslateError::UnknownFunction {
            name: self.show_name(name),
            near: self.near_functions(name),
        })
    }

    /// One step of expansion, if `name` is a macro whose meaning is known.
    fn expand(&self, name: Symbol, args: &[Object], form: &Object) -> Translated<Option<Object>> {
        let so_far = self.expansions.get();
        self.expansions.set(so_far + 1);
        if so_far > MOST_EXPANSIONS {
            let name = self.show_name(name);
            return Err(TranslateError::EndlessExpansion { name });
        }
        if !macros::is_standard(name) {
            // An alias need not be what its macro expands to, so it is only a last resort.
            return match self.user_macros {
                Some(expand) => expand(form).transpose(),
                None => Ok(self.through_alias(name, args)),
            };
        }
        match macros::expand(name, args) {
            Some(expansion) => Ok(Some(expansion)),
            None => Err(TranslateError::UnsuitedArguments {
                name: self.show_name(name),
                form: self.show(form),
            }),
        }
    }

    /// A macro's call as a call of the function that it stands for.
    fn through_alias(&self, name: Symbol, args: &[Object]) -> Option<Object> {
        let vocabulary = self.vocabulary;
        let printed_so = || {
            vocabulary
                .printed_as
                .iter()
                .filter(|(_, operator)| operator.name == name)
        };
        let of_this_arity = printed_so()
            .map(|(function, _)| *function)
            .find(|function| vocabulary.arity(*function) == Some(args.len() as u32));
        if of_this_arity.is_none()
            && let Some((function, _)) = printed_so().find(|(_, it)| it.is_right_associated)
            && let [items @ .., last] = args
        {
            return Some(macros::associate(*function, items, last.clone()));
        }
        let function = of_this_arity.unwrap_or(vocabulary.unalias(name));
        if function == name {
            return None;
        }
        Some(Object::call(function, args.to_vec()))
    }

    /// The functions of that name in other packages; failing those, ones spelled like it.
    fn near_functions(&self, name: Symbol) -> Vec<String> {
        let vocabulary = self.vocabulary;
        let known = || vocabulary.arities.keys().chain(vocabulary.aliases.keys());
        let elsewhere: Vec<String> = known()
            .filter(|other| other.name() == name.name())
            .map(|other| self.show_name(*other))
            .collect();
        if !elsewhere.is_empty() {
            return elsewhere;
        }
        let names = known().map(|other| other.name()).chain(macros::NAMES);
        near_names(name.name(), names)
    }

    pub(super) fn malformed(&self, form: &Object) -> TranslateError {
        let form = self.show(form);
        TranslateError::Malformed { form }
    }

    pub(super) fn show(&self, form: &Object) -> String {
        self.vocabulary.style.flat(form, LONGEST_IN_ERROR)
    }

    fn show_name(&self, name: Symbol) -> String {
        self.show(&name.into())
    }
}

fn legal_variable(form: &Object) -> Option<Symbol> {
    let symbol = form.symbol()?;
    if form.is_self_evaluating() || symbol.is_constant_name() || symbol.is_lambda_keyword() {
        return None;
    }
    if symbol.package() == COMMON_LISP && has_value_in_lisp(symbol.name()) {
        return None;
    }
    Some(symbol)
}

/// Whether a name of Common Lisp's own is one of its constants or special variables.
fn has_value_in_lisp(name: &str) -> bool {
    const STARTS: [&str; 5] = [
        "BOOLE-",
        "LEAST-",
        "MOST-",
        "INTERNAL-TIME-",
        "LAMBDA-LIST-",
    ];
    const ENDS: [&str; 2] = ["-LIMIT", "-EPSILON"];
    name == "PI"
        || name.chars().all(|c| "*+-/".contains(c))
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end))
}
