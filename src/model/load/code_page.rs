//! Warns of text that may have come out wrong, because its file does not say how it is encoded.

use super::program::Program;
use crate::diagnostics::{Diagnostic, FileId};
use crate::syntax::ast::{Expr, ExprKind, StringPart};

/// A warning at the first string or name of a file that is not ASCII. Comments and spare data do not matter.
pub fn guess_warning(program: &Program, file: FileId) -> Option<Diagnostic> {
    let mut roots: Vec<&Expr> = program.goal.iter().map(|goal| &goal.body).collect();
    roots.extend(program.clauses.iter().flat_map(|clause| clause.arguments.iter().chain(&clause.body)));
    for item in program.items.iter().filter(|item| item.span.file == file) {
        item.for_each_child(&mut |child| roots.push(child));
    }
    let mut first: Option<(&Expr, &str)> = None;
    for root in roots {
        root.for_each_descendant(|expr| {
            if expr.span.file == file && first.is_none_or(|(earlier, _)| expr.span < earlier.span) {
                first = text_beyond_ascii(expr).map(|text| (expr, text)).or(first);
            }
        });
    }
    first.map(|(expr, text)| {
        let message = format!("this file is not in UTF-8, and `{}` is a guess by Windows-1252", text.trim());
        Diagnostic::warning(expr.span, message).with_help("if that is not what you wrote, save the file as UTF-8")
    })
}

fn text_beyond_ascii(expr: &Expr) -> Option<&str> {
    let text: &str = match &expr.kind {
        ExprKind::String(text) => text,
        ExprKind::Identifier(name) => name,
        ExprKind::Interpolation(parts) => parts.iter().find_map(|part| match part {
            StringPart::Text(text) if !text.is_ascii() => Some(text),
            _ => None,
        })?,
        _ => "",
    };
    (!text.is_ascii()).then_some(text)
}
