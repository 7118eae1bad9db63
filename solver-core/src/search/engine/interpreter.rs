//! Runs the steps of a program at one node.

use crate::Atom;
use crate::search::protocol::{Address, Flag, Flow, Instruction, Node, Position, Stop};

/// A request from a step that concerns more than the node.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Branch(Atom, Children),
    Attempt { body: Address, retry: Flag },
    Prune(Flag),
    Abandon(Flag),
    Solution,
}

/// How the positions of two children differ from their parent's.
#[derive(Clone, Copy)]
pub(crate) enum Children {
    /// They are the alternatives of a choice.
    Counted,
    Uncounted,
    /// They are uncounted, and go on at these steps.
    At([Address; 2]),
}

pub(crate) struct Interpreter {
    instructions: Vec<Instruction>,
    /// The scopes around the node being entered, innermost first.
    enclosing: Vec<u32>,
}

impl Interpreter {
    pub fn new(instructions: Vec<Instruction>) -> Self {
        Interpreter { instructions, enclosing: Vec::new() }
    }

    /// Shows a new node to its watchers, propagates, and runs steps.
    #[inline]
    pub fn enter(&mut self, node: &mut Node) -> Result<Request, Stop> {
        let flow = self.watch(node)?;
        self.follow(flow, node)
    }

    /// Runs steps from `step` on, at a node that is at its fixpoint.
    pub fn resume(&mut self, step: Address, node: &mut Node) -> Result<Request, Stop> {
        self.follow(Some(Flow::Jump(step)), node)
    }

    /// Obeys `flow`, if there is one, and then the steps from the node's position on.
    #[inline]
    fn follow(&mut self, flow: Option<Flow>, node: &mut Node) -> Result<Request, Stop> {
        let mut flow = match flow {
            Some(flow) => flow,
            None => self.instructions[node.position.step.0 as usize].step.run(node)?,
        };
        loop {
            let next = self.instructions[node.position.step.0 as usize].next;
            match flow {
                Flow::Next => node.position.go_to(next),
                Flow::Jump(step) => node.position.go_to(step),
                Flow::Descend(alternative) => {
                    node.position.descend(alternative);
                    node.position.go_to(next);
                    if node.position.scope != Position::ROOT_SCOPE
                        && let Some(verdict) = self.watch(node)?
                    {
                        flow = verdict;
                        continue;
                    }
                }
                Flow::Branch(decision) => return Ok(Request::Branch(decision, Children::Counted)),
                Flow::Split(decision) => return Ok(Request::Branch(decision, Children::Uncounted)),
                Flow::Fork(decision, steps) => return Ok(Request::Branch(decision, Children::At(steps))),
                Flow::Attempt { body, retry } => return Ok(Request::Attempt { body, retry }),
                Flow::Prune(flag) => return Ok(Request::Prune(flag)),
                Flow::Abandon(flag) => return Ok(Request::Abandon(flag)),
                Flow::Solution => return Ok(Request::Solution),
            }
            flow = self.instructions[node.position.step.0 as usize].step.run(node)?;
        }
    }

    /// Gives the answer of the watcher that takes the node over, if one does. A node that goes on is propagated.
    #[inline]
    fn watch(&mut self, node: &mut Node) -> Result<Option<Flow>, Stop> {
        let verdict = if node.position.scope == Position::ROOT_SCOPE { None } else { self.ask_watchers(node)? };
        let goes_on = match verdict {
            None => true,
            Some(Flow::Jump(step)) => !self.instructions[step.0 as usize].step.cuts(),
            Some(_) => false,
        };
        if goes_on {
            node.propagate()?;
        }
        Ok(verdict)
    }

    fn ask_watchers(&mut self, node: &mut Node) -> Result<Option<Flow>, Stop> {
        self.enclosing.clear();
        let mut scope = node.position.scope;
        while scope != Position::ROOT_SCOPE {
            self.enclosing.push(scope);
            scope = node.scopes[scope as usize].origin.scope;
        }
        for &scope in self.enclosing.iter().rev() {
            node.position.scope = scope;
            let watcher = node.scope().origin.step;
            // A retry goes back to the watcher itself, which is about to start its subtree afresh.
            if watcher == node.position.step {
                continue;
            }
            match self.instructions[watcher.0 as usize].step.watch(node)? {
                Flow::Next => {}
                verdict => return Ok(Some(verdict)),
            }
        }
        Ok(None)
    }
}
