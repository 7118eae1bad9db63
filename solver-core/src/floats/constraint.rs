//! The constraints on floats, and how well a point meets them.

use super::curve::Curve;
use super::linear::Linear;
use super::point::Point;
use super::real::Real;
use super::tolerance::{FEASIBILITY, unit};
use crate::{Atom, Domains, View};

#[derive(Clone, Debug)]
pub enum FloatConstraint {
    Linear(Linear),
    Product {
        factors: [Real; 2],
        result: Real,
    },
    /// Another constraint must keep the divisor from being zero.
    Quotient {
        dividend: Real,
        divisor: Real,
        result: Real,
    },
    Curve {
        curve: Curve,
        argument: Real,
        result: Real,
    },
    /// The index counts from 0.
    Element {
        index: View,
        items: Vec<Real>,
        result: Real,
    },
}

impl FloatConstraint {
    pub(super) fn reals(&self) -> Vec<Real> {
        match *self {
            Self::Linear(ref linear) => linear.terms.iter().map(|term| term.1).collect(),
            Self::Product { factors: [left, right], result } => vec![left, right, result],
            Self::Quotient { dividend, divisor, result } => vec![dividend, divisor, result],
            Self::Curve { argument, result, .. } => vec![argument, result],
            Self::Element { index, ref items, result } => [&items[..], &[Real::Integer(index), result]].concat(),
        }
    }

    /// The numbers of which it takes just one to be fixed for the constraint to be linear. A linear one has none.
    pub(crate) fn curved_in(&self) -> &[Real] {
        match self {
            Self::Product { factors, .. } => factors,
            Self::Quotient { divisor: argument, .. } | Self::Curve { argument, .. } => std::slice::from_ref(argument),
            Self::Linear(_) | Self::Element { .. } => &[],
        }
    }

    /// The variable of its guard or its index.
    pub(crate) fn switch(&self) -> Option<usize> {
        match self {
            Self::Linear(linear) => Some(linear.guard.variable()).filter(|_| linear.guard != Atom::TRUE),
            Self::Element { index, .. } => Some(index.variable()),
            _ => None,
        }
    }

    /// The unit of its tolerances within these domains.
    pub(super) fn unit(&self, domains: &Domains) -> f64 {
        unit(match self {
            Self::Linear(linear) => {
                linear.terms.iter().map(|&(it, real)| it.abs() * real.bounds(domains).size()).fold(0.0, f64::max)
            }
            Self::Product { result, .. }
            | Self::Quotient { result, .. }
            | Self::Curve { result, .. }
            | Self::Element { result, .. } => result.bounds(domains).size(),
        })
    }

    /// By how many times its tolerance the point misses it. The domains say which guards hold and which item is chosen.
    pub(super) fn violation(&self, point: &Point, unit: f64, domains: &Domains) -> f64 {
        let (exact, result) = match *self {
            Self::Linear(ref linear) if domains.is_true(linear.guard) => return linear.violation(point, unit),
            Self::Linear(_) => return 0.0,
            Self::Product { factors: [left, right], result } => (point.of(left) * point.of(right), result),
            Self::Quotient { dividend, divisor, result } => (point.of(dividend) / point.of(divisor), result),
            Self::Curve { curve, argument, result } => (curve.value(point.of(argument)), result),
            Self::Element { index, ref items, result } => (point.of(items[domains.min(index) as usize]), result),
        };
        if exact.is_finite() { (exact - point.of(result)).abs() / FEASIBILITY.at(exact, unit) } else { f64::INFINITY }
    }
}
