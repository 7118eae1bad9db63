//! The condition under which the search passes through a place in the tree.
//!
//! A guard never has more than two literals, however deep the place is: a longer path gets a name.

use std::cell::OnceCell;
use std::rc::Rc;

use super::build;
use super::output::Output;
use crate::syntax::ast::{Expr, TypeKind};

#[derive(Default)]
pub struct Guard {
    /// `None` at the root of the goal, where the guard is true.
    alternative: Option<Alternative>,
    name: OnceCell<Expr>,
}

struct Alternative {
    /// `choice = k`.
    taken: Expr,
    /// That the or-node is reached, unless `taken` implies it.
    reached: Option<Expr>,
}

impl Guard {
    pub fn of_alternative(reached: Option<Expr>, taken: Expr) -> Rc<Guard> {
        Rc::new(Guard { alternative: Some(Alternative { taken, reached }), name: OnceCell::new() })
    }

    pub fn is_true(&self) -> bool {
        self.alternative.is_none()
    }

    pub fn condition(&self) -> Option<Expr> {
        let alternative = self.alternative.as_ref()?;
        Some(
            self.name
                .get()
                .cloned()
                .unwrap_or_else(|| build::both(alternative.reached.clone(), alternative.taken.clone())),
        )
    }

    /// The condition as one literal.
    pub fn literal(&self, output: &mut Output<'_>) -> Option<Expr> {
        let condition = self.condition()?;
        if self.alternative.as_ref()?.reached.is_none() {
            return Some(condition);
        }
        Some(self.name.get_or_init(|| output.definition("branch", TypeKind::Bool, condition)).clone())
    }
}
