//! `str::parse` for terms and patterns, with no world but the primitives.

use super::{Pattern, Term, Translator, Vocabulary};
use crate::error::Error;
use std::str::FromStr;

impl FromStr for Pattern {
    type Err = Error;

    /// Reads a term or `(:free (v ...) term)` in the ACL2 package, expanding the standard macros.
    fn from_str(text: &str) -> Result<Self, Error> {
        Translator::new(&Vocabulary::default())
            .accepting_unknown()
            .read_pattern(text)
            .map_err(|error| Error::input(&error).caused_by(error))
    }
}

impl FromStr for Term {
    type Err = Error;

    /// Reads a term in the ACL2 package, expanding the standard macros.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse::<Pattern>()?.ground() {
            Some(term) => Ok(term.clone()),
            None => Err(Error::input(":FREE makes a pattern, not a term.")),
        }
    }
}
