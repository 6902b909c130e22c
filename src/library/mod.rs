//! Reading a trace from another Rust program. It is a thin front end, as `cli/` is.

mod items;

pub use items::{Checkpoint, Introduction, Proof, RecordedApplication, Run};

use crate::analysis::checkpoints::{self, Selection};
use crate::analysis::query::{self, Query, Reach, Search, Sought};
use crate::error::Result;
use crate::store::{self, ApplicationRange, ChosenAs, RunId, Scope};
use crate::view::Printer;
use std::fmt;
use std::path::Path;

/// A trace file, open to read. It shows the file as it was when opened, even while a recorder adds
/// to it.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let db = folder.path().join("trace.db");
/// use prover::{Engine, Recording, Trace};
///
/// Recording::new("examples/rev.lisp", &db).engine(Engine::Builtin).run()?;
///
/// let trace = Trace::open(&db)?;
/// let runs = trace.runs()?;
/// let proofs = trace.proofs(&runs[0])?;
/// let failed = proofs.iter().find(|proof| proof.has_failed()).unwrap();
/// for checkpoint in trace.checkpoints(failed)? {
///     println!("{}\n{}", checkpoint.goal, checkpoint.formula);
/// }
///
/// // Which rule put (REV X) into the proof?
/// let first = trace.query_subterm(failed, "(rev x)")?.next().unwrap()?;
/// assert_eq!(first.product.rule.rune().name(), "REVERSE");
/// println!("{first}");
/// # Ok::<(), prover::Error>(())
/// ```
pub struct Trace(store::Trace);

impl Trace {
    /// Opens a trace of this version's format or an earlier one. It never writes to the file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        store::Trace::open(path.as_ref()).map(Self)
    }

    /// Every run, the oldest first.
    pub fn runs(&self) -> Result<Vec<Run>> {
        Ok(self.0.runs()?.into_iter().map(Run::new).collect())
    }

    /// A run's proofs, in the order that they began.
    pub fn proofs(&self, run: &Run) -> Result<Vec<Proof>> {
        let run = self.0.run(Some(RunId(run.id)))?;
        let rows = self.0.proofs(run.id)?.into_iter();
        Ok(rows.map(|row| Proof::new(run.id, row)).collect())
    }

    /// A proof's checkpoints, key or not, in the order that they came up.
    pub fn checkpoints(&self, proof: &Proof) -> Result<Vec<Checkpoint>> {
        let scope = self.scope(proof)?;
        let printer = Printer::of(&self.0, &scope)?;
        let found = checkpoints::of_proof(&self.0, &proof.row, Selection::All)?;
        let all = found.checkpoints.iter();
        Ok(all.map(|it| Checkpoint::new(printer, it)).collect())
    }

    /// A proof's applications in the order that they began, so each comes before those under it.
    /// They are read as they are taken. An error is the last item.
    pub fn applications(
        &self,
        proof: &Proof,
    ) -> impl Iterator<Item = Result<RecordedApplication>> + use<'_> {
        let mut rest = proof.row.applications();
        until_error(move || self.take_application(&mut rest))
    }

    /// The applications whose whole result is `term`, which their targets lack. The first is the
    /// answer of `cw-gstack-for-term`, and all of them are that of `cw-gstack-for-term*`.
    ///
    /// `term` is read as ACL2 would have read it in that proof, with its package and macros. It may
    /// be `(:free (v ...) term)`. An error is the last item.
    pub fn query_term(
        &self,
        proof: &Proof,
        term: &str,
    ) -> Result<impl Iterator<Item = Result<Introduction>> + use<'_>> {
        self.query(proof, term, Sought::WholeResult)
    }

    /// Like [`Self::query_term`], with `term` anywhere in the result: `cw-gstack-for-subterm` and
    /// `cw-gstack-for-subterm*`.
    pub fn query_subterm(
        &self,
        proof: &Proof,
        term: &str,
    ) -> Result<impl Iterator<Item = Result<Introduction>> + use<'_>> {
        self.query(proof, term, Sought::Subterm)
    }

    fn scope(&self, proof: &Proof) -> Result<Scope> {
        let run = self.0.run(Some(proof.run))?;
        let proofs = vec![proof.row.clone()];
        self.0.scope_of(run, proofs, ChosenAs::Named)
    }

    fn take_application(&self, rest: &mut ApplicationRange) -> Result<Option<RecordedApplication>> {
        let Some(row) = self.0.find_application(*rest, |row| Ok(Some(row)))? else {
            return Ok(None);
        };
        rest.first = row.id.plus(1);
        self.0.trim_cache();
        RecordedApplication::read(&self.0, &row).map(Some)
    }

    fn query(
        &self,
        proof: &Proof,
        term: &str,
        sought: Sought,
    ) -> Result<impl Iterator<Item = Result<Introduction>> + use<'_>> {
        let scope = self.scope(proof)?;
        let query = Query {
            pattern: scope.read_pattern(&self.0, term)?,
            sought,
            reach: Reach::TopLevel,
        };
        let mut search = query::search(&self.0, &scope, query);
        Ok(until_error(move || self.take_result(&scope, &mut search)))
    }

    fn take_result(&self, scope: &Scope, search: &mut Search) -> Result<Option<Introduction>> {
        let Some(found) = search.next()? else {
            return Ok(None);
        };
        Introduction::read(&self.0, Printer::of(&self.0, scope)?, &found).map(Some)
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Trace").field(&self.0.path).finish()
    }
}

/// A damaged trace would give the same error for ever.
fn until_error<T>(mut next: impl FnMut() -> Result<Option<T>>) -> impl Iterator<Item = Result<T>> {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        if has_failed {
            return None;
        }
        let item = next();
        has_failed = item.is_err();
        item.transpose()
    })
}
