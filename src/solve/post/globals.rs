//! The globals that the kernel propagates itself, by their `fzn_` names. The library declares their signatures.

use clpzinc_solver_core::Solver;
use clpzinc_solver_core::constraints::{self, Automaton, Consistency, Rectangle, Task};
use rustc_hash::FxHashSet;

use super::arguments::{Arguments, all_shifted};
use super::implied::{post_packing, post_task_orders};
use super::variables::{Views, refusal};
use crate::diagnostics::Result;
use crate::flat::Global;

pub(super) fn post_global(solver: &mut Solver, views: &Views, global: &Global, is_free: bool) -> Result<()> {
    let arguments = &mut Arguments::new(global, views);
    match &*global.name {
        "fzn_all_different_int" => {
            constraints::all_different(solver, &arguments.views()?, arguments.consistency(Consistency::Bounds));
        }
        "fzn_alldifferent_except" => {
            let (views, exempt) = (arguments.views()?, arguments.set()?);
            constraints::all_different_except(
                solver,
                &views,
                exempt.ranges(),
                arguments.consistency(Consistency::Value),
            );
        }
        name @ ("fzn_circuit" | "fzn_subcircuit") => {
            let successors = all_shifted(solver, &arguments.views()?, arguments.integer()?)?;
            let post = if name == "fzn_circuit" { constraints::circuit } else { constraints::subcircuit };
            post(solver, &successors, arguments.consistency(Consistency::Value));
        }
        "fzn_inverse" => {
            let (forward, forward_first) = (arguments.views()?, arguments.integer()?);
            let (backward, backward_first) = (arguments.views()?, arguments.integer()?);
            let forward = all_shifted(solver, &forward, backward_first)?;
            let backward = all_shifted(solver, &backward, forward_first)?;
            constraints::inverse(solver, &forward, &backward, arguments.consistency(Consistency::Domain));
        }
        "fzn_cumulative" => {
            let task = |[start, duration, demand]: [_; 3]| Task { start, duration, demand };
            constraints::cumulative(
                solver,
                &arguments.columns()?.into_iter().map(task).collect::<Vec<_>>(),
                arguments.view()?,
            );
        }
        name @ ("fzn_disjunctive" | "fzn_disjunctive_strict") => {
            let post =
                if name == "fzn_disjunctive" { constraints::disjunctive } else { constraints::disjunctive_strict };
            let tasks: Vec<_> = arguments.columns::<2>()?.into_iter().map(Into::into).collect();
            post(solver, &tasks);
            if is_free {
                post_task_orders(solver, &tasks).map_err(|error| refusal(error.to_string()))?;
            }
        }
        "fzn_diffn" => {
            let rectangle = |[x, y, width, height]: [_; 4]| Rectangle { origin: [x, y], size: [width, height] };
            let rectangles: Vec<_> = arguments.columns()?.into_iter().map(rectangle).collect();
            if is_free {
                post_packing(solver, &rectangles).map_err(|error| refusal(error.to_string()))?;
            } else {
                constraints::diffn(solver, &rectangles);
            }
        }
        "fzn_table_int" => {
            let (views, rows) = (arguments.views()?, arguments.integers()?);
            arguments
                .require(!views.is_empty() && rows.len().is_multiple_of(views.len()), "variables and whole rows")?;
            constraints::table(solver, &views, &rows);
        }
        "fzn_regular" => {
            let symbols = all_shifted(solver, &arguments.views()?, 1)?;
            constraints::regular(solver, &symbols, &automaton(arguments)?);
        }
        "fzn_global_cardinality" => {
            let (views, cover, totals) = (arguments.views()?, arguments.integers()?, arguments.views()?);
            arguments.require(
                cover.len() == totals.len() && cover.iter().collect::<FxHashSet<_>>().len() == cover.len(),
                "one count for each distinct value",
            )?;
            let cover = cover.into_iter().zip(totals).collect::<Vec<_>>();
            constraints::global_cardinality(solver, &views, &cover, arguments.consistency(Consistency::Bounds));
        }
        "fzn_count_eq" => constraints::count(solver, &arguments.views()?, arguments.view()?, arguments.view()?),
        "fzn_lex_less_int" => constraints::lex_less(solver, &arguments.views()?, &arguments.views()?),
        "fzn_lex_lesseq_int" => constraints::lex_less_equal(solver, &arguments.views()?, &arguments.views()?),
        "fzn_value_precede_chain_int" => {
            constraints::value_precede_chain(solver, &arguments.integers()?, &arguments.views()?)
        }
        "fzn_bin_packing_load" => {
            let (loads, bins, weights) = (arguments.views()?, arguments.views()?, arguments.integers()?);
            let is_sound = bins.len() == weights.len() && weights.iter().all(|&weight| weight >= 0);
            arguments.require(is_sound, "a weight for each item, and none negative")?;
            let items = all_shifted(solver, &bins, arguments.integer()?)?.into_iter().zip(weights).collect::<Vec<_>>();
            constraints::bin_packing(solver, &loads, &items).map_err(|error| refusal(error.to_string()))?;
        }
        name => {
            return Err(refusal(format!("the solver has no constraint `{name}`"))
                .with_help("give the predicate a body, or use --solver with a solver that knows it"));
        }
    }
    arguments.finish()
}

/// In MiniZinc states and symbols count from 1, and state 0 rejects.
fn automaton(arguments: &mut Arguments<'_>) -> Result<Automaton> {
    let (states, symbols) = (arguments.integer()?, arguments.integer()?);
    let (transitions, start, accepting) = (arguments.integers()?, arguments.integer()?, arguments.set()?);
    let is_whole = symbols > 0 && states.checked_mul(symbols) == Some(transitions.len() as i64);
    arguments.require(is_whole, "a transition for each state and symbol")?;
    let is_closed = (1..=states).contains(&start) && transitions.iter().all(|state| (0..=states).contains(state));
    arguments.require(is_closed, "a start and transitions among its states")?;
    Ok(Automaton {
        symbols: symbols as usize,
        transitions: transitions.iter().map(|&state| (state as usize).checked_sub(1)).collect(),
        start: start as usize - 1,
        accepting: (1..=states).map(|state| accepting.contains(state)).collect(),
    })
}
