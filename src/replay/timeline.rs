//! The places where a replay may stop, in order: applications and near misses.

use crate::analysis::Lens;
use crate::error::{Error, Result, refuse};
use crate::lisp::{Object, near_names, suggestion};
use crate::logic::matching::unify;
use crate::logic::{Rune, Subst};
use crate::store::{ApplicationId, ApplicationRow, Place, ProofId, RuleId, Scope};
use crate::trace::{Criterion, Directive, Monitor, Outcome};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

/// An application, or a near miss in the shape of one.
#[derive(Clone)]
pub(super) struct Moment {
    /// A near miss has the id of the last application before it.
    pub row: ApplicationRow,
    pub miss: Option<Rc<Miss>>,
}

pub(super) struct Miss {
    pub criteria: Object,
    pub sentences: Vec<String>,
    /// Whether it was kept when recording, with its assumptions, or found since.
    pub was_recorded: bool,
}

/// The last moment passed: an application, and how many near misses after it.
#[derive(Clone, Default)]
pub(super) struct Position {
    proof: usize,
    application: i64,
    misses: usize,
}

/// A set of monitors as they bear on one proof.
struct Plan {
    key: (usize, Vec<(Object, Object)>),
    conditions: FxHashMap<RuleId, Object>,
    misses: Vec<Moment>,
}

pub(super) struct Timeline<'a> {
    lens: Lens<'a>,
    scope: &'a Scope,
    runes: Vec<(RuleId, Rune)>,
    /// Each holds for the proofs after the one named; the user's own hold for all.
    directives: Vec<(ProofId, Directive)>,
    plan: Option<Rc<Plan>>,
}

impl<'a> Timeline<'a> {
    pub fn new(lens: Lens<'a>, scope: &'a Scope, monitors: Vec<Monitor>) -> Result<Self> {
        let directives = if monitors.is_empty() {
            lens.trace.monitoring(scope.run.id)?
        } else {
            Vec::new()
        };
        let mut timeline = Self {
            lens,
            scope,
            runes: lens.trace.runes(scope.run.id)?,
            directives,
            plan: None,
        };
        for monitor in monitors {
            timeline.check(&monitor)?;
            timeline.direct(Directive::Monitor(monitor));
        }
        Ok(timeline)
    }

    pub fn has_no_monitors(&self) -> bool {
        (0..self.scope.proofs.len()).all(|proof| {
            self.monitors(&Position {
                proof,
                ..Position::default()
            })
            .is_empty()
        })
    }

    pub fn check(&self, monitor: &Monitor) -> Result {
        monitor
            .near_miss_criteria(self.lens.vocabulary)
            .map_err(Error::input)?;
        if self
            .lens
            .rules(self.scope.run.id, &monitor.rule)?
            .is_empty()
        {
            let name = if monitor.rule.is_cons() {
                monitor.rule.nth(1)
            } else {
                &monitor.rule
            };
            let near = suggestion(&near_names(
                name.name(),
                self.runes.iter().map(|(_, rune)| rune.name()),
            ));
            refuse!(
                NotFound,
                "no rule {} came up in this run.{near} `prover why` can say more.",
                self.lens.object(&monitor.rule)
            );
        }
        Ok(())
    }

    pub fn direct(&mut self, directive: Directive) {
        self.directives
            .extend([Directive::Brr(true), directive].map(|it| (ProofId(0), it)));
    }

    pub fn monitors(&self, position: &Position) -> Vec<Monitor> {
        let (mut monitors, mut is_on) = (Vec::<Monitor>::new(), true);
        let proof = self.scope.proofs.get(position.proof).map(|proof| proof.id);
        let same = |a: &Object, b: &Object| {
            a == b
                || [(a, b), (b, a)].iter().any(|(rune, name)| {
                    rune.is_cons() && self.lens.designates(name, &Rune((*rune).clone()))
                })
        };
        for (_, directive) in self
            .directives
            .iter()
            .filter(|(after, _)| Some(*after) < proof)
        {
            match directive {
                Directive::Brr(on) => is_on = *on,
                Directive::Monitor(monitor) => {
                    monitors.retain(|known| known.rule != monitor.rule);
                    monitors.push(monitor.clone());
                }
                Directive::Unmonitor(rule) => monitors
                    .retain(|known| rule.keyword() != Some("ALL") && !same(&known.rule, rule)),
                Directive::Mark | Directive::Ask(..) => {}
            }
        }
        if is_on { monitors } else { Vec::new() }
    }

    fn plan(&mut self, position: &Position, also: &[Monitor]) -> Result<Rc<Plan>> {
        let monitors = [self.monitors(position).as_slice(), also].concat();
        let key = (
            position.proof,
            monitors
                .iter()
                .map(|monitor| (monitor.rule.clone(), monitor.criteria.clone()))
                .collect(),
        );
        if let Some(plan) = self.plan.clone().filter(|plan| plan.key == key) {
            return Ok(plan);
        }
        let mut plan = Plan {
            key,
            conditions: FxHashMap::default(),
            misses: Vec::new(),
        };
        for monitor in monitors.iter().rev() {
            let mut rules = self.lens.rules(self.scope.run.id, &monitor.rule)?;
            rules.retain(|rule| !plan.conditions.contains_key(rule));
            plan.conditions.extend(rules.iter().map(|rule| {
                (
                    *rule,
                    monitor.criterion("CONDITION").cloned().unwrap_or(Object::T),
                )
            }));
            plan.misses
                .extend(self.misses(position.proof, monitor, &rules)?);
        }
        plan.misses.sort_by_key(|miss| {
            (
                miss.row.id,
                miss.row.step,
                std::cmp::Reverse(miss.row.parent),
            )
        });
        Ok(self.plan.insert(Rc::new(plan)).clone())
    }

