//! The `prover` command, run as a user runs it.

mod analyses;
mod breaks;
mod builtin;
mod cert_pl;
mod conformance;
mod diff;
mod dropping;
mod faults;
mod files;
mod loops;
mod manual;
mod migration;
mod outlines;
mod parquet;
mod profile;
mod queries;
mod reasoning;
mod recording;
mod regression;
mod report;
mod running;
mod schema;
mod support;
mod terminal;
mod traces;
mod wrapper;
