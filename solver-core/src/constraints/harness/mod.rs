//! One harness that checks every constraint against its definition, by brute force on small random instances.
//!
//! An instance has negative values, holes, huge values, constants, views and repeated variables. Each is posted plainly
//! or behind a gate, and searched in three ways: by trailing, by snapshots, and with every reason recorded and checked.

mod cases;
mod check;
mod draw;
