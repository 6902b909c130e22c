//! The world that every run starts in.

use super::events::{Admitted, Admitter, Mode};
use super::prover::Host;
use super::world::{Function, Recognizer, World};
use crate::lisp::{Object, Reader, Style, Symbol, common_lisp_symbols, s};
use crate::logic::primitive::PRIMITIVES;
use crate::logic::{Declaration, TypeSet, macros};
use std::rc::Rc;

const PRELUDE: &str = concat!(
    include_str!("lisp/functions.lisp"),
    include_str!("lisp/rules.lisp")
);

/// The names of events and hints that a package will want, beside those that the prelude defines.
const EXPORTED: &str = "DEFTHM DEFTHMD DEFUND DEFAXIOM DEFSTUB DEFCONST DEFEQUIV DEFCONG DEFTHEORY DEFPKG THM MUTUAL-RECURSION ENCAPSULATE LOCAL \
    INCLUDE-BOOK IN-THEORY ENABLE DISABLE E/D THEORY CURRENT-THEORY UNION-THEORIES SET-DIFFERENCE-THEORIES UNIVERSAL-THEORY XARGS VERIFY-GUARDS \
    ADD-MACRO-FN ADD-MACRO-ALIAS PROGRAM LOGIC SET-IGNORE-OK VALUE-TRIPLE ASSERT-EVENT BRR BRR@ MONITOR MONITOR! UNMONITOR => MEMBER-EQ ASSOC-EQ \
    UNION-EQ SUBSETP-EQ NO-DUPLICATESP SET-DIFFERENCE-EQ PREPROCESS SIMPLIFY ELIMINATE-DESTRUCTORS FERTILIZE GENERALIZE ELIMINATE-IRRELEVANCE";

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
pub fn world(host: &dyn Host, proving: bool) -> Admitted<World> {
    let mut world = World::default();
    for (name, arity) in PRIMITIVES
        .into_iter()
        .chain([(s::INTERN_IN_PACKAGE_OF_SYMBOL, 2)])
    {
        let formals = ["X", "Y", "Z"].map(Symbol::acl2)[..arity as usize].to_vec();
        world.add_function(
            name,
            Function {
                formals,
                is_system: true,
                ..Function::default()
            },
        );
        world.add_rune(s::EXECUTABLE_COUNTERPART, name);
    }
    let recognize = |world: &mut World| {
        for (name, set) in RECOGNIZERS {
            world.function_mut(name).recognizers = vec![Recognizer {
                rune: None,
                if_true: set,
                if_false: !set,
            }];
        }
    };
    recognize(&mut world);
    let mut admitter = Admitter::new(world, host, Mode::Booting(proving), Default::default());
    for form in Reader::all(PRELUDE.as_bytes(), &Style::default()).map_err(|error| error.cause)? {
        admitter
            .nested(&form)
            .map_err(|why| format!("in the prelude's {}: {why}", form.nth(1)))?;
        if form.nth(1).is(s::TRUE_LISTP) {
            recognize(&mut admitter.world);
        }
    }
    let mut world = admitter.world;
    let symbols = |names: &mut dyn Iterator<Item = Symbol>| {
        let mut symbols: Vec<Symbol> = names.collect();
        symbols.sort_by(|a, b| a.order(*b));
        symbols.dedup();
        Object::list(symbols.into_iter().map(Object::from))
    };
    let defined = world
        .signatures
        .keys()
        .copied()
        .chain(PRIMITIVES.map(|(name, _)| name))
        .filter(|name| !world.theorems.contains_key(name));
    let exports = symbols(
        &mut EXPORTED
            .split_whitespace()
            .chain(macros::NAMES)
            .map(Symbol::acl2)
            .chain(defined),
    );
    let lisp = symbols(&mut common_lisp_symbols().iter().map(|name| Symbol::acl2(name)));
    for (name, value) in [
        ("*ACL2-EXPORTS*", exports),
        ("*COMMON-LISP-SYMBOLS-FROM-MAIN-LISP-PACKAGE*", lisp),
    ] {
        world.declare(Declaration::Constant, Symbol::acl2(name).into(), value);
    }
    let enabled = world
        .runes
        .iter()
        .filter(|rune| world.theory.enables(rune))
        .cloned()
        .collect();
    world
        .theories
        .insert(Symbol::acl2("GROUND-ZERO"), Rc::new(enabled));
    world.news.sort_by_key(|(kind, _)| *kind);
    Ok(world)
}
