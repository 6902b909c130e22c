//! Lisp objects, and their way from and to text.
//!
//! [`source`] cuts a file into forms, a [`Reader`] makes an [`Object`] of each, and a [`Style`]
//! prints objects, on one line or prettily.

mod fingerprint;
pub(crate) mod number;
mod object;
mod package;
pub(crate) mod pretty;
mod print;
#[cfg(test)]
mod properties;
mod reader;
mod scanner;
pub(crate) mod source;
mod spelling;
mod stack;
mod symbol;

pub use fingerprint::Fingerprint;
pub use object::Object;
pub(crate) use object::list;
pub(crate) use package::Packages;
pub(crate) use print::{CUT, Style, displayed};
pub(crate) use reader::Reader;
pub(crate) use scanner::ReadError;
pub(crate) use spelling::{near_names, suggestion};
pub(crate) use stack::deep;
pub use symbol::Symbol;
pub(crate) use symbol::{ACL2, COMMON_LISP, KEYWORD, common_lisp_symbols, s};
