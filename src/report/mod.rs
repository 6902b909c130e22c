//! A trace in other tools' formats, and as a page to explore.

mod flame;
mod html;
mod perfetto;

pub(crate) use flame::folded;
pub(crate) use html::page;
pub(crate) use perfetto::perfetto;
