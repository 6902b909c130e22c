//! The prelude, the standard macros and the stand-in books mean what they mean in ACL2.

use super::oracle::assert_all_admitted;
use super::{VALUES, admitter, quiet, read};
use crate::engine::builtin::events::STAND_INS;
use crate::engine::builtin::exports::EXPORTS;
use crate::engine::builtin::prelude;
use crate::engine::builtin::world::World;
use crate::lisp::{Object, Style, Symbol, list, s};
use crate::logic::{Term, Translator, primitive};
use crate::testing::{object, seeded};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const SAMPLES_FOR_A_CALL: u32 = 60;

/// Values that the functions on alists, strings and ordinals do something with.
const STRUCTURED: &str = "((a . 1) (b . 2) (a . 3)) ((1 . 2) nil (nil . 0)) (a b a c) (3 1 3 2) \
    (#\\a #\\b) (\"x\" \"yz\") \"abca\" (t nil) ((1 . 1) . 0) ((2 . 1) (1 . 3) . 4) :key car \
    list string quote 7 -7 65 127 7/2 -7/2 #\\Z (quote a) ((a) (b c))";

/// A call of each macro that is not an event, with `A`, `B` and `C` for arguments.
const MACRO_CALLS: &str = "
    (and) (and a b c) (or) (or a b c) (cond) (cond (a b) (c)) (cond (a) (b c) (t 1))
    (case a (1 b) ((a 2) c) (nil 3) (otherwise 4)) (case (car a) (nil 1) (a b)) (case a (t b))
    (let ((x a) (y b)) (let ((x y) (y x)) (list x y))) (let* ((x a) (x (cons x b))) x)
    (mv-let (x y) (mv a b) (list y x)) (let ((mv c)) (mv-let (x y) (mv a b) (list mv x y)))
    (list) (list a b) (list* a) (list* a b c) (append) (append a) (append a b c)
    (+) (+ a) (+ a b c) (*) (* a) (* a b c) (- a) (- a b) (- a 2) (/ a) (/ a b) (1+ a) (1- a)
    (<= a b) (> a b) (>= a b) (o<= a b) (o> a b) (o>= a b) (o-infp a) (int= a b)
    (real/rationalp a) (logand) (logior) (logxor)
    (rest a) (first a) (second a) (third a) (tenth a) (cadr a) (cdar a) (caddr a) (cdadr a)
    (mbe :logic a :exec a) (mbe :exec b :logic b) (ec-call (car a)) (prog2$ a b) (progn$)
    (progn$ a b c) (the t a) (assert$ t a) (cw \"\" a)
    (concatenate 'list) (concatenate 'list a) (concatenate 'list a b) (concatenate 'string)
    (concatenate 'string a) (concatenate 'string a b) (concatenate 'string a b c)
    (intern a \"ACL2\") (intern a \"KEYWORD\") (make-list a) (make-list a :initial-element b)
    (ffn-symb a) (fargs a) (fargn a 2) (variablep a) (nvariablep a) (fquotep a)
    (member a b) (member-eq a b) (member a b :test 'equal) (assoc a b) (assoc-eq a b)
    (rassoc a b) (rassoc-eq a b) (remove a b) (remove-eq a b) (remove1 a b) (remove1-eq a b)
    (subsetp a b) (subsetp-eq a b) (no-duplicatesp a) (no-duplicatesp-eq a)
    (intersectp a b) (intersectp-eq a b) (union$) (union$ a) (union$ a b c) (union-eq a b)
    (intersection$ a) (intersection$ a b c) (intersection-eq a b)
    (set-difference$ a b) (set-difference-eq a b) (remove-duplicates a) (remove-duplicates-eq a)
    (remove-duplicates a :test 'equal) (add-to-set a b) (add-to-set-eq a b) (add-to-set-eql a b)
    (put-assoc a b c) (put-assoc-eq a b c) (put-assoc-eql a b c)
    (remove-assoc a b) (remove-assoc-eq a b)";

/// The prelude is 8.6's. An older ACL2 lacks this theorem.
const NEW_IN_8_6: &str = "ACL2-COUNT-CAR-CDR-LINEAR";
const IS_8_5: &str = "(equal (@ acl2-version) \"ACL2 Version 8.5\")";

/// `Display` leaves out the end of a long object.
fn in_full(object: &Object) -> String {
    Style::default().flat(object, usize::MAX)
}

fn ground_zero() -> World {
    prelude::world(&quiet(), false).unwrap()
}

fn names(world: &World) -> Vec<Symbol> {
    let mut names: Vec<Symbol> = world.signatures.keys().copied().collect();
    names.sort_by(|a, b| a.order(*b));
    names
}

/// Forms that ACL2 admits only if `name` means there what it does in `world`.
fn claims(world: &World, name: Symbol) -> Vec<String> {
    let mut claims = vec![format!(
        "(assert-event (not (new-namep '{name} (w state))))"
    )];
    if let Some(formula) = world.theorems.get(&name) {
        let variables = Object::symbols(&formula.variables());
        let formula = in_full(&formula.to_object());
        claims.push(format!(
            "(assert-event (subsetp '{variables} (all-vars (formula '{name} nil (w state)))))"
        ));
        claims.push(format!(
            "(thm {formula} :hints ((\"Goal\" :use {name} :do-not-induct t)))"
        ));
    }
    if let Some(function) = world.function(name)
        && let Some(body) = &function.body
    {
        let call = Object::cons(name.into(), Object::symbols(&function.formals));
        let body = in_full(&body.to_object());
        let hints = format!("((\"Goal\" :expand ({call}) :do-not-induct t))");
        claims.push(format!("(thm (equal {call} {body}) :hints {hints})"));
    }
    if name.name() == NEW_IN_8_6 {
        for claim in &mut claims {
            *claim = format!("(if {IS_8_5} (value nil) {claim})");
        }
    }
    claims
}

#[test]
#[ignore = "needs ACL2"]
fn each_name_of_the_prelude_means_the_same_in_acl2() {
    let world = ground_zero();
    let forms: Vec<String> = names(&world)
        .into_iter()
        .flat_map(|name| claims(&world, name))
        .collect();
    assert_all_admitted(&forms);
}

#[test]
#[ignore = "needs ACL2, and its books"]
fn each_name_of_a_stand_in_means_the_same_in_its_book() {
    let before = ground_zero();
    let host = quiet();
    let mut forms = Vec::new();
    for book in STAND_INS.iter().flat_map(|it| it.names) {
        let include = format!("(include-book \"{book}\" :dir :system)");
        let mut admitter = admitter(before.clone(), &host);
        admitter.event(&read(&include)[0]).unwrap();
        forms.push(include);
        for name in names(&admitter.world) {
            if !before.signatures.contains_key(&name) {
                forms.extend(claims(&admitter.world, name));
            }
        }
        forms.push("(ubt! 1)".into());
    }
    assert_all_admitted(&forms);
}

/// The list is 8.6's, so an older ACL2 is asked only about the symbols that it exports too.
#[test]
#[ignore = "needs ACL2"]
fn the_names_that_are_taken_are_acl2s() {
    let mut taken = EXPORTS.all();
    taken.retain(|name| EXPORTS.is_taken(*name));
    let taken = in_full(&Object::symbols(&taken));
    let lisp = "*common-lisp-symbols-from-main-lisp-package*";
    let host = quiet();
    let admitter = admitter(ground_zero(), &host);
    let ours = |constant: &str| in_full(&admitter.value(&read(constant)[0]).unwrap());
    let is_8_6 = "(equal (@ acl2-version) \"ACL2 Version 8.6\")";
    assert_all_admitted(&[
        "(defun all-taken (names world)
           (declare (xargs :mode :program))
           (or (endp names)
               (and (not (new-namep (car names) world)) (all-taken (cdr names) world))))"
            .into(),
        format!("(assert-event (all-taken (intersection-eq '{taken} *acl2-exports*) (w state)))"),
        format!(
            "(assert-event (implies {is_8_6} (equal *acl2-exports* '{})))",
            ours("*acl2-exports*")
        ),
        format!(
            "(assert-event (equal (sort-symbol-listp {lisp}) '{}))",
            ours(lisp)
        ),
    ]);
}

#[test]
fn no_standard_macro_calls_a_function_that_a_user_could_define() {
    let world = ground_zero();
    let lacking = "(logand a b) (logior a b) (logxor a b) (position a b) (remove1-assoc a b)";
    for call in read(MACRO_CALLS).into_iter().chain(read(lacking)) {
        let term = Translator::new(&world.vocabulary)
            .accepting_unknown()
            .term(&call)
            .unwrap();
        for name in term.functions() {
            assert!(
                world.function(name).is_some() || EXPORTS.is_taken(name),
                "{name} in {call}"
            );
        }
    }
}

/// With no large number, which as a count or a power would take long.
fn argument() -> impl Strategy<Value = Object> {
    let listed = read(&format!("{VALUES} {STRUCTURED}"));
    let random = object().prop_filter("no number", |it| it.number().is_none());
    prop_oneof![4 => prop::sample::select(listed), 1 => random]
}

/// A call of each function on `A`, `B` and `C`.
fn function_calls(world: &World) -> Vec<Object> {
    let variables = ["A", "B", "C"].map(Symbol::acl2);
    let primitives = primitive::with_arities().map(|(name, _)| name);
    let mut calls = Vec::new();
    for name in primitives.chain(names(world)) {
        // Evaluating `HARD-ERROR` is an error, here and there.
        if let Some(function) = world.function(name)
            && name.name() != "HARD-ERROR"
        {
            let args = Object::symbols(&variables[..function.formals.len()]);
            calls.push(Object::cons(name.into(), args));
        }
    }
    calls
}

#[test]
#[ignore = "needs ACL2"]
fn each_function_and_macro_has_acl2s_values() {
    let host = quiet();
    let admitter = admitter(ground_zero(), &host);
    let config = seeded(SAMPLES_FOR_A_CALL);
    let samples = config.cases;
    let mut runner = TestRunner::new(config);
    let arguments = prop::array::uniform3(argument());
    let mut forms = Vec::new();
    for call in function_calls(&admitter.world)
        .into_iter()
        .chain(read(MACRO_CALLS))
    {
        let variables = read("(a b c)").remove(0);
        let declaration = list![
            s::DECLARE,
            Object::cons(Symbol::acl2("IGNORABLE").into(), variables.clone())
        ];
        let lambda = list![s::LAMBDA, variables, declaration, &call];
        let mut cases = Vec::new();
        for _ in 0..samples {
            let args = arguments.new_tree(&mut runner).unwrap().current();
            let quoted = args.iter().map(|arg| Term::quote(arg).to_object());
            let value = admitter.value(&Object::cons(lambda.clone(), Object::list(quoted)));
            let [a, b, c] = args;
            cases.push(list![a, b, c, value.unwrap()]);
        }
        forms.push(format!(
            "(encapsulate ()
               (local (defun check (cases)
                 (if (atom cases)
                     t
                   (let* ((row (car cases))
                          (value ({lambda} (nth 0 row) (nth 1 row) (nth 2 row))))
                     (if (equal value (nth 3 row))
                         (check (cdr cases))
                       (er hard? '|{call}| \"~x0 for A, B, C and our value, ~x1\" value row))))))
               (local (value-triple (check '{}))))",
            in_full(&Object::list(cases))
        ));
    }
    assert_all_admitted(&forms);
}
