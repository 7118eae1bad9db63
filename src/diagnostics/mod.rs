//! Errors and warnings: where in the text they lie, what they say, and how they are shown.

mod abandon;
mod diagnostic;
mod render;
mod source;
mod stack;
mod suggest;
mod traces;

pub use abandon::{is_abandoned, unless_abandoned};
pub use diagnostic::{Diagnostic, ErrorKind, Result};
pub use source::{FileId, Location, SourceMap, Span};
pub use stack::{check_stack, with_large_stack};
pub use suggest::did_you_mean;
pub use traces::{Trace, Tracer, silently, trace, trace_to_standard_error, with_tracer};
