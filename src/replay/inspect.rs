//! The commands that only look.

use super::banner::failure_reason;
use super::moment::Moment;
use crate::analysis::show::{Pot, Reasoning};
use crate::analysis::why::mismatch;
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Rule;
use crate::named::named_enum;
use crate::store::Trace;
use crate::trace::Outcome;
use crate::view::gstack::frame_text;
use crate::view::{Printer, View, context, counted};

named_enum! {
    pub(super) enum Field {
        Target = "target",
        Lhs = "lhs",
        Rhs = "rhs",
        Hyps = "hyps",
        MaxTerm = "max-term",
        UnifySubst = "unify-subst",
        TypeAlist = "type-alist",
        Ancestors = "ancestors",
        Geneqv = "geneqv",
        PotList = "pot-list",
        InitialTtree = "initial-ttree",
        FinalTtree = "final-ttree",
        Path = "path",
        Top = "top",
        Bottom = "btm",
        ExplainNearMiss = "explain-near-miss",
        Goal = "goal",
        Id = "id",
        Wonp = "wonp",
        FailureReason = "failure-reason",
        RewrittenRhs = "rewritten-rhs",
        PolyList = "poly-list",
    }
}

pub(super) enum Inspection {
    Field(Field),
    Hyp(usize),
    Frame(usize),
}

impl Field {
    fn needs_outcome(self) -> bool {
        matches!(
            self,
            Self::Wonp
                | Self::FailureReason
                | Self::RewrittenRhs
                | Self::PolyList
                | Self::FinalTtree
        )
    }
}

/// Looks at the moment of one break.
pub(super) struct Inspector<'a> {
    pub trace: &'a Trace,
    pub printer: Printer<'a>,
    pub moment: &'a Moment,
    pub has_ended: bool,
}

