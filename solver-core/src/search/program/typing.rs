//! The sort of an expression. The machine runs exactly the expressions that have one.

use crate::search::operator::{BinaryOperator, Relation, UnaryOperator};
use crate::search::program::expr::{Expr, Function, Op, Read, Statistic, Table};
use crate::search::program::sort::{Base, Sort};

impl Expr {
    /// `None` if some operation in it does not take such arguments.
    pub fn sort(&self, tables: &[Table]) -> Option<Sort> {
        let all = |parts: &[Expr]| parts.iter().map(|part| part.sort(tables)).collect::<Option<Vec<Sort>>>();
        match self {
            Expr::Int(_) => Some(Sort::INT),
            Expr::Float(value) => (!value.is_nan()).then_some(Sort::FLOAT),
            Expr::Set(_) => Some(Sort::SET),
            Expr::Register(register) => Some(register.sort).filter(|sort| sort.is_value()),
            Expr::Variable(_) => Some(Sort::of(Base::Variable)),
            Expr::Table(number) => Some(match tables.get(*number as usize)? {
                Table::Ints(..) => Sort::INTS,
                Table::Variables(..) => Sort::list_of(Base::Variable),
            }),
            Expr::Stored(key, default) => {
                let is_named = all(&key.indices)?.iter().all(|&sort| sort == Sort::INT);
                default.sort(tables).filter(|sort| is_named && sort.base == Base::Int)
            }
            Expr::Loop(list) => {
                for generator in &list.generators {
                    let filter = generator.filter.as_ref().map_or(Some(Sort::INT), |filter| filter.sort(tables))?;
                    let is_source = matches!(generator.source.sort(tables)?, Sort::SET | Sort::INTS);
                    (is_source && filter == Sort::INT && generator.register.sort == Sort::INT).then_some(())?;
                }
                let body = list.body.sort(tables).filter(|body| !body.is_list && !list.generators.is_empty())?;
                (body != Sort::SET).then_some(Sort::list_of(body.base))
            }
            // A choice among written members may be of sets or lists, which no list can hold.
            Expr::Apply(Op::Entry, arguments) if let [Expr::Apply(Op::List, members), index] = &arguments[..] => {
                joined(&all(members)?).filter(|_| index.sort(tables) == Some(Sort::INT))
            }
            Expr::Apply(Op::Entry, arguments) if let [table @ Expr::Table(_), index] = &arguments[..] => {
                (index.sort(tables)? == Sort::INT).then_some(Sort::of(table.sort(tables)?.base))
            }
            Expr::Apply(op, arguments) => result(*op, &all(arguments)?),
        }
    }
}

fn joined(sorts: &[Sort]) -> Option<Sort> {
    sorts.iter().try_fold(sorts.first().copied().unwrap_or(Sort::INT), |all, &sort| all.join(sort))
}

