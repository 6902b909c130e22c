//! The `prover` command, run as a user runs it.

mod analyses;
mod breaks;
mod builtin;
mod conformance;
mod diff;
mod faults;
mod files;
mod manual;
mod parquet;
mod profile;
mod queries;
mod recording;
mod report;
mod running;
mod schema;
mod support;
mod terminal;
mod traces;
mod wrapper;
