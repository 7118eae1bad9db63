//! The type of the name under the cursor, or the documentation of the predicate.

use std::sync::Arc;

use lsp_types::{Contents, Hover};

use super::description::{WIDEST_HEAD, WIDEST_VALUE, comment, explanation, markdown, signature};
use crate::lsp::names::manual::Entry;
use crate::lsp::names::{Definition, Meaning, Scope, field_owner, type_of};
use crate::lsp::sketch::{Binding, Local, SymbolKind, comment_on};
use crate::lsp::source::Source;
use crate::syntax::LexemeKind;

const MOST_OVERLOADS: usize = 8;

#[derive(Default)]
struct Card {
    code: Vec<String>,
    paragraphs: Vec<String>,
}

pub fn hover(files: &[Arc<Source>], offset: usize) -> Option<Hover> {
    let tokens = &files[0].sketch().tokens;
    let token = tokens.at(offset)?;
    let scope = Scope::on(files, token);
    let Card { code, mut paragraphs } = if tokens.kind(token) == LexemeKind::Field {
        let ty = type_of(&scope, &(field_owner(tokens, token)?.start..token + 1))?;
        Card { code: vec![format!("{ty}: {}", tokens.name(token))], ..Card::default() }
    } else {
        match scope.meaning(token)? {
            Meaning::Local(position) => of_local(&scope, &scope.locals[position], token),
            Meaning::Global(definitions, entries) => of_global(&scope, &definitions, &entries, token),
        }
    };
    if !code.is_empty() {
        paragraphs.insert(0, format!("```clpzinc\n{}\n```", code.join("\n")));
    }
    let contents = Contents::MarkupContent(markdown(paragraphs.join("\n\n")));
    Some(Hover { contents, range: Some(files[0].range(tokens.span(token))) })
}

fn of_local(scope: &Scope, local: &Local, token: usize) -> Card {
    let tokens = scope.tokens();
    let name = tokens.text(local.name);
    match &local.binding {
        Binding::Declaration(run) => {
            let head = tokens.one_line(&(run.start..local.name + 1), WIDEST_HEAD);
            let code = vec![
                format!("{head} {}", tokens.one_line(&(local.name + 1..run.end), WIDEST_VALUE)).trim_end().to_owned(),
            ];
            Card {
                code,
                paragraphs: inferred(scope, &head, token).into_iter().chain(comment_on(tokens, run)).collect(),
            }
        }
        Binding::Generator(source) => {
            let generator = format!("{name} {}", tokens.one_line(source, WIDEST_VALUE));
            match type_of(scope, &(token..token + 1)) {
                Some(ty) => {
                    Card { code: vec![format!("{ty}: {name}")], paragraphs: vec![format!("From `{generator}`.")] }
                }
                None => Card { code: vec![generator], ..Card::default() },
            }
        }
        Binding::LogicalVariable => {
            Card { code: vec![name.to_owned()], paragraphs: vec!["A logical variable.".to_owned()] }
        }
    }
}

fn of_global(scope: &Scope, definitions: &[Definition], entries: &[&Entry], token: usize) -> Card {
    let mut card = Card::default();
    for &definition in definitions {
        // The heads of the library's clauses are patterns, which say less than the manual's form.
        if entries.is_empty() || definition.symbol.kind != SymbolKind::Clause {
            card.code.push(signature(definition));
            card.paragraphs.extend(comment(definition));
        }
        if matches!(definition.symbol.kind, SymbolKind::Parameter | SymbolKind::Variable) {
            let head = definition.tokens().one_line(&definition.symbol.head, WIDEST_HEAD);
            card.paragraphs.splice(..0, inferred(scope, &head, token));
        }
    }
    if card.code.len() > MOST_OVERLOADS {
        let others = card.code.split_off(MOST_OVERLOADS).len();
        card.code.push(format!("% and {others} more"));
    }
    card.paragraphs.extend(entries.iter().map(|entry| explanation(entry)));
    card.paragraphs.dedup();
    card
}

/// The type that the checker works out, where a declaration leaves it open.
fn inferred(scope: &Scope, head: &str, token: usize) -> Option<String> {
    let is_open = head.split([' ', ':', '[', ']', ',']).any(|word| word == "any" || word == "_");
    is_open.then(|| type_of(scope, &(token..token + 1))).flatten().map(|ty| format!("Its type is `{ty}`."))
}
