//! The command line: one file for each command, which parses its arguments and calls an analysis.

mod books;
mod breaks;
mod checkpoints;
mod diff;
mod drop;
mod export;
mod lists;
mod loops;
mod options;
mod origin;
mod output;
mod profile;
mod query;
mod record;
mod report;
mod show;
mod sql;
mod summary;
mod terminal;
mod why;
mod wrapper;

pub use wrapper::acl2_main;

use crate::error::{ErrorKind, Result};
use crate::store::Trace;
use clap::{CommandFactory, Parser, Subcommand};
use options::{Reading, Scoping};
use output::{hint, print};
use std::path::PathBuf;
use std::process::ExitCode;

/// A flight recorder for ACL2 proofs: run a file once, then ask anything of the saved trace.
#[derive(Parser)]
#[command(
    name = "prover",
    version,
    after_help = "Example:
  prover record examples/rev.lisp
  prover query subterm '(rev x)'

Exit status: 0 done; 1 nothing found, or a form was rejected; 2 could not run."
)]
struct Cli {
    /// The trace file, or BOOK.lisp for that book's [default: $PROVER_DB, else trace.db]
    #[arg(long, global = true, value_name = "FILE")]
    db: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a file, and add what the prover did to the trace
    #[command(after_help = "Example:\n  prover record my-book.lisp --timeout 60")]
    Record(record::Arguments),
    /// Find the rewrite that introduced a term
    #[command(
        after_help = "Example:\n  prover query subterm '(rev x)'\n  prover query term --all '(:free (a b) (cons a b))'"
    )]
    Query(query::Arguments),
    /// Trace a subterm of a checkpoint to whatever made it
    #[command(after_help = "Example:\n  prover origin '(append (rev x) y)'")]
    Origin(origin::Arguments),
    /// Say what is in the way of a failed proof, a rule or a term
    #[command(
        after_help = "Example:\n  prover why\n  prover why p-rule\n  prover why '(p (f u v))'"
    )]
    Why(why::Arguments),
    /// Replay a proof in break-rewrite, forwards and back
    #[command(after_help = "Example:\n  prover break --monitor p-rule --monitor 'peel :depth 2'")]
    Break(breaks::Arguments),
    /// Name the cycle of rules in a proof that was cut short
    #[command(after_help = "Example:\n  prover loops")]
    Loops(loops::Arguments),
    /// Show what each rule, proof and goal cost
    #[command(after_help = "Example:\n  prover profile --proof all --limit 10")]
    Profile(profile::Arguments),
    /// Show what changed between two runs
    #[command(after_help = "Example:\n  prover diff 1 2")]
    Diff(diff::Arguments),
    /// List the books that prover-acl2 certified, and why those that failed did
    #[command(after_help = "Example:\n  prover books my-library")]
    Books(books::Arguments),
    /// List the runs in the trace
    #[command(after_help = "Example:\n  prover runs --format csv")]
    Runs(Reading),
    /// List a run's proofs
    #[command(after_help = "Example:\n  prover proofs --run 1")]
    Proofs(Reading),
    /// Remove runs from the trace, and give their space back
    #[command(after_help = "Example:\n  prover drop 1 2")]
    Drop(drop::Arguments),
    /// Print a proof's key checkpoints
    #[command(after_help = "Example:\n  prover checkpoints --proof all")]
    Checkpoints(checkpoints::Arguments),
    /// Print everything about one application
    #[command(after_help = "Example:\n  prover show 12")]
    Show(show::Arguments),
    /// Run SQL that reads the trace
    #[command(
        after_help = "Example:\n  prover sql 'SELECT rune, count(*) FROM applications GROUP BY 1'\n  prover sql --saved rule car-cons"
    )]
    Sql(sql::Arguments),
    /// Write one HTML page to explore the proof in
    #[command(
        after_help = "Example:\n  prover report -o proof.html\n  prover report --diff 1 2 -o changes.html"
    )]
    Report(report::Arguments),
    /// Write the application tree for Perfetto or flame graph tools, or the views as Parquet
    #[command(
        after_help = "Example:\n  prover export folded -o proof.folded\n  prover export parquet --db books -o views"
    )]
    Export(export::Arguments),
    /// Print a completion script for your shell
    #[command(after_help = "Example:\n  source <(prover completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// A command's exit status.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    /// Nothing was found, or a form was rejected.
    Negative = 1,
    CouldNotRun = 2,
}

impl Status {
    fn found(found: bool) -> Self {
        if found { Self::Done } else { Self::Negative }
    }
}

/// The trace to use when no option names one.
fn default_db() -> PathBuf {
    match std::env::var_os("PROVER_DB") {
        Some(path) if !path.is_empty() => path.into(),
        _ => "trace.db".into(),
    }
}

fn run(cli: Cli) -> Result<Status> {
    let db = options::named_trace(cli.db.unwrap_or_else(default_db));
    let trace = || Trace::open(&db);
    match cli.command {
        Command::Record(arguments) => record::run(arguments, &db),
        Command::Query(arguments) => query::run(&arguments, &trace()?),
        Command::Origin(arguments) => origin::run(&arguments, &trace()?),
        Command::Why(arguments) => why::run(&arguments, &trace()?),
        Command::Break(arguments) => breaks::run(&arguments, &trace()?),
        Command::Loops(arguments) => loops::run(&arguments, &trace()?),
        Command::Profile(arguments) if db.is_dir() => profile::run_on_folder(&arguments, &db),
        Command::Profile(arguments) => profile::run(&arguments, &trace()?),
        Command::Diff(arguments) => diff::run(&arguments, &trace()?),
        Command::Books(arguments) => books::run(&arguments, &db),
        Command::Runs(reading) => lists::runs(&reading, &trace()?),
        Command::Proofs(reading) => lists::proofs(&reading, &trace()?),
        Command::Drop(arguments) => drop::run(&arguments, &db),
        Command::Checkpoints(arguments) => checkpoints::run(&arguments, &trace()?),
        Command::Show(arguments) => show::run(&arguments, &trace()?),
        Command::Sql(arguments) => sql::run(&arguments, &db),
        Command::Report(arguments) => report::run(&arguments, &trace()?),
        Command::Export(arguments) => export::run(&arguments, &db),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "prover", &mut script);
    print(String::from_utf8_lossy(&script))?;
    Ok(Status::Done)
}

/// `PROVER_LOG=debug` says on standard error what was decided. Other crates' logs stay off.
fn start_log() {
    let Ok(setting) = std::env::var("PROVER_LOG") else {
        return;
    };
    if setting.is_empty() {
        return;
    }
    let Ok(level) = setting.parse() else {
        hint(format_args!(
            "prover: PROVER_LOG is `{setting}`, which is no level. Try `debug`."
        ));
        return;
    };
    // A program that calls `main` may have a logger of its own.
    _ = env_logger::Builder::new()
        .filter_module(env!("CARGO_CRATE_NAME"), level)
        .try_init();
}

/// Runs the `prover` command with this process's arguments.
pub fn main() -> ExitCode {
    start_log();
    let status = match run(Cli::parse()) {
        Ok(status) => status,
        Err(error) if error.kind() == ErrorKind::ClosedPipe => Status::Done,
        Err(error) => {
            hint(format_args!("prover: {error}"));
            Status::CouldNotRun
        }
    };
    ExitCode::from(status as u8)
}
