//! MiniZinc's names for orders of labelling, and the labelling that the solver adds of its own.

use clpzinc_solver_core::View;
use clpzinc_solver_core::search::{Strategy, ValueOrder, VariableOrder, label, sequence};

use crate::diagnostics::Result;
use crate::flat::{FlatModel, Objective, Operand, Role, VarId};
use crate::solve::search::arguments::{Given, look_up};

/// How many variables compete in the default order. The cap keeps the cost of a node bounded in a very large model.
const DEFAULT_ORDER_WINDOW: usize = 1024;

const VARIABLE_ORDERS: &[(&str, VariableOrder)] = &[
    ("input_order", VariableOrder::Input),
    ("first_fail", VariableOrder::FirstFail),
    ("anti_first_fail", VariableOrder::AntiFirstFail),
    ("smallest", VariableOrder::Smallest),
    ("largest", VariableOrder::Largest),
    ("smallest_largest", VariableOrder::SmallestLargest),
    ("largest_smallest", VariableOrder::LargestSmallest),
    ("occurrence", VariableOrder::Occurrence),
    ("most_constrained", VariableOrder::MostConstrained),
    ("max_regret", VariableOrder::MaxRegret),
    ("dom_w_deg", VariableOrder::DomWDeg),
    ("impact", VariableOrder::Impact),
    ("random", VariableOrder::Random),
    ("random_order", VariableOrder::Random),
];

const VALUE_ORDERS: &[(&str, ValueOrder)] = &[
    ("indomain_min", ValueOrder::Min),
    ("indomain_max", ValueOrder::Max),
    ("indomain", ValueOrder::Ascending),
    ("indomain_middle", ValueOrder::Middle),
    ("indomain_median", ValueOrder::Median),
    ("indomain_random", ValueOrder::Random),
    ("indomain_split", ValueOrder::Split),
    ("indomain_reverse_split", ValueOrder::ReverseSplit),
    ("indomain_split_random", ValueOrder::RandomSplit),
    ("indomain_interval", ValueOrder::FirstInterval),
    ("outdomain_min", ValueOrder::NotMin),
    ("outdomain_max", ValueOrder::NotMax),
    ("outdomain_median", ValueOrder::NotMedian),
    ("outdomain_random", ValueOrder::NotRandom),
];

/// Reads what follows the variables in `int_search`. Whatever is left out is as in a plain ascending labelling.
pub(super) fn orders<'m>(mut given: impl Iterator<Item = Given<'m>>) -> Result<(VariableOrder, ValueOrder)> {
    let mut name = |default| given.next().map_or(Ok(default), |given| Ok(&*given.annotation()?.name));
    let names: [Result<&str>; 3] = [name("input_order"), name("indomain_min"), name("complete")];
    let [selection, choice, exploration] = names;
    check_exploration(exploration?)?;
    Ok((variable_order(selection?)?, look_up("a value selection", choice?, VALUE_ORDERS)?))
}

pub(super) fn variable_order(name: &str) -> Result<VariableOrder> {
    look_up("a variable selection", name, VARIABLE_ORDERS)
}

pub(super) fn check_exploration(name: &str) -> Result<()> {
    look_up("an exploration", name, &[("complete", ())])
}

/// The integer variables with this role, in order. The objective is left out, because it is labelled towards its best.
pub(super) fn with_role(model: &FlatModel, role: Role) -> impl Iterator<Item = VarId> {
    let objective = match model.objective {
        Objective::Minimize(Operand::Var(variable)) | Objective::Maximize(Operand::Var(variable)) => Some(variable),
        _ => None,
    };
    let all = (0..model.variables.len() as u32).map(VarId);
    all.filter(move |&variable| {
        model.variable(variable).role == role && !model.variable(variable).is_float && Some(variable) != objective
    })
}

/// What follows a search that the model names: the decisions in order, each from its least value up.
pub(super) fn remaining_decisions(model: &FlatModel, views: &[View]) -> Strategy {
    let decisions: Vec<View> = with_role(model, Role::Decision).map(|variable| views[variable.index()]).collect();
    label(decisions, VariableOrder::Input, ValueOrder::SplitThenMin)
}

/// The search of a model that names none. A variable with no lower bound has no least value to start from.
pub(super) fn default_search(model: &FlatModel, views: &[View]) -> Strategy {
    let (mut bounded, mut unbounded) = (Vec::new(), Vec::new());
    for variable in with_role(model, Role::Decision) {
        let has_least = model.variable(variable).domain.min() != Some(i64::MIN);
        if has_least { &mut bounded } else { &mut unbounded }.push(views[variable.index()]);
    }
    let windows = |variables: &[View], value_order| -> Vec<Strategy> {
        variables
            .chunks(DEFAULT_ORDER_WINDOW)
            .map(|window| label(window, VariableOrder::DomWDeg, value_order))
            .collect()
    };
    sequence(windows(&bounded, ValueOrder::SplitThenMin).into_iter().chain(windows(&unbounded, ValueOrder::NearZero)))
}
