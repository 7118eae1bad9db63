//! Strategies, and the flat programs that they are laid out as.

use rustc_hash::FxHashMap;

use crate::View;
use crate::search::number::Number;
use crate::search::protocol::memory::Memory;
use crate::search::protocol::position::{Address, Flag};
use crate::search::protocol::step::{CloseScope, Step};

/// What to branch on and what to cut: a search as a value, independent of the engine that will run it.
///
/// The functions of [this module](crate::search) make strategies and combine them.
#[must_use = "a strategy does nothing until a `Search` runs it"]
pub struct Strategy(Box<LayOut>);

type LayOut = dyn FnOnce(&mut Program, Address) -> Address;

impl Strategy {
    /// `lay_out` is given the address to go to on success, and returns the address to start at.
    pub(crate) fn new(lay_out: impl FnOnce(&mut Program, Address) -> Address + 'static) -> Self {
        Strategy(Box::new(lay_out))
    }

    pub(crate) fn from_step(step: impl Step + 'static) -> Self {
        Strategy::new(|program, next| program.add(step, next))
    }
}

/// What a step needs of the engine, with the name by which a refusal calls it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    /// What it does at one node is seen at later ones, so nodes must come in depth-first order, each once.
    Sequence(&'static str),
    /// It depends on how much of its subtree has been explored, so the engine may not explore that again.
    SinglePass(&'static str),
}

pub(crate) struct Instruction {
    pub step: Box<dyn Step>,
    pub next: Address,
}

/// Steps, laid out from the last to the first so that each knows what follows it.
pub(crate) struct Program {
    pub instructions: Vec<Instruction>,
    pub memory: Memory,
    pub demands: Vec<Demand>,
    /// Whether some step laid out so far may act differently when it meets the same node again.
    pub is_adaptive: bool,
    /// Whether some step keeps state or counts, so that learning would change what the strategy finds.
    pub is_stateful: bool,
    /// Whether the strategy needs a node to have the same domains each time, which rules learning out.
    pub is_repeatable: bool,
    /// Whether some combinator watches its subtree.
    pub has_scopes: bool,
    /// The variables of a search that follows the conflicts.
    pub followed: Vec<View>,
    /// The flag that a prune raises at the place being laid out.
    prune_flag: Flag,
    records: FxHashMap<String, usize>,
    variables: FxHashMap<usize, usize>,
}

impl Program {
    pub fn new() -> Self {
        Program {
            instructions: Vec::new(),
            memory: Memory::new(),
            demands: Vec::new(),
            is_adaptive: false,
            is_stateful: false,
            is_repeatable: false,
            has_scopes: false,
            followed: Vec::new(),
            prune_flag: Flag::ROOT,
            records: FxHashMap::default(),
            variables: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, step: impl Step + 'static, next: Address) -> Address {
        self.instructions.push(Instruction { step: Box::new(step), next });
        Address(self.instructions.len() as u32 - 1)
    }

    pub fn lay_out(&mut self, strategy: Strategy, next: Address) -> Address {
        (strategy.0)(self, next)
    }

    /// Lays out the body of a combinator that opens a scope.
    pub fn lay_out_in_scope(&mut self, strategy: Strategy, next: Address) -> Address {
        self.has_scopes = true;
        let close = self.add(CloseScope, next);
        self.lay_out(strategy, close)
    }

    /// Runs `lay_out` so that the prunes in what it lays out raise `flag`, and reach no combinator further out.
    pub fn catching<T>(&mut self, flag: Flag, lay_out: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.prune_flag, flag);
        let result = lay_out(self);
        self.prune_flag = outer;
        result
    }

    pub fn prune_flag(&self) -> Flag {
        self.prune_flag
    }

    pub fn demand(&mut self, demand: Demand) {
        (self.is_adaptive, self.is_stateful) = (true, true);
        self.demands.push(demand);
    }

    /// The place in `Memory::records` of the record with this name.
    pub fn record(&mut self, name: &str) -> usize {
        let place = *self.records.entry(name.to_owned()).or_insert(self.memory.records.len());
        self.memory.records.resize(self.records.len(), None);
        place
    }

    /// The place in `Memory::variables` of the search variable with this number.
    pub fn variable(&mut self, number: usize) -> usize {
        let place = *self.variables.entry(number).or_insert(self.memory.variables.len());
        self.memory.variables.resize(self.variables.len(), Number::Int(0));
        place
    }

    /// Asks for the values of these variables in each solution, and says where in `Memory::last_solution` they start.
    pub fn remember(&mut self, variables: &[View]) -> usize {
        let start = self.memory.remembered.len();
        self.memory.remembered.extend_from_slice(variables);
        start
    }
}
