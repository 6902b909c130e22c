//! The application tree with like paths merged, as flame graphs want it.

use crate::error::Result;
use crate::store::{ApplicationId, ProofRow, RuleId, Scope, Tally, Trace};
use crate::view::Printer;
use rustc_hash::FxHashMap;
use std::io::Write;

pub(super) struct Flame {
    /// Each comes after its parent.
    pub nodes: Vec<FlameNode>,
    /// The index of each node.
    by_path: FxHashMap<Path, usize>,
    /// Each once, as text.
    pub runes: Vec<String>,
    rune_of: FxHashMap<RuleId, usize>,
}

pub(super) struct FlameNode {
    pub path: Path,
    /// The applications on just this path.
    pub own: u64,
    /// Those on it or under it.
    pub total: u64,
    /// The first on just this path.
    pub example: ApplicationId,
}

/// A sequence of runes, each applied under the one before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Path {
    /// The node of all but the last.
    pub parent: Option<usize>,
    /// The last, as an index into the runes.
    pub rune: usize,
}

/// An application that later ones may be under.
struct Open {
    last: ApplicationId,
    node: usize,
}

impl Flame {
    /// With no applications yet.
    pub fn new(trace: &Trace, scope: &Scope) -> Result<Self> {
        let printer = Printer::of(trace, scope)?;
        let mut runes = Vec::new();
        let mut indices = FxHashMap::default();
        let mut rune_of = FxHashMap::default();
        for rule in trace.rules(scope.run.id)? {
            let index = indices.entry(rule.rune).or_insert_with_key(|rune| {
                runes.push(printer.rune(rune).to_string());
                runes.len() - 1
            });
            rune_of.insert(rule.id, *index);
        }
        Ok(Self {
            nodes: Vec::new(),
            by_path: FxHashMap::default(),
            runes,
            rune_of,
        })
    }

    pub fn add(&mut self, trace: &Trace, proof: &ProofRow) -> Result {
        let mut open = Vec::new();
        trace.for_each_tally(proof.applications(), |tally| self.count(&tally, &mut open))
    }

    fn count(&mut self, tally: &Tally, open: &mut Vec<Open>) {
        let Some(&rune) = self.rune_of.get(&tally.rule) else {
            return;
        };
        while open.last().is_some_and(|it| it.last < tally.id) {
            open.pop();
        }
        let parent = open.last().map(|it| it.node);
        let node = self.node(Path { parent, rune }, tally.id);
        self.nodes[node].own += 1;
        self.nodes[node].total += u64::from(tally.subsidiaries) + 1;
        open.push(Open {
            last: tally.last(),
            node,
        });
    }

    /// The index of a path's node, which is made on first use.
    fn node(&mut self, path: Path, example: ApplicationId) -> usize {
        *self.by_path.entry(path).or_insert_with(|| {
            self.nodes.push(FlameNode {
                path,
                own: 0,
                total: 0,
                example,
            });
            self.nodes.len() - 1
        })
    }

    /// Outermost first.
    fn runes_on(&self, mut path: Path) -> Vec<&str> {
        let mut runes = vec![self.runes[path.rune].as_str()];
        while let Some(parent) = path.parent {
            path = self.nodes[parent].path;
            runes.push(&self.runes[path.rune]);
        }
        runes.reverse();
        runes
    }

    fn clear(&mut self) {
        self.nodes.clear();
        self.by_path.clear();
    }
}

/// Writes a line for each path of rules in each proof: `proof;rune;rune count`.
pub(crate) fn folded(trace: &Trace, scope: &Scope, out: &mut dyn Write) -> Result {
    let mut flame = Flame::new(trace, scope)?;
    for proof in &scope.proofs {
        flame.add(trace, proof)?;
        for node in &flame.nodes {
            write!(out, "{}", without_separators(&proof.name))?;
            for rune in flame.runes_on(node.path) {
                write!(out, ";{}", without_separators(rune))?;
            }
            writeln!(out, " {}", node.own)?;
        }
        flame.clear();
    }
    Ok(())
}

fn without_separators(name: &str) -> String {
    name.replace(';', ":").replace(['\n', '\r'], " ")
}
