//! Whether the rest of a goal can see a variable, which decides between sharing the rest and copying it.

use rustc_hash::FxHashSet;

use super::continuation::{Continuation, Frame, Task};
use super::state::Machine;
use crate::diagnostics::Result;
use crate::horn::terms::{Bindings, Compound, Term, VariableId};

impl Machine<'_> {
    /// A term that is older than the variable can lead to it only through an older variable that was bound
    /// since. Most often there is none, and the long, old part of the continuation need not be looked at.
    pub fn can_see(&mut self, rest: &Continuation, variable: VariableId) -> Result<bool> {
        let mut search = Search { bindings: &self.bindings, wanted: variable, visited: FxHashSet::default(), work: 0 };
        let mut is_seen =
            search.finds(rest.frames().take_while(|frame| frame.horizon > variable).flat_map(goal), variable);
        if !is_seen {
            let bound = self.bindings.bound_since_birth(variable);
            let older = bound.iter().filter(|&&other| other < variable).filter_map(|&other| self.bindings.value(other));
            if search.finds(older, variable) {
                search.visited.clear();
                is_seen = search.finds(rest.frames().flat_map(goal), VariableId(0));
            }
        }
        let work = search.work;
        // Looking costs no memory, and little time.
        self.spend(work / 8)?;
        Ok(is_seen)
    }
}

fn goal(frame: &Frame) -> Option<&Term> {
    match &frame.task {
        Task::Goal(goal, _) => Some(goal),
        Task::Join(..) | Task::Stop => None,
    }
}

struct Search<'a> {
    bindings: &'a Bindings,
    wanted: VariableId,
    visited: FxHashSet<*const Compound>,
    work: u64,
}

impl<'a> Search<'a> {
    /// Ignores terms whose variables are all older than `oldest`.
    fn finds(&mut self, roots: impl Iterator<Item = &'a Term>, oldest: VariableId) -> bool {
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(term) = pending.pop() {
                self.work += 1;
                match term {
                    _ if term.youngest() < Some(oldest) => {}
                    Term::Variable(variable) if *variable == self.wanted => return true,
                    Term::Variable(variable) => pending.extend(self.bindings.value(*variable)),
                    Term::Compound(compound) if self.visited.insert(&**compound) => {
                        pending.extend(compound.arguments.iter().rev());
                    }
                    _ => {}
                }
            }
        }
        false
    }
}
