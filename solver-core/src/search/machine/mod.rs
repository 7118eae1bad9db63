//! The machine: it turns the expressions of a search program into closures over the registers of a node.
//!
//! Each sort has a form of its own, so that integers are never boxed or tagged. A closure gives `None` if its expression
//! is undefined, or if the search must halt, and `Node::halt` tells which.
//!
//! | File | Compiles |
//! | --- | --- |
//! | `words`, `numbers` | integers and conditions; numbers that may be fractions |
//! | `lists`, `loops` | lists and sets; comprehensions, and what folds them |
//! | `reads` | domains, statistics and state |
//! | `decisions` | variables, linear sums and constraints |

mod code;
mod compiler;
mod decisions;
mod evaluator;
mod lists;
mod loops;
mod numbers;
mod reads;
mod words;

pub(crate) use code::{ViewCode, Word, ranges};
pub(crate) use compiler::{Blame, Compiler, Resolved, free_registers, place_of};
pub(crate) use decisions::{Constraint, bounded};
pub(crate) use evaluator::{Evaluator, Prepare, in_scope};
pub(crate) use lists::ValueCode;
