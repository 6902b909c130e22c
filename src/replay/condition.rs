//! Break conditions, evaluated by the built-in prover with `brr@` reading the trace.

use crate::engine::builtin::Calculator;
use crate::error::Result;
use crate::lisp::{Object, deep, list, s};
use crate::logic::Term;
use crate::store::{ApplicationRow, Trace};
use crate::trace::Outcome;

const KEYS: &str = ":target, :unify-subst, :lhs, :rhs, :hyps, :rune, :type-alist, :ancestors, \
                    :geneqv, :depth, :wonp and :brr-result";

pub(super) enum Decision {
    Pass,
    /// With commands to run there.
    Stop(Vec<Object>),
    Failed(String),
}

/// A form's value, or why it has none.
type Evaluation = std::result::Result<Object, String>;

#[derive(Default)]
pub(super) struct Conditions {
    /// Made when a condition is first more than a constant.
    calculator: Option<Calculator>,
}

impl Conditions {
    pub fn decide(&mut self, condition: &Object, locals: &Locals) -> Result<Decision> {
        let value = match condition.unquoted() {
            Some(constant) => Ok(constant.clone()),
            None => self.evaluate(condition, locals)?,
        };
        Ok(match value {
            Err(why) => Decision::Failed(why),
            Ok(value) if value.is_nil() => Decision::Pass,
            Ok(value) => Decision::Stop(value.items().unwrap_or_default()),
        })
    }

    pub fn evaluate(&mut self, form: &Object, locals: &Locals) -> Result<Evaluation> {
        let mut unknown_keys = Vec::new();
        let form = locals.substitute(form, &mut unknown_keys)?;
        if let Some(key) = unknown_keys.last() {
            let why = format!("(brr@ {key}) is not in the trace, which has {KEYS}.");
            return Ok(Err(why));
        }
        let calculator = self.calculator.get_or_insert_with(Calculator::new);
        Ok(calculator.evaluate(&form))
    }
}

/// What `brr@` reads in one break.
pub(super) struct Locals<'a> {
    pub trace: &'a Trace,
    pub row: &'a ApplicationRow,
    pub depth: usize,
}

impl Locals<'_> {
    /// `form` with a constant for each call of `brr@`, but for those with `unknown_keys`.
    fn substitute(&self, form: &Object, unknown_keys: &mut Vec<Object>) -> Result<Object> {
        let Some(items) = form.items() else {
            return Ok(form.clone());
        };
        if form.car().is(s::QUOTE) {
            return Ok(form.clone());
        }
        if form.car().name() == "BRR@" {
            let key = form.nth(1);
            let Some(value) = self.value(key)? else {
                unknown_keys.push(key.clone());
                return Ok(form.clone());
            };
            return Ok(list![s::QUOTE, value]);
        }
        let mut substituted = Vec::new();
        for item in &items {
            substituted.push(deep(|| self.substitute(item, unknown_keys))?);
        }
        Ok(Object::list(substituted))
    }

    fn value(&self, key: &Object) -> Result<Option<Object>> {
        let row = self.row;
        let graph = self.trace.graph();
        let rule = self.trace.rule(row.rule)?;
        let value = match key.keyword().unwrap_or("") {
            "TARGET" => graph.term(row.target)?.to_object(),
            "UNIFY-SUBST" => {
                let subst = graph.subst(row.subst)?;
                let pairs = subst.iter();
                Object::list(pairs.map(|(name, it)| Object::cons((*name).into(), it.to_object())))
            }
            "LHS" | "MAX-TERM" => rule.lhs.to_object(),
            "RHS" => rule.rhs.to_object(),
            "HYPS" => Object::list(rule.hyps.iter().map(Term::to_object)),
            "RUNE" => rule.rune.0.clone(),
            "TYPE-ALIST" => {
                let type_alist = graph.type_alist(row.type_alist)?;
                let entries = type_alist.iter();
                Object::list(entries.map(|(term, types)| list![term.to_object(), types.to_acl2()]))
            }
            "ANCESTORS" => {
                let ancestors = graph.ancestors(row.ancestors)?;
                Object::list(ancestors.iter().map(|it| list![it.hyp.to_object()]))
            }
            "GENEQV" => graph.object(row.geneqv)?,
            "DEPTH" => Object::Int(self.depth as i64),
            "WONP" => (row.outcome == Outcome::Applied).into(),
            "BRR-RESULT" | "REWRITTEN-RHS" | "POLY-LIST" => match self.trace.result(row)? {
                Some(result) => result.to_object(),
                None => Object::NIL,
            },
            _ => return Ok(None),
        };
        Ok(Some(value))
    }
}
