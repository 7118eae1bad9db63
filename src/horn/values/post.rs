//! Goals that MiniZinc gives their meaning: constraints and search annotations.

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::Machine;
use crate::horn::terms::{Functor, Sort, Term};
use crate::horn::tree::NodeKind;

impl Machine<'_> {
    /// Adds a constraint or a search to the tree. False if it is known to fail.
    pub fn post(&mut self, goal: &Term) -> Result<bool> {
        let value = self.condition(goal).map_err(|stuck| self.explain(stuck))?;
        if value.traits().sort == Sort::Annotation {
            self.post_search(&value)?;
            return Ok(true);
        }
        match self.checked_constraint(value)? {
            Term::Bool(holds) => return Ok(holds),
            constraint if constraint.traits().has_search_value => self.post_with_search_values(&constraint)?,
            constraint => self.emit(NodeKind::Constraint(constraint))?,
        }
        Ok(true)
    }

    /// The value of a term that must be a Boolean.
    pub fn constraint(&mut self, term: &Term) -> Result<Term> {
        let value = self.condition(term).map_err(|stuck| self.explain(stuck))?;
        self.checked_constraint(value)
    }

    fn checked_constraint(&mut self, value: Term) -> Result<Term> {
        if value.traits().sort != Sort::Bool {
            let error = self.error(format!("`{}` is not a goal", self.show(&value)));
            return Err(error.with_note("a goal is a call, a Boolean expression or a search annotation"));
        }
        self.spend(u64::from(value.traits().size) / 2)?;
        Ok(value)
    }

    /// Each search of a `seq_search` is a node of its own.
    fn post_search(&mut self, search: &Term) -> Result<()> {
        check_stack(self.context.site)?;
        if let Some((Functor::Named(name), [searches])) = search.parts()
            && name == "seq_search"
            && searches.is_list()
        {
            return searches.members().try_for_each(|inner| self.post_search(&inner));
        }
        self.spend(u64::from(search.traits().size) / 2)?;
        let search = self.always_defined(search)?;
        self.emit(NodeKind::Search(search))
    }
}
