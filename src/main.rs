//! The `clpzinc` command.

fn main() {}
