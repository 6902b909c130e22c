//! Starting ACL2, and making sure that it ends.

use crate::engine::Job;
use crate::error::{Error, ErrorKind, Result};
use crate::lisp::Fingerprint;
use rustix::process::{Pid, Signal, kill_process_group};
use std::io::{Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel, sync_channel};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const LOADER: &str = include_str!("lisp/load.lisp");
const HOOKS: &str = concat!(
    include_str!("lisp/wire.lisp"),
    include_str!("lisp/rewriter.lisp"),
    include_str!("lisp/world.lisp"),
    include_str!("lisp/session.lisp"),
);
/// All that ACL2 reads from us. Paths travel in the environment, so none is ever read as code.
const BOOT: &str = ":q\n(progn (load (acl2::getenv$-raw \"PROVER_LOADER\")) \
    (funcall (find-symbol \"BOOT\" \"PROVER-HOOKS\")) (acl2::lp))\n";
/// The wire is descriptor 3, and both of ACL2's outputs go to one pipe.
const LAUNCHER: &str = r#"exec "$0" 3>&1 1>&2"#;
/// Leads ACL2's process group, and ends it when our end of its input closes, as on `kill -9`.
const WATCHDOG: &str = r#"trap '' INT; read _; rm -rf -- "$0"; kill -9 0"#;

pub struct Process {
    acl2: Child,
    watchdog: Child,
    interrupts: u32,
    folder: TempDir,
}

/// Lisp reads some characters in a path as wildcards, and may not agree with the system on others.
fn is_plain(path: &Path) -> bool {
    path.to_str().is_some_and(|text| {
        text.starts_with('/')
            && text
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c))
    })
}

/// The start of the name of the compiled hooks, if there is somewhere to keep them.
fn cache() -> Option<PathBuf> {
    let base = std::env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".cache")))?;
    let folder = base.join("prover");
    let is_usable = is_plain(&folder)
        && std::fs::create_dir_all(&folder).is_ok()
        && tempfile::tempfile_in(&folder).is_ok();
    is_usable.then(|| {
        folder.join(format!(
            "hooks-{:016x}",
            Fingerprint::of(0, HOOKS.as_bytes()).short()
        ))
    })
}

/// Writes what the hooks read, and tells `command` where it is.
fn prepare(folder: &Path, job: &Job, command: &mut Command) -> std::io::Result<()> {
    let (mut forms, mut positions) = (Vec::new(), String::new());
    for form in job.script.iter().flat_map(|script| &script.forms) {
        positions += &format!("{} ", forms.len());
        forms.extend([form.text.as_slice(), b" \n"].concat());
    }
    let codes = |name: &String| {
        format!(
            "({})",
            name.chars()
                .map(|c| format!("{} ", c as u8))
                .collect::<String>()
        )
    };
    let plan = format!(
        "({}) ({positions})",
        job.monitored.iter().map(codes).collect::<String>()
    );
    let files = [
        ("LOADER", LOADER.as_bytes()),
        ("HOOKS", HOOKS.as_bytes()),
        ("PLAN", plan.as_bytes()),
        ("FORMS", &forms),
    ];
    for (name, content) in files {
        let path = folder.join(name.to_lowercase()).with_extension("lisp");
        std::fs::write(&path, content)?;
        command.env(format!("PROVER_{name}"), path);
    }
    match job.script {
        Some(script) => command.current_dir(&script.folder),
        None => command.env_remove("PROVER_FORMS"),
    };
    command
        .env("PROVER_FOLDER", folder)
        .env("PROVER_CACHE", cache().unwrap_or_default());
    command.env(
        "PROVER_HAS_CC",
        if which::which("gcc").is_ok() {
            "yes"
        } else {
            ""
        },
    );
    Ok(())
}

/// Reads a pipe on a thread of its own, so that ACL2 does not wait while we write the trace.
fn pump(mut pipe: impl Read + Send + 'static, send: impl Fn(Vec<u8>) -> bool + Send + 'static) {
    std::thread::spawn(move || {
        let mut buffer = vec![0; 64 << 10];
        while pipe
            .read(&mut buffer)
            .is_ok_and(|length| length > 0 && send(buffer[..length].to_vec()))
        {}
    });
}

type Pipe = Receiver<Vec<u8>>;

