//! Goals' names, and what the waterfall does to goals.

use crate::lisp::Object;
use crate::logic::Term;
use crate::named::named_enum;
use std::fmt::{self, Display};

/// ACL2's `clause-id`, which prints as `[1]Subgoal *2.1/3.4''`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ClauseId {
    pub round: u32,
    /// The induction that it is under: `*2.1`.
    pub pool: Vec<u32>,
    /// Numbers, and symbols such as `D1` for the branches of an `:or` hint.
    pub cases: Vec<Object>,
    pub primes: u32,
}

impl ClauseId {
    /// From `((round . pool) cases . primes)`.
    pub fn from_object(id: &Object) -> Self {
        Self {
            round: id.car().car().natural().unwrap_or(0),
            pool: id.car().cdr().iter().filter_map(Object::natural).collect(),
            cases: id.nth(1).iter().cloned().collect(),
            primes: id.nthcdr(2).natural().unwrap_or(0),
        }
    }

    /// The goal in the pool that it is a case of.
    pub fn pool_goal(&self) -> Self {
        Self {
            round: self.round,
            pool: self.pool.clone(),
            ..Self::default()
        }
    }

    /// The name of the goal at `index` among `count` that it gives way to.
    pub fn child(&self, index: usize, count: usize) -> Self {
        if count == 1 {
            return Self {
                primes: self.primes + 1,
                ..self.clone()
            };
        }
        let cases = self
            .cases
            .iter()
            .cloned()
            .chain([Object::Int((count - index) as i64)])
            .collect();
        Self {
            cases,
            primes: 0,
            ..self.clone()
        }
    }

    /// `*1.2`, for a goal in the pool.
    pub fn pool_name(&self) -> String {
        format!("{}*{}", self.round_prefix(), dotted(&self.pool))
    }

    fn round_prefix(&self) -> String {
        if self.round == 0 {
            String::new()
        } else {
            format!("[{}]", self.round)
        }
    }
}

fn dotted(parts: &[impl Display]) -> String {
    parts
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(".")
}

impl Display for ClauseId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.round_prefix())?;
        match (self.pool.is_empty(), self.cases.is_empty()) {
            (true, true) => f.write_str("Goal")?,
            (true, false) => write!(f, "Subgoal {}", dotted(&self.cases))?,
            (false, _) => write!(f, "Subgoal *{}/{}", dotted(&self.pool), dotted(&self.cases))?,
        }
        match self.primes {
            few @ 0..=3 => f.write_str(&"'".repeat(few as usize)),
            many => write!(f, "'{many}'"),
        }
    }
}

named_enum! {
    /// The waterfall's processors, in order, and the two other things that change goals.
    pub(crate) enum Processor {
        Hints = "apply-top-hints-clause",
        Preprocess = "preprocess-clause",
        Simplify = "simplify-clause",
        SettledDown = "settled-down-clause",
        Eliminate = "eliminate-destructors-clause",
        Fertilize = "fertilize-clause",
        Generalize = "generalize-clause",
        Irrelevance = "eliminate-irrelevance-clause",
        Push = "push-clause",
        Induct = "induct",
        ProofBuilder = "proof-builder",
    }
}

impl Processor {
    /// Whether a goal that gets this far is a checkpoint.
    pub fn is_past_simplification(self) -> bool {
        (Self::Eliminate..=Self::Push).contains(&self)
    }
}

/// What a processor did to a goal.
#[derive(Clone)]
pub(crate) struct Step {
    pub runes: Object,
    /// The keywords of the hints in force.
    pub hints: Object,
    /// Whether all goals so far were dropped, for an induction on the conjecture itself.
    pub reverts: bool,
}

/// A goal as it was when the simplifier gave up on it.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub goal: ClauseId,
    pub clause: Term,
}

/// A goal of the proof-builder. It keeps its name while instructions change its clause.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct BuilderGoal {
    pub name: String,
    pub clause: Term,
}
