//! What `declare` forms say, and the tests that their types stand for.

use super::TranslateError;
use crate::lisp::{Object, Symbol, deep, list, s};

/// The types that are one recognizer.
const RECOGNIZED: [(&str, &str); 15] = [
    ("ATOM", "ATOM"),
    ("BIT", "BITP"),
    ("CHARACTER", "CHARACTERP"),
    ("COMPLEX", "COMPLEX-RATIONALP"),
    ("CONS", "CONSP"),
    ("INTEGER", "INTEGERP"),
    ("LIST", "LISTP"),
    ("NULL", "NULL"),
    ("NUMBER", "ACL2-NUMBERP"),
    ("RATIONAL", "RATIONALP"),
    ("REAL", "RATIONALP"),
    ("SIGNED-BYTE", "INTEGERP"),
    ("STRING", "STRINGP"),
    ("SYMBOL", "SYMBOLP"),
    ("UNSIGNED-BYTE", "NATP"),
];

/// What the `declare` forms before a body say of the variables that are bound around it.
#[derive(Default)]
pub(crate) struct Declarations {
    /// The body may not use these.
    pub ignored: Vec<Symbol>,
    /// The body need not use these.
    pub ignorable: Vec<Symbol>,
    /// Each variable that is given a type, with a form that tests for it.
    pub types: Vec<(Symbol, Object)>,
    /// The declarations that only a definition can have, such as `(xargs ...)`.
    pub others: Vec<Object>,
}

impl Declarations {
    pub fn parse(forms: &[Object], bound: &[Symbol]) -> Result<Self, TranslateError> {
        let mut declared = Self::default();
        for form in forms {
            if !form.car().is(s::DECLARE) {
                let form = form.to_string();
                return Err(TranslateError::SecondBody { form });
            }
            for declaration in form.cdr().iter() {
                declared.add(declaration, bound)?;
            }
        }
        Ok(declared)
    }

    fn add(&mut self, declaration: &Object, bound: &[Symbol]) -> Result<(), TranslateError> {
        let args = declaration.cdr();
        match declaration.car().system_name() {
            "IGNORE" => self.ignored.extend(Self::variables(args, bound)?),
            "IGNORABLE" => self.ignorable.extend(Self::variables(args, bound)?),
            "TYPE" => {
                for variable in Self::variables(args.cdr(), bound)? {
                    let Some(test) = type_test(args.car(), variable) else {
                        let spec = args.car().to_string();
                        return Err(TranslateError::UnknownType { spec });
                    };
                    self.types.push((variable, test));
                }
            }
            _ => self.others.push(declaration.clone()),
        }
        Ok(())
    }

    /// The variables that a declaration lists, each of which must be `bound`.
    pub fn variables(names: &Object, bound: &[Symbol]) -> Result<Vec<Symbol>, TranslateError> {
        let variable = |name: &Object| match name.symbol() {
            Some(variable) if bound.contains(&variable) => Ok(variable),
            _ => Err(TranslateError::DeclaredElsewhere {
                name: name.to_string(),
            }),
        };
        names.iter().map(variable).collect()
    }

    /// Checks that of the `bound` variables, just those that are not ignored are `used`. With
    /// `ignore_ok`, any may go unused.
    pub fn check_use(
        &self,
        bound: &[Symbol],
        used: &[Symbol],
        ignore_ok: bool,
    ) -> Result<(), TranslateError> {
        for variable in bound {
            let is_used = used.contains(variable);
            let is_ignored = self.ignored.contains(variable);
            if is_used && is_ignored {
                let name = variable.to_string();
                return Err(TranslateError::IgnoredButUsed { name });
            }
            if !is_used && !is_ignored && !ignore_ok && !self.ignorable.contains(variable) {
                let name = variable.to_string();
                return Err(TranslateError::UnusedVariable { name });
            }
        }
        Ok(())
    }
}

/// A form that says that `variable` has the type `spec`.
fn type_test(spec: &Object, variable: Symbol) -> Option<Object> {
    let Some((head, args)) = spec.pair() else {
        return named_type_test(spec.system_name(), variable);
    };
    let args = args.items()?;
    let each = |specs: &[Object]| -> Option<Vec<Object>> {
        let test = |spec| deep(|| type_test(spec, variable));
        specs.iter().map(test).collect()
    };
    let kind = named_type_test(head.system_name(), variable);
    let power_of_two = |bits: i64| list![Symbol::acl2("EXPT"), 2, bits];
    let within = |low: Object, beyond: Object| {
        let above = list![s::AT_MOST, low, variable];
        let below = list![s::LESS, variable, beyond];
        list![s::AND, list![s::INTEGERP, variable], above, below]
    };
    Some(match (head.system_name(), args.as_slice()) {
        ("AND" | "OR", specs) | ("NOT", specs @ [_]) => Object::call(head.symbol()?, each(specs)?),
        ("MEMBER", _) => list![head, variable, list![s::QUOTE, spec.cdr()]],
        ("SATISFIES", [recognizer]) => list![recognizer.symbol()?, variable],
        ("INTEGER" | "RATIONAL" | "REAL", [low, high]) => {
            let above = bound_test(low, |low| [low, variable.into()])?;
            let below = bound_test(high, |high| [variable.into(), high])?;
            list![s::AND, kind?, above, below]
        }
        ("MOD", [Object::Int(size @ 1..)]) => within(Object::Int(0), Object::Int(*size)),
        ("UNSIGNED-BYTE", [Object::Int(bits @ 1..)]) => within(Object::Int(0), power_of_two(*bits)),
        ("SIGNED-BYTE", [Object::Int(bits @ 1..)]) => {
            let half = power_of_two(bits - 1);
            within(list![s::NEGATE, &half], half)
        }
        ("SIGNED-BYTE" | "UNSIGNED-BYTE", [any]) if any.system_name() == "*" => kind?,
        ("STRING", [Object::Int(length @ 0..)]) => {
            let actual = list![Symbol::acl2("LENGTH"), variable];
            list![s::AND, kind?, list![s::EQUAL, actual, *length]]
        }
        ("COMPLEX", [part]) if matches!(part.system_name(), "RATIONAL" | "REAL") => kind?,
        _ => return None,
    })
}

fn named_type_test(name: &str, variable: Symbol) -> Option<Object> {
    Some(match name {
        "T" => Object::T,
        "NIL" => Object::NIL,
        "RATIO" => {
            let fraction = list![s::NOT, list![s::INTEGERP, variable]];
            list![s::AND, list![s::RATIONALP, variable], fraction]
        }
        "STANDARD-CHAR" => {
            let code = list![s::CHAR_CODE, variable];
            let printing = list![
                s::AND,
                list![s::LESS, 31, &code],
                list![s::LESS, &code, 127]
            ];
            list![
                s::OR,
                printing,
                list![s::EQUAL, variable, Object::Char(b'\n')]
            ]
        }
        _ => {
            let (_, recognizer) = RECOGNIZED.iter().find(|(known, _)| *known == name)?;
            list![Symbol::acl2(recognizer), variable]
        }
    })
}

/// The test for one end of a range: `*` for none, `n`, or `(n)` to leave `n` out. `in_order` puts
/// the number and the variable in rising order.
fn bound_test(bound: &Object, in_order: impl Fn(Object) -> [Object; 2]) -> Option<Object> {
    if bound.system_name() == "*" {
        return Some(Object::T);
    }
    let (relation, number) = match bound.exactly() {
        Some([number]) => (s::LESS, number),
        None => (s::AT_MOST, bound.clone()),
    };
    number.rational()?;
    Some(Object::call(relation, in_order(number)))
}
