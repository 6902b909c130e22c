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
            if options.iter().any(|(earlier, _)| *earlier == key) {
                reject!("the {noun} {keyword} is given twice.");
            }
            options.push((key, value.clone()));
        }
        Ok(Self(options))
    }

    pub fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// Each value given for `key`, in any of the lists that were joined.
    pub fn all(&self, key: &str) -> Vec<&Object> {
        let given = self.iter().filter(|(given, _)| *given == key);
        given.map(|(_, value)| value).collect()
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

pub fn elements(list: &Object) -> Admitted<Vec<Object>> {
    match list.items() {
        Some(items) => Ok(items),
        None => reject!("{list} is not a list."),
    }
}
