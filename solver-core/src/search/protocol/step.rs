//! The messages that a step receives, and the answers it can give.

use crate::Atom;
use crate::search::protocol::node::{Node, Stop};
use crate::search::protocol::position::{Address, Position, ScopeId};

/// What the engine is to do next.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flow {
    /// This step has succeeded; from a watcher, the node may go on.
    Next,
    /// Go on at another step.
    Jump(Address),
    /// From a watcher: leave its scope, and go on at another step.
    Escape(Address),
    /// Take the alternative of that number in a choice, which starts at that step.
    Descend(u32, Address),
    /// Make two children.
    Branch(Children),
    /// Go on at `body`. When all below this node has been explored, and if the scope was pruned meanwhile, come back to
    /// this step with the cursor one higher. If it `catches`, each prune counts for that scope until it is released.
    Attempt { body: Address, scope: ScopeId, catches: bool },
    /// Cut the tree below this node, which makes the scope not exhaustive.
    Prune(Option<ScopeId>),
    /// Cut all that is left of the attempt of this scope, and make the next.
    Abandon(ScopeId),
    /// Go on at `body`, and look for the first way to a `Solution` without making a node. Then go on at one of `exits`: the
    /// first if there is a way.
    Find { body: Address, exits: [Address; 2] },
    /// Every variable is fixed.
    Solution,
}

/// How two children differ from their parent. The first has the atom, if there is one, and the second its negation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Children {
    /// They are the alternatives of a choice, and both resume this step.
    Counted(Atom),
    /// The same, and the step chooses afresh if the second is entered without its atom, as after a backjump.
    Revisable(Atom),
    /// As `Counted`, but the step accounts for depth and discrepancies itself, with `Descend`.
    Uncounted(Atom),
    /// They are uncounted, and go on at these steps.
    At(Atom, [Address; 2]),
    /// They are the alternatives of a choice, and go on at these steps.
    CountedAt(Atom, [Address; 2]),
    /// The first is the alternative whose number is the focus, and goes on at this step. The second resumes the choice
    /// with the focus one higher, and this cursor.
    Alternative(Address, u32),
}

impl Children {
    /// The atom of the first, and the position of each.
    #[inline(always)]
    pub fn positions(self, parent: Position) -> (Option<Atom>, [Position; 2]) {
        let (mut first, mut second) = (parent, parent);
        if let Children::Counted(_) | Children::Revisable(_) | Children::CountedAt(..) = self {
            first.descend(0);
            second.descend(1);
        }
        let decision = match self {
            Children::Counted(decision) | Children::Revisable(decision) | Children::Uncounted(decision) => {
                Some(decision)
            }
            Children::At(decision, steps) | Children::CountedAt(decision, steps) => {
                first.go_to(steps[0]);
                second.go_to(steps[1]);
                Some(decision)
            }
            Children::Alternative(step, cursor) => {
                first.descend(parent.focus);
                first.go_to(step);
                (second.cursor, second.focus) = (cursor, parent.focus.saturating_add(1));
                None
            }
        };
        (decision, [first, second])
    }
}

/// How much of its alternative a node has posted when it is at a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// It stands for the remaining alternatives of a choice, and no constraint says so.
    Choosing,
    /// The step posts one of the constraints that the alternative starts with.
    Opening,
    Within,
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

    fn stage(&self, _position: &Position) -> Stage {
        Stage::Within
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
        node.scopes[node.position.scope].counts.solutions += 1;
        node.leave_scope();
        Ok(Flow::Next)
    }
}

/// Ends the part of an attempt whose prunes it catches.
pub(crate) struct Release;

impl Step for Release {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.position.catcher = node.scopes[node.position.catcher].origin.catcher;
        Ok(Flow::Next)
    }
}
