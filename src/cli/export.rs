//! `prover export`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::analysis::Lens;
use crate::error::Result;
use crate::report::{folded, perfetto};
use crate::store::Trace;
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

pub fn run(
    Arguments {
        kind,
        output,
        scoping,
    }: &Arguments,
    trace: &Trace,
) -> Result<Status> {
    let (is_json, scope) = (scoping.reading.format.is_json()?, scoping.scope(trace)?);
    let lens = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    };
    write_file(output, trace, |out| match kind {
        Kind::Perfetto => perfetto(lens, &scope, out),
        Kind::Folded => folded(lens, &scope, out),
    })?;
    if is_json {
        print_json(&serde_json::json!({"file": output.to_string_lossy()}))?;
    } else {
        hint(format_args!("Wrote {}.", output.display()));
    }
    Ok(Status::Done)
}
