//! The part of a search's state that outlives backtracking.

use rustc_hash::FxHashMap;

use crate::search::number::Number;
use crate::search::protocol::posted::PostedFormulas;
use crate::search::protocol::state::State;
use crate::{Domains, View};

/// What steps share. The layout hands out the places in it.
#[derive(Default)]
pub(crate) struct Memory {
    /// The values of the search variables that are named by numbers.
    pub variables: FxHashMap<i64, Number>,
    /// What `store` has kept under each name.
    pub records: Vec<Option<Vec<i64>>>,
    pub state: State,
    pub formulas: PostedFormulas,
    /// Variables whose values are wanted from each solution.
    pub remembered: Vec<View>,
    /// Their values in the last solution; empty before the first.
    pub last_solution: Vec<i64>,
    pub wants_solutions: bool,
    /// If that is so, the value of each variable in the last solution.
    pub solution: Vec<i64>,
    /// How often waves have been started.
    pub waves: u64,
    /// Whether some step may act differently when it meets the same node again.
    pub is_adaptive: bool,
}

impl Memory {
    #[inline]
    pub fn remember_solution(&mut self, domains: &Domains) {
        self.last_solution.clear();
        self.last_solution.extend(self.remembered.iter().map(|&variable| domains.min(variable)));
        if self.wants_solutions {
            self.solution.clear();
            self.solution.extend(domains.minima());
        }
    }
}
