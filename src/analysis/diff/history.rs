//! What a proof did, item by item, in a form that can be compared between runs.

use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::store::{
    ApplicationId, ApplicationRow, GoalName, ProofRow, ReplacementRow, RuleResult, StepId, StepRow,
    Trace, Wording, real_runes,
};
use crate::trace::{Outcome, Processor, ReplacementKind};
use std::vec::IntoIter;

/// One thing that a proof did.
pub(super) enum Item {
    Begin(ApplicationRow),
    End(ApplicationRow),
    Preprocessing(ReplacementRow),
    /// The end of a step that changed its goal.
    Step(StepRow),
}

/// What of an item must agree between runs, whose ids differ.
#[derive(PartialEq)]
pub(super) enum Gist {
    Begin {
        rune: Rune,
        target: Term,
    },
    End {
        rune: Rune,
        outcome: Outcome,
        result: Option<Term>,
    },
    Preprocessing {
        rune: Rune,
        target: Term,
    },
    Step(StepGist),
}

#[derive(PartialEq)]
pub(super) struct StepGist {
    processor: Option<Processor>,
    clause: Option<Term>,
    /// In an order that does not depend on the run.
    pub runes: Vec<Rune>,
}

/// What a run did at the point where it parted from the other.
pub(crate) enum Deed {
    SetOutToProve(Term),
    Tried {
        application: ApplicationId,
        rune: Rune,
        target: Term,
    },
    GaveUp {
        application: ApplicationId,
        rune: Rune,
        reason: Wording,
    },
    Got {
        application: ApplicationId,
        rune: Rune,
        result: RuleResult,
    },
    WasCutShort {
        application: ApplicationId,
        rune: Rune,
    },
    Preprocessed {
        rune: Rune,
        target: Term,
    },
    FinishedGoal {
        goal: Option<GoalName>,
        processor: Processor,
        runes: Object,
    },
    /// Its proof had ended.
    Nothing,
}

impl Item {
    pub fn step(&self) -> StepId {
        match self {
            Self::Begin(row) | Self::End(row) => row.step,
            Self::Preprocessing(row) => row.step,
            Self::Step(row) => row.id,
        }
    }

    /// The rune that it is about, unless it is a whole step.
    pub fn rune(&self, trace: &Trace) -> Result<Option<Rune>> {
        Ok(match self {
            Self::Begin(row) | Self::End(row) => Some(trace.rune(row.rule)?),
            Self::Preprocessing(row) => Some(Rune(trace.object(row.rune)?)),
            Self::Step(_) => None,
        })
    }

    pub fn gist(&self, trace: &Trace) -> Result<Gist> {
        Ok(match self {
            Self::Begin(row) => Gist::Begin {
                rune: trace.rune(row.rule)?,
                target: trace.term(row.target)?,
            },
            Self::End(row) => Gist::End {
                rune: trace.rune(row.rule)?,
                outcome: row.outcome,
                result: trace.optional_term(row.result)?,
            },
            Self::Preprocessing(row) => Gist::Preprocessing {
                rune: Rune(trace.object(row.rune)?),
                target: trace.term(row.target)?,
            },
            Self::Step(row) => Gist::Step(step_gist(trace, row)?),
        })
    }
}

pub(super) fn step_gist(trace: &Trace, step: &StepRow) -> Result<StepGist> {
    let mut runes = real_runes(&trace.object(step.runes)?);
    runes.sort_by_key(|rune| rune.0.fingerprint());
    Ok(StepGist {
        processor: step.processor,
        clause: trace.optional_term(step.clause)?,
        runes,
    })
}

/// The steps that changed goals, which is enough to tell two proofs of one size apart.
pub(super) fn outline(trace: &Trace, proof: &ProofRow) -> Result<Vec<StepGist>> {
    let steps = trace.steps(proof.id)?;
    steps
        .iter()
        .filter(|step| step.changed_goal())
        .map(|step| step_gist(trace, step))
        .collect()
}

pub(super) fn deed(trace: &Trace, item: Option<&Item>) -> Result<Deed> {
    Ok(match item {
        None => Deed::Nothing,
        Some(Item::Begin(row)) => Deed::Tried {
            application: row.id,
            rune: trace.rune(row.rule)?,
            target: trace.term(row.target)?,
        },
        Some(Item::End(row)) => ending(trace, row)?,
        Some(Item::Preprocessing(row)) => Deed::Preprocessed {
            rune: Rune(trace.object(row.rune)?),
            target: trace.term(row.target)?,
        },
        Some(Item::Step(row)) => Deed::FinishedGoal {
            goal: trace.goal_name(row.id)?,
            processor: row.processor.unwrap_or(Processor::Simplify),
            runes: trace.object(row.runes)?,
        },
    })
}

fn ending(trace: &Trace, row: &ApplicationRow) -> Result<Deed> {
    let application = row.id;
    let rune = trace.rune(row.rule)?;
    if let Some(reason) = trace.wording(row)? {
        return Ok(Deed::GaveUp {
            application,
            rune,
            reason,
        });
    }
    if let Some(result) = trace.result(row)? {
        return Ok(Deed::Got {
            application,
            rune,
            result,
        });
    }
    Ok(Deed::WasCutShort { application, rune })
}

/// A proof's items in order, read a step at a time.
pub(super) struct History<'a> {
    trace: &'a Trace,
    steps: IntoIter<StepRow>,
    /// What is left of the current step.
    items: IntoIter<Item>,
}

impl<'a> History<'a> {
    pub fn new(trace: &'a Trace, proof: &ProofRow) -> Result<Self> {
        Ok(Self {
            trace,
            steps: trace.steps(proof.id)?.into_iter(),
            items: IntoIter::default(),
        })
    }

    pub fn next(&mut self) -> Result<Option<Item>> {
        loop {
            if let Some(item) = self.items.next() {
                return Ok(Some(item));
            }
            let Some(step) = self.steps.next() else {
                return Ok(None);
            };
            self.items = items_of(self.trace, step)?.into_iter();
        }
    }
}

fn items_of(trace: &Trace, step: StepRow) -> Result<Vec<Item>> {
    let mut preprocessing = trace
        .replacements(step.id)?
        .into_iter()
        .filter(|row| row.kind == ReplacementKind::Preprocess)
        .peekable();
    let mut items = Vec::new();
    let mut open: Vec<ApplicationRow> = Vec::new();
    for row in trace.applications(step.applications())? {
        while let Some(ended) = open.pop_if(|open| open.last() < row.id) {
            items.push(Item::End(ended));
        }
        while let Some(earlier) = preprocessing.next_if(|it| it.after < row.id) {
            items.push(Item::Preprocessing(earlier));
        }
        items.push(Item::Begin(row.clone()));
        open.push(row);
    }
    items.extend(open.into_iter().rev().map(Item::End));
    items.extend(preprocessing.map(Item::Preprocessing));
    if step.changed_goal() {
        items.push(Item::Step(step));
    }
    Ok(items)
}
