//! Rewriting a clause: each literal in turn, with the others assumed false.

use super::trivial_equivalences::Trivial;
use crate::engine::builtin::clause::{Clause, has_literal, tidy_from_the_end};
use crate::engine::builtin::clausify::clausify;
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::linear::PotList;
use crate::engine::builtin::prover::Ttree;
use crate::engine::builtin::rewrite::{Aim, Bkptr, Context, Rewriter};
use crate::engine::builtin::terms::{atom, has_lambda, is_transparent};
use crate::lisp::{Symbol, deep, s};
use crate::logic::{Rune, Subst, Term, TypeAlist};
use crate::trace::{Frame, FrameKind, Objective};
use std::rc::Rc;

/// The clauses that the rewriter's current clause comes to. `pot_list` has its inequalities.
pub(super) fn rewrite_clause(rewriter: &Rewriter, pot_list: &PotList) -> ProverResult<Vec<Clause>> {
    let whole = Term::sequence(rewriter.current_clause);
    let clause_rewriter = ClauseRewriter {
        rewriter,
        pot_list,
        frame: Frame::new(FrameKind::Clause, whole),
    };
    let mut clauses = Vec::new();
    clause_rewriter.rewrite_literals(&[], rewriter.current_clause, 0, &mut clauses)?;
    clauses.reverse();
    Ok(clauses)
}

struct ClauseRewriter<'a> {
    rewriter: &'a Rewriter<'a>,
    pot_list: &'a PotList,
    /// The frame at the bottom of each literal's stack.
    frame: Frame,
}

impl ClauseRewriter<'_> {
    /// Rewrites the literals that are `waiting`, after the `count` that have become `done`, and
    /// adds to `clauses` each case that is not proved.
    fn rewrite_literals(
        &self,
        done: &[Term],
        waiting: &[Term],
        count: usize,
        clauses: &mut Vec<Clause>,
    ) -> ProverResult<()> {
        let rewriter = self.rewriter;
        let Some((literal, rest)) = waiting.split_first() else {
            clauses.push(done.to_vec());
            return Ok(());
        };
        let others = [done, rest].concat();
        let mark = rewriter.mark();
        let Some(known) = rewriter.forward_chain(&others, Some(literal)) else {
            return Ok(());
        };
        rewriter.retract(mark);
        let context = self.context(&others, known.type_alist);
        let rewritten = self.rewrite_literal(literal, count, &others, &context)?;
        let segments = clausify(&rewritten, &others, rewriter.host)?;
        if segments == [std::slice::from_ref(literal)] {
            rewriter.retract(mark);
        }
        // A new literal may simplify or remove any other. A divider, which nothing can change,
        // keeps track of where the waiting ones end.
        let divider = Term::apply(Symbol::new("simplify", "divider"), []);
        for segment in segments.iter().rev() {
            let literals = [rest, std::slice::from_ref(&divider), done, segment].concat();
            let Some(case) = tidy_from_the_end(literals) else {
                continue;
            };
            let Some(case) = rewriter.remove_trivial_equivalences(case, Trivial::Constants) else {
                continue;
            };
            let divide = case.iter().position(|term| *term == divider).unwrap_or(0);
            let waiting = &case[..divide];
            let done = &case[divide + 1..];
            deep(|| self.rewrite_literals(done, waiting, count + 1, clauses))?;
        }
        Ok(())
    }

    /// The context for a literal, where the `others` are false.
    fn context(&self, others: &[Term], type_alist: TypeAlist) -> Context {
        // A literal must not be rewritten away by what came from itself, or from one already gone.
        let is_gone = |parent: usize| !others.contains(&self.rewriter.current_clause[parent]);
        let pot_list = Rc::new(self.pot_list.without(is_gone));
        let backchain_limit = self.rewriter.world.settings.backchain_limit;
        Context::new(self.frame.clone(), type_alist, pot_list, backchain_limit)
    }

    fn rewrite_literal(
        &self,
        literal: &Term,
        index: usize,
        others: &[Term],
        context: &Context,
    ) -> ProverResult<Term> {
        let rewriter = self.rewriter;
        let (is_negated, atom) = literal.strip_not();
        if rewriter.holds(|| rewriter.decide(atom, &context.type_alist) == Some(!is_negated)) {
            return Ok(Term::truth(true));
        }
        let mark = rewriter.mark();
        rewriter.show_ttree_from_here();
        let bkptr = Bkptr::nth(FrameKind::Literal, index);
        let aim = Aim::iff(Objective::Simplify);
        let atom = rewriter.rewrite(atom, &Subst::EMPTY, bkptr, &aim, context)?;
        let rewritten = if is_negated { atom.negated() } else { atom };
        let ttree = rewriter.retract(mark);
        // A hypothesis that only type reasoning finds true stays, as it may help to relieve others.
        if rewritten.is_nil()
            && is_only_type_reasoning(&ttree)
            && self.is_worth_keeping(literal, others, &context.type_alist)
        {
            return Ok(literal.clone());
        }
        rewriter.push_ttree(&ttree);
        Ok(rewritten)
    }

    /// Whether a hypothesis that follows from the others by types could still tell something.
    fn is_worth_keeping(&self, literal: &Term, others: &[Term], type_alist: &TypeAlist) -> bool {
        let rewriter = self.rewriter;
        let atom = atom(literal);
        let is_plain_fact = rewriter.world.equivalence(atom).is_none()
            && !has_lambda(atom)
            && !matches!(atom.function(), Some(s::IMPLIES | s::IF));
        is_plain_fact
            && !self.follows_from_recognizers(atom, others)
            && !has_literal(others, literal)
            && rewriter.open_transparent(atom).is_none()
            && !self.is_forward_chained(atom, others, type_alist)
    }

    /// Whether the compound recognizers among the `others` settle `term` by themselves.
    fn follows_from_recognizers(&self, term: &Term, others: &[Term]) -> bool {
        let rewriter = self.rewriter;
        let is_compound = |literal: &&Term| {
            let recognizer = rewriter.recognizer(atom(literal));
            recognizer.is_some_and(|recognizer| recognizer.rune.is_some())
        };
        let type_alist = rewriter.deny(others.iter().filter(is_compound), &TypeAlist::EMPTY);
        rewriter
            .decide(term, &type_alist.unwrap_or_default())
            .is_some()
    }

    /// Whether it took forward chaining to settle `atom`, which will then derive it again.
    fn is_forward_chained(&self, atom: &Term, others: &[Term], chained: &TypeAlist) -> bool {
        let rewriter = self.rewriter;
        let unchained = rewriter.deny(others.iter(), &TypeAlist::EMPTY);
        rewriter.decide(atom, chained).is_some()
            && rewriter
                .decide(atom, &unchained.unwrap_or_default())
                .is_none()
    }
}

fn is_only_type_reasoning(ttree: &Ttree) -> bool {
    let is_about_types =
        |rune: &Rune| rune.0.car().is(s::TYPE_PRESCRIPTION) || is_transparent(rune.base());
    ttree.runes.iter().all(is_about_types)
}
