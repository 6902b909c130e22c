//! Break conditions, evaluated by the built-in prover with `brr@` reading the trace.

use super::timeline::Moment;
use crate::analysis::Lens;
use crate::engine::builtin::Calculator;
use crate::error::Result;
use crate::lisp::{Object, deep, list, s};
use crate::trace::Outcome;

const KEYS: &str = ":target, :unify-subst, :lhs, :rhs, :hyps, :rune, :type-alist, :ancestors, :geneqv, :depth, :wonp and :brr-result";

pub(super) enum Decision {
    Pass,
    /// With commands to run there.
    Stop(Vec<Object>),
    Failed(String),
}

#[derive(Default)]
pub(super) struct Conditions {
    /// Made when a condition is first more than a constant.
    calculator: Option<Calculator>,
}

impl Conditions {
    pub fn decide(
        &mut self,
        lens: Lens,
        condition: &Object,
        moment: &Moment,
        depth: usize,
    ) -> Result<Decision> {
        let value = match condition.unquoted() {
            Some(constant) => Ok(constant.clone()),
            None => self.evaluate(lens, condition, moment, depth)?,
        };
        Ok(match value {
            Err(why) => Decision::Failed(why),
            Ok(value) if value.is_nil() => Decision::Pass,
            Ok(value) => Decision::Stop(value.items().unwrap_or_default()),
        })
    }

    /// The form's value, or why it has none.
    pub fn evaluate(
        &mut self,
        lens: Lens,
        form: &Object,
        moment: &Moment,
        depth: usize,
    ) -> Result<std::result::Result<Object, String>> {
        let mut unknown = None;
        let form = with_values(form, &mut |key| {
            Ok(local(lens, key, moment, depth)?
                .unwrap_or_else(|| unknown.insert(key.clone()).clone()))
        })?;
        Ok(match unknown {
            Some(key) => Err(format!(
                "(brr@ {key}) is not in the trace, which has {KEYS}."
            )),
            None => self
                .calculator
                .get_or_insert_with(Calculator::new)
                .evaluate(&form),
        })
    }
}

/// `form` with a constant for each call of `brr@`.
fn with_values(form: &Object, value: &mut dyn FnMut(&Object) -> Result<Object>) -> Result<Object> {
    match form.items() {
        Some(_) if form.car().name() == "BRR@" => Ok(list![s::QUOTE, value(form.nth(1))?]),
        Some(items) if !form.car().is(s::QUOTE) => Ok(Object::list(
            items
                .iter()
                .map(|item| deep(|| with_values(item, value)))
                .collect::<Result<Vec<_>>>()?,
        )),
        _ => Ok(form.clone()),
    }
}

fn local(
    lens: Lens,
    key: &Object,
    Moment { row, .. }: &Moment,
    depth: usize,
) -> Result<Option<Object>> {
    let (graph, rule) = (lens.trace.graph(), lens.trace.rule(row.rule)?);
    Ok(Some(match key.keyword().unwrap_or("") {
        "TARGET" => graph.term(row.target)?.to_object(),
        "UNIFY-SUBST" => Object::list(
            graph
                .subst(row.subst)?
                .iter()
                .map(|(name, value)| Object::cons((*name).into(), value.to_object())),
        ),
        "LHS" | "MAX-TERM" => rule.lhs.to_object(),
        "RHS" => rule.rhs.to_object(),
        "HYPS" => lens.hyps(&rule).object,
        "RUNE" => rule.rune.0.clone(),
        "TYPE-ALIST" => Object::list(
            graph
                .type_alist(row.type_alist)?
                .iter()
                .map(|(term, set)| list![term.to_object(), set.to_acl2()]),
        ),
        "ANCESTORS" => Object::list(
            graph
                .ancestors(row.ancestors)?
                .iter()
                .map(|ancestor| list![ancestor.hyp.to_object()]),
        ),
        "GENEQV" => graph.object(row.geneqv)?,
        "DEPTH" => Object::Int(depth as i64),
        "WONP" => (row.outcome == Outcome::Applied).into(),
        "BRR-RESULT" | "REWRITTEN-RHS" | "POLY-LIST" => lens
            .result(row)?
            .map(|result| result.object)
            .unwrap_or_default(),
        _ => return Ok(None),
    }))
}
