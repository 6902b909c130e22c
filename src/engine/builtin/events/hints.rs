//! Translating an event's hints, and starting its proof.

use super::admitter::Admitter;
use super::options::{Options, elements};
use super::rejection::{Admitted, Rejection, reject, unsupported};
use crate::engine::builtin::waterfall::{self, Hint, LemmaInstance};
use crate::lisp::{Object, s};
use crate::logic::{Kind, Pattern, Term};
use crate::trace::Processor;

const KEYWORDS: [&str; 8] = [
    "IN-THEORY",
    "USE",
    "BY",
    "EXPAND",
    "INDUCT",
    "CASES",
    "DO-NOT",
    "DO-NOT-INDUCT",
];

/// What an event says of how to prove its conjecture.
pub struct Advice<'o> {
    pub hints: Option<&'o Object>,
    /// Whether to go on with the subgoals, where the prover would start again with an induction.
    pub otf_flg: bool,
}

impl<'o> From<&'o Options> for Advice<'o> {
    fn from(options: &'o Options) -> Self {
        Self {
            hints: options.get("HINTS"),
            otf_flg: options.get("OTF-FLG").is_some_and(|flag| !flag.is_nil()),
        }
    }
}

impl Admitter<'_> {
    /// Proves `conjecture`, unless events are being taken at their word.
    pub(super) fn prove(&mut self, name: &str, conjecture: &Term, advice: Advice) -> Admitted {
        if !self.is_proving() {
            return Ok(());
        }
        let Some(forms) = advice.hints.unwrap_or(&Object::NIL).items() else {
            reject!("the hints are not a list.");
        };
        let hints: Vec<Hint> = forms
            .iter()
            .map(|form| self.hint(form))
            .collect::<Admitted<_>>()?;
        self.publish();
        self.host.allow_steps(self.world.settings.step_limit);
        let verdict = waterfall::prove(
            &self.world,
            self.host,
            name,
            conjecture,
            &hints,
            advice.otf_flg,
        );
        self.host.allow_steps(None);
        verdict.map_err(Rejection::invalid)
    }

    fn hint(&self, form: &Object) -> Admitted<Hint> {
        let (Some(goal), Some(list)) = (form.car().text(), form.cdr().items()) else {
            unsupported!("the computed hint {form}");
        };
        if !is_goal_spec(goal) {
            reject!("{} is not the name of a goal.", form.car());
        }
        let mut hint = Hint {
            goal: goal.into(),
            keywords: Object::list(list.iter().step_by(2).cloned()),
            ..Hint::default()
        };
        for (key, value) in Options::parse_as("hint", &list, &KEYWORDS)?.iter() {
            match key {
                "IN-THEORY" => hint.theory = Some(self.theory(value)?),
                "USE" => hint.uses = self.use_hint(value)?,
                "BY" => hint.by = Some(self.lemma_instance(value)?),
                "EXPAND" => hint.expand.extend(self.expand_hint(value)?),
                "INDUCT" => hint.induct = Some(self.induct_hint(value)?),
                "CASES" => hint.cases = self.cases_hint(value)?,
                "DO-NOT" => hint.do_not = Some(self.do_not_hint(value)?),
                "DO-NOT-INDUCT" => hint.do_not_induct = Some(!value.is_nil()),
                _ => unsupported!("the hint :{key}"),
            }
        }
        let actions = [
            hint.by.is_some(),
            hint.induct.is_some(),
            !hint.uses.is_empty() || !hint.cases.is_empty(),
        ];
        if actions.iter().filter(|is_given| **is_given).count() > 1 {
            reject!("the hint for {goal} may have only one of :by, :induct, and :use with :cases.");
        }
        Ok(hint)
    }

    /// From one lemma instance, or a list of them.
    fn use_hint(&self, value: &Object) -> Admitted<Vec<LemmaInstance>> {
        let is_name = !value.is_cons() && !value.is_nil();
        if is_name || value.car().keyword().is_some() {
            return Ok(vec![self.lemma_instance(value)?]);
        }
        let forms = elements(value)?;
        forms.iter().map(|form| self.lemma_instance(form)).collect()
    }

    /// From one call, or a list of them.
    fn expand_hint(&self, value: &Object) -> Admitted<Vec<Pattern>> {
        let head = value.car();
        if value.is_cons() && head.symbol().is_some() && head.keyword() != Some("LAMBDAS") {
            return Ok(vec![self.call_to_expand(value)?]);
        }
        let forms = elements(value)?;
        forms.iter().map(|form| self.call_to_expand(form)).collect()
    }

    fn call_to_expand(&self, form: &Object) -> Admitted<Pattern> {
        let head = if form.is_cons() { form.car() } else { form };
        if head.keyword().is_some() && !head.is(s::FREE) {
            unsupported!("{form} in an :expand hint");
        }
        let call = if head.is(s::FREE) { form.nth(2) } else { form };
        let call = self.logical(call)?;
        if !matches!(call.kind(), Kind::Lambda(..)) && self.world.definition(&call).is_none() {
            reject!("{form} cannot be expanded: it calls no defined function.");
        }
        self.with_translator(|translator| translator.pattern(form))
    }

    fn induct_hint(&self, value: &Object) -> Admitted<Term> {
        let term = self.logical(value)?;
        if term.args().is_empty() && !term.is_t() {
            reject!("an :induct hint is a call or T, not {value}.");
        }
        Ok(term)
    }

    fn cases_hint(&self, value: &Object) -> Admitted<Vec<Term>> {
        let forms = elements(value)?;
        if forms.is_empty() {
            reject!("a :cases hint needs a case.");
        }
        forms.iter().map(|form| self.logical(form)).collect()
    }

    /// From one name, or a form whose value is a list of them.
    fn do_not_hint(&self, value: &Object) -> Admitted<Vec<Processor>> {
        if value.symbol().is_some_and(|name| !name.is_constant_name()) && !value.is_nil() {
            return Ok(vec![processor(value)?]);
        }
        let names = elements(&self.evaluate(value)?)?;
        names.iter().map(processor).collect()
    }
}

/// Whether it is spelled like `Goal''` or `[1]Subgoal *2.1/3'`, in any letter case.
fn is_goal_spec(text: &str) -> bool {
    let text = text.to_ascii_uppercase();
    let after_round = match text.split_once(']') {
        Some((round, rest)) if round.starts_with('[') => rest,
        _ => &text,
    };
    let place = after_round
        .strip_prefix("GOAL")
        .or(after_round.strip_prefix("SUBGOAL "));
    place.is_some_and(|place| {
        place
            .chars()
            .all(|c| c.is_ascii_digit() || "*./'D".contains(c))
    })
}

fn processor(name: &Object) -> Admitted<Processor> {
    Ok(match name.name().trim_end_matches("-CLAUSE") {
        "PREPROCESS" => Processor::Preprocess,
        "SIMPLIFY" => Processor::Simplify,
        "ELIMINATE-DESTRUCTORS" => Processor::Eliminate,
        "FERTILIZE" => Processor::Fertilize,
        "GENERALIZE" => Processor::Generalize,
        "ELIMINATE-IRRELEVANCE" => Processor::Irrelevance,
        _ => reject!("{name} is not a process that :do-not can turn off."),
    })
}
