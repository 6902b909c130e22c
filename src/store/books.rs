//! Where books' traces lie: `.sys/BOOK@trace.db` beside each, among ACL2's own files about it.

use crate::error::{Error, ErrorKind, Result};
use std::path::{Path, PathBuf};

const SYS: &str = ".sys";
const SUFFIX: &str = "@trace.db";

/// A trace that was found under a folder.
pub(crate) struct BookTrace {
    /// The book's path from that folder, without `.lisp`.
    pub book: String,
    pub path: PathBuf,
}

/// The trace of the book whose source is `BOOK.lisp`.
pub(crate) fn trace_of_book(source: &Path) -> PathBuf {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(SUFFIX);
    source.with_file_name(SYS).join(name)
}

pub(super) fn is_of_book(trace: &Path) -> bool {
    let name = trace.file_name().unwrap_or_default();
    name.as_encoded_bytes().ends_with(SUFFIX.as_bytes())
}

/// The traces of the books under `root`, in order of name. Links to folders are not followed, and a
/// folder below `root` that cannot be read is passed over.
pub(crate) fn book_traces(root: &Path) -> Result<Vec<BookTrace>> {
    if let Err(error) = root.read_dir() {
        let message = format!("cannot read the folder {}: {error}.", root.display());
        return Err(Error::new(ErrorKind::Io, message).caused_by(error));
    }
    let mut traces = Vec::new();
    let mut pending = vec![PathBuf::new()];
    while let Some(folder) = pending.pop() {
        for entry in entries(&root.join(&folder)) {
            if entry.file_name() == SYS {
                traces.extend(traces_in(&entry.path(), &folder));
            } else if entry.file_type().is_ok_and(|it| it.is_dir()) {
                pending.push(folder.join(entry.file_name()));
            }
        }
    }
    traces.sort_by(|one, other| one.book.cmp(&other.book));
    Ok(traces)
}

fn entries(folder: &Path) -> impl Iterator<Item = std::fs::DirEntry> + use<> {
    folder.read_dir().into_iter().flatten().flatten()
}

/// The traces in `sys`, which are those of the books in `folder`.
fn traces_in(sys: &Path, folder: &Path) -> Vec<BookTrace> {
    let mut traces = Vec::new();
    for entry in entries(sys) {
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(SUFFIX) {
            traces.push(BookTrace {
                book: folder.join(name).to_string_lossy().into_owned(),
                path: entry.path(),
            });
        }
    }
    traces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn traces_are_found_by_the_names_of_their_books() {
        let root = tempfile::tempdir().unwrap();
        for source in ["top.lisp", "lists/v1.2.lisp", "lists/deep/nth.lisp"] {
            let trace = trace_of_book(&root.path().join(source));
            std::fs::create_dir_all(trace.parent().unwrap()).unwrap();
            std::fs::write(trace, "").unwrap();
        }
        std::fs::write(root.path().join(".sys/top@useless-runes.lsp"), "").unwrap();
        std::os::unix::fs::symlink(root.path(), root.path().join("lists/again")).unwrap();

        let traces = book_traces(root.path()).unwrap();
        let books: Vec<&str> = traces.iter().map(|it| it.book.as_str()).collect();
        assert_eq!(books, ["lists/deep/nth", "lists/v1.2", "top"]);
        assert_eq!(traces[2].path, root.path().join(".sys/top@trace.db"));
    }
}
