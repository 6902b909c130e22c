//! Which program is ACL2.

use crate::error::{Result, refuse};
use std::ffi::{OsStr, OsString};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Lists the programs that have been started as ACL2 on the way to this process. If it is set,
/// recording has been seen to already. The hooks unset it.
pub const TRIED: &str = "PROVER_ACL2_TRIED";

/// A variable of the environment. Like ACL2, we take an empty one for an absent one.
pub fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

/// The ACL2 that `named`, `$ACL2` or the `PATH` gives, if any does.
pub(crate) fn find(named: Option<&Path>) -> Result<Option<PathBuf>> {
    if let Some(name) = named {
        return program_named(name.as_os_str(), "--acl2").map(Some);
    }
    if let Some(name) = variable("ACL2") {
        return program_named(&name, "$ACL2").map(Some);
    }
    let Ok(program) = which::which("acl2") else {
        log::debug!("no ACL2 is named, and none is on the PATH");
        return Ok(None);
    };
    log::debug!("ACL2 is {}, from the PATH", program.display());
    Ok(Some(std::path::absolute(program)?))
}

fn program_named(name: &OsStr, source: &str) -> Result<PathBuf> {
    let Ok(program) = which::which(name) else {
        refuse!(
            Engine,
            "{source} names {}, which is not a program. Name ACL2's script, or use --engine builtin.",
            name.display()
        );
    };
    log::debug!("ACL2 is {}, from {source}", program.display());
    Ok(std::path::absolute(program)?)
}

/// The ACL2 that `prover-acl2` stands for. It is never `prover-acl2` itself, nor a script that has
/// led back here.
pub fn behind_wrapper() -> Result<PathBuf> {
    let mut ours = tried();
    ours.extend(std::env::current_exe());
    let is_ours = |program: &PathBuf| ours.iter().any(|it| is_same_file(it, program));

    let Some(name) = variable("PROVER_ACL2") else {
        let mut on_path = which::which_all("acl2").into_iter().flatten();
        let Some(program) = on_path.find(|program| !is_ours(program)) else {
            refuse!(
                Engine,
                "there is no other `acl2` on the PATH. Set PROVER_ACL2 to ACL2's script."
            );
        };
        log::debug!("ACL2 is {}, from the PATH", program.display());
        return Ok(program);
    };
    let candidates: Vec<PathBuf> = which::which_all(&name).into_iter().flatten().collect();
    let what_it_is = if candidates.is_empty() {
        "is not a program"
    } else {
        "leads back to prover-acl2"
    };
    let Some(program) = candidates.into_iter().find(|program| !is_ours(program)) else {
        refuse!(
            Engine,
            "$PROVER_ACL2 names {}, which {what_it_is}. Set it to ACL2's script.",
            name.display()
        );
    };
    log::debug!("ACL2 is {}, from $PROVER_ACL2", program.display());
    Ok(program)
}

fn tried() -> Vec<PathBuf> {
    match variable(TRIED) {
        Some(list) => std::env::split_paths(&list).collect(),
        None => Vec::new(),
    }
}

/// The value of [`TRIED`] for `program` to be started with.
pub fn tried_with(program: &Path) -> OsString {
    let mut list = variable(TRIED).unwrap_or_default();
    if !list.is_empty() {
        list.push(":");
    }
    list.push(std::path::absolute(program).unwrap_or_else(|_| program.into()));
    list
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    match (one.metadata(), other.metadata()) {
        (Ok(one), Ok(other)) => one.dev() == other.dev() && one.ino() == other.ino(),
        _ => false,
    }
}
