//! Evaluates accesses and slices, and the ways to give an array its index sets.

use crate::eval::arithmetic::{add, subtract};
use crate::eval::{Evaluated, Fault};
use crate::flatten::budget::Budget;
use crate::flatten::datum::{Array, Datum, IndexSets, check_size, element_count};
use crate::flatten::walk::evaluator::Evaluator;
use crate::int_set::IntSet;
use crate::model::ir::{Class, Node, SliceIndex};
use crate::syntax::ast::BinaryOp;
use smallvec::SmallVec;

fn as_range(set: &IntSet) -> Evaluated<(i64, i64)> {
    if set.is_range() {
        Ok(set.bounds())
    } else {
        Err(Fault::error(format!("an index set must be a range, not {set}")))
    }
}

pub(super) fn reshaped(index_sets: IndexSets, array: &Array) -> Evaluated<Datum> {
    let (wanted, found) = (element_count(&index_sets), array.elements.len());
    if wanted != found as u64 {
        return Err(Fault::error(format!("the index sets need {wanted} elements, but the array has {found}")));
    }
    Ok(Datum::array(index_sets, array.elements.clone()))
}

/// `++` on strings, or on arrays along their first dimension.
pub(super) fn concatenation(parts: &[Datum], budget: &mut Budget) -> Evaluated<Datum> {
    let Some(Datum::Array(first)) = parts.first() else {
        let texts = parts.iter().map(Datum::as_str).collect::<Evaluated<SmallVec<[&str; 8]>>>()?;
        budget.allocate::<u8>(texts.iter().map(|text| text.len()).sum())?;
        return Ok(texts.concat().into());
    };
    let arrays = parts.iter().map(Datum::as_array).collect::<Evaluated<Vec<_>>>()?;
    let mut index_sets =
        arrays.iter().find(|array| !array.elements.is_empty()).map_or(&first.index_sets, |it| &it.index_sets).clone();
    let count = check_size(arrays.iter().map(|array| array.elements.len() as u64).sum())?;
    budget.allocate::<Datum>(count)?;
    let mut elements = Vec::with_capacity(count);
    for array in arrays.into_iter().filter(|array| !array.elements.is_empty()) {
        if array.index_sets[1..] != index_sets[1..] {
            return Err(Fault::error("`++` needs arrays whose index sets agree after the first"));
        }
        elements.extend_from_slice(&array.elements);
    }
    index_sets[0] = (1, elements.len() as i64 / element_count(&index_sets[1..]).max(1) as i64);
    Ok(Datum::array(index_sets, elements))
}

/// The list of the elements whose index in each dimension is in the set for it. An infinite end is the dimension's.
pub(super) fn selection(array: &Array, sets: &[Datum]) -> Evaluated<Datum> {
    if sets.len() != array.index_sets.len() {
        return Err(Fault::error("a slice needs one set for each dimension of the array"));
    }
    // An array without elements may still have a huge index set.
    let mut positions = if array.elements.is_empty() { Vec::new() } else { vec![0] };
    for (set, &(first, last)) in sets.iter().zip(&array.index_sets) {
        let (set, all) = (set.as_set()?, IntSet::range(first, last));
        if set.is_finite() && !set.is_subset(&all) {
            return Err(Fault::undefined(format!("the slice {set} lies outside the index set {all}")));
        }
        let (kept, length) = (set.intersect(&all), all.card());
        let within = |outer: u64| kept.iter().map(move |index| outer * length + index.abs_diff(first));
        positions = positions.into_iter().flat_map(within).collect();
    }
    Ok(Datum::list(positions.into_iter().map(|position| array.elements[position as usize].clone()).collect()))
}

