//! Turns a run's events into rows.

mod applications;
mod batches;
mod forms;
mod goal_tree;
mod goals;
mod proofs;
mod rows;
mod shared;
mod uses;
mod world;

use super::file::{self, Lock};
use super::graph_writer::GraphWriter;
use super::insert::{self, NewRow};
use super::{ProofId, RunId, Trace};
use crate::error::Result;
use crate::trace::{Collect, Ending, Event, RunStatus};
use applications::Applications;
use forms::OpenForm;
use goals::OpenStep;
use proofs::OpenProof;
pub(crate) use proofs::ProofCounts;
use rows::NewRun;
use rusqlite::{Connection, Params};
use shared::SharedRows;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};
use uses::Uses;
use world::Knowledge;

const COMMIT_EVERY: Duration = Duration::from_millis(200);
/// With nothing to write, a commit only shows that the recorder lives. The view `runs` waits 5 s.
const HEARTBEAT_EVERY: Duration = Duration::from_secs(2);
const EVENTS_BETWEEN_CLOCKS: u32 = 128;
/// A damaged trace may hold any id, and new ones must have room above it.
const LARGEST_ID: i64 = 1 << 60;

/// The `file` of a run that came from standard input.
pub(crate) const LIVE_FILE: &str = "-";

pub(crate) struct RunInfo {
    pub file: String,
    pub engine: &'static str,
    pub collect: Collect,
}

/// Adds one run to a trace. Every commit leaves a trace that is whole up to that moment.
pub(crate) struct Writer {
    db: Connection,
    path: PathBuf,
    pub run: RunId,
    pub proof_counts: ProofCounts,
    graph: GraphWriter,
    shared: SharedRows,
    applications: Applications,
    uses: Uses,
    knowledge: Knowledge,
    form: Option<OpenForm>,
    proof: Option<OpenProof>,
    step: OpenStep,
    last_proof: ProofId,
    /// The last proof, if it failed and its event may yet go on without it.
    failure_in_doubt: Option<ProofId>,
    brr_data_forms: u32,
    committed_at: Instant,
    uncommitted_events: u32,
    // Last, so that it outlives the connection.
    _lock: Lock,
}

fn unix_time() -> f64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed();
    elapsed.map_or(0.0, |time| time.as_secs_f64())
}

fn last_id(db: &Connection, table: &str) -> Result<i64> {
    let sql = format!("SELECT coalesce(max(id), 0) AS last FROM {table}");
    let last: i64 = db.query_row(&sql, [], |row| row.get("last"))?;
    Ok(last.min(LARGEST_ID))
}

impl Writer {
    pub fn create(path: &Path, info: RunInfo) -> Result<Self> {
        let (db, lock) = file::open_to_write(path)?;
        let graph = GraphWriter::new(&db)?;
        let shared = SharedRows::new(&db)?;
        let applications = Applications::new(&db)?;
        let last_proof = ProofId(last_id(&db, "proof_rows")?);
        let now = unix_time();
        // A dropped run's id may be in someone's notes, so it never names another.
        let last_run = last_id(&db, "run_rows")?.max(last_id(&db, "last_dropped_run")?);
        let run = NewRun {
            id: RunId(last_run + 1),
            file: info.file,
            engine: info.engine,
            collect: info.collect,
            status: RunStatus::Running,
            started: now,
            heartbeat: now,
        };
        let run = RunId(insert::insert(&db, &run)?);
        log::debug!("the run is number {run} in {}", path.display());
        db.execute_batch("BEGIN")?;
        Ok(Self {
            db,
            path: path.into(),
            run,
            proof_counts: ProofCounts::default(),
            graph,
            shared,
            applications,
            uses: Uses::default(),
            knowledge: Knowledge::default(),
            form: None,
            proof: None,
            step: OpenStep::default(),
            last_proof,
            failure_in_doubt: None,
            brr_data_forms: 0,
            committed_at: Instant::now(),
            uncommitted_events: 0,
            _lock: lock,
        })
    }

    /// Gives the new row's id.
    fn insert(&self, row: &impl NewRow) -> Result<i64> {
        Ok(insert::insert(&self.db, row)?)
    }

    fn execute(&self, sql: &str, params: impl Params) -> Result {
        self.db.prepare_cached(sql)?.execute(params)?;
        Ok(())
    }

    pub fn write(&mut self, event: &Event) -> Result {
        if let Event::Tick = event {
            return self.commit_if_due();
        }
        self.add_rows(event)?;
        self.uncommitted_events += 1;
        if self
            .uncommitted_events
            .is_multiple_of(EVENTS_BETWEEN_CLOCKS)
        {
            self.commit_if_due()?;
        }
        Ok(())
    }

