//! The next thing to try, with a form to paste.

use crate::analysis::why::Advice;
use crate::lisp::{Object, Symbol, list};
use crate::logic::{Rune, RuneClass, Subst};
use crate::view::{Printer, View};
use serde_json::{Value, json};
use std::fmt::{self, Write};

/// The longest form to paste, in bytes. A cut one would be of no use.
const LONGEST_FORM: usize = 1200;

/// What to do, and the text to do it with.
struct Suggestion {
    action: String,
    form: String,
}

fn flat(printer: Printer, object: &Object) -> String {
    printer.vocabulary.style.flat(object, LONGEST_FORM)
}

/// The name of one of ACL2's own, as the user's package would have it.
fn acl2(name: &str) -> Object {
    Symbol::acl2(name).into()
}

fn hint(printer: Printer, keyword: &str, value: &Object) -> Suggestion {
    Suggestion {
        action: "the hint".into(),
        form: format!(":{keyword} {}", flat(printer, value)),
    }
}

/// In a theory, a name stands for a function's definition, or for all the rules of a theorem.
fn in_theory(rune: &Rune) -> Object {
    match rune.known_class() {
        Some(RuneClass::Definition | RuneClass::Rewrite) if rune.index().is_nil() => {
            rune.base().into()
        }
        _ => rune.0.clone(),
    }
}

fn instance(printer: Printer, rune: &Rune, subst: &Subst, free: &[Symbol]) -> Object {
    let mut parts = vec![Symbol::keyword("INSTANCE").into(), rune.0.clone()];
    let bound: Vec<_> = subst.iter().collect();
    for (name, value) in bound.into_iter().rev() {
        parts.push(list![*name, printer.vocabulary.untranslate(value, false)]);
    }
    parts.extend(free.iter().map(|&name| list![name, acl2("???")]));
    Object::list(parts)
}

fn suggestion(printer: Printer, advice: &Advice) -> Suggestion {
    let form_of = |term| printer.vocabulary.untranslate(term, false);
    let say = |action: String, form: &Object| Suggestion {
        action,
        form: flat(printer, form),
    };
    match advice {
        Advice::Enable(rune) => hint(
            printer,
            "in-theory",
            &list![acl2("ENABLE"), in_theory(rune)],
        ),
        Advice::Disable(rune) => hint(
            printer,
            "in-theory",
            &list![acl2("DISABLE"), in_theory(rune)],
        ),
        Advice::Establish(term) => say(
            "a lemma or a hypothesis that gives".into(),
            &printer.vocabulary.untranslate(term, true),
        ),
        Advice::Use { rune, subst } => hint(printer, "use", &instance(printer, rune, subst, &[])),
        Advice::Bind { rune, subst, free } => Suggestion {
            action: "a term for each ??? in the hint".into(),
            ..hint(printer, "use", &instance(printer, rune, subst, free))
        },
        Advice::Expand(term) => hint(printer, "expand", &list![form_of(term)]),
        Advice::Unhide => {
            let x = Object::from(Symbol::new(&printer.vocabulary.style.package, "X"));
            let any = list![Symbol::keyword("FREE"), list![&x], list![acl2("HIDE"), &x]];
            hint(printer, "expand", &list![any])
        }
        Advice::HandsOn(function) => say("the :HANDS-OFF hint without".into(), &(*function).into()),
        Advice::Unrestrict(rune) => say("the :RESTRICT hint without".into(), &rune.0),
        Advice::RestateHyp { rune, hyp } => say(
            format!(
                "the hypothesis of {} restated as",
                printer.symbol(rune.base())
            ),
            &form_of(hyp),
        ),
        Advice::RestatePattern { rune, target } => say(
            format!(
                "a lemma like {} whose left-hand side matches",
                printer.symbol(rune.base())
            ),
            &form_of(target),
        ),
        Advice::MatchAll(rune) => say(
            "the event".into(),
            &list![
                acl2("ADD-MATCH-FREE-OVERRIDE"),
                Symbol::keyword("ALL"),
                &rune.0
            ],
        ),
        Advice::Nonlinear => hint(printer, "nonlinearp", &Object::T),
        Advice::Congruence {
            equiv,
            caller,
            position,
        } => {
            let package = &printer.vocabulary.style.package;
            let variables =
                (1..=caller.args().len()).map(|n| Symbol::new(package, &format!("X{n}")).into());
            let call = Object::cons(caller.to_object().car().clone(), Object::list(variables));
            let position = Object::Int(*position as i64);
            say(
                "a congruence, if one holds:".into(),
                &list![acl2("DEFCONG"), *equiv, acl2("EQUAL"), call, position],
            )
        }
    }
}

impl View for Advice {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        let Suggestion { action, form } = suggestion(printer, self);
        writeln!(out, "Try {action}  {form}")
    }

    fn json(&self, printer: Printer) -> Value {
        let Suggestion { action, form } = suggestion(printer, self);
        json!({ "action": action, "form": form })
    }
}
