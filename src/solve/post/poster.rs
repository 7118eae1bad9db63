//! Posting each flat constraint.

use std::sync::Arc;

use clpzinc_solver_core::constraints::{self, Comparison, Consistency, Excess};
use clpzinc_solver_core::floats::System;
use clpzinc_solver_core::{Atom, Solver, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::arguments::shifted;
use super::floats::{declare_floats, float_constraint, post_rank};
use super::globals::post_global;
use super::matrices::post_matrix_accesses;
use super::overflow::saturable;
use super::owners::owned;
use super::survey::Survey;
use super::variables::{Views, refusal};
use crate::diagnostics::Result;
use crate::flat::{Body, Constraint, FlatModel, Function, Literal, Operand, Relation, VarId, restart_call};

/// A flat model on the kernel, not yet propagated.
pub(crate) struct Posted {
    pub solver: Solver,
    /// By flat variable.
    pub views: Vec<View>,
    pub floats: System,
}

/// `is_free` says whether the search will be.
///
/// If the model has origins, errors point at them, and their numbers are the owners of the solver's constraints.
pub(crate) fn post(model: &FlatModel, is_free: bool) -> Result<Posted> {
    let mut solver = Solver::new();
    let survey = Survey::of(model);
    let views = Views::make(model, &mut solver)?;
    let floats = declare_floats(model, &views, &solver);
    let mut poster = Poster {
        model,
        floats,
        saturable: saturable(model),
        views,
        survey,
        is_free,
        conjunctions: FxHashMap::default(),
        arrays: FxHashMap::default(),
    };
    let is_posted = post_matrix_accesses(model, &poster.survey, &poster.views, &mut solver)?;
    for (place, constraint) in model.constraints.iter().enumerate().filter(|&(place, _)| !is_posted[place]) {
        owned(model, &model.origins.constraints, place, &mut solver, |solver| poster.post(solver, constraint))?;
    }
    Ok(Posted { solver, views: poster.views.into_vec(), floats: poster.floats })
}

struct Poster<'m> {
    model: &'m FlatModel,
    floats: System,
    saturable: FxHashSet<VarId>,
    views: Views,
    survey: Survey,
    is_free: bool,
    conjunctions: FxHashMap<Vec<Atom>, Atom>,
    /// The arrays of element constraints, which are shared, by address.
    arrays: FxHashMap<*const Operand, Vec<View>>,
}

