//! The logical world: what has been defined and proved. Cloning it is the way to undo.

use super::history::History;
use super::lambda_list::LambdaList;
use crate::lisp::{Fingerprint, Object, Symbol, s};
use crate::logic::{Declaration, Rule, Rune, Term, TypeSet, Vocabulary};
use crate::persistent::{Map, Vector};
use rustc_hash::FxHashSet;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

/// A rewrite, definition or linear rule, with what steers its use.
pub struct Lemma {
    pub rule: Arc<Rule>,
    /// Pairs of variables that it swaps: it applies only if that moves the smaller term forward.
    pub loop_stopper: Vec<(Symbol, Symbol)>,
    /// Each hypothesis's backchain limit.
    pub limits: Vec<Option<u32>>,
    /// Whether only the first binding of free variables is tried.
    pub match_once: bool,
    /// For a recursive definition, each function of its clique and which arguments control it.
    pub controllers: Vec<(Symbol, Vec<bool>)>,
}

impl Lemma {
    /// Which arguments control the recursion of `call`, if it calls a function of the clique.
    pub fn controllers_of(&self, call: &Term) -> Option<&[bool]> {
        let function = call.function()?;
        let (_, flags) = self
            .controllers
            .iter()
            .find(|(name, _)| *name == function)?;
        Some(flags)
    }
}

/// Under `hyps`, `term` has a type in `set` or equals one of `variables`.
pub struct TypeRule {
    pub rune: Rune,
    pub hyps: Vec<Term>,
    pub term: Term,
    pub set: TypeSet,
    pub variables: Vec<Symbol>,
    /// A theorem's conclusion. A rule that was deduced from a definition has none.
    pub stated: Option<Term>,
}

/// What a one-argument function's truth, and its falsity, say of its argument's type.
#[derive(Clone)]
pub struct Recognizer {
    /// A compound recognizer's rule. A primitive recognizer has none.
    pub rune: Option<Rune>,
    pub if_true: TypeSet,
    pub if_false: TypeSet,
}

/// Where an instance of `trigger` occurs and `hyps` are known, `conclusions` may be assumed.
pub struct ForwardRule {
    pub rune: Rune,
    pub trigger: Term,
    pub hyps: Vec<Term>,
    pub conclusions: Vec<Term>,
}

/// Keeping `inside` at one argument keeps `outside` for the call.
#[derive(Clone)]
pub struct Congruence {
    pub rune: Rune,
    pub argument: usize,
    pub inside: Symbol,
    pub outside: Symbol,
}

/// Under `hyps`, `variable` is `constructor`, which is made of `destructors` of it.
pub struct ElimRule {
    pub rune: Rune,
    pub hyps: Vec<Term>,
    pub constructor: Term,
    pub variable: Symbol,
    pub destructors: Vec<Term>,
}

/// One path through a recursive function's body, with the recursive calls on it.
#[derive(Clone)]
pub struct Case {
    pub tests: Vec<Term>,
    pub calls: Vec<Term>,
}

/// All that is known of a function symbol, with the rules that are about its calls.
#[derive(Clone, Default)]
pub struct Function {
    pub formals: Vec<Symbol>,
    /// As written. A primitive or constrained function has none.
    pub body: Option<Term>,
    /// How many values it returns.
    pub value_count: usize,
    pub is_program: bool,
    /// Whether ACL2 would by now have verified its guards, or failed to. No proof is made here.
    pub has_verified_guards: bool,
    /// The functions whose guards must be verified before its own.
    pub unchecked_callees: Vec<Symbol>,
    /// Whether the prelude defines it, so that the prover may rely on its meaning.
    pub is_system: bool,
    pub is_equivalence: bool,
    /// Its definition, or the constraints on it.
    pub axioms: Vec<Term>,
    /// The functions that it is recursive with, itself among them.
    pub clique: Vec<Symbol>,
    /// The induction that it suggests, and which formals its measure is of.
    pub cases: Vec<Case>,
    pub measured: Vec<bool>,
    /// Its `:measure`, as written.
    pub given_measure: Option<Object>,
    /// How far it is from the primitives: ACL2's level number.
    pub level: u32,
    /// The rule that `:expand` uses.
    pub definition: Option<Rc<Lemma>>,
    /// In each list of rules the newest comes first.
    pub lemmas: Vec<Rc<Lemma>>,
    pub linear: Vec<Rc<Lemma>>,
    pub types: Vec<Rc<TypeRule>>,
    pub recognizers: Vec<Recognizer>,
    pub forward: Vec<Rc<ForwardRule>>,
    pub congruences: Vec<Congruence>,
    pub elims: Vec<Rc<ElimRule>>,
}

pub struct Macro {
    pub formals: LambdaList,
    pub guard: Term,
    pub body: Term,
}

/// A relation that has no endless descent among the objects that `domain` recognizes.
#[derive(Clone, Copy)]
pub struct WellFounded {
    pub relation: Symbol,
    pub domain: Symbol,
}

impl WellFounded {
    pub const ORDINALS: Self = Self {
        relation: s::O_LESS,
        domain: s::O_P,
    };
}

/// The runes that are disabled, so that a new rule starts enabled.
#[derive(Clone, Default)]
pub struct Theory(pub Rc<FxHashSet<Fingerprint>>);

impl Theory {
    pub fn enables(&self, rune: &Rune) -> bool {
        !self.0.contains(&rune.0.fingerprint())
    }

    pub fn disable(&mut self, rune: &Rune) {
        Rc::make_mut(&mut self.0).insert(rune.0.fingerprint());
    }
}

