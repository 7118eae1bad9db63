//! One search as several processes: which pieces each takes, what it prints, and how that is put together again.

mod format;
mod gather;
mod merge;
mod share;

pub use format::{End, Goal, Header, Marks, Terms};
pub use gather::Gathered;
pub use merge::merge;
pub use share::Shard;
