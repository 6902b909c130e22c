//! Putting new variables for terms, under the names that ACL2 would choose.

use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::types::type_hyps;
use crate::lisp::{Object, Style, Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet};

/// The customary names for variables of a type.
const FAMILIES: [(TypeSet, &[&str]); 8] = [
    (TypeSet::INTEGER, &["I", "J", "K", "L", "M", "N"]),
    (TypeSet::RATIONAL, &["R", "S", "I", "J", "K", "L", "M", "N"]),
    (
        TypeSet::COMPLEX,
        &["Z", "R", "S", "I", "J", "K", "L", "M", "N"],
    ),
    (TypeSet::CONS, &["L", "LST"]),
    (TypeSet::BOOLEAN, &["P", "Q", "R"]),
    (TypeSet::SYMBOL, &["A", "B", "C", "D", "E"]),
    (TypeSet::STRING, &["S", "STR"]),
    (TypeSet::CHARACTER, &["C", "CH"]),
];
/// The name when nothing suggests one.
const DEFAULT_ROOT: &str = "Z";

pub(super) struct Generalized {
    pub literals: Vec<Term>,
    /// One for each term that was replaced.
    pub variables: Vec<Symbol>,
}

impl Prover<'_> {
    /// Puts a new variable for each of `terms`, after hypotheses that keep what is known of their
    /// types. The names are none of those to `avoid`.
    pub(super) fn generalize_terms(
        &self,
        literals: &[Term],
        terms: &[Term],
        type_alist: &TypeAlist,
        avoid: &[Symbol],
    ) -> Generalized {
        let mut taken = Term::sequence(literals).variables();
        taken.extend_from_slice(avoid);
        let mut restrictions = Vec::new();
        let mut variables = Vec::new();
        for term in terms {
            let set = self.type_set(term, type_alist);
            if set != TypeSet::NIL {
                let hyps = type_hyps(term, set).unwrap_or_default();
                let denials = hyps.into_iter().map(|hyp| Term::apply(s::NOT, [hyp]));
                restrictions.extend(denials.filter(|denial| !literals.contains(denial)));
            }
            let name = variable_for(term, set, &self.world.vocabulary.style, &taken);
            taken.push(name);
            variables.push(name);
        }
        let mut replace = |subterm: &Term| {
            let index = terms.iter().position(|term| term == subterm)?;
            Some(Term::var(variables[index]))
        };
        let all = restrictions.iter().chain(literals);
        let literals = all.map(|literal| literal.map(&mut replace)).collect();
        Generalized {
            literals,
            variables,
        }
    }
}

/// A name that hints at what it stands for: a part of a variable, a type or a function.
fn variable_for(term: &Term, set: TypeSet, style: &Style, taken: &[Symbol]) -> Symbol {
    // The parts of `X` are `X1` and `X2`, and those of `X2` go on from `X3`.
    if let Some((s::CAR | s::CDR, [list])) = term.call()
        && let Some(whole) = list.variable()
    {
        let root = whole.name().trim_end_matches(|c: char| c.is_ascii_digit());
        let number: u16 = whole.name()[root.len()..].parse().unwrap_or(0);
        return first_free(numbered(root, u32::from(number) + 1), style, taken);
    }
    let root = match FAMILIES.iter().find(|(family, _)| set.is_within(*family)) {
        Some((_, roots)) => {
            let is_free = |root: &&&str| !taken.contains(&intern(root, style));
            roots.iter().find(is_free).unwrap_or(&roots[0]).to_string()
        }
        None => initials(term.function_name().unwrap_or(DEFAULT_ROOT)),
    };
    let names = std::iter::once(root.clone()).chain(numbered(&root, 0));
    first_free(names, style, taken)
}

/// Each word's initial, then the last letter: `BAD` for `BINARY-APPEND`.
fn initials(name: &str) -> String {
    let words: Vec<&str> = name.split('-').filter(|word| !word.is_empty()).collect();
    let mut letters: String = words
        .iter()
        .filter_map(|word| word.chars().next())
        .collect();
    if let Some(last_word) = words.last()
        && let Some(last_letter) = last_word.chars().skip(1).last()
    {
        letters.push(last_letter);
    }
    if letters.starts_with(char::is_alphabetic) {
        letters
    } else {
        DEFAULT_ROOT.into()
    }
}

fn numbered(root: &str, first: u32) -> impl Iterator<Item = String> {
    (first..).map(move |number| format!("{root}{number}"))
}

fn intern(name: &str, style: &Style) -> Symbol {
    style.packages.intern(&style.package, name)
}

/// The first of endless `names` that is a legal variable and is not `taken`.
fn first_free(names: impl Iterator<Item = String>, style: &Style, taken: &[Symbol]) -> Symbol {
    let is_free = |name: &Symbol| {
        !taken.contains(name)
            && !Object::from(*name).is_self_evaluating()
            && !name.is_constant_name()
    };
    names
        .map(|name| intern(&name, style))
        .find(is_free)
        .unwrap_or(s::NIL)
}
