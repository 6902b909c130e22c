//! ACL2's standard macros. Those with separate logic and executable parts expand to the logic.

use crate::lisp::{Object, Symbol, list, s};

/// Macros that are one function under another name, whatever `:test` they are given.
const RENAMED: [(&str, &str); 17] = [
    ("MEMBER", "MEMBER-EQUAL"),
    ("ASSOC", "ASSOC-EQUAL"),
    ("RASSOC", "RASSOC-EQUAL"),
    ("REMOVE", "REMOVE-EQUAL"),
    ("REMOVE1", "REMOVE1-EQUAL"),
    ("POSITION", "POSITION-EQUAL"),
    ("SUBSETP", "SUBSETP-EQUAL"),
    ("NO-DUPLICATESP", "NO-DUPLICATESP-EQUAL"),
    ("INTERSECTP", "INTERSECTP-EQUAL"),
    ("UNION", "UNION-EQUAL"),
    ("INTERSECTION", "INTERSECTION-EQUAL"),
    ("SET-DIFFERENCE", "SET-DIFFERENCE-EQUAL"),
    ("REMOVE-DUPLICATES", "REMOVE-DUPLICATES-EQUAL"),
    ("ADD-TO-SET", "ADD-TO-SET-EQUAL"),
    ("PUT-ASSOC", "PUT-ASSOC-EQUAL"),
    ("REMOVE-ASSOC", "REMOVE-ASSOC-EQUAL"),
    ("REMOVE1-ASSOC", "REMOVE1-ASSOC-EQUAL"),
];

const ORDINALS: [&str; 10] = [
    "FIRST", "SECOND", "THIRD", "FOURTH", "FIFTH", "SIXTH", "SEVENTH", "EIGHTH", "NINTH", "TENTH",
];

pub const NAMES: [&str; 45] = [
    "AND",
    "OR",
    "COND",
    "CASE",
    "LET",
    "LET*",
    "MV",
    "MV-LET",
    "LIST",
    "LIST*",
    "APPEND",
    "+",
    "-",
    "*",
    "/",
    "1+",
    "1-",
    "<=",
    ">",
    ">=",
    "O<=",
    "O>",
    "O>=",
    "REST",
    "MBE",
    "MBT",
    "THE",
    "PROG2$",
    "PROGN$",
    "EC-CALL",
    "CONCATENATE",
    "LOGAND",
    "LOGIOR",
    "LOGXOR",
    "REAL/RATIONALP",
    "INT=",
    "INTERN",
    "SYNTAXP",
    "FARGS",
    "FARGN",
    "FFN-SYMB",
    "VARIABLEP",
    "NVARIABLEP",
    "FQUOTEP",
    "ASSERT$",
];

fn renamed(name: &str) -> Option<&'static str> {
    let stem = name
        .strip_suffix("-EQ")
        .or_else(|| name.strip_suffix('$'))
        .unwrap_or(name);
    let needs_suffix = matches!(name, "UNION" | "INTERSECTION" | "SET-DIFFERENCE");
    RENAMED
        .iter()
        .find(|(known, _)| *known == stem && !needs_suffix)
        .map(|(_, function)| *function)
}

/// The letters between C and R of `CADR` and its kin.
fn path(name: &str) -> Option<String> {
    if let Some(index) = ORDINALS.iter().position(|ordinal| *ordinal == name) {
        return Some(format!("A{}", "D".repeat(index)));
    }
    let path = name.strip_prefix('C')?.strip_suffix('R')?;
    ((2..=4).contains(&path.len()) && path.chars().all(|c| c == 'A' || c == 'D'))
        .then(|| path.to_owned())
}

pub(super) fn is_standard(name: Symbol) -> bool {
    let name = name.system_name();
    NAMES.contains(&name) || renamed(name).is_some() || path(name).is_some()
}

/// Nests `args` to the right under `function`.
pub(super) fn associate(function: Symbol, args: &[Object], last: Object) -> Object {
    args.iter()
        .rfold(last, |rest, arg| list![function, arg, rest])
}

