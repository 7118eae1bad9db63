//! Reads of domains and arithmetic on them, which the search works out in registers instead of variables.

use std::sync::Arc;

use crate::flat::literal::{Operand, VarId};
use crate::flat::operator::{Function, Relation};

/// A place in [`Calculation::registers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register(pub u32);

/// Straight-line code that runs at one node. No result leaves 62 bits, and no operation but a read is ever undefined.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Calculation {
    /// The constants are in place.
    pub registers: Vec<i64>,
    pub instructions: Vec<Instruction>,
    /// What to branch on at the end, if anything.
    pub test: Option<Test>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Instruction {
    Set(Register, Operation),
    /// Fix the variable, for the constraints and the later nodes that need it.
    Store(Register, VarId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    /// The node fails unless there is such a value within the bounds.
    Read(Fact, Subject, (i64, i64)),
    /// The value of a variable that is fixed.
    Load(VarId),
    Sum(Sum),
    /// 1 if the sum stands in this relation to 0, else 0.
    Compare(Sum, Relation),
    Apply(Function, Box<[Register]>),
    /// The first register holds a position among the others.
    Select(Register, Box<[Register]>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fact {
    Min,
    Max,
    Size,
    /// The value of this rank, from 1.
    Nth(Register),
}

/// What a read or a test is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Variable(VarId),
    Value(Register),
    /// The register holds a position in the array.
    Entry(Register, Arc<[Operand]>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub terms: Box<[(i64, Register)]>,
    pub constant: i64,
}

/// `coefficient * subject + rest` stands in `relation` to 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    pub coefficient: i64,
    pub subject: Subject,
    pub rest: Sum,
    pub relation: Relation,
}

impl Calculation {
    /// The variables whose domains it may look at.
    pub fn subjects(&self) -> impl Iterator<Item = VarId> {
        let read = self.instructions.iter().filter_map(|instruction| match instruction {
            Instruction::Set(_, Operation::Read(_, subject, _)) => Some(subject),
            _ => None,
        });
        read.chain(self.test.iter().map(|test| &test.subject)).flat_map(|subject| {
            let (single, entries) = match subject {
                Subject::Variable(variable) => (Some(*variable), &[][..]),
                Subject::Value(_) => (None, &[][..]),
                Subject::Entry(_, array) => (None, &array[..]),
            };
            single.into_iter().chain(entries.iter().filter_map(|entry| entry.variable()))
        })
    }
}
