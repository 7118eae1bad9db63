//! The part of a search's state that outlives backtracking.

use crate::search::number::Number;
use crate::search::protocol::position::Flag;
use crate::{Domains, View};

/// What steps share. The program hands out the places in it as it is laid out.
pub(crate) struct Memory {
    flags: Vec<bool>,
    /// The values of search variables.
    pub variables: Vec<Number>,
    /// What was stored under each name.
    pub records: Vec<Option<Vec<i64>>>,
    /// Variables whose values are wanted from each solution.
    pub remembered: Vec<View>,
    /// Their values in the last solution; empty before the first.
    pub last_solution: Vec<i64>,
}

impl Memory {
    pub fn new() -> Self {
        let root_flag = vec![false];
        Memory { flags: root_flag, variables: vec![], records: vec![], remembered: vec![], last_solution: vec![] }
    }

    pub fn add_flag(&mut self) -> Flag {
        self.flags.push(false);
        Flag(self.flags.len() as u32 - 1)
    }

    pub fn raise(&mut self, flag: Flag) {
        self.flags[flag.0 as usize] = true;
    }

    pub fn is_raised(&self, flag: Flag) -> bool {
        self.flags[flag.0 as usize]
    }

    /// Lowers the flag, and says whether it was raised.
    pub fn lower(&mut self, flag: Flag) -> bool {
        std::mem::take(&mut self.flags[flag.0 as usize])
    }

    #[inline]
    pub fn remember_solution(&mut self, domains: &Domains) {
        self.last_solution.clear();
        self.last_solution.extend(self.remembered.iter().map(|&variable| domains.min(variable)));
    }
}
