//! Gives the entries of an array their places, by their order or by the labels that they come with.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::form::{Index, Scalar};
use super::numerals::whole;
use super::schema::Schema;
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::load::sets::range;
use crate::syntax::ast::{BinaryOp, Expr, Name};

pub type Label<'t> = (Cow<'t, str>, Span);

/// One dimension of the data.
pub struct Axis {
    pub size: usize,
    /// If there are labels: the least that they stand for, and the index set that they make.
    pub labelled: Option<(i64, Expr)>,
    /// For each label, its place from 0.
    positions: Vec<usize>,
}

impl Axis {
    pub fn in_order(size: usize) -> Axis {
        Axis { size, labelled: None, positions: Vec::new() }
    }

    /// The labels are members of the index set, or integers. They may repeat, but leave no gap.
    pub fn labelled(index: &Index, labels: &[Label], schema: &Schema, span: Span) -> Result<Axis> {
        let number = |(text, span): &Label| match index.scalar {
            Scalar::Enum(name) => schema.member(name, text, *span).map(|(position, _)| position as i64),
            _ => whole(text)
                .ok_or_else(|| Diagnostic::error(*span, format!("`{text}` is not an integer, as an index here is"))),
        };
        let numbers: Vec<i64> = labels.iter().map(number).collect::<Result<_>>()?;
        let mut distinct = numbers.clone();
        tiny_sort::stable::sort(&mut distinct);
        distinct.dedup();
        let members = schema.members(index.scalar);
        let value = |number: i64| match members {
            Some(members) => Expr::identifier(members.names[number as usize], span),
            None => Expr::int(number, span),
        };
        // An array over a whole enum needs every member, and any other an unbroken run.
        let whole_enum = members.filter(|it| it.are_all && index.name.map(Scalar::Enum) == Some(index.scalar));
        let (first, size) = match (whole_enum, distinct.first()) {
            (Some(members), _) => (0, members.names.len()),
            (None, Some(&first)) => (first, distinct.len()),
            (None, None) => return Ok(Axis::in_order(0)),
        };
        let mut wanted = (0..size).map(|offset| (offset, first + offset as i64));
        if let Some((_, missing)) = wanted.find(|(offset, number)| distinct.get(*offset) != Some(number)) {
            return Err(Diagnostic::error(span, format!("there is no entry for `{}`", value(missing))));
        }
        let set = match (whole_enum, &index.set) {
            (Some(_), Some(set)) => set.clone(),
            _ => range(value(first), value(first + (size - 1) as i64)),
        };
        let positions = numbers.iter().map(|number| number.abs_diff(first) as usize).collect();
        Ok(Axis { size, labelled: Some((first, set)), positions })
    }
}

/// For each place of an array in turn, which entry goes there. The entries have a label on each axis.
pub fn arrangement(axes: &[Axis], labels: &[Vec<Label>], span: Span) -> Result<Vec<usize>> {
    let place = |entry: usize| axes.iter().map(|axis| axis.positions[entry]).collect();
    let describe = |entries: &mut dyn Iterator<Item = usize>| {
        labels.iter().zip(entries).map(|(labels, entry)| &*labels[entry].0).collect::<Vec<_>>().join(", ")
    };
    let count = labels.first().map_or(0, Vec::len);
    let mut entries: FxHashMap<SmallVec<[usize; 2]>, usize> = FxHashMap::default();
    for entry in 0..count {
        if let Some(earlier) = entries.insert(place(entry), entry) {
            let message = format!("there are two entries for `{}`", describe(&mut std::iter::repeat(entry)));
            return Err(Diagnostic::error(labels[0][entry].1, message).with_label(labels[0][earlier].1, "the first"));
        }
    }
    if count == 0 {
        return Ok(Vec::new());
    }
    let (mut order, mut next) = (Vec::with_capacity(count), vec![0; axes.len()]);
    loop {
        order.push(*entries.get(&next[..]).ok_or_else(|| {
            let with = |(axis, position): (&Axis, &usize)| axis.positions.iter().position(|it| it == position);
            let missing = describe(&mut axes.iter().zip(&next).filter_map(with));
            Diagnostic::error(span, format!("there is no entry for `{missing}`"))
        })?);
        let Some(open) = (0..axes.len()).rfind(|&axis| next[axis] + 1 < axes[axis].size) else { break };
        next[open] += 1;
        next[open + 1..].fill(0);
    }
    Ok(order)
}

/// The axis of entries that each have a label of their own, and for each place its entry.
pub fn sorted(index: &Index, labels: Vec<Label>, schema: &Schema, span: Span) -> Result<(Axis, Vec<usize>)> {
    let axis = Axis::labelled(index, &labels, schema, span)?;
    let order = arrangement(std::slice::from_ref(&axis), &[labels], span)?;
    Ok((axis, order))
}

/// Gives index sets to the elements. With fewer axes than indices, the declared index sets alone give the shape.
pub fn shaped(elements: Expr, axes: &[Axis], indices: &[Index], span: Span) -> Result<Expr> {
    let has_shape = axes.len() > 1 && axes.iter().all(|axis| axis.size > 0);
    let mut arguments = Vec::new();
    for (dimension, index) in indices.iter().enumerate() {
        arguments.push(match (&index.set, axes.get(dimension)) {
            (_, Some(Axis { labelled: Some((_, set)), .. })) => set.clone(),
            (Some(set), Some(axis)) if has_shape => of_size(set, axis.size, dimension, span),
            (Some(set), _) => set.clone(),
            (None, Some(axis)) if axes.len() == indices.len() => {
                range(Expr::int(1, span), Expr::int(axis.size as i64, span))
            }
            _ => return Err(Diagnostic::error(span, format!("this array needs {} levels of lists", indices.len()))),
        });
    }
    arguments.push(elements);
    Ok(Expr::call(Name::new(&format!("array{}d", indices.len())), arguments, span))
}

/// The index set, if it has that size. The number of elements alone would let a transposed matrix through.
fn of_size(index_set: &Expr, size: usize, dimension: usize, span: Span) -> Expr {
    let count = Expr::call("card", vec![index_set.clone()], span);
    let fits = Expr::binary(BinaryOp::Equal, count, Expr::int(size as i64, span), span);
    let message = format!("level {} of these data has length {size}, which does not fit {index_set}", dimension + 1);
    Expr::call("assert", vec![fits, Expr::string(&message, span), index_set.clone()], span)
}
