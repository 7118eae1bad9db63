//! Learning from failure.

mod antecedents;
