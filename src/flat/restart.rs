//! The `fzn_on_restart_` constraints, which are no constraints on a solution but instructions to the search.

use crate::flat::constraint::{Body, Constraint, Global};

/// The call, and what follows the prefix in its name, if the constraint is one of them.
pub fn restart_call(constraint: &Constraint) -> Option<(&Global, &str)> {
    let Body::Global(global) = &constraint.body else { return None };
    Some((global, global.name.strip_prefix("fzn_on_restart_")?))
}
