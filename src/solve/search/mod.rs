//! The search annotations of a flat model as a strategy of the kernel, and the loop that runs it.

mod arguments;
mod expression;
mod labelling;
mod plan;
mod run;
mod stepping;
mod translate;

pub(crate) use run::{Report, Settings, run};
