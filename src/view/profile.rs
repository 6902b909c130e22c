//! Costs, as a table each for rules, proofs and goals.

use super::{Printer, Shown, View, counted, table};
use crate::analysis::profile::{PartCost, Profile, RuleCost};
use crate::lisp::{Object, Symbol};
use crate::store::Table;
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Profile {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        write_gaps(out, self)?;
        if self.rules_tried == 0 && self.uncosted.is_empty() {
            return writeln!(out, "No rule was tried.");
        }
        if self.rules_tried == 0 {
            return writeln!(out, "The rewriter applied no rule.");
        }
        let frames = counted(self.ledger.tries(), "frame");
        let rules = counted(self.rules_tried, "rule");
        let applications = counted(self.applications, "application");
        writeln!(out, "{frames} of {rules}, with {applications}.\n")?;
        let tables = [
            rule_table(printer, self),
            proof_table(&self.proofs),
            goal_table(&self.goals),
        ];
        for costs in &tables {
            writeln!(out, "{}", table::text(costs))?;
        }
        if self.may_miss_successes() {
            return writeln!(out, "Which rules never helped was not recorded.");
        }
        let Some(form) = disabling_form(printer, self) else {
            return writeln!(out, "No costly rule was useless.");
        };
        writeln!(out, "These rules cost much and never helped:")?;
        writeln!(out, "{}", form.at(0))
    }

    fn json(&self, printer: Printer) -> Value {
        let rule_json = |rule: &RuleCost| {
            json!({
                "rune": printer.rune(&rule.rune),
                "tries": rule.tries,
                "useful": rule.useful,
                "useless": rule.useless,
                "own": rule.own,
                "total": rule.total,
                "failed_hyps": rule.failed_hyps,
            })
        };
        let part_json = |part: &PartCost| {
            json!({
                "proof": part.proof,
                "name": part.name,
                "applications": part.applications,
                "tries": part.tries,
            })
        };
        json!({
            "applications": self.applications,
            "rules": Vec::from_iter(self.rules.iter().map(rule_json)),
            "proofs": Vec::from_iter(self.proofs.iter().map(part_json)),
            "goals": Vec::from_iter(self.goals.iter().map(part_json)),
            "disable": disabling_form(printer, self),
            "tries": self.ledger.tries(),
            "costs_not_recorded": self.uncosted,
        })
    }
}

/// Says what the counts leave out.
fn write_gaps(out: &mut String, profile: &Profile) -> fmt::Result {
    if !profile.uncosted.is_empty() {
        let proofs = match profile.uncosted.as_slice() {
            [only] => format!("proof {only}"),
            many => counted(many.len(), "proof"),
        };
        writeln!(
            out,
            "The costs of {proofs} were not recorded. Only applications are counted there,\n\
             and any recorded uses of type-prescription rules, with nothing under those."
        )?;
    }
    if profile.is_narrow {
        writeln!(
            out,
            "Applications that --collect left out were not recorded, nor their failed hypotheses."
        )?;
    }
    Ok(())
}

pub(crate) fn rule_table(printer: Printer, profile: &Profile) -> Table {
    let mut table = Table::new(&[
        "total",
        "own",
        "tries",
        "useful",
        "useless",
        "rune",
        "failed_hyps",
    ]);
    for rule in &profile.rules {
        let failures = rule.failed_hyps.iter();
        let failures = Vec::from_iter(failures.map(|(hyp, count)| format!("#{hyp}: {count}")));
        table.rows.push(vec![
            rule.total.into(),
            rule.own.into(),
            rule.tries.into(),
            rule.useful.into(),
            rule.useless.into(),
            printer.rune(&rule.rune).to_string().into(),
            failures.join(", ").into(),
        ]);
    }
    table
}

fn proof_table(proofs: &[PartCost]) -> Table {
    let mut table = Table::new(&["tries", "applications", "proof", "name"]);
    for proof in proofs {
        table.rows.push(vec![
            proof.tries.into(),
            proof.applications.into(),
            proof.proof.0.into(),
            proof.name.as_str().into(),
        ]);
    }
    table
}

fn goal_table(goals: &[PartCost]) -> Table {
    let mut table = Table::new(&["applications", "proof", "goal"]);
    for goal in goals {
        table.rows.push(vec![
            goal.applications.into(),
            goal.proof.0.into(),
            goal.name.as_str().into(),
        ]);
    }
    table
}

/// `(DISABLE rune ...)`, if there is a rune to disable.
fn disabling_form<'a>(printer: Printer<'a>, profile: &Profile) -> Option<Shown<'a>> {
    let to_disable = profile.ledger.worth_disabling();
    if to_disable.is_empty() {
        return None;
    }
    let runes = Object::list(to_disable.into_iter().map(|rune| rune.0));
    Some(printer.object(&Object::cons(Symbol::acl2("DISABLE").into(), runes)))
}
