//! The rows that a recording adds. `migrations/` says what each column holds.

use crate::logic::{Declaration, RuleClass};
use crate::store::insert::{Position, new_rows};
use crate::store::{
    ApplicationId, EventId, FrameId, FunctionId, GoalId, NodeId, ProofId, ReasonId, RuleId, RunId,
    StepId, TheoryId, WorldId,
};
use crate::trace::{
    Collect, EventStatus, FailureKind, FrameKind, Objective, Outcome, Processor, ProofStatus,
    ReplacementKind, RuleList, RunStatus, UseKind, UseOutcome,
};

new_rows! {
    pub struct NewRun: "INSERT INTO run_rows" {
        id: RunId,
        file: String,
        engine: &'static str,
        collect: Collect,
        status: RunStatus,
        started: f64,
        heartbeat: f64,
    }

    pub struct NewEvent: "INSERT INTO event_rows" {
        run: RunId,
        line: Option<u32>,
        name: String,
        status: EventStatus,
        message: &'static str,
        /// Only format 1 sets it.
        marked: bool,
    }

    pub struct NewOutput: "INSERT INTO output_rows" {
        run: RunId,
        event: Option<EventId>,
        text: String,
    }

    pub struct NewDeclaration: "INSERT INTO declarations" {
        run: RunId,
        event: Option<EventId>,
        kind: Declaration,
        entries: NodeId,
    }

    pub struct NewMonitor: "INSERT INTO monitor_rows" {
        run: RunId,
        after_proof: ProofId,
        action: &'static str,
        rule: NodeId,
        criteria: NodeId,
    }

    pub struct NewProof: "INSERT INTO proof_rows" {
        run: RunId,
        event: Option<EventId>,
        name: String,
        status: ProofStatus,
        conjecture: NodeId,
        world: Option<WorldId>,
        first_application: ApplicationId,
        last_application: ApplicationId,
    }

    pub struct NewBrrDataProof: "REPLACE INTO brr_data_proofs" {
        proof: ProofId,
        form: u32,
    }

    pub struct NewGoal: "INSERT INTO goal_rows" {
        proof: ProofId,
        parent_id: Option<GoalId>,
        name: String,
        checkpoint: bool,
        key: bool,
        clause: NodeId,
    }

    pub struct NewStep: "INSERT INTO step_rows" {
        run: RunId,
        event: Option<EventId>,
        proof: Option<ProofId>,
        goal: Option<GoalId>,
        processor: Option<Processor>,
        clause: Option<NodeId>,
        theory: Option<TheoryId>,
        hint_settings: Option<NodeId>,
        first_application: ApplicationId,
        last_application: ApplicationId,
    }

    pub struct NewRule: "INSERT INTO rule_rows" {
        run: RunId,
        rune: NodeId,
        class: RuleClass,
        equiv: NodeId,
        hyps: NodeId,
        lhs: NodeId,
        rhs: NodeId,
    }

    pub struct NewReason: "INSERT INTO reasons" {
        kind: FailureKind,
        hyp: Option<u32>,
        wording: String,
        bindings: Option<NodeId>,
        limits: Option<NodeId>,
    }

    pub struct NewFrame: "INSERT OR FAIL INTO frame_rows" {
        id: FrameId,
        parent_id: Option<FrameId>,
        kind: Position<FrameKind>,
        position: u32,
        objective: Position<Objective>,
        term: NodeId,
        alist: Option<NodeId>,
        geneqv: Option<NodeId>,
        rule: Option<RuleId>,
    }

    /// An application that is open at a commit is written again when it ends.
    #[derive(Clone, Copy)]
    pub struct NewApplication: "INSERT OR FAIL INTO application_rows" {
        id: ApplicationId,
        parent_id: Option<ApplicationId>,
        subsidiaries: i64,
        step: StepId,
        depth: u32,
        rule: RuleId,
        outcome: Position<Outcome>,
        reason: Option<ReasonId>,
        ancestors: Option<NodeId>,
        target: NodeId,
        result: Option<NodeId>,
        reason_term: Option<NodeId>,
        frame: Option<FrameId>,
        subst: Option<NodeId>,
        final_subst: Option<NodeId>,
        type_alist: Option<NodeId>,
        geneqv: Option<NodeId>,
        pot_list: Option<NodeId>,
        initial_ttree: Option<NodeId>,
        final_ttree: Option<NodeId>,
    }

    pub struct NewBatch: "INSERT OR FAIL INTO batch_rows" {
        application: ApplicationId,
        rule: RuleId,
        count: i64,
        targets: Vec<u8>,
    }

    pub struct NewProduct: "INSERT OR FAIL INTO products" {
        application: ApplicationId,
        hash: i64,
        target: NodeId,
        result: NodeId,
    }

    pub struct NewReplacement: "INSERT INTO move_rows" {
        parent_id: Option<i64>,
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        kind: ReplacementKind,
        rune: Option<NodeId>,
        target: NodeId,
        assumption: Option<NodeId>,
    }

    pub struct NewTried: "INSERT OR FAIL INTO tried_rows" {
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        rule_set: i64,
        function: FunctionId,
        target: NodeId,
        frame: Option<FrameId>,
        geneqv: Option<NodeId>,
    }

    pub struct NewWorld: "INSERT INTO world_rows" {
        run: RunId,
        kept: u32,
        names: Option<NodeId>,
    }

    pub struct NewTheory: "INSERT INTO theory_rows" {
        run: RunId,
        changes: Option<NodeId>,
    }

    pub struct NewFunction: "INSERT INTO function_rows" {
        run: RunId,
        symbol: NodeId,
    }

    pub struct NewListing: "INSERT OR FAIL INTO listing_rows" {
        function: FunctionId,
        proof: ProofId,
        list: Position<RuleList>,
        position: u32,
        rule: Option<RuleId>,
        nume: Option<u32>,
        once: bool,
    }

    pub struct NewUse: "INSERT OR FAIL INTO use_rows" {
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        kind: Position<UseKind>,
        rune: Option<NodeId>,
        outcome: Position<UseOutcome>,
        count: i64,
        target: Option<NodeId>,
        hyp: Option<u32>,
        needed: Option<NodeId>,
        result: Option<NodeId>,
    }

    pub struct NewCost: "INSERT OR FAIL INTO cost_rows" {
        run: RunId,
        proof: Option<ProofId>,
        rune: NodeId,
        tries: i64,
        useful: i64,
        frames: i64,
        own: i64,
    }

    pub struct NewNearMiss: "INSERT INTO near_miss_rows" {
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        rule: RuleId,
        target: NodeId,
        frame: Option<FrameId>,
        geneqv: Option<NodeId>,
        type_alist: Option<NodeId>,
        ancestors: Option<NodeId>,
        criteria: String,
    }
}
