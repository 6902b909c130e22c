//! Reading a trace: any statement's rows, and the rows and terms that several analyses need.

use super::file;
use super::graph_reader::{GraphCache, GraphReader};
use super::ids::{
    ApplicationId, ApplicationRange, FrameId, GoalId, NodeId, ProofId, ReasonId, RuleId, RunId,
    StepId,
};
use super::parsed::{GoalName, Wording};
use super::rows::{
    ApplicationRow, EventRow, GoalRow, ProofRow, ReasonRow, ReplacementRow, RunRow, StepRow, Tally,
};
use super::select::{self, FromRow, json_array, query, row_types};
use super::world::Replayed;
use crate::error::{Result, refuse};
use crate::lisp::{Object, Style, s};
use crate::logic::{Rule, RuleClass, Rune, Term};
use crate::trace::{Directive, Frame, FrameKind, Monitor, Objective};
use rusqlite::{Connection, Params};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The applications from `?1` to `?2`, in `brkpt1` order.
const APPLICATIONS_BETWEEN: &str = concat!(
    query!("applications"),
    "WHERE id BETWEEN ?1 AND ?2 ORDER BY id"
);

/// An open trace file. It sees the file as it was when opened, however a recorder adds to it.
pub(crate) struct Trace {
    pub(super) db: Connection,
    pub path: PathBuf,
    graph: GraphCache,
    rules: RefCell<FxHashMap<RuleId, Arc<Rule>>>,
    pub(super) replayed: RefCell<Replayed>,
}

/// What an application made of its target.
#[derive(Clone)]
pub(crate) enum RuleResult {
    Term(Term),
    /// A linear rule's.
    Polynomials(Object),
}

impl RuleResult {
    pub fn to_object(&self) -> Object {
        match self {
            Self::Term(term) => term.to_object(),
            Self::Polynomials(polynomials) => polynomials.clone(),
        }
    }
}

/// One rule of a rune. A rune may have several, as a linear one has for each trigger.
pub(crate) struct NamedRule {
    pub id: RuleId,
    pub rune: Rune,
}

/// A `brr`, `monitor` or `unmonitor` form. It holds for the proofs after `after_proof`.
pub(crate) struct Monitoring {
    pub after_proof: ProofId,
    pub directive: Directive,
}

row_types! {
    struct TextRow {
        text: String,
    }

    struct RuneRow {
        id: RuleId,
        rune: NodeId,
    }

    struct RuleRow {
        rune: NodeId,
        class: RuleClass,
        equiv: NodeId,
        hyps: NodeId,
        lhs: NodeId,
        rhs: NodeId,
    }

    struct WordingRow {
        wording: String,
    }

    struct FrameRow {
        kind: FrameKind,
        position: u32,
        objective: Objective,
        term: NodeId,
        alist: Option<NodeId>,
        geneqv: Option<NodeId>,
        rule: Option<RuleId>,
    }

    struct MonitorRow {
        after_proof: ProofId,
        action: String,
        rule: NodeId,
        criteria: NodeId,
    }
}

/// Opening, and running statements. Their row types come from [`row_types`].
impl Trace {
    pub fn open(path: &Path) -> Result<Self> {
        let trace = Self::new(file::open_to_read(path)?, path)?;
        log::debug!("opened the trace {} to read", path.display());
        Ok(trace)
    }

    /// Opens a trace that this process has open already.
    pub(super) fn reopen(path: &Path) -> Result<Self> {
        Self::new(file::reopen(path)?, path)
    }

    fn new(db: Connection, path: &Path) -> Result<Self> {
        // All reads are in one transaction, so they agree with each other.
        db.execute_batch("BEGIN")?;
        Ok(Self {
            db,
            path: path.into(),
            graph: GraphCache::default(),
            rules: RefCell::default(),
            replayed: RefCell::default(),
        })
    }

