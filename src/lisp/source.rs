//! Source files as people save them: decoding, and cutting into top-level forms.

use super::ReadError;
use std::path::Path;

/// The largest source file, in bytes.
const LARGEST_FILE: u64 = 256 << 20;
/// The deepest nesting of parentheses and quotes.
pub const DEEPEST_NESTING: usize = 20_000;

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
    /// Reads and splits a file. The error names the file, and the line if there is one.
    pub fn load(path: &Path) -> Result<Self, String> {
        let cannot =
            |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
        if path.metadata().map_err(|e| cannot(&e))?.len() > LARGEST_FILE {
            return Err(cannot(&format!(
                "it is larger than the limit of {} MB",
                LARGEST_FILE >> 20
            )));
        }
        let bytes = std::fs::read(path).map_err(|e| cannot(&e))?;
        Self::new(&bytes).map_err(|e| format!("{}:{}: {}", path.display(), e.line, e.cause))
    }

    pub fn new(bytes: &[u8]) -> Result<Self, ReadError> {
        let text = decode(bytes)?;
        let mut scanner = Scanner { text: &text, at: 0 };
        let (mut forms, mut line, mut counted) = (Vec::new(), 1, 0);
        while scanner.skip_blanks()? {
            let start = scanner.at;
            scanner.skip_form()?;
            line += text[counted..start].iter().filter(|&&c| c == b'\n').count() as u32;
            counted = start;
            forms.push(Form {
                line,
                text: text[start..scanner.at].to_vec(),
            });
        }
        Ok(Self { forms })
    }
}

/// Where each form in `text` is, at any depth, outermost and leftmost first. It stops at an error.
pub fn spans(text: &[u8]) -> impl Iterator<Item = std::ops::Range<usize>> {
    let mut scanner = Scanner { text, at: 0 };
    std::iter::from_fn(move || {
        while scanner.skip_blanks().ok()? && scanner.rest().starts_with(b")") {
            scanner.at += 1;
        }
        let start = scanner.at;
        scanner.skip_form().ok()?;
        let end = scanner.at;
        scanner.at = if text[start] == b'(' { start + 1 } else { end };
        Some(start..end)
    })
}

/// Undoes UTF-16, byte-order marks and other systems' line ends. Other bytes stay, as in ACL2.
fn decode(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let refuse = |cause: &str| ReadError {
        line: 1,
        cause: cause.to_owned(),
    };
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = bytes.as_chunks();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok();
        text.filter(|_| odd.is_empty())
            .map(String::into_bytes)
            .ok_or_else(|| refuse("this is damaged UTF-16"))
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => bytes.to_vec(),
    };
    let mut text = text.as_slice();
    while let Some(rest) = text.strip_prefix(b"\xEF\xBB\xBF") {
        text = rest;
    }
    if text.contains(&0) {
        return Err(refuse("this is not Lisp source: it has NUL bytes"));
    }
    // Old editors end a file with Ctrl-Z.
    let text = text.strip_suffix(b"\x1A").unwrap_or(text);
    if !text.contains(&b'\n') {
        return Ok(text
            .iter()
            .map(|&c| if c == b'\r' { b'\n' } else { c })
            .collect());
    }
    let mut plain = Vec::with_capacity(text.len());
    for &c in text {
        while c == b'\n' && plain.pop_if(|last| *last == b'\r').is_some() {}
        plain.push(c);
    }
    Ok(plain)
}

/// Finds the ends of tokens and forms without interpreting them, so it passes any `#` syntax.
pub(super) struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

