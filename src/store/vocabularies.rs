//! A run's names and their meanings, read no sooner and no more fully than they are needed.
//!
//! ACL2's world has many thousands of functions and some huge constants. Printing needs neither.

use super::ids::{EventId, NodeId, RunId};
use super::reader::Trace;
use super::select::{query, row_types};
use crate::error::Result;
use crate::logic::{Declaration, Vocabulary};
use std::cell::OnceCell;

row_types! {
    struct DeclarationRow {
        kind: Declaration,
        entries: NodeId,
    }
}

/// What a vocabulary is for. Each serves the purposes before it too.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Printing,
    Reading,
    ReadingConstants,
}

impl Purpose {
    /// What reading `text` needs. A constant's name has a star at each end.
    pub fn of_reading(text: &str) -> Self {
        if text.matches('*').count() > 1 {
            Self::ReadingConstants
        } else {
            Self::Reading
        }
    }

    fn needs(self, kind: Declaration) -> bool {
        use Declaration::*;
        match self {
            Self::Printing => matches!(kind, Package | InPackage | PrintedAs | Spelling | Alias),
            Self::Reading => kind != Theorem && kind != Constant,
            Self::ReadingConstants => kind != Theorem,
        }
    }
}

pub(super) struct Vocabularies {
    run: RunId,
    /// The form whose package terms are read and printed in. Absent, it is the run's last.
    event: Option<EventId>,
    /// One for each [`Purpose`], in order.
    loaded: [OnceCell<Vocabulary>; 3],
}

impl Vocabularies {
    pub fn new(run: RunId, event: Option<EventId>) -> Self {
        Self {
            run,
            event,
            loaded: Default::default(),
        }
    }

    pub fn get(&self, trace: &Trace, purpose: Purpose) -> Result<&Vocabulary> {
        let good_enough = &self.loaded[purpose as usize..];
        if let Some(vocabulary) = good_enough.iter().find_map(OnceCell::get) {
            return Ok(vocabulary);
        }
        let vocabulary = trace.vocabulary(self.run, self.event, |kind| purpose.needs(kind))?;
        Ok(self.loaded[purpose as usize].get_or_init(|| vocabulary))
    }
}

impl Trace {
    /// A run's names of the `wanted` kinds, in the package that was current at `event`.
    pub fn vocabulary(
        &self,
        run: RunId,
        event: Option<EventId>,
        wanted: impl Fn(Declaration) -> bool,
    ) -> Result<Vocabulary> {
        let mut vocabulary = Vocabulary::default();
        for row in self.rows::<DeclarationRow>(query!("declarations"), (run, event))? {
            if !wanted(row.kind) {
                continue;
            }
            for entry in self.object(row.entries)?.iter() {
                vocabulary.declare(row.kind, entry.car(), entry.cdr());
            }
        }
        Ok(vocabulary)
    }
}
