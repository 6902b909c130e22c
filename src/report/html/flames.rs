//! The bars of the flame graph.

use super::tables::{Index, rows};
use super::writer::Writer;
use crate::error::Result;
use crate::report::flame::Flame;
use std::cmp::Reverse;

const MOST_BARS: usize = 4_000;

rows! {
    /// The widest comes first.
    struct Bar in "bars" {
        id: usize,
        parent: Option<usize>,
        rune: Index,
        /// The applications on just its path.
        own: u64,
        total: u64,
    }
}

impl Writer<'_> {
    /// Each bar comes with one of its applications. Returns how many bars had no room.
    pub fn add_flame_graph(&mut self) -> Result<usize> {
        let mut flame = Flame::new(self.trace, self.scope)?;
        for proof in &self.scope.proofs {
            flame.add(self.trace, proof)?;
        }
        let mut nodes = Vec::from_iter(flame.nodes.iter().enumerate());
        nodes.sort_by_key(|(_, node)| Reverse(node.total));
        for (added, (id, node)) in nodes.iter().enumerate() {
            if added == MOST_BARS || !self.has_room() {
                return Ok(nodes.len() - added);
            }
            self.keep(node.example)?;
            let bar = Bar {
                id: *id,
                parent: node.path.parent,
                rune: self.tables.text(flame.runes[node.path.rune].clone()),
                own: node.own,
                total: node.total,
            };
            self.tables.add(&bar);
        }
        Ok(0)
    }
}
