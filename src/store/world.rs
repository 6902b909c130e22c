//! A proof's world and its steps' theories, replayed from their logs.

use super::ids::{NodeId, RunId, TheoryId, WorldId};
use super::reader::Trace;
use super::rows::{ProofRow, StepRow};
use super::select::row_types;
use crate::error::Result;
use crate::lisp::{Object, Symbol, s};
use crate::logic::Rune;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

row_types! {
    struct WorldRow {
        kept: u32,
        names: Option<NodeId>,
    }

    struct TheoryRow {
        changes: Option<NodeId>,
    }
}

/// A function or a theorem: `(name first-nume triggers classes . book)`.
///
/// - `classes` has the keyword of each of its runes, or `(keyword . index)`. Their numes are consecutive.
/// - `triggers` are the other function symbols whose lists have its rules.
/// - `book` is `NIL` for the user's own, `:ACL2` for ACL2's, and else a path or `(:system . path)`.
#[derive(Clone, PartialEq)]
pub(crate) struct Name(Object);

/// Where a name was defined.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// In the file or the session that was recorded.
    Own,
    Book {
        path: String,
        is_system: bool,
    },
    Acl2,
}

/// A rune, and its number in theories.
#[derive(Clone)]
pub(crate) struct NumberedRune {
    pub rune: Rune,
    pub nume: u32,
}

impl Name {
    pub fn symbol(&self) -> Symbol {
        self.0.car().symbol().unwrap_or(s::NIL)
    }

    pub fn runes(&self) -> Vec<NumberedRune> {
        let first = self.0.nth(1).natural().unwrap_or(0);
        let mut runes = Vec::new();
        for (class, nume) in self.0.nth(3).iter().zip(first..u32::MAX) {
            let (keyword, index) = class.pair().unwrap_or((class, &Object::NIL));
            let rune = Object::dotted([keyword.clone(), self.0.car().clone()], index.clone());
            runes.push(NumberedRune {
                rune: Rune(rune),
                nume,
            });
        }
        runes
    }

    pub fn triggers(&self) -> Vec<Symbol> {
        self.0.nth(2).iter().filter_map(Object::symbol).collect()
    }

    pub fn source(&self) -> Source {
        let book = self.0.nthcdr(4);
        match book.text().or(book.cdr().text()) {
            Some(path) => Source::Book {
                path: path.into(),
                is_system: book.car().keyword() == Some("SYSTEM"),
            },
            None if book.is_nil() => Source::Own,
            None => Source::Acl2,
        }
    }
}

/// The functions and theorems that there were.
pub(crate) struct World {
    /// The oldest first.
    pub names: Vec<Name>,
    places: FxHashMap<Symbol, usize>,
}

impl World {
    pub fn name(&self, symbol: Symbol) -> Option<&Name> {
        self.names.get(*self.places.get(&symbol)?)
    }

    /// How many names came after this one.
    pub fn age(&self, symbol: Symbol) -> Option<usize> {
        Some(self.names.len() - 1 - self.places.get(&symbol)?)
    }

    /// Absent if there was no such rune.
    pub fn nume(&self, rune: &Rune) -> Option<u32> {
        let runes = self.name(rune.base())?.runes();
        runes.iter().find(|it| it.rune == *rune).map(|it| it.nume)
    }
}

/// Which numes are enabled.
#[derive(Default, PartialEq)]
pub(crate) struct Theory {
    /// The first nume of each disabled range, and the first after it.
    boundaries: Vec<u32>,
}

impl Theory {
    pub fn is_enabled(&self, nume: u32) -> bool {
        self.boundaries.partition_point(|&it| it <= nume) % 2 == 0
    }
}

/// What has been replayed so far.
#[derive(Default)]
pub(super) struct Replayed {
    last_world: Option<(WorldId, Arc<World>)>,
    theories: BTreeMap<(RunId, TheoryId), Arc<Theory>>,
}

impl Trace {
    /// Absent if it was not recorded.
    pub fn world(&self, proof: &ProofRow) -> Result<Option<Arc<World>>> {
        proof.world.map(|id| self.world_at(id)).transpose()
    }

    /// The world at the end of a run.
    pub fn last_world(&self, run: RunId) -> Result<Option<Arc<World>>> {
        row_types! {
            struct Last {
                id: Option<WorldId>,
            }
        }
        let last: Last = self.row("SELECT max(id) AS id FROM world_rows WHERE run = ?", [run])?;
        last.id.map(|id| self.world_at(id)).transpose()
    }

    /// Where each name came from that any world of a run had.
    pub fn sources(&self, run: RunId) -> Result<FxHashMap<Symbol, Source>> {
        let sql = "SELECT kept, names FROM world_rows WHERE run = ? ORDER BY id";
        let mut sources = FxHashMap::default();
        for row in self.rows::<WorldRow>(sql, [run])? {
            for name in self.object(row.names)?.iter().cloned().map(Name) {
                sources.insert(name.symbol(), name.source());
            }
        }
        Ok(sources)
    }

    fn world_at(&self, id: WorldId) -> Result<Arc<World>> {
        if let Some((last, world)) = &self.replayed.borrow().last_world
            && *last == id
        {
            return Ok(world.clone());
        }
        let sql = "SELECT kept, names FROM world_rows
                   WHERE id <= ?1 AND run = (SELECT run FROM world_rows WHERE id = ?1) ORDER BY id";
        let mut names = Vec::new();
        for row in self.rows::<WorldRow>(sql, [id])? {
            names.truncate(row.kept as usize);
            names.extend(self.object(row.names)?.iter().cloned().map(Name));
        }
        let places = names.iter().map(Name::symbol).zip(0..).collect();
        let world = Arc::new(World { names, places });
        self.replayed.borrow_mut().last_world = Some((id, world.clone()));
        Ok(world)
    }

    /// Absent if it was not recorded, as outside any goal.
    pub fn theory(&self, step: &StepRow) -> Result<Option<Arc<Theory>>> {
        let Some(id) = step.theory else {
            return Ok(None);
        };
        let mut replayed = self.replayed.borrow_mut();
        let mut start = TheoryId(0);
        let mut boundaries = BTreeSet::new();
        let earlier = (step.run, start.min(id))..=(step.run, id);
        if let Some((&(_, known), theory)) = replayed.theories.range(earlier).next_back() {
            if known == id {
                return Ok(Some(theory.clone()));
            }
            start = known;
            boundaries.extend(&theory.boundaries);
        }
        let sql = "SELECT changes FROM theory_rows WHERE id > ? AND id <= ? AND run = ?";
        for row in self.rows::<TheoryRow>(sql, (start, id, step.run))? {
            for nume in self.object(row.changes)?.iter().filter_map(Object::natural) {
                if !boundaries.remove(&nume) {
                    boundaries.insert(nume);
                }
            }
        }
        let theory = Arc::new(Theory {
            boundaries: boundaries.into_iter().collect(),
        });
        replayed.theories.insert((step.run, id), theory.clone());
        Ok(Some(theory))
    }
}
