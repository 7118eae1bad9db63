//! The search annotations of a flat model as a strategy of the kernel, and the loop that runs it.

mod arguments;
mod floats;
mod free;
mod labelling;
mod legacy;
mod on_restart;
mod parallel;
mod plan;
mod priority;
mod program;
mod refutation;
mod run;
mod settings;
mod translate;
mod watch;

pub(crate) use parallel::{Division, divide};
pub(crate) use refutation::first_failure;
pub(crate) use run::{range_warning, run};
pub(crate) use settings::Settings;
pub(crate) use watch::{Happening, Sighting, Watcher};
