mod error;
mod lisp;
mod logic;
mod named;
mod store;
mod trace;
pub use error::Error;
