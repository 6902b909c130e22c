//! ACL2's standard macros. Those with separate logic and executable parts expand to the logic.

use crate::lisp::{ACL2, KEYWORD, Object, Symbol, list, s};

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

/// Their names end in `$`, since Common Lisp has taken the plain ones.
const SPELLED_WITH_DOLLAR: [&str; 3] = ["UNION", "INTERSECTION", "SET-DIFFERENCE"];
/// Beside an `-EQ` variant, they have an `-EQL` one.
const HAVE_EQL_VARIANT: [&str; 2] = ["ADD-TO-SET", "PUT-ASSOC"];

/// The variable that `CASE` binds to a key that is a call.
pub(super) const CASE_KEY: &str = "CASE-DO-NOT-USE-ELSEWHERE";

const ORDINALS: [&str; 10] = [
    "FIRST", "SECOND", "THIRD", "FOURTH", "FIFTH", "SIXTH", "SEVENTH", "EIGHTH", "NINTH", "TENTH",
];

/// The standard macros, beside the renamed functions and the compositions of `CAR` and `CDR`.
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

/// The most letters between the C and R of an accessor such as `CADDDR`.
pub(super) const LONGEST_CAR_CDR_PATH: usize = 4;

/// The function for a macro such as `MEMBER`, `MEMBER-EQ` or `UNION$`.
fn renamed(name: &str) -> Option<&'static str> {
    let is_called_so = |stem: &str| match name.strip_prefix(stem) {
        Some("") => !SPELLED_WITH_DOLLAR.contains(&stem),
        Some("$") => SPELLED_WITH_DOLLAR.contains(&stem),
        Some("-EQ") => true,
        Some("-EQL") => HAVE_EQL_VARIANT.contains(&stem),
        _ => false,
    };
    let (_, function) = RENAMED.iter().find(|(stem, _)| is_called_so(stem))?;
    Some(function)
}

/// The letters between C and R of `CADR` and its kin, such as `SECOND`.
fn car_cdr_path(name: &str) -> Option<String> {
    if let Some(index) = ORDINALS.iter().position(|ordinal| *ordinal == name) {
        return Some(format!("A{}", "D".repeat(index)));
    }
    let path = name.strip_prefix('C')?.strip_suffix('R')?;
    let has_length = (2..=LONGEST_CAR_CDR_PATH).contains(&path.len());
    if !has_length || !path.chars().all(|c| c == 'A' || c == 'D') {
        return None;
    }
    Some(path.to_owned())
}

pub(super) fn is_standard(name: Symbol) -> bool {
    let name = name.system_name();
    NAMES.contains(&name) || renamed(name).is_some() || car_cdr_path(name).is_some()
}

/// Nests `args` to the right under `function`.
pub(super) fn associate(function: Symbol, args: &[Object], last: Object) -> Object {
    args.iter()
        .rfold(last, |rest, arg| list![function, arg, rest])
}

/// One step of expansion, or nothing if the arguments do not suit the macro.
pub(super) fn expand(name: Symbol, args: &[Object]) -> Option<Object> {
    let name = name.system_name();
    expand_control(name, args)
        .or_else(|| expand_data(name, args))
        .or_else(|| expand_arithmetic(name, args))
        .or_else(|| expand_term_accessor(name, args))
        .or_else(|| expand_car_cdr(name, args))
        .or_else(|| expand_renamed(name, args))
}

/// Conditionals, and the forms that matter only to execution.
fn expand_control(name: &str, args: &[Object]) -> Option<Object> {
    Some(match (name, args) {
        ("AND", []) => Object::T,
        ("OR" | "COND" | "PROGN$", []) => Object::NIL,
        ("AND", [tests @ .., last]) => tests
            .iter()
            .rfold(last.clone(), |rest, test| list![s::IF, test, rest, s::NIL]),
        ("OR", [tests @ .., last]) => tests
            .iter()
            .rfold(last.clone(), |rest, test| list![s::IF, test, test, rest]),
        ("COND", [clause, more @ ..]) => expand_cond(clause, more)?,
        ("CASE", [key, clauses @ ..]) => expand_case(key, clauses)?,
        ("MBE", _) => {
            let [logic, _] = mbe_parts(args)?;
            logic.clone()
        }
        ("MBT" | "EC-CALL", [only]) => only.clone(),
        ("THE" | "PROG2$" | "ASSERT$", [_, last]) | ("PROGN$", [.., last]) => last.clone(),
        _ => return None,
    })
}

