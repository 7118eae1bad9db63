//! The one question from which every explanation is made.

use crate::solve::proof::{Answer, Effort};

/// About two milliseconds. Any question gets at least so much.
pub const LEAST_EFFORT: Effort = 100_000;

/// The questions that were left unfinished get so many times the effort in the next pass.
pub const GROWTH: Effort = 4;

/// Tells whether some members of a model can hold together.
pub trait Judge<Member> {
    /// A refutation comes with a core: some of the members, in their order, that are refuted as well.
    fn ask(&mut self, members: &[Member], effort: Effort) -> Answer<Vec<Member>>;

    /// Promises that a member will be in all later questions, or in none. One that is may be left out of a core.
    fn settle(&mut self, _member: Member, _is_in: bool) {}

    /// Whether every subset of members that can hold together can too. A reflection can break that.
    fn is_monotone(&self) -> bool {
        true
    }

    /// What the last refutation took.
    fn last_work(&self) -> Effort;

    /// Whether the time is up, or the user has interrupted.
    fn must_stop(&self) -> bool;
}
