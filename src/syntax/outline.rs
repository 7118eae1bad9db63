//! Reads a file of the bundled library without parsing its functions, most of which no model calls.
//!
//! It relies on the library's layout: an item starts with a letter in the first column, and no other line does.

use crate::diagnostics::{FileId, Result};
use crate::syntax::ast::{Function, Item, ItemKind, Name};
use crate::syntax::parser::parse_from;
use std::rc::Rc;

/// A function of which only the name has been read.
#[derive(Clone, Copy, Debug)]
pub struct UnparsedFunction {
    pub name: Name,
    /// MiniZinc would not have it in sight, so it is called only where none of the model's functions fits.
    pub is_last_resort: bool,
    /// The file's text up to the end of the function.
    text: &'static str,
    start: usize,
    pub file: FileId,
}

impl UnparsedFunction {
    pub fn parse(self) -> Rc<Function> {
        match parse_from(self.text, self.start, self.file).ok().and_then(|mut file| file.items.pop()) {
            Some(Item { kind: ItemKind::Function(function), .. }) => function,
            _ => unreachable!("a test parses every function of the library, `{}` among them", self.name),
        }
    }
}

/// The functions, predicates and annotations of a file, and its other items.
pub fn outline(text: &'static str, file: FileId) -> Result<(Vec<UnparsedFunction>, Vec<Item>)> {
    let lines = [0].into_iter().chain(text.match_indices('\n').map(|(position, _)| position + 1));
    let begins_item = |&start: &usize| text.as_bytes().get(start).is_some_and(u8::is_ascii_alphabetic);
    let mut starts = lines.filter(begins_item).peekable();
    let (mut functions, mut others) = (Vec::new(), Vec::new());
    while let Some(start) = starts.next() {
        let text = &text[..starts.peek().copied().unwrap_or(text.len())];
        match function_name(&text[start..]) {
            Some(name) => {
                functions.push(UnparsedFunction { name: Name::new(name), is_last_resort: false, text, start, file })
            }
            None => others.extend(parse_from(text, start, file)?.items),
        }
    }
    Ok((functions, others))
}

fn function_name(item: &str) -> Option<&str> {
    let (keyword, rest) = item.split_once(' ')?;
    let from_name = match keyword {
        "predicate" | "test" | "annotation" => rest,
        "function" => rest.split_once(':')?.1,
        _ => return None,
    };
    Some(from_name.split(['(', ';']).next()?.trim_matches([' ', '\'']))
}
