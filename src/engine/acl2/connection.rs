//! The recorder's end of the wire: listening to an ACL2 until there is no more to record.

use super::child::{self, Child};
use super::complaint;
use super::hooks;
use super::pipes::{self, RecorderEnds};
use super::session::{Session, Stage};
use super::spool::{Breakdown, Spool};
use super::wrapper::Assignment;
use crate::engine::Job;
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::trace::{Ending, Event, Fate, Observer, Stop, StopReason};
use std::io::{PipeWriter, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(40);
/// In a proof, ACL2 takes a first interrupt as a request, and a second as an order.
const TIME_BETWEEN_INTERRUPTS: Duration = Duration::from_millis(375);
/// How long ACL2 has to unwind and send what it holds, once it is told to stop.
const GRACE: Duration = Duration::from_millis(1500);
const TIME_FOR_LAST_WRITE: Duration = Duration::from_millis(250);

enum Process {
    Child(Child),
    /// Its id.
    Parent(i32),
}

/// Dropping it ends an ACL2 that is our child.
pub(crate) struct Connection {
    /// What to call ACL2 in a message.
    name: String,
    process: Process,
    wire: Receiver<Vec<u8>>,
    replies: PipeWriter,
    /// What ACL2 loads the hooks from, until it has.
    folder: Option<BootFolder>,
}

struct BootFolder(PathBuf);

impl Drop for BootFolder {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

impl Connection {
    /// Starts ACL2 as our child.
    pub fn start(program: &Path, job: &Job) -> Result<Self> {
        let name = program.display().to_string();
        match child::start(program, job) {
            Ok(started) => {
                let process = Process::Child(started.child);
                Ok(Self::new(
                    name,
                    process,
                    started.ends,
                    started.folder.keep(),
                ))
            }
            Err(error) => {
                let message = format!("cannot start {name}: {error}.");
                Err(Error::new(ErrorKind::Engine, message).caused_by(error))
            }
        }
    }

    /// Joins the ACL2 that `prover-acl2` became after it started this process.
    pub fn to_parent(assignment: Assignment) -> Result<Self> {
        // The terminal's signals are for ACL2. We end when it does.
        _ = rustix::process::setsid();
        let ends = RecorderEnds {
            wire: std::io::stdin().as_fd().try_clone_to_owned()?.into(),
            replies: std::io::stdout().as_fd().try_clone_to_owned()?.into(),
        };
        let process = Process::Parent(assignment.acl2_pid);
        Ok(Self::new("ACL2".into(), process, ends, assignment.folder))
    }

    fn new(name: String, process: Process, ends: RecorderEnds, folder: PathBuf) -> Self {
        Self {
            name,
            process,
            wire: pipes::pump(ends.wire),
            replies: ends.replies,
            folder: Some(BootFolder(folder)),
        }
    }

    /// The programs that ACL2 starts inherit the wire, so its end may not close it.
    fn has_ended(&self) -> bool {
        match &self.process {
            Process::Child(child) => child.has_ended(),
            Process::Parent(pid) => {
                let parent = rustix::process::getppid();
                parent.is_none_or(|parent| parent.as_raw_pid() != *pid)
            }
        }
    }

    /// Passes the run's events to `observer`. It is an error if the hooks never start.
    pub fn listen(&mut self, job: &Job, observer: &mut dyn Observer) -> Result<Ending> {
        let mut session = Session::new(job.script, observer);
        let mut spool = Spool::default();
        let mut brake = Brake::new(job);
        let mut had_ended = false;
        while session.ending.is_none() {
            match self.wire.recv_timeout(TICK) {
                Ok(bytes) => {
                    if let Err(breakdown) = spool.feed(&bytes, &mut |report| session.hear(report)) {
                        session.ending.get_or_insert(ending_of(breakdown));
                    }
                }
                // One more wait lets the last bytes come through.
                Err(RecvTimeoutError::Timeout) if !had_ended => had_ended = self.has_ended(),
                Err(_) => break,
            }
            if let Some(reply) = session.reply.take() {
                self.reply(&reply);
            }
            session.emit(&Event::Tick);
            if session.stage == Stage::Watching {
                if let Some(folder) = self.folder.take() {
                    hooks::keep_compiled(&folder.0);
                }
                if job.stop.is_unrecorded() {
                    session.ending.get_or_insert(Ending::Unwritable);
                }
            }
            if let Process::Child(child) = &self.process {
                brake.apply(child, &mut session);
            }
        }
        // A proof that was being held has not been proved.
        let ending = session.ending.take();
        let released = spool.release(true, &mut |report| session.hear(report));
        session.ending = ending.or(session.ending).or(released.err().map(ending_of));
        self.conclude(session, job)
    }

    fn conclude(&mut self, mut session: Session, job: &Job) -> Result<Ending> {
        let has_started = session.stage == Stage::Watching;
        match (session.ending.take(), session.stopping) {
            (_, Some(reason)) => return Ok(Ending::Stopped(reason)),
            (Some(Ending::HookFault(error)), _) if !has_started => {
                refuse!(Engine, "{} cannot be recorded: {error}.", self.name)
            }
            (Some(ending), _) => return Ok(ending),
            (None, None) => {}
        }
        let (fate, last_words) = match &mut self.process {
            Process::Child(child) => (child.await_end(), child.last_words()),
            Process::Parent(_) => (Fate::Unknown, None),
        };
        if !has_started {
            return Err(self.failure_to_start(fate, last_words.as_deref()));
        }
        // Not every Lisp lets the hooks see it exit at the end of its input.
        let may_have_left = matches!(fate, Fate::Exited(0) | Fate::Unknown);
        if job.script.is_none() && may_have_left && !session.is_in_form() {
            return Ok(Ending::Complete);
        }
        let last_words = last_words.unwrap_or_default();
        let is_out_of_memory = complaint::is_out_of_memory(&last_words);
        if !last_words.is_empty() {
            session.emit(&Event::Output(complaint::last_lines(&last_words)));
        }
        Ok(Ending::Died {
            fate,
            is_out_of_memory,
        })
    }

    fn failure_to_start(&self, fate: Fate, last_words: Option<&str>) -> Error {
        let mut message = format!("{} did not start as ACL2 8.5 or later does", self.name);
        message += &match (fate, last_words) {
            (Fate::Unknown, _) => ", so nothing was recorded.".into(),
            (fate, None) => format!(" ({fate})."),
            (fate, Some(words)) => format!(" ({fate}). It said:\n{}", complaint::last_lines(words)),
        };
        Error::new(ErrorKind::Engine, message)
    }

    /// A zero byte ends it.
    fn reply(&mut self, text: &str) {
        let bytes = text.replace('\0', "") + "\0";
        // If this fails, ACL2 has ended, and the wire will show it.
        _ = self.replies.write_all(bytes.as_bytes());
    }

    /// Whether ACL2 is still there.
    pub fn is_running(&self) -> bool {
        !self.has_ended()
    }

    /// Lets a live ACL2 go on without us, or exit if it was waiting to. For a child, this returns
    /// when it has ended or `stop` has ended it.
    pub fn release(mut self, stop: &Stop) {
        // By a reply that they did not ask for, the hooks know that the user has been told.
        self.reply("");
        // GCL complains aloud of a broken pipe, so a write that is under way may end.
        let start = Instant::now();
        while start.elapsed() < TIME_FOR_LAST_WRITE && self.wire.recv_timeout(TICK).is_ok() {}
        drop(self.wire);
        let Process::Child(child) = self.process else {
            return;
        };
        while !child.has_ended() {
            match stop.reason() {
                None => std::thread::sleep(Duration::from_millis(5)),
                Some(StopReason::Interrupt) => {
                    stop.forget_interrupt();
                    child.forward_interrupt();
                }
                Some(_) => return,
            }
        }
    }
}

fn ending_of(breakdown: Breakdown) -> Ending {
    match breakdown {
        Breakdown::Garbled => Ending::Garbled,
        Breakdown::NoRoom(error) => Ending::NoRoomToHold(error.to_string()),
    }
}

/// Stops a child ACL2 when it is asked to: gently at first, so that what was open is sent.
struct Brake {
    stop: Stop,
    is_live: bool,
    last_applied: Instant,
    first_interrupt: Option<Instant>,
    has_interrupted_twice: bool,
}

impl Brake {
    fn new(job: &Job) -> Self {
        Self {
            stop: job.stop.clone(),
            is_live: job.script.is_none(),
            last_applied: Instant::now(),
            first_interrupt: None,
            has_interrupted_twice: false,
        }
    }

    fn apply(&mut self, child: &Child, session: &mut Session) {
        // Compiling the hooks is not the user's time.
        let elapsed = std::mem::replace(&mut self.last_applied, Instant::now()).elapsed();
        if session.stage == Stage::Compiling {
            self.stop.deadline = self.stop.deadline.and_then(|end| end.checked_add(elapsed));
        }

        if let (Some(reason), Some(since)) = (session.stopping, self.first_interrupt) {
            if since.elapsed() > GRACE {
                session.ending = Some(Ending::Stopped(reason));
            } else if since.elapsed() > TIME_BETWEEN_INTERRUPTS && !self.has_interrupted_twice {
                self.has_interrupted_twice = true;
                child.interrupt();
            }
            return;
        }
        match self.stop.reason() {
            None => {}
            Some(StopReason::Interrupt) if self.is_live => {
                self.stop.forget_interrupt();
                child.forward_interrupt();
            }
            Some(reason) => {
                session.stopping = Some(reason);
                self.first_interrupt = Some(Instant::now());
                child.interrupt();
            }
        }
    }
}
