//! The tree while it grows. Any of its sequences can still be extended, and failed ones are still in it.

use super::tree::{Node, NodeKind};
use crate::diagnostics::{Result, Span, check_stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SequenceId(u32);

enum Entry {
    Node(Node),
    Or { alternatives: Vec<SequenceId>, span: Span },
    Fail(Span),
}

#[derive(Default)]
pub struct Draft {
    sequences: Vec<Vec<Entry>>,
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

    pub fn push_or(&mut self, sequence: SequenceId, alternatives: Vec<SequenceId>, span: Span) {
        self.append(sequence, Entry::Or { alternatives, span });
    }

    pub fn push_failure(&mut self, sequence: SequenceId, span: Span) {
        self.append(sequence, Entry::Fail(span));
    }

    /// Forgets a sequence if it plainly failed without a trace, and tells whether it did.
    pub fn discard_if_failed(&mut self, sequence: SequenceId) -> bool {
        let Some((Entry::Fail(_), before)) = self.sequences[sequence.0 as usize].split_last() else { return false };
        if !before.iter().all(|entry| matches!(entry, Entry::Node(node) if !node.has_effect())) {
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
        if is_dead(&nodes) {
            nodes.drain(..nodes.len() - 1);
        }
        Ok(nodes)
    }

    fn finish_into(&mut self, sequence: SequenceId, nodes: &mut Vec<Node>) -> Result<()> {
        let node = |kind, span| Node { kind, span, is_quiet: false };
        for entry in std::mem::take(&mut self.sequences[sequence.0 as usize]) {
            match entry {
                Entry::Node(step) => nodes.push(step),
                Entry::Fail(span) => nodes.push(node(NodeKind::Fail, span)),
                Entry::Or { alternatives, span } if alternatives.len() == 1 => {
                    check_stack(span)?;
                    self.finish_into(alternatives[0], nodes)?;
                }
                Entry::Or { alternatives, span } => {
                    let mut live = Vec::with_capacity(alternatives.len());
                    self.collect_alternatives(alternatives, span, &mut live)?;
                    match &mut live[..] {
                        [] => nodes.push(node(NodeKind::Fail, span)),
                        [only] => nodes.append(only),
                        _ => nodes.push(node(NodeKind::Or(live), span)),
                    }
                }
            }
            if ends_in_failure(nodes) {
                break;
            }
        }
        Ok(())
    }

    fn collect_alternatives(
        &mut self,
        sequences: Vec<SequenceId>,
        span: Span,
        live: &mut Vec<Vec<Node>>,
    ) -> Result<()> {
        check_stack(span)?;
        for sequence in sequences {
            if let [Entry::Or { alternatives, .. }] = &mut self.sequences[sequence.0 as usize][..] {
                let nested = std::mem::take(alternatives);
                self.collect_alternatives(nested, span, live)?;
                continue;
            }
            let mut nodes = Vec::with_capacity(self.sequences[sequence.0 as usize].len());
            self.finish_into(sequence, &mut nodes)?;
            if let [Node { kind: NodeKind::Or(nested), .. }] = &mut nodes[..] {
                live.append(nested);
            } else if !is_dead(&nodes) {
                live.push(nodes);
            }
        }
        Ok(())
    }
}

fn ends_in_failure(nodes: &[Node]) -> bool {
    nodes.last().is_some_and(|last| matches!(last.kind, NodeKind::Fail))
}

fn is_dead(nodes: &[Node]) -> bool {
    ends_in_failure(nodes) && !nodes.iter().any(Node::has_effect)
}
