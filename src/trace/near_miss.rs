//! When a failed match is close enough to be worth a look.

use super::Monitor;
use crate::lisp::{Style, Symbol, deep};
use crate::logic::matching::unify;
use crate::logic::{Rule, Subst, Term, Translator, Vocabulary};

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
///         (target.args().first()?.function_name() == Some(wanted)).then(|| format!("Both begin with {wanted}."))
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
        let style = || vocabulary.style.clone();
        let abstraction = self.criterion("ABSTRACTION").map(|pattern| {
            Translator::new(vocabulary)
                .accepting_unknown()
                .term(pattern)
        });
        let criteria = [
            self.criterion("DEPTH")
                .and_then(|depth| Some(Standard::Depth(depth.natural()?, style()))),
            abstraction
                .transpose()?
                .map(|pattern| Standard::Abstraction(pattern, style())),
            self.criterion("LAMBDA")
                .filter(|wanted| !wanted.is_nil())
                .map(|_| Standard::Lambda),
        ];
        Ok(criteria.into_iter().flatten().collect())
    }
}

impl Criterion for Standard {
    fn judge(&self, rule: &Rule, target: &Term) -> Option<String> {
        let matches = |pattern: &Term| unify(pattern, target, &Subst::EMPTY).is_some();
        let (name, mut made) = (
            if rule.is_linear() {
                ":MAX-TERM"
            } else {
                ":LHS"
            },
            0,
        );
        match self {
            Self::Lambda => {
                let pattern = rule
                    .lhs
                    .map(&mut |term| term.is_lambda_object().then(|| gensym(&mut made)));
                let subst = unify(&pattern, target, &Subst::EMPTY).filter(|_| made > 0)?;
                let lambdas = (0..made).all(|mut n| {
                    gensym(&mut n)
                        .variable()
                        .and_then(|name| subst.get(name))
                        .is_some_and(Term::is_lambda_object)
                });
                lambdas.then(|| {
                    format!("{name} matches :TARGET except at one or more quoted LAMBDA constants.")
                })
            }
            Self::Depth(depth, style) => {
                let pattern = abstraction(&rule.lhs, *depth, &mut made);
                matches(&pattern).then(|| {
                    format!(
                        "The abstraction of {name} to depth {depth}, namely the pattern {}, matches :TARGET.",
                        pattern.flat(style, 400)
                    )
                })
            }
            Self::Abstraction(pattern, style) => matches(pattern).then(|| {
                format!(
                    "The :ABSTRACTION pattern provided in your monitor, {}, matches :TARGET.",
                    pattern.flat(style, 400)
                )
            }),
        }
    }
}

fn gensym(made: &mut u32) -> Term {
    *made += 1;
    Term::var(Symbol::acl2(&format!("GENSYM{}", *made - 1)))
}

/// `pattern` with a new variable for each call or constant that is `depth` calls deep.
fn abstraction(pattern: &Term, depth: u32, made: &mut u32) -> Term {
    match depth {
        _ if pattern.variable().is_some() => pattern.clone(),
        0 => gensym(made),
        _ => pattern.with_args(
            pattern
                .args()
                .iter()
                .map(|arg| deep(|| abstraction(arg, depth - 1, made)))
                .collect(),
        ),
    }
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
    let (mut found, mut agreed, mut subst) = (Vec::new(), 0, Subst::EMPTY);
    let mut pending = vec![(pattern, target, Vec::new())];
    while let Some((pattern, target, path)) = pending.pop().filter(|_| found.len() < 8) {
        if let Some(extended) = unify(pattern, target, &subst) {
            (subst, agreed) = (extended, pattern.counts().1.saturating_add(agreed));
        } else if pattern.same_head(target) {
            agreed = agreed.saturating_add(1);
            let parts = pattern.args().iter().zip(target.args()).enumerate().rev();
            pending.extend(parts.map(|(index, (pattern, target))| {
                (pattern, target, [path.as_slice(), &[index]].concat())
            }));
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
        let pattern = abstraction(&"(f (g (h x) x))".parse().unwrap(), 2, &mut 0);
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
