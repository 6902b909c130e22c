//! Two proofs of one theorem, side by side.

use super::blame::{Blame, Parting};
use super::course::{self, Course};
use super::history::{self, Deed, Item};
use super::{Divergence, Label, Pair, differences, run_of};
use crate::error::Result;
use crate::store::{ProofRow, Trace};
use crate::trace::ProofStatus;

pub(super) struct Comparison<'a> {
    trace: &'a Trace,
    old: Course<'a>,
    new: Course<'a>,
    /// Whether both proofs have every application.
    is_detailed: bool,
}

impl<'a> Comparison<'a> {
    pub fn new(trace: &'a Trace, old: &'a ProofRow, new: &'a ProofRow) -> Result<Self> {
        let old_run = trace.run(Some(run_of(trace, old)?))?;
        let new_run = trace.run(Some(run_of(trace, new)?))?;
        let course = |proof: &'a ProofRow, run| {
            let label = if old_run.id == new_run.id {
                Label::Proof(proof.id)
            } else {
                Label::Run(run)
            };
            Course::read(trace, proof, run, label)
        };
        Ok(Self {
            trace,
            old: course(old, old_run.id)?,
            new: course(new, new_run.id)?,
            is_detailed: old_run.kept_every_application_of(old)
                && new_run.kept_every_application_of(new),
        })
    }

    pub fn has_changed(&self) -> Result<bool> {
        let old = self.old.proof;
        let new = self.new.proof;
        Ok(old.status != new.status
            || !self.old.is_like(&self.new)
            || (self.is_detailed && old.applications().len() != new.applications().len())
            || !self.has_same_conjecture()?)
    }

    fn has_same_conjecture(&self) -> Result<bool> {
        let old = self.trace.term(self.old.proof.conjecture)?;
        Ok(old == self.trace.term(self.new.proof.conjecture)?)
    }

    /// Whether it is the new proof that succeeded where the old one did not.
    fn is_mended(&self) -> bool {
        self.old.proof.status != ProofStatus::Proved && self.new.proof.status == ProofStatus::Proved
    }

    /// Turns something of the good proof and of the bad into that of the old and the new.
    fn in_order<T>(&self, good: T, bad: T) -> Pair<T> {
        if self.is_mended() {
            Pair {
                old: bad,
                new: good,
            }
        } else {
            Pair {
                old: good,
                new: bad,
            }
        }
    }

    /// Finds where the proofs part, and why.
    pub fn judge(&self) -> Result<(Parting<'_>, Blame)> {
        let mut good = &self.old;
        let mut bad = &self.new;
        if self.is_mended() {
            std::mem::swap(&mut good, &mut bad);
        }
        let mut forks = Vec::new();
        if good.proof.status == ProofStatus::Proved && bad.proof.status != ProofStatus::Proved {
            forks = course::forks_to_failure(good, bad);
        }
        if forks.is_empty() && self.has_same_conjecture()? {
            forks.extend(course::first_fork(good, bad));
        }
        for &fork in &forks {
            let parting = Parting::new(self.trace, good, bad, Some(fork))?;
            if let Some(blame) = parting.blame()? {
                return Ok((parting, blame));
            }
        }
        let parting = Parting::new(self.trace, good, bad, forks.first().copied())?;
        if forks.is_empty() && !self.has_same_conjecture()? {
            return Ok((parting, Blame::ConjectureChanged));
        }
        if good.proof.status == bad.proof.status && good.is_like(bad) {
            return Ok((parting, Blame::SameSteps));
        }
        let blame = parting.acquittal();
        Ok((parting, blame))
    }

    pub fn divergence(&self, wants_differences: bool) -> Result<Divergence> {
        let trace = self.trace;
        let (parting, blame) = self.judge()?;
        let settings = self.in_order(&parting.good, &parting.bad);
        let mut goal = None;
        let next = if parting.bad_step().is_none() && !self.has_same_conjecture()? {
            Pair {
                old: Deed::SetOutToProve(trace.term(self.old.proof.conjecture)?),
                new: Deed::SetOutToProve(trace.term(self.new.proof.conjecture)?),
            }
        } else {
            let items = self.next_items(&parting)?;
            if let Some(item) = items.new.as_ref().or(items.old.as_ref()) {
                goal = trace.goal_name(item.step())?;
            }
            Pair {
                old: history::deed(trace, items.old.as_ref())?,
                new: history::deed(trace, items.new.as_ref())?,
            }
        };
        let mut differences = None;
        if wants_differences {
            differences = differences::differences(settings.old, settings.new)?;
        }
        Ok(Divergence {
            labels: Pair {
                old: self.old.label,
                new: self.new.label,
            },
            goal,
            next,
            blame,
            differences,
        })
    }

    /// The first things that the proofs did differently where they part, in as much detail as both have.
    fn next_items(&self, parting: &Parting) -> Result<Pair<Option<Item>>> {
        let steps = self.in_order(parting.good_step(), parting.bad_step());
        if self.is_detailed {
            let turns = |course: &Course, step: Option<&course::Step>| match step {
                Some(step) => Ok(step.turns.clone()),
                None => self.trace.steps(course.proof.id),
            };
            let turns = Pair {
                old: turns(&self.old, steps.old)?,
                new: turns(&self.new, steps.new)?,
            };
            if let Some(items) = history::first_difference(self.trace, turns)? {
                return Ok(items);
            }
        }
        Ok(Pair {
            old: steps.old.map(|step| Item::Step(step.row.clone())),
            new: steps.new.map(|step| Item::Step(step.row.clone())),
        })
    }
}
