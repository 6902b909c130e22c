//! From terms to the forms that ACL2 shows in goals.

use super::macros::LONGEST_CAR_CDR_PATH;
use super::{Kind, Lambda, Term, Vocabulary};
use crate::lisp::{Object, Symbol, deep, list, s};
use Equiv::{Equal, Iff};
use rustc_hash::FxHashMap;

impl Vocabulary {
    /// The form for `term`. With `iff`, only its truth matters.
    pub fn untranslate(&self, term: &Term, iff: bool) -> Object {
        Untranslator::new(self).form(term, if iff { Iff } else { Equal })
    }

    /// What the form for `term` starts with, if that is known without making it.
    fn known_operator(&self, term: &Term) -> Option<Symbol> {
        if self.spellings.contains_key(term) {
            return None;
        }
        match term.call()? {
            (s::NOT, [atom]) if matches!(atom.function(), Some(s::LESS | s::O_LESS)) => None,
            (s::IF | s::SYNP | s::CONS | s::CAR | s::CDR, _) => None,
            (function @ (s::IMPLIES | s::IFF), _) => Some(function),
            (function, _) => Some(
                self.printed_as
                    .get(&function)
                    .map_or(function, |it| it.name),
            ),
        }
    }

    /// A clause as an implication.
    pub fn prettify(&self, clause: &[Term]) -> Object {
        let Some((conclusion, others)) = clause.split_last() else {
            return Object::NIL;
        };
        let mut hyps: Vec<Object> = others
            .iter()
            .map(|literal| self.untranslate(&literal.negated(), true))
            .collect();
        let conclusion = self.untranslate(conclusion, true);
        match hyps.len() {
            0 => conclusion,
            1 => list![s::IMPLIES, hyps.remove(0), conclusion],
            _ => list![s::IMPLIES, Object::call(s::AND, hyps), conclusion],
        }
    }
}

/// What a form must keep of its term: the value, or only the truth.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Equiv {
    Equal,
    Iff,
}

/// The arguments of a call of `IF`.
#[derive(Clone, Copy)]
struct If<'t> {
    test: &'t Term,
    yes: &'t Term,
    no: &'t Term,
}

impl<'t> If<'t> {
    fn of(term: &'t Term) -> Option<Self> {
        match term.call()? {
            (s::IF, [test, yes, no]) => Some(Self { test, yes, no }),
            _ => None,
        }
    }
}

/// Remembers the forms that it has made.
pub(crate) struct Untranslator<'a> {
    vocabulary: &'a Vocabulary,
    done: FxHashMap<(Term, Equiv), Object>,
}

