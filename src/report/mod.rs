//! A trace in other tools' formats, and as a page to explore.

mod flame;
mod html;
mod parquet;
mod perfetto;

pub(crate) use flame::folded;
pub(crate) use html::{diff_page, page};
pub(crate) use parquet::ParquetFolder;
pub(crate) use perfetto::perfetto;
