//! One search on several threads or machines.
//!
//! A solver stays on the thread that made it, so each thread builds its own. All must build the same one, by the same
//! calls in the same order: they tell each other of variables by number.
//!
//! - [`cut`] divides the tree of a strategy into [`Piece`]s, or says what hinders that.
//! - [`share`] has threads explore pieces. It reports what one thread would, in the same order.
//! - [`race`] has threads run different strategies, which share the objective's bound and short nogoods.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use clpzinc_solver_core::Solver;
//! use clpzinc_solver_core::search::parallel::{Member, cut, share};
//! use clpzinc_solver_core::search::{Ending, Options, ValueOrder, VariableOrder, label};
//!
//! let build = || {
//!     let mut solver = Solver::new();
//!     let bits: Vec<_> = (0..2).map(|_| solver.new_variable(0, 1)).collect();
//!     (solver, label(bits.clone(), VariableOrder::Input, ValueOrder::Min), bits)
//! };
//! let options = Options::default();
//! let (mut solver, strategy, _) = build();
//! let whole = cut(&mut solver, strategy, &options, 1)?;
//! assert_eq!(whole.hindrance, None);
//!
//! let work = |member: Member| {
//!     let (mut solver, strategy, bits) = build();
//!     member.search(&mut solver, strategy, &bits);
//! };
//! let mut solutions = Vec::new();
//! let summary = share(whole.pieces, 2, &options, work, |_piece, values| {
//!     solutions.push(values.to_vec());
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(solutions, [[0, 0], [0, 1], [1, 0], [1, 1]]);
//! assert_eq!(summary.ending, Ending::Exhausted);
//! # Ok::<(), clpzinc_solver_core::search::SearchError>(())
//! ```

mod cutting;
mod explorer;
mod hindrance;
mod ledger;
mod piece;
mod racing;
mod sharing;
mod team;
mod tracking;

pub use cutting::{Cut, cut};
pub use hindrance::Hindrance;
pub use piece::Piece;
pub use racing::race;
pub use sharing::share;
pub use team::{Member, Summary};
