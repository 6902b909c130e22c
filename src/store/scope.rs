//! Which proofs a question is about, and the names that terms have there.

use super::ids::{ApplicationId, ApplicationRange, NodeId, ProofId, RuleId, RunId, StepId};
use super::reader::Trace;
use super::rows::{EncounterRow, ProofRow, ReplacementRow, RunRow, UseRow};
use super::select::{json_array, query, row_types};
use super::vocabularies::{Purpose, Vocabularies};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::lisp::{near_names, suggestion};
use crate::logic::{Pattern, Rune, Translator, Vocabulary};
use crate::trace::Monitor;
use crate::trace::near_miss::Standard;
use std::collections::BTreeSet;

/// The proofs that someone asks for.
#[derive(Clone, Copy)]
pub(crate) enum ProofChoice<'a> {
    /// Those of the last `with-brr-data` form, else the first that failed, else all. In a live
    /// run, that form or the latest failure, whichever came later.
    Default,
    All,
    Id(ProofId),
    /// A name or an id, as the user typed it.
    Typed(&'a str),
}

/// Why a scope has the proofs that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChosenAs {
    /// Every proof, and any rewriting between them.
    WholeRun,
    Named,
    LastBrrData,
    FirstFailed,
    LatestFailed,
}

/// A stretch of a run.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub applications: ApplicationRange,
    pub first_step: StepId,
    pub last_step: StepId,
}

/// Some proofs of one run.
pub(crate) struct Scope {
    pub run: RunRow,
    pub proofs: Vec<ProofRow>,
    /// One for each proof, or one for the whole run.
    pub spans: Vec<Span>,
    pub chosen_as: ChosenAs,
    vocabularies: Vocabularies,
}

impl Scope {
    pub fn is_whole_run(&self) -> bool {
        self.chosen_as == ChosenAs::WholeRun
    }

    /// How many of its proofs are outlines, whose applications were not recorded.
    pub fn outlines(&self) -> usize {
        self.proofs.iter().filter(|proof| proof.is_outline).count()
    }

    /// An error if its proofs are all outlines, for a question that only applications can answer.
    pub fn require_applications(&self) -> Result {
        if self.proofs.is_empty() || self.outlines() < self.proofs.len() {
            return Ok(());
        }
        refuse!(
            NotFound,
            "the applications were not recorded: run {} has only an outline here (--collect {}). Record again with --collect all, or PROVER_COLLECT=all.",
            self.run.id,
            self.run.collect
        );
    }

    /// The proof that an application is in.
    pub fn proof_with(&self, application: ApplicationId) -> Option<&ProofRow> {
        let mut proofs = self.proofs.iter();
        proofs.find(|proof| proof.applications().contains(application))
    }

    /// The package, macros and aliases that its terms are printed with.
    pub fn vocabulary(&self, trace: &Trace) -> Result<&Vocabulary> {
        self.vocabularies.get(trace, Purpose::Printing)
    }

    /// Reads a term or a `:free` pattern as ACL2 would have.
    pub fn read_pattern(&self, trace: &Trace, text: &str) -> Result<Pattern> {
        let translator = self.translator(trace, text)?;
        translator.read_pattern(text).map_err(Error::input)
    }

    /// Reads what a checkpoint printed as the term that it was printed from. That differs from
    /// [`Self::read_pattern`] only for a `LAMBDA$`.
    pub fn read_printed_pattern(&self, trace: &Trace, text: &str) -> Result<Pattern> {
        let translator = self.translator(trace, text)?.trusting_printing();
        translator.read_pattern(text).map_err(Error::input)
    }

    /// Reads a monitor's near-miss criteria, one of which may be a pattern.
    pub fn read_criteria(&self, trace: &Trace, monitor: &Monitor) -> Result<Vec<Standard>> {
        let purpose = match monitor.criterion("ABSTRACTION") {
            Some(_) => Purpose::ReadingConstants,
            None => Purpose::Printing,
        };
        let vocabulary = self.vocabularies.get(trace, purpose)?;
        monitor.near_miss_criteria(vocabulary).map_err(Error::input)
    }

    fn translator(&self, trace: &Trace, text: &str) -> Result<Translator<'_>> {
        let vocabulary = self.vocabularies.get(trace, Purpose::of_reading(text))?;
        Ok(Translator::new(vocabulary))
    }
}

