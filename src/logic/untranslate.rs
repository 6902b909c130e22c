//! From terms to the forms that ACL2 shows in goals.

use super::{Kind, Lambda, Term, Vocabulary};
use crate::lisp::{Object, Symbol, deep, list, s};
use rustc_hash::FxHashMap;

impl Vocabulary {
    /// The form for `term`. With `iff`, only its truth matters.
    pub fn untranslate(&self, term: &Term, iff: bool) -> Object {
        Untranslator {
            vocabulary: self,
            done: FxHashMap::default(),
        }
        .form(term, iff)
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
            _ => list![s::IMPLIES, call(s::AND, hyps), conclusion],
        }
    }
}

struct Untranslator<'a> {
    vocabulary: &'a Vocabulary,
    done: FxHashMap<(Term, bool), Object>,
}

fn call(head: Symbol, args: impl IntoIterator<Item = Object>) -> Object {
    Object::cons(head.into(), Object::list(args))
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

impl Untranslator<'_> {
    fn form(&mut self, term: &Term, iff: bool) -> Object {
        let key = (term.clone(), iff);
        if let Some(form) = self
            .vocabulary
            .spellings
            .get(term)
            .or_else(|| self.done.get(&key))
        {
            return form.clone();
        }
        let form = deep(|| match term.kind() {
            Kind::Var(name) => (*name).into(),
            Kind::Quote(value) => Vocabulary::constant_form(value),
            Kind::Call(function, args) => self.call(term, *function, args, iff),
            Kind::Lambda(lambda, args) => self
                .mv_let(lambda, args, iff)
                .unwrap_or_else(|| self.binding(lambda, args, iff)),
        });
        self.done.insert(key, form.clone());
        form
    }

    fn forms<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>, iff: bool) -> Vec<Object> {
        terms.into_iter().map(|term| self.form(term, iff)).collect()
    }

    fn call(&mut self, term: &Term, function: Symbol, args: &[Term], iff: bool) -> Object {
        match (function, args) {
            (s::IF, [test, yes, no]) => self.conditional(term, [test, yes, no], iff),
            (s::NOT, [atom]) if matches!(atom.call(), Some((s::LESS | s::O_LESS, [_, _]))) => {
                let at_most = if atom.function() == Some(s::LESS) {
                    s::AT_MOST
                } else {
                    Symbol::acl2("O<=")
                };
                call(at_most, self.forms(atom.args().iter().rev(), false))
            }
            (s::IMPLIES | s::IFF, _) => call(function, self.forms(args, true)),
            (s::SYNP, [_, written, _]) if written.is_quote() => {
                written.value().cloned().unwrap_or(Object::NIL)
            }
            (s::CONS, [_, _]) => {
                let mut items = operands(s::CONS, term);
                let head = match items.pop_if(|last| last.is_nil()) {
                    Some(_) => s::LIST,
                    None if items.len() == 2 => s::CONS,
                    None => s::LIST_STAR,
                };
                call(head, self.forms(items, false))
            }
            (s::CAR | s::CDR, [_]) => {
                let (mut path, mut base) = (Vec::new(), term);
                while let Some((step @ (s::CAR | s::CDR), [inner])) = base.call() {
                    path.push(if step == s::CAR { 'A' } else { 'D' });
                    base = inner;
                }
                let accessor =
                    |letters: &[char]| Symbol::acl2(&format!("C{}R", String::from_iter(letters)));
                path.rchunks(4)
                    .fold(self.form(base, false), |inner, letters| {
                        list![accessor(letters), inner]
                    })
            }
            _ => match self.vocabulary.printed_as.get(&function) {
                Some(&(operator, true)) if args.len() == 2 => {
                    call(operator, self.forms(operands(function, term), false))
                }
                Some(&(operator, _)) => call(operator, self.forms(args, false)),
                None => call(function, self.forms(args, false)),
            },
        }
    }

    fn negation(&mut self, test: &Term, iff: bool) -> Object {
        let form = self.form(test, true);
        if iff && form.car().is(s::NOT) {
            form.nth(1).clone()
        } else {
            list![s::NOT, form]
        }
    }

    fn conditional(&mut self, term: &Term, [test, yes, no]: [&Term; 3], iff: bool) -> Object {
        match () {
            _ if yes.is_nil() && no.is_t() => self.negation(test, iff),
            _ if no.is_nil() => joined(s::AND, self.form(test, true), self.form(yes, iff)),
            _ if yes.is_nil() => joined(s::AND, self.negation(test, true), self.form(no, iff)),
            _ if test == yes => joined(s::OR, self.form(test, iff), self.form(no, iff)),
            _ if no.is_t() => joined(s::OR, self.negation(test, iff), self.form(yes, iff)),
            _ if yes.is_t() && (iff || test.function() == Some(s::EQUAL)) => {
                joined(s::OR, self.form(test, true), self.form(no, iff))
            }
            _ => self.branches(term, iff),
        }
    }

    /// A chain of `IF`s as `CASE` or `COND` when it is long enough.
    fn branches(&mut self, term: &Term, iff: bool) -> Object {
        let chain: Vec<&[Term]> = std::iter::successors(Some(term), |term| term.args().get(2))
            .map_while(|term| {
                term.call()
                    .filter(|(function, args)| *function == s::IF && args.len() == 3)
            })
            .map(|(_, args)| args)
            .collect();
        let key = chain[0][0]
            .args()
            .first()
            .filter(|key| key.variable().is_some());
        let selector = |test: &Term| match test.call()? {
            (function, [left, right])
                if matches!(function.system_name(), "EQUAL" | "EQL") && Some(left) == key =>
            {
                let value = right
                    .value()
                    .filter(|value| !value.is_cons() && value.text().is_none())?;
                Some(
                    if matches!(value.symbol(), Some(s::T | s::NIL | s::OTHERWISE)) {
                        list![value]
                    } else {
                        value.clone()
                    },
                )
            }
            _ => None,
        };
        let selectors: Vec<Object> = chain.iter().map_while(|args| selector(&args[0])).collect();
        let (head, tests, otherwise) = match key {
            Some(key) if selectors.len() > 1 => (
                vec![s::CASE.into(), self.form(key, false)],
                selectors,
                s::OTHERWISE,
            ),
            _ if chain.len() > 1 => (
                vec![s::COND.into()],
                self.forms(chain.iter().map(|args| &args[0]), true),
                s::T,
            ),
            _ => {
                return list![
                    s::IF,
                    self.form(&chain[0][0], true),
                    self.form(&chain[0][1], iff),
                    self.form(&chain[0][2], iff)
                ];
            }
        };
        let last = list![otherwise, self.form(&chain[tests.len() - 1][2], iff)];
        let clauses: Vec<Object> = tests
            .into_iter()
            .zip(&chain)
            .map(|(test, args)| list![test, self.form(&args[1], iff)])
            .collect();
        Object::list(head.into_iter().chain(clauses).chain([last]))
    }

    fn binding(&mut self, lambda: &Lambda, args: &[Term], iff: bool) -> Object {
        let changed = lambda
            .formals
            .iter()
            .zip(args)
            .filter(|(formal, arg)| arg.variable() != Some(**formal));
        let bindings: Vec<Object> = changed
            .map(|(formal, arg)| list![*formal, self.form(arg, false)])
            .collect();
        let body = self.form(&lambda.body, iff);
        let continues =
            body.car().is(s::LET_STAR) || body.car().is(s::LET) && body.nth(1).iter().count() == 1;
        match bindings.as_slice() {
            [only] if continues => {
                list![
                    s::LET_STAR,
                    Object::cons(only.clone(), body.nth(1).clone()),
                    body.nth(2)
                ]
            }
            _ => list![s::LET, Object::list(bindings), body],
        }
    }

    fn mv_let(&mut self, outer: &Lambda, args: &[Term], iff: bool) -> Option<Object> {
        let Kind::Lambda(inner, parts) = outer.body.kind() else {
            return None;
        };
        let whole = Term::var(*outer.formals.first()?);
        let is_part = |(index, part): &(usize, &Term)| {
            **part == Term::apply(s::MV_NTH, [Term::quote(*index as i64), whole.clone()])
        };
        let count = parts.iter().enumerate().take_while(is_part).count();
        let unchanged = |formals: &[Symbol], args: &[Term]| {
            formals
                .iter()
                .zip(args)
                .all(|(formal, arg)| arg.variable() == Some(*formal))
        };
        if count < 2
            || !unchanged(inner.formals.get(count..)?, &parts[count..])
            || !unchanged(&outer.formals[1..], args.get(1..)?)
        {
            return None;
        }
        let value = self.form(&args[0], false);
        let value = if value.car().is(s::LIST) {
            Object::cons(s::MV.into(), value.cdr().clone())
        } else {
            value
        };
        let names = Object::list(inner.formals[..count].iter().map(|&name| name.into()));
        Some(list![s::MV_LET, names, value, self.form(&inner.body, iff)])
    }
}

/// The operands of a right-nested call of `function`.
fn operands(function: Symbol, mut term: &Term) -> Vec<&Term> {
    let mut operands = Vec::new();
    while let Some((_, [first, rest])) = term.call().filter(|(head, _)| *head == function) {
        operands.push(first);
        term = rest;
    }
    operands.push(term);
    operands
}
