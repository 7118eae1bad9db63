//! Where a node stands in the program and in the tree.

/// The place of a step in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address(pub u32);

/// Names a bit that records whether some part of the search was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flag(pub u32);

impl Flag {
    /// Raised when the search as a whole is not exhaustive.
    pub const ROOT: Flag = Flag(0);
}

/// All the control state that a node passes on to its children.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub step: Address,
    /// How far the step has got. It starts at 0, and its meaning is the step's own.
    pub cursor: u32,
    /// A second word of the same kind.
    pub focus: u32,
    /// The innermost open scope.
    pub scope: u32,
    pub depth: u32,
    pub discrepancies: u32,
}

impl Position {
    /// The scope of the whole search, which nothing watches.
    pub const ROOT_SCOPE: u32 = 0;

    pub fn root(step: Address) -> Self {
        Position { step, cursor: 0, focus: 0, scope: Self::ROOT_SCOPE, depth: 0, discrepancies: 0 }
    }

    #[inline]
    pub fn go_to(&mut self, step: Address) {
        (self.step, self.cursor, self.focus) = (step, 0, 0);
    }

    /// Accounts for taking an alternative of a choice. The first is number 0.
    #[inline]
    pub fn descend(&mut self, alternative: u32) {
        self.depth = self.depth.saturating_add(1);
        self.discrepancies = self.discrepancies.saturating_add(alternative);
    }
}
