//! Builds the calculation of one run of reads.

use rustc_hash::FxHashMap;

use super::formulas::{Access, Formula, Formulas};
use super::linear::{Condition, Linear};
use crate::flat::calculation::{Calculation, Fact, Instruction, Operation, Register, Subject, Sum, Test};
use crate::flat::{Argument, FlatModel, Operand, VarId};

/// A formula that is nested more deeply stays with the kernel.
const DEEPEST_FORMULA: usize = 200;

/// What is the same for all calculations.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub model: &'a FlatModel,
    pub formulas: &'a Formulas,
    /// Whether the value of each formula is to be stored in its variable, for someone to see.
    pub is_watched: bool,
}

pub(super) struct Assembler<'a> {
    context: Context<'a>,
    calculation: Calculation,
    registers: FxHashMap<Operand, Register>,
}

impl<'a> Assembler<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Assembler { context, calculation: Calculation::default(), registers: FxHashMap::default() }
    }

    /// Gives what has been added, and starts afresh.
    pub fn finish(&mut self) -> Calculation {
        self.registers = FxHashMap::default();
        std::mem::take(&mut self.calculation)
    }

    /// Adds an indexical, if it can. `is_read` tells, by variable, which reads are certain to have run before.
    pub fn read(&mut self, name: &str, arguments: &[Argument], is_read: &[bool]) -> Option<VarId> {
        let &[Argument::Var(target), Argument::Var(subject), ref rank @ ..] = arguments else { return None };
        let Formula::Read = self.context.formulas.get(target)? else { return None };
        let fact = match (name, rank) {
            ("indexical_min", []) => Fact::Min,
            ("indexical_max", []) => Fact::Max,
            ("indexical_card", []) => Fact::Size,
            ("indexical_dom_nth", &[Argument::Int(rank)]) => Fact::Nth(self.constant(rank)),
            ("indexical_dom_nth", &[Argument::Var(rank)]) => Fact::Nth(self.value(Operand::Var(rank), is_read, 0)?),
            _ => return None,
        };
        let subject = self.subject(subject, is_read);
        let register = self.set(Operation::Read(fact, subject, self.context.model.variable(target).domain.bounds()));
        self.registers.insert(Operand::Var(target), register);
        self.calculation.instructions.push(Instruction::Store(register, target));
        Some(target)
    }

    /// Ends the calculation with a test, if the reads leave at most one variable of the condition open.
    pub fn test(&mut self, condition: &Condition, is_read: &[bool]) -> Option<()> {
        let (mut known, mut open) = (Vec::new(), None);
        for term in &condition.linear.terms {
            match self.value(Operand::Var(term.var), is_read, 0) {
                Some(register) => known.push((term.coefficient, register)),
                None if open.is_none() => open = Some(term),
                None => return None,
            }
        }
        let (coefficient, subject) = match open {
            Some(term) => (term.coefficient, self.subject(term.var, is_read)),
            None => (1, Subject::Value(self.constant(0))),
        };
        let rest = Sum { terms: known.into(), constant: condition.linear.constant };
        self.calculation.test = Some(Test { coefficient, subject, rest, relation: condition.relation });
        Some(())
    }

    fn subject(&mut self, variable: VarId, is_read: &[bool]) -> Subject {
        let resolved = match self.context.formulas.get(variable) {
            Some(Formula::Alias(access)) => {
                self.position(access, is_read, 0).map(|position| Subject::Entry(position, access.array.clone()))
            }
            _ => self.value(Operand::Var(variable), is_read, 0).map(Subject::Value),
        };
        resolved.unwrap_or(Subject::Variable(variable))
    }

    /// The register of an operand whose value the reads so far decide.
    fn value(&mut self, operand: Operand, is_read: &[bool], depth: usize) -> Option<Register> {
        let variable = match (self.registers.get(&operand), operand) {
            (Some(&register), _) => return Some(register),
            (None, Operand::Const(value)) => return Some(self.constant(value)),
            (None, Operand::Var(variable)) => variable,
        };
        let formula = self.context.formulas.get(variable).filter(|_| depth < DEEPEST_FORMULA)?;
        let depth = depth + 1;
        let mut values = |operands: &[Operand]| -> Option<Box<[Register]>> {
            operands.iter().map(|&operand| self.value(operand, is_read, depth)).collect()
        };
        let operation = match formula {
            Formula::Read => is_read[variable.index()].then_some(Operation::Load(variable))?,
            Formula::Apply(function, arguments) => Operation::Apply(*function, values(arguments)?),
            Formula::Select(access) => {
                let entries = values(&access.array)?;
                Operation::Select(self.position(access, is_read, depth)?, entries)
            }
            Formula::Sum(linear) => Operation::Sum(self.sum(linear, is_read, depth)?),
            Formula::Truth(it) => Operation::Compare(self.sum(&it.linear, is_read, depth)?, it.relation),
            Formula::Alias(_) => return None,
        };
        let register = self.set(operation);
        self.registers.insert(operand, register);
        if self.context.is_watched && !matches!(formula, Formula::Read) {
            self.calculation.instructions.push(Instruction::Store(register, variable));
        }
        Some(register)
    }

    fn position(&mut self, access: &Access, is_read: &[bool], depth: usize) -> Option<Register> {
        let index = self.value(Operand::Var(access.index), is_read, depth)?;
        Some(match access.first_index {
            0 => index,
            first => self.set(Operation::Sum(Sum { terms: Box::new([(1, index)]), constant: -first })),
        })
    }

    fn sum(&mut self, linear: &Linear, is_read: &[bool], depth: usize) -> Option<Sum> {
        let terms = linear.terms.iter();
        let terms = terms.map(|term| Some((term.coefficient, self.value(Operand::Var(term.var), is_read, depth)?)));
        Some(Sum { terms: terms.collect::<Option<_>>()?, constant: linear.constant })
    }

    fn constant(&mut self, value: i64) -> Register {
        let registers = &mut self.calculation.registers;
        *self.registers.entry(Operand::Const(value)).or_insert_with(|| add_register(registers, value))
    }

    fn set(&mut self, operation: Operation) -> Register {
        let register = add_register(&mut self.calculation.registers, 0);
        self.calculation.instructions.push(Instruction::Set(register, operation));
        register
    }
}

fn add_register(registers: &mut Vec<i64>, value: i64) -> Register {
    registers.push(value);
    Register(registers.len() as u32 - 1)
}
