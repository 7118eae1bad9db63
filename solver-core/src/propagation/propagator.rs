//! What a propagator is.

use super::differences::Differences;
use super::rows::Rows;
use super::subscriptions::{Subscriber, Subscriptions, Topic};
use crate::state::{Conflict, Explanation, Store};
use crate::variables::Atom;

/// The inference rules of one constraint.
///
/// A propagator may remove only values that are in no solution of its constraint, and it must fail if all its
/// variables are fixed and the constraint does not hold. State that depends on the domains belongs in
/// [`Cell`](crate::Cell)s: the propagator is not told about backtracking.
///
/// ```
/// use clpzinc_solver_core::{Conflict, Propagator, Solver, Status, Store, Subscriptions, View};
///
/// /// `left <= right`, by bounds.
/// struct LessEq {
///     left: View,
///     right: View,
/// }
///
/// impl Propagator for LessEq {
///     fn subscribe(&self, on: &mut Subscriptions) {
///         on.min(self.left);
///         on.max(self.right);
///     }
///
///     fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
///         let (least, most) = (store.min(self.left), store.max(self.right));
///         store.set_min(self.right, least, self.left.at_least(least))?;
///         store.set_max(self.left, most, self.right.at_most(most))?;
///         Ok(Status::Active)
///     }
/// }
///
/// let mut solver = Solver::new();
/// let (left, right) = (solver.new_variable(3, 9), solver.new_variable(0, 5));
/// solver.post(LessEq { left, right });
/// solver.propagate().unwrap();
/// assert_eq!(solver.bounds(left), (3, 5));
/// ```
pub trait Propagator: Send {
    /// Names the changes that should wake the propagator. Every variable that it reads or narrows must be named.
    fn subscribe(&self, on: &mut Subscriptions);

    /// Narrows the domains.
    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict>;

    /// When to run among the propagators that are awake.
    fn priority(&self) -> Priority {
        Priority::Linear
    }

    /// Called after a [snapshot is restored](crate::Solver::restore), for a propagator that has state outside its cells
    /// which only backtracking leaves valid, such as the order of a sparse set.
    fn after_restore(&mut self, _store: &mut Store) {}

    /// Says what the constraint implies for the differences of its variables, so that a cycle of them is noticed.
    #[doc(hidden)]
    fn differences(&self, _store: &Store, _differences: &mut Differences) {}

    /// Adds linear rows that the constraint implies. Propagation is at its fixpoint.
    #[doc(hidden)]
    fn relax(&self, _rows: &mut Rows<'_>) {}

    /// Lists the atoms that imply `atom`, which this propagator inferred, or which follows from what it inferred, with
    /// the reason [`Deferred(data)`](crate::Deferred). For a failure, `atom` is [`Atom::FALSE`].
    fn explain(&self, data: u32, atom: Atom, _explanation: &mut Explanation<'_>) {
        unimplemented!("a propagator deferred reason {data} for {atom:?} and does not implement `explain`")
    }
}

/// What a propagator knows about itself after a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Any change may let it infer more, even one that it has just made.
    Active,
    /// Running again at once would infer nothing, provided that no variable occurs twice. The solver checks that.
    AtFixpoint,
    /// The constraint holds for all the values left. The propagator sleeps until backtracking.
    Entailed,
}

/// The cost of a run. Cheaper propagators reach their fixpoint before a dearer one runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Priority {
    /// A few steps.
    Constant,
    /// One pass over the variables.
    Linear,
    /// Sorting, or a pass over pairs.
    Quadratic,
    /// Anything dearer.
    Slow,
}

/// A propagator with what the solver knows about it.
pub(crate) struct Posted {
    pub(crate) propagator: Box<dyn Propagator>,
    pub(crate) gate: Atom,
    pub(crate) variables: Box<[u32]>,
    pub(crate) repeats_a_variable: bool,
    pub(crate) has_tags: bool,
    /// What it subscribes to when its gate opens, and the tags of its first run.
    pub(crate) dormant: Option<Box<Dormant>>,
}

pub(crate) struct Dormant {
    pub(crate) topics: Vec<(Topic, Subscriber)>,
    pub(crate) tags: Vec<u32>,
}
