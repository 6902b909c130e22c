//! The rows that several analyses read. Terms stay as nodes until someone asks for them.

use super::ids::{
    ApplicationId, ApplicationRange, EventId, FrameId, GoalId, NodeId, ProofId, ReasonId, RuleId,
    RunId, StepId, TheoryId, WorldId,
};
use super::parsed::GoalName;
use super::select::row_types;
use super::writer::LIVE_FILE;
use crate::trace::{
    Collect, EventStatus, FailureKind, Outcome, Processor, ProofStatus, ReplacementKind, RunStatus,
    UseKind, UseOutcome,
};

row_types! {
    pub(crate) struct RunRow {
        id: RunId,
        file: String,
        /// The engine's name for itself.
        version: String,
        status: RunStatus,
        /// Why it stopped early.
        message: Option<String>,
        collect: Collect,
    }

    /// A top-level form.
    pub(crate) struct EventRow {
        id: EventId,
        line: Option<u32>,
        name: String,
        status: EventStatus,
        message: Option<String>,
    }

    pub(crate) struct ProofRow {
        id: ProofId,
        event: Option<EventId>,
        line: Option<u32>,
        name: String,
        status: ProofStatus,
        conjecture: NodeId,
        /// Absent if it was not recorded.
        world: Option<WorldId>,
        /// Whether only its goals, steps, runes and costs were kept: no application, target,
        /// replacement or use.
        is_outline: bool,
        /// Whether its applications are also in batches.
        is_batched: bool,
        first_application: ApplicationId,
        last_application: ApplicationId,
    }

    pub(crate) struct GoalRow {
        id: GoalId,
        parent_id: Option<GoalId>,
        name: GoalName,
        /// The processor that changed it.
        processor: Option<Processor>,
        checkpoint: bool,
        /// Whether it is a key checkpoint.
        key: bool,
        clause: NodeId,
    }

    /// One processor's turn at one goal, or rewriting outside any goal.
    pub(crate) struct StepRow {
        id: StepId,
        run: RunId,
        proof: Option<ProofId>,
        goal: Option<GoalId>,
        processor: Option<Processor>,
        /// The clause before the step.
        clause: Option<NodeId>,
        /// Absent unless the processor changed the goal.
        runes: Option<NodeId>,
        /// The keywords of the goal's own hints.
        hints: Option<NodeId>,
        /// Absent outside any goal, and in format 1. `Trace::theory` and `Trace::hints` read these two.
        theory: Option<TheoryId>,
        hint_settings: Option<NodeId>,
        first_application: ApplicationId,
        last_application: ApplicationId,
    }

    pub(crate) struct ApplicationRow {
        id: ApplicationId,
        parent_id: Option<ApplicationId>,
        /// How many applications are under it, at any depth.
        subsidiaries: u32,
        step: StepId,
        /// How many applications it is under.
        depth: u32,
        rule: RuleId,
        outcome: Outcome,
        reason: Option<ReasonId>,
        /// Absent outside backchaining.
        ancestors: Option<NodeId>,
        target: NodeId,
        /// Also a right-hand side that was rewritten and then rejected.
        result: Option<NodeId>,
        /// What the failed hypothesis rewrote to.
        reason_term: Option<NodeId>,
        /// The innermost frame between it and its parent.
        frame: Option<FrameId>,
        subst: Option<NodeId>,
        /// Absent unless relieving the hypotheses bound free variables.
        final_subst: Option<NodeId>,
        type_alist: Option<NodeId>,
        geneqv: Option<NodeId>,
    }

    /// As much of an application as counting needs.
    pub(crate) struct Tally {
        id: ApplicationId,
        subsidiaries: u32,
        rule: RuleId,
        outcome: Outcome,
    }

    /// Why applications failed.
    #[derive(Copy, PartialEq, Eq, Hash)]
    pub(crate) struct ReasonRow {
        kind: FailureKind,
        /// The hypothesis at fault, from 1.
        hyp: Option<u32>,
        /// Whether values were tried for free variables. It is false in format 1.
        has_bindings: bool,
        /// The backchain limits that were reached. It is absent in format 1.
        limits: Option<NodeId>,
    }

    /// A change to a term that is no application.
    pub(crate) struct ReplacementRow {
        step: StepId,
        /// The application that was open.
        inside: Option<ApplicationId>,
        /// The last application to have begun.
        after: ApplicationId,
        kind: ReplacementKind,
        rune: Option<NodeId>,
        target: NodeId,
        /// Absent if the proof was cut short in it.
        result: Option<NodeId>,
        assumption: Option<NodeId>,
    }

    /// Uses of a rule that are no applications, and are alike. The fields are those of `Use`.
    pub(crate) struct UseRow {
        step: StepId,
        /// The application that was open at the first.
        inside: Option<ApplicationId>,
        /// The last application to have begun by then.
        after: ApplicationId,
        kind: UseKind,
        rune: Option<NodeId>,
        outcome: UseOutcome,
        count: i64,
        target: Option<NodeId>,
        hyp: Option<u32>,
        needed: Option<NodeId>,
        result: Option<NodeId>,
    }

    /// A rule's meeting with a target that has its function symbol, whether or not it matched.
    pub(crate) struct EncounterRow {
        step: StepId,
        /// The application that was open.
        inside: Option<ApplicationId>,
        /// The last application to have begun.
        after: ApplicationId,
        rule: RuleId,
        enabled: bool,
        target: NodeId,
        frame: Option<FrameId>,
        geneqv: Option<NodeId>,
        /// This and the rest are kept only for a near miss of a monitored rule.
        type_alist: Option<NodeId>,
        ancestors: Option<NodeId>,
        criteria: Option<String>,
    }
}

