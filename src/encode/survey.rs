//! What must be known about a whole tree before any of it is encoded.

use crate::diagnostics::Span;
use crate::horn::{Functor, Node, NodeKind, Read, Sort, Strategy, Term};
use crate::syntax::ast::Name;

/// What a solver must understand to run a compiled model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// Standard MiniZinc.
    Stock,
    /// Reads of domains, which the portable form does without.
    Indexicals,
    /// Something that only the bundled kernel has: what it is, and where the goal asks for it.
    Kernel(&'static str, Span),
}

pub struct Survey<'a> {
    pub needs: Needs,
    /// How often each generated variable is declared or read. A transformer may repeat a step in several branches.
    pub occurrences: Vec<u32>,
    pub reads: Vec<&'a Read>,
}

impl<'a> Survey<'a> {
    pub fn of(strategy: &'a Strategy) -> Survey<'a> {
        let mut survey =
            Survey { needs: Needs::Stock, occurrences: vec![0; strategy.generated.len()], reads: Vec::new() };
        let mut pending: Vec<(&Node, bool)> = strategy.tree.iter().rev().map(|node| (node, false)).collect();
        while let Some((node, is_in_branch)) = pending.pop() {
            match &node.kind {
                NodeKind::Declare(id) => survey.occurrences[id.index()] += 1,
                NodeKind::Read(read) => {
                    survey.occurrences[read.target.index()] += 1;
                    survey.reads.push(read);
                    survey.need(Needs::Indexicals);
                }
                NodeKind::Deferred(_) => survey.need(Needs::Indexicals),
                NodeKind::Search(search) if selection(search).is_some_and(|name| name == "random_order") => {
                    survey.need(Needs::Kernel("random_order", node.span));
                }
                NodeKind::Search(search) if is_in_branch && copying_function(search).is_none() => {
                    survey.need(Needs::Kernel("this annotation inside an alternative", node.span));
                }
                // A copy of a variable is not in the constraints that the variable is in.
                NodeKind::Search(search) if is_in_branch && counts_constraints(search) => {
                    survey.need(Needs::Indexicals)
                }
                NodeKind::Control(control) => {
                    survey.need(Needs::Kernel(control.predicate, node.span));
                    let goals = control.arguments.iter().flat_map(|argument| argument.goals());
                    pending.extend(goals.flatten().map(|node| (node, true)));
                }
                NodeKind::Or(alternatives) => {
                    pending.extend(alternatives.iter().flatten().rev().map(|node| (node, true)))
                }
                _ => {}
            }
        }
        survey
    }

    fn need(&mut self, more: Needs) {
        if !matches!(self.needs, Needs::Kernel(..)) {
            self.needs = more;
        }
    }
}

/// The function that confines a search's variables to one branch, if its first argument is such variables.
pub fn copying_function(search: &Term) -> Option<&'static str> {
    let (Functor::Named(name), [variables, _, _, ..]) = search.parts()? else { return None };
    let are_all =
        |sorts: &[Sort]| variables.is_list() && variables.members().all(|it| sorts.contains(&it.traits().sort));
    match name.as_str() {
        "int_search" if are_all(&[Sort::Int, Sort::Bool]) => Some("clpzinc_ints_if"),
        "bool_search" if are_all(&[Sort::Bool]) => Some("clpzinc_bools_if"),
        "set_search" => Some("clpzinc_sets_if"),
        "float_search" => Some("clpzinc_floats_if"),
        _ => None,
    }
}

fn selection(search: &Term) -> Option<Name> {
    search.parts()?.1.get(1)?.as_atom()
}

fn counts_constraints(search: &Term) -> bool {
    selection(search).is_some_and(|name| matches!(name.as_str(), "occurrence" | "most_constrained" | "dom_w_deg"))
}
