//! Costs, as a table each for rules, proofs and goals.

use super::{Printer, Shown, View, counted, table};
use crate::analysis::profile::{PartCost, Profile, RuleCost};
use crate::lisp::{Object, Symbol};
use crate::store::Table;
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Profile {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        if self.rules_tried == 0 {
            return writeln!(out, "The rewriter applied no rule.");
        }
        let applications = counted(self.applications, "application");
        let rules = counted(self.rules_tried, "rule");
        writeln!(out, "{applications} of {rules}.\n")?;
        let tables = [
            rule_table(printer, self),
            part_table("name", &self.proofs),
            part_table("goal", &self.goals),
        ];
        for costs in &tables {
            writeln!(out, "{}", table::text(costs))?;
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
            })
        };
        json!({
            "applications": self.applications,
            "rules": Vec::from_iter(self.rules.iter().map(rule_json)),
            "proofs": Vec::from_iter(self.proofs.iter().map(part_json)),
            "goals": Vec::from_iter(self.goals.iter().map(part_json)),
            "disable": disabling_form(printer, self),
        })
    }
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

fn part_table(heading: &str, parts: &[PartCost]) -> Table {
    let mut table = Table::new(&["applications", "proof", heading]);
    for part in parts {
        table.rows.push(vec![
            part.applications.into(),
            part.proof.0.into(),
            part.name.as_str().into(),
        ]);
    }
    table
}

/// `(DISABLE rune ...)`, if there is a rune to disable.
fn disabling_form<'a>(printer: Printer<'a>, profile: &Profile) -> Option<Shown<'a>> {
    if profile.to_disable.is_empty() {
        return None;
    }
    let runes = Object::list(profile.to_disable.iter().map(|rune| rune.0.clone()));
    Some(printer.object(&Object::cons(Symbol::acl2("DISABLE").into(), runes)))
}
