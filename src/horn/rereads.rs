//! Finds a choice whose alternatives seem to divide a domain by reads of their own, which could not be moved above it.
//!
//! In `X > 0, X = min(X) ; X > 0, X > min(X)` the two reads must agree, so nothing may narrow `X` between them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{Functor, GeneratedId, Term};
use super::tree::{Argument, Node, NodeKind, Read};
use crate::diagnostics::Span;

/// A constraint on variables that holds throughout an alternative, by the last read that it mentions.
struct Decision<'t> {
    read: &'t Read,
    /// The read is in the same alternative.
    is_own: bool,
    relation: Option<Functor>,
    span: Span,
}

impl Decision<'_> {
    /// The same decision in both is a greedy step after the choice, and no division.
    fn divides_with(&self, other: &Decision<'_>) -> bool {
        let mut ranks = self.read.operands.iter().zip(&other.read.operands).skip(1);
        self.read.subject.is_identical(&other.read.subject)
            && (self.relation != other.relation
                || self.read.indexical != other.read.indexical
                || ranks.any(|(own, others)| own.number() != others.number()))
    }
}

/// The place of a constraint that rests on such a read, and what is read.
pub fn find_reread<'t>(tree: &'t [Node], reads: &'t FxHashMap<GeneratedId, Rc<Read>>) -> Option<(Span, &'t Term)> {
    let mut pending = if reads.is_empty() { Vec::new() } else { vec![tree] };
    while let Some(nodes) = pending.pop() {
        for node in nodes {
            let NodeKind::Or(alternatives) = &node.kind else {
                pending.extend(inner_goals(node));
                continue;
            };
            let mut earlier = Vec::new();
            for alternative in alternatives {
                let later = decisions(alternative, reads);
                if let Some(it) =
                    later.iter().find(|it| it.is_own && earlier.iter().any(|other| it.divides_with(other)))
                {
                    return Some((it.span, &it.read.subject));
                }
                earlier = later;
                pending.push(alternative);
            }
        }
    }
    None
}

fn inner_goals(node: &Node) -> impl Iterator<Item = &[Node]> {
    let arguments = if let NodeKind::Control(control) = &node.kind { &control.arguments[..] } else { &[] };
    arguments.iter().flat_map(Argument::goals).map(Vec::as_slice)
}

fn decisions<'t>(alternative: &'t [Node], reads: &'t FxHashMap<GeneratedId, Rc<Read>>) -> Vec<Decision<'t>> {
    let (mut found, mut own, mut pending) = (Vec::new(), FxHashSet::default(), vec![alternative]);
    while let Some(nodes) = pending.pop() {
        for node in nodes {
            match &node.kind {
                NodeKind::Read(read) => _ = own.insert(read.target),
                NodeKind::Constraint(constraint) if !node.is_quiet && constraint.traits().has_variable => {
                    let Some(read) = constraint.traits().last_read.and_then(|last| reads.get(&last)) else { continue };
                    let relation = constraint.parts().map(|(functor, _)| functor);
                    found.push(Decision { read, is_own: own.contains(&read.target), relation, span: node.span });
                }
                _ => pending.extend(inner_goals(node)),
            }
        }
    }
    found
}