impl<'a> Untranslator<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            done: FxHashMap::default(),
        }
    }

    /// Whether `form` is the form for `term`, for its value or for its truth.
    pub fn prints_as(&mut self, term: &Term, form: &Object) -> bool {
        if let Some(operator) = self.vocabulary.known_operator(term)
            && !form.car().is(operator)
        {
            return false;
        }
        self.form(term, Iff) == *form || self.form(term, Equal) == *form
    }

    fn form(&mut self, term: &Term, equiv: Equiv) -> Object {
        if let Some(form) = self.vocabulary.spellings.get(term) {
            return form.clone();
        }
        let key = (term.clone(), equiv);
        if let Some(form) = self.done.get(&key) {
            return form.clone();
        }
        let form = deep(|| match term.kind() {
            Kind::Var(name) => (*name).into(),
            Kind::Quote(value) if value.is_self_evaluating() => value.clone(),
            Kind::Quote(value) => list![s::QUOTE, value],
            Kind::Call(function, _) => self.call(term, *function, equiv),
            Kind::Lambda(lambda, args) => match self.mv_let(lambda, args, equiv) {
                Some(form) => form,
                None => self.let_form(lambda, args, equiv),
            },
        });
        self.done.insert(key, form.clone());
        form
    }

    fn forms<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        equiv: Equiv,
    ) -> Vec<Object> {
        terms
            .into_iter()
            .map(|term| self.form(term, equiv))
            .collect()
    }

    fn call(&mut self, term: &Term, function: Symbol, equiv: Equiv) -> Object {
        match (function, term.args()) {
            (s::IF, [test, yes, no]) => self.conditional(If { test, yes, no }, equiv),
            (s::NOT, [atom]) if let Some((less @ (s::LESS | s::O_LESS), [a, b])) = atom.call() => {
                let at_most = if less == s::LESS {
                    s::AT_MOST
                } else {
                    Symbol::acl2("O<=")
                };
                Object::call(at_most, self.forms([b, a], Equal))
            }
            (s::IMPLIES | s::IFF, args) => Object::call(function, self.forms(args, Iff)),
            (s::SYNP, [_, written, _]) if let Some(form) = written.value() => form.clone(),
            (s::CONS, [_, _]) => self.conses(term),
            (s::CAR | s::CDR, [_]) => self.cars_and_cdrs(term),
            _ => self.plain_call(term, function),
        }
    }

    fn plain_call(&mut self, term: &Term, function: Symbol) -> Object {
        let Some(operator) = self.vocabulary.printed_as.get(&function) else {
            return Object::call(function, self.forms(term.args(), Equal));
        };
        let args = if operator.is_right_associated && term.args().len() == 2 {
            self.forms(operands(function, term), Equal)
        } else {
            self.forms(term.args(), Equal)
        };
        Object::call(operator.name, args)
    }

    fn conses(&mut self, term: &Term) -> Object {
        let mut items = operands(s::CONS, term);
        let head = if items.last().is_some_and(|last| last.is_nil()) {
            items.pop();
            s::LIST
        } else if items.len() == 2 {
            s::CONS
        } else {
            s::LIST_STAR
        };
        Object::call(head, self.forms(items, Equal))
    }

    /// A nest of `CAR` and `CDR` as `CADR` and its kin, with the longest names innermost.
    fn cars_and_cdrs(&mut self, term: &Term) -> Object {
        let mut path = Vec::new();
        let mut base = term;
        while let Some((step @ (s::CAR | s::CDR), [inner])) = base.call() {
            path.push(if step == s::CAR { 'A' } else { 'D' });
            base = inner;
        }
        let mut form = self.form(base, Equal);
        for letters in path.rchunks(LONGEST_CAR_CDR_PATH) {
            let accessor = Symbol::acl2(&format!("C{}R", String::from_iter(letters)));
            form = list![accessor, form];
        }
        form
    }

    fn negation(&mut self, test: &Term, equiv: Equiv) -> Object {
        let form = self.form(test, Iff);
        if equiv == Iff && form.car().is(s::NOT) {
            form.nth(1).clone()
        } else {
            list![s::NOT, form]
        }
    }

    /// An `IF` as `NOT`, `AND` or `OR` when its branches allow.
    fn conditional(&mut self, conditional: If, equiv: Equiv) -> Object {
        let If { test, yes, no } = conditional;
        if yes.is_nil() && no.is_t() {
            return self.negation(test, equiv);
        }
        if no.is_nil() {
            return joined(s::AND, self.form(test, Iff), self.form(yes, equiv));
        }
        if yes.is_nil() {
            return joined(s::AND, self.negation(test, Iff), self.form(no, equiv));
        }
        if test == yes {
            return joined(s::OR, self.form(test, equiv), self.form(no, equiv));
        }
        if no.is_t() {
            return joined(s::OR, self.negation(test, equiv), self.form(yes, equiv));
        }
        // `OR` gives the test's own value, which must then be as good as `T`.
        if yes.is_t() && (equiv == Iff || test.function() == Some(s::EQUAL)) {
            return joined(s::OR, self.form(test, Iff), self.form(no, equiv));
        }
        self.branches(conditional, equiv)
    }

    /// A chain of `IF`s as `CASE` or `COND` when it is long enough.
    fn branches(&mut self, first: If, equiv: Equiv) -> Object {
        let chain: Vec<If> = std::iter::successors(Some(first), |link| If::of(link.no)).collect();
        if let Some(key) = first.test.args().first()
            && key.variable().is_some()
        {
            let selectors: Vec<Object> = chain
                .iter()
                .map_while(|link| case_selector(link.test, key))
                .collect();
            if selectors.len() > 1 {
                let key = self.form(key, Equal);
                let clauses = self.clauses(&chain, selectors, s::OTHERWISE, equiv);
                return Object::dotted([s::CASE.into(), key], clauses);
            }
        }
        if chain.len() > 1 {
            let tests = self.forms(chain.iter().map(|link| link.test), Iff);
            return Object::cons(s::COND.into(), self.clauses(&chain, tests, s::T, equiv));
        }
        let test = self.form(first.test, Iff);
        let yes = self.form(first.yes, equiv);
        let no = self.form(first.no, equiv);
        list![s::IF, test, yes, no]
    }

    /// A clause for each of `tests`, and a last one for what is left of the chain.
    fn clauses(
        &mut self,
        chain: &[If],
        tests: Vec<Object>,
        otherwise: Symbol,
        equiv: Equiv,
    ) -> Object {
        let rest = self.form(chain[tests.len() - 1].no, equiv);
        let mut clauses = Vec::new();
        for (test, link) in tests.into_iter().zip(chain) {
            clauses.push(list![test, self.form(link.yes, equiv)]);
        }
        clauses.push(list![otherwise, rest]);
        Object::list(clauses)
    }

    /// A `LET`, or a `LET*` for a nest that binds one variable at a time.
    fn let_form(&mut self, lambda: &Lambda, args: &[Term], equiv: Equiv) -> Object {
        let mut bindings = Vec::new();
        for (formal, arg) in lambda.formals.iter().zip(args) {
            if arg.variable() != Some(*formal) {
                bindings.push(list![*formal, self.form(arg, Equal)]);
            }
        }
        let body = self.form(&lambda.body, equiv);
        let is_single_let = body.car().is(s::LET) && body.nth(1).iter().count() == 1;
        if let [only] = bindings.as_slice()
            && (is_single_let || body.car().is(s::LET_STAR))
        {
            let bindings = Object::cons(only.clone(), body.nth(1).clone());
            return list![s::LET_STAR, bindings, body.nth(2)];
        }
        list![s::LET, Object::list(bindings), body]
    }

    /// An `MV-LET`, if the outer lambda binds a value and the inner one each `MV-NTH` of it.
    fn mv_let(&mut self, outer: &Lambda, args: &[Term], equiv: Equiv) -> Option<Object> {
        let Kind::Lambda(inner, parts) = outer.body.kind() else {
            return None;
        };
        let (whole, other_formals) = outer.formals.split_first()?;
        let (value, other_args) = args.split_first()?;
        let mv_nth =
            |index: usize| Term::apply(s::MV_NTH, [Term::quote(index as i64), Term::var(*whole)]);
        let count = parts
            .iter()
            .enumerate()
            .take_while(|(index, part)| **part == mv_nth(*index))
            .count();
        let (names, passed_on) = inner.formals.split_at_checked(count)?;
        if count < 2
            || !binds_to_themselves(passed_on, &parts[count..])
            || !binds_to_themselves(other_formals, other_args)
        {
            return None;
        }
        let mut value = self.form(value, Equal);
        if value.car().is(s::LIST) {
            value = Object::cons(s::MV.into(), value.cdr().clone());
        }
        let body = self.form(&inner.body, equiv);
        Some(list![s::MV_LET, Object::symbols(names), value, body])
    }
}

