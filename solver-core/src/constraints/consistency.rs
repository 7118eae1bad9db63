//! How hard a constraint should try.

/// The strength of propagation, for constraints that offer a choice. The solutions are the same in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Consistency {
    /// Act when a variable is fixed.
    Value,
    /// Also reason on the bounds.
    Bounds,
    /// Remove every value that is in no solution of the constraint.
    Domain,
}
