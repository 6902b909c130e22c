//! The options of a rule class, and those of them that steer the relief of hypotheses.

use super::options::{Options, elements};
use super::rejection::{Admitted, reject};
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, s};
use crate::logic::{Rule, Rune, RuneClass, Term};
use std::sync::Arc;

const OPTIONS: [&str; 10] = [
    "COROLLARY",
    "HINTS",
    "TRIGGER-TERMS",
    "TYPED-TERM",
    "BACKCHAIN-LIMIT-LST",
    "MATCH-FREE",
    "LOOP-STOPPER",
    "CLIQUE",
    "CONTROLLER-ALIST",
    "INSTALL-BODY",
];

fn suits(option: &str, class: RuneClass) -> bool {
    use RuneClass::{Definition, ForwardChaining, Linear, Rewrite, TypePrescription};
    match option {
        "TRIGGER-TERMS" => matches!(class, ForwardChaining | Linear),
        "TYPED-TERM" => class == TypePrescription,
        "BACKCHAIN-LIMIT-LST" => matches!(class, Rewrite | Linear | TypePrescription),
        "MATCH-FREE" => matches!(class, Rewrite | Linear | ForwardChaining),
        "LOOP-STOPPER" => class == Rewrite,
        "CLIQUE" | "CONTROLLER-ALIST" | "INSTALL-BODY" => class == Definition,
        _ => true,
    }
}

/// The options in `list`, for the rules that `rune` names.
pub fn parse(rune: &Rune, list: &Object) -> Admitted<Options> {
    let options = Options::parse(&elements(list)?, &OPTIONS)?;
    for (key, value) in options.iter() {
        if !rune.known_class().is_some_and(|class| suits(key, class)) {
            reject!("a {} rule has no option :{key}.", rune.0.car());
        }
        if key == "MATCH-FREE" && !matches!(value.keyword(), Some("ALL" | "ONCE")) {
            reject!(":match-free is :all or :once, not {value}.");
        }
    }
    Ok(options)
}

/// `rule`, with the options that steer the relief of its hypotheses.
pub fn lemma(rule: Rule, options: &Options) -> Admitted<Lemma> {
    check_syntaxp_variables(&rule)?;
    let limits = match options.get("BACKCHAIN-LIMIT-LST") {
        Some(given) => backchain_limits(given, rule.hyps.len())?,
        None => Vec::new(),
    };
    let match_free = options.get("MATCH-FREE").and_then(Object::keyword);
    Ok(Lemma {
        rule: Arc::new(rule),
        loop_stopper: Vec::new(),
        limits,
        match_once: match_free == Some("ONCE"),
        controllers: Vec::new(),
    })
}

/// From one limit for all the hypotheses, or a list with one for each.
fn backchain_limits(given: &Object, hyp_count: usize) -> Admitted<Vec<Option<u32>>> {
    let each = if given.is_cons() {
        elements(given)?
    } else {
        vec![given.clone(); hyp_count]
    };
    let is_limit = |limit: &Object| limit.is_nil() || limit.natural().is_some();
    if each.len() != hyp_count || !each.iter().all(is_limit) {
        reject!("{given} is not a backchain limit for each of {hyp_count} hypotheses.");
    }
    Ok(each.iter().map(Object::natural).collect())
}

/// A `SYNTAXP` test can look only at what the match and the hypotheses before it have bound.
fn check_syntaxp_variables(rule: &Rule) -> Admitted {
    let mut bound = rule.lhs.variables();
    for hyp in rule.hyps.iter() {
        bound.extend(hyp.variables());
        let Some((s::SYNP, [_, _, test])) = hyp.call() else {
            continue;
        };
        let quoted = test.value().unwrap_or(&Object::NIL);
        for name in Term::from_object(quoted, &mut Default::default()).variables() {
            if !bound.contains(&name) && !matches!(name.system_name(), "MFC" | "STATE") {
                reject!("nothing binds {name} before the syntaxp hypothesis that has it.");
            }
        }
    }
    Ok(())
}
