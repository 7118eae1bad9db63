//! The values of search expressions.

use std::cmp::Ordering;
use std::fmt;

/// An exact integer, or a float that may be infinite but is never NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    Int(i64),
    Float(f64),
}

/// 2^63, the least float above every `i64`.
const INTEGER_LIMIT: f64 = -(i64::MIN as f64);

impl Number {
    /// The two extreme integers are the infinities.
    #[inline]
    pub fn of_word(word: i64) -> Number {
        match word {
            i64::MAX => Number::Float(f64::INFINITY),
            i64::MIN => Number::Float(f64::NEG_INFINITY),
            _ => Number::Int(word),
        }
    }

    pub fn to_word(self) -> Option<i64> {
        match self {
            Number::Float(f64::INFINITY) => Some(i64::MAX),
            Number::Float(f64::NEG_INFINITY) => Some(i64::MIN),
            _ => self.to_integer(),
        }
    }

    pub fn to_float(self) -> f64 {
        match self {
            Number::Int(value) => value as f64,
            Number::Float(value) => value,
        }
    }

    /// The integer that it equals, if there is one.
    pub fn to_integer(self) -> Option<i64> {
        match self {
            Number::Int(value) => Some(value),
            Number::Float(value) => {
                (value.fract() == 0.0 && (-INTEGER_LIMIT..INTEGER_LIMIT).contains(&value)).then_some(value as i64)
            }
        }
    }

    pub fn is_true(self) -> bool {
        self != Number::Int(0)
    }

    pub fn floor(self) -> Number {
        self.rounded(f64::floor)
    }

    pub fn ceil(self) -> Number {
        self.rounded(f64::ceil)
    }

    fn rounded(self, round: fn(f64) -> f64) -> Number {
        let Number::Float(value) = self else { return self };
        let whole = Number::Float(round(value));
        whole.to_integer().map_or(whole, Number::Int)
    }

    #[inline]
    pub fn compare(self, other: Number) -> Ordering {
        match (self, other) {
            (Number::Int(left), Number::Int(right)) => left.cmp(&right),
            (Number::Int(left), Number::Float(right)) => compare_exactly(left, right),
            (Number::Float(left), Number::Int(right)) => compare_exactly(right, left).reverse(),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(&right).unwrap_or(Ordering::Equal),
        }
    }
}

/// Converting the integer to a float would round it.
fn compare_exactly(integer: i64, float: f64) -> Ordering {
    let fraction = if float > float.floor() { Ordering::Less } else { Ordering::Equal };
    i128::from(integer).cmp(&(float.floor() as i128)).then(fraction)
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.compare(*other).is_eq()
    }
}

impl From<bool> for Number {
    fn from(truth: bool) -> Self {
        Number::Int(truth.into())
    }
}

impl From<u64> for Number {
    fn from(count: u64) -> Self {
        i64::try_from(count).map_or(Number::Float(count as f64), Number::Int)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Number::Int(value) => write!(formatter, "{value}"),
            Number::Float(f64::INFINITY) => formatter.write_str("infinity"),
            Number::Float(f64::NEG_INFINITY) => formatter.write_str("-infinity"),
            Number::Float(value) => write!(formatter, "{value:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Number::{Float, Int};

    #[test]
    fn integers_and_floats_compare_without_rounding() {
        let large = 1 << 60;
        assert!(Int(large + 1).compare(Float(large as f64)).is_gt());
        assert!(Int(i64::MAX).compare(Float(f64::INFINITY)).is_lt());
        assert!(Int(i64::MIN).compare(Float(f64::NEG_INFINITY)).is_gt());
        assert!(Int(-2).compare(Float(-1.5)).is_lt());
        assert!(Int(-1).compare(Float(-1.5)).is_gt());
        assert_eq!(Int(3), Float(3.0));
    }

    #[test]
    fn only_whole_floats_in_range_are_integers() {
        assert_eq!(Float(-4.0).to_integer(), Some(-4));
        assert_eq!(Float(0.5).to_integer(), None);
        assert_eq!(Float(i64::MAX as f64).to_integer(), None);
        assert_eq!(Float(f64::INFINITY).floor().to_integer(), None);
    }
}
