//! What all answers share: terms ready to print, and a trace seen through a run's vocabulary.

use crate::error::{Error, Result};
use crate::lisp::{Object, Reader, Style, list};
use crate::logic::{Rule, Rune, Term, TypeSet, Vocabulary};
use crate::store::{ApplicationRow, NodeId, RuleId, RunId, Trace};
use crate::trace::TERM_MARK;
use std::fmt;

/// The longest term in JSON, and within a sentence, in bytes.
const LONGEST_IN_JSON: usize = 100_000;
const LONGEST_IN_SENTENCE: usize = 300;

/// An object and the package to print it in.
#[derive(Clone)]
pub(crate) struct Shown {
    pub object: Object,
    style: Style,
}

impl Shown {
    /// Over several lines, if it starts at `column`.
    pub fn at(&self, column: usize) -> String {
        self.style.pretty(&self.object, column)
    }

    /// After `words` if it fits on their line, else on lines of its own.
    pub fn after(&self, words: &str) -> String {
        let flat = self.style.flat(&self.object, 100);
        if words.len() + flat.len() < 77 {
            format!("{words} {flat}")
        } else {
            format!("{words}\n{}", self.at(0))
        }
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.style.flat(&self.object, LONGEST_IN_SENTENCE))
    }
}

impl serde::Serialize for Shown {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.style.flat(&self.object, LONGEST_IN_JSON))
    }
}

/// `1 rule`, `2,500 rules`.
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    format!(
        "{} {noun}{}",
        indicatif::HumanCount(count),
        if count == 1 { "" } else { "s" }
    )
}

#[derive(Clone, Copy)]
pub(crate) struct Lens<'a> {
    pub trace: &'a Trace,
    pub vocabulary: &'a Vocabulary,
}

impl Lens<'_> {
    pub fn object(&self, object: &Object) -> Shown {
        Shown {
            object: object.clone(),
            style: self.vocabulary.style.clone(),
        }
    }

    /// Translated, as the rewriter has it.
    pub fn term(&self, term: &Term) -> Shown {
        self.object(&term.to_object())
    }

    /// Untranslated, as goals show it.
    pub fn spoken(&self, term: &Term) -> Shown {
        self.object(&self.vocabulary.untranslate(term, false))
    }

    pub fn node(&self, id: NodeId) -> Result<Shown> {
        Ok(self.term(&self.trace.term(id)?))
    }

    pub fn clause(&self, id: NodeId) -> Result<Shown> {
        Ok(self.object(&self.vocabulary.prettify(self.trace.term(id)?.args())))
    }

    pub fn rune(&self, rule: RuleId) -> Result<Shown> {
        Ok(self.object(&self.trace.rule(rule)?.rune.0))
    }

    /// The rewritten right-hand side or the polynomials, if the application got that far.
    pub fn result(&self, row: &ApplicationRow) -> Result<Option<Shown>> {
        let Some(result) = row.result.map(|id| self.trace.term(id)).transpose()? else {
            return Ok(None);
        };
        let polynomials = result
            .value()
            .filter(|_| self.trace.rule(row.rule).is_ok_and(|rule| rule.is_linear()));
        Ok(Some(polynomials.map_or_else(
            || self.term(&result),
            |polynomials| self.object(polynomials),
        )))
    }

    /// What follows "failed because".
    pub fn reason(&self, row: &ApplicationRow) -> Result<Option<String>> {
        let Some(reason) = row.reason.map(|id| self.trace.reason(id)).transpose()? else {
            return Ok(None);
        };
        let Some((term, (before, after))) =
            row.reason_term.zip(reason.wording.split_once(TERM_MARK))
        else {
            return Ok(Some(reason.wording));
        };
        Ok(Some(self.node(term)?.after(before.trim_end()) + after))
    }

    /// An entry of a type-alist, as something true.
    pub fn assumption(&self, (term, set): &(Term, TypeSet)) -> Shown {
        match *set {
            TypeSet::T | TypeSet::NON_NIL => self.spoken(term),
            TypeSet::NIL => self.spoken(&term.negated()),
            _ => self.object(&list![
                self.spoken(term).object,
                crate::lisp::Symbol::keyword("HAS-TYPE"),
                set.decoded()
            ]),
        }
    }

    /// A rule's name or rune as the user typed it.
    pub fn designator(&self, text: &str) -> Result<Object> {
        let form = Reader::one(text.as_bytes(), &self.vocabulary.style)
            .map_err(|error| Error::input(format!("in the rule `{text}`: {error}")))?;
        Ok(form.unquoted().cloned().unwrap_or(form))
    }

    /// Whether `designator` stands for `rune`, itself or as a macro alias.
    pub fn designates(&self, designator: &Object, rune: &Rune) -> bool {
        rune.answers_to(designator)
            || designator
                .symbol()
                .is_some_and(|name| rune.base() == self.vocabulary.unalias(name))
    }

    /// The rules that `designator` stands for; failing any, those of its name in any package.
    pub fn rules(&self, run: RunId, designator: &Object) -> Result<Vec<RuleId>> {
        let runes = self.trace.runes(run)?;
        let those = |wanted: &dyn Fn(&Rune) -> bool| {
            runes
                .iter()
                .filter(|(_, rune)| wanted(rune))
                .map(|(id, _)| *id)
                .collect::<Vec<_>>()
        };
        let exact = those(&|rune| self.designates(designator, rune));
        Ok(if exact.is_empty() {
            those(&|rune| rune.name() == designator.name())
        } else {
            exact
        })
    }

    pub fn hyps(&self, rule: &Rule) -> Shown {
        self.term(&Term::sequence(rule.hyps.clone()))
    }
}
