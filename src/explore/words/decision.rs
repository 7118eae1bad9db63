//! A decision of the kernel as a comparison of a flat variable with a number.

use clpzinc_solver_core::floats::float_of_rank;
use clpzinc_solver_core::{Atom, Domains, View};

use crate::eval::{Ordinal, show};
use crate::flat::{self, Comparison, Literal, VarId};

/// What `decision` says of `var`, whose view must be on the decision's variable.
pub fn seen_through(decision: Atom, var: VarId, views: &[View]) -> flat::Atom {
    let view = views[var.index()];
    let value = view.value_in(decision);
    let comparison = [Comparison::Eq, Comparison::Ne, Comparison::Le]
        .into_iter()
        .find(|&comparison| on_kernel(flat::Atom { var, comparison, value }, views) == decision);
    flat::Atom { var, comparison: comparison.unwrap_or(Comparison::Ge), value }
}

fn on_kernel(atom: flat::Atom, views: &[View]) -> Atom {
    let view = views[atom.var.index()];
    match atom.comparison {
        Comparison::Eq => view.equals(atom.value),
        Comparison::Ne => view.differs_from(atom.value),
        Comparison::Le => view.at_most(atom.value),
        Comparison::Ge => view.at_least(atom.value),
    }
}

pub fn truth(literal: Literal, views: &[View], domains: &Domains) -> Option<bool> {
    match literal {
        Literal::Const(truth) => Some(truth),
        Literal::Atom(atom) => domains.truth(on_kernel(atom, views)),
    }
}

/// The truth that a decision gives to a literal on the same variable, of which both take it to be 0 or 1.
pub fn truth_under(decision: flat::Atom, literal: flat::Atom) -> bool {
    literal.holds_for(i64::from(decision.holds_for(1)))
}

/// `subject` is a float, whose rank the decision bounds. A lower bound is the other side of a cut.
pub fn float_comparison_text(subject: &str, decision: flat::Atom) -> String {
    match decision.comparison {
        Comparison::Ge => format!("{subject} > {:?}", float_of_rank(decision.value - 1)),
        Comparison::Le => format!("{subject} <= {:?}", float_of_rank(decision.value)),
        Comparison::Eq => format!("{subject} = {:?}", float_of_rank(decision.value)),
        Comparison::Ne => format!("{subject} != {:?}", float_of_rank(decision.value)),
    }
}

/// `subject` stands for the decision's variable plus `offset`.
pub fn comparison_text(subject: &str, decision: flat::Atom, offset: i64, ordinal: &Ordinal) -> String {
    if *ordinal == Ordinal::Bool {
        return format!("{subject} = {}", decision.holds_for(1));
    }
    let symbol = match decision.comparison {
        Comparison::Eq => "=",
        Comparison::Ne => "!=",
        Comparison::Le => "<=",
        Comparison::Ge => ">=",
    };
    format!("{subject} {symbol} {}", show(&ordinal.value(decision.value.saturating_add(offset))))
}
