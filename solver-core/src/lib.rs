//! A finite-domain constraint solver with composable search.
//!
//! A [`Solver`] holds integer variables, each seen through a [`View`], and the [`constraints`] on them. A
//! [`Strategy`](search::Strategy) says how to branch, and a [`Search`](search::Search) explores the tree that results.
//!
//! ```
//! use clpzinc_solver_core::Solver;
//! use clpzinc_solver_core::constraints::{Comparison, less_equal, linear};
//! use clpzinc_solver_core::search::{Options, Search, ValueOrder, VariableOrder, label};
//!
//! let mut solver = Solver::new();
//! let (x, y) = (solver.new_variable(0, 9), solver.new_variable(0, 9));
//! linear(&mut solver, &[(2, x), (3, y)], Comparison::Equal, 21)?;
//! less_equal(&mut solver, x, y);
//!
//! let strategy = label([x, y], VariableOrder::Input, ValueOrder::Min);
//! assert_eq!(Search::new(&mut solver, strategy, Options::default())?.all(&[x, y])?, [[0, 7], [3, 5]]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To add a constraint, implement [`Propagator`]. To add a branching, give a closure to
//! [`branch_on`](search::branch_on). The `examples` directory has one of each.

pub mod constraints;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod floats;
mod learning;
mod propagation;
mod relaxation;
pub mod search;
mod solver;
mod state;
mod variables;

pub use learning::Learning;
pub use propagation::{Priority, Propagator, Status, Subscriptions};
pub use solver::{Halt, Snapshot, Solver};
pub use state::{Cell, Conflict, Deferred, Domains, Explanation, Reason, Store, WholeScope, because};
pub use variables::{Atom, MAX_VALUE, View};

/// Runs the example in the manual's page on this crate.
#[cfg(doctest)]
#[doc = include_str!("../../docs/solver-core.md")]
struct Manual;