impl Poster<'_> {
    fn post(&mut self, solver: &mut Solver, constraint: &Constraint) -> Result<()> {
        if restart_call(constraint).is_some() {
            return Ok(());
        }
        if let Body::Clause(literals) = &constraint.body {
            let unmet = constraint.guards.iter().map(|&guard| !guard);
            solver.add_clause(unmet.chain(literals.iter().copied()).map(|literal| self.views.atom(literal)));
            return Ok(());
        }
        let (mut gates, mut guards) = (Vec::new(), Vec::new());
        for &guard in &constraint.guards {
            let is_gate = matches!(guard, Literal::Atom(atom) if self.survey.usage(atom.var).is_gate);
            if is_gate { &mut gates } else { &mut guards }.push(self.views.atom(guard));
        }
        let gate = self.conjunction(solver, &gates);
        if let Body::Float(body) = &constraint.body {
            // The linear program sees no gates, so this one is part of the guard too.
            let guard = self.conjunction(solver, &[gates, guards].concat());
            let constraint = float_constraint(self.model, &self.views, solver, guard, body)?;
            solver.when(gate, |solver| self.floats.post(solver, constraint));
            return Ok(());
        }
        solver.when(gate, |solver| self.post_body(solver, constraint, &guards))
    }

    fn conjunction(&mut self, solver: &mut Solver, atoms: &[Atom]) -> Atom {
        if atoms.len() < 2 {
            return solver.conjunction(atoms);
        }
        *self.conjunctions.entry(atoms.to_vec()).or_insert_with(|| solver.conjunction(atoms))
    }

    /// The conditions under which a body that is equivalent to `truth` must hold, and must not.
    fn conditions(&mut self, solver: &mut Solver, guards: &[Atom], truth: Literal) -> [Atom; 2] {
        let truth = self.views.atom(truth);
        [truth, !truth].map(|truth| match truth {
            Atom::FALSE => truth,
            Atom::TRUE => self.conjunction(solver, guards),
            _ if guards.is_empty() => truth,
            _ => self.conjunction(solver, &[guards, &[truth]].concat()),
        })
    }

    fn post_body(&mut self, solver: &mut Solver, constraint: &Constraint, guards: &[Atom]) -> Result<()> {
        match &constraint.body {
            Body::Linear { terms, relation, constant, truth, .. } => {
                let terms: Vec<_> = terms.iter().map(|term| (term.coefficient, self.views.view(term.var))).collect();
                let comparison = match relation {
                    Relation::Eq => Comparison::Equal,
                    Relation::Le => Comparison::LessEqual,
                    Relation::Ne => Comparison::NotEqual,
                };
                let posted = if self.survey.is_by_domain(constraint) {
                    constraints::linear_by_domain(solver, &terms, *constant)
                } else {
                    let conditions = self.conditions(solver, guards, *truth).into_iter().zip([comparison, !comparison]);
                    conditions.filter(|&(guard, _)| guard != Atom::FALSE).try_for_each(|(guard, comparison)| {
                        constraints::linear_if(solver, guard, &terms, comparison, *constant)
                    })
                };
                posted.map_err(|error| refusal(error.to_string()).with_help("give its variables tighter bounds"))
            }
            Body::Member { var, set, truth } => {
                let [holds, fails] = self.conditions(solver, guards, *truth);
                constraints::member_if(solver, holds, self.views.view(*var), set.ranges());
                constraints::not_member_if(solver, fails, self.views.view(*var), set.ranges());
                Ok(())
            }
            body => {
                let guard = self.conjunction(solver, guards);
                solver.when(guard, |solver| self.post_unguarded(solver, body))
            }
        }
    }

    fn post_unguarded(&mut self, solver: &mut Solver, body: &Body) -> Result<()> {
        match body {
            Body::Xor(literals) => {
                constraints::xor(solver, &literals.iter().map(|&literal| self.views.atom(literal)).collect::<Vec<_>>());
                Ok(())
            }
            Body::Function { function, arguments, result } => self.post_function(solver, *function, arguments, *result),
            Body::Element { index, first_index, array, result } => {
                self.post_element(solver, *index, *first_index, array, *result)
            }
            Body::Global(global) if let Some(sides) = global.ranked() => post_rank(solver, &self.views, sides),
            Body::Global(global) => post_global(solver, &self.views, global, self.is_free),
            Body::Clause(_) | Body::Linear { .. } | Body::Member { .. } | Body::Float(_) => {
                unreachable!("these take their own guards")
            }
        }
    }

    fn post_function(
        &self,
        solver: &mut Solver,
        function: Function,
        arguments: &[Operand],
        result: Operand,
    ) -> Result<()> {
        let arguments = arguments.iter().map(|&operand| self.views.operand(operand)).collect::<Result<Vec<_>>>()?;
        let is_saturable = result.variable().is_some_and(|result| self.saturable.contains(&result));
        let excess = if is_saturable { Excess::Saturated } else { Excess::Excluded };
        let result = self.views.operand(result)?;
        match (function, &arguments[..]) {
            (Function::Times, &[left, right]) => constraints::times_with(solver, left, right, result, excess),
            (Function::Div, &[left, right]) => constraints::divide(solver, left, right, result),
            (Function::Mod, &[left, right]) => constraints::modulo(solver, left, right, result),
            (Function::Pow, &[left, right]) => constraints::power_with(solver, left, right, result, excess),
            (Function::Abs, &[value]) => constraints::absolute(solver, value, result),
            (Function::Min, _) => constraints::minimum(solver, &arguments, result),
            (Function::Max, _) => constraints::maximum(solver, &arguments, result),
            _ => return Err(refusal(format!("{function:?} does not take {} arguments", arguments.len()))),
        }
        Ok(())
    }

    fn post_element(
        &mut self,
        solver: &mut Solver,
        index: VarId,
        first_index: i64,
        array: &Arc<[Operand]>,
        result: Operand,
    ) -> Result<()> {
        if !self.arrays.contains_key(&array.as_ptr()) {
            let views = array.iter().map(|&operand| self.views.operand(operand)).collect::<Result<_>>()?;
            self.arrays.insert(array.as_ptr(), views);
        }
        let consistency = if self.survey.are_holes_read(result) { Consistency::Domain } else { Consistency::Bounds };
        let index = shifted(solver, self.views.view(index), first_index)?;
        constraints::element(solver, &self.arrays[&array.as_ptr()], index, self.views.operand(result)?, consistency);
        Ok(())
    }
}
