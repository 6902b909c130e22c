//! The rewriter's frames, in the words of ACL2's `cw-gstack`.

use super::{Printer, Shown, View, counted, written};
use crate::lisp::{Object, s};
use crate::logic::{Subst, Term};
use crate::trace::{Frame, FrameKind, Objective};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// Where a frame's term and its bindings start.
pub(super) const TERM_COLUMN: usize = 5;

/// ACL2 spells these out, and writes later ones as numbers.
const ORDINALS: [&str; 14] = [
    "zeroth",
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
];

/// A whole stack, outermost first.
impl View for [Frame] {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        for (frame, number) in self.iter().zip(1..) {
            write_frame(out, printer, number, frame)?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        let frame_json = |(frame, number): (&Frame, usize)| {
            json!({
                "number": number,
                "kind": frame.kind,
                "description": description(printer, frame),
                "term": term(printer, frame),
                "substitution": frame.alist.json(printer),
                "preserving": preserving(printer, frame),
                "geneqv": geneqv(printer, frame),
            })
        };
        self.iter().zip(1..).map(frame_json).collect()
    }
}

impl View for Subst {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        for (name, value) in self.iter() {
            let label = format!("{:TERM_COLUMN$}{} : ", "", printer.symbol(*name));
            writeln!(out, "{}", printer.term(value).labelled(&label))?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        self.iter()
            .map(|(name, value)| json!([printer.symbol(*name), printer.term(value)]))
            .collect()
    }
}

/// One frame of a stack by its number, which counts from 1; nothing if there is no such frame.
pub(crate) fn frame_text(printer: Printer, gstack: &[Frame], number: usize) -> Option<String> {
    let frame = gstack.get(number.checked_sub(1)?)?;
    Some(written(|out| write_frame(out, printer, number, frame)))
}

fn write_frame(out: &mut String, printer: Printer, number: usize, frame: &Frame) -> fmt::Result {
    writeln!(out, "{number}. {}", description(printer, frame))?;
    if let Some(term) = term(printer, frame) {
        let is_rewriting = frame.kind >= FrameKind::Literal;
        let comma = if is_rewriting { "," } else { "" };
        writeln!(out, "{}{comma}", term.indented(TERM_COLUMN))?;
    }
    if !frame.alist.is_empty() {
        writeln!(out, "   under the substitution")?;
        frame.alist.write(out, printer)?;
    }
    if let Some(equiv) = preserving(printer, frame) {
        writeln!(out, "   Preserving: {equiv}")?;
    }
    if let Some(geneqv) = geneqv(printer, frame) {
        writeln!(out, "{}", geneqv.labelled("   Geneqv: "))?;
    }
    Ok(())
}

fn term<'a>(printer: Printer<'a>, frame: &Frame) -> Option<Shown<'a>> {
    shown_term(frame).map(|term| printer.term(term))
}

pub(crate) fn shown_term(frame: &Frame) -> Option<&Term> {
    (frame.kind != FrameKind::Syntaxp).then_some(&frame.term)
}

pub(crate) fn preserving<'a>(printer: Printer<'a>, frame: &Frame) -> Option<Shown<'a>> {
    let equiv = frame.rule.as_ref()?.equiv;
    if !printer.shows_geneqv || equiv == s::EQUAL {
        return None;
    }
    Some(printer.symbol(equiv))
}

pub(crate) fn geneqv<'a>(printer: Printer<'a>, frame: &Frame) -> Option<Shown<'a>> {
    if !printer.shows_geneqv || frame.geneqv.is_nil() {
        return None;
    }
    Some(printer.object(&frame.geneqv))
}

pub(crate) fn description(printer: Printer, frame: &Frame) -> String {
    use FrameKind::*;
    let nth = ordinal(frame.position);
    let objective = frame.objective;
    let rewriting = |what: &str| format!("Rewriting (to {objective}) {what},");
    match frame.kind {
        Clause => "Simplifying the clause".into(),
        PotList => "Setting up the linear pot list for the clause".into(),
        Rule => {
            let rune = match &frame.rule {
                Some(rule) => printer.rune(&rule.rune),
                None => printer.object(&Object::NIL),
            };
            format!("Attempting to apply {rune} to")
        }
        Linear if objective == Objective::Simplify => {
            "Attempting to apply linear arithmetic to the clause".into()
        }
        Linear => format!("Attempting to apply linear arithmetic to {objective} the term list"),
        NonLinear => {
            let vars = counted(frame.term.args().len(), "var");
            format!("Attempting to apply non-linear arithmetic to the list of {vars}:")
        }
        Syntaxp => format!("Entering SYNTAXP for hypothesis {}", frame.position),
        Literal => rewriting(&format!("the atom of the {nth} literal")),
        Argument => rewriting(&format!("the {nth} argument")),
        Hypothesis => rewriting(&format!("the atom of the {nth} hypothesis")),
        HypothesisRhs => rewriting(&format!("the rhs of the {nth} hypothesis")),
        Body => rewriting("the body"),
        LambdaBody => rewriting("the lambda body"),
        LambdaObjectBody => rewriting("the body of the lambda object"),
        RewrittenBody => rewriting("the rewritten body"),
        Expansion => rewriting("the expansion"),
        Cars => rewriting("the equality of the cars"),
        Cdrs => rewriting("the equality of the cdrs"),
        Rhs => rewriting("the rhs of the conclusion"),
        Meta => rewriting("the result of the metafunction"),
        NthUpdate => rewriting("the result of the nth/update rewriter"),
        Product => rewriting("the product of two polys"),
        Forced => rewriting("a forced assumption"),
        ProofBuilder => rewriting("proof-builder top level"),
        Other => rewriting("a term"),
    }
}

fn ordinal(n: u32) -> String {
    if let Some(word) = ORDINALS.get(n as usize) {
        return (*word).into();
    }
    let is_teen = (11..=13).contains(&(n % 100));
    let suffix = match n % 10 {
        1 if !is_teen => "st",
        2 if !is_teen => "nd",
        3 if !is_teen => "rd",
        _ => "th",
    };
    format!("{n}{suffix}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn ordinals_are_words_and_then_numbers() {
        let spelled = [2, 13, 14, 21, 22, 23, 111].map(super::ordinal);
        let expected = [
            "second",
            "thirteenth",
            "14th",
            "21st",
            "22nd",
            "23rd",
            "111th",
        ];
        assert_eq!(spelled, expected);
    }
}
