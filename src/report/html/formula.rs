//! A goal's formula as ACL2 prints it, with a mark on each subterm.

use super::tables::{Index, LEFT_OUT, TermKey, Utf16Offsets};
use super::writer::Writer;
use crate::analysis::goal_change::GoalChange;
use crate::lisp::{Object, s};
use crate::logic::{Kind, Term, Vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

/// Of one clause. The outermost come first.
const MOST_SUBTERMS: usize = 2_500;

pub(super) struct Marked {
    pub text: Index,
    /// Outermost and leftmost first.
    pub marks: Vec<Mark>,
}

/// A form's place in a text.
pub(super) struct Mark {
    start: usize,
    end: usize,
    /// Absent for syntax, such as the bindings of a `LET`.
    term: Option<TermKey>,
    /// Whether the parent goal lacks it.
    is_new: bool,
}

impl Serialize for Mark {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        (self.start, self.end, self.term, u8::from(self.is_new)).serialize(to)
    }
}

/// The forms that terms may be printed as. Goals share most of their terms.
#[derive(Default)]
pub(super) struct Forms(FxHashMap<Term, [Object; 2]>);

impl Forms {
    fn of(&mut self, vocabulary: &Vocabulary, term: &Term) -> [Object; 2] {
        let forms = self.0.entry(term.clone()).or_insert_with(|| {
            [true, false].map(|only_truth_matters| vocabulary.untranslate(term, only_truth_matters))
        });
        forms.clone()
    }
}

/// The distinct subterms of a clause that are no constants, with those in the bodies of its `LET`s
/// last.
pub(super) fn subterms(clause: &Term) -> Vec<&Term> {
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    let mut bodies = Vec::from_iter(clause.args().iter().rev());
    let mut next = 0;
    while let Some(body) = bodies.get(next).copied() {
        next += 1;
        for term in body.subterms() {
            if found.len() == MOST_SUBTERMS {
                return found;
            }
            if term.is_quote() || !seen.insert(term) {
                continue;
            }
            found.push(term);
            if let Kind::Lambda(lambda, _) = term.kind() {
                bodies.push(&lambda.body);
            }
        }
    }
    found
}

impl Writer<'_> {
    pub fn marked(
        &mut self,
        clause: &Term,
        formula: &Object,
        change: Option<&GoalChange>,
    ) -> Marked {
        let terms = self.terms_by_form(clause);
        let printed = self.printer.vocabulary.style.pretty_with_places(formula);
        let offsets = Utf16Offsets::of(&printed.text);
        let mut marks = Vec::new();
        for placed in &printed.forms {
            marks.push(Mark {
                start: offsets.at(placed.bytes.start),
                end: offsets.at(placed.bytes.end),
                term: terms.get(&placed.form).map(|term| self.tables.key(term)),
                is_new: change.is_some_and(|change| change.is_new(&placed.form)),
            });
        }
        let text = self.tables.text(printed.text);
        if text == LEFT_OUT {
            marks.clear();
        }
        Marked { text, marks }
    }

    /// The subterms of a clause, by each form that one may be printed as.
    fn terms_by_form(&mut self, clause: &Term) -> FxHashMap<Object, Term> {
        let vocabulary = self.printer.vocabulary;
        let mut terms = FxHashMap::default();
        for term in subterms(clause) {
            for form in self.goals.forms.of(vocabulary, term) {
                terms.entry(form).or_insert_with(|| term.clone());
            }
        }
        // A hypothesis is printed as its literal's negation. A `NOT` shows the literal itself.
        for literal in clause.args() {
            for form in self.goals.forms.of(vocabulary, &literal.negated()) {
                if !form.car().is(s::NOT) {
                    terms.entry(form).or_insert_with(|| literal.clone());
                }
            }
        }
        terms
    }
}
