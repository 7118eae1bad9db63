//! Numbers that may be fractions or infinite.

use crate::floats::{INFINITE_RANK, float_of_rank, rank};
use crate::search::machine::code::{entry, from_bits};
use crate::search::machine::compiler::{Blame, Code, Compiler};
use crate::search::number::Number;
use crate::search::objective::Objective;
use crate::search::operator::Fault;
use crate::search::program::{Expr, Function, Op, Sort};
use crate::search::protocol::{Demand, Node};

pub(super) type NumberCode = Code<Number>;

pub(super) fn checked(
    result: Result<Number, Fault>,
    (blame, is_strict): (Blame, bool),
    node: &mut Node,
) -> Option<Number> {
    match result {
        Ok(value) => Some(value),
        Err(fault) if fault.is_undefined && !is_strict => None,
        Err(fault) => blame.halt(node, fault.reason),
    }
}

impl Compiler<'_> {
    pub(super) fn number(&mut self, expr: &Expr) -> NumberCode {
        if self.sort(expr) == Sort::INT {
            let word = self.word(expr);
            return Box::new(move |node| word.get(node).map(Number::of_word));
        }
        self.general_number(expr)
    }

    /// A float, or an operation on integers that has no code of its own.
    pub(super) fn general_number(&mut self, expr: &Expr) -> NumberCode {
        let rules @ (blame, _) = (self.blame, self.is_strict);
        let (op, arguments) = match *expr {
            Expr::Float(value) if value.is_nan() => {
                return Box::new(move |node| blame.halt(node, "a constant in a search expression is not a number"));
            }
            Expr::Float(value) => return Box::new(move |_| Some(Number::Float(value))),
            Expr::Register(it) => {
                return Box::new(move |node| Some(from_bits(node.registers.words[it.number as usize])));
            }
            Expr::Apply(op, ref arguments) => (op, &arguments[..]),
            _ => unreachable!("it is a number"),
        };
        match (op, arguments) {
            (Op::Unary(operator), [operand]) => {
                let operand = self.number(operand);
                Box::new(move |node| checked(operator.apply(operand(node)?), rules, node))
            }
            (Op::Binary(operator), [left, right]) => {
                let (left, right) = (self.number(left), self.number(right));
                Box::new(move |node| checked(operator.apply(left(node)?, right(node)?), rules, node))
            }
            (Op::Compare(relation), [left, right]) => {
                let (left, right) = (self.number(left), self.number(right));
                Box::new(move |node| Some(relation.holds(left(node)?.compare(right(node)?)).into()))
            }
            // An integer stays as it is, since a float might not hold it.
            (Op::Function(Function::Round), [operand]) => {
                let operand = self.number(operand);
                Box::new(move |node| match operand(node)? {
                    Number::Float(value) => Some(Number::Float(value.round())),
                    whole => Some(whole),
                })
            }
            (Op::Function(Function::Rank), [operand]) => {
                let operand = self.number(operand);
                Box::new(move |node| {
                    Some(operand(node)?.to_float()).filter(|it| !it.is_nan()).map(|it| Number::Int(rank(it)))
                })
            }
            // A float without a bound reads as the last that is finite, so that its domain has a middle.
            (Op::Function(Function::OfRank), [operand]) => {
                let (operand, last) = (self.number(operand), INFINITE_RANK - 1);
                Box::new(move |node| {
                    Some(Number::Float(float_of_rank(operand(node)?.to_integer()?.clamp(-last, last))))
                })
            }
            (Op::Function(function), [operand]) => {
                let (function, operand) = (implementation(function), self.number(operand));
                Box::new(move |node| {
                    Some(function(operand(node)?.to_float())).filter(|it| !it.is_nan()).map(Number::Float)
                })
            }
            (Op::If, [condition, yes, no]) => {
                let (condition, yes, no) = (self.condition(condition), self.number(yes), self.number(no));
                Box::new(move |node| if condition.holds(node)? { yes(node) } else { no(node) })
            }
            (Op::Entry, [Expr::Apply(Op::List, members), index]) => {
                let members: Vec<NumberCode> = members.iter().map(|member| self.number(member)).collect();
                let index = self.word(index);
                Box::new(move |node| entry(&members, 1, index.get(node)?)?(node))
            }
            (Op::Entry, [list, index]) => {
                let index = self.word(index);
                let bits = self.raw_entry(list, index);
                Box::new(move |node| bits.get(node).map(from_bits))
            }
            (Op::Recall, [handle]) => {
                let handle = self.word(handle);
                Box::new(move |node| {
                    let place = usize::try_from(handle.get(node)?).ok()?;
                    Some(node.scopes.get(place)?.value)
                })
            }
            (Op::Slot, [slot]) => {
                let slot = self.word(slot);
                Box::new(move |node| {
                    let slot = slot.get(node)?;
                    Some(node.memory.variables.get(&slot).copied().unwrap_or(Number::Int(0)))
                })
            }
            (Op::Statistic(_), []) => {
                self.needs.demands.push(Demand::SinglePass("the best objective so far"));
                Box::new(|node| Some(incumbent(node)))
            }
            (_, [list]) => self.fold_numbers(op, list),
            _ => unreachable!("it has a sort"),
        }
    }
}

fn incumbent(node: &Node) -> Number {
    match (node.incumbent, node.objective) {
        (Some(value), _) => Number::Int(value),
        (None, Some(Objective::Maximize(_))) => Number::Float(f64::NEG_INFINITY),
        (None, _) => Number::Float(f64::INFINITY),
    }
}

fn implementation(function: Function) -> fn(f64) -> f64 {
    match function {
        Function::ToFloat => |value| value,
        Function::Round | Function::Rank | Function::OfRank => unreachable!("these take or give an exact integer"),
        Function::Sqrt => f64::sqrt,
        Function::Exp => f64::exp,
        Function::Ln => f64::ln,
        Function::Log2 => f64::log2,
        Function::Log10 => f64::log10,
        Function::Sin => f64::sin,
        Function::Cos => f64::cos,
        Function::Tan => f64::tan,
        Function::Asin => f64::asin,
        Function::Acos => f64::acos,
        Function::Atan => f64::atan,
        Function::Sinh => f64::sinh,
        Function::Cosh => f64::cosh,
        Function::Tanh => f64::tanh,
        Function::Asinh => f64::asinh,
        Function::Acosh => f64::acosh,
        Function::Atanh => f64::atanh,
    }
}
