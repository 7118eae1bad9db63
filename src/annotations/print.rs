//! A search program as one annotation.

use clpzinc_solver_core::search::program::{
    Alternative, Block, Expr, Images, Kind, Part, Piece, Procedure, Program, Register, StateKey, Symmetries, Table,
};

use super::vocabulary::{GATE, MEASURES, MODES, OPERATIONS, PROGRAM, SORTS, word_for};
use crate::diagnostics::{Result, Span, check_stack};
use crate::eval::{Ordinal, Value};
use crate::int_set::{INFINITY, IntSet, NEG_INFINITY};
use crate::syntax::ast;

/// What is nested more deeply stands in a list of its own, because no parser takes a nest as deep as a goal can be.
const DEEPEST_NEST: usize = 40;

/// What a part of the model is written as.
pub enum Source {
    Plain(ast::Expr),
    Gate(ast::Expr),
}

pub fn print(program: &Program, source: &mut dyn FnMut(Part) -> Result<Source>, span: Span) -> Result<ast::Expr> {
    let mut printer = Printer { source, span, depth: 0, set_aside: Vec::new() };
    let tables = printer.each(&program.tables, Printer::table)?;
    let procedures = printer.each(&program.procedures, Printer::procedure)?;
    let main = printer.each(&program.main, |printer, instruction| printer.instruction(&instruction.kind))?;
    let mode = ast::Expr::string(word_for(program.mode, MODES), span);
    let lists = [tables, procedures, main, printer.set_aside].map(|list| ast::Expr::array(list, span));
    Ok(ast::Expr::call(PROGRAM, [mode].into_iter().chain(lists).collect(), span))
}

struct Printer<'a> {
    source: &'a mut dyn FnMut(Part) -> Result<Source>,
    span: Span,
    depth: usize,
    set_aside: Vec<ast::Expr>,
}

type Printed = Result<ast::Expr>;

