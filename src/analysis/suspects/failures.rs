//! Leads from the rules that were tried on the way to a checkpoint, and failed or forced.

use super::Evidence;
use super::leads::Clue;
use super::weight;
use crate::analysis::why::{forcing, furthest_failures};
use crate::error::Result;
use crate::logic::{Rule, Rune, Subst, Term};
use crate::store::{ApplicationId, ApplicationRow, ReasonId, ReasonRow, Source, StepId, StepRow};
use crate::trace::{FailureKind, Outcome};

use super::search::{Interest, Search};

/// An application that the scan is under.
pub(super) struct Open {
    last: ApplicationId,
    /// The weight that it passes down.
    weight: f32,
    /// What its failed hypothesis rewrote to.
    stuck_at: Option<Term>,
    /// Empty unless it failed at a hypothesis, or is under one that did.
    wanted_by: Vec<Rune>,
    has_failed_hyp: bool,
}

impl Search<'_, '_> {
    pub(super) fn forced(&mut self, step: &StepRow) -> Result {
        let inquiry = self.leads.inquiry;
        for row in inquiry
            .uses_in(step.id)?
            .iter()
            .filter(|row| forcing::is_one(row))
        {
            let Some(forcing) = forcing::leading_to(inquiry, row, &self.scene.goal)? else {
                continue;
            };
            let is_in_question = forcing
                .needed
                .subterms()
                .any(|it| self.scene.nearness(it).is_some());
            if self.leads.is_focused && !is_in_question {
                continue;
            }
            let interest = Interest {
                term: inquiry
                    .trace
                    .optional_term(row.target)?
                    .unwrap_or(forcing.needed.clone()),
                weight: weight::IN_CONCLUSION,
                wanted_by: Vec::new(),
            };
            let rune = Rune(inquiry.trace.object(row.rune)?);
            self.lead(
                &rune,
                &interest,
                weight::FORCED,
                Clue::Ready(Box::new(Evidence::Forced(forcing))),
            );
        }
        Ok(())
    }

    pub(super) fn applications(&mut self, step: &StepRow) -> Result {
        let mut range = step.applications();
        range.last.0 = range.last.0.min(
            range
                .first
                .0
                .saturating_add(self.leads.applications_left - 1),
        );
        self.leads.applications_left -= range.len().max(0);
        let mut open: Vec<Open> = Vec::new();
        let mut skipped_until = ApplicationId(0);
        self.leads.inquiry.trace.for_each_application(range, |row| {
            if row.id <= skipped_until {
                return Ok(());
            }
            while open.pop_if(|outer| outer.last < row.id).is_some() {}
            let opened = self.application(&row, open.last())?;
            if opened.weight < weight::WORTH_FOLLOWING {
                skipped_until = row.last();
            } else {
                open.push(opened);
            }
            Ok(())
        })
    }

    /// How much it would help to settle an application's target.
    pub(super) fn interest_in(
        &self,
        row: &ApplicationRow,
        parent: Option<&Open>,
    ) -> Result<Interest> {
        let term = self.leads.inquiry.trace.term(row.target)?;
        let inherited = match parent {
            None => self.on_the_way(),
            Some(parent) if !parent.has_failed_hyp => parent.weight,
            Some(parent)
                if parent
                    .stuck_at
                    .as_ref()
                    .is_some_and(|it| it.contains(&term)) =>
            {
                parent.weight * weight::LEFT_OF_HYPOTHESIS
            }
            Some(parent) => parent.weight * weight::UNDER_HYPOTHESIS,
        };
        let wanted_by = parent.map(|it| it.wanted_by.clone()).unwrap_or_default();
        let interest = match self.scene.nearness(&term) {
            Some(weight) if !row.is_backchaining() && weight >= inherited => Interest {
                term,
                weight,
                wanted_by: Vec::new(),
            },
            // The hypothesis that it was for has been relieved.
            _ if row.is_backchaining() && wanted_by.is_empty() => Interest {
                term,
                weight: 0.0,
                wanted_by,
            },
            _ => Interest {
                term,
                weight: inherited,
                wanted_by,
            },
        };
        Ok(interest)
    }

    pub(super) fn reason(&mut self, id: ReasonId) -> Result<ReasonRow> {
        if let Some(&reason) = self.leads.reasons.get(&id) {
            return Ok(reason);
        }
        let reason = self.leads.inquiry.trace.reason(id)?;
        self.leads.reasons.insert(id, reason);
        Ok(reason)
    }

