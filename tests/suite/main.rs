//! The integration tests, in one binary.

mod compile;
mod docs;
mod files;
mod flatzinc;
mod outside;
mod protocol;
mod search;
mod strategies;
mod support;
