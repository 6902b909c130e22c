//! What changed between two runs, and where each changed proof first went another way.

use super::{Lens, Shown, counted};
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::store::{
    ApplicationRow, ProofId, ProofRow, ReplacementRow, RunId, Scope, StepId, StepRow,
};
use crate::trace::{Outcome, Processor, ProofStatus, ReplacementKind};
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub(crate) struct Diff {
    runs: [RunId; 2],
    unchanged: usize,
    /// Changed verdicts come first.
    changes: Vec<Change>,
}

#[derive(Serialize)]
pub(crate) struct Change {
    name: String,
    /// As it went in each run, if it is there.
    sides: [Option<Side>; 2],
    divergence: Option<Divergence>,
}

#[derive(Serialize)]
struct Side {
    proof: ProofId,
    status: ProofStatus,
    applications: i64,
    goals: usize,
}

#[derive(Serialize)]
struct Divergence {
    goal: Option<String>,
    /// What each run did next.
    next: [String; 2],
    responsible: Option<Shown>,
    because: String,
}

/// One thing that a proof did, in order.
enum Item {
    Begin(ApplicationRow),
    End(ApplicationRow),
    Replacement(ReplacementRow),
    Step(StepRow),
}

/// What of an item must agree between runs, whose ids differ.
#[derive(PartialEq)]
enum Gist {
    Begin(Rune, Term),
    End(Rune, Outcome, Option<Term>),
    Replacement(ReplacementKind, Object, Term),
    Step(Option<Processor>, Option<Term>, Vec<Object>),
}

impl Item {
    fn step(&self) -> StepId {
        match self {
            Self::Begin(row) | Self::End(row) => row.step,
            Self::Replacement(row) => row.step,
            Self::Step(row) => row.id,
        }
    }
}

/// Proofs by name, and by their order among those of one name.
fn keyed(proofs: &[ProofRow]) -> Vec<((&str, usize), &ProofRow)> {
    let mut seen = FxHashMap::<&str, usize>::default();
    proofs
        .iter()
        .map(|proof| {
            (
                (
                    proof.name.as_str(),
                    *seen
                        .entry(&proof.name)
                        .and_modify(|count| *count += 1)
                        .or_default(),
                ),
                proof,
            )
        })
        .collect()
}

