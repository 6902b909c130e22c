//! `prover report`.

use super::output::{hint, print_json, write_file};
use super::{Scoping, Status};
use crate::error::Result;
use crate::report;
use crate::store::Trace;
use indicatif::DecimalBytes;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "FILE.html")]
    output: PathBuf,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let is_json = arguments.scoping.format().is_json()?;
    let scope = arguments.scoping.scope(trace)?;
    let page = report::page(trace, &scope)?;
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
