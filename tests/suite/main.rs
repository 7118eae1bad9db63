//! The integration tests, in one binary.

mod docs;
mod search;
mod strategies;
mod support;
