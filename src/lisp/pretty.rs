//! The pretty-printer, in ACL2's style: short forms on one line, arguments under the first.

use super::{Object, Style, deep};
use std::ops::Range;

const RIGHT_MARGIN: usize = 77;
/// ACL2 keeps a form on one line only when it is shorter than this.
const FLAT_WIDTH: usize = 40;
/// How far a short form may pass the margin before it is broken.
const OVERHANG: usize = FLAT_WIDTH / 2;
/// How far a body, such as a `LET`'s, is indented.
const BODY_INDENT: usize = 2;
/// How far, at most, arguments are indented when they do not fit beside their operator.
const DEEPEST_INDENT: usize = 5;
/// An operator no wider than this always has its first argument beside it.
const NARROW_OPERATOR: usize = 2;

/// An object of more conses than this is abbreviated, to about `ABBREVIATED_ITEMS` items.
pub const LARGEST_IN_FULL: u32 = 20_000;
const ABBREVIATED_ITEMS: usize = 300;
const ABBREVIATED_LENGTH: usize = 30;

/// How much of an object is printed, as in ACL2's evisc-tuples.
#[derive(Clone, Copy)]
struct Evisceration {
    /// A list nested deeper prints as `#`.
    level: usize,
    /// A longer list ends in `...`.
    length: usize,
}

impl Evisceration {
    fn of(object: &Object) -> Self {
        if object.size() <= LARGEST_IN_FULL {
            return Self {
                level: usize::MAX,
                length: usize::MAX,
            };
        }
        let mut at_level = vec![object];
        let mut shown = 0;
        let mut level = 0;
        while !at_level.is_empty() && shown < ABBREVIATED_ITEMS {
            at_level = at_level
                .iter()
                .flat_map(|list| list.iter().take(ABBREVIATED_LENGTH))
                .collect();
            shown += at_level.len();
            level += 1;
        }
        Self {
            level,
            length: ABBREVIATED_LENGTH,
        }
    }
}

/// A form with its atoms printed and its widths known.
struct Layout {
    shape: Shape,
    /// What it prints, unless it is an operator or stands for something left out.
    form: Option<Object>,
    /// The width on one line.
    flat: usize,
    /// The width when broken in the preferred way.
    broken: usize,
    /// For an operator that takes a body, how many arguments come before that.
    body_start: Option<usize>,
}

enum Shape {
    Atom(String),
    Quoted(Box<Layout>),
    List(Vec<Layout>),
}

#[derive(Clone, Copy, PartialEq)]
enum Lines {
    One,
    AsNeeded,
}

/// Where a form was printed, in bytes.
pub struct Placed {
    pub form: Object,
    pub bytes: Range<usize>,
}

#[derive(Default)]
pub struct Printed {
    pub text: String,
    /// Outermost and leftmost first, without operators or the insides of quoted constants.
    pub forms: Vec<Placed>,
    places_forms: bool,
}

impl Printed {
    fn push(&mut self, character: char) {
        self.text.push(character);
    }

    fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }
}

impl Style {
    /// `object` over as many lines as it needs, when it starts at `column`.
    pub fn pretty(&self, object: &Object, column: usize) -> String {
        self.print(object, column, Printed::default()).text
    }

    /// Like [`Self::pretty`] at the left margin, with the place of each form.
    pub fn pretty_with_places(&self, object: &Object) -> Printed {
        let out = Printed {
            places_forms: true,
            ..Printed::default()
        };
        self.print(object, 0, out)
    }

    fn print(&self, object: &Object, column: usize, mut out: Printed) -> Printed {
        let layout = self.layout(object, Evisceration::of(object));
        let lines = if column + layout.flat <= FLAT_WIDTH {
            Lines::One
        } else {
            Lines::AsNeeded
        };
        layout.write(&mut out, column, lines);
        out
    }

    fn layout(&self, object: &Object, shown: Evisceration) -> Layout {
        if !object.is_cons() {
            let mut atom = Layout::atom(self.flat(object, usize::MAX));
            atom.body_start = self.body_start(object);
            atom.form = Some(object.clone());
            return atom;
        }
        if shown.level == 0 {
            return Layout::atom("#".into());
        }
        let mut layout = deep(|| match object.unquoted() {
            Some(quoted) => Layout::quoted(self.layout(quoted, shown)),
            None => self.list_layout(object, shown),
        });
        layout.form = Some(object.clone());
        layout
    }

    fn list_layout(&self, list: &Object, shown: Evisceration) -> Layout {
        let inside = Evisceration {
            level: shown.level - 1,
            ..shown
        };
        let mut items: Vec<Layout> = list
            .iter()
            .take(shown.length)
            .map(|item| self.layout(item, inside))
            .collect();
        if !list.car().is_cons() {
            items[0].form = None;
        }
        let rest = list.nthcdr(items.len());
        if rest.is_cons() {
            items.push(Layout::atom("...".into()));
        } else if !rest.is_nil() {
            items.push(Layout::atom(format!(". {}", self.flat(rest, usize::MAX))));
        }
        Layout::list(items)
    }

    /// Only an operator that prints with no package prefix has its body set apart.
    fn body_start(&self, operator: &Object) -> Option<usize> {
        let symbol = operator.symbol()?;
        let start = match symbol.name() {
            "IF" | "MV-LET" => 2,
            "LET" | "LET*" | "LAMBDA" | "CASE" => 1,
            _ => return None,
        };
        if symbol.is_keyword() || !self.packages.is_visible(&self.package, symbol) {
            return None;
        }
        Some(start)
    }
}

