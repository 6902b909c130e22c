//! The application tree with like paths merged, as flame graphs want it.

use crate::analysis::Lens;
use crate::error::Result;
use crate::store::{ApplicationId, ProofRow, RuleId, Scope};
use rustc_hash::FxHashMap;
use std::io::Write;

pub(super) struct Flame {
    /// Each comes after its parent.
    pub nodes: Vec<FlameNode>,
    children: FxHashMap<(Option<usize>, usize), usize>,
    labels: FxHashMap<RuleId, usize>,
    pub runes: Vec<String>,
}

pub(super) struct FlameNode {
    pub parent: Option<usize>,
    /// An index into the runes.
    pub rune: usize,
    /// The applications on just this path, and those on it or under it.
    pub own: u64,
    pub total: u64,
}

impl Flame {
    pub fn new(lens: Lens, scope: &Scope) -> Result<Self> {
        let (mut runes, mut indices, mut labels) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for (id, rune) in lens.trace.runes(scope.run.id)? {
            let text = lens.object(&rune.0).to_string();
            let index = *indices.entry(rune).or_insert(runes.len());
            runes.extend((index == runes.len()).then_some(text));
            labels.insert(id, index);
        }
        Ok(Self {
            nodes: Vec::new(),
            children: FxHashMap::default(),
            labels,
            runes,
        })
    }

    pub fn add(&mut self, lens: Lens, proof: &ProofRow) -> Result {
        let mut open: Vec<(ApplicationId, usize)> = Vec::new();
        lens.trace.tallies((proof.first, proof.last), |tally| {
            let Some(&rune) = self.labels.get(&tally.rule) else {
                return;
            };
            while open.pop_if(|(last, _)| *last < tally.id).is_some() {}
            let parent = open.last().map(|(_, node)| *node);
            let node = *self
                .children
                .entry((parent, rune))
                .or_insert(self.nodes.len());
            if node == self.nodes.len() {
                self.nodes.push(FlameNode {
                    parent,
                    rune,
                    own: 0,
                    total: 0,
                });
            }
            self.nodes[node].own += 1;
            self.nodes[node].total += u64::from(tally.subsidiaries) + 1;
            open.push((
                ApplicationId(tally.id.0.saturating_add(tally.subsidiaries.into())),
                node,
            ));
        })
    }
}

/// Writes a line for each path of rules in each proof: `proof;rune;rune count`.
pub(crate) fn folded(lens: Lens, scope: &Scope, out: &mut dyn Write) -> Result {
    let mut flame = Flame::new(lens, scope)?;
    let plain = |text: &str| text.replace(';', ":").replace(['\n', '\r'], " ");
    for proof in &scope.proofs {
        flame.add(lens, proof)?;
        for node in &flame.nodes {
            let path = std::iter::successors(Some(node), |node| {
                node.parent.map(|parent| &flame.nodes[parent])
            });
            let mut path: Vec<String> = path
                .map(|node| plain(&flame.runes[node.rune]))
                .chain([plain(&proof.name)])
                .collect();
            path.reverse();
            writeln!(out, "{} {}", path.join(";"), node.own)?;
        }
        flame.nodes.clear();
        flame.children.clear();
    }
    Ok(())
}