impl Process {
    /// Also gives the wire and ACL2's output.
    pub fn start(program: &Path, job: &Job) -> Result<(Self, Pipe, Pipe)> {
        Self::spawn(program, job).map_err(|error| {
            Error::new(
                ErrorKind::Engine,
                format!("cannot start {}: {error}.", program.display()),
            )
        })
    }

    fn spawn(program: &Path, job: &Job) -> std::io::Result<(Self, Pipe, Pipe)> {
        let temporary = Some(std::env::temp_dir())
            .filter(|folder| is_plain(folder))
            .unwrap_or_else(|| "/tmp".into());
        let folder = tempfile::Builder::new()
            .prefix("prover-")
            .tempdir_in(temporary)?;
        let mut command = Command::new("/bin/sh");
        prepare(folder.path(), job, &mut command)?;
        let mut watchdog = Command::new("/bin/sh");
        watchdog
            .args(["-c", WATCHDOG])
            .arg(folder.path())
            .process_group(0);
        let watchdog = watchdog
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        command
            .args(["-c", LAUNCHER])
            .arg(program)
            .process_group(watchdog.id() as i32);
        let mut acl2 = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;

        let ((to_wire, wire), (to_output, output)) = (sync_channel(256), channel());
        if let (Some(mut input), Some(stdout), Some(stderr)) =
            (acl2.stdin.take(), acl2.stdout.take(), acl2.stderr.take())
        {
            #[cfg(target_os = "linux")]
            let _ = rustix::pipe::fcntl_setpipe_size(&stdout, 1 << 20);
            pump(stdout, move |bytes| to_wire.send(bytes).is_ok());
            pump(stderr, move |bytes| to_output.send(bytes).is_ok());
            // If this fails, ACL2 has ended, and its output says why.
            _ = input.write_all(BOOT.as_bytes());
            if job.script.is_none() {
                pump(std::io::stdin(), move |bytes| {
                    (&input).write_all(&bytes).is_ok()
                });
            }
        }
        Ok((
            Self {
                acl2,
                watchdog,
                interrupts: 0,
                folder,
            },
            wire,
            output,
        ))
    }

    /// Keeps the hooks, if ACL2 has just compiled them. They get their name only when whole.
    pub fn cache_hooks(&self) -> Option<()> {
        let mut files = std::fs::read_dir(self.folder.path()).ok()?.flatten();
        let (compiled, key) = files.find_map(|file| {
            Some((
                file.path(),
                file.file_name()
                    .to_str()?
                    .strip_prefix("compiled")?
                    .to_owned(),
            ))
        })?;
        let prefix = cache()?;
        let copy = tempfile::NamedTempFile::new_in(prefix.parent()?).ok()?;
        std::fs::copy(compiled, &copy).ok()?;
        copy.persist(format!("{}{key}", prefix.display()))
            .ok()
            .map(drop)
    }

    fn signal(&self, signal: Signal) {
        // The watchdog is not reaped before we are dropped, so the group's id is still ours.
        _ = kill_process_group(Pid::from_child(&self.watchdog), signal);
    }

    pub fn interrupt(&mut self) {
        self.interrupts = 1;
        self.signal(Signal::INT);
    }

    pub fn interrupt_again(&mut self) {
        if self.interrupts == 1 {
            self.interrupt();
            self.interrupts = 2;
        }
    }

    pub fn has_ended(&mut self) -> bool {
        !matches!(self.acl2.try_wait(), Ok(None))
    }

    /// Ends ACL2, and says how it ended. One that `is_ending` gets a moment to do so itself.
    pub fn end(&mut self, is_ending: bool) -> String {
        let start = Instant::now();
        while is_ending && !self.has_ended() && start.elapsed() < Duration::from_secs(1) {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.signal(Signal::KILL);
        match self
            .acl2
            .wait()
            .map(|status| (status.code(), status.signal()))
        {
            Ok((Some(0), _)) => "exited".into(),
            Ok((Some(code), _)) => format!("exited with status {code}"),
            Ok((_, Some(9))) => {
                "was killed (signal 9), as the system does when memory runs out".into()
            }
            Ok((_, Some(signal))) => format!("was ended by signal {signal}"),
            _ => "ended".into(),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end(false);
        _ = self.watchdog.wait();
    }
}
