//! What must be known about a whole tree before any of it is encoded.

use clpzinc_solver_core::search::program::{Op, Read};

use crate::diagnostics::Span;
use crate::horn::{Functor, Node, NodeKind, Sort, Strategy, Term, procedures_reached};
use crate::syntax::ast::Name;

/// What a solver must understand to run a compiled model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Needs {
    /// Standard MiniZinc.
    #[default]
    Stock,
    /// Reads of domains, which the portable form does without.
    Indexicals,
    /// Something that only the bundled kernel has: what it is, and where the goal asks for it.
    Kernel(&'static str, Span),
}

pub struct Survey {
    pub needs: Needs,
    /// How often each generated variable is declared or set. A transformer may repeat a step in several branches.
    pub occurrences: Vec<u32>,
}

impl Survey {
    /// The tree of the portable form `is_unfolded`, so no loop in it can be a mere way to keep it small.
    pub fn of(strategy: &Strategy, is_unfolded: bool) -> Survey {
        let Strategy { tree, procedures, generated, .. } = strategy;
        let mut survey = Survey { needs: Needs::Stock, occurrences: vec![0; generated.len()] };
        let bodies = procedures_reached(tree, procedures).into_iter().flat_map(|number| &procedures[number].body);
        let mut pending: Vec<(&Node, bool)> =
            bodies.map(|node| (node, true)).chain(tree.iter().rev().map(|node| (node, false))).collect();
        while let Some((node, is_in_branch)) = pending.pop() {
            if let NodeKind::Declare(id) | NodeKind::Let(id, _) = node.kind {
                survey.occurrences[id.index()] += 1;
            }
            if !matches!(survey.needs, Needs::Kernel(..)) && !is_stock(node, is_in_branch) {
                survey.needs = beyond_portable(node, is_in_branch, is_unfolded)
                    .map_or(Needs::Indexicals, |what| Needs::Kernel(what, node.span));
            }
            pending.extend(node.goals().iter().flatten().rev().map(|node| (node, true)));
        }
        survey
    }
}

/// Whether any solver can run it, not counting its goals.
pub fn is_stock(node: &Node, is_in_branch: bool) -> bool {
    match &node.kind {
        _ if node.is_dynamic() => false,
        // A copy of a variable is not in the constraints that the variable is in.
        NodeKind::Search(search) => {
            beyond_portable(node, is_in_branch, false).is_none() && !(is_in_branch && counts_constraints(search))
        }
        _ => true,
    }
}

fn beyond_portable(node: &Node, is_in_branch: bool, is_unfolded: bool) -> Option<&'static str> {
    const LIST: &str = "a list or a set that the search works out";
    match &node.kind {
        NodeKind::Search(search) if selection(search).is_some_and(|name| name == "random_order") => {
            return Some("random_order");
        }
        NodeKind::Search(search) if is_in_branch && copying_function(search).is_none() => {
            return Some("this annotation inside an alternative");
        }
        NodeKind::Control(control, _) => return Some(control.predicate()),
        NodeKind::Each(..) => return Some(LIST),
        NodeKind::Let(_, value) if is_unfolded && !value.traits().sort.is_integral() => {
            return Some("a run-time value that is no integer");
        }
        _ => {}
    }
    let mut found = None;
    let mut is_beyond = |part: &Term| {
        found = match part.as_compound().map(|it| it.functor) {
            Some(Functor::Run(Op::Read(Read::Domain))) => Some("domain_of"),
            Some(Functor::Run(Op::Read(Read::Weight))) => Some("weight"),
            Some(Functor::Run(Op::Read(Read::Degree))) => Some("degree"),
            Some(Functor::Run(Op::Read(Read::Solution))) => Some("sol"),
            Some(Functor::Run(Op::Random)) => Some("random"),
            Some(Functor::Run(Op::Statistic(_) | Op::Recall | Op::Read(Read::Value))) => Some("a search variable"),
            Some(Functor::Stored(_)) => Some("retrieve"),
            Some(Functor::Run(Op::Within)) if is_unfolded => Some("a variable that is picked from an array of arrays"),
            _ if is_unfolded => (part.traits().sort == Sort::Sequence).then_some(LIST),
            _ => part
                .as_comprehension()
                .filter(|it| it.1.iter().any(|[.., filter]| filter.traits().is_run_time()))
                .map(|_| LIST),
        };
        found.is_some()
    };
    node.terms().into_iter().any(|term| term.has_run_time_part(&mut is_beyond));
    found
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
