//! `prover record`.

use super::Status;
use super::output::{hint, print};
use crate::analysis::failure::{Ending, failure};
use crate::error::{Error, Result};
use crate::recording::{Engine, Notice, Recording, Summary};
use crate::store::{ProofChoice, ProofRow, RunId, Trace};
use crate::trace::Stop;
use crate::trace::{Collect, EventStatus};
use crate::view::{self, Printer, counted};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag::register;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

const MOST_FAILURES_SHOWN: usize = 5;
const MOST_ERRORS_SHOWN: usize = 10;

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
    let mut recording = arguments.monitor.iter().fold(
        Recording::new(&arguments.file, db).engine(arguments.engine),
        Recording::monitor,
    );
    recording = arguments.acl2.iter().fold(recording, Recording::acl2);
    recording = arguments
        .timeout
        .into_iter()
        .fold(recording, Recording::timeout);
    recording.collect(arguments.collect)
}

pub(super) fn catch_signals(stop: &Stop) -> Result {
    register(SIGINT, stop.interrupt.clone())?;
    register(SIGTERM, stop.shutdown.clone())?;
    register(SIGHUP, stop.shutdown.clone())?;
    // With a handler, a limit on file size is an error to report instead of a sudden death.
    register(
        SIGXFSZ,
        std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
    )?;
    Ok(())
}

pub(super) fn say_unrecorded(command: &str, why: &Error) {
    hint(format_args!("{command}: {why} ACL2 goes on unrecorded."));
}

pub fn run(arguments: Arguments, db: &Path) -> Result<Status> {
    let (recording, is_live) = (recording(&arguments, db), arguments.file == Path::new("-"));
    catch_signals(&recording.stop)?;
    let mut has_told = false;
    let progress = if is_live || arguments.verbose {
        ProgressBar::hidden()
    } else {
        ProgressBar::new_spinner()
    };
    progress.set_style(
        ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    // A reader that has gone away is no reason to stop recording.
    let summary = recording.run_telling(&mut |notice| match notice {
        Notice::Output(text) if is_live => _ = print(text),
        Notice::Output(text) if arguments.verbose => {
            _ = std::io::Write::write_all(&mut std::io::stderr(), text.as_bytes())
        }
        Notice::Output(_) => {}
        Notice::Unrecorded(error) => {
            say_unrecorded("prover", error);
            has_told = true;
        }
        Notice::Note(note) => progress.suspend(|| hint(format_args!("Note: {note}"))),
        Notice::Answer(answer) => _ = progress.suspend(|| print(format_args!("{answer}\n"))),
        Notice::Progress { form, summary } => {
            let proofs = counted(summary.proofs.proved + summary.proofs.failed, "proof");
            progress.set_message(format!(
                "{proofs}, {}; {form}",
                counted(summary.applications, "application")
            ));
        }
    });
    progress.finish_and_clear();
    if has_told {
        return Ok(Status::CouldNotRun);
    }
    summarize(&summary?, &Trace::open(db)?, &arguments)
}

fn summarize(summary: &Summary, trace: &Trace, arguments: &Arguments) -> Result<Status> {
    let scope = trace.scope(Some(RunId(summary.run)), ProofChoice::All)?;
    let events = trace.events(scope.run.id)?;
    // A failure that its form expected, as under must-fail, is not the user's trouble.
    let is_trouble = |proof: &&ProofRow| {
        proof.status.is_failure()
            && !events
                .iter()
                .any(|it| Some(it.id) == proof.event && it.status == EventStatus::Ok)
    };
    let failed: Vec<&ProofRow> = scope.proofs.iter().filter(is_trouble).collect();
    let mut text = format!(
        "Recorded run {} in {}, with {}.\n",
        summary.run,
        trace.path.display(),
        scope.run.version
    );
    _ = write!(
        text,
        "{} passed and {} failed; {}",
        counted(summary.proofs.proved, "proof"),
        summary.proofs.failed,
        counted(summary.applications, "application")
    );
    _ = writeln!(
        text,
        "{}.",
        if summary.near_misses > 0 {
            format!(", {} near missed", summary.near_misses)
        } else {
            String::new()
        }
    );
    let mut next = if failed.is_empty() {
        "profile".to_owned()
    } else {
        "report -o proof.html".into()
    };
    for (index, proof) in failed
        .iter()
        .enumerate()
        .take(if arguments.file == Path::new("-") {
            0
        } else {
            MOST_FAILURES_SHOWN
        })
    {
        let scope = trace.scope(Some(scope.run.id), ProofChoice::Id(proof.id))?;
        let printer = Printer::of(trace, &scope)?;
        let failure = failure(trace, &scope, proof)?;
        _ = writeln!(text, "\n{}", view::failure::paragraph(printer, &failure));
        if index > 0 {
            continue;
        }
        if let Ending::Looped(_) = failure.ending {
            next = "loops".into();
        } else if let Some(term) = &failure.new_subterm {
            next = format!("origin {}", quoted(&printer.untranslated(term).to_string()));
            if !failure.is_default {
                _ = write!(next, " --proof {}", proof.id);
            }
        }
    }
    if failed.len() > MOST_FAILURES_SHOWN {
        _ = writeln!(
            text,
            "\n... and {} more: see `prover proofs`.",
            failed.len() - MOST_FAILURES_SHOWN
        );
    }
    print(text).or_else(|error| {
        if error.kind() == crate::error::ErrorKind::ClosedPipe {
            Ok(())
        } else {
            Err(error)
        }
    })?;

    let cut_off = events
        .last()
        .filter(|_| summary.stopped.is_some())
        .map(|event| event.id);
    let errors: Vec<_> = events
        .iter()
        .filter(|event| {
            event.status == EventStatus::Error
                && Some(event.id) != cut_off
                && event.message.is_some()
        })
        .collect();
    let errors = if arguments.file == Path::new("-") {
        &[][..]
    } else {
        &errors
    };
    for event in errors.iter().take(MOST_ERRORS_SHOWN) {
        let line = event
            .line
            .map_or_else(|| " (portcullis)".into(), |line| format!(":{line}"));
        hint(format_args!(
            "\n{}{line}: {} was rejected: {}",
            arguments.file.display(),
            event.name,
            event.message.as_deref().unwrap_or("")
        ));
    }
    if errors.len() > MOST_ERRORS_SHOWN {
        hint(format_args!(
            "\n... and {} more: see the view `events`.",
            errors.len() - MOST_ERRORS_SHOWN
        ));
    }
    summary.stopped.iter().for_each(|why| {
        hint(format_args!(
            "\nThe run is incomplete: {why}. What was recorded until then is kept."
        ))
    });
    let is_default_db = trace.path
        == std::env::var_os("PROVER_DB").map_or_else(|| "trace.db".into(), PathBuf::from);
    let db = if is_default_db {
        String::new()
    } else {
        format!(" --db {}", quoted(&trace.path.to_string_lossy()))
    };
    hint(format_args!("\nNext, try: prover {next}{db}"));
    Ok(match summary.stopped {
        Some(_) => Status::CouldNotRun,
        None => Status::found(errors.is_empty() && (failed.is_empty() || !arguments.strict)),
    })
}

/// One word for a shell.
fn quoted(text: &str) -> String {
    let is_plain = text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
    if is_plain {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
