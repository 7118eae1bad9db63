//! Calls of MiniZinc's functions, predicates and annotations, and the indexicals that share their names.

use super::model_terms::sort_of;
use crate::eval::Origin;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Compound, Sort, Term};
use crate::horn::tree::Indexical;
use crate::syntax::ast::Name;

/// Functions that are defined wherever their arguments are.
const TOTAL_FUNCTIONS: [&str; 9] = ["abs", "bool2int", "card", "count", "enum2int", "max", "min", "product", "sum"];

impl Machine<'_> {
    pub fn function_call(&mut self, name: Name, call: &Compound) -> Evaluation<Term> {
        let arity = call.arguments.len();
        let indexical = match (name.as_str(), arity) {
            ("min", 1) => Some(Indexical::Min),
            ("max", 1) => Some(Indexical::Max),
            ("card", 1) => Some(Indexical::Card),
            ("dom_nth", 2) => Some(Indexical::DomNth),
            _ => None,
        };
        if indexical.is_none() && self.oracle.function(name, arity).is_none() {
            return Err(Stuck::NotAValue(call.to_term()));
        }
        let arguments = match self.evaluate_all(&call.arguments) {
            Err(Stuck::Undefined) if self.oracle.yields_goal(name, arity) => return Ok(Term::Bool(false)),
            arguments => arguments?,
        };
        match (name.as_str(), &arguments[..]) {
            (_, [subject, rank @ ..])
                if let Some(indexical) = indexical
                    && matches!(subject.traits().sort, Sort::Int | Sort::Bool) =>
            {
                return self.read(indexical, subject, rank.first());
            }
            // The commonest cases need no word with the oracle.
            ("min", [Term::Int(a), Term::Int(b)]) => return Ok(Term::Int(*a.min(b))),
            ("max", [Term::Int(a), Term::Int(b)]) => return Ok(Term::Int(*a.max(b))),
            ("int_search" | "bool_search" | "seq_search", _) => {
                return Ok(call.evaluated(Sort::Annotation, false, arguments));
            }
            _ => {}
        }
        let is_partial = !TOTAL_FUNCTIONS.contains(&name.as_str()) || self.is_models_own(name, arity);
        if arguments.iter().any(|argument| argument.traits().has_search_value) {
            let sort = if self.oracle.yields_goal(name, arity) { Sort::Bool } else { Sort::Int };
            return Ok(call.evaluated(sort, is_partial, arguments));
        }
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
        Ok(call.evaluated(sort, is_partial, arguments))
    }

    pub fn is_models_own(&self, name: Name, arity: usize) -> bool {
        self.oracle.function(name, arity) == Some(Origin::Model)
    }
}
