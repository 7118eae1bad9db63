//! Proves that a value is defined, and takes a Boolean apart into conditions. Each needs the other.

use clpzinc_solver_core::search::program::{Function, Op, Read, Statistic};
use clpzinc_solver_core::search::{BinaryOperator, UnaryOperator};

use super::facts::Facts;
use super::forms::{Condition, Form};
use super::numbering::{Id, Key};
use crate::diagnostics::{Span, check_stack};
use crate::eval::Value;
use crate::horn::terms::complement::opposite;
use crate::horn::terms::{Functor, Sort, Term};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast::{BinaryOp, UnaryOp};

impl Facts<'_> {
    pub fn is_defined(&mut self, id: Id) -> bool {
        let (key, traits) = (self.numbering[id].key.clone(), self.numbering[id].term.traits());
        let is_defined = match key {
            _ if self.is_known_defined(id) || traits.sort == Sort::Bool => return true,
            Key::Operation(functor, parts, moment) => {
                check_stack(Span::NONE).is_ok() && self.is_operation_defined(id, functor, &parts, moment)
            }
            Key::Static(_) => !traits.is_partial,
            _ => true,
        };
        if is_defined {
            self.assume_defined(id);
        }
        is_defined
    }

    /// Of a subject that is read or compared. A Boolean that is picked from a list may be missing too.
    fn is_operand_defined(&mut self, id: Id) -> bool {
        match self.numbering[id].key.clone() {
            Key::Operation(Functor::Access, parts, _) => self.is_operation_defined(id, Functor::Access, &parts, 0),
            _ => self.is_defined(id),
        }
    }

    fn is_operation_defined(&mut self, id: Id, functor: Functor, parts: &[Id], moment: u32) -> bool {
        match (functor, parts) {
            (Functor::If, &[test, yes, no]) => {
                return [(true, yes), (false, no)]
                    .into_iter()
                    .all(|(truth, branch)| self.given(&[test], truth, |it| it.is_defined(branch)));
            }
            (Functor::Loop, [body, generators @ ..]) => {
                let generators = generators.as_chunks::<3>().0;
                let filters: Vec<Id> = generators.iter().map(|&[.., filter]| filter).collect();
                let are_sources = (0..generators.len())
                    .all(|at| self.given(&filters[..at], true, |it| it.is_defined(generators[at][1])));
                return are_sources && self.given(&filters, true, |it| it.is_operand_defined(*body));
            }
            (Functor::Binary(BinaryOp::Default), &[_, otherwise]) => return self.is_defined(otherwise),
            _ if !parts.iter().all(|&part| self.is_operand_defined(part)) => return false,
            _ => {}
        }
        let (zero, one) = (Form::default(), Form::constant(1));
        match (functor, parts) {
            (Functor::Access, [list, indices @ ..]) => {
                let ranges: Vec<(i64, i64)> = match &self.numbering[*list].term {
                    Term::Array(array, 0) => array.index_sets.iter().map(|set| set.members.bounds()).collect(),
                    own if own.is_list() => vec![(1, own.members().count() as i64)],
                    _ => return self.is_entry_defined(*list, indices[0]),
                };
                indices
                    .iter()
                    .zip(ranges)
                    .all(|(&index, (low, high))| self.is_within(index, &Form::constant(low), &Form::constant(high)))
            }
            (Functor::Run(Op::Entry), &[list, index]) => self.is_entry_defined(list, index),
            (Functor::Run(Op::Within), &[value, low, high]) => {
                let (low, high) = (self.numbering.form(low), self.numbering.form(high));
                self.is_within(value, &low, &high)
            }
            (Functor::Run(Op::Tail | Op::Least | Op::Greatest | Op::ArgMin | Op::ArgMax), &[list]) => {
                let length = self.numbering.length(list);
                self.is_at_most(&one, &length)
            }
            (Functor::Run(Op::Read(Read::Nth)), &[subject, rank]) => {
                let size = self.numbering.size(subject, moment);
                self.is_within(rank, &one, &size)
            }
            (Functor::Run(Op::Read(Read::Solution)), _) => self.assumed().any(|(known, values)| {
                let is_has_sol = self
                    .numbering
                    .operation(known)
                    .is_some_and(|it| it.0 == Functor::Run(Op::Statistic(Statistic::HasSolution)));
                is_has_sol && !values.contains(0)
            }),
            (Functor::Run(Op::Random), &[low, high]) => {
                let low = self.numbering.form(low);
                self.is_at_least(high, &low)
            }
            (Functor::Binary(BinaryOp::Div | BinaryOp::Mod | BinaryOp::Divide), &[_, divisor]) => {
                let own = self.numbering[divisor].term.value();
                matches!(own, Some(Value::Float(number)) if number != 0.0)
                    || self.is_at_least(divisor, &one)
                    || self.is_negative(divisor)
            }
            (Functor::Binary(BinaryOp::Power) | Functor::Run(Op::Binary(BinaryOperator::Power)), &[base, exponent]) => {
                let is_whole = self.numbering[id].term.traits().sort == Sort::Int;
                if is_whole { self.is_at_least(exponent, &zero) } else { self.is_at_least(base, &zero) }
            }
            (Functor::Run(Op::Unary(UnaryOperator::Luby)), &[index]) => self.is_at_least(index, &one),
            (Functor::Run(Op::Function(function)), &[operand]) => match function {
                Function::Sqrt | Function::Ln | Function::Log2 | Function::Log10 => self.is_at_least(operand, &zero),
                _ => matches!(
                    function,
                    Function::ToFloat
                        | Function::Round
                        | Function::Rank
                        | Function::OfRank
                        | Function::Exp
                        | Function::Atan
                        | Function::Tanh
                        | Function::Sin
                        | Function::Cos
                ),
            },
            (Functor::Named(_), _) => !self.numbering[id].term.traits().is_partial,
            (Functor::Binary(BinaryOp::WeakDiv | BinaryOp::WeakDivide), _) => false,
            _ => true,
        }
    }

    fn is_entry_defined(&mut self, list: Id, index: Id) -> bool {
        let length = self.numbering.length(list);
        self.is_within(index, &Form::constant(1), &length)
    }

    fn is_within(&mut self, id: Id, low: &Form, high: &Form) -> bool {
        let form = self.numbering.form(id);
        self.is_at_most(low, &form) && self.is_at_most(&form, high)
    }

    fn is_at_least(&mut self, id: Id, low: &Form) -> bool {
        let form = self.numbering.form(id);
        self.is_at_most(low, &form)
    }

    fn is_negative(&mut self, id: Id) -> bool {
        let form = self.numbering.form(id);
        self.is_at_most(&form, &Form::constant(-1))
    }

    /// Asks a question on the assumption that each of the tests has this truth.
    fn given(&mut self, tests: &[Id], truth: bool, ask: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        tests.iter().for_each(|&test| _ = self.assume_truth(test, truth));
        let answer = ask(self);
        self.undo(mark);
        answer
    }

    /// Gives conditions that together hold just if a Boolean has this truth, and assumes them.
    pub fn assume_truth(&mut self, id: Id, truth: bool) -> Vec<Condition> {
        let (mut conditions, mut pending) = (Vec::new(), vec![(id, truth)]);
        while let Some((id, truth)) = pending.pop() {
            match (self.numbering.operation(id), truth) {
                (Some((Functor::Unary(UnaryOp::Not), &[denied])), _) => pending.push((denied, !truth)),
                (Some((Functor::Binary(BinaryOp::And), &[left, right])), true)
                | (Some((Functor::Binary(BinaryOp::Or), &[left, right])), false) => {
                    pending.extend([(right, truth), (left, truth)]);
                }
                _ => {
                    let condition = self.comparison(id, truth).unwrap_or_else(|| self.whole(id, truth));
                    self.assume(&condition);
                    conditions.push(condition);
                    if let (Some((Functor::Run(Op::Any), &[list])), true) = (self.numbering.operation(id), truth) {
                        let length = self.numbering.length(list);
                        self.assume(&length.among(&IntSet::range(1, INFINITY)));
                    }
                }
            }
        }
        conditions
    }

    /// One condition that holds just if a Boolean has this truth.
    pub fn as_whole(&mut self, id: Id, truth: bool) -> Condition {
        match self.numbering.operation(id) {
            Some((Functor::Unary(UnaryOp::Not), &[denied])) => self.as_whole(denied, !truth),
            _ => self.whole(id, truth),
        }
    }

    fn whole(&mut self, id: Id, truth: bool) -> Condition {
        if let Key::Number(number) = self.numbering[id].key {
            return Form::constant(number).among(&IntSet::singleton(truth.into()));
        }
        self.numbering.has_truth(id, truth)
    }

    fn comparison(&mut self, id: Id, truth: bool) -> Option<Condition> {
        use BinaryOp::*;
        let (
            Functor::Binary(relation @ (Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | In)),
            &[left, right],
        ) = self.numbering.operation(id)?
        else {
            return None;
        };
        (self.is_operand_defined(left) && self.is_operand_defined(right)).then_some(())?;
        let (sides, fixed) =
            ([left, right].map(|side| self.numbering[side].term.traits()), self.numbering[right].term.value());
        let (form, values) = match (relation, fixed) {
            (In, Some(Value::Set(set))) if sides[0].sort.is_integral() => {
                (self.numbering.form(left), set.members.clone())
            }
            (In, _) => return None,
            (Equal | NotEqual, Some(Value::Set(set))) if set.members.is_empty() && !sides[0].has_variable => {
                (self.numbering.length(left), values_for(relation))
            }
            _ if sides.iter().all(|side| side.sort.is_integral()) => {
                (self.numbering.form(left).minus(&self.numbering.form(right)), values_for(relation))
            }
            (NotEqual | LessEqual | GreaterEqual, _)
                if sides.iter().all(|side| side.sort.is_number())
                    || relation == NotEqual && sides[0].sort == Sort::Set =>
            {
                let (term, taint) = (self.numbering[id].term.clone(), self.numbering[id].taint);
                let key = Key::Operation(Functor::Binary(opposite(relation)), vec![left, right], 0);
                let denied = self.numbering.intern(key, &term, taint);
                return Some(self.numbering.has_truth(denied, !truth));
            }
            _ => return None,
        };
        form.is_exact().then(|| form.among(&if truth { values } else { values.complement() }))
    }
}

/// Those that stand in the relation to 0.
fn values_for(relation: BinaryOp) -> IntSet {
    match relation {
        BinaryOp::Equal => IntSet::singleton(0),
        BinaryOp::Less => IntSet::range(NEG_INFINITY, -1),
        BinaryOp::Greater => IntSet::range(1, INFINITY),
        _ => values_for(opposite(relation)).complement(),
    }
}
