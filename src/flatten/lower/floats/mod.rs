//! Floats that are not fixed. One that depends on integers alone is kept as an exact fraction if it can be, and any other
//! is a sum with float coefficients.

mod arithmetic;
mod comparisons;
mod fractions;
mod functions;
mod sums;
