//! What a proof did, item by item, in a form that can be compared between runs.

use super::Pair;
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::store::{
    ApplicationId, ApplicationRow, GoalName, ReplacementRow, RuleResult, StepId, StepRow, Trace,
    Wording, real_runes,
};
use crate::trace::{Outcome, Processor, ReplacementKind};
use rustc_hash::FxHashSet;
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
enum Gist {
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
    Step {
        processor: Option<Processor>,
        clause: Option<Term>,
        runes: FxHashSet<Rune>,
    },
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
    /// Its proof ended in the midst of a step.
    Stopped {
        goal: Option<GoalName>,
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

    fn gist(&self, trace: &Trace) -> Result<Gist> {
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
            Self::Step(row) => Gist::Step {
                processor: row.processor,
                clause: trace.optional_term(row.clause)?,
                runes: FxHashSet::from_iter(real_runes(&trace.object(row.runes)?)),
            },
        })
    }
}

/// What two sequences of steps did where they first differ. One of them may have ended.
pub(super) fn first_difference(
    trace: &Trace,
    steps: Pair<Vec<StepRow>>,
) -> Result<Option<Pair<Option<Item>>>> {
    let mut old_history = History::new(trace, steps.old);
    let mut new_history = History::new(trace, steps.new);
    loop {
        let old = old_history.next()?;
        let new = new_history.next()?;
        let agree = match (&old, &new) {
            (None, None) => return Ok(None),
            (Some(old), Some(new)) => old.gist(trace)? == new.gist(trace)?,
            _ => false,
        };
        if !agree {
            return Ok(Some(Pair { old, new }));
        }
    }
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
        Some(Item::Step(row)) if !row.changed_goal() => Deed::Stopped {
            goal: trace.goal_name(row.id)?,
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
struct History<'a> {
    trace: &'a Trace,
    steps: IntoIter<StepRow>,
    /// What is left of the current step.
    items: IntoIter<Item>,
}

impl<'a> History<'a> {
    fn new(trace: &'a Trace, steps: Vec<StepRow>) -> Self {
        Self {
            trace,
            steps: steps.into_iter(),
            items: IntoIter::default(),
        }
    }

    fn next(&mut self) -> Result<Option<Item>> {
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