    /// Every row of a statement.
    pub fn rows<T: FromRow>(&self, sql: &str, params: impl Params) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        self.for_each_row(sql, params, |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }

    /// The first row of a statement. If it has none, the trace is damaged.
    pub fn row<T: FromRow>(&self, sql: &str, params: impl Params) -> Result<T> {
        select::first(&self.db, sql, params)
    }

    /// Visits a statement's rows, without keeping them.
    pub fn for_each_row<T: FromRow>(
        &self,
        sql: &str,
        params: impl Params,
        mut visit: impl FnMut(T) -> Result,
    ) -> Result {
        self.find_row::<T, ()>(sql, params, |row| {
            visit(row)?;
            Ok(None)
        })?;
        Ok(())
    }

    /// Visits a statement's rows until `visit` finds something.
    pub fn find_row<T: FromRow, Found>(
        &self,
        sql: &str,
        params: impl Params,
        visit: impl FnMut(T) -> Result<Option<Found>>,
    ) -> Result<Option<Found>> {
        select::find(&self.db, sql, params, visit)
    }
}

/// Terms and other nodes.
impl Trace {
    pub fn graph(&self) -> GraphReader<'_> {
        GraphReader {
            db: &self.db,
            cache: &self.graph,
        }
    }

    pub fn term(&self, id: NodeId) -> Result<Term> {
        self.graph().term(id)
    }

    pub fn optional_term(&self, id: Option<NodeId>) -> Result<Option<Term>> {
        id.map(|id| self.term(id)).transpose()
    }

    /// With no node, it is `NIL`.
    pub fn object(&self, id: impl Into<Option<NodeId>>) -> Result<Object> {
        self.graph().object(id)
    }

    /// The text that the views show for a node, in about `limit` bytes.
    pub fn text(&self, id: NodeId, limit: usize) -> Result<String> {
        let row: TextRow = self.row("SELECT text FROM texts WHERE node = ?", [id])?;
        Ok(Style::capped(limit, |out| *out = row.text))
    }

    /// Forgets the terms read so far if they are many, so that a long scan has bounded memory.
    pub fn trim_cache(&self) {
        self.graph.trim();
    }
}

/// Runs, proofs, goals and steps.
impl Trace {
    pub fn runs(&self) -> Result<Vec<RunRow>> {
        self.rows(query!("runs"), [])
    }

    /// The run with that id, or else the latest.
    pub fn run(&self, id: Option<RunId>) -> Result<RunRow> {
        let runs = self.runs()?;
        let Some(latest) = runs.last() else {
            refuse!(
                NotFound,
                "{} has no run yet. Make one with `prover record FILE`.",
                self.path.display()
            );
        };
        let id = id.unwrap_or(latest.id);
        let Some(run) = runs.iter().find(|run| run.id == id) else {
            refuse!(
                NotFound,
                "there is no run {id}; the latest is {}. `prover runs` lists them.",
                latest.id
            );
        };
        Ok(run.clone())
    }

    pub fn events(&self, run: RunId) -> Result<Vec<EventRow>> {
        self.rows(query!("events"), [run])
    }

    pub fn proofs(&self, run: RunId) -> Result<Vec<ProofRow>> {
        self.rows(query!("proofs"), [run])
    }

    /// In order of id, so each comes after its parent.
    pub fn goals(&self, proof: ProofId) -> Result<Vec<GoalRow>> {
        let sql = concat!(query!("goals"), "WHERE proof = ? ORDER BY id");
        self.rows(sql, [proof])
    }

    pub fn goal(&self, id: GoalId) -> Result<GoalRow> {
        self.row(concat!(query!("goals"), "WHERE id = ?"), [id])
    }

    pub fn steps(&self, proof: ProofId) -> Result<Vec<StepRow>> {
        let sql = concat!(query!("steps"), "WHERE proof = ? ORDER BY id");
        self.rows(sql, [proof])
    }

