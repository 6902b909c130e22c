//! Fitting the paragraphs of an answer on one screen.

use super::{Printer, counted};
use std::fmt::{self, Write};

/// With the lines about the scope, and a hint, that makes 40.
const MOST_LINES: usize = 34;

pub(super) struct Screen {
    paragraphs: Vec<String>,
    lines_left: usize,
    /// How many paragraphs were shortened or left out.
    cut: usize,
}

impl Screen {
    pub fn new(printer: Printer) -> Self {
        Self {
            paragraphs: Vec::new(),
            lines_left: if printer.is_brief {
                MOST_LINES
            } else {
                usize::MAX
            },
            cut: 0,
        }
    }

    /// Adds the first of a paragraph's `versions` that fits. Each is whole lines.
    pub fn add(&mut self, versions: impl IntoIterator<Item = String>) {
        let mut is_cut = false;
        for version in versions {
            // A blank line comes after it.
            let lines = version.lines().count() + 1;
            if lines <= self.lines_left {
                self.lines_left -= lines;
                self.paragraphs.push(version);
                break;
            }
            is_cut = true;
        }
        self.cut += usize::from(is_cut);
    }

    pub fn write(self, out: &mut String) -> fmt::Result {
        out.push_str(&self.paragraphs.join("\n"));
        if self.cut > 0 {
            writeln!(
                out,
                "\nFor the rest of {}, add --all.",
                counted(self.cut, "part")
            )?;
        }
        Ok(())
    }
}
