//! Reading the arguments of a built-in function. The type checker has passed them, so a mismatch means that
//! a model declared a function of its own under a built-in's name.

use crate::eval::arithmetic::to_float;
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::value::{Array, Set, Value};

#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Value]);

pub fn mismatch() -> Fault {
    Fault::error("this built-in function does not take such arguments")
}

impl<'a> Arguments<'a> {
    pub fn value(self, position: usize) -> Evaluated<&'a Value> {
        self.0.get(position).ok_or_else(mismatch)
    }

    pub fn int(self, position: usize) -> Evaluated<i64> {
        self.value(position)?.as_int().ok_or_else(mismatch)
    }

    pub fn float(self, position: usize) -> Evaluated<f64> {
        match self.value(position)? {
            Value::Float(value) => Ok(*value),
            _ => self.int(position).map(to_float),
        }
    }

    pub fn string(self, position: usize) -> Evaluated<&'a str> {
        match self.value(position)? {
            Value::String(text) => Ok(text),
            _ => Err(mismatch()),
        }
    }

    pub fn set(self, position: usize) -> Evaluated<&'a Set> {
        match self.value(position)? {
            Value::Set(set) => Ok(set),
            _ => Err(mismatch()),
        }
    }

    pub fn array(self, position: usize) -> Evaluated<&'a Array> {
        match self.value(position)? {
            Value::Array(array) => Ok(array),
            _ => Err(mismatch()),
        }
    }

    /// The elements of an array, each read by `read`, which is one of the methods above.
    pub fn elements<T>(self, position: usize, read: fn(Self, usize) -> Evaluated<T>) -> Evaluated<Vec<T>> {
        let elements = &self.array(position)?.elements;
        (0..elements.len()).map(|element| read(Arguments(elements), element)).collect()
    }
}
