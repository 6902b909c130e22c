//! The commands that only look.

use super::timeline::Moment;
use crate::analysis::{Lens, Shown, counted, gstack};
use crate::error::Result;
use crate::lisp::{Object, Style};
use crate::logic::{Subst, TypeSet};
use crate::named::named_enum;
use crate::store::ApplicationRow;
use crate::trace::{Failure, FailureKind, Frame, Outcome};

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
        Path = "path",
        Top = "top",
        Bottom = "btm",
        ExplainNearMiss = "explain-near-miss",
        Goal = "goal",
        Id = "id",
        // These need the outcome.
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

/// What follows the banner of a near miss.
pub(super) fn near_miss_note(moment: &Moment) -> String {
    let Some(miss) = &moment.miss else {
        return String::new();
    };
    let satisfied = if miss.sentences.len() == 1 {
        "criterion is"
    } else {
        "criteria are"
    };
    let sentences: String = miss
        .sentences
        .iter()
        .map(|sentence| format!("\n* {sentence}\n"))
        .collect();
    format!(
        "\n\nThe pattern in this rule failed to match the target.  However, this\nis considered a NEAR MISS under the break criteria,\n\
         {}, specified when this rule was monitored.\nThe following {satisfied} satisfied.\n{sentences}",
        miss.criteria
    )
}