fn result(op: Op, arguments: &[Sort]) -> Option<Sort> {
    const INT: Sort = Sort::INT;
    const SET: Sort = Sort::SET;
    let is_numbers = |list: Sort| list.is_list && list.is_value();
    Some(match (op, arguments) {
        (Op::Unary(operator), &[operand]) => unary(operator, operand)?,
        (Op::Binary(operator), &[left, right]) => binary(operator, left, right)?,
        (Op::Compare(_), &[left, right]) if left.is_linear() && right.is_linear() => {
            match (left.base.min(right.base), left.base.max(right.base)) {
                (_, Base::Int | Base::Float) => INT,
                (Base::Int | Base::Float, Base::Variable | Base::Atom) => Sort::of(Base::Atom),
                _ => Sort::of(Base::Constraint),
            }
        }
        (Op::Compare(Relation::Equal | Relation::Different), [SET, SET] | [Sort::INTS, Sort::INTS]) => INT,
        (Op::Function(Function::Round | Function::Rank), &[operand]) if operand.is_number() => INT,
        (Op::Function(_), &[operand]) if operand.is_number() => Sort::FLOAT,
        (Op::If, &[condition, yes, no]) if condition.is_number() => {
            yes.join(no).filter(|it| it.is_value() || !it.is_list)?
        }
        (Op::Within, [INT, INT, INT]) | (Op::In, [INT, SET]) => INT,
        (Op::In, &[member, SET]) if member.is_linear() && !member.is_number() => Sort::of(Base::Constraint),

        (Op::List, _) => Sort::list_of(joined(arguments).filter(|it| !it.is_list && *it != SET)?.base),
        (Op::Entry, &[list, INT]) if is_numbers(list) => Sort::of(list.base),
        (Op::Length, &[list]) if is_numbers(list) => INT,
        (Op::Tail | Op::Reverse, &[list]) if is_numbers(list) => list,
        (Op::Concat, &[front, back]) if is_numbers(front) && front == back => front,
        (Op::SortBy, &[list, keys]) if is_numbers(list) && is_numbers(keys) => list,
        (Op::Sum | Op::Product | Op::Least | Op::Greatest, &[list]) if is_numbers(list) => Sort::of(list.base),
        (Op::Sum, &[list]) if list.is_list && list.base <= Base::Linear => Sort::of(Base::Linear),
        (Op::Least | Op::Greatest | Op::Card, [SET]) => INT,
        (Op::ArgMin | Op::ArgMax | Op::All | Op::Any, &[list]) if is_numbers(list) => INT,
        (Op::All | Op::Any, &[list]) if list.is_list && list.base != Base::Linear => Sort::of(Base::Constraint),

        (Op::Range, [INT, INT]) | (Op::SetOf, [Sort::INTS]) => SET,
        (Op::Union | Op::Intersect | Op::Difference, [SET, SET]) => SET,

        (Op::Read(Read::Min | Read::Max | Read::Value), &[subject]) if subject.is_linear() => INT,
        (Op::Read(read), [Sort { base: Base::Int | Base::Variable, is_list: false }, rest @ ..]) => {
            match (read, rest) {
                (Read::Nth, [INT]) | (Read::Size | Read::Weight | Read::Degree | Read::Solution, []) => INT,
                (Read::Domain, []) => SET,
                _ => return None,
            }
        }
        (Op::Statistic(Statistic::Incumbent), []) | (Op::Recall | Op::Slot, [INT]) => Sort::FLOAT,
        (Op::Statistic(_), []) | (Op::Random, [INT, INT]) => INT,
        _ => return None,
    })
}

fn unary(operator: UnaryOperator, operand: Sort) -> Option<Sort> {
    Some(match (operator, operand.base) {
        _ if operand.is_list => return None,
        (UnaryOperator::Not | UnaryOperator::Luby, Base::Int | Base::Float) => Sort::INT,
        // An infinity stays one when it is rounded.
        (_, Base::Int | Base::Float) => operand,
        (UnaryOperator::Negate, Base::Variable | Base::Linear) | (UnaryOperator::Not, Base::Constraint) => operand,
        (UnaryOperator::Not, Base::Variable | Base::Atom) => Sort::of(Base::Atom),
        (UnaryOperator::Negate, Base::Atom) => Sort::of(Base::Linear),
        _ => return None,
    })
}

fn binary(operator: BinaryOperator, left: Sort, right: Sort) -> Option<Sort> {
    use BinaryOperator::{Add, Divide, Multiply, Power, Subtract};
    let (low, high) = (left.base.min(right.base), left.base.max(right.base));
    Some(Sort::of(match (operator, low, high) {
        _ if !left.is_linear() || !right.is_linear() => return None,
        (Divide | Power, _, Base::Int) => Base::Float,
        (_, _, Base::Int | Base::Float) => high,
        (Add | Subtract | Multiply, Base::Int | Base::Float, Base::Variable) => Base::Variable,
        (Add | Subtract, ..) | (Multiply, Base::Int | Base::Float, _) => Base::Linear,
        _ => return None,
    }))
}
