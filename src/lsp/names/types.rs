//! Asks the type checker for the types that are not written down. It is given only the declarations that parse.

use super::scope::Scope;
use crate::diagnostics::{SourceMap, Span};
use crate::lsp::sketch::{Binding, Local, Run, Symbol, SymbolKind, Tokens};
use crate::model::load::{Input, Inputs, load};
use crate::model::types::Type;
use crate::model::{Binder, Model};
use crate::syntax::ast::{ExprKind, Item, ItemKind, Name};
use crate::syntax::{Bracket, LexemeKind, parse};

/// The type of an expression, given as tokens of the scope's file.
pub fn type_of(scope: &Scope, expression: &Run) -> Option<Type> {
    let tokens = scope.tokens();
    let ItemKind::Constraint(expr) = item(&format!("constraint {}", tokens.run_text(expression)))?.kind else {
        return None;
    };
    let binders: Vec<Binder> = scope.locals.iter().map(|local| binder(tokens, local)).collect();

    let globals = Input::Text { name: String::new(), text: "include \"globals.mzn\";".to_owned() };
    let library = load(&Inputs { parts: vec![globals], ..Inputs::default() }, &mut SourceMap::default()).ok()?;
    let mut checker = Model::check(&[], &library.library_items, &library.library_functions).ok()?.checker;
    // A name that is declared twice does not keep the others from being entered.
    let _ = checker.enter(&declarations(scope), false);
    checker.probe(&binders, &expr)
}

/// What a field or a dot is applied to, as `a[i].b` is in `a[i].b.c`.
pub fn field_owner(tokens: &Tokens, field: usize) -> Option<Run> {
    let mut first = field.checked_sub(1)?;
    loop {
        match tokens.kind(first) {
            LexemeKind::Name => return Some(first..field),
            LexemeKind::Close(Bracket::Square | Bracket::Round) => first = tokens.partner(first)?.checked_sub(1)?,
            _ if tokens.text(first).starts_with('.') => first = first.checked_sub(1)?,
            _ => return None,
        }
    }
}

fn item(text: &str) -> Option<Item> {
    parse(text, Span::NONE.file).ok()?.items.pop()
}

fn declarations(scope: &Scope) -> Vec<Item> {
    let own = scope.own();
    let is_enum = |name| own.iter().any(|it| it.symbol.kind == SymbolKind::Enum && it.name() == name);
    let mut items = Vec::new();
    for sketch in scope.files.iter().map(|file| file.sketch()) {
        let tokens = &sketch.tokens;
        items.extend(sketch.symbols.iter().filter_map(|Symbol { kind, name, head, statement }| match kind {
            SymbolKind::Parameter | SymbolKind::Variable => declaration(tokens, statement, *name),
            SymbolKind::Enum | SymbolKind::Alias | SymbolKind::Function => {
                item(tokens.run_text(statement)).or_else(|| item(tokens.run_text(head)))
            }
            SymbolKind::Assignment if is_enum(tokens.name(*name)) => item(tokens.run_text(statement)),
            _ => None,
        }));
    }
    items
}

/// The value may be long or unfinished, so it is left out unless the type depends on it.
fn declaration(tokens: &Tokens, whole: &Run, name: usize) -> Option<Item> {
    let is_inferred = (whole.start..name).any(|token| matches!(tokens.text(token), "any" | "_"));
    item(tokens.run_text(&(whole.start..if is_inferred { whole.end } else { name + 1 })))
}

fn binder(tokens: &Tokens, local: &Local) -> Binder {
    let parsed = match &local.binding {
        Binding::Declaration(run) => declaration(tokens, run, local.name),
        Binding::Generator(source) => {
            item(&format!("constraint [0 | {} {}]", tokens.text(local.name), tokens.run_text(source)))
        }
        Binding::LogicalVariable => None,
    };
    match parsed.as_ref().map(|item| &item.kind) {
        Some(ItemKind::Declaration(declaration)) => Binder::Declaration(declaration.clone()),
        Some(ItemKind::Constraint(list)) if let ExprKind::Comprehension(list) = &list.kind => {
            Binder::Generator(Box::new(list.generators[0].clone()))
        }
        _ => Binder::Unknown(Name::new(tokens.name(local.name))),
    }
}