impl Lens<'_> {
    pub(super) fn failure_reason(&self, moment: &Moment) -> Result<String> {
        Ok(self.reason(&moment.row)?.unwrap_or_else(|| {
            Failure::new(FailureKind::NearMiss, 0).wording(&Style::default(), &Subst::EMPTY)
        }))
    }

    fn path(&self, row: &ApplicationRow) -> Result<Vec<gstack::ShownFrame>> {
        let own = Frame::of_rule(
            self.trace.rule(row.rule)?,
            self.trace.term(row.target)?,
            self.trace.object(row.geneqv)?,
        );
        Ok(self.frames(
            &[
                self.trace.gstack(row.parent)?,
                self.trace.frames(row.frame)?,
                vec![own],
            ]
            .concat(),
            true,
        ))
    }

    pub(super) fn inspect(
        &self,
        what: Inspection,
        moment: &Moment,
        has_ended: bool,
    ) -> Result<String> {
        let rule = self.trace.rule(moment.row.rule)?;
        let text = match what {
            Inspection::Field(field) if field >= Field::Wonp && !has_ended => {
                format!(
                    "? {} has not yet been :EVALed.",
                    self.rune(moment.row.rule)?
                )
            }
            Inspection::Field(field) => self.field(field, moment, has_ended)?,
            Inspection::Hyp(n) => match n.checked_sub(1).and_then(|index| rule.hyps.get(index)) {
                Some(hyp) => self.term(hyp).at(0),
                None => format!(
                    "There is no :HYP {n}: the rule has {}.",
                    counted(rule.hyps.len(), "hyp")
                ),
            },
            Inspection::Frame(n) => {
                let path = self.path(&moment.row)?;
                path.iter().find(|frame| frame.number == n).map_or_else(
                    || format!("The frames are 1 to {}.", path.len()),
                    ToString::to_string,
                )
            }
        };
        Ok(format!("{}\n", text.trim_end_matches('\n')))
    }

    fn field(&self, field: Field, moment: &Moment, has_ended: bool) -> Result<String> {
        let (row, graph) = (&moment.row, self.trace.graph());
        let (rule, rune) = (self.trace.rule(row.rule)?, self.rune(row.rule)?);
        let was_kept = moment.miss.as_ref().is_none_or(|miss| miss.was_recorded);
        Ok(match field {
            Field::TypeAlist | Field::Ancestors if !was_kept => {
                "That is kept for a near miss only if the rule was monitored when recording.".into()
            }
            Field::Lhs | Field::Rhs | Field::RewrittenRhs if rule.is_linear() => {
                format!(
                    "{rune} is a linear rule, with a :max-term, a :poly-list and the conclusion\n{}",
                    self.term(&rule.rhs).at(0)
                )
            }
            Field::MaxTerm | Field::PolyList if !rule.is_linear() => {
                format!("{rune} is not a linear rule: it has an :lhs and a :rewritten-rhs.")
            }
            Field::Target => self.node(row.target)?.at(0),
            Field::Lhs | Field::MaxTerm => self.term(&rule.lhs).at(0),
            Field::Rhs => self.term(&rule.rhs).at(0),
            Field::Hyps => self.hyps(&rule).at(0),
            Field::UnifySubst => self
                .bindings(&graph.subst(row.final_subst.filter(|_| has_ended).or(row.subst))?)
                .to_string(),
            Field::TypeAlist => self.type_alist(row)?,
            Field::Ancestors => self.ancestors(row)?,
            Field::Geneqv => self.object(&graph.object(row.geneqv)?).at(0),
            Field::Path => gstack::text(&self.path(row)?),
            Field::Top => self
                .path(row)?
                .last()
                .map(ToString::to_string)
                .unwrap_or_default(),
            Field::Bottom => self
                .path(row)?
                .first()
                .map(ToString::to_string)
                .unwrap_or_default(),
            Field::ExplainNearMiss => match self.mismatch(&rule, &graph.term(row.target)?, None) {
                Some(mismatch) => mismatch.to_string(),
                None => "This is no near miss: the pattern matched the :target.".into(),
            },
            Field::Goal => match self.trace.step(row.step)?.clause {
                Some(clause) => format!(
                    "{}\n{}",
                    self.trace.goal_name(row.step)?.unwrap_or_default(),
                    self.clause(clause)?.at(0)
                ),
                None => "This is outside any goal.".into(),
            },
            Field::Id if moment.miss.is_some() => {
                format!(
                    "A near miss is no application. It came after application {}.",
                    row.id
                )
            }
            Field::Id => format!("Application {}", row.id),
            Field::Wonp => {
                format!(
                    "? {rune} {}.",
                    if row.outcome == Outcome::Applied {
                        "succeeded"
                    } else {
                        "failed"
                    }
                )
            }
            Field::FailureReason if row.outcome == Outcome::Failed => {
                self.failure_reason(moment)?
            }
            Field::FailureReason => format!(
                "? {rune} {}.",
                if row.outcome == Outcome::Applied {
                    "succeeded"
                } else {
                    "was aborted"
                }
            ),
            Field::RewrittenRhs | Field::PolyList => self
                .result(row)?
                .map_or_else(|| format!("? {rune} failed."), |result| result.at(0)),
        })
    }

    fn type_alist(&self, row: &ApplicationRow) -> Result<String> {
        let mut groups: Vec<(TypeSet, Vec<Shown>)> = Vec::new();
        for (term, set) in self.trace.graph().type_alist(row.type_alist)?.current() {
            let only_truth = matches!(
                *set,
                TypeSet::T | TypeSet::NIL | TypeSet::NON_NIL | TypeSet::BOOLEAN
            );
            let shown = self.object(&self.vocabulary.untranslate(term, only_truth));
            match groups.iter_mut().find(|(known, _)| known == set) {
                Some((_, terms)) => terms.push(shown),
                None => groups.push((*set, vec![shown])),
            }
        }
        let groups = groups.iter().map(|(set, terms)| {
            format!(
                "-----\nTerms with type {}:\n{}",
                set.decoded(),
                terms
                    .iter()
                    .map(|term| term.at(0) + "\n")
                    .collect::<String>()
            )
        });
        Ok(format!(
            "\nDecoded type-alist:\n{}",
            groups.collect::<String>()
        ))
    }

    fn ancestors(&self, row: &ApplicationRow) -> Result<String> {
        let ancestors = self.trace.graph().ancestors(row.ancestors)?;
        let entries = ancestors.iter().enumerate().map(|(index, ancestor)| {
            let (label, runes): (_, &Object) = if ancestor.runes.cdr().is_nil() {
                ("Rune: ", ancestor.runes.car())
            } else {
                ("Runes:", &ancestor.runes)
            };
            format!(
                "{index:2}. Hyp: {}\n     {label} {}\n",
                self.term(&ancestor.hyp).at(9),
                self.object(runes).at(12)
            )
        });
        let heading = if ancestors.is_empty() {
            "Ancestors stack is empty."
        } else {
            "Ancestors stack (most recent entry on top):"
        };
        Ok(format!("{heading}\n{}", entries.collect::<String>()))
    }
}
