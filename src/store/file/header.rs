//! Checking a file's header before SQLite sees it, as SQLite may write to what it opens.

use super::{NAME_ANOTHER, beside, format};
use crate::error::{Error, ErrorKind, Result, refuse};
use std::fs::File;
use std::io::Read;
use std::path::Path;

// From SQLite's description of its file format.
const MAGIC: &[u8] = b"SQLite format 3\0";
const HEADER_BYTES: usize = 100;
const PAGE_SIZE_AT: usize = 16;
const WRITE_VERSION_AT: usize = 18;
const PAGE_COUNT_AT: usize = 28;
const USER_VERSION_AT: usize = 60;
const APPLICATION_ID_AT: usize = 68;
const WRITE_AHEAD: u64 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    /// It is one file, or is empty.
    Sealed,
    /// It is being recorded, or its recorder died.
    Unfinished,
}

struct Header(Vec<u8>);

impl Header {
    /// A big-endian number, which is 0 past the end.
    fn number(&self, at: usize, length: usize) -> u64 {
        let bytes = self.0.get(at..at + length).unwrap_or_default();
        bytes.iter().fold(0, |n, &byte| n << 8 | u64::from(byte))
    }
}

fn read(path: &Path) -> std::io::Result<(Header, u64)> {
    let file = File::open(path)?;
    let mut header = Vec::new();
    (&file).take(HEADER_BYTES as u64).read_to_end(&mut header)?;
    Ok((Header(header), file.metadata()?.len()))
}

pub fn inspect(path: &Path) -> Result<Condition> {
    let name = path.display();
    let (header, length) = read(path).map_err(|error| {
        Error::new(ErrorKind::Io, format!("cannot read {name}: {error}.")).caused_by(error)
    })?;
    if header.0.is_empty() {
        return Ok(Condition::Sealed);
    }
    if !header.0.starts_with(MAGIC) {
        refuse!(
            NotATrace,
            "{name} is not a trace: it is not an SQLite file. {NAME_ANOTHER}"
        );
    }
    let is_whole = header.0.len() == HEADER_BYTES;
    if is_whole && header.number(APPLICATION_ID_AT, 4) != u64::from(format::APPLICATION_ID) {
        refuse!(
            NotATrace,
            "{name} is not a trace: it is another program's SQLite file. {NAME_ANOTHER}"
        );
    }
    let is_write_ahead = header.number(WRITE_VERSION_AT, 1) == WRITE_AHEAD;
    let is_unfinished = is_write_ahead || beside(path, "-journal").exists();
    let stated_length = header.number(PAGE_SIZE_AT, 2) * header.number(PAGE_COUNT_AT, 4);
    if !is_whole || (!is_unfinished && length < stated_length) {
        refuse!(
            Damaged,
            "{name} is truncated: it ends after {length} bytes. Copy it again, or record into a new file with --db."
        );
    }
    format::check(path, header.number(USER_VERSION_AT, 4) as usize)?;
    if is_unfinished {
        return Ok(Condition::Unfinished);
    }
    Ok(Condition::Sealed)
}
