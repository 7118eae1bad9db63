//! Moves above a choice the reads that several of its alternatives start with.
//!
//! In Prolog both reads of `X = min(X) ; X > min(X)` see one domain, so the alternatives partition it. In a solver the
//! second comes after a nogood or the bound of an objective may have removed that least value, and would skip the next.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Generated, Indexical, Node, NodeKind, Read};
use crate::diagnostics::{Result, Span, check_stack};
use crate::syntax::ast::{Expr, ExprKind, Name};

pub fn share_reads(nodes: &mut Vec<Node>, generated: &[Generated]) -> Result<()> {
    let mut moved = Vec::new();
    for (position, node) in nodes.iter_mut().enumerate() {
        if let NodeKind::Or(alternatives) = &mut node.kind {
            check_stack(node.span)?;
            alternatives.iter_mut().try_for_each(|alternative| share_reads(alternative, generated))?;
            moved.extend(take_shared(alternatives, generated)?.into_iter().map(|read| (position, read)));
        }
    }
    if !moved.is_empty() {
        let mut moved = moved.into_iter().peekable();
        for (position, node) in std::mem::take(nodes).into_iter().enumerate() {
            nodes.extend(std::iter::from_fn(|| moved.next_if(|(before, _)| *before == position)).map(|(_, read)| read));
            nodes.push(node);
        }
    }
    Ok(())
}

/// A read, or a test of values that were read.
fn leaves_domains_alone(node: &Node) -> bool {
    match &node.kind {
        NodeKind::Read(_) => true,
        NodeKind::Constraint(test) => !test.traits().has_variable,
        _ => false,
    }
}

fn leading_reads(alternative: &[Node]) -> impl Iterator<Item = &Read> {
    let leading = alternative.iter().take_while(|node| leaves_domains_alone(node));
    leading.filter_map(|node| if let NodeKind::Read(read) = &node.kind { Some(&**read) } else { None })
}

fn take_shared(alternatives: &mut [Vec<Node>], generated: &[Generated]) -> Result<Vec<Node>> {
    if alternatives.iter().filter(|alternative| leading_reads(alternative).next().is_some()).count() < 2 {
        return Ok(Vec::new());
    }
    let mut classes = Classes::default();
    for (number, alternative) in alternatives.iter().enumerate() {
        leading_reads(alternative)
            .try_for_each(|read| classes.add(read, generated[read.target.index()].name, number))?;
    }
    let (count, mut shared) = (alternatives.len(), Vec::new());
    for alternative in alternatives {
        let mut is_leading = true;
        shared.extend(alternative.extract_if(.., |node| {
            is_leading &= leaves_domains_alone(node);
            let (NodeKind::Read(read), true) = (&node.kind, is_leading) else { return false };
            let readers = classes.readers(generated[read.target.index()].name);
            // `dom_nth` can fail, and must not take an alternative with it that does not read it.
            is_leading = read.indexical != Indexical::DomNth || readers == count;
            is_leading && readers > 1
        }));
    }
    // A transformer may have copied one read into several alternatives.
    let mut targets = FxHashSet::default();
    shared.retain(|node| matches!(&node.kind, NodeKind::Read(read) if targets.insert(read.target.index())));
    Ok(shared)
}

/// Sorts reads into those that ask the same. A class is known by the target of its first read.
#[derive(Default)]
struct Classes {
    by_question: FxHashMap<(&'static str, Vec<String>), Name>,
    by_target: FxHashMap<Name, Name>,
    /// The numbers of the alternatives that have a read of the class.
    alternatives: FxHashMap<Name, Vec<usize>>,
}

impl Classes {
    fn add(&mut self, read: &Read, target: Name, alternative: usize) -> Result<()> {
        let mut operands = Vec::new();
        for operand in &read.operands {
            let mut expr = operand.to_expr(Span::NONE)?;
            self.name_by_class(&mut expr)?;
            operands.push(expr.to_string());
        }
        let class = *self.by_question.entry((read.indexical.name(), operands)).or_insert(target);
        self.by_target.insert(target, class);
        let readers = self.alternatives.entry(class).or_default();
        if readers.last() != Some(&alternative) {
            readers.push(alternative);
        }
        Ok(())
    }

    fn name_by_class(&self, expr: &mut Expr) -> Result<()> {
        let mut outcome = check_stack(expr.span);
        match &mut expr.kind {
            ExprKind::Identifier(name) => *name = self.by_target.get(name).copied().unwrap_or(*name),
            _ => expr.for_each_child_mut(&mut |child| {
                if outcome.is_ok() {
                    outcome = self.name_by_class(child);
                }
            }),
        }
        outcome
    }

    fn readers(&self, target: Name) -> usize {
        self.alternatives[&self.by_target[&target]].len()
    }
}
