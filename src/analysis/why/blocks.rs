//! What kept a hypothesis from being relieved, where no rule was tried on it.

use super::advice::Advice;
use super::attempt::Attempt;
use super::inquiry::{Inquiry, Match, Setting, hider_of};
use crate::error::Result;
use crate::lisp::{Symbol, s};
use crate::logic::{Rule, Rune, Subst, Term};
use crate::store::Source;
use crate::trace::UseKind;
use std::sync::Arc;

const MOST_SUBTERMS: usize = 40;
const MOST_DISABLED: usize = 2;

pub(crate) enum Block {
    /// A disabled rule matches a part of it.
    Disabled { rune: Rune, target: Term },
    /// It is under `HIDE`.
    Hidden,
    /// A variable's value is not rewritten again in a hypothesis, where `rewriter` could act on it.
    NotRewrittenAgain {
        variable: Symbol,
        value: Term,
        rewriter: Arc<Rule>,
        /// The hypothesis with `DOUBLE-REWRITE`.
        restated: Term,
    },
    /// A rewrite rule matches it, but this class of rule has its hypotheses only from type reasoning.
    OnlyByRewriting { rewriter: Rune, subst: Subst },
    /// Only the first match for the free variables was tried.
    MatchedOnce,
}

impl Block {
    /// `blocked` is the rule whose hypothesis it is.
    pub fn advice(&self, blocked: &Rune) -> Advice {
        let rune = blocked.clone();
        match self {
            Self::Disabled { rune, .. } => Advice::Enable(rune.clone()),
            Self::Hidden => Advice::Unhide,
            Self::NotRewrittenAgain { restated, .. } => Advice::RestateHyp {
                rune,
                hyp: restated.clone(),
            },
            Self::OnlyByRewriting { subst, .. } => Advice::Use {
                rune,
                subst: subst.clone(),
            },
            Self::MatchedOnce => Advice::MatchAll(rune),
        }
    }
}

/// For an application that failed at `hyp`, under `subst`.
pub(super) fn of_rewriting(
    inquiry: &Inquiry,
    setting: &Setting,
    attempt: &Attempt,
    hyp: &Term,
    subst: &Subst,
) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    let Some(obstacle) = attempt.obstacle() else {
        return Ok(blocks);
    };
    blocks.extend(not_rewritten_again(inquiry, setting, hyp, subst)?);
    if !attempt.bindings.is_empty()
        && let Some(own) = inquiry.match_of(&attempt.rune, &attempt.target, setting)?
        && own.listed.once
    {
        blocks.push(Block::MatchedOnce);
    }
    let atom = obstacle.strip_not().1;
    if atom.function() == Some(s::HIDE) {
        blocks.push(Block::Hidden);
    }
    blocks.extend(disabled(inquiry, setting, atom, |_| true)?);
    Ok(blocks)
}

/// For a failure of another `kind`.
pub(super) fn of_use(
    inquiry: &Inquiry,
    setting: &Setting,
    attempt: &Attempt,
    kind: UseKind,
) -> Result<Vec<Block>> {
    let Some(obstacle) = attempt.obstacle() else {
        return Ok(Vec::new());
    };
    let atom = obstacle.strip_not().1;
    if kind == UseKind::Meta {
        return disabled(inquiry, setting, atom, |_| true);
    }
    let mut blocks = disabled(inquiry, setting, atom, |rule| !rule.class.rewrites())?;
    let mut matches = inquiry.matches(atom, setting)?.into_iter();
    if let Some(rewriter) = matches.find(|it| it.is_enabled && it.rule.class.rewrites())
        && let Some(own) = inquiry.match_of(&attempt.rune, &attempt.target, setting)?
    {
        blocks.push(Block::OnlyByRewriting {
            rewriter: rewriter.rule.rune.clone(),
            subst: own.subst,
        });
    }
    Ok(blocks)
}

/// The disabled rules of a `wanted` class that match in `atom`: the user's own first, and then the
/// outermost. A library disables much on purpose, so its rules count only if they define the atom.
fn disabled(
    inquiry: &Inquiry,
    setting: &Setting,
    atom: &Term,
    wanted: impl Fn(&Rule) -> bool,
) -> Result<Vec<Block>> {
    let mut own = Vec::new();
    let mut others = Vec::new();
    for term in atom.subterms().take(MOST_SUBTERMS) {
        if hider_of(atom, term).is_some() {
            continue;
        }
        for Match {
            rule, is_enabled, ..
        } in inquiry.matches(term, setting)?
        {
            if is_enabled || !wanted(&rule) {
                continue;
            }
            let is_library = !matches!(
                inquiry.source(&rule.rune),
                Some(
                    Source::Own
                        | Source::Book {
                            is_system: false,
                            ..
                        }
                )
            );
            let block = Block::Disabled {
                rune: rule.rune.clone(),
                target: term.clone(),
            };
            if !is_library {
                own.push(block);
            } else if term == atom && Some(rule.rune.base()) == atom.function() {
                others.push(block);
            }
        }
    }
    Ok(own.into_iter().chain(others).take(MOST_DISABLED).collect())
}

/// Seeks a variable of `hyp` whose value an enabled rule would rewrite, under an equivalence that a
/// congruence allows just there.
fn not_rewritten_again(
    inquiry: &Inquiry,
    setting: &Setting,
    hyp: &Term,
    subst: &Subst,
) -> Result<Option<Block>> {
    let Some(proof) = setting.step.proof else {
        return Ok(None);
    };
    for call in hyp.subterms().take(MOST_SUBTERMS) {
        let Some(function) = call.function() else {
            continue;
        };
        for known in inquiry.rules_on(function, proof)?.iter() {
            let Some((index, equiv)) = known.rule.congruent_argument() else {
                continue;
            };
            let Some(variable) = call.args().get(index).and_then(Term::variable) else {
                continue;
            };
            let (Some(value), true) = (subst.get(variable), setting.enables(known.listed.nume))
            else {
                continue;
            };
            let acts =
                |it: &Match| it.is_enabled && it.rule.class.rewrites() && it.rule.equiv == equiv;
            if let Some(rewriter) = inquiry.matches(value, setting)?.into_iter().find(acts) {
                let mut args = call.args().to_vec();
                args[index] = Term::apply(s::DOUBLE_REWRITE, [Term::var(variable)]);
                return Ok(Some(Block::NotRewrittenAgain {
                    variable,
                    value: value.clone(),
                    rewriter: rewriter.rule,
                    restated: hyp.replaced(call, &call.with_args(args)),
                }));
            }
        }
    }
    Ok(None)
}
