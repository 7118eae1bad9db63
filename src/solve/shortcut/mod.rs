//! Takes the bookkeeping of a compiled strategy out of the kernel.
//!
//! The encoder says `(X <= min(X) + 3 ; X > min(X) + 3)` with a variable for the read, a gate, a choice variable and a
//! reified constraint. Here they become one calculation and one branch on `X`. The tree stays as it was, except that a
//! branch on a hole, which a long equation would not have seen, is not made. Whatever has another shape, or is also
//! used elsewhere, is left as it is.
//!
//! 1. `chains` moves each guarded search into the one whose guard it implies.
//! 2. `formulas` finds the variables that are functions of reads, and `ranges` checks that those are total.
//! 3. `rewrite` goes through the annotations. It has `assembler` turn each run of reads into a calculation, with the
//!    branch that `splits` finds at its end.
//! 4. `usage` counts what still mentions each variable, and drops the constraints that nothing needs.

mod assembler;
mod chains;
mod formulas;
mod linear;
mod ranges;
mod rewrite;
mod shapes;
mod splits;
mod usage;

pub(crate) use rewrite::take_shortcuts;
