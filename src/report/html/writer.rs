//! What the modules share while they write one run into the page.

use super::applications::KeptApplications;
use super::details::KeptDetails;
use super::goals::KeptGoals;
use super::rules::KeptRules;
use super::subterms::KeptOrigins;
use super::tables::{Index, Tables};
use crate::error::Result;
use crate::logic::Term;
use crate::store::{Scope, Trace};
use crate::view::{Printer, Shown};
use rustc_hash::FxHashMap;

pub(super) struct Writer<'a> {
    pub trace: &'a Trace,
    pub scope: &'a Scope,
    pub printer: Printer<'a>,
    pub tables: &'a mut Tables,
    /// The size of the tables at which the part that is being written stops.
    limit: usize,
    /// The size that no allowance passes.
    pub ceiling: usize,
    pub rules: KeptRules,
    pub goals: KeptGoals,
    pub applications: KeptApplications,
    pub details: KeptDetails,
    pub origins: KeptOrigins,
    /// How much of its budget `why TERM` has spent.
    pub read_for_terms: i64,
    texts: FxHashMap<Term, Index>,
}

impl<'a> Writer<'a> {
    pub fn new(
        trace: &'a Trace,
        scope: &'a Scope,
        tables: &'a mut Tables,
        ceiling: usize,
    ) -> Result<Self> {
        let printer = Printer::of(trace, scope)?;
        Ok(Self {
            trace,
            scope,
            printer,
            tables,
            limit: 0,
            ceiling,
            rules: KeptRules::new(trace.rules(scope.run.id)?, printer),
            goals: KeptGoals::default(),
            applications: KeptApplications::default(),
            details: KeptDetails::default(),
            origins: KeptOrigins::default(),
            read_for_terms: 0,
            texts: FxHashMap::default(),
        })
    }

    /// Lets the next part add this many bytes.
    pub fn allow(&mut self, bytes: usize) {
        self.limit = self.tables.bytes().saturating_add(bytes).min(self.ceiling);
    }

    /// What is left of the allowance, in bytes.
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.tables.bytes())
    }

    pub fn has_room(&self) -> bool {
        self.room() > 0
    }

    /// The text of something, over as many lines as it needs.
    pub fn shown(&mut self, shown: &Shown) -> Index {
        self.tables.text(shown.at(0))
    }

    /// The text of a translated term.
    pub fn term(&mut self, term: &Term) -> Index {
        if let Some(text) = self.texts.get(term) {
            return *text;
        }
        let text = self.shown(&self.printer.term(term));
        self.texts.insert(term.clone(), text);
        text
    }

    /// The text of a term with macros, as goals show it.
    pub fn untranslated(&mut self, term: &Term) -> Index {
        self.shown(&self.printer.untranslated(term))
    }
}