impl Evaluator {
    /// The bounds of an index set, which may also be given as the array of its members.
    pub(super) fn index_range(&mut self, node: &Node) -> Evaluated<(i64, i64)> {
        let range = match self.evaluate(node)? {
            Datum::Array(array) => {
                let indices = array.elements.iter().map(Datum::as_int).collect::<Evaluated<Vec<_>>>()?;
                match indices.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
                    true => as_range(&indices.into_iter().collect()),
                    false => Err(Fault::error("the indices must ascend one by one")),
                }
            }
            set => as_range(set.as_set()?),
        };
        range.map_err(|fault| fault.or_at(node.span))
    }

    pub(super) fn access(&mut self, array: &Node, indices: &[Node]) -> Evaluated<Datum> {
        let array = self.evaluate(array)?;
        let array = array.as_array()?;
        let mut data: SmallVec<[Datum; 3]> = SmallVec::new();
        for index in indices {
            data.push(if index.is_fixed && index.class == Class::Int {
                Datum::Int(self.int(index)?)
            } else {
                self.evaluate(index)?
            });
        }
        match array.fixed_position(&data) {
            Some(position) => Ok(array.elements[position].clone()),
            None => self.builder.access(array, &data),
        }
    }

    pub(super) fn slice(&mut self, array: &Node, indices: &[SliceIndex]) -> Evaluated<Datum> {
        let array = self.evaluate(array)?;
        let array = array.as_array()?;
        let (mut index_sets, mut sliced, mut current) = (IndexSets::new(), Vec::new(), Vec::new());
        for (dimension, (index, &(first, last))) in indices.iter().zip(&array.index_sets).enumerate() {
            let (low, high) = match index {
                SliceIndex::Single(index) => {
                    current.push(self.evaluate(index)?);
                    continue;
                }
                SliceIndex::Set(set) => {
                    let (low, high) = self.index_range(set)?;
                    (if low == i64::MIN { first } else { low }, if high == i64::MAX { last } else { high })
                }
                SliceIndex::Open(operator, [low, high]) => {
                    use BinaryOp::{RangeExcludingBoth, RangeExcludingHigh, RangeExcludingLow};
                    let low = low.as_ref().map_or(Ok(first), |low| self.int(low))?;
                    let high = high.as_ref().map_or(Ok(last), |high| self.int(high))?;
                    let low = add(low, i64::from(matches!(operator, RangeExcludingLow | RangeExcludingBoth)))?;
                    (low, subtract(high, i64::from(matches!(operator, RangeExcludingHigh | RangeExcludingBoth)))?)
                }
            };
            if low <= high && (low < first || last < high) {
                return Err(Fault::undefined(format!(
                    "the slice {low}..{high} lies outside the index set {first}..{last}"
                )));
            }
            index_sets.push(IntSet::range(low, high).bounds());
            sliced.push(dimension);
            current.push(Datum::Int(low));
        }
        let count = check_size(element_count(&index_sets))?;
        self.builder.budget.allocate::<Datum>(count)?;
        let mut elements = Vec::with_capacity(count);
        for mut position in 0..count as i64 {
            for (&dimension, &(low, high)) in sliced.iter().zip(&index_sets).rev() {
                current[dimension] = Datum::Int(low + position % (high - low + 1));
                position /= high - low + 1;
            }
            elements.push(match array.fixed_position(&current) {
                Some(position) => array.elements[position].clone(),
                None => self.builder.access(array, &current)?,
            });
        }
        Ok(Datum::array(index_sets, elements))
    }

    /// An array whose elements come with their indices, in any order.
    pub(super) fn indexed(&mut self, indices: &Node, elements: &Node) -> Evaluated<Datum> {
        let (indices, elements) = (self.evaluate(indices)?, self.evaluate(elements)?);
        let (indices, elements) = (&indices.as_array()?.elements, &elements.as_array()?.elements);
        let coordinates: Vec<&[Datum]> =
            indices.iter().map(|index| index.parts().unwrap_or(std::slice::from_ref(index))).collect();
        match coordinates[..] {
            [] => return Ok(Datum::list(Vec::new())),
            [[first]] => {
                let first = first.as_int()?;
                return Ok(Datum::array(
                    [(first, add(first, elements.len() as i64 - 1)?)][..].into(),
                    elements.clone(),
                ));
            }
            _ => {}
        }
        let mut index_sets = IndexSets::new();
        for dimension in 0..coordinates[0].len() {
            index_sets
                .push(coordinates.iter().map(|it| it[dimension].as_int()).collect::<Evaluated<IntSet>>()?.bounds());
        }
        let frame = Array { index_sets, elements: elements.clone() };
        let mut placed = vec![None; elements.len()];
        if element_count(&frame.index_sets) == elements.len() as u64 {
            for (coordinates, element) in coordinates.iter().zip(elements.iter()) {
                frame
                    .fixed_position(coordinates)
                    .into_iter()
                    .for_each(|position| placed[position] = Some(element.clone()));
            }
        }
        let placed = placed.into_iter().collect::<Option<Vec<_>>>();
        Ok(Datum::array(
            frame.index_sets,
            placed.ok_or_else(|| Fault::error("the indices must cover their ranges, each once"))?,
        ))
    }
}
