//! What each rune costs, counted as `accumulated-persistence` counts.

use crate::lisp::Fingerprint;
use crate::logic::Rune;
use crate::trace::Cost;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Costs {
    rows: Vec<Row>,
    places: FxHashMap<Fingerprint, usize>,
    open: Vec<OpenTry>,
    /// The rows of the tries that have succeeded. Each is useful unless one around it then fails.
    successes: Vec<usize>,
    frames: u64,
}

struct Row {
    cost: Cost,
    open_tries: u32,
}

struct OpenTry {
    row: usize,
    frames_before: u64,
    successes_before: usize,
}

impl Costs {
    pub fn begin_try(&mut self, rune: &Rune) {
        let row = self.row(rune);
        if let Some(parent) = self.open.last()
            && parent.row != row
        {
            self.rows[parent.row].cost.own += 1;
        }
        self.rows[row].cost.tries += 1;
        self.rows[row].cost.own += 1;
        self.rows[row].open_tries += 1;
        self.open.push(OpenTry {
            row,
            frames_before: self.frames,
            successes_before: self.successes.len(),
        });
        self.frames += 1;
    }

    pub fn end_try(&mut self, succeeded: bool) {
        let Some(ended) = self.open.pop() else {
            return;
        };
        let row = &mut self.rows[ended.row];
        row.open_tries -= 1;
        // A try inside another of the same rune is among that one's frames.
        if row.open_tries == 0 {
            row.cost.frames += self.frames - ended.frames_before;
        }
        if succeeded {
            self.successes.push(ended.row);
        } else {
            self.successes.truncate(ended.successes_before);
        }
        if self.open.is_empty() {
            for row in self.successes.drain(..) {
                self.rows[row].cost.useful += 1;
            }
        }
    }

    fn row(&mut self, rune: &Rune) -> usize {
        *self.places.entry(rune.fingerprint()).or_insert_with(|| {
            let cost = Cost {
                rune: rune.clone(),
                tries: 0,
                useful: 0,
                frames: 0,
                own: 0,
            };
            self.rows.push(Row {
                cost,
                open_tries: 0,
            });
            self.rows.len() - 1
        })
    }

    pub fn runes(&self) -> impl Iterator<Item = &Rune> {
        self.rows.iter().map(|row| &row.cost.rune)
    }

    /// In the order of the first tries.
    pub fn totals(self) -> impl Iterator<Item = Cost> {
        self.rows.into_iter().map(|row| row.cost)
    }
}
