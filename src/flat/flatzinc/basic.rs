//! Writes the integer functions with the builtins that every solver has: a product only of numbers that are not negative,
//! and a maximum or minimum only of two.

use super::text::{List, Scalar};
use super::variables::{Signed, Writer};
use crate::eval::arithmetic::{is_finite, power};
use crate::flat::literal::Operand;
use crate::flat::operator::Function;
use crate::int_set::{INFINITY, IntSet};

/// A power with a variable exponent is written as a table of at most so many entries.
const LARGEST_TABLE: u64 = 100_000;

/// An integer of the FlatZinc with its bounds.
#[derive(Clone, Copy)]
struct Number {
    scalar: Scalar,
    low: i64,
    high: i64,
}

impl Number {
    fn size(self) -> i64 {
        self.low.saturating_abs().max(self.high)
    }
}

impl Writer<'_> {
    /// There is no way to write a power whose variable exponent and base have too many values.
    pub fn basic_function(&mut self, function: Function, arguments: &[Operand], result: Operand) -> Option<()> {
        let numbers: Vec<Number> = arguments.iter().map(|&argument| self.number(argument)).collect();
        let result = self.number(result);
        match (function, &numbers[..]) {
            (Function::Times, &[left, right]) => {
                let (one, other) = (self.magnitude(left), self.magnitude(right));
                let product = self.natural_product(one, other, result.size());
                self.give_sign(product, &[left, right], result);
            }
            (Function::Div | Function::Mod, &[dividend, divisor]) => {
                let [quotient, remainder] = self.natural_division(dividend, divisor);
                match function {
                    Function::Div => self.give_sign(quotient, &[dividend, divisor], result),
                    _ => self.give_sign(remainder, &[dividend], result),
                }
            }
            (Function::Pow, &[base, Number { low: exponent @ 1..=64, high, .. }]) if exponent == high => {
                let size = self.magnitude(base);
                let product = (1..exponent).fold(size, |power, _| self.natural_product(power, size, result.size()));
                self.give_sign(product, &[base][..exponent as usize % 2], result);
            }
            (Function::Pow, &[base, exponent]) => self.power_table(base, exponent, result)?,
            (Function::Abs, &[value]) => self.constraints.constraint("int_abs", &[&value.scalar, &result.scalar]),
            _ => {
                let (name, pick): (_, fn(i64, i64) -> i64) =
                    if function == Function::Max { ("int_max", i64::max) } else { ("int_min", i64::min) };
                let extreme = numbers.iter().copied().reduce(|best, next| {
                    let both = self.fresh_number(pick(best.low, next.low), pick(best.high, next.high));
                    self.constraints.constraint(name, &[&best.scalar, &next.scalar, &both.scalar]);
                    both
                })?;
                self.constraints.constraint("int_eq", &[&extreme.scalar, &result.scalar]);
            }
        }
        Some(())
    }

    fn number(&mut self, operand: Operand) -> Number {
        let (low, high) = match operand {
            Operand::Const(value) => (value, value),
            Operand::Var(var) => self.model.variable(var).domain.bounds(),
        };
        Number { scalar: self.integer(operand), low, high }
    }

    fn fresh_number(&mut self, low: i64, high: i64) -> Number {
        if is_finite(low) && is_finite(high) {
            return Number { scalar: self.fresh(&IntSet::range(low, high)), low, high };
        }
        let scalar = self.fresh(&"int");
        if is_finite(low) {
            self.constraints.constraint("int_le", &[&low, &scalar]);
        }
        Number { scalar, low, high }
    }

    fn magnitude(&mut self, number: Number) -> Number {
        if number.low >= 0 {
            return number;
        }
        let size = self.fresh_number(0, number.size());
        self.constraints.constraint("int_abs", &[&number.scalar, &size.scalar]);
        size
    }

    fn natural_product(&mut self, left: Number, right: Number, most: i64) -> Number {
        let product = self.fresh_number(0, left.high.saturating_mul(right.high).min(most));
        self.constraints.constraint("int_times", &[&left.scalar, &right.scalar, &product.scalar]);
        product
    }

    /// The quotient and the remainder of the magnitudes.
    fn natural_division(&mut self, dividend: Number, divisor: Number) -> [Number; 2] {
        let (dividend, divisor) = (self.magnitude(dividend), self.magnitude(divisor));
        let quotient =
            self.fresh_number(0, if dividend.high == INFINITY { INFINITY } else { dividend.high / divisor.low.max(1) });
        let remainder = self.fresh_number(0, dividend.high.min(divisor.high));
        let multiple = self.natural_product(quotient, divisor, dividend.high);
        let parts = List([multiple, remainder, dividend].map(|it| it.scalar));
        self.constraints.constraint("int_lin_eq", &[&"[1,1,-1]", &parts, &0]);
        self.constraints.constraint("int_lt", &[&remainder.scalar, &divisor.scalar]);
        [quotient, remainder]
    }

    /// `result` has this size, and the sign of the product of `signs`.
    fn give_sign(&mut self, size: Number, signs: &[Number], result: Number) {
        let is_negative = |it: &Number| self.reified("int_lt_reif", &[&it.scalar, &0]);
        let negatives: Vec<Scalar> = signs.iter().filter(|it| it.low < 0).map(is_negative).collect();
        let Some(is_negative) = negatives.into_iter().reduce(|odd, next| self.reified("bool_xor", &[&odd, &next]))
        else {
            return self.constraints.constraint("int_eq", &[&size.scalar, &result.scalar]);
        };
        for (coefficients, escape) in [("[1,1]", !Signed::of(is_negative)), ("[1,-1]", Signed::of(is_negative))] {
            let holds = self.reified("int_lin_eq_reif", &[&coefficients, &List([size.scalar, result.scalar]), &0]);
            self.clause(&[], &[escape, Signed::of(holds)]);
        }
    }

    fn power_table(&mut self, base: Number, exponent: Number, result: Number) -> Option<()> {
        let [bases, exponents] = [base, exponent].map(|it| IntSet::range(it.low, it.high));
        let count = Some(bases.card().saturating_mul(exponents.card())).filter(|&count| count <= LARGEST_TABLE)?;
        // What is undefined, or outside the result's bounds, gets a value just beyond them.
        let beyond = Some(result.high).filter(|&high| is_finite(high) && is_finite(result.low))? + 1;
        let entry = |base, exponent| power(base, exponent).ok().filter(|it| (result.low..beyond).contains(it));
        let table: Vec<i64> =
            bases.iter().flat_map(|base| exponents.iter().map(move |it| entry(base, it).unwrap_or(beyond))).collect();
        let (index, width) = (self.fresh_number(1, count as i64), exponents.card() as i64);
        let terms = List([base, exponent, index].map(|it| it.scalar));
        self.constraints
            .constraint("int_lin_eq", &[&List([width, 1, -1]), &terms, &(width * base.low + exponent.low - 1)]);
        self.constraints.constraint("array_int_element", &[&index.scalar, &List(&table), &result.scalar]);
        Some(())
    }
}
