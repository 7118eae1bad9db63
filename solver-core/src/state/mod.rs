//! Everything that backtracking restores: domains and reversible cells, with the trail of their changes.

mod bits;
mod cells;
mod domains;
mod event;
mod explanation;
mod hole_events;
mod holes;
mod narrowing;
mod reason;
mod store;
mod trail;

pub(crate) use bits::{low_bits, ones};
pub use cells::Cell;
pub use domains::Domains;
pub(crate) use event::{Change, Event};
pub use explanation::Explanation;
pub use reason::{Deferred, Reason, WholeScope, because};
pub(crate) use store::StoreCopy;
pub use store::{Conflict, Store};
pub(crate) use trail::{Cause, ClauseId};
