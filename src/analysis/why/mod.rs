//! Why did a rule not fire?

mod matched;
mod unmatched;

use super::{Lens, Shown, counted};
use crate::error::Result;
use crate::lisp::{Object, near_names, suggestion};
use crate::logic::Declaration;
use crate::store::Scope;
use matched::Group;
use serde::Serialize;
use std::fmt;
use unmatched::Obstacle;

#[derive(Serialize)]
pub(crate) struct Why {
    rule: Shown,
    pub attempts: usize,
    /// The attempts, by rune, outcome and reason, the commonest first.
    groups: Vec<Group>,
    /// What kept it from other targets, or from all.
    obstacles: Vec<Obstacle>,
}

impl Why {
    /// Whether there is such a rule.
    pub fn is_known(&self) -> bool {
        !matches!(self.obstacles.as_slice(), [Obstacle::NoSuchRule { .. }])
    }
}

impl Lens<'_> {
    pub fn why(&self, scope: &Scope, designator: &Object) -> Result<Why> {
        let rules = self.rules(scope.run.id, designator)?;
        let mut rows = Vec::new();
        for span in scope.spans.iter().filter(|_| !rules.is_empty()) {
            rows.extend(self.trace.applications_by(&rules, span.applications)?);
        }
        let mut obstacles = Vec::from_iter(self.preprocessing_uses(scope, designator)?);
        if rows.is_empty() {
            obstacles.extend(self.obstacles(scope, &rules)?);
        }
        if rows.is_empty() && obstacles.is_empty() {
            obstacles.push(match rules.first() {
                Some(&rule) => Obstacle::NeverCameUp {
                    pattern: Some(self.spoken(&self.trace.rule(rule)?.lhs)),
                },
                None => self.absence(scope, designator)?,
            });
        }
        Ok(Why {
            rule: self.object(designator),
            attempts: rows.len(),
            groups: self.groups(&rows)?,
            obstacles,
        })
    }

    /// For a name that no rule of the trace has.
    fn absence(&self, scope: &Scope, designator: &Object) -> Result<Obstacle> {
        let world = self.trace.vocabulary(scope.run.id, None, |kind| {
            matches!(kind, Declaration::Theorem | Declaration::Function)
        })?;
        let name = designator
            .symbol()
            .or(designator.nth(1).symbol())
            .map(|name| self.vocabulary.unalias(name));
        let rewrites = |class: &Object| {
            matches!(
                class.name(),
                "REWRITE" | "DEFINITION" | "LINEAR" | "REWRITE-QUOTED-CONSTANT"
            )
        };
        Ok(match name.and_then(|name| world.theorems.get(&name)) {
            Some(classes) if !classes.iter().any(rewrites) => Obstacle::OtherClass {
                classes: self.object(classes),
            },
            None if name.and_then(|name| world.arity(name)).is_none() => {
                let runes = self.trace.runes(scope.run.id)?;
                let known = runes
                    .iter()
                    .map(|(_, rune)| rune.name())
                    .chain(world.theorems.keys().map(|name| name.name()));
                Obstacle::NoSuchRule {
                    near_names: near_names(name.map_or("", |name| name.name()), known),
                }
            }
            _ => Obstacle::NeverCameUp { pattern: None },
        })
    }
}

impl fmt::Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.obstacles.as_slice() {
            [Obstacle::NoSuchRule { near_names }] => {
                return writeln!(
                    f,
                    "There is no rule {}.{}",
                    self.rule,
                    suggestion(near_names)
                );
            }
            _ if self.attempts == 0 => writeln!(
                f,
                "The rewriter never tried {} on a target that it matched.",
                self.rule
            )?,
            _ => writeln!(
                f,
                "{} matched {}.",
                self.rule,
                counted(self.attempts, "time")
            )?,
        }
        self.groups
            .iter()
            .try_for_each(|group| write!(f, "\n{group}"))?;
        self.obstacles
            .iter()
            .try_for_each(|obstacle| write!(f, "\n{obstacle}"))
    }
}
