//! Getting the hooks into ACL2: a temporary folder, and a few variables of the environment.
//!
//! A live session loads them from its customization file, since all of its input is the user's. A
//! script's ACL2 is told to on its standard input, which it then has no other use for.

use super::find::{self, TRIED, variable};
use super::hooks;
use super::pipes::Acl2Ends;
use super::plan::{self, Plan};
use super::wrapper::Settings;
use crate::engine::Script;
use crate::trace::Collect;
use std::ffi::OsString;
use std::io::Result;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const LOADER: &str = include_str!("lisp/boot/load.lisp");
const CUSTOMIZATION: &str = include_str!("lisp/boot/customization.lisp");
const START: &str = include_str!("lisp/boot/start.lisp");
const RESUME: &str = include_str!("lisp/boot/resume.lisp");

/// What the hooks are wanted for.
pub struct Purpose<'a> {
    pub script: Option<&'a Script>,
    pub monitored: &'a [String],
    pub stand_ins: bool,
    pub collect: Collect,
    /// Those of `prover-acl2`, if that is what starts ACL2.
    pub settings: Option<&'a Settings>,
}

/// Writes what ACL2 will load, and sets up `command`, which runs it, to do so.
pub fn prepare(command: &mut Command, purpose: &Purpose, ends: &Acl2Ends) -> Result<TempDir> {
    let folder = temporary_folder()?;
    let write = |name: &str, content: &[u8]| std::fs::write(folder.path().join(name), content);

    let mut variables = vec![(TRIED, find::tried_with(command.get_program().as_ref()))];
    match purpose.script {
        Some(script) => {
            write("forms.lisp", &plan::forms_text(script))?;
            variables.push(("ACL2_CUSTOMIZATION", "NONE".into()));
        }
        None => {
            write("customization.lisp", CUSTOMIZATION.as_bytes())?;
            // ACL2 loads a book's raw Lisp if it is no older than the certificate.
            write("resume.lisp", b"")?;
            write("resume.cert", b"")?;
            write("resume@expansion.lsp", RESUME.as_bytes())?;
            let ours = folder.path().join("customization.lisp");
            variables.push(("ACL2_CUSTOMIZATION", ours.into()));
            variables.push(("ACL2_CUSTOMIZATION_QUIET", "t".into()));
            if let Some(users) = users_customization() {
                variables.push(("PROVER_CUSTOMIZATION_FILE", users));
            }
        }
    }

    let plan = Plan {
        wire: ends.wire.as_raw_fd(),
        replies: ends.replies.as_raw_fd(),
        cache: hooks::cache_prefix(),
        has_gcc: which::which("gcc").is_ok(),
        variables: variables.iter().map(|(name, _)| *name).collect(),
        monitored: purpose.monitored,
        stand_ins: purpose.stand_ins,
        collect: purpose.collect,
        settings: purpose.settings,
        script: purpose.script,
    };
    if let Some(prefix) = &plan.cache {
        log::debug!("compiled hooks are sought at {}-*", prefix.display());
    }
    write("plan.lisp", &plan.to_lisp())?;
    write("load.lisp", LOADER.as_bytes())?;
    write("hooks.lisp", hooks::SOURCE.as_bytes())?;

    for (name, value) in variables {
        let keeper = format!("PROVER_FORMER_{name}");
        match variable(name) {
            Some(former) if name != TRIED => command.env(keeper, former),
            _ => command.env_remove(keeper),
        };
        command.env(name, value);
    }
    Ok(folder)
}

/// All that a script's ACL2 reads from its standard input. The folder's name is plain, so it is
/// never read as code.
pub fn script_input(folder: &Path) -> String {
    let loader = folder.join("load.lisp");
    START.replace("LOADER", &loader.to_string_lossy())
}

fn temporary_folder() -> Result<TempDir> {
    let mut base = std::env::temp_dir();
    if !hooks::is_plain(&base) || !base.is_dir() {
        base = "/tmp".into();
    }
    tempfile::Builder::new().prefix("prover-").tempdir_in(base)
}

/// The file that ACL2 would have been customized by.
fn users_customization() -> Option<OsString> {
    if let Some(named) = variable("ACL2_CUSTOMIZATION") {
        return (!named.eq_ignore_ascii_case("NONE")).then_some(named);
    }
    let folders = [std::env::current_dir().ok(), std::env::home_dir()];
    for folder in folders.into_iter().flatten() {
        for name in ["acl2-customization.lsp", "acl2-customization.lisp"] {
            let file: PathBuf = folder.join(name);
            if file.is_file() {
                return Some(file.into());
            }
        }
    }
    None
}
