//! Reading the arguments of a native global. They may come from a FlatZinc file, so nothing about them is trusted.

use std::slice;

use clpzinc_solver_core::constraints::{self, Comparison, Consistency};
use clpzinc_solver_core::{MAX_VALUE, Solver, View};

use super::variables::{Views, constant, refusal};
use crate::diagnostics::{Diagnostic, Result};
use crate::flat::{Argument, Global};
use crate::int_set::IntSet;

/// Hands out the arguments in order.
pub(super) struct Arguments<'a> {
    global: &'a Global,
    views: &'a Views,
    rest: slice::Iter<'a, Argument>,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(global: &'a Global, views: &'a Views) -> Arguments<'a> {
        Arguments { global, views, rest: global.arguments.iter() }
    }

    fn fault(&self, what: &str) -> Diagnostic {
        refusal(format!("`{}` needs {what}", self.global.name))
    }

    pub(super) fn require(&self, holds: bool, what: &str) -> Result<()> {
        if holds { Ok(()) } else { Err(self.fault(what)) }
    }

    pub(super) fn finish(&self) -> Result<()> {
        self.require(self.rest.len() == 0, "fewer arguments")
    }

    fn next(&mut self) -> Result<&'a Argument> {
        self.rest.next().ok_or_else(|| self.fault("more arguments"))
    }

    fn mismatch(&self, what: &str) -> Diagnostic {
        self.fault(&format!("{what} in argument {}", self.global.arguments.len() - self.rest.len()))
    }

    fn to_integer(&self, argument: &Argument) -> Result<i64> {
        match *argument {
            Argument::Int(value) => Ok(value),
            Argument::Bool(truth) => Ok(truth.into()),
            _ => Err(self.mismatch("a fixed integer")),
        }
    }

    fn to_view(&self, argument: &Argument) -> Result<View> {
        match *argument {
            Argument::Var(variable) => Ok(self.views.view(variable)),
            _ => constant(self.to_integer(argument).map_err(|_| self.mismatch("an integer"))?),
        }
    }

    fn array<T>(&mut self, convert: impl Fn(&Self, &Argument) -> Result<T>) -> Result<Vec<T>> {
        match self.next()? {
            Argument::Array(elements) => elements.iter().map(|element| convert(self, element)).collect(),
            _ => Err(self.mismatch("an array")),
        }
    }

    pub(super) fn integer(&mut self) -> Result<i64> {
        self.next().and_then(|argument| self.to_integer(argument))
    }

    pub(super) fn integers(&mut self) -> Result<Vec<i64>> {
        self.array(Self::to_integer)
    }

    pub(super) fn view(&mut self) -> Result<View> {
        self.next().and_then(|argument| self.to_view(argument))
    }

    pub(super) fn views(&mut self) -> Result<Vec<View>> {
        self.array(Self::to_view)
    }

    /// The next `N` arrays, which have one length, as their rows.
    pub(super) fn columns<const N: usize>(&mut self) -> Result<Vec<[View; N]>> {
        let columns = (0..N).map(|_| self.views()).collect::<Result<Vec<_>>>()?;
        self.require(columns.iter().all(|column| column.len() == columns[0].len()), "arrays of the same length")?;
        Ok((0..columns[0].len()).map(|row| std::array::from_fn(|column| columns[column][row])).collect())
    }

    pub(super) fn set(&mut self) -> Result<&'a IntSet> {
        match self.next()? {
            Argument::Set(set) => Ok(set),
            _ => Err(self.mismatch("a fixed set")),
        }
    }

    /// The consistency that the annotations ask for.
    pub(super) fn consistency(&self, default: Consistency) -> Consistency {
        let asked = self.global.annotations.iter().find_map(|annotation| match &*annotation.name {
            "domain" | "domain_propagation" => Some(Consistency::Domain),
            "bounds" | "bounds_propagation" => Some(Consistency::Bounds),
            "value_propagation" => Some(Consistency::Value),
            _ => None,
        });
        asked.unwrap_or(default)
    }
}

/// `view - first`, for a view that must be a position in an array whose indices start at `first`.
pub(super) fn shifted(solver: &mut Solver, view: View, first: i64) -> Result<View> {
    constant(first)?;
    if let Some(shifted) = solver.affine(view, 1, -first) {
        return Ok(shifted);
    }
    let position = solver.new_variable(0, MAX_VALUE >> 16);
    constraints::linear(solver, &[(1, view), (-1, position)], Comparison::Equal, first)
        .map_err(|error| refusal(error.to_string()))?;
    Ok(position)
}

pub(super) fn all_shifted(solver: &mut Solver, views: &[View], first: i64) -> Result<Vec<View>> {
    views.iter().map(|&view| shifted(solver, view, first)).collect()
}
