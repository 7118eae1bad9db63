//! What the compiling of any expression needs.
//!
//! Each sort has a method of `Compiler` in a file of its own. They take only expressions that have that sort.

use std::rc::Rc;

use crate::search::error::SearchError;
use crate::search::program::{Base, Expr, Register, Sort, Table};
use crate::search::protocol::{Demand, Layout, List, Node, Place};
use crate::{Cell, View};

/// A compiled expression.
pub(crate) type Code<T> = Box<dyn Fn(&mut Node) -> Option<T>>;

/// A table with its variables in place.
pub(crate) enum Resolved {
    Ints(i64, List),
    Variables(i64, Rc<[View]>),
}

#[derive(Default)]
pub(crate) struct Compiler<'a> {
    pub tables: &'a [Table],
    pub resolved: Vec<Resolved>,
    /// By `Part`.
    pub variables: Vec<View>,
    /// Cells of the solver that are 0, and that nothing uses yet.
    pub cells: Vec<Cell>,
    /// The names of the state, by number.
    pub names: Vec<String>,
    pub blame: Blame,
    /// In the argument of a combinator, what is undefined is an error.
    pub is_strict: bool,
    pub needs: Needs,
}

/// What the compiled code asks of the search.
#[derive(Default)]
pub(crate) struct Needs {
    pub registers: u32,
    pub demands: Vec<Demand>,
    pub is_adaptive: bool,
    pub wants_solutions: bool,
}

impl Needs {
    pub fn apply(self, layout: &mut Layout) {
        layout.registers = layout.registers.max(self.registers as usize);
        self.demands.into_iter().for_each(|demand| layout.demand(demand));
        layout.is_adaptive |= self.is_adaptive;
        layout.memory.wants_solutions |= self.wants_solutions;
    }
}

/// The instruction that an error is laid at, if the expression is in a program.
#[derive(Clone, Copy, Default)]
pub(crate) struct Blame(pub Option<u32>);

impl Blame {
    pub fn error(self, reason: String) -> SearchError {
        match self.0 {
            Some(site) => SearchError::Instruction { site, reason },
            None => SearchError::Expression(reason),
        }
    }

    #[cold]
    pub fn halt<T>(self, node: &mut Node, reason: impl ToString) -> Option<T> {
        node.halt = Some(self.error(reason.to_string()).into());
        None
    }
}

impl Compiler<'_> {
    /// Only a constant that is not a number has none, and it stands for a float.
    pub fn sort(&self, expr: &Expr) -> Sort {
        expr.sort(self.tables).unwrap_or(Sort::FLOAT)
    }

    /// A register that the program does not use.
    pub fn scratch(&mut self, sort: Sort) -> Register {
        self.needs.registers += 1;
        Register { number: self.needs.registers - 1, sort }
    }

    pub fn state_number(&mut self, name: &str) -> u32 {
        let known = self.names.iter().position(|known| known == name);
        known.unwrap_or_else(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        }) as u32
    }
}

pub(crate) fn place_of(register: Register) -> Place {
    let is_word = !register.sort.is_list && register.sort.base != Base::Set;
    if is_word { Place::Word(register.number) } else { Place::List(register.number) }
}

/// The registers that an expression reads and that none of its loops sets.
pub(crate) fn free_registers(expr: &Expr) -> Vec<Place> {
    let (mut used, mut bound) = (Vec::new(), Vec::new());
    expr.for_each(&mut |part| match part {
        Expr::Register(register) if !bound.contains(register) => used.push(place_of(*register)),
        Expr::Loop(list) => bound.extend(list.generators.iter().map(|generator| generator.register)),
        _ => {}
    });
    used
}
