//! The kinds of value, and how to look inside one.

use std::ops::RangeInclusive;

/// A fixed value of MiniZinc's. Most Rust values turn into one by `into`.
///
/// A solution has each value in the type that the model declares. Data are looser, since they are read by that type:
/// a string may name a member of an enum, and a [`Value::List`] may stand for an array, a set or a tuple.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `<>`, of an optional type.
    Absent,
    /// A Boolean.
    Bool(bool),
    /// An integer. `i64::MAX` and `i64::MIN` stand for the infinities.
    Int(i64),
    /// A float.
    Float(f64),
    /// A string.
    String(String),
    /// A member of an enum.
    Member(EnumMember),
    /// A set.
    Set(Set),
    /// An array with its index sets.
    Array(Array),
    /// A tuple.
    Tuple(Vec<Value>),
    /// A record. In a solution its fields are sorted by name.
    Record(Vec<(String, Value)>),
    /// An annotation: its name and its arguments.
    Annotation(String, Vec<Value>),
    /// Only in data: the members of an enum or a set, the fields of a tuple, or the elements or rows of an array.
    List(Vec<Value>),
    /// Only in data: the fields of a record, or the elements or rows of an array by their indices, in any order.
    /// A key may be a tuple of indices.
    Map(Vec<(Value, Value)>),
}

/// A member of an enum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EnumMember {
    /// `Red`.
    Named(String),
    /// `Plain(Red)`: a constructor and its argument. Among the members that define an enum, the argument is a set.
    Constructed(String, Box<Value>),
    /// `to_enum(Slot, 2)`: the enum, and a position in it from 1.
    Anonymous(String, i64),
}

/// A set. In a solution its parts are ascending, and its ranges do not touch.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Set {
    /// Of integers.
    Ints(Vec<RangeInclusive<i64>>),
    /// Of floats.
    Floats(Vec<RangeInclusive<f64>>),
    /// Of Booleans or members of an enum, one by one. Data may list numbers in this way too.
    Members(Vec<Value>),
}

/// An array of any number of dimensions.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// For each dimension, one range of integers, or members that follow each other in their enum.
    pub index_sets: Vec<Set>,
    /// Row by row: the last index changes fastest.
    pub elements: Vec<Value>,
}

impl Value {
    /// The member of an enum that has this name.
    pub fn member(name: impl Into<String>) -> Value {
        Value::Member(EnumMember::Named(name.into()))
    }

    /// The Boolean, if it is one.
    pub fn as_bool(&self) -> Option<bool> {
        if let Value::Bool(value) = *self { Some(value) } else { None }
    }

    /// The integer, if it is one.
    pub fn as_int(&self) -> Option<i64> {
        if let Value::Int(value) = *self { Some(value) } else { None }
    }

    /// The float, if it is one.
    pub fn as_float(&self) -> Option<f64> {
        if let Value::Float(value) = *self { Some(value) } else { None }
    }

    /// A string, or the name of a member of an enum.
    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) | Value::Member(EnumMember::Named(text)) = self { Some(text) } else { None }
    }

    /// The set, if it is one.
    pub fn as_set(&self) -> Option<&Set> {
        if let Value::Set(set) = self { Some(set) } else { None }
    }

    /// The array, if it is one.
    pub fn as_array(&self) -> Option<&Array> {
        if let Value::Array(array) = self { Some(array) } else { None }
    }

    /// The elements of an array of integers, row by row.
    pub fn to_ints(&self) -> Option<Vec<i64>> {
        self.as_array()?.elements.iter().map(Value::as_int).collect()
    }

    /// A field of a record.
    pub fn field(&self, name: &str) -> Option<&Value> {
        let Value::Record(fields) = self else { return None };
        fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }
}

impl Set {
    /// The number of members. There is no such number for a set of floats, or for one that is too large to count.
    pub fn card(&self) -> Option<usize> {
        match self {
            Set::Ints(ranges) => ranges.iter().try_fold(0, |count: usize, range| count.checked_add(length(range)?)),
            Set::Floats(_) => None,
            Set::Members(members) => Some(members.len()),
        }
    }

    /// Whether the value is a member.
    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Set::Ints(ranges), Value::Int(value)) => ranges.iter().any(|range| range.contains(value)),
            (Set::Floats(ranges), Value::Float(value)) => ranges.iter().any(|range| range.contains(value)),
            (Set::Members(members), _) => members.contains(value),
            _ => false,
        }
    }

    /// Where an index stands in this index set, from 0.
    fn position(&self, index: &Value) -> Option<usize> {
        match (self, index) {
            (Set::Ints(ranges), Value::Int(index)) => {
                ranges.first().filter(|range| range.contains(index))?.start().abs_diff(*index).try_into().ok()
            }
            (Set::Members(members), Value::String(name)) => members.iter().position(|it| it.as_str() == Some(name)),
            (Set::Members(members), _) => members.iter().position(|member| member == index),
            _ => None,
        }
    }
}

fn length(range: &RangeInclusive<i64>) -> Option<usize> {
    if range.is_empty() { Some(0) } else { range.start().abs_diff(*range.end()).checked_add(1)?.try_into().ok() }
}

impl Array {
    /// The element at these indices, which are the model's own: `get(&[0.into(), "Tue".into()])`.
    pub fn get(&self, indices: &[Value]) -> Option<&Value> {
        let mut dimensions = self.index_sets.iter().zip(indices);
        let offset = dimensions.try_fold(0, |offset: usize, (set, index)| {
            offset.checked_mul(set.card()?)?.checked_add(set.position(index)?)
        });
        self.elements.get(offset.filter(|_| indices.len() == self.index_sets.len())?)
    }
}