    fn add_rows(&mut self, event: &Event) -> Result {
        match event {
            Event::Enter(attempt) => self.enter(attempt),
            Event::Exit(exit) => self.exit(exit),
            Event::Tried(tried) => self.tried(tried),
            Event::ReplacementBegin(begun) => self.begin_replacement(begun),
            Event::ReplacementEnd(result) => self.end_replacement(result),
            Event::Use(used) => self.add_use(used),
            Event::Cost(cost) => self.add_cost(cost),

            Event::World(change) => self.change_world(change),
            Event::Listing(listing) => self.change_list(listing),
            Event::Theory(changes) => self.change_theory(changes),
            Event::Hints(hints) => self.change_hints(hints),

            Event::StepBegin {
                goal,
                parent,
                clause,
                processor,
            } => self.begin_step(goal, parent.as_ref(), clause, *processor),
            Event::StepEnd(step) => self.end_step(step.as_ref()),
            Event::Induct {
                pool,
                pushed_by,
                clause,
            } => self.induct(pool, pushed_by.as_ref(), clause),
            Event::Forced(origins) => self.force(origins),
            Event::InstructionBegin(goal) => self.begin_instruction(goal),
            Event::InstructionGoals(goals) => self.add_instruction_goals(goals),
            Event::GoalsLeft(goals) => self.leave_goals(goals),

            Event::ProofBegin { name, conjecture } => self.begin_proof(name, conjecture),
            Event::InBrrData(form) => self.mark_proof(*form),
            Event::InnerProofBegin => self.begin_inner_proof(),
            Event::InnerProofEnd => self.end_inner_proof(),
            Event::KeyCheckpoints(checkpoints) => self.name_key_checkpoints(checkpoints),
            Event::ProofEnd(status) => self.end_proof(*status),
            Event::FailureSurvived => self.drop_failure(),
            Event::FailureStands => self.uphold_failure(),

            Event::FormBegin { line, name } => self.begin_form(*line, name),
            Event::FormEnd(complaint) => self.end_form(complaint.as_deref()),
            Event::Declare(kind, entries) => self.declare(*kind, entries),
            Event::Directive(directive) => self.direct(directive),
            Event::Output(text) | Event::SeenOutput(text) => self.add_output(text),
            Event::Version(version) => {
                let update = "UPDATE run_rows SET version = ? WHERE id = ?";
                self.execute(update, (version, self.run))
            }

            // Only a miss that a monitor's criteria judge near is kept: see `near_miss`.
            Event::Miss(_) | Event::RefinementFailure(_) => Ok(()),
            Event::Note(_)
            | Event::FileNote(_)
            | Event::Answer(_)
            | Event::Question(_)
            | Event::Tick => Ok(()),
            Event::BookBegin(_) | Event::BookEnd(_) => Ok(()),
        }
    }

    fn commit_if_due(&mut self) -> Result {
        let interval = match self.uncommitted_events {
            0 => HEARTBEAT_EVERY,
            _ => COMMIT_EVERY,
        };
        if self.committed_at.elapsed() > interval {
            self.commit()?;
        }
        Ok(())
    }

    fn commit(&mut self) -> Result {
        self.save_step(None)?;
        self.save_open_proof()?;
        self.applications.flush(&self.db)?;
        self.uses.flush(&self.db)?;
        self.knowledge.flush(&self.db)?;
        self.shared.flush(&self.db)?;
        self.graph.flush(&self.db)?;
        let update = "UPDATE run_rows SET heartbeat = ? WHERE id = ?";
        self.execute(update, (unix_time(), self.run))?;
        self.db.execute_batch("COMMIT; BEGIN")?;
        self.committed_at = Instant::now();
        self.uncommitted_events = 0;
        Ok(())
    }

    /// Everything written so far, to read.
    pub fn snapshot(&mut self) -> Result<Trace> {
        self.commit()?;
        Trace::reopen(&self.path)
    }

    /// Ends the run, and gives its final counts.
    pub fn finish(mut self, ending: &Ending) -> Result<ProofCounts> {
        let why = (*ending != Ending::Complete).then(|| ending.to_string());
        let ended = self.end_form(Some(why.as_deref().unwrap_or(forms::UNFINISHED)));
        if let Err(error) = ended.and_then(|()| self.commit()) {
            self.give_up(&error.to_string());
            return Err(error);
        }
        let counts = self.proof_counts;
        self.close(why.as_deref())?;
        Ok(counts)
    }

    /// Ends the run at the last commit, after an error in writing.
    pub fn give_up(self, why: &str) {
        // The first error is the one to tell.
        _ = self.close(Some(why));
    }

    /// Takes back a run whose engine never started, and the file too if that was its only run.
    pub fn abandon(self) -> Result {
        self.db.execute_batch("ROLLBACK")?;
        self.execute("DELETE FROM run_rows WHERE id = ?", [self.run])?;
        let is_empty = last_id(&self.db, "run_rows")? == 0;
        file::seal(self.db, &self.path);
        if is_empty {
            std::fs::remove_file(&self.path)?;
        }
        Ok(())
    }

    fn close(self, why_interrupted: Option<&str>) -> Result {
        // SQLite may have rolled back already.
        _ = self.db.execute_batch("ROLLBACK");
        let status = match why_interrupted {
            Some(_) => RunStatus::Interrupted,
            None => RunStatus::Complete,
        };
        let update = "UPDATE run_rows SET status = ?, message = ? WHERE id = ?";
        let closed = self.execute(update, (status, why_interrupted, self.run));
        file::seal(self.db, &self.path);
        closed
    }
}