    pub(super) fn application(
        &mut self,
        row: &ApplicationRow,
        parent: Option<&Open>,
    ) -> Result<Open> {
        let trace = self.leads.inquiry.trace;
        let interest = self.interest_in(row, parent)?;
        let mut open = Open {
            last: row.last(),
            weight: interest.weight,
            stuck_at: None,
            wanted_by: interest.wanted_by.clone(),
            has_failed_hyp: false,
        };
        let (Outcome::Failed, Some(reason), true) =
            (row.outcome, row.reason, interest.weight > 0.0)
        else {
            return Ok(open);
        };
        let reason = self.reason(reason)?;
        let rule = trace.rule(row.rule)?;
        let Some(hyp) = reason.hyp else {
            open.weight = interest.weight.min(self.on_the_way());
            if self.scene.is_last_step(row.step) && parent.is_none() {
                let weight = self.leads.merit(&rule) * weight::of_heuristic(reason.kind);
                self.lead(&rule.rune, &interest, weight, Clue::Application(row.id));
            }
            return Ok(open);
        };
        let subst = trace.graph().subst(row.last_subst())?;
        open.stuck_at = trace.optional_term(row.reason_term)?;
        let is_false = reason.kind == FailureKind::KnownNil
            || open.stuck_at.as_ref().is_some_and(Term::is_nil);
        let promise = weight::of_failure(reason.kind, is_false)
            * self.promise(&rule, &subst, hyp, row.step)?;
        self.lead(
            &rule.rune,
            &interest,
            promise * self.novelty(&rule.rune),
            Clue::Application(row.id),
        );

        open.has_failed_hyp = true;
        open.weight = interest.weight * weight::passed_down(promise);
        open.wanted_by.insert(0, rule.rune.clone());
        if let Some(stuck_at) = &open.stuck_at {
            self.want_parts(stuck_at, open.weight, &open.wanted_by);
        }
        Ok(open)
    }

    /// How likely a rule that failed at `hyp` is to apply, once that holds.
    pub(super) fn promise(
        &self,
        rule: &Rule,
        subst: &Subst,
        hyp: u32,
        step: StepId,
    ) -> Result<f32> {
        let mut promise = self.leads.merit(rule) * weight::of_relieved(hyp.saturating_sub(1));
        if !self.scene.is_last_step(step) {
            promise *= weight::IN_EARLIER_GOAL;
        }
        if promise >= weight::WORTH_SHOWING {
            let later = self
                .scene
                .hyps_after(self.leads.inquiry, rule, subst, hyp)?;
            promise *= weight::of_hyps(later.iter().map(|(_, standing)| standing));
            promise *= self.effect(rule, subst);
        }
        Ok(promise)
    }

    pub(super) fn novelty(&self, rune: &Rune) -> f32 {
        weight::of_harmless_failures(self.leads.harmless.get(rune).copied().unwrap_or(0))
    }

    pub(super) fn uses(&mut self, step: &StepRow) -> Result {
        let inquiry = self.leads.inquiry;
        let uses = inquiry.uses_in(step.id)?;
        let setting = inquiry.setting(step.id)?;
        for row in furthest_failures(inquiry, &uses)? {
            let target = inquiry.trace.optional_term(row.target)?;
            let (Some(target), Some(needed)) = (target, inquiry.trace.optional_term(row.needed)?)
            else {
                continue;
            };
            let interest = self.leads.wanted.get(&target).cloned().unwrap_or(Interest {
                term: target.clone(),
                weight: self.on_the_way(),
                wanted_by: Vec::new(),
            });
            let rune = Rune(inquiry.trace.object(row.rune)?);
            let is_minor = matches!(inquiry.source(&rune), Some(Source::Acl2))
                && interest.weight < weight::IN_HYPOTHESIS;
            if interest.weight == 0.0 || is_minor {
                continue;
            }
            let Some(own) = inquiry.match_of(&rune, &target, &setting)? else {
                continue;
            };
            let promise = self.promise(&own.rule, &own.subst, row.hyp.unwrap_or(1), step.id)?;
            self.lead(
                &rune,
                &interest,
                promise * self.novelty(&rune),
                Clue::Use(row.clone()),
            );
            let wanted_by = [&[rune], interest.wanted_by.as_slice()].concat();
            self.want_parts(
                &needed,
                interest.weight * weight::passed_down(promise),
                &wanted_by,
            );
        }
        Ok(())
    }
}