/// The `:logic` and the `:exec` of an `MBE`.
pub(super) fn mbe_parts(args: &[Object]) -> Option<[&Object; 2]> {
    let [first_key, first, second_key, second] = args else {
        return None;
    };
    match (first_key.keyword()?, second_key.keyword()?) {
        ("LOGIC", "EXEC") => Some([first, second]),
        ("EXEC", "LOGIC") => Some([second, first]),
        _ => None,
    }
}

fn expand_cond(clause: &Object, more: &[Object]) -> Option<Object> {
    let is_last = more.is_empty();
    let otherwise = || Object::call(s::COND, more.to_vec());
    Some(match clause.items()?.as_slice() {
        [test] if is_last => test.clone(),
        [test] => list![s::IF, test, test, otherwise()],
        [test, value] if is_last && test.is(s::T) => value.clone(),
        [test, value] => list![s::IF, test, value, otherwise()],
        _ => return None,
    })
}

fn expand_case(key: &Object, clauses: &[Object]) -> Option<Object> {
    // A key that is a call is bound, so that it is evaluated once.
    if key.is_cons() {
        let variable = Symbol::acl2(CASE_KEY);
        let case = Object::dotted(
            [s::CASE.into(), variable.into()],
            Object::list(clauses.to_vec()),
        );
        return Some(list![s::LET, list![list![variable, key]], case]);
    }
    let mut expansion = Object::NIL;
    for (from_the_end, clause) in clauses.iter().rev().enumerate() {
        let [keys, value] = clause.exactly()?;
        if keys.is(s::T) || keys.is(s::OTHERWISE) {
            if from_the_end > 0 {
                return None;
            }
            expansion = value;
            continue;
        }
        let (comparison, each_key) = if keys.is_cons() || keys.is_nil() {
            ("MEMBER", keys.items()?)
        } else {
            ("EQL", vec![keys.clone()])
        };
        if each_key
            .iter()
            .any(|it| it.is_cons() || it.text().is_some())
        {
            return None;
        }
        let comparison = Symbol::acl2(comparison);
        let test = list![comparison, key, list![s::QUOTE, keys]];
        expansion = list![s::IF, test, value, expansion];
    }
    Some(expansion)
}

/// The macros that build lists, strings and symbols.
fn expand_data(name: &str, args: &[Object]) -> Option<Object> {
    Some(match (name, args) {
        ("LIST", _) | ("MV", [_, _, ..]) => associate(s::CONS, args, Object::NIL),
        ("LIST*", [items @ .., last]) => associate(s::CONS, items, last.clone()),
        ("APPEND", []) => Object::NIL,
        ("APPEND", [items @ .., last]) => associate(s::BINARY_APPEND, items, last.clone()),
        ("REST", [x]) => list![s::CDR, x],
        ("CONCATENATE", [kind, parts @ ..]) => expand_concatenate(kind, parts)?,
        ("INTERN", [text, package]) => expand_intern(text, package)?,
        _ => return None,
    })
}

fn expand_concatenate(kind: &Object, parts: &[Object]) -> Option<Object> {
    Some(match (kind.unquoted()?.symbol()?, parts) {
        (s::STRING, [first, second]) => list![Symbol::acl2("STRING-APPEND"), first, second],
        (s::STRING, _) => {
            let strings = associate(s::CONS, parts, Object::NIL);
            list![Symbol::acl2("STRING-APPEND-LST"), strings]
        }
        (s::LIST, _) => associate(s::BINARY_APPEND, parts, Object::NIL),
        _ => return None,
    })
}

fn expand_intern(text: &Object, package: &Object) -> Option<Object> {
    let package = package
        .text()
        .filter(|name| matches!(*name, ACL2 | KEYWORD))?;
    // Any symbol of the package would do, but the term should be the one that ACL2 makes.
    let witness = list![s::QUOTE, Symbol::new(package, "REWRITE")];
    Some(list![s::INTERN_IN_PACKAGE_OF_SYMBOL, text, witness])
}

