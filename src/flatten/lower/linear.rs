//! Linear expressions as data, as variables and as constraints.

use crate::eval::Evaluated;
use crate::eval::arithmetic::{self, is_finite};
use crate::flat::{Body, Comparison, Constraint, Literal, Operand, Relation, Term, VarId};
use crate::flatten::datum::Datum;
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, Directions, LinearDefinition, signed, values_of};
use crate::flatten::sum::Sum;
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::BinaryOp;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::rc::Rc;

/// A multiple of a variable with at most so many values has exactly their multiples as its domain.
const MOST_SCALED_VALUES: u64 = 1024;

/// Bounds that hold all of `low..high`, and that are infinite where those do not fit.
pub(super) fn widened(low: i128, high: i128) -> (i64, i64) {
    let (least, most) = (i128::from(NEG_INFINITY), i128::from(INFINITY));
    (low.clamp(least, most - 1) as i64, high.clamp(least + 1, most) as i64)
}

/// `set + offset`.
pub(super) fn shifted(set: &IntSet, offset: i64) -> IntSet {
    let shift = |end: i64| if is_finite(end) { end.saturating_add(offset) } else { end };
    if offset == 0 {
        set.clone()
    } else {
        IntSet::from_ranges(set.ranges().iter().map(|&(low, high)| (shift(low), shift(high))))
    }
}

/// `sum relation 0` is equivalent to `truth`.
fn body(sum: &Sum, relation: Relation, truth: Literal) -> Body {
    Body::Linear { terms: sum.terms.as_slice().into(), relation, constant: -sum.constant, truth, by_domain: false }
}

/// Turns `sum relation 0` into its negation.
fn negate(sum: &mut Sum, relation: Relation) -> Evaluated<Relation> {
    Ok(match relation {
        Relation::Eq => Relation::Ne,
        Relation::Ne => Relation::Eq,
        Relation::Le => {
            sum.negate();
            sum.add_constant(1, 1)?;
            Relation::Le
        }
    })
}

impl Builder {
    /// Adds `coefficient * datum`, for an integer or a Boolean.
    #[inline]
    pub fn add_to(&mut self, sum: &mut Sum, coefficient: i64, datum: &Datum) -> Evaluated<()> {
        match *datum {
            Datum::Var(var, offset) => {
                sum.add_term(coefficient, var);
                if offset == 0 { Ok(()) } else { sum.add_constant(coefficient, offset) }
            }
            Datum::Sum(ref other) => sum.add_sum(coefficient, other),
            Datum::Atom(atom) => self.add_literal(sum, coefficient, Literal::Atom(atom)),
            _ => sum.add_constant(coefficient, datum.as_int()?),
        }
    }

    pub fn add_literal(&mut self, sum: &mut Sum, mut coefficient: i64, mut literal: Literal) -> Evaluated<()> {
        let is_negative = matches!(literal, Literal::Atom(atom) if atom.comparison == Comparison::Ne);
        if is_negative || self.as_boolean(literal).is_some_and(|(_, sign)| !sign) {
            sum.add_constant(coefficient, 1)?;
            (coefficient, literal) = (-coefficient, !literal);
        }
        match self.boolean_operand(literal) {
            Operand::Const(value) => return sum.add_constant(coefficient, value),
            Operand::Var(var) => sum.add_term(coefficient, var),
        }
        Ok(())
    }

    pub fn sum_datum(&self, mut sum: Sum) -> Evaluated<Datum> {
        sum.normalise(|var| self.value(var))?;
        Ok(match sum.terms[..] {
            [] => Datum::Int(sum.constant),
            [Term { coefficient: 1, var }] => Datum::Var(var, sum.constant),
            _ => Datum::Sum(Rc::new(sum)),
        })
    }

    /// `coefficient * datum + constant`.
    pub fn affine(&mut self, coefficient: i64, datum: &Datum, constant: i64) -> Evaluated<Datum> {
        let mut sum = Sum { constant, ..Sum::default() };
        self.add_to(&mut sum, coefficient, datum)?;
        self.sum_datum(sum)
    }

