//! The steps that make choices.

mod choice;
mod completion;
mod custom;
mod free;
mod guided;
mod impact;
mod labelling;
mod priority;
mod pseudo_costs;
mod sets;
mod split;
mod value_order;
mod variable_order;
mod warm_start;

pub use choice::choice;
pub(crate) use completion::complete;
pub use completion::probe_completion;
pub use custom::{branch_on, inspect};
pub use free::{Polarity, alternate, branch_by_activity, complete_by_activity, label_by_activity};
pub(crate) use guided::{guided_decision, towards};
pub(crate) use labelling::label_listed;
pub use labelling::{label, label_objective};
pub use priority::{Candidate, by_priority};
pub(crate) use pseudo_costs::PseudoCosts;
pub use sets::label_sets;
pub use split::split;
pub use value_order::ValueOrder;
pub use variable_order::VariableOrder;
pub use warm_start::warm_start;