    /// Those kept when recording; then, for the targets that they lack, the first meeting with each.
    fn misses(&self, proof: usize, monitor: &Monitor, rules: &[RuleId]) -> Result<Vec<Moment>> {
        let (trace, criteria) = (
            self.lens.trace,
            monitor
                .near_miss_criteria(self.lens.vocabulary)
                .map_err(Error::input)?,
        );
        let span = trace.span(self.scope.run.id, &self.scope.proofs[proof])?;
        let found_since = if criteria.is_empty() {
            Vec::new()
        } else {
            trace.tried(rules, &span)?
        };
        let is_as_recorded = trace
            .monitoring(self.scope.run.id)?
            .iter()
            .any(|(_, it)| matches!(it, Directive::Monitor(it) if it.criteria == monitor.criteria));
        let (mut misses, mut seen) = (Vec::new(), FxHashSet::default());
        for place in trace
            .near_misses(rules, &span)?
            .into_iter()
            .chain(found_since)
            .filter(|place| place.enabled)
        {
            let (rule, target) = (trace.rule(place.rule)?, trace.term(place.target)?);
            let sentences: Vec<String> = match &place.criteria {
                // A library user's criterion cannot be judged again.
                Some(recorded) if is_as_recorded => recorded.lines().map(String::from).collect(),
                _ => criteria
                    .iter()
                    .filter_map(|criterion| criterion.judge(&rule, &target))
                    .collect(),
            };
            let is_new = seen.insert((place.rule, target.clone())) || place.criteria.is_some();
            if is_new && !sentences.is_empty() && unify(&rule.lhs, &target, &Subst::EMPTY).is_none()
            {
                let miss = Miss {
                    criteria: monitor.criteria.clone(),
                    sentences,
                    was_recorded: place.criteria.is_some(),
                };
                misses.push(Moment {
                    row: as_application(&place),
                    miss: Some(Rc::new(miss)),
                });
            }
        }
        Ok(misses)
    }

    /// The next monitored moment, with its condition; or with `stepping` the next application. It
    /// looks no further than the end of `within`.
    pub fn next(
        &mut self,
        position: &mut Position,
        within: Option<&Moment>,
        also: &[Monitor],
        stepping: bool,
    ) -> Result<Option<(Moment, Option<Object>)>> {
        if within.is_some_and(|moment| moment.miss.is_some()) {
            return Ok(None);
        }
        while let Some(proof) = self.scope.proofs.get(position.proof) {
            let plan = self.plan(position, also)?;
            let at_position = plan
                .misses
                .partition_point(|miss| miss.row.id.0 < position.application);
            let passed = plan.misses[at_position..]
                .iter()
                .take(position.misses)
                .filter(|miss| miss.row.id.0 == position.application)
                .count();
            let is_within = |miss: &&Moment| {
                within.is_none_or(|open| {
                    miss.row
                        .parent
                        .is_some_and(|it| (open.row.id..=open.row.last()).contains(&it))
                })
            };
            let miss = plan.misses.get(at_position + passed).filter(is_within);
            let last = miss.map_or(within.map_or(proof.last, |open| open.row.last()), |miss| {
                miss.row.id
            });
            let range = (
                proof
                    .first
                    .max(ApplicationId(position.application.saturating_add(1))),
                last,
            );
            let is_wanted =
                |row: &ApplicationRow| stepping || plan.conditions.contains_key(&row.rule);
            let found = if stepping || !plan.conditions.is_empty() {
                self.lens.trace.find(range, |row| {
                    Ok(if is_wanted(&row) {
                        Break(row)
                    } else {
                        Continue(())
                    })
                })?
            } else {
                None
            };
            if let Some(moment) = found
                .map(|row| Moment { row, miss: None })
                .or(miss.cloned())
            {
                position.misses = usize::from(moment.miss.is_some())
                    + if moment.row.id.0 == position.application {
                        passed
                    } else {
                        0
                    };
                position.application = moment.row.id.0;
                let condition = plan
                    .conditions
                    .get(&moment.row.rule)
                    .filter(|_| !stepping)
                    .cloned();
                return Ok(Some((moment, condition)));
            }
            if within.is_some() {
                break;
            }
            *position = Position {
                proof: position.proof + 1,
                ..Position::default()
            };
        }
        Ok(None)
    }

    /// Moves to the end of an application.
    pub fn skip_past(&self, position: &mut Position, moment: &Moment) {
        let (row, last) = (&moment.row, moment.row.last());
        if moment.miss.is_none() {
            let is_under = |miss: &&Moment| {
                miss.row.id == last
                    && miss
                        .row
                        .parent
                        .is_some_and(|inside| (row.id..=last).contains(&inside))
            };
            (position.application, position.misses) = (
                last.0,
                self.plan
                    .iter()
                    .flat_map(|plan| &plan.misses)
                    .filter(is_under)
                    .count(),
            );
        }
    }
}

fn as_application(place: &Place) -> ApplicationRow {
    let &Place {
        step,
        inside,
        after,
        rule,
        target,
        frame,
        geneqv,
        type_alist,
        ancestors,
        ..
    } = place;
    let (reason, result, reason_term, subst, final_subst) = Default::default();
    let (id, parent, outcome) = (after, inside, Outcome::Failed);
    ApplicationRow {
        id,
        parent,
        subsidiaries: 0,
        step,
        _depth: 0,
        rule,
        outcome,
        reason,
        ancestors,
        target,
        result,
        reason_term,
        frame,
        subst,
        final_subst,
        type_alist,
        geneqv,
    }
}
