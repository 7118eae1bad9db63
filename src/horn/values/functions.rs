//! Calls of MiniZinc's functions, predicates and annotations, and of the reads that share their names.

use clpzinc_solver_core::search::program::Op;

use super::model_terms::sort_of;
use super::run_time::is_fold;
use crate::eval::Origin;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::functions::{is_own_function, operations_named};
use crate::horn::terms::{Compound, Scope, Sort, State, Term, Traits};
use crate::syntax::ast::Name;

/// Functions that are defined wherever their arguments are.
const TOTAL_FUNCTIONS: [&str; 9] = ["abs", "bool2int", "card", "count", "enum2int", "max", "min", "product", "sum"];

impl Machine<'_> {
    pub fn function_call(&mut self, name: Name, call: &Compound) -> Evaluation<Term> {
        let arity = call.arguments.len();
        let is_models = call.scope == Scope::Program && self.is_models_own(name, arity);
        let is_own = is_own_function(&name, arity) && !is_models;
        let read =
            operations_named(&name, arity).find_map(|op| if let Op::Read(read) = op { Some(read) } else { None });
        let read = read.filter(|_| is_own || !is_own_function(&name, arity));
        let is_known = self.oracle.function(name, arity).is_some();
        if is_own && name == "stored" {
            return self.stored(&call.arguments[0], None);
        }
        if read.is_none() && !is_own && !is_known {
            return Err(Stuck::NotAValue(call.to_term()));
        }
        let as_loop = (arity == 1 && is_fold(&name) && !is_models).then(|| self.loop_for_expansion(&call.arguments[0]));
        let arguments = match as_loop
            .transpose()?
            .flatten()
            .map_or_else(|| self.evaluate_all(&call.arguments), |it| Ok(vec![it.0]))
        {
            Err(Stuck::Undefined) if self.oracle.yields_goal(name, arity) => return Ok(Term::Bool(false)),
            arguments => arguments?,
        };
        if let Some(value) = read.map(|read| self.read(read, &arguments[0], arguments.get(1))).transpose()?.flatten() {
            return Ok(value);
        }
        match (name.as_str(), &arguments[..]) {
            ("random", _) if is_own && arguments.iter().all(|it| it.traits().sort == Sort::Int) => {
                let bounds = [self.valued(&arguments[0])?, self.valued(&arguments[1])?];
                return Ok(Term::run(Op::Random, Sort::Int, bounds));
            }
            // The commonest cases need no word with the oracle.
            ("min", [Term::Int(a), Term::Int(b)]) => return Ok(Term::Int(*a.min(b))),
            ("max", [Term::Int(a), Term::Int(b)]) => return Ok(Term::Int(*a.max(b))),
            ("int_search" | "bool_search" | "seq_search", _) => {
                return Ok(call.evaluated(Sort::Annotation, false, arguments));
            }
            _ => {}
        }
        let is_run_time = arguments.iter().any(|argument| argument.traits().is_run_time());
        if (is_run_time || is_own)
            && !is_models
            && let Some(value) = self.run_time_function(name, &arguments)?
        {
            return Ok(value);
        }
        if is_own {
            return Err(Stuck::Mistyped(
                self.error(format!("`{name}` cannot be taken of `{}`", self.show(&arguments[0]))),
            ));
        }
        if is_run_time && let Some(entry) = self.tabulated(call, &arguments)? {
            return Ok(entry);
        }
        self.minizinc_call(name, call, &arguments)
    }

    fn minizinc_call(&mut self, name: Name, call: &Compound, arguments: &[Term]) -> Evaluation<Term> {
        let arity = arguments.len();
        let is_partial = !TOTAL_FUNCTIONS.contains(&name.as_str()) || self.is_models_own(name, arity);
        if arguments.iter().any(|it| it.traits().has_search_value || (self.is_deferring && it.traits().is_foreign)) {
            let sort = if self.oracle.yields_goal(name, arity) { Sort::Bool } else { Sort::Int };
            return Ok(left_to_model(call.evaluated(sort, is_partial, arguments.iter().cloned())));
        }
        let arguments: Vec<Term> = arguments.iter().map(|it| self.plain(it)).collect::<Result<_, _>>()?;
        let untyped = call.evaluated(Sort::Other, is_partial, arguments.iter().cloned());
        self.spend(u64::from(untyped.traits().size))?;
        let expr = untyped.to_expr(self.context.site)?;
        let summary = self.type_of(&expr)?;
        let sort = sort_of(summary);
        // A function can reach the model's variables without taking one as an argument.
        let has_hidden_variables =
            !summary.is_fixed && !untyped.traits().has_variable && self.is_models_own(name, arity);
        if summary.dimensions > 0 || (sort != Sort::Annotation && (summary.is_fixed || has_hidden_variables)) {
            return self.term_of_expr(expr, arguments);
        }
        let table = self.tabulated_expr(&expr, &arguments)?;
        Ok(table.unwrap_or_else(|| left_to_model(call.evaluated(sort, is_partial, arguments))))
    }

    pub fn is_models_own(&self, name: Name, arity: usize) -> bool {
        self.oracle.function(name, arity) == Some(Origin::Model)
    }
}

/// A call that the search cannot evaluate is a decision expression, even if all its arguments are run-time values.
fn left_to_model(call: Term) -> Term {
    match call.as_compound().filter(|_| call.traits().is_run_time()) {
        Some(it) => {
            let state = State::Evaluated(Traits { has_variable: true, ..call.traits() });
            Term::compound(it.functor, it.arguments.clone(), state, it.scope, it.span)
        }
        None => call,
    }
}
