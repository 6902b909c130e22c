//! `prover report`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::analysis::diff::{Extent, diff};
use crate::error::Result;
use crate::report;
use crate::store::{RunId, Trace};
use indicatif::DecimalBytes;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    /// Put two runs side by side, where their proofs part
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], conflicts_with = "run")]
    #[arg(action = clap::ArgAction::Set)]
    diff: Option<Vec<i64>>,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let is_json = arguments.scoping.format().is_json()?;
    let page = match arguments.diff.as_deref() {
        Some(&[old, new]) => {
            let old = arguments.scoping.scope_in(trace, RunId(old))?;
            let new = arguments.scoping.scope_in(trace, RunId(new))?;
            let diff = diff(trace, &old, &new, Extent::Screenful)?;
            report::diff_page(trace, &old, &new, &diff)?
        }
        _ => report::page(trace, &arguments.scoping.scope(trace)?)?,
    };
    let path = &arguments.output;
    write_file(path, trace, |out| Ok(out.write_all(page.html.as_bytes())?))?;
    if is_json {
        print_json(&json!({
            "bytes": page.html.len(),
            "file": path.to_string_lossy(),
            "left_out": page.left_out,
        }))?;
        return Ok(Status::Done);
    }
    let size = DecimalBytes(page.html.len() as u64);
    let mut message = format!("Wrote {} ({size}).", path.display());
    if !page.left_out.is_empty() {
        message += &format!(" Left out: {}.", page.left_out.join(", "));
    }
    hint(message);
    Ok(Status::Done)
}
