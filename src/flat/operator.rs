//! The relations and the functions of the flat model.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Eq,
    Le,
    Ne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// Of two arguments, which may be the same variable.
    Times,
    /// Rounds towards zero.
    Div,
    /// Has the sign of the dividend.
    Mod,
    /// With a negative exponent it is `1 div pow(base, -exponent)`.
    Pow,
    Abs,
    /// Of one or more arguments.
    Min,
    /// Of one or more arguments.
    Max,
}
