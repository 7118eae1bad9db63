//! Prolog's standard order of terms.

use std::cmp::Ordering;

use super::terms::functor_name;
use crate::diagnostics::{Result, check_stack};
use crate::eval::{Value, show};
use crate::horn::machine::Machine;
use crate::horn::terms::{Term, VariableId};

/// What a term is ordered by before its arguments. The cases are in their order.
#[derive(PartialEq, PartialOrd)]
enum Head {
    Unbound(VariableId),
    /// By its text, with shorter ones first so that `q[9]` is before `q[10]`.
    Decision(usize, String),
    /// A float is before the integer that it equals.
    Number(f64, Option<i64>),
    Atom(String),
    Text(String),
    Compound(usize, String),
}

impl Machine<'_> {
    pub fn standard_order(&mut self, left: &Term, right: &Term) -> Result<Ordering> {
        check_stack(self.context.site)?;
        self.spend(1)?;
        let ((own, own_arguments), (other, other_arguments)) = (self.head(left)?, self.head(right)?);
        let mut order = own.partial_cmp(&other).unwrap_or(Ordering::Equal);
        for (own, other) in own_arguments.iter().zip(&other_arguments) {
            if order.is_eq() {
                order = self.standard_order(own, other)?;
            }
        }
        Ok(order)
    }

    fn head(&mut self, term: &Term) -> Result<(Head, Vec<Term>)> {
        let term = self.settle(term)?.ok_or_else(|| self.error("a term that is undefined has no place in an order"))?;
        if let Some((head, tail)) = term.uncons() {
            return Ok((Head::Compound(2, "[|]".into()), vec![head, tail]));
        }
        let traits = term.traits();
        let head = match (&term, term.value(), term.number()) {
            (&Term::Variable(variable), ..) => Head::Unbound(variable),
            (Term::Nil, ..) => Head::Atom("[]".into()),
            (Term::Bool(truth), ..) => Head::Atom(truth.to_string()),
            (_, _, Some(number)) => Head::Number(number as f64, Some(number)),
            (_, Some(Value::Float(number)), _) => Head::Number(number, None),
            (_, Some(Value::String(text)), _) => Head::Text(text.to_string()),
            (_, Some(value), _) => Head::Text(show(&value)),
            _ if let Some(name) = term.as_atom() => Head::Atom(name.to_string()),
            _ if traits.is_run_time() && (traits.sort.is_number() || term.as_compound().is_none()) => {
                return Err(self.error(format!("`{}` is known only at run time, so it has no order", self.show(&term))));
            }
            _ if let Some((functor, arguments)) = term.parts().filter(|_| !traits.sort.is_number()) => {
                let name = functor_name(functor).map_or_else(String::new, |name| name.to_string());
                return Ok((Head::Compound(arguments.len(), name), arguments.to_vec()));
            }
            _ => term.text().map(|text| Head::Decision(text.len(), text))?,
        };
        Ok((head, Vec::new()))
    }
}
