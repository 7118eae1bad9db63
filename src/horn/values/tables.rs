//! A function of the model over run-time integers, as a table of its values.

use crate::horn::machine::{Evaluation, Machine};
use crate::horn::terms::{Compound, Functor, Sort, State, Term};
use crate::syntax::ast::BinaryOp;

const MOST_ENTRIES: u64 = 40_000;

impl Machine<'_> {
    /// `None` unless the arguments have few enough values, and the call has a fixed number or set as its value for each.
    ///
    /// A call that gives a decision expression is listed too, but only where the model cannot be left to make it.
    pub fn tabulated(&mut self, call: &Compound, arguments: &[Term]) -> Evaluation<Option<Term>> {
        let (mut rows, mut place, mut count) = (vec![Vec::new()], Term::Int(0), 1u64);
        for argument in arguments {
            let traits = argument.traits();
            if !traits.is_run_time() {
                rows.iter_mut().for_each(|row| row.push(argument.clone()));
                continue;
            }
            let (values, ordinal) = (self.declared().values(argument), self.declared().ordinal(argument));
            let ((low, high), is_number) = (values.bounds(), traits.sort.is_integral() && !traits.has_variable);
            count = count.saturating_mul(high.abs_diff(low).saturating_add(1));
            if !is_number || !values.is_finite() || count > MOST_ENTRIES {
                return Ok(None);
            }
            let longer = |row: &Vec<Term>| {
                (low..=high).map(|it| [&row[..], &[Term::from_value(&ordinal.value(it))]].concat()).collect::<Vec<_>>()
            };
            rows = rows.iter().flat_map(longer).collect();
            let before = Term::binary(place, BinaryOp::Multiply, Term::Int(high - low + 1));
            place = Term::binary(before, BinaryOp::Add, argument.untyped().clone().plus(-low));
        }
        let takes_decisions = self.inside.is_some() || self.is_deferring;
        let mut entries = Vec::with_capacity(rows.len());
        for row in rows {
            let one = Term::compound(call.functor, row.into(), State::Inert, call.scope, call.span);
            let is_fit = |it: &Term| {
                let traits = it.traits();
                (traits.sort.is_number() || traits.sort == Sort::Set)
                    && (traits.is_fixed() || (takes_decisions && !traits.is_partial))
            };
            let Some(entry) = self.evaluate(&one).ok().filter(is_fit) else { return Ok(None) };
            entries.push(entry);
        }
        let sort = entries.first().map_or(Sort::Int, |first| first.traits().sort);
        Ok(Some(Term::evaluated(Functor::Access, sort, [Term::evaluated_list(entries), place.plus(1)])))
    }
}