/// One step of expansion, or nothing if the arguments do not suit the macro.
pub(super) fn expand(name: Symbol, args: &[Object]) -> Option<Object> {
    let named = Symbol::acl2;
    let rest = |args: &[Object]| Object::cons(name.into(), Object::list(args.to_vec()));
    let name = name.system_name();
    Some(match (name, args) {
        ("AND", []) => Object::T,
        ("OR" | "COND" | "LIST" | "APPEND" | "PROGN$", []) => Object::NIL,
        ("AND" | "OR" | "LIST*" | "APPEND" | "MBT" | "EC-CALL", [only]) => only.clone(),
        ("AND", [tests @ .., last]) => tests
            .iter()
            .rfold(last.clone(), |rest, test| list![s::IF, test, rest, false]),
        ("OR", [tests @ .., last]) => tests
            .iter()
            .rfold(last.clone(), |rest, test| list![s::IF, test, test, rest]),
        ("COND", [clause, more @ ..]) => match (clause.items()?.as_slice(), more) {
            ([test, value], []) if test.is(s::T) => value.clone(),
            ([test], []) => test.clone(),
            ([test], _) => list![s::IF, test, test, rest(more)],
            ([test, value], _) => list![s::IF, test, value, rest(more)],
            _ => return None,
        },
        ("CASE", [key, clauses @ ..]) if key.is_cons() => {
            let variable = Object::from(named("CASE-DO-NOT-USE-ELSEWHERE"));
            list![
                s::LET,
                list![list![&variable, key]],
                rest(&[std::slice::from_ref(&variable), clauses].concat())
            ]
        }
        ("CASE", [key, clauses @ ..]) => {
            clauses.iter().rev().try_fold(Object::NIL, |rest, clause| {
                let [keys, value] = <[Object; 2]>::try_from(clause.items()?).ok()?;
                let test = if keys.is_cons() || keys.is_nil() {
                    "MEMBER"
                } else {
                    "EQL"
                };
                let otherwise = keys.is(s::T) || keys.is(s::OTHERWISE);
                Some(if otherwise {
                    value
                } else {
                    list![
                        s::IF,
                        list![named(test), key, list![s::QUOTE, keys]],
                        value,
                        rest
                    ]
                })
            })?
        }
        ("LET*", [bindings, .., body]) => bindings
            .items()?
            .iter()
            .rfold(body.clone(), |body, binding| {
                list![s::LET, list![binding], body]
            }),
        ("MV-LET", [names, value, .., body]) => {
            let part = |(index, name)| list![name, list![s::MV_NTH, index as i64, s::MV]];
            let parts = Object::list(names.items()?.into_iter().enumerate().map(part));
            list![
                s::LET,
                list![list![s::MV, value]],
                list![s::LET, parts, body]
            ]
        }
        ("LIST", _) | ("MV", [_, _, ..]) => associate(s::CONS, args, Object::NIL),
        ("LIST*", [items @ .., last]) => associate(s::CONS, items, last.clone()),
        ("APPEND", [items @ .., last]) => associate(s::BINARY_APPEND, items, last.clone()),
        ("+", []) | ("LOGIOR" | "LOGXOR", []) => Object::Int(0),
        ("*", []) => Object::Int(1),
        ("LOGAND", []) => Object::Int(-1),
        ("+", [only]) => list![s::PLUS, 0, only],
        ("*", [only]) => list![s::TIMES, 1, only],
        ("+" | "*" | "LOGAND" | "LOGIOR" | "LOGXOR", [items @ .., last]) => {
            associate(named(&format!("BINARY-{name}")), items, last.clone())
        }
        ("-", [x]) => x
            .number()
            .map_or_else(|| list![s::NEGATE, x], |n| (-n).into()),
        ("-", [x, y]) => y.number().map_or_else(
            || list![s::PLUS, x, list![s::NEGATE, y]],
            |n| list![s::PLUS, -n, x],
        ),
        ("/", [x]) => list![s::RECIPROCAL, x],
        ("/", [x, y]) => list![s::TIMES, x, list![s::RECIPROCAL, y]],
        ("1+", [x]) => list![s::PLUS, 1, x],
        ("1-", [x]) => list![s::PLUS, -1, x],
        ("<=" | ">" | ">=" | "O<=" | "O>" | "O>=", [x, y]) => {
            let less = if name.starts_with('O') {
                s::O_LESS
            } else {
                s::LESS
            };
            match name.trim_start_matches('O') {
                ">" => list![less, y, x],
                "<=" => list![s::NOT, list![less, y, x]],
                _ => list![s::NOT, list![less, x, y]],
            }
        }
        ("REST" | "FARGS", [x]) => list![s::CDR, x],
        ("FFN-SYMB", [x]) => list![s::CAR, x],
        ("FARGN", [x, n]) => list![named("NTH"), n, x],
        ("VARIABLEP", [x]) => list![named("ATOM"), x],
        ("NVARIABLEP", [x]) => list![s::CONSP, x],
        ("FQUOTEP", [x]) => list![named("EQ"), list![s::QUOTE, s::QUOTE], list![s::CAR, x]],
        ("MBE", [_, _, _, _]) => args
            .chunks(2)
            .find(|option| option[0].keyword() == Some("LOGIC"))?[1]
            .clone(),
        ("THE" | "PROG2$" | "ASSERT$", [_, last]) | ("PROGN$", [.., last]) => last.clone(),
        ("CONCATENATE", [kind, parts @ ..]) => match kind.unquoted()?.symbol()? {
            s::STRING if let [first, second] = parts => {
                list![named("STRING-APPEND"), first, second]
            }
            s::STRING => list![
                named("STRING-APPEND-LST"),
                associate(s::CONS, parts, Object::NIL)
            ],
            s::LIST => associate(s::BINARY_APPEND, parts, Object::NIL),
            _ => return None,
        },
        ("REAL/RATIONALP", [x]) => list![s::RATIONALP, x],
        ("INT=", [x, y]) => list![named("EQL"), x, y],
        ("INTERN", [text, package]) => {
            let witness = Symbol::new(
                package
                    .text()
                    .filter(|name| matches!(*name, "ACL2" | "KEYWORD"))?,
                "REWRITE",
            );
            list![
                s::INTERN_IN_PACKAGE_OF_SYMBOL,
                text,
                list![s::QUOTE, witness]
            ]
        }
        _ => match (path(name), renamed(name), args) {
            (Some(path), _, [x]) => path.chars().rfold(x.clone(), |x, c| {
                list![if c == 'A' { s::CAR } else { s::CDR }, x]
            }),
            (_, Some(function), _) => {
                let has_test = args.len() > 2 && args[args.len() - 2].keyword() == Some("TEST");
                let args = &args[..args.len() - if has_test { 2 } else { 0 }];
                match args {
                    [items @ .., last]
                        if matches!(function, "UNION-EQUAL" | "INTERSECTION-EQUAL") =>
                    {
                        associate(named(function), items, last.clone())
                    }
                    _ => Object::cons(named(function).into(), Object::list(args.to_vec())),
                }
            }
            _ => return None,
        },
    })
}
