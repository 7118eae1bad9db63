//! Variables, operands and literals: the leaves of the flat model.

use std::ops::Not;

/// A position in `FlatModel::variables`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub u32);

impl VarId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An integer constant or variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operand {
    Const(i64),
    Var(VarId),
}

impl Operand {
    pub fn variable(self) -> Option<VarId> {
        if let Operand::Var(variable) = self { Some(variable) } else { None }
    }
}

/// How an atom compares its variable with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    Eq,
    Ne,
    Le,
    Ge,
}

/// `var comparison value`. The value is finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    pub var: VarId,
    pub comparison: Comparison,
    pub value: i64,
}

impl Atom {
    /// Whether the atom is true when its variable is `value`.
    pub fn holds_for(self, value: i64) -> bool {
        match self.comparison {
            Comparison::Eq => value == self.value,
            Comparison::Ne => value != self.value,
            Comparison::Le => value <= self.value,
            Comparison::Ge => value >= self.value,
        }
    }
}

impl Not for Atom {
    type Output = Atom;

    fn not(self) -> Atom {
        let (comparison, value) = match self.comparison {
            Comparison::Eq => (Comparison::Ne, self.value),
            Comparison::Ne => (Comparison::Eq, self.value),
            Comparison::Le => (Comparison::Ge, self.value.saturating_add(1)),
            Comparison::Ge => (Comparison::Le, self.value.saturating_sub(1)),
        };
        Atom { var: self.var, comparison, value }
    }
}

/// A truth value that needs no variable of its own. A Boolean variable `b` is `b >= 1`, and `not b` is `b <= 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Literal {
    Const(bool),
    Atom(Atom),
}

impl Literal {
    pub const TRUE: Literal = Literal::Const(true);
    pub const FALSE: Literal = Literal::Const(false);

    pub fn new(var: VarId, comparison: Comparison, value: i64) -> Literal {
        Literal::Atom(Atom { var, comparison, value })
    }

    /// The literal of a Boolean variable.
    pub fn is_true(var: VarId) -> Literal {
        Literal::new(var, Comparison::Ge, 1)
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        match self {
            Literal::Const(value) => Literal::Const(!value),
            Literal::Atom(atom) => Literal::Atom(!atom),
        }
    }
}
