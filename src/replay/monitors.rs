//! Which rules are monitored in each proof of a replay.

use crate::analysis::designator::{self, designates};
use crate::error::{Result, refuse};
use crate::lisp::{Object, near_names, suggestion};
use crate::logic::{Rune, Vocabulary};
use crate::store::{Monitoring, ProofId, Scope, Trace};
use crate::trace::{Directive, Monitor};
use crate::view::Printer;

/// What the user directs holds for every proof, and ids start at 1.
const BEFORE_ANY_PROOF: ProofId = ProofId(0);

pub(super) struct Monitors<'a> {
    trace: &'a Trace,
    scope: &'a Scope,
    vocabulary: &'a Vocabulary,
    forms: Vec<Monitoring>,
}

impl<'a> Monitors<'a> {
    /// With none `given`, the recorded file's hold.
    pub fn new(trace: &'a Trace, scope: &'a Scope, given: Vec<Monitor>) -> Result<Self> {
        let mut monitors = Self {
            trace,
            scope,
            vocabulary: scope.vocabulary(trace)?,
            forms: Vec::new(),
        };
        if given.is_empty() {
            monitors.forms = trace.monitoring(scope.run.id)?;
        }
        for monitor in given {
            monitors.add(monitor)?;
        }
        Ok(monitors)
    }

    /// Whether no proof of the scope has any.
    pub fn is_empty(&self) -> bool {
        let mut proofs = self.scope.proofs.iter();
        proofs.all(|proof| self.in_proof(proof.id).is_empty())
    }

    /// Its criteria must be readable, and its rule must have come up in the run.
    pub fn add(&mut self, monitor: Monitor) -> Result {
        self.scope.read_criteria(self.trace, &monitor)?;
        if designator::rules(self.trace, self.scope, &monitor.rule)?.is_empty() {
            let known = self.trace.rules(self.scope.run.id)?;
            let names = known.iter().map(|rule| rule.rune.name());
            let near = suggestion(&near_names(monitor.rule_name(), names));
            refuse!(
                NotFound,
                "no rule {} came up in this run.{near} `prover why` can say more.",
                Printer::new(self.vocabulary).object(&monitor.rule)
            );
        }
        self.direct(Directive::Monitor(monitor));
        Ok(())
    }

    /// `rule` is a name, a rune or `:all`.
    pub fn remove(&mut self, rule: Object) {
        self.direct(Directive::Unmonitor(rule));
    }

    fn direct(&mut self, directive: Directive) {
        for directive in [Directive::Brr(true), directive] {
            self.forms.push(Monitoring {
                after_proof: BEFORE_ANY_PROOF,
                directive,
            });
        }
    }

    pub fn in_proof(&self, proof: ProofId) -> Vec<Monitor> {
        let mut monitors = Vec::<Monitor>::new();
        let mut is_on = true;
        for form in self.forms.iter().filter(|form| form.after_proof < proof) {
            match &form.directive {
                Directive::Brr(on) => is_on = *on,
                Directive::Monitor(monitor) => {
                    monitors.retain(|known| known.rule != monitor.rule);
                    monitors.push(monitor.clone());
                }
                Directive::Unmonitor(rule) if rule.keyword() == Some("ALL") => monitors.clear(),
                Directive::Unmonitor(rule) => {
                    monitors.retain(|known| !self.are_one_rule(&known.rule, rule));
                }
                Directive::Mark | Directive::Ask(..) => {}
            }
        }
        if is_on { monitors } else { Vec::new() }
    }

    /// Each is a name or a rune.
    fn are_one_rule(&self, a: &Object, b: &Object) -> bool {
        let stands_for = |designator: &Object, rune: &Object| {
            rune.is_cons() && designates(self.vocabulary, designator, &Rune(rune.clone()))
        };
        a == b || stands_for(a, b) || stands_for(b, a)
    }
}
