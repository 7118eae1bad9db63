//! Where a node stands among the steps and in the tree.

/// The place of a step in its layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address(pub u32);

/// A place in `Node::scopes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScopeId(pub u32);

impl ScopeId {
    /// The scope of the whole search, which nothing watches.
    pub const ROOT: ScopeId = ScopeId(0);
}

/// The control state that a node passes on to its children.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub step: Address,
    /// How far the step has got. It starts at 0, and its meaning is the step's own.
    pub cursor: u32,
    /// A second word of the same kind.
    pub focus: u32,
    /// The innermost scope that watches.
    pub scope: ScopeId,
    /// The scope that a prune here makes not exhaustive.
    pub catcher: ScopeId,
    pub depth: u32,
    pub discrepancies: u32,
    /// The depth just below the latest discrepancy.
    pub last_discrepancy: u32,
    /// How many calls of procedures have not returned.
    pub calls: u32,
    /// How many sets of symmetries are being broken.
    pub breaking: u16,
    /// The steps here must not see the bound of the objective.
    pub hides_bound: bool,
}

impl Position {
    pub fn root(step: Address) -> Self {
        Position {
            step,
            cursor: 0,
            focus: 0,
            scope: ScopeId::ROOT,
            catcher: ScopeId::ROOT,
            depth: 0,
            discrepancies: 0,
            last_discrepancy: 0,
            calls: 0,
            breaking: 0,
            hides_bound: false,
        }
    }

    #[inline]
    pub fn go_to(&mut self, step: Address) {
        (self.step, self.cursor, self.focus) = (step, 0, 0);
    }

    /// Accounts for taking an alternative of a choice. The first is number 0.
    #[inline]
    pub fn descend(&mut self, alternative: u32) {
        self.depth = self.depth.saturating_add(1);
        if alternative > 0 {
            self.discrepancies = self.discrepancies.saturating_add(alternative);
            self.last_discrepancy = self.depth;
        }
    }
}
