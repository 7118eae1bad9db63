//! Programmable search for MiniZinc.
//!
//! A [`Program`] is a MiniZinc model with a search strategy written in Horn clauses. It can be compiled to
//! plain MiniZinc, or solved at once by the bundled solver.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use clpzinc::{Program, SolveOptions, Status};
//!
//! let program = Program::new().text("model.mzn", "var 1..3: x;").goal("x = 3 ; x = 1");
//! let mut options = SolveOptions::default();
//! options.all_solutions = true;
//!
//! let mut texts = Vec::new();
//! let outcome = program.solve(&options, |solution| {
//!     texts.push(solution.text.clone());
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(texts, ["x = 3;\n", "x = 1;\n"]);
//! assert_eq!(outcome.status, Status::AllSolutions);
//! # Ok::<(), clpzinc::Message>(())
//! ```
//!
//! To build constraints and searches in Rust, without text, use the crate `clpzinc-solver-core`.

mod annotations;
mod api;
mod cli;
mod diagnostics;
mod encode;
mod eval;
mod explain;
mod explore;
mod fingerprint;
mod flat;
mod flatten;
mod horn;
mod int_set;
mod lsp;
mod model;
mod outside;
mod pipeline;
mod shard;
mod solve;
mod syntax;
mod value;

pub use api::{
    Comparison, Compiled, ExplainOptions, Explanation, Member, MemberKind, Message, Needs, Outcome, OutputMode, Place,
    Program, SearchTree, Solution, SolveOptions, Status, Strategy, Trial, Values, Verdict,
};
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use clpzinc_solver_core::Learning;
pub use clpzinc_solver_core::search::{Exploration, Optimisation, Restoration, Statistics};
pub use diagnostics::ErrorKind;
pub use value::{Array, EnumMember, Set, Value};

#[cfg(doctest)]
#[doc = include_str!("../docs/rust-api.md")]
struct Manual;