fn expand_arithmetic(name: &str, args: &[Object]) -> Option<Object> {
    Some(match (name, args) {
        ("+" | "LOGIOR" | "LOGXOR", []) => Object::Int(0),
        ("*", []) => Object::Int(1),
        ("LOGAND", []) => Object::Int(-1),
        ("+", [only]) => list![s::PLUS, 0, only],
        ("*", [only]) => list![s::TIMES, 1, only],
        ("+" | "*" | "LOGAND" | "LOGIOR" | "LOGXOR", [items @ .., last]) => {
            let binary = Symbol::acl2(&format!("BINARY-{name}"));
            associate(binary, items, last.clone())
        }
        ("-", [x]) => match x.number() {
            Some(n) => (-n).into(),
            None => list![s::NEGATE, x],
        },
        ("-", [x, y]) => match y.number() {
            Some(n) => list![s::PLUS, -n, x],
            None => list![s::PLUS, x, list![s::NEGATE, y]],
        },
        ("/", [x]) => list![s::RECIPROCAL, x],
        ("/", [x, y]) => list![s::TIMES, x, list![s::RECIPROCAL, y]],
        ("1+", [x]) => list![s::PLUS, 1, x],
        ("1-", [x]) => list![s::PLUS, -1, x],
        (">", [x, y]) => list![s::LESS, y, x],
        ("<=", [x, y]) => list![s::NOT, list![s::LESS, y, x]],
        (">=", [x, y]) => list![s::NOT, list![s::LESS, x, y]],
        ("O>", [x, y]) => list![s::O_LESS, y, x],
        ("O<=", [x, y]) => list![s::NOT, list![s::O_LESS, y, x]],
        ("O>=", [x, y]) => list![s::NOT, list![s::O_LESS, x, y]],
        ("REAL/RATIONALP", [x]) => list![s::RATIONALP, x],
        ("INT=", [x, y]) => list![Symbol::acl2("EQL"), x, y],
        _ => return None,
    })
}

/// The macros with which a `SYNTAXP` test takes a term apart.
fn expand_term_accessor(name: &str, args: &[Object]) -> Option<Object> {
    Some(match (name, args) {
        ("FFN-SYMB", [x]) => list![s::CAR, x],
        ("FARGS", [x]) => list![s::CDR, x],
        ("FARGN", [x, n @ Object::Int(1..)]) => list![Symbol::acl2("NTH"), n, x],
        ("VARIABLEP", [x]) => list![Symbol::acl2("ATOM"), x],
        ("NVARIABLEP", [x]) => list![s::CONSP, x],
        ("FQUOTEP", [x]) => list![
            Symbol::acl2("EQ"),
            list![s::QUOTE, s::QUOTE],
            list![s::CAR, x]
        ],
        _ => return None,
    })
}

fn expand_car_cdr(name: &str, args: &[Object]) -> Option<Object> {
    let [arg] = args else {
        return None;
    };
    let mut expansion = arg.clone();
    for letter in car_cdr_path(name)?.chars().rev() {
        let accessor = if letter == 'A' { s::CAR } else { s::CDR };
        expansion = list![accessor, expansion];
    }
    Some(expansion)
}

fn expand_renamed(name: &str, args: &[Object]) -> Option<Object> {
    let function = renamed(name)?;
    let has_fixed_test = name.ends_with("-EQ") || name.ends_with("-EQL");
    let args = match args {
        [others @ .., key, test] if !others.is_empty() && key.keyword() == Some("TEST") => {
            let test = test.unquoted()?.system_name();
            if has_fixed_test || !matches!(test, "EQ" | "EQL" | "EQUAL") {
                return None;
            }
            others
        }
        _ => args,
    };
    let symbol = Symbol::acl2(function);
    Some(match (function, args) {
        ("UNION-EQUAL", []) => Object::NIL,
        ("UNION-EQUAL" | "INTERSECTION-EQUAL", [items @ .., last]) => {
            associate(symbol, items, last.clone())
        }
        ("REMOVE-DUPLICATES-EQUAL", [sequence]) => on_strings_too(symbol, sequence),
        _ => Object::call(symbol, args.to_vec()),
    })
}

/// A call of a function on lists that treats a string as the list of its characters.
fn on_strings_too(function: Symbol, sequence: &Object) -> Object {
    let x = Symbol::acl2("X");
    let characters = list![s::COERCE, x, list![s::QUOTE, s::LIST]];
    let on_string = list![
        s::COERCE,
        list![function, characters],
        list![s::QUOTE, s::STRING]
    ];
    let body = list![s::IF, list![s::STRINGP, x], on_string, list![function, x]];
    list![s::LET, list![list![x, sequence]], body]
}