impl Lens<'_> {
    pub fn diff(&self, scopes: [&Scope; 2]) -> Result<Diff> {
        let [old, new] = scopes.map(|scope| keyed(&scope.proofs));
        let mut unpaired: FxHashMap<_, _> = new.iter().copied().collect();
        let mut pairs: Vec<_> = old
            .iter()
            .map(|(key, proof)| (key.0, [Some(*proof), unpaired.remove(key)]))
            .collect();
        pairs.extend(
            new.iter()
                .filter(|(key, _)| unpaired.contains_key(key))
                .map(|(key, proof)| (key.0, [None, Some(*proof)])),
        );
        let (runs, mut changes) = (scopes.map(|scope| scope.run.id), Vec::new());
        for (name, [a, b]) in &pairs {
            let sides = [
                a.map(|it| self.side(it)).transpose()?,
                b.map(|it| self.side(it)).transpose()?,
            ];
            let [before, after] = sides.each_ref().map(|side| {
                side.as_ref()
                    .map(|side| (side.status, side.applications, side.goals))
            });
            let divergence = match a.zip(*b) {
                Some((a, b)) if before != after || self.outline(a)? != self.outline(b)? => {
                    self.divergence(scopes, [a, b])?
                }
                _ => None,
            };
            if before != after || divergence.is_some() {
                changes.push(Change {
                    name: (*name).into(),
                    sides,
                    divergence,
                });
            }
        }
        changes.sort_by_key(
            |change| matches!(&change.sides, [Some(a), Some(b)] if a.status == b.status),
        );
        Ok(Diff {
            runs,
            unchanged: pairs.len() - changes.len(),
            changes,
        })
    }

    fn side(&self, proof: &ProofRow) -> Result<Side> {
        let applications = proof.last.0.saturating_sub(proof.first.0).saturating_add(1);
        Ok(Side {
            proof: proof.id,
            status: proof.status,
            applications,
            goals: self.trace.goals(proof.id)?.len(),
        })
    }

    /// The steps that changed goals, which is enough to tell two proofs of one size apart.
    fn outline(&self, proof: &ProofRow) -> Result<Vec<Gist>> {
        self.trace
            .steps(proof.id)?
            .into_iter()
            .filter(|step| step.runes.is_some())
            .map(|step| self.gist(&Item::Step(step)))
            .collect()
    }

    fn items(&self, step: StepRow) -> Result<Vec<Item>> {
        let (mut items, mut open) = (Vec::new(), Vec::<ApplicationRow>::new());
        let mut moves = self
            .trace
            .moves(step.id)?
            .into_iter()
            .filter(|row| row.kind == ReplacementKind::Preprocess)
            .peekable();
        for row in self.trace.applications((step.first, step.last))? {
            items.extend(
                std::iter::from_fn(|| open.pop_if(|open| open.last() < row.id)).map(Item::End),
            );
            items.extend(
                std::iter::from_fn(|| moves.next_if(|it| it.after < row.id)).map(Item::Replacement),
            );
            items.push(Item::Begin(row.clone()));
            open.push(row);
        }
        items.extend(
            open.into_iter()
                .rev()
                .map(Item::End)
                .chain(moves.map(Item::Replacement)),
        );
        items.extend(step.runes.is_some().then_some(Item::Step(step)));
        Ok(items)
    }

    fn gist(&self, item: &Item) -> Result<Gist> {
        let trace = self.trace;
        let term = |id: Option<_>| id.map(|id| trace.term(id)).transpose();
        Ok(match item {
            Item::Begin(row) => {
                Gist::Begin(trace.rule(row.rule)?.rune.clone(), trace.term(row.target)?)
            }
            Item::End(row) => Gist::End(
                trace.rule(row.rule)?.rune.clone(),
                row.outcome,
                term(row.result)?,
            ),
            Item::Replacement(row) => {
                Gist::Replacement(row.kind, trace.object(row.rune)?, trace.term(row.target)?)
            }
            Item::Step(row) => {
                let mut runes: Vec<Object> = trace
                    .object(row.runes)?
                    .iter()
                    .filter(|rune| !rune.car().name().starts_with("FAKE-"))
                    .cloned()
                    .collect();
                runes.sort_by_key(Object::fingerprint);
                Gist::Step(row.processor, term(row.clause)?, runes)
            }
        })
    }

    fn divergence(
        &self,
        scopes: [&Scope; 2],
        proofs: [&ProofRow; 2],
    ) -> Result<Option<Divergence>> {
        let [a, b] = [
            self.trace.term(proofs[0].conjecture)?,
            self.trace.term(proofs[1].conjecture)?,
        ];
        if a != b {
            let next = [a, b].map(|term| format!("set out to prove {}", self.spoken(&term)));
            return Ok(Some(Divergence {
                goal: None,
                next,
                responsible: None,
                because: "The conjecture itself changed.".into(),
            }));
        }
        let mut steps = [
            self.trace.steps(proofs[0].id)?.into_iter(),
            self.trace.steps(proofs[1].id)?.into_iter(),
        ];
        let mut pending = [Vec::new().into_iter(), Vec::new().into_iter()];
        loop {
            let mut next = [None, None];
            for side in 0..2 {
                while let Some(step) = (pending[side].len() == 0)
                    .then(|| steps[side].next())
                    .flatten()
                {
                    pending[side] = self.items(step)?.into_iter();
                }
                next[side] = pending[side].next();
            }
            match &next {
                [None, None] => return Ok(None),
                [Some(a), Some(b)] if self.gist(a)? == self.gist(b)? => {}
                _ => return self.blame(scopes, proofs, &next).map(Some),
            }
        }
    }

    /// The runes that an item involves, then those that its step used.
    fn suspects(&self, item: &Item) -> Result<Vec<Object>> {
        let own = match self.gist(item)? {
            Gist::Begin(rune, _) | Gist::End(rune, ..) => Some(rune.0),
            Gist::Replacement(_, rune, _) => Some(rune),
            Gist::Step(..) => None,
        };
        let Gist::Step(.., used) = self.gist(&Item::Step(self.trace.step(item.step())?))? else {
            return Ok(Vec::new());
        };
        Ok(own.into_iter().chain(used).collect())
    }

    /// The rune's rules as a proof met them, and whether any was enabled.
    fn standing(
        &self,
        scope: &Scope,
        proof: &ProofRow,
        rune: &Object,
    ) -> Result<Option<(bool, Vec<crate::lisp::Fingerprint>)>> {
        let rules: Vec<_> = self
            .trace
            .runes(scope.run.id)?
            .into_iter()
            .filter(|(_, it)| it.0 == *rune)
            .map(|(id, _)| id)
            .collect();
        let places = self
            .trace
            .tried(&rules, &self.trace.span(scope.run.id, proof)?)?;
        let mut forms = places
            .iter()
            .map(|place| Ok(self.trace.rule(place.rule)?.fingerprint))
            .collect::<Result<Vec<_>>>()?;
        forms.sort_unstable();
        forms.dedup();
        Ok((!places.is_empty()).then(|| (places.iter().any(|place| place.enabled), forms)))
    }

    fn blame(
        &self,
        scopes: [&Scope; 2],
        proofs: [&ProofRow; 2],
        next: &[Option<Item>; 2],
    ) -> Result<Divergence> {
        let suspects = |side: usize| {
            next[side]
                .as_ref()
                .map_or(Ok(Vec::new()), |item| self.suspects(item))
        };
        let suspects = [suspects(0)?, suspects(1)?];
        let mut verdicts = Vec::new();
        for (here, there) in [(0, 1), (1, 0)] {
            let (run, other) = (scopes[here].run.id, scopes[there].run.id);
            let used_there: Vec<Gist> = self.outline(proofs[there])?;
            for (index, rune) in suspects[here].iter().enumerate() {
                let is_used_there = used_there
                    .iter()
                    .any(|gist| matches!(gist, Gist::Step(.., runes) if runes.contains(rune)));
                let (rank, because) = match (
                    self.standing(scopes[here], proofs[here], rune)?,
                    self.standing(scopes[there], proofs[there], rune)?,
                ) {
                    (_, Some((false, _))) if !is_used_there => {
                        (0, format!("It was disabled in run {other}."))
                    }
                    (Some((_, a)), Some((_, b))) if a != b => {
                        (0, "Its statement differs between the runs.".into())
                    }
                    (_, None) if !is_used_there => (
                        1,
                        format!(
                            "Run {run} used it there, and run {other} never did: it was disabled, absent or not reached."
                        ),
                    ),
                    _ => (2, format!("It is what run {run} used where the two part.")),
                };
                verdicts.push(((rank, index), rune, because));
            }
        }
        let verdict = verdicts.into_iter().min_by_key(|(rank, ..)| *rank);
        let deed = |side: usize| {
            next[side]
                .as_ref()
                .map_or(Ok("did no more".into()), |item| self.deed(item))
        };
        Ok(Divergence {
            goal: next
                .iter()
                .flatten()
                .next()
                .map_or(Ok(None), |item| self.trace.goal_name(item.step()))?,
            next: [deed(0)?, deed(1)?],
            responsible: verdict.as_ref().map(|(_, rune, _)| self.object(rune)),
            because: verdict.map_or_else(
                || "No rule was involved; compare the hints.".into(),
                |(.., because)| because,
            ),
        })
    }

    fn deed(&self, item: &Item) -> Result<String> {
        Ok(match item {
            Item::Begin(row) => format!(
                "tried {} on {} (application {})",
                self.rune(row.rule)?,
                self.node(row.target)?,
                row.id
            ),
            Item::End(row) => match (self.reason(row)?, self.result(row)?) {
                (Some(reason), _) => {
                    format!(
                        "gave up {} (application {}) because {reason}",
                        self.rune(row.rule)?,
                        row.id
                    )
                }
                (_, Some(result)) => {
                    format!(
                        "got {result} from {} (application {})",
                        self.rune(row.rule)?,
                        row.id
                    )
                }
                _ => format!(
                    "was cut short in {} (application {})",
                    self.rune(row.rule)?,
                    row.id
                ),
            },
            Item::Replacement(row) => format!(
                "used {} on {} in preprocessing",
                self.object(&self.trace.object(row.rune)?),
                self.node(row.target)?
            ),
            Item::Step(row) => {
                let (goal, processor) = (
                    self.trace.goal_name(row.id)?.unwrap_or_default(),
                    row.processor.unwrap_or(Processor::Simplify),
                );
                format!(
                    "finished {goal} by {processor}, using {}",
                    self.object(&self.trace.object(row.runes)?)
                )
            }
        })
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.runs;
        writeln!(
            f,
            "From run {a} to run {b}: {} changed, and {} did not.",
            counted(self.changes.len(), "proof"),
            self.unchanged
        )?;
        for change in &self.changes {
            let [before, after] = change.sides.each_ref().map(|side| match side {
                Some(side) => format!(
                    "{} ({}, {})",
                    side.status,
                    counted(side.applications, "application"),
                    counted(side.goals, "goal")
                ),
                None => "absent".into(),
            });
            writeln!(f, "\n{}: {before} -> {after}", change.name)?;
            if let Some(Divergence {
                goal,
                next,
                responsible,
                because,
            }) = &change.divergence
            {
                goal.iter()
                    .try_for_each(|goal| writeln!(f, "  They first differ in {goal}."))?;
                writeln!(f, "  Run {a} {}\n  Run {b} {}", next[0], next[1])?;
                responsible
                    .iter()
                    .try_for_each(|rune| writeln!(f, "  The rule responsible is {rune}."))?;
                writeln!(f, "  {because}")?;
            }
        }
        Ok(())
    }
}
