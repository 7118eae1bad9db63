//! What the context of a Boolean expression wants of it.

/// A literal for "the expression has the value `sign`", as strong as `mode` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    pub sign: bool,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It has to hold whenever the present guards do. The callee may see to that itself and give `true`;
    /// the caller enforces whatever literal it gets.
    Post,
    /// The literal implies it, and can be true whenever it holds: half-reification.
    Imply,
    /// The literal is equivalent to it.
    Exact,
}

impl Goal {
    pub const POST: Goal = Goal { sign: true, mode: Mode::Post };
    pub const EXACT: Goal = Goal { sign: true, mode: Mode::Exact };

    pub fn negated(self) -> Goal {
        Goal { sign: !self.sign, ..self }
    }

    pub fn with_sign(self, sign: bool) -> Goal {
        Goal { sign, ..self }
    }

    /// The goal for one of several alternatives.
    pub fn weakened(self) -> Goal {
        if self.mode == Mode::Post { Goal { mode: Mode::Imply, ..self } } else { self }
    }

    /// The goal for an operand of a conjunction, or else of a disjunction.
    pub fn part(self, is_and: bool) -> Goal {
        if is_and == self.sign { self } else { self.weakened() }
    }

    /// Whether more solutions of the expression can only give more solutions of the model.
    pub fn is_positive(self) -> bool {
        self.sign && self.mode != Mode::Exact
    }
}
