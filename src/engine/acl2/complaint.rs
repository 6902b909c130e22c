//! Finding, in what ACL2 printed, why it did not accept a form.

const ERROR_PHRASES: [&str; 2] = ["HARD ACL2 ERROR", "ACL2 Error"];
const OUT_OF_MEMORY_PHRASES: [&str; 3] = ["Heap exhausted", "is exhausted", "Cannot allocate"];
/// How much of a form's output is searched.
const KEPT_BYTES: usize = 64 << 10;
const MOST_WORDS: usize = 90;
const LAST_LINES: usize = 8;

/// The end of what ACL2 has printed since it last succeeded at something.
#[derive(Default)]
pub struct RecentOutput(String);

impl RecentOutput {
    pub fn add(&mut self, text: &str) {
        self.0 += text;
        if self.0.len() > 2 * KEPT_BYTES {
            let start = self.0.floor_char_boundary(self.0.len() - KEPT_BYTES);
            self.0.drain(..start);
        }
    }

    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// The first error, on one line.
    pub fn complaint(&self) -> Option<String> {
        let starts = ERROR_PHRASES.map(|phrase| self.0.find(phrase));
        let start = starts.into_iter().flatten().min()?;
        Some(first_paragraph(&self.0[start..]))
    }
}

pub fn of_raw_error(error: &str) -> String {
    let error = first_paragraph(error.trim_start());
    format!("ABORTING from raw Lisp: {error}")
}

/// On one line.
pub fn first_paragraph(text: &str) -> String {
    let is_in_paragraph = |line: &&str| !line.trim().is_empty() && !line.starts_with("*****");
    let lines = text.lines().take_while(is_in_paragraph);
    let words = lines.flat_map(str::split_whitespace).take(MOST_WORDS);
    words.collect::<Vec<_>>().join(" ")
}

/// ACL2 writes Latin-1, in which a source's UTF-8 comes back as it went in.
pub fn readable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

pub fn last_lines(output: &str) -> String {
    let lines: Vec<&str> = output
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    if lines.is_empty() {
        return "(nothing)".into();
    }
    lines[lines.len().saturating_sub(LAST_LINES)..].join("\n")
}

pub fn is_out_of_memory(output: &str) -> bool {
    OUT_OF_MEMORY_PHRASES
        .iter()
        .any(|phrase| output.contains(phrase))
}
