//! The forms in a file that speak to the recorder instead of the prover.

use crate::lisp::{Object, Reader, Style, Symbol, s};
use crate::named::{Named, named_enum};

named_enum! {
    /// The paper's four queries.
    pub(crate) enum QueryKind {
        Term = "term",
        Subterm = "subterm",
        Terms = "term*",
        Subterms = "subterm*",
    }
}

impl QueryKind {
    pub fn is_starred(self) -> bool {
        matches!(self, Self::Terms | Self::Subterms)
    }

    pub fn seeks_subterm(self) -> bool {
        matches!(self, Self::Subterm | Self::Subterms)
    }
}

#[derive(Clone)]
pub(crate) enum Directive {
    /// The current form is a `with-brr-data`.
    Mark,
    Brr(bool),
    Monitor(Monitor),
    /// A name, a rune or `:all`.
    Unmonitor(Object),
    /// A query, and its term as written.
    Ask(QueryKind, Object),
}

impl Directive {
    /// What a top-level form directs, which is nothing for most forms.
    pub fn of(form: &Object) -> Result<Vec<Self>, String> {
        let directives = match form.car().name() {
            "WITH-BRR-DATA" => vec![Self::Mark],
            "BRR" => vec![Self::Brr(!constant_argument(form, 1)?.is_nil())],
            "MONITOR" => vec![Self::monitor(form)?],
            "MONITOR!" => vec![Self::Brr(true), Self::monitor(form)?],
            "UNMONITOR" => vec![Self::Unmonitor(constant_argument(form, 1)?)],
            name => match name
                .strip_prefix("CW-GSTACK-FOR-")
                .and_then(QueryKind::named)
            {
                Some(kind) => vec![Self::Ask(kind, form.nth(1).clone())],
                None => Vec::new(),
            },
        };
        Ok(directives)
    }

    fn monitor(form: &Object) -> Result<Self, String> {
        let rule = constant_argument(form, 1)?;
        let criteria = constant_argument(form, 2)?;
        Monitor::new(rule, &criteria).map(Self::Monitor)
    }
}

fn constant_argument(form: &Object, position: usize) -> Result<Object, String> {
    let argument = form.nth(position);
    if argument.is_self_evaluating() {
        return Ok(argument.clone());
    }
    argument.unquoted().cloned().ok_or_else(|| {
        let operator = form.car();
        format!("{operator} is passed over: its argument {argument} is not a constant.")
    })
}

/// A rule to stop at, and when.
#[derive(Clone, Debug)]
pub(crate) struct Monitor {
    /// A name or a rune.
    pub rule: Object,
    /// Keywords and values, `:condition` first.
    pub criteria: Object,
}

impl Monitor {
    /// `criteria` is a condition, or a list of keywords and values.
    pub fn new(rule: Object, criteria: &Object) -> Result<Self, String> {
        let is_rune = rule.car().keyword().is_some() && rule.nth(1).symbol().is_some();
        if !is_rune && (rule.symbol().is_none() || rule.is_self_evaluating()) {
            return Err(format!("{rule} is neither the name of a rule nor a rune."));
        }
        let condition_key = Object::from(Symbol::keyword("CONDITION"));
        let given = match criteria.items() {
            Some(items) if criteria.car().keyword().is_some() => items,
            _ => vec![condition_key.clone(), criteria.clone()],
        };
        let mut condition = Object::T;
        let mut others = Vec::new();
        for option in given.chunks(2) {
            let key = &option[0];
            let Some(value) = option.get(1) else {
                return Err(format!("the criterion {key} has no value."));
            };
            match key.keyword() {
                Some("CONDITION") => condition = value.clone(),
                Some("DEPTH") if value.natural().is_none() => {
                    return Err(format!(":DEPTH takes a natural number, not {value}."));
                }
                Some("DEPTH" | "LAMBDA" | "ABSTRACTION" | "RF") => others.extend_from_slice(option),
                _ => {
                    return Err(format!(
                        "{key} is not a criterion. Use :condition, :lambda, :depth, :abstraction or :rf."
                    ));
                }
            }
        }
        if condition.is_self_evaluating() {
            condition = Object::list([s::QUOTE.into(), condition]);
        }
        Ok(Self {
            rule,
            criteria: Object::list([condition_key, condition].into_iter().chain(others)),
        })
    }

    /// The name of its rule, without the package.
    pub fn rule_name(&self) -> &'static str {
        if self.rule.is_cons() {
            self.rule.nth(1).name()
        } else {
            self.rule.name()
        }
    }

    /// Reads `RULE`, `RULE CONDITION`, `RULE (:key value ...)` or `RULE :key value ...`.
    pub fn read(text: &str, style: &Style) -> Result<Self, String> {
        let mut forms = Reader::all(text.as_bytes(), style)
            .map_err(|error| format!("in the monitor `{text}`: {error}"))?;
        // `(monitor 'rule ''(:go))` has one quote more than `:monitor rule '(:go)`. Take either.
        if let [_, criteria] = forms.as_mut_slice()
            && let Some(quoted) = criteria.unquoted()
            && quoted.unquoted().is_some()
        {
            *criteria = quoted.clone();
        }
        Self::from_forms(&forms)
    }

    pub fn from_forms(forms: &[Object]) -> Result<Self, String> {
        match forms {
            [] => Err("a monitor needs the name of a rule.".into()),
            [rule] => Self::new(rule.clone(), &Object::T),
            [rule, criteria] if criteria.keyword().is_none() => Self::new(rule.clone(), criteria),
            [rule, options @ ..] => Self::new(rule.clone(), &Object::list(options.to_vec())),
        }
    }

    pub fn criterion(&self, name: &str) -> Option<&Object> {
        let mut rest = &self.criteria;
        while rest.is_cons() {
            if rest.car().keyword() == Some(name) {
                return Some(rest.nth(1));
            }
            rest = rest.nthcdr(2);
        }
        None
    }
}

/// Forms that are named for the form inside them.
const WRAPPERS: [&str; 5] = [
    "LOCAL",
    "WITH-BRR-DATA",
    "SKIP-PROOFS",
    "MUTUAL-RECURSION",
    "TIME$",
];
const LONGEST_EVENT_NAME: usize = 80;

/// What to call a top-level form: the name that it defines, else its operator.
pub(crate) fn event_name(mut form: &Object, style: &Style) -> String {
    while WRAPPERS.contains(&form.car().name()) && form.nth(1).is_cons() {
        form = form.nth(1);
    }
    let operator = form.car().name();
    let defines = operator.starts_with("DEF") || operator.starts_with("VERIFY-");
    match form.nth(1).symbol() {
        Some(name) if defines && name != s::NIL => style.symbol(name),
        _ if form.is_cons() => style.flat(form.car(), LONGEST_EVENT_NAME),
        _ => style.flat(form, LONGEST_EVENT_NAME),
    }
}
