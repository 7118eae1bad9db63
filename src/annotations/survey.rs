//! What the annotations of a flat model say about it as a whole.

use clpzinc_solver_core::search::program::Mode;

use super::vocabulary::{GATE, MODES, PROGRAM, meaning_of};
use crate::flat::{Annotation, Argument, FlatModel, Literal, VarId, for_each_argument};

/// Whether it is one that only a compiled goal has.
pub fn is_own(name: &str) -> bool {
    name.starts_with("clpzinc_") || name.starts_with("indexical_")
}

fn for_each_annotation<'m>(outermost: &'m Annotation, mut visit: impl FnMut(&'m Annotation)) {
    visit(outermost);
    for_each_argument(&outermost.arguments, |argument| {
        if let Argument::Annotation(inner) = argument {
            visit(inner);
        }
    });
}

/// For each variable, whether it numbers the alternatives of a choice in a model of format 1.
pub fn choice_variables(model: &FlatModel) -> Vec<bool> {
    let mut is_choice = vec![false; model.variables.len()];
    for (variable, annotation) in &model.variable_annotations {
        is_choice[variable.index()] |= &*annotation.name == "clpzinc_choice";
    }
    is_choice
}

/// The Booleans that only the search makes true.
pub fn gates(model: &FlatModel) -> Vec<VarId> {
    let mut gates = Vec::new();
    for outermost in &model.search {
        for_each_annotation(outermost, |annotation| match (&*annotation.name, &annotation.arguments[..]) {
            (GATE, &[Argument::Var(gate)]) => gates.push(gate),
            (GATE, [Argument::Literal(Literal::Atom(atom))]) => gates.push(atom.var),
            _ => {}
        });
    }
    gates
}

/// That of the steps of format 1 in an annotation, if it has any. They were not analysed, so any read counts as a risk.
pub fn legacy_mode(outermost: &Annotation) -> Option<Mode> {
    let (mut mode, mut waiting) = (None, vec![outermost]);
    while let Some(annotation) = waiting.pop() {
        mode = mode.max(match &*annotation.name {
            PROGRAM | "clpzinc_set_search" => continue,
            "clpzinc_statistic" | "clpzinc_portfolio" | "clpzinc_restart" | "clpzinc_keep" => Some(Mode::Limited),
            "clpzinc_retrieve"
            | "clpzinc_store"
            | "clpzinc_assign"
            | "clpzinc_repeatable"
            | "clpzinc_discrepancies" => Some(Mode::Exact),
            name if name.starts_with("indexical_") => Some(Mode::Exact),
            name => is_own(name).then_some(Mode::Monotone),
        });
        for argument in &annotation.arguments {
            let members =
                if let Argument::Array(members) = argument { members } else { std::slice::from_ref(argument) };
            waiting.extend(
                members
                    .iter()
                    .filter_map(|it| if let Argument::Annotation(inner) = it { Some(&**inner) } else { None }),
            );
        }
    }
    mode
}

/// The strictest among its programs. `None` if it has only MiniZinc's annotations.
pub fn mode(model: &FlatModel) -> Option<Mode> {
    let mut mode = None;
    for outermost in &model.search {
        mode = mode.max(legacy_mode(outermost));
        for_each_annotation(outermost, |annotation| {
            if let (PROGRAM, [Argument::String(word), ..]) = (&*annotation.name, &annotation.arguments[..]) {
                mode = mode.max(meaning_of(word, MODES));
            }
        });
    }
    mode
}
