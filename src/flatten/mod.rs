//! From a checked model to the flat model, and from a solution of that to its text.
//!
//! There is one evaluator, `walk`. It takes an expression to a `Datum`, which is a fixed value where it can be and
//! otherwise speaks of flat variables. `lower` has the operations on data, which add variables and constraints only
//! when their operands are not fixed. So the same walk evaluates parameters, flattens constraints, answers the
//! questions of a goal (`oracle`) and, with each variable replaced by its value, makes the output (`printer`).

mod budget;
mod datum;
mod float_sum;
mod goal;
mod inventory;
mod local_names;
mod lower;
mod naming;
mod oracle;
mod printer;
mod run;
mod sections;
mod sum;
mod tracker;
mod unify;
mod walk;

pub use budget::DEFAULT_STEPS;
pub use inventory::{Content, Entry, indices_text, inventory};
pub use oracle::ModelOracle;
pub use printer::{OutputMode, OutputOptions, Printed, SolutionPrinter};
pub use run::{Flattened, flatten, flatten_excerpt};
pub use sections::Selection;
pub use tracker::{Aspect, Excerpt, Reflections, Tracker, Treatment};