    /// A Boolean as 0 or 1; anything else as it is.
    pub fn numeric(&mut self, datum: Datum) -> Evaluated<Datum> {
        if datum.is_boolean() { self.affine(1, &datum, 0) } else { Ok(datum) }
    }

    fn bounds_of_terms(&self, terms: impl Iterator<Item = Term>, constant: i64) -> (i64, i64) {
        // Of the least value, and of the negation of the greatest.
        let mut totals = [Some(i128::from(constant)), Some(-i128::from(constant))];
        for Term { coefficient, var } in terms {
            let (low, high) = self.domain(var).bounds();
            let ends = if coefficient > 0 { [low, high] } else { [high, low] };
            for ((total, end), sign) in totals.iter_mut().zip(ends).zip([1, -1]) {
                let product = i128::from(sign * coefficient) * i128::from(end);
                *total = total.filter(|_| is_finite(end)).and_then(|total| total.checked_add(product));
            }
        }
        widened(totals[0].unwrap_or(i128::MIN), totals[1].map_or(i128::MAX, i128::saturating_neg))
    }

    fn sum_bounds(&self, sum: &Sum) -> (i64, i64) {
        self.bounds_of_terms(sum.terms.iter().copied(), sum.constant)
    }

    fn sum_values(&self, sum: &Sum) -> IntSet {
        let (low, high) = self.sum_bounds(sum);
        match sum.terms[..] {
            [Term { coefficient: 1, var }] => shifted(self.domain(var), sum.constant),
            [Term { coefficient, var }]
                if self.domain(var).card() <= MOST_SCALED_VALUES && is_finite(low) && is_finite(high) =>
            {
                let image = |value| (i128::from(coefficient) * i128::from(value) + i128::from(sum.constant)) as i64;
                self.domain(var).iter().map(image).collect()
            }
            _ => IntSet::range(low, high),
        }
    }

    /// The values that an integer or a Boolean may take; for an optional one, when it occurs.
    pub fn values(&self, datum: &Datum) -> Evaluated<IntSet> {
        Ok(match datum {
            Datum::Absent => IntSet::empty(),
            Datum::Var(var, offset) => shifted(self.domain(*var), *offset),
            Datum::Sum(sum) => self.sum_values(sum),
            Datum::Atom(atom) => match self.refreshed(Literal::Atom(*atom)) {
                Literal::Const(value) => IntSet::singleton(i64::from(value)),
                Literal::Atom(_) => IntSet::range(0, 1),
            },
            Datum::Optional(optional) => match (optional.occurs, &optional.value) {
                (Literal::Atom(atom), Datum::Var(var, offset)) if atom.var == *var => {
                    shifted(&self.domain(*var).intersect(&values_of(atom)), *offset)
                }
                (_, value) => self.values(value)?,
            },
            _ => IntSet::singleton(datum.as_int()?),
        })
    }

    pub fn bounds(&self, datum: &Datum) -> Evaluated<(i64, i64)> {
        match datum {
            Datum::Var(var, 0) => Ok(self.domain(*var).bounds()),
            Datum::Sum(sum) => Ok(self.sum_bounds(sum)),
            _ => Ok(self.values(datum)?.bounds()),
        }
    }

