//! The right to write a trace.

use super::beside;
use std::fs::{File, TryLockError};
use std::io::Result;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// The system releases it however its holder ends.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// Nothing, if another process holds it.
    pub fn take(trace: &Path) -> Result<Option<Self>> {
        let path = beside(trace, "-lock");
        let file = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(&path)?;
        match file.try_lock() {
            // The last holder may have removed the name between our opening and our locking.
            Ok(()) if !is_named(&file, &path) => Self::take(trace),
            Ok(()) => Ok(Some(Self { path, _file: file })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error),
        }
    }
}

fn is_named(file: &File, path: &Path) -> bool {
    match (file.metadata(), path.metadata()) {
        (Ok(opened), Ok(named)) => opened.ino() == named.ino(),
        _ => false,
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.path);
    }
}
