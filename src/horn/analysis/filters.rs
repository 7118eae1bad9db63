//! Puts a goal into the form that `sbds` needs.
//!
//! Once an alternative is left, `sbds` forbids the images of all that it has explored. So each conjunction must say at its
//! start which solutions it has, and all that follows must keep those.

use super::classes::Analysis;
use super::verdict::{Cause, Taint};
use crate::diagnostics::{Result, check_stack};
use crate::horn::terms::Term;
use crate::horn::tree::{Control, Node, NodeKind, descendants, procedures_reached, reachable};
use crate::syntax::ast::BinaryOp;

impl Analysis<'_> {
    /// Gives what stands in the way, if anything does.
    pub fn put_filters_first(&mut self, tree: &mut Vec<Node>) -> Result<Option<Cause>> {
        let hides_branches = |node: &&Node| match &node.kind {
            NodeKind::Control(control, _) => {
                !control.is_effect() && !matches!(**control, Control::Find(_) | Control::Shave(_))
            }
            kind => matches!(kind, NodeKind::Search(_)) && !node.keeps_first,
        };
        if let Some(node) = reachable(tree, self.procedures).find(hides_branches) {
            return Ok(Some(cause(
                node,
                "sbds cannot see the branches of this: write them as clauses, or search after sbds",
            )));
        }
        if let Some(cause) = self.class_of(tree)?.cause() {
            return Ok(Some(cause));
        }
        for number in procedures_reached(tree, self.procedures) {
            if let Err(cause) = put_first(&mut self.procedures[number].body)? {
                return Ok(Some(cause));
            }
        }
        Ok(if matches!(tree[..], [Node { kind: NodeKind::Fail, .. }]) { None } else { put_first(tree)?.err() })
    }
}

fn cause(node: &Node, what: &'static str) -> Cause {
    Cause { span: node.span, what, taint: Taint::None }
}

fn is_own_constraint(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Constraint(_)) && !node.is_quiet
}

/// Gives the constraint that holds of just the solutions that the nodes keep.
fn put_first(nodes: &mut Vec<Node>) -> Result<Result<Term, Cause>> {
    let opening =
        nodes.iter().take_while(|node| node.as_test().is_some() || matches!(node.kind, NodeKind::Let(..))).count();
    let (mut filters, mut first) = (Vec::new(), None);
    for mut node in nodes.split_off(opening) {
        check_stack(node.span)?;
        let mut alternatives = Vec::new();
        if let NodeKind::Or(own) = &mut node.kind {
            for nodes in own {
                match put_first(nodes)? {
                    Ok(explored) => alternatives.push(explored),
                    stuck => return Ok(stuck),
                }
            }
        }
        let filter = match &node.kind {
            _ if node.keeps_all || node.keeps_first => None,
            NodeKind::Constraint(constraint) if is_own_constraint(&node) => Some(constraint.clone()),
            NodeKind::Or(_) => Some(Term::joined(BinaryOp::Or, &alternatives)),
            NodeKind::Values(values) => {
                let bound = |relation, value| Term::binary(values.subject.clone(), relation, Term::Int(value));
                Some(Term::binary(
                    bound(BinaryOp::GreaterEqual, values.low),
                    BinaryOp::And,
                    bound(BinaryOp::LessEqual, values.high),
                ))
            }
            _ => return Ok(Err(cause(&node, "this drops solutions, and no constraint says which"))),
        };
        if let Some(filter) = &filter {
            let mut is_early = false;
            filter.for_each_generated(&mut |id| {
                is_early |= descendants(&nodes[opening..])
                    .chain(descendants(std::slice::from_ref(&node)))
                    .flat_map(Node::registers_set)
                    .any(|set| set == id);
            });
            if is_early {
                return Ok(Err(cause(
                    &node,
                    "this drops solutions by a value that is not known at the start of its alternative",
                )));
            }
            first.get_or_insert_with(|| node.with(NodeKind::Fail));
        }
        let is_moved = filter.is_some() && is_own_constraint(&node);
        filters.extend(filter);
        nodes.extend((!is_moved).then_some(node));
    }
    if let Some(node) = nodes[..opening].iter().find(|node| matches!(node.kind, NodeKind::Let(..)) && !node.keeps_all) {
        return Ok(Err(cause(node, "this drops solutions, and no constraint says which")));
    }
    let tests: Vec<Term> = nodes[..opening].iter().filter_map(Node::as_test).chain(&filters).cloned().collect();
    if let Some(first) = first {
        nodes.insert(opening, first.with(NodeKind::Constraint(Term::joined(BinaryOp::And, &filters))));
    }
    Ok(Ok(Term::joined(BinaryOp::And, &tests)))
}
