//! Finding where tokens and forms end, without interpreting them.

/// The deepest nesting of parentheses and quotes.
pub(super) const DEEPEST_NESTING: usize = 20_000;

/// The delimiters of ACL2's strings that need no escapes.
const FANCY_STRING_START: &[u8] = b"#{\"\"\"";
const FANCY_STRING_END: &[u8] = b"\"\"\"}";

/// Why a text is not Lisp.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct ReadError {
    pub line: u32,
    pub cause: String,
    stops_too_soon: bool,
}

impl ReadError {
    /// An error in the text as a whole, which is reported at its first line.
    pub(super) fn in_whole(cause: impl Into<String>) -> Self {
        Self {
            line: 1,
            cause: cause.into(),
            stops_too_soon: false,
        }
    }

    /// Whether the text only stops too soon, as when a form is typed over several lines.
    pub fn wants_more(&self) -> bool {
        self.stops_too_soon
    }
}

pub(super) fn count_newlines(text: &[u8]) -> u32 {
    text.iter().filter(|&&c| c == b'\n').count() as u32
}

/// The characters of a symbol or number, in upper case unless escaped.
#[derive(Default)]
pub(super) struct Token {
    pub text: String,
    pub escaped: bool,
    /// Where the unescaped colons are.
    pub colons: Vec<usize>,
}

/// A position in a text. It interprets nothing, so it passes `#` syntax that the reader refuses.
pub(super) struct Scanner<'a> {
    text: &'a [u8],
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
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
        let start = self.at;
        let mut depth = 0;
        loop {
            match self.rest() {
                [] => return Err(self.unfinished(start, "this #| comment is never closed")),
                [b'#', b'|', ..] => {
                    depth += 1;
                    self.at += 2;
                }
                [b'|', b'#', ..] => {
                    depth -= 1;
                    self.at += 2;
                }
                _ => self.at += 1,
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// Passes a string or a `|name|`, and returns its characters.
    pub fn delimited(&mut self) -> Result<String, ReadError> {
        let start = self.at;
        let delimiter = self.text[start];
        let mut text = String::new();
        self.at += 1;
        loop {
            match *self.rest() {
                [] => {
                    let cause = format!("this {} is never closed", char::from(delimiter));
                    return Err(self.unfinished(start, cause));
                }
                [b'\\', escaped, ..] => {
                    text.push(char::from(escaped));
                    self.at += 2;
                }
                [c, ..] => {
                    self.at += 1;
                    if c == delimiter {
                        return Ok(text);
                    }
                    text.push(char::from(c));
                }
            }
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
                [c, ..] if !ends_token(c) => {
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
        let mut open_lists = 0;
        // Outside any list, syntax such as `#+` adds to the forms that are still to pass.
        let mut forms_wanted = 1;
        while forms_wanted > 0 {
            if !self.skip_blanks()? {
                return Err(self.unclosed(start, open_lists));
            }
            match self.text[self.at] {
                b'(' => {
                    if open_lists == DEEPEST_NESTING {
                        return Err(self.too_deep());
                    }
                    open_lists += 1;
                    self.at += 1;
                }
                b')' => {
                    if open_lists == 0 {
                        return Err(self.unopened());
                    }
                    open_lists -= 1;
                    self.at += 1;
                }
                b'\'' | b'`' | b',' => {
                    self.at += 1;
                    continue;
                }
                b'"' => {
                    self.delimited()?;
                }
                b'#' => {
                    let operands = self.skip_sharp()?;
                    if open_lists == 0 {
                        forms_wanted += operands;
                    }
                }
                _ => {
                    self.token()?;
                }
            }
            if open_lists == 0 {
                forms_wanted -= 1;
            }
        }
        Ok(())
    }

    /// Passes the start of a `#` form, and returns how many forms belong to it after that.
    fn skip_sharp(&mut self) -> Result<usize, ReadError> {
        if self.rest().starts_with(FANCY_STRING_START) {
            self.skip_fancy_string()?;
            return Ok(0);
        }
        match self.rest() {
            [_, b'+' | b'-' | b'!', ..] => {
                self.at += 2;
                Ok(2)
            }
            [_, b'.' | b'\'' | b'c' | b'C', ..] => {
                self.at += 2;
                Ok(1)
            }
            [_, b'(', ..] => {
                self.at += 1;
                Ok(1)
            }
            _ => {
                // `#1=` labels the next form, but `#\=` is a character.
                let token = self.token()?;
                let is_label = token.text.ends_with('=') && self.text[self.at - 2] != b'\\';
                Ok(usize::from(is_label))
            }
        }
    }

    fn skip_fancy_string(&mut self) -> Result<(), ReadError> {
        let inside = &self.rest()[FANCY_STRING_START.len()..];
        let length = inside
            .windows(FANCY_STRING_END.len())
            .position(|window| window == FANCY_STRING_END)
            .ok_or_else(|| self.unfinished(self.at, "this #{\"\"\" string is never closed"))?;
        self.at += FANCY_STRING_START.len() + length + FANCY_STRING_END.len();
        Ok(())
    }

    fn line_at(&self, position: usize) -> u32 {
        1 + count_newlines(&self.text[..position.min(self.text.len())])
    }

    /// An error here, which no more text could mend.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        ReadError {
            line: self.line_at(self.at),
            cause: cause.into(),
            stops_too_soon: false,
        }
    }

    /// The text ends inside what began at `start`.
    fn unfinished(&self, start: usize, cause: impl Into<String>) -> ReadError {
        ReadError {
            line: self.line_at(start),
            cause: cause.into(),
            stops_too_soon: true,
        }
    }

    pub fn too_deep(&self) -> ReadError {
        self.error(format!(
            "this form is nested deeper than the limit of {DEEPEST_NESTING}"
        ))
    }

    pub fn unopened(&self) -> ReadError {
        self.error("unbalanced parentheses: this ) closes nothing")
    }

    pub fn unclosed(&self, start: usize, open_lists: usize) -> ReadError {
        if open_lists == 0 {
            return self.unfinished(start, "the text ends where a form should follow");
        }
        let cause =
            format!("unbalanced parentheses: the form that starts here lacks {open_lists} )");
        self.unfinished(start, cause)
    }
}

pub(super) fn ends_token(c: u8) -> bool {
    c.is_ascii_whitespace() || b"()'\"`,;".contains(&c)
}
