//! The tree while it grows. Any of its sequences can still be extended, and failed ones are still in it.

use super::tree::{Node, NodeKind};
use crate::diagnostics::{Result, Span, check_stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SequenceId(u32);

/// The place where the alternatives of an or-node end, and the rest of the goal begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JoinId(u32);

pub struct Choice {
    pub alternatives: Vec<SequenceId>,
    /// `None` if nothing follows it.
    pub join: Option<JoinId>,
    pub span: Span,
    pub is_trusted: bool,
}

enum Entry {
    Node(Node),
    Or(Choice),
    /// What follows is a copy of the rest of the goal.
    Passed(JoinId),
    Fail(Span),
}

enum Alternative {
    One(Vec<Node>),
    /// A node of values.
    Nested(Node),
}

#[derive(Default)]
pub struct Draft {
    sequences: Vec<Vec<Entry>>,
    joins: u32,
    /// While an alternative is finished: the joins that it passed before its first node.
    passed: Vec<JoinId>,
}

impl Draft {
    pub fn new_sequence(&mut self) -> SequenceId {
        self.sequences.push(Vec::new());
        SequenceId(self.sequences.len() as u32 - 1)
    }

    fn append(&mut self, sequence: SequenceId, entry: Entry) {
        let entries = &mut self.sequences[sequence.0 as usize];
        // Most sequences stay this short, and a vector's first allocation would hold four.
        if entries.is_empty() {
            entries.reserve_exact(1);
        }
        entries.push(entry);
    }

    pub fn push(&mut self, sequence: SequenceId, node: Node) {
        self.append(sequence, Entry::Node(node));
    }

    pub fn push_or(&mut self, sequence: SequenceId, choice: Choice) {
        self.append(sequence, Entry::Or(choice));
    }

    pub fn new_join(&mut self) -> JoinId {
        self.joins += 1;
        JoinId(self.joins)
    }

    pub fn push_passing(&mut self, sequence: SequenceId, join: JoinId) {
        self.append(sequence, Entry::Passed(join));
    }

    pub fn push_failure(&mut self, sequence: SequenceId, span: Span) {
        self.append(sequence, Entry::Fail(span));
    }

    /// Forgets a sequence if it plainly failed without a trace, and tells whether it did.
    pub fn discard_if_failed(&mut self, sequence: SequenceId) -> bool {
        let Some((Entry::Fail(_), before)) = self.sequences[sequence.0 as usize].split_last() else { return false };
        if before
            .iter()
            .any(|entry| matches!(entry, Entry::Or(_)) || matches!(entry, Entry::Node(node) if node.has_effect()))
        {
            return false;
        }
        self.sequences[sequence.0 as usize] = Vec::new();
        if sequence.0 as usize + 1 == self.sequences.len() {
            self.sequences.pop();
        }
        true
    }

    /// Takes out the tree under `root`. Failed alternatives vanish, nested or-nodes flatten, and an or-node
    /// with one alternative is no node. A tree that fails altogether is the one node `Fail`.
    pub fn finish(&mut self, root: SequenceId) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        self.finish_into(root, &mut nodes)?;
        self.passed.clear();
        if is_dead(&nodes) {
            nodes.drain(..nodes.len() - 1);
        }
        Ok(nodes)
    }

    fn finish_into(&mut self, sequence: SequenceId, nodes: &mut Vec<Node>) -> Result<()> {
        let node = Node::new;
        for entry in std::mem::take(&mut self.sequences[sequence.0 as usize]) {
            match entry {
                Entry::Node(step) => nodes.push(step),
                Entry::Fail(span) => nodes.push(node(NodeKind::Fail, span)),
                Entry::Passed(join) => self.passed.extend(nodes.is_empty().then_some(join)),
                Entry::Or(choice) if choice.alternatives.len() == 1 => {
                    check_stack(choice.span)?;
                    self.finish_into(choice.alternatives[0], nodes)?;
                }
                Entry::Or(choice) => {
                    let (span, is_trusted, passed) = (choice.span, choice.is_trusted, self.passed.len());
                    let mut live = Vec::with_capacity(choice.alternatives.len());
                    self.collect_alternatives(choice, &mut live)?;
                    if live.len() != 1 || !nodes.is_empty() {
                        self.passed.truncate(passed);
                    }
                    match &mut live[..] {
                        [] => nodes.push(node(NodeKind::Fail, span)),
                        [Alternative::One(only)] => nodes.append(only),
                        [Alternative::Nested(only)] => nodes.push(only.clone()),
                        _ => nodes.push(Node { is_trusted, ..node(NodeKind::Or(spelt_out(live)), span) }),
                    }
                }
            }
            if ends_in_failure(nodes) {
                break;
            }
        }
        Ok(())
    }

    /// A choice in a copy of the rest is not nested but comes after, so it keeps its own count of discrepancies.
    fn collect_alternatives(&mut self, choice: Choice, live: &mut Vec<Alternative>) -> Result<()> {
        check_stack(choice.span)?;
        for sequence in choice.alternatives {
            let entries = &mut self.sequences[sequence.0 as usize];
            if matches!(&entries[..], [Entry::Or(nested)] if nested.join == choice.join)
                && let Some(Entry::Or(nested)) = entries.pop()
            {
                self.collect_alternatives(nested, live)?;
                continue;
            }
            let (mut nodes, passed) = (Vec::with_capacity(entries.len()), self.passed.len());
            self.finish_into(sequence, &mut nodes)?;
            let is_in_rest = choice.join.is_some_and(|join| self.passed[passed..].contains(&join));
            match &mut nodes[..] {
                [Node { kind: NodeKind::Or(nested), .. }] if !is_in_rest => {
                    live.extend(nested.drain(..).map(Alternative::One))
                }
                [node @ Node { kind: NodeKind::Values(_), .. }] if !is_in_rest => {
                    live.push(Alternative::Nested(node.clone()))
                }
                dead if is_dead(dead) => self.passed.truncate(passed),
                _ => live.push(Alternative::One(nodes)),
            }
        }
        Ok(())
    }
}

/// The values of a variable that are all of an alternative belong to the outer choice, unless they are too many to list.
fn spelt_out(live: Vec<Alternative>) -> Vec<Vec<Node>> {
    const MOST_VALUES: u64 = 500_000;
    let mut alternatives = Vec::with_capacity(live.len());
    for alternative in live {
        match alternative {
            Alternative::One(nodes) => alternatives.push(nodes),
            Alternative::Nested(node) => match &node.kind {
                NodeKind::Values(values) if values.high.abs_diff(values.low) < MOST_VALUES => {
                    alternatives.extend(node.spelt_out(values));
                }
                _ => alternatives.push(vec![node]),
            },
        }
    }
    alternatives
}

fn ends_in_failure(nodes: &[Node]) -> bool {
    nodes.last().is_some_and(|last| matches!(last.kind, NodeKind::Fail))
}

fn is_dead(nodes: &[Node]) -> bool {
    ends_in_failure(nodes) && !nodes.iter().any(Node::has_effect)
}
