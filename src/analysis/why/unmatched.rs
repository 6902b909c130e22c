//! A rule that the rewriter never applied: what stood in its way?

use super::mismatch::{Mismatch, distance, mismatch};
use crate::analysis::designator::designates;
use crate::error::Result;
use crate::lisp::{Object, Symbol, near_names, s};
use crate::logic::matching::unify;
use crate::logic::{Declaration, Rule, RuleClass, Rune, Subst, Term};
use crate::store::{ApplicationRange, EncounterRow, GoalName, RuleId, Scope, Trace};
use crate::trace::Outcome;
use rustc_hash::FxHashSet;

/// How many of the targets that did not match are shown.
const CLOSEST: usize = 3;

/// The rule classes that make applications.
const REWRITER_CLASSES: [&str; 4] = ["REWRITE", "DEFINITION", "LINEAR", "REWRITE-QUOTED-CONSTANT"];

pub(crate) enum Obstacle {
    NoSuchRule {
        near_names: Vec<String>,
    },
    /// The theorem makes no rule for the rewriter.
    OtherClass {
        classes: Object,
    },
    /// No target had its function symbol. The pattern is known if another proof met the rule.
    NeverCameUp {
        pattern: Option<Term>,
    },
    /// It fired, but in preprocessing.
    Preprocessing {
        count: usize,
        first: Meeting,
        result: Option<Term>,
    },
    Metafunction {
        rune: Rune,
    },
    /// It was disabled, and would not have matched.
    AlwaysDisabled {
        rune: Rune,
    },
    /// It was disabled where it would have matched.
    Disabled(Meeting),
    /// It would have matched, but its equivalence was not allowed.
    Equivalence {
        meeting: Meeting,
        equiv: Symbol,
        geneqv: Object,
    },
    /// It would have matched, but the target did not get as far as this rule.
    NotReached {
        meeting: Meeting,
        /// The rule that rewrote the target instead.
        winner: Option<Rune>,
        is_linear: bool,
    },
    NoMatch {
        rune: Rune,
        /// How many distinct targets had its function symbol.
        targets: usize,
        closest: Vec<Mismatch>,
    },
}

/// A rule, and a target that its pattern matches.
pub(crate) struct Meeting {
    pub rune: Rune,
    pub goal: Option<GoalName>,
    pub target: Term,
}

/// What kept a rule from a target that it matches. One example of each is enough.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hindrance {
    Disabled,
    Equivalence,
    NotReached,
}

/// A target that the pattern does not match, where it first came up.
struct Miss<'a> {
    encounter: &'a EncounterRow,
    target: Term,
}

pub(super) fn use_in_preprocessing(
    trace: &Trace,
    scope: &Scope,
    designator: &Object,
) -> Result<Option<Obstacle>> {
    let vocabulary = scope.vocabulary(trace)?;
    let mut uses = Vec::new();
    for span in &scope.spans {
        for row in trace.preprocessing(span)? {
            if designates(vocabulary, designator, &Rune(trace.object(row.rune)?)) {
                uses.push(row);
            }
        }
    }
    let Some(first) = uses.first() else {
        return Ok(None);
    };
    Ok(Some(Obstacle::Preprocessing {
        count: uses.len(),
        first: Meeting {
            rune: Rune(trace.object(first.rune)?),
            goal: trace.goal_name(first.step)?,
            target: trace.term(first.target)?,
        },
        result: trace.optional_term(first.result)?,
    }))
}

/// What kept each of `rules` from the targets that had its function symbol.
pub(super) fn obstacles(trace: &Trace, scope: &Scope, rules: &[RuleId]) -> Result<Vec<Obstacle>> {
    let mut obstacles = Vec::new();
    if rules.is_empty() {
        return Ok(obstacles);
    }
    let mut encounters = Vec::new();
    for span in &scope.spans {
        encounters.extend(trace.encounters(rules, span)?);
    }
    encounters.sort_by_key(|encounter| encounter.rule);
    for of_one_rule in encounters.chunk_by(|a, b| a.rule == b.rule) {
        let rule = trace.rule(of_one_rule[0].rule)?;
        obstacles.extend(obstacles_of(trace, &rule, of_one_rule)?);
    }
    Ok(obstacles)
}

fn obstacles_of(trace: &Trace, rule: &Rule, encounters: &[EncounterRow]) -> Result<Vec<Obstacle>> {
    let rune = rule.rune.clone();
    if rule.class == RuleClass::Meta {
        return Ok(vec![Obstacle::Metafunction { rune }]);
    }
    let mut obstacles = Vec::new();
    let mut hindrances_seen = FxHashSet::default();
    let mut misses = Vec::new();
    let mut targets_missed = FxHashSet::default();
    for encounter in encounters {
        let target = trace.term(encounter.target)?;
        if unify(&rule.lhs, &target, &Subst::EMPTY).is_some() {
            let hindrance = hindrance(trace, rule, encounter)?;
            if hindrances_seen.insert(hindrance) {
                obstacles.push(example(trace, rule, encounter, hindrance)?);
            }
        } else if targets_missed.insert(target.clone()) {
            misses.push(Miss { encounter, target });
        }
    }
    if obstacles.is_empty() {
        if encounters.iter().all(|encounter| !encounter.enabled) {
            obstacles.push(Obstacle::AlwaysDisabled { rune });
        }
        obstacles.push(no_match(trace, rule, misses)?);
    }
    Ok(obstacles)
}

