//! What is left to do, as a shared list of frames.

use std::rc::Rc;

use super::calls::Context;
use crate::horn::terms::{Term, VariableId};

#[derive(Clone, Default)]
pub struct Continuation(Option<Rc<Frame>>);

pub struct Frame {
    pub task: Task,
    pub rest: Continuation,
    /// Every variable in this frame and in those after it is less than this one.
    pub horizon: VariableId,
}

pub enum Task {
    Goal(Term, Context),
    /// The end of the alternatives of the fork at this depth, and of so many of the goals that it has absorbed.
    Join(usize, usize),
    /// The end of a run. Frames after it are not run, but their variables count as seen.
    Stop,
}

impl Continuation {
    #[must_use]
    pub fn after(self, task: Task, horizon: VariableId) -> Continuation {
        Continuation(Some(Rc::new(Frame { task, rest: self, horizon })))
    }

    pub fn first(&self) -> Option<&Frame> {
        self.0.as_deref()
    }

    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.first(), |frame| frame.rest.first())
    }
}

/// A continuation may be far longer than the stack is deep.
impl Drop for Continuation {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut frame) = next.and_then(Rc::into_inner) {
            next = frame.rest.0.take();
        }
    }
}
