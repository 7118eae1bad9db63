//! The `fzn_on_restart_` constraints of a flat model, by kind.

use std::ops::RangeInclusive;

use crate::diagnostics::Result;
use crate::flat::{Argument, FlatModel, Operand, restart_call};
use crate::solve::search::arguments::fault;

/// `result` is to get an earlier value of `subject`.
#[derive(Clone, Copy)]
pub(super) struct Recall {
    pub subject: Operand,
    pub result: Operand,
}

#[derive(Default)]
pub(in crate::solve::search) struct Calls {
    pub(super) statuses: Vec<Operand>,
    pub(super) last_values: Vec<Recall>,
    pub(super) draws: Vec<(RangeInclusive<i64>, Operand)>,
    pub(super) solution_values: Vec<Recall>,
    /// The Booleans that stand for `complete()`.
    pub(super) markers: Vec<Operand>,
}

impl Calls {
    /// `None` if the model has none.
    pub fn of(model: &FlatModel) -> Result<Option<Calls>> {
        let mut found: Option<Calls> = None;
        for (global, kind) in model.constraints.iter().filter_map(restart_call) {
            let calls = found.get_or_insert_default();
            let operands: Option<Vec<Operand>> = global.arguments.iter().map(operand).collect();
            match (kind, operands.as_deref().unwrap_or_default()) {
                ("status", &[result]) => calls.statuses.push(result),
                ("complete", &[marker]) => calls.markers.push(marker),
                ("sol_int" | "sol_bool", &[subject, result]) => calls.solution_values.push(Recall { subject, result }),
                ("last_val_int" | "last_val_bool", &[subject, result]) => {
                    calls.last_values.push(Recall { subject, result })
                }
                ("uniform_int", &[Operand::Const(least), Operand::Const(greatest), result]) if least <= greatest => {
                    calls.draws.push((least..=greatest, result))
                }
                _ => return Err(fault(format!("the bundled solver cannot follow this call of `{}`", global.name))),
            }
        }
        Ok(found)
    }

    pub fn has_complete(&self) -> bool {
        !self.markers.is_empty()
    }

    /// The variables that a run starts by fixing.
    pub(super) fn results(&self) -> impl Iterator<Item = Operand> {
        let recalled = self.last_values.iter().chain(&self.solution_values).map(|recall| recall.result);
        self.statuses.iter().copied().chain(recalled).chain(self.draws.iter().map(|draw| draw.1))
    }
}

fn operand(argument: &Argument) -> Option<Operand> {
    match *argument {
        Argument::Var(variable) => Some(Operand::Var(variable)),
        Argument::Int(value) => Some(Operand::Const(value)),
        Argument::Bool(truth) => Some(Operand::Const(truth.into())),
        _ => None,
    }
}