impl Printer<'_> {
    fn each<T>(&mut self, all: &[T], print: impl Fn(&mut Self, &T) -> Printed) -> Result<Vec<ast::Expr>> {
        all.iter().map(|one| print(self, one)).collect()
    }

    fn call<const N: usize>(&self, name: &str, arguments: [ast::Expr; N]) -> ast::Expr {
        ast::Expr::call(name, arguments.into(), self.span)
    }

    fn number(&self, number: impl Into<i64>) -> ast::Expr {
        self.call("clpzinc_int", [ast::Expr::int(number.into(), self.span)])
    }

    fn text(&self, text: &str) -> ast::Expr {
        self.call("clpzinc_text", [ast::Expr::string(text, self.span)])
    }

    fn set(&self, ranges: &[[i64; 2]]) -> ast::Expr {
        let members = IntSet::from_ranges(ranges.iter().map(|&range| range.into()));
        self.call("clpzinc_set", [Value::set(members, Ordinal::Int).to_expr(self.span)])
    }

    fn register(&self, Register { number, sort }: Register) -> ast::Expr {
        self.call(
            "clpzinc_register",
            [ast::Expr::string(word_for(sort, SORTS), self.span), ast::Expr::int(number.into(), self.span)],
        )
    }

    fn registers(&self, registers: &[Register]) -> ast::Expr {
        self.group(registers.iter().map(|&register| self.register(register)).collect())
    }

    fn group(&self, members: Vec<ast::Expr>) -> ast::Expr {
        self.call("clpzinc_group", [ast::Expr::array(members, self.span)])
    }

    /// `wrapper(part)`, unless it is a gate or has no wrapper.
    fn part(&mut self, wrapper: Option<&str>, part: Part) -> Printed {
        Ok(match ((self.source)(part)?, wrapper) {
            (Source::Gate(gate), _) => self.call(GATE, [gate]),
            (Source::Plain(expr), Some(wrapper)) => self.call(wrapper, [expr]),
            (Source::Plain(expr), None) => expr,
        })
    }

    fn variables(&mut self, part: Part) -> Printed {
        self.part(Some("clpzinc_decisions"), part)
    }

    /// `kind(word, [operands])`.
    fn nest(&mut self, kind: &str, word: &str, operands: impl FnOnce(&mut Self) -> Result<Vec<ast::Expr>>) -> Printed {
        check_stack(self.span)?;
        let outer = self.depth;
        self.depth = (outer + 1) % DEEPEST_NEST;
        let operands = operands(self)?;
        let nest = self.call(kind, [ast::Expr::string(word, self.span), ast::Expr::array(operands, self.span)]);
        if std::mem::replace(&mut self.depth, outer) > 0 {
            return Ok(nest);
        }
        self.set_aside.push(nest);
        Ok(self.call("clpzinc_aside", [ast::Expr::int(self.set_aside.len() as i64, self.span)]))
    }

    fn table(&mut self, table: &Table) -> Printed {
        let (first, members) = match table {
            Table::Ints(first, members) => {
                let members = members.iter().map(|&member| Value::Int(member).to_expr(self.span));
                (first, self.call("clpzinc_ints", [ast::Expr::array(members, self.span)]))
            }
            Table::Variables(first, part) => (first, self.variables(*part)?),
        };
        Ok(self.group(vec![self.number(*first), members]))
    }

    fn procedure(&mut self, Procedure { name, parameters, results, body }: &Procedure) -> Printed {
        let body = self.block(body)?;
        Ok(self.group(vec![self.text(name), self.registers(parameters), self.registers(results), body]))
    }

    fn block(&mut self, block: &Block) -> Printed {
        self.each(block, |printer, instruction| printer.instruction(&instruction.kind)).map(|all| self.group(all))
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<ast::Expr>> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    /// A group of none or of any number.
    fn grouped<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Printed {
        self.exprs(exprs).map(|all| self.group(all))
    }

    fn key(&mut self, StateKey { name, indices }: &StateKey) -> Result<[ast::Expr; 2]> {
        Ok([self.text(name), self.grouped(indices)?])
    }

    fn expr(&mut self, expr: &Expr) -> Printed {
        const OP: &str = "clpzinc_op";
        match expr {
            Expr::Int(INFINITY) => Ok(ast::Expr::identifier("clpzinc_infinity", self.span)),
            Expr::Int(NEG_INFINITY) => self.nest(OP, "neg", |it| it.exprs([&Expr::Int(INFINITY)])),
            Expr::Int(number) => Ok(self.number(*number)),
            Expr::Float(number) => Ok(self.call("clpzinc_float", [Value::Float(*number).to_expr(self.span)])),
            Expr::Set(ranges) => Ok(self.set(ranges)),
            Expr::Register(register) => Ok(self.register(*register)),
            Expr::Variable(part) => self.part(Some("clpzinc_decision"), *part),
            Expr::Table(number) => Ok(self.call("clpzinc_table", [ast::Expr::int(i64::from(*number) + 1, self.span)])),
            Expr::Stored(key, default) => {
                self.nest(OP, "stored", |it| Ok([it.key(key)?.into(), it.exprs([&**default])?].concat()))
            }
            Expr::Apply(op, arguments) => self.nest(OP, word_for(*op, OPERATIONS), |it| it.exprs(arguments)),
            Expr::Loop(list) => self.nest(OP, "for", |it| {
                let generators = it.each(&list.generators, |it, generator| {
                    let parts = vec![
                        it.register(generator.register),
                        it.expr(&generator.source)?,
                        it.grouped(&generator.filter)?,
                    ];
                    Ok(it.group(parts))
                })?;
                Ok(vec![it.group(generators), it.expr(&list.body)?])
            }),
        }
    }

    fn instruction(&mut self, kind: &Kind) -> Printed {
        let word = match kind {
            Kind::Set(..) => "set",
            Kind::Require(_) => "require",
            Kind::If(..) => "if",
            Kind::Choice(_) => "choice",
            Kind::Each { .. } => "each",
            Kind::Enumerate(..) => "enumerate",
            Kind::Call { .. } => "call",
            Kind::Find(..) => "find",
            Kind::Store { is_undone: false, .. } => "store",
            Kind::Store { .. } => "b_store",
            Kind::Print(_) => "print",
            Kind::Search(..) => "search",
            Kind::Prune => "prune",
            Kind::IfThenElse(..) => "ifthenelse",
            Kind::Portfolio(_) => "portfolio",
            Kind::Restart(..) => "restart",
            Kind::Let(..) => "let",
            Kind::Assign(..) => "assign",
            Kind::Post(..) => "post",
            Kind::Count(..) => "count",
            Kind::Waves(..) => "waves",
            Kind::Shave(_) => "shave",
            Kind::Keep(..) => "keep",
            Kind::Break(..) => "break",
        };
        self.nest("clpzinc_do", word, |it| {
            let mut operands = it.operands(kind)?;
            if !matches!(kind, Kind::Choice(_)) {
                operands.extend(it.each(&kind.blocks(), |it, block| it.block(block))?);
            }
            Ok(operands)
        })
    }

    /// All but its blocks.
    fn operands(&mut self, kind: &Kind) -> Result<Vec<ast::Expr>> {
        Ok(match kind {
            Kind::Set(register, value) | Kind::Let(register, value) => {
                vec![self.register(*register), self.expr(value)?]
            }
            Kind::Require(only)
            | Kind::If(only, ..)
            | Kind::IfThenElse(only, ..)
            | Kind::Restart(only, _)
            | Kind::Post(only, _)
            | Kind::Count(only, _) => self.exprs([only])?,
            Kind::Enumerate(first, second) | Kind::Assign(first, second) => self.exprs([first, second])?,
            Kind::Choice(alternatives) => self.each(alternatives, |it, Alternative { opening, lead, body }| {
                let parts = vec![it.block(opening)?, it.grouped(lead)?, it.block(body)?];
                Ok(it.group(parts))
            })?,
            Kind::Each { member, source, lead } => {
                vec![self.register(*member), self.expr(source)?, self.grouped(lead)?]
            }
            Kind::Call { procedure, arguments, results } => {
                vec![self.number(procedure + 1), self.grouped(arguments)?, self.registers(results)]
            }
            Kind::Find(found, _) => vec![self.register(*found)],
            Kind::Store { key, value, .. } => [self.key(key)?.into(), self.exprs([value])?].concat(),
            Kind::Print(pieces) => self.each(pieces, Printer::piece)?,
            Kind::Search(search, list) => vec![self.part(None, *search)?, self.grouped(list)?],
            Kind::Prune | Kind::Portfolio(_) => Vec::new(),
            Kind::Waves(measure, most, _) => vec![self.text(word_for(*measure, MEASURES)), self.number(*most)],
            Kind::Shave(variables) => vec![self.variables(*variables)?],
            Kind::Keep(variables, percent) => vec![self.variables(*variables)?, self.expr(percent)?],
            Kind::Break(Symmetries { variables, domains, images }, _) => {
                let images = self.each(images, |it, images| match *images {
                    Images::Variables(part) => it.variables(part),
                    Images::Booleans(part) => it.part(Some("clpzinc_truths"), part),
                })?;
                vec![
                    self.variables(*variables)?,
                    self.group(domains.iter().map(|it| self.set(it)).collect()),
                    self.group(images),
                ]
            }
        })
    }

    fn piece(&mut self, piece: &Piece) -> Printed {
        match piece {
            Piece::Text(text) => Ok(self.text(text)),
            Piece::Value { value, first, names } => {
                let parts = vec![
                    self.expr(value)?,
                    self.number(*first),
                    self.group(names.iter().map(|it| self.text(it)).collect()),
                ];
                Ok(self.group(parts))
            }
        }
    }
}
