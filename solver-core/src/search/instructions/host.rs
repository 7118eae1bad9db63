//! What a search program needs from its caller, and what it tells.

use std::rc::Rc;

use crate::search::branching::{ValueOrder, VariableOrder};
use crate::search::machine::{place_of, ranges};
use crate::search::program::{Base, Part, Piece, Register, Sort};
use crate::search::protocol::{Node, Strategy, Value};
use crate::{Atom, Solver, View};

/// The model that a program speaks of. Each method is asked only for parts of its kind.
pub trait Host {
    /// The solver that has the model.
    fn solver(&mut self) -> &mut Solver;
    /// One variable is a list of one.
    fn variables(&mut self, part: Part) -> Vec<View>;
    /// A list of Booleans.
    fn atoms(&mut self, part: Part) -> Vec<Atom>;
    /// A search annotation.
    fn search(&mut self, part: Part) -> Strategy;
    /// The orders of a search annotation, if it is a labelling.
    fn orders(&mut self, part: Part) -> Option<(VariableOrder, ValueOrder)>;
    /// The variables that tell two solutions apart.
    fn decisions(&mut self) -> Vec<View>;
    /// Whether the search has an objective.
    fn optimises(&self) -> bool;
    /// Who hears of the events.
    fn listener(&self) -> Rc<dyn Listener>;
}

/// Hears what a program does.
pub trait Listener {
    /// The values are those of the pieces that are not text.
    fn print(&self, pieces: &[Piece], values: &[Shown]);

    /// Whether to call `see`.
    fn is_watching(&self) -> bool;

    /// `value` gives what a register holds now.
    fn see(&self, site: u32, event: Event, value: &dyn Fn(Register) -> Shown);
}

/// Alternatives count from 0 as they are written.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A register has been set.
    Set,
    /// The node gets two children: that alternative, and the other or else all that remain.
    Branch(usize, Option<usize>),
    /// A node that stood for all the remaining alternatives turns out to be this one.
    Last(usize),
}

/// A value of a program.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Shown {
    Int(i64),
    Float(f64),
    Set(Vec<[i64; 2]>),
    List(Vec<Shown>),
}

impl Shown {
    pub(super) fn of(value: Value, sort: Sort) -> Shown {
        let number = |word: i64| match sort.base {
            Base::Float => Shown::Float(f64::from_bits(word.cast_unsigned())),
            _ => Shown::Int(word),
        };
        match value {
            Value::Word(word) => number(word),
            Value::List(set) if sort == Sort::SET => Shown::Set(ranges(&set).to_vec()),
            Value::List(list) => Shown::List(list.iter().copied().map(number).collect()),
        }
    }
}

/// Tells of one instruction, if anyone watches.
#[derive(Clone)]
pub(super) struct Witness {
    pub listener: Option<Rc<dyn Listener>>,
    pub site: u32,
}

impl Witness {
    #[inline]
    pub fn tell(&self, event: Event, node: &Node) {
        if let Some(listener) = &self.listener {
            listener
                .see(self.site, event, &|register| Shown::of(node.registers.get(place_of(register)).1, register.sort));
        }
    }
}
