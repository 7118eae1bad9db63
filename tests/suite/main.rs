//! The integration tests, in one binary.

mod api;
mod basic_flatzinc;
mod compile;
mod docs;
mod explain;
mod explore;
mod expressions;
mod files;
mod flatzinc;
mod floats;
mod globals;
mod kernel;
mod language;
mod like_minizinc;
mod limits;
mod lsp;
mod other_annotations;
mod outside;
mod overflow;
mod parallel;
mod protocol;
mod search;
mod shards;
mod slips;
mod strategies;
mod support;
