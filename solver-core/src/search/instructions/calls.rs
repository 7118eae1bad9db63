//! Calls of procedures and of conditions.

use std::cell::Cell;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::search::instructions::effects::save;
use crate::search::machine::{Blame, ValueCode};
use crate::search::protocol::{Address, Flow, Frame, Node, Place, Saved, Step, Stop, Strategy};

/// How many calls may be under way. The last call of a clause counts too, so that any endless recursion meets this.
const DEEPEST_RECURSION: u32 = 10_000_000;

/// What a call knows of a procedure.
pub(super) struct Callee {
    pub name: String,
    /// It is set when the procedure is laid out.
    pub entry: Cell<Address>,
}

pub(super) struct Call {
    pub callee: Rc<Callee>,
    /// Each with the register of its parameter.
    pub arguments: Vec<(u32, ValueCode)>,
    pub blame: Blame,
}

/// What a call that is not the last thing in its procedure must come back to.
pub(super) struct Sequel {
    pub live: Vec<Place>,
    /// The callee's registers, each with the caller's that takes its value.
    pub results: Vec<(Place, u32)>,
}

pub(super) fn call(call: Call, sequel: Option<Sequel>) -> Strategy {
    Strategy::new(|layout, next| {
        let sequel = sequel.map(|Sequel { live, results }| (layout.add(Resume(results), next), live));
        layout.add(Enter { call, sequel }, next)
    })
}

struct Enter {
    call: Call,
    sequel: Option<(Address, Vec<Place>)>,
}

impl Step for Enter {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Call { callee, arguments, blame } = &self.call;
        if node.position.calls == DEEPEST_RECURSION {
            let reason = format!("the recursion of `{}` is over {DEEPEST_RECURSION} calls deep", callee.name);
            return Err(blame.error(reason).into());
        }
        if node.guard.is_interrupted() {
            return Err(Stop::Limit);
        }
        if let Some((resume, live)) = &self.sequel {
            let frame = Frame { resume: *resume, saved: node.registers.save(live), calls: node.position.calls };
            node.carried.callers.push(frame);
        }
        if !arguments.is_empty() {
            let mut values: SmallVec<[_; 4]> = SmallVec::new();
            for (register, argument) in arguments {
                values.push((*register, argument.get(node).ok_or_else(|| node.stop())?));
            }
            values.into_iter().for_each(|(register, value)| node.registers.set(register, value));
        }
        node.position.calls += 1;
        Ok(Flow::Jump(callee.entry.get()))
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// The end of every procedure.
pub(super) struct Return;

impl Step for Return {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (frame, _) = node.carried.callers.split().expect("a procedure has a caller");
        Ok(Flow::Jump(frame.resume))
    }

    fn is_static(&self) -> bool {
        true
    }
}

struct Resume(Vec<(Place, u32)>);

impl Step for Resume {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let results: Saved = self.0.iter().map(|&(result, target)| (target, node.registers.get(result).1)).collect();
        let (frame, callers) = node.carried.callers.split().expect("a procedure has a caller");
        node.registers.load(&frame.saved);
        node.registers.load(&results);
        node.position.calls = frame.calls;
        node.carried.callers = callers.clone();
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// Sets the register `found` to whether the condition has a solution. `live` are needed afterwards, and it sets none.
pub(super) fn find(found: u32, condition: Strategy, live: Vec<Place>) -> Strategy {
    Strategy::new(move |layout, next| {
        let exits = [1, 0].map(|truth| layout.add(Exit { found, truth }, next));
        let success = layout.add(Success, next);
        let body = layout.lay_out(condition, success);
        layout.add(Find { body, exits, live }, next)
    })
}

struct Find {
    body: Address,
    exits: [Address; 2],
    live: Vec<Place>,
}

impl Step for Find {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        save(&self.live, node);
        Ok(Flow::Find { body: self.body, exits: self.exits })
    }

    fn is_static(&self) -> bool {
        true
    }
}

struct Success;

impl Step for Success {
    fn run(&mut self, _: &mut Node) -> Result<Flow, Stop> {
        Ok(Flow::Solution)
    }

    fn is_static(&self) -> bool {
        true
    }
}

struct Exit {
    found: u32,
    truth: i64,
}

impl Step for Exit {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        node.registers.words[self.found as usize] = self.truth;
        Ok(Flow::Next)
    }

    fn is_static(&self) -> bool {
        true
    }
}
