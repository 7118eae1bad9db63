//! A search program from its annotation. That may come from a file, so nothing about it is trusted.

use clpzinc_solver_core::search::UnaryOperator;
use clpzinc_solver_core::search::program::{
    Alternative, Block, Expr, Generator, Images, Instruction, Kind, Loop, Op, Part, Piece, Procedure, Program,
    Register, StateKey, Symmetries, Table,
};

use super::vocabulary::{GATE, MEASURES, MODES, OPERATIONS, PROGRAM, SORTS, meaning_of};
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::flat::{Annotation, Argument};
use crate::int_set::{INFINITY, NEG_INFINITY};

/// The solver goes through a program by recursion too, and does not look at its stack.
const DEEPEST_NEST: usize = 100_000;

pub struct ReadProgram<'m> {
    pub program: Program,
    /// By [`Part`]: a variable, an array of them or a search annotation.
    pub parts: Vec<&'m Argument>,
}

pub fn read(annotation: &Annotation) -> Result<ReadProgram<'_>> {
    let mut reader = Reader { parts: Vec::new(), set_aside: Vec::new(), depth: 0, latest: "" };
    let Some(mut program) = reader.program(annotation) else {
        check_stack(Span::NONE)?;
        let error =
            Diagnostic::error(Span::NONE, format!("the annotation `{PROGRAM}` is ill formed at `{}`", reader.latest));
        return Err(error.with_help("compile the model again from its goal"));
    };
    program.renumber();
    Ok(ReadProgram { program, parts: reader.parts })
}

struct Reader<'m> {
    parts: Vec<&'m Argument>,
    /// Each can be used once.
    set_aside: Vec<Option<&'m Argument>>,
    depth: usize,
    /// The last word that was read.
    latest: &'m str,
}

fn call(argument: &Argument) -> Option<(&str, &[Argument])> {
    if let Argument::Annotation(inner) = argument { Some((&inner.name, &inner.arguments)) } else { None }
}

fn only<'m>(wrapper: &str, argument: &'m Argument) -> Option<&'m Argument> {
    call(argument)
        .and_then(|(name, arguments)| if let [only] = arguments { (name == wrapper).then_some(only) } else { None })
}

fn group(argument: &Argument) -> Option<&[Argument]> {
    if let Argument::Array(members) = only("clpzinc_group", argument)? { Some(members) } else { None }
}

fn integer(argument: &Argument) -> Option<i64> {
    if let Argument::Int(number) = argument { Some(*number) } else { None }
}

fn number<T: TryFrom<i64>>(argument: &Argument) -> Option<T> {
    integer(only("clpzinc_int", argument)?)?.try_into().ok()
}

fn text(argument: &Argument) -> Option<String> {
    if let Argument::String(text) = only("clpzinc_text", argument)? { Some(text.to_string()) } else { None }
}

fn set(argument: &Argument) -> Option<Vec<[i64; 2]>> {
    let Argument::Set(set) = only("clpzinc_set", argument)? else { return None };
    Some(set.ranges().iter().map(|&range| range.into()).collect())
}

fn register(argument: &Argument) -> Option<Register> {
    let ("clpzinc_register", [Argument::String(sort), number]) = call(argument)? else { return None };
    Some(Register { number: integer(number)?.try_into().ok()?, sort: meaning_of(sort, SORTS)? })
}

fn all<T>(argument: &Argument, read: impl Fn(&Argument) -> Option<T>) -> Option<Vec<T>> {
    group(argument)?.iter().map(read).collect()
}

