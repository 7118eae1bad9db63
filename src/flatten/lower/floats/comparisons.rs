//! Comparisons of floats. Each becomes rows that are guarded by literals.

use clpzinc_solver_core::floats::{INFINITE_RANK, Interval, Relation, rank};

use super::sums::{check_range, row};
use crate::eval::Evaluated;
use crate::eval::arithmetic::satisfies;
use crate::flat::{Constraint, Literal};
use crate::flatten::datum::Datum;
use crate::flatten::float_sum::{FloatSum, FloatTerm};
use crate::flatten::goal::{Goal, Mode};
use crate::flatten::lower::builder::{Builder, Directions, signed};
use crate::flatten::lower::logic::Literals;
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

/// Bounds that decide a comparison by less than this share of their size leave it to the solver's tolerances.
const CLEAR_DISTANCE: f64 = 1e-6;

fn opposite(operator: BinaryOp) -> BinaryOp {
    match operator {
        BinaryOp::Equal => BinaryOp::NotEqual,
        BinaryOp::NotEqual => BinaryOp::Equal,
        BinaryOp::Less => BinaryOp::GreaterEqual,
        BinaryOp::LessEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessEqual,
        _ => BinaryOp::Less,
    }
}

fn negated(sum: &FloatSum) -> FloatSum {
    sum.clone().map(|it| -it)
}

/// The negation of `sum relation 0`, for an inequality.
fn negation(sum: &FloatSum, relation: Relation) -> (FloatSum, Relation) {
    (negated(sum), if relation == Relation::Less { Relation::LessEqual } else { Relation::Less })
}

impl Builder {
    /// Meets `goal` for a comparison of two numbers of which one is a float that is not fixed.
    pub fn compare_floats(&mut self, operator: BinaryOp, sides: [&Datum; 2], goal: Goal) -> Evaluated<Literal> {
        let mut sides = sides.map(|side| self.freshened(side));
        if sides.iter().any(|side| matches!(side, Datum::Float(value) if value.is_infinite())) {
            sides = sides.map(|side| if side.is_open_float() { Datum::Float(0.0) } else { side });
        }
        if !sides.iter().any(Datum::is_open_float) {
            return self.compare(operator, &sides[0], &sides[1], goal);
        }
        if let Some((numerators, _)) = self.numerators(&sides) {
            return self.compare(operator, &numerators[0], &numerators[1], goal);
        }
        let operator = if goal.sign { operator } else { opposite(operator) };
        if goal.mode == Mode::Post && self.guards.is_empty() {
            self.restrict_float(operator, &sides)?;
        }
        let (mut sum, right) = (self.spread(&sides[0])?, self.spread(&sides[1])?);
        sum.add(negated(&right));
        let (sum, mode) = (self.normalised(sum)?, goal.mode);
        if sum.terms.is_empty() {
            return Ok(Literal::Const(satisfies(operator, (sum.constant + 0.0).total_cmp(&0.0))));
        }
        let mut both_ways = |relation, mode| -> Literals {
            [&sum, &negated(&sum)].map(|sum| self.float_relation(sum, relation, mode)).into_iter().collect()
        };
        Ok(match operator {
            BinaryOp::Equal if mode == Mode::Exact => {
                let halves = both_ways(Relation::LessEqual, mode);
                self.all(halves, mode)
            }
            BinaryOp::NotEqual => {
                let ways = both_ways(Relation::Less, goal.weakened().mode);
                self.any(ways, mode)
            }
            BinaryOp::Equal => self.float_relation(&sum, Relation::Equal, mode),
            BinaryOp::LessEqual => self.float_relation(&sum, Relation::LessEqual, mode),
            BinaryOp::Less => self.float_relation(&sum, Relation::Less, mode),
            BinaryOp::GreaterEqual => self.float_relation(&negated(&sum), Relation::LessEqual, mode),
            _ => self.float_relation(&negated(&sum), Relation::Less, mode),
        })
    }

    /// Narrows a variable that is compared with a constant. That takes no arithmetic, so nothing is rounded.
    fn restrict_float(&mut self, operator: BinaryOp, sides: &[Datum; 2]) -> Evaluated<()> {
        let (sum, value, is_left) = match sides {
            [Datum::FloatSum(sum), Datum::Float(value)] => (sum, *value, true),
            [Datum::Float(value), Datum::FloatSum(sum)] => (sum, *value, false),
            _ => return Ok(()),
        };
        let Some(FloatTerm { var, is_float: true, .. }) = sum.plain() else { return Ok(()) };
        let allowed = match operator {
            BinaryOp::NotEqual => return Ok(()),
            BinaryOp::Equal => IntSet::singleton(rank(check_range(value)?)),
            _ if matches!(operator, BinaryOp::Less | BinaryOp::LessEqual) == is_left => {
                IntSet::range(-INFINITE_RANK, rank(value))
            }
            _ => IntSet::range(rank(value), INFINITE_RANK),
        };
        // The bounds of a result are rounded, so one that misses the constant by a hair is left to the solver.
        if !self.domain(var).intersect(&allowed).is_empty() {
            self.restrict(var, &allowed);
        }
        Ok(())
    }

    /// The literal that `mode` asks of `sum relation 0`. An equation cannot be asked for exactly.
    fn float_relation(&mut self, sum: &FloatSum, relation: Relation, mode: Mode) -> Literal {
        let Interval { low, high } = self.sum_interval(sum);
        let clear = CLEAR_DISTANCE * (1.0 + sum.constant.abs());
        match relation {
            Relation::LessEqual if high <= 0.0 => return Literal::TRUE,
            Relation::Less if high < -clear => return Literal::TRUE,
            Relation::Less if low >= 0.0 => return Literal::FALSE,
            Relation::Equal if high < -clear => return Literal::FALSE,
            _ if low > clear => return Literal::FALSE,
            _ => {}
        }
        if mode == Mode::Post {
            self.add_guarded(row(sum, relation));
            return Literal::TRUE;
        }
        // An inequality and its negation have one entry.
        let sign = relation != Relation::Less;
        let key = if sign { (sum.clone(), relation) } else { negation(sum, relation) };
        let wanted = Directions::wanted(mode, sign);
        let (literal, present) = self
            .shared
            .float_relations
            .get(&key)
            .copied()
            .unwrap_or_else(|| (self.new_literal(), Directions { forward: false, backward: false }));
        if wanted.forward && !present.forward {
            self.add(Constraint { guards: Box::new([literal]), body: row(&key.0, key.1) });
        }
        if wanted.backward && !present.backward {
            let (sum, relation) = negation(&key.0, key.1);
            self.add(Constraint { guards: Box::new([!literal]), body: row(&sum, relation) });
        }
        self.shared.float_relations.insert(key, (literal, present.union(wanted)));
        signed(self.refreshed(literal), sign)
    }
}
