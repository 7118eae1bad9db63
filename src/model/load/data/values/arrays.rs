//! Gives the elements of an array their places: by its own index sets, by their order, or by their keys.

use super::reader::{Reader, described};
use crate::diagnostics::Result;
use crate::model::load::data::axis::{Axis, Label, arrangement, shaped};
use crate::model::load::data::elements::Elements;
use crate::model::load::data::form::{Form, Index, Scalar};
use crate::model::load::sets::range;
use crate::syntax::ast::{Expr, Name};
use crate::value::{Array, EnumMember, Set, Value};

/// A range that stands for a row of an array is written out, so a slip must not fill the memory.
const LONGEST_RANGE_AS_ROW: usize = 10_000_000;

/// An array that is being read from lists and maps.
struct Rows<'a> {
    indices: &'a [Index],
    element: &'a Form,
    /// The first row at each level sets what the others must be like.
    axes: Vec<Option<Axis>>,
    elements: Elements,
}

impl Reader<'_> {
    /// An array that brings its own index sets.
    pub fn indexed_array(&self, array: &Array, element: &Form) -> Result<Expr> {
        let index_set = |set: &Set| match set {
            Set::Ints(ranges) if let [only] = &ranges[..] => {
                Ok(range(Expr::int(*only.start(), self.span), Expr::int(*only.end(), self.span)))
            }
            // A set would forget their order, and the elements would silently go to other indices.
            Set::Members(members) if !members.is_sorted_by(|left, right| self.may_precede(left, right)) => {
                Err(self.error("the members of an index set must be in ascending order".to_owned()))
            }
            _ => self.set(set, Scalar::Unclear),
        };
        let mut arguments: Vec<Expr> = array.index_sets.iter().map(index_set).collect::<Result<_>>()?;
        let mut elements = Elements::default();
        for value in &array.elements {
            elements.push(self.value(value, element)?);
        }
        arguments.push(elements.into_array(self.span));
        Ok(Expr::call(Name::new(&format!("array{}d", array.index_sets.len())), arguments, self.span))
    }

    fn may_precede(&self, left: &Value, right: &Value) -> bool {
        let rank = |index: &Value| match index {
            Value::Int(number) | Value::Member(EnumMember::Anonymous(_, number)) => Some(*number),
            _ => self.schema.position_of_member(Name::new(index.as_str()?)).map(|position| position as i64),
        };
        match (left, right) {
            (
                Value::Member(EnumMember::Constructed(one, left)),
                Value::Member(EnumMember::Constructed(other, right)),
            ) => one != other || self.may_precede(left, right),
            _ => rank(left).zip(rank(right)).is_none_or(|(left, right)| left < right),
        }
    }

    /// Nested lists take on the declared index sets, and the keys of a map say where its values go.
    pub fn array(&self, value: &Value, indices: &[Index], element: &Form) -> Result<Expr> {
        let is_row = |part: &Value| match part {
            Value::Tuple(_) => !matches!(element, Form::Tuple(_)),
            Value::Set(_) => !matches!(element, Form::Set(_)),
            _ => matches!(part, Value::List(_) | Value::Map(_)),
        };
        // An array of several dimensions may also be given as one list.
        let is_flat = matches!(value, Value::List(parts) if parts.first().is_some_and(|first| !is_row(first)));
        let levels = if is_flat { 1 } else { indices.len() };
        let axes = (0..levels).map(|_| None).collect();
        let mut rows = Rows { indices, element, axes, elements: Elements::default() };
        self.row(value, 0, &mut rows)?;
        let axes: Vec<Axis> = rows.axes.into_iter().map(|axis| axis.unwrap_or(Axis::in_order(0))).collect();
        shaped(rows.elements.into_array(self.span), &axes, indices, self.span)
    }

    fn row(&self, row: &Value, level: usize, rows: &mut Rows) -> Result<()> {
        let axes = match row {
            _ if level == rows.axes.len() => return self.value(row, rows.element).map(|it| rows.elements.push(it)),
            Value::List(parts) | Value::Tuple(parts) => {
                parts.iter().try_for_each(|part| self.row(part, level + 1, rows))?;
                vec![Axis::in_order(parts.len())]
            }
            Value::Set(set @ Set::Ints(ranges))
                if let ([only], Some(size @ ..=LONGEST_RANGE_AS_ROW)) = (&ranges[..], set.card()) =>
            {
                only.clone().try_for_each(|number| self.row(&Value::Int(number), level + 1, rows))?;
                vec![Axis::in_order(size)]
            }
            Value::Map(entries) => self.keyed_row(entries, level, rows)?,
            _ if level == 0 => return Err(self.error(format!("expected an array, found {}", described(row)))),
            _ => return Err(self.error(format!("expected a row of an array, found {}", described(row)))),
        };
        for (known, axis) in rows.axes[level..].iter_mut().zip(axes) {
            match (&*known, &axis.labelled) {
                (Some(first), _) if first.size != axis.size => {
                    return Err(self.error(format!("one row has {} entries and another {}", first.size, axis.size)));
                }
                (Some(Axis { labelled: Some((first, _)), .. }), Some((own, _))) if first != own => {
                    return Err(self.error("the rows differ in their keys".to_owned()));
                }
                (Some(_), None) => {}
                _ => *known = Some(axis),
            }
        }
        Ok(())
    }

    /// Gives an axis for each index that a key has.
    fn keyed_row(&self, entries: &[(Value, Value)], level: usize, rows: &mut Rows) -> Result<Vec<Axis>> {
        let width = entries.first().map_or(1, |entry| indices_of(&entry.0).len());
        if !(1..=rows.axes.len() - level).contains(&width) || entries.iter().any(|it| indices_of(&it.0).len() != width)
        {
            return Err(self.error(format!("the keys do not fit an array of {} dimensions", rows.axes.len())));
        }
        let labels = |dimension| entries.iter().map(|entry| self.label(&indices_of(&entry.0)[dimension])).collect();
        let labels: Vec<Vec<Label>> = (0..width).map(labels).collect::<Result<_>>()?;
        let axes = labels.iter().zip(&rows.indices[level..]);
        let axes = axes.map(|(labels, index)| Axis::labelled(index, labels, self.schema, self.span));
        let axes: Vec<Axis> = axes.collect::<Result<_>>()?;
        for entry in arrangement(&axes, &labels, self.span)? {
            self.row(&entries[entry].1, level + width, rows)?;
        }
        Ok(axes)
    }

    fn label<'v>(&self, key: &'v Value) -> Result<Label<'v>> {
        let text = key.as_str().map(Into::into).or_else(|| key.as_int().map(|number| number.to_string().into()));
        let unfit = || match key {
            Value::Member(_) => {
                self.error("a member without a name cannot be a key".to_owned()).with_help("give the array as a list")
            }
            _ => self.error(format!("expected an integer or a name as a key, found {}", described(key))),
        };
        Ok((text.ok_or_else(unfit)?, self.span))
    }
}

fn indices_of(key: &Value) -> &[Value] {
    if let Value::Tuple(indices) = key { indices } else { std::slice::from_ref(key) }
}