    /// A constant or a variable with the value of an integer or a Boolean.
    pub fn operand(&mut self, datum: &Datum) -> Evaluated<Operand> {
        let mut sum = Sum::default();
        match *datum {
            Datum::Int(value) if is_finite(value) => return Ok(Operand::Const(value)),
            Datum::Var(var, 0) => return Ok(self.value(var).map_or(Operand::Var(var), Operand::Const)),
            Datum::Atom(atom) => return Ok(self.boolean_operand(Literal::Atom(atom))),
            _ => self.add_to(&mut sum, 1, datum)?,
        }
        sum.normalise(|var| self.value(var))?;
        Ok(Operand::Var(match (&sum.terms[..], sum.constant) {
            ([], constant) => return Ok(Operand::Const(constant)),
            ([Term { coefficient: 1, var }], 0) => *var,
            _ => self.shared.sums.get(&sum).copied().unwrap_or_else(|| {
                let var = self.new_int(self.sum_values(&sum));
                self.shared.sums.insert(sum.clone(), var);
                sum.add_term(-1, var);
                self.define(body(&sum, Relation::Eq, Literal::TRUE));
                var
            }),
        }))
    }

    /// An integer that is not fixed as a variable and an offset; a fixed one as its value.
    pub(super) fn view(&mut self, datum: &Datum) -> Evaluated<Result<(VarId, i64), i64>> {
        let (operand, offset) = match *datum {
            Datum::Var(var, offset) => (self.value(var).map_or(Operand::Var(var), Operand::Const), offset),
            _ => (self.operand(datum)?, 0),
        };
        Ok(match operand {
            Operand::Const(value) => Err(arithmetic::add(value, offset)?),
            Operand::Var(var) => Ok((var, offset)),
        })
    }

    /// Meets `goal` for `difference operator 0`. With a `target`, which needs [`Mode::Exact`], the comparison may be
    /// made equivalent to that under the guards, and then that is the result.
    pub fn linear(
        &mut self,
        mut difference: Sum,
        operator: BinaryOp,
        goal: Goal,
        target: Option<Literal>,
    ) -> Evaluated<Literal> {
        let sum = &mut difference;
        sum.normalise(|var| self.value(var))?;
        if matches!(operator, BinaryOp::Greater | BinaryOp::GreaterEqual) {
            sum.negate();
        }
        if matches!(operator, BinaryOp::Greater | BinaryOp::Less) {
            sum.add_constant(1, 1)?;
        }
        let mut relation = match operator {
            BinaryOp::Equal => Relation::Eq,
            BinaryOp::NotEqual => Relation::Ne,
            _ => Relation::Le,
        };
        if !goal.sign {
            relation = negate(sum, relation)?;
        }
        if let Some(literal) = self.simplify_linear(sum, relation) {
            return Ok(literal);
        }
        match (goal.mode, target) {
            (Mode::Post, _) if relation == Relation::Eq && self.guards.is_empty() => self.equate(sum),
            (Mode::Post, _) => self.add_guarded(body(sum, relation, Literal::TRUE)),
            (_, Some(target)) if !self.guards.is_empty() => {
                self.add_guarded(body(sum, relation, target));
                return Ok(target);
            }
            (mode, target) => return self.reify(sum, relation, mode, target),
        }
        Ok(Literal::TRUE)
    }

    /// Marks the plain equations that were posted after the first `earlier` constraints.
    pub fn demand_domain_consistency(&mut self, earlier: usize) {
        for Constraint { guards, body } in &mut self.model.constraints[earlier..] {
            if let Body::Linear { relation: Relation::Eq, truth: Literal::TRUE, by_domain, .. } = body {
                *by_domain = guards.is_empty();
            }
        }
    }

    /// Divides by the common factor, and gives the literal for `sum relation 0` if it needs no constraint.
    fn simplify_linear(&self, sum: &mut Sum, relation: Relation) -> Option<Literal> {
        let factor = sum.common_factor();
        if factor > 1 {
            if relation != Relation::Le && sum.constant % factor != 0 {
                return Some(Literal::Const(relation == Relation::Ne));
            }
            sum.terms.iter_mut().for_each(|term| term.coefficient /= factor);
            sum.constant = -(-sum.constant).div_euclid(factor);
        }
        if let [Term { coefficient, var }] = sum.terms[..] {
            let comparison = match relation {
                Relation::Eq => Comparison::Eq,
                Relation::Ne => Comparison::Ne,
                Relation::Le if coefficient > 0 => Comparison::Le,
                Relation::Le => Comparison::Ge,
            };
            return Some(self.atom(var, comparison, -sum.constant * coefficient));
        }
        let (low, high) = self.sum_bounds(sum);
        match relation {
            Relation::Le => (high <= 0 || low > 0).then_some(Literal::Const(high <= 0)),
            _ => (low > 0 || high < 0 || low == high)
                .then_some(Literal::Const((low == 0 && high == 0) == (relation == Relation::Eq))),
        }
    }

