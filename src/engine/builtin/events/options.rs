//! The keywords and values at the end of an event, a hint or a rule class.

use super::rejection::{Admitted, reject, unsupported};
use crate::lisp::Object;

/// Each keyword's name and its value, in the order given.
#[derive(Default)]
pub struct Options(Vec<(&'static str, Object)>);

impl Options {
    /// The options in `list`, which must all be `known`.
    pub fn parse(list: &[Object], known: &[&str]) -> Admitted<Self> {
        Self::parse_as("option", list, known)
    }

    /// The same, calling an unknown one a `noun`.
    pub fn parse_as(noun: &str, list: &[Object], known: &[&str]) -> Admitted<Self> {
        let mut options = Vec::new();
        for pair in list.chunks(2) {
            let keyword = &pair[0];
            let (Some(key), Some(value)) = (keyword.keyword(), pair.get(1)) else {
                reject!("{keyword} is where a keyword and its value should be.");
            };
            if !known.contains(&key) {
                unsupported!("the {noun} {keyword}");
            }
            options.push((key, value.clone()));
        }
        Ok(Self(options))
    }

    /// The first value given for `key`.
    pub fn get(&self, key: &str) -> Option<&Object> {
        let (_, value) = self.iter().find(|(given, _)| *given == key)?;
        Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Object)> {
        self.0.iter().map(|(key, value)| (*key, value))
    }
}
