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
        let value = |index: usize| {
            let arg = form.nth(index);
            let constant = arg
                .unquoted()
                .or(arg.is_self_evaluating().then_some(arg))
                .cloned();
            constant.ok_or_else(|| {
                format!(
                    "{} is passed over: its argument {arg} is not a constant.",
                    form.car()
                )
            })
        };
        let monitor = || Ok::<_, String>(Self::Monitor(Monitor::new(value(1)?, &value(2)?)?));
        Ok(match form.car().name() {
            "WITH-BRR-DATA" => vec![Self::Mark],
            "BRR" => vec![Self::Brr(!value(1)?.is_nil())],
            "MONITOR" => vec![monitor()?],
            "MONITOR!" => vec![Self::Brr(true), monitor()?],
            "UNMONITOR" => vec![Self::Unmonitor(value(1)?)],
            name => {
                let kind = name
                    .strip_prefix("CW-GSTACK-FOR-")
                    .and_then(QueryKind::named);
                kind.map(|kind| Self::Ask(kind, form.nth(1).clone()))
                    .into_iter()
                    .collect()
            }
        })
    }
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
        let condition = Object::from(Symbol::keyword("CONDITION"));
        let mut items = vec![condition.clone(), Object::T];
        let given = criteria
            .items()
            .filter(|_| criteria.car().keyword().is_some());
        for option in given
            .unwrap_or_else(|| vec![condition, criteria.clone()])
            .chunks(2)
        {
            match (option[0].keyword(), option.get(1)) {
                (Some("CONDITION"), Some(value)) => items[1] = value.clone(),
                (Some("DEPTH"), Some(depth)) if depth.natural().is_none() => {
                    return Err(format!(":DEPTH takes a natural number, not {depth}."));
                }
                (Some("DEPTH" | "LAMBDA" | "ABSTRACTION" | "RF"), Some(_)) => {
                    items.extend_from_slice(option)
                }
                (_, None) => return Err(format!("the criterion {} has no value.", option[0])),
                _ => {
                    return Err(format!(
                        "{} is not a criterion. Use :condition, :lambda, :depth or :abstraction.",
                        option[0]
                    ));
                }
            }
        }
        if items[1].is_self_evaluating() {
            items[1] = Object::list([s::QUOTE.into(), items[1].clone()]);
        }
        Ok(Self {
            rule,
            criteria: Object::list(items),
        })
    }

    /// Reads `RULE`, `RULE CONDITION`, `RULE (:key value ...)` or `RULE :key value ...`.
    pub fn read(text: &str, style: &Style) -> Result<Self, String> {
        let forms = Reader::all(text.as_bytes(), style)
            .map_err(|error| format!("in the monitor `{text}`: {error}"))?;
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
        let mut options = std::iter::successors(Some(&self.criteria), |rest| Some(rest.nthcdr(2)))
            .take_while(|rest| rest.is_cons());
        options
            .find(|rest| rest.car().keyword() == Some(name))
            .map(|rest| rest.nth(1))
    }
}

/// What to call a top-level form: the name that it defines, else its operator.
pub(crate) fn event_name(mut form: &Object, style: &Style) -> String {
    while matches!(
        form.car().name(),
        "LOCAL" | "WITH-BRR-DATA" | "SKIP-PROOFS" | "MUTUAL-RECURSION" | "TIME$"
    ) && form.nth(1).is_cons()
    {
        form = form.nth(1);
    }
    let defines = form.car().name().starts_with("DEF") || form.car().name().starts_with("VERIFY-");
    match form.nth(1).symbol() {
        Some(name) if defines && name != s::NIL => style.symbol(name),
        _ if form.is_cons() => style.flat(form.car(), 80),
        _ => style.flat(form, 80),
    }
}
