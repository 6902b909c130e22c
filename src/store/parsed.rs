//! What the file holds only as text or as a name. Nothing else takes these apart.

use super::rows::ProofRow;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::trace::{CACHED_NOTE, EVALUATED_TO_NIL, TERM_MARK};
use rusqlite::types::{FromSql, FromSqlResult, ValueRef};
use std::fmt;

/// A goal's name as ACL2 prints it: `Subgoal 2'`, `*1`, `[1]Subgoal *1/2` or `(MAIN . 1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GoalName {
    text: String,
    /// 0 before the first forcing round.
    pub forcing_round: u32,
    /// Whether it is an induction, or a goal under one.
    pub is_in_induction: bool,
    /// Whether the proof-builder named it, and not the waterfall.
    pub is_of_proof_builder: bool,
}

impl GoalName {
    fn parse(text: &str) -> Self {
        let bracketed = text.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        let (round, name) = bracketed.unwrap_or(("0", text));
        let pool = name.trim_start_matches("Subgoal ").strip_prefix('*');
        let is_in_induction = pool.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()));
        let is_of_waterfall =
            is_in_induction || name.starts_with("Goal") || name.starts_with("Subgoal ");
        Self {
            text: text.to_owned(),
            forcing_round: round.parse().unwrap_or(0),
            is_in_induction,
            is_of_proof_builder: !is_of_waterfall,
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl FromSql for GoalName {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        value.as_str().map(Self::parse)
    }
}

impl serde::Serialize for GoalName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

impl fmt::Display for GoalName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl ProofRow {
    /// Its name without the package and the bars.
    pub fn bare_name(&self) -> &str {
        let name = self.name.split_once("::").map(|(_package, name)| name);
        name.unwrap_or(&self.name).trim_matches('|')
    }
}

/// Why an application failed, in ACL2's words: what follows "failed because".
#[derive(Clone)]
pub(crate) enum Wording {
    Plain(String),
    AroundTerm {
        before: String,
        term: Term,
        after: String,
    },
}

impl Wording {
    fn ending(&self) -> &str {
        match self {
            Self::Plain(text) => text,
            Self::AroundTerm { after, .. } => after,
        }
    }

    /// Whether ACL2 remembered the failure from an earlier attempt.
    pub fn was_cached(&self) -> bool {
        self.ending().ends_with(CACHED_NOTE)
    }

    /// Of a `SYNTAXP` or `BIND-FREE` test: whether it came to `NIL`, and not to an error.
    pub fn is_of_false_test(&self) -> bool {
        let sentence = self.ending().trim_end_matches(CACHED_NOTE);
        sentence.ends_with(EVALUATED_TO_NIL)
    }

    /// Many failures share `text`, which has a mark where each one's own `term` goes.
    pub(super) fn parse(text: String, term: Option<Term>) -> Self {
        let Some(term) = term else {
            return Self::Plain(text);
        };
        let Some((before, after)) = text.split_once(TERM_MARK) else {
            return Self::Plain(text);
        };
        Self::AroundTerm {
            before: before.trim_end().to_owned(),
            term,
            after: after.to_owned(),
        }
    }
}

/// A step's runes without ACL2's fake ones, which stand for its own procedures and name no rule.
pub(crate) fn real_runes(runes: &Object) -> Vec<Rune> {
    runes
        .iter()
        .map(|rune| Rune(rune.clone()))
        .filter(|rune| !rune.class().starts_with("FAKE-"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::GoalName;

    #[test]
    fn a_goals_name_gives_its_round_and_whether_it_is_in_an_induction() {
        let cases = [
            ("Goal''", 0, false),
            ("Subgoal *1/2.1", 0, true),
            ("[12]Subgoal 3", 12, false),
            ("[1]*1", 1, true),
        ];
        for (text, forcing_round, is_in_induction) in cases {
            let name = GoalName::parse(text);
            assert_eq!(name.forcing_round, forcing_round, "{text}");
            assert_eq!(name.is_in_induction, is_in_induction, "{text}");
            assert!(!name.is_of_proof_builder, "{text}");
        }
    }

    #[test]
    fn any_other_name_is_the_proof_builders() {
        for text in ["MAIN", "(MAIN . 1)", "*STARRED*"] {
            let name = GoalName::parse(text);
            assert!(name.is_of_proof_builder && !name.is_in_induction, "{text}");
        }
    }
}
