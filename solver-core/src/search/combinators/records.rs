//! Lists of integers that outlive backtracking.

use crate::View;
use crate::search::error::SearchError;
use crate::search::protocol::{Demand, Flow, Layout, Node, Step, Stop, Strategy};

/// Keeps the values of `variables` under a name. It is an error if one of them is not fixed.
pub fn store(name: impl Into<String>, variables: impl Into<Vec<View>>) -> Strategy {
    let (name, variables) = (name.into(), variables.into());
    Strategy::new(|layout, next| {
        layout.demand(Demand::Sequence("`store`"));
        let step = StoreRecord(Access::new(layout, name, variables));
        layout.add(step, next)
    })
}

/// Fixes `variables` to what was last stored under a name, or to 0 if nothing was.
pub fn retrieve(name: impl Into<String>, variables: impl Into<Vec<View>>) -> Strategy {
    let (name, variables) = (name.into(), variables.into());
    Strategy::new(|layout, next| {
        layout.demand(Demand::Sequence("`retrieve`"));
        let step = RetrieveRecord(Access::new(layout, name, variables));
        layout.add(step, next)
    })
}

struct Access {
    name: String,
    place: usize,
    variables: Vec<View>,
}

impl Access {
    fn new(layout: &mut Layout, name: String, variables: Vec<View>) -> Self {
        Access { place: layout.record(&name), name, variables }
    }
}

struct StoreRecord(Access);

impl Step for StoreRecord {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Access { name, place, variables } = &self.0;
        let domains = &*node.solver;
        if !variables.iter().all(|&variable| domains.is_fixed(variable)) {
            return Err(SearchError::StoredUnfixed(name.clone()).into());
        }
        let record = node.memory.records[*place].get_or_insert_default();
        record.clear();
        record.extend(variables.iter().map(|&variable| domains.min(variable)));
        Ok(Flow::Next)
    }
}

struct RetrieveRecord(Access);

impl Step for RetrieveRecord {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Access { name, place, variables } = &self.0;
        let retrieved = variables.len();
        let stored = node.memory.records[*place].as_ref().map_or(retrieved, Vec::len);
        if stored != retrieved {
            return Err(SearchError::LengthMismatch { name: name.clone(), stored, retrieved }.into());
        }
        for (index, &variable) in variables.iter().enumerate() {
            let value = node.memory.records[*place].as_ref().map_or(0, |record| record[index]);
            node.fix(variable, value)?;
        }
        Ok(Flow::Next)
    }
}
