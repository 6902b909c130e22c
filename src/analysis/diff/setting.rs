//! What a proof had to work with at one clause, and how a rune fared in one setting against another.

use super::Label;
use super::course::{Course, Step};
use super::statements::{Restatement, Statements};
use crate::error::Result;
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, RuneClass};
use crate::store::{Hints, StepRow, Theory, Trace, World};
use std::sync::Arc;

/// What became of a rune that one proof used, in the other.
#[derive(Clone)]
pub(crate) enum Fate {
    Absent,
    /// It is absent because its own proof failed.
    Unproved,
    Disabled,
    Restated(Restatement),
    /// A `:hands-off` hint has its function symbol.
    HandsOff(Symbol),
    /// A `:restrict` hint holds it to other substitutions.
    Restricted,
}

pub(super) struct Setting<'a> {
    pub course: &'a Course<'a>,
    /// Absent if it was not recorded.
    pub world: Option<Arc<World>>,
    /// There are several if hints came while the clause stayed as it was.
    pub theories: Vec<Arc<Theory>>,
    pub hints: Vec<Hints>,
    pub statements: Statements<'a>,
}

impl<'a> Setting<'a> {
    /// Under any of the turns that led up to `step`, as well as its own.
    pub fn up_to(trace: &'a Trace, course: &'a Course, step: Option<&Step>) -> Result<Self> {
        Self::of_turns(trace, course, step.map_or(&[], |step| &step.turns))
    }

    pub fn at(trace: &'a Trace, course: &'a Course, step: Option<&Step>) -> Result<Self> {
        let turns = step.map(|step| std::slice::from_ref(&step.row));
        Self::of_turns(trace, course, turns.unwrap_or_default())
    }

    fn of_turns(trace: &'a Trace, course: &'a Course, turns: &[StepRow]) -> Result<Self> {
        let mut theories = Vec::new();
        let mut hints = Vec::new();
        for turn in turns {
            theories.extend(trace.theory(turn)?);
            hints.extend(trace.hints(turn)?);
        }
        Ok(Self {
            course,
            world: trace.world(course.proof)?,
            theories,
            hints,
            statements: Statements::new(trace, course.run, course.proof)?,
        })
    }

    pub fn label(&self) -> Label {
        self.course.label
    }

    pub fn is_recorded(&self) -> bool {
        self.world.is_some()
    }

    /// Absent if the record cannot tell, or if it was enabled for only some of the turns.
    fn is_enabled(&self, rune: &Rune) -> Result<Option<bool>> {
        let Some(world) = &self.world else {
            return self.statements.was_met_enabled(rune);
        };
        let Some(nume) = world.nume(rune) else {
            return Ok(None);
        };
        let mut answers = Vec::from_iter(self.theories.iter().map(|it| it.is_enabled(nume)));
        answers.dedup();
        Ok(match answers[..] {
            [answer] => Some(answer),
            _ => None,
        })
    }

    fn is_hands_off(&self, function: Symbol) -> bool {
        !self.hints.is_empty() && self.hints.iter().all(|it| it.is_hands_off(function))
    }

    fn restrictions(&self, rune: &Rune) -> Option<&Object> {
        self.hints.last()?.restrictions(rune)
    }

    /// How `rune`, which was used here, differs `there`, if the record shows that it does.
    pub fn fate(&self, rune: &Rune, there: &Setting) -> Result<Option<Fate>> {
        if let (Some(ours), Some(theirs)) = (&self.world, &there.world)
            && ours.nume(rune).is_some()
            && theirs.nume(rune).is_none()
        {
            if there.statements.has_failed(rune.base()) {
                return Ok(Some(Fate::Unproved));
            }
            return Ok(Some(Fate::Absent));
        }
        if there.is_enabled(rune)? == Some(false) && self.is_enabled(rune)? == Some(true) {
            return Ok(Some(Fate::Disabled));
        }
        if let Some(restatement) = self.restatement(rune, there)? {
            return Ok(Some(Fate::Restated(restatement)));
        }
        self.blocking_hint(rune, there)
    }

    pub fn restatement(&self, rune: &Rune, there: &Setting) -> Result<Option<Restatement>> {
        // The proof that bears a function's name is of its termination or guards, and no statement.
        let is_theorem = || self.world.is_some() && !self.is_function(rune.base());
        self.statements
            .restatement(rune, &there.statements, is_theorem)
    }

    pub fn is_function(&self, symbol: Symbol) -> bool {
        let Some(name) = self.world.as_ref().and_then(|world| world.name(symbol)) else {
            return false;
        };
        let runes = name.runes();
        let mut classes = runes.iter().map(|it| it.rune.known_class());
        classes.any(|class| class == Some(RuneClass::ExecutableCounterpart))
    }

    fn blocking_hint(&self, rune: &Rune, there: &Setting) -> Result<Option<Fate>> {
        let theirs = there.restrictions(rune);
        if theirs.is_some() && theirs != self.restrictions(rune) {
            return Ok(Some(Fate::Restricted));
        }
        let functions = self.statements.rewritten_functions(rune)?;
        let newly_hands_off = |it: &Symbol| there.is_hands_off(*it) && !self.is_hands_off(*it);
        let function = functions.into_iter().find(newly_hands_off);
        Ok(function.map(Fate::HandsOff))
    }
}
