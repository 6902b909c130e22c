//! Reading a trace.

use super::graph_reader::{GraphCache, GraphReader};
use super::ids::ReasonId;
use super::rows::{EventRow, FromRow, Product, RunRow};
use super::{
    ApplicationId, ApplicationRow, EventId, FrameId, GoalId, GoalRow, NodeId, Place, ProofId,
    ProofRow, ReplacementRow,
};
use super::{Reason, RuleId, RunId, Span, StepId, StepRow, Tally, file, query};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::lisp::{Object, s};
use crate::logic::{Declaration, Rule, Rune, Term, Vocabulary};
use crate::trace::{Directive, Frame, Monitor, Outcome};
use rusqlite::{Connection, Params, Row};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// An open trace file. It sees the file as it was when opened, however a recorder adds to it.
pub(crate) struct Trace {
    pub(super) db: Connection,
    pub path: PathBuf,
    graph: GraphCache,
    rules: RefCell<FxHashMap<RuleId, Arc<Rule>>>,
}

impl Trace {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(file::open_to_read(path)?, path)
    }

    /// Opens a trace that this process has open already.
    pub(super) fn reopen(path: &Path) -> Result<Self> {
        Self::new(file::reopen(path)?, path)
    }

    fn new(db: Connection, path: &Path) -> Result<Self> {
        db.execute_batch("BEGIN")?;
        Ok(Self {
            db,
            path: path.into(),
            graph: GraphCache::default(),
            rules: RefCell::default(),
        })
    }

    fn map<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self
            .db
            .prepare_cached(sql)?
            .query_map(params, read)?
            .collect::<rusqlite::Result<_>>()?)
    }

    fn all<T: FromRow>(&self, sql: &str, params: impl Params) -> Result<Vec<T>> {
        self.map(sql, params, T::from_row)
    }

    fn one<T: FromRow>(&self, sql: &str, params: impl Params) -> Result<T> {
        Ok(self
            .db
            .prepare_cached(sql)?
            .query_row(params, T::from_row)?)
    }

    /// Visits rows until `visit` finds something.
    fn scan<T: FromRow, B>(
        &self,
        sql: &str,
        params: impl Params,
        mut visit: impl FnMut(T) -> Result<ControlFlow<B>>,
    ) -> Result<Option<B>> {
        for row in self
            .db
            .prepare_cached(sql)?
            .query_map(params, T::from_row)?
        {
            if let ControlFlow::Break(found) = visit(row?)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub fn graph(&self) -> GraphReader<'_> {
        GraphReader {
            db: &self.db,
            cache: &self.graph,
        }
    }

    pub fn term(&self, id: NodeId) -> Result<Term> {
        self.graph().term(id)
    }

    pub fn object(&self, id: impl Into<Option<NodeId>>) -> Result<Object> {
        self.graph().object(id)
    }

    /// The text that the views show for a node, in about `limit` bytes.
    pub fn text(&self, id: NodeId, limit: usize) -> Result<String> {
        let text: String = self
            .db
            .prepare_cached("SELECT text FROM texts WHERE node = ?")?
            .query_row([id], |row| row.get(0))?;
        Ok(crate::lisp::Style::capped(limit, |out| *out = text))
    }

    /// The run of that number, or the latest.
    pub fn run(&self, number: Option<i64>) -> Result<RunRow> {
        let mut runs: Vec<RunRow> = self.all(
            "SELECT id, file, coalesce(version, engine), status, message, collect FROM runs ORDER BY id",
            [],
        )?;
        let latest = runs.last().map(|run| run.id);
        runs.retain(|run| number.is_none_or(|number| run.id.0 == number));
        match (runs.pop(), number.zip(latest)) {
            (Some(run), _) => Ok(run),
            (None, Some((number, latest))) => {
                refuse!(
                    NotFound,
                    "there is no run {number}; the latest is {latest}. `prover runs` lists them."
                )
            }
            (None, None) => {
                refuse!(
                    NotFound,
                    "{} has no run yet. Make one with `prover record FILE`.",
                    self.path.display()
                )
            }
        }
    }

    pub fn events(&self, run: RunId) -> Result<Vec<EventRow>> {
        self.all(
            "SELECT id, line, name, status, message, marked FROM event_rows WHERE run = ? ORDER BY id",
            [run],
        )
    }

    pub fn proofs(&self, run: RunId) -> Result<Vec<ProofRow>> {
        self.all(query!("proofs"), [run])
    }

    pub fn goals(&self, proof: ProofId) -> Result<Vec<GoalRow>> {
        self.all(
            concat!(query!("goals"), "WHERE proof = ? ORDER BY id"),
            [proof],
        )
    }

    pub fn goal(&self, id: GoalId) -> Result<GoalRow> {
        self.one(concat!(query!("goals"), "WHERE id = ?"), [id])
    }

    pub fn step(&self, id: StepId) -> Result<StepRow> {
        self.one(concat!(query!("steps"), "WHERE id = ?"), [id])
    }

    pub fn steps(&self, proof: ProofId) -> Result<Vec<StepRow>> {
        self.all(
            concat!(query!("steps"), "WHERE proof = ? ORDER BY id"),
            [proof],
        )
    }

    /// The name of a step's goal.
    pub fn goal_name(&self, step: StepId) -> Result<Option<String>> {
        self.step(step)?
            .goal
            .map(|goal| Ok(self.goal(goal)?.name))
            .transpose()
    }

    /// The ids of a run's applications.
    pub(super) fn applications_of(&self, run: RunId) -> Result<(ApplicationId, ApplicationId)> {
        Ok(self.db.query_row(query!("run_span"), [run], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })?)
    }

    pub fn application(&self, id: ApplicationId) -> Result<ApplicationRow> {
        let found = self
            .all("SELECT * FROM application_rows WHERE id = ?", [id])?
            .pop();
        found.ok_or_else(|| {
            Error::new(
                ErrorKind::NotFound,
                format!("there is no application {id}. The view `applications` has their ids."),
            )
        })
    }

    /// Visits applications in `brkpt1` order until `visit` finds something.
    pub fn find<B>(
        &self,
        (first, last): (ApplicationId, ApplicationId),
        visit: impl FnMut(ApplicationRow) -> Result<ControlFlow<B>>,
    ) -> Result<Option<B>> {
        self.scan(
            "SELECT * FROM application_rows WHERE id BETWEEN ? AND ? ORDER BY id",
            (first, last),
            visit,
        )
    }

    pub fn applications(
        &self,
        (first, last): (ApplicationId, ApplicationId),
    ) -> Result<Vec<ApplicationRow>> {
        self.all(
            "SELECT * FROM application_rows WHERE id BETWEEN ? AND ? ORDER BY id",
            (first, last),
        )
    }

    pub fn tallies(
        &self,
        (first, last): (ApplicationId, ApplicationId),
        mut visit: impl FnMut(Tally),
    ) -> Result {
        let sql = "SELECT id, subsidiaries, rule, outcome, reason FROM application_rows WHERE id BETWEEN ? AND ? ORDER BY id";
        self.scan::<_, ()>(sql, (first, last), |tally| {
            visit(tally);
            Ok(ControlFlow::Continue(()))
        })
        .map(drop)
    }

    pub fn applications_by(
        &self,
        rules: &[RuleId],
        (first, last): (ApplicationId, ApplicationId),
    ) -> Result<Vec<ApplicationRow>> {
        self.all(query!("by_rules"), (json(rules), first, last))
    }

    pub fn children(&self, parent: ApplicationId) -> Result<Vec<ApplicationRow>> {
        self.all(
            "SELECT * FROM application_rows WHERE parent_id = ?1 AND id > ?1 ORDER BY id",
            [parent],
        )
    }

    /// An application and those around it, outermost first.
    pub fn lineage(&self, id: impl Into<Option<ApplicationId>>) -> Result<Vec<ApplicationRow>> {
        self.all(query!("lineage"), [id.into()])
    }

    /// The applications still open when a proof was cut short, outermost first.
    pub fn left_open(&self, proof: &ProofRow) -> Result<Vec<ApplicationRow>> {
        let mut lineage = self.lineage((proof.first <= proof.last).then_some(proof.last))?;
        lineage.retain(|row| row.outcome == Outcome::Aborted);
        Ok(lineage)
    }

    /// Visits the top-level successes until `visit` finds something.
    pub fn find_product<B>(
        &self,
        (first, last): (ApplicationId, ApplicationId),
        visit: impl FnMut(Product) -> Result<ControlFlow<B>>,
    ) -> Result<Option<B>> {
        self.scan(
            "SELECT application, target, result FROM products WHERE application BETWEEN ? AND ? ORDER BY 1",
            (first, last),
            visit,
        )
    }

    /// The top-level successes whose results may hold `part`; nothing if too many terms hold it.
    pub fn products_holding(
        &self,
        part: &Term,
        whole: bool,
        (first, last): (ApplicationId, ApplicationId),
    ) -> Result<Option<Vec<Product>>> {
        const MOST: usize = 3000;
        let hash = part.fingerprint().short();
        let holders: Vec<i64> = if whole {
            vec![hash]
        } else {
            self.map(query!("holders"), (hash, MOST as i64), |row| row.get(0))?
        };
        if holders.len() == MOST {
            return Ok(None);
        }
        let mut products: Vec<Product> = self.all(
            query!("products"),
            (json(&holders), first, last, 8 * MOST as i64),
        )?;
        products.sort_unstable_by_key(|product| product.id);
        Ok(Some(products).filter(|products| products.len() < 8 * MOST))
    }

    pub fn rule(&self, id: RuleId) -> Result<Arc<Rule>> {
        if let Some(rule) = self.rules.borrow().get(&id) {
            return Ok(rule.clone());
        }
        let mut find = self.db.prepare_cached(
            "SELECT rune, equiv, hyps, lhs, rhs, class FROM rule_rows WHERE id = ?",
        )?;
        let (rune, equiv, hyps, lhs, rhs, class): (NodeId, NodeId, _, _, _, _) =
            find.query_row([id], |row| row.try_into())?;
        let kind = (class, self.object(equiv)?.symbol().unwrap_or(s::EQUAL));
        let rule = Arc::new(Rule::new(
            Rune(self.object(rune)?),
            kind,
            self.term(hyps)?.args().to_vec(),
            self.term(lhs)?,
            self.term(rhs)?,
        ));
        self.rules.borrow_mut().insert(id, rule.clone());
        Ok(rule)
    }

    /// The rules that a run applied, or had for a function symbol that came up.
    pub fn runes(&self, run: RunId) -> Result<Vec<(RuleId, Rune)>> {
        let rows: Vec<(RuleId, NodeId)> = self.map(
            "SELECT id, rune FROM rule_rows WHERE run = ? ORDER BY id",
            [run],
            |row| row.try_into(),
        )?;
        rows.into_iter()
            .map(|(id, rune)| Ok((id, Rune(self.object(rune)?))))
            .collect()
    }

    pub fn reason(&self, id: ReasonId) -> Result<Reason> {
        self.one("SELECT kind, hyp, wording FROM reasons WHERE id = ?", [id])
    }

    /// The frames from an application's own, exclusive, down to `innermost`.
    pub fn frames(&self, innermost: Option<FrameId>) -> Result<Vec<Frame>> {
        let rows: Vec<(_, _, _, _, Option<NodeId>, Option<NodeId>, Option<RuleId>)> =
            self.map(query!("frames"), [innermost], |row| row.try_into())?;
        let frames =
            rows.into_iter()
                .map(|(kind, position, objective, term, alist, geneqv, rule)| {
                    let (term, alist, geneqv) = (
                        self.term(term)?,
                        self.graph().subst(alist)?,
                        self.object(geneqv)?,
                    );
                    Ok(Frame {
                        kind,
                        position,
                        objective,
                        term,
                        alist,
                        geneqv,
                        rule: rule.map(|rule| self.rule(rule)).transpose()?,
                    })
                });
        frames.collect()
    }

    /// The whole stack down to an application's own frame, outermost first.
    pub fn gstack(&self, id: impl Into<Option<ApplicationId>>) -> Result<Vec<Frame>> {
        let mut gstack = Vec::new();
        for row in self.lineage(id)? {
            gstack.extend(self.frames(row.frame)?);
            gstack.push(Frame::of_rule(
                self.rule(row.rule)?,
                self.term(row.target)?,
                self.object(row.geneqv)?,
            ));
        }
        Ok(gstack)
    }

    pub fn moves(&self, step: StepId) -> Result<Vec<ReplacementRow>> {
        self.all(
            concat!(query!("moves"), "WHERE step = ? ORDER BY id"),
            [step],
        )
    }

    /// The uses in preprocessing of rules that `wanted` accepts.
    pub fn preprocessing(
        &self,
        span: &Span,
        wanted: impl Fn(&Rune) -> bool,
    ) -> Result<Vec<ReplacementRow>> {
        let sql = concat!(
            query!("moves"),
            "WHERE kind = 'preprocess' AND step BETWEEN ? AND ? ORDER BY id"
        );
        let mut found = Vec::new();
        for row in self.all::<ReplacementRow>(sql, span.steps)? {
            if wanted(&Rune(self.object(row.rune)?)) {
                found.push(row);
            }
        }
        Ok(found)
    }

    /// The distinct targets with the function symbol of one of `rules`.
    pub fn tried(&self, rules: &[RuleId], span: &Span) -> Result<Vec<Place>> {
        self.all(query!("tried"), (json(rules), span.steps.0, span.steps.1))
    }

    pub fn near_misses(&self, rules: &[RuleId], span: &Span) -> Result<Vec<Place>> {
        self.all(
            query!("near_misses"),
            (json(rules), span.steps.0, span.steps.1),
        )
    }

    pub(super) fn steps_of(
        &self,
        run: RunId,
        proofs: Option<(ProofId, ProofId)>,
    ) -> Result<(StepId, StepId)> {
        let read = |row: &Row| row.try_into();
        Ok(match proofs {
            Some(proofs) => self.db.query_row("SELECT coalesce(min(id), 1), coalesce(max(id), 0) FROM step_rows WHERE proof BETWEEN ? AND ?", proofs, read),
            None => self.db.query_row(query!("run_steps"), [run], read),
        }?)
    }

    /// The recorded file's monitoring forms, each with the last proof before it.
    pub fn monitoring(&self, run: RunId) -> Result<Vec<(ProofId, Directive)>> {
        let sql = "SELECT after_proof, action, rule, criteria FROM monitor_rows WHERE run = ? ORDER BY id";
        let rows: Vec<(ProofId, String, NodeId, NodeId)> =
            self.map(sql, [run], |row| row.try_into())?;
        let directives = rows.into_iter().map(|(after, action, rule, criteria)| {
            let (rule, criteria) = (self.object(rule)?, self.object(criteria)?);
            let directive = match action.as_str() {
                "brr" => Directive::Brr(!rule.is_nil()),
                "monitor" => Directive::Monitor(Monitor { rule, criteria }),
                _ => Directive::Unmonitor(rule),
            };
            Ok((after, directive))
        });
        directives.collect()
    }

    /// A run's names of the `wanted` kinds, in the package that was current at `event`.
    pub fn vocabulary(
        &self,
        run: RunId,
        event: Option<EventId>,
        wanted: impl Fn(Declaration) -> bool,
    ) -> Result<Vocabulary> {
        let rows: Vec<(Declaration, NodeId)> =
            self.map(query!("declarations"), (run, event), |row| row.try_into())?;
        let mut vocabulary = Vocabulary::default();
        for (kind, entries) in rows.into_iter().filter(|(kind, _)| wanted(*kind)) {
            self.object(entries)?
                .iter()
                .for_each(|entry| vocabulary.declare(kind, entry.car(), entry.cdr()));
        }
        Ok(vocabulary)
    }
}

fn json(ids: &[impl serde::Serialize]) -> String {
    serde_json::to_string(ids).unwrap_or_default()
}
