//! Moves above a choice the reads that its alternatives start with, if several of them look at one domain.
//!
//! In Prolog both reads of `X = min(X) ; X > min(X)` see one domain, so the alternatives partition it. In a solver the
//! second comes after a nogood or the bound of an objective may have removed that least value, and would skip the next.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Generated, Indexical, Node, NodeKind, Read};
use crate::diagnostics::{Result, Span, check_stack};
use crate::syntax::ast::{Expr, ExprKind, Name};

/// What the moving of reads needs from the evaluation.
pub trait Reader {
    fn generated(&self) -> &[Generated];

    /// For a `dom_nth`, reads that cannot fail and fix the same target, and the test that fails where it would.
    fn without_failure(&mut self, node: &Node, read: &Read) -> Result<([Node; 2], Node)>;
}

pub fn share_reads(nodes: &mut Vec<Node>, reader: &mut impl Reader) -> Result<()> {
    let mut moved = Vec::new();
    for (position, node) in nodes.iter_mut().enumerate() {
        if let NodeKind::Or(alternatives) = &mut node.kind {
            check_stack(node.span)?;
            alternatives.iter_mut().try_for_each(|alternative| share_reads(alternative, reader))?;
            moved.extend(take_shared(alternatives, reader)?.into_iter().map(|read| (position, read)));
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

/// All leading reads move or none does, since a constraint waits only for the last read that it mentions.
fn take_shared(alternatives: &mut [Vec<Node>], reader: &mut impl Reader) -> Result<Vec<Node>> {
    if alternatives.iter().filter(|alternative| leading_reads(alternative).next().is_some()).count() < 2 {
        return Ok(Vec::new());
    }
    let mut classes = Classes::default();
    for (number, alternative) in alternatives.iter().enumerate() {
        leading_reads(alternative)
            .try_for_each(|read| classes.add(read, reader.generated()[read.target.index()].name, number))?;
    }
    if !classes.have_common_subject {
        return Ok(Vec::new());
    }
    let (count, mut shared, mut targets) = (alternatives.len(), Vec::new(), FxHashSet::default());
    for alternative in alternatives {
        let leading = alternative.iter().take_while(|node| leaves_domains_alone(node)).count();
        let mut tests = Vec::new();
        for node in alternative.drain(..leading) {
            let NodeKind::Read(read) = &node.kind else {
                tests.push(node);
                continue;
            };
            // A transformer may have copied one read into several alternatives.
            let is_new = targets.insert(read.target);
            // `dom_nth` can fail, and must not take an alternative with it that does not read it.
            let may_fail = read.indexical == Indexical::DomNth && read.operands[1].number() != Some(1);
            if may_fail && classes.readers(reader.generated()[read.target.index()].name) < count {
                let (reads, test) = reader.without_failure(&node, read)?;
                shared.extend(reads.into_iter().take(1 + usize::from(is_new)));
                tests.push(test);
            } else if is_new {
                shared.push(node);
            }
        }
        alternative.splice(..0, tests);
    }
    Ok(shared)
}

/// Sorts reads into those that ask the same. A class is known by the target of its first read.
#[derive(Default)]
struct Classes {
    by_question: FxHashMap<(&'static str, Vec<String>), Name>,
    by_target: FxHashMap<Name, Name>,
    /// The numbers of the alternatives that have a read of the class.
    alternatives: FxHashMap<Name, Vec<usize>>,
    /// The first alternative that reads each subject.
    subjects: FxHashMap<String, usize>,
    have_common_subject: bool,
}

impl Classes {
    fn add(&mut self, read: &Read, target: Name, alternative: usize) -> Result<()> {
        let mut operands = Vec::new();
        for operand in &read.operands {
            let mut expr = operand.to_expr(Span::NONE)?;
            self.name_by_class(&mut expr)?;
            operands.push(expr.to_string());
        }
        self.have_common_subject |= *self.subjects.entry(operands[0].clone()).or_insert(alternative) != alternative;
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
