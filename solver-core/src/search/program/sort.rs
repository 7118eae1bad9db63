//! The types of expressions.

/// What an expression is, or each of its members if it is a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    pub base: Base,
    pub is_list: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Base {
    Int,
    /// Any number. One that is whole stays exact until it is put into a register or a list.
    Float,
    /// A decision variable, times a number, plus a number.
    Variable,
    /// A comparison of one decision variable with a number.
    Atom,
    Linear,
    Constraint,
    Set,
}

impl Sort {
    pub const INT: Sort = Sort::of(Base::Int);
    pub const FLOAT: Sort = Sort::of(Base::Float);
    pub const SET: Sort = Sort::of(Base::Set);
    pub const INTS: Sort = Sort::list_of(Base::Int);
    pub const FLOATS: Sort = Sort::list_of(Base::Float);

    pub const fn of(base: Base) -> Sort {
        Sort { base, is_list: false }
    }

    pub const fn list_of(base: Base) -> Sort {
        Sort { base, is_list: true }
    }

    /// Whether a register can hold it.
    pub fn is_value(self) -> bool {
        self.base <= Base::Float || self == Sort::SET
    }

    pub fn is_number(self) -> bool {
        !self.is_list && self.base <= Base::Float
    }

    /// Whether it can be a term of a linear constraint.
    pub fn is_linear(self) -> bool {
        !self.is_list && self.base <= Base::Linear
    }

    /// Whether it can be tested or posted.
    pub fn is_condition(self) -> bool {
        !self.is_list && !matches!(self.base, Base::Linear | Base::Set)
    }

    /// The least sort that takes in both.
    pub fn join(self, other: Sort) -> Option<Sort> {
        let (low, high) = (self.base.min(other.base), self.base.max(other.base));
        let base = match (low, high) {
            _ if low == high => low,
            (_, Base::Set) | (Base::Linear, Base::Constraint) => return None,
            _ => high,
        };
        (self.is_list == other.is_list).then_some(Sort { base, ..self })
    }
}
