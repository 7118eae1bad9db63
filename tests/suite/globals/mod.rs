//! Every global constraint against its definition, by brute force.

mod arrays;
mod counting;
mod floats;
mod graphs;
mod harness;
mod inputs;
mod languages;
mod ordering;
mod packing;
mod permutations;
mod prelude;
mod scheduling;
mod signatures;
