//! A solution's values as Python's objects.

use std::ops::RangeInclusive;

use clpzinc::{EnumMember, Set, Value, Values};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyRange, PySet, PyString, PyTuple};

/// A set with more integers than this is given by its ranges.
const MOST_LISTED: usize = 1_000_000;

/// Those of `clpzinc.types`.
pub struct Classes<'py> {
    pub anonymous: Bound<'py, PyAny>,
    pub constructed: Bound<'py, PyAny>,
    pub annotation: Bound<'py, PyAny>,
}

impl<'py> Classes<'py> {
    pub fn new(py: Python<'py>) -> PyResult<Classes<'py>> {
        let types = py.import("clpzinc.types")?;
        let (anonymous, constructed) = (types.getattr("AnonEnum")?, types.getattr("ConstrEnum")?);
        Ok(Classes { anonymous, constructed, annotation: types.getattr("Annotation")? })
    }
}

type Object<'py> = PyResult<Bound<'py, PyAny>>;

pub struct Writer<'py> {
    py: Python<'py>,
    classes: Classes<'py>,
    /// By name, the members of the enums that were given as Python's.
    members: Bound<'py, PyDict>,
}

impl<'py> Writer<'py> {
    pub fn new(members: Bound<'py, PyDict>) -> PyResult<Writer<'py>> {
        Ok(Writer { py: members.py(), classes: Classes::new(members.py())?, members })
    }

    pub fn values(&self, values: &Values) -> Object<'py> {
        self.dict(values.iter())
    }

    fn dict<'v>(&self, mut entries: impl Iterator<Item = (&'v str, &'v Value)>) -> Object<'py> {
        let dict = PyDict::new(self.py);
        entries.try_for_each(|(name, value)| dict.set_item(PyString::intern(self.py, name), self.object(value)?))?;
        Ok(dict.into_any())
    }

    fn object(&self, value: &Value) -> Object<'py> {
        let py = self.py;
        match value {
            Value::Absent => Ok(py.None().into_bound(py)),
            Value::Bool(truth) => truth.into_bound_py_any(py),
            Value::Int(i64::MAX) => f64::INFINITY.into_bound_py_any(py),
            Value::Int(i64::MIN) => f64::NEG_INFINITY.into_bound_py_any(py),
            Value::Int(number) => number.into_bound_py_any(py),
            Value::Float(number) => number.into_bound_py_any(py),
            Value::String(text) => text.into_bound_py_any(py),
            Value::Member(EnumMember::Named(name)) => {
                self.members.get_item(name)?.map_or_else(|| name.into_bound_py_any(py), Ok)
            }
            Value::Member(EnumMember::Constructed(name, argument)) => {
                self.classes.constructed.call1((name, self.object(argument)?))
            }
            Value::Member(EnumMember::Anonymous(name, position)) => self.classes.anonymous.call1((name, position)),
            Value::Set(set @ Set::Ints(ranges)) => self.integer_set(ranges, set.card()),
            Value::Set(Set::Floats(ranges)) if ranges.iter().all(|range| range.start() == range.end()) => {
                Ok(PySet::new(py, ranges.iter().map(RangeInclusive::start))?.into_any())
            }
            Value::Set(Set::Floats(ranges)) => {
                Ok(PyList::new(py, ranges.iter().map(|range| (range.start(), range.end())))?.into_any())
            }
            Value::Set(Set::Members(members)) => Ok(PySet::new(py, self.each(members)?)?.into_any()),
            Value::Array(array) => self.rows(&array.index_sets, &array.elements),
            Value::Tuple(fields) => Ok(PyTuple::new(py, self.each(fields)?)?.into_any()),
            Value::Record(fields) => self.dict(fields.iter().map(|(name, value)| (name.as_str(), value))),
            Value::Annotation(name, arguments) if arguments.is_empty() => name.into_bound_py_any(py),
            Value::Annotation(name, arguments) => {
                self.classes.annotation.call1((name, PyTuple::new(py, self.each(arguments)?)?))
            }
            _ => unreachable!("a solution holds {value:?}, for which Python has no form"),
        }
    }

    fn each(&self, values: &[Value]) -> PyResult<Vec<Bound<'py, PyAny>>> {
        values.iter().map(|value| self.object(value)).collect()
    }

    /// A level of lists for each dimension.
    fn rows(&self, index_sets: &[Set], elements: &[Value]) -> Object<'py> {
        let rows = match index_sets {
            [outer, inner @ ..] if !inner.is_empty() => {
                let count = outer.card().filter(|&count| count <= elements.len().max(MOST_LISTED)).unwrap_or(0);
                let size = elements.len().checked_div(count).unwrap_or(0);
                (0..count).map(|row| self.rows(inner, &elements[row * size..][..size])).collect::<PyResult<_>>()?
            }
            _ => self.each(elements)?,
        };
        Ok(PyList::new(self.py, rows)?.into_any())
    }

    fn integer_set(&self, ranges: &[RangeInclusive<i64>], card: Option<usize>) -> Object<'py> {
        let range =
            |it: &RangeInclusive<i64>| self.py.get_type::<PyRange>().call1((it.start(), i128::from(*it.end()) + 1));
        match ranges {
            _ if card.is_some_and(|card| card <= MOST_LISTED) => {
                Ok(PySet::new(self.py, ranges.iter().cloned().flatten())?.into_any())
            }
            [only] => range(only),
            _ => ranges.iter().map(range).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(self.py),
        }
    }
}
