//! A rule that the rewriter never applied: what stood in its way?

use crate::analysis::{Lens, Shown, counted};
use crate::error::Result;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Subst, Term};
use crate::store::{ApplicationId, Place, RuleId, Scope};
use crate::trace::Outcome;
use crate::trace::near_miss::differences;
use rustc_hash::FxHashSet;
use serde::Serialize;
use std::fmt;
use std::ops::ControlFlow::{Break, Continue};

const CLOSEST: usize = 3;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Obstacle {
    NoSuchRule {
        near_names: Vec<String>,
    },
    OtherClass {
        classes: Shown,
    },
    NeverCameUp {
        pattern: Option<Shown>,
    },
    Preprocessing {
        count: usize,
        rune: Shown,
        goal: Option<String>,
        target: Shown,
        result: Option<Shown>,
    },
    Metafunction {
        rune: Shown,
    },
    /// With a target, if it would have matched one.
    Disabled {
        rune: Shown,
        goal: Option<String>,
        target: Option<Shown>,
    },
    Equivalence {
        rune: Shown,
        goal: Option<String>,
        target: Shown,
        equiv: Shown,
        geneqv: Shown,
    },
    /// It would have matched, but the target did not get as far as this rule.
    NotReached {
        rune: Shown,
        goal: Option<String>,
        target: Shown,
        winner: Option<Shown>,
        linear: bool,
    },
    NoMatch {
        rune: Shown,
        targets: usize,
        closest: Vec<Mismatch>,
    },
}

/// A pattern and a target, with `<pat>` and `<tar>` where they first differ.
#[derive(Serialize)]
pub(crate) struct Mismatch {
    goal: Option<String>,
    pattern: Shown,
    target: Shown,
    marked_pattern: Shown,
    marked_target: Shown,
    wanted: Shown,
    found: Shown,
    other_differences: usize,
}

fn marked(term: &Term, path: &[usize], mark: &str) -> Term {
    let Some((&index, rest)) = path.split_first() else {
        return Term::var(Symbol::acl2(mark));
    };
    let args = term.args().iter().enumerate().map(|(at, arg)| {
        if at == index {
            deep(|| marked(arg, rest, mark))
        } else {
            arg.clone()
        }
    });
    term.with_args(args.collect())
}

impl Lens<'_> {
    pub(crate) fn mismatch(
        &self,
        rule: &Rule,
        target: &Term,
        goal: Option<String>,
    ) -> Option<Mismatch> {
        let (all, _) = differences(&rule.lhs, target);
        all.first().map(|first| Mismatch {
            goal,
            pattern: self.term(&rule.lhs),
            target: self.term(target),
            marked_pattern: self.term(&marked(&rule.lhs, &first.path, "<PAT>")),
            marked_target: self.term(&marked(target, &first.path, "<TAR>")),
            wanted: self.term(&first.wanted),
            found: self.term(&first.found),
            other_differences: all.len() - 1,
        })
    }

    pub(super) fn preprocessing_uses(
        &self,
        scope: &Scope,
        designator: &Object,
    ) -> Result<Option<Obstacle>> {
        let mut uses = Vec::new();
        for span in &scope.spans {
            uses.extend(
                self.trace
                    .preprocessing(span, |rune| self.designates(designator, rune))?,
            );
        }
        let Some(first) = uses.first() else {
            return Ok(None);
        };
        let (rune, goal) = (
            self.object(&self.trace.object(first.rune)?),
            self.trace.goal_name(first.step)?,
        );
        let result = first.result.map(|result| self.node(result)).transpose()?;
        Ok(Some(Obstacle::Preprocessing {
            count: uses.len(),
            rune,
            goal,
            target: self.node(first.target)?,
            result,
        }))
    }

    pub(super) fn obstacles(&self, scope: &Scope, rules: &[RuleId]) -> Result<Vec<Obstacle>> {
        let mut places = Vec::new();
        for span in scope.spans.iter().filter(|_| !rules.is_empty()) {
            places.extend(self.trace.tried(rules, span)?);
        }
        places.sort_by_key(|place| place.rule);
        let mut obstacles = Vec::new();
        for of_rule in places.chunk_by(|a, b| a.rule == b.rule) {
            obstacles.extend(self.obstacles_of(&*self.trace.rule(of_rule[0].rule)?, of_rule)?);
        }
        Ok(obstacles)
    }

    fn obstacles_of(&self, rule: &Rule, places: &[Place]) -> Result<Vec<Obstacle>> {
        let (trace, rune) = (self.trace, || self.object(&rule.rune.0));
        if rule.class == RuleClass::Meta {
            return Ok(vec![Obstacle::Metafunction { rune: rune() }]);
        }
        let (mut obstacles, mut kinds) = (Vec::new(), FxHashSet::default());
        let (mut misses, mut seen) = (Vec::new(), FxHashSet::default());
        for place in places {
            let term = trace.term(place.target)?;
            if unify(&rule.lhs, &term, &Subst::EMPTY).is_none() {
                if seen.insert(term.clone()) {
                    let (found, agreed) = differences(&rule.lhs, &term);
                    misses.push((
                        (
                            found.len(),
                            std::cmp::Reverse(agreed),
                            place.inside.is_some(),
                            term.size(),
                        ),
                        place,
                        term,
                    ));
                }
                continue;
            }
            let geneqv = trace.object(place.geneqv)?;
            let is_equiv = |entry: &Object| entry.is(rule.equiv) || entry.car().is(rule.equiv);
            let allowed = rule.equiv == s::EQUAL || geneqv.iter().any(is_equiv);
            if kinds.insert((place.enabled, allowed || !place.enabled)) {
                let (rune, goal, target) = (rune(), trace.goal_name(place.step)?, self.term(&term));
                obstacles.push(match () {
                    _ if !place.enabled => Obstacle::Disabled {
                        rune,
                        goal,
                        target: Some(target),
                    },
                    _ if !allowed => Obstacle::Equivalence {
                        rune,
                        goal,
                        target,
                        equiv: self.object(&rule.equiv.into()),
                        geneqv: self.object(&geneqv),
                    },
                    _ => Obstacle::NotReached {
                        rune,
                        goal,
                        target,
                        winner: self.winner(place)?,
                        linear: rule.is_linear(),
                    },
                });
            }
        }
        if obstacles.is_empty() {
            if places.iter().all(|place| !place.enabled) {
                obstacles.push(Obstacle::Disabled {
                    rune: rune(),
                    goal: None,
                    target: None,
                });
            }
            misses.sort_by_key(|(rank, ..)| *rank);
            let mut closest = Vec::new();
            for (_, place, term) in misses.iter().take(CLOSEST) {
                closest.extend(self.mismatch(rule, term, trace.goal_name(place.step)?));
            }
            obstacles.push(Obstacle::NoMatch {
                rune: rune(),
                targets: misses.len(),
                closest,
            });
        }
        Ok(obstacles)
    }

    /// The rule that rewrote the target there.
    fn winner(&self, place: &Place) -> Result<Option<Shown>> {
        let range = (
            ApplicationId(place.after.0.saturating_add(1)),
            self.trace.step(place.step)?.last,
        );
        let winner = self.trace.find(range, |row| {
            let is_here = row.parent == place.inside && row.target == place.target;
            Ok(if is_here && row.outcome == Outcome::Applied {
                Break(row.rule)
            } else {
                Continue(())
            })
        })?;
        winner.map(|rule| self.rune(rule)).transpose()
    }
}

