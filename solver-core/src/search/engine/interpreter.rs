//! Runs the steps of a layout at one node.

use crate::search::error::SearchError;
use crate::search::protocol::{Address, Children, Flow, Node, Placed, Position, ScopeId, Stage, Stop};

/// How many conditions may be under way within each other. Each takes some of the thread's stack.
const DEEPEST_CONDITION: u32 = 1000;

/// A request from a step that concerns more than the node.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Branch(Children),
    Attempt {
        body: Address,
        scope: ScopeId,
        catches: bool,
    },
    Prune(Option<ScopeId>),
    Abandon(ScopeId),
    /// Also the success of a condition.
    Solution,
}

pub(crate) struct Interpreter {
    steps: Vec<Placed>,
    /// The scopes around the node being entered, innermost first.
    enclosing: Vec<ScopeId>,
    conditions: u32,
}

impl Interpreter {
    pub fn new(steps: Vec<Placed>) -> Self {
        Interpreter { steps, enclosing: Vec::new(), conditions: 0 }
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
            None => self.steps[node.position.step.0 as usize].step.run(node)?,
        };
        loop {
            match flow {
                Flow::Next => node.position.go_to(self.steps[node.position.step.0 as usize].next),
                Flow::Jump(step) => node.position.go_to(step),
                Flow::Escape(_) => unreachable!("only a watcher escapes"),
                Flow::Descend(alternative, step) => {
                    node.position.descend(alternative);
                    node.position.go_to(step);
                    if node.position.scope != ScopeId::ROOT
                        && let Some(verdict) = self.watch(node)?
                    {
                        flow = verdict;
                        continue;
                    }
                }
                Flow::Find { body, exits } => {
                    let is_found = self.find(body, node)?;
                    node.position.go_to(exits[usize::from(!is_found)]);
                }
                Flow::Branch(children) => return Ok(Request::Branch(children)),
                Flow::Attempt { body, scope, catches } => return Ok(Request::Attempt { body, scope, catches }),
                Flow::Prune(scope) => return Ok(Request::Prune(scope)),
                Flow::Abandon(scope) => return Ok(Request::Abandon(scope)),
                Flow::Solution => return Ok(Request::Solution),
            }
            flow = self.steps[node.position.step.0 as usize].step.run(node)?;
        }
    }

    /// Searches a condition depth first for its first success. It changes no domain, so it needs no nodes.
    #[inline(never)]
    fn find(&mut self, body: Address, node: &mut Node) -> Result<bool, Stop> {
        if self.conditions == DEEPEST_CONDITION {
            return Err(SearchError::Refused(format!("over {DEEPEST_CONDITION} conditions call each other")).into());
        }
        let (position, carried) = (node.position, node.carried.clone());
        let mut open = vec![(Position { scope: ScopeId::ROOT, ..position }, carried.clone())];
        open[0].0.go_to(body);
        self.conditions += 1;
        let is_found = loop {
            let Some((position, carried)) = open.pop() else { break false };
            node.position = position;
            node.take_up(carried);
            match self.follow(None, node) {
                _ if node.guard.is_interrupted() => return Err(Stop::Limit),
                Ok(Request::Solution) => break true,
                Ok(Request::Branch(children @ Children::Alternative(..))) => {
                    let (_, [first, second]) = children.positions(node.position);
                    open.extend([second, first].map(|position| (position, node.carried.clone())));
                }
                Ok(_) => return Err(SearchError::Refused("a condition may only test and choose".into()).into()),
                Err(Stop::Failed) => {}
                Err(stop) => return Err(stop),
            }
        };
        self.conditions -= 1;
        node.position = position;
        node.take_up(carried);
        Ok(is_found)
    }

    /// Gives the answer of the watcher that takes the node over, if one does. A node that goes on is propagated.
    #[inline]
    fn watch(&mut self, node: &mut Node) -> Result<Option<Flow>, Stop> {
        let verdict = if node.position.scope == ScopeId::ROOT { None } else { self.ask_watchers(node)? };
        let goes_on = match verdict {
            None => true,
            Some(Flow::Jump(step)) => !self.steps[step.0 as usize].step.cuts(),
            Some(_) => false,
        };
        if goes_on {
            node.propagate()?;
            if node.position.hides_bound {
                node.probe_improvement()?;
            }
        }
        Ok(verdict)
    }

    fn ask_watchers(&mut self, node: &mut Node) -> Result<Option<Flow>, Stop> {
        self.enclosing.clear();
        let mut scope = node.position.scope;
        while scope != ScopeId::ROOT {
            self.enclosing.push(scope);
            scope = node.scopes[scope].origin.scope;
        }
        let innermost = node.position.scope;
        while let Some(scope) = self.enclosing.pop() {
            node.position.scope = scope;
            let watcher = node.scope().origin.step;
            // A retry goes back to the watcher itself, which is about to start its subtree afresh.
            if watcher == node.position.step && scope == innermost && node.position.cursor > 0 {
                continue;
            }
            match self.steps[watcher.0 as usize].step.watch(node)? {
                Flow::Next => {}
                Flow::Escape(step) => {
                    node.position.scope = innermost;
                    if self.steps[step.0 as usize].step.cuts() || self.open_alternative(node)? {
                        node.position.scope = scope;
                        node.escape_scope();
                        return Ok(Some(Flow::Jump(step)));
                    }
                }
                verdict => return Ok(Some(verdict)),
            }
        }
        Ok(None)
    }

    /// Posts what tells a node from its siblings, so that another search can take it over. False if nothing does yet.
    fn open_alternative(&mut self, node: &mut Node) -> Result<bool, Stop> {
        loop {
            let Placed { step, next } = &mut self.steps[node.position.step.0 as usize];
            match step.stage(&node.position) {
                Stage::Opening => step.run(node).map(|_| node.position.go_to(*next))?,
                stage => return Ok(stage == Stage::Within),
            }
        }
    }
}
