//! When a failed match is close enough to be worth a look.

use super::Monitor;
use crate::lisp::{Object, Style, Symbol, deep};
use crate::logic::matching::unify;
use crate::logic::{Rule, Subst, Term, Translator, Vocabulary};

/// What is kept, in place of the criteria met, for a rule whose equivalence was not allowed.
pub(crate) const REFINEMENT_FAILURE: &str = "Its equivalence is not a refinement of the geneqv.";
/// The longest pattern within a sentence, in bytes.
const LONGEST_PATTERN: usize = 400;
const MOST_DIFFERENCES: usize = 8;

/// Judges whether a rule that did not match a target came close.
///
/// ```
/// use prover::{Criterion, Engine, Recording, Rule, Term};
///
/// /// The pattern and the target agree in their first arguments' function symbols.
/// struct SameFirstCall;
///
/// impl Criterion for SameFirstCall {
///     fn judge(&self, rule: &Rule, target: &Term) -> Option<String> {
///         let wanted = rule.lhs().args().first()?.function_name()?;
///         let found = target.args().first()?.function_name()?;
///         (found == wanted).then(|| format!("Both begin with {wanted}."))
///     }
/// }
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let db = folder.path().join("trace.db");
/// let recording = Recording::new("examples/near-miss.lisp", db).engine(Engine::Builtin);
/// assert!(recording.monitor("peel").criterion(SameFirstCall).run()?.near_misses() > 0);
/// # Ok::<(), prover::Error>(())
/// ```
pub trait Criterion {
    /// A sentence that says how `target` is a near miss for `rule`, if it is one.
    fn judge(&self, rule: &Rule, target: &Term) -> Option<String>;
}

/// The criteria that a monitor can name.
pub(crate) enum Standard {
    Lambda,
    Depth(u32, Style),
    Abstraction(Term, Style),
}

impl Monitor {
    pub fn near_miss_criteria(&self, vocabulary: &Vocabulary) -> Result<Vec<Standard>, String> {
        let style = &vocabulary.style;
        let mut criteria = Vec::new();
        if let Some(depth) = self.criterion("DEPTH").and_then(Object::natural) {
            criteria.push(Standard::Depth(depth, style.clone()));
        }
        if let Some(form) = self.criterion("ABSTRACTION") {
            let pattern = Translator::new(vocabulary).accepting_unknown().term(form)?;
            criteria.push(Standard::Abstraction(pattern, style.clone()));
        }
        if self.has_flag("LAMBDA") {
            criteria.push(Standard::Lambda);
        }
        Ok(criteria)
    }

    pub fn wants_refinement_failures(&self) -> bool {
        self.has_flag("RF")
    }

    fn has_flag(&self, name: &str) -> bool {
        self.criterion(name).is_some_and(|value| !value.is_nil())
    }
}

impl Criterion for Standard {
    fn judge(&self, rule: &Rule, target: &Term) -> Option<String> {
        let name = if rule.is_linear() {
            ":MAX-TERM"
        } else {
            ":LHS"
        };
        match self {
            Self::Lambda => {
                if !matches_but_for_lambdas(&rule.lhs, target) {
                    return None;
                }
                Some(format!(
                    "{name} matches :TARGET except at one or more quoted LAMBDA constants."
                ))
            }
            Self::Depth(depth, style) => {
                let pattern = abstraction(&rule.lhs, *depth, &mut Gensyms::default());
                unify(&pattern, target, &Subst::EMPTY)?;
                let pattern = pattern.flat(style, LONGEST_PATTERN);
                Some(format!(
                    "The abstraction of {name} to depth {depth}, namely the pattern {pattern}, \
                     matches :TARGET."
                ))
            }
            Self::Abstraction(pattern, style) => {
                unify(pattern, target, &Subst::EMPTY)?;
                let pattern = pattern.flat(style, LONGEST_PATTERN);
                Some(format!(
                    "The :ABSTRACTION pattern provided in your monitor, {pattern}, matches :TARGET."
                ))
            }
        }
    }
}

/// The new variables of one pattern.
#[derive(Default)]
struct Gensyms {
    made: Vec<Symbol>,
}

impl Gensyms {
    fn make(&mut self) -> Term {
        let name = Symbol::acl2(&format!("GENSYM{}", self.made.len()));
        self.made.push(name);
        Term::var(name)
    }
}

/// Whether `pattern` has quoted lambda objects, and would match if each could be any other.
fn matches_but_for_lambdas(pattern: &Term, target: &Term) -> bool {
    let mut gensyms = Gensyms::default();
    let looser = pattern.map(&mut |term| term.is_lambda_object().then(|| gensyms.make()));
    let Some(subst) = unify(&looser, target, &Subst::EMPTY) else {
        return false;
    };
    let is_lambda = |name: &Symbol| subst.get(*name).is_some_and(Term::is_lambda_object);
    !gensyms.made.is_empty() && gensyms.made.iter().all(is_lambda)
}

/// `pattern` with a new variable for each call or constant that is `depth` calls deep.
fn abstraction(pattern: &Term, depth: u32, gensyms: &mut Gensyms) -> Term {
    if pattern.variable().is_some() {
        return pattern.clone();
    }
    if depth == 0 {
        return gensyms.make();
    }
    let mut args = Vec::new();
    for arg in pattern.args() {
        args.push(deep(|| abstraction(arg, depth - 1, gensyms)));
    }
    pattern.with_args(args)
}

/// A place where a pattern and a target disagree.
pub(crate) struct Difference {
    /// The way down to it, by argument indices.
    pub path: Vec<usize>,
    /// The pattern's subterm, with the variables bound so far filled in.
    pub wanted: Term,
    pub found: Term,
}

/// The first few places where matching fails, and how many of the pattern's calls do agree.
pub(crate) fn differences(pattern: &Term, target: &Term) -> (Vec<Difference>, u32) {
    let mut found = Vec::new();
    let mut agreed = 0_u32;
    let mut subst = Subst::EMPTY;
    let mut pending = vec![(pattern, target, Vec::new())];
    while found.len() < MOST_DIFFERENCES
        && let Some((pattern, target, path)) = pending.pop()
    {
        if let Some(extended) = unify(pattern, target, &subst) {
            subst = extended;
            agreed = agreed.saturating_add(pattern.call_count());
        } else if pattern.same_head(target) {
            agreed = agreed.saturating_add(1);
            let args = pattern.args().iter().zip(target.args());
            for (index, (pattern, target)) in args.enumerate().rev() {
                let mut longer = path.clone();
                longer.push(index);
                pending.push((pattern, target, longer));
            }
        } else {
            found.push(Difference {
                path,
                wanted: pattern.instance(&subst),
                found: target.clone(),
            });
        }
    }
    (found, agreed)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn abstraction_keeps_variables_as_the_paper_does() {
        let pattern = abstraction(
            &"(f (g (h x) x))".parse().unwrap(),
            2,
            &mut Gensyms::default(),
        );
        assert_eq!(pattern.to_string(), "(F (G GENSYM0 X))");
    }

    #[test]
    fn a_repeated_variable_is_a_difference() {
        let (found, _) = differences(
            &"(f x (g x))".parse().unwrap(),
            &"(f a (g b))".parse().unwrap(),
        );
        let found: Vec<_> = found
            .iter()
            .map(|d| (d.path.clone(), d.wanted.to_string(), d.found.to_string()))
            .collect();
        assert_eq!(found, [(vec![1, 0], "A".into(), "B".into())]);
    }
}
