//! Which proofs a command is about.

use super::rows::RunRow;
use super::{ApplicationId, EventId, ProofRow, RunId, StepId, Trace};
use crate::error::{Result, refuse};
use crate::lisp::{near_names, suggestion};
use crate::logic::{Declaration, Vocabulary};
use crate::trace::ProofStatus;

/// The first and last ids of a stretch of a run.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub applications: (ApplicationId, ApplicationId),
    pub steps: (StepId, StepId),
}

pub(crate) struct Scope {
    pub run: RunRow,
    pub proofs: Vec<ProofRow>,
    pub spans: Vec<Span>,
    /// The form whose package terms are read and printed in. Absent, it is the run's last.
    pub event: Option<EventId>,
    pub is_whole_run: bool,
    /// What was chosen and why, for the user.
    pub description: String,
}

impl ProofRow {
    pub fn label(&self) -> String {
        format!(
            "proof {} ({}{})",
            self.id,
            self.name,
            self.line
                .map(|line| format!(", line {line}"))
                .unwrap_or_default()
        )
    }
}

impl Trace {
    /// `choice` is a proof's name or id, or `all`. By default it is the last `with-brr-data` form,
    /// else the first failed proof, else all.
    pub fn scope(&self, run: Option<i64>, choice: Option<&str>) -> Result<Scope> {
        let run = self.run(run)?;
        let all = self.proofs(run.id)?;
        let those = |wanted: &dyn Fn(&ProofRow) -> bool| {
            all.iter()
                .filter(|proof| wanted(proof))
                .cloned()
                .collect::<Vec<_>>()
        };
        let (proofs, why) = match choice {
            Some("all") => (Vec::new(), ""),
            Some(choice) => {
                let is_named = |name: &str| {
                    name.eq_ignore_ascii_case(choice) || name.trim_matches('|') == choice
                };
                let chosen = those(&|proof| {
                    proof.id.to_string() == choice
                        || is_named(&proof.name)
                        || proof
                            .name
                            .split_once("::")
                            .is_some_and(|(_, name)| is_named(name))
                });
                if chosen.is_empty() {
                    let near = suggestion(&near_names(
                        choice,
                        all.iter().map(|proof| proof.name.as_str()),
                    ));
                    refuse!(
                        NotFound,
                        "run {} has no proof {choice}.{near} `prover proofs` lists them.",
                        run.id
                    );
                }
                (chosen, "")
            }
            None => {
                let marked = self
                    .events(run.id)?
                    .into_iter()
                    .rfind(|event| event.marked)
                    .map(|event| event.id);
                let in_marked = those(&|proof| marked.is_some() && proof.event == marked);
                match all.iter().find(|proof| proof.status != ProofStatus::Proved) {
                    Some(failed) if in_marked.is_empty() => {
                        (vec![failed.clone()], ", the first that failed")
                    }
                    _ => (in_marked, ", the last with-brr-data form"),
                }
            }
        };
        if proofs.is_empty() {
            let span = Span {
                applications: self.applications_of(run.id)?,
                steps: self.steps_of(run.id, None)?,
            };
            let description = format!("run {}, all proofs", run.id);
            return Ok(Scope {
                run,
                proofs: all,
                spans: vec![span],
                event: None,
                is_whole_run: true,
                description,
            });
        }
        let spans = proofs
            .iter()
            .map(|proof| self.span(run.id, proof))
            .collect::<Result<_>>()?;
        let labels: Vec<String> = proofs.iter().take(3).map(ProofRow::label).collect();
        let more = if proofs.len() > 3 {
            format!(" and {} more", proofs.len() - 3)
        } else {
            String::new()
        };
        let description = format!("run {}, {}{more}{why}", run.id, labels.join(", "));
        Ok(Scope {
            run,
            event: proofs[0].event,
            proofs,
            spans,
            is_whole_run: false,
            description,
        })
    }

    pub fn span(&self, run: RunId, proof: &ProofRow) -> Result<Span> {
        Ok(Span {
            applications: (proof.first, proof.last),
            steps: self.steps_of(run, Some((proof.id, proof.id)))?,
        })
    }

    /// What printing needs, which is quick to read.
    pub fn printing(&self, scope: &Scope) -> Result<Vocabulary> {
        use Declaration::*;
        self.vocabulary(scope.run.id, scope.event, |kind| {
            matches!(kind, Package | InPackage | PrintedAs | Spelling | Alias)
        })
    }

    /// What reading `text` needs too.
    pub fn reading(&self, scope: &Scope, text: &str) -> Result<Vocabulary> {
        let has_constant = text.matches('*').count() > 1;
        self.vocabulary(scope.run.id, scope.event, |kind| {
            kind != Declaration::Theorem && (kind != Declaration::Constant || has_constant)
        })
    }
}
