//! The model without its decisions, in which a run's counters and its `complete()` are worked out.
//!
//! The whole model cannot tell. If a neighbourhood is empty it fails before a counter has its value, and if it is nearly
//! empty, propagation backwards through `complete()` can make that true although its condition never was.

use std::sync::Arc;

use clpzinc_solver_core::{Solver, View};

use crate::diagnostics::Result;
use crate::flat::{Argument, Body, Constraint, FlatModel, Literal, Objective, Operand, Role, VarId, for_each_argument};
use crate::solve::post::post;
use crate::solve::search::on_restart::calls::Calls;
use crate::solve::search::settings::Settings;

pub(super) struct Counters {
    solver: Solver,
    /// By flat variable.
    views: Vec<View>,
}

impl Counters {
    /// `None` if there is nothing to work out.
    pub fn of(model: &FlatModel, calls: &Calls, settings: &Settings) -> Result<Option<Counters>> {
        if calls.markers.is_empty() && calls.last_values.is_empty() {
            return Ok(None);
        }
        let is_left_out = left_out(model, calls);
        let constraints = model.constraints.iter().filter(|it| !mentions(it, &is_left_out)).cloned().collect();
        let posted =
            post(&FlatModel { variables: model.variables.clone(), constraints, ..FlatModel::default() }, false)?;
        let (mut solver, views) = (posted.solver, posted.views);
        solver.set_interrupt_flag(Arc::clone(&settings.options.limits.interrupt));
        // The first propagation waits for the first run, when the time limit is in force.
        Ok(Some(Counters { solver, views }))
    }

    /// Gives `read` the value of each operand that follows from `values`, unless those contradict each other.
    pub fn with(&mut self, values: &[(Operand, i64)], read: impl FnOnce(&dyn Fn(Operand) -> Option<i64>)) {
        let Counters { solver, views } = self;
        if solver.propagate().is_err() {
            return;
        }
        let level = solver.checkpoint();
        let is_assumed = values.iter().all(|&(result, value)| match result {
            Operand::Var(variable) => solver.assume(views[variable.index()].equals(value)).is_ok(),
            Operand::Const(fixed) => fixed == value,
        });
        if is_assumed && solver.propagate().is_ok() {
            read(&|operand| match operand {
                Operand::Var(variable) => solver.value(views[variable.index()]),
                Operand::Const(value) => Some(value),
            });
        }
        solver.backtrack_to(level);
    }
}

/// By flat variable, whether it belongs to the problem and not to the strategy.
fn left_out(model: &FlatModel, calls: &Calls) -> Vec<bool> {
    let mut is_left_out: Vec<bool> = model.variables.iter().map(|variable| variable.role == Role::Decision).collect();
    let mut set = |operand, value| {
        if let Operand::Var(variable) = operand {
            is_left_out[VarId::index(variable)] = value;
        }
    };
    calls.solution_values.iter().for_each(|recall| set(recall.subject, true));
    calls.last_values.iter().for_each(|recall| set(recall.subject, false));
    if let Objective::Minimize(objective) | Objective::Maximize(objective) = model.objective {
        set(objective, true);
    }
    calls.results().chain(calls.markers.iter().copied()).for_each(|operand| set(operand, false));
    is_left_out
}

fn mentions(constraint: &Constraint, is_marked: &[bool]) -> bool {
    let variable = |variable: VarId| is_marked[variable.index()];
    let literal = |literal: &Literal| matches!(*literal, Literal::Atom(atom) if variable(atom.var));
    let operand = |operand: &Operand| matches!(*operand, Operand::Var(var) if variable(var));
    constraint.guards.iter().any(literal)
        || match &constraint.body {
            Body::Clause(literals) | Body::Xor(literals) => literals.iter().any(literal),
            Body::Linear { terms, truth, .. } => literal(truth) || terms.iter().any(|term| variable(term.var)),
            Body::Member { var, truth, .. } => literal(truth) || variable(*var),
            Body::Function { arguments, result, .. } => arguments.iter().chain([result]).any(operand),
            Body::Element { index, array, result, .. } => variable(*index) || array.iter().chain([result]).any(operand),
            Body::Float(body) => body.variables().into_iter().any(variable),
            Body::Global(global) => {
                let mut is_found = false;
                for_each_argument(&global.arguments, |it| {
                    is_found |= matches!(*it, Argument::Var(var) if variable(var))
                });
                is_found
            }
        }
}
