//! The arguments of combinators. They are worked out anew at each node, and a decision variable stands for its value.

use clpzinc_solver_core::search::program::{self, Read};

use crate::diagnostics::{Result, check_stack};
use crate::horn::machine::Machine;
use crate::horn::terms::functions::operations_named;
use crate::horn::terms::{Functor, Sort, State, Term};

impl Machine<'_> {
    /// The value of a term in which a bare `nodes` is the statistic, with its reads not made.
    pub fn with_statistics(&mut self, term: &Term) -> Result<Term> {
        let outer = std::mem::replace(&mut self.is_in_combinator, true);
        let value = self.deferring(|machine| machine.value(term));
        self.is_in_combinator = outer;
        value
    }

    pub fn search_expression(&mut self, term: &Term) -> Result<Term> {
        let value = self.with_statistics(term)?;
        if value.traits().is_fixed() && !value.traits().sort.is_number() {
            return Err(self.error(format!("a combinator computes with numbers, not with `{}`", self.show(&value))));
        }
        let valued = self.deferring(|machine| machine.valued(&value)).ok().filter(|valued| {
            let mut lowering = self.lowering();
            lowering.expr(valued).and_then(|expr| lowering.sort(&expr)).is_some_and(program::Sort::is_number)
        });
        valued.ok_or_else(|| {
            self.error(format!("a combinator cannot compute `{}`", self.show(&value))).with_note(
                "it knows arithmetic, comparisons, logic and `if` over numbers, statistics, search variables, \
                 fixed decision variables and their min, max and card",
            )
        })
    }

    /// An evaluated term with the value of each decision variable in its place. Those must be fixed by then.
    pub fn valued(&mut self, term: &Term) -> Result<Term> {
        check_stack(self.context.site)?;
        if !term.traits().has_variable {
            return Ok(term.clone());
        }
        if term.is_list() {
            return Ok(Term::evaluated_list(term.members().map(|it| self.valued(&it)).collect::<Result<Vec<_>>>()?));
        }
        let is_operation = |functor: Functor, arguments: &[Term]| match functor {
            Functor::Named(name) => {
                operations_named(&name, arguments.len()).next().is_some()
                    && !self.is_models_own(name, arguments.len())
                    && arguments.iter().all(|it| it.traits().sort != Sort::Set || !it.traits().has_variable)
            }
            Functor::Access => arguments[0].traits().is_fixed(),
            Functor::Binary(_) => arguments.iter().all(|it| it.traits().sort.is_number() || !it.traits().has_variable),
            _ => true,
        };
        let Some(compound) = term.as_compound().filter(|it| is_operation(it.functor, &it.arguments)) else {
            return self.look_at(Read::Value, term, None).map(|value| value.typed_as(&self.declared().ordinal(term)));
        };
        let arguments = compound.arguments.iter().map(|it| self.valued(it)).collect::<Result<_>>()?;
        match compound.functor {
            Functor::Run(_) | Functor::Loop => Ok(compound.with_arguments(arguments)),
            functor => self.value(&Term::compound(functor, arguments, State::Inert, compound.scope, compound.span)),
        }
    }
}
