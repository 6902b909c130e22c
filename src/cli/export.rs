//! `prover export`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::error::Result;
use crate::report::{folded, perfetto};
use crate::store::Trace;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The tool's format
    kind: Kind,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    scoping: Scoping,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Trace Event JSON, for the Perfetto UI
    Perfetto,
    /// Folded stacks, for flame graph tools
    Folded,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let is_json = arguments.scoping.format().is_json()?;
    let scope = arguments.scoping.scope(trace)?;
    let path = &arguments.output;
    write_file(path, trace, |out| match arguments.kind {
        Kind::Perfetto => perfetto(trace, &scope, out),
        Kind::Folded => folded(trace, &scope, out),
    })?;
    if is_json {
        print_json(&json!({"file": path.to_string_lossy()}))?;
    } else {
        hint(format_args!("Wrote {}.", path.display()));
    }
    Ok(Status::Done)
}
