//! The paper's four queries: which application first put a term into the proof?

use super::gstack::{self, ShownFrame};
use super::{Lens, Shown};
use crate::error::Result;
use crate::lisp::{Fingerprint, deep};
use crate::logic::{Pattern, Term};
use crate::store::{ApplicationId, ApplicationRow, NodeId, Product, Scope, Trace};
use crate::trace::Outcome;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::collections::VecDeque;
use std::fmt;
use std::ops::ControlFlow::{Break, Continue};

pub(crate) const NO_RESULTS: &str = "There are no results.";
pub(crate) const NO_MORE_RESULTS: &str = "There are no more results.";

type Range = (ApplicationId, ApplicationId);

pub(crate) struct Found {
    /// The first application that introduces the term.
    pub product: ApplicationRow,
    /// The first to finish, under the product or else itself, that has the term in its result.
    pub source: ApplicationRow,
    pub instance: Term,
}

/// The results of a query, in order.
pub(crate) struct Search<'a> {
    trace: &'a Trace,
    pattern: &'a Pattern,
    subterm: bool,
    everywhere: bool,
    ranges: VecDeque<Range>,
    /// What the index offers for the first range, once it has been asked.
    candidates: Option<Option<VecDeque<Product>>>,
    has_instance: FxHashMap<Fingerprint, bool>,
}

impl<'a> Search<'a> {
    pub fn new(
        trace: &'a Trace,
        pattern: &'a Pattern,
        subterm: bool,
        ranges: impl IntoIterator<Item = Range>,
    ) -> Self {
        Self {
            trace,
            pattern,
            subterm,
            everywhere: false,
            ranges: ranges.into_iter().collect(),
            candidates: None,
            has_instance: FxHashMap::default(),
        }
    }

    pub fn in_scope(trace: &'a Trace, pattern: &'a Pattern, subterm: bool, scope: &Scope) -> Self {
        Self::new(
            trace,
            pattern,
            subterm,
            scope.spans.iter().map(|span| span.applications),
        )
    }

    /// Also looks in backchaining, and under applications that failed.
    pub fn everywhere(self, everywhere: bool) -> Self {
        Self { everywhere, ..self }
    }

    pub fn next(&mut self) -> Result<Option<Found>> {
        while let Some(&range) = self.ranges.front() {
            let Some((id, instance)) = self.next_introduction(range)? else {
                self.ranges.pop_front();
                self.candidates = None;
                continue;
            };
            let mut lineage = self.trace.lineage(id)?;
            let abandoned = lineage
                .iter()
                .find(|row| self.hides_its_subtree(row))
                .map(ApplicationRow::last);
            let Some(product) = lineage.pop() else {
                crate::error::refuse!(
                    Damaged,
                    "the trace is damaged: its application {id} is missing."
                )
            };
            self.ranges[0].0 = ApplicationId(
                abandoned
                    .unwrap_or(id)
                    .max(product.last())
                    .0
                    .saturating_add(1),
            );
            if abandoned.is_none() {
                return Ok(Some(Found {
                    source: self.source(&product, &instance)?,
                    product,
                    instance,
                }));
            }
        }
        Ok(None)
    }

    fn hides_its_subtree(&self, row: &ApplicationRow) -> bool {
        !self.everywhere && !row.is_backchaining() && row.outcome != Outcome::Applied
    }

    /// An application's result, if it is one that queries see.
    fn result(&self, row: &ApplicationRow) -> Result<Option<NodeId>> {
        let counts = row.outcome == Outcome::Applied
            && (self.everywhere || !row.is_backchaining())
            && !self.trace.rule(row.rule)?.is_linear();
        Ok(row.result.filter(|_| counts))
    }

