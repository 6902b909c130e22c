//! Generalization: a term that a goal has in two places becomes a variable of its type.

use super::History;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::fresh;
use crate::engine::builtin::types::type_hyps;
use crate::lisp::{Symbol, s};
use crate::logic::{Term, TypeAlist, TypeSet};

/// The customary names for variables of a type.
const FAMILIES: [(TypeSet, &str); 8] = [
    (TypeSet::INTEGER, "I J K L M N"),
    (TypeSet::RATIONAL, "R S I J K L M N"),
    (TypeSet::COMPLEX, "Z R S I J K L M N"),
    (TypeSet::CONS, "L LST"),
    (TypeSet::BOOLEAN, "P Q R"),
    (TypeSet::SYMBOL, "A B C D E"),
    (TypeSet::STRING, "S STR"),
    (TypeSet::CHARACTER, "C CH"),
];

/// Each word's initial, then the last letter: `BAD` for `BINARY-APPEND`.
fn initials(name: &str) -> String {
    let words: Vec<&str> = name.split('-').filter(|word| !word.is_empty()).collect();
    let last = words.last().and_then(|word| word.chars().skip(1).last());
    Some(
        words
            .iter()
            .filter_map(|word| word.chars().next())
            .chain(last)
            .collect::<String>(),
    )
    .filter(|it| it.starts_with(char::is_alphabetic))
    .unwrap_or_else(|| "Z".into())
}

impl Prover<'_> {
    pub(super) fn generalize(&self, clause: &Clause, history: &mut History) -> Option<Vec<Clause>> {
        let is_relation = |atom: &&Term| {
            self.world.equivalence(atom).is_some() || atom.function() == Some(s::LESS)
        };
        let sides = clause
            .iter()
            .map(|literal| literal.strip_not().1)
            .filter(is_relation)
            .map(|atom| (&atom.args()[0], &atom.args()[1]));
        let literals = clause.iter().enumerate().flat_map(|(index, first)| {
            clause[index + 1..]
                .iter()
                .map(move |second| (first, second))
        });
        let mut terms: Vec<Term> = Vec::new();
        for (a, b) in sides.chain(literals) {
            let is_common = |it: &Term| {
                it.function()
                    .is_some_and(|name| !matches!(name, s::CONS | s::NOT | s::HIDE))
                    && self.elim_rule(it).is_none()
                    && b.contains(it)
            };
            let smallest = a
                .subterms()
                .filter(|it| is_common(it) && !it.subterms().skip(1).any(is_common));
            for term in smallest {
                terms.extend((!terms.contains(term)).then(|| term.clone()));
            }
        }
        terms.reverse();
        let assumed = self
            .deny(clause.iter(), &TypeAlist::EMPTY)
            .filter(|_| !terms.is_empty())?;
        let (literals, made) = self.name_terms(clause, &terms, &assumed, &history.made);
        history.made.extend(made);
        Some(Vec::from_iter(tidy(literals)))
    }

    /// Puts a new variable for each of `terms`, after hypotheses that keep what is known of their types.
    pub(super) fn name_terms(
        &self,
        literals: &[Term],
        terms: &[Term],
        assumed: &TypeAlist,
        avoid: &[Symbol],
    ) -> (Vec<Term>, Vec<Symbol>) {
        let mut taken = [&Term::sequence(literals).variables(), avoid].concat();
        let (mut restrictions, mut names) = (Vec::new(), Vec::new());
        for term in terms {
            let set = self.type_set(term, assumed);
            let denials: Vec<Term> = type_hyps(term, set)
                .unwrap_or_default()
                .into_iter()
                .map(|hyp| Term::apply(s::NOT, [hyp]))
                .collect();
            restrictions.extend(
                denials
                    .into_iter()
                    .filter(|denial| !literals.contains(denial) && set != TypeSet::NIL),
            );
            let name = self.variable_for(term, set, &taken);
            taken.push(name);
            names.push(name);
        }
        let mut variable = |it: &Term| {
            terms
                .iter()
                .position(|term| term == it)
                .map(|index| Term::var(names[index]))
        };
        (
            restrictions
                .iter()
                .chain(literals)
                .map(|literal| literal.map(&mut variable))
                .collect(),
            names,
        )
    }

    fn variable_for(&self, term: &Term, set: TypeSet, taken: &[Symbol]) -> Symbol {
        let style = &self.world.vocabulary.style;
        if let Some((s::CAR | s::CDR, [list])) = term.call()
            && let Some(name) = list.variable()
        {
            let root = name.name().trim_end_matches(|c: char| c.is_ascii_digit());
            let number: u16 = name.name()[root.len()..].parse().unwrap_or(0);
            return fresh(style, root, Some(u32::from(number) + 1), taken);
        }
        let Some((_, family)) = FAMILIES.iter().find(|(family, _)| set.is_within(*family)) else {
            return fresh(
                style,
                &initials(term.function_name().unwrap_or("Z")),
                None,
                taken,
            );
        };
        let is_free = |root: &&str| !taken.contains(&style.packages.intern(&style.package, root));
        fresh(
            style,
            family.split(' ').find(is_free).unwrap_or(&family[..1]),
            None,
            taken,
        )
    }
}
