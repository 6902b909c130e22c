//! Row ids, with a type for each table.

use super::Cause;
use crate::logic::{Declaration, RuleClass};
use crate::named::Named;
use crate::trace::{
    Collect, EventStatus, FailureKind, FrameKind, Objective, Outcome, Processor, ProofStatus,
    ReplacementKind, RuleList, RunStatus, UseKind, UseOutcome,
};
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};

macro_rules! ids {
    ($($id:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize)]
        pub(crate) struct $id(pub i64);

        impl ToSql for $id {
            fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
                self.0.to_sql(to)
            }
        }

        impl FromSql for $id {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                value.as_i64().map(Self)
            }
        }

        impl std::fmt::Display for $id {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}
ids!(
    RunId,
    EventId,
    ProofId,
    GoalId,
    StepId,
    ApplicationId,
    RuleId,
    ReasonId,
    FrameId,
    NodeId,
    WorldId,
    TheoryId,
    FunctionId
);

impl ApplicationId {
    /// The id that many later. It saturates, since a damaged file can hold any number.
    pub fn plus(self, count: u32) -> Self {
        Self(self.0.saturating_add(count.into()))
    }
}

/// The applications from `first` to `last`. There are none if `last` comes before `first`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ApplicationRange {
    pub first: ApplicationId,
    pub last: ApplicationId,
}

impl ApplicationRange {
    pub fn len(self) -> i64 {
        self.last.0.saturating_sub(self.first.0).saturating_add(1)
    }

    pub fn is_empty(self) -> bool {
        self.last < self.first
    }

    pub fn contains(self, id: ApplicationId) -> bool {
        self.first <= id && id <= self.last
    }
}

fn variant_at<T: Named>(position: i64) -> Option<T> {
    let index = usize::try_from(position).ok()?;
    T::ALL.get(index).copied()
}

/// Small tables hold a variant's name, and large ones its position.
macro_rules! stored_enums {
    ($($type:ty),*) => {$(
        impl ToSql for $type {
            fn to_sql(&self, to: Assign<'_>) -> rusqlite::Result<()> {
                self.name().to_sql(to)
            }
        }

        impl FromSql for $type {
            fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
                let variant = match value {
                    ValueRef::Integer(position) => variant_at(position),
                    name => Self::named(name.as_str()?),
                };
                variant.ok_or(FromSqlError::InvalidType)
            }
        }
    )*};
}
stored_enums!(
    Cause,
    Collect,
    Declaration,
    RuleClass,
    EventStatus,
    FailureKind,
    FrameKind,
    ReplacementKind,
    Objective,
    Outcome,
    Processor,
    ProofStatus,
    RunStatus,
    RuleList,
    UseKind,
    UseOutcome
);