    pub fn step(&self, id: StepId) -> Result<StepRow> {
        self.row(concat!(query!("steps"), "WHERE id = ?"), [id])
    }

    /// The name of a step's goal, if it has one.
    pub fn goal_name(&self, step: StepId) -> Result<Option<GoalName>> {
        let Some(goal) = self.step(step)?.goal else {
            return Ok(None);
        };
        Ok(Some(self.goal(goal)?.name))
    }

    pub fn replacements(&self, step: StepId) -> Result<Vec<ReplacementRow>> {
        let sql = concat!(query!("replacements"), "WHERE step = ? ORDER BY id");
        self.rows(sql, [step])
    }

    /// The recorded file's monitoring forms.
    pub fn monitoring(&self, run: RunId) -> Result<Vec<Monitoring>> {
        let mut forms = Vec::new();
        for row in self.rows::<MonitorRow>(query!("monitors"), [run])? {
            let rule = self.object(row.rule)?;
            let criteria = self.object(row.criteria)?;
            let directive = match row.action.as_str() {
                "brr" => Directive::Brr(!rule.is_nil()),
                "monitor" => Directive::Monitor(Monitor { rule, criteria }),
                _ => Directive::Unmonitor(rule),
            };
            forms.push(Monitoring {
                after_proof: row.after_proof,
                directive,
            });
        }
        Ok(forms)
    }
}

/// Applications, always in `brkpt1` order.
impl Trace {
    pub fn application(&self, id: ApplicationId) -> Result<ApplicationRow> {
        let sql = concat!(query!("applications"), "WHERE id = ?");
        let Some(row) = self.rows(sql, [id])?.pop() else {
            refuse!(
                NotFound,
                "there is no application {id}. The view `applications` has their ids."
            );
        };
        Ok(row)
    }

    pub fn applications(&self, range: ApplicationRange) -> Result<Vec<ApplicationRow>> {
        self.rows(APPLICATIONS_BETWEEN, (range.first, range.last))
    }

    pub fn for_each_application(
        &self,
        range: ApplicationRange,
        visit: impl FnMut(ApplicationRow) -> Result,
    ) -> Result {
        self.for_each_row(APPLICATIONS_BETWEEN, (range.first, range.last), visit)
    }

    /// Visits applications until `visit` finds something.
    pub fn find_application<Found>(
        &self,
        range: ApplicationRange,
        visit: impl FnMut(ApplicationRow) -> Result<Option<Found>>,
    ) -> Result<Option<Found>> {
        self.find_row(APPLICATIONS_BETWEEN, (range.first, range.last), visit)
    }

    pub fn for_each_tally(&self, range: ApplicationRange, mut visit: impl FnMut(Tally)) -> Result {
        self.for_each_row(query!("tallies"), (range.first, range.last), |tally| {
            visit(tally);
            Ok(())
        })
    }

    pub fn applications_by(
        &self,
        rules: &[RuleId],
        range: ApplicationRange,
    ) -> Result<Vec<ApplicationRow>> {
        let sql = concat!(query!("applications"), query!("applications_by_rules"));
        self.rows(sql, (json_array(rules), range.first, range.last))
    }

    /// The applications directly under one.
    pub fn children(&self, parent: ApplicationId) -> Result<Vec<ApplicationRow>> {
        let sql = concat!(
            query!("applications"),
            "WHERE parent_id = ?1 AND id > ?1 ORDER BY id"
        );
        self.rows(sql, [parent])
    }

    /// An application and those around it, outermost first.
    pub fn lineage(&self, id: impl Into<Option<ApplicationId>>) -> Result<Vec<ApplicationRow>> {
        let sql = concat!(query!("applications"), query!("lineage"));
        self.rows(sql, [id.into()])
    }

