//! Branching on a list of variables until all are fixed.

use crate::View;
use crate::search::branching::impact::Impacts;
use crate::search::branching::value_order::ValueOrder;
use crate::search::branching::variable_order::VariableOrder;
use crate::search::objective::Objective;
use crate::search::protocol::{Flow, Node, Step, Stop, Strategy};

/// Branches on `variables` until all of them are fixed.
pub fn label(variables: impl Into<Vec<View>>, variable_order: VariableOrder, value_order: ValueOrder) -> Strategy {
    let variables = variables.into().into_boxed_slice();
    Strategy::new(move |program, next| {
        program.is_adaptive |= variable_order.is_adaptive() || value_order.is_random();
        if let [variable] = *variables {
            return program.add(LabelOne { variable, value_order }, next);
        }
        let impacts = (variable_order == VariableOrder::Impact).then(|| Box::new(Impacts::new(variables.len())));
        program.add(Labelling { variables, variable_order, value_order, impacts }, next)
    })
}

/// Tries the values of the objective, from the best on.
pub fn label_objective(objective: Objective) -> Strategy {
    let cost = match objective {
        Objective::Minimize(variable) => variable,
        Objective::Maximize(variable) => -variable,
    };
    label([cost], VariableOrder::Input, ValueOrder::SplitThenMin)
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
        Ok(Flow::Branch(self.value_order.decide(self.variable, node.solver, &mut node.random)))
    }

    fn is_static(&self) -> bool {
        self.value_order.is_static()
    }
}

/// The variables before the cursor are fixed. The focus is one more than the index of the last branched on, or 0.
struct Labelling {
    variables: Box<[View]>,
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
        }
        Ok(Flow::Branch(decision))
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
