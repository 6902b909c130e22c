//! What ACL2 prints, cut at the marks that the hooks put between forms.

use std::sync::mpsc::Receiver;
use std::time::Duration;

const MARK: u8 = 1;
const ABORTING: &str = "ABORTING from raw Lisp";
/// The mark is written before the message that announces it, so this is only for a damaged ACL2.
const PATIENCE: Duration = Duration::from_secs(2);
/// How much of a form's output is searched for its complaint.
const KEPT: usize = 64 << 10;

pub struct Output {
    source: Receiver<Vec<u8>>,
    pending: Vec<u8>,
    /// The end of what the current form has printed.
    of_form: String,
}

/// ACL2 writes Latin-1, in which a source's UTF-8 comes back as it went in.
fn text(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(|&c| char::from(c)))
        })
        .collect()
}

impl Output {
    pub fn new(source: Receiver<Vec<u8>>) -> Self {
        Self {
            source,
            pending: Vec::new(),
            of_form: String::new(),
        }
    }

    /// The current form's output so far; or all the rest of it, which moves on to the next form.
    pub fn take(&mut self, to_the_end: bool) -> String {
        self.pending.extend(self.source.try_iter().flatten());
        let mut mark = self.pending.iter().position(|&c| c == MARK);
        while to_the_end && mark.is_none() {
            let Ok(more) = self.source.recv_timeout(PATIENCE) else {
                break;
            };
            mark = more
                .iter()
                .position(|&c| c == MARK)
                .map(|at| at + self.pending.len());
            self.pending.extend(more);
        }
        let taken = text(
            self.pending
                .drain(..mark.unwrap_or(self.pending.len()))
                .as_slice(),
        );
        self.pending
            .drain(..usize::from(to_the_end && mark.is_some()));
        self.of_form += &taken;
        self.of_form.drain(
            ..self
                .of_form
                .floor_char_boundary(self.of_form.len().saturating_sub(KEPT)),
        );
        taken
    }

    /// Everything left, once ACL2 has ended.
    pub fn rest(&mut self) -> String {
        while let Ok(more) = self.source.recv_timeout(Duration::from_millis(200)) {
            self.pending.extend(more);
        }
        self.pending.retain(|&c| c != MARK);
        text(&self.pending)
    }

    /// The first error in the form that has just ended, on one line.
    pub fn complaint(&mut self) -> String {
        let output = std::mem::take(&mut self.of_form);
        let starts = ["HARD ACL2 ERROR", "ACL2 Error", ABORTING].map(|phrase| output.find(phrase));
        let Some(start) = starts.into_iter().flatten().min() else {
            return "ACL2 did not accept it".into();
        };
        // Lisp's own message stands under a banner.
        let (heading, message) = match output[start..]
            .strip_prefix(ABORTING)
            .and_then(|rest| rest.split_once("Error:"))
        {
            Some((_, message)) => (format!("{ABORTING}: "), message.trim_start()),
            None => (String::new(), &output[start..]),
        };
        let paragraph = message
            .lines()
            .take_while(|line| !line.trim().is_empty() && !line.starts_with("*****"));
        heading
            + &paragraph
                .flat_map(str::split_whitespace)
                .take(90)
                .collect::<Vec<_>>()
                .join(" ")
    }
}

pub fn tail(output: &str) -> String {
    let output = output
        .find("PROVER CANNOT START")
        .map_or(output, |start| &output[start..]);
    let lines: Vec<&str> = output
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    if lines.is_empty() {
        "(nothing)".into()
    } else {
        lines[lines.len().saturating_sub(8)..].join("\n")
    }
}

pub fn is_out_of_memory(output: &str) -> bool {
    ["Heap exhausted", "is exhausted", "Cannot allocate"]
        .iter()
        .any(|phrase| output.contains(phrase))
}
