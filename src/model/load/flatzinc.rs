//! Reads FlatZinc as the MiniZinc model that it is, with an output item that prints in FlatZinc's format.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::diagnostics::{Diagnostic, Span};
use crate::syntax::Quoted;
use crate::syntax::ast::{BinaryOp, Call, Declaration, Expr, ExprKind, Item, ItemKind, Name};

/// Annotations of variables and constraints that the solver acts on.
const HEEDED: [&str; 7] = [
    "var_is_introduced",
    "clpzinc_choice",
    "domain",
    "bounds",
    "domain_propagation",
    "bounds_propagation",
    "value_propagation",
];

/// The starts of the names of those that only record how the model was flattened.
const RECORDS: [&str; 10] = [
    "is_defined_var",
    "defines_var",
    "is_reverse_map",
    "computed_domain",
    "ctx_",
    "mzn_",
    "promise_",
    "maybe_partial",
    "no_output",
    "doc_comment",
];

/// Builtins whose plain form already ends in a Boolean result, which their `_imp` form replaces.
const WITH_RESULT: [&str; 4] = ["array_bool_and", "array_bool_or", "bool_and", "bool_or"];

/// The items as a model over the prelude. An annotation that is passed over gets a warning.
pub fn as_model(items: Vec<Item>, warnings: &mut Vec<Diagnostic>) -> Vec<Item> {
    let mut reader = Reader { output: Vec::new(), unknown: FxHashSet::default(), warnings };
    let mut model = Vec::with_capacity(items.len() + 1);
    for Item { kind, span } in items {
        let kind = match kind {
            ItemKind::Function(function) if function.body.is_none() => continue,
            ItemKind::Declaration(mut declaration) => {
                reader.declaration(Rc::make_mut(&mut declaration));
                ItemKind::Declaration(declaration)
            }
            ItemKind::Constraint(condition) => ItemKind::Constraint(reader.constraint(condition)),
            other => other,
        };
        model.push(Item { kind, span });
    }
    let value = Expr::array(reader.output, Span::NONE);
    model.push(Item { kind: ItemKind::Output { section: None, value }, span: Span::NONE });
    model
}

struct Reader<'a> {
    output: Vec<Expr>,
    unknown: FxHashSet<Name>,
    warnings: &'a mut Vec<Diagnostic>,
}

fn name_and_arguments(annotation: &Expr) -> Option<(Name, &[Expr])> {
    match &annotation.kind {
        ExprKind::Identifier(name) => Some((*name, &[])),
        ExprKind::Call(call) => Some((call.name, &call.arguments)),
        _ => None,
    }
}

impl Reader<'_> {
    fn is_heeded(&mut self, annotation: &Expr) -> bool {
        let Some((name, _)) = name_and_arguments(annotation) else { return false };
        let is_heeded = HEEDED.contains(&name.as_str());
        if !is_heeded && !RECORDS.iter().any(|start| name.starts_with(start)) && self.unknown.insert(name) {
            self.warnings.push(Diagnostic::warning(annotation.span, format!("the annotation `{name}` has no effect")));
        }
        is_heeded
    }

    fn declaration(&mut self, declaration: &mut Declaration) {
        let (name, span) = (declaration.name, declaration.span);
        declaration.annotations.retain_mut(|annotation| {
            let (before, after) = match name_and_arguments(annotation) {
                Some((kind, [])) if kind == "output_var" => (String::new(), ";\n"),
                Some((kind, [Expr { kind: ExprKind::Array(index_sets), .. }])) if kind == "output_array" => {
                    let listed: String = index_sets.iter().map(|index_set| format!("{index_set}, ")).collect();
                    (format!("array{}d({listed}", index_sets.len()), ");\n")
                }
                _ => return self.is_heeded(annotation),
            };
            let value = Expr::call("show", vec![Expr::identifier(name, span)], span);
            self.output.extend([
                Expr::string(&format!("{} = {before}", Quoted(&name)), span),
                value,
                Expr::string(after, span),
            ]);
            *annotation = Expr::identifier("add_to_output", span);
            true
        });
    }

    fn constraint(&mut self, condition: Expr) -> Expr {
        let span = condition.span;
        match condition.kind {
            ExprKind::Annotated(annotated) => {
                let mut annotated = Rc::unwrap_or_clone(annotated);
                annotated.annotations.retain(|annotation| self.is_heeded(annotation));
                annotated.expr = self.constraint(annotated.expr);
                if annotated.annotations.is_empty() {
                    annotated.expr
                } else {
                    Expr::new(ExprKind::Annotated(Rc::new(annotated)), span)
                }
            }
            ExprKind::Call(ref call) => reification(call, span).unwrap_or(condition),
            _ => condition,
        }
    }
}

/// `p_reif(a, r)` as `r <-> p(a)`, and `p_imp(a, r)` as `r -> p(a)`.
fn reification(call: &Call, span: Span) -> Option<Expr> {
    let reified = call.name.strip_suffix("_reif").map(|plain| (plain, BinaryOp::Equivalent));
    let (plain, operator) = reified.or_else(|| Some((call.name.strip_suffix("_imp")?, BinaryOp::Implies)))?;
    let mut arguments = call.arguments.clone();
    let truth = arguments.pop()?;
    let lacks_result =
        WITH_RESULT.contains(&plain) && arguments.len() == if plain.starts_with("array") { 1 } else { 2 };
    if lacks_result {
        arguments.push(Expr::bool(true, span));
    }
    Some(Expr::binary(operator, truth, Expr::call(plain, arguments, span), span))
}
