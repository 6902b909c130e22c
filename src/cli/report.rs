//! `prover report`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::analysis::Lens;
use crate::error::Result;
use crate::store::Trace;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(Arguments { output, scoping }: &Arguments, trace: &Trace) -> Result<Status> {
    let (is_json, scope) = (scoping.reading.format.is_json()?, scoping.scope(trace)?);
    let (html, left_out) = crate::report::page(
        Lens {
            trace,
            vocabulary: &trace.printing(&scope)?,
        },
        &scope,
    )?;
    write_file(output, trace, |out| Ok(out.write_all(html.as_bytes())?))?;
    if is_json {
        print_json(
            &serde_json::json!({"file": output.to_string_lossy(), "bytes": html.len(), "left_out": left_out}),
        )?;
    } else {
        let omitted = if left_out.is_empty() {
            String::new()
        } else {
            format!(" Left out: {}.", left_out.join(", "))
        };
        hint(format_args!(
            "Wrote {} ({}).{omitted}",
            output.display(),
            indicatif::DecimalBytes(html.len() as u64)
        ));
    }
    Ok(Status::Done)
}
