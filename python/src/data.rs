//! Python's objects as data.

use clpzinc::{EnumMember, Set, Value};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyFrozenSet, PyInt, PyList, PyRange, PySet, PyString, PyTuple};

use crate::values::Classes;

/// It keeps a list that contains itself from overflowing the stack.
const DEEPEST_NESTING: u32 = 64;

pub struct Reader<'py> {
    classes: Classes<'py>,
    enum_class: Bound<'py, PyAny>,
    /// Rewrites any other object, such as a data frame, in the types that are known here.
    simplify: Bound<'py, PyAny>,
}

impl<'py> Reader<'py> {
    pub fn new(simplify: Bound<'py, PyAny>) -> PyResult<Reader<'py>> {
        let py = simplify.py();
        Ok(Reader { classes: Classes::new(py)?, enum_class: py.import("enum")?.getattr("Enum")?, simplify })
    }

    /// The types are tested exactly, since a member of an `IntEnum` is an `int` too.
    pub fn value(&self, object: &Bound<'py, PyAny>, depth: u32) -> PyResult<Value> {
        if depth > DEEPEST_NESTING {
            return Err(PyValueError::new_err(format!("it is nested more than {DEEPEST_NESTING} deep")));
        }
        Ok(if object.is_exact_instance_of::<PyInt>() {
            Value::Int(integer(object)?)
        } else if object.is_exact_instance_of::<PyFloat>() {
            Value::Float(object.extract()?)
        } else if object.is_exact_instance_of::<PyBool>() {
            Value::Bool(object.extract()?)
        } else if object.is_exact_instance_of::<PyString>() {
            Value::String(object.extract()?)
        } else if object.is_none() {
            Value::Absent
        } else if object.is_exact_instance_of::<PyList>() {
            Value::List(self.each(object, depth)?)
        } else if object.is_exact_instance_of::<PyTuple>() {
            Value::Tuple(self.each(object, depth)?)
        } else if object.is_exact_instance_of::<PySet>() || object.is_exact_instance_of::<PyFrozenSet>() {
            Value::Set(Set::Members(self.each(object, depth)?))
        } else if let Ok(dict) = object.cast_exact::<PyDict>() {
            let entry = |(key, value)| Ok((self.value(&key, depth + 1)?, self.value(&value, depth + 1)?));
            Value::Map(dict.iter().map(entry).collect::<PyResult<_>>()?)
        } else if object.is_exact_instance_of::<PyRange>() && object.getattr("step")?.eq(1)? {
            (integer(&object.getattr("start")?)?..=integer(&object.getattr("stop")?.sub(1)?)?).into()
        } else {
            self.instance(object, depth)?
        })
    }

    fn instance(&self, object: &Bound<'py, PyAny>, depth: u32) -> PyResult<Value> {
        Ok(if object.is_instance(&self.enum_class)? {
            Value::member(object.getattr("name")?.extract::<String>()?)
        } else if object.is_instance(&self.classes.constructed)? {
            let (name, argument) = object.extract()?;
            EnumMember::Constructed(name, self.value(&argument, depth + 1)?.into()).into()
        } else if object.is_instance(&self.classes.anonymous)? {
            let (name, position) = object.extract()?;
            EnumMember::Anonymous(name, position).into()
        } else if object.is_instance(&self.classes.annotation)? {
            let (name, arguments) = object.extract()?;
            Value::Annotation(name, self.each(&arguments, depth)?)
        } else if object.is_instance_of::<PyTuple>() && object.hasattr("_fields")? {
            let names: Vec<String> = object.getattr("_fields")?.extract()?;
            Value::Record(names.into_iter().zip(self.each(object, depth)?).collect())
        } else {
            self.value(&self.simplify.call1((object,))?, depth + 1)?
        })
    }

    fn each(&self, items: &Bound<'py, PyAny>, depth: u32) -> PyResult<Vec<Value>> {
        items.try_iter()?.map(|item| self.value(&item?, depth + 1)).collect()
    }
}

fn integer(object: &Bound<'_, PyAny>) -> PyResult<i64> {
    object.extract().map_err(|_| PyOverflowError::new_err("an integer does not fit in 64 bits"))
}