impl Layout {
    fn atom(text: String) -> Self {
        let width = text.chars().count();
        Self {
            shape: Shape::Atom(text),
            flat: width,
            broken: width,
            body_start: None,
            form: None,
        }
    }

    fn quoted(inner: Self) -> Self {
        Self {
            flat: inner.flat + 1,
            broken: inner.broken + 1,
            shape: Shape::Quoted(inner.into()),
            body_start: None,
            form: None,
        }
    }

    fn list(items: Vec<Self>) -> Self {
        let flat = items.iter().map(|item| item.flat + 1).sum::<usize>() + 1;
        let widest = |items: &[Self]| items.iter().map(|item| item.broken).max().unwrap_or(0);
        let broken = if flat < FLAT_WIDTH {
            flat
        } else if let [head, args @ ..] = items.as_slice()
            && head.is_atom()
        {
            head.flat + widest(args) + "( )".len()
        } else {
            widest(&items) + "()".len()
        };
        Self {
            shape: Shape::List(items),
            flat,
            broken,
            body_start: None,
            form: None,
        }
    }

    fn is_atom(&self) -> bool {
        match &self.shape {
            Shape::Atom(_) => true,
            Shape::Quoted(inner) => inner.is_atom(),
            Shape::List(_) => false,
        }
    }

    fn write(&self, out: &mut Printed, column: usize, lines: Lines) {
        match &self.form {
            Some(form) if out.places_forms => {
                let index = out.forms.len();
                out.forms.push(Placed {
                    form: form.clone(),
                    bytes: out.text.len()..out.text.len(),
                });
                self.write_shape(out, column, lines);
                out.forms[index].bytes.end = out.text.len();
            }
            _ => self.write_shape(out, column, lines),
        }
    }

    fn write_shape(&self, out: &mut Printed, column: usize, lines: Lines) {
        match &self.shape {
            Shape::Atom(text) => out.push_str(text),
            Shape::Quoted(inner) => {
                out.push('\'');
                let places_forms = std::mem::replace(&mut out.places_forms, false);
                inner.write(out, column + 1, lines);
                out.places_forms = places_forms;
            }
            Shape::List(items) => deep(|| {
                let fits = self.flat < FLAT_WIDTH && column + self.flat <= RIGHT_MARGIN + OVERHANG;
                out.push('(');
                if lines == Lines::One || fits {
                    write_line(items, out, column);
                } else {
                    self.write_broken(items, out, column);
                }
                out.push(')');
            }),
        }
    }

    /// Writes the items of this list, whose parenthesis is at `column`, over several lines.
    fn write_broken(&self, items: &[Self], out: &mut Printed, column: usize) {
        if let [head, args @ ..] = items
            && let Shape::Atom(operator) = &head.shape
        {
            out.push_str(operator);
            self.write_arguments(head, args, out, column);
        } else {
            write_rows(items, out, column + 1);
        }
    }

    fn write_arguments(&self, head: &Self, args: &[Self], out: &mut Printed, column: usize) {
        let body_start = head.body_start.unwrap_or(args.len()).min(args.len());
        let (leading, body) = args.split_at(body_start);
        if !leading.is_empty() {
            // The room that is left over when the arguments start under the operator.
            let slack = RIGHT_MARGIN.saturating_sub(column + self.broken - head.flat - 1);
            if slack > head.flat || head.flat <= NARROW_OPERATOR {
                out.push(' ');
                write_rows(leading, out, column + head.flat + "( ".len());
            } else {
                let indented = column + slack.clamp(1, DEEPEST_INDENT);
                new_line(out, indented);
                write_rows(leading, out, indented);
            }
        }
        for item in body {
            new_line(out, column + BODY_INDENT);
            item.write(out, column + BODY_INDENT, Lines::AsNeeded);
        }
    }
}

fn write_line(items: &[Layout], out: &mut Printed, column: usize) {
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.push(' ');
        }
        item.write(out, column, Lines::One);
    }
}

/// Writes items one under another, except that atoms join the short line after them.
fn write_rows(items: &[Layout], out: &mut Printed, column: usize) {
    let mut joins_next = vec![false; items.len()];
    let mut row_width = 0;
    for (index, item) in items.iter().enumerate().rev() {
        let joined_width = item.flat + 1 + row_width;
        joins_next[index] = row_width > 0 && item.is_atom() && joined_width < FLAT_WIDTH;
        row_width = if joins_next[index] {
            joined_width
        } else {
            item.flat
        };
    }
    for (index, item) in items.iter().enumerate() {
        if index == 0 {
            item.write(out, column, Lines::AsNeeded);
        } else if joins_next[index - 1] {
            out.push(' ');
            item.write(out, column, Lines::One);
        } else {
            new_line(out, column);
            item.write(out, column, Lines::AsNeeded);
        }
    }
}

/// Indentation stops at the margin, so that a deep term's text grows linearly.
fn new_line(out: &mut Printed, column: usize) {
    out.push('\n');
    out.text
        .extend(std::iter::repeat_n(' ', column.min(RIGHT_MARGIN)));
}

/// The derived drop would overflow the stack on a deep form.
impl Drop for Layout {
    fn drop(&mut self) {
        if !matches!(self.shape, Shape::Atom(_)) {
            deep(|| self.shape = Shape::Atom(String::new()));
        }
    }
}
