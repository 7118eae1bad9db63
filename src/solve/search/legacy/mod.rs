//! Models that were compiled in format 1, in which each read and each combinator is an annotation of its own.

mod expression;
mod steps;
