//! The paper's four queries: which application first put a term into the proof?
//!
//! A [`Search`] gives the results one at a time. A starred query takes them all, and a plain one
//! takes the first.

mod index;
#[cfg(test)]
mod properties;

use crate::error::{Result, refuse};
use crate::lisp::{Fingerprint, deep};
use crate::logic::{Pattern, Rune, Term};
use crate::store::{
    ApplicationId, ApplicationRange, ApplicationRow, GoalName, NodeId, Scope, Trace,
};
use crate::trace::{Frame, Outcome, QueryKind};
use index::Candidate;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::ControlFlow;

#[derive(Clone)]
pub(crate) struct Query {
    pub pattern: Pattern,
    pub sought: Sought,
    pub reach: Reach,
}

/// What part of a result the term must be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sought {
    WholeResult,
    Subterm,
}

impl From<QueryKind> for Sought {
    fn from(kind: QueryKind) -> Self {
        if kind.seeks_subterm() {
            Self::Subterm
        } else {
            Self::WholeResult
        }
    }
}

/// Which applications a query sees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// Those that `with-brr-data` keeps.
    TopLevel,
    /// Also those in backchaining, and those under applications that failed.
    Everywhere,
}

/// One result of a query, before its stack and terms have been read.
pub(crate) struct Found {
    /// The first application that introduces the term.
    pub product: ApplicationRow,
    /// The first to finish, under the product or else itself, that has the term in its result.
    pub source: ApplicationRow,
    /// The term, or the instance of the pattern.
    pub instance: Term,
}

/// One result of a query. All but `product` is about the source: see [`Found`].
pub(crate) struct Introduction {
    pub application: ApplicationId,
    pub rune: Rune,
    pub goal: Option<GoalName>,
    pub instance: Term,
    pub gstack: Vec<Frame>,
    pub result: Term,
    pub product: Product,
}

pub(crate) struct Product {
    pub application: ApplicationId,
    /// The number of its frame in the source's stack, from 1.
    pub frame: usize,
    pub result: Term,
}

impl Found {
    pub fn read(&self, trace: &Trace) -> Result<Introduction> {
        let result = |row: &ApplicationRow| trace.term(row.result.unwrap_or(row.target));
        Ok(Introduction {
            application: self.source.id,
            rune: trace.rune(self.source.rule)?,
            goal: trace.goal_name(self.source.step)?,
            instance: self.instance.clone(),
            gstack: trace.gstack(&self.source)?,
            result: result(&self.source)?,
            product: Product {
                application: self.product.id,
                frame: trace.gstack(&self.product)?.len(),
                result: result(&self.product)?,
            },
        })
    }
}

/// How many results are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    /// A plain query does not look past its first.
    First,
    All,
    AtMost(usize),
}

pub(crate) struct Results {
    pub introductions: Vec<Introduction>,
    pub rest: Rest,
}

/// What is known of the results after those that were taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    NotSought,
    Nothing,
    More,
}

pub(crate) fn results(
    trace: &Trace,
    scope: &Scope,
    query: Query,
    wanted: Wanted,
) -> Result<Results> {
    let mut introductions = Vec::new();
    let rest = search(trace, scope, query).take(wanted, |found| {
        introductions.push(found.read(trace)?);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(Results {
        introductions,
        rest,
    })
}

/// The answer to one of the four queries as a file asks it, with ACL2's own reach.
pub(crate) fn ask(
    trace: &Trace,
    scope: &Scope,
    kind: QueryKind,
    pattern: Pattern,
) -> Result<Results> {
    let query = Query {
        pattern,
        sought: kind.into(),
        reach: Reach::TopLevel,
    };
    let wanted = if kind.is_starred() {
        Wanted::All
    } else {
        Wanted::First
    };
    results(trace, scope, query, wanted)
}

/// Starts on the results of `query`.
pub(crate) fn search<'a>(trace: &'a Trace, scope: &Scope, query: Query) -> Search<'a> {
    let ranges = scope.spans.iter().map(|span| span.applications);
    Search::new(trace, query, ranges)
}

/// The results of a query, in order.
pub(crate) struct Search<'a> {
    trace: &'a Trace,
    query: Query,
    /// What is left to search.
    ranges: VecDeque<ApplicationRange>,
    /// What the index offers for the first of the ranges.
    offer: Offer,
    has_instance: FxHashMap<Fingerprint, bool>,
}

enum Offer {
    NotAsked,
    Candidates(VecDeque<Candidate>),
    /// The pattern has free variables, or its term is too common.
    NoHelp,
}

/// An application whose result has an instance that its target lacks.
struct Hit {
    application: ApplicationId,
    instance: Term,
}

impl<'a> Search<'a> {
    pub fn new(
        trace: &'a Trace,
        query: Query,
        ranges: impl IntoIterator<Item = ApplicationRange>,
    ) -> Self {
        Self {
            trace,
            query,
            ranges: ranges.into_iter().collect(),
            offer: Offer::NotAsked,
            has_instance: FxHashMap::default(),
        }
    }

    pub fn next(&mut self) -> Result<Option<Found>> {
        while let Some(&range) = self.ranges.front() {
            let Some(hit) = self.first_hit(range)? else {
                self.ranges.pop_front();
                self.offer = Offer::NotAsked;
                continue;
            };
            let lineage = self.trace.lineage(hit.application)?;
            let Some(product) = lineage.last() else {
                refuse!(
                    Damaged,
                    "the trace is damaged: its application {} is missing.",
                    hit.application
                );
            };
            if let Some(failed) = lineage.iter().find(|row| self.hides_its_subtree(row)) {
                self.go_on_after(failed.last().max(product.last()));
                continue;
            }
            self.go_on_after(product.last());
            return Ok(Some(Found {
                source: self.source(product, &hit.instance)?,
                product: product.clone(),
                instance: hit.instance,
            }));
        }
        Ok(None)
    }

