//! Branching on a list of variables until all are fixed.

use crate::View;
use crate::search::branching::impact::Impacts;
use crate::search::branching::value_order::ValueOrder;
use crate::search::branching::variable_order::VariableOrder;
use crate::search::objective::Objective;
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};

/// Branches on `variables` until all of them are fixed.
pub fn label(variables: impl Into<Vec<View>>, variable_order: VariableOrder, value_order: ValueOrder) -> Strategy {
    let variables = variables.into();
    Strategy::new(move |layout, next| {
        layout.is_adaptive |= variable_order.is_adaptive() || value_order.is_random();
        if let [variable] = variables[..] {
            return layout.add(LabelOne { variable, value_order }, next);
        }
        let impacts = (variable_order == VariableOrder::Impact).then(|| Box::new(Impacts::new(variables.len())));
        layout.add(Labelling { variables, variable_order, value_order, impacts }, next)
    })
}

/// As [`label`], for variables that `list` puts into an empty vector. It must give the same ones at each node.
pub(crate) fn label_listed(
    list: impl Fn(&mut Node, &mut Vec<View>) -> Option<()> + 'static,
    variable_order: VariableOrder,
    value_order: ValueOrder,
) -> Strategy {
    // Impacts belong to places in one list.
    let variable_order =
        if variable_order == VariableOrder::Impact { VariableOrder::FirstFail } else { variable_order };
    Strategy::new(move |layout, next| {
        layout.is_adaptive |= variable_order.is_adaptive() || value_order.is_random();
        layout.add(Listed(list, Labelling { variables: Vec::new(), variable_order, value_order, impacts: None }), next)
    })
}

struct Listed<F>(F, Labelling);

impl<F: Fn(&mut Node, &mut Vec<View>) -> Option<()>> Step for Listed<F> {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        self.1.variables.clear();
        (self.0)(node, &mut self.1.variables).ok_or_else(|| node.stop())?;
        self.1.run(node)
    }
}

/// Tries the values of the objective, from the best on.
pub fn label_objective(objective: Objective) -> Strategy {
    label([objective.cost()], VariableOrder::Input, ValueOrder::SplitThenMin)
}

/// The commonest step of a compiled strategy.
struct LabelOne {
    variable: View,
    value_order: ValueOrder,
}

impl Step for LabelOne {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.solver.is_fixed(self.variable) {
            return Ok(Flow::Next);
        }
        Ok(Flow::Branch(Children::Revisable(self.value_order.decide(self.variable, node.solver, &mut node.random))))
    }

    fn is_static(&self) -> bool {
        self.value_order.is_static()
    }
}

/// The variables before the cursor are fixed. The focus is one more than the index of the last branched on, or 0.
struct Labelling {
    variables: Vec<View>,
    variable_order: VariableOrder,
    value_order: ValueOrder,
    impacts: Option<Box<Impacts>>,
}

impl Step for Labelling {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if let Some(impacts) = &mut self.impacts {
            impacts.settle(&self.variables, node);
        }
        let cursor = node.position.cursor as usize;
        let Some(skipped) = self.variables[cursor..].iter().position(|&variable| !node.solver.is_fixed(variable))
        else {
            return Ok(Flow::Next);
        };
        let first_open = cursor + skipped;
        let index = self.select(first_open, node);
        (node.position.cursor, node.position.focus) = (first_open as u32, index as u32 + 1);

        let decision = self.value_order.decide(self.variables[index], node.solver, &mut node.random);
        if let Some(impacts) = &mut self.impacts {
            impacts.begin(index, decision, &self.variables, node);
            return Ok(Flow::Branch(Children::Counted(decision)));
        }
        Ok(Flow::Branch(Children::Revisable(decision)))
    }

    fn is_static(&self) -> bool {
        self.variable_order == VariableOrder::Input && self.value_order.is_static()
    }
}

impl Labelling {
    #[inline]
    fn select(&self, first_open: usize, node: &mut Node) -> usize {
        if self.variable_order == VariableOrder::Input {
            return first_open;
        }
        if self.value_order == ValueOrder::Ascending
            && let Some(last) = (node.position.focus as usize).checked_sub(1)
            && !node.solver.is_fixed(self.variables[last])
        {
            return last;
        }
        let impacts = self.impacts.as_ref().map_or(&[][..], |impacts| &impacts.averages[first_open..]);
        first_open + self.variable_order.select(&self.variables[first_open..], impacts, node.solver, &mut node.random)
    }
}
