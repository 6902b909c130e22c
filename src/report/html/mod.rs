//! One self-contained page. The library's answers go in as JSON, and the script in `page/` makes
//! only text nodes and links of them.
//!
//! This module gives each part an allowance of bytes, a failed proof's parts first. The time that
//! writing takes follows from those, and from the budgets of the answers that read much to say
//! little. None depends on a clock, so one trace always gives one page.

mod answers;
mod applications;
mod details;
mod diff;
mod document;
mod failure;
mod flames;
mod formula;
mod goals;
mod rules;
mod subterms;
mod tables;
mod writer;

use crate::analysis::diff::Diff;
use crate::error::Result;
use crate::store::{ChosenAs, ProofRow, RunId, Scope, Trace};
use crate::trace::ProofStatus;
use crate::view::{counted, scope::preamble};
use diff::Which;
use goals::GoalTree;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use tables::{Tables, rows};
use writer::Writer;

const MB: usize = 1_000_000;
/// For all the data. The rest of 20 MB is for the script, and for the row that crosses the line.
const PAGE_BYTES: usize = 18 * MB;
/// What failed proofs must leave for the costs and the flame graph.
const RESERVE: usize = MB;
/// For each part of the failed proofs, before any part has more.
const FAIR_SHARE: usize = 3 * MB;
/// For each part of the other proofs.
const SMALL_SHARE: usize = 3 * MB / 2;
const MOST_FAILURES_EXPLAINED: usize = 20;

rows! {
    struct Run in "runs" {
        id: RunId,
        file: String,
        engine: String,
        /// Sentences on which proofs are shown, and on what the run lacks.
        scope: Vec<String>,
    }

    struct Omission in "omissions" {
        phrase: String,
    }
}

pub(crate) struct Page {
    pub html: String,
    /// What it says that it left out, in phrases such as `12 goals`.
    pub left_out: Vec<String>,
}

/// How many there are of each noun.
#[derive(Default)]
struct LeftOut(BTreeMap<&'static str, usize>);

impl LeftOut {
    fn add(&mut self, noun: &'static str, count: usize) {
        if count > 0 {
            *self.0.entry(noun).or_default() += count;
        }
    }
}

pub(crate) fn page(trace: &Trace, scope: &Scope) -> Result<Page> {
    let mut tables = Tables::new();
    let mut left_out = LeftOut::default();
    let mut writer = Writer::new(trace, scope, &mut tables, PAGE_BYTES)?;
    let proofs = add_proofs(&mut writer, &mut left_out)?;
    add_failures(&mut writer, &proofs)?;
    writer.allow(SMALL_SHARE);
    left_out.add("rule cost", writer.add_costs()?);
    writer.allow(SMALL_SHARE);
    left_out.add("narrow flame", writer.add_flame_graph()?);
    add_the_rest(&mut writer, &proofs, &mut left_out)?;
    Ok(finish(tables, left_out))
}

/// A page of the proofs that changed, each with its part of both runs.
pub(crate) fn diff_page(trace: &Trace, old: &Scope, new: &Scope, diff: &Diff) -> Result<Page> {
    let mut tables = Tables::new();
    let mut left_out = LeftOut::default();
    // The new run has the failure, if either does, so it goes first and may take the most.
    for (which, scope, ceiling) in [
        (Which::New, new, PAGE_BYTES * 2 / 3),
        (Which::Old, old, PAGE_BYTES),
    ] {
        let changed = changed_part(trace, scope, diff, which)?;
        let mut writer = Writer::new(trace, &changed, &mut tables, ceiling)?;
        writer.allow(SMALL_SHARE);
        if let Which::New = which {
            left_out.add("changed proof", writer.add_changes(diff)?);
        }
        let proofs = add_proofs(&mut writer, &mut left_out)?;
        writer.allow(FAIR_SHARE);
        writer.add_partings(diff, which, &proofs.trees)?;
        add_failures(&mut writer, &proofs)?;
        writer.allow(SMALL_SHARE);
        left_out.add("rule cost", writer.add_costs()?);
        add_the_rest(&mut writer, &proofs, &mut left_out)?;
    }
    Ok(finish(tables, left_out))
}

fn changed_part(trace: &Trace, scope: &Scope, diff: &Diff, which: Which) -> Result<Scope> {
    let sides = diff.changes.iter().filter_map(|change| which.side(change));
    let changed = std::collections::BTreeSet::from_iter(sides.map(|side| side.proof));
    let mut proofs = scope.proofs.clone();
    proofs.retain(|proof| changed.contains(&proof.id));
    trace.scope_of(scope.run.clone(), proofs, ChosenAs::Named)
}

struct Proofs<'a> {
    /// Those that failed in their order, and then the others, the costliest first.
    trees: Vec<GoalTree<'a>>,
    failures: usize,
}

