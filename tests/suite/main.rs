//! The integration tests, in one binary.

mod compile;
mod docs;
mod expressions;
mod files;
mod flatzinc;
mod language;
mod globals;
mod outside;
mod protocol;
mod search;
mod strategies;
mod support;
