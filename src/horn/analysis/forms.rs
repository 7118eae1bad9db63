//! Linear forms over numbered values, and conditions on them.

use clpzinc_solver_core::search::program::{Op, Read};

use super::numbering::{Id, Key, Numbering};
use super::verdict::Taint;
use crate::eval::Value;
use crate::horn::terms::{Functor, Sort, Term};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::{BinaryOp, UnaryOp};

/// A value that is nested more deeply counts as a whole.
const DEEPEST: u32 = 12;
const LARGEST_COEFFICIENT: i128 = 1 << 40;

/// In the order of the values, none with the coefficient 0.
pub type Terms = Vec<(Id, i128)>;

#[derive(Clone, Default)]
pub struct Form {
    pub terms: Terms,
    pub constant: i128,
}

/// The sum of the terms is among the allowed values. The first coefficient is positive.
#[derive(Clone)]
pub struct Condition {
    pub terms: Terms,
    pub allowed: IntSet,
}

impl Form {
    pub fn constant(constant: impl Into<i128>) -> Form {
        Form { terms: Vec::new(), constant: constant.into() }
    }

    fn atom(id: Id) -> Form {
        Form { terms: vec![(id, 1)], constant: 0 }
    }

    /// Itself and so many times the other. Numbers that grow too large saturate, and see [`is_exact`](Self::is_exact).
    #[must_use]
    pub fn plus(mut self, times: i128, other: &Form) -> Form {
        self.constant = self.constant.saturating_add(times.saturating_mul(other.constant));
        for &(id, coefficient) in &other.terms {
            let added = times.saturating_mul(coefficient);
            match self.terms.binary_search_by_key(&id, |term| term.0) {
                Ok(place) => self.terms[place].1 = self.terms[place].1.saturating_add(added),
                Err(place) => self.terms.insert(place, (id, added)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        self
    }

    pub fn minus(&self, other: &Form) -> Form {
        self.clone().plus(-1, other)
    }

    #[must_use]
    pub fn shifted(self, offset: i128) -> Form {
        Form { constant: self.constant.saturating_add(offset), ..self }
    }

    pub fn is_exact(&self) -> bool {
        self.constant.unsigned_abs() < 1 << 62
            && self.terms.iter().all(|term| term.1.unsigned_abs() < LARGEST_COEFFICIENT as u128)
    }

    /// That its value is among these. It must be exact.
    pub fn among(self, values: &IntSet) -> Condition {
        let sign = if self.terms.first().is_some_and(|first| first.1 < 0) { -1 } else { 1 };
        let moved = |bound: i64| match bound {
            INFINITY | NEG_INFINITY if (bound > 0) == (sign > 0) => INFINITY,
            INFINITY | NEG_INFINITY => NEG_INFINITY,
            _ => (sign * (i128::from(bound) - self.constant)).clamp(NEG_INFINITY.into(), INFINITY.into()) as i64,
        };
        let ranges =
            values.ranges().iter().map(|&(low, high)| (moved(low).min(moved(high)), moved(low).max(moved(high))));
        let allowed = IntSet::from_ranges(ranges);
        Condition { terms: self.terms.into_iter().map(|(id, coefficient)| (id, sign * coefficient)).collect(), allowed }
    }
}

impl Numbering {
    /// Of an integer that is defined.
    pub fn form(&mut self, id: Id) -> Form {
        self.form_within(id, DEEPEST)
    }

    fn form_within(&mut self, id: Id, depth: u32) -> Form {
        let (functor, arguments) = match &self[id].key {
            Key::Number(number) if NEG_INFINITY < *number && *number < INFINITY => return Form::constant(*number),
            Key::Operation(functor, arguments, _) if depth > 0 && self[id].term.traits().sort == Sort::Int => {
                (*functor, arguments.clone())
            }
            _ => return Form::atom(id),
        };
        let mut part = |position: usize| self.form_within(arguments[position], depth - 1);
        let form = match functor {
            Functor::Unary(UnaryOp::Minus) => Form::default().plus(-1, &part(0)),
            Functor::Binary(BinaryOp::Add) => part(0).plus(1, &part(1)),
            Functor::Binary(BinaryOp::Subtract) => part(0).plus(-1, &part(1)),
            Functor::Binary(BinaryOp::Multiply) => match (part(0), part(1)) {
                (number, other) | (other, number) if number.terms.is_empty() => {
                    Form::default().plus(number.constant, &other)
                }
                _ => Form::atom(id),
            },
            Functor::Run(Op::Length | Op::Card) => self.length_within(arguments[0], depth - 1),
            _ => Form::atom(id),
        };
        if form.is_exact() { form } else { Form::atom(id) }
    }

    /// Of a list or a set that is defined.
    pub fn length(&mut self, list: Id) -> Form {
        self.length_within(list, DEEPEST)
    }

    fn length_within(&mut self, list: Id, depth: u32) -> Form {
        let (term, taint) = (self[list].term.clone(), self[list].taint);
        match (self[list].key.clone(), term.value()) {
            (_, Some(Value::Set(set))) if set.members.is_finite() => return Form::constant(set.members.card()),
            _ if term.is_list() => return Form::constant(term.members().count() as u64),
            (Key::Operation(functor, parts, moment), _) if depth > 0 => match (functor, &parts[..]) {
                (Functor::Loop, &[_, _, source, filter]) if matches!(self[filter].key, Key::Number(1)) => {
                    return self.length_within(source, depth - 1);
                }
                (Functor::Run(Op::SortBy | Op::Reverse), &[inner, ..]) => return self.length_within(inner, depth - 1),
                (Functor::Binary(BinaryOp::Range), &[low, high])
                    if self[low].key == Key::Number(1)
                        && matches!(self.operation(high), Some((Functor::Run(Op::Length), _))) =>
                {
                    return self.form_within(high, depth - 1);
                }
                (Functor::Run(Op::Tail), &[inner]) => return self.length_within(inner, depth - 1).shifted(-1),
                (Functor::Run(Op::Concat), &[front, back]) => {
                    return self.length_within(front, depth - 1).plus(1, &self.length_within(back, depth - 1));
                }
                (Functor::Run(Op::Read(Read::Domain)), &[subject]) => return self.size(subject, moment),
                _ => {}
            },
            _ => {}
        }
        Form::atom(self.intern(Key::Length(list), &Term::run(Op::Length, Sort::Int, [term]), taint))
    }

    /// How many values a variable has at a moment.
    pub fn size(&mut self, subject: Id, moment: u32) -> Form {
        let (functor, taint) = (Functor::Run(Op::Read(Read::Size)), self[subject].taint.max(Taint::Domains));
        let term = Term::evaluated(functor, Sort::Int, [self[subject].term.clone()]);
        Form::atom(self.intern(Key::Operation(functor, vec![subject], moment), &term, taint))
    }

    /// That a Boolean, which is taken as a whole, has this truth.
    pub fn has_truth(&self, id: Id, truth: bool) -> Condition {
        Form::atom(id).among(&IntSet::singleton(truth.into()))
    }
}
