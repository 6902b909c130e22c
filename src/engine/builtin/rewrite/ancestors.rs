//! The ancestors check, which stops backchaining that is going round or getting nowhere.

use crate::engine::builtin::terms::{same_atom, var_fn_count};
use crate::logic::{Rune, Term};
use crate::trace::Ancestors;

/// The comparison takes exponential time at worst, so a term this large is never called worse.
const TOO_LARGE_TO_COMPARE: u32 = 500;

/// What the hypotheses that are being relieved say of another.
pub enum Ancestry {
    /// Its negation is being relieved, so it may be assumed.
    Assumed,
    /// It looks like a step in a regress.
    Suspect,
    Fresh,
}

/// `hyp` is an instance of a hypothesis of the rule `rune`.
pub fn ancestors_check(hyp: &Term, rune: &Rune, ancestors: &Ancestors) -> Ancestry {
    let (is_negated, atom) = hyp.strip_not();
    for ancestor in ancestors.iter() {
        // A binding hypothesis has no runes, and is not something to be shown.
        if ancestor.runes.is_nil() {
            continue;
        }
        let (was_negated, earlier) = ancestor.hyp.strip_not();
        if same_atom(atom, earlier) {
            return if is_negated == was_negated {
                Ancestry::Suspect
            } else {
                Ancestry::Assumed
            };
        }
        if is_smaller(atom, earlier) {
            continue;
        }
        // A rule that comes back to its own hypothesis, no smaller, is likely to do so again.
        let is_regress = if *ancestor.runes.car() == rune.0 {
            atom.same_head(earlier)
        } else {
            worse_than(atom, earlier)
        };
        if is_regress {
            return Ancestry::Suspect;
        }
    }
    Ancestry::Fresh
}

/// Calls count most here, unlike in the term order, because a regress piles them up.
fn is_smaller(a: &Term, b: &Term) -> bool {
    let a = var_fn_count(a);
    let b = var_fn_count(b);
    (a.calls, a.variables, a.constants) < (b.calls, b.variables, b.constants)
}

/// Whether `a` is `b` with something more wrapped around it or its arguments.
fn worse_than(a: &Term, b: &Term) -> bool {
    if a.size() >= TOO_LARGE_TO_COMPARE {
        return false;
    }
    a.subterms()
        .any(|part| (part != a && part == b) || basic_worse_than(part, b))
}

/// The same, comparing the two from their tops.
fn basic_worse_than(a: &Term, b: &Term) -> bool {
    if b.variable().is_some() {
        return a != b && a.contains(b);
    }
    if b.is_quote() {
        return !a.is_quote() || var_fn_count(a) > var_fn_count(b);
    }
    if !a.same_head(b) || (a.size() == b.size() && var_fn_count(a) == var_fn_count(b)) {
        return false;
    }
    let is_atomic = |term: &Term| term.args().is_empty();
    let is_better = |a: &Term, b: &Term| (is_atomic(a) && !is_atomic(b)) || worse_than(b, a);
    let pairs = || a.args().iter().zip(b.args());
    !pairs().any(|(a, b)| is_better(a, b)) && pairs().any(|(a, b)| worse_than(a, b))
}
