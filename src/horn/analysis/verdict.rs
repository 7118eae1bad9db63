//! What the analysis finds.

use clpzinc_solver_core::search::program::Mode;

use crate::diagnostics::Span;

#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub mode: Mode,
    /// Some of the goal was taken on trust.
    pub is_trusted: bool,
    /// With a constraint before it, it might get to solutions that it would have pruned.
    pub may_prune: bool,
    /// Why it must run exactly.
    pub cause: Option<Cause>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cause {
    pub span: Span,
    pub what: &'static str,
    pub(super) taint: Taint,
}

/// What a value depends on beyond the alternatives of static choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Taint {
    #[default]
    None,
    /// On domains, or on chance.
    Domains,
    /// On what the search has done in other branches.
    State,
}

/// What a part of a goal does to the solutions of the domains that it starts from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Class {
    /// It keeps them all, each once, but for what it prunes.
    Total,
    /// It keeps those that satisfy some constraint, which is the same whatever the domains are.
    Steady,
    Unsteady(Cause),
}

impl Class {
    /// That of a step which may fail, by what its failure depends on.
    pub fn of_filter(taint: Taint, span: Span, what: &'static str) -> Class {
        if taint == Taint::None { Class::Steady } else { Class::Unsteady(Cause { span, what, taint }) }
    }

    /// That of one after the other.
    #[must_use]
    pub fn and(self, later: Class) -> Class {
        match (self, later) {
            (Class::Unsteady(first), Class::Unsteady(second)) => {
                Class::Unsteady(Cause { taint: first.taint.max(second.taint), ..first })
            }
            (Class::Unsteady(_), _) | (_, Class::Total) => self,
            _ => later,
        }
    }

    pub fn is_total(self) -> bool {
        matches!(self, Class::Total)
    }

    pub fn cause(self) -> Option<Cause> {
        if let Class::Unsteady(cause) = self { Some(cause) } else { None }
    }

    /// It only rises as the analysis goes on.
    pub fn rank(self) -> (bool, Option<Taint>) {
        (!self.is_total(), self.cause().map(|cause| cause.taint))
    }
}
