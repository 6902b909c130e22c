//! A pattern and a target, with `<PAT>` and `<TAR>` where they first differ.

use crate::analysis::why::Mismatch;
use crate::lisp::{Symbol, deep};
use crate::logic::Term;
use crate::view::{Printer, View, counted, in_goal};
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Mismatch {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let difference = &self.first_difference;
        writeln!(out, "  Target{}:", in_goal(&self.goal))?;
        let lines = [
            ("    ", &self.target),
            ("  The pattern ", &marked_pattern(self)),
            ("  differs from ", &marked_target(self)),
            ("  where <PAT> is ", &difference.wanted),
            ("    and <TAR> is ", &difference.found),
        ];
        for (label, term) in lines {
            writeln!(out, "{}", printer.term(term).labelled(label))?;
        }
        if self.other_differences > 0 {
            let others = counted(self.other_differences, "other place");
            writeln!(out, "  and in {others}.")?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        json!({
            "goal": self.goal,
            "pattern": printer.term(&self.pattern),
            "target": printer.term(&self.target),
            "marked_pattern": printer.term(&marked_pattern(self)),
            "marked_target": printer.term(&marked_target(self)),
            "wanted": printer.term(&self.first_difference.wanted),
            "found": printer.term(&self.first_difference.found),
            "other_differences": self.other_differences,
        })
    }
}

fn marked_pattern(mismatch: &Mismatch) -> Term {
    marked(&mismatch.pattern, &mismatch.first_difference.path, "<PAT>")
}

fn marked_target(mismatch: &Mismatch) -> Term {
    marked(&mismatch.target, &mismatch.first_difference.path, "<TAR>")
}

/// `term` with the variable `mark` for the subterm that `path` leads to.
fn marked(term: &Term, path: &[usize], mark: &str) -> Term {
    let Some((&index, rest)) = path.split_first() else {
        return Term::var(Symbol::acl2(mark));
    };
    let mut args = term.args().to_vec();
    if let Some(arg) = args.get_mut(index) {
        *arg = deep(|| marked(arg, rest, mark));
    }
    term.with_args(args)
}
