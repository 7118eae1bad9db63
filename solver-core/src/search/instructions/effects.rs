//! The steps that neither branch nor call.

use std::rc::Rc;
use std::sync::Arc;

use crate::search::instructions::host::{Event, Listener, Shown, Witness};
use crate::search::machine::{Constraint, Evaluator, ValueCode, Word, in_scope};
use crate::search::program::{Piece, Sort};
use crate::search::protocol::{Address, Flow, Indices, Key, Node, Place, Position, Stage, Step, Stop, Strategy};

/// A step that does something at the node, and goes on.
pub(super) fn action(act: impl FnMut(&mut Node) -> Result<(), Stop> + 'static) -> Strategy {
    Strategy::from_step(Action(act))
}

struct Action<F>(F);

impl<F: FnMut(&mut Node) -> Result<(), Stop>> Step for Action<F> {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        (self.0)(node).map(|()| Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}

#[inline]
pub(super) fn save(places: &[Place], node: &mut Node) {
    node.carried.saved = (!places.is_empty()).then(|| Arc::new(node.registers.save(places)));
}

/// Sets a register or makes a test.
pub(super) enum Calculation {
    Set(u32, ValueCode, Witness),
    Test(Word),
}

impl Calculation {
    /// Whether it succeeds.
    #[inline(always)]
    pub fn run(&self, node: &mut Node) -> Result<bool, Stop> {
        let outcome = match self {
            Calculation::Set(register, value, witness) => {
                value.get_into(node, *register).inspect(|()| witness.tell(Event::Set, node)).map(|()| true)
            }
            Calculation::Test(test) => test.holds(node),
        };
        outcome.map_or_else(|| node.halt.take().map_or(Ok(false), Err), Ok)
    }
}

#[inline(always)]
pub(super) fn run_all(calculations: &[Calculation], node: &mut Node) -> Result<bool, Stop> {
    for calculation in calculations {
        if !calculation.run(node)? {
            return Ok(false);
        }
    }
    Ok(true)
}

pub(super) fn require(constraint: Rc<Constraint>, stage: Stage) -> Strategy {
    Strategy::from_step(Require { constraint, stage })
}

struct Require {
    constraint: Rc<Constraint>,
    stage: Stage,
}

impl Step for Require {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let formula = self.constraint.get(node).ok_or_else(|| node.stop())?;
        node.decide(formula)?;
        node.propagate().map(|()| Flow::Next)
    }

    fn stage(&self, _: &Position) -> Stage {
        self.stage
    }

    fn is_static(&self) -> bool {
        true
    }
}

pub(super) fn conditional(test: Word, yes: Strategy, no: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        let branches = [no, yes].map(|branch| layout.lay_out(branch, next));
        layout.add(Conditional { test, branches }, next)
    })
}

struct Conditional {
    test: Word,
    /// Where to go if it is false, and if it is true.
    branches: [Address; 2],
}

impl Step for Conditional {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        Ok(Flow::Jump(self.branches[usize::from(self.test.holds(node).ok_or_else(|| node.stop())?)]))
    }

    fn is_static(&self) -> bool {
        true
    }
}

pub(super) fn store(
    (name, indices): (u32, impl Fn(&mut Node) -> Option<Indices> + 'static),
    value: ValueCode,
    is_undone: bool,
) -> Strategy {
    action(move |node| {
        let key = Key { name, indices: indices(node).ok_or_else(|| node.stop())? };
        let value = value.get(node).ok_or_else(|| node.stop())?;
        if is_undone {
            node.store_until_backtracking(key, value);
        } else {
            node.memory.state.replace(&key, Some(value));
        }
        Ok(())
    })
}

pub(super) fn print(pieces: Vec<Piece>, values: Vec<(ValueCode, Sort)>, listener: Rc<dyn Listener>) -> Strategy {
    action(move |node| {
        let values: Option<Vec<Shown>> =
            values.iter().map(|(code, sort)| Some(Shown::of(code.get(node)?, *sort))).collect();
        listener.print(&pieces, &values.ok_or_else(|| node.stop())?);
        Ok(())
    })
}

/// The value of a search variable is kept in a scope, so each life of a `let` has its own.
pub(super) fn new_variable(handle: u32, initial: Evaluator) -> Strategy {
    action(move |node| {
        let (value, scope) = (initial.evaluate(node)?, node.new_scope());
        node.scopes[scope].value = value;
        node.registers.words[handle as usize] = scope.0.into();
        Ok(())
    })
}

pub(super) fn assign(target: Word, is_handle: bool, value: Evaluator) -> Strategy {
    action(move |node| {
        let (target, value) = (target.get(node).ok_or_else(|| node.stop())?, value.evaluate(node)?);
        if is_handle {
            usize::try_from(target).ok().and_then(|place| node.scopes.get_mut(place)).ok_or(Stop::Failed)?.value =
                value;
        } else {
            node.memory.variables.insert(target, value);
        }
        Ok(())
    })
}

/// The constraint reads these registers.
pub(super) fn post_during(
    constraint: Constraint,
    registers: Vec<Place>,
    reads_domains: bool,
    body: Strategy,
) -> Strategy {
    Strategy::new(move |layout, next| {
        let body = layout.lay_out_in_scope(body, next);
        layout.add(Post { constraint, registers, reads_domains }, body)
    })
}

struct Post {
    constraint: Constraint,
    registers: Vec<Place>,
    reads_domains: bool,
}

impl Step for Post {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.open_scope();
        self.watch(node)?;
        node.propagate().map(|()| Flow::Next)
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if self.reads_domains {
            node.propagate()?;
        }
        let formula = in_scope(&self.registers, node, |node| self.constraint.get(node).ok_or_else(|| node.stop()))?;
        node.post(formula).map(|()| Flow::Next)
    }
}
