//! Puts the FlatZinc together: names, declarations, constraints and the solve item.

use std::collections::BTreeMap;

use clpzinc_solver_core::floats::float_of_rank;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotations::declaration;
use super::text::{List, Names, Scalar, Text, Variable, is_writable};
use super::variables::{Signed, Writer};
use crate::diagnostics::Result;
use crate::flat::constraint::{Annotation, Body};
use crate::flat::literal::{Literal, Operand, VarId};
use crate::flat::model::{Declaration, FlatModel, Objective, Role, SetDeclaration};
use crate::int_set::IntSet;
use crate::syntax::Quoted;

/// The FlatZinc of a model, with its global constraints under their own names. It uses the standard builtins, or if it
/// `is_basic` only those that every solver has.
pub fn write(model: &FlatModel, is_basic: bool) -> Result<String> {
    let Outputs { numbers: outputs, sets } = outputs(model);
    let names = names(model, &outputs, &sets);
    let mut writer = Writer::new(model, &names, is_basic);
    let mut annotations: FxHashMap<VarId, Vec<&Annotation>> = FxHashMap::default();
    for (var, annotation) in &model.variable_annotations {
        annotations.entry(*var).or_default().push(annotation);
    }
    for var in (0..model.variables.len() as u32).map(VarId) {
        declare(&mut writer, var, annotations.get(&var).map_or(&[], Vec::as_slice));
    }
    outputs.iter().for_each(|(name, output)| declare_output(&mut writer, name, output));
    sets.iter().for_each(|(name, output)| declare_sets(&mut writer, name, output));

    let mut predicates = BTreeMap::new();
    for constraint in &model.constraints {
        writer.constraint(constraint)?;
        if let Body::Global(global) = &constraint.body {
            predicates.entry(&global.name).or_insert_with(|| declaration(global));
        }
    }

    let mut solve = Text::new(&names);
    solve.push("solve");
    model.search.iter().for_each(|annotation| writer.annotation(&mut solve, annotation));
    match model.objective {
        Objective::Satisfy => solve.push(" satisfy"),
        Objective::Minimize(objective) => solve.push(" minimize ").push(objective_variable(&mut writer, objective)),
        Objective::Maximize(objective) => solve.push(" maximize ").push(objective_variable(&mut writer, objective)),
    };
    solve.push(";\n");
    let declarations = [writer.constants, writer.variables, writer.arrays].map(|section| section.buffer);
    let declarations: String = predicates.into_values().chain(declarations).collect();
    // The constraints are most of the text, so they stay in their buffer.
    let mut text = writer.constraints.buffer;
    text.reserve_exact(declarations.len() + solve.buffer.len());
    text.insert_str(0, &declarations);
    Ok(text + &solve.buffer)
}

