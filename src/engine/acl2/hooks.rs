//! The hooks' source, and the cache of their compiled forms.

use super::find::variable;
use crate::lisp::Fingerprint;
use std::path::{Path, PathBuf};

/// Each file may use what those before it define.
pub const SOURCE: &str = concat!(
    include_str!("lisp/base.lisp"),
    include_str!("lisp/hook.lisp"),
    include_str!("lisp/messages.lisp"),
    include_str!("lisp/wire.lisp"),
    include_str!("lisp/objects.lisp"),
    include_str!("lisp/details.lisp"),
    include_str!("lisp/output.lisp"),
    include_str!("lisp/rules.lisp"),
    include_str!("lisp/context.lisp"),
    include_str!("lisp/costs.lisp"),
    include_str!("lisp/frames.lisp"),
    include_str!("lisp/rewriter.lisp"),
    include_str!("lisp/replacements.lisp"),
    include_str!("lisp/uses.lisp"),
    include_str!("lisp/world.lisp"),
    include_str!("lisp/waterfall.lisp"),
    include_str!("lisp/proof-builder.lisp"),
    include_str!("lisp/forms.lisp"),
    include_str!("lisp/books.lisp"),
    include_str!("lisp/brr.lisp"),
    include_str!("lisp/stand-ins.lisp"),
    include_str!("lisp/script.lisp"),
    include_str!("lisp/prompt.lisp"),
    include_str!("lisp/tuning.lisp"),
    include_str!("lisp/session.lisp"),
);

/// The loader names what it compiles with this, and then with the image's key.
const COMPILED: &str = "compiled";

/// Lisp reads some characters in a path as wildcards, and may not agree with the system on others.
pub fn is_plain(path: &Path) -> bool {
    let is_plain_char = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    path.to_str()
        .is_some_and(|text| text.starts_with('/') && text.chars().all(is_plain_char))
}

/// The start of the name of these hooks, compiled, if there is somewhere to keep them.
pub fn cache_prefix() -> Option<PathBuf> {
    let base = match variable("XDG_CACHE_HOME") {
        Some(base) => PathBuf::from(base),
        None => std::env::home_dir()?.join(".cache"),
    };
    let folder = base.join("prover");
    if !is_plain(&folder) || std::fs::create_dir_all(&folder).is_err() {
        log::debug!("{} cannot hold the compiled hooks", folder.display());
        return None;
    }
    let version = Fingerprint::of(0, SOURCE.as_bytes()).short();
    Some(folder.join(format!("hooks-{version:016x}")))
}

/// Keeps the hooks that ACL2 has just compiled in `folder`, if it has.
pub fn keep_compiled(folder: &Path) {
    let Some(prefix) = cache_prefix() else {
        return;
    };
    for file in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = file.file_name();
        let Some(key) = name.to_str().and_then(|name| name.strip_prefix(COMPILED)) else {
            continue;
        };
        let cached = PathBuf::from(format!("{}{key}", prefix.display()));
        match copy_whole(&file.path(), &cached) {
            Ok(()) => log::debug!("the compiled hooks are now in {}", cached.display()),
            Err(error) => log::debug!("cannot write {}: {error}", cached.display()),
        }
    }
}

/// The copy gets its name only when it is whole, since another ACL2 may be starting.
fn copy_whole(from: &Path, to: &Path) -> std::io::Result<()> {
    let copy = tempfile::NamedTempFile::new_in(to.parent().unwrap_or(to))?;
    std::fs::copy(from, &copy)?;
    copy.persist(to)?;
    Ok(())
}