    fn next_introduction(&mut self, range: Range) -> Result<Option<(ApplicationId, Term)>> {
        let trace = self.trace;
        if self.everywhere {
            return trace.find(range, |row| match self.result(&row)? {
                Some(result) => Ok(self
                    .introduced(&Product {
                        id: row.id,
                        target: row.target,
                        result,
                    })?
                    .map_or(Continue(()), Break)),
                None => Ok(Continue(())),
            });
        }
        if self.candidates.is_none() {
            let indexed = self
                .pattern
                .ground()
                .map(|term| trace.products_holding(term, !self.subterm, range))
                .transpose()?;
            self.candidates = Some(indexed.flatten().map(VecDeque::from));
        }
        while let Some(Some(candidates)) = &mut self.candidates {
            let Some(product) =
                std::iter::from_fn(|| candidates.pop_front()).find(|product| product.id >= range.0)
            else {
                return Ok(None);
            };
            if let Some(found) = self.introduced(&product)? {
                return Ok(Some(found));
            }
        }
        trace.find_product(range, |product| {
            Ok(self.introduced(&product)?.map_or(Continue(()), Break))
        })
    }

    /// The first instance that is in the result and not in the target.
    fn introduced(&mut self, product: &Product) -> Result<Option<(ApplicationId, Term)>> {
        let result = self.trace.term(product.result)?;
        if if self.subterm {
            !self.holds_instance(&result)
        } else {
            !self.pattern.matches(&result)
        } {
            return Ok(None);
        }
        let target = self.trace.term(product.target)?;
        let mut instances =
            self.pattern
                .instances(&result)
                .take(if self.subterm { usize::MAX } else { 1 });
        Ok(instances
            .find(|instance| !target.contains(instance))
            .map(|instance| (product.id, instance.clone())))
    }

    /// Results share most of their subterms, so each is looked at once.
    fn holds_instance(&mut self, term: &Term) -> bool {
        if let Some(&known) = self.has_instance.get(&term.fingerprint()) {
            return known;
        }
        let holds = self.pattern.matches(term)
            || term
                .args()
                .iter()
                .any(|arg| deep(|| self.holds_instance(arg)));
        self.has_instance.insert(term.fingerprint(), holds);
        holds
    }

    /// The first in postorder is found in preorder, by narrowing to each one that will do.
    fn source(&self, product: &ApplicationRow, instance: &Term) -> Result<ApplicationRow> {
        let (mut source, mut hidden_until) = (product.clone(), product.id);
        self.trace.find((product.id, product.last()), |row| {
            if row.id > source.last() {
                return Ok(Break(()));
            }
            if row.id > hidden_until && self.hides_its_subtree(&row) {
                hidden_until = row.last();
            }
            if let Some(result) = self.result(&row)?.filter(|_| row.id > hidden_until) {
                let result = self.trace.term(result)?;
                if result == *instance || self.subterm && result.contains(instance) {
                    source = row;
                }
            }
            Ok(Continue(()))
        })?;
        Ok(source)
    }
}

#[derive(Clone, Serialize)]
pub(crate) struct Answer {
    pub application: ApplicationId,
    pub rune: Shown,
    pub goal: Option<String>,
    pub instance: Shown,
    pub gstack: Vec<ShownFrame>,
    pub result: Shown,
    pub product: ProductNote,
}

#[derive(Clone, Serialize)]
pub(crate) struct ProductNote {
    pub application: ApplicationId,
    pub frame: usize,
    pub result: Shown,
}

impl Lens<'_> {
    pub fn answer(
        &self,
        Found {
            product,
            source,
            instance,
        }: &Found,
        geneqv: bool,
    ) -> Result<Answer> {
        let result = |row: &ApplicationRow| self.node(row.result.unwrap_or(row.target));
        Ok(Answer {
            application: source.id,
            rune: self.rune(source.rule)?,
            goal: self.trace.goal_name(source.step)?,
            instance: self.term(instance),
            gstack: self.frames(&self.trace.gstack(source.id)?, geneqv),
            result: result(source)?,
            product: ProductNote {
                application: product.id,
                frame: self.trace.gstack(product.id)?.len(),
                result: result(product)?,
            },
        })
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}The resulting (translated) term is\n  {}.",
            gstack::text(&self.gstack),
            self.result.at(2)
        )?;
        if self.product.application == self.application {
            return Ok(());
        }
        write!(
            f,
            "Note: The first lemma application above that provides a suitable result\nis at frame {}, and ",
            self.product.frame
        )?;
        if self.product.result.object == self.result.object {
            writeln!(f, "it's the same result as above.")
        } else {
            writeln!(f, "that result is\n  {}.", self.product.result.at(2))
        }
    }
}
