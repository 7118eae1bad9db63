//! Instructions, procedures and whole programs.

use crate::search::program::expr::{Expr, Part, Register, StateKey, Table};

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub mode: Mode,
    pub tables: Vec<Table>,
    pub procedures: Vec<Procedure>,
    pub main: Block,
}

/// What is known about a program, and so what the solver may do behind its back. Each allows less than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// It only orders the search, and so can be left out.
    Complete,
    /// Narrower domains do not change its solutions.
    Monotone,
    /// The same, but it may prune by its counts, which nogoods change.
    Limited,
    /// It must see neither nogoods nor the bound of the objective.
    Exact,
    /// The same, and what it stores may decide its solutions, so the bound may not even spare it a node.
    ExactWithState,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Procedure {
    /// For messages.
    pub name: String,
    pub parameters: Vec<Register>,
    /// The body sets them.
    pub results: Vec<Register>,
    pub body: Block,
}

/// A conjunction, in the order of the search.
pub type Block = Vec<Instruction>;

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub kind: Kind,
    /// By this number errors and events name it.
    pub site: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Set(Register, Expr),
    /// A test, or a constraint.
    Require(Expr),
    If(Expr, Block, Block),
    Choice(Vec<Alternative>),
    /// An alternative for each member of a list or a set. Each starts with the constraint, if there is one.
    Each {
        member: Register,
        source: Expr,
        lead: Option<Expr>,
    },
    /// An alternative for each value of a variable. The second is the value of alternative number 0.
    Enumerate(Expr, Expr),
    Call {
        procedure: u32,
        arguments: Vec<Expr>,
        results: Vec<Register>,
    },
    /// Sets the register to whether the block has a solution. The registers that the first one sets keep their values.
    /// The block may only test and choose.
    Find(Register, Block),
    Store {
        key: StateKey,
        value: Expr,
        is_undone: bool,
    },
    Print(Vec<Piece>),
    /// A search of the model's. With a list of variables, its orders of labelling are applied to those.
    Search(Part, Option<Expr>),

    Prune,
    IfThenElse(Expr, Block, Block),
    Portfolio(Vec<Block>),
    Restart(Expr, Block),
    /// Makes a search variable with this value, and puts its handle into the register.
    Let(Register, Expr),
    /// The first is an [`Op::Recall`](super::Op::Recall) or an [`Op::Slot`](super::Op::Slot).
    Assign(Expr, Expr),
    /// Posts the constraint anew at each node of the block.
    Post(Expr, Block),
    /// The variable equals the discrepancies of the block.
    Count(Expr, Block),
    /// The number is the bound of the last wave.
    Waves(Measure, u32, Block),
    Shave(Part),
    /// The variables, and the percentage.
    Keep(Part, Expr),
    /// Each alternative in the block but the last of its choice must keep all that its lead allows.
    Break(Symmetries, Block),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    /// Only sets and tests. If it fails, the alternative does not count.
    pub opening: Block,
    /// The first constraint.
    pub lead: Option<Expr>,
    pub body: Block,
}

/// What a wave bounds. None of them ever falls along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Depth,
    Discrepancies,
    /// The depth of the latest discrepancy.
    LastDiscrepancy,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    /// If there are names, they stand for the integers from `first` on.
    Value {
        value: Expr,
        first: i64,
        names: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Symmetries {
    pub variables: Part,
    /// The values that each is declared with.
    pub domains: Vec<Vec<[i64; 2]>>,
    pub images: Vec<Images>,
}

/// What one symmetry makes of the variables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Images {
    /// A variable for each.
    Variables(Part),
    /// A Boolean for each value of each.
    Booleans(Part),
}

impl Kind {
    /// The blocks directly within it, in the order in which they are written.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Kind::If(_, first, second) | Kind::IfThenElse(_, first, second) => vec![first, second],
            Kind::Choice(alternatives) => alternatives.iter().flat_map(|it| [&it.opening, &it.body]).collect(),
            Kind::Portfolio(blocks) => blocks.iter().collect(),
            Kind::Find(_, block)
            | Kind::Restart(_, block)
            | Kind::Post(_, block)
            | Kind::Count(_, block)
            | Kind::Waves(_, _, block)
            | Kind::Break(_, block) => vec![block],
            _ => Vec::new(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Kind::If(_, first, second) | Kind::IfThenElse(_, first, second) => vec![first, second],
            Kind::Choice(alternatives) => {
                alternatives.iter_mut().flat_map(|it| [&mut it.opening, &mut it.body]).collect()
            }
            Kind::Portfolio(blocks) => blocks.iter_mut().collect(),
            Kind::Find(_, block)
            | Kind::Restart(_, block)
            | Kind::Post(_, block)
            | Kind::Count(_, block)
            | Kind::Waves(_, _, block)
            | Kind::Break(_, block) => vec![block],
            _ => Vec::new(),
        }
    }
}

impl Program {
    /// Gives the instructions sites in an order that depends on the program's shape alone. Gives the old site of each.
    pub fn renumber(&mut self) -> Vec<u32> {
        let mut old = Vec::new();
        let mut pending: Vec<&mut Block> = self.procedures.iter_mut().map(|procedure| &mut procedure.body).collect();
        pending.push(&mut self.main);
        while let Some(block) = pending.pop() {
            for instruction in block {
                old.push(std::mem::replace(&mut instruction.site, old.len() as u32));
                pending.extend(instruction.kind.blocks_mut());
            }
        }
        old
    }
}
