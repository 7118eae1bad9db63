//! Hands a primitive to the file for its group.

use crate::diagnostics::Result;
use crate::horn::machine::{Continuation, Flow, Machine, Stuck};
use crate::horn::primitive::Primitive;
use crate::horn::terms::Term;

impl Machine<'_> {
    /// The arguments are as the caller wrote them, with nothing evaluated.
    pub fn primitive(&mut self, primitive: Primitive, arguments: &[Term], rest: Continuation) -> Result<Flow> {
        let holds = match primitive {
            Primitive::Goals(primitive) => return self.on_goals(primitive, arguments, rest),
            Primitive::Trees(primitive) => self.on_trees(primitive, arguments, &rest)?,
            Primitive::Effects(primitive) => self.on_effects(primitive, arguments)?,
            Primitive::Terms(primitive) => self.on_terms(primitive, arguments)?,
            Primitive::Decisions(primitive) => self.on_decisions(primitive, arguments)?,
            Primitive::Search(primitive) => self.on_search(primitive, arguments)?,
        };
        Ok(Flow::proceed_if(holds, rest))
    }

    /// The members of an argument that must be a list.
    pub fn list_argument(&mut self, predicate: &str, list: &Term) -> Result<Vec<Term>> {
        self.members(list).map_err(|stuck| match stuck {
            Stuck::NotAValue(_) => self.error(format!("`{predicate}` needs a list, not `{}`", self.show(list))),
            stuck => self.explain(stuck),
        })
    }
}
