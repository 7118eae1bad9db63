//! Puts an engine together from a strategy and the options, or says why they do not go together.

use crate::search::branching::{complete, label_objective};
use crate::search::combinators::{drop_repeats, restart_after_solutions, sequence, waves};
use crate::search::engine::driver::{Drive, Driver};
use crate::search::engine::frontier::{Ranked, Ranking, cheapest_first, oldest_first};
use crate::search::engine::interpreter::Interpreter;
use crate::search::engine::options::{Exploration, Optimisation, Options, Restoration};
use crate::search::engine::restoration::{Backtracking, Copying, Replaying, Restore};
use crate::search::error::SearchError;
use crate::search::program::{Measure, Mode};
use crate::search::protocol::{Address, Demand, Flow, Layout, Node, Step, Stop, Strategy};
use crate::{Domains, Learning, View};

/// What an exploration is made of.
struct Order {
    name: &'static str,
    /// How a queue ranks open nodes; without one they are a stack.
    ranking: Option<Ranking>,
    /// What is bounded in waves, if there are any.
    measure: Option<Measure>,
}

impl Order {
    fn of(exploration: Exploration) -> Order {
        let (name, ranking, measure): (_, Option<Ranking>, Option<Measure>) = match exploration {
            Exploration::DepthFirst => ("depth-first search", None, None),
            Exploration::BreadthFirst => ("breadth-first search", Some(oldest_first), None),
            Exploration::BestFirst => ("best-first search", Some(cheapest_first), None),
            Exploration::IterativeDeepening => ("iterative deepening", None, Some(Measure::Depth)),
            Exploration::LimitedDiscrepancy => ("limited discrepancy search", None, Some(Measure::Discrepancies)),
        };
        Order { name, ranking, measure }
    }
}

struct Report;

impl Step for Report {
    fn run(&mut self, _: &mut Node) -> Result<Flow, Stop> {
        Ok(Flow::Solution)
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// The whole program of a search, and its entry: the strategy, the objective, a completion, and a report.
pub(crate) fn lay_out(strategy: Strategy, options: &Options, root: &Domains) -> Result<(Layout, Address), SearchError> {
    let order = Order::of(options.exploration);
    let open: Vec<View> = root.variables().filter(|&variable| !root.is_fixed(variable)).collect();

    let mut strategy = sequence([strategy].into_iter().chain(options.objective.map(label_objective)));
    if let Some(measure) = order.measure {
        strategy = waves(measure, u32::MAX, open.clone(), strategy);
    }
    if options.optimisation == Optimisation::Restart {
        strategy = restart_after_solutions(strategy, false);
    }

    let mut layout = Layout::default();
    let report = layout.add(Report, Address(0));
    // Whether solutions can come twice is known once all is laid out, so the step that follows the completion is too.
    let completion = layout.lay_out(complete(open), report);
    let entry = layout.lay_out(strategy, completion);
    if let Some(variables) = layout.distinguished.take() {
        layout.steps[completion.0 as usize].next = layout.lay_out(drop_repeats(variables), report);
    }
    match refusal(&layout.demands, &order, options) {
        Some(reason) => Err(SearchError::Refused(reason)),
        None => Ok((layout, entry)),
    }
}

fn allows_learning(options: &Options) -> bool {
    options.exploration == Exploration::DepthFirst && options.restoration == Restoration::Trailing
}

/// Whether the solver is to learn under this program.
pub(crate) fn learning(layout: &Layout, options: &Options) -> Learning {
    // A nogood cuts off nodes that have no solution, and with them what they would have stored for later nodes.
    let passes_values = layout.demands.iter().any(|demand| matches!(demand, Demand::Sequence(_)));
    match options.learning {
        _ if !allows_learning(options) => Learning::Off,
        asked if let Some(mode) = layout.mode => match (mode, asked) {
            (Mode::Exact | Mode::ExactWithState, _) | (Mode::Limited, Learning::Auto) => Learning::Off,
            _ => asked,
        },
        _ if layout.is_repeatable || passes_values => Learning::Off,
        Learning::Auto if layout.is_stateful => Learning::Off,
        asked => asked,
    }
}

fn refusal(demands: &[Demand], order: &Order, options: &Options) -> Option<String> {
    let restarts = options.optimisation == Optimisation::Restart;
    if options.objective.is_none() && options.exploration == Exploration::BestFirst {
        return Some("best-first search orders nodes by the bound of the objective, and there is no objective".into());
    }
    if options.learning == Learning::On && !allows_learning(options) {
        return Some("learning needs depth-first search with trailing".into());
    }
    if options.objective.is_none() && restarts {
        return Some("optimisation by restarts needs an objective, and there is none".into());
    }
    let repeater =
        if order.measure.is_some() { Some(order.name) } else { restarts.then_some("optimisation by restarts") };
    // The last laid out is the first in the strategy.
    demands.iter().rev().find_map(|&demand| match (demand, repeater) {
        (Demand::Sequence(what), _) if order.ranking.is_some() => Some(format!(
            "{what} has no meaning under {}: it passes values from node to node in depth-first order",
            order.name
        )),
        (Demand::Sequence(what) | Demand::SinglePass(what), Some(repeater)) => Some(format!(
            "{what} has no meaning under {repeater}, which explores the tree more than once: it depends on what has \
             been explored"
        )),
        _ => None,
    })
}

/// The solver must be at its fixpoint.
pub(crate) fn driver(interpreter: Interpreter, options: &Options, node: &mut Node) -> Box<dyn Drive> {
    let ranking = Order::of(options.exploration).ranking;
    match (options.restoration, ranking) {
        (Restoration::Trailing, None) => {
            Box::new(Driver::new(interpreter, Vec::new(), Backtracking::new(node.solver), node))
        }
        (Restoration::Trailing, _) => {
            with_frontier(interpreter, ranking, Replaying::from_common_ancestor(node.solver), node)
        }
        (Restoration::Copying, _) => with_frontier(interpreter, ranking, Copying::new(node.solver), node),
        (Restoration::Recomputation, _) => with_frontier(interpreter, ranking, Replaying::from_root(node.solver), node),
    }
}

fn with_frontier(
    interpreter: Interpreter,
    ranking: Option<Ranking>,
    restoration: impl Restore + 'static,
    node: &mut Node,
) -> Box<dyn Drive> {
    match ranking {
        None => Box::new(Driver::new(interpreter, Vec::new(), restoration, node)),
        Some(ranking) => Box::new(Driver::new(interpreter, Ranked::new(ranking), restoration, node)),
    }
}
