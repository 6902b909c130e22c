//! Questions about all the books under a folder: which failed and why, and what their rules cost.

mod library;
mod verdict;

pub(crate) use library::{LibraryProfile, LibraryRule, library_profile};
pub(crate) use verdict::judge;

use crate::error::{Error, Result};
use crate::store::{BookTrace, Cause, Certification, Trace, book_traces};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

pub(crate) struct Regression {
    /// In order of name.
    pub books: Vec<Book>,
    pub skipped: Vec<Skipped>,
}

pub(crate) struct Book {
    pub name: String,
    pub latest: Certification,
}

/// A book whose trace could not be used.
pub(crate) struct Skipped {
    pub book: String,
    pub why: Error,
}

/// The books that failed for one reason.
pub(crate) struct Group<'a> {
    /// The best evidenced of theirs.
    pub cause: Cause,
    pub culprit: Option<&'a str>,
    /// What ACL2 said of them all, if no proof failed.
    pub complaint: Option<&'a str>,
    pub books: Vec<&'a Book>,
}

/// What the books of a group share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Likeness<'a> {
    Culprit(&'a str),
    Cause(Cause, Option<&'a str>),
}

pub(crate) fn regression(root: &Path) -> Result<Regression> {
    let mut books = Vec::new();
    let skipped = for_each_book(root, |name, trace| {
        books.push(Book {
            name: name.into(),
            latest: trace.latest_certification()?,
        });
        Ok(())
    })?;
    Ok(Regression { books, skipped })
}

/// Visits the trace of each book under `root`, and gives those that could not be opened or visited.
fn for_each_book(
    root: &Path,
    mut visit: impl FnMut(&str, &Trace) -> Result,
) -> Result<Vec<Skipped>> {
    let mut skipped = Vec::new();
    for BookTrace { book, path } in book_traces(root)? {
        if let Err(why) = Trace::open(&path).and_then(|trace| visit(&book, &trace)) {
            skipped.push(Skipped { book, why });
        }
    }
    Ok(skipped)
}

impl Regression {
    pub fn failed(&self) -> impl Iterator<Item = &Book> {
        self.books.iter().filter(|book| !book.latest.is_certified)
    }

    /// The largest first.
    pub fn groups(&self) -> Vec<Group<'_>> {
        let mut groups = BTreeMap::new();
        for book in self.failed() {
            let cause = book.latest.cause.unwrap_or(Cause::Unknown);
            let culprit = book.latest.culprit.as_deref();
            let complaint = match book.latest.theorem {
                None => book.latest.complaint.as_deref(),
                Some(_) => None,
            };
            let likeness = culprit.map_or(Likeness::Cause(cause, complaint), Likeness::Culprit);
            let group = groups.entry(likeness).or_insert(Group {
                cause,
                culprit,
                complaint,
                books: Vec::new(),
            });
            group.cause = group.cause.min(cause);
            group.books.push(book);
        }
        let mut groups = Vec::from_iter(groups.into_values());
        groups.sort_by_key(|group| Reverse(group.books.len()));
        groups
    }
}