fn hindrance(trace: &Trace, rule: &Rule, encounter: &EncounterRow) -> Result<Hindrance> {
    if !encounter.enabled {
        return Ok(Hindrance::Disabled);
    }
    // An entry is a relation, alone or with the congruence that allows it.
    let is_equiv = |entry: &Object| entry.is(rule.equiv) || entry.car().is(rule.equiv);
    if rule.equiv != s::EQUAL && !trace.object(encounter.geneqv)?.iter().any(is_equiv) {
        return Ok(Hindrance::Equivalence);
    }
    Ok(Hindrance::NotReached)
}

fn example(
    trace: &Trace,
    rule: &Rule,
    encounter: &EncounterRow,
    hindrance: Hindrance,
) -> Result<Obstacle> {
    let meeting = Meeting {
        rune: rule.rune.clone(),
        goal: trace.goal_name(encounter.step)?,
        target: trace.term(encounter.target)?,
    };
    Ok(match hindrance {
        Hindrance::Disabled => Obstacle::Disabled(meeting),
        Hindrance::Equivalence => Obstacle::Equivalence {
            meeting,
            equiv: rule.equiv,
            geneqv: trace.object(encounter.geneqv)?,
        },
        Hindrance::NotReached => Obstacle::NotReached {
            meeting,
            winner: winner(trace, encounter)?,
            is_linear: rule.is_linear(),
        },
    })
}

/// The rule that rewrote the target there.
fn winner(trace: &Trace, encounter: &EncounterRow) -> Result<Option<Rune>> {
    let rest_of_step = ApplicationRange {
        first: encounter.after.plus(1),
        last: trace.step(encounter.step)?.last_application,
    };
    trace.find_application(rest_of_step, |row| {
        let is_there = row.parent_id == encounter.inside && row.target == encounter.target;
        if is_there && row.outcome == Outcome::Applied {
            return trace.rune(row.rule).map(Some);
        }
        Ok(None)
    })
}

fn no_match(trace: &Trace, rule: &Rule, mut misses: Vec<Miss>) -> Result<Obstacle> {
    misses.sort_by_cached_key(|miss| distance(&rule.lhs, miss.encounter, &miss.target));
    let mut closest = Vec::new();
    for miss in misses.iter().take(CLOSEST) {
        let goal = trace.goal_name(miss.encounter.step)?;
        closest.extend(mismatch(&rule.lhs, &miss.target, goal));
    }
    Ok(Obstacle::NoMatch {
        rune: rule.rune.clone(),
        targets: misses.len(),
        closest,
    })
}

/// Why the scope has no sign of `designator`, which stands for `rules` elsewhere in the run.
pub(super) fn absence(
    trace: &Trace,
    scope: &Scope,
    designator: &Object,
    rules: &[RuleId],
) -> Result<Obstacle> {
    if let Some(&rule) = rules.first() {
        let pattern = Some(trace.rule(rule)?.lhs.clone());
        return Ok(Obstacle::NeverCameUp { pattern });
    }
    let world = trace.vocabulary(scope.run.id, None, |kind| {
        matches!(kind, Declaration::Theorem | Declaration::Function)
    })?;
    let mut sought = "";
    if let Some(name) = designator.symbol().or(designator.nth(1).symbol()) {
        let name = scope.vocabulary(trace)?.unalias(name);
        if let Some(classes) = world.theorems.get(&name) {
            return Ok(absence_of_theorem(classes));
        }
        if world.arity(name).is_some() {
            return Ok(Obstacle::NeverCameUp { pattern: None });
        }
        sought = name.name();
    }
    let known_rules = trace.rules(scope.run.id)?;
    let rule_names = known_rules.iter().map(|rule| rule.rune.name());
    let theorem_names = world.theorems.keys().map(|name| name.name());
    Ok(Obstacle::NoSuchRule {
        near_names: near_names(sought, rule_names.chain(theorem_names)),
    })
}

fn absence_of_theorem(classes: &Object) -> Obstacle {
    let is_for_rewriter = |class: &Object| REWRITER_CLASSES.contains(&class.name());
    if classes.iter().any(is_for_rewriter) {
        return Obstacle::NeverCameUp { pattern: None };
    }
    Obstacle::OtherClass {
        classes: classes.clone(),
    }
}
