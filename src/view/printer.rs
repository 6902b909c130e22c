//! Terms, runes and reasons, spelled as ACL2 would print them in a scope.

use crate::error::Result;
use crate::lisp::{CUT, Object, Style, Symbol, list};
use crate::logic::{Rune, Term, TypeSet, Vocabulary};
use crate::store::{RuleResult, Scope, Trace, Wording};
use anstyle::AnsiColor;
use std::fmt;

/// The longest term in JSON, and within a sentence, in bytes.
const LONGEST_IN_JSON: usize = 100_000;
const LONGEST_IN_SENTENCE: usize = 300;
/// ACL2's right margin.
const LINE_WIDTH: usize = 77;
/// After a longer one, a term has too little room.
const LONGEST_LABEL: usize = 24;
const MOST_LINES_IN_BRIEF: usize = 4;

/// An object and the package to print it in. It displays on one line, cut short if it is long.
pub(crate) struct Shown<'a> {
    object: Object,
    style: &'a Style,
    colour: anstyle::Style,
    most_lines: usize,
}

/// What a term is to an answer, which decides its colour.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    InQuestion,
    Failing,
}

impl Shown<'_> {
    /// Over as many lines as it needs, if it starts at `column`.
    pub fn at(&self, column: usize) -> String {
        let mut text = self.style.pretty(&self.object, column);
        if let Some((end, _)) = text.match_indices('\n').nth(self.most_lines - 1) {
            text.truncate(end);
            text += CUT;
        }
        format!("{0}{text}{0:#}", self.colour)
    }

    /// After `label`, with any further lines starting under its first.
    pub fn labelled(&self, label: &str) -> String {
        format!("{label}{}", self.at(label.len()))
    }

    pub fn indented(&self, columns: usize) -> String {
        self.labelled(&" ".repeat(columns))
    }

    /// As a line that starts with `label`, or as the lines under that if it is long.
    pub fn sentence(&self, label: &str) -> String {
        let flat = self.style.flat(&self.object, LONGEST_IN_SENTENCE);
        if label.len() + flat.len() < LINE_WIDTH || label.len() < LONGEST_LABEL {
            return self.labelled(label);
        }
        let margin = label.len() - label.trim_start().len();
        format!("{}\n{}", label.trim_end(), self.indented(margin + 2))
    }

    /// After `words` if it fits on their line, else on lines of its own.
    pub fn after(&self, words: &str) -> String {
        let flat = self.style.flat(&self.object, LONGEST_IN_SENTENCE);
        if words.len() + flat.len() < LINE_WIDTH {
            format!("{words} {flat}")
        } else {
            format!("{words}\n{}", self.at(0))
        }
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flat = self.style.flat(&self.object, LONGEST_IN_SENTENCE);
        f.pad(&format!("{0}{flat}{0:#}", self.colour))
    }
}

impl serde::Serialize for Shown<'_> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.serialize_str(&self.style.flat(&self.object, LONGEST_IN_JSON))
    }
}

/// Spells things in one package, with one world's macros.
#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub vocabulary: &'a Vocabulary,
    pub(super) shows_geneqv: bool,
    has_colour: bool,
    /// Whether the answer is to fit a screen.
    pub(super) is_brief: bool,
}

impl<'a> Printer<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            shows_geneqv: false,
            has_colour: false,
            is_brief: false,
        }
    }

    pub fn of(trace: &Trace, scope: &'a Scope) -> Result<Self> {
        scope.vocabulary(trace).map(Self::new)
    }

    /// Its frames also have the equivalences that ACL2 8.6 prints.
    pub fn with_geneqv(self) -> Self {
        Self {
            shows_geneqv: true,
            ..self
        }
    }

    pub fn with_colour(self, has_colour: bool) -> Self {
        Self { has_colour, ..self }
    }

    pub fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    /// As [`Self::untranslated`], in colour if there is any.
    pub fn marked(self, term: &Term, mark: Mark) -> Shown<'a> {
        let mut shown = self.untranslated(term);
        if self.has_colour {
            shown.colour = match mark {
                Mark::InQuestion => AnsiColor::Cyan.on_default().bold(),
                Mark::Failing => AnsiColor::Red.on_default().bold(),
            };
        }
        shown
    }

    pub fn object(self, object: &Object) -> Shown<'a> {
        Shown {
            object: object.clone(),
            style: &self.vocabulary.style,
            colour: anstyle::Style::new(),
            most_lines: if self.is_brief {
                MOST_LINES_IN_BRIEF
            } else {
                usize::MAX
            },
        }
    }

    pub fn symbol(self, symbol: Symbol) -> Shown<'a> {
        self.object(&symbol.into())
    }

    pub fn rune(self, rune: &Rune) -> Shown<'a> {
        self.object(&rune.0)
    }

    /// Translated, as the rewriter has it.
    pub fn term(self, term: &Term) -> Shown<'a> {
        self.object(&term.to_object())
    }

    /// A list of translated terms.
    pub fn terms(self, terms: &[Term]) -> Shown<'a> {
        self.object(&Object::list(terms.iter().map(Term::to_object)))
    }

    /// With macros, as goals show it.
    pub fn untranslated(self, term: &Term) -> Shown<'a> {
        self.object(&self.vocabulary.untranslate(term, false))
    }

    /// As the formula that ACL2 prints for a goal.
    pub fn clause(self, clause: &Term) -> Shown<'a> {
        self.object(&self.vocabulary.prettify(clause.args()))
    }

    pub fn result(self, result: &RuleResult) -> Shown<'a> {
        self.object(&result.to_object())
    }

    /// An entry of a type-alist, as something true.
    pub fn assumption(self, term: &Term, types: TypeSet) -> Shown<'a> {
        match types {
            TypeSet::T | TypeSet::NON_NIL => self.untranslated(term),
            TypeSet::NIL => self.untranslated(&term.negated()),
            _ => self.object(&list![
                self.vocabulary.untranslate(term, false),
                Symbol::keyword("HAS-TYPE"),
                types.decoded()
            ]),
        }
    }

    /// What follows "failed because".
    pub fn reason(self, wording: &Wording) -> String {
        match wording {
            Wording::Plain(text) => text.clone(),
            Wording::AroundTerm {
                before,
                term,
                after,
            } => self.term(term).after(before) + after,
        }
    }
}
