//! Ways to mark the state of a node and to return to it.

use std::rc::Rc;

use crate::{Atom, Halt, Snapshot, Solver};

/// A restoration policy. It is made at the root's fixpoint, and each mark is taken at a fixpoint.
pub(crate) trait Restore {
    type Mark: Clone;

    /// Whether `mark` needs to be told what was assumed.
    const READS_ASSUMPTIONS: bool = false;

    /// Whether `restore` rebuilds a node from its atoms, and so leaves out its formulas.
    const REPLAYS: bool = false;

    /// `assumed` is what the search has assumed since the last `mark` or `restore`.
    fn mark(&mut self, solver: &mut Solver, assumed: &[Atom]) -> Self::Mark;

    fn restore(&mut self, solver: &mut Solver, mark: Self::Mark) -> Result<(), Halt>;

    /// The solver's level once `mark` is restored, if marks are levels.
    fn level(_mark: &Self::Mark) -> Option<usize> {
        None
    }

    /// Leaves the solver as the search found it.
    fn finish(&mut self, solver: &mut Solver);
}

/// Trailing for a depth-first search, where each mark is an ancestor's and is used once.
pub(crate) struct Backtracking {
    root: usize,
}

impl Backtracking {
    pub fn new(solver: &mut Solver) -> Self {
        Backtracking { root: solver.checkpoint() }
    }
}

impl Restore for Backtracking {
    type Mark = u32;

    #[inline]
    fn mark(&mut self, solver: &mut Solver, _: &[Atom]) -> u32 {
        solver.checkpoint() as u32
    }

    #[inline]
    fn restore(&mut self, solver: &mut Solver, level: u32) -> Result<(), Halt> {
        solver.backtrack_to(level as usize);
        Ok(())
    }

    #[inline]
    fn level(level: &u32) -> Option<usize> {
        Some(*level as usize)
    }

    fn finish(&mut self, solver: &mut Solver) {
        solver.backtrack_to(self.root);
    }
}

/// A copy of the whole state for each mark.
pub(crate) struct Copying {
    root: Snapshot,
}

impl Copying {
    pub fn new(solver: &mut Solver) -> Self {
        Copying { root: solver.snapshot() }
    }
}

impl Restore for Copying {
    type Mark = Rc<Snapshot>;

    fn mark(&mut self, solver: &mut Solver, _: &[Atom]) -> Rc<Snapshot> {
        Rc::new(solver.snapshot())
    }

    fn restore(&mut self, solver: &mut Solver, snapshot: Rc<Snapshot>) -> Result<(), Halt> {
        solver.restore(&snapshot);
        Ok(())
    }

    fn finish(&mut self, solver: &mut Solver) {
        solver.restore(&self.root);
    }
}

/// The assumptions that lead from the root to a node. Nodes share the paths of their ancestors.
pub(crate) struct Path {
    parent: Option<Rc<Path>>,
    ancestors: usize,
    assumed: Box<[Atom]>,
}

impl Drop for Path {
    /// A path may be far longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Rc::into_inner) {
            next = path.parent.take();
        }
    }
}

/// Rebuilds a node by making the assumptions of its path again.
pub(crate) struct Replaying {
    root: usize,
    /// How many marks from the root down may be kept on the trail, where two paths share them.
    reuse: usize,
    /// The marks on the way to the present state, each with the level that ends with it.
    current: Vec<(Rc<Path>, usize)>,
}

impl Replaying {
    /// Trailing in any order of exploration: the replay starts where the paths part.
    pub fn from_common_ancestor(solver: &mut Solver) -> Self {
        Replaying { root: solver.checkpoint(), reuse: usize::MAX, current: Vec::new() }
    }

    /// Recomputation: the replay starts at the root.
    pub fn from_root(solver: &mut Solver) -> Self {
        Replaying { reuse: 1, ..Self::from_common_ancestor(solver) }
    }

    fn can_reuse(&self, path: &Rc<Path>) -> bool {
        path.ancestors < self.reuse && self.current.get(path.ancestors).is_some_and(|(own, _)| Rc::ptr_eq(own, path))
    }
}

impl Restore for Replaying {
    type Mark = Rc<Path>;

    const READS_ASSUMPTIONS: bool = true;
    const REPLAYS: bool = true;

    fn mark(&mut self, solver: &mut Solver, assumed: &[Atom]) -> Rc<Path> {
        let parent = self.current.last().map(|(path, _)| Rc::clone(path));
        let path = Rc::new(Path { parent, ancestors: self.current.len(), assumed: assumed.into() });
        self.current.push((Rc::clone(&path), solver.checkpoint()));
        path
    }

    fn restore(&mut self, solver: &mut Solver, mut path: Rc<Path>) -> Result<(), Halt> {
        // The first mark is an ancestor of all others, so the climb ends at one that can be reused.
        let mut descent = Vec::new();
        while !self.can_reuse(&path)
            && let Some(parent) = path.parent.clone()
        {
            descent.push(std::mem::replace(&mut path, parent));
        }
        self.current.truncate(path.ancestors + 1);
        solver.backtrack_to(self.current[path.ancestors].1);
        solver.propagate()?;
        solver.checkpoint();
        for path in descent.into_iter().rev() {
            // One at a time, as they were made: propagators that are not monotonic then reach the same fixpoint.
            for &atom in &path.assumed {
                solver.assume(atom)?;
                solver.propagate()?;
            }
            self.current.push((path, solver.checkpoint()));
        }
        Ok(())
    }

    fn finish(&mut self, solver: &mut Solver) {
        solver.backtrack_to(self.root);
    }
}
