//! The order in which MiniZinc shows declarations: each as soon as an item needs it, after those that it needs itself.

use crate::syntax::ast::{Declaration, Expr, ExprKind, Item, ItemKind, LetItem, Method, Name, TypeInst};
use rustc_hash::FxHashMap;

enum Step<'a> {
    Expr(&'a Expr),
    Type(&'a TypeInst),
    /// The name is mentioned.
    Need(Name),
    /// All that its declaration needs has been placed.
    Place(Name),
    Hide(Name),
    Reveal(Name),
}

/// Leaves `inner` to be done, last first, while `names` are local.
fn push_scoped<'a>(steps: &mut Vec<Step<'a>>, names: &[Name], inner: impl FnOnce(&mut Vec<Step<'a>>)) {
    steps.extend(names.iter().copied().map(Step::Reveal));
    inner(steps);
    steps.extend(names.iter().copied().map(Step::Hide));
}

fn push_item<'a>(steps: &mut Vec<Step<'a>>, item: &'a Item) {
    match &item.kind {
        ItemKind::Declaration(declaration) => steps.push(Step::Need(declaration.name)),
        ItemKind::Constraint(expr) | ItemKind::Output { value: expr, .. } => steps.push(Step::Expr(expr)),
        ItemKind::Solve(solve) => {
            if let Method::Minimize(objective) | Method::Maximize(objective) = &solve.method {
                steps.push(Step::Expr(objective));
            }
            steps.extend(solve.annotations.iter().rev().map(Step::Expr));
        }
        ItemKind::Function(function) => {
            let names: Vec<Name> = function.parameters.iter().map(|parameter| parameter.name).collect();
            push_scoped(steps, &names, |steps| steps.extend(function.body.as_ref().map(Step::Expr)));
        }
        _ => {}
    }
}

fn push_children<'a>(steps: &mut Vec<Step<'a>>, expr: &'a Expr) {
    let locals: Vec<Name> = match &expr.kind {
        ExprKind::Comprehension(it) => it.generators.iter().flat_map(|generator| &generator.names).copied().collect(),
        ExprKind::Let(block) => {
            let name = |item: &LetItem| if let LetItem::Declaration(local) = item { Some(local.name) } else { None };
            block.items.iter().filter_map(name).collect()
        }
        _ => Vec::new(),
    };
    push_scoped(steps, &locals, |steps| {
        let first = steps.len();
        expr.for_each_child(&mut |child| steps.push(Step::Expr(child)));
        // MiniZinc takes the operands of an operator from the right.
        if !matches!(expr.kind, ExprKind::Binary(..)) {
            steps[first..].reverse();
        }
    });
}

/// The names of the declarations among `items`.
pub fn declaration_order(items: &[Item]) -> Vec<Name> {
    let mut waiting: FxHashMap<Name, (&Declaration, Option<&Expr>)> = FxHashMap::default();
    for item in items {
        if let ItemKind::Declaration(declaration) = &item.kind {
            waiting.insert(declaration.name, (declaration, declaration.value.as_ref()));
        }
    }
    for item in items {
        if let ItemKind::Assignment { name, value } = &item.kind {
            waiting.entry(*name).and_modify(|declared| declared.1 = Some(value));
        }
    }
    let mut hidden: FxHashMap<Name, usize> = FxHashMap::default();
    let mut order = Vec::with_capacity(waiting.len());
    let mut steps = Vec::new();
    for item in items {
        if waiting.is_empty() {
            break;
        }
        push_item(&mut steps, item);
        while let Some(step) = steps.pop() {
            match step {
                Step::Expr(Expr { kind: ExprKind::Identifier(name), .. }) => {
                    if hidden.get(name).is_none_or(|depth| *depth == 0) {
                        steps.push(Step::Need(*name));
                    }
                }
                Step::Expr(expr) => push_children(&mut steps, expr),
                Step::Type(written) => written.for_each_child(&mut |expr| steps.push(Step::Expr(expr))),
                Step::Need(name) => {
                    if let Some((declaration, value)) = waiting.remove(&name) {
                        steps.push(Step::Place(name));
                        steps.extend(value.map(Step::Expr));
                        steps.push(Step::Type(&declaration.type_inst));
                    }
                }
                Step::Place(name) => order.push(name),
                Step::Hide(name) => *hidden.entry(name).or_default() += 1,
                Step::Reveal(name) => *hidden.entry(name).or_default() -= 1,
            }
        }
    }
    order
}
