//! Turns a run's events into rows.

mod applications;
mod proofs;

use super::file::{self, Lock};
use super::graph_writer::GraphWriter;
use super::{EventId, ProofId, RunId, Trace};
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Declaration;
use crate::trace::{Directive, Event, EventStatus, ProofStatus, RunStatus};
use applications::Applications;
use proofs::{OpenProof, OpenStep};
use rusqlite::{Connection, Params};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const COMMIT_EVERY: Duration = Duration::from_millis(200);

pub(crate) struct RunInfo<'a> {
    pub file: &'a str,
    pub engine: &'a str,
    pub collect: &'a str,
}

struct OpenEvent {
    id: EventId,
    proof_failed: bool,
}

/// Adds one run to a trace. Every commit leaves a trace that is whole up to that moment.
pub(crate) struct Writer {
    db: Connection,
    path: PathBuf,
    pub run: RunId,
    graph: GraphWriter,
    applications: Applications,
    event: Option<OpenEvent>,
    proof: Option<OpenProof>,
    step: OpenStep,
    last_proof: ProofId,
    committed: Instant,
    unclocked: u32,
    // Last, so that it outlives the connection.
    _lock: Lock,
}

fn now() -> f64 {
    SystemTime::UNIX_EPOCH
        .elapsed()
        .map_or(0.0, |time| time.as_secs_f64())
}

fn last_id(db: &Connection, table: &str) -> Result<i64> {
    let last: i64 = db.query_row(
        &format!("SELECT coalesce(max(id), 0) FROM {table}"),
        [],
        |row| row.get(0),
    )?;
    Ok(last.min(1 << 60))
}

impl Writer {
    pub fn create(path: &Path, info: &RunInfo) -> Result<Self> {
        let (db, lock) = file::open_to_write(path)?;
        let (graph, applications) = (GraphWriter::new(&db)?, Applications::new(&db)?);
        let last_proof = ProofId(last_id(&db, "proof_rows")?);
        let insert = "INSERT INTO run_rows VALUES (NULL, ?1, ?2, NULL, ?3, ?4, NULL, ?5, ?5)";
        db.execute(
            insert,
            (
                info.file,
                info.engine,
                info.collect,
                RunStatus::Running,
                now(),
            ),
        )?;
        let run = RunId(db.last_insert_rowid());
        db.execute_batch("BEGIN")?;
        let (step, committed) = (OpenStep::default(), Instant::now());
        Ok(Self {
            db,
            path: path.into(),
            run,
            graph,
            applications,
            event: None,
            proof: None,
            step,
            last_proof,
            committed,
            unclocked: 0,
            _lock: lock,
        })
    }

    fn execute(&self, sql: &str, params: impl Params) -> Result<i64> {
        self.db.prepare_cached(sql)?.execute(params)?;
        Ok(self.db.last_insert_rowid())
    }

    fn event_id(&self) -> Option<EventId> {
        self.event.as_ref().map(|event| event.id)
    }

    pub fn write(&mut self, event: &Event) -> Result {
        match event {
            Event::Enter(attempt) => self.enter(attempt)?,
            Event::Exit(exit) => self.exit(exit)?,
            Event::Tried(tried) => self.tried(tried)?,
            Event::ReplacementBegin(begun) => self.begin_replacement(begun)?,
            Event::ReplacementEnd(result) => self.end_replacement(result)?,
            // Only a judged one is kept: see `near_miss`.
            Event::Miss(_) | Event::Note(_) => {}
            Event::StepBegin {
                goal,
                parent,
                clause,
                processor,
            } => self.begin_step(goal, parent.as_ref(), clause, *processor)?,
            Event::StepEnd(step) => self.end_step(step.as_ref())?,
            Event::Induct { pool, clause } => self.induct(pool, clause)?,
            Event::Forced(origins) => self
                .proof
                .iter_mut()
                .for_each(|proof| proof.goals.force(origins)),
            Event::ProofBegin { name, conjecture } => self.begin_proof(name, conjecture)?,
            Event::ProofEnd(status) => self.end_proof(*status)?,
            Event::FormBegin { line, name } => self.begin_form(*line, name)?,
            Event::FormEnd(complaint) => self.end_form(complaint.as_deref())?,
            Event::Declare(kind, entries) => self.declare(*kind, entries)?,
            Event::Directive(directive) => self.direct(directive)?,
            Event::Version(version) => {
                _ = self.execute(
                    "UPDATE run_rows SET version = ? WHERE id = ?",
                    (version, self.run),
                )?
            }
            Event::Output(text) => {
                _ = self.execute(
                    "INSERT INTO output_rows VALUES (NULL, ?, ?, ?)",
                    (self.run, self.event_id(), text),
                )?
            }
            Event::Tick => self.unclocked = u32::MAX - 1,
        }
        self.unclocked += 1;
        if self.unclocked > 128 {
            self.unclocked = 0;
            if self.committed.elapsed() > COMMIT_EVERY {
                self.commit()?;
            }
        }
        Ok(())
    }