impl<'m> Reader<'m> {
    fn each<T>(&mut self, all: &'m [Argument], read: impl Fn(&mut Self, &'m Argument) -> Option<T>) -> Option<Vec<T>> {
        all.iter().map(|one| read(self, one)).collect()
    }

    fn program(&mut self, annotation: &'m Annotation) -> Option<Program> {
        use Argument::{Array, String};
        let [String(mode), Array(tables), Array(procedures), Array(main), Array(set_aside)] = &annotation.arguments[..]
        else {
            return None;
        };
        (self.set_aside, self.latest) = (set_aside.iter().map(Some).collect(), mode);
        Some(Program {
            mode: meaning_of(mode, MODES)?,
            tables: self.each(tables, Reader::table)?,
            procedures: self.each(procedures, Reader::procedure)?,
            main: self.each(main, Reader::instruction)?,
        })
    }

    fn part(&mut self, argument: &'m Argument) -> Part {
        self.parts.push(argument);
        Part(self.parts.len() as u32 - 1)
    }

    fn variables(&mut self, argument: &'m Argument) -> Option<Part> {
        only("clpzinc_decisions", argument).map(|list| self.part(list))
    }

    fn table(&mut self, argument: &'m Argument) -> Option<Table> {
        let [first, members] = group(argument)? else { return None };
        let first = number(first).filter(|first: &i64| first.unsigned_abs() < 1 << 62)?;
        match only("clpzinc_ints", members) {
            Some(Argument::Array(members)) => {
                Some(Table::Ints(first, members.iter().map(integer).collect::<Option<_>>()?))
            }
            _ => Some(Table::Variables(first, self.variables(members)?)),
        }
    }

    fn procedure(&mut self, argument: &'m Argument) -> Option<Procedure> {
        let [name, parameters, results, body] = group(argument)? else { return None };
        Some(Procedure {
            name: text(name)?,
            parameters: all(parameters, register)?,
            results: all(results, register)?,
            body: self.block(body)?,
        })
    }

    /// Reads `kind(word, [operands])`, here or where it has been set aside.
    fn nest<T>(
        &mut self,
        kind: &str,
        argument: &'m Argument,
        read: fn(&mut Self, &'m str, &'m [Argument]) -> Option<T>,
    ) -> Option<T> {
        let argument = match only("clpzinc_aside", argument) {
            Some(place) => self.set_aside.get_mut(usize::try_from(integer(place)?).ok()?.checked_sub(1)?)?.take()?,
            None => argument,
        };
        let (name, [Argument::String(word), Argument::Array(operands)]) = call(argument)? else { return None };
        (name == kind && self.depth < DEEPEST_NEST && check_stack(Span::NONE).is_ok()).then_some(())?;
        (self.depth, self.latest) = (self.depth + 1, word);
        read(self, word, operands).inspect(|_| self.depth -= 1)
    }

    fn block(&mut self, argument: &'m Argument) -> Option<Block> {
        self.each(group(argument)?, Reader::instruction)
    }

    fn exprs(&mut self, argument: &'m Argument) -> Option<Vec<Expr>> {
        self.each(group(argument)?, Reader::expr)
    }

    fn optional(&mut self, argument: &'m Argument) -> Option<Option<Expr>> {
        self.exprs(argument).filter(|all| all.len() <= 1).map(|mut all| all.pop())
    }

    fn key(&mut self, name: &Argument, indices: &'m Argument) -> Option<StateKey> {
        Some(StateKey { name: text(name)?, indices: self.exprs(indices)? })
    }

    fn expr(&mut self, argument: &'m Argument) -> Option<Expr> {
        Some(match call(argument)? {
            ("clpzinc_int", _) => Expr::Int(number(argument)?),
            ("clpzinc_infinity", []) => Expr::Int(INFINITY),
            ("clpzinc_float", &[Argument::Float(number)]) => Expr::Float(number),
            ("clpzinc_float", &[Argument::Int(number)]) => Expr::Float(number as f64),
            ("clpzinc_set", _) => Expr::Set(set(argument)?),
            ("clpzinc_register", _) => Expr::Register(register(argument)?),
            ("clpzinc_decision" | GATE, [variable]) => Expr::Variable(self.part(variable)),
            ("clpzinc_table", [place]) => Expr::Table(u32::try_from(integer(place)?).ok()?.checked_sub(1)?),
            _ => self.nest("clpzinc_op", argument, Reader::operation)?,
        })
    }

    fn operation(&mut self, word: &str, operands: &'m [Argument]) -> Option<Expr> {
        Some(match (word, operands) {
            ("stored", [name, indices, default]) => {
                Expr::Stored(self.key(name, indices)?, Box::new(self.expr(default)?))
            }
            ("for", [generators, body]) => {
                let generators = self.each(group(generators)?, |it, generator| {
                    let [own, source, filter] = group(generator)? else { return None };
                    Some(Generator { register: register(own)?, source: it.expr(source)?, filter: it.optional(filter)? })
                })?;
                Expr::Loop(Box::new(Loop { generators, body: self.expr(body)? }))
            }
            _ => match (meaning_of(word, OPERATIONS)?, self.each(operands, Reader::expr)?) {
                (Op::Unary(UnaryOperator::Negate), operands) if operands == [Expr::Int(INFINITY)] => {
                    Expr::Int(NEG_INFINITY)
                }
                (op, operands) => Expr::Apply(op, operands),
            },
        })
    }

    fn instruction(&mut self, argument: &'m Argument) -> Option<Instruction> {
        self.nest("clpzinc_do", argument, Reader::kind).map(|kind| Instruction { kind, site: 0 })
    }

    fn kind(&mut self, word: &str, operands: &'m [Argument]) -> Option<Kind> {
        Some(match (word, operands) {
            ("set", [target, value]) => Kind::Set(register(target)?, self.expr(value)?),
            ("require", [condition]) => Kind::Require(self.expr(condition)?),
            ("if", [test, yes, no]) => Kind::If(self.expr(test)?, self.block(yes)?, self.block(no)?),
            ("choice", _) => Kind::Choice(self.each(operands, |it, alternative| {
                let [opening, lead, body] = group(alternative)? else { return None };
                Some(Alternative { opening: it.block(opening)?, lead: it.optional(lead)?, body: it.block(body)? })
            })?),
            ("each", [member, source, lead]) => {
                Kind::Each { member: register(member)?, source: self.expr(source)?, lead: self.optional(lead)? }
            }
            ("enumerate", [variable, first]) => Kind::Enumerate(self.expr(variable)?, self.expr(first)?),
            ("call", [procedure, arguments, results]) => Kind::Call {
                procedure: number::<u32>(procedure)?.checked_sub(1)?,
                arguments: self.exprs(arguments)?,
                results: all(results, register)?,
            },
            ("find", [found, body]) => Kind::Find(register(found)?, self.block(body)?),
            ("store" | "b_store", [name, indices, value]) => {
                Kind::Store { key: self.key(name, indices)?, value: self.expr(value)?, is_undone: word == "b_store" }
            }
            ("print", _) => Kind::Print(self.each(operands, Reader::piece)?),
            ("search", [search, list]) => Kind::Search(self.part(search), self.optional(list)?),
            _ => self.combinator(word, operands)?,
        })
    }

    fn combinator(&mut self, word: &str, operands: &'m [Argument]) -> Option<Kind> {
        Some(match (word, operands) {
            ("prune", []) => Kind::Prune,
            ("ifthenelse", [condition, first, second]) => {
                Kind::IfThenElse(self.expr(condition)?, self.block(first)?, self.block(second)?)
            }
            ("portfolio", _) => Kind::Portfolio(self.each(operands, Reader::block)?),
            ("restart", [condition, body]) => Kind::Restart(self.expr(condition)?, self.block(body)?),
            ("let", [handle, initial]) => Kind::Let(register(handle)?, self.expr(initial)?),
            ("assign", [variable, value]) => Kind::Assign(self.expr(variable)?, self.expr(value)?),
            ("post", [constraint, body]) => Kind::Post(self.expr(constraint)?, self.block(body)?),
            ("count", [total, body]) => Kind::Count(self.expr(total)?, self.block(body)?),
            ("waves", [measure, most, body]) => {
                Kind::Waves(meaning_of(&text(measure)?, MEASURES)?, number(most)?, self.block(body)?)
            }
            ("shave", [variables]) => Kind::Shave(self.variables(variables)?),
            ("keep", [variables, percent]) => Kind::Keep(self.variables(variables)?, self.expr(percent)?),
            ("break", [variables, domains, images, body]) => {
                let images = self.each(group(images)?, |it, images| match only("clpzinc_truths", images) {
                    Some(truths) => Some(Images::Booleans(it.part(truths))),
                    None => it.variables(images).map(Images::Variables),
                })?;
                Kind::Break(
                    Symmetries { variables: self.variables(variables)?, domains: all(domains, set)?, images },
                    self.block(body)?,
                )
            }
            _ => return None,
        })
    }

    fn piece(&mut self, argument: &'m Argument) -> Option<Piece> {
        match group(argument) {
            Some([value, first, names]) => {
                Some(Piece::Value { value: self.expr(value)?, first: number(first)?, names: all(names, text)? })
            }
            _ => text(argument).map(Piece::Text),
        }
    }
}
