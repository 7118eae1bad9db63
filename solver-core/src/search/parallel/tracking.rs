//! Trailing that can also tell the way to each open node, and follow a way that it is told.

use std::sync::Arc;

use crate::search::engine::Restore;
use crate::search::parallel::piece::Segment;
use crate::{Atom, Halt, Solver};

/// The trail holds, from the root up: `root`, `base`, a level for each of `path`, and one for each of `marks`.
pub(super) struct Tracking {
    /// Stays open to the end, so that nothing that rests on a bound becomes a fact of the solver's root.
    root: usize,
    base: usize,
    /// Each segment with the checkpoint that follows it.
    path: Vec<(Arc<Segment>, usize)>,
    /// The parents of the open nodes. They become segments only if those are handed over.
    marks: Vec<Mark>,
    /// What has been assumed since the end of `path`.
    assumed: Vec<Atom>,
}

struct Mark {
    level: usize,
    /// The length of `Tracking::assumed`.
    assumed: usize,
}

impl Tracking {
    pub fn new(solver: &mut Solver) -> Self {
        let (root, base) = (solver.checkpoint(), solver.checkpoint());
        Tracking { root, base, path: Vec::new(), marks: Vec::new(), assumed: Vec::new() }
    }

    fn last_level(&self) -> usize {
        self.path.last().map_or(self.base, |&(_, level)| level)
    }

    fn holds(&self, segment: &Arc<Segment>) -> bool {
        self.path.get(segment.ancestors).is_some_and(|(own, _)| Arc::ptr_eq(own, segment))
    }

    /// Backtracks to where the way to `goal` parts from the present one, and gives the rest of that way, from its end.
    pub fn retreat(&mut self, solver: &mut Solver, goal: Option<&Arc<Segment>>) -> Vec<Arc<Segment>> {
        let ancestry = std::iter::successors(goal, |segment| segment.parent.as_ref());
        let rest: Vec<_> = ancestry.take_while(|segment| !self.holds(segment)).cloned().collect();
        self.path.truncate(goal.map_or(0, |goal| goal.ancestors + 1 - rest.len()));
        self.marks.clear();
        self.assumed.clear();
        solver.backtrack_to(self.last_level());
        solver.checkpoint();
        rest
    }

    /// Follows the way that `retreat` gave.
    pub fn advance(&mut self, solver: &mut Solver, rest: Vec<Arc<Segment>>) -> Result<(), Halt> {
        for segment in rest.into_iter().rev() {
            solver.propagate()?;
            for &atom in segment.assumed.iter().chain(&segment.fixed) {
                if !solver.is_true(atom) {
                    solver.assume(atom)?;
                    solver.propagate()?;
                }
            }
            self.path.push((segment, solver.checkpoint()));
        }
        Ok(())
    }

    /// Turns the marks into segments, and gives them in the same order. Only `retreat` may follow.
    pub fn publish(&mut self, solver: &Solver) -> Vec<Arc<Segment>> {
        if self.marks.is_empty() {
            return Vec::new();
        }
        // This solver may have fixed more on the old path than its segments say, so the first new one looks back.
        let mut is_told = vec![false; solver.variable_count()];
        self.path.iter().flat_map(|(segment, _)| &segment.fixed).for_each(|atom| is_told[atom.variable()] = true);
        let mut previous = Mark { level: self.base, assumed: 0 };
        let mut segments = Vec::with_capacity(self.marks.len());
        for mark in self.marks.drain(..) {
            let fixed = solver.fixed_between(previous.level, mark.level);
            let fixed = fixed.filter(|atom| !is_told[atom.variable()] && solver.is_shared(atom.variable()));
            let segment = Arc::new(Segment {
                parent: self.path.last().map(|(segment, _)| Arc::clone(segment)),
                ancestors: self.path.len(),
                assumed: self.assumed[previous.assumed..mark.assumed].into(),
                fixed: fixed.collect(),
            });
            self.path.push((Arc::clone(&segment), mark.level));
            segments.push(segment);
            previous = mark;
        }
        segments
    }
}

impl Restore for Tracking {
    /// A place in `marks`.
    type Mark = u32;

    const READS_ASSUMPTIONS: bool = true;

    #[inline]
    fn mark(&mut self, solver: &mut Solver, assumed: &[Atom]) -> u32 {
        self.assumed.extend_from_slice(assumed);
        self.marks.push(Mark { level: solver.checkpoint(), assumed: self.assumed.len() });
        self.marks.len() as u32 - 1
    }

    #[inline]
    fn restore(&mut self, solver: &mut Solver, place: u32) -> Result<(), Halt> {
        let Mark { level, assumed } = self.marks[place as usize];
        solver.backtrack_to(level);
        self.assumed.truncate(assumed);
        self.marks.truncate(place as usize);
        Ok(())
    }

    fn finish(&mut self, solver: &mut Solver) {
        solver.backtrack_to(self.root);
    }
}
