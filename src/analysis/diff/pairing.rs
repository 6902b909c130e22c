//! Which proof of one run is which of another.

use crate::error::Result;
use crate::store::{ProofRow, Trace};
use crate::trace::ProofStatus;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Proofs of one name. One of the two may be absent.
pub(super) struct Namesakes<'a> {
    pub name: &'a str,
    pub old: Option<&'a ProofRow>,
    pub new: Option<&'a ProofRow>,
}

/// Pairs proofs by name. Those that are only new come last.
///
/// One name may have proofs of termination, guards and corollaries, and tries that were dropped. A
/// run may lack any of them, so like is paired with like first.
pub(super) fn pair_by_name<'a>(
    trace: &Trace,
    old: &'a [ProofRow],
    new: &'a [ProofRow],
) -> Result<Vec<Namesakes<'a>>> {
    let mut pairs = Vec::from_iter(old.iter().map(|proof| Namesakes {
        name: &proof.name,
        old: Some(proof),
        new: None,
    }));
    let is_dropped = |proof: &ProofRow| proof.status == ProofStatus::Dropped;
    let mut left = Vec::from_iter(new);
    left = pair_off(&mut pairs, left, |proof| {
        let conjecture = trace.term(proof.conjecture)?.fingerprint();
        Ok((is_dropped(proof), conjecture))
    })?;
    left = pair_off(&mut pairs, left, |proof| {
        Ok((is_dropped(proof), is_of_guards(trace, proof)?))
    })?;
    left = pair_off(&mut pairs, left, |proof| is_of_guards(trace, proof))?;
    pairs.extend(left.into_iter().map(|proof| Namesakes {
        name: &proof.name,
        old: None,
        new: Some(proof),
    }));
    Ok(pairs)
}

/// Only its guards are proved once a name is in the world. Without worlds, no proof counts as such.
pub(crate) fn is_of_guards(trace: &Trace, proof: &ProofRow) -> Result<bool> {
    let Some(world) = trace.world(proof)? else {
        return Ok(false);
    };
    let mut names = world.names.iter().rev();
    let bare_name = proof.bare_name();
    Ok(names.any(|name| name.symbol().name() == bare_name))
}

/// Gives each of `new` to the first lone old proof with its name and key. Returns those left over.
fn pair_off<'a, Key: Eq + Hash>(
    pairs: &mut [Namesakes<'a>],
    new: Vec<&'a ProofRow>,
    key: impl Fn(&ProofRow) -> Result<Key>,
) -> Result<Vec<&'a ProofRow>> {
    // Where the lone proofs of each name are, in order.
    let mut lone = FxHashMap::<&str, Vec<usize>>::default();
    for (index, pair) in pairs.iter().enumerate() {
        if pair.new.is_none() {
            lone.entry(pair.name).or_default().push(index);
        }
    }
    let mut left = Vec::new();
    'new: for proof in new {
        for &index in lone.get(proof.name.as_str()).into_iter().flatten() {
            if let (Some(old), None) = (pairs[index].old, pairs[index].new)
                && key(old)? == key(proof)?
            {
                pairs[index].new = Some(proof);
                continue 'new;
            }
        }
        left.push(proof);
    }
    Ok(left)
}
