//! `--allow-multiple-assignments`: a second value for a name becomes a constraint that the two are equal.

use rustc_hash::FxHashSet;

use crate::model::load::Program;
use crate::syntax::ast::{BinaryOp, Expr, ItemKind, Method};

pub fn constrain_reassigned(program: &mut Program) {
    let objective = program.solve().and_then(|(solve, _)| match &solve.method {
        Method::Minimize(objective) | Method::Maximize(objective) => Some(objective.clone()),
        Method::Satisfy => None,
    });
    let (mut declared, mut valued) = (FxHashSet::default(), FxHashSet::default());
    for item in &program.items {
        if let ItemKind::Declaration(declaration) = &item.kind {
            declared.insert(declaration.name);
            valued.extend(declaration.value.as_ref().map(|_| declaration.name));
        }
    }
    for item in &mut program.items {
        let ItemKind::Assignment { name, value } = &item.kind else { continue };
        let first = if declared.contains(name) {
            (!valued.insert(*name)).then(|| Expr::identifier(*name, item.span))
        } else {
            // So a solution that `--output-objective` has printed can be given back as data.
            objective.clone().filter(|_| *name == "_objective")
        };
        if let Some(first) = first {
            item.kind = ItemKind::Constraint(Expr::binary(BinaryOp::Equal, first, value.clone(), item.span));
        }
    }
}
