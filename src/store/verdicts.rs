//! How certifications ended. `migrations/` says what each column holds.

use super::RunId;
use super::insert::new_rows;

new_rows! {
    pub(crate) struct Verdict: "INSERT INTO verdict_rows" {
        run: RunId,
        is_certified: bool,
        proofs: i64,
        frames: i64,
        theorem: Option<String>,
        culprit: Option<String>,
        cause: Option<String>,
    }
}