fn place(goal: &Option<String>) -> String {
    goal.as_ref()
        .map(|goal| format!(" in {goal}"))
        .unwrap_or_default()
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "  Target{}:\n    {}",
            place(&self.goal),
            self.target.at(4)
        )?;
        writeln!(
            f,
            "  The pattern {}\n  differs from {}",
            self.marked_pattern.at(14),
            self.marked_target.at(15)
        )?;
        writeln!(
            f,
            "  where <PAT> is {}\n    and <TAR> is {}",
            self.wanted.at(17),
            self.found.at(17)
        )?;
        match self.other_differences {
            0 => Ok(()),
            more => writeln!(f, "  and in {}.", counted(more, "other place")),
        }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchRule { .. } => Ok(()),
            Self::OtherClass { classes } => {
                writeln!(
                    f,
                    "It makes no rewrite, definition or linear rule: its rule classes are {classes}."
                )
            }
            Self::NeverCameUp {
                pattern: Some(pattern),
            } => {
                writeln!(
                    f,
                    "Its function symbol never came up: no target had the form of {pattern}."
                )
            }
            Self::NeverCameUp { pattern: None } => {
                writeln!(
                    f,
                    "Its function symbol never came up as a target while it was a rule."
                )
            }
            Self::Preprocessing {
                count,
                rune,
                goal,
                target,
                result,
            } => {
                writeln!(
                    f,
                    "{rune} fired in preprocessing, {}, first{} on\n  {}",
                    counted(*count, "time"),
                    place(goal),
                    target.at(2)
                )?;
                result
                    .iter()
                    .try_for_each(|result| writeln!(f, "giving\n  {}", result.at(2)))?;
                writeln!(
                    f,
                    "Preprocessing makes no applications. The hint :do-not '(preprocess) leaves the rule to the rewriter."
                )
            }
            Self::Metafunction { rune } => writeln!(
                f,
                "{rune} is a metafunction. ACL2 runs those without break-rewrite, so they make no applications."
            ),
            Self::Disabled {
                rune, target: None, ..
            } => writeln!(f, "{rune} was disabled."),
            Self::Disabled {
                rune,
                goal,
                target: Some(target),
            } => writeln!(
                f,
                "{rune} was disabled{}, where it would have matched\n  {}",
                place(goal),
                target.at(2)
            ),
            Self::Equivalence {
                rune,
                goal,
                target,
                equiv,
                geneqv,
            } => {
                let allowed = if geneqv.object.is_nil() {
                    "only EQUAL".into()
                } else {
                    format!("the geneqv {geneqv}")
                };
                writeln!(
                    f,
                    "{rune} would have matched\n  {}\nbut its equivalence, {equiv}, was not allowed there{}: {allowed} had to be kept.",
                    target.at(2),
                    place(goal)
                )?;
                writeln!(
                    f,
                    "A congruence rule for the function around that term would allow it."
                )
            }
            Self::NotReached {
                rune,
                goal,
                target,
                winner,
                linear,
            } => {
                writeln!(
                    f,
                    "{rune} would have matched{}\n  {}",
                    place(goal),
                    target.at(2)
                )?;
                match winner {
                    Some(winner) => writeln!(f, "but {winner} rewrote that first."),
                    None if *linear => {
                        writeln!(
                            f,
                            "but that term was in no inequality that linear arithmetic worked on."
                        )
                    }
                    None => writeln!(
                        f,
                        "but the rewriter did not try it there, as when the function is already being opened."
                    ),
                }
            }
            Self::NoMatch {
                rune,
                targets,
                closest,
            } => {
                writeln!(
                    f,
                    "{rune} matched none of {} with its function symbol. The closest:",
                    counted(*targets, "target")
                )?;
                closest
                    .iter()
                    .try_for_each(|mismatch| write!(f, "\n{mismatch}"))
            }
        }
    }
}
