//! The page's texts, each kept once, and the count of what did not fit.

use crate::view::counted;
use rustc_hash::FxHashMap;
use serde_json::Value;

/// In bytes.
pub(super) const LONGEST_TEXT: usize = 20_000;

/// JSON that is safe inside a `<script>` element.
pub(super) fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

#[derive(Default)]
pub(super) struct Texts {
    /// The page's data names them by index.
    pub all: Vec<String>,
    indices: FxHashMap<String, usize>,
    bytes: usize,
    /// Once they have this many bytes, new ones are left out.
    pub budget: usize,
    /// By the noun for what was left out.
    left_out: FxHashMap<&'static str, usize>,
}

impl Texts {
    /// The index of `text`, or of a stand-in if there is no room for it.
    pub fn add(&mut self, text: &str) -> usize {
        if self.bytes > self.budget && !self.indices.contains_key(text) {
            self.leave_out("text", 1);
            return self.index_of("(left out)");
        }
        self.index_of(&text[..text.floor_char_boundary(LONGEST_TEXT)])
    }

    fn index_of(&mut self, text: &str) -> usize {
        if let Some(&index) = self.indices.get(text) {
            return index;
        }
        let index = self.all.len();
        self.bytes += embedded(&text.into()).len();
        self.indices.insert(text.into(), index);
        self.all.push(text.into());
        index
    }

    pub fn leave_out(&mut self, noun: &'static str, count: usize) {
        if count > 0 {
            *self.left_out.entry(noun).or_default() += count;
        }
    }

    /// Phrases such as `12 goals`.
    pub fn left_out(&self) -> Vec<String> {
        let counts = self.left_out.iter();
        let mut phrases = Vec::from_iter(counts.map(|(noun, count)| counted(*count, noun)));
        phrases.sort();
        phrases
    }
}
