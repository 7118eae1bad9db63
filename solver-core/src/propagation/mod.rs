//! What propagates: propagators, clauses and precedences, and who wakes whom.

mod agenda;
mod clauses;
mod differences;
mod interrupt;
mod precedence;
mod propagator;
mod rows;
mod subscriptions;
mod watches;

pub(crate) use agenda::Agenda;
pub(crate) use clauses::{Clauses, Visit};
pub(crate) use differences::Differences;
pub(crate) use interrupt::Interrupt;
pub(crate) use precedence::Precedence;
pub(crate) use propagator::{Dormant, Posted};
pub use propagator::{Priority, Propagator, Status};
pub(crate) use rows::{MOST_VALUE_COLUMNS, Quantity, Row, Rows};
pub use subscriptions::Subscriptions;
pub(crate) use subscriptions::{Subscriber, Topic};
pub(crate) use watches::{Action, Index, ListId, VariableWatches, Watch, Watched, Watches};
