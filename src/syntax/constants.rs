//! The elements of a long array or set of data, kept in a fifth of the room that their nodes would take.

use std::rc::Rc;

use crate::int_set::IntSet;

/// A shorter array gains too little.
const FEWEST_CONSTANTS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub enum Constants {
    Bools(Vec<bool>),
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    /// The evaluator shares these, and makes no copies.
    Sets(Vec<Rc<IntSet>>),
    /// Not an array, but one long set.
    Members(Rc<IntSet>),
}

/// The float that is equal to an integer, if that is small enough to be sure of one.
fn exact_float(value: i64) -> Option<f64> {
    (value.unsigned_abs() < 1 << f64::MANTISSA_DIGITS).then_some(value as f64)
}

impl Default for Constants {
    fn default() -> Constants {
        Constants::Ints(Vec::new())
    }
}

/// Integers among floats become floats. Each `push` gives nothing if the value cannot join those before it.
impl Constants {
    pub fn len(&self) -> usize {
        match self {
            Constants::Bools(values) => values.len(),
            Constants::Ints(values) => values.len(),
            Constants::Floats(values) => values.len(),
            Constants::Sets(sets) => sets.len(),
            Constants::Members(_) => 1,
        }
    }

    /// Whether this form is worth having.
    pub fn is_long(&self) -> bool {
        FEWEST_CONSTANTS
            <= match self {
                Constants::Sets(sets) => sets.iter().map(|set| 1 + set.ranges().len()).sum(),
                Constants::Members(set) => set.card().try_into().unwrap_or(usize::MAX),
                _ => self.len(),
            }
    }

    pub fn push_set(&mut self, set: Rc<IntSet>) -> Option<()> {
        match self {
            Constants::Sets(sets) => sets.push(set),
            _ if self.len() == 0 => *self = Constants::Sets(vec![set]),
            _ => return None,
        }
        Some(())
    }

    pub fn push_bool(&mut self, value: bool) -> Option<()> {
        match self {
            Constants::Bools(values) => values.push(value),
            _ if self.len() == 0 => *self = Constants::Bools(vec![value]),
            _ => return None,
        }
        Some(())
    }

    #[inline]
    pub fn push_int(&mut self, value: i64) -> Option<()> {
        match self {
            Constants::Ints(values) => values.push(value),
            Constants::Floats(values) => values.push(exact_float(value)?),
            _ => return None,
        }
        Some(())
    }

    pub fn push_float(&mut self, value: f64) -> Option<()> {
        if let Constants::Ints(values) = self {
            *self = Constants::Floats(values.iter().copied().map(exact_float).collect::<Option<_>>()?);
        }
        let Constants::Floats(values) = self else { return None };
        values.push(value);
        Some(())
    }
}
