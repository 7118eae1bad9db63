//! The primitives that control a search without branching themselves, one to a file.

mod assign;
mod discrepancies;
mod if_then_else;
mod impose;
mod keep;
mod portfolio;
mod post;
mod prune;
mod read;
mod records;
mod restart;
mod restart_schedule;
mod sequence;
mod shave;
mod when;

pub use assign::assign;
pub use discrepancies::{count_discrepancies, repeatable};
pub use if_then_else::{if_then_else, limit, once};
pub use impose::{derive, impose};
pub use keep::keep;
pub use portfolio::portfolio;
pub use post::post;
pub use prune::{fail, prune};
pub use read::{read, read_nth};
pub use records::{retrieve, store};
pub use restart::restart;
pub use restart_schedule::{Cutoff, Neighbourhood, restart_on_schedule};
pub use sequence::sequence;
pub use shave::shave;
pub use when::when;
