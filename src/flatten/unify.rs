//! Replaces variables that are equal in every solution by one of them.

use crate::eval::Evaluated;
use crate::flat::{Annotation, Argument, Body, FlatModel, Literal, Objective, Operand, Relation, Role, VarId};
use crate::flatten::sum::Sum;
use crate::int_set::IntSet;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The variable that stands for each.
#[derive(Default)]
pub struct Representatives(Vec<VarId>);

impl Representatives {
    pub fn of(&self, var: VarId) -> VarId {
        self.0.get(var.index()).copied().unwrap_or(var)
    }

    fn find(&mut self, mut var: VarId) -> VarId {
        while self.of(var) != var {
            self.0[var.index()] = self.of(self.of(var));
            var = self.of(var);
        }
        var
    }

    fn literal(&self, literal: &mut Literal) {
        if let Literal::Atom(atom) = literal {
            atom.var = self.of(atom.var);
        }
    }

    fn operand(&self, operand: &mut Operand) {
        if let Operand::Var(var) = operand {
            *var = self.of(*var);
        }
    }

    fn argument(&self, argument: &mut Argument) {
        match argument {
            Argument::Var(var) => *var = self.of(*var),
            Argument::Literal(literal) => self.literal(literal),
            Argument::Array(elements) => elements.iter_mut().for_each(|element| self.argument(element)),
            Argument::Annotation(annotation) => self.annotation(annotation),
            _ => {}
        }
    }

    fn annotation(&self, annotation: &mut Annotation) {
        annotation.arguments.iter_mut().for_each(|argument| self.argument(argument));
    }

    /// `arrays` has those of the element constraints so far, by their old addresses, so that they stay shared.
    fn body(&self, body: &mut Body, arrays: &mut FxHashMap<*const Operand, [Arc<[Operand]>; 2]>) -> Evaluated<()> {
        match body {
            Body::Clause(literals) | Body::Xor(literals) => {
                literals.iter_mut().for_each(|literal| self.literal(literal))
            }
            Body::Linear { terms, relation, constant, truth, .. } => {
                self.literal(truth);
                if terms.iter().any(|term| self.of(term.var) != term.var) {
                    let mut sum = Sum::default();
                    terms.iter().for_each(|term| sum.add_term(term.coefficient, self.of(term.var)));
                    sum.normalise(|_| None)?;
                    *terms = sum.terms.into_boxed_slice();
                }
                if terms.is_empty() {
                    let holds = if *relation == Relation::Le {
                        0 <= *constant
                    } else {
                        (*constant == 0) == (*relation == Relation::Eq)
                    };
                    *body = Body::Clause(Box::new([if holds { *truth } else { !*truth }]));
                }
            }
            Body::Member { var, truth, .. } => {
                *var = self.of(*var);
                self.literal(truth);
            }
            Body::Function { arguments, result, .. } => {
                arguments.iter_mut().chain([result]).for_each(|it| self.operand(it))
            }
            Body::Element { index, array, result, .. } => {
                *index = self.of(*index);
                self.operand(result);
                let [_, renamed] = arrays.entry(array.as_ptr()).or_insert_with(|| {
                    let mut renamed = array.to_vec();
                    renamed.iter_mut().for_each(|operand| self.operand(operand));
                    [array.clone(), renamed.into()]
                });
                *array = renamed.clone();
            }
            Body::Float(body) => body.variables_mut().into_iter().for_each(|var| *var = self.of(*var)),
            Body::Global(global) => {
                global.arguments.iter_mut().for_each(|argument| self.argument(argument));
                global.annotations.iter_mut().for_each(|annotation| self.annotation(annotation));
            }
        }
        Ok(())
    }
}

/// Keeps the earliest of each group of equal variables. The others stay, fixed and unused.
///
/// If the variables of a group have no value in common, it also gives the position of one of their aliases.
pub fn unify(model: &mut FlatModel, aliases: &[(VarId, VarId)]) -> Evaluated<(Representatives, Option<usize>)> {
    if aliases.is_empty() {
        return Ok((Representatives::default(), None));
    }
    let mut representatives = Representatives((0..model.variables.len() as u32).map(VarId).collect());
    for &(a, b) in aliases {
        let (a, b) = (representatives.find(a), representatives.find(b));
        representatives.0[a.max(b).index()] = a.min(b);
    }
    let mut clashing = None;
    for index in 0..model.variables.len() {
        // That of an earlier variable is final.
        let kept = representatives.of(representatives.0[index]);
        representatives.0[index] = kept;
        if kept.index() != index {
            let dropped = &mut model.variables[index];
            let domain = std::mem::replace(&mut dropped.domain, IntSet::singleton(0));
            let role = std::mem::replace(&mut dropped.role, Role::Introduced);
            let kept = &mut model.variables[kept.index()];
            if role == Role::Decision {
                kept.role = role;
            }
            match kept.domain.intersect(&domain) {
                common if common.is_empty() => clashing = Some(VarId(index as u32)),
                common => kept.domain = common,
            }
        }
    }
    let mut arrays = FxHashMap::default();
    for constraint in &mut model.constraints {
        constraint.guards.iter_mut().for_each(|guard| representatives.literal(guard));
        representatives.body(&mut constraint.body, &mut arrays)?;
    }
    if let Objective::Minimize(objective) | Objective::Maximize(objective) = &mut model.objective {
        representatives.operand(objective);
    }
    model.search.iter_mut().for_each(|annotation| representatives.annotation(annotation));
    for (var, annotation) in &mut model.variable_annotations {
        *var = representatives.of(*var);
        representatives.annotation(annotation);
    }
    model.declarations.iter_mut().flat_map(|it| &mut it.elements).for_each(|operand| representatives.operand(operand));
    model.overflows.iter_mut().for_each(|(result, _)| *result = representatives.of(*result));
    let members = model.set_outputs.iter_mut().flat_map(|output| &mut output.elements).flatten();
    members.for_each(|member| representatives.literal(&mut member.1));
    let clash = clashing.and_then(|var| aliases.iter().rposition(|&(a, b)| a == var || b == var));
    Ok((representatives, clash))
}
