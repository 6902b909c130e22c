//! The first token of a form, which can be told without knowing the form's packages.

use crate::lisp::{Reader, Style};
use std::fmt::{self, Display};

/// No name that matters here is longer.
const LONGEST_HEAD: usize = 80;

/// What can be typed at a break, without the `!`, `$` and `+` endings.
const BREAK_COMMANDS: &str = "EVAL GO OK A P TARGET LHS RHS HYPS HYP UNIFY-SUBST TYPE-ALIST \
    ANCESTORS PATH FRAME TOP BTM GENEQV WONP FAILURE-REASON REWRITTEN-RHS MAX-TERM POLY-LIST \
    POT-LIST EXPLAIN-NEAR-MISS INITIAL-TTREE FINAL-TTREE STANDARD-HELP MONITORED-RUNES";

/// Each has a name in upper case.
pub(super) enum Head {
    Call(String),
    Keyword(String),
    /// Or any other atom.
    Symbol(String),
}

impl Head {
    pub fn of(text: &[u8]) -> Self {
        let start = &text[..text.len().min(LONGEST_HEAD)];
        let start = String::from_utf8_lossy(start).to_uppercase();
        if let Some(rest) = start.strip_prefix('(') {
            return Self::Call(first_token(rest));
        }
        match start.strip_prefix(':') {
            Some(rest) => Self::Keyword(first_token(rest)),
            None => Self::Symbol(first_token(&start)),
        }
    }

    pub fn operator(&self) -> Option<&str> {
        match self {
            Self::Call(name) => Some(name),
            _ => None,
        }
    }

    pub fn keyword(&self) -> Option<&str> {
        match self {
            Self::Keyword(name) => Some(name),
            _ => None,
        }
    }

    pub fn exits(&self) -> bool {
        let command = self.operator().or(self.keyword());
        matches!(command, Some("EXIT" | "QUIT" | "GOOD-BYE" | "I-AM-HERE"))
    }

    /// Whether the form, whose whole text is `text`, is `:q` or `(value :q)`.
    pub fn leaves_the_loop(&self, text: &[u8]) -> bool {
        if self.operator() == Some("VALUE") {
            let form = Reader::one(text, &Style::default());
            return form.is_ok_and(|form| form.nth(1).keyword() == Some("Q"));
        }
        self.keyword() == Some("Q")
    }

    /// How many arguments it takes, if it is a command of break-rewrite.
    pub fn break_command_arguments(&self) -> Option<usize> {
        let command = self.keyword()?;
        let stem = command.trim_end_matches(['!', '$', '+']);
        if !BREAK_COMMANDS.split_whitespace().any(|it| it == stem) {
            return None;
        }
        let takes_one = matches!(stem, "FRAME" | "HYP") || command.ends_with('$');
        Some(usize::from(takes_one))
    }
}

fn first_token(text: &str) -> String {
    let ends_token = |c: char| c.is_whitespace() || "();".contains(c);
    let token = text.trim_start().split(ends_token).next().unwrap_or("");
    token.trim_start_matches("ACL2::").to_owned()
}

impl Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Call(name) => write!(f, "({name} ...)"),
            Self::Keyword(name) => write!(f, ":{name}"),
            Self::Symbol(name) => f.write_str(name),
        }
    }
}
