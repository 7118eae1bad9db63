//! Strategies, and the flat lists of steps that they are laid out as.

use rustc_hash::FxHashMap;

use crate::View;
use crate::search::program::Mode;
use crate::search::protocol::memory::Memory;
use crate::search::protocol::position::Address;
use crate::search::protocol::step::{CloseScope, Step};

/// What to branch on and what to cut: a search as a value, independent of the engine that will run it.
///
/// The functions of [this module](crate::search) make strategies and combine them.
#[must_use = "a strategy does nothing until a `Search` runs it"]
pub struct Strategy(Box<LayOut>);

type LayOut = dyn FnOnce(&mut Layout, Address) -> Address;

impl Strategy {
    /// `lay_out` is given the address to go to on success, and returns the address to start at.
    pub(crate) fn new(lay_out: impl FnOnce(&mut Layout, Address) -> Address + 'static) -> Self {
        Strategy(Box::new(lay_out))
    }

    pub(crate) fn from_step(step: impl Step + 'static) -> Self {
        Strategy::new(|layout, next| layout.add(step, next))
    }
}

/// What a step needs of the engine, with the name by which a refusal calls it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    /// What it does at one node is seen at later ones, so nodes must come in depth-first order, each once.
    Sequence(&'static str),
    /// It depends on how much of its subtree has been explored, so the engine may not explore that again.
    SinglePass(&'static str),
    /// What it does at one node shows at later ones, but any order of the nodes has a meaning.
    OneThread(&'static str),
}

pub(crate) struct Placed {
    pub step: Box<dyn Step>,
    pub next: Address,
}

/// Steps, laid out from the last to the first so that each knows what follows it.
#[derive(Default)]
pub(crate) struct Layout {
    pub steps: Vec<Placed>,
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
    /// What is known of the search program among the steps, if there is one.
    pub mode: Option<Mode>,
    pub registers: usize,
    /// Whether that program looks at domains.
    pub reads_domains: bool,
    /// If a program's waves can come by a solution twice, the variables that tell solutions apart.
    pub distinguished: Option<Vec<View>>,
    records: FxHashMap<String, usize>,
}

impl Layout {
    pub fn add(&mut self, step: impl Step + 'static, next: Address) -> Address {
        self.steps.push(Placed { step: Box::new(step), next });
        Address(self.steps.len() as u32 - 1)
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

    /// Asks for the values of these variables in each solution, and says where in `Memory::last_solution` they start.
    pub fn remember(&mut self, variables: &[View]) -> usize {
        let start = self.memory.remembered.len();
        self.memory.remembered.extend_from_slice(variables);
        start
    }
}