#[derive(Clone, Default)]
pub struct World {
    pub vocabulary: Vocabulary,
    functions: Map<Symbol, Rc<Function>>,
    pub macros: Map<Symbol, Rc<Macro>>,
    pub theorems: Map<Symbol, Term>,
    /// What each name was introduced as, to tell a repeated event from a clash.
    pub signatures: Map<Symbol, Object>,
    pub axioms: Vec<Term>,
    /// Every rune, oldest first. Its place is its nume.
    pub runes: Vector<Rune>,
    pub history: History,
    /// The enabled runes of each named theory.
    pub theories: Map<Symbol, Rc<Vec<Rune>>>,
    /// The current theory.
    pub theory: Theory,
    /// The books and encapsulates so far, so that a repeated one is redundant.
    pub books: Vec<PathBuf>,
    pub encapsulates: Vec<Object>,
    /// The well-founded relations, beside that of the ordinals.
    pub well_founded: Vec<WellFounded>,
    pub settings: Settings,
    /// Declarations that the observer has not had yet.
    pub news: Vec<(Declaration, Object)>,
}

/// The rewriter's call depth limit until it is set, as in ACL2.
const DEFAULT_DEPTH_LIMIT: u32 = 1000;

/// When a definition's guards are verified, if it does not say.
#[derive(Clone, Copy)]
pub enum Eagerness {
    Never,
    IfGuarded,
    Always,
}

/// ACL2's `acl2-defaults-table`. A change to it ends with its book or `encapsulate`.
#[derive(Clone)]
pub struct Settings {
    pub depth_limit: u32,
    pub step_limit: Option<u64>,
    pub backchain_limit: Option<u32>,
    pub program_mode: bool,
    pub ignore_ok: bool,
    pub irrelevant_formals_ok: bool,
    pub eagerness: Eagerness,
    pub well_founded: WellFounded,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            depth_limit: DEFAULT_DEPTH_LIMIT,
            step_limit: None,
            backchain_limit: None,
            program_mode: false,
            ignore_ok: false,
            irrelevant_formals_ok: false,
            eagerness: Eagerness::IfGuarded,
            well_founded: WellFounded::ORDINALS,
        }
    }
}

impl World {
    pub fn function(&self, name: Symbol) -> Option<&Function> {
        self.functions.get(&name).map(|function| &**function)
    }

    /// The same pointer for as long as nothing about the function changes.
    pub fn shared_function(&self, name: Symbol) -> Option<&Rc<Function>> {
        self.functions.get(&name)
    }

    /// The function that `term` calls.
    pub fn called(&self, term: &Term) -> Option<&Function> {
        self.function(term.function()?)
    }

    /// The rewrite rules and definitions for the function that `term` calls.
    pub fn lemmas(&self, term: &Term) -> &[Rc<Lemma>] {
        self.called(term).map_or(&[], |function| &function.lemmas)
    }

    /// The linear rules for the function that `term` calls.
    pub fn linear_lemmas(&self, term: &Term) -> &[Rc<Lemma>] {
        self.called(term).map_or(&[], |function| &function.linear)
    }

    /// The rule that `:expand` uses on `term`.
    pub fn definition(&self, term: &Term) -> Option<&Lemma> {
        self.called(term)?.definition.as_deref()
    }

    pub fn function_mut(&mut self, name: Symbol) -> &mut Function {
        Rc::make_mut(self.functions.value_mut(name))
    }

    /// A function, to add a rule of the newest theorem to one of its lists.
    pub fn trigger_mut(&mut self, name: Symbol) -> &mut Function {
        self.history.add_trigger(name);
        self.function_mut(name)
    }

    /// Starts the runes of a function or a theorem.
    pub fn add_name(&mut self, name: Symbol) {
        self.history.add(name, self.runes.len());
    }

    pub fn add_function(&mut self, name: Symbol, function: Function) {
        let arity = Object::Int(function.formals.len() as i64);
        self.declare(Declaration::Function, name.into(), arity);
        self.functions.insert(name, Rc::new(function));
    }

    pub fn declare(&mut self, kind: Declaration, name: Object, value: Object) {
        self.vocabulary.declare(kind, &name, &value);
        self.news.push((kind, Object::cons(name, value)));
    }

    pub fn add_rune(&mut self, class: Symbol, name: Symbol) -> Rune {
        self.add_name(name);
        let rune = Rune::new(class, name);
        self.runes.push(rune.clone());
        rune
    }

    pub fn is_equivalence(&self, name: Symbol) -> bool {
        if name == s::EQUAL || name == s::IFF {
            return true;
        }
        self.function(name)
            .is_some_and(|function| function.is_equivalence)
    }

    /// The relation and the two sides, if `term` calls an equivalence.
    pub fn equivalence<'t>(&self, term: &'t Term) -> Option<(Symbol, &'t Term, &'t Term)> {
        match term.call()? {
            (relation, [left, right]) if self.is_equivalence(relation) => {
                Some((relation, left, right))
            }
            _ => None,
        }
    }

    /// The functions that `terms` call, and those that their axioms call in turn.
    pub fn supporters(&self, terms: &[Term]) -> Vec<Symbol> {
        let mut pending = terms.to_vec();
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            for name in term.functions() {
                if seen.insert(name)
                    && let Some(function) = self.function(name)
                {
                    pending.extend_from_slice(&function.axioms);
                }
            }
        }
        let mut found = Vec::from_iter(seen);
        found.sort_by(|a, b| a.order(*b));
        found
    }

    /// The level number of the function that `term` calls.
    pub fn level(&self, term: &Term) -> u32 {
        self.called(term).map_or(0, |function| function.level)
    }
}