    /// Gives each result to `visit` as it is found. One that `visit` declines is left over.
    pub fn take(
        mut self,
        wanted: Wanted,
        mut visit: impl FnMut(Found) -> Result<ControlFlow<()>>,
    ) -> Result<Rest> {
        if wanted == Wanted::First {
            if let Some(found) = self.next()? {
                _ = visit(found)?;
            }
            return Ok(Rest::NotSought);
        }
        let mut taken = 0;
        while let Some(found) = self.next()? {
            if wanted == Wanted::AtMost(taken) || visit(found)?.is_break() {
                return Ok(Rest::More);
            }
            taken += 1;
        }
        Ok(Rest::Nothing)
    }

    fn go_on_after(&mut self, last: ApplicationId) {
        if let Some(range) = self.ranges.front_mut() {
            range.first = last.plus(1);
        }
    }

    /// What happened under a top-level failure never reached the goal.
    fn hides_its_subtree(&self, row: &ApplicationRow) -> bool {
        self.query.reach == Reach::TopLevel
            && !row.is_backchaining()
            && row.outcome != Outcome::Applied
    }

    /// An application's result, if it is one that the query sees.
    fn visible_result(&self, row: &ApplicationRow) -> Result<Option<NodeId>> {
        let is_in_reach = self.query.reach == Reach::Everywhere || !row.is_backchaining();
        if !is_in_reach || row.outcome != Outcome::Applied {
            return Ok(None);
        }
        // A linear rule's result is not a term.
        if self.trace.rule(row.rule)?.is_linear() {
            return Ok(None);
        }
        Ok(row.result)
    }

    fn first_hit(&mut self, range: ApplicationRange) -> Result<Option<Hit>> {
        let trace = self.trace;
        if self.query.reach == Reach::Everywhere {
            return trace.find_application(range, |row| self.try_application(&row));
        }
        if matches!(self.offer, Offer::NotAsked) {
            self.offer = self.ask_index(range)?;
        }
        while let Offer::Candidates(candidates) = &mut self.offer {
            let Some(candidate) = candidates.pop_front() else {
                return Ok(None);
            };
            if range.contains(candidate.application)
                && let Some(hit) = self.try_candidate(&candidate)?
            {
                return Ok(Some(hit));
            }
        }
        index::scan(trace, range, |candidate| self.try_candidate(&candidate))
    }

    fn ask_index(&self, range: ApplicationRange) -> Result<Offer> {
        let Some(term) = self.query.pattern.ground() else {
            return Ok(Offer::NoHelp);
        };
        let candidates = match self.query.sought {
            Sought::WholeResult => index::with_result(self.trace, range, term)?,
            Sought::Subterm => index::with_subterm(self.trace, range, term)?,
        };
        Ok(match candidates {
            Some(candidates) => Offer::Candidates(candidates.into()),
            None => Offer::NoHelp,
        })
    }

    fn try_application(&mut self, row: &ApplicationRow) -> Result<Option<Hit>> {
        let Some(result) = self.visible_result(row)? else {
            return Ok(None);
        };
        self.try_candidate(&Candidate {
            application: row.id,
            target: row.target,
            result,
        })
    }

    /// Looks for the first instance that is in the result and not in the target.
    fn try_candidate(&mut self, candidate: &Candidate) -> Result<Option<Hit>> {
        let result = self.trace.term(candidate.result)?;
        let has_instance = match self.query.sought {
            Sought::WholeResult => self.query.pattern.matches(&result),
            Sought::Subterm => self.holds_instance(&result),
        };
        if !has_instance {
            return Ok(None);
        }
        let target = self.trace.term(candidate.target)?;
        for instance in self.query.pattern.instances(&result) {
            if !target.contains(instance) {
                return Ok(Some(Hit {
                    application: candidate.application,
                    instance: instance.clone(),
                }));
            }
            // The whole result comes first.
            if self.query.sought == Sought::WholeResult {
                break;
            }
        }
        Ok(None)
    }

    /// Results share most of their subterms, so each is looked at once.
    fn holds_instance(&mut self, term: &Term) -> bool {
        if let Some(&known) = self.has_instance.get(&term.fingerprint()) {
            return known;
        }
        let mut args = term.args().iter();
        let holds =
            self.query.pattern.matches(term) || args.any(|arg| deep(|| self.holds_instance(arg)));
        self.has_instance.insert(term.fingerprint(), holds);
        holds
    }

    /// The first in postorder is found in preorder, by narrowing to each one that will do.
    fn source(&self, product: &ApplicationRow, instance: &Term) -> Result<ApplicationRow> {
        let mut source = product.clone();
        let mut hidden_until = product.id;
        self.trace.find_application(product.subtree(), |row| {
            if row.id > source.last() {
                // Nothing more is under the source, so it is the answer.
                return Ok(Some(()));
            }
            if row.id <= hidden_until {
                return Ok(None);
            }
            if self.hides_its_subtree(&row) {
                hidden_until = row.last();
            } else if self.gives(&row, instance)? {
                source = row;
            }
            Ok(None)
        })?;
        Ok(source)
    }

    /// Whether an application's result has `instance`, whatever its target.
    fn gives(&self, row: &ApplicationRow, instance: &Term) -> Result<bool> {
        let Some(result) = self.visible_result(row)? else {
            return Ok(false);
        };
        let result = self.trace.term(result)?;
        Ok(match self.query.sought {
            Sought::WholeResult => result == *instance,
            Sought::Subterm => result.contains(instance),
        })
    }
}
