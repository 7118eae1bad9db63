//! The operators of search expressions, on numbers.

use std::cmp::Ordering;

use crate::search::number::Number;

/// Why an operation has no result.
#[derive(Debug, PartialEq)]
pub(crate) struct Fault {
    pub reason: String,
    /// Mathematics has none either, as for a division by zero.
    pub is_undefined: bool,
}

/// A comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
    /// `=`
    Equal,
    /// `!=`
    Different,
}

impl Relation {
    /// The relation with its sides exchanged.
    #[must_use]
    pub fn mirrored(self) -> Relation {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::Different => self,
        }
    }

    /// The relation that holds wherever this one does not.
    #[must_use]
    pub fn negated(self) -> Relation {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            Self::Equal => Self::Different,
            Self::Different => Self::Equal,
        }
    }

    #[inline]
    pub(crate) fn holds(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
            Self::Equal => ordering.is_eq(),
            Self::Different => ordering.is_ne(),
        }
    }
}

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnaryOperator {
    /// The opposite.
    Negate,
    /// The absolute value.
    Abs,
    /// Rounds down.
    Floor,
    /// Rounds up.
    Ceil,
    /// 1 for 0, and 0 for any other.
    Not,
    /// The term with this number, from 1, of the sequence 1, 1, 2, 1, 1, 2, 4, 1, ...
    Luby,
}

impl UnaryOperator {
    pub(crate) fn apply(self, operand: Number) -> Result<Number, Fault> {
        match self {
            Self::Abs if operand.compare(Number::Int(0)).is_ge() => Ok(operand),
            Self::Negate | Self::Abs => BinaryOperator::Subtract.apply(Number::Int(0), operand),
            Self::Floor => Ok(operand.floor()),
            Self::Ceil => Ok(operand.ceil()),
            Self::Not => Ok((!operand.is_true()).into()),
            Self::Luby => match operand.to_integer() {
                Some(index @ 1..) => Ok(luby(index.unsigned_abs()).into()),
                _ => {
                    Err(Fault { reason: format!("the Luby sequence has no term number {operand}"), is_undefined: true })
                }
            },
        }
    }
}

/// The term of Luby's sequence at `index`, which counts from 1.
pub(crate) fn luby(mut index: u64) -> u64 {
    // The first 2^k - 1 terms are the first 2^(k-1) - 1 twice over, and then 2^(k-1).
    loop {
        let half = 1 << index.ilog2();
        if index - half == half - 1 {
            return half;
        }
        index -= half - 1;
    }
}

/// A function of two numbers. Its result is an integer if both are, unless the variant says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BinaryOperator {
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product.
    Multiply,
    /// The exact quotient, which may be a fraction.
    Divide,
    /// The quotient rounded towards zero.
    Quotient,
    /// What `Quotient` leaves, with the sign of the left operand.
    Remainder,
    /// The power, which may be a fraction if the exponent is negative.
    Power,
    /// The lesser.
    Min,
    /// The greater.
    Max,
}

impl BinaryOperator {
    pub(crate) fn apply(self, left: Number, right: Number) -> Result<Number, Fault> {
        let fault = |fault: &str, is_undefined| Fault {
            reason: format!("`{left} {} {right}` {fault}, in a search expression", self.symbol()),
            is_undefined,
        };
        if matches!(self, Self::Divide | Self::Quotient | Self::Remainder) && !right.is_true() {
            return Err(fault("divides by zero", true));
        }
        match (self, left, right) {
            (Self::Min, ..) => Ok(if right.compare(left).is_lt() { right } else { left }),
            (Self::Max, ..) => Ok(if right.compare(left).is_gt() { right } else { left }),
            (_, Number::Int(left), Number::Int(right)) if self.is_integral(left, right) => {
                self.on_integers(left, right).map(Number::Int).ok_or_else(|| fault("overflows 64 bits", false))
            }
            _ => match self.on_floats(left.to_float(), right.to_float()) {
                result if result.is_nan() => Err(fault("is undefined", true)),
                result => Ok(Number::Float(result)),
            },
        }
    }

    fn is_integral(self, left: i64, right: i64) -> bool {
        match self {
            Self::Divide => left.wrapping_rem(right) == 0,
            Self::Power => right >= 0,
            _ => true,
        }
    }

    /// `None` for an overflow or a division by zero.
    #[inline]
    pub(crate) fn on_integers(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide | Self::Quotient => left.checked_div(right),
            Self::Remainder => (right != 0).then(|| left.wrapping_rem(right)),
            // Past 64 only the parity of the exponent matters: the power is -1, 0, 1 or too large.
            Self::Power => left.checked_pow(right.min(64 + right % 2) as u32),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
        }
    }

    fn on_floats(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Quotient => (left / right).trunc(),
            Self::Remainder => left % right,
            Self::Power => left.powf(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        }
    }

    fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Quotient => "div",
            Self::Remainder => "mod",
            Self::Power => "^",
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::BinaryOperator::{Add, Divide, Multiply, Power, Quotient, Remainder, Subtract};
    use super::{UnaryOperator, luby};
    use crate::search::number::Number::{Float, Int};

    #[test]
    fn the_luby_sequence() {
        let terms: Vec<u64> = (1..=15).map(luby).collect();
        assert_eq!(terms, [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
        assert_eq!(luby(u64::MAX), 1 << 63);
    }

    #[test]
    fn integers_stay_exact() {
        let large = (1 << 60) + 1;
        assert_eq!(Add.apply(Int(large), Int(2)), Ok(Int(large + 2)));
        assert_eq!(Divide.apply(Int(3 * large), Int(3)), Ok(Int(large)));
        assert_eq!(Divide.apply(Int(3), Int(2)), Ok(Float(1.5)));
        assert_eq!(Quotient.apply(Int(-7), Int(2)), Ok(Int(-3)));
        assert_eq!(Remainder.apply(Int(-7), Int(2)), Ok(Int(-1)));
        assert_eq!(Power.apply(Int(-1), Int(large)), Ok(Int(-1)));
        assert_eq!(Power.apply(Int(2), Int(-1)), Ok(Float(0.5)));
    }

    #[test]
    fn what_has_no_value_is_an_error() {
        assert!(Multiply.apply(Int(i64::MAX), Int(2)).is_err());
        assert!(Power.apply(Int(2), Int(1 << 40)).is_err());
        assert!(Quotient.apply(Int(1), Int(0)).is_err());
        assert!(Divide.apply(Int(i64::MIN), Int(-1)).is_err());
        assert!(Subtract.apply(Float(f64::INFINITY), Float(f64::INFINITY)).is_err());
        assert!(UnaryOperator::Abs.apply(Int(i64::MIN)).is_err());
        assert!(UnaryOperator::Luby.apply(Int(0)).is_err());
    }
}
