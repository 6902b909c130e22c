//! How many values code returns, and whether that is how many its context takes.

use super::admitter::Admitter;
use super::rejection::{Admitted, reject};
use crate::lisp::{Symbol, s};
use crate::logic::{Code, Kind, Marker, Term};
use rustc_hash::FxHashSet;

/// The parts of `term` whose values are its own. The others each give it one value.
fn results(term: &Term) -> Vec<&Term> {
    match (Marker::of(term), term.kind(), term.args()) {
        (_, Kind::Lambda(lambda, _), _) => vec![&lambda.body],
        (_, Kind::Call(s::IF, _), [_, yes, no]) => vec![yes, no],
        (Some(Marker::Sequence), _, [_, last]) => vec![last],
        (Some(Marker::Mbe | Marker::Checked), _, parts) => parts.iter().collect(),
        _ => Vec::new(),
    }
}

/// The arguments of `term` that are not among its [`results`], with how many values each must have.
fn inputs(term: &Term) -> Vec<(&Term, usize)> {
    let single = match (Marker::of(term), term.function(), term.args()) {
        (Some(Marker::ValueList), _, [count, values]) => {
            let count = count.value().and_then(|it| it.natural()).unwrap_or(1);
            return vec![(values, count as usize)];
        }
        (Some(Marker::Mbe | Marker::Checked), ..) => &[],
        (Some(Marker::Sequence), _, args) | (_, Some(s::IF), args) => &args[..1],
        (.., args) => args,
    };
    single.iter().map(|arg| (arg, 1)).collect()
}

impl Admitter<'_> {
    /// For a term that has no [`results`].
    fn own_count(&self, term: &Term) -> usize {
        if Marker::of(term) == Some(Marker::Values) {
            return term.args().len();
        }
        self.world.called(term).map_or(1, |it| it.value_count)
    }

    /// How many values some branch of `code` returns, other than by a call of one of `unknown`.
    pub(super) fn value_count(&self, code: &Code, unknown: &[Symbol]) -> Option<usize> {
        let mut pending = vec![&code.0];
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            let parts = results(term);
            let is_unknown = term.function().is_some_and(|it| unknown.contains(&it));
            if parts.is_empty() && !is_unknown {
                return Some(self.own_count(term));
            }
            pending.extend(parts.into_iter().rev().filter(|part| seen.insert(*part)));
        }
        None
    }

    /// Checks that `code` returns `count` values, and each part of it what is wanted there.
    pub(super) fn check_values(&self, code: &Code, count: usize) -> Admitted {
        let mut pending = vec![(&code.0, count)];
        let mut seen = FxHashSet::default();
        while let Some((term, wanted)) = pending.pop() {
            if !seen.insert((term, wanted)) {
                continue;
            }
            let parts = results(term);
            let actual = self.own_count(term);
            if parts.is_empty() && actual != wanted {
                let what = match term.function() {
                    Some(name) => format!("a call of {}", name.name()),
                    None => term.to_string(),
                };
                reject!("{what} has {actual} value(s), where there must be {wanted}.");
            }
            pending.extend(parts.into_iter().map(|part| (part, wanted)));
            pending.extend(inputs(term));
        }
        Ok(())
    }

    /// Finds how many values each function of a clique returns, and records it.
    pub(super) fn count_values(&mut self, bodies: &[(Symbol, &Code)]) -> Admitted {
        let mut unknown: Vec<Symbol> = bodies.iter().map(|(name, _)| *name).collect();
        while let Some(&first) = unknown.first() {
            let mut remaining = bodies.iter().filter(|(name, _)| unknown.contains(name));
            let found =
                remaining.find_map(|(name, body)| Some((*name, self.value_count(body, &unknown)?)));
            let Some((name, count)) = found else {
                reject!("nothing says how many values {first} returns: it only ever recurs.");
            };
            self.world.function_mut(name).value_count = count;
            unknown.retain(|other| *other != name);
        }
        for (name, body) in bodies {
            let count = self.world.function(*name).map_or(1, |it| it.value_count);
            self.check_values(body, count)?;
        }
        Ok(())
    }
}
