//! What a run's prover had to work with: its rules, and each step's theory and hints.

use crate::error::Result;
use crate::lisp::{Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term};
use crate::store::{
    FunctionId, GoalName, Hints, ListedRule, ProofId, ProofRow, Scope, Source, StepId, StepRow,
    Theory, Trace, UseRow, World,
};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

/// Reads each thing once, since explanations ask for the same ones many times.
pub(crate) struct Inquiry<'a> {
    pub trace: &'a Trace,
    pub scope: &'a Scope,
    /// That of the scope's last proof. Absent if it was not recorded.
    pub world: Option<Arc<World>>,
    functions: FxHashMap<Symbol, FunctionId>,
    lists: Memo<(FunctionId, ProofId), Vec<KnownRule>>,
    settings: Memo<StepId, Setting>,
    uses: Memo<StepId, Vec<UseRow>>,
}

type Memo<Key, Value> = RefCell<FxHashMap<Key, Rc<Value>>>;

fn memoized<Key: Eq + Hash, Value>(
    memo: &Memo<Key, Value>,
    key: Key,
    read: impl FnOnce() -> Result<Value>,
) -> Result<Rc<Value>> {
    if let Some(known) = memo.borrow().get(&key) {
        return Ok(known.clone());
    }
    let value = Rc::new(read()?);
    memo.borrow_mut().insert(key, value.clone());
    Ok(value)
}

#[derive(Clone)]
pub(crate) struct KnownRule {
    pub rule: Arc<Rule>,
    pub listed: ListedRule,
}

/// A step, and what it was taken under.
pub(crate) struct Setting {
    pub step: StepRow,
    pub goal: Option<GoalName>,
    /// Its literals.
    pub clause: Vec<Term>,
    /// Absent if it was not recorded. There are then no hints either.
    pub theory: Option<Arc<Theory>>,
    pub hints: Hints,
}

/// A rule whose pattern matches a term.
pub(crate) struct Match {
    pub rule: Arc<Rule>,
    pub listed: ListedRule,
    pub subst: Subst,
    pub is_enabled: bool,
}

impl Setting {
    pub fn enables(&self, nume: Option<u32>) -> bool {
        match (&self.theory, nume) {
            (Some(theory), Some(nume)) => theory.is_enabled(nume),
            _ => true,
        }
    }

    /// Whether `term` is one of the goal's hypotheses.
    pub fn assumes(&self, term: &Term) -> bool {
        self.clause.contains(&term.negated())
    }
}

impl<'a> Inquiry<'a> {
    pub fn new(trace: &'a Trace, scope: &'a Scope) -> Result<Self> {
        let world = match scope.proofs.last() {
            Some(proof) => trace.world(proof)?,
            None => trace.last_world(scope.run.id)?,
        };
        Self::in_world(trace, scope, world)
    }

    pub fn of_proof(trace: &'a Trace, scope: &'a Scope, proof: &ProofRow) -> Result<Self> {
        Self::in_world(trace, scope, trace.world(proof)?)
    }

    fn in_world(trace: &'a Trace, scope: &'a Scope, world: Option<Arc<World>>) -> Result<Self> {
        Ok(Self {
            trace,
            scope,
            world,
            functions: trace.functions(scope.run.id)?,
            lists: Memo::default(),
            settings: Memo::default(),
            uses: Memo::default(),
        })
    }

    /// Absent if it never came up in the run.
    pub fn function(&self, symbol: Symbol) -> Option<FunctionId> {
        self.functions.get(&symbol).copied()
    }

    /// Absent if the world was not recorded, or lacks the rule.
    pub fn source(&self, rune: &Rune) -> Option<Source> {
        Some(self.world.as_ref()?.name(rune.base())?.source())
    }

    pub fn setting(&self, step: StepId) -> Result<Rc<Setting>> {
        memoized(&self.settings, step, || {
            let step = self.trace.step(step)?;
            let clause = self.trace.optional_term(step.clause)?;
            Ok(Setting {
                goal: self.trace.goal_name(step.id)?,
                clause: clause.map(|it| it.args().to_vec()).unwrap_or_default(),
                theory: self.trace.theory(&step)?,
                hints: self.trace.hints(&step)?.unwrap_or_default(),
                step,
            })
        })
    }

    pub fn uses_in(&self, step: StepId) -> Result<Rc<Vec<UseRow>>> {
        memoized(&self.uses, step, || self.trace.uses_in(step))
    }

    /// The rules that `function` triggers, of every class, if it came up.
    pub fn rules_on(&self, function: Symbol, proof: ProofId) -> Result<Rc<Vec<KnownRule>>> {
        let Some(function) = self.function(function) else {
            return Ok(Rc::default());
        };
        memoized(&self.lists, (function, proof), || {
            let mut rules = Vec::new();
            for listed in self.trace.listed_rules(function, proof)? {
                let rule = self.trace.rule(listed.id)?;
                rules.push(KnownRule { rule, listed });
            }
            Ok(rules)
        })
    }

    /// The rules whose patterns match `term`, enabled or not.
    pub fn matches(&self, term: &Term, setting: &Setting) -> Result<Vec<Match>> {
        let (Some(function), Some(proof)) = (term.function(), setting.step.proof) else {
            return Ok(Vec::new());
        };
        let mut matches = Vec::new();
        for known in self.rules_on(function, proof)?.iter() {
            if matches!(known.rule.class, RuleClass::Meta | RuleClass::Congruence) {
                continue;
            }
            if let Some(subst) = unify(&known.rule.lhs, term, &Subst::EMPTY) {
                matches.push(Match {
                    rule: known.rule.clone(),
                    listed: known.listed,
                    subst,
                    is_enabled: setting.enables(known.listed.nume),
                });
            }
        }
        Ok(matches)
    }

    /// The rule of `rune` that matches `target`.
    pub fn match_of(&self, rune: &Rune, target: &Term, setting: &Setting) -> Result<Option<Match>> {
        let mut matches = self.matches(target, setting)?.into_iter();
        Ok(matches.find(|it| it.rule.rune == *rune))
    }
}

/// A hypothesis without its `FORCE` or `CASE-SPLIT`.
pub(crate) fn unforced(hyp: &Term) -> &Term {
    match hyp.call() {
        Some((s::FORCE | s::CASE_SPLIT, [inner])) => inner,
        _ => hyp,
    }
}

/// The instance of a hypothesis. A free variable that has the name of one in the values gets a `?`.
pub(crate) fn instance_apart(hyp: &Term, subst: &Subst) -> Term {
    let mut whole = subst.clone();
    for name in hyp.variables() {
        let variable = Term::var(name);
        if subst.get(name).is_none() && subst.iter().any(|(_, value)| value.contains(&variable)) {
            let renamed = Symbol::new(name.package(), &format!("?{}", name.name()));
            whole = whole.push((name, Term::var(renamed)));
        }
    }
    hyp.instance(&whole)
}

/// A call of `HIDE` in `term` that has `part` in it.
pub(crate) fn hider_of<'t>(term: &'t Term, part: &Term) -> Option<&'t Term> {
    let hides = |it: &&Term| it.function() == Some(s::HIDE) && *it != part && it.contains(part);
    term.subterms().find(hides)
}

/// Whether `term` has `part` anywhere but under `HIDE`.
pub(crate) fn shows(term: &Term, part: &Term) -> bool {
    let blank_out = &mut |it: &Term| (it.function() == Some(s::HIDE)).then(|| Term::truth(true));
    term.map(blank_out).contains(part)
}