    /// A form counts as an error until it ends, which is true if the recorder dies in it.
    fn begin_form(&mut self, line: Option<u32>, name: &str) -> Result {
        self.end_form(Some("it did not finish"))?;
        let insert = "INSERT INTO event_rows VALUES (NULL, ?, ?, ?, ?, 'it did not finish', 0)";
        let id = EventId(self.execute(insert, (self.run, line, name, EventStatus::Error))?);
        self.event = Some(OpenEvent {
            id,
            proof_failed: false,
        });
        Ok(())
    }

    fn end_form(&mut self, complaint: Option<&str>) -> Result {
        self.end_proof(ProofStatus::Aborted)?;
        if let Some(event) = self.event.take() {
            let status = match complaint {
                None => EventStatus::Ok,
                Some(_) if event.proof_failed => EventStatus::Failed,
                Some(_) => EventStatus::Error,
            };
            self.execute(
                "UPDATE event_rows SET status = ?, message = ? WHERE id = ?",
                (status, complaint, event.id),
            )?;
        }
        Ok(())
    }

    fn declare(&mut self, kind: Declaration, entries: &Object) -> Result {
        let node = self.graph.object(entries);
        self.execute(
            "INSERT INTO declarations VALUES (NULL, ?, ?, ?, ?)",
            (self.run, self.event_id(), kind, node),
        )?;
        self.graph.style.follow(kind, entries);
        if kind == Declaration::InPackage {
            self.graph.forget();
            self.applications.forget();
        }
        Ok(())
    }

    fn direct(&mut self, directive: &Directive) -> Result {
        let (action, rule, criteria) = match directive {
            Directive::Mark => {
                return self
                    .execute(
                        "UPDATE event_rows SET marked = 1 WHERE id = ?",
                        [self.event_id()],
                    )
                    .map(drop);
            }
            Directive::Ask(..) => return Ok(()),
            Directive::Brr(on) => ("brr", (*on).into(), Object::NIL),
            Directive::Monitor(monitor) => {
                ("monitor", monitor.rule.clone(), monitor.criteria.clone())
            }
            Directive::Unmonitor(rule) => ("unmonitor", rule.clone(), Object::NIL),
        };
        let (rule, criteria) = (self.graph.object(&rule), self.graph.object(&criteria));
        self.execute(
            "INSERT INTO monitor_rows VALUES (NULL, ?, ?, ?, ?, ?)",
            (self.run, self.last_proof, action, rule, criteria),
        )
        .map(drop)
    }

    fn commit(&mut self) -> Result {
        self.save_step(None)?;
        self.save_proof(ProofStatus::Aborted)?;
        self.applications.flush(&self.db)?;
        self.graph.flush(&self.db)?;
        self.execute(
            "UPDATE run_rows SET heartbeat = ? WHERE id = ?",
            (now(), self.run),
        )?;
        self.db.execute_batch("COMMIT; BEGIN")?;
        self.committed = Instant::now();
        Ok(())
    }

    /// Everything written so far, to read.
    pub fn snapshot(&mut self) -> Result<Trace> {
        self.commit()?;
        Trace::reopen(&self.path)
    }

    /// Ends the run. It is `interrupted` if there is a reason why it stopped.
    pub fn finish(mut self, stopped: Option<&str>) -> Result {
        let ended = self
            .end_form(Some(stopped.unwrap_or("it did not finish")))
            .and_then(|()| self.commit());
        self.close(
            stopped.or(ended
                .as_ref()
                .err()
                .map(|_| "the trace could not be written")),
        )?;
        ended
    }

    /// Takes back a run whose engine never started, and the file too if that was its only run.
    pub fn abandon(self) -> Result {
        self.db.execute_batch("ROLLBACK")?;
        self.execute("DELETE FROM run_rows WHERE id = ?", [self.run])?;
        file::seal(&self.db, Duration::from_millis(500));
        if last_id(&self.db, "run_rows")? == 0 {
            std::fs::remove_file(&self.path)?;
        }
        Ok(())
    }

    /// Ends the run at the last commit.
    pub fn close(self, stopped: Option<&str>) -> Result {
        // SQLite may have rolled back already.
        _ = self.db.execute_batch("ROLLBACK");
        let status = if stopped.is_some() {
            RunStatus::Interrupted
        } else {
            RunStatus::Complete
        };
        let closed = self.execute(
            "UPDATE run_rows SET status = ?, message = ? WHERE id = ?",
            (status, stopped, self.run),
        );
        file::seal(&self.db, Duration::from_millis(500));
        closed.map(drop)
    }
}