fn add_proofs<'a>(writer: &mut Writer<'a>, left_out: &mut LeftOut) -> Result<Proofs<'a>> {
    let scope = writer.scope;
    writer.tables.add(&Run {
        id: scope.run.id,
        file: scope.run.file.clone(),
        engine: scope.run.version.clone(),
        scope: preamble(scope),
    });
    // A dropped proof is the failure to open on only if it was asked for.
    let has_failed = |proof: &ProofRow| match proof.status {
        ProofStatus::Dropped => !scope.is_whole_run(),
        status => status.is_failure(),
    };
    let (mut ranked, mut others): (Vec<_>, Vec<_>) =
        scope.proofs.iter().partition(|proof| has_failed(proof));
    others.sort_by_key(|proof| Reverse(proof.applications().len()));
    let failures = ranked.len();
    ranked.extend(others);
    writer.allow(SMALL_SHARE);
    let mut trees = Vec::new();
    for proof in ranked {
        if !writer.has_room() {
            break;
        }
        trees.push(writer.add_proof(proof)?);
    }
    left_out.add("proof", scope.proofs.len() - trees.len());
    Ok(Proofs {
        failures: failures.min(trees.len()),
        trees,
    })
}

fn add_failures(writer: &mut Writer, proofs: &Proofs) -> Result {
    let failed = &proofs.trees[..proofs.failures];
    writer.ceiling -= RESERVE;
    writer.allow(FAIR_SHARE);
    for tree in failed.iter().take(MOST_FAILURES_EXPLAINED) {
        writer.add_failure(tree)?;
    }
    add_parts(writer, failed, FAIR_SHARE)?;
    add_parts(writer, failed, usize::MAX)?;
    writer.ceiling += RESERVE;
    Ok(())
}

/// Adds what the page lacks of some proofs, with up to `share` bytes for each part.
fn add_parts(writer: &mut Writer, trees: &[GoalTree], share: usize) -> Result {
    writer.allow(share);
    writer.list_goals(trees);
    writer.allow(share);
    writer.state_goals(trees)?;
    writer.allow(share);
    let ranges = Vec::from_iter(trees.iter().map(|tree| tree.proof.applications()));
    writer.add_applications(&ranges)?;
    writer.allow(share);
    writer.add_details()?;
    writer.allow(share);
    writer.add_whys()?;
    writer.allow(share);
    writer.add_all_origins(trees)
}

/// Adds the proofs that did not fail, and counts what had no room.
fn add_the_rest(writer: &mut Writer, proofs: &Proofs, left_out: &mut LeftOut) -> Result {
    add_parts(writer, &proofs.trees[proofs.failures..], SMALL_SHARE)?;
    let mut goals = 0;
    let mut applications: usize = 0;
    for tree in &proofs.trees {
        goals += tree.goals.len();
        let count = usize::try_from(tree.proof.applications().len()).unwrap_or(0);
        applications = applications.saturating_add(count);
    }
    let listed = writer.goals.listed.len();
    let stated = writer.goals.stated.len();
    let kept = writer.applications.rows.len();
    left_out.add("goal", goals - listed);
    left_out.add("goal formula", listed - stated);
    left_out.add("origin list", stated - writer.origins.goals.len());
    left_out.add("application", applications.saturating_sub(kept));
    left_out.add("application stack", kept - writer.details.count());
    left_out.add("rule explanation", writer.rules.unexplained());
    Ok(())
}

fn finish(mut tables: Tables, mut left_out: LeftOut) -> Page {
    left_out.add("text", tables.texts_left_out);
    let mut phrases = Vec::new();
    for (noun, count) in left_out.0 {
        let phrase = counted(count, noun);
        tables.add(&Omission {
            phrase: phrase.clone(),
        });
        phrases.push(phrase);
    }
    Page {
        html: document::html(&tables),
        left_out: phrases,
    }
}
