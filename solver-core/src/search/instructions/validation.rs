//! Checks that a program can be run. It may come from a file, so nothing about it is trusted.

use crate::search::error::SearchError;
use crate::search::program::{Base, Block, Expr, Kind, Op, Part, Piece, Program, Register, Sort};

/// More registers than any program that fits in memory can use.
const MOST_REGISTERS: u32 = 1 << 27;

#[derive(Default)]
pub(super) struct Inventory {
    pub registers: u32,
    /// Those that expressions name one by one.
    pub variables: Vec<Part>,
    pub reads_domains: bool,
    pub loops: usize,
}

pub(super) fn validate(program: &Program) -> Result<Inventory, SearchError> {
    let mut validator = Validator { program, inventory: Inventory::default() };
    for procedure in &program.procedures {
        let are_registers = procedure.parameters.iter().chain(&procedure.results).all(|&it| validator.register(it));
        are_registers.then_some(()).ok_or_else(|| SearchError::Refused(ILL_FORMED.into()))?;
        validator.block(&procedure.body)?;
    }
    validator.block(&program.main).map(|()| validator.inventory)
}

pub(super) const ILL_FORMED: &str = "an instruction of the search program has operands of the wrong type";

struct Validator<'p> {
    program: &'p Program,
    inventory: Inventory,
}

fn is_variable(sort: Sort) -> bool {
    sort == Sort::INT || sort == Sort::of(Base::Variable)
}

impl Validator<'_> {
    fn register(&mut self, register: Register) -> bool {
        self.inventory.registers = self.inventory.registers.max(register.number.saturating_add(1));
        register.number < MOST_REGISTERS && register.sort.is_value()
    }

    fn is(&mut self, expr: &Expr, wanted: impl FnOnce(Sort) -> bool) -> bool {
        let mut are_registers = true;
        expr.for_each(&mut |part| match part {
            Expr::Register(register) => are_registers &= self.register(*register),
            Expr::Loop(list) => {
                self.inventory.loops += list.generators.len();
                are_registers &= list.generators.iter().all(|it| self.register(it.register));
            }
            Expr::Variable(part) => self.inventory.variables.push(*part),
            Expr::Apply(Op::Read(_), _) => self.inventory.reads_domains = true,
            _ => {}
        });
        are_registers && expr.sort(&self.program.tables).is_some_and(wanted)
    }

    /// An integer register takes a float too, if that turns out to be whole.
    fn fits(&mut self, register: Register, value: &Expr) -> bool {
        let is_numeric = |sort: Sort| sort.base <= Base::Float;
        let fits = |sort: Sort| {
            sort == register.sort
                || (sort.is_list == register.sort.is_list && is_numeric(sort) && is_numeric(register.sort))
        };
        self.register(register) && self.is(value, fits)
    }

    fn block(&mut self, block: &Block) -> Result<(), SearchError> {
        for instruction in block {
            if !self.operands_fit(&instruction.kind) {
                return Err(SearchError::Instruction { site: instruction.site, reason: ILL_FORMED.into() });
            }
            instruction.kind.blocks().into_iter().try_for_each(|inner| self.block(inner))?;
        }
        Ok(())
    }

    fn operands_fit(&mut self, kind: &Kind) -> bool {
        match kind {
            Kind::Set(register, value) => self.fits(*register, value),
            Kind::Require(constraint) | Kind::Post(constraint, _) => self.is(constraint, Sort::is_condition),
            Kind::If(number, ..) | Kind::IfThenElse(number, ..) | Kind::Restart(number, _) | Kind::Keep(_, number) => {
                self.is(number, Sort::is_number)
            }
            Kind::Choice(alternatives) => alternatives.iter().all(|alternative| {
                alternative.lead.iter().all(|lead| self.is(lead, Sort::is_condition))
                    && alternative.opening.iter().all(|instruction| match &instruction.kind {
                        Kind::Require(test) => self.is(test, Sort::is_number),
                        kind => matches!(kind, Kind::Set(..)),
                    })
            }),
            Kind::Each { member, source, lead } => {
                self.fits(*member, &Expr::Int(0))
                    && self.is(source, |sort| matches!(sort, Sort::SET | Sort::INTS))
                    && lead.iter().all(|lead| self.is(lead, Sort::is_condition))
            }
            Kind::Enumerate(variable, first) => self.is(variable, is_variable) && self.is(first, Sort::is_number),
            Kind::Call { procedure, arguments, results } => {
                self.program.procedures.get(*procedure as usize).is_some_and(|callee| {
                    (arguments.len(), results.len()) == (callee.parameters.len(), callee.results.len())
                        && callee.parameters.iter().zip(arguments).all(|(&it, argument)| self.fits(it, argument))
                        && callee.results.iter().zip(results).all(|(own, &it)| own.sort == it.sort && self.register(it))
                })
            }
            Kind::Find(found, _) => self.fits(*found, &Expr::Int(0)),
            Kind::Store { key, value, .. } => {
                key.indices.iter().all(|index| self.is(index, Sort::is_number))
                    && self.is(value, |sort| sort.base <= Base::Float)
            }
            Kind::Print(pieces) => pieces.iter().all(|piece| match piece {
                Piece::Text(_) => true,
                Piece::Value { value, .. } => self.is(value, Sort::is_value),
            }),
            Kind::Search(_, list) => {
                list.iter().all(|list| self.is(list, |sort| sort.is_list && is_variable(Sort::of(sort.base))))
            }
            Kind::Let(handle, value) => self.fits(*handle, &Expr::Int(0)) && self.is(value, Sort::is_number),
            Kind::Assign(target, value) => {
                matches!(target, Expr::Apply(Op::Recall | Op::Slot, _))
                    && [target, value].into_iter().all(|number| self.is(number, Sort::is_number))
            }
            Kind::Count(variable, _) => self.is(variable, is_variable),
            Kind::Prune | Kind::Portfolio(_) | Kind::Waves(..) | Kind::Shave(_) | Kind::Break(..) => true,
        }
    }
}
