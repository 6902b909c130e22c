//! The rewriter's frames, in the words of ACL2's `cw-gstack`.

use super::{Lens, Shown};
use crate::lisp::s;
use crate::logic::Subst;
use crate::trace::{Frame, FrameKind, Objective};
use serde::Serialize;
use std::fmt::{self, Write};

#[derive(Clone, Serialize)]
pub(crate) struct ShownFrame {
    pub number: usize,
    pub kind: FrameKind,
    pub description: String,
    pub term: Option<Shown>,
    pub substitution: Bindings,
    pub preserving: Option<Shown>,
    pub geneqv: Option<Shown>,
}

/// A substitution, as pairs of a variable and its term.
#[derive(Clone, Serialize)]
pub(crate) struct Bindings(Vec<(Shown, Shown)>);

impl fmt::Display for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|(name, value)| {
            writeln!(f, "     {name} : {}", value.at(name.to_string().len() + 8))
        })
    }
}

fn ordinal(n: u32) -> String {
    const WORDS: [&str; 14] = [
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
    let suffix = ["th", "st", "nd", "rd"]
        .get(n as usize % 10)
        .filter(|_| !(11..=13).contains(&(n % 100)))
        .unwrap_or(&"th");
    WORDS
        .get(n as usize)
        .map_or_else(|| format!("{n}{suffix}"), |word| (*word).into())
}

impl Lens<'_> {
    pub fn bindings(&self, subst: &Subst) -> Bindings {
        Bindings(
            subst
                .iter()
                .map(|(name, value)| (self.object(&(*name).into()), self.term(value)))
                .collect(),
        )
    }

    /// With `geneqv`, the frames also have the equivalences that ACL2 8.6 prints.
    pub fn frames(&self, gstack: &[Frame], geneqv: bool) -> Vec<ShownFrame> {
        let shown = gstack.iter().zip(1..).map(|(frame, number)| {
            let equiv = frame
                .rule
                .as_ref()
                .map(|rule| rule.equiv)
                .filter(|equiv| geneqv && *equiv != s::EQUAL);
            ShownFrame {
                number,
                kind: frame.kind,
                description: self.describe(frame),
                term: (frame.kind != FrameKind::Syntaxp).then(|| self.term(&frame.term)),
                substitution: self.bindings(&frame.alist),
                preserving: equiv.map(|equiv| self.object(&equiv.into())),
                geneqv: (geneqv && !frame.geneqv.is_nil()).then(|| self.object(&frame.geneqv)),
            }
        });
        shown.collect()
    }

    fn describe(&self, frame: &Frame) -> String {
        use FrameKind::*;
        let (nth, objective) = (ordinal(frame.position), frame.objective);
        let place = match frame.kind {
            Clause => return "Simplifying the clause".into(),
            PotList => return "Setting up the linear pot list for the clause".into(),
            Rule => {
                return format!(
                    "Attempting to apply {} to",
                    self.object(
                        &frame
                            .rule
                            .as_ref()
                            .map(|rule| rule.rune.0.clone())
                            .unwrap_or_default()
                    )
                );
            }
            Linear if objective == Objective::Simplify => {
                return "Attempting to apply linear arithmetic to the clause".into();
            }
            Linear => {
                return format!(
                    "Attempting to apply linear arithmetic to {objective} the term list"
                );
            }
            NonLinear => {
                return format!(
                    "Attempting to apply non-linear arithmetic to the list of {}:",
                    super::counted(frame.term.args().len(), "var")
                );
            }
            Syntaxp => return format!("Entering SYNTAXP for hypothesis {}", frame.position),
            Literal => &format!("the atom of the {nth} literal"),
            Argument => &format!("the {nth} argument"),
            Hypothesis => &format!("the atom of the {nth} hypothesis"),
            HypothesisRhs => &format!("the rhs of the {nth} hypothesis"),
            Body => "the body",
            LambdaBody => "the lambda body",
            LambdaObjectBody => "the body of the lambda object",
            RewrittenBody => "the rewritten body",
            Expansion => "the expansion",
            Cars => "the equality of the cars",
            Cdrs => "the equality of the cdrs",
            Rhs => "the rhs of the conclusion",
            Meta => "the result of the metafunction",
            NthUpdate => "the result of the nth/update rewriter",
            Product => "the product of two polys",
            Forced => "a forced assumption",
            ProofBuilder => "proof-builder top level",
            Other => "a term",
        };
        format!("Rewriting (to {objective}) {place},")
    }
}

impl fmt::Display for ShownFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}. {}", self.number, self.description)?;
        if let Some(term) = &self.term {
            writeln!(
                f,
                "     {}{}",
                term.at(5),
                if self.kind >= FrameKind::Literal {
                    ","
                } else {
                    ""
                }
            )?;
        }
        if !self.substitution.0.is_empty() {
            write!(f, "   under the substitution\n{}", self.substitution)?;
        }
        self.preserving
            .iter()
            .try_for_each(|equiv| writeln!(f, "   Preserving: {equiv}"))?;
        self.geneqv
            .iter()
            .try_for_each(|geneqv| writeln!(f, "   Geneqv: {}", geneqv.at(11)))
    }
}

pub(crate) fn text(frames: &[ShownFrame]) -> String {
    frames.iter().fold(String::new(), |mut text, frame| {
        _ = write!(text, "{frame}");
        text
    })
}
