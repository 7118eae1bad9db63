//! The two names of `on_restart.mzn` that a library cannot define.

use crate::diagnostics::Result;
use crate::model::check::state::Checker;
use crate::model::ir::Node;
use crate::syntax::ast::{Call, Expr, ExprKind, Name};

impl Checker {
    /// Whether the library has functions of this name, and the model has none.
    pub(super) fn is_only_in_library(&self, name: Name) -> bool {
        self.functions_named(name).map(|(_, _, is_library)| is_library).min() == Some(true)
    }

    /// The name of the function that a call means. `complete` is an annotation, but `complete()` a predicate.
    pub(super) fn called_name(&self, call: &Call) -> Name {
        if call.name != "complete" || !call.arguments.is_empty() || !self.is_only_in_library(call.name) {
            return call.name;
        }
        Some(Name::new("clpzinc_complete")).filter(|&name| self.is_only_in_library(name)).unwrap_or(call.name)
    }

    /// The name in an annotation `on_restart("name")`.
    pub(super) fn restart_predicate(&self, annotation: &Expr) -> Option<Name> {
        let ExprKind::Call(call) = &annotation.kind else { return None };
        let [Expr { kind: ExprKind::String(name), .. }] = &call.arguments[..] else { return None };
        (call.name == "on_restart" && self.is_only_in_library(call.name)).then(|| Name::new(name))
    }

    pub(super) fn restart_constraint(&mut self, predicate: Name, annotation: &Expr) -> Result<Node> {
        self.expect_bool(&Expr::call(predicate, Vec::new(), annotation.span))
    }
}
