//! What only MiniZinc can evaluate, over run-time integers, as a table of its values.

use clpzinc_solver_core::search::program::Op;

use super::closures::substitute;
use crate::eval::Value;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Compound, Functor, Sort, State, Term};
use crate::syntax::ast::{BinaryOp, Expr};

const MOST_ENTRIES: u64 = 40_000;

/// Each combination of the values of some terms, and the place among those of the one that they have.
struct Rows {
    rows: Vec<Vec<Term>>,
    place: Term,
}

impl Machine<'_> {
    /// `None` unless the arguments have few enough values, and the call has a fixed number or set as its value for each.
    ///
    /// A call that gives a decision expression is listed too, but only where the model cannot be left to make it.
    pub fn tabulated(&mut self, call: &Compound, arguments: &[Term]) -> Evaluation<Option<Term>> {
        let Some(Rows { rows, place }) = self.rows(arguments) else { return Ok(None) };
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
        Ok(Some(looked_up(entries, &place)))
    }

    /// The same for any expression, by the registers in its `parts`. An array needs the same indices in each row.
    pub fn tabulated_expr(&mut self, expr: &Expr, parts: &[Term]) -> Evaluation<Option<Term>> {
        let mut registers: Vec<Term> = Vec::new();
        for part in parts {
            part.has_run_time_part(&mut |it| {
                let is_new = it.as_compound().is_none() && !registers.iter().any(|known| known.is_identical(it));
                registers.extend(is_new.then(|| it.clone()));
                false
            });
        }
        let names: Option<Vec<_>> =
            registers.iter().map(|it| Some(self.generated[it.as_generated()?.index()].name)).collect();
        let is_wanted =
            !self.context.unfolds && !registers.is_empty() && parts.iter().all(|it| !it.traits().has_variable);
        let Some((names, Rows { rows, place })) = names.filter(|_| is_wanted).zip(self.rows(&registers)) else {
            return Ok(None);
        };
        let (mut entries, mut places) = (Vec::with_capacity(rows.len()), Vec::with_capacity(rows.len()));
        for row in rows {
            let (mut one, numbers) =
                (expr.clone(), row.iter().map(|it| Expr::int(it.number().unwrap_or(0), expr.span)));
            substitute(&mut one, &names.iter().copied().zip(numbers).collect::<Vec<_>>())?;
            match self.type_of(&one)?.is_fixed.then(|| self.fixed_value(&one)) {
                Some(Ok(entry)) => {
                    entries.push(entry);
                    places.push(Term::Int(entries.len() as i64));
                }
                Some(Err(Stuck::Undefined)) => places.push(Term::Int(0)),
                _ => return Ok(None),
            }
        }
        if entries.is_empty() {
            return Err(Stuck::Undefined);
        }
        // A row that is undefined gets a place that is out of range.
        let place = if entries.len() == places.len() {
            place
        } else {
            let bounds = [1, entries.len() as i64].map(Term::Int);
            Term::run(Op::Within, Sort::Int, [looked_up(places, &place)].into_iter().chain(bounds))
        };
        let is_scalar = |it: &Term| it.traits().sort.is_number() || matches!(it.value(), Some(Value::Set(_)));
        if entries.iter().all(is_scalar) {
            return Ok(Some(looked_up(entries, &place)));
        }
        let mut shapes = Vec::new();
        for entry in &entries {
            let is_row = entry.is_list() && entry.members().all(|it| is_scalar(&it));
            shapes.push(if is_row { self.index_sets(entry)? } else { Vec::new() });
        }
        let ([indices], true) = (&shapes[0][..], shapes.iter().all(|it| *it == shapes[0])) else { return Ok(None) };
        let mut rows: Vec<_> = entries.iter().map(Term::members).collect();
        let column = |_| looked_up(rows.iter_mut().filter_map(Iterator::next).collect(), &place);
        self.reindexed((0..indices.members.card()).map(column).collect(), indices).map(Some)
    }

    /// `None` unless those that depend on the search are integers with few enough values.
    fn rows(&mut self, terms: &[Term]) -> Option<Rows> {
        let (mut rows, mut place, mut count) = (vec![Vec::new()], Term::Int(0), 1u64);
        for term in terms {
            let traits = term.traits();
            if !traits.is_run_time() {
                rows.iter_mut().for_each(|row| row.push(term.clone()));
                continue;
            }
            let (values, ordinal) = (self.declared().values(term), self.declared().ordinal(term));
            let ((low, high), is_number) = (values.bounds(), traits.sort.is_integral() && !traits.has_variable);
            count = count.saturating_mul(high.abs_diff(low).saturating_add(1));
            (is_number && values.is_finite() && count <= MOST_ENTRIES).then_some(())?;
            let longer = |row: &Vec<Term>| {
                (low..=high).map(|it| [&row[..], &[Term::from_value(&ordinal.value(it))]].concat()).collect::<Vec<_>>()
            };
            rows = rows.iter().flat_map(longer).collect();
            let before = Term::binary(place, BinaryOp::Multiply, Term::Int(high - low + 1));
            place = Term::binary(before, BinaryOp::Add, term.untyped().clone().plus(-low));
        }
        Some(Rows { rows, place: place.plus(1) })
    }
}

fn looked_up(entries: Vec<Term>, place: &Term) -> Term {
    let sort = entries.first().map_or(Sort::Int, |first| first.traits().sort);
    Term::evaluated(Functor::Access, sort, [Term::evaluated_list(entries), place.clone()])
}