impl Inspector<'_> {
    /// It has no newline at its end.
    pub fn inspect(&self, what: Inspection) -> Result<String> {
        let rule = self.trace.rule(self.moment.row.rule)?;
        let text = match what {
            Inspection::Field(field) => match self.objection(field, &rule) {
                Some(objection) => objection,
                None => self.field(field, &rule)?,
            },
            Inspection::Hyp(number) => self.hyp(number, &rule),
            Inspection::Frame(number) => self.frame(number)?,
        };
        Ok(text.trim_end_matches('\n').into())
    }

    /// Why this moment has no such field, if it has none.
    fn objection(&self, field: Field, rule: &Rule) -> Option<String> {
        let rune = self.printer.rune(&rule.rune);
        if field.needs_outcome() && !self.has_ended {
            return Some(format!("{rune} has not yet been :EVALed."));
        }
        match field {
            Field::TypeAlist | Field::Ancestors if !self.moment.has_assumptions() => {
                Some("That was not recorded, since the rule was not monitored then.".into())
            }
            Field::InitialTtree | Field::FinalTtree if rule.is_linear() => {
                Some(format!("{rune} is a linear rule, which has no ttree."))
            }
            Field::Lhs | Field::Rhs | Field::RewrittenRhs if rule.is_linear() => Some(format!(
                "{rune} is a linear rule, with a :max-term, a :poly-list and the conclusion\n{}",
                self.printer.term(&rule.rhs).at(0)
            )),
            Field::MaxTerm | Field::PolyList if !rule.is_linear() => Some(format!(
                "{rune} is not a linear rule: it has an :lhs and a :rewritten-rhs."
            )),
            _ => None,
        }
    }

    fn field(&self, field: Field, rule: &Rule) -> Result<String> {
        let Self { trace, printer, .. } = *self;
        let row = &self.moment.row;
        let graph = trace.graph();
        let verdict = |words: &str| format!("? {} {words}.", printer.rune(&rule.rune));
        Ok(match field {
            Field::Target => printer.term(&trace.term(row.target)?).at(0),
            Field::Lhs | Field::MaxTerm => printer.term(&rule.lhs).at(0),
            Field::Rhs => printer.term(&rule.rhs).at(0),
            Field::Hyps => printer.terms(&rule.hyps).at(0),
            Field::UnifySubst if self.has_ended => graph.subst(row.last_subst())?.text(printer),
            Field::UnifySubst => graph.subst(row.subst)?.text(printer),
            Field::TypeAlist => context::type_alist(printer, &graph.type_alist(row.type_alist)?),
            Field::Ancestors => context::ancestors(printer, &graph.ancestors(row.ancestors)?),
            Field::Geneqv => {
                let geneqv = printer.object(&trace.object(row.geneqv)?);
                format!("\nGeneqv:\n{}", geneqv.at(0))
            }
            Field::PotList => self.of_reasoning(|it| pot_list(printer, &it.pots))?,
            Field::InitialTtree => {
                self.of_reasoning(|it| printer.object(&it.initial_ttree).at(0))?
            }
            Field::FinalTtree => self.of_reasoning(|it| printer.object(&it.final_ttree).at(0))?,
            Field::Path => trace.gstack(row)?.text(printer.with_geneqv()),
            Field::Top => self.frame(1)?,
            Field::Bottom => self.frame(trace.gstack(row)?.len())?,
            Field::ExplainNearMiss => match mismatch(&rule.lhs, &trace.term(row.target)?, None) {
                Some(mismatch) => mismatch.text(printer),
                None => "This is no near miss: the pattern matched the :target.".into(),
            },
            Field::Goal => self.goal()?,
            Field::Id if self.moment.miss.is_some() => format!(
                "A near miss is no application. It came after application {}.",
                row.id
            ),
            Field::Id => format!("Application {}", row.id),
            Field::Wonp if row.outcome == Outcome::Applied => verdict("succeeded"),
            Field::Wonp => verdict("failed"),
            Field::FailureReason => match row.outcome {
                Outcome::Applied => verdict("succeeded"),
                Outcome::Failed => failure_reason(trace, printer, self.moment)?,
                Outcome::Aborted => verdict("was aborted"),
            },
            Field::RewrittenRhs | Field::PolyList => match trace.result(row)? {
                Some(result) => printer.result(&result).at(0),
                None => verdict("failed"),
            },
        })
    }

    fn of_reasoning(&self, text: impl FnOnce(Reasoning) -> String) -> Result<String> {
        Ok(match self.moment.reasoning(self.trace)? {
            Some(reasoning) => text(reasoning),
            None if self.moment.miss.is_some() => {
                "That is not recorded where a rule did not match.".into()
            }
            None => "That was not recorded in this run.".into(),
        })
    }

    fn hyp(&self, number: usize, rule: &Rule) -> String {
        let hyp = number.checked_sub(1).and_then(|index| rule.hyps.get(index));
        let Some(hyp) = hyp else {
            let hyps = counted(rule.hyps.len(), "hyp");
            return format!("There is no :HYP {number}: the rule has {hyps}.");
        };
        self.printer.term(hyp).at(0)
    }

    fn frame(&self, number: usize) -> Result<String> {
        let gstack = self.trace.gstack(&self.moment.row)?;
        let text = frame_text(self.printer.with_geneqv(), &gstack, number);
        Ok(text.unwrap_or_else(|| format!("The frames are 1 to {}.", gstack.len())))
    }

    fn goal(&self) -> Result<String> {
        let step = self.trace.step(self.moment.row.step)?;
        let (Some(goal), Some(clause)) = (step.goal, step.clause) else {
            return Ok("This is outside any goal.".into());
        };
        let name = self.trace.goal(goal)?.name;
        let formula = self.printer.clause(&self.trace.term(clause)?);
        Ok(format!("{name}\n{}", formula.at(0)))
    }
}

fn pot_list(printer: Printer, pots: &[Pot]) -> String {
    if pots.is_empty() {
        return "\nThe linear pot-list is empty.".into();
    }
    let mut text = String::from("\nDisplay of linear pot-list:\n");
    for pot in pots {
        let term = printer.object(&pot.term).labelled("For maximal term ");
        let polynomials = printer.object(&Object::list(pot.shown_polynomials())).at(0);
        text += &format!("-----\n{term}\nthe list of polynomials is:\n{polynomials}\n");
    }
    text
}
