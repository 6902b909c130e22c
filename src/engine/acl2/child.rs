//! ACL2 as our child: starting it, signalling it, and making sure that it ends.

use super::boot::{self, Purpose};
use super::complaint;
use super::pipes::{self, RecorderEnds};
use crate::engine::Job;
use crate::trace::Fate;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};
use std::io::{IsTerminal, PipeReader, Read, Result, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// Is told what to kill, and does so when our end of its input closes, as on `kill -9`.
const WATCHDOG: &str = r#"read victim; read _; rm -rf -- "$0"; kill -9 "$victim""#;
/// How long an ACL2 that has closed the wire is given to end by itself.
const TIME_TO_END: Duration = Duration::from_secs(1);
const TIME_FOR_LAST_WORDS: Duration = Duration::from_millis(200);
const LAST_WORDS_BYTES: usize = 16 << 10;

/// Which process group ACL2 is in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    /// It gets only the signals that we pass on, and so do the programs that it starts.
    ItsOwn,
    /// It must be, to read from our terminal. Ctrl-C then reaches it directly.
    Ours,
}

pub struct Child {
    acl2: std::process::Child,
    watchdog: std::process::Child,
    group: Group,
    /// The end of what a script's ACL2 wrote past the hooks, once it has closed its output.
    last_words: Option<Receiver<Vec<u8>>>,
    fate: Option<Fate>,
}

pub struct Started {
    pub child: Child,
    pub ends: RecorderEnds,
    pub folder: TempDir,
}

pub fn start(program: &Path, job: &Job) -> Result<Started> {
    let (acl2_ends, ends) = pipes::open()?;
    let purpose = Purpose {
        script: job.script,
        monitored: job.monitored,
        stand_ins: true,
        collect: job.collect,
        settings: None,
    };
    let mut command = Command::new(program);
    let folder = boot::prepare(&mut command, &purpose, &acl2_ends)?;

    let mut last_words = None;
    if let Some(script) = job.script {
        let (input, mut typist) = std::io::pipe()?;
        typist.write_all(boot::script_input(folder.path()).as_bytes())?;
        let (output, printer) = std::io::pipe()?;
        last_words = Some(keep_last_words(output));
        command.current_dir(&script.folder).stdin(input);
        command.stdout(printer.try_clone()?).stderr(printer);
    }
    let group = if job.script.is_none() && std::io::stdin().is_terminal() {
        Group::Ours
    } else {
        command.process_group(0);
        Group::ItsOwn
    };

    let mut watchdog = start_watchdog(folder.path())?;
    let acl2 = match acl2_ends.bequeath().and_then(|()| command.spawn()) {
        Ok(acl2) => acl2,
        Err(error) => {
            dismiss(&mut watchdog);
            return Err(error);
        }
    };
    if let Some(orders) = &mut watchdog.stdin {
        let whole_group = if group == Group::ItsOwn { "-" } else { "" };
        _ = writeln!(orders, "{whole_group}{}", acl2.id());
    }
    let child = Child {
        acl2,
        watchdog,
        group,
        last_words,
        fate: None,
    };
    Ok(Started {
        child,
        ends,
        folder,
    })
}

fn start_watchdog(folder: &Path) -> Result<std::process::Child> {
    Command::new("/bin/sh")
        .args(["-c", WATCHDOG])
        .arg(folder)
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
}

fn dismiss(watchdog: &mut std::process::Child) {
    _ = watchdog.kill();
    _ = watchdog.wait();
}

fn keep_last_words(mut output: PipeReader) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut kept = Vec::new();
        let mut buffer = vec![0; LAST_WORDS_BYTES];
        while let Ok(length @ 1..) = output.read(&mut buffer) {
            kept.extend_from_slice(&buffer[..length]);
            kept.drain(..kept.len().saturating_sub(LAST_WORDS_BYTES));
        }
        _ = sender.send(kept);
    });
    receiver
}

impl Child {
    /// ACL2 is reaped only by [`Self::end`], so until then its id cannot be another's.
    fn signal(&self, signal: Signal) {
        if self.fate.is_some() {
            return;
        }
        let pid = Pid::from_child(&self.acl2);
        _ = match self.group {
            Group::ItsOwn => rustix::process::kill_process_group(pid, signal),
            Group::Ours => rustix::process::kill_process(pid, signal),
        };
    }

    pub fn interrupt(&self) {
        self.signal(Signal::INT);
    }

    /// Passes on the user's Ctrl-C, unless the terminal has.
    pub fn forward_interrupt(&self) {
        if self.group == Group::ItsOwn {
            self.interrupt();
        }
    }

    pub fn has_ended(&self) -> bool {
        let id = WaitId::Pid(Pid::from_child(&self.acl2));
        let without_reaping = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        self.fate.is_some() || !matches!(rustix::process::waitid(id, without_reaping), Ok(None))
    }

    /// Lets ACL2 end by itself if it is about to, so that its fate is not our doing.
    pub fn await_end(&mut self) -> Fate {
        let start = Instant::now();
        while !self.has_ended() && start.elapsed() < TIME_TO_END {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.end()
    }

    pub fn end(&mut self) -> Fate {
        if let Some(fate) = self.fate {
            return fate;
        }
        // What a live session left running in the background is its user's.
        let is_script = self.last_words.is_some();
        if is_script || !self.has_ended() {
            self.signal(Signal::KILL);
        }
        dismiss(&mut self.watchdog);
        let status = self.acl2.wait().ok();
        let exited = status.and_then(|status| status.code()).map(Fate::Exited);
        let signalled = status.and_then(|status| status.signal());
        let fate = exited
            .or(signalled.map(Fate::Signalled))
            .unwrap_or(Fate::Unknown);
        self.fate = Some(fate);
        fate
    }

    /// Absent for a live session, whose user has seen them.
    pub fn last_words(&self) -> Option<String> {
        let receiver = self.last_words.as_ref()?;
        let bytes = receiver.recv_timeout(TIME_FOR_LAST_WORDS);
        Some(complaint::readable(&bytes.unwrap_or_default()))
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end();
    }
}
