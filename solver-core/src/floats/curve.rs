//! The functions of one float.

use std::f64::consts::{FRAC_PI_2, LN_2, LN_10, PI, TAU};

use super::interval::Interval;
use super::rank::{float_of_rank, rank};

/// The mathematical library is taken to be off by no more than so many floats.
const LIBRARY_ERROR: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    /// With a positive exponent.
    Power(f64),
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

/// Whether `arguments` may hold `phase` plus a multiple of `period`.
fn may_hold(arguments: Interval, phase: f64, period: f64) -> bool {
    let slack = 1e-14 * (1.0 + arguments.size());
    ((arguments.low - phase) / period - slack).ceil() <= (arguments.high - phase) / period + slack
}

impl Curve {
    /// Where it is defined, with the ends at which it is infinite.
    pub fn domain(self) -> Interval {
        match self {
            Curve::Power(exponent) if exponent.fract() == 0.0 => Interval::ALL,
            Curve::Power(_) | Curve::Sqrt | Curve::Ln | Curve::Log2 | Curve::Log10 => Interval::new(0.0, f64::INFINITY),
            Curve::Asin | Curve::Acos | Curve::Atanh => Interval::new(-1.0, 1.0),
            Curve::Acosh => Interval::new(1.0, f64::INFINITY),
            _ => Interval::ALL,
        }
    }

    pub fn value(self, x: f64) -> f64 {
        match self {
            Curve::Power(exponent) => x.powf(exponent),
            Curve::Sqrt => x.sqrt(),
            Curve::Exp => x.exp(),
            Curve::Ln => x.ln(),
            Curve::Log2 => x.log2(),
            Curve::Log10 => x.log10(),
            Curve::Sin => x.sin(),
            Curve::Cos => x.cos(),
            Curve::Tan => x.tan(),
            Curve::Asin => x.asin(),
            Curve::Acos => x.acos(),
            Curve::Atan => x.atan(),
            Curve::Sinh => x.sinh(),
            Curve::Cosh => x.cosh(),
            Curve::Tanh => x.tanh(),
            Curve::Asinh => x.asinh(),
            Curve::Acosh => x.acosh(),
            Curve::Atanh => x.atanh(),
        }
    }

    pub(super) fn slope(self, x: f64) -> f64 {
        match self {
            Curve::Power(exponent) => exponent * x.powf(exponent - 1.0),
            Curve::Sqrt => 0.5 / x.sqrt(),
            Curve::Exp => x.exp(),
            Curve::Ln => 1.0 / x,
            Curve::Log2 => 1.0 / (x * LN_2),
            Curve::Log10 => 1.0 / (x * LN_10),
            Curve::Sin => x.cos(),
            Curve::Cos => -x.sin(),
            Curve::Tan => x.cos().powi(-2),
            Curve::Asin => 1.0 / ((1.0 - x) * (1.0 + x)).sqrt(),
            Curve::Acos => -Curve::Asin.slope(x),
            Curve::Atan => 1.0 / (1.0 + x * x),
            Curve::Sinh => x.cosh(),
            Curve::Cosh => x.sinh(),
            Curve::Tanh => x.cosh().powi(-2),
            Curve::Asinh => 1.0 / x.hypot(1.0),
            Curve::Acosh => 1.0 / ((x - 1.0) * (x + 1.0)).sqrt(),
            Curve::Atanh => 1.0 / ((1.0 - x) * (1.0 + x)),
        }
    }

    /// Whether it is convex or else concave all over `arguments`, if it is either.
    pub(super) fn is_convex(self, arguments: Interval) -> Option<bool> {
        let is_positive = (arguments.low >= 0.0 || arguments.high <= 0.0).then_some(arguments.low >= 0.0);
        let is_above_axis = |phase, period| {
            (!may_hold(arguments, phase, period)).then(|| self.value(arguments.low.midpoint(arguments.high)) > 0.0)
        };
        match self {
            Curve::Power(exponent) if exponent % 2.0 == 1.0 => is_positive,
            Curve::Power(exponent) => Some(exponent > 1.0),
            Curve::Exp | Curve::Cosh => Some(true),
            Curve::Sqrt | Curve::Ln | Curve::Log2 | Curve::Log10 | Curve::Acosh => Some(false),
            Curve::Asin | Curve::Sinh | Curve::Atanh => is_positive,
            Curve::Acos | Curve::Atan | Curve::Tanh | Curve::Asinh => is_positive.map(|it| !it),
            Curve::Sin => is_above_axis(0.0, PI).map(|it| !it),
            Curve::Cos => is_above_axis(FRAC_PI_2, PI).map(|it| !it),
            Curve::Tan => is_above_axis(0.0, FRAC_PI_2),
        }
    }

    /// Holds its values for those of `arguments` that lie in its domain.
    pub fn image(self, arguments: Interval) -> Interval {
        let arguments = arguments.meet(self.domain());
        if arguments.is_empty() {
            return Interval::EMPTY;
        }
        let wave = |crest: f64| {
            [(crest, 1.0), (crest + PI, -1.0)].map(|(phase, value)| may_hold(arguments, phase, TAU).then_some(value))
        };
        let turns = match self {
            Curve::Sin => wave(FRAC_PI_2),
            Curve::Cos => wave(0.0),
            Curve::Tan if may_hold(arguments, FRAC_PI_2, PI) => return Interval::ALL,
            Curve::Power(_) | Curve::Cosh => [arguments.contains(0.0).then(|| self.value(0.0)), None],
            _ => [None, None],
        };
        // A wave has no value at infinity, and a hull passes over that.
        let ends = [arguments.low, arguments.high].map(|end| self.value(end));
        Interval::around(ends.into_iter().chain(turns.into_iter().flatten())).outwards(LIBRARY_ERROR)
    }

    /// Holds those of `arguments` whose value is among `values`, of which there must be some. Each end is found by
    /// bisection, as in box consistency (Benhamou, McAllester and Van Hentenryck, 1994), so no inverse is needed.
    pub(super) fn preimage(self, arguments: Interval, values: Interval) -> Interval {
        let shave = |end: f64, other_end: f64| {
            let is_void =
                |until: i64| self.image(Interval::around([end, float_of_rank(until)])).meet(values).is_empty();
            let (mut void, mut kept) = (rank(end), rank(other_end));
            if !is_void(void) {
                return end;
            }
            while void.abs_diff(kept) > 1 {
                let middle = void.midpoint(kept);
                *if is_void(middle) { &mut void } else { &mut kept } = middle;
            }
            float_of_rank(void)
        };
        Interval::new(shave(arguments.low, arguments.high), shave(arguments.high, arguments.low))
    }
}
