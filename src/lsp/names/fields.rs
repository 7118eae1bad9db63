//! Where a record's field is declared.

use std::sync::Arc;

use super::scope::Scope;
use super::types::{field_owner, type_of};
use crate::lsp::sketch::Tokens;
use crate::lsp::source::Source;

/// The files and tokens that declare the field at `token`.
///
/// Record types with the same fields are one type, so there may be several. A record that `++` has joined is declared by its parts.
pub fn field_declarations<'a>(scope: &Scope<'a>, token: usize) -> Vec<(&'a Arc<Source>, usize)> {
    let name = scope.tokens().name(token);
    let owner = field_owner(scope.tokens(), token).and_then(|owner| type_of(scope, &owner));
    let names = owner.as_ref().and_then(|ty| ty.as_struct()?.names.as_ref());
    let (mut wholes, mut parts) = (Vec::new(), Vec::new());
    for file in scope.files {
        let tokens = &file.sketch().tokens;
        for fields in record_types(tokens) {
            let Some(&field) = fields.iter().find(|&&field| tokens.name(field) == name) else { continue };
            match names {
                Some(names) if fields.iter().any(|&it| names.iter().all(|name| *name != tokens.name(it))) => {}
                Some(names) if names.len() == fields.len() => wholes.push((file, field)),
                _ => parts.push((file, field)),
            }
        }
    }
    if wholes.is_empty() { parts } else { wholes }
}

/// Of each `record(...)` in a file, the tokens that name its fields.
fn record_types(tokens: &Tokens) -> impl Iterator<Item = Vec<usize>> {
    let brackets = (1..tokens.len()).filter(|&token| tokens.text(token - 1) == "record" && tokens.text(token) == "(");
    brackets.map(|bracket| {
        let fields = tokens.split(tokens.inside(bracket, bracket), &[","]);
        fields.into_iter().filter_map(|field| Some(tokens.find(field, &[":"])? + 1)).collect()
    })
}
