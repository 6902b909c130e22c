//! `prover record`.

use super::Status;
use super::output::{hint, print};
use crate::error::{Error, Result};
use crate::recording::{Engine, Notice, Recording};
use crate::store::{LIVE_FILE, Trace};
use crate::trace::Collect;
use crate::trace::Stop;
use crate::view::counted;
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag::register;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// The file to run, or - for a live ACL2 loop on standard input
    file: PathBuf,
    /// The prover to record
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    /// ACL2's program [default: $ACL2, else acl2 on the PATH]
    #[arg(long, value_name = "PATH")]
    acl2: Option<PathBuf>,
    /// The applications to keep
    #[arg(long, value_enum, default_value_t)]
    collect: Collect,
    /// Keep every near miss of a rule; may be repeated
    #[arg(long, value_name = "RULE [CRITERIA]")]
    monitor: Vec<String>,
    /// Stop after this long, keeping what was recorded
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Exit with status 1 if a proof fails
    #[arg(long)]
    strict: bool,
    /// Show the prover's own output as it comes
    #[arg(short, long)]
    verbose: bool,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("it must be a positive number of seconds")
}

fn recording(arguments: &Arguments, db: &Path) -> Recording {
    let mut recording = Recording::new(&arguments.file, db).engine(arguments.engine);
    for monitor in &arguments.monitor {
        recording = recording.monitor(monitor);
    }
    if let Some(program) = &arguments.acl2 {
        recording = recording.acl2(program);
    }
    if let Some(timeout) = arguments.timeout {
        recording = recording.timeout(timeout);
    }
    recording.collect(arguments.collect)
}

pub(super) fn catch_signals(stop: &Stop) -> Result {
    register(SIGINT, stop.interrupt.clone())?;
    register(SIGTERM, stop.shutdown.clone())?;
    register(SIGHUP, stop.shutdown.clone())?;
    // With a handler, a limit on file size is an error to report instead of a sudden death.
    register(SIGXFSZ, std::sync::Arc::default())?;
    Ok(())
}

pub(super) fn say_unrecorded(command: &str, why: &Error) {
    hint(format_args!("{command}: {why} ACL2 goes on unrecorded."));
}

fn spinner(is_wanted: bool) -> ProgressBar {
    if !is_wanted {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
    ProgressBar::new_spinner().with_style(style.unwrap_or(ProgressStyle::default_spinner()))
}

pub fn run(arguments: Arguments, db: &Path) -> Result<Status> {
    let recording = recording(&arguments, db);
    catch_signals(&recording.stop)?;
    let is_live = arguments.file == Path::new(LIVE_FILE);
    let progress = spinner(!is_live && !arguments.verbose);
    let mut is_unrecorded = false;
    // A reader that has gone away is no reason to stop recording.
    let summary = recording.run_telling(&mut |notice| match notice {
        Notice::Output(text) if is_live => _ = print(text),
        Notice::Output(text) if arguments.verbose => {
            _ = std::io::stderr().write_all(text.as_bytes())
        }
        Notice::Output(_) => {}
        Notice::Unrecorded(error) => {
            say_unrecorded("prover", error);
            is_unrecorded = true;
        }
        Notice::Note(note) => progress.suspend(|| hint(format_args!("Note: {note}"))),
        Notice::Answer(answer) => _ = progress.suspend(|| print(format_args!("{answer}\n"))),
        Notice::Progress { form, summary } => {
            let proofs = counted(summary.proofs.proved + summary.proofs.failed, "proof");
            let applications = counted(summary.applications, "application");
            progress.set_message(format!("{proofs}, {applications}; {form}"));
        }
    });
    progress.finish_and_clear();
    if is_unrecorded {
        return Ok(Status::CouldNotRun);
    }
    let summary = summary?;
    let is_clean = super::summary::tell(&summary, &Trace::open(db)?, &arguments.file)?;
    if summary.stopped.is_some() {
        return Ok(Status::CouldNotRun);
    }
    let is_strict_failure = arguments.strict && summary.proofs.failed > 0;
    Ok(Status::found(is_clean && !is_strict_failure))
}
