//! Choosing among data by a variable: array access, conditionals and the value of an optional.

use crate::eval::arithmetic::{multiply, subtract};
use crate::eval::{Evaluated, Fault};
use crate::flat::{Body, Literal, Operand, VarId};
use crate::flatten::datum::{Array, Datum, range_length};
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, Table};
use crate::flatten::lower::sets::{has_member, listed};
use crate::flatten::sum::Sum;
use crate::int_set::IntSet;
use std::rc::Rc;
use std::sync::Arc;

/// The operands of a longer array are remembered, as many accesses may share it.
const LONGEST_FORGOTTEN: usize = 16;

pub(super) fn out_of_range(index: &Datum, (low, high): (i64, i64)) -> String {
    match index {
        Datum::Int(index) => format!("the index {index} lies outside the index set {low}..{high}"),
        _ => format!("the index lies outside the index set {low}..{high}"),
    }
}

impl Builder {
    /// `array[indices]`.
    pub fn access(&mut self, array: &Array, indices: &[Datum]) -> Evaluated<Datum> {
        if indices.iter().any(|index| matches!(index, Datum::Absent | Datum::Optional(_))) {
            return self.optional_access(array, indices);
        }
        // The fixed indices give where to start; each of the others has a stride in the array and a length.
        let (mut start, mut stride) = (0, array.elements.len());
        let mut open = Vec::new();
        for (index, &(low, high)) in indices.iter().zip(&array.index_sets) {
            let index = self.confine(index, &IntSet::range(low, high), || out_of_range(index, (low, high)))?;
            let length = range_length((low, high)) as usize;
            stride /= length.max(1);
            match self.settled(&index) {
                Some(fixed) => start += fixed.as_int()?.clamp(low, high).abs_diff(low) as usize * stride,
                None => open.push((index, low, length, stride)),
            }
        }
        if array.elements.is_empty() {
            return Err(Fault::undefined("the array is empty"));
        }
        let elements = if open.len() == indices.len() {
            array.elements.clone()
        } else {
            let positions = open.iter().fold(vec![start], |outer, &(_, _, length, stride)| {
                outer.into_iter().flat_map(|start| (0..length).map(move |step| start + step * stride)).collect()
            });
            Rc::new(positions.into_iter().map(|position| array.elements[position].clone()).collect())
        };
        if let [(index, low, ..)] = &open[..] {
            return self.select(index, *low, &elements);
        }
        let (mut position, mut weight) = (Sum { constant: 1, ..Sum::default() }, 1);
        for (index, low, length, _) in open.iter().rev() {
            self.add_to(&mut position, weight, index)?;
            position.add_constant(-weight, *low)?;
            weight = multiply(weight, *length as i64)?;
        }
        let position = self.sum_datum(position)?;
        self.select(&position, 1, &elements)
    }

    /// The result is absent if an index is.
    fn optional_access(&mut self, array: &Array, indices: &[Datum]) -> Evaluated<Datum> {
        let occurs = self.all(indices.iter().map(|index| index.split_optional().0).collect(), Mode::Exact);
        if occurs == Literal::FALSE || array.elements.is_empty() {
            return self.require(!occurs, || "the array is empty".into()).map(|()| Datum::Absent);
        }
        let mut present = Vec::with_capacity(indices.len());
        for (index, &(low, _)) in indices.iter().zip(&array.index_sets) {
            present.push(self.choose(
                occurs,
                index.split_optional().1.cloned().unwrap_or(Datum::Int(low)),
                Datum::Int(low),
            )?);
        }
        let element = self.access(array, &present)?;
        self.choose(occurs, element, Datum::Absent)
    }

    /// `if condition then first else second endif`.
    pub fn choose(&mut self, condition: Literal, first: Datum, second: Datum) -> Evaluated<Datum> {
        let condition = match self.refreshed(condition) {
            Literal::Const(value) => return Ok(if value { first } else { second }),
            condition => condition,
        };
        match (&first, &second) {
            _ if first == second => Ok(first),
            (_, Datum::Absent) | (Datum::Absent, _) => {
                let (condition, given) =
                    if second == Datum::Absent { (condition, first) } else { (!condition, second) };
                let (occurs, value) = given.split_optional();
                Ok(Datum::optional(self.both(condition, occurs), value.cloned().unwrap_or(Datum::Absent), false))
            }
            (Datum::Int(first), Datum::Int(second)) => {
                self.affine(subtract(*first, *second)?, &condition.into(), *second)
            }
            _ if first.is_boolean() && second.is_boolean() => {
                let cases = [self.both(condition, first.as_literal()?), self.both(!condition, second.as_literal()?)];
                Ok(self.either(cases[0], cases[1], Mode::Exact).into())
            }
            _ if self.as_boolean(condition).is_some_and(|(_, sign)| !sign) => self.choose(!condition, second, first),
            _ => self.select(&condition.into(), 0, &Rc::new(vec![second, first])),
        }
    }

    /// The value of an optional, with `zero` where it is absent.
    pub fn deopt(&mut self, datum: &Datum, zero: Option<&Datum>) -> Evaluated<Datum> {
        match (datum, zero) {
            (Datum::Array(_), _) => datum.map_parts(|element| self.deopt(element, zero)),
            (Datum::Absent, _) => zero.cloned().ok_or_else(|| Fault::undefined("`deopt` is applied to `<>`")),
            (Datum::Optional(optional), Some(zero)) if !optional.is_zeroed => {
                self.choose(optional.occurs, optional.value.clone(), zero.clone())
            }
            (Datum::Optional(optional), _) => Ok(optional.value.clone()),
            _ => Ok(datum.clone()),
        }
    }