/// `(head first . more)` if `rest` is `(head . more)`, else `(head first rest)`.
fn joined(head: Symbol, first: Object, rest: Object) -> Object {
    let more = if rest.car().is(head) {
        rest.cdr().clone()
    } else {
        list![rest]
    };
    Object::dotted([head.into(), first], more)
}

/// What starts the `CASE` clause for `test`, if that compares `key` with a constant as `EQL` can.
fn case_selector(test: &Term, key: &Term) -> Option<Object> {
    let (function, [left, right]) = test.call()? else {
        return None;
    };
    if left != key || !matches!(function.system_name(), "EQUAL" | "EQL") {
        return None;
    }
    match right.value()? {
        Object::Cons(_) | Object::String(_) => None,
        // Outside a list, these mean something else to `CASE`.
        value @ Object::Symbol(s::T | s::NIL | s::OTHERWISE) => Some(list![value]),
        value => Some(value.clone()),
    }
}

fn binds_to_themselves(formals: &[Symbol], args: &[Term]) -> bool {
    formals
        .iter()
        .zip(args)
        .all(|(formal, arg)| arg.variable() == Some(*formal))
}

/// The operands of a right-nested call of `function`.
fn operands(function: Symbol, mut term: &Term) -> Vec<&Term> {
    let mut operands = Vec::new();
    while let Some((head, [first, rest])) = term.call()
        && head == function
    {
        operands.push(first);
        term = rest;
    }
    operands.push(term);
    operands
}