/// The declarations to show, each with a name that needs no quotes.
struct Outputs<'m> {
    numbers: Vec<(String, &'m Declaration)>,
    sets: Vec<(String, &'m SetDeclaration)>,
}

fn outputs(model: &FlatModel) -> Outputs<'_> {
    let shown = model.declarations.iter().filter(|declaration| declaration.is_output);
    let mut taken: FxHashSet<String> = shown.clone().map(|declaration| declaration.name.to_string()).collect();
    taken.extend(model.set_outputs.iter().map(|declaration| declaration.name.to_string()));
    let mut plain_name = |name: &str| {
        if Quoted(name).to_string() == name {
            return name.to_owned();
        }
        let mut plain = format!("q_{}", name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_"));
        while !taken.insert(plain.clone()) {
            plain.push('_');
        }
        plain
    };
    Outputs {
        numbers: shown.map(|declaration| (plain_name(&declaration.name), declaration)).collect(),
        sets: model.set_outputs.iter().map(|declaration| (plain_name(&declaration.name), declaration)).collect(),
    }
}

fn names(model: &FlatModel, outputs: &[(String, &Declaration)], sets: &[(String, &SetDeclaration)]) -> Names {
    let mut prefix = "X_".to_owned();
    while outputs.iter().map(|it| &it.0).chain(sets.iter().map(|it| &it.0)).any(|name| name.starts_with(&prefix)) {
        prefix.push('_');
    }
    let mut given = Vec::new();
    for (name, output) in outputs {
        if let ([Operand::Var(var)], []) = (&output.elements[..], &output.index_sets[..])
            && model.variable(*var).is_bool == output.is_bool
        {
            given.resize(given.len().max(var.index() + 1), String::new());
            given[var.index()].clone_from(name);
        }
    }
    Names { prefix, given }
}

fn declare(writer: &mut Writer, var: VarId, annotations: &[&Annotation]) {
    let variable = writer.model.variable(var);
    let (domain, name) = (&variable.domain, Variable(var.0));
    let mut notes = Text::new(writer.names);
    annotations.iter().for_each(|annotation| writer.annotation(&mut notes, annotation));
    let is_output = writer.names.given.get(var.index()).is_some_and(|given| !given.is_empty());
    let is_exact = variable.is_float || is_writable(domain);
    let ends = [domain.bounds().0, domain.bounds().1].map(float_of_rank);
    let text = writer.variables.push("var ");
    match domain.bounds() {
        _ if variable.is_bool => text.push("bool"),
        _ if variable.is_float && ends.iter().any(|end| end.is_infinite()) => text.push("float"),
        _ if variable.is_float => text.push(Scalar::float(ends[0])).push("..").push(Scalar::float(ends[1])),
        _ if is_exact => text.push(domain),
        (low, high) if domain.is_finite() => text.push(IntSet::range(low, high)),
        _ => text.push("int"),
    };
    text.push(": ").push(name).push(notes.buffer.as_str());
    if is_output {
        text.push(" :: output_var");
    } else if variable.role == Role::Introduced {
        text.push(" :: var_is_introduced");
    }
    text.push(";\n");
    if let (true, Some(value)) = (variable.is_bool, domain.single()) {
        writer.constraints.constraint("bool_eq", &[&name, &Scalar::Bool(value != 0)]);
    } else if variable.is_float && ends[0].is_finite() != ends[1].is_finite() {
        let sides = ends.map(|end| if end.is_finite() { Scalar::float(end) } else { Scalar::Variable(name) });
        writer.constraints.constraint("float_le", &[&sides[0], &sides[1]]);
    } else if !is_exact && *domain != IntSet::all() {
        let is_member = writer.membership(var, domain);
        writer.clause(&[], &[Signed::of(is_member)]);
    }
}

fn declare_output(writer: &mut Writer, name: &str, output: &Declaration) {
    if let ([Operand::Var(var)], []) = (&output.elements[..], &output.index_sets[..])
        && writer.names.given.get(var.index()).is_some_and(|given| given == name)
    {
        return;
    }
    let typed = |&element: &Operand| match element {
        Operand::Const(value) if output.is_bool => Scalar::Bool(value != 0),
        Operand::Var(var) if output.is_bool => writer.boolean(Literal::is_true(var)),
        _ => writer.integer(element),
    };
    let elements: Vec<Scalar> = output.elements.iter().map(typed).collect();
    let number = if output.is_float { "var float: " } else { "var int: " };
    let kind = if output.is_bool { "var bool: " } else { number };
    show(writer, kind, name, &output.index_sets, &elements);
}

/// Ties a set variable to the Booleans of each set.
fn declare_sets(writer: &mut Writer, name: &str, output: &SetDeclaration) {
    let mut sets = Vec::with_capacity(output.elements.len());
    for members in &output.elements {
        let listed: Vec<String> = members.iter().map(|member| member.0.to_string()).collect();
        let set = writer.fresh(&format!("set of {{{}}}", listed.join(",")).as_str());
        for &(member, is_in) in members {
            let is_in = writer.boolean(is_in);
            writer.constraints.constraint("set_in_reif", &[&member, &set, &is_in]);
        }
        sets.push(set);
    }
    show(writer, "var set of int: ", name, &output.index_sets, &sets);
}

fn show(writer: &mut Writer, kind: &str, name: &str, index_sets: &[(i64, i64)], elements: &[Scalar]) {
    if let ([element], []) = (elements, index_sets) {
        writer.variables.push(kind).push(name).push(" :: output_var = ").push(element).push(";\n");
    } else {
        let index_sets: Vec<String> = index_sets.iter().map(|(low, high)| format!("{low}..{high}")).collect();
        writer.arrays.push("array [1..").push(elements.len() as i64).push("] of ").push(kind).push(name).push(" :: ");
        writer.arrays.call("output_array", &[&List(index_sets.iter().map(String::as_str))]);
        writer.arrays.push(" = ").push(List(elements)).push(";\n");
    }
}

/// Some solvers take only a variable as the objective.
fn objective_variable(writer: &mut Writer, objective: Operand) -> Scalar {
    match objective {
        Operand::Const(value) => writer.fresh(&IntSet::singleton(value)),
        variable => writer.integer(variable),
    }
}