    /// `items[index - first]`, for an index that is always in range.
    pub(super) fn select(&mut self, index: &Datum, first: i64, items: &Rc<Vec<Datum>>) -> Evaluated<Datum> {
        let item = |value: i64| &items[(value.saturating_sub(first).max(0) as usize).min(items.len() - 1)];
        let (var, offset) = match self.view(index)? {
            Ok(view) => view,
            Err(value) => return Ok(item(value).clone()),
        };
        let first_value = subtract(first, offset)?;
        if let Some((_, table)) = self.shared.tables.get(&Rc::as_ptr(items)) {
            return Ok(self.element(var, first_value, table.clone(), items[0].is_boolean()));
        }
        let index = Datum::Var(var, offset);
        let select_each = |builder: &mut Builder, part: &dyn Fn(&Datum) -> Datum| {
            builder.select(&index, first, &Rc::new(items.iter().map(part).collect()))
        };
        let any = |test: fn(&Datum) -> bool| items.iter().any(test);
        match &items[0] {
            only if items.iter().all(|item| item == only) => Ok(only.clone()),
            _ if any(|item| matches!(item, Datum::Absent | Datum::Optional(_))) => {
                let spare = items.iter().find_map(|item| item.split_optional().1).unwrap_or(&Datum::Absent);
                let occurs = select_each(self, &|item| item.split_optional().0.into())?.as_literal()?;
                let value = select_each(self, &|item| item.split_optional().1.unwrap_or(spare).clone())?;
                Ok(Datum::optional(occurs, value, false))
            }
            _ if any(Datum::is_float) => {
                let Some((numerators, denominator)) = self.numerators(items) else {
                    return self.select_float(var, first_value, items);
                };
                self.select(&index, first, &Rc::new(numerators)).map(|numerator| self.fraction(numerator, denominator))
            }
            _ if items.iter().all(|item| matches!(item, Datum::Bool(_))) => {
                let true_at = (first..).zip(items.iter()).filter(|(_, item)| **item == Datum::Bool(true));
                Ok(self.within(&index, &true_at.map(|(at, _)| at).collect(), Goal::EXACT)?.into())
            }
            Datum::Set(_) | Datum::VarSet(_) => {
                let bounds = items.iter().map(|item| self.set_bound(item, true)).collect::<Evaluated<Vec<_>>>()?;
                let mut members = Vec::new();
                for member in listed(&IntSet::from_ranges(bounds.iter().flat_map(IntSet::ranges).copied()))? {
                    members.push((member, select_each(self, &|item| has_member(item, member).into())?.as_literal()?));
                }
                Ok(Datum::var_set(members))
            }
            model @ (Datum::Array(_) | Datum::Struct(_)) => {
                let count = |item: &Datum| item.parts().map_or(0, <[Datum]>::len);
                if items.iter().any(|item| count(item) != count(model)) {
                    return Err(Fault::error("a variable cannot choose between arrays of different sizes"));
                }
                let parts =
                    (0..count(model)).map(|at| select_each(self, &|item| item.parts().unwrap_or_default()[at].clone()));
                Ok(model.with_parts(parts.collect::<Evaluated<_>>()?))
            }
            _ => {
                let are_booleans = items.iter().all(Datum::is_boolean);
                let table = self.table(items)?;
                if items.len() > LONGEST_FORGOTTEN && are_booleans == items[0].is_boolean() {
                    self.shared.tables.insert(Rc::as_ptr(items), (items.clone(), table.clone()));
                }
                Ok(self.element(var, first_value, table, are_booleans))
            }
        }
    }

    fn table(&mut self, items: &[Datum]) -> Evaluated<Table> {
        let operands = items.iter().map(|item| self.operand(item)).collect::<Evaluated<Vec<_>>>()?;
        let operands = self.shared.arrays.get(operands.as_slice()).cloned().unwrap_or_else(|| {
            let shared: Arc<[Operand]> = operands.into();
            self.shared.arrays.insert(shared.clone());
            shared
        });
        Ok(Table { values: self.joint_values(operands.iter()), operands })
    }

    fn joint_values<'a>(&self, operands: impl Iterator<Item = &'a Operand>) -> IntSet {
        let mut ranges = Vec::new();
        for operand in operands {
            match *operand {
                Operand::Const(value) => ranges.push((value, value)),
                Operand::Var(var) => ranges.extend(self.domain(var).ranges()),
            }
        }
        ranges.dedup();
        IntSet::from_ranges(ranges)
    }

    fn element(&mut self, index: VarId, first_index: i64, table: Table, is_boolean: bool) -> Datum {
        let Table { operands: array, mut values } = table;
        let key = (array.as_ptr(), index, first_index);
        let result = self.shared.elements.get(&key).copied().unwrap_or_else(|| {
            if self.domain(index).card() < array.len() as u64 {
                let reachable =
                    self.domain(index).iter().filter_map(|value| array.get(value.saturating_sub(first_index) as usize));
                values = self.joint_values(reachable);
            }
            let result = if is_boolean { self.new_bool() } else { self.new_int(values) };
            self.define(Body::Element { index, first_index, array, result: Operand::Var(result) });
            self.shared.elements.insert(key, result);
            result
        });
        if is_boolean { Literal::is_true(result).into() } else { Datum::Var(result, 0) }
    }
}
