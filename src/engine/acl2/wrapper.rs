//! `prover-acl2`'s way to start ACL2: by becoming it.
//!
//! The process keeps its id, its terminal and its signals, and its exit status is ACL2's own. The
//! recorder is a child that it starts first.

use super::boot::{self, Purpose};
use super::find::{self, TRIED};
use super::pipes::{self, Acl2Ends};
use crate::error::{Error, ErrorKind, Result};
use crate::trace::Collect;
use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The name under which `prover-acl2` runs itself as the recorder.
const RECORDER: &str = "prover-acl2-recorder";

/// Where a book's certification is recorded.
#[derive(PartialEq, Eq)]
pub(crate) enum Books {
    /// With the rest of the session, since its user is at a terminal.
    InSession,
    /// In the book's own trace, unless the session has proved something outside any book.
    ApartUntilProof,
    /// In the book's own trace. cert.pl or its makefile has started ACL2 for this source file.
    Job(PathBuf),
}

/// How to record.
pub(crate) struct Settings {
    pub books: Books,
    /// What to keep outside a book's own run, and in one.
    pub collect: Collect,
    pub book_collect: Collect,
}

impl Settings {
    /// `collect` is what the user asked for, if anything.
    pub fn new(collect: Option<Collect>, is_at_terminal: bool) -> Self {
        let book_collect = collect.unwrap_or(Collect::Unproved);
        if let Some(source) = book_of_job()
            && !is_at_terminal
        {
            return Self {
                books: Books::Job(source),
                collect: book_collect,
                book_collect,
            };
        }
        let books = if is_at_terminal {
            Books::InSession
        } else {
            Books::ApartUntilProof
        };
        Self {
            books,
            collect: collect.unwrap_or(Collect::All),
            book_collect,
        }
    }
}

/// cert.pl runs a job in the book's folder, and names the file that it is to make.
fn book_of_job() -> Option<PathBuf> {
    let goal = PathBuf::from(find::variable("CERT_GOALFILE")?);
    let source = std::path::absolute(goal.with_extension("lisp")).ok()?;
    source.is_file().then_some(source)
}

/// What the recorder is told of the ACL2 that it serves.
pub(crate) struct Assignment {
    pub is_at_terminal: bool,
    pub(super) folder: PathBuf,
    pub(super) acl2_pid: i32,
}

impl Assignment {
    /// Absent unless this process is a recorder.
    pub fn of_this_process() -> Option<Self> {
        let arguments: Vec<OsString> = std::env::args_os().collect();
        let [name, folder, acl2_pid, is_at_terminal] = arguments.as_slice() else {
            return None;
        };
        if name != RECORDER {
            return None;
        }
        Some(Self {
            is_at_terminal: is_at_terminal.to_str()?.parse().ok()?,
            folder: folder.into(),
            acl2_pid: acl2_pid.to_str()?.parse().ok()?,
        })
    }
}

/// Returns only if ACL2 cannot be run at all. `warn` hears why it will run unrecorded, if it will.
pub(crate) fn become_acl2(
    settings: &Settings,
    warn: impl FnOnce(&Error),
) -> Result<std::convert::Infallible> {
    let program = find::behind_wrapper()?;
    let mut command = plain_command(&program);
    let mut _ends = None;
    if find::variable(TRIED).is_some() {
        log::debug!("whatever started prover-acl2 is recording already");
        command.env(TRIED, find::tried_with(&program));
    } else {
        match start_recorder(&mut command, settings) {
            Ok(ends) => _ends = Some(ends),
            Err(error) => {
                let message = format!("cannot start the recorder: {error}.");
                warn(&Error::new(ErrorKind::Io, message).caused_by(error));
                command = plain_command(&program);
                command.env(TRIED, find::tried_with(&program));
            }
        }
    }
    let error = command.exec();
    let message = format!("cannot run {}: {error}.", program.display());
    Err(Error::new(ErrorKind::Engine, message).caused_by(error))
}

fn plain_command(program: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(std::env::args_os().skip(1));
    command
}

/// The recorder reads the wire as its standard input, and replies on its standard output.
fn start_recorder(acl2: &mut Command, settings: &Settings) -> std::io::Result<Acl2Ends> {
    let (acl2_ends, recorder_ends) = pipes::open()?;
    let purpose = Purpose {
        script: None,
        monitored: &[],
        stand_ins: false,
        collect: settings.collect,
        settings: Some(settings),
    };
    let folder = boot::prepare(acl2, &purpose, &acl2_ends)?;
    Command::new(std::env::current_exe()?)
        .arg0(RECORDER)
        .arg(folder.path())
        .arg(std::process::id().to_string())
        .arg((settings.books == Books::InSession).to_string())
        .stdin(recorder_ends.wire)
        .stdout(recorder_ends.replies)
        .spawn()?;
    acl2_ends.bequeath()?;
    // The recorder removes it, once ACL2 has read it.
    _ = folder.keep();
    Ok(acl2_ends)
}