    /// Posts `sum = 0` in root context, where it may tell the domain of a variable or make two variables one.
    fn equate(&mut self, sum: &Sum) {
        if let [first, second] = sum.terms[..]
            && first.coefficient == -second.coefficient
        {
            let gap = sum.constant * first.coefficient;
            self.restrict(second.var, &shifted(self.domain(first.var), gap));
            self.restrict(first.var, &shifted(self.domain(second.var), -gap));
            if gap == 0 && self.model.variable(first.var).is_bool == self.model.variable(second.var).is_bool {
                return self.aliases.push((first.var, second.var));
            }
        }
        if let Some(&unbounded) =
            sum.terms.iter().find(|term| term.coefficient.abs() == 1 && !self.domain(term.var).is_finite())
        {
            let sign = -unbounded.coefficient;
            let others = sum.terms.iter().filter(|term| term.var != unbounded.var);
            let others = others.map(|term| Term { coefficient: sign * term.coefficient, ..*term });
            let (low, high) = self.bounds_of_terms(others, sign * sum.constant);
            self.restrict(unbounded.var, &IntSet::range(low, high));
        }
        self.define(body(sum, Relation::Eq, Literal::TRUE));
    }

    /// The shared literal for `sum relation 0`. A constraint and its negation have one entry.
    fn reify(
        &mut self,
        sum: &mut Sum,
        mut relation: Relation,
        mode: Mode,
        target: Option<Literal>,
    ) -> Evaluated<Literal> {
        let leads_negative = sum.terms[0].coefficient < 0;
        let sign = if relation == Relation::Le { !leads_negative } else { relation == Relation::Eq };
        if !sign {
            relation = negate(sum, relation)?;
        }
        if leads_negative && relation == Relation::Eq {
            sum.negate();
        }
        let wanted = Directions::wanted(mode, sign);
        let hash = FxBuildHasher.hash_one((&*sum, relation));
        if let Some(known) = self.shared.linears.get(&hash).copied()
            && self.model.constraints[known.constraint as usize]
                == definition(sum, relation, known.literal, known.directions)?
        {
            let directions = known.directions.union(wanted);
            if directions != known.directions {
                self.model.constraints[known.constraint as usize] =
                    definition(sum, relation, known.literal, directions)?;
                self.shared.linears.insert(hash, LinearDefinition { directions, ..known });
            }
            return Ok(signed(self.refreshed(known.literal), sign));
        }
        let literal = signed(target.unwrap_or_else(|| self.new_literal()), sign);
        let constraint = self.model.constraints.len() as u32;
        self.add(definition(sum, relation, literal, wanted)?);
        self.shared.linears.insert(hash, LinearDefinition { literal, constraint, directions: wanted });
        Ok(signed(literal, sign))
    }
}

/// The given directions of `literal <-> sum relation 0`.
fn definition(sum: &Sum, relation: Relation, literal: Literal, directions: Directions) -> Evaluated<Constraint> {
    Ok(match (directions.forward, directions.backward) {
        (true, true) => body(sum, relation, literal).into(),
        (true, false) => Constraint { guards: Box::new([literal]), body: body(sum, relation, Literal::TRUE) },
        (false, _) => {
            let mut sum = sum.clone();
            let relation = negate(&mut sum, relation)?;
            Constraint { guards: Box::new([!literal]), body: body(&sum, relation, Literal::TRUE) }
        }
    })
}
