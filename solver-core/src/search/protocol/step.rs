//! The messages that a step receives, and the answers it can give.

use crate::Atom;
use crate::search::protocol::node::{Node, Stop};
use crate::search::protocol::position::{Address, Flag};

/// What the engine is to do next.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flow {
    /// This step has succeeded; from a watcher, the node may go on.
    Next,
    /// Go on at another step.
    Jump(Address),
    /// Make two children, with the atom and with its negation. Both resume this step.
    Branch(Atom),
    /// As `Branch`, but the step accounts for depth and discrepancies itself, with `Descend`.
    Split(Atom),
    /// As `Split`, but each child goes on at a step of its own.
    Fork(Atom, [Address; 2]),
    /// This step has succeeded, and has taken the alternative of that number in a choice.
    Descend(u32),
    /// Go on at `body`. When all below this node has been explored, and if `retry` was raised meanwhile, come back to
    /// this step with the cursor one higher.
    Attempt { body: Address, retry: Flag },
    /// Cut the tree below this node, and raise the flag.
    Prune(Flag),
    /// Cut all that is left of the attempt with this flag, and raise it.
    Abandon(Flag),
    /// Every variable is fixed.
    Solution,
}

/// One primitive of a strategy.
pub(crate) trait Step {
    /// The search has come to this step. The domains are at a fixpoint, and must be left at one.
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop>;

    /// A node is entered in the scope that this step opened. That scope is the node's innermost for the duration, and
    /// the node has not been propagated yet. Any answer but `Next` takes the node out of the hands of inner scopes.
    fn watch(&mut self, _node: &mut Node) -> Result<Flow, Stop> {
        Ok(Flow::Next)
    }

    /// Whether a node that a watcher sends here is cut at once, so that propagating it would be wasted.
    fn cuts(&self) -> bool {
        false
    }

    /// Whether the solutions below this step come in the same order however much propagation has removed.
    fn is_static(&self) -> bool {
        false
    }
}

/// Ends a scope whose search has succeeded.
pub(crate) struct CloseScope;

impl Step for CloseScope {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.scopes[node.position.scope as usize].solutions += 1;
        node.leave_scope();
        Ok(Flow::Next)
    }
}
