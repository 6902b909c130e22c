//! The user's own ACL2, with hooks loaded into it.
//!
//! ACL2 runs in one of three ways:
//!
//! - For a file it is our child, and the hooks feed it the file's forms.
//! - For `prover record -` it is our child, with our input and output.
//! - `prover-acl2` starts a recorder and then becomes ACL2, which is thus the recorder's parent.
//!
//! In each, a [`Plan`](plan::Plan) in a temporary folder tells the hooks what to do, and they send
//! [messages](message) down a pipe: the wire. A [`Decoder`](decoder::Decoder) makes reports of those,
//! and a [`Session`](session::Session) makes events of the reports.

mod boot;
mod child;
mod complaint;
mod connection;
mod convert;
mod decoder;
mod find;
mod hooks;
mod message;
mod objects;
mod pipes;
mod plan;
#[cfg(test)]
mod properties;
mod session;
mod spool;
pub(crate) mod wrapper;

pub(crate) use connection::Connection;
pub(crate) use find::find;
