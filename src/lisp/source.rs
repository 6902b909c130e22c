//! Source files as people save them: decoding, and cutting into top-level forms.

use super::scanner::{ReadError, Scanner, count_newlines};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The largest source file, in megabytes.
const LARGEST_FILE_MB: u64 = 256;

const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// Old editors end a file with this.
const CONTROL_Z: &[u8] = b"\x1A";

/// Why a file gives no forms. It names the file, and the line if there is one.
#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error("cannot read {}: {source}", path.display())]
    Unreadable {
        path: PathBuf,
        source: std::io::Error,
    },
    #[error("cannot read {}: it is larger than the limit of {LARGEST_FILE_MB} MB", path.display())]
    TooLarge { path: PathBuf },
    #[error("{}:{}: {source}", path.display(), source.line)]
    NotLisp { path: PathBuf, source: ReadError },
}

/// A top-level form, not yet read: what its symbols mean depends on the forms before it.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub line: u32,
    pub text: Vec<u8>,
}

/// A file's forms, in the bytes that ACL2 should see.
#[derive(Clone, Debug, Default)]
pub struct Source {
    pub forms: Vec<Form>,
}

impl Source {
    /// Reads and splits a file.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        let unreadable = |source| LoadError::Unreadable {
            path: path.into(),
            source,
        };
        if path.metadata().map_err(unreadable)?.len() > LARGEST_FILE_MB << 20 {
            return Err(LoadError::TooLarge { path: path.into() });
        }
        let bytes = std::fs::read(path).map_err(unreadable)?;
        Self::new(&bytes).map_err(|source| LoadError::NotLisp {
            path: path.into(),
            source,
        })
    }

    pub fn new(bytes: &[u8]) -> Result<Self, ReadError> {
        let text = decode(bytes)?;
        let mut scanner = Scanner::new(&text);
        let mut forms = Vec::new();
        let mut line = 1;
        let mut previous_start = 0;
        while scanner.skip_blanks()? {
            let start = scanner.at;
            scanner.skip_form()?;
            line += count_newlines(&text[previous_start..start]);
            previous_start = start;
            forms.push(Form {
                line,
                text: text[start..scanner.at].to_vec(),
            });
        }
        Ok(Self { forms })
    }
}

/// Where each form in `text` is, at any depth, outermost and leftmost first. It stops at an error.
pub fn spans(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut scanner = Scanner::new(text);
    std::iter::from_fn(move || {
        while scanner.skip_blanks().ok()? && scanner.rest().starts_with(b")") {
            scanner.at += 1;
        }
        let start = scanner.at;
        scanner.skip_form().ok()?;
        let span = start..scanner.at;
        if text[start] == b'(' {
            // The list's elements come next.
            scanner.at = start + 1;
        }
        Some(span)
    })
}

/// Undoes UTF-16, byte-order marks and other systems' line ends. Other bytes stay, as in ACL2.
fn decode(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes)?,
        // With no mark, the zero half of a first ASCII character gives UTF-16 away.
        [1..=255, 0, ..] => from_utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => from_utf16(bytes, u16::from_be_bytes)?,
        _ => bytes.to_vec(),
    };
    let mut text = text.as_slice();
    while let Some(rest) = text.strip_prefix(UTF8_BYTE_ORDER_MARK) {
        text = rest;
    }
    if text.contains(&0) {
        return Err(ReadError::in_whole(
            "this is not Lisp source: it has NUL bytes",
        ));
    }
    let text = text.strip_suffix(CONTROL_Z).unwrap_or(text);
    Ok(with_unix_line_ends(text))
}

fn from_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, ReadError> {
    let (pairs, left_over) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(to_unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if left_over.is_empty() => Ok(text.into_bytes()),
        _ => Err(ReadError::in_whole("this is damaged UTF-16")),
    }
}

fn with_unix_line_ends(text: &[u8]) -> Vec<u8> {
    // A return ends a line by itself only in a file that has no newline.
    if !text.contains(&b'\n') {
        return text
            .iter()
            .map(|&c| if c == b'\r' { b'\n' } else { c })
            .collect();
    }
    let mut plain = Vec::with_capacity(text.len());
    for &c in text {
        while c == b'\n' && plain.last() == Some(&b'\r') {
            plain.pop();
        }
        plain.push(c);
    }
    plain
}