row_types! {
    struct RunSpanRow {
        first_application: ApplicationId,
        last_application: ApplicationId,
        first_step: StepId,
        last_step: StepId,
    }

    struct RuneRow {
        rune: NodeId,
    }

    struct BrrDataRow {
        proof: ProofId,
    }

    struct ProofStepsRow {
        first_step: StepId,
        last_step: StepId,
    }
}

/// Choosing a scope.
impl Trace {
    /// The chosen proofs of a run, by default the latest.
    pub fn scope(&self, run: Option<RunId>, choice: ProofChoice) -> Result<Scope> {
        let run = self.run(run)?;
        let mut proofs = self.proofs(run.id)?;
        match choice {
            ProofChoice::Default => self.default_scope(run, proofs),
            ProofChoice::All => self.whole_run(run, proofs, "all its proofs were asked for"),
            ProofChoice::Id(id) => {
                proofs.retain(|proof| proof.id == id);
                if proofs.is_empty() {
                    return Err(no_such_proof(&run, &id.to_string(), &[]));
                }
                self.scope_of(run, proofs, ChosenAs::Named)
            }
            ProofChoice::Typed(typed) => {
                if !proofs.iter().any(|proof| answers_to(proof, typed)) {
                    return Err(no_such_proof(&run, typed, &proofs));
                }
                proofs.retain(|proof| answers_to(proof, typed));
                self.scope_of(run, proofs, ChosenAs::Named)
            }
        }
    }

    /// The whole of a scope's run, if that has more proofs than the scope.
    pub fn wider_scope(&self, scope: &Scope) -> Result<Option<Scope>> {
        let proofs = self.proofs(scope.run.id)?;
        if proofs.len() <= scope.proofs.len() {
            return Ok(None);
        }
        let whole = self.whole_run(scope.run.clone(), proofs, "the scope had no answer")?;
        Ok(Some(whole))
    }

    fn default_scope(&self, run: RunRow, mut proofs: Vec<ProofRow>) -> Result<Scope> {
        let rows: Vec<BrrDataRow> = self.rows(query!("brr_data_proofs"), [run.id])?;
        let in_brr_data: BTreeSet<ProofId> = rows.iter().map(|row| row.proof).collect();
        let has_failed = |proof: &&ProofRow| proof.status.is_failure();
        if run.is_live()
            && let Some(latest) = proofs.iter().rfind(has_failed)
            && in_brr_data.last().is_none_or(|last| *last < latest.id)
        {
            return self.scope_of(run, vec![latest.clone()], ChosenAs::LatestFailed);
        }
        if !in_brr_data.is_empty() {
            proofs.retain(|proof| in_brr_data.contains(&proof.id));
            return self.scope_of(run, proofs, ChosenAs::LastBrrData);
        }
        if let Some(first) = proofs.iter().find(has_failed) {
            return self.scope_of(run, vec![first.clone()], ChosenAs::FirstFailed);
        }
        let because = "no proof failed or is in a with-brr-data form";
        self.whole_run(run, proofs, because)
    }

    fn whole_run(&self, run: RunRow, proofs: Vec<ProofRow>, because: &str) -> Result<Scope> {
        log::debug!("the scope is all of run {}, because {because}", run.id);
        Ok(Scope {
            spans: vec![self.run_span(run.id)?],
            chosen_as: ChosenAs::WholeRun,
            vocabularies: Vocabularies::new(run.id, None),
            run,
            proofs,
        })
    }

    /// A scope of just these proofs of `run`. Its terms are in the package of the first.
    pub fn scope_of(
        &self,
        run: RunRow,
        proofs: Vec<ProofRow>,
        chosen_as: ChosenAs,
    ) -> Result<Scope> {
        let mut spans = Vec::new();
        for proof in &proofs {
            let because = match chosen_as {
                ChosenAs::WholeRun | ChosenAs::Named => "it was asked for",
                ChosenAs::LastBrrData => "it is in the last with-brr-data form",
                ChosenAs::FirstFailed => "it is the first that failed",
                ChosenAs::LatestFailed => "it is the latest that failed, in a live run",
            };
            log::debug!(
                "the scope has proof {} ({}) of run {}, because {because}",
                proof.id,
                proof.name,
                run.id
            );
            spans.push(self.span(proof)?);
        }
        let event = proofs.first().and_then(|proof| proof.event);
        Ok(Scope {
            vocabularies: Vocabularies::new(run.id, event),
            run,
            proofs,
            spans,
            chosen_as,
        })
    }
}

