//! Proves that a goal is monotone: that narrower domains take solutions from it, but neither add nor hide any.
//!
//! It goes by rules that list what is safe. Where none applies, the answer is no, and the goal runs exactly.
//!
//! | File | Job |
//! | --- | --- |
//! | `numbering` | gives one number to expressions that have one value, and notes what each depends on |
//! | `forms`, `facts` | linear forms over those numbers; what is known of them on a path |
//! | `definedness` | proves that an expression has a value |
//! | `partition` | proves that exactly one of several conditions holds |
//! | `classes`, `choices` | the rules for each kind of node |
//! | `filters` | the form of a goal that `sbds` needs |

mod choices;
mod classes;
mod definedness;
mod facts;
mod filters;
mod forms;
mod numbering;
mod partition;
mod verdict;

pub use classes::Analysis;
pub use verdict::{Cause, Verdict};
