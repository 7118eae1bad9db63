//! The flat model on the kernel.
//!
//! 1. `survey` reads the whole model for what is worth knowing about each variable.
//! 2. `variables` makes a view for each flat variable, and a kernel variable only where a view of another will not do.
//! 3. `poster` posts each constraint, dormant if a gate guards it, and hands the native globals to `globals`.

mod arguments;
mod globals;
mod poster;
mod survey;
mod variables;

pub(crate) use poster::post;