impl RunRow {
    /// Whether its forms were typed or piped in, not read from a file.
    pub fn is_live(&self) -> bool {
        self.file == LIVE_FILE
    }

    pub fn kept_every_application(&self) -> bool {
        self.collect == Collect::All
    }

    /// Whether a policy chose among the applications of each proof.
    pub fn had_policy(&self) -> bool {
        self.collect != Collect::All && !self.collect.has_outlines()
    }

    pub fn kept_every_application_of(&self, proof: &ProofRow) -> bool {
        !self.had_policy() && !proof.is_outline
    }
}

impl ProofRow {
    pub fn applications(&self) -> ApplicationRange {
        ApplicationRange {
            first: self.first_application,
            last: self.last_application,
        }
    }
}

impl GoalRow {
    /// An induction under a goal that did not push it is ACL2 starting over on its conjecture.
    pub fn reverts_if_inducted_on(&self) -> bool {
        self.processor != Some(Processor::Push) && !self.name.is_of_proof_builder
    }
}

impl StepRow {
    pub fn applications(&self) -> ApplicationRange {
        ApplicationRange {
            first: self.first_application,
            last: self.last_application,
        }
    }

    pub fn changed_goal(&self) -> bool {
        self.runes.is_some()
    }
}

impl ApplicationRow {
    /// The last application under it, or itself.
    pub fn last(&self) -> ApplicationId {
        self.id.plus(self.subsidiaries)
    }

    /// Itself and everything under it.
    pub fn subtree(&self) -> ApplicationRange {
        ApplicationRange {
            first: self.id,
            last: self.last(),
        }
    }

    pub fn is_backchaining(&self) -> bool {
        self.ancestors.is_some()
    }

    /// The substitution as it was when the application ended.
    pub fn last_subst(&self) -> Option<NodeId> {
        self.final_subst.or(self.subst)
    }
}

impl Tally {
    /// The last application under it, or itself.
    pub fn last(&self) -> ApplicationId {
        self.id.plus(self.subsidiaries)
    }
}

impl EncounterRow {
    /// A sentence for each criterion that it met, if it was kept as a near miss when recording.
    pub fn recorded_criteria(&self) -> Option<Vec<String>> {
        let lines = self.criteria.as_ref()?.lines();
        Some(lines.map(String::from).collect())
    }
}
