//! What the observer has been told of the world's names and of the theory, and what has changed.

use crate::engine::builtin::history::Name;
use crate::engine::builtin::world::{Theory, World};
use crate::lisp::{Fingerprint, Object};
use crate::logic::{Chain, Rune};
use crate::trace::WorldChange;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Default)]
pub struct ToldNames {
    names: Chain<Name>,
    /// A rune that has been undone stays, until another of its name replaces it.
    numes: FxHashMap<Fingerprint, u32>,
    theory: Option<Theory>,
    disabled: BTreeSet<u32>,
}

impl ToldNames {
    pub fn nume(&self, rune: &Rune) -> Option<u32> {
        self.numes.get(&rune.fingerprint()).copied()
    }

    /// What makes the world that was last told into this one, if they differ.
    pub fn world_change(&mut self, world: &World) -> Option<WorldChange> {
        let names = &world.history.names;
        if names.is(&self.names) {
            return None;
        }
        let kept = shared_length(&self.names, names);
        let mut described = Object::NIL;
        let mut end = world.runes.len();
        for name in names.iter().take((names.len() - kept) as usize) {
            let mut classes = Vec::new();
            for nume in name.first_nume..end {
                let rune = &world.runes[nume];
                self.numes.insert(rune.fingerprint(), nume as u32);
                classes.push(class(rune));
            }
            described = Object::cons(describe(name, classes), described);
            end = name.first_nume;
        }
        self.names = names.clone();
        Some(WorldChange {
            kept,
            names: described,
        })
    }

    /// The ranges of numes in which this theory differs from the one last told, if that is news.
    pub fn theory_change(&mut self, theory: &Theory) -> Option<Object> {
        let last = self.theory.replace(theory.clone());
        if last.as_ref().is_some_and(|it| Rc::ptr_eq(&it.0, &theory.0)) {
            return None;
        }
        let numes = theory.0.iter().filter_map(|rune| self.numes.get(rune));
        let disabled: BTreeSet<u32> = numes.copied().collect();
        let changes = boundaries(disabled.symmetric_difference(&self.disabled).copied());
        self.disabled = disabled;
        if changes.is_empty() && last.is_some() {
            return None;
        }
        Some(Object::list(
            changes.into_iter().map(|it| i64::from(it).into()),
        ))
    }
}

/// The length of the tail that two chains share.
fn shared_length(old: &Chain<Name>, new: &Chain<Name>) -> u32 {
    let length = old.len().min(new.len());
    let old_tails = old.tails().skip((old.len() - length) as usize);
    let new_tails = new.tails().skip((new.len() - length) as usize);
    let shared = old_tails.zip(new_tails).find(|(old, new)| old.is(new));
    shared.map_or(0, |(tail, _)| tail.len())
}

/// A rune's keyword, with its index if it has one.
fn class(rune: &Rune) -> Object {
    let keyword = rune.0.car().clone();
    if rune.index().is_nil() {
        return keyword;
    }
    Object::cons(keyword, rune.index().clone())
}

fn describe(name: &Name, classes: Vec<Object>) -> Object {
    let parts = [
        name.symbol.into(),
        Object::Int(name.first_nume as i64),
        Object::symbols(&name.triggers),
        Object::list(classes),
    ];
    Object::dotted(parts, name.source.0.clone())
}

/// The first of each run of consecutive numes, and the first after it.
fn boundaries(ascending: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut boundaries = Vec::new();
    for nume in ascending {
        match boundaries.last_mut() {
            Some(end) if *end == nume => *end += 1,
            _ => boundaries.extend([nume, nume + 1]),
        }
    }
    boundaries
}
