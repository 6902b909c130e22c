//! Code: a term together with the parts that matter only to execution.
//!
//! The logic has no use for the `:exec` of an `MBE`, the first argument of a `PROG2$` or the
//! difference between `MV` and `LIST`. ACL2 checks them all the same, so code keeps them, under
//! markers that look like function symbols.

use super::macros::{self, CASE_KEY};
use super::translate::Translated;
use super::{Kind, Lambda, Term, TranslateError, Translator};
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::named::{Named, named_enum};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// It is in lower case, so no real package can have its name.
const MARKER_PACKAGE: &str = "code";

named_enum! {
    pub(crate) enum Marker {
        /// Its arguments, as that many values.
        Values = "MV",
        /// `(MV-LIST 'n term)`: the list of the `n` values of the term.
        ValueList = "MV-LIST",
        /// The last of two terms, both of which are evaluated.
        Sequence = "PROG2$",
        /// `(MBE logic exec)`.
        Mbe = "MBE",
        /// A call whose guard is checked when it is made.
        Checked = "EC-CALL",
    }
}

impl Marker {
    pub fn of(term: &Term) -> Option<Self> {
        Self::named_by(term.function()?)
    }

    fn named_by(name: Symbol) -> Option<Self> {
        if name.package() != MARKER_PACKAGE {
            return None;
        }
        Self::named(name.name())
    }

    pub(super) fn on(self, args: impl Into<Box<[Term]>>) -> Term {
        Term::apply(Symbol::new(MARKER_PACKAGE, self.name()), args)
    }
}

/// A term that may have [`Marker`]s.
#[derive(Clone)]
pub(crate) struct Code(pub Term);

impl Code {
    /// What the logic evaluates. Its only markers are for sequences.
    pub fn evaluated(&self) -> Term {
        replace_markers(&self.0, &|marker, args| match (marker, args) {
            (Marker::Values, _) => args.iter().rfold(Term::truth(false), |rest, arg| {
                Term::folded(s::CONS, [arg.clone(), rest])
            }),
            (Marker::ValueList, [_, term]) | (Marker::Mbe | Marker::Checked, [term, ..]) => {
                term.clone()
            }
            _ => marker.on(args),
        })
    }

    /// Its value in the logic, with no marker and no lambda application.
    pub fn value(&self) -> Term {
        let last = |_, args: &[Term]| args[1].clone();
        replace_markers(&self.evaluated(), &last).without_lambdas()
    }

    /// The function symbols that it calls.
    pub fn functions(&self) -> FxHashSet<Symbol> {
        let mut functions = self.0.functions();
        functions.retain(|name| Marker::named_by(*name).is_none());
        functions
    }

    /// Those that it calls with no check of their guards.
    pub fn unchecked_functions(&self) -> FxHashSet<Symbol> {
        let without_checked = replace_markers(&self.0, &|marker, args| match (marker, args) {
            (Marker::Checked, [call]) => Marker::Values.on(call.args()),
            _ => marker.on(args),
        });
        Self(without_checked).functions()
    }
}

/// Replaces each marker's call, inside-out and in lambda bodies too.
fn replace_markers(term: &Term, replace: &impl Fn(Marker, &[Term]) -> Term) -> Term {
    let inside = |part: &Term| deep(|| replace_markers(part, replace));
    term.map(&mut |subterm| {
        let args = || -> Vec<Term> { subterm.args().iter().map(inside).collect() };
        if let Kind::Lambda(lambda, _) = subterm.kind() {
            let formals = lambda.formals.clone();
            let body = inside(&lambda.body);
            return Some(Term::lambda(Arc::new(Lambda { formals, body }), args()));
        }
        Some(replace(Marker::of(subterm)?, &args()))
    })
}

impl Translator<'_> {
    /// The code for a call of a standard macro, if there is more to that than its expansion.
    pub(super) fn marked(&self, form: &Object, args: &[Object]) -> Translated<Option<Term>> {
        let pair = |a, b| -> Translated<[Term; 2]> { Ok([self.term(a)?, self.term(b)?]) };
        Ok(Some(match (form.car().system_name(), args) {
            ("MV", [_, _, ..]) => Marker::Values.on(self.terms(args)?),
            ("MBE", _) => {
                let [logic, exec] = macros::mbe_parts(args).ok_or_else(|| self.malformed(form))?;
                Marker::Mbe.on(pair(logic, exec)?)
            }
            ("PROG2$" | "ASSERT$", [first, last]) => Marker::Sequence.on(pair(first, last)?),
            ("PROGN$", [earlier @ .., last]) => {
                let sequence = |rest, first| Marker::Sequence.on([first, rest]);
                let earlier = self.terms(earlier)?.into_iter();
                earlier.rfold(self.term(last)?, sequence)
            }
            ("THE", [spec, value]) => {
                let variable = Symbol::acl2("VAR");
                let declaration = list![s::DECLARE, list![Symbol::acl2("TYPE"), spec, variable]];
                self.term(&list![
                    s::LET,
                    list![list![variable, value]],
                    declaration,
                    variable
                ])?
            }
            ("EC-CALL", [call]) => {
                let function = call.car().symbol().filter(|name| *name != s::IF);
                if function.is_none_or(|name| self.vocabulary.arity(name).is_none()) {
                    return Err(self.malformed(form));
                }
                Marker::Checked.on([self.term(call)?])
            }
            ("CASE", [key, clauses @ ..]) if key.is_cons() => {
                self.check_clauses_are_free(clauses)?;
                return Ok(None);
            }
            _ => return Ok(None),
        }))
    }

    /// A `CASE` binds a variable to its key, which must not capture one of the user's.
    fn check_clauses_are_free(&self, clauses: &[Object]) -> Translated<()> {
        let key = Symbol::acl2(CASE_KEY);
        for clause in clauses {
            if self.term(clause.nth(1))?.variables().contains(&key) {
                let name = self.show(&key.into());
                return Err(TranslateError::CapturedVariable { name });
            }
        }
        Ok(())
    }
}
