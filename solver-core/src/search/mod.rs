//! Search: strategies that say what to branch on, and engines that explore the tree that results.
//!
//! A [`Strategy`] is a value. [`label`] and [`branch_on`] branch; [`sequence`], [`if_then_else`], [`portfolio`],
//! [`restart`] and the other functions here combine strategies into larger ones. A [`Search`] runs one, under
//! [`Options`] that are independent of it and of each other: the [`Exploration`] order, the [`Restoration`] policy,
//! the [`Objective`] with its [`Optimisation`] method, and the [`Limits`].
//!
//! ```
//! use clpzinc_solver_core::Solver;
//! use clpzinc_solver_core::search::{Ending, Expression, Options, Search, ValueOrder, VariableOrder, label, limit};
//!
//! let mut solver = Solver::new();
//! let bits: Vec<_> = (0..3).map(|_| solver.new_variable(0, 1)).collect();
//!
//! let ascending = label(bits.clone(), VariableOrder::Input, ValueOrder::Min);
//! let strategy = limit(Expression::discrepancies().at_most(1), ascending);
//!
//! let mut search = Search::new(&mut solver, strategy, Options::default())?;
//! assert_eq!(search.all(&bits)?, [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0]]);
//! assert_eq!(search.ending(), Some(Ending::Pruned));
//! # Ok::<(), clpzinc_solver_core::search::SearchError>(())
//! ```

mod branching;
mod combinators;
mod engine;
mod error;
mod expression;
mod floats;
mod free;
mod inquest;
mod instructions;
mod limits;
mod machine;
mod number;
mod objective;
mod operator;
pub mod parallel;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod program;
mod protocol;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod prover;
mod scout;
mod statistics;

#[doc(hidden)]
pub use branching::{Candidate, Polarity, branch_by_activity, by_priority, complete_by_activity};
pub use branching::{
    ValueOrder, VariableOrder, alternate, branch_on, choice, inspect, label, label_by_activity, label_objective,
    label_sets, probe_completion, split, warm_start,
};
pub use combinators::{
    Cutoff, Neighbourhood, assign, count_discrepancies, derive, fail, if_then_else, impose, keep, limit, once,
    portfolio, post, prune, read, read_nth, repeatable, restart, restart_on_schedule, retrieve, sequence, shave, store,
    when,
};
#[doc(hidden)]
pub use combinators::{Patience, RunEnd, Steering, steered};
pub use engine::{Ending, Exploration, Observer, Optimisation, Options, Outcome, Restoration, Search, Visit};
pub use error::SearchError;
pub use expression::{DomainFact, Expression, SearchVariable};
#[doc(hidden)]
pub use floats::{Floats, split_floats, with_floats};
#[doc(hidden)]
pub use free::{Arm, free_search};
#[doc(hidden)]
pub use inquest::{Diagnosis, Inquest, Refuter};
#[doc(hidden)]
pub use instructions::{Event, Host, Listener, Shown, run_program};
pub use limits::Limits;
pub use objective::Objective;
pub use operator::{BinaryOperator, Relation, UnaryOperator};
#[doc(hidden)]
pub use protocol::Motive;
pub use protocol::Strategy;
#[doc(hidden)]
pub use scout::Twin;
pub use statistics::Statistics;
