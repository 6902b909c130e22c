//! The world that every run starts in. Most of it is ACL2's own axioms: see `NOTICE`.

use super::events::{Admitter, Mode};
use super::exports::EXPORTS;
use super::history::Source;
use super::prover::Host;
use super::world::{Function, Recognizer, TypeRule, World};
use crate::lisp::{Object, Reader, Style, Symbol, common_lisp_symbols, s};
use crate::logic::primitive;
use crate::logic::{Declaration, Term, TypeSet};
use std::path::PathBuf;
use std::rc::Rc;

const PRELUDE: &str = concat!(
    include_str!("lisp/functions.lisp"),
    include_str!("lisp/rules.lisp")
);

/// The recognizers whose types are built in.
const RECOGNIZERS: [(Symbol, TypeSet); 9] = [
    (s::ACL2_NUMBERP, TypeSet::NUMBER),
    (s::RATIONALP, TypeSet::RATIONAL),
    (s::INTEGERP, TypeSet::INTEGER),
    (s::COMPLEX_RATIONALP, TypeSet::COMPLEX),
    (s::CONSP, TypeSet::CONS),
    (s::STRINGP, TypeSet::STRING),
    (s::SYMBOLP, TypeSet::SYMBOL),
    (s::CHARACTERP, TypeSet::CHARACTER),
    (s::TRUE_LISTP, TypeSet::TRUE_LIST),
];

/// With `proving`, the prelude's definitions and theorems are checked, which only its test needs.
pub fn world(host: &dyn Host, proving: bool) -> Result<World, String> {
    let mode = if proving {
        Mode::ProvingPrelude
    } else {
        Mode::Prelude
    };
    let mut admitter = Admitter::new(primitive_world(), host, mode, PathBuf::new());
    let forms = Reader::all(PRELUDE.as_bytes(), &Style::default()).map_err(|error| error.cause)?;
    let lexorder = Symbol::acl2("LEXORDER");
    for form in forms {
        let name = form.nth(1);
        if let Err(why) = admitter.run(&form) {
            return Err(format!("in the prelude's {name}: {why}"));
        }
        // It is no primitive, and its definition has just replaced what was known of it.
        if name.is(s::TRUE_LISTP) {
            add_recognizers(&mut admitter.world);
        }
        if name.is(lexorder) {
            make_boolean(&mut admitter.world, lexorder);
        }
    }
    let ground_zero = Rc::new(admitter.current_theory());
    let mut world = admitter.world;
    add_import_lists(&mut world);
    world
        .theories
        .insert(Symbol::acl2("GROUND-ZERO"), ground_zero);
    world.history.source = Source::OWN;
    // The observer then gets one batch for each kind of declaration.
    world.news.sort_by_key(|(kind, _)| *kind);
    Ok(world)
}

fn primitive_world() -> World {
    let mut world = World::default();
    world.history.source = Source::prelude();
    let formals = ["X", "Y", "Z"].map(Symbol::acl2);
    for (name, arity) in primitive::with_arities() {
        let function = Function {
            formals: formals[..arity as usize].to_vec(),
            value_count: 1,
            has_verified_guards: true,
            is_system: true,
            ..Function::default()
        };
        world.add_function(name, function);
        world.add_rune(s::EXECUTABLE_COUNTERPART, name);
    }
    add_recognizers(&mut world);
    world
}

fn add_recognizers(world: &mut World) {
    for (name, set) in RECOGNIZERS {
        world.function_mut(name).recognizers = vec![Recognizer {
            rune: None,
            if_true: set,
            if_false: !set,
        }];
    }
}

/// Gives a stub the type-prescription that ACL2 has of its definition.
fn make_boolean(world: &mut World, name: Symbol) {
    let rune = world.add_rune(s::TYPE_PRESCRIPTION, name);
    let function = world.function_mut(name);
    let args: Vec<Term> = function.formals.iter().copied().map(Term::var).collect();
    function.types.push(Rc::new(TypeRule {
        rune,
        hyps: Vec::new(),
        term: Term::apply(name, args),
        set: TypeSet::BOOLEAN,
        variables: Vec::new(),
        stated: None,
    }));
}

/// Defines the two constants that a `defpkg` usually imports.
fn add_import_lists(world: &mut World) {
    let lisp = common_lisp_symbols()
        .iter()
        .map(|name| Symbol::acl2(name))
        .collect();
    add_symbol_list(world, "*ACL2-EXPORTS*", EXPORTS.all());
    add_symbol_list(world, "*COMMON-LISP-SYMBOLS-FROM-MAIN-LISP-PACKAGE*", lisp);
}

fn add_symbol_list(world: &mut World, name: &str, mut symbols: Vec<Symbol>) {
    symbols.sort_by(|a, b| a.order(*b));
    symbols.dedup();
    let name = Symbol::acl2(name).into();
    world.declare(Declaration::Constant, name, Object::symbols(&symbols));
}
