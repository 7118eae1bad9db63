//! The first node of a search.

use std::time::Instant;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Solver;
use crate::search::limits::Guard;
use crate::search::program::Mode;
use crate::search::protocol::carried::Carried;
use crate::search::protocol::layout::Layout;
use crate::search::protocol::memory::Memory;
use crate::search::protocol::node::Node;
use crate::search::protocol::position::{Address, Position};
use crate::search::protocol::scope::Scope;
use crate::search::protocol::value::Registers;
use crate::search::statistics::Statistics;

impl<'s> Node<'s> {
    /// It takes the memory out of `layout`.
    pub fn root(solver: &'s mut Solver, layout: &mut Layout, entry: Address, guard: Guard, seed: u64) -> Self {
        // An engine that comes back to the root must not show the bound to an exact program.
        let position = Position { hides_bound: layout.mode == Some(Mode::Exact), ..Position::root(entry) };
        let mut registers = Registers::default();
        registers.reserve(layout.registers);
        Node {
            solver,
            position,
            carried: Carried::default(),
            registers,
            halt: None,
            lead: None,
            scopes: vec![Scope::new(position, Carried::default(), Instant::now())],
            memory: Memory { is_adaptive: layout.is_adaptive, ..std::mem::take(&mut layout.memory) },
            statistics: Statistics::default(),
            objective: None,
            incumbent: None,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            guard,
            backjumps_in: None,
            log: None,
            journal: None,
        }
    }
}