impl Scanner<'_> {
    pub fn error(&self, at: usize, cause: impl Into<String>) -> ReadError {
        let line = self.text.iter().take(at).filter(|&&c| c == b'\n').count() as u32 + 1;
        ReadError {
            line,
            cause: cause.into(),
        }
    }

    pub fn rest(&self) -> &[u8] {
        self.text.get(self.at..).unwrap_or_default()
    }

    /// Passes white space and comments, and says whether anything is left.
    pub fn skip_blanks(&mut self) -> Result<bool, ReadError> {
        loop {
            match self.rest() {
                [] => return Ok(false),
                [c, ..] if c.is_ascii_whitespace() => self.at += 1,
                rest @ [b';', ..] => self.at += rest.iter().take_while(|&&c| c != b'\n').count(),
                [b'#', b'|', ..] => self.skip_block_comment()?,
                _ => return Ok(true),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), ReadError> {
        let (start, mut depth) = (self.at, 0);
        loop {
            match self.rest() {
                [] => return Err(self.error(start, "this #| comment is never closed")),
                [b'#', b'|', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'|', b'#', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                _ => self.at += 1,
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes a string or a `|name|`, and returns its characters.
    pub fn delimited(&mut self) -> Result<String, ReadError> {
        let (start, delimiter) = (self.at, self.text[self.at]);
        let mut text = String::new();
        self.at += 1;
        loop {
            let (c, width) = match *self.rest() {
                [] => {
                    return Err(self.error(
                        start,
                        format!("this {} is never closed", char::from(delimiter)),
                    ));
                }
                [b'\\', c, ..] => (c, 2),
                [c, ..] => (c, 1),
            };
            self.at += width;
            if width == 1 && c == delimiter {
                return Ok(text);
            }
            text.push(char::from(c));
        }
    }

    /// Passes a symbol or a number.
    pub fn token(&mut self) -> Result<Token, ReadError> {
        let mut token = Token::default();
        loop {
            match *self.rest() {
                [b'|', ..] => {
                    token.text += &self.delimited()?;
                    token.escaped = true;
                }
                [b'\\', c, ..] => {
                    token.text.push(char::from(c));
                    token.escaped = true;
                    self.at += 2;
                }
                [c, ..] if !c.is_ascii_whitespace() && !b"()'\"`,;".contains(&c) => {
                    if c == b':' {
                        token.colons.push(token.text.len());
                    }
                    token.text.push(char::from(c.to_ascii_uppercase()));
                    self.at += 1;
                }
                _ => return Ok(token),
            }
        }
    }

    /// Passes one form, with any prefixes.
    pub fn skip_form(&mut self) -> Result<(), ReadError> {
        let start = self.at;
        let mut open: Vec<usize> = Vec::new();
        let mut wanted = 1;
        while wanted > 0 {
            if !self.skip_blanks()? {
                return Err(self.unclosed(start, open.len()));
            }
            let completes = match self.text[self.at] {
                b'(' if open.len() == DEEPEST_NESTING => return Err(self.too_deep()),
                b'(' => {
                    open.push(self.at);
                    self.at += 1;
                    false
                }
                b')' => {
                    open.pop().ok_or_else(|| {
                        self.error(self.at, "unbalanced parentheses: this ) closes nothing")
                    })?;
                    self.at += 1;
                    true
                }
                b'\'' | b'`' | b',' => {
                    self.at += 1;
                    false
                }
                b'"' => self.delimited().map(|_| true)?,
                b'#' => {
                    let operands = self.skip_sharp()?;
                    if open.is_empty() {
                        wanted += operands;
                    }
                    true
                }
                _ => self.token().map(|_| true)?,
            };
            wanted -= usize::from(completes && open.is_empty());
        }
        Ok(())
    }

    /// Passes the start of a `#` form, and returns how many forms belong to it after that.
    fn skip_sharp(&mut self) -> Result<usize, ReadError> {
        let (width, operands) = match self.rest() {
            [_, b'+' | b'-' | b'!', ..] => (2, 2),
            [_, b'.' | b'\'' | b'c' | b'C', ..] => (2, 1),
            [_, b'(', ..] => (1, 1),
            rest @ [_, b'{', b'"', b'"', b'"', ..] => {
                let end = rest[5..].windows(4).position(|window| window == b"\"\"\"}");
                (
                    end.ok_or_else(|| self.error(self.at, "this #{\"\"\" string is never closed"))?
                        + 9,
                    0,
                )
            }
            _ => {
                return Ok(usize::from(
                    self.token()?.text.ends_with('=') && self.text[self.at - 2] != b'\\',
                ));
            }
        };
        self.at += width;
        Ok(operands)
    }

    pub fn too_deep(&self) -> ReadError {
        self.error(
            self.at,
            format!("this form is nested deeper than the limit of {DEEPEST_NESTING}"),
        )
    }

    pub fn unclosed(&self, start: usize, open: usize) -> ReadError {
        match open {
            0 => self.error(start, "the text ends where a form should follow"),
            _ => self.error(
                start,
                format!("unbalanced parentheses: the form that starts here lacks {open} )"),
            ),
        }
    }
}

/// The characters of a symbol or number, in upper case unless escaped.
#[derive(Default)]
pub(super) struct Token {
    pub text: String,
    pub escaped: bool,
    /// Where the unescaped colons are.
    pub colons: Vec<usize>,
}
