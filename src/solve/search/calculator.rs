//! Runs the instructions of a calculation.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use clpzinc_solver_core::{Atom, Domains, View};

use crate::flat::calculation::{Calculation, Fact, Instruction, Operation, Register, Subject, Sum};
use crate::flat::{Function, Operand, Relation};

/// The steps that share a calculator follow each other at one node, so backtracking need not restore its registers.
pub(super) struct Calculator {
    calculation: Arc<Calculation>,
    registers: Box<[Cell<i64>]>,
    /// By flat variable.
    views: Rc<[View]>,
}

impl Calculator {
    pub fn new(calculation: Arc<Calculation>, views: Rc<[View]>) -> Calculator {
        Calculator { registers: calculation.registers.iter().copied().map(Cell::new).collect(), calculation, views }
    }

    #[inline]
    pub fn get(&self, register: Register) -> i64 {
        self.registers[register.0 as usize].get()
    }

    /// Runs these instructions, but for the stores. It gives nothing if a read fails.
    #[inline]
    pub fn run(&self, instructions: Range<usize>, domains: &Domains) -> Option<()> {
        for instruction in &self.calculation.instructions[instructions] {
            if let Instruction::Set(register, operation) = instruction {
                self.registers[register.0 as usize].set(self.result(operation, domains)?);
            }
        }
        Some(())
    }

    /// The atom that the test comes to, once all instructions have run.
    #[inline]
    pub fn decision(&self) -> Atom {
        let Some(test) = &self.calculation.test else { return Atom::TRUE };
        let view = if test.coefficient < 0 { -self.view(&test.subject) } else { self.view(&test.subject) };
        let (value, scale) = (-self.sum(&test.rest), test.coefficient.abs());
        let quotient = if scale == 1 { value } else { value.div_euclid(scale) };
        let equal = || if quotient * scale == value { view.equals(quotient) } else { Atom::FALSE };
        match test.relation {
            Relation::Le => view.at_most(quotient),
            Relation::Eq => equal(),
            Relation::Ne => !equal(),
        }
    }

    #[inline]
    fn result(&self, operation: &Operation, domains: &Domains) -> Option<i64> {
        Some(match operation {
            Operation::Read(fact, subject, (low, high)) => {
                self.read(*fact, self.view(subject), domains).filter(|value| (low..=high).contains(&value))?
            }
            Operation::Load(variable) => domains.min(self.views[variable.index()]),
            Operation::Sum(sum) => self.sum(sum),
            Operation::Compare(sum, Relation::Eq) => i64::from(self.sum(sum) == 0),
            Operation::Compare(sum, Relation::Ne) => i64::from(self.sum(sum) != 0),
            Operation::Compare(sum, Relation::Le) => i64::from(self.sum(sum) <= 0),
            Operation::Apply(function, arguments) => self.apply(*function, arguments)?,
            Operation::Select(position, entries) => self.get(entries[self.get(*position) as usize]),
        })
    }

    #[inline]
    fn read(&self, fact: Fact, view: View, domains: &Domains) -> Option<i64> {
        match fact {
            Fact::Min => Some(domains.min(view)),
            Fact::Max => Some(domains.max(view)),
            Fact::Size => i64::try_from(domains.size(view)).ok(),
            Fact::Nth(rank) => domains.nth_value(view, u64::try_from(self.get(rank)).ok()?.checked_sub(1)?),
        }
    }

    #[inline]
    fn apply(&self, function: Function, arguments: &[Register]) -> Option<i64> {
        let values = arguments.iter().map(|&register| self.get(register));
        match function {
            Function::Times => values.reduce(|left, right| left * right),
            Function::Div => values.reduce(|left, right| left / right),
            Function::Mod => values.reduce(|left, right| left % right),
            Function::Abs => values.map(i64::abs).next(),
            Function::Min => values.min(),
            Function::Max => values.max(),
            Function::Pow => unreachable!("powers stay with the kernel"),
        }
    }

    #[inline]
    fn view(&self, subject: &Subject) -> View {
        match subject {
            Subject::Variable(variable) => self.views[variable.index()],
            Subject::Value(register) => View::constant(self.get(*register)),
            Subject::Entry(position, array) => match array[self.get(*position) as usize] {
                Operand::Var(variable) => self.views[variable.index()],
                Operand::Const(value) => View::constant(value),
            },
        }
    }

    #[inline]
    fn sum(&self, sum: &Sum) -> i64 {
        sum.terms.iter().fold(sum.constant, |total, &(coefficient, register)| total + coefficient * self.get(register))
    }
}