/// Spans, and the rows that are found by their steps.
impl Trace {
    pub fn run_span(&self, run: RunId) -> Result<Span> {
        let row: RunSpanRow = self.row(query!("run_span"), [run])?;
        Ok(Span {
            applications: ApplicationRange {
                first: row.first_application,
                last: row.last_application,
            },
            first_step: row.first_step,
            last_step: row.last_step,
        })
    }

    pub fn span(&self, proof: &ProofRow) -> Result<Span> {
        let row: ProofStepsRow = self.row(query!("proof_steps"), [proof.id])?;
        Ok(Span {
            applications: proof.applications(),
            first_step: row.first_step,
            last_step: row.last_step,
        })
    }

    /// The uses of `runes` in preprocessing.
    pub fn preprocessing(&self, runes: &[Rune], span: &Span) -> Result<Vec<ReplacementRow>> {
        let sql = "SELECT DISTINCT rune FROM move_rows
                   WHERE kind = 'preprocess' AND step BETWEEN ? AND ? AND rune NOT NULL";
        let used = self.rows(sql, (span.first_step, span.last_step))?;
        let nodes = self.nodes_of(runes, used)?;
        if nodes.is_empty() {
            return Ok(Vec::new());
        }
        let sql = concat!(
            query!("replacements"),
            "WHERE kind = 'preprocess' AND step BETWEEN ?1 AND ?2
               AND rune IN (SELECT value FROM json_each(?3)) ORDER BY id"
        );
        self.rows(sql, (span.first_step, span.last_step, json_array(&nodes)))
    }

    /// Those of the `candidates` that stand for one of `runes`.
    fn nodes_of(&self, runes: &[Rune], candidates: Vec<RuneRow>) -> Result<Vec<NodeId>> {
        let mut nodes = Vec::new();
        for row in candidates {
            if runes.contains(&Rune(self.object(row.rune)?)) {
                nodes.push(row.rune);
            }
        }
        Ok(nodes)
    }

    /// The uses of rules that are no applications, in order. Format 1 has none.
    pub fn uses_of(&self, runes: &[Rune], scope: &Scope) -> Result<Vec<UseRow>> {
        let (Some(first), Some(last)) = (scope.spans.first(), scope.spans.last()) else {
            return Ok(Vec::new());
        };
        let steps = (first.first_step, last.last_step);
        let nodes = self.nodes_of(runes, self.rows(query!("used_runes"), steps)?)?;
        if nodes.is_empty() {
            return Ok(Vec::new());
        }
        let sql = concat!(
            query!("uses"),
            "AND rune IN (SELECT value FROM json_each(?3)) ORDER BY id"
        );
        let mut uses = Vec::new();
        for span in &scope.spans {
            let params = (span.first_step, span.last_step, json_array(&nodes));
            uses.extend(self.rows(sql, params)?);
        }
        Ok(uses)
    }

    pub fn uses_in(&self, step: StepId) -> Result<Vec<UseRow>> {
        self.rows(concat!(query!("uses"), "ORDER BY id"), (step, step))
    }

    /// The near misses of `rules` that were kept when recording.
    pub fn near_misses(&self, rules: &[RuleId], span: &Span) -> Result<Vec<EncounterRow>> {
        let params = (json_array(rules), span.first_step, span.last_step);
        self.rows(query!("near_misses"), params)
    }
}

/// Whether `typed` is the proof's id or its name, with or without the package and the bars.
fn answers_to(proof: &ProofRow, typed: &str) -> bool {
    let is_typed = |name: &str| name.eq_ignore_ascii_case(typed) || name.trim_matches('|') == typed;
    if proof.id.to_string() == typed || is_typed(&proof.name) {
        return true;
    }
    match proof.name.split_once("::") {
        Some((_package, name)) => is_typed(name),
        None => false,
    }
}

fn no_such_proof(run: &RunRow, typed: &str, known: &[ProofRow]) -> Error {
    let names = known.iter().map(|proof| proof.name.as_str());
    let near = suggestion(&near_names(typed, names));
    Error::new(
        ErrorKind::NotFound,
        format!(
            "run {} has no proof {typed}.{near} `prover proofs` lists them.",
            run.id
        ),
    )
}
