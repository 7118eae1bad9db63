//! FlatZinc declares no annotations, so those of a solve item that nothing defines are declared here.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::program::Program;
use crate::diagnostics::Span;
use crate::syntax::ast::{Expr, ExprKind, Function, FunctionKind, Item, ItemKind, Name};

/// Each becomes an annotation without arguments, which the solver treats like any other that it does not know.
pub fn declare_unknown_annotations(program: &mut Program) {
    let declared = program.items.iter().chain(&program.library_items).filter_map(|item| match &item.kind {
        ItemKind::Declaration(declaration) => Some(declaration.name),
        ItemKind::Function(function) => Some(function.name),
        _ => None,
    });
    let known: FxHashSet<Name> = declared.chain(program.library_functions.iter().map(|it| it.name)).collect();
    let mut waiting: Vec<&mut Expr> = Vec::new();
    for item in &mut program.items {
        if let ItemKind::Solve(solve) = &mut item.kind {
            waiting.extend(&mut Rc::make_mut(solve).annotations);
        }
    }
    let mut unknown: BTreeMap<Name, Span> = BTreeMap::new();
    while let Some(expr) = waiting.pop() {
        let name = match &expr.kind {
            ExprKind::Identifier(name) => Some(*name),
            ExprKind::Call(call) => Some(call.name),
            _ => None,
        };
        match name.filter(|name| !known.contains(name)) {
            Some(name) => {
                unknown.insert(name, expr.span);
                expr.kind = ExprKind::Identifier(name);
            }
            None => expr.for_each_child_mut(&mut |child| waiting.push(child)),
        }
    }
    program.items.extend(unknown.into_iter().map(|(name, span)| {
        let (kind, parameters, annotations) = (FunctionKind::Annotation, Vec::new(), Vec::new());
        let function = Function { kind, name, parameters, captured_annotations: None, annotations, body: None, span };
        Item { kind: ItemKind::Function(Rc::new(function)), span }
    }));
}
