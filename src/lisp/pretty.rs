//! The pretty-printer, in ACL2's style: short forms on one line, arguments under the first.

use super::{Object, Style, deep};

const RIGHT_MARGIN: usize = 77;
/// ACL2 keeps a form on one line only when it is shorter than this.
const FLAT_WIDTH: usize = 40;
/// An object of more conses than this is abbreviated, to about `ABBREVIATED_ITEMS` items.
pub const LARGEST_IN_FULL: u32 = 20_000;
const ABBREVIATED_ITEMS: usize = 300;

/// A form with its atoms printed and its widths known.
struct Layout {
    shape: Shape,
    flat: usize,
    /// The width when broken in the preferred way.
    broken: usize,
}

enum Shape {
    Atom(String),
    Quoted(Box<Layout>),
    List(Vec<Layout>),
}

impl Style {
    /// `object` over as many lines as it needs, when it starts at `column`.
    pub fn pretty(&self, object: &Object, column: usize) -> String {
        let (depth, length) = if object.size() > LARGEST_IN_FULL {
            abbreviation(object)
        } else {
            (usize::MAX, usize::MAX)
        };
        let layout = self.layout(object, depth, length);
        let mut out = String::new();
        layout.write(&mut out, column, column + layout.flat <= FLAT_WIDTH);
        out
    }

    fn layout(&self, object: &Object, depth: usize, length: usize) -> Layout {
        if !object.is_cons() {
            return Layout::atom(self.flat(object, usize::MAX));
        }
        if depth == 0 {
            return Layout::atom("#".into());
        }
        deep(|| {
            if let Some(quoted) = object.unquoted() {
                let inner = self.layout(quoted, depth, length);
                return Layout {
                    flat: inner.flat + 1,
                    broken: inner.broken + 1,
                    shape: Shape::Quoted(inner.into()),
                };
            }
            let mut items: Vec<Layout> = object
                .iter()
                .take(length)
                .map(|item| self.layout(item, depth - 1, length))
                .collect();
            match object.nthcdr(items.len()) {
                rest if rest.is_cons() => items.push(Layout::atom("...".into())),
                rest if !rest.is_nil() => {
                    items.push(Layout::atom(format!(". {}", self.flat(rest, usize::MAX))))
                }
                _ => {}
            }
            Layout::list(items)
        })
    }
}

/// The depth and list length at which about `ABBREVIATED_ITEMS` items show.
fn abbreviation(object: &Object) -> (usize, usize) {
    const LENGTH: usize = 30;
    let (mut level, mut shown, mut depth) = (vec![object], 0, 0);
    while !level.is_empty() && shown < ABBREVIATED_ITEMS {
        level = level
            .iter()
            .flat_map(|list| list.iter().take(LENGTH))
            .collect();
        shown += level.len();
        depth += 1;
    }
    (depth, LENGTH)
}

impl Layout {
    fn atom(text: String) -> Self {
        let width = text.chars().count();
        Self {
            shape: Shape::Atom(text),
            flat: width,
            broken: width,
        }
    }

    fn list(items: Vec<Self>) -> Self {
        let flat = items.iter().map(|item| item.flat + 1).sum::<usize>() + 1;
        let widest = |items: &[Self]| items.iter().map(|item| item.broken).max().unwrap_or(0);
        let broken = match items.as_slice() {
            _ if flat < FLAT_WIDTH => flat,
            [head, args @ ..] if head.is_atom() => head.flat + widest(args) + 3,
            all => widest(all) + 2,
        };
        Self {
            shape: Shape::List(items),
            flat,
            broken,
        }
    }

    fn is_atom(&self) -> bool {
        match &self.shape {
            Shape::Atom(_) => true,
            Shape::Quoted(inner) => inner.is_atom(),
            Shape::List(_) => false,
        }
    }

    fn write(&self, out: &mut String, column: usize, flat: bool) {
        match &self.shape {
            Shape::Atom(text) => out.push_str(text),
            Shape::Quoted(inner) => {
                out.push('\'');
                inner.write(out, column + 1, flat);
            }
            Shape::List(items) => deep(|| {
                out.push('(');
                if flat
                    || self.flat < FLAT_WIDTH && column + self.flat <= RIGHT_MARGIN + FLAT_WIDTH / 2
                {
                    for (i, item) in items.iter().enumerate() {
                        out.push_str(if i == 0 { "" } else { " " });
                        item.write(out, column, true);
                    }
                } else {
                    self.write_broken(items, out, column);
                }
                out.push(')');
            }),
        }
    }

    fn write_broken(&self, items: &[Self], out: &mut String, column: usize) {
        let [
            Self {
                shape: Shape::Atom(head),
                flat,
                ..
            },
            args @ ..,
        ] = items
        else {
            return write_rows(items, out, column + 1);
        };
        out.push_str(head);
        // The arguments after these are a body, which goes two columns in.
        let leading = match head.as_str() {
            "IF" | "MV-LET" => 2,
            "LET" | "LET*" | "LAMBDA" | "CASE" => 1,
            _ => args.len(),
        };
        let (leading, body) = args.split_at(leading.min(args.len()));
        let slack = RIGHT_MARGIN.saturating_sub(column + self.broken - flat - 1);
        if slack > *flat || *flat <= 2 {
            out.push_str(if leading.is_empty() { "" } else { " " });
            write_rows(leading, out, column + flat + 2);
        } else if !leading.is_empty() {
            let column = column + slack.clamp(1, 5);
            new_line(out, column);
            write_rows(leading, out, column);
        }
        for item in body {
            new_line(out, column + 2);
            item.write(out, column + 2, false);
        }
    }
}

/// Writes items one under another, except that atoms join the short line after them.
fn write_rows(items: &[Layout], out: &mut String, column: usize) {
    let mut joins_next = vec![false; items.len()];
    let mut row = 0;
    for (i, item) in items.iter().enumerate().rev() {
        joins_next[i] = row > 0 && item.is_atom() && item.flat + 1 + row < FLAT_WIDTH;
        row = item.flat + if joins_next[i] { row + 1 } else { 0 };
    }
    for (i, item) in items.iter().enumerate() {
        let joined = i > 0 && joins_next[i - 1];
        if joined {
            out.push(' ');
        } else if i > 0 {
            new_line(out, column);
        }
        item.write(out, column, joined);
    }
}

/// Indentation stops at the margin, so that a deep term's text grows linearly.
fn new_line(out: &mut String, column: usize) {
    out.push('\n');
    out.extend(std::iter::repeat_n(' ', column.min(RIGHT_MARGIN)));
}

impl Drop for Layout {
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Atom(_)) {
            deep(|| self.shape = Shape::Atom(String::new()));
        }
    }
}
