//! How certifications ended. `migrations/` says what each column holds.

use super::RunId;
use super::insert::new_rows;
use super::reader::Trace;
use super::select::{query, row_types};
use crate::error::{Result, refuse};
use crate::named::named_enum;
use crate::trace::RunStatus;

named_enum! {
    /// Why a certification failed, the best evidenced first.
    pub(crate) enum Cause {
        /// This and the next three are what became of a rule that the last good run used.
        Disabled = "disabled",
        Absent = "absent",
        Restated = "restated",
        /// By a `:hands-off` or `:restrict` hint.
        HeldBack = "held-back",
        /// The culprit is in a cycle of rules.
        Loop = "loop",
        /// The failed proof alone points to the culprit.
        Suspect = "suspect",
        /// The theorem has a counterexample.
        False = "false",
        /// The theorem is not what the last good run proved.
        Conjecture = "conjecture",
        Hints = "hints",
        /// A limit or an interrupt ended a proof, or ACL2 died.
        CutShort = "cut-short",
        /// ACL2 refused an event, and no proof failed.
        Error = "error",
        Unknown = "unknown",
    }
}

new_rows! {
    pub(crate) struct Verdict: "INSERT INTO verdict_rows" {
        run: RunId,
        is_certified: bool,
        proofs: i64,
        frames: i64,
        theorem: Option<String>,
        culprit: Option<String>,
        cause: Option<Cause>,
    }
}

row_types! {
    /// A [`Verdict`], with what its run says.
    pub(crate) struct Certification {
        is_certified: bool,
        started: String,
        seconds: f64,
        proofs: i64,
        frames: i64,
        theorem: Option<String>,
        culprit: Option<String>,
        cause: Option<Cause>,
        /// ACL2's, or why the run stopped.
        complaint: Option<String>,
    }

    struct GoodRun {
        run: Option<RunId>,
    }
}

impl Trace {
    /// It is an error if the latest run has no verdict.
    pub fn latest_certification(&self) -> Result<Certification> {
        if let Some(found) = self.rows(query!("latest_certification"), [])?.pop() {
            return Ok(found);
        }
        let run = self.run(None)?;
        match (run.status, run.message) {
            (RunStatus::Running, _) => refuse!(Busy, "it is being certified."),
            (_, Some(why)) => refuse!(NotFound, "its trace is half-written: {why}."),
            (_, None) => refuse!(NotFound, "its latest run has no verdict of certification."),
        }
    }

    pub fn latest_certified_run(&self) -> Result<Option<RunId>> {
        let sql = "SELECT max(run) AS run FROM verdict_rows WHERE is_certified";
        Ok(self.row::<GoodRun>(sql, [])?.run)
    }
}
