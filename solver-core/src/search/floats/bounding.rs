//! Asks the linear program about a node: whether it can have a solution, and how good a one.

use std::cell::RefCell;
use std::rc::Rc;

use crate::floats::tolerance::GAP;
use crate::floats::{Finding, Program, System, float_of_rank, rank};
use crate::search::objective::Objective;
use crate::search::protocol::{Address, Flow, Node, Step, Stop};

/// The clock is looked at after a solve has done so much work.
const WORK_AT_ONCE: usize = 2_000_000;
/// Under the model's own search, the work of the solves for each unit of the rest: if they refute no node, and if all.
const LEAST_SHARE: f64 = 0.25;
const MOST_SHARE: f64 = 100.0;

pub(super) struct Bounding {
    system: System,
    program: Option<Program>,
    /// The step that fixes the floats at a solution. Its node must stay as it was when that was found.
    pub settle: Option<Address>,
    work: u64,
    solves: u64,
    refutations: u64,
}

impl Bounding {
    pub fn new(system: System) -> Bounding {
        Bounding { system, program: None, settle: None, work: 0, solves: 0, refutations: 0 }
    }

    /// The unit of the objective's tolerance, if it is a float.
    pub fn objective_unit(&self, node: &Node) -> Option<f64> {
        let variable = node.objective?.variable();
        self.system.variables.iter().rfind(|it| it.0 == variable).map(|it| it.1)
    }

    /// The greatest cost that improves enough on the last solution's, if that is a float.
    pub fn cutoff(&self, node: &Node) -> Option<f64> {
        let best = float_of_rank(node.objective?.cost().slot.orient(node.incumbent?));
        Some(best - GAP.at(best, self.objective_unit(node)?))
    }

    /// The engine asks only for the next float. This asks for an improvement that is worth a search.
    pub fn demand_gap(&self, node: &mut Node) -> Result<(), Stop> {
        if let (Some(cutoff), Some(objective)) = (self.cutoff(node), node.objective) {
            node.assume_for_good(objective.cost().at_most(rank(cutoff)))?;
        }
        node.propagate()
    }

    /// The linear program is made at the first call, which must be at the root.
    pub fn parts(&mut self, node: &Node) -> (&System, &mut Program) {
        let make = || Program::new(&self.system, node.objective.map(Objective::cost), node.solver);
        (&self.system, self.program.get_or_insert_with(make))
    }

    /// Solves the linear program, and narrows the domains by it.
    pub fn solve(&mut self, node: &mut Node) -> Result<Finding, Stop> {
        self.solves += 1;
        loop {
            let (system, program) = self.parts(node);
            let (finding, consequence) = program.solve(system, node.solver, WORK_AT_ONCE);
            let work = program.take_work();
            self.work += work as u64;
            node.solver.add_work(work)?;
            node.solver.accept(&consequence).inspect_err(|_| self.refutations += 1)?;
            if finding != Finding::Unfinished {
                return Ok(finding);
            }
        }
    }

    fn is_due(&self, node: &Node) -> bool {
        let success = (self.refutations + 1) as f64 / (self.solves + 1) as f64;
        let other_work = node.solver.work().saturating_sub(self.work) + WORK_AT_ONCE as u64 / 100;
        (self.work as f64) < (LEAST_SHARE + MOST_SHARE * success) * other_work as f64
    }
}

/// The first step of the search. It makes the linear program, and may go on to watch each node.
pub(super) struct Watch {
    pub bounding: Rc<RefCell<Bounding>>,
    pub is_watching: bool,
}

impl Step for Watch {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        self.bounding.borrow_mut().parts(node);
        if self.is_watching {
            node.open_scope();
        }
        Ok(Flow::Next)
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let bounding = &mut *self.bounding.borrow_mut();
        if !node.position.hides_bound && Some(node.position.step) != bounding.settle {
            bounding.demand_gap(node)?;
            if bounding.is_due(node) {
                bounding.solve(node)?;
            }
        }
        Ok(Flow::Next)
    }
}