    /// The rewritten right-hand side or the polynomials, if the application got that far.
    pub fn result(&self, row: &ApplicationRow) -> Result<Option<RuleResult>> {
        let Some(result) = self.optional_term(row.result)? else {
            return Ok(None);
        };
        if let Some(polynomials) = result.value()
            && self.rule(row.rule)?.is_linear()
        {
            return Ok(Some(RuleResult::Polynomials(polynomials.clone())));
        }
        Ok(Some(RuleResult::Term(result)))
    }

    pub fn reason(&self, id: ReasonId) -> Result<ReasonRow> {
        let sql = "SELECT kind, hyp, bindings NOT NULL AS has_bindings, limits
                   FROM reasons WHERE id = ?";
        self.row(sql, [id])
    }

    /// Why an application failed, if it did.
    pub fn wording(&self, row: &ApplicationRow) -> Result<Option<Wording>> {
        let Some(id) = row.reason else {
            return Ok(None);
        };
        let shared: WordingRow = self.row("SELECT wording FROM reasons WHERE id = ?", [id])?;
        let term = self.optional_term(row.reason_term)?;
        Ok(Some(Wording::parse(shared.wording, term)))
    }

    /// The frames between an application and its parent, outermost first.
    pub fn frames_above(&self, application: &ApplicationRow) -> Result<Vec<Frame>> {
        self.frames(application.frame)
    }

    /// A frame and those above it, as far as the application around them, outermost first.
    pub fn frames(&self, innermost: Option<FrameId>) -> Result<Vec<Frame>> {
        let mut frames = Vec::new();
        for row in self.rows::<FrameRow>(query!("frames"), [innermost])? {
            frames.push(Frame {
                kind: row.kind,
                position: row.position,
                objective: row.objective,
                term: self.term(row.term)?,
                alist: self.graph().subst(row.alist)?,
                geneqv: self.object(row.geneqv)?,
                rule: row.rule.map(|rule| self.rule(rule)).transpose()?,
            });
        }
        Ok(frames)
    }

    /// The whole stack down to an application's own frame, outermost first.
    pub fn gstack(&self, application: &ApplicationRow) -> Result<Vec<Frame>> {
        let around = self.lineage(application.parent_id)?;
        let mut gstack = Vec::new();
        for row in around.iter().chain([application]) {
            gstack.extend(self.frames_above(row)?);
            gstack.push(Frame::of_rule(
                self.rule(row.rule)?,
                self.term(row.target)?,
                self.object(row.geneqv)?,
            ));
        }
        Ok(gstack)
    }
}

/// Rules.
impl Trace {
    pub fn rule(&self, id: RuleId) -> Result<Arc<Rule>> {
        if let Some(rule) = self.rules.borrow().get(&id) {
            return Ok(rule.clone());
        }
        let sql = "SELECT rune, class, equiv, hyps, lhs, rhs FROM rule_rows WHERE id = ?";
        let row: RuleRow = self.row(sql, [id])?;
        let equiv = self.object(row.equiv)?.symbol().unwrap_or(s::EQUAL);
        let rule = Arc::new(Rule::new(
            Rune(self.object(row.rune)?),
            (row.class, equiv),
            self.term(row.hyps)?.args().to_vec(),
            self.term(row.lhs)?,
            self.term(row.rhs)?,
        ));
        self.rules.borrow_mut().insert(id, rule.clone());
        Ok(rule)
    }

    pub fn rune(&self, id: RuleId) -> Result<Rune> {
        Ok(self.rule(id)?.rune.clone())
    }

    /// The rules that a run applied, or had for a function symbol that came up.
    pub fn rules(&self, run: RunId) -> Result<Vec<NamedRule>> {
        let sql = "SELECT id, rune FROM rule_rows WHERE run = ? ORDER BY id";
        let mut rules = Vec::new();
        for row in self.rows::<RuneRow>(sql, [run])? {
            rules.push(NamedRule {
                id: row.id,
                rune: Rune(self.object(row.rune)?),
            });
        }
        Ok(rules)
    }
}
