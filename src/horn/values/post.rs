//! Goals that MiniZinc gives their meaning: constraints and search annotations.

use crate::diagnostics::{Result, check_stack};
use crate::horn::lower::{Lowering, labelled_list};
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
            constraint => {
                let constraint = self.postable(&constraint)?;
                self.emit(NodeKind::Constraint(constraint))?;
            }
        }
        Ok(true)
    }

    /// An evaluated constraint with its reads made, in a form that the search or else the model can post.
    pub fn postable(&mut self, constraint: &Term) -> Result<Term> {
        if !constraint.traits().is_run_time() {
            return Ok(constraint.clone());
        }
        let constraint = self.make_reads(constraint)?;
        if self.test.is_some() || self.lowering().constraint(&constraint).is_some() {
            return Ok(constraint);
        }
        if !constraint.traits().has_variable {
            return Err(self.cannot_compute(&constraint));
        }
        if self.inside.is_some() {
            return Err(self.not_in_procedure(&format!("`{}` cannot be posted", self.show(&constraint))).with_help(
                "with run-time values, only linear comparisons and `in` can, joined by `/\\`, `\\/` and `not`",
            ));
        }
        self.plain(&constraint)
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
        let search = self.make_reads(search)?;
        let is_picked = labelled_list(&search)
            .is_some_and(|list| Lowering::new(&mut self.operands, &self.generated, false).variables(list).is_some());
        let search = if is_picked { search } else { self.in_model(&search)? };
        self.emit(NodeKind::Search(search))
    }
}
